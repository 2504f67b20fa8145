"""The test of the lengths of runs up."""

import math
from functools import partial
from typing import Any, Unpack

import numpy as np

from rngext.stats._data.batch import Data, as_batch
from rngext.stats._data.checks import DegenerateDataError, Floats, integer
from rngext.stats._data.options import TestOptions
from rngext.stats._single.docs import single_test
from rngext.stats._single.nulls import ChiSquare
from rngext.stats._single.order import Distribution, rises, tied_shares
from rngext.stats._single.result import ChiSquareResult, PerSample, judged, result_class
from rngext.stats._single.runs import count_marks, signs
from rngext.stats._single.working import Step, table

_LONGEST_CLASS = 6
# The covariance makes the statistic more sensitive to a sparse class than Pearson's is.
_LEAST_IN_CLASS = 50
_CONTINUOUS: list[Any] = [None]


@result_class
class RunLengthsResult(ChiSquareResult):
    """A `ChiSquareResult` whose cells count the runs of each length.

    {attributes}
    covariance : ndarray
        The covariance matrix of those counts.

    See Also
    --------
    run_lengths : The test that returns one.

    Examples
    --------
    >>> x = np.random.default_rng(1).random(500)
    >>> rngext.stats.run_lengths(x).covariance.shape
    (3, 3)
    """

    covariance: PerSample


@single_test
def run_lengths(
    x: Data, classes: int | None = None, **options: Unpack[TestOptions]
) -> RunLengthsResult:
    """Test the numbers of runs up of 1, 2, … values, allowing for their covariance.

    A run up is a longest stretch of strictly rising values; pass ``-x`` for runs down. A long
    run tends to be followed by a short one, so Pearson's sum is wrong here. The statistic is the
    quadratic form in the inverse of the exact covariance (Levene and Wolfowitz), and its null is
    chi-square on as many degrees of freedom as there are `classes`, from 2 to 6. The last takes
    all longer runs, and is sound if it expects 50; the default is the most classes for which it
    does. The smallest sound sample is 150 values, and fewer than 12 is an error.

    For discrete data, such as that of a `support`, the means and the covariance allow for ties,
    and there must be more categories than classes.

    {parameters_of_values}
    classes : int, optional
        The number of lengths that are counted, from 2 to 6.
    {options}

    Returns
    -------
    RunLengthsResult
        The statistic and its p-value, with the counts and their covariance.

    {raises}

    See Also
    --------
    runs_up_down : The number of runs, whatever their lengths.

    Examples
    --------
    >>> x = np.random.default_rng(1).random(100_000)
    >>> result = rngext.stats.run_lengths(x)
    >>> result.df, result.expected.round()
    (6, array([16667., 20833.,  9167.,  2639.,   575.,   119.]))
    """
    if classes is not None:
        classes = integer("classes", classes, 2, _LONGEST_CLASS)
    batch = as_batch(x, options, unit=False)
    batch.require(12, "the test of run lengths")
    n, (up, ties, notes) = batch.n, rises(batch)
    batch, shares = tied_shares(batch, ties)
    classes, sound = _classes(n, classes, shares)
    # A run of p values holds p − j stretches of j rises, so differences count the runs.
    stretches, rising = [np.full(len(up), n), count_marks(up)], up.copy()
    for j in range(1, classes):
        rising = rising[:, :-1]
        rising &= up[:, j:]
        stretches.append(count_marks(rising))
    at_least = -np.diff(np.stack(stretches, axis=1))
    observed = -np.diff(at_least, append=0)
    moments = [_moments(classes, n, each) for each in shares or _CONTINUOUS]
    expected, covariance = (np.array(part) for part in zip(*moments, strict=True))
    if np.linalg.eigvalsh(covariance).min() <= 0:
        raise DegenerateDataError("too few values differ from the others for a test of run lengths")
    excess = observed - expected
    statistic = np.vecdot(excess, np.linalg.solve(covariance, excess[..., None])[..., 0])

    def steps() -> list[Step]:
        names = [*map(str, range(1, classes)), f"{classes} or more"]
        return [
            "A step up is +. A run of k values has k − 1 of them, and ends at a -.",
            signs(up[0]),
            table({"length": names, "O": observed[0], "E": expected[0], "O − E": excess[0]}),
            f"With C the covariance of the counts, (O − E)' C⁻¹ (O − E) = {statistic[0]:.6g}",
        ]

    shared = covariance[0] if len(covariance) == 1 else batch.shaped(covariance)
    make = partial(RunLengthsResult, df=classes, covariance=shared)
    return judged(
        make,
        "lengths of runs up",
        batch,
        statistic,
        ChiSquare(classes),
        notes=notes,
        steps=steps,
        sound=sound,
        again=partial(run_lengths, classes=classes),
        observed=observed,
        expected=np.broadcast_to(expected, observed.shape),
    )


def _classes(n: int, classes: int | None, shares: list[Distribution] | None) -> tuple[int, int]:
    """Return the number of classes, and the smallest sample that is sound for it."""
    sound = {}
    for p in range(2, _LONGEST_CLASS + 1):
        # The last class differs from the rest only by the runs that are longer still.
        if all(len(each.p) > p for each in shares or []):
            longer = min(_rising(p + 1, each) for each in shares or _CONTINUOUS)
            sound[p] = math.ceil(_LEAST_IN_CLASS / (p * longer) - 1e-6)
    if not sound:
        raise DegenerateDataError(
            "with two categories no run up is longer than 2, which leaves no lengths to compare: "
            "use runs_above_below"
        )
    if classes is None:
        classes = max((p for p in sound if n >= sound[p]), default=2)
    if classes not in sound:
        raise ValueError(
            f"data with {max(sound) + 1} categories allows at most {max(sound)} classes"
        )
    return classes, sound[classes]


def _rising(length: int, shares: Distribution | None) -> float:
    return 1 / math.factorial(length) if shares is None else shares.rising(length)


def _moments(classes: int, n: int, shares: Distribution | None = None) -> tuple[Floats, Floats]:
    """Return the mean and covariance of the counts of runs by class.

    They follow from those of the numbers of rising stretches of 1, 2, … values.
    """
    lengths = range(1, classes + 2)
    mean = np.array([(n - a + 1) * _rising(a, shares) for a in lengths])
    independent = shares and Distribution(shares.p)
    chance = [_rising(length, independent) for length in range(2 * classes + 2)]
    covariance = np.zeros((classes + 1, classes + 1))
    for a in lengths[1:]:
        for b in lengths[1:]:
            # Two stretches that share a value both rise if their union does.
            for offset in range(1 - b, a):
                union = max(a, offset + b) - min(offset, 0)
                both = chance[union] - chance[a] * chance[b]
                covariance[a - 1, b - 1] += max(n - union + 1, 0) * both
    if shares:
        covariance -= shares.explained(classes + 1)
    at_least = np.eye(classes, classes + 1) - np.eye(classes, classes + 1, k=1)
    exactly = (np.eye(classes) - np.eye(classes, k=1)) @ at_least
    return exactly @ mean, exactly @ covariance @ exactly.T
