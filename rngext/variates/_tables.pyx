# cython: cdivision=True, infer_types=True, boundscheck=False, wraparound=False
"""Distributions given by a table.

An event-driven model passes its table anew for each variate, so a short list is read, checked
and searched here without making an array.
"""

import numpy as np

from rngext.variates.arguments import real_numbers

cimport cython
cimport numpy as cnp
from cpython.long cimport PyLong_AsDouble
from libc.math cimport fabs, isfinite

from rngext.variates._sampling cimport next_uniform

cnp.import_array()

cdef enum:
    SHORT = 32


@cython.final
@cython.no_gc
@cython.freelist(4)
cdef class Column:
    """A private copy of a sequence of finite numbers."""

    cdef double *at
    cdef Py_ssize_t length
    cdef double few[SHORT]
    cdef cnp.ndarray many

    cdef bint read_short(self, numbers) except -1:
        """Copy a short list or array of plain numbers. Return False for anything else."""
        if type(numbers) is cnp.ndarray and cnp.PyArray_NDIM(numbers) == 1:
            if cnp.PyArray_SIZE(numbers) <= SHORT:
                numbers = cnp.PyArray_ToList(numbers)
        if not (type(numbers) is list or type(numbers) is tuple) or len(numbers) > SHORT:
            return False
        self.at, self.length = self.few, len(numbers)
        for i in range(self.length):
            number = numbers[i]
            if type(number) is int:
                self.few[i] = PyLong_AsDouble(number)
            elif type(number) is float and isfinite(number):
                self.few[i] = number
            else:
                return False
        return True

    cdef bint is_sorted(self) noexcept:
        for i in range(1, self.length):
            if self.at[i] < self.at[i - 1]:
                return False
        return True

    cdef sort(self):
        if self.many is not None:
            return self.many.sort()
        for i in range(1, self.length):
            while i and self.at[i] < self.at[i - 1]:
                self.at[i], self.at[i - 1] = self.at[i - 1], self.at[i]
                i -= 1

    cdef double accumulate(self, str name) except -1:
        """Turn weights into a CDF, and return their sum."""
        cdef double total = 0
        for i in range(self.length):
            if self.at[i] < 0:
                raise ValueError(f"{name} must not be negative: {self.at[i]}")
            total += self.at[i]
            self.at[i] = total
        if total == 0 or not isfinite(total):
            raise ValueError(f"{name} must have a positive, finite sum, not {total}")
        for i in range(self.length):
            self.at[i] /= total
        return total

    cdef inline Py_ssize_t cell(self, double u, bint antithetic) noexcept nogil:
        """Find u, or 1 - u, in a CDF. Cells are closed at the end that it can reach."""
        cdef Py_ssize_t first = 0, count = self.length, half
        cdef double edge
        while count > 1:
            half = count // 2
            edge = self.at[first + half - 1]
            first += half * (edge < 1 - u if antithetic else edge <= u)
            count -= half
        return first


cdef Column column(numbers, str name):
    cdef Column made = Column.__new__(Column)
    if not made.read_short(numbers):
        made.many = real_numbers(numbers, name)
        if cnp.PyArray_NDIM(made.many) != 1:
            raise ValueError(f"{name} must be one-dimensional, not of shape {np.shape(numbers)}")
        made.at, made.length = <double *>cnp.PyArray_DATA(made.many), len(made.many)
    if made.length == 0:
        raise ValueError(f"{name} must not be empty")
    return made


def is_in_order(values):
    """Whether values is a short, plain list of labels, or of numbers in rising order."""
    cdef Column numbers = Column.__new__(Column)
    if numbers.read_short(values):
        return numbers.is_sorted()
    if type(values) is not list and type(values) is not tuple:
        return False
    for value in values:
        if type(value) is not str:
            return False
    return True


@cython.final
@cython.no_gc
@cython.freelist(2)
cdef class Discrete:
    """The cells 0 to count - 1, with probabilities p."""

    cdef Column cdf

    def __cinit__(self, p, Py_ssize_t count):
        self.cdf = column(p, "p")
        if self.cdf.length != count:
            raise ValueError(f"there are {count} values but {self.cdf.length} probabilities")
        total = self.cdf.accumulate("p")
        if fabs(total - 1) > 1e-6:
            raise ValueError(f"p must sum to 1, not {total}")

    def draw(self, rng, bint antithetic):
        return self.cdf.cell(next_uniform(rng), antithetic)

    def cells(self, const double[::1] u, bint antithetic):
        found = np.empty(u.shape[0], np.intp)
        cdef Py_ssize_t[::1] cells = found
        with nogil:
            for i in range(u.shape[0]):
                cells[i] = self.cdf.cell(u[i], antithetic)
        return found


@cython.final
@cython.no_gc
@cython.freelist(2)
cdef class Empirical:
    """A CDF that is linear between edges. Without frequencies, the edges are a sorted sample."""

    cdef Column edges, cdf

    def __cinit__(self, values, frequencies):
        cdef Column edges = column(values, "values")
        self.edges = edges
        if edges.length < 2:
            raise ValueError("an empirical distribution needs at least two values")
        if frequencies is not None:
            self.cdf = column(frequencies, "frequencies")
            self.cdf.accumulate("frequencies")
            if edges.length != self.cdf.length + 1:
                raise ValueError(
                    f"{self.cdf.length} frequencies need {self.cdf.length + 1} values, the edges "
                    f"of their groups, not {edges.length}"
                )
        if not edges.is_sorted():
            if frequencies is not None:
                raise ValueError("values, the edges of the groups, must be in rising order")
            edges.sort()
        if not isfinite(edges.at[edges.length - 1] - edges.at[0]):
            raise ValueError("the range of the values overflows a double")

    cdef inline double quantile(self, double u, bint antithetic) noexcept nogil:
        cdef const double *edges = self.edges.at
        cdef double within = 1 - u if antithetic else u, below
        cdef Py_ssize_t i
        if self.cdf is None:
            within *= self.edges.length - 1
            i = max(0, min(<Py_ssize_t>within, self.edges.length - 2))
            within -= i
        else:
            i = self.cdf.cell(u, antithetic)
            below = self.cdf.at[i - 1] if i else 0
            within = (within - below) / (self.cdf.at[i] - below)
        return min(edges[i] + within * (edges[i + 1] - edges[i]), edges[i + 1])

    def draw(self, rng, bint antithetic):
        return self.quantile(next_uniform(rng), antithetic)

    def invert(self, double[::1] u, bint antithetic):
        """Replace each uniform by its quantile."""
        with nogil:
            for i in range(u.shape[0]):
                u[i] = self.quantile(u[i], antithetic)
