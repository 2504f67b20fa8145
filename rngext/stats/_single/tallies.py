"""The chi-square test of counts that are already made."""

from __future__ import annotations

import math
from collections.abc import Iterable, Mapping
from typing import Any

import numpy as np
from numpy.typing import ArrayLike
from scipy import special

from rngext.options import Advice, Option, OptionError, PythonOnly
from rngext.stats._data.advice import LabelsError, holds_labels
from rngext.stats._data.batch import Batch, as_batch
from rngext.stats._data.checks import Floats, Integers, as_numbers, integer
from rngext.stats._data.support import by_label, listing
from rngext.stats._single.cells import pearson, pearson_statistic, span
from rngext.stats._single.result import ChiSquareResult


def chi_square_counts(
    observed: ArrayLike | Mapping[Any, int],
    expected: ArrayLike | Mapping[Any, float] | None = None,
    ddof: int = 0,
    *,
    support: Iterable[Any] | None = None,
    p: ArrayLike | Mapping[Any, float] | None = None,
    merge: bool = True,
    axis: int | None = None,
) -> ChiSquareResult:
    """Chi-square test of counts that are already made.

    Neighbouring cells are merged from the left until each expects 5, which is the smallest
    sound sample, and a note says so. The samples of a batch are all merged alike. The null is
    chi-square on (cells − 1 − `ddof`) degrees of freedom.

    Parameters
    ----------
    observed : array_like or mapping
        Whole, non-negative counts, or the count of each label, as a ``Counter`` has it.
    expected : array_like or mapping, optional
        Expected counts with the same total, or probabilities. The default is equal cells.
    ddof : int, default 0
        The number of parameters that were fitted to these counts.
    support : range or sequence, optional
        The category of each cell. One that a mapping or a pandas Series lacks has the count 0.
    p : array_like or mapping, optional
        The probability of each category, in place of `expected`.
    merge : bool, default True
        With False the cells stay as given, and a note says if any expects fewer than 5.
    axis : int, optional
        The axis along which the cells lie, by default the last. To give it also says that every
        entry is a count, where a table could be a tally with its labels or expected counts.

    Returns
    -------
    ChiSquareResult
        The statistic and its p-value, with the counts observed and expected.

    Raises
    ------
    ValueError
        If `observed` holds anything but counts, such as their labels or their expected values.

    See Also
    --------
    chi_square : The same test on the values themselves.

    Examples
    --------
    >>> counts = [50, 48, 49, 42, 52, 45, 63, 54, 50, 47]
    >>> result = rngext.stats.chi_square_counts(counts)
    >>> round(result.statistic, 2), result.df, result.rejects(0.05)
    (5.84, 9, False)
    >>> odds = {"common": 0.9, "rare": 0.1}
    >>> rngext.stats.chi_square_counts({"rare": 14, "common": 186}, p=odds).expected
    array([180.,  20.])
    """
    ddof, along = integer("ddof", ddof, 0), -1 if axis is None else axis
    if p is not None and expected is not None:
        raise OptionError("give ", Option("expected"), " or ", Option("p"), ", not both")
    tally, model = _by_name(observed), _by_name(expected if p is None else p)
    notes: list[str] = []
    if isinstance(tally, Mapping) and support is None is model:
        notes += [Advice("a label that never came up needs ", Option("support"))]
    tally, model, labels = _aligned(tally, model, support, is_p=p is not None)
    batch = _as_rows(tally, along)
    if axis is None and (batch.shape or labels is None is model):
        notes += _require_counts_alone(batch.rows if batch.shape else batch.rows[0], model)
    if labels is not None and len(labels) != batch.n:
        raise OptionError(Option("support"), f" has {len(labels):,} labels for {batch.n:,} counts")
    if np.any(batch.rows < 0) or np.any(batch.rows % 1) or batch.rows.max() > 2.0**53 / batch.n:
        problem = "observed must be counts: whole, not negative, with a total below 2^53. Shares "
        raise OptionError(problem, "will not do, and expected counts go in ", Option("expected"))
    counts = batch.rows.astype(np.int64)
    totals = counts.sum(axis=1, keepdims=True)
    if totals.min() == 0:
        raise ValueError("too few values: every count is zero")
    notes += [] if batch.shape else _doubts(counts[0], is_bare=labels is None is model)
    means = totals / batch.n if model is None else _expected(model, along, batch, totals)
    names = range(1, batch.n + 1) if labels is None else labels
    return pearson(
        "chi-square test",
        batch.noted(*notes),
        counts,
        means,
        ddof=ddof,
        merge=merge,
        label=lambda first, last: span(names[first], names[last]),
        n=int(totals.min()),
    )


