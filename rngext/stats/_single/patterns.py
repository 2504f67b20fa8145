"""Tests of the patterns that small groups of successive values make."""

import itertools
import math
from dataclasses import replace
from functools import reduce
from typing import Any, Unpack

import numpy as np
from numpy.typing import NDArray

from rngext.stats._data.batch import Batch, Data, as_batch
from rngext.stats._data.checks import DegenerateDataError, Floats, Integers, integer
from rngext.stats._data.options import TestOptions
from rngext.stats._single.cells import LEAST_EXPECTED, MOST_UNMERGED, cells_for, pearson, span
from rngext.stats._single.distance import KSResult, distance_test
from rngext.stats._single.docs import single_test
from rngext.stats._single.order import tied_shares
from rngext.stats._single.result import ChiSquareResult
from rngext.stats._single.working import ALL_ROWS

_SERIAL_BINS = 8


@single_test
def permutation(
    x: Data, d: int = 3, *, merge: bool = True, **options: Unpack[TestOptions]
) -> ChiSquareResult:
    """Test that the d! orderings of `d` successive values are equally likely.

    Groups do not overlap. Cells follow the lexicographic
    order of the ranks, rising first, and of two equal values the earlier counts as the smaller.
    In discrete data, such as that of a `support`, groups with a tie are left out instead. The
    null is chi-square on d! − 1 degrees of freedom. The smallest sound sample is 5·d·d! values;
    fewer is an error, or with ``merge=False`` a note.

    {parameters_of_values}
    d : int, default 3
        Values in a group, from 2 to 10.
    merge : bool, default True
        With False, cells that expect fewer than 5 are kept, with a note.
    {options_returning_counts}

    See Also
    --------
    runs_up_down, run_lengths : Other tests of order alone.

    Examples
    --------
    >>> rngext.stats.permutation([0.1, 0.5, 0.9] * 30).observed
    array([30,  0,  0,  0,  0,  0])
    """
    d = integer("d", d, 2, 10)
    batch, cells = as_batch(x, options, unit=False), math.factorial(d)
    _require_cells(batch, d, cells, merge)
    shares = None
    if batch.data.categories or not batch.trusted:
        ties = np.count_nonzero(batch.rows[:, 1:] == batch.rows[:, :-1])
        batch, shares = tied_shares(batch, int(ties))
    if shares and (fewest := min(len(each.p) for each in shares)) < d:
        raise DegenerateDataError(
            f"{d} values from {fewest} categories always hold a tie, and so have no order: "
            f"pass d={fewest}, or use serial"
        )

    def ordering(tile: Floats) -> Integers:
        members = np.ascontiguousarray(_members(tile, d))
        code = np.zeros(members.shape[1:], np.int32)
        for i in range(d - 1):
            code *= d - i
            code += (members[i + 1 :] < members[i]).sum(axis=0, dtype=np.uint8)
        for i in range(d - 1 if shares else 0):
            code[(members[i + 1 :] == members[i]).any(axis=0)] = cells
        return code

    counts = batch.count(d, cells + 1, ordering)
    counts, tied = counts[:, :-1], int(counts[:, -1].sum())
    groups = counts.sum(axis=1, keepdims=True)
    if tied and groups.min() < (2 * cells if merge else 1):
        raise DegenerateDataError(
            f"too few values: only {groups.min():,} groups of {d} hold no tie, for {cells:,} orders"
        )
    orders = list(itertools.islice(itertools.permutations(range(1, d + 1)), ALL_ROWS))
    return pearson(
        "permutation test",
        batch,
        counts,
        groups / cells,
        notes=[f"groups with a tie, left out: {tied:,}"] if tied else [],
        merge=False,
        heading="ranks",
        label=lambda cell, _: " ".join(map(str, orders[cell])),
    )


