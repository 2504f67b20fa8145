"""The functions of a long zipfian distribution, for which SciPy adds n terms at every value."""

import numpy as np
from numpy.typing import ArrayLike

from rngext.variates._arguments import Doubles

# Terms below this are added one by one. From there on, four corrections reach a double's precision.
_HEAD = 128
# B(2j)/(2j)!, for the Bernoulli numbers B.
_EULER_MACLAURIN = (1 / 12, -1 / 720, 1 / 30240, -1 / 1209600)


def is_slow_in_scipy(a: float, n: float) -> bool:
    """Whether SciPy adds too many terms. Otherwise its sums are short, or use the zeta function."""
    reaches_n = (a - 1) * np.log2(n) < 56
    return bool(n > (2**14 if a < 1.02 else 2**22) and reaches_n)


class Zipfian:
    """P(X = loc + k) is in proportion to k^−a, for k from 1 to n."""

    def __init__(self, a: float, n: float, loc: float) -> None:
        self.a, self.n, self.loc = a, n, loc
        terms = np.arange(1.0, _HEAD) ** -a
        self.up_to = np.append(0, terms.cumsum())
        self.after = np.append(terms[::-1].cumsum()[::-1], 0)
        self.total = self.up_to[-1] + self._sum(_HEAD, n)

    def pmf(self, x: Doubles) -> Doubles:
        k = x - self.loc
        return np.where((k >= 1) & (k <= self.n), k**-self.a / self.total, 0)

    def cdf(self, x: Doubles) -> Doubles:
        k = (x - self.loc).clip(0, self.n)
        head = self.up_to[k.clip(max=_HEAD - 1).astype(int)]
        return np.asarray((head + self._sum(_HEAD, k)) / self.total)

    def sf(self, x: Doubles) -> Doubles:
        k = (x - self.loc).clip(0, self.n)
        head = self.after[k.clip(max=_HEAD - 1).astype(int)]
        return np.asarray((head + self._sum(np.maximum(k + 1, _HEAD), self.n)) / self.total)

    def _sum(self, first: ArrayLike, last: ArrayLike) -> Doubles:
        """Return the sum of k^−a from first to last, by the formula of Euler and Maclaurin."""
        from scipy.special import exprel

        a, low, high = self.a, np.asarray(first, float), np.maximum(last, first, dtype=float)
        span = np.log1p((high - low) / low)
        at_low, at_high = low**-a, high**-a
        growth = (1 - a) * span
        # The integral, in the form that does not cancel. For a = 0 the second is exact.
        total = np.where(
            (abs(growth) < 1) & (a != 0),
            low * at_low * span * exprel(growth),
            np.divide(high * at_high - low * at_low, 1 - a),
        )
        total += (at_low + at_high) / 2
        rising = a
        for j, weight in enumerate(_EULER_MACLAURIN):
            total += weight * rising * (at_low / low ** (2 * j + 1) - at_high / high ** (2 * j + 1))
            rising *= (a + 2 * j + 1) * (a + 2 * j + 2)
        return np.where(np.less(last, first), 0, total)
