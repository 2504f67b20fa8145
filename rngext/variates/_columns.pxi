# The lists that `discrete` and `empirical` take. An event-driven model passes them anew for each
# variate, so a short one is read, checked and searched without making an array.

from rngext.variates._arguments import real_numbers

from cpython.long cimport PyLong_AsDouble
from libc.math cimport fabs, isfinite

cdef enum:
    SHORT = 32

cdef Distribution CHOICE = distribution_named("choice")
cdef Distribution GROUPS = distribution_named("groups")
cdef Distribution SAMPLE = distribution_named("sample")
cdef c.rx_value INDICES[SHORT]
cdef int index
for index in range(SHORT):
    INDICES[index].whole = index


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

    cdef array(self):
        if self.many is None:
            return np.array([self.at[i] for i in range(self.length)])
        return self.many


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
    if (type(values) is not list and type(values) is not tuple) or len(values) > SHORT:
        return False
    for value in values:
        if type(value) is not str:
            return False
    return True


cdef Column choice_cdf(p, Py_ssize_t count):
    cdef Column cdf = column(p, "p")
    if cdf.length != count:
        raise ValueError(f"there are {count} values but {cdf.length} probabilities")
    total = cdf.accumulate("p")
    if fabs(total - 1) > 1e-6:
        raise ValueError(f"p must sum to 1, not {total}")
    return cdf


cdef Column groups_cdf(Column ends, frequencies):
    """Check the groups' ends, and return their CDF. Without frequencies, sort them as a sample."""
    cdef Column cdf = None
    if ends.length < 2:
        raise ValueError("an empirical distribution needs at least two values")
    if frequencies is not None:
        cdf = column(frequencies, "frequencies")
        cdf.accumulate("frequencies")
        if ends.length != cdf.length + 1:
            raise ValueError(
                f"{cdf.length} frequencies need {cdf.length + 1} values, the edges "
                f"of their groups, not {ends.length}"
            )
    if not ends.is_sorted():
        if frequencies is not None:
            raise ValueError("values, the edges of the groups, must be in rising order")
        ends.sort()
    if not isfinite(ends.at[ends.length - 1] - ends.at[0]):
        raise ValueError("the range of the values overflows a double")
    return cdf


cdef draw_once(
    Distribution distribution, rng, Column cdf, const void *values, size_t count, bint antithetic
):
    cdef c.rx_steps steps
    cdef c.rx_value parameter
    cdef uint32_t guide[2]
    steps.count, steps.values, parameter.table = count, <const c.rx_value *>values, &steps
    if cdf is not None:
        steps.edges = cdf.at
        c.rx_guide(&steps, guide, 1)
    return draw_one(distribution, rng, &parameter, antithetic)


def choice_edges(p, Py_ssize_t count):
    """Return the cumulative sums of p, which must be ``count`` probabilities."""
    return choice_cdf(p, count).array()


def draw_index(rng, p, Py_ssize_t count, bint antithetic):
    """Return the index of one draw from a short list."""
    if count > SHORT:
        raise ValueError(f"{count} values are no short list")
    return draw_once(CHOICE, rng, choice_cdf(p, count), INDICES, count, antithetic)


def empirical_edges(values, frequencies):
    """Return the ends of the groups, and the CDF at them or, for a sample, None."""
    cdef Column ends = column(values, "values"), cdf = groups_cdf(ends, frequencies)
    return ends.array(), None if cdf is None else cdf.array()


def draw_empirical(rng, values, frequencies, bint antithetic):
    """Return one variate of `rngext.variates.empirical`."""
    cdef Column ends = column(values, "values"), cdf = groups_cdf(ends, frequencies)
    distribution = SAMPLE if cdf is None else GROUPS
    return draw_once(distribution, rng, cdf, ends.at, ends.length - 1, antithetic)
