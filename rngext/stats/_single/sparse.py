"""Tests that throw few points into very many cells and count coincidences."""

import math
from decimal import Decimal, localcontext
from functools import partial
from typing import Unpack

import numpy as np

from rngext.stats._data.batch import Batch, Data, as_batch
from rngext.stats._data.checks import integer
from rngext.stats._data.options import TestOptions
from rngext.stats._single import _kernels
from rngext.stats._single.cells import cells_of
from rngext.stats._single.docs import single_test
from rngext.stats._single.nulls import Coincidences
from rngext.stats._single.result import PerSample, Result, judged, result_class

_LEAST_POINTS = 128
# By default no test looks further into a value than single precision goes.
_DEFAULT_BITS = 24


@result_class
class CoincidenceResult(Result):
    """A `Result` that counts coincidences among points thrown into many cells.

    {attributes}
    points, cells, rounds : int
        The points in a round, the cells that they fall in, and the number of rounds.
    observed : int or ndarray
        The coincidences in all rounds, which is also the statistic.
    expected : float
        Their mean on good data.

    See Also
    --------
    birthday_spacings, collision : Tests that return one.

    Examples
    --------
    >>> x = np.random.default_rng(1).random(2000)
    >>> result = rngext.stats.collision(x, bins=128)
    >>> result.points, result.cells, round(result.expected, 1)
    (1000, 16384, 29.9)
    """

    points: int
    cells: int
    rounds: int
    observed: PerSample
    expected: float


@single_test
def birthday_spacings(
    x: Data,
    d: int = 2,
    bins: int | None = None,
    points: int | None = None,
    **options: Unpack[TestOptions],
) -> CoincidenceResult:
    """Look for a lattice by Marsaglia's birthday spacings, the sharpest test for one.

    Each `d` successive values give a birthday in a circular year of k = bins^d days. The
    statistic counts the spacings between sorted birthdays that repeat another, summed over
    rounds. It is nearly Poisson with mean points³/(4k) a round; the null is the binomial with
    the mean and variance corrected for points²/k, which must be at most 1/4. The p-value is the
    two-sided mid-p. The smallest sound sample is 128 points. A few categories need a large `d`
    to make enough cells; with less, each value is placed at random within its step.

    {parameters_of_fractions}
    d : int, default 2
        Values in a point. Points do not overlap.
    bins : int, optional
        Cells along each axis, with bins^d at most 2^64. The default expects about √points/2
        repeats a round.
    points : int, optional
        Points in a round. The default is all of them, or as many as the cells allow.
    {options_returning_coincidences}

    See Also
    --------
    planes : Find the lattice itself.
    collision : Count the points that coincide.

    Examples
    --------
    >>> lattice = np.arange(10_000) * 0.6180339887 % 1
    >>> rngext.stats.birthday_spacings(lattice).rejects(1e-10)
    True
    """
    return _throw(as_batch(x, options, fine=bins is None), d, bins, points, spacings=True)


@single_test
def collision(
    x: Data,
    d: int = 2,
    bins: int | None = None,
    points: int | None = None,
    **options: Unpack[TestOptions],
) -> CoincidenceResult:
    """Count Knuth's collisions: the serial test for far more cells than points.

    Each `d` successive values give a point in one of k = bins^d cells. The statistic counts the
    points that land in a cell already taken, summed over rounds. It is nearly Poisson with mean
    points²/(2k) a round; the null is the binomial with its exact mean and variance, and points/k
    must be at most 1/4. The p-value is the two-sided mid-p, as a lattice often gives too few
    collisions. The smallest sound sample is 128 points.

    {parameters_of_fractions}
    d : int, default 2
        Values in a point. Points do not overlap.
    bins, points : int, optional
        Cells along each axis, and points in a round. By default there are 16 cells a point, and
        one round has all the points, or as many as the cells allow.
    {options_returning_coincidences}

    See Also
    --------
    serial : The same question, for cells that each hold several points.

    Examples
    --------
    >>> u = np.random.default_rng(1).random(10_000)
    >>> [rngext.stats.collision(x).rejects(0.01) for x in (u, np.tile(u, 2))]
    [False, True]
    """
    return _throw(as_batch(x, options, fine=bins is None), d, bins, points, spacings=False)


