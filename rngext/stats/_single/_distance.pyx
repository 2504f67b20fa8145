# cython: language_level=3
"""The extremes of an empirical CDF's distance from the uniform one."""

from cpython.buffer cimport PyBUF_C_CONTIGUOUS, PyBuffer_Release, PyObject_GetBuffer

import numpy as np


cdef extern from "distance.h" nogil:
    int distance_extremes(const double *u, size_t rows, size_t n, double *out)


def extremes(levels):
    """Return for each row the least u(i) − i/n, its u(i), the greatest, and its u(i)."""
    cdef Py_buffer source, target
    cdef size_t rows, n
    cdef int failed
    levels = np.require(levels, np.float64, "CA")
    rows, n = levels.shape
    if n == 0:
        raise ValueError("the rows are empty")
    result = np.empty((rows, 4))
    PyObject_GetBuffer(levels, &source, PyBUF_C_CONTIGUOUS)
    PyObject_GetBuffer(result, &target, PyBUF_C_CONTIGUOUS)
    with nogil:
        failed = distance_extremes(<const double *>source.buf, rows, n, <double *>target.buf)
    PyBuffer_Release(&source)
    PyBuffer_Release(&target)
    if failed:
        raise MemoryError
    return result
