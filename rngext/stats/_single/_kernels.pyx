# cython: language_level=3, boundscheck=False, wraparound=False
"""The loops of src/stats/, on arrays and without the GIL. Their headers say what each computes."""

cimport numpy as cnp
from libc.stdint cimport int64_t, uint8_t, uint32_t, uint64_t

import numpy as np

cnp.import_array()

cdef extern from "gf2.h" nogil:
    size_t gf2_words(size_t bits)
    size_t gf2_rank(const uint64_t *, size_t, size_t, unsigned, uint64_t *)
    size_t gf2_linear_complexity(const uint8_t *, size_t, uint64_t *)

cdef extern from "coincidences.h" nogil:
    size_t coincidences_work(size_t)
    size_t repeated_keys(uint64_t *, size_t, uint64_t *)
    size_t repeated_spacings(uint64_t *, size_t, uint64_t, uint64_t *)

cdef extern from "distance.h" nogil:
    int distance_extremes(const double *, size_t, size_t, double *)

cdef extern from "words.h" nogil:
    size_t words_of_doubles(const double *, size_t, uint64_t *)
    void words_to_keys(const uint64_t *, size_t, unsigned, unsigned, unsigned, uint64_t *)
    size_t words_after_zeros(const uint64_t *, size_t, unsigned, size_t, uint64_t *)
    void words_count_chunks(const uint64_t *, size_t, unsigned, uint32_t *)
    void words_modulo_3(const uint64_t *, size_t, unsigned, uint8_t *)
    void words_weigh(const uint64_t *, size_t, unsigned, uint64_t, unsigned, unsigned, uint8_t *)
    void words_distances(const uint64_t *, size_t, unsigned, uint64_t, int64_t *)
    void trits_count(const uint8_t *, size_t, unsigned, int64_t *)
    int64_t phases_coherence(const uint8_t *, const uint8_t *, size_t)


cdef void *_data(cnp.ndarray array, int kind) except NULL:
    cdef bint same = cnp.PyArray_EquivTypenums(cnp.PyArray_TYPE(array), kind)
    if not (same and cnp.PyArray_ISCARRAY_RO(array)):
        raise TypeError("expected a contiguous array of the kernel's own type")
    return cnp.PyArray_DATA(array)


cdef uint64_t *_words(array) except NULL:
    return <uint64_t *>_data(array, cnp.NPY_UINT64)


cdef uint8_t *_bytes(array) except NULL:
    return <uint8_t *>_data(array, cnp.NPY_UINT8)


cdef int64_t *_counts(array) except NULL:
    return <int64_t *>_data(array, cnp.NPY_INT64)


cdef double *_doubles(array) except NULL:
    return <double *>_data(array, cnp.NPY_DOUBLE)


cdef int _require(bint sound) except -1:
    if not sound:
        raise ValueError("the sizes are outside the kernel's range")
    return 0


def extremes(levels):
    """Return for each row the least u(i) − i/n, its u(i), the greatest, and its u(i)."""
    cdef size_t rows, n
    levels = np.require(levels, np.float64, "CA")
    rows, n = levels.shape
    _require(n > 0)
    result = np.empty((rows, 4))
    cdef double *data = _doubles(levels)
    cdef double *out = _doubles(result)
    with nogil:
        if distance_extremes(data, rows, n, out):
            raise MemoryError
    return result


