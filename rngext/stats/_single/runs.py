"""Tests of the number of runs: up and down, or on each side of a threshold."""

import itertools
import math
from dataclasses import replace
from typing import Any, Literal, Unpack

import numpy as np
from numpy.typing import NDArray

from rngext.stats._data.batch import Batch, Data, as_batch
from rngext.stats._data.checks import Floats, Integers, real
from rngext.stats._data.options import TestOptions
from rngext.stats._single.docs import single_test
from rngext.stats._single.nulls import Normal, shifts_z
from rngext.stats._single.order import Distribution, rises, tied_shares
from rngext.stats._single.result import (
    NormalResult,
    PerSample,
    judged,
    result_class,
    z_step,
    z_test,
)
from rngext.stats._single.working import ALL_ROWS, Step


@result_class
class RunsResult(NormalResult):
    """A `NormalResult` for the number of runs on the two sides of a threshold.

    {attributes}
    threshold : float or ndarray
        The least value that counts as above.
    above, below : int or ndarray
        The number of values on each side.

    See Also
    --------
    runs_above_below : The test that returns one.

    Examples
    --------
    >>> result = rngext.stats.runs_above_below([0.1, 0.7, 0.8, 0.3, 0.9])
    >>> result.above, result.below, result.observed
    (3, 2, 4)
    """

    threshold: PerSample
    above: PerSample
    below: PerSample


@single_test
def runs_up_down(x: Data, **options: Unpack[TestOptions]) -> NormalResult:
    """Test the number of runs up and down.

    It has mean (2n − 1)/3 and variance (16n − 29)/90, and the null of its z is standard normal,
    two-sided, without a continuity correction. A step between equal values counts as down, and
    a note says how many there were. For discrete data, such as that of a `support`, the mean
    and variance allow for the ties. The smallest sound sample is 20 values.

    {parameters_of_values}
    {options_returning_normal}

    See Also
    --------
    run_lengths : The lengths of the runs up.
    runs_above_below : Runs on each side of a threshold.

    Examples
    --------
    >>> x = [0.1, 0.4, 0.9, 0.3, 0.2, 0.6, 0.7, 0.5]
    >>> result = rngext.stats.runs_up_down(x)
    >>> result.observed, result.expected
    (4, 5.0)
    """
    batch = as_batch(x, options, unit=False)
    batch.require(4, "the test of runs up and down")
    n, (up, ties, notes) = batch.n, rises(batch)
    mean: PerSample = (2 * n - 1) / 3
    std: PerSample = math.sqrt((16 * n - 29) / 90)
    formula = f"expected = (2n − 1)/3 = {mean:.6g}\nσ² = (16n − 29)/90 = {std**2:.6g}"
    noted, shares = tied_shares(batch, ties)
    if shares:
        tied = [_tied_moments(each, n) for each in shares]
        if batch.data.categories or any(shifts_z(*moments, mean, std) for moments in tied):
            batch, (mean, std) = noted, tied[0] if len(tied) == 1 else np.transpose(tied)
            formula = "The expected number and σ allow for ties."
    runs = _count_runs(up)

    def steps() -> list[Step]:
        about = "A step up is +, and any other is -."
        return [about, signs(up[0]), f"n = {n:,}, and the signs make {runs[0]:,} runs.\n{formula}"]

    name, sound = "runs up and down", max(20, batch.data.least_for_pairs)
    return z_test(name, batch, runs, mean, std, steps, notes=notes, sound=sound, again=runs_up_down)


def _tied_moments(shares: Distribution, n: int) -> tuple[float, float]:
    """Return the mean and deviation of the number of runs: one more than the turning points."""
    turn = 2 * (shares.chance([True]) - shares.chance([True, True]))
    variance = (n - 2) * turn * (1 - turn)
    # Turning points three or more apart share no value.
    for lag in 1, 2:
        patterns = itertools.product([False, True], repeat=lag + 2)
        both = sum(shares.chance(s) for s in patterns if s[0] != s[1] and s[-2] != s[-1])
        variance += 2 * (n - 2 - lag) * (both - turn**2)
    weights = np.array([0, 2, -2])
    variance -= weights @ shares.explained(3) @ weights
    if variance < 0.25:
        raise ValueError("too few values differ from the others for a test of runs up and down")
    return 1 + (n - 2) * 2 * (shares.rising(2) - shares.rising(3)), math.sqrt(variance)