def _as_rows(numbers: Any, axis: int) -> Batch:
    try:
        return as_batch(as_numbers(numbers), {"axis": axis, "resolution": 0}, unit=False)
    except TypeError as error:
        advice = ". Values that are not yet counted go to chi_square, and a tally's labels go in "
        raise LabelsError(str(error), advice, Option("support")) from None


def _by_name(values: Any) -> Any:
    """Return a dict's items, or a table of names beside numbers, as a mapping."""
    values = values if hasattr(values, "to_frame") else by_label(values, None)
    if np.ndim(values) == 2 and np.asarray(values).dtype.kind in "OU":
        cells = np.asarray(values, object)
        for lines in cells, cells[::-1], cells.T, cells.T[::-1]:
            is_text = [{isinstance(cell, str) for cell in line} for line in lines[:3]]
            if is_text == [{True}, {False}] and len(set(lines[0])) == len(lines[0]):
                return dict(zip(*lines, strict=True))
    return values


def _aligned(
    observed: Any, expected: Any, support: Any, is_p: bool
) -> tuple[Any, Any, list[Any] | None]:
    """Return counts, expectations and labels in one order, where any of them go by label."""
    labels = None if support is None else list(support)
    if labels and len(set(labels)) < len(labels):
        raise ValueError(f"the labels must all differ, got {listing(labels)}")
    if labels is None and isinstance(expected, Mapping):
        labels = list(expected)
    elif labels is None and hasattr(expected, "to_frame") and expected.index.is_unique:
        counted, index = by_label(observed, expected.index), expected.index.tolist()
        if isinstance(counted, Mapping) and set(counted) <= set(index):
            # An index of 0, 1, 2, … may be no more than pandas' default.
            labels = index if len(counted) == len(index) or index[0] != 0 else None
    if labels is not None or is_p:
        # An index that is neither the labels nor 0, 1, 2, … is refused below.
        observed = by_label(by_label(observed, labels), None)
        expected = expected if labels is None else by_label(expected, labels)
    if labels is None and isinstance(observed, Mapping):
        if expected is not None:
            raise OptionError("to match counts by label to a list, add ", Option("support"))
        labels = list(observed)
    if labels is not None and isinstance(observed, Mapping):
        known = set(labels)
        if unknown := [label for label in observed if label not in known]:
            raise ValueError(f"{listing(unknown)} was counted, but is none of {listing(labels)}")
        observed = [observed.get(label, 0) for label in labels]
    if labels is not None and isinstance(expected, Mapping):
        expected = [expected.get(label, 0) for label in labels]
    return observed, expected, labels


