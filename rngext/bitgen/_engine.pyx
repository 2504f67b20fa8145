"""The C library behind NumPy's BitGenerator. Callers validate parameters and states."""

import os

cimport cython
cimport numpy as cnp
from cpython.exc cimport PyErr_CheckSignals
from cpython.pycapsule cimport PyCapsule_New
from libc.stdint cimport uint64_t

from rngext.bitgen cimport _library as c

include "_lock.pxi"

cnp.import_array()

# Values between two checks for Ctrl-C. Each check waits for the GIL, so they are rare.
cdef size_t UNINTERRUPTED = 960 * 2**14
# A fill of fewer values keeps the GIL: it ends sooner than another thread could wake.
cdef size_t BRIEF = 512


def instruction_sets():
    """Return the names of the kernel sets that this processor runs, widest first."""
    names = []
    while c.rx_available(len(names)) != NULL:
        names.append(c.rx_available(len(names)).name.decode())
    return names


def instruction_set(size_t size):
    """Return the name of the kernel set that draws so many values at once."""
    return c.rx_kernels_for(size).name.decode()


def use_instruction_set(name=None):
    """Switch to one kernel set, or back to RNGEXT_SIMD's or the best. No number changes."""
    names = instruction_sets()
    name = name or os.environ.get("RNGEXT_SIMD", "").lower()
    if name and name not in names:
        raise ValueError(f"RNGEXT_SIMD must be {' or '.join(names)} on this machine, not {name!r}")
    c.rx_use_kernels(c.rx_available(names.index(name)) if name else NULL)


use_instruction_set()


cdef const rx_kernels *kernels_for(size_t values) noexcept nogil:
    return c.rx_kernels_for(values)


cdef int to_words(values, int words_per_value, uint64_t *words, int room) except -1:
    """Write integers as 64-bit words, highest first, and return how many words that is."""
    cdef int count = 0, i
    if len(values) * words_per_value > room:
        raise ValueError(f"{len(values)} values are too many")
    for value in values:
        for i in range(words_per_value - 1, 0, -1):
            words[count + i] = value & 0xFFFFFFFFFFFFFFFF
            value >>= 64
        words[count] = value
        count += words_per_value
    return count


@cython.final
cdef class Kernel:
    """A recurrence with its tables, shared by all generators of one class."""

    def __cinit__(self, str kind, *arguments):
        cdef uint64_t first[c.RX_MAX_ORDER]
        cdef uint64_t second[c.RX_MAX_ORDER]
        self.recipe = (kind, *arguments)
        self.words_per_value = 1
        if kind == "lcg":
            self.pointer = c.rx_lcg_new(arguments[0], arguments[1], arguments[2], arguments[3])
        elif kind == "lcg_pow2":
            self.pointer = c.rx_lcg_pow2_new(arguments[0], arguments[1], arguments[2])
        elif kind == "lcg128":
            self.words_per_value = 2
            to_words(arguments[:2], 2, first, 4)
            self.pointer = c.rx_lcg128_new(first, first + 2, arguments[2])
        elif kind == "combined":
            count = to_words(arguments[0], 1, first, c.RX_MAX_COMPONENTS)
            to_words(arguments[1], 1, second, count)
            self.pointer = c.rx_combined_new(first, second, count)
        elif kind == "mrg":
            count = to_words(arguments[0], 1, first, c.RX_MAX_ORDER)
            self.pointer = c.rx_mrg_new(first, arguments[1], count)
        elif kind == "mrg32k3a":
            self.pointer = c.rx_mrg32k3a_new(arguments[0])
        elif kind == "wichmann_hill":
            self.pointer = c.rx_wichmann_hill_new()
        elif kind == "kiss99":
            self.pointer = c.rx_kiss99_new()
        else:
            raise ValueError(f"there is no kernel {kind!r}")
        if self.pointer == NULL:
            raise MemoryError

    def __dealloc__(self):
        c.rx_free(self.pointer)

    @property
    def steps_per_word(self):
        """The steps that a uint32 and a uint64 take."""
        return self.pointer.steps32, self.pointer.steps64

    def jump_mrg32k3a(self, tuple state, steps):
        """Return the state 0 to 2^192 - 1 steps on. Streams need this in a microsecond."""
        cdef uint64_t x[6]
        cdef uint64_t count[3]
        if self.recipe[0] != "mrg32k3a" or to_words(state, 1, x, 6) != 6:
            raise TypeError("this jump is for MRG32k3a alone")
        to_words((steps,), 3, count, 3)
        c.rx_mrg32k3a_jump(self.pointer, x, count)
        return tuple([x[i] for i in range(6)])


