"""Callables that pass for quantile functions and are none: densities, CDFs and estimates of them.

Any function that rises on [0, 1] is the quantile function of something, so such a mistake would
give wrong numbers in silence. A name gives it away, or else the values beyond [0, 1], where a
density or a CDF goes on and a quantile function has no meaning.
"""

import inspect
from collections.abc import Callable
from functools import partial
from typing import Any, NoReturn

import numpy as np

from rngext.variates._arguments import Doubles
from rngext.variates._building.budget import Function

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
_OR_ON_TRUST = "If it is a quantile function after all, pass types.SimpleNamespace(ppf=function)"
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
    """Raise TypeError if a callable acts like a density or a CDF.

    ``function`` is the same callable, wrapped to take arrays.
    """
    unwrapped = _unwrapped(candidate)
    if getattr(unwrapped, "__name__", "") in _INVERSES:
        return
    if (knots := _knots(unwrapped)) is not None:
        if abs(knots - 0.5).max() > 0.51:
            _refuse(
                f"this {type(unwrapped).__name__}",
                f"a function of values from {knots.min():.3g} to {knots.max():.3g}",
                "its x must be probabilities, from 0 to 1, so swap the columns of a CDF. "
                + _OR_ON_TRUST,
            )
    elif kind := _kind_by_values(function, _names_a_probability(candidate)):
        _refuse(
            "to judge by its values beyond [0, 1], this function",
            kind,
            f"{_OF_A_DISTRIBUTION}. {_OR_ON_TRUST}",
        )


def _unwrapped(candidate: object) -> object:
    while isinstance(candidate, partial | np.vectorize):
        candidate = candidate.func if isinstance(candidate, partial) else candidate.pyfunc
    return candidate


def _refuse(name: str, kind: str, advice: str) -> NoReturn:
    raise TypeError(f"{name} is {kind}, not a distribution or a quantile function: {advice}")


def _knots(candidate: Any) -> Doubles | None:
    """Return the knots of one of SciPy's interpolators, or None for anything else."""
    if not type(candidate).__module__.startswith("scipy.interpolate"):
        return None
    if hasattr(candidate, "get_knots"):
        knots = candidate.get_knots()
    elif hasattr(candidate, "basis_element"):  # a BSpline has k more knots beyond each end
        knots = candidate.t[[candidate.k, -candidate.k - 1]]
    else:
        knots = getattr(candidate, "x", getattr(candidate, "xi", None))
    return None if knots is None else np.asarray(knots, float)


def _names_a_probability(candidate: Callable[[Any], Any]) -> bool:
    """Whether its argument is called u or p."""
    try:
        return next(iter(inspect.signature(candidate).parameters), "") in ("u", "p")
    except (TypeError, ValueError):  # a compiled function may have no signature
        return False


def _kind_by_values(function: Function, names_a_probability: bool) -> str | None:
    inside = function(_INSIDE)
    if not _may_be_probabilities(inside):
        return None
    # If it is 0 all over [0, 1], look more closely, as a narrow peak may lie anywhere.
    x = np.geomspace(1, _FAR, 2**9 if inside.any() else 2**15)
    x = np.union1d(x[1:-1], [1 + 2.0**-20, *range(2, 256), _FAR])
    try:
        above, below = function(x), function(1 - x)
    except Exception:  # a quantile function may well object to these, in any way
        return None
    if _is_cdf(below, inside, above):
        # clip(0.2 + u/2, 0, 1) is a CDF and a quantile function alike, so only its author can tell.
        return None if names_a_probability and np.ptp(inside) > 0.1 else "a CDF"
    return "a density" if _is_density(x, below, inside, above) else None


def _may_be_probabilities(inside: Doubles) -> bool:
    """Whether these values on [0, 1] could be those of a density or a CDF.

    Only then is the function called beyond 1, where one that searches for F(x) = u might never
    end. Such a search gives integers, or values that still grow just below u = 1.
    """
    is_count = (inside == np.rint(inside)).all() and inside[0] < inside[-1]
    is_level = abs(inside[-1] - inside[-2]) <= 2.0**-14 * inside[-1]
    return bool(inside.min() >= 0 and inside[:-2].mean() <= 1.01 and is_level and not is_count)


def _settles_at(limit: float, values: Doubles) -> bool:
    """Whether the last few values that are not NaN lie at the limit.

    A CDF such as exp(x)/(1 + exp(x)) turns to NaN far out, long after it has settled. A truncated
    quantile function such as ppf(u/2) turns to NaN as soon as it arrives, so NaN asks for a closer
    match.
    """
    last = values[~np.isnan(values)][-8:]
    closeness = 1e-6 if np.isnan(values[-1]) else 1e-3
    return bool(len(last) == 8 and (abs(last - limit) < closeness).all())


def _is_cdf(below: Doubles, inside: Doubles, above: Doubles) -> bool:
    """Whether it rises to 1, with some of that rise outside [0, 1]."""
    right = np.append(inside, above[~np.isnan(above)])
    if not (_settles_at(1, above) and (np.diff(right) >= -1e-12).all()):
        return False
    gains_below = _settles_at(0, below) and 1e-5 < below[0] <= inside[0]
    return bool(right[-1] - inside[-1] > 1e-9 or gains_below)


def _is_density(x: Doubles, below: Doubles, inside: Doubles, above: Doubles) -> bool:
    """Whether it dies away, with area outside [0, 1], and has an area of 1 or ends at exactly 0."""
    if (above < 0).any() or not _settles_at(0, above):
        return False
    left, right = (np.trapezoid(np.fmax(side, 0), x) for side in (below, above))
    # A formula for x ≥ 0 may be anything below 0, so its area counts only if it suits.
    for outside in right, left + right:
        if outside > 0 and abs(inside[:-2].mean() + outside - 1) < 0.02:
            return True
    is_left_only = not inside.any() and left > 0
    return bool((0 < right < np.inf or is_left_only) and above[~np.isnan(above)][-1] == 0)
