cimport cython

from rngext.streams._cells cimport Selection
from rngext.variates._library cimport rx_inverse_cdf, rx_value


@cython.final
cdef class Distribution:
    cdef readonly str name, kinds, result
    cdef readonly tuple parameters
    cdef readonly object dtype
    cdef int index, arity
    cdef bint takes_whole[4]
    cdef bint gives_whole

    cdef const rx_inverse_cdf *kernels(self, size_t count) noexcept


cdef Distribution distribution_named(str name)
cdef double next_uniform(rng) except? -1
cdef draw_one(Distribution distribution, rng, const rx_value *p, bint antithetic)
cdef draw_fixed(
    Distribution distribution, rng, const rx_value *p, size, out, bint antithetic, threads
)
cdef draw(
    Distribution distribution, rng, first, second, third, fourth,
    size, out, bint antithetic, threads,
)
cdef inversion_of(Distribution distribution, const rx_value *p, bint antithetic, owner)


cdef inline int refuse(const char *cause) except -1:
    """Raise the cause that a check of the C library returned, if there is one."""
    if cause != NULL:
        raise ValueError(cause.decode())
    return 0


cdef inline bint is_plain_call(size, out, threads) noexcept:
    """Whether all three have their defaults, and so need no checking."""
    cdef object one = 1
    return size is None and out is None and threads is one


cdef inline bint is_single(rng, size, out, threads) noexcept:
    """Whether a call with scalar parameters plainly asks for one variate."""
    if isinstance(rng, Selection) and (<Selection>rng)._shape:
        return False
    return is_plain_call(size, out, threads)
