"""The null of the Kolmogorov–Smirnov distance from a CDF that has steps."""

import math
from dataclasses import dataclass
from typing import Any

import numpy as np
from scipy import special

from rngext.stats._data.checks import Floats
from rngext.stats._single.nulls import Kolmogorov, Null, binomial_lower, binomial_upper

_MOST_EXACT_STEPS = 128
# Distances closer than this many values are the same one, rounded differently.
_TIE = 1e-5
# One less the chance of staying in the band is sound down to here.
_LEAST_EXACT = 1e-7
# Siegmund's constant, −ζ(1/2)/√(2π): how far a walk overshoots a barrier, in standard steps.
_OVERSHOOT = 0.5826


def stepped_null(n: int, cumulative: Floats) -> Null:
    """Return the null for n values whose levels have these cumulative probabilities."""
    text = f"Kolmogorov on {len(cumulative):,} faces, n = {n:,}"
    inner = cumulative[:-1][cumulative[:-1] > 1e-12 / n]
    if len(inner) <= _MOST_EXACT_STEPS:
        return SteppedKolmogorov(n, tuple(inner.tolist()), text)
    # Seen only at the steps, the greatest distance falls short by half a step where values are
    # sparse, and by the overshoot where they are dense.
    step = middle_step(cumulative)
    short = step / math.sqrt(4 + n * step / _OVERSHOOT**2)
    return Shifted(Kolmogorov(n), -short, text)


def middle_step(cumulative: Floats) -> float:
    """Return the height of the step at the median, near which the greatest distance tends to be."""
    return float(np.diff(cumulative, prepend=0)[np.searchsorted(cumulative, 0.5)])


@dataclass(frozen=True, eq=False)
class Shifted(Null):
    """The null of a statistic that is `shift` more than one with the `base` null."""

    base: Null
    shift: Any
    text: str

    def upper(self, statistic: Any) -> Any:
        return self.base.upper(statistic - self.shift)

    def lower(self, statistic: Any) -> Any:
        return self.base.lower(statistic - self.shift)

    def pvalue(self, statistic: Any) -> Any:
        return self.base.pvalue(statistic - self.shift)

    def critical_value(self, alpha: float) -> Any:
        return self.base.critical_value(alpha) + self.shift

    def __str__(self) -> str:
        return self.text


@dataclass(frozen=True)
class SteppedKolmogorov(Null):
    """The exact null for a CDF with the inner `levels`. Its p-value is the mid-p."""

    n: int
    levels: tuple[float, ...]
    text: str

    def upper(self, statistic: Any) -> Any:
        return self._beyond(np.multiply(statistic, self.n) - _TIE)

    def lower(self, statistic: Any) -> Any:
        return 1 - self._beyond(np.multiply(statistic, self.n) + _TIE)

    def pvalue(self, statistic: Any) -> Any:
        return self._beyond(np.add.outer([-_TIE, _TIE], np.multiply(statistic, self.n))).mean(0)

    def critical_value(self, alpha: float) -> float:
        # Massart's inequality bounds the root, and each round cuts the bracket 16 ways.
        low, high = 0.0, math.sqrt(math.log(2 / alpha) / (2 * self.n)) + 1 / self.n
        while (high - low) * self.n > _TIE / 2:
            trials = np.linspace(low, high, 17)
            first = int(np.argmax(np.append(self.pvalue(trials[1:-1]) <= alpha, True)))
            low, high = trials[first : first + 2].tolist()
        return high

    def __str__(self) -> str:
        return self.text

    def _beyond(self, limits: Any) -> Any:
        """Return the chance that some cumulative count strays more than a limit from its mean."""
        distinct, back = np.unique(np.round(limits, 7), return_inverse=True)
        levels = np.array(self.levels)
        centres, widths = self.n * levels, distinct[:, None]
        # Far out two levels hardly stray together, and the sum of their tails is nearly exact.
        tails = binomial_upper(np.floor(centres + widths) + 1, self.n, levels)
        tails += binomial_lower(np.ceil(centres - widths) - 1, self.n, levels)
        chance = np.where(distinct < 0, 1, np.minimum(tails.sum(axis=1), 1))
        near = np.flatnonzero((chance > _LEAST_EXACT) & (distinct >= 0))
        for part in np.array_split(near, len(near) // 128 + 1) if len(near) else ():
            exact = np.maximum(1 - self._within(distinct[part]), _LEAST_EXACT)
            chance[part] = np.minimum(chance[part], exact)
        return chance[back].reshape(np.shape(limits))

    def _within(self, limits: Floats) -> Floats:
        """Return the chance of staying within each limit.

        The counts of the levels are independent Poisson counts, given that they total n. So walk
        from level to level, by convolution, and drop the paths that leave the band.
        """
        reach = int(limits.max()) + 2
        offsets, moves = np.arange(-reach, reach + 1), np.arange(-2 * reach, 2 * reach + 1)
        # Moves that wrap round land outside the 2·reach + 1 offsets that are read back.
        size = 1 << len(moves).bit_length()
        paths, count, mean = np.tile((offsets == 0) * 1.0, (len(limits), 1)), 0, 0.0
        for centre in self.n * np.array(self.levels):
            move = np.fft.rfft(_poisson(round(centre) - count + moves, centre - mean), size)
            moved = np.fft.irfft(np.fft.rfft(paths, size) * move, size)
            count, mean = round(centre), centre
            is_inside = np.abs(count + offsets - mean) <= limits[:, None]
            paths = moved[:, 2 * reach : 4 * reach + 1] * is_inside
        last = _poisson(self.n - count - offsets, self.n - mean)
        return np.asarray(paths @ last / _poisson(np.array(self.n), self.n))


def _poisson(counts: Any, mean: float) -> Any:
    """The Poisson probabilities, by Stirling's series so that large counts lose no digits."""
    k = np.maximum(counts, 1).astype(np.float64)
    series = 0.5 * np.log(2 * np.pi * k) + 1 / (12 * k) - 1 / (360 * k**3)
    rest = np.where(k < 200, special.gammaln(k + 1) - k * np.log(k) + k, series)
    excess = k - mean
    deviance = special.xlog1py(k, excess / max(mean, 1e-290)) - excess
    return np.select([counts > 0, counts == 0], [np.exp(-deviance - rest), math.exp(-mean)])
