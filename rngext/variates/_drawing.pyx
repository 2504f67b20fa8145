"""The distributions of the C library, and the path from a Python call to their functions."""

import numpy as np

from rngext.generator import Generator
from rngext.variates import _filling
from rngext.variates._arguments import output_array, result, streams_shape

cimport cython
cimport numpy as cnp
from cpython.long cimport PyLong_AsLongLongAndOverflow
from cpython.pycapsule cimport PyCapsule_GetPointer
from libc.stdlib cimport free

from rngext.bitgen._engine cimport Engine, kernels_for, locked_double
from rngext.bitgen._numpy cimport BitGenerator, bitgen_t
from rngext.variates cimport _library as c

cnp.import_array()

cdef object NumpyGenerator = np.random.Generator, BulkGenerator = Generator
cdef object NumpyInteger = np.integer, NumpyFloat = np.floating

cdef enum:
    SHORT = 16384  # the longest array that `draw_alike` takes

cdef int DISTRIBUTION_COUNT = 0
while c.rx_inverse_cdf_at(kernels_for(1).set, DISTRIBUTION_COUNT) != NULL:
    DISTRIBUTION_COUNT += 1


@cython.final
cdef class Distribution:
    """A check of a distribution's parameters, and its inverse CDF.

    ``kinds`` has a letter for each parameter and ``result`` one for the variate: ``d`` for a
    double, ``q`` for an int64 and ``P`` for the address of a table.
    """

    def __cinit__(self, int index):
        if not 0 <= index < DISTRIBUTION_COUNT:
            raise IndexError(f"there is no distribution {index}")
        cdef const c.rx_inverse_cdf *functions = c.rx_inverse_cdf_at(kernels_for(1).set, index)
        self.index, self.name = index, functions.name.decode()
        self.parameters = tuple(functions.parameters.decode().split())
        self.kinds, self.result = functions.kinds.decode(), functions.result.decode()
        self.arity, self.gives_whole = len(self.kinds), self.result == "q"
        self.dtype = np.dtype(np.int64 if self.gives_whole else np.float64)
        for j, kind in enumerate(self.kinds):
            self.takes_whole[j] = kind == "q"

    def __repr__(self):
        return f"<distribution {self.name}({', '.join(self.parameters)})>"

    cdef const c.rx_inverse_cdf *kernels(self, size_t count) noexcept:
        return c.rx_inverse_cdf_at(kernels_for(count).set, self.index)

    @property
    def addresses(self):
        """The C functions ``check``, ``one`` and ``many`` of src/variates/inversion.h."""
        cdef const c.rx_inverse_cdf *functions = self.kernels(1)
        return <size_t>functions.check, <size_t>functions.one, <size_t>functions.many

    def check_each(self, list columns, size_t count):
        """Raise ValueError unless the first count values of each column are fit to use."""
        cdef const c.rx_value *p[c.RX_MAX_PARAMETERS]
        find_columns(self, columns, count, p)
        refuse(self.kernels(count).check_each(count, p))

    def invert_each(self, cnp.ndarray values not None, list columns, bint antithetic):
        """Replace each uniform by its variate. The columns must have passed the check."""
        cdef const c.rx_value *p[c.RX_MAX_PARAMETERS]
        cdef size_t count = cnp.PyArray_SIZE(values)
        cdef const c.rx_inverse_cdf *functions = self.kernels(count)
        cdef double *data = writable(values)
        find_columns(self, columns, count, p)
        with nogil:
            functions.many_each(data, count, p, antithetic)


cdef int find_columns(
    Distribution distribution, list columns, size_t count, const c.rx_value **p
) except -1:
    cdef cnp.ndarray column
    cdef int j
    if distribution.kinds == "P":
        raise TypeError("a table cannot vary")
    for j in range(distribution.arity):
        column = columns[j]
        if not cnp.PyArray_ISCARRAY_RO(column) or column.nbytes < 8 * count:
            raise ValueError("a column must be contiguous, and as long as the values")
        p[j] = <c.rx_value *>cnp.PyArray_DATA(column)
    return 0


cdef double *writable(cnp.ndarray values) except NULL:
    if not cnp.PyArray_ISCARRAY(values) or cnp.PyArray_ITEMSIZE(values) != 8:
        raise ValueError("values must be contiguous, writable and of 64 bits")
    return <double *>cnp.PyArray_DATA(values)


DISTRIBUTIONS = {each.name: each for each in map(Distribution, range(DISTRIBUTION_COUNT))}

cdef Distribution LISTED = DISTRIBUTIONS["listed"]


cdef Distribution distribution_named(str name):
    return DISTRIBUTIONS[name]


@cython.final
cdef class Inversion:
    """A distribution with fixed parameters, for the length of one call. Threads may share it."""

    cdef Distribution distribution
    cdef c.rx_inversion settings
    cdef object owner  # of the table that the parameter points to
    cdef void *own_table

    def __init__(self):
        raise TypeError("an Inversion is made only by a variate")

    def __dealloc__(self):
        free(self.own_table)

    cdef tabulate(self, size_t draws):
        cdef const c.rx_inverse_cdf *functions = self.distribution.kernels(draws)
        if functions.tabulate != NULL:
            self.own_table = functions.tabulate(self.settings.p, draws)
        if self.own_table != NULL:
            self.distribution, self.settings.p[0].table = LISTED, self.own_table

    def fill(self, Engine source not None, cnp.ndarray values not None):
        """Draw uniforms into a flat array, and invert them."""
        cdef c.rx_inversion settings = self.settings
        settings.distribution = self.distribution.kernels(cnp.PyArray_SIZE(values))
        writable(values)
        source.fill(c.rx_fill_inverted, &settings, values)

    def invert(self, cnp.ndarray values not None):
        """Replace each uniform of a flat array by its variate."""
        cdef size_t count = cnp.PyArray_SIZE(values)
        cdef const c.rx_inverse_cdf *functions = self.distribution.kernels(count)
        cdef double *data = writable(values)
        with nogil:
            functions.many(data, count, self.settings.p, self.settings.antithetic)


