"""The variates of a row of probabilities. Their checks and formulas are in src/variates/rows.h."""

from functools import partial

import numpy as np

from rngext.bitgen.threads import share_among_threads, thread_count
from rngext.variates import _filling
from rngext.variates._arguments import (
    numbers,
    output_array,
    require,
    result,
    streams_shape,
    whole_numbers,
)
from rngext.variates._docstrings import with_shared_parts
from rngext.variates._table_parts import discrete_table

cimport cython
cimport numpy as cnp
from libc.stdint cimport int64_t, uint8_t

from rngext.bitgen._engine cimport Engine, kernels_for
from rngext.variates cimport _library as c
from rngext.variates._drawing cimport is_plain_call, is_single, next_uniform, refuse

cnp.import_array()

cdef enum:
    SHORT = 32  # probabilities that are read without making an array
    CHUNK = 65536  # probabilities or uniforms that are copied at one time
    WORTH_A_TABLE = 50000  # values times categories, from which one row is worth tabulating


cdef inline const c.rx_row_inverse_cdf *functions_of(
    c.rx_row_kind kind, size_t count
) noexcept nogil:
    return c.rx_row_inverse_cdf_at(kernels_for(count).set, kind)


cdef inline cnp.ndarray contiguous(array, int dtype):
    cdef int flags = cnp.NPY_ARRAY_CARRAY_RO | cnp.NPY_ARRAY_FORCECAST
    return cnp.PyArray_FROMANY(array, dtype, 0, 0, flags)


def addresses():
    """Return the addresses of the C functions ``check`` and ``invert``, for compiled code."""
    return {
        name: (<size_t>functions_of(kind, 1).check, <size_t>functions_of(kind, 1).invert)
        for name, kind in [("categorical", c.RX_CATEGORICAL), ("multinomial", c.RX_MULTINOMIAL)]
    }


@cython.final
@cython.internal
cdef class Broadcast:
    """Finds the row of a parameter that belongs to each value of a result, in memory order."""

    cdef cnp.ndarray rows
    cdef object indices  # the row of each value, or None if the rows simply repeat in order

    def __cinit__(self, cnp.ndarray parameter, cnp.ndarray template):
        """A row lies along the last axis. The template has the values' shape and memory order."""
        shape = (<object>parameter).shape
        self.rows = parameter.reshape(-1, shape[-1])
        whole, is_in_order = (<object>template).shape, cnp.PyArray_IS_C_CONTIGUOUS(template)
        axes = shape[:-1]
        if len(self.rows) > 1 and not (is_in_order and whole[len(whole) - len(axes) :] == axes):
            indices = np.broadcast_to(np.arange(len(self.rows)).reshape(axes), whole)
            self.indices = indices if is_in_order else indices.T

    cdef cnp.ndarray of_values(self, Py_ssize_t first, Py_ssize_t count, int dtype):
        """Return the rows of ``count`` values from ``first`` on, or the one row that all share."""
        if self.indices is not None:
            return contiguous(self.rows[self.indices.flat[first : first + count]], dtype)
        rows = self.rows[first % len(self.rows) :][:count]
        if len(rows) < count and len(self.rows) > 1:
            rounds, rest = divmod(count - len(rows), len(self.rows))
            rows = np.concatenate([rows, np.tile(self.rows, (rounds, 1)), self.rows[:rest]])
        return contiguous(rows, dtype)


