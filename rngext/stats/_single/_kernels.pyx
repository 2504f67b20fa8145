# cython: language_level=3, boundscheck=False, wraparound=False
"""The loops of src/stats/, on arrays and without the GIL. Their headers say what each computes."""

from libc.stdint cimport int64_t, uint8_t, uint32_t, uint64_t

import numpy as np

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


cdef int _require(bint sound) except -1:
    if not sound:
        raise ValueError("the sizes are outside the kernel's range")
    return 0


def extremes(levels):
    """Return for each row the least u(i) − i/n, its u(i), the greatest, and its u(i)."""
    cdef const double[:, ::1] data = np.require(levels, np.float64, "CA")
    _require(data.shape[1] > 0)
    cdef double[:, ::1] out = np.empty((len(data), 4))
    with nogil:
        if distance_extremes(&data[0, 0], len(data), data.shape[1], &out[0, 0]):
            raise MemoryError
    return out.base


def ranks(const uint64_t[:, :, ::1] fields, unsigned bits, size_t cols):
    """Return the rank of each matrix in a (matrices, rows, fields) array of `bits`-bit fields."""
    cdef size_t i, rows = fields.shape[1], width = fields.shape[2]
    _require(0 < bits < 64 and rows and cols and width == (cols - 1) // bits + 1)
    cdef uint64_t[::1] work = np.empty(rows * gf2_words(cols), np.uint64)
    cdef int64_t[::1] out = np.empty(len(fields), np.int64)
    with nogil:
        for i in range(len(fields)):
            out[i] = gf2_rank(&fields[i, 0, 0], rows, cols, bits, &work[0])
    return out.base


def complexities(const uint8_t[:, ::1] bits):
    """Return the linear complexity of each row of zeros and ones."""
    cdef size_t i, n = bits.shape[1]
    cdef uint64_t[::1] work = np.empty(2 * (gf2_words(n) + 1), np.uint64)
    cdef int64_t[::1] out = np.empty(len(bits), np.int64)
    with nogil:
        for i in range(len(bits)):
            out[i] = gf2_linear_complexity(&bits[i, 0], n, &work[0])
    return out.base


def coincidences(uint64_t[:, ::1] keys, circle=None):
    """Count each row's repeated keys, or repeated spacings around a circle. Overwrites `keys`."""
    cdef size_t i, n = keys.shape[1]
    _require(0 < n <= 0xFFFFFFFFU)
    cdef bint spacings = circle is not None
    cdef uint64_t cells = circle & 0xFFFFFFFFFFFFFFFF if spacings else 0
    cdef uint64_t[::1] work = np.empty(coincidences_work(n), np.uint64)
    cdef int64_t[::1] out = np.empty(len(keys), np.int64)
    with nogil:
        for i in range(len(keys)):
            if spacings:
                out[i] = repeated_spacings(&keys[i, 0], n, cells, &work[0])
            else:
                out[i] = repeated_keys(&keys[i, 0], n, &work[0])
    return out.base


def store_doubles(const double[::1] values, uint64_t[::1] words):
    """Store doubles as words; return the index of the first outside [0, 1], or their number."""
    _require(len(values) == len(words))
    with nogil:
        stored = words_of_doubles(&values[0], len(values), &words[0])
    return stored


def keys(const uint64_t[::1] words, unsigned d, unsigned skip, unsigned bits):
    """Join the fields of each `d` successive words."""
    _require(0 < d <= 64 and 0 < bits <= 64 // d and skip < 64)
    cdef uint64_t[::1] out = np.empty(len(words) // d, np.uint64)
    with nogil:
        words_to_keys(&words[0], len(out), d, skip, bits, &out[0])
    return out.base


def after_zeros(const uint64_t[::1] words, unsigned zeros, size_t most):
    """Return up to `most` 63-bit keys of what follows the words with so many leading zeros."""
    _require(zeros < 64)
    cdef uint64_t[::1] out = np.empty(most, np.uint64)
    with nogil:
        found = words_after_zeros(&words[0], len(words), zeros, most, &out[0])
    return out.base[:found]


def count_chunks(const uint64_t[::1] words, unsigned chunks):
    """Count the values of the leading 16-bit chunks of the words, all together."""
    _require(len(words) < 1 << 30 and chunks <= 4)
    cdef uint32_t[::1] out = np.zeros(65536, np.uint32)
    with nogil:
        words_count_chunks(&words[0], len(words), chunks, &out[0])
    return out.base.astype(np.int64)


def modulo_3(const uint64_t[::1] words, unsigned bits):
    """Return the remainder of each word's leading bits."""
    _require(0 < bits <= 64)
    cdef uint8_t[::1] out = np.empty(len(words), np.uint8)
    with nogil:
        words_modulo_3(&words[0], len(words), bits, &out[0])
    return out.base


def weigh(const uint64_t[::1] words, unsigned group, uint64_t mask, unsigned low, unsigned high):
    """Class each group of words as light (0), middling (1) or heavy (2)."""
    cdef uint8_t[::1] out = np.empty(len(words) // group, np.uint8)
    with nogil:
        words_weigh(&words[0], len(out), group, mask, low, high, &out[0])
    return out.base


def distances(const uint64_t[::1] words, unsigned lags, uint64_t mask):
    """Count the Hamming distances from 0 to 64 between words, at each lag 1, 2, 4, ..."""
    _require(0 < lags < 31 and <size_t>1 << (lags - 1) <= len(words))
    cdef int64_t[:, ::1] out = np.zeros((lags, 65), np.int64)
    with nogil:
        words_distances(&words[0], len(words) - (1 << (lags - 1)), lags, mask, &out[0, 0])
    return out.base


def tuples(const uint8_t[::1] trits, unsigned d):
    """Count the overlapping tuples of `d` in a sequence of zeros, ones and twos."""
    _require(0 < d <= min(len(trits), 12) and np.max(trits) < 3)
    cdef int64_t[::1] out = np.zeros(pow(3, <object>d), np.int64)
    with nogil:
        trits_count(&trits[0], len(trits), d, &out[0])
    return out.base


def coherences(const uint8_t[::1] a, const uint8_t[::1] b):
    """Return the coherence of the phases `a` with each stretch of as many of the phases `b`."""
    cdef size_t i, n = len(a)
    _require(n % 256 == 0 and n <= len(b) and n <= 8388608)
    cdef int64_t[::1] out = np.empty(len(b) - n + 1, np.int64)
    with nogil:
        for i in range(len(out)):
            out[i] = phases_coherence(&a[0], &b[i], n)
    return out.base