def _doubts(counts: Integers, is_bare: bool) -> list[str]:
    """Say what else a list of counts could be. One that `is_bare` came with no labels or model."""
    k, is_wild = len(counts), is_bare and counts.var() > 10 * counts.mean()
    # Labels rise, or else their counts fall, as in a list of the most common.
    lines = [counts[::2], counts[: k // 2], -counts[1::2]] if k % 2 == 0 and k >= 6 else []
    lacks_first = is_bare and k > 2 and counts[0] == 0 and counts[1:].min() >= 5
    doubts = {
        "half of them are labels": is_wild and any(np.diff(line).min() >= 0 for line in lines),
        "the first is for a 0 that cannot occur": lacks_first,
        "they are percentages": abs(counts.sum() - 100) <= 1,
        "the last is the total of the others": k > 3 and counts.sum() == 2 * counts[-1],
        "they are the values themselves": counts.mean() < 5 and counts.max() < k / 5,
    }
    taken = "the entries were taken for counts: the p-value is wrong if "
    return [taken + doubt for doubt, is_likely in doubts.items() if is_likely]


def _require_counts_alone(table: Floats, expected: Any) -> list[str]:
    """Refuse a tally whose other columns would be tested as counts. Note a doubtful reading."""
    batch = Advice(". If every row is a sample of counts, add ", Option("axis", -1))
    otherwise = batch if table.ndim == 2 else PythonOnly(". If all are counts, add axis=-1")
    if expected is None and _holds_expected(table):
        problem = "these look like observed and expected counts: pass the second as "
        raise OptionError(problem, Option("expected"), otherwise)
    is_narrow = table.ndim == 2 and min(table.shape) in (2, 3)
    # Rows with one total are samples of one size.
    is_doubtful = is_narrow and np.ptp(table.sum(axis=1)) > 0
    if holds_labels(table) or (is_doubtful and _misfits_as_labels(table, expected)):
        problem = "observed seems to hold the categories too: pass the counts alone"
        raise OptionError(problem, ", and their labels as ", Option("support"), otherwise)
    note = "each row was taken for a sample of counts, and none for labels or expected counts"
    return [note] if is_doubtful or (is_narrow and len(table) == 2 and expected is None) else []


def _holds_expected(table: Floats) -> bool:
    """Return whether a second row, column or half has the first's total, and is no sample."""
    if table.ndim == 1:
        is_long = table.size % 2 == 0 and table.size >= 6
        pairs = [table.reshape(-1, 2).T, table.reshape(2, -1)] if is_long else []
    else:
        pairs = [lines for lines in (table, table.T) if len(lines) == 2]
    for first, second in pairs:
        k, excess, unequal = len(first), abs(first.sum() - second.sum()), (first != second).sum()
        if excess > k / 2 or second.min() <= 0 or unequal < (2 if table.ndim == 2 else 3):
            continue
        # Counts are all equal with a chance near (2π·mean)^(−k/2), which a list must make tiny.
        is_unlikely = table.ndim == 2 or k * math.log(2 * math.pi * second[0]) > 19
        is_flat = is_unlikely and np.ptp(second) == 0
        # Expected counts fit the observed ones far better than equal cells do.
        explains = pearson_statistic(first, second) + 15 < k * first.var() / second.mean()
        # Unlike two rows, two columns have no reason to share a total.
        is_tall = table.ndim == 2 < len(table) and excess <= k / 20 and np.ptp(first + second) > 0
        if is_flat or explains or is_tall:
            return True
    return False


def _misfits_as_labels(table: Floats, expected: Any) -> bool:
    """Return whether half the rows would be rejected outright, and a line could be their labels.

    Samples of a biased source are rejected too, but they agree with one another.
    """
    cells = table.shape[1]
    shares = as_numbers(expected) if np.shape(expected) == (cells,) else np.ones(cells)
    means = np.maximum(np.outer(table.sum(axis=1), shares / (shares.sum() or 1)), 1e-9)
    if np.mean(special.chdtrc(cells - 1, pearson_statistic(table, means)) < 1e-3) < 0.5:
        return False
    pooled = np.maximum(np.outer(table.sum(axis=1), table.sum(axis=0) / (table.sum() or 1)), 1e-9)
    df, statistic = (len(table) - 1) * (cells - 1), pearson_statistic(table, pooled).sum()
    lines = [line for side in (table, table.T) if len(side) == min(table.shape) for line in side]
    if special.chdtrc(df, statistic) < 1e-3:
        return any(len(set(line)) == len(line) for line in lines)
    firsts = [line for line in (table[0], table[:, 0]) if len(line) == max(table.shape)]
    return any(np.diff(line).min() > 0 for line in firsts)


def _expected(expected: Any, axis: int, observed: Batch, totals: Any) -> Floats:
    expected = expected if np.ndim(expected) else [expected] * observed.n
    given = _as_rows(expected, axis if np.ndim(expected) > 1 else -1)
    if given.n != observed.n or given.shape not in ((), observed.shape):
        raise ValueError("expected must have one value for each observed cell, and none for labels")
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
            f"to {np.broadcast_to(sums, totals.shape).flat[worst]:g}; is a tail cell missing? "
            "Divide odds or percentages by their sum"
        )
    return means
