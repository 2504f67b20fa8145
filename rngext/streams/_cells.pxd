cimport cython
cimport numpy as cnp

from rngext.bitgen._engine cimport Kernel, Lock
from rngext.streams._library cimport rx_layout, rx_plan, rx_selection


cdef class Layout:
    cdef rx_layout c
    cdef Kernel kernel


@cython.final
cdef class Plan:
    cdef rx_plan c
    cdef readonly Layout layout
    cdef tuple tables


@cython.final
cdef class Store:
    cdef readonly Layout layout
    cdef readonly cnp.ndarray cells
    cdef readonly Lock lock
    cdef cnp.ndarray claims  # one for each cell, for Numba's parallel loops: see src/jit/chunk.h


cdef class Selection:
    cdef readonly Store _store
    cdef readonly tuple _shape
    cdef readonly Py_ssize_t _first, _count
    cdef readonly cnp.ndarray _positions
    cdef object __weakref__

    cdef rx_selection part(self, Py_ssize_t start, Py_ssize_t stop) except *
    cdef Selection view(self, tuple shape, Py_ssize_t first, cnp.ndarray positions)
    cpdef Selection _run(self, tuple shape, Py_ssize_t start)
    cpdef Selection _pick(self, cnp.ndarray indices)
    cdef Selection where(self, cnp.ndarray mask)
    cdef Selection at(self, tuple shape, cnp.ndarray indices)
