"""The chi-square test of counts that are already made."""

from collections.abc import Iterable, Mapping
from dataclasses import replace
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from rngext.options import Advice, Option, OptionError
from rngext.stats._data.advice import holds_labels
from rngext.stats._data.batch import Batch, as_batch
from rngext.stats._data.checks import Floats, integer
from rngext.stats._data.support import by_label, listing
from rngext.stats._single.cells import pearson, span
from rngext.stats._single.result import ChiSquareResult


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
    is_fitted = isinstance(observed, Mapping) and support is None is p and expected is None
    observed, expected, labels = _aligned(observed, expected, p, support)
    batch = as_batch(observed, {"axis": axis, "resolution": 0}, unit=False)
    if labels is not None and len(labels) != batch.n:
        raise OptionError(Option("support"), f" has {len(labels):,} labels for {batch.n:,} counts")
    if is_fitted:
        batch = batch.noted(Advice("a label that never came up needs ", Option("support")))
    if labels is None or (batch.shape and batch.rows[0].tolist() == labels):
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


def _aligned(
    observed: Any, expected: Any, p: Any, support: Any
) -> tuple[Any, Any, list[Any] | None]:
    """Return counts, expectations and labels in one order, where any of them go by label."""
    labels, expected = None if support is None else list(support), expected if p is None else p
    if labels is None and isinstance(expected, Mapping):
        labels = list(expected)
    elif labels is None and hasattr(expected, "to_frame") and expected.index.is_unique:
        counted, index = by_label(observed, expected.index), expected.index.tolist()
        if isinstance(counted, Mapping) and set(counted) <= set(index):
            # An index of 0, 1, 2, … may be no more than pandas' default.
            labels = index if len(counted) == len(index) or index[0] != 0 else None
    if labels is not None or p is not None:
        # An index that is neither the labels nor 0, 1, 2, … is refused below.
        observed = by_label(by_label(observed, labels), None)
        expected = expected if labels is None else by_label(expected, labels)
    if labels is None and isinstance(observed, Mapping):
        if expected is not None:
            raise OptionError("to match counts by label to a list, add ", Option("support"))
        labels = list(observed)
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
    if not lacks_expected or table.ndim != 2 or 2 not in table.shape or table.size < 6:
        return
    # Two rows with one total are usual, unless one is flat; two columns have no reason to agree.
    first, second = table if len(table) == 2 else table.T
    is_odd = np.ptp(second) == 0 if len(table) == 2 else np.ptp(first + second) > 0
    if is_odd and abs(first.sum() - second.sum()) <= 0.05 * len(first):
        problem = "these look like observed and expected counts: pass the second as "
        raise OptionError(problem, Option("expected"), ", or test each sample by itself")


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