@single_test
def runs_above_below(
    x: Data,
    threshold: float | Literal["mean", "median"] | None = None,
    correction: bool = False,
    **options: Unpack[TestOptions],
) -> RunsResult:
    """Wald and Wolfowitz's test of the number of runs above and below a threshold.

    Given a values above and b below, the number has mean 2ab/n + 1 and variance
    2ab(2ab − n)/(n²(n − 1)). The null of its z is standard normal, two-sided. The smallest
    sound sample has 10 values on each side. Data all on one side of the middle of its range is
    compared with the runs of n fair coins; on one side of another threshold, it is an error.

    {parameters_of_values}
    threshold : float, "mean" or "median", optional
        A value equal to the threshold counts as above. The default is 0.5 for values in [0, 1],
        the middle of `support` or of `p`, or else the median.
    correction : bool, default False
        Move the count half a run towards its mean. Books that give the mean as 2ab/n + 1/2 do
        the same when there are too few runs.
    {options}

    Returns
    -------
    RunsResult
        The statistic and its p-value, with the runs and the values on each side.

    {raises}

    See Also
    --------
    runs_up_down : Runs of rises and of falls.

    Examples
    --------
    >>> x = np.random.default_rng(1).random(100)
    >>> rngext.stats.runs_above_below(x).rejects(0.05)
    False
    >>> rngext.stats.runs_above_below(np.sort(x), "mean").observed
    2
    """
    batch = as_batch(x, options, unit=False)
    batch.require(3, "the test of runs above and below")
    origin, width, m, p = batch.origin, batch.scale, batch.data.categories, batch.data.p
    middle = (m - 1) / (2 * m) if m and width != 1 else 0.5
    if p is not None:  # between the two categories that come nearest to halving the probability
        middle = (float(np.abs(p.cumsum()[:-1] - 0.5).argmin()) + 0.5) / m
    notes, cut = [], middle if threshold is None else _threshold(batch, threshold, origin, width)
    at_middle = (
        batch.data.in_unit and p is None and not isinstance(cut, np.ndarray) and cut == middle
    )
    if threshold is None and not batch.data.in_unit:
        cut, notes = _median(batch), ["the values leave [0, 1], so the threshold is the median"]
    high = batch.rows >= (cut[:, None] if isinstance(cut, np.ndarray) else cut)
    n, runs, above = batch.n, _count_runs(high), count_marks(high)
    fewer = np.minimum(above, n - above).min(initial=n)
    if fewer == 0 and not at_middle:
        raise ValueError("all values lie on one side of the threshold, in a single run")
    pairs = 2.0 * above * (n - above)
    expected = np.where(pairs, pairs / n + 1, (n + 1) / 2)
    std = np.sqrt(np.where(pairs, pairs * (pairs - n) / (n * n * (n - 1.0)), (n - 1) / 4))
    excess = runs - expected
    if correction:
        excess = np.sign(excess) * np.maximum(abs(excess) - 0.5, 0)
    shown = cut if width == 1 else origin + np.round(width * cut, 9)
    if fewer == 0:
        notes += [
            f"all values lie on one side of {shown:g}; the one run is judged against fair coins"
        ]
    elif fewer < 10 and n >= batch.data.least_for_pairs:
        notes += ["the p-value is rough with fewer than 10 values on a side"]

    def steps() -> list[Step]:
        lines = [f"a = {above[0]:,} above and b = {n - above[0]:,} below make {runs[0]:,} runs."]
        if fewer:
            lines += [f"expected = 2ab/n + 1 = {expected[0]:.6g}"]
            lines += [f"σ² = 2ab(2ab − n)/(n²(n − 1)) = {std[0] ** 2:.6g}"]
        if correction:
            lines += [f"The continuity correction moves the count to {(expected + excess)[0]:.7g}."]
        about = f"A value of {np.ravel(shown)[0]:.6g} or more is +, and any other is -."
        return [about, signs(high[0]), "\n".join(lines), z_step(expected + excess, expected, std)]

    def again(fair: Batch) -> RunsResult:
        sides = fair.rows if np.ndim(cut) else np.greater_equal(fair.rows, cut)
        has_both = (sides != sides[:, :1]).any(axis=1)
        return runs_above_below(replace(fair, rows=fair.rows[has_both]), threshold, correction)

    own: dict[str, Any] = {"observed": runs, "expected": expected, "std": std, "above": above}
    own |= {"below": n - above, "threshold": shown if np.ndim(shown) else float(shown)}
    own |= {"notes": notes, "steps": steps, "sound": batch.data.least_for_pairs, "again": again}
    return judged(RunsResult, "runs above and below", batch, excess / std, Normal(), **own)


def _threshold(batch: Batch, threshold: float | str, origin: float, width: float) -> float | Floats:
    if not isinstance(threshold, str):
        return (real("threshold", threshold) - origin) / width
    if threshold == "mean":
        return np.asarray(batch.rows.mean(axis=1, dtype=np.float64))
    if threshold == "median":
        return _median(batch)
    raise ValueError(f'threshold must be a number, "mean" or "median", got {threshold!r}')


def _median(batch: Batch) -> Floats:
    """Return each sample's median, or the next value up where nothing lies below the median."""
    median = np.asarray(np.median(batch.rows, axis=1))
    for row in np.flatnonzero(median == batch.rows.min(axis=1)):
        values = batch.rows[row]
        median[row] = values[values > median[row]].min(initial=values.max())
    return median


def signs(marks: NDArray[np.bool_]) -> str:
    """Write the first marks as + and -, with a space between runs."""
    shown = marks[:ALL_ROWS].tolist()
    text = " ".join("-+"[mark] * len(list(run)) for mark, run in itertools.groupby(shown))
    return text + (f" ... and {len(marks) - len(shown):,} more" if len(marks) > len(shown) else "")


def _count_runs(marks: NDArray[np.bool_]) -> Integers:
    return 1 + count_marks(marks[:, 1:] != marks[:, :-1])


def count_marks(marks: NDArray[np.bool_]) -> Integers:
    """Count the marks in each row; packed, this is ten times faster than a sum."""
    counts: Integers = np.bitwise_count(np.packbits(marks, axis=1)).sum(axis=1, dtype=np.int64)
    return counts