def coincidence_null(points: int, cells: int, rounds: int, spacings: bool) -> Coincidences:
    """Return the distribution of the repeated `spacings`, or else the collisions, in all rounds."""
    if spacings:
        load = points**2 / cells
        # The spacings are nearly geometric; these are the leading terms in the load.
        mean = points * (points - 1) ** 2 / (4 * cells) * (1 - 2 * load / 9 + load**2 / 24)
        return Coincidences(rounds * mean, rounds * (mean * math.exp(-29 * load / 36)))
    with localcontext(prec=100):  # the terms are near cells², and all but cancel
        k = Decimal(cells)
        empty = k * (1 - 1 / k) ** points
        variance = k * (k - 1) * (1 - 2 / k) ** points + empty - empty**2
        return Coincidences(rounds * float(points - k + empty), rounds * float(variance))


def _throw(
    batch: Batch, d: int, bins: int | None, points: int | None, spacings: bool
) -> CoincidenceResult:
    """Number the cube of each point, and add up the coincidences in each sample's rounds."""
    d = integer("d", d, 1, 64)
    batch, bins, points = _layout(batch, d, bins, points, spacings)
    rounds, cells = batch.n // (d * points), bins**d
    cubes = np.empty((len(batch.rows), rounds * points), np.uint64)
    weights = np.array([bins**k for k in reversed(range(d))], np.uint64)
    for rows, left, tile in Batch(batch.rows[:, : rounds * points * d]).tiles(d):
        digits = cells_of(tile, bins).astype(np.uint64).reshape(len(tile), -1, d)
        cubes[rows, left // d : (left + tile.shape[1]) // d] = digits @ weights
    found = _kernels.coincidences(cubes.reshape(-1, points), cells if spacings else None)
    totals = found.reshape(-1, rounds).sum(axis=1)
    null = coincidence_null(points, cells, rounds, spacings)
    make = partial(CoincidenceResult, points=points, cells=cells, rounds=rounds, expected=null.mean)
    name = "birthday spacings test" if spacings else "collision test"
    return judged(make, name, batch, totals, null, observed=totals)


def _layout(
    batch: Batch, d: int, asked: int | None, points: int | None, spacings: bool
) -> tuple[Batch, int, int]:
    """Return the batch to test, the cells along each axis and the points in a round."""

    def most_points(bins: int) -> int:
        return int(math.isqrt(bins**d // 4) if spacings else bins**d // 4)

    least = _LEAST_POINTS if points is None else integer("points", points, _LEAST_POINTS)
    batch.require(d * least, f"a round in {d} dimensions")
    bins, n = asked, batch.n // d if points is None else least
    if bins is None:
        wanted = math.ceil((n**2.5 / 2 if spacings else 16 * n) ** (1 / d))
        bins = min(wanted, 2 ** min(_DEFAULT_BITS, 64 // d))
        # Cells that hold only a few steps of a grid would be uneven.
        batch = batch.as_levels(8 * bins)
        if most_points(batch.data.categories) >= least:
            bins = min(bins, batch.data.categories)
    bins = integer("bins", bins, 2, 2**53)
    if bins**d > 2**64:
        raise ValueError(f"too many cells: bins**d must be at most 2**64, got {bins}**{d}")
    if (most := most_points(bins)) < least:
        room = f"{bins}**{d} can take {most:,} points a round, not {least:,}"
        raise ValueError(f"too few cells: {room}; raise bins or d")
    return batch.even_in(bins, asked), bins, n // math.ceil(n / most)
