# cython: boundscheck=False, wraparound=False, cdivision=True, binding=False
"""The C code for R and Java, and Python's getrandbits, on a bit generator under its lock.

Callers validate the arguments. Arrays are contiguous, with the types that the stub gives. All
memory is allocated before the first draw, so that a MemoryError leaves the generator where it was.
"""

import numpy as np

cimport cython
cimport numpy as cnp
from cpython.exc cimport PyErr_CheckSignals
from cpython.pycapsule cimport PyCapsule_GetPointer
from libc.stdint cimport int32_t, int64_t, uint32_t

from rngext.bitgen._engine cimport is_free, locked_double
from rngext.bitgen._numpy cimport bitgen_t
from rngext.compat cimport _library as c

cdef extern from "Python.h":
    dict PyObject_GenericGetDict(owner, void *context)

cnp.import_array()

# Values between two checks for Ctrl-C.
cdef size_t UNINTERRUPTED = 2**20
cdef object MT19937 = np.random.MT19937
cdef tuple NUMPY_NUMBERS = (np.float64, np.int64, np.int32)

# A call for fewer values than this is mostly overhead, and keeps the GIL.
cdef Py_ssize_t FEW = 256

# The index of each of R's distributions in the C library's list.
cdef dict DISTRIBUTIONS = {}
while c.rx_r_distributions[len(DISTRIBUTIONS)].name != NULL:
    DISTRIBUTIONS[c.rx_r_distributions[len(DISTRIBUTIONS)].name.decode()] = len(DISTRIBUTIONS)


cdef const c.rx_r_distribution *distribution_named(str name) except NULL:
    return &c.rx_r_distributions[<size_t>DISTRIBUTIONS[name]]


cdef bitgen_t *callbacks_of(bit_generator) except NULL:
    return <bitgen_t *>PyCapsule_GetPointer(bit_generator.capsule, "BitGenerator")


