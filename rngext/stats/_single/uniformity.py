"""The chi-square test of single values."""

from typing import Any, Unpack

import numpy as np

from rngext.stats._data.batch import Batch, Data, as_batch
from rngext.stats._data.checks import Integers, integer
from rngext.stats._data.description import Model
from rngext.stats._data.draws import position_counts
from rngext.stats._data.options import TestOptions
from rngext.stats._single.cells import LEAST_EXPECTED, MOST_UNMERGED, cells_for, pearson
from rngext.stats._single.docs import single_test
from rngext.stats._single.result import ChiSquareResult

_NAME, _BINS = "chi-square test", 10
# More inferred levels than this are likelier to be rounding than categories.
_MOST_LEVELS = 64


@single_test
def chi_square(
    x: Data,
    bins: int | None = None,
    *,
    merge: bool = True,
    **options: Unpack[TestOptions],
) -> ChiSquareResult:
    """Chi-square test of the counts in equal cells of [0, 1], or of discrete data's categories.

    A cell holds its left edge, as written in decimal: 0.29 lies in [0.29, 0.30). The last one
    also holds 1. The null is chi-square on one degree of freedom fewer than the cells. The
    smallest sound sample is 5 values a cell.

    Several draws without replacement are tested by the count of each item, and shuffles by the
    count of each item at each position. The statistic is scaled, as a row cannot repeat an item.

    {parameters_of_fractions}
    bins : int, optional
        The number of cells. The default is 10, or one for each category unless they outnumber
        the values. Categories that do not divide evenly make cells with unequal expected counts.
    merge : bool, default True
        Merge neighbouring cells until each expects 5; fewer than 10 values, or more cells than
        values, is then an error. With False the cells stay as given. Either gets a note.
    {options_returning_counts}

    See Also
    --------
    chi_square_counts : The same test on counts that are already made.
    rngext.plot.histogram : Draw the counts.

    Examples
    --------
    >>> x = np.random.default_rng(1).random(100)
    >>> result = rngext.stats.chi_square(x, bins=4)
    >>> result.observed, result.df, result.rejects(0.05)
    (array([23, 24, 23, 30]), 3, False)
    >>> rolls = [1, 2, 3, 4, 5] * 12
    >>> rngext.stats.chi_square(rolls, support=range(1, 7)).observed
    array([12, 12, 12, 12, 12,  0])
    """
    bins = None if bins is None else integer("bins", bins, 2)
    batch = as_batch(x, options)
    if batch.draws and bins is None and (result := _of_draws(*batch.draws)):
        return result
    batch.require(10 if merge else 2, "the chi-square test")
    most = batch.n if merge else max(batch.n, MOST_UNMERGED)
    if bins is not None and min(bins, batch.data.categories or bins) > most:
        raise ValueError(f"too many cells: {bins:,} bins for {batch.n:,} values")
    data, m, wanted, notes = batch.data, batch.data.categories, bins or _BINS, []
    if bins is None and m > max(batch.n, _BINS if merge else 256) and data.p is None:
        notes = [f"the {m:,} categories outnumber the values, so they share {_BINS} cells"]
    elif bins is None and (m or data.is_tabulated):
        is_few = m or len(data.levels) <= min(_MOST_LEVELS, batch.n // LEAST_EXPECTED)
        wanted = len(data.levels) if is_few else _BINS
    batch, cells = cells_for(batch, wanted, bins)
    counts = batch.count(1, len(cells.shares), cells.of)
    # Equal cells expect exactly n/bins, which n·(1/bins) need not be.
    expected = batch.n * cells.shares if np.ptp(cells.shares) > 1e-14 else batch.n / counts.shape[1]
    return pearson(_NAME, batch, counts, expected, notes=notes, merge=merge, label=cells.name)


def _of_draws(draws: Integers, data: Model) -> ChiSquareResult | None:
    """Test the counts of draws without replacement, if each expects at least 1."""
    (rows, k), m = draws.shape, data.categories
    if rows < 2 or rows * (k if k < m else 1) < m:
        return None
    counts = position_counts(draws, m).ravel() if k == m else np.bincount(draws.flat, minlength=m)
    scale, ddof = ((m - 1) / m, 2 * m - 2) if k == m else ((m - 1) / (m - k), 0)
    notes = [f"as no row repeats an item, Pearson's sum was multiplied by {scale:.6g}", *data.notes]

    def label(cell: int, _: int) -> str:
        return data.label(cell % m) + (f" at {cell // m + 1}" if k == m else "")

    whole, expected = Batch(draws.reshape(1, -1) / m, trusted=False), draws.size / len(counts)
    layout: dict[str, Any] = {"merge": False, "label": label, "ddof": ddof, "scale": scale}
    return pearson(_NAME, whole, counts[None], expected, notes=notes, **layout)
