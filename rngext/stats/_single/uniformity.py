"""The chi-square test of single values, and of counts."""

from collections.abc import Iterable, Mapping
from dataclasses import replace
from typing import Any, Unpack

import numpy as np
from numpy.typing import ArrayLike

from rngext.options import Option, OptionError
from rngext.stats._data.advice import holds_labels
from rngext.stats._data.batch import Batch, TestOptions, as_batch
from rngext.stats._data.checks import Floats, Integers, integer
from rngext.stats._data.description import Description
from rngext.stats._data.draws import position_counts
from rngext.stats._data.support import listing
from rngext.stats._single.cells import (
    LEAST_EXPECTED,
    MOST_UNMERGED,
    Cells,
    count_groups,
    equal_cells,
    fewer_cells,
    level_cells,
    misfit,
    pearson,
    span,
)
from rngext.stats._single.nulls import shifts_chi_square
from rngext.stats._single.result import ChiSquareResult, single_test

_BINS = 10
# More inferred levels than this are likelier to be rounding than categories.
_MOST_LEVELS = 64


@single_test()
def chi_square(
    x: ArrayLike | Batch,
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

    Parameters
    ----------
    bins : int, optional
        The number of cells. The default is 10, or one for each category unless they outnumber
        the values. Categories that do not divide evenly make cells with unequal expected counts.
    merge : bool
        Merge neighbouring cells until each expects 5; fewer than 10 values, or more cells than
        values, is then an error. With False the cells stay as given. A note tells of either.

    Examples
    --------
    >>> result = rngext.stats.chi_square(np.random.default_rng(1).random(100), bins=4)
    >>> result.observed, result.df, result.rejects(0.05)
    (array([23, 24, 23, 30]), 3, False)
    >>> rngext.stats.chi_square([1, 2, 3, 4, 5] * 12, support=range(1, 7)).observed
    array([12, 12, 12, 12, 12,  0])
    """
    bins = None if bins is None else integer("bins", bins, 2)
    batch = as_batch(x, options)
    if batch.draws and bins is None and (result := _of_draws(batch, *batch.draws)):
        return result
    batch.require(10 if merge else 2, "the chi-square test")
    most = batch.n if merge else max(batch.n, MOST_UNMERGED)
    if bins is not None and min(bins, batch.data.categories or bins) > most:
        raise ValueError(f"too many cells: {bins:,} bins for {batch.n:,} values")
    batch, cells, notes = _cells(batch, bins, max(batch.n, 0 if merge else 256))
    counts = count_groups(batch, 1, len(cells.shares), cells.of)
    # Equal cells expect exactly n/bins, which n·(1/bins) need not be.
    equal = cells.shares.max() - cells.shares.min() < 1e-14
    expected = np.full(len(cells.shares), batch.n / len(cells.shares))
    expected = expected if equal else batch.n * cells.shares
    return pearson(
        "chi-square test", batch, counts, expected, notes=notes, merge=merge, label=cells.name
    )


def _cells(batch: Batch, bins: int | None, most: int) -> tuple[Batch, Cells, list[str]]:
    """Choose the cells, and return them with the batch as they read it and any notes."""
    data, m, wanted, notes = batch.data, batch.data.categories, bins or _BINS, []
    if bins is None and m > max(most, _BINS) and data.p is None:
        notes = [f"the {m:,} categories outnumber the values, so they share {_BINS} cells"]
    elif bins is None and m:
        wanted = m
    if not data.is_tabulated:
        if not 0 < m <= wanted:
            return batch.tabulated(), equal_cells(wanted), notes
        cells = replace(equal_cells(m), name=lambda a, b: span(data.label(a), data.label(b)))
        return batch, cells, fewer_cells(cells, bins)
    if not m:
        if bins is None and len(data.levels) <= min(_MOST_LEVELS, batch.n // LEAST_EXPECTED):
            wanted = len(data.levels)
        elif not shifts_chi_square(batch.n * misfit(level_cells(data, wanted), wanted), wanted - 1):
            return batch, equal_cells(wanted), []
    cells = level_cells(data, wanted)
    return batch.noted(), cells, notes + fewer_cells(cells, bins)


def _of_draws(batch: Batch, draws: Integers, data: Description) -> ChiSquareResult | None:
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
    return pearson("chi-square test", whole, counts[None], expected, notes=notes, **layout)


def chi_square_counts(
    observed: ArrayLike | Mapping[Any, int],
    expected: ArrayLike | Mapping[Any, float] | None = None,
    ddof: int = 0,
    *,
    support: Iterable[Any] | None = None,
    p: ArrayLike | Mapping[Any, float] | None = None,
    merge: bool = True,
    axis: int = -1,
) -> ChiSquareResult:
    """Chi-square test of counts that are already made.

    Neighbouring cells are merged from the left until each expects 5, which is the smallest
    sound sample, and a note says so. The samples of a batch are all merged alike. The null is
    chi-square on (cells − 1 − `ddof`) degrees of freedom.

    Parameters
    ----------
    observed : array_like or mapping
        Whole, non-negative counts, or the count of each label, as a ``Counter`` has it.
    expected, p : array_like or mapping, optional
        Expected counts with the same total, or probabilities that sum to 1. The default is
        equal cells.
    ddof : int
        The number of parameters that were fitted to these counts.
    support : range or sequence, optional
        The category of each cell. One that a mapping or a pandas Series lacks has the count 0.
    merge : bool
        With False the cells stay as given, and a note says if any expects fewer than 5.
    axis : int
        The axis along which the cells lie.

    Returns
    -------
    ChiSquareResult

    Raises
    ------
    ValueError
        If `observed` holds anything but counts, such as their labels or their expected values.

    See Also
    --------
    chi_square : The same test on the values themselves.

    Examples
    --------
    >>> result = rngext.stats.chi_square_counts([50, 48, 49, 42, 52, 45, 63, 54, 50, 47])
    >>> round(result.statistic, 2), result.df, round(result.critical_value(0.05), 2)
    (5.84, 9, 16.92)
    """
    ddof = integer("ddof", ddof, 0)
    if p is not None and expected is not None:
        raise OptionError("give ", Option("expected"), " or ", Option("p"), ", not both")
    observed, expected, labels = _aligned(observed, expected if p is None else p, support)
    batch = as_batch(observed, {"axis": axis, "resolution": 0}, unit=False)
    if labels is not None and len(labels) != batch.n:
        raise OptionError(Option("support"), f" has {len(labels):,} labels for {batch.n:,} counts")
    if labels is None:
        _refuse_other_columns(batch.rows if batch.shape else batch.rows[0], expected is None)
    if np.any(batch.rows < 0) or np.any(batch.rows % 1) or batch.rows.max() > 2.0**53 / batch.n:
        raise ValueError("observed must be counts: whole, not negative, with a total below 2^53")
    counts = batch.rows.astype(np.int64)
    totals = counts.sum(axis=1, keepdims=True)
    if totals.min() == 0:
        raise ValueError("too few values: every count is zero")
    means = totals / batch.n if expected is None else _expected(expected, axis, batch, totals)
    names = range(1, batch.n + 1) if labels is None else labels

    def label(first: int, last: int) -> str:
        return span(names[first], names[last])

    result = pearson("chi-square test", batch, counts, means, ddof=ddof, merge=merge, label=label)
    return replace(result, n=int(totals.min()))


def _aligned(observed: Any, expected: Any, support: Any) -> tuple[Any, Any, list[Any] | None]:
    """Return counts, expectations and labels in one order, where any of them go by label."""
    named = expected if support is None and isinstance(expected, Mapping) else support
    labels = None if named is None else list(named)
    if labels is None and isinstance(observed, Mapping):
        if expected is not None:
            raise OptionError("to match counts by label to a list, add ", Option("support"))
        labels = list(observed)
    # A Series goes by label only if its index is one: the default is 0, 1, 2, …
    is_series = hasattr(observed, "value_counts") and np.ndim(observed) == 1
    if is_series and list(observed.index) != list(range(len(observed))):
        observed = observed if labels is None else dict(observed)
    if labels is not None and isinstance(observed, Mapping):
        if unknown := [label for label in observed if label not in labels]:
            raise ValueError(f"{listing(unknown)} was counted, but is none of {listing(labels)}")
        observed = [observed.get(label, 0) for label in labels]
    if labels is not None and isinstance(expected, Mapping):
        expected = [expected.get(label, 0) for label in labels]
    return observed, expected, labels


def _refuse_other_columns(table: Floats, lacks_expected: bool) -> None:
    """Refuse a whole tally, whose other columns would be tested as if they were counts."""
    if holds_labels(table):
        problem = "observed seems to hold the numbers of the categories too: pass the counts alone"
        raise OptionError(problem, ", and their labels as ", Option("support"))
    if lacks_expected and table.ndim == 2 and table.shape[1] == 2 < len(table):
        first, second = table.T
        if abs(first.sum() - second.sum()) <= 0.05 * len(table) and np.ptp(first + second):
            problem = "the two columns have one total, as observed and expected counts do: pass "
            raise OptionError(problem, "one as ", Option("expected"), ", or two samples as rows")


def _expected(expected: Any, axis: int, observed: Batch, totals: Any) -> Floats:
    axis = axis if np.ndim(expected) > 1 else -1
    given = as_batch(expected, {"axis": axis, "resolution": 0}, unit=False)
    if given.n != observed.n or given.shape not in ((), observed.shape):
        raise ValueError("expected must have one value for each observed cell")
    means = given.rows.astype(np.float64)
    if np.any(means < 0) or np.any((means == 0) & (observed.rows > 0)):
        raise ValueError("expected must not be negative, nor zero for a cell with a count")
    sums = means.sum(axis=1, keepdims=True)
    if np.all(abs(sums - 1) <= 2e-3):
        means = means * (totals / sums)
    # Books print expected counts to one decimal.
    elif np.any(abs(sums - totals) > np.minimum(0.05 * given.n, 0.01 * totals) + 1e-7 * totals):
        worst = np.argmax(abs(sums - totals))
        raise ValueError(
            f"expected must sum to 1 or to the observed total, {totals.flat[worst]:,}, but sums "
            f"to {np.broadcast_to(sums, totals.shape).flat[worst]:g}; is a tail cell missing?"
        )
    return means
