"""The gap test: how long the data stays away from an interval."""

import math
from functools import partial
from typing import Unpack

import numpy as np

from rngext.options import OptionError
from rngext.stats._data.batch import Batch, Data, add_counts, as_batch
from rngext.stats._data.checks import TILE, Floats, Integers, integer, real
from rngext.stats._data.description import Model
from rngext.stats._data.options import TestOptions
from rngext.stats._single.cells import LEAST_EXPECTED, MOST_UNMERGED, merged_starts, pearson, span
from rngext.stats._single.docs import single_test
from rngext.stats._single.nulls import shifts_z
from rngext.stats._single.result import ChiSquareResult
from rngext.stats._single.working import Step, kept, listed


@single_test
def gap(
    x: Data,
    low: float = 0,
    high: float = 0.5,
    *,
    longest: int | None = None,
    merge: bool = True,
    **options: Unpack[TestOptions],
) -> ChiSquareResult:
    """Test the lengths of the gaps between visits to [`low`, `high`).

    A gap is the number of values outside the interval before a visit, counted from the start or
    from the visit before; an unfinished last gap is left out. If p is the chance of a visit, a
    gap is k with probability p(1 − p)^k. The null is chi-square on one degree of freedom fewer
    than the cells. The smallest sound sample is about 20/min(p, 1 − p) values, and a smaller one
    gets a note. Data that never visits the interval is compared with the n·p gaps that it should
    have had, and so rejects.

    {parameters_of_fractions}
    low, high : float, default 0 and 0.5
        The interval. With `support`, whole numbers name categories, so that 6 and 7 give the gaps
        between sixes; labels count from 0. Fractions are shares of the categories, and the default
        is their lower half.
    longest : int, optional
        Gaps of this length or more share the last cell. By default that cell expects at least 5
        gaps, or at least 1 without merging.
    merge : bool, default True
        Merge neighbouring cells until each expects 5, or into two if the gaps are too few for
        that. With False each length keeps its cell.
    {options_returning_counts}

    See Also
    --------
    runs_above_below : The number of runs on each side of a threshold.

    Examples
    --------
    >>> result = rngext.stats.gap(np.random.default_rng(1).random(80))
    >>> result.observed, result.rejects(0.05)
    (array([14,  9,  3,  8]), False)
    >>> rolls = [6, 1, 6, 6, 2, 5, 3, 6, 4, 4]
    >>> cells = {"longest": 3, "merge": False}
    >>> rngext.stats.gap(rolls, 6, 7, support=range(1, 7), **cells).observed
    array([2, 1, 0, 1])
    """
    real("low", low), real("high", high)
    again = partial(gap, low=low, high=high, longest=longest, merge=merge)
    batch, inside, p, name = _interval(as_batch(x, options), low, high)
    batch.require(max(math.ceil(min(1 / p, 1e18) - 1e-9), 5), "the gap test on this interval")
    planned = batch.n * p
    if longest is None:
        least = LEAST_EXPECTED if merge else 1
        longest = max(1, int(math.log(least / planned) / math.log1p(-p) + 1e-9))
    else:
        longest = integer("longest", longest, 1, MOST_UNMERGED)
    shares = _shares(p, longest)
    halved = merge and len(merged_starts(planned * shares)) < 2
    if halved:
        longest = max(1, round(math.log(0.5) / math.log1p(-p)))
        shares = _shares(p, longest)
    counts = _count_gaps(batch, *inside, longest)
    gaps = counts.sum(axis=1, keepdims=True)
    notes = [] if gaps.all() else [f"the data never visits {name}"]
    if halved:
        counts, shares = (np.add.reduceat(a, [0, longest], axis=-1) for a in (counts, shares))

    def label(first: int, last: int) -> str:
        if last == len(shares) - 1:
            return f"{longest if halved else first} or more"
        return span(0, longest - 1) if halved else span(first, last)

    def steps() -> list[Step]:
        head, total = batch.rows[0, :TILE], int(gaps[0, 0])
        visits = np.flatnonzero((head >= inside[0]) & (head < inside[1]))[: kept(total)]
        return [
            listed(f"The gaps before the visits to {name}", np.diff(visits, prepend=-1) - 1, total),
            f"Of {total:,} gaps, the share p(1 − p)^k should have length k, with p = {p:.6g}.",
        ]

    return pearson(
        "gap test",
        batch,
        counts,
        np.where(gaps, gaps, planned) * shares,
        notes=notes,
        planned=planned * shares,
        merge=merge and not halved,
        heading="gap",
        label=label,
        steps=steps,
        sound=math.ceil(20 / min(p, 1 - p) - 1e-9),
        again=again,
    )