@cython.final
cdef class Draws:
    """The callbacks of any NumPy bit generator, called under its lock."""

    cdef readonly object bit_generator
    cdef object lock
    cdef bitgen_t *source

    def __cinit__(self, bit_generator):
        self.source = callbacks_of(bit_generator)
        self.bit_generator = bit_generator
        self.lock = bit_generator.lock

    def __reduce__(self):
        return Draws, (self.bit_generator,)

    def bits(self, Py_ssize_t count):
        """Return count bits: 32-bit words, lowest first, of which the last is cut to its top."""
        cdef uint32_t word
        cdef Py_ssize_t first, i
        cdef unsigned char *data
        if 0 < count <= 32:
            if is_free(self.lock):
                return self.source.next_uint32(self.source.state) >> (32 - count)
            self.lock.acquire()  # half the cost of a with statement, and nothing here can raise
            word = self.source.next_uint32(self.source.state)
            self.lock.release()
            return word >> (32 - count)
        joined = bytearray(4 * (count // 32 + 1))
        data = joined
        with self.lock:
            for first in range(0, count, 32):
                word = self.source.next_uint32(self.source.state) >> max(0, first + 32 - count)
                for i in range(4):
                    data[first // 8 + i] = word >> 8 * i & 0xFF
                if first // 32 % UNINTERRUPTED == 0:
                    PyErr_CheckSignals()
        return int.from_bytes(joined, "little")


@cython.binding(True)
def random(self, /):
    """Draw a uniform, on which ``uniform``, ``expovariate`` and the like are built.

    Returns
    -------
    float
        The bit generator's next double, in [0, 1).

    Examples
    --------
    >>> bg = rngext.MRG32k3a.from_state([12345] * 6)
    >>> rngext.compat.PythonRandom(bg).random()
    0.12701112204657714
    """
    # This is PythonRandom's method. In Python, its call alone would take longer than the standard
    # library's whole draw, and even the usual look-up of an attribute takes a third of that.
    draws = PyObject_GenericGetDict(self, NULL).get("_draws")
    cdef Draws own = <Draws?>(self._draws if draws is None else draws)
    return locked_double(own.source, own.lock)


cdef c.rx_r_source r_source(bit_generator, bint rounding) except *:
    cdef bitgen_t *callbacks = callbacks_of(bit_generator)
    cdef c.rx_r_source source
    source.state = callbacks.state
    source.next_double = callbacks.next_double
    source.next_word = NULL
    if isinstance(bit_generator, MT19937):  # NumPy's double takes two words, and R's one
        source.next_word = callbacks.next_uint32
    source.rounding = rounding
    return source


cdef c.rx_r_parameters r_parameters(cnp.ndarray a, cnp.ndarray b) noexcept:
    return c.rx_r_parameters(<double *>a.data, <double *>b.data, a.shape[0], b.shape[0])


cdef inline bint read_plain(value, double *number) except -1:
    if type(value) is float or type(value) is int or type(value) in NUMPY_NUMBERS:
        number[0] = value
        return True
    return False


def r_few_variates(bit_generator, str name, n, dict parameters):
    """Return a few values for parameters that are plain, valid numbers, or else None."""
    cdef double both[2]
    cdef size_t where = 0, count = 0
    if type(n) is not int or not 0 < n < FEW:
        return None
    for value in parameters.values():
        if not read_plain(value, &both[count]):
            return None
        count += 1
    cdef c.rx_r_parameters given = c.rx_r_parameters(&both[0], &both[count - 1], 1, 1)
    cdef const c.rx_r_distribution *distribution = distribution_named(name)
    if c.rx_r_check(distribution, &given, 1, &where) != NULL:
        return None
    cdef c.rx_r_source source = r_source(bit_generator, False)
    cdef cnp.npy_intp length = n
    cdef cnp.ndarray out = cnp.PyArray_EMPTY(1, &length, cnp.NPY_FLOAT64, False)
    with bit_generator.lock:
        c.rx_r_fill(&source, distribution, &given, <double *>out.data, 0, length)
    return out


def r_fault(str name, cnp.ndarray a, cnp.ndarray b, size_t n):
    """Return the index of the first of n values that R would make NA, and why; or None."""
    cdef c.rx_r_parameters given = r_parameters(a, b)
    cdef size_t where = 0
    cdef const char *rule = c.rx_r_check(distribution_named(name), &given, n, &where)
    return None if rule == NULL else (where, rule.decode())


def r_variates(bit_generator, str name, cnp.ndarray a, cnp.ndarray b, cnp.ndarray out):
    cdef c.rx_r_source source = r_source(bit_generator, False)
    cdef c.rx_r_parameters given = r_parameters(a, b)
    cdef const c.rx_r_distribution *distribution = distribution_named(name)
    cdef size_t first = 0, end, n = out.shape[0]
    with bit_generator.lock:
        while first < n:
            end = min(first + UNINTERRUPTED, n)
            with nogil:
                c.rx_r_fill(&source, distribution, &given, <double *>out.data, first, end)
            first = end
            PyErr_CheckSignals()


def r_multinomials(bit_generator, Py_ssize_t n, double size, cnp.ndarray weights):
    """Return n columns of counts. Bad weights raise ValueError."""
    cdef c.rx_r_source source = r_source(bit_generator, False)
    cdef size_t count = weights.shape[0], where = 0
    cdef Py_ssize_t first = 0, rows
    cdef cnp.ndarray chances = cnp.PyArray_EMPTY(1, weights.shape, cnp.NPY_FLOAT64, False)
    cdef const char *rule = c.rx_r_chances(
        <double *>weights.data, count, <double *>chances.data, &where
    )
    if rule != NULL:
        found = f", not {weights[where]} at index {where}" if where < count else ""
        raise ValueError(rule.decode() + found)
    cdef cnp.npy_intp[2] shape = [count, n]
    cdef cnp.ndarray out = cnp.PyArray_EMPTY(2, shape, cnp.NPY_INT64, True)
    with bit_generator.lock:
        while first < n:
            rows = min(n - first, <Py_ssize_t>(1 + UNINTERRUPTED // count))
            with nogil:
                c.rx_r_multinomials(
                    &source, size, <double *>chances.data, count,
                    <int64_t *>out.data + first * count, rows,
                )
            first += rows
            PyErr_CheckSignals()
    return out


def r_counts(cnp.ndarray values):
    """Return whole doubles as int64 in the same memory, or as they are if one is too large."""
    return values.view(np.int64) if c.rx_r_to_integers(values.data, values.shape[0]) else values


def r_sample(bit_generator, bint rounding, cnp.ndarray out, int64_t n, pool, seen):
    """Sample from 1 to n: out of a pool, or by rejecting what was seen, or with replacement."""
    cdef c.rx_r_source source = r_source(bit_generator, rounding)
    cdef int64_t *next = <int64_t *>out.data
    cdef int64_t *items = NULL if pool is None else <int64_t *>cnp.PyArray_DATA(pool)
    cdef int64_t *slots = NULL if seen is None else <int64_t *>cnp.PyArray_DATA(seen)
    cdef size_t left = out.shape[0], slot_count = len(seen) if slots else 0, count
    with bit_generator.lock:
        while left:
            count = min(left, UNINTERRUPTED)
            with nogil:
                c.rx_r_indices(&source, n, items != NULL, next, count)
                if items:
                    c.rx_r_take_from_pool(items, n, next, count)
                    n -= count
                elif slots:
                    count = c.rx_r_keep_unseen(slots, slot_count, next, count)
            next += count
            left -= count
            PyErr_CheckSignals()


def r_weighted_sample(
    bit_generator, bint rounding, cnp.ndarray out, cnp.ndarray weights, bint replace
):
    cdef c.rx_r_source source = r_source(bit_generator, rounding)
    cdef c.rx_r_urn urn
    urn.count = weights.shape[0]
    cdef cnp.ndarray entries = np.empty(urn.count * sizeof(c.rx_r_entry), np.uint8)
    cdef cnp.ndarray scratch = np.empty(urn.count)
    urn.entries, urn.scratch = <c.rx_r_entry *>entries.data, scratch.data
    # Without replacement, each draw may pass over every item.
    cdef size_t batch = UNINTERRUPTED if replace else 1 + 16 * UNINTERRUPTED // urn.count
    cdef size_t first = 0, n = out.shape[0]
    with nogil:
        c.rx_r_prepare_urn(&urn, <double *>weights.data, replace)
    with bit_generator.lock:
        while first < n:
            PyErr_CheckSignals()
            with nogil:
                c.rx_r_draw_from_urn(
                    &source, &urn, <int64_t *>out.data + first, min(batch, n - first)
                )
            first += batch


cdef c.rx_java_source java_source(bit_generator) except *:
    cdef bitgen_t *callbacks = callbacks_of(bit_generator)
    cdef c.rx_java_source source
    source.state, source.next_state = callbacks.state, callbacks.next_raw
    return source


def java_below(bit_generator, int32_t bound):
    cdef c.rx_java_source source = java_source(bit_generator)
    with bit_generator.lock:
        return c.rx_java_below(&source, bound)


def java_gaussians(bit_generator):
    cdef c.rx_java_source source = java_source(bit_generator)
    cdef double pair[2]
    with bit_generator.lock:
        c.rx_java_gaussians(&source, pair)
    return pair[0], pair[1]


def java_shuffle(bit_generator, cnp.ndarray items):
    cdef c.rx_java_source source = java_source(bit_generator)
    with bit_generator.lock, nogil:
        c.rx_java_shuffle(&source, <int64_t *>items.data, items.shape[0])


def java_log(double x):
    return c.rx_java_log(x)