@cython.final
@cython.internal
cdef class RowFill:
    """One call's checked parameters, and the array that it fills. Threads may share it."""

    cdef c.rx_row_kind kind
    cdef Broadcast p, trials
    cdef cnp.ndarray filled
    cdef Py_ssize_t value_bytes
    cdef bint antithetic

    def invert(self, cnp.ndarray uniforms, Py_ssize_t offset, piece):
        """Invert a slice of a batch of uniforms. The batch begins at value ``offset``."""
        length = max(CHUNK // self.p.rows.shape[1], 1)
        for start in range(piece.start, piece.stop, length):
            u = <double *>cnp.PyArray_GETPTR1(uniforms, start)
            self.write(u, offset + start, min(length, piece.stop - start))

    cdef write(self, const double *u, Py_ssize_t first, Py_ssize_t count):
        cdef cnp.ndarray p = self.p.of_values(first, count, cnp.NPY_FLOAT64), trials
        cdef c.rx_rows rows = one_row(<double *>cnp.PyArray_DATA(p), p.shape[1], self.antithetic)
        rows.step = rows.width if p.shape[0] > 1 else 0
        if self.trials is not None:
            trials = self.trials.of_values(first, count, cnp.NPY_INT64)
            rows.trials, rows.trials_step = <int64_t *>cnp.PyArray_DATA(trials), trials.shape[0] > 1
        cdef char *out = cnp.PyArray_BYTES(self.filled) + first * self.value_bytes
        with nogil:
            functions_of(self.kind, count).invert(&rows, u, count, out)


cdef inline c.rx_rows one_row(const double *p, size_t width, bint antithetic) noexcept:
    return c.rx_rows(p=p, width=width, step=0, trials=NULL, trials_step=0, antithetic=antithetic)


cdef checked_rows(c.rx_row_kind kind, given, str name):
    """Check probabilities, and return them as an array with a row along its last axis."""
    p = numbers(given, name)[..., None] if kind == c.RX_BERNOULLI else numbers(given, name)
    if p.ndim == 0 or p.shape[-1] == 0:
        raise ValueError(f"{name} must have a last axis of categories that is not empty")
    cdef cnp.ndarray some
    cdef c.rx_rows rows
    flat, length = p.reshape(-1, p.shape[-1]), max(CHUNK // p.shape[-1], 1)
    for first in range(0, len(flat), length):
        some = contiguous(flat[first : first + length], cnp.NPY_FLOAT64)
        rows = one_row(<double *>cnp.PyArray_DATA(some), some.shape[1], False)
        rows.step = rows.width
        refuse(functions_of(kind, len(some)).check(&rows, len(some)))
    return flat.reshape(p.shape)


cdef unaliased(parameter, filled):
    return parameter.copy() if np.may_share_memory(parameter, filled) else parameter


cdef fill(c.rx_row_kind kind, rng, p, trials, filled, template, bint antithetic, threads):
    """Fill an array. The template has the shape of its values, and their order in memory."""
    cdef RowFill work = RowFill()
    threads, each = thread_count(threads), 1 if trials is None else p.shape[-1] - 1
    _filling.check_generator(rng)
    if not template.size:
        return
    work.kind, work.filled, work.antithetic = kind, filled, antithetic
    work.value_bytes = filled.nbytes // template.size
    work.p = Broadcast(unaliased(p, filled), template)
    if trials is not None:
        work.trials = Broadcast(unaliased(trials, filled), template)
    order = "C" if template.flags.c_contiguous else "F"
    for first, uniforms in _filling.uniforms_in_batches(rng, template.shape, order, each, threads):
        if threads > 1 and each:
            share_among_threads(uniforms[:, 0], threads, partial(work.invert, uniforms, first))
        else:
            work.invert(uniforms, first, slice(0, len(uniforms)))


cdef draw_alike(c.rx_row_kind kind, rng, given, bint antithetic):
    """Return a bernoulli or a categorical for each row of a plain float64 array, or else None.

    Agent models make this call at every step, and general broadcasting would be much of its cost.
    """
    if type(given) is not cnp.ndarray:
        return None
    cdef cnp.ndarray p = given, filled, uniforms
    cdef int axes = p.ndim - (kind == c.RX_CATEGORICAL)
    if not (cnp.PyArray_TYPE(p) == cnp.NPY_FLOAT64 and cnp.PyArray_ISCARRAY_RO(p)):
        return None
    if axes < 1 or not cnp.PyArray_SIZE(p):
        return None
    filled = cnp.PyArray_EMPTY(axes, p.shape, cnp.NPY_BOOL if axes == p.ndim else cnp.NPY_INT64, 0)
    cdef size_t count = cnp.PyArray_SIZE(filled), width = 1 if axes == p.ndim else p.shape[axes]
    cdef Engine source = _filling.engine_of(rng)
    if source is None and (count > CHUNK or streams_shape(rng) not in ((), given.shape[:axes])):
        return None
    cdef c.rx_row_inversion job
    job.distribution = functions_of(kind, count)
    job.rows = one_row(<double *>p.data, width, antithetic)
    job.rows.step, job.start, job.value_bytes = width, filled.data, cnp.PyArray_ITEMSIZE(filled)
    refuse(job.distribution.check(&job.rows, count))
    if source is not None:
        return source.fill(c.rx_fill_rows, &job, filled)
    uniforms = _filling.fill_uniforms(rng, cnp.PyArray_EMPTY(axes, p.shape, cnp.NPY_FLOAT64, 0), 1)
    job.distribution.invert(&job.rows, <double *>uniforms.data, count, filled.data)
    return filled


cdef inline bint is_plain_number(number) except -1:
    return isinstance(number, float) or (type(number) is int and 0 <= number <= 1)


cdef size_t read_short(p, double *row) except? 0:
    """Copy a short list or array of numbers, and return its length. For anything else it is 0."""
    cdef Py_ssize_t j
    if type(p) is cnp.ndarray and cnp.PyArray_NDIM(p) == 1 and cnp.PyArray_SIZE(p) <= SHORT:
        p = cnp.PyArray_ToList(p)
    if not (type(p) is list or type(p) is tuple) or len(p) > SHORT:
        return 0
    for j in range(len(p)):
        if not is_plain_number(p[j]):
            return 0
        row[j] = p[j]
    return len(p)


cdef int draw_once(c.rx_row_kind kind, rng, c.rx_rows rows, void *out) except -1:
    cdef double u[SHORT]
    cdef size_t j, each = rows.width - 1 if kind == c.RX_MULTINOMIAL else 1
    refuse(functions_of(kind, 1).check(&rows, 1))
    if kind == c.RX_MULTINOMIAL:
        _filling.check_generator(rng)
        uniforms = rng.random(each)  # in one call, so that given uniforms are used all or none
        for j in range(each):
            u[j] = uniforms[j]
    else:
        u[0] = next_uniform(rng)
    functions_of(kind, 1).invert(&rows, u, 1, out)
    return 0


@with_shared_parts
def bernoulli(rng, p, size=None, *, out=None, antithetic=False, threads=1):
    r"""Draw whether an event of probability `p` happens.

    Parameters
    ----------
    {rng}
    p : float or array_like
        The probability, from 0 to 1.
    {size}
    {options}

    Returns
    -------
    bool or ndarray of bool
        One outcome if `p` is a scalar and there is no `size`, `out` or array of streams.
        Otherwise an array.

    {raises}

    See Also
    --------
    binomial : The number of such events.

    Notes
    -----
    The probabilities are

    .. math:: P(\mathrm{True}) = p, \quad P(\mathrm{False}) = 1 - p.

    The event happens if :math:`u > 1 - p`. So on common random numbers, an event that happens at
    one probability also happens at any higher one.

    Examples
    --------
    >>> rng = rngext.variates.given([0.2, 0.6, 0.6])
    >>> rngext.variates.bernoulli(rng, [0.5, 0.5, 0.3])
    array([False,  True, False])
    """
    cdef double chance
    cdef uint8_t happens
    if is_plain_number(p) and is_single(rng, size, out, threads):
        chance = p
        draw_once(c.RX_BERNOULLI, rng, one_row(&chance, 1, antithetic), &happens)
        return <bint>happens
    if is_plain_call(size, out, threads):
        filled = draw_alike(c.RX_BERNOULLI, rng, p, antithetic)
        if filled is not None:
            return filled
    p = checked_rows(c.RX_BERNOULLI, p, "p")
    filled = output_array(rng, size, out, p[..., 0], dtype=np.bool_)
    fill(c.RX_BERNOULLI, rng, p, None, filled, np.asarray(filled), antithetic, threads)
    return result(filled, size, out)


@with_shared_parts
def categorical(rng, p, size=None, *, out=None, antithetic=False, threads=1):
    r"""Draw the index of a category, from a row of probabilities for each value.

    Parameters
    ----------
    {rng}
    p : array_like
        Probabilities along the last axis, which sum to 1 within 1e-6. The other axes broadcast.
    {size}
    {options}

    Returns
    -------
    int or ndarray of int64
        One index if `p` is one row and there is no `size`, `out` or array of streams.
        Otherwise an array.

    {raises}

    See Also
    --------
    discrete : Values or labels, from one table.
    multinomial : How many of several trials fall in each category.

    Notes
    -----
    For a row of k probabilities,

    .. math:: P(i) = p_i, \quad i = 0, \ldots, k - 1.

    The variate is the first i whose cumulative probability exceeds u, as in `discrete`.

    Examples
    --------
    Each of three people moves on from their own state.

    >>> transitions = np.array([[0.9, 0.1, 0], [0.3, 0.5, 0.2], [0, 0, 1]])
    >>> state = np.array([0, 1, 1])
    >>> rng = rngext.variates.given([0.95, 0.1, 0.9])
    >>> rngext.variates.categorical(rng, transitions[state])
    array([1, 0, 2])
    """
    cdef double row[SHORT]
    cdef int64_t index
    cdef size_t width = read_short(p, row) if is_single(rng, size, out, threads) else 0
    if width:
        draw_once(c.RX_CATEGORICAL, rng, one_row(row, width, antithetic), &index)
        return index
    if is_plain_call(size, out, threads):
        filled = draw_alike(c.RX_CATEGORICAL, rng, p, antithetic)
        if filled is not None:
            return filled
    p = checked_rows(c.RX_CATEGORICAL, p, "p")
    filled = output_array(rng, size, out, p[..., 0], dtype=np.int64)
    if p.size == p.shape[-1] and filled.size > 8 and filled.size * p.size > WORTH_A_TABLE:
        discrete_table(np.arange(p.size), p.ravel()).draw(rng, None, filled, antithetic, threads)
    else:
        fill(c.RX_CATEGORICAL, rng, p, None, filled, np.asarray(filled), antithetic, threads)
    return result(filled, size, out)


@with_shared_parts
def multinomial(rng, n, pvals, size=None, *, out=None, antithetic=False, threads=1):
    r"""Draw from a multinomial distribution: how many of `n` trials fall in each category.

    Parameters
    ----------
    {rng}
    n : int or array_like
        The number of trials, 0 or more.
    pvals : array_like
        Probabilities along the last axis. The other axes broadcast with `n`. Unless a row
        sums to 1 within 1e-6, its last category has whatever the others leave, as in NumPy.
    {size}
    {options}

    Returns
    -------
    ndarray of int64
        The counts, with the categories along the last axis. `out` must have that axis, and
        `size` leaves it out.

    {raises}

    See Also
    --------
    categorical : The category of one trial.

    Notes
    -----
    With k categories, the probability of counts that sum to n is

    .. math:: P(x_1, \ldots, x_k) = \frac{n!}{x_1! \cdots x_k!} p_1^{x_1} \cdots p_k^{x_k}.

    Each count but the last is a `binomial` of the trials that are left, at a uniform of its own.
    So a row of counts takes exactly k − 1 uniforms.

    Examples
    --------
    >>> rng = rngext.Generator(rngext.MRG32k3a.from_state([12345] * 6))
    >>> rngext.variates.multinomial(rng, [10, 1000], [0.2, 0.3, 0.5])
    array([[  1,   3,   6],
           [194, 315, 491]])
    """
    cdef double row[SHORT]
    cdef int64_t trials
    cdef c.rx_rows rows
    cdef size_t width = read_short(pvals, row) if is_single(rng, size, out, threads) else 0
    if width and isinstance(n, (int, np.signedinteger)) and 0 <= n < 2**63:
        filled, trials, rows = np.empty(width, np.int64), n, one_row(row, width, antithetic)
        rows.trials = &trials
        draw_once(c.RX_MULTINOMIAL, rng, rows, cnp.PyArray_DATA(filled))
        return filled
    n = whole_numbers(numbers(n, "n"), "n")
    require(n >= 0, "n must not be negative")
    p = checked_rows(c.RX_MULTINOMIAL, pvals, "pvals")
    if out is not None:
        out = output_array(None, None, out, dtype=np.int64)
        if size is None:
            size = out.shape[: max(out.ndim - 1 - len(streams_shape(rng)), 0)]
    # The values have a shape of their own, without the categories.
    template = output_array(rng, size, None, n, p[..., 0], dtype=np.bool_)
    shape = template.shape + p.shape[-1:]
    if out is not None and out.shape != shape:
        raise ValueError(f"out has shape {out.shape}, but the counts have shape {shape}")
    is_direct = out is not None and out.flags.c_contiguous
    filled = out if is_direct else np.empty(shape, np.int64)
    fill(c.RX_MULTINOMIAL, rng, p, n[..., None], filled, template, antithetic, threads)
    if out is None or is_direct:
        return filled
    out[...] = filled
    return out