def _shares(p: float, longest: int) -> Floats:
    shares = (1 - p) ** np.arange(longest + 1.0)
    shares[:-1] *= p
    return shares


def _interval(
    batch: Batch, low: float, high: float
) -> tuple[Batch, tuple[float, float], float, str]:
    """Return the batch, the interval on its rows, the chance of a visit and the interval's name."""
    are_shares = 0 <= low < high <= 1 and high - low < 1
    data = batch.data
    if data.categories:
        return batch, *_categories(data, low, high, are_shares)
    if not are_shares:
        raise ValueError(f"need 0 ≤ low < high ≤ 1, short of all [0, 1]; got {low} and {high}")
    low, high = float(low), float(high)
    p, name = high - low, f"[{low:g}, {high:g})"
    inside = low, high if high < 1 else math.inf
    if data.is_tabulated:
        chance = float(data.shares[(data.levels >= inside[0]) & (data.levels < inside[1])].sum())
        std = math.sqrt(p * (1 - p) / batch.n)
        if shifts_z(chance, std, p, std):
            if not 0 < chance < 1 - 1e-9:
                raise OptionError(f"{name} must hold some levels and not all. ", *data.notes)
            return batch.snapped(), inside, chance, name
    return batch, inside, p, name


def _categories(
    data: Model, low: float, high: float, are_shares: bool
) -> tuple[tuple[float, float], float, str]:
    m = data.categories
    numbers = data.support if isinstance(data.support, range) else range(m)
    if are_shares:
        # The first category with k/m at or above each bound, although 0.3 × 10 may not be 3.
        first, end = (round(b * m) + (round(b * m) / m < b) for b in (low, high))
    else:
        first, end = (-((numbers.start - math.ceil(b)) // numbers.step) for b in (low, high))
    first, end = max(int(first), 0), min(int(end), m)
    if not 0 < end - first < m:
        raise ValueError(
            f"low={low} and high={high} must take in some of the categories {numbers.start} to "
            f"{numbers[-1]}, and not all: the first is {numbers.start} to {numbers.start + 1}"
        )
    inside = first / m, end / m if end < m else math.inf
    chance = (end - first) / m if data.p is None else float(data.p[first:end].sum())
    return inside, min(chance, 1 - 2**-53), span(data.label(first), data.label(end - 1))


def _count_gaps(batch: Batch, low: float, high: float, longest: int) -> Integers:
    counts = batch.zeros(longest + 1, dtype=np.int64)
    last_visit = batch.zeros(dtype=np.int64) - 1
    for rows, left, tile in batch.tiles():
        visits = np.flatnonzero((tile >= low) & (tile < high))
        if len(visits) == 0:
            continue
        if len(tile) == 1:
            row, visits = None, visits + left
            gaps = np.diff(visits, prepend=last_visit[rows]) - 1
            last_visit[rows] = visits[-1]
        else:
            # Whole rows: a row's first gap is its column, and no later gap can be as long.
            row, column = np.divmod(visits, tile.shape[1])
            gaps = np.minimum(np.diff(visits, prepend=-1) - 1, column)
        add_counts(counts[rows], np.minimum(gaps, longest), row)
    return counts
