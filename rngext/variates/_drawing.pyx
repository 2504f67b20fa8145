"""The laws of the C library, and the one path from a call to them."""

import numpy as np

from rngext.generator import Generator
from rngext.variates import filling
from rngext.variates.arguments import output_array, result, streams_shape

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
    SHORT = 16384

cdef int LAW_COUNT = 0
while c.rx_law_at(kernels_for(1).set, LAW_COUNT) != NULL:
    LAW_COUNT += 1


@cython.final
cdef class Law:
    """A family of distributions: a check of its parameters, and its quantile function.

    ``kinds`` has a letter for each parameter and ``result`` one for the variate: ``d`` for a
    double, ``q`` for an int64 and ``P`` for the address of a table.
    """

    def __cinit__(self, int index):
        if not 0 <= index < LAW_COUNT:
            raise IndexError(f"there is no law {index}")
        cdef const c.rx_law *law = c.rx_law_at(kernels_for(1).set, index)
        self.index, self.name = index, law.name.decode()
        self.parameters = tuple(law.parameters.decode().split())
        self.kinds, self.result = law.kinds.decode(), law.result.decode()
        self.arity, self.gives_whole = len(self.kinds), self.result == "q"
        self.dtype = np.dtype(np.int64 if self.gives_whole else np.float64)
        for j, kind in enumerate(self.kinds):
            self.takes_whole[j] = kind == "q"

    def __repr__(self):
        return f"<law {self.name}({', '.join(self.parameters)})>"

    cdef const c.rx_law *kernels(self, size_t count) noexcept:
        return c.rx_law_at(kernels_for(count).set, self.index)

    @property
    def addresses(self):
        """The C functions ``check``, ``one`` and ``many`` of src/variates/law.h."""
        cdef const c.rx_law *law = self.kernels(1)
        return <size_t>law.check, <size_t>law.one, <size_t>law.many

    def check_each(self, list columns, size_t count):
        """Raise ValueError unless the first count values of each column are fit to use."""
        cdef const c.rx_value *p[c.RX_MAX_PARAMETERS]
        find_columns(self, columns, count, p)
        refuse(self.kernels(count).check_each(count, p))

    def invert_each(self, cnp.ndarray values not None, list columns, bint antithetic):
        """Replace each uniform by its variate. The columns must have passed the check."""
        cdef const c.rx_value *p[c.RX_MAX_PARAMETERS]
        cdef size_t count = cnp.PyArray_SIZE(values)
        cdef const c.rx_law *law = self.kernels(count)
        cdef double *data = writable(values)
        find_columns(self, columns, count, p)
        with nogil:
            law.many_each(data, count, p, antithetic)


cdef int find_columns(Law law, list columns, size_t count, const c.rx_value **p) except -1:
    cdef cnp.ndarray column
    cdef int j
    if law.kinds == "P":
        raise TypeError("a table cannot vary")
    for j in range(law.arity):
        column = columns[j]
        if not cnp.PyArray_ISCARRAY_RO(column) or column.nbytes < 8 * count:
            raise ValueError("a column must be contiguous, and as long as the values")
        p[j] = <c.rx_value *>cnp.PyArray_DATA(column)
    return 0


cdef double *writable(cnp.ndarray values) except NULL:
    if not cnp.PyArray_ISCARRAY(values) or cnp.PyArray_ITEMSIZE(values) != 8:
        raise ValueError("values must be contiguous, writable and of 64 bits")
    return <double *>cnp.PyArray_DATA(values)


LAWS = {law.name: law for law in map(Law, range(LAW_COUNT))}

cdef Law LISTED = LAWS["listed"]


cdef Law law_named(str name):
    return LAWS[name]


@cython.final
cdef class Inversion:
    """A law with fixed parameters, for the length of one call. Threads may share it."""

    cdef Law law
    cdef c.rx_inversion settings
    cdef object owner  # of the table that the parameter points to
    cdef void *own_table

    def __init__(self):
        raise TypeError("an Inversion is made only by a variate")

    def __dealloc__(self):
        free(self.own_table)

    cdef tabulate(self, size_t draws):
        cdef const c.rx_law *law = self.law.kernels(draws)
        if law.tabulate != NULL:
            self.own_table = law.tabulate(self.settings.p, draws)
        if self.own_table != NULL:
            self.law, self.settings.p[0].table = LISTED, self.own_table

    def fill(self, Engine source not None, cnp.ndarray values not None):
        """Draw uniforms into a flat array, and invert them."""
        cdef c.rx_inversion settings = self.settings
        settings.law = self.law.kernels(cnp.PyArray_SIZE(values))
        writable(values)
        source.fill(c.rx_fill_inverted, &settings, values)

    def invert(self, cnp.ndarray values not None):
        """Replace each uniform of a flat array by its variate."""
        cdef size_t count = cnp.PyArray_SIZE(values)
        cdef const c.rx_law *law = self.law.kernels(count)
        cdef double *data = writable(values)
        with nogil:
            law.many(data, count, self.settings.p, self.settings.antithetic)


