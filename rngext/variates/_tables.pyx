# cython: cdivision=True, infer_types=True, boundscheck=False, wraparound=False
"""Distributions given by a table, in the form that the C library reads."""

from functools import partial
from types import GenericAlias

import numpy as np

from rngext.variates import _filling
from rngext.variates._arguments import output_array

cimport cython
cimport numpy as cnp
from libc.stdint cimport uint16_t, uint32_t

from rngext.variates cimport _library as c
from rngext.variates._drawing cimport (
    Distribution, distribution_named, draw_fixed, draw_one, inversion_of, is_single
)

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
    """A distribution with its table. `_table_parts.make_table` makes one.

    The C library keeps pointers into ``parts``, so nothing else may change them. ``labels`` is
    None, or the array that the variates index.
    """

    cdef readonly Distribution distribution
    cdef readonly object parts, labels
    cdef cnp.ndarray guide, slots
    cdef c.rx_value parameter
    cdef c.rx_steps steps
    cdef c.rx_long_tail long_tail

    def __cinit__(self, str name, parts, labels=None):
        self.distribution, self.parts, self.labels = distribution_named(name), parts, labels
        self.parameter.table = &self.long_tail.curve if name == "curve" else <void *>&self.steps
        if "rows" in parts:
            self.read_curve(parts["rows"], (parts["lower"], parts["upper"]))
        if name == "sample":
            self.steps.count = len(parts["values"]) - 1
        elif name != "curve":
            self.read_edges(parts["edges"])
        if name != "curve":
            self.steps.values = <c.rx_value *>cnp.PyArray_DATA(parts["values"])
        if name == "listed":
            self.steps.least = 5e-324  # any positive uniform
            self.steps.unlisted, self.steps.rest = c.rx_in_long_tail, &self.long_tail
        if "limits" in parts:
            self.long_tail.limits = parts["limits"]

    cdef read_curve(self, cnp.ndarray rows, tuple tails):
        cdef c.rx_curve *curve = &self.long_tail.curve
        curve.rows = <double *>cnp.PyArray_DATA(rows)
        curve.row_bits = (rows.size // (2 * c.RX_OCTAVES * c.RX_TERMS)).bit_length() - 1
        for side in range(2):
            curve.pieces[side] = <c.rx_piece *>cnp.PyArray_DATA(tails[side])
            curve.piece_count[side] = tails[side].nbytes // sizeof(c.rx_piece)

    cdef read_edges(self, cnp.ndarray edges):
        self.steps.count, self.steps.edges = len(edges), <double *>cnp.PyArray_DATA(edges)
        cells = c.rx_guide_cells(self.steps.count)
        self.guide = np.empty(cells + 1, np.uint32)
        c.rx_guide(&self.steps, <uint32_t *>cnp.PyArray_DATA(self.guide), cells)
        self.slots = np.empty(c.RX_SLOTS, np.uint16)
        c.rx_slots(&self.steps, <uint16_t *>cnp.PyArray_DATA(self.slots))

    @property
    def law(self):
        """The name under which ``distribution`` was released, with `rngext.variates.laws`."""
        return self.distribution

    @property
    def address(self):
        """The table's address, as the C functions take it. It is valid while this object lives."""
        return <size_t>self.parameter.table

    def invert(self, values, bint antithetic=False):
        """Return the variates of a contiguous array of uniforms, which it overwrites."""
        inversion_of(self.distribution, &self.parameter, antithetic, self).invert(values)
        variates = values.view(self.distribution.dtype)
        return variates if self.labels is None else self.labels[variates]

    cpdef draw(self, rng, size, out, bint antithetic, threads):
        """Return one variate, or an array."""
        if is_single(rng, size, out, threads):
            variate = draw_one(self.distribution, rng, &self.parameter, antithetic)
            return variate if self.labels is None else one_value(self.labels, variate)
        dtype = self.distribution.dtype if self.labels is None else self.labels.dtype
        if self.distribution.name in ("choice", "real_choice") and isinstance(out, np.ndarray):
            dtype = out.dtype if np.can_cast(dtype, out.dtype) else dtype
        if self.labels is None and dtype == self.distribution.dtype:
            return draw_fixed(
                self.distribution, rng, &self.parameter, size, out, antithetic, threads
            )
        filled = output_array(rng, size, out, dtype=dtype)
        _filling.fill_converted(rng, partial(self.invert, antithetic=antithetic), filled, threads)
        return one_value(filled, 0) if filled.ndim == 0 and size is None and out is None else filled


cdef class Prepared:
    """The base of Sampler. It is compiled because a Python ``__call__`` would slow single draws."""

    cdef readonly Table _table
    cdef readonly double _error
    cdef readonly str _description
    cdef object __weakref__

    def __cinit__(self, Table table not None, double error, str description):
        self._table, self._error, self._description = table, error, description

    @classmethod
    def __class_getitem__(cls, value_type):
        return GenericAlias(cls, value_type)

    # A type's slot has no signature of its own, so Python reads it from the docstring's first line.
    def __call__(self, rng, size=None, *, out=None, bint antithetic=False, threads=1):
        """__call__($self, rng, size=None, *, out=None, antithetic=False, threads=1)\n--\n\n\
Draw variates from the table.

        Parameters
        ----------
        rng : numpy.random.Generator or rngext.StreamArray
            The source of the uniforms. Each variate is the `quantile` of one u = ``rng.random()``.
        size : int or tuple of ints, optional
            The shape of the result. The axes of a `~rngext.StreamArray` are added after it.
        out : ndarray, optional
            A contiguous array of the result's dtype, to fill and return.
        antithetic : bool, default False
            Whether to invert at 1 − u instead of u.
        threads : int, default 1
            How many threads may share a long fill. No value depends on it.

        Returns
        -------
        scalar or ndarray
            One value if there is no `size`, `out` or array of streams, and otherwise an array.

        Examples
        --------
        >>> weather = rngext.variates.Sampler.discrete(["sun", "rain"], [0.7, 0.3])
        >>> weather(rngext.variates.given([0.2, 0.9]), size=2).tolist()
        ['sun', 'rain']
        """
        return self._table.draw(rng, size, out, antithetic, threads)
