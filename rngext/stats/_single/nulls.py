"""Null distributions: what a statistic does on good data.

They keep to `scipy.special` where they can: importing `scipy.stats` outlasts a quick battery.
"""

import bisect
import math
from abc import ABC, abstractmethod
from dataclasses import dataclass
from typing import Any

import numpy as np
from scipy import special


class Null(ABC):
    """A null distribution. Large values reject, unless a subclass says otherwise."""

    @abstractmethod
    def upper(self, statistic: Any) -> Any:
        """Return P(S ≥ statistic)."""

    def lower(self, statistic: Any) -> Any:
        """Return P(S ≤ statistic). A null with steps, or whose far tail is judged, has its own."""
        return 1 - self.upper(statistic)

    @abstractmethod
    def critical_value(self, alpha: float) -> float:
        """Return the value above which a statistic rejects."""

    def pvalue(self, statistic: Any) -> Any:
        return self.upper(statistic)


@dataclass(frozen=True)
class Normal(Null):
    """The standard normal; both tails reject."""

    def upper(self, statistic: Any) -> Any:
        return special.ndtr(-statistic)

    def lower(self, statistic: Any) -> Any:
        return special.ndtr(statistic)

    def critical_value(self, alpha: float) -> float:
        return float(-special.ndtri(alpha / 2))

    def pvalue(self, statistic: Any) -> Any:
        return 2 * self.upper(np.abs(statistic))

    def __str__(self) -> str:
        return "standard normal, two-sided"


@dataclass(frozen=True)
class ChiSquare(Null):
    df: int

    def upper(self, statistic: Any) -> Any:
        return special.chdtrc(self.df, statistic)

    def lower(self, statistic: Any) -> Any:
        return special.chdtr(self.df, statistic)

    def critical_value(self, alpha: float) -> float:
        return float(special.chdtri(self.df, alpha))

    def __str__(self) -> str:
        return f"chi-square on {self.df} df"


@dataclass(frozen=True)
class Kolmogorov(Null):
    """The two-sided Kolmogorov–Smirnov distance of n values."""

    n: int

    # SciPy sums n terms in the upper tail, which takes over a second at 10^6. From this n on,
    # Smirnov's expansion agrees with that sum to six digits where p > 10^-12.
    _LARGE = 100_000
    _SMALL = 140

    def upper(self, statistic: Any) -> Any:
        d = np.asarray(statistic, np.float64)
        z2 = self.n * d * d
        if self.n <= self._SMALL:
            return _kstwo().sf(d, self.n)
        # Twice the one-sided tail is the two-sided one only where both sides cannot be crossed.
        central, p = z2 < 2.2, np.empty(d.shape)
        p[central] = 1 - self._central(d[central])
        d, z2 = d[~central], z2[~central]
        if self.n < self._LARGE:
            p[~central] = np.where(
                z2 < 370, 2 * special.smirnov(self.n, np.where(z2 < 370, d, 1)), 0
            )
        else:
            p[~central] = 2 * np.exp(-2 * z2 - 2 * d / 3 + 4 * z2 * (1 - z2) / (9 * self.n))
        return p[()]

    def lower(self, statistic: Any) -> Any:
        d = np.asarray(statistic, np.float64)
        if self.n <= self._SMALL:
            return _kstwo().cdf(d, self.n)
        central, p = self.n * d * d < 2.2, np.empty(d.shape)
        p[central], p[~central] = self._central(d[central]), 1 - self.upper(d[~central])
        return p[()]

    def _central(self, d: Any) -> Any:
        """Return P(D ≤ d) short of the upper tail, by the method that SciPy would choose."""
        p = _pelz_good(self.n, np.maximum(d * np.sqrt(self.n), 0.02))
        close = (self.n * np.maximum(d, 0) ** 1.5 <= 1.4) & (self.n <= self._LARGE)
        if close.any():
            p[close] = _kstwo().cdf(d[close], self.n)
        return p

    def critical_value(self, alpha: float) -> float:
        from scipy import optimize

        # Massart's inequality, P(D > d) ≤ 2·exp(−2nd²), bounds the root.
        bound = min(1.0, 1.01 * np.sqrt((np.log(2) - np.log(alpha)) / (2 * self.n)))
        return float(optimize.brentq(lambda d: self.upper(d) - alpha, 0, bound, xtol=1e-14))

    def __str__(self) -> str:
        return f"Kolmogorov, n = {self.n:,}"


def _kstwo() -> Any:
    from scipy import stats

    return stats.kstwo


def _pelz_good(n: int, z: Any) -> Any:
    """Return P(√n·D ≤ z) for z under 1.5, by Pelz and Good's series in 1/√n."""
    # Ten terms reach e^-200. Odd and even multiples of π/2 make two sums.
    odd, even = (np.pi * np.arange(0.5, 10)) ** 2, (np.pi * np.arange(1, 11)) ** 2
    y = z * z
    with np.errstate(under="ignore"):
        a0, a1, a2, a3 = (np.exp(-odd / (2 * y[:, None])) @ odd[:, None] ** np.arange(4)).T
        b1, b2 = (np.exp(-even / (2 * y[:, None])) @ even[:, None] ** np.arange(1, 3)).T
    second = (6 * y + 2) * y * y * a0 + (2 * y - 5) * y * a1 + (1 - 2 * y) * a2
    third = (5 - 30 * y) * a3 + (212 * y - 60) * y * a2 + (135 - 96 * y) * y * y * a1
    third -= (30 + 90 * y) * y**3 * a0
    total = a0 / z + (a1 - y * a0) / (6 * y * y * np.sqrt(n))
    total += (second / (72 * z**7) - b1 / (36 * z**3)) / n
    total += (third / (6480 * y**5) + (3 * y * b1 - b2) / (216 * y**3)) / n**1.5
    return np.clip(np.sqrt(2 * np.pi) * total, 0, 1)


