"""Tests that throw few points into very many cells and count coincidences."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from decimal import Decimal, localcontext
from typing import Unpack

import numpy as np

from rngext.stats._data.batch import Batch, Data, TestOptions, as_batch
from rngext.stats._data.checks import integer
from rngext.stats._single import _kernels
from rngext.stats._single.cells import cells_of
from rngext.stats._single.nulls import Coincidences
from rngext.stats._single.result import PerSample, Result, judged, single_test

_LEAST_POINTS = 128
# By default no test looks further into a value than single precision goes.
_DEFAULT_BITS = 24


@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class CoincidenceResult(Result):
    """The coincidences `observed` and `expected` in `rounds` throws of `points` into `cells`.

    >>> result = rngext.stats.collision(np.random.default_rng(1).random(2000), bins=128)
    >>> result.points, result.cells, round(result.expected, 1)
    (1000, 16384, 29.9)
    """

    points: int
    cells: int
    rounds: int
    observed: PerSample
    expected: float


@single_test()
def birthday_spacings(
    x: Data,
    d: int = 2,
    bins: int | None = None,
    points: int | None = None,
    **options: Unpack[TestOptions],
) -> CoincidenceResult:
    """Marsaglia's birthday spacings test, the sharpest one for a lattice.

    Each `d` successive values give a birthday in a circular year of k = bins^d days. The
    statistic counts the spacings between sorted birthdays that repeat another, summed over
    rounds. It is nearly Poisson with mean points³/(4k) a round; the null is the binomial with
    the mean and variance corrected for points²/k, which must be at most 1/4. The p-value is the
    two-sided mid-p. The smallest sound sample is 128 points. A few categories need a large `d`
    to make enough cells; with less, each value is placed at random within its step.

    Parameters
    ----------
    d : int
        Values in a point. Points do not overlap.
    bins : int, optional
        Cells along each axis, with bins^d at most 2^64. The default expects about √points/2
        repeats a round.
    points : int, optional
        Points in a round. The default is all of them, or as many as the cells allow.

    Examples
    --------
    >>> lattice = np.arange(10_000) * 0.6180339887 % 1
    >>> rngext.stats.birthday_spacings(lattice).rejects(1e-10)
    True
    """
    batch = as_batch(x, options, fine=bins is None)
    layout = _layout(batch, d, bins, points, lambda n: n**2.5 / 2, _most_birthdays)
    return _judge("birthday spacings test", *layout, spacings=True)


def birthday_null(points: int, cells: int) -> Coincidences:
    """Return the distribution of the repeated spacings in one round."""
    load = points**2 / cells
    # The spacings are nearly geometric; these are the leading terms in the load.
    mean = points * (points - 1) ** 2 / (4 * cells) * (1 - 2 * load / 9 + load**2 / 24)
    return Coincidences(mean, mean * math.exp(-29 * load / 36))


def _most_birthdays(cells: int) -> int:
    return math.isqrt(cells // 4)


@single_test()
def collision(
    x: Data,
    d: int = 2,
    bins: int | None = None,
    points: int | None = None,
    **options: Unpack[TestOptions],
) -> CoincidenceResult:
    """Knuth's collision test: the serial test for far more cells than points.

    Each `d` successive values give a point in one of k = bins^d cells. The statistic counts the
    points that land in a cell already taken, summed over rounds. It is nearly Poisson with mean
    points²/(2k) a round; the null is the binomial with its exact mean and variance, and points/k
    must be at most 1/4. The p-value is the two-sided mid-p, as a lattice often gives too few
    collisions. The smallest sound sample is 128 points.

    Parameters
    ----------
    d, bins, points : int
        As in `birthday_spacings`; the default `bins` gives 16 cells a point.

    Examples
    --------
    >>> u = np.random.default_rng(1).random(10_000)
    >>> rngext.stats.collision(u).rejects(0.01), rngext.stats.collision(np.tile(u, 2)).rejects(0.01)
    (False, True)
    """
    batch = as_batch(x, options, fine=bins is None)
    layout = _layout(batch, d, bins, points, lambda n: 16 * n, lambda cells: cells // 4)
    return _judge("collision test", *layout, spacings=False)


def collision_null(points: int, cells: int) -> Coincidences:
    """Return the distribution of the collisions in one round."""
    with localcontext(prec=100):  # the terms are near cells², and all but cancel
        k = Decimal(cells)
        empty = k * (1 - 1 / k) ** points
        variance = k * (k - 1) * (1 - 2 / k) ** points + empty - empty**2
        return Coincidences(float(points - k + empty), float(variance))


def _layout(
    batch: Batch,
    d: int,
    bins: int | None,
    points: int | None,
    cells_for: Callable[[int], float],
    most_points: Callable[[int], int],
) -> tuple[Batch, int, int, int]:
    """Check d, bins and points, and fill in the defaults. Return them after the batch to test."""
    d, asked = integer("d", d, 1, 64), bins
    if points is not None:
        points = integer("points", points, _LEAST_POINTS)
    batch.require(d * (points or _LEAST_POINTS), f"a round in {d} dimensions")
    if bins is None:
        wanted = math.ceil(cells_for(points or batch.n // d) ** (1 / d))
        bins = min(wanted, 2 ** min(_DEFAULT_BITS, 64 // d))
        # Cells that hold only a few steps of a grid would be uneven.
        batch = batch.as_levels(8 * bins)
        if most_points(batch.data.categories**d) >= (points or _LEAST_POINTS):
            bins = min(bins, batch.data.categories)
    bins = integer("bins", bins, 2, 2**53)
    if bins**d > 2**64:
        raise ValueError(f"too many cells: bins**d must be at most 2**64, got {bins}**{d}")
    most = most_points(bins**d)
    if most < (points or _LEAST_POINTS):
        raise ValueError(
            f"too few cells: {bins}**{d} can take {most:,} points a round, not "
            f"{points or _LEAST_POINTS:,}; raise bins or d"
        )
    if points is None:
        points = batch.n // d // math.ceil(batch.n // d / most)
    return batch.even_in(bins, asked), d, bins, points


def _judge(
    name: str, batch: Batch, d: int, bins: int, points: int, spacings: bool
) -> CoincidenceResult:
    """Number the cube of each point, and add up the coincidences in each sample's rounds."""
    used = Batch(batch.rows[:, : batch.n - batch.n % (d * points)])
    cubes, cells = np.empty((len(used.rows), used.n // d), np.uint64), bins**d
    weights = np.array([bins**k for k in reversed(range(d))], np.uint64)
    for rows, left, tile in used.tiles(d):
        digits = cells_of(tile, bins).astype(np.uint64).reshape(len(tile), -1, d)
        cubes[rows, left // d : (left + tile.shape[1]) // d] = digits @ weights
    found = _kernels.coincidences(cubes.reshape(-1, points), cells if spacings else None)
    rounds, one = (
        used.n // (d * points),
        (birthday_null if spacings else collision_null)(points, cells),
    )
    totals = found.reshape(-1, rounds).sum(axis=1)
    null = Coincidences(rounds * one.mean, rounds * one.variance)
    return CoincidenceResult(
        **judged(name, batch, totals, null),
        points=points,
        cells=cells,
        rounds=rounds,
        observed=batch.shaped(totals),
        expected=null.mean,
    )
