cimport cython
cimport numpy as cnp
from libc.stdint cimport uint64_t

from rngext.bitgen._library cimport rx_engine, rx_filler, rx_kernels, rx_recurrence
from rngext.bitgen._numpy cimport BitGenerator, bitgen_t


@cython.final
cdef class Lock:
    cdef unsigned long owner
    cdef size_t depth
    cdef list waiting

    cdef int take(self) except -1
    cdef int give_back(self) except -1
    cdef bint try_to_take(self) noexcept
    cdef int wait(self, timeout) except -1
    cpdef bint _is_owned(self) noexcept


@cython.final
cdef class Kernel:
    cdef rx_recurrence *pointer
    cdef readonly tuple recipe
    cdef int words_per_value


cdef class Engine(BitGenerator):
    cdef rx_engine engine
    cdef Kernel kernel
    cdef uint64_t claim  # for Numba's parallel loops: see src/jit/chunk.h

    cpdef _require_state(self)
    cdef fill(self, rx_filler *filler, const void *settings, cnp.ndarray out)
    cdef int fill_memory(
        self, rx_filler *filler, const void *settings, char *data, size_t left, size_t width
    ) except -1


cdef const rx_kernels *kernels_for(size_t values) noexcept nogil


cdef inline bint is_free(lock) noexcept:
    """Whether lock is an Engine's and nobody holds it. That lasts while the GIL is kept."""
    return type(lock) is Lock and (<Lock>lock).depth == 0


cdef inline double locked_double(bitgen_t *callbacks, lock) except -1:
    if is_free(lock):
        return callbacks.next_double(callbacks.state)
    # Half the cost of a with statement, and nothing in between can raise.
    lock.acquire()
    cdef double u = callbacks.next_double(callbacks.state)
    lock.release()
    return u
