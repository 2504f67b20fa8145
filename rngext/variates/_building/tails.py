"""Accurate points on one tail of a distribution, which here reaches from an end to the median.

The upper tail is mirrored, y = −x, so that in both tails y rises with the tail probability p.
"""

from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import NDArray

from rngext.variates._arguments import LEAST_UNIFORM, Doubles
from rngext.variates._building.budget import Function

#: The greatest |F(x) − u| that a sampler may have: absolute, and relative to the tail probability.
ABSOLUTE, RELATIVE = 1e-12, 1e-9
#: The error of a probability that was found by subtracting from 1.
ROUNDING_NEAR_ONE = 2.0**-49
SMALLEST = 2.0**-1022


class BuildError(Exception):
    """No accurate table can be made by this method. The message is the cause."""


@dataclass(frozen=True)
class Tail:
    """The functions to trust for one tail, and how far."""

    #: 1 for the lower tail and −1 for the upper: x = sign · y.
    sign: int
    #: The end of the support, a point at or beyond the median, and a typical distance.
    end: float
    start: float
    spread: float
    #: y from p. Where there is a probability function as well, it is only a first guess.
    quantile: Function | None = None
    #: p from y.
    probability: Function | None = None
    #: The median, if it is known, so that the two tails meet exactly.
    median: float | None = None
    #: Whether to ask only for multiples of 2^−53, for which 1 − p is exact.
    snapped: bool = False
    #: The absolute error of the probability function, and the least tolerance at any p.
    noise: float = 0.0
    floor: float = 0.0
    relative: float = RELATIVE
    #: The location, which the functions subtract from y. A y near 0 is then only as exact as that.
    shift: float = 0.0
    #: The functions cannot resolve a step in y of under `ulps` last places, or under least_step.
    ulps: int = 1
    least_step: float = 0.0
    #: The table must cover p from required to top, and goes on towards deepest while it can.
    top: float = 0.5
    required: float = LEAST_UNIFORM
    deepest: float = SMALLEST
    #: More pieces than this that fail together are taken for noise.
    most_failures: int = 2**14

    def tolerance(self, p: Doubles) -> Doubles:
        """Return how far F(x) may be from u."""
        return np.maximum(np.minimum(self.relative * p, ABSOLUTE), self.floor)

    def resolution(self, y: Doubles) -> Doubles:
        """Return the least step in y that means anything."""
        last_place = np.spacing(np.maximum(abs(y), abs(y - self.shift)))
        return np.asarray(np.maximum(self.ulps * last_place, self.least_step))

    def where(self, p: float) -> str:
        """Return a tail probability as a u, for messages."""
        return f"u = {p:.3g}" if self.sign > 0 else f"u = 1 - {p:.3g}"

    @property
    def anchor(self) -> float:
        """The point from which y's distance is most nearly a power of p: the end, if it is near."""
        return self.end if self.start - self.end < 2**20 * self.spread else self.start

    def points(self, p: Doubles, leeway: Doubles | float = 0.0) -> tuple[Doubles, Doubles]:
        """Return points (p, y) on the distribution, at or near the given p.

        A p is moved if no double y has that probability. It may also move by ``leeway``, if that
        spares a search.
        """
        if self.snapped:
            p = np.rint(p / LEAST_UNIFORM) * LEAST_UNIFORM
        y = self.quantile(p) if self.quantile else np.full(p.shape, np.nan)
        y = np.maximum(y, self.end)
        if self.probability:
            slack = np.maximum(self.tolerance(p) / 16, self.noise)
            reached = self.probability(y) if self.quantile else y.copy()
            leeway = np.broadcast_to(leeway, p.shape)
            wrong = ~(abs(reached - p) <= slack + leeway)
            if self.quantile and wrong.any():
                excess = reached[wrong] - p[wrong]
                neighbour = y[wrong] - np.sign(excess) * self.resolution(y[wrong])
                wrong[wrong] = ~((self.probability(neighbour) - p[wrong]) * np.sign(excess) <= 0)
            if wrong.any():
                y[wrong], reached[wrong] = self.solve(p[wrong], leeway[wrong])
            p, asked = np.where(abs(reached - p) > slack, reached, p), p
        else:
            asked = p
        if self.median is not None:
            y[asked == 0.5] = self.median
        return p, y

    def solve(self, p: Doubles, leeway: Doubles | float = 0.0) -> tuple[Doubles, Doubles]:
        """Return the y whose probability is nearest each p, and that probability, or else NaN.

        It takes secant steps on the logarithm of p, and halves the bracket when they stall.
        """
        assert self.probability
        points, masses = self._brackets
        above = np.searchsorted(masses, p).clip(1, len(masses) - 1)
        found = np.array([points[above], masses[above]])
        found[:, p < masses[0]] = np.nan
        left: NDArray[Any] = np.flatnonzero((masses[0] <= p) & (p < masses[above]))
        p, enough = p[left], (np.maximum(self.tolerance(p) / 4096, p * 2.0**-52) + leeway)[left]
        # Each of these is a row of y over a row of p.
        low, high = (np.array([points[at], masses[at]]) for at in (above[left] - 1, above[left]))
        older, newer, stalled = low, high, np.zeros(p.size, bool)
        while left.size:
            before, now = np.log(older[1] / p), np.log(newer[1] / p)
            y = newer[0] - now / (now - before) * (newer[0] - older[0])
            secant = ~stalled & np.isfinite(before) & (low[0] <= y) & (y <= high[0])
            inside = y.clip(np.nextafter(low[0], np.inf), np.nextafter(high[0], -np.inf))
            y = np.where(secant, inside, _middle(low[0], high[0]))
            older, newer = newer, np.array([y, self.probability(y)])
            miss = abs(newer[1] - p)
            stalled = secant & ~(miss < np.minimum(p - low[1], high[1] - p) / 2)
            low, high = np.where(newer[1] < p, newer, low), np.where(newer[1] < p, high, newer)
            done = ~(miss > enough) | (np.nextafter(low[0], np.inf) >= high[0])
            best = np.where(p - low[1] < high[1] - p, low, high)
            found[:, left[done]] = np.where(np.isnan(miss), np.nan, best)[:, done]
            left, p, enough, stalled = left[~done], p[~done], enough[~done], stalled[~done]
            low, high, older, newer = (pair[:, ~done] for pair in (low, high, older, newer))
        return found[0], found[1]

    @cached_property
    def _brackets(self) -> tuple[Doubles, Doubles]:
        """Rising points y, and their p. They are found outwards, as far values may be wrong."""
        assert self.probability
        powers = np.concatenate([np.arange(24.0), np.geomspace(24, 2100, 40).round()])
        points, masses = outward_steps(self.start, self.end, self.spread, powers), np.empty(0)
        while masses.size < points.size and masses.min(initial=1) > self.deepest / 2:
            masses = np.append(masses, self.probability(points[masses.size : 2 * masses.size + 8]))
            (invalid,) = np.nonzero(~(masses[1:] <= masses[:-1] * (1 + 1e-9) + 2.0**-50))
            if invalid.size:
                masses = masses[: invalid[0] + 1]
                break
        points, masses = points[: masses.size], np.minimum.accumulate(masses).clip(0)
        if np.isfinite(self.end) and points[-1] > self.end:
            points, masses = np.append(points, self.end), np.append(masses, 0)
        if masses.size < 2:
            raise BuildError("its CDF is not a number, or falls, near the median")
        return points[::-1], masses[::-1]


def outward_steps(start: float, end: float, spread: float, powers: Doubles) -> Doubles:
    """Return falling points: away from start by growing steps, then to an end by shrinking ones."""
    exponents = powers.astype(np.intc)
    away = start - np.ldexp(spread / 4, exponents)
    if not np.isfinite(end):
        return np.unique([start, *away[np.isfinite(away)], -np.finfo(float).max / 2])[::-1]
    closing = end + np.ldexp(start / 2 - end / 2, -exponents)
    return np.unique([start, *away[away > closing[0]], *closing, end])[::-1]


def _middle(low: Doubles, high: Doubles) -> Doubles:
    """The middle in the order of all doubles, so that 64 halvings close any bracket."""

    def mirrored(bits: NDArray[np.int64]) -> NDArray[np.int64]:
        return np.where(bits < 0, np.iinfo(np.int64).min - bits, bits)

    first, last = mirrored(low.view(np.int64)), mirrored(high.view(np.int64))
    return mirrored((first >> 1) + (last >> 1) + (first & last & 1)).view(np.float64)
