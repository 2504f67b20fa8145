# cython: cdivision=True, infer_types=True, boundscheck=False, wraparound=False
"""Distributions given by a table, in the form that the C library reads."""

from functools import partial
from types import GenericAlias

import numpy as np

from rngext.variates import filling
from rngext.variates.arguments import output_array

cimport cython
cimport numpy as cnp
from libc.stdint cimport uint16_t, uint32_t

from rngext.variates cimport _library as c
from rngext.variates._drawing cimport Law, draw_fixed, draw_one, inversion_of, is_single, law_named

cnp.import_array()

include "_columns.pxi"


cpdef one_value(cnp.ndarray array, Py_ssize_t index):
    """Return an element as a Python object, or as NumPy's if Python has no type for it.

    ``item`` would turn a time in nanoseconds, or a span of months, into a bare integer.
    """
    value = array.item(index)
    if cnp.PyArray_TYPE(array) in (cnp.NPY_DATETIME, cnp.NPY_TIMEDELTA):
        return array.flat[index] if value is None or isinstance(value, int) else value
    if cnp.PyArray_TYPE(array) == cnp.NPY_VOID and array.dtype.names:
        return tuple([
            field if isinstance(field, np.ndarray) else one_value(array[name], index)
            for name, field in zip(array.dtype.names, value)
        ])
    return value


@cython.final
cdef class Table:
    """A law with its table. `rngext.variates.tables` makes the parts, which it alone may hold.

    ``labels`` is None, or the array that the law's results index.
    """

    cdef readonly Law law
    cdef readonly object parts, labels
    cdef cnp.ndarray guide, slots
    cdef c.rx_value parameter
    cdef c.rx_steps steps
    cdef c.rx_long_tail tail

    def __cinit__(self, str law, parts, labels=None):
        self.law, self.parts, self.labels = law_named(law), parts, labels
        self.parameter.table = &self.tail.curve if law == "curve" else <void *>&self.steps
        if "rows" in parts:
            self.read_curve(parts["rows"], (parts["lower"], parts["upper"]))
        if law == "sample":
            self.steps.count = len(parts["values"]) - 1
        elif law != "curve":
            self.read_edges(parts["edges"])
        if law != "curve":
            self.steps.values = <c.rx_value *>cnp.PyArray_DATA(parts["values"])
        if law == "listed":
            self.steps.least = 5e-324  # any positive uniform
            self.steps.unlisted, self.steps.rest = c.rx_in_long_tail, &self.tail
        if "limits" in parts:
            self.tail.limits = parts["limits"]

    cdef read_curve(self, cnp.ndarray rows, tuple halves):
        self.tail.curve.rows = <double *>cnp.PyArray_DATA(rows)
        self.tail.curve.row_bits = (rows.size // (2 * c.RX_OCTAVES * c.RX_TERMS)).bit_length() - 1
        for half in range(2):
            self.tail.curve.pieces[half] = <c.rx_piece *>cnp.PyArray_DATA(halves[half])
            self.tail.curve.piece_count[half] = halves[half].nbytes // sizeof(c.rx_piece)

    cdef read_edges(self, cnp.ndarray edges):
        self.steps.count, self.steps.edges = len(edges), <double *>cnp.PyArray_DATA(edges)
        cells = c.rx_guide_cells(self.steps.count)
        self.guide = np.empty(cells + 1, np.uint32)
        c.rx_guide(&self.steps, <uint32_t *>cnp.PyArray_DATA(self.guide), cells)
        self.slots = np.empty(c.RX_SLOTS, np.uint16)
        c.rx_slots(&self.steps, <uint16_t *>cnp.PyArray_DATA(self.slots))

    @property
    def address(self):
        """The law's one parameter. It is valid for as long as this object lives."""
        return <size_t>self.parameter.table

    def invert(self, values, bint antithetic=False):
        """Return the variates of a contiguous array of uniforms, which it overwrites."""
        inversion_of(self.law, &self.parameter, antithetic, self).invert(values)
        variates = values.view(self.law.dtype)
        return variates if self.labels is None else self.labels[variates]

    cpdef draw(self, rng, size, out, bint antithetic, threads):
        """Return one variate, or an array."""
        if is_single(rng, size, out, threads):
            variate = draw_one(self.law, rng, &self.parameter, antithetic)
            return variate if self.labels is None else one_value(self.labels, variate)
        dtype = self.law.dtype if self.labels is None else self.labels.dtype
        if self.law.name in ("choice", "real_choice") and isinstance(out, np.ndarray):
            dtype = out.dtype if np.can_cast(dtype, out.dtype) else dtype
        if self.labels is None and dtype == self.law.dtype:
            return draw_fixed(self.law, rng, &self.parameter, size, out, antithetic, threads)
        filled = output_array(rng, size, out, dtype=dtype)
        filling.fill_converted(rng, partial(self.invert, antithetic=antithetic), filled, threads)
        return one_value(filled, 0) if filled.ndim == 0 and size is None and out is None else filled


cdef class Prepared:
    """The compiled base of Sampler, which spares a single draw the call of a Python method."""

    cdef readonly Table _table
    cdef readonly double _error
    cdef readonly str _description
    cdef object __weakref__

    def __cinit__(self, Table table not None, double error, str description):
        self._table, self._error, self._description = table, error, description

    @classmethod
    def __class_getitem__(cls, value_type):
        return GenericAlias(cls, value_type)

    def __call__(self, rng, size=None, *, out=None, bint antithetic=False, threads=1):
        """Return one variate, or an array of ``size``, or fill ``out``."""
        return self._table.draw(rng, size, out, antithetic, threads)
