cimport cython
cimport numpy as cnp
from numpy.random cimport BitGenerator, bitgen_t

from rngext.bitgen._library cimport rx_engine, rx_filler, rx_kernels, rx_recurrence, rx_variate


@cython.final
cdef class Kernel:
    cdef rx_recurrence *pointer
    cdef readonly tuple recipe
    cdef int words_per_value


cdef class Engine(BitGenerator):
    cdef rx_engine engine
    cdef Kernel kernel

    cpdef _require_state(self)
    cdef fill(self, rx_filler *filler, const void *settings, cnp.ndarray out)
    cdef fill_variates(self, const rx_variate *variate, cnp.ndarray out)


cdef const rx_kernels *kernels_for(size_t values) noexcept nogil


cdef inline double locked_double(bitgen_t *callbacks, lock) except -1:
    # Half the cost of a with statement, and nothing in between can raise.
    lock.acquire()
    cdef double u = callbacks.next_double(callbacks.state)
    lock.release()
    return u
