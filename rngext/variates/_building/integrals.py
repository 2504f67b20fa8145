"""A tail's probability from its density, for a CDF that is slow or that rounds its tail away."""

import numpy as np
from numpy.polynomial import legendre

from rngext.variates._arguments import Doubles
from rngext.variates._building._sums import running_sums
from rngext.variates._building.budget import Function
from rngext.variates._building.tails import BuildError, outward_steps

#: The integral stops at a panel with less probability than _NEGLIGIBLE, which keeps it right for
#: tail probabilities down to DEEPEST.
_NEGLIGIBLE, DEEPEST = 1e-34, 2.0**-64
_MOST_PANELS = 2**15


def _lobatto_rule(count: int) -> tuple[Doubles, Doubles]:
    """Nodes and weights on [0, 1]. The ends are nodes, so no jump hides beside one."""
    polynomial = legendre.Legendre.basis(count - 1)
    slope = polynomial.deriv()
    inner = slope.roots().real
    nodes = np.array([-1, *(inner - slope(inner) / slope.deriv()(inner)), 1])
    weights = polynomial(nodes) ** -2.0
    return (nodes + 1) / 2, weights / weights.sum()


_NODES, _WEIGHTS = _lobatto_rule(9)


class Integral:
    """The integral of a density from the end of its support up to any y at or below start."""

    def __init__(
        self, density: Function, end: float, start: float, spread: float, relative: float = 1e-12
    ) -> None:
        self.density, self.end, self.relative = density, end, relative
        self.knots, masses = self._refined(self._outline(start, spread))
        self.masses = np.append(0, running_sums(masses))

    def __call__(self, y: Doubles) -> Doubles:
        y = np.maximum(y, self.knots[0])
        below = np.searchsorted(self.knots, y, "right") - 1
        return np.asarray(self.masses[below] + self._panels(self.knots[below], y))

    def _panels(self, low: Doubles, high: Doubles) -> Doubles:
        y = low[..., None] + (high - low)[..., None] * _NODES
        density = self.density(y)
        density[(y <= self.end) & ~np.isfinite(density)] = 0  # a pole
        return np.asarray((density * _WEIGHTS).sum(axis=-1) * (high - low))

    def _outline(self, start: float, spread: float) -> Doubles:
        """Return rising knots that double their distance, until nothing is left beyond them."""
        knots, masses = outward_steps(start, self.end, spread, np.arange(2100.0)), np.empty(0)
        while masses.size < knots.size - 1:
            batch = knots[masses.size : masses.size + 17]
            masses = np.append(masses, self._panels(batch[1:], batch[:-1]))
            masses = masses[: np.append(np.isfinite(masses), False).argmin()]
            if masses.size and masses[-1] < _NEGLIGIBLE:
                heavy = np.flatnonzero(masses >= _NEGLIGIBLE).max(initial=0)
                return knots[: heavy + 3][::-1]
            if knots[masses.size] != batch[-1]:
                raise BuildError(f"its density is not finite near {abs(knots[masses.size]):.3g}")
        if not np.isfinite(self.end):
            raise BuildError("its tail reaches beyond the largest double")
        return knots[::-1]

    def _refined(self, knots: Doubles) -> tuple[Doubles, Doubles]:
        """Halve each panel until its halves add up to it."""
        masses, settled = self._panels(knots[:-1], knots[1:]), np.zeros(len(knots) - 1, bool)
        while not settled.all():
            (at,) = np.nonzero(~settled)
            low, high = knots[at], knots[at + 1]
            middle = low / 2 + high / 2
            left, right = self._panels(np.array([low, middle]), np.array([middle, high]))
            beyond = np.cumsum(masses)[at]
            # The nodes are rounded to doubles, which blurs the panel's ends by a last place.
            blur = 4 * np.spacing(np.maximum(abs(low), abs(high))) / (high - low) * (left + right)
            allowed = np.minimum(self.relative * beyond, 1e-14) + blur + _NEGLIGIBLE
            close = abs(left + right - masses[at]) <= allowed
            cut = (low < middle) & (middle < high)
            masses[at[cut]], settled[at] = left[cut], close | ~cut
            knots = np.insert(knots, at[cut] + 1, middle[cut])
            masses = np.insert(masses, at[cut] + 1, right[cut])
            settled = np.insert(settled, at[cut] + 1, close[cut])
            if len(masses) > _MOST_PANELS or not np.isfinite(masses).all():
                raise BuildError("its density is too rough to integrate")
        return knots, masses
