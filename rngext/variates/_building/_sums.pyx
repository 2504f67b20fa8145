# cython: cdivision=True, boundscheck=False, wraparound=False
"""Running sums with a 64-bit significand, the same on every platform.

np.longdouble has that precision on x86-64 Linux, but is a plain double on Windows and Apple
silicon. Here a number is a pair of doubles, high + low, which is rounded to 64 bits after each
operation. More bits would be as easy, but would move the last bits of tables, and so of draws.
"""

import numpy as np

from libc.math cimport fabs, frexp, ldexp


cdef struct Extended:
    double high, low


cdef inline Extended rounded(double large, double small) noexcept nogil:
    """Return large + small to 64 bits, with ties to even."""
    cdef int exponent
    cdef double high = large + small, low = small - (high - large)
    if fabs(frexp(high, &exponent)) == 0.5 and (low < 0) != (high < 0):
        exponent -= 1  # the sum lies just below a power of two
    cdef double shifter = ldexp(1.5, exponent - 12)  # its last place is the sum's 64th bit
    return Extended(high, (low + shifter) - shifter)


cdef inline Extended plus(Extended total, double term) noexcept nogil:
    cdef double high = total.high + term, taken = high - total.high
    return rounded(high, (total.high - (high - taken)) + (term - taken) + total.low)


cdef inline Extended grown(Extended x, double share) noexcept nogil:
    """Return x·(1 + share), for a small share."""
    return rounded(x.high, x.low + (x.high * share + x.low * share))


def running_sums(const double[:] terms, double correction=0, double margin=0):
    """Return the cumulative sums, each times 1 + correction and then 1 + margin, as doubles."""
    sums = np.empty(len(terms))
    cdef double[::1] out = sums
    cdef Extended total = Extended(0, 0), scaled
    cdef Py_ssize_t i
    for i in range(len(terms)):
        total = plus(total, terms[i])
        scaled = grown(grown(total, correction), margin)
        out[i] = scaled.high + scaled.low
    return sums


def excess_over_one(const double[:] terms):
    """Return the sum less 1, which keeps all its bits if the sum is near 1."""
    cdef Extended total = Extended(0, 0)
    cdef Py_ssize_t i
    for i in range(len(terms)):
        total = plus(total, terms[i])
    return (total.high - 1) + total.low


def correction_for(double excess):
    """Return 1/(1 + excess) − 1, with the quotient rounded to 64 bits."""
    cdef Extended quotient = rounded(1, -excess / (1 + excess))
    return (quotient.high - 1) + quotient.low
