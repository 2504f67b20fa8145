"""Callables that pass for quantile functions and are none: densities, CDFs and estimates of them.

Any function that rises on [0, 1] is the quantile function of something, so such a mistake would
give wrong numbers in silence. A name gives it away, or else the values beyond [0, 1], where a
density or a CDF goes on and a quantile function has no meaning.
"""

from collections.abc import Callable
from functools import partial
from typing import Any, NoReturn

import numpy as np

from rngext.variates.arguments import Doubles
from rngext.variates.building.budget import Function

_OF_A_DISTRIBUTION = (
    "pass the distribution itself or its ppf, or define _pdf or _cdf in a subclass of "
    "scipy.stats.rv_continuous"
)
_OF_DATA = (
    "Sampler.discrete resamples the data, and Sampler.empirical(data) interpolates between them"
)
_OF_A_KERNEL_ESTIMATE = (
    "add normal noise of the bandwidth to variates.discrete of the data, or use "
    "Sampler.empirical(data)"
)
# By name, as statsmodels need not be installed, and SciPy does not export all of its classes.
_CLASSES = {
    **dict.fromkeys(
        ["gaussian_kde", "KDEUnivariate", "KDEMultivariate", "KernelDensity"],
        ("an estimate of a density", _OF_A_KERNEL_ESTIMATE),
    ),
    **dict.fromkeys(
        ["ECDF", "ECDFDiscrete", "ECDFResult", "EmpiricalDistributionFunction"],
        ("an empirical CDF", _OF_DATA),
    ),
}
_FUNCTIONS = {
    **dict.fromkeys(["pdf", "logpdf", "pmf", "logpmf"], "a density"),
    **dict.fromkeys(["cdf", "logcdf", "ndtr", "log_ndtr"], "a CDF"),
    **dict.fromkeys(["sf", "logsf", "ccdf", "logccdf"], "a survival function"),
    **dict.fromkeys(["rvs"], "a function that draws"),
}
_INVERSES = ("ppf", "icdf", "inv_cdf", "quantile")

_INSIDE = np.append((np.arange(32) + 0.5) / 32, [1 - 2.0**-24, 1 - 2.0**-40])
_FAR = 2.0**50 + 0.5


def refuse_by_name(candidate: object) -> None:
    """Raise TypeError if the object's class or name says that it is something else."""
    candidate = _unwrapped(candidate)
    name = getattr(candidate, "__name__", "")
    owner = candidate if name in _INVERSES else getattr(candidate, "__self__", candidate)
    for kind in type(owner).__mro__:
        if kind.__name__ in _CLASSES:
            _refuse(kind.__name__, *_CLASSES[kind.__name__])
    if isinstance(name, str) and name in _FUNCTIONS:
        _refuse(name, _FUNCTIONS[name], _OF_A_DISTRIBUTION)
    if hasattr(candidate, "__len__") and not callable(candidate) and not isinstance(candidate, str):
        _refuse(f"this {type(candidate).__name__}", "data", _OF_DATA)


def refuse_by_values(candidate: Callable[[Any], Any], function: Function) -> None:
    """Raise TypeError if a callable, of which function is the form for arrays, acts like one."""
    if getattr(_unwrapped(candidate), "__name__", "") in _INVERSES:
        return
    kind = "a CDF" if _is_table_of_a_cdf(candidate, function) else _kind_by_values(function)
    if kind:
        _refuse(
            "to judge by its values beyond [0, 1], this function",
            kind,
            f"{_OF_A_DISTRIBUTION}. If it is a quantile function after all, pass "
            "types.SimpleNamespace(ppf=function)",
        )


def _unwrapped(candidate: object) -> object:
    while isinstance(candidate, partial | np.vectorize):
        candidate = candidate.func if isinstance(candidate, partial) else candidate.pyfunc
    return candidate


def _refuse(name: str, kind: str, advice: str) -> NoReturn:
    raise TypeError(f"{name} is {kind}, not a distribution or a quantile function: {advice}")


def _is_table_of_a_cdf(candidate: object, function: Function) -> bool:
    """An interpolator of SciPy's, whose two columns were not swapped."""
    knots = getattr(candidate, "x", None)
    if not (isinstance(knots, np.ndarray) and type(candidate).__module__.startswith("scipy.")):
        return False
    ends = np.array([knots.min(), knots.max()], float)
    first, last = function(ends)
    return bool(abs(ends - 0.5).max() > 0.51 and abs(first) < 0.1 and 0.9 < last < 1 + 1e-9)


def _kind_by_values(function: Function) -> str | None:
    inside = function(_INSIDE)
    if not _may_be_probabilities(inside):
        return None
    # Where there is nothing on [0, 1], a narrow peak may lie anywhere.
    x = np.geomspace(1, _FAR, 2**9 if inside.any() else 2**15)
    x = np.union1d(x[1:-1], [1 + 2.0**-20, *range(2, 256), _FAR])
    try:
        above, below = function(x), function(1 - x)
    except Exception:  # a quantile function may well object to these, in any way
        return None
    if _is_cdf(below, inside, above):
        return "a CDF"
    return "a density" if _is_density(x, below, inside, above) else None


def _may_be_probabilities(inside: Doubles) -> bool:
    """Nothing else is called beyond 1, where a search for F(x) = u might never end.

    Such a search gives integers, or values that still grow just below u = 1.
    """
    is_count = (inside == np.rint(inside)).all() and inside[0] < inside[-1]
    is_level = abs(inside[-1] - inside[-2]) <= 2.0**-14 * inside[-1]
    return bool(inside.min() >= 0 and inside[:-2].mean() <= 1.01 and is_level and not is_count)


def _settles_at(limit: float, values: Doubles) -> bool:
    """Formulas such as exp(x)/(1 + exp(x)) overflow far out, and only their numbers count.

    A truncated quantile function, ppf(u/2), may also reach the limit, but it stops there.
    """
    last = values[~np.isnan(values)][-8:]
    closeness = 1e-6 if np.isnan(values[-1]) else 1e-3
    return bool(len(last) == 8 and (abs(last - limit) < closeness).all())


def _is_cdf(below: Doubles, inside: Doubles, above: Doubles) -> bool:
    """It rises to 1, and gains some of that outside [0, 1]."""
    right = np.append(inside, above[~np.isnan(above)])
    if not (_settles_at(1, above) and (np.diff(right) >= -1e-12).all()):
        return False
    gains_below = _settles_at(0, below) and 1e-5 < below[0] <= inside[0]
    return bool(right[-1] - inside[-1] > 1e-9 or gains_below)


def _is_density(x: Doubles, below: Doubles, inside: Doubles, above: Doubles) -> bool:
    """It dies away, with some area outside [0, 1]. That is 1 in all, or the end is exactly 0."""
    if (above < 0).any() or not _settles_at(0, above):
        return False
    left, right = (np.trapezoid(np.fmax(side, 0), x) for side in (below, above))
    # A formula for x ≥ 0 may be anything below 0, so its area counts only if it suits.
    for outside in right, left + right:
        if outside > 0 and abs(inside[:-2].mean() + outside - 1) < 0.02:
            return True
    is_left_only = not inside.any() and left > 0
    return bool((0 < right < np.inf or is_left_only) and above[~np.isnan(above)][-1] == 0)
