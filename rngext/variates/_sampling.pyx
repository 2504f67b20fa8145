# cython: cdivision=True
"""Draws uniforms and inverts them. Callers validate the parameters."""

import numpy as np

from rngext.generator import Generator
from rngext.variates.arguments import output_array

cimport cython
cimport numpy as cnp
from cpython.pycapsule cimport PyCapsule_GetPointer
from libc.math cimport pow, sqrt
from numpy.random cimport BitGenerator, bitgen_t

from rngext.bitgen cimport _library as c
from rngext.bitgen._engine cimport Engine, kernels_for, locked_double

cnp.import_array()

cdef enum:
    _UNIFORM, _EXPONENTIAL, _NORMAL

UNIFORM, EXPONENTIAL, NORMAL = _UNIFORM, _EXPONENTIAL, _NORMAL
LEAST_UNIFORM = c.RX_LEAST_UNIFORM

cdef object NumpyGenerator = np.random.Generator, BulkGenerator = Generator


cdef check_generator(rng):
    if not isinstance(rng, NumpyGenerator):
        raise TypeError(
            f"rng must be a Generator, such as rngext.default_rng(seed), not {type(rng).__name__}"
        )


cdef inline plain_source(rng):
    """Return the bit generator, or None if a subclass may have its own `random`."""
    if type(rng) is BulkGenerator or type(rng) is NumpyGenerator:
        return rng.bit_generator
    check_generator(rng)


cdef double next_uniform(rng) except -1:
    cdef bitgen_t *callbacks
    source = plain_source(rng)
    if not isinstance(source, BitGenerator):
        return rng.random()
    callbacks = <bitgen_t *>PyCapsule_GetPointer((<BitGenerator>source).capsule, "BitGenerator")
    return locked_double(callbacks, (<BitGenerator>source).lock)


cdef inline c.rx_variate variate_of(
    int kind, double offset, double scale, bint antithetic, size_t count
) noexcept:
    cdef const c.rx_kernels *kernels = kernels_for(count)
    cdef c.rx_variate variate = c.rx_variate(kernels.uniform, c.rx_shape(offset, scale, antithetic))
    if kind != _UNIFORM:
        variate.transform = kernels.exponential if kind == _EXPONENTIAL else kernels.normal
    return variate


cdef double draw(rng, int kind, double offset, double scale, bint antithetic) except? -1:
    """Return offset + scale * one standard variate."""
    cdef c.rx_variate variate = variate_of(kind, offset, scale, antithetic, 1)
    cdef double value = next_uniform(rng)
    variate.transform(&value, 1, &variate.shape)
    return value


def scaled(rng, int kind, double offset, double scale, size, out, bint antithetic):
    """Return offset + scale * standard variates: one, or an array."""
    if size is None and out is None:
        return draw(rng, kind, offset, scale, antithetic)
    return fill(rng, output_array(size, out), kind, offset, scale, antithetic)


def fill(
    rng, cnp.ndarray out not None, int kind, double offset=0, double scale=1, bint antithetic=False
):
    """Fill out with offset + scale * standard variates, in memory order."""
    cdef c.rx_variate variate = variate_of(kind, offset, scale, antithetic, cnp.PyArray_SIZE(out))
    source = plain_source(rng)
    if isinstance(source, Engine):
        return (<Engine>source).fill_variates(&variate, out)
    rng.random(out=out)
    transform(&variate, np.asarray(out).ravel(order="K"))
    return out


def standard_normal_quantiles(u):
    """Replace each uniform of a contiguous float64 vector by its normal quantile."""
    cdef c.rx_variate variate = variate_of(_NORMAL, 0, 1, False, len(u))
    transform(&variate, u)
    return u


cdef transform(const c.rx_variate *variate, double[::1] values):
    if values.shape[0]:
        with nogil:
            variate.transform(&values[0], values.shape[0], &variate.shape)


# One formula serves a single variate and an array, so the two agree to the last bit.

cdef inline double weibull(double exponential, double a, double scale) noexcept nogil:
    return scale * pow(exponential, 1 / a)


cdef inline double triangular(
    double u, double left, double mode, double right, bint antithetic
) noexcept nogil:
    cdef double below = 1 - u if antithetic else u, above = u if antithetic else 1 - u
    cdef double width = right - left, rising = (mode - left) / width
    if below < rising:
        return min(left + width * sqrt(below * rising), mode)
    return max(right - width * sqrt(above * ((right - mode) / width)), mode)


@cython.ufunc
cdef double weibull_of_exponential(double exponential, double a, double scale) noexcept nogil:
    return weibull(exponential, a, scale)


@cython.ufunc
cdef double triangular_of_uniform(
    double u, double left, double mode, double right, double antithetic
) noexcept nogil:
    return triangular(u, left, mode, right, antithetic != 0)


def draw_weibull(rng, double a, double scale, bint antithetic):
    return weibull(draw(rng, _EXPONENTIAL, 0, 1, antithetic), a, scale)


def draw_triangular(rng, double left, double mode, double right, bint antithetic):
    return triangular(next_uniform(rng), left, mode, right, antithetic)
