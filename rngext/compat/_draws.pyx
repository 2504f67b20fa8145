# cython: boundscheck=False, wraparound=False, autotestdict=False
"""The loops behind R's sample and Python's getrandbits. Callers validate the arguments."""

cimport cython
from cpython.exc cimport PyErr_CheckSignals
from cpython.pycapsule cimport PyCapsule_GetPointer
from libc.math cimport ceil, log2
from libc.stdint cimport int64_t, uint32_t, uint64_t
from numpy.random cimport bitgen_t


cdef inline int answer_ctrl_c(Py_ssize_t i) except -1 nogil:
    if i & 0x3FFFFF == 0x3FFFFF:
        with gil:
            PyErr_CheckSignals()
    return 0


cdef inline uint64_t r_candidate(bitgen_t *source, int bits) noexcept nogil:
    """Join 16 bits from each of bits // 16 + 1 uniforms, and keep the low ones."""
    cdef uint64_t joined = 0
    cdef int _
    for _ in range(bits // 16 + 1):
        joined = joined << 16 | <uint32_t>(65536 * source.next_double(source.state))
    return joined & ((<uint64_t>1 << bits) - 1)


@cython.final
cdef class Draws:
    """The callbacks of any NumPy bit generator, called under its lock."""

    cdef readonly object bit_generator
    cdef object lock, acquire, release
    cdef bitgen_t *source

    def __cinit__(self, bit_generator):
        self.source = <bitgen_t *>PyCapsule_GetPointer(bit_generator.capsule, "BitGenerator")
        self.bit_generator = bit_generator
        self.lock = bit_generator.lock
        # For a single draw, which cannot raise: a with statement would take most of its time.
        self.acquire, self.release = self.lock.acquire, self.lock.release

    def __reduce__(self):
        return Draws, (self.bit_generator,)

    def uniform(self):
        self.acquire()
        cdef double value = self.source.next_double(self.source.state)
        self.release()
        return value

    def bits(self, Py_ssize_t count):
        """Join 32-bit words, lowest first. The last gives its leading bits."""
        cdef uint32_t word
        cdef Py_ssize_t first, i
        cdef unsigned char *data
        if 0 < count <= 32:
            self.acquire()
            word = self.source.next_uint32(self.source.state)
            self.release()
            return word >> (32 - count)
        joined = bytearray(4 * (count // 32 + 1))
        data = joined
        with self.lock:
            for first in range(0, count, 32):
                word = self.source.next_uint32(self.source.state) >> max(0, first + 32 - count)
                for i in range(4):
                    data[first // 8 + i] = word >> 8 * i & 0xFF
                answer_ctrl_c(first // 32)
        return int.from_bytes(joined, "little")

    def r_indices(self, int64_t[::1] out, uint64_t n, bint shrinking):
        """Fill out with R's indices from 1 to n. If shrinking, n falls by one after each."""
        # Not the bit length of n - 1: just above 2^49 and higher powers, R's logarithm
        # rounds down to a whole number.
        cdef int bits = <int>ceil(log2(<double>n))
        cdef uint64_t candidate
        cdef bint accepted
        cdef Py_ssize_t done = 0
        with self.lock, nogil:
            while done < out.shape[0]:
                # No branch on acceptance, which no processor can predict.
                candidate = r_candidate(self.source, bits)
                accepted = candidate < n
                out[done] = candidate + 1
                done += accepted
                n -= accepted & shrinking
                if 2 * n == <uint64_t>1 << bits:
                    bits -= 1
                answer_ctrl_c(done)


def take_from_pool(int64_t[::1] picks, int64_t[::1] pool):
    """Replace each place, counted from 1, by the item there; the last item fills the hole.

    The pool starts as zeros, which stand for items that never moved, so that a small sample
    of a large pool touches little memory.
    """
    cdef Py_ssize_t i, place, last = pool.shape[0]
    with nogil:
        for i in range(picks.shape[0]):
            place = picks[i]
            picks[i] = pool[place - 1] or place
            pool[place - 1] = pool[last - 1] or last
            last -= 1
            answer_ctrl_c(i)


def keep_unseen(int64_t[::1] values, int64_t[::1] seen):
    """Move the values not seen before to the front, in order, and return their number.

    seen is a hash set of positive values: a power of two of slots, zero where free, never full.
    """
    cdef Py_ssize_t i, kept = 0
    cdef int64_t value, slot, mask = seen.shape[0] - 1
    with nogil:
        for i in range(values.shape[0]):
            value = values[i]
            slot = value & mask  # the values are random, so they are their own hashes
            while seen[slot] != 0 and seen[slot] != value:
                slot = (slot + 1) & mask
            if seen[slot] == 0:
                seen[slot] = value
                values[kept] = value
                kept += 1
            answer_ctrl_c(i)
    return kept