cdef inversion_of(Distribution distribution, const c.rx_value *p, bint antithetic, owner):
    cdef Inversion made = Inversion.__new__(Inversion)
    cdef int j
    made.distribution, made.owner, made.settings.antithetic = distribution, owner, antithetic
    for j in range(distribution.arity):
        made.settings.p[j] = p[j]
    return made


cdef double next_uniform(rng) except? -1:
    cdef bitgen_t *callbacks
    # A subclass may have its own random().
    if type(rng) is BulkGenerator or type(rng) is NumpyGenerator:
        source = rng.bit_generator
        if isinstance(source, Engine):
            return locked_double(&(<Engine>source)._bitgen, (<Engine>source).lock)
        if isinstance(source, BitGenerator):
            callbacks = <bitgen_t *>PyCapsule_GetPointer(source.capsule, "BitGenerator")
            return locked_double(callbacks, (<BitGenerator>source).lock)
    _filling.check_generator(rng)
    return rng.random()


cdef draw_one(Distribution distribution, rng, const c.rx_value *p, bint antithetic):
    cdef double u = next_uniform(rng)
    cdef c.rx_value variate = distribution.kernels(1).one(u, p, antithetic)
    if distribution.gives_whole:
        return variate.whole
    return variate.real


cdef draw_fixed(
    Distribution distribution, rng, const c.rx_value *p, size, out, bint antithetic, threads
):
    """Return variates of parameters that have been checked."""
    cdef Inversion inversion = inversion_of(distribution, p, antithetic, None)
    filled = output_array(rng, size, out, dtype=distribution.dtype)
    inversion.tabulate(cnp.PyArray_SIZE(filled))
    _filling.fill(rng, inversion, filled, threads)
    return result(filled, size, out)


cdef inline bint read(number, bint whole, c.rx_value *value) except -1:
    """Store a plain Python or NumPy number in ``value``. Return False for anything else."""
    cdef int overflow = 0
    if type(number) is float and not whole:
        value.real = number
    elif whole and (isinstance(number, int) or isinstance(number, NumpyInteger)):
        value.whole = PyLong_AsLongLongAndOverflow(number, &overflow)
    elif not whole and isinstance(number, (int, NumpyFloat, NumpyInteger)):
        value.real = number
    else:
        return False
    return not overflow


cdef draw_alike(Distribution distribution, rng, tuple given, bint antithetic):
    """Return variates if the parameters are scalars and short arrays of one shape, or else None.

    Agent models make this call at every step, and general broadcasting would be most of its cost.
    """
    cdef c.rx_value scalars[c.RX_MAX_PARAMETERS]
    cdef cnp.ndarray template = None, column
    cdef list columns = [None] * distribution.arity
    cdef int j, kind
    cdef Py_ssize_t i, count = 0
    for j in range(distribution.arity):
        if read(given[j], distribution.takes_whole[j], &scalars[j]):
            continue
        if type(given[j]) is not cnp.ndarray:
            return None
        column = given[j]
        kind = cnp.NPY_INT64 if distribution.takes_whole[j] else cnp.NPY_FLOAT64
        template, count = column if template is None else template, cnp.PyArray_SIZE(column)
        if not (count <= SHORT and column.ndim and cnp.PyArray_SAMESHAPE(column, template)):
            return None
        if not cnp.PyArray_CanCastSafely(cnp.PyArray_TYPE(column), kind):
            return None
        columns[j] = cnp.PyArray_FROMANY(column, kind, 0, 0, cnp.NPY_ARRAY_CARRAY_RO)
    if streams_shape(rng) not in ((), (<object>template).shape):
        return None
    for j in range(distribution.arity):
        if columns[j] is None:
            columns[j] = column = cnp.PyArray_EMPTY(template.ndim, template.shape, cnp.NPY_INT64, 0)
            for i in range(count):
                (<c.rx_value *>cnp.PyArray_DATA(column))[i] = scalars[j]
    distribution.check_each(columns, count)
    filled = cnp.PyArray_EMPTY(template.ndim, template.shape, distribution.dtype.num, 0)
    distribution.invert_each(_filling.fill_uniforms(rng, filled, 1), columns, antithetic)
    return filled


cdef draw(
    Distribution distribution, rng, first, second, third, fourth,
    size, out, bint antithetic, threads,
):
    """Check the parameters and return the variates. Unused parameters are None."""
    cdef c.rx_value p[c.RX_MAX_PARAMETERS]
    if not (
        read(first, distribution.takes_whole[0], &p[0])
        and (distribution.arity < 2 or read(second, distribution.takes_whole[1], &p[1]))
        and (distribution.arity < 3 or read(third, distribution.takes_whole[2], &p[2]))
        and (distribution.arity < 4 or read(fourth, distribution.takes_whole[3], &p[3]))
    ):
        given = (first, second, third, fourth)[: distribution.arity]
        if is_plain_call(size, out, threads):
            filled = draw_alike(distribution, rng, given, antithetic)
            if filled is not None:
                return filled
        return _filling.broadcast(rng, distribution, given, size, out, antithetic, threads)
    refuse(distribution.kernels(1).check(p))
    if is_single(rng, size, out, threads):
        return draw_one(distribution, rng, p, antithetic)
    return draw_fixed(distribution, rng, p, size, out, antithetic, threads)