@single_test
def serial(
    x: Data,
    d: int = 2,
    bins: int | None = None,
    *,
    merge: bool = True,
    **options: Unpack[TestOptions],
) -> ChiSquareResult:
    """Test that points of `d` successive values fill the bins^d cubes of the unit cube evenly.

    Points do not overlap, so the null is chi-square on bins^d − 1 degrees of freedom. Edges are
    those of `chi_square`, and ``observed.reshape((bins,) * d)`` is the table of counts. The
    smallest sound sample is 5·d·bins^d values. Fewer is an error, or with ``merge=False`` a note.

    {parameters_of_fractions}
    d : int, default 2
        Values in a point.
    bins : int, optional
        Cells along each axis. The default is 8, or one for each category if they are at most 8 or
        the sample is large enough.
    merge : bool, default True
        With False, cells that expect fewer than 5 are kept, with a note.
    {options_returning_counts}

    See Also
    --------
    collision : The same question, for far more cells than points.
    rngext.plot.pairs : Draw the points in two dimensions.

    Examples
    --------
    >>> rngext.stats.serial([0.2, 0.7] * 20, d=2, bins=2).observed.reshape(2, 2)
    array([[ 0, 20],
           [ 0,  0]])
    """
    d = integer("d", d, 1, 64)
    asked = None if bins is None else integer("bins", bins, 2, 2**32)
    batch = as_batch(x, options)
    m = batch.data.categories
    has_room = m and batch.n >= LEAST_EXPECTED * d * m**d
    batch, side = cells_for(batch, asked or (m if has_room else _SERIAL_BINS), asked, d)
    bins = len(side.shares)
    _require_cells(batch, d, bins**d, merge)
    expected = batch.n // d * reduce(np.multiply.outer, [side.shares] * d).ravel()

    def cube(tile: Floats) -> Integers:
        members = _members(side.of(tile), d)
        code: Integers = members[0].astype(np.intp)
        for member in members[1:]:
            code *= bins
            code += member
        return code

    def point(cell: int) -> str:
        return ", ".join(side.name(j, j) for j in map(int, np.unravel_index(cell, (bins,) * d)))

    def label(first: int, last: int) -> str:
        return span(point(first), point(last))

    # Categories shared out unevenly leave some cubes short of 5; a table is still worth more.
    counts, merge = batch.count(d, bins**d, cube), merge and expected.min() < 1
    return pearson("serial test", batch, counts, expected, merge=merge, label=label)


def _require_cells(batch: Batch, d: int, cells: int, merge: bool) -> None:
    least = LEAST_EXPECTED * d * cells
    if not merge and cells <= MOST_UNMERGED:
        batch.require(d, f"a group of {d}")
    elif batch.n < least:
        raise ValueError(
            f"too many cells for too few values: {cells:,} cells need at least {least:,} values "
            f"to expect {LEAST_EXPECTED} each, got {batch.n:,}"
        )


@single_test
def max_of_t(x: Data, t: int = 5, **options: Unpack[TestOptions]) -> KSResult:
    """Test the greatest of each `t` successive values against its CDF, x^t.

    Groups do not overlap. This is `ks` on their maxima, so the null is Kolmogorov's for n // t
    values, and the smallest sound sample is one group. With `support` the CDF and the null are
    those of the greatest of t categories.

    {parameters_of_fractions}
    t : int, default 5
        Values in a group.
    {options_returning_distance}

    See Also
    --------
    ks : The test of the values themselves.

    Examples
    --------
    >>> u = np.random.default_rng(1).random(1000)
    >>> [rngext.stats.max_of_t(x).rejects(0.01) for x in (u, u.repeat(2))]
    [False, True]
    """
    t = integer("t", t, 1)
    batch = as_batch(x, options).tabulated()
    batch.require(t, f"the maximum of {t}")
    maxima = batch.zeros(batch.n // t, dtype=batch.rows.dtype.type)
    for rows, left, tile in batch.tiles(t):
        members = _members(tile, t)
        # NumPy reduces along a short axis slowly.
        greatest = reduce(np.maximum, members) if t <= 32 else members.max(axis=0)
        maxima[rows, left // t : (left + tile.shape[1]) // t] = greatest
    name = f"maximum-of-{t} test"
    result = distance_test(name, replace(batch, rows=maxima), lambda u: u**t)
    return replace(result, n=batch.n)


def _members(tile: NDArray[Any], d: int) -> NDArray[Any]:
    """View a tile as d arrays: the first members of its groups of d, the second, and so on."""
    return np.moveaxis(tile.reshape(len(tile), -1, d), -1, 0)
