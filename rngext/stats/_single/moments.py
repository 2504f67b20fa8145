"""Tests of the mean and the variance."""

import math
from collections.abc import Callable
from dataclasses import replace
from typing import NamedTuple, Unpack

import numpy as np

from rngext.stats._data.batch import Batch, Data, as_batch
from rngext.stats._data.checks import DegenerateDataError, Floats
from rngext.stats._data.options import TestOptions
from rngext.stats._single.docs import single_test
from rngext.stats._single.nulls import shifts_z
from rngext.stats._single.result import NormalResult, z_test
from rngext.stats._single.working import Step, kept, table


class Moments(NamedTuple):
    """The mean of a batch's rows on good data, and their second and fourth central moments."""

    mean: float
    second: float
    fourth: float

    @property
    def kurtosis(self) -> float:
        """1.8 for uniform values, and about 1/p if an outlying category has a small chance p."""
        return self.fourth / self.second / self.second


_NullMoments = Callable[[Moments], tuple[float, float]]
UNIFORM = Moments(1 / 2, 1 / 12, 1 / 80)


def _moments_of(values: Floats, shares: Floats) -> Moments:
    centre = float(shares @ values)
    squares = (values - centre) ** 2
    return Moments(centre, float(shares @ squares), float(shares @ squares**2))


def moments_for(batch: Batch, null: _NullMoments) -> tuple[Batch, Moments]:
    """Return the data and the moments to judge it by.

    `null` gives a statistic's mean and deviation. A grid that hardly moves them is ignored.
    """
    data = batch.data
    if data.categories and data.p is None:
        step = 1 / data.categories
        fourth = (1 - step**2) * (3 - 7 * step**2) / 240
        return batch, Moments((1 - step) / 2, (1 - step**2) / 12, fourth)
    if data.is_tabulated:
        moments = _moments_of(data.levels, data.shares)
        if data.categories or shifts_z(*null(moments), *null(UNIFORM)):
            return batch.snapped(), moments
    return batch, UNIFORM


def _in_units(batch: Batch, null: _NullMoments) -> tuple[Batch, Moments]:
    """Do as `moments_for` does, but let labels that are numbers count as themselves."""
    data = batch.data
    if isinstance(data.support, tuple) and all(type(v) in (int, float) for v in data.support):
        numbers = np.array(data.support, np.float64)
        batch = replace(batch, rows=numbers[data.indices(batch.rows)], scale=1)
        return batch, _moments_of(numbers, data.shares)
    return moments_for(batch, null)


@single_test
def mean(x: Data, **options: Unpack[TestOptions]) -> NormalResult:
    """Test that the mean is 1/2, or the middle of `support`.

    The statistic is z = (mean − 1/2)·√(12n), with the known variance and not the sample's. With
    `support` the mean and variance are those of its categories, and labels that are not numbers
    count as 0, 1, 2, …. The null is standard normal, two-sided. The smallest sound sample is
    10 values, or more if a rare category lies far from the rest.

    {parameters_of_fractions}
    {options_returning_normal}

    See Also
    --------
    variance : The test of the spread.
    ks : The test of the whole distribution.

    Examples
    --------
    >>> round(rngext.stats.mean([0.6] * 12).statistic, 2)
    1.2
    >>> rolls = [6, 2, 5, 5, 1, 4, 6, 3, 6, 2]
    >>> rngext.stats.mean(rolls, support=range(1, 7)).expected
    3.5
    """
    batch = as_batch(x, options)
    batch.require(2, "the test of the mean")
    n = batch.n
    batch, moments = _in_units(batch, lambda m: (m.mean, math.sqrt(m.second / n)))
    origin, width = batch.origin, batch.scale
    observed = origin + width * batch.rows.mean(axis=1, dtype=np.float64)
    expected, std = origin + width * moments.mean, width * math.sqrt(moments.second / n)

    def steps() -> list[Step]:
        return [
            f"mean = {observed[0] * n:.7g}/{n:,} = {observed[0]:.7g}\n"
            f"σ = √(variance of one value/n) = √({width**2 * moments.second:.6g}/{n:,}) = {std:.6g}"
        ]

    name, sound = "test of the mean", max(10, round(5 * moments.kurtosis))
    return z_test(name, batch, observed, expected, std, steps, sound=sound, again=mean)


@single_test
def variance(x: Data, **options: Unpack[TestOptions]) -> NormalResult:
    """Test that the variance is 1/12, or that of the categories of `support`.

    The sample variance (divisor n − 1) is standardised by its exact variance, which for uniform
    data is (2n + 3)/(360n(n − 1)). The null is standard normal, two-sided. The chi-square form of
    many books holds only for normal data, and on uniform data hardly ever rejects. The smallest
    sound sample is 20 values, or more if a rare category lies far from the rest. A fair coin is an
    error, as its mean fixes its variance.

    {parameters_of_fractions}
    {options_returning_normal}

    See Also
    --------
    mean : The test of the centre.
    ks : The test of the whole distribution.

    Examples
    --------
    >>> x = np.random.default_rng(1).beta(2, 2, 200)
    >>> rngext.stats.variance(x).rejects(0.01)
    True
    """
    batch = as_batch(x, options)
    batch.require(2, "the test of the variance")
    n = batch.n

    def null(m: Moments) -> tuple[float, float]:
        return m.second, math.sqrt((m.fourth - m.second**2 * (n - 3) / (n - 1)) / n)

    batch, moments = _in_units(batch, null)
    origin, width = batch.origin, batch.scale
    if moments.kurtosis < 1.001:
        raise DegenerateDataError(
            "data with two categories has the variance that its mean gives it: test the mean"
        )
    centre, squares = batch.rows.mean(axis=1, dtype=np.float64), batch.zeros()
    for rows, _, tile in batch.tiles():
        deviations = tile - centre[rows, None]
        squares[rows] += np.vecdot(deviations, deviations)
    squares *= float(width) ** 2
    expected, std = (float(width) ** 2 * value for value in null(moments))

    def steps() -> list[Step]:
        values = origin + float(width) * batch.rows[0, : kept(n)]
        deviations = values - (origin + width * centre[0])
        return [
            table({"x": values, "x − mean": deviations, "(x − mean)²": deviations**2}, n),
            f"s² = Σ (x − mean)²/(n − 1) = {squares[0]:.7g}/{n - 1:,} = {squares[0] / (n - 1):.7g}",
        ]

    name, sound = "test of the variance", max(20, round(10 * moments.kurtosis))
    return z_test(name, batch, squares / (n - 1), expected, std, steps, sound=sound, again=variance)