cdef class Engine(BitGenerator):
    """A position in a recurrence.

    A Generator copies the callbacks and the lock once, so those and the C engine are set up
    at the first `_start` and never replaced. Until then there is no capsule to copy.
    """

    def __init__(self):
        raise TypeError("Engine is abstract")

    def _start(self, Kernel kernel not None, tuple state, seed_seq):
        cdef const c.rx_methods *methods = kernel.pointer.methods
        if self.kernel is None:
            # NumPy's own lock is re-entrant only from 2.4, and RandomState may hold it
            # while it reads or sets the state.
            self.lock = Lock()
            self.kernel = kernel
            self.engine.recurrence = kernel.pointer
            self._bitgen.state = &self.engine
            self._bitgen.next_raw = methods.next_raw
            self._bitgen.next_uint32 = methods.next_uint32
            self._bitgen.next_uint64 = methods.next_uint64
            self._bitgen.next_double = methods.next_double
        self._load(state)
        self._seed_seq = seed_seq
        if self.capsule is None:
            self.capsule = PyCapsule_New(&self._bitgen, "BitGenerator", NULL)

    cpdef _require_state(self):
        if self.kernel is None:
            raise ValueError(f"this {type(self).__name__} has no state: it was never seeded")

    def _load(self, tuple state):
        cdef uint64_t words[c.RX_MAX_ORDER]
        self._require_state()
        count = to_words(state, self.kernel.words_per_value, words, c.RX_MAX_ORDER)
        if count != self.engine.recurrence.state_words:
            raise ValueError(f"a state of {len(state)} values does not fit this generator")
        with self.lock:
            self.engine.recurrence.methods.load(&self.engine, words)

    def _store(self):
        cdef uint64_t words[c.RX_MAX_ORDER]
        self._require_state()
        with self.lock:
            self.engine.recurrence.methods.store(&self.engine, words)
        if self.kernel.words_per_value == 2:
            return (<object>words[0] << 64 | words[1],)
        return tuple([words[i] for i in range(self.engine.recurrence.state_words)])

    def _next_raw(self):
        self._require_state()
        with self.lock:
            return self._bitgen.next_raw(&self.engine)

    cdef fill(self, rx_filler *filler, const void *settings, cnp.ndarray out):
        """Fill out in memory order, and return it."""
        if not (cnp.PyArray_ISCARRAY(out) or cnp.PyArray_ISFARRAY(out)):
            raise ValueError("out must be contiguous, writable, aligned and in native byte order")
        cdef size_t count = cnp.PyArray_SIZE(out), width = cnp.PyArray_ITEMSIZE(out)
        self.fill_memory(filler, settings, cnp.PyArray_BYTES(out), count, width)
        return out

    cdef int fill_memory(
        self, rx_filler *filler, const void *settings, char *data, size_t left, size_t width
    ) except -1:
        """Write values of width bytes. An interrupt leaves the state after the last one."""
        cdef size_t count
        if self.kernel is None:
            self._require_state()
        if left < BRIEF and is_free(self.lock):
            filler(&self.engine, settings, data, left)
            return 0
        cdef Lock lock = <Lock?>self.lock
        lock.take()
        try:
            while True:
                count = min(left, UNINTERRUPTED)
                with nogil:
                    self.engine.filling = count
                    filler(&self.engine, settings, data, count)
                    self.engine.filling = 0
                data += count * width
                left -= count
                if left == 0:
                    return 0
                PyErr_CheckSignals()
        finally:
            lock.give_back()

    def _fill_raw(self, cnp.ndarray out not None):
        return self.fill(c.rx_fill_raw, NULL, require(out, cnp.NPY_UINT64))

    def _fill_random(self, cnp.ndarray out not None):
        if cnp.PyArray_TYPE(out) == cnp.NPY_FLOAT32:
            return self.fill(c.rx_fill_floats, NULL, out)
        return self.fill(c.rx_fill_doubles, NULL, require(out, cnp.NPY_FLOAT64))


cdef cnp.ndarray require(cnp.ndarray out, int type_number):
    if cnp.PyArray_TYPE(out) != type_number:
        raise TypeError(f"out has the wrong dtype, {out.dtype}")
    return out
