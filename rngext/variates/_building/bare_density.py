"""The quantiles that SciPy finds for a distribution that defines only its density."""

import copy
from typing import Any

import numpy as np

from rngext.variates._building.budget import Budget, Function


def ppf_in_batches(
    family: Any, shapes: list[Any], loc: float, scale: float, budget: Budget
) -> Function:
    """Return SciPy's ppf of such a distribution, with the density called on arrays and metered.

    SciPy searches over integrals that call the density thousands of times, a number at a time. Here
    an integral gets 0 for each point that is not yet known. Those points are then evaluated
    together, and the integral is run again, until it asks for no new one.
    """
    density = budget.metered(lambda x: family.pdf(x, *shapes))
    known: dict[float, float] = {}
    missing: list[float] = []

    def look_up(x: float, *_: object) -> float:
        if x not in known:
            missing.append(x)
        return known.get(x, 0.0)

    def cdf(*arguments: Any) -> Any:
        while True:
            missing.clear()
            integral = type(family)._cdf(searcher, *arguments)
            if not missing:
                return integral
            known.update(zip(missing, density(np.array(missing)).tolist(), strict=True))

    searcher = copy.copy(family)
    searcher._pdf, searcher._cdf = look_up, cdf
    return budget.metered(lambda u: searcher.ppf(u, *shapes, loc=loc, scale=scale))