cdef inversion_of(Law law, const c.rx_value *p, bint antithetic, owner):
    cdef Inversion made = Inversion.__new__(Inversion)
    cdef int j
    made.law, made.owner, made.settings.antithetic = law, owner, antithetic
    for j in range(law.arity):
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
    filling.check_generator(rng)
    return rng.random()


cdef draw_one(Law law, rng, const c.rx_value *p, bint antithetic):
    cdef double u = next_uniform(rng)
    cdef c.rx_value variate = law.kernels(1).one(u, p, antithetic)
    if law.gives_whole:
        return variate.whole
    return variate.real


cdef draw_fixed(Law law, rng, const c.rx_value *p, size, out, bint antithetic, threads):
    """Return variates of parameters that have been checked."""
    cdef Inversion inversion = inversion_of(law, p, antithetic, None)
    filled = output_array(rng, size, out, dtype=law.dtype)
    inversion.tabulate(cnp.PyArray_SIZE(filled))
    filling.fill(rng, inversion, filled, threads)
    return result(filled, size, out)


cdef inline bint read(number, bint whole, c.rx_value *value) except -1:
    """Take a scalar that needs no conversion, or return False."""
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


cdef draw_alike(Law law, rng, tuple given, bint antithetic):
    """Return variates if the parameters are scalars and short arrays of one shape, or else None.

    That is a model's usual step, of which general broadcasting would be most of the cost.
    """
    cdef c.rx_value scalars[c.RX_MAX_PARAMETERS]
    cdef cnp.ndarray model = None, column
    cdef list columns = [None] * law.arity
    cdef int j, kind
    cdef Py_ssize_t i, count = 0
    for j in range(law.arity):
        if read(given[j], law.takes_whole[j], &scalars[j]):
            continue
        if type(given[j]) is not cnp.ndarray:
            return None
        column, kind = given[j], cnp.NPY_INT64 if law.takes_whole[j] else cnp.NPY_FLOAT64
        model, count = column if model is None else model, cnp.PyArray_SIZE(column)
        if not (count <= SHORT and column.ndim and cnp.PyArray_SAMESHAPE(column, model)):
            return None
        if not cnp.PyArray_CanCastSafely(cnp.PyArray_TYPE(column), kind):
            return None
        columns[j] = cnp.PyArray_FROMANY(column, kind, 0, 0, cnp.NPY_ARRAY_CARRAY_RO)
    if streams_shape(rng) not in ((), (<object>model).shape):
        return None
    for j in range(law.arity):
        if columns[j] is None:
            columns[j] = column = cnp.PyArray_EMPTY(model.ndim, model.shape, cnp.NPY_INT64, 0)
            for i in range(count):
                (<c.rx_value *>cnp.PyArray_DATA(column))[i] = scalars[j]
    law.check_each(columns, count)
    filled = cnp.PyArray_EMPTY(model.ndim, model.shape, law.dtype.num, 0)
    law.invert_each(filling.fill_uniforms(rng, filled, 1), columns, antithetic)
    return filled


cdef draw(Law law, rng, first, second, third, fourth, size, out, bint antithetic, threads):
    """Check the parameters and return the variates. Parameters that the law lacks are None."""
    cdef c.rx_value p[c.RX_MAX_PARAMETERS]
    if not (
        read(first, law.takes_whole[0], &p[0])
        and (law.arity < 2 or read(second, law.takes_whole[1], &p[1]))
        and (law.arity < 3 or read(third, law.takes_whole[2], &p[2]))
        and (law.arity < 4 or read(fourth, law.takes_whole[3], &p[3]))
    ):
        given = (first, second, third, fourth)[: law.arity]
        if is_plain_call(size, out, threads):
            filled = draw_alike(law, rng, given, antithetic)
            if filled is not None:
                return filled
        return filling.broadcast(rng, law, given, size, out, antithetic, threads)
    refuse(law.kernels(1).check(p))
    if is_single(rng, size, out, threads):
        return draw_one(law, rng, p, antithetic)
    return draw_fixed(law, rng, p, size, out, antithetic, threads)