def ranks(fields, unsigned bits, size_t cols):
    """Return the rank of each matrix in a (matrices, rows, fields) array of `bits`-bit fields."""
    cdef size_t i, n, rows, width
    n, rows, width = fields.shape
    _require(0 < bits < 64 and rows and cols and width == (cols - 1) // bits + 1)
    space, result = np.empty(rows * gf2_words(cols), np.uint64), np.empty(n, np.int64)
    cdef uint64_t *matrices = _words(fields)
    cdef uint64_t *work = _words(space)
    cdef int64_t *out = _counts(result)
    with nogil:
        for i in range(n):
            out[i] = gf2_rank(matrices + i * rows * width, rows, cols, bits, work)
    return result


def complexities(bits):
    """Return the linear complexity of each row of zeros and ones."""
    cdef size_t i, rows, n
    rows, n = bits.shape
    space, result = np.empty(2 * (gf2_words(n) + 1), np.uint64), np.empty(rows, np.int64)
    cdef uint8_t *data = _bytes(bits)
    cdef uint64_t *work = _words(space)
    cdef int64_t *out = _counts(result)
    with nogil:
        for i in range(rows):
            out[i] = gf2_linear_complexity(data + i * n, n, work)
    return result


def coincidences(keys, circle=None):
    """Count each row's repeated keys, or repeated spacings around a circle. Overwrites `keys`."""
    cdef size_t i, rows, n
    rows, n = keys.shape
    _require(0 < n <= 0xFFFFFFFFU)
    space, result = np.empty(coincidences_work(n), np.uint64), np.empty(rows, np.int64)
    cdef bint spacings = circle is not None
    cdef uint64_t cells = circle & 0xFFFFFFFFFFFFFFFF if spacings else 0
    cdef uint64_t *data = _words(keys)
    cdef uint64_t *work = _words(space)
    cdef int64_t *out = _counts(result)
    with nogil:
        for i in range(rows):
            if spacings:
                out[i] = repeated_spacings(data + i * n, n, cells, work)
            else:
                out[i] = repeated_keys(data + i * n, n, work)
    return result


def store_doubles(values, words):
    """Store doubles as words; return the index of the first outside [0, 1], or their number."""
    cdef size_t n = values.size
    _require(n == words.size)
    cdef double *data = _doubles(values)
    cdef uint64_t *out = _words(words)
    with nogil:
        n = words_of_doubles(data, n, out)
    return n


def keys(words, unsigned d, unsigned skip, unsigned bits):
    """Join the fields of each `d` successive words."""
    _require(0 < d <= 64 and 0 < bits <= 64 // d and skip < 64)
    cdef size_t n = words.size // d
    result = np.empty(n, np.uint64)
    cdef uint64_t *data = _words(words)
    cdef uint64_t *out = _words(result)
    with nogil:
        words_to_keys(data, n, d, skip, bits, out)
    return result


def after_zeros(words, unsigned zeros, size_t most):
    """Return up to `most` 63-bit keys of what follows the words with so many leading zeros."""
    _require(zeros < 64)
    cdef size_t n = words.size
    result = np.empty(most, np.uint64)
    cdef uint64_t *data = _words(words)
    cdef uint64_t *out = _words(result)
    with nogil:
        n = words_after_zeros(data, n, zeros, most, out)
    return result[:n]


def count_chunks(words, unsigned chunks):
    """Count the values of the leading 16-bit chunks of the words, all together."""
    cdef size_t n = words.size
    _require(n < 1 << 30 and chunks <= 4)
    result = np.zeros(65536, np.uint32)
    cdef uint64_t *data = _words(words)
    cdef uint32_t *out = <uint32_t *>_data(result, cnp.NPY_UINT32)
    with nogil:
        words_count_chunks(data, n, chunks, out)
    return result.astype(np.int64)


def modulo_3(words, unsigned bits):
    """Return the remainder of each word's leading bits."""
    _require(0 < bits <= 64)
    cdef size_t n = words.size
    result = np.empty(n, np.uint8)
    cdef uint64_t *data = _words(words)
    cdef uint8_t *out = _bytes(result)
    with nogil:
        words_modulo_3(data, n, bits, out)
    return result


def weigh(words, unsigned group, uint64_t mask, unsigned low, unsigned high):
    """Class each group of words as light (0), middling (1) or heavy (2)."""
    cdef size_t n = words.size // group
    result = np.empty(n, np.uint8)
    cdef uint64_t *data = _words(words)
    cdef uint8_t *out = _bytes(result)
    with nogil:
        words_weigh(data, n, group, mask, low, high, out)
    return result


def distances(words, unsigned lags, uint64_t mask):
    """Count the Hamming distances from 0 to 64 between words, at each lag 1, 2, 4, ..."""
    _require(0 < lags < 31 and 1 << (lags - 1) <= words.size)
    cdef size_t n = words.size - (1 << (lags - 1))
    result = np.zeros((lags, 65), np.int64)
    cdef uint64_t *data = _words(words)
    cdef int64_t *out = _counts(result)
    with nogil:
        words_distances(data, n, lags, mask, out)
    return result


def tuples(trits, unsigned d):
    """Count the overlapping tuples of `d` in each row of zeros, ones and twos."""
    cdef size_t i, rows, n, cells
    rows, n = trits.shape
    _require(0 < d <= min(n, 12) and trits.max() < 3)
    cells = pow(3, <object>d)
    result = np.zeros((rows, cells), np.int64)
    cdef uint8_t *data = _bytes(trits)
    cdef int64_t *out = _counts(result)
    with nogil:
        for i in range(rows):
            trits_count(data + i * n, n, d, out + i * cells)
    return result


def coherences(a, b):
    """Return the coherence of the phases `a` with each stretch of as many of the phases `b`."""
    cdef size_t i, shifts, n = a.size
    _require(n % 256 == 0 and n <= min(b.size, 8388608))
    shifts = b.size - n + 1
    result = np.empty(shifts, np.int64)
    cdef uint8_t *first = _bytes(a)
    cdef uint8_t *second = _bytes(b)
    cdef int64_t *out = _counts(result)
    with nogil:
        for i in range(shifts):
            out[i] = phases_coherence(first, second + i, n)
    return result