def binomial_upper(count: Any, trials: int, p: Any) -> Any:
    """Return the chance of `count` or more successes."""
    k = np.clip(np.ceil(count), 1, trials)
    tail = special.betainc(k, trials - k + 1, p)
    return np.where(count <= 0, 1.0, tail * (count <= trials))[()]


def binomial_lower(count: Any, trials: int, p: Any) -> Any:
    """Return the chance of `count` or fewer successes."""
    k = np.clip(np.floor(count), 0, trials - 1)
    tail = special.betaincc(k + 1, trials - k, p)
    return np.where(count >= trials, 1.0, tail * (count >= 0))[()]


class Discrete(Null):
    """A count. Its p-value is the mid-p, in which the observed count has half its weight.

    With the whole weight a test would reject less often than its level says.
    """

    def pvalue(self, statistic: Any) -> Any:
        return (self.upper(statistic) + self.upper(statistic + 1)) / 2

    def critical_value(self, alpha: float) -> float:
        # The mid-p lies between two whole tails, so the limit is one of two counts.
        count = bisect.bisect_left(range(2**53), True, key=lambda c: self.upper(c + 1) <= alpha)
        return float(count - (Discrete.pvalue(self, count) <= alpha))


@dataclass(frozen=True)
class Coincidences(Discrete):
    """A nearly Poisson count, as the binomial with its mean and variance; both tails reject."""

    mean: float
    variance: float

    def _binomial(self) -> tuple[int, float]:
        # The floors matter only where the count is Poisson to nine digits.
        trials = max(round(self.mean / max(1 - self.variance / self.mean, 1e-9)), 32)
        return trials, self.mean / trials

    def upper(self, statistic: Any) -> Any:
        return binomial_upper(statistic, *self._binomial())

    def lower(self, statistic: Any) -> Any:
        return binomial_lower(statistic, *self._binomial())

    def pvalue(self, statistic: Any) -> Any:
        below = (self.lower(statistic) + self.lower(statistic - 1)) / 2
        return 2 * np.minimum(super().pvalue(statistic), below)

    def critical_value(self, alpha: float) -> float:
        return super().critical_value(alpha / 2)

    def __str__(self) -> str:
        return f"nearly Poisson, mean {self.mean:.6g}, two-sided"


@dataclass(frozen=True)
class NegativeBinomial(Discrete):
    """The tails thrown with a fair coin before a given number of heads."""

    heads: int

    def upper(self, statistic: Any) -> Any:
        tail = special.betaincc(self.heads, np.maximum(statistic, 1), 0.5)
        return np.where(statistic <= 0, 1.0, tail)[()]

    def lower(self, statistic: Any) -> Any:
        tail = special.betainc(self.heads, np.maximum(statistic, 0) + 1, 0.5)
        return np.where(statistic < 0, 0.0, tail)[()]

    def __str__(self) -> str:
        return f"negative binomial ({self.heads}, 1/2)"


@dataclass(frozen=True)
class BestOf(Null):
    """The greatest of `tries` scores, each of which reaches s with probability at most e^−s."""

    tries: int

    def upper(self, statistic: Any) -> Any:
        return -np.expm1(-self.tries * np.exp(-statistic))

    def critical_value(self, alpha: float) -> float:
        return math.log(self.tries / -math.log1p(-alpha))

    def __str__(self) -> str:
        return f"greatest of {self.tries:,} standard exponentials"


@dataclass(frozen=True)
class LargestScore(Null):
    """The largest in size of `terms` independent standard normals."""

    terms: int

    def upper(self, statistic: Any) -> Any:
        return -np.expm1(self.terms * special.log1p(-2 * special.ndtr(-statistic)))

    def critical_value(self, alpha: float) -> float:
        return float(-special.ndtri(-math.expm1(math.log1p(-alpha) / self.terms) / 2))

    def __str__(self) -> str:
        return f"largest of {self.terms:,} standard normals in size"


@dataclass(frozen=True, eq=False)
class Simulated(Null):
    """The `sizes` of a statistic on fair samples, rising, and one more that no sample reaches."""

    sizes: Any

    def upper(self, statistic: Any) -> Any:
        # Sizes that differ only by the order of a sum are tied.
        smaller = np.searchsorted(self.sizes, np.abs(statistic) - 1e-9)
        return (len(self.sizes) - smaller) / len(self.sizes)

    def lower(self, statistic: Any) -> Any:
        return np.searchsorted(self.sizes, np.abs(statistic) + 1e-9) / len(self.sizes)

    def critical_value(self, alpha: float) -> float:
        return float(self.sizes[-1 - int(alpha * len(self.sizes))]) + 1e-9

    def __str__(self) -> str:
        return f"its size in {len(self.sizes) - 1:,} simulated samples"


def shifts_z(mean: float, std: float, plain_mean: float, plain_std: float) -> bool:
    """Return whether the plain moments would raise a 5% test's size to about 6%, or cut it."""
    return abs(mean - plain_mean) > 0.25 * std or abs(std - plain_std) > 0.03 * std
