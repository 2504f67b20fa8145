"""One form for SciPy's two styles of distribution, and for a plain quantile function."""

import inspect
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import numpy as np

from rngext.variates._arguments import Doubles
from rngext.variates._building.bare_density import ppf_in_batches
from rngext.variates._building.budget import Budget, Function
from rngext.variates._building.lookalikes import refuse_by_name, refuse_by_values
from rngext.variates._building.tails import BuildError
from rngext.variates._building.zipfian import Zipfian, is_slow_in_scipy
from rngext.variates._table_parts import refuse_masked_parameters

# Their densities are quicker than their CDFs, and as exact. They are listed by name, because a
# table must not depend on a timing.
_SLOW_IN_THE_TAILS = ("skewnorm", "truncnorm")
# Its CDF is a numerical integral that asks for eight digits, like that of any bare density.
_INTEGRATED_LOOSELY = ("geninvgauss",)


@dataclass(frozen=True)
class Source:
    """A distribution's functions.

    Where a distribution has no formula for one, SciPy makes it from the others by summing,
    integrating, differencing or searching, value by value. The flags say which are formulas.
    """

    low: float
    high: float
    ppf: Function
    isf: Function
    cdf: Function | None = None
    sf: Function | None = None
    density: Function | None = None
    has_quantile: bool = True
    has_cdf: bool = False
    is_discrete: bool = False
    #: Whether the CDF is likely to be a numerical integral, formula or not.
    is_slow: bool = False
    #: The location parameter.
    shift: float = 0.0
    #: The values and probabilities of a discrete distribution that was given as a list.
    listing: tuple[Doubles, Doubles] | None = None


def describe(distribution: Any) -> str:
    """Return a short name for messages."""
    if hasattr(distribution, "dist") and hasattr(distribution, "kwds"):
        given = [*map(str, distribution.args), *(f"{k}={v}" for k, v in distribution.kwds.items())]
        name = f"{distribution.dist.name}({', '.join(given)})"
    elif hasattr(distribution, "icdf") and not inspect.isclass(distribution):
        name = " ".join(str(distribution).split())
    else:
        names = (getattr(distribution, key, None) for key in ("name", "__name__"))
        name = str(next(filter(None, names), "Distribution"))
        name = type(distribution).__name__ if name == "Distribution" else name  # SciPy's default
    return name if len(name) <= 60 else name[:57] + "..."


def source_of(distribution: Any, budget: Budget) -> Source:
    """Return the functions of whatever `Sampler` was given."""
    if not inspect.isclass(distribution):
        refuse_masked_parameters(distribution)
        _refuse_if_too_slow(getattr(distribution, "__self__", distribution))  # or its ppf method
        if _has(distribution, "support", "ppf", "isf", "cdf", "sf"):
            return _classic(distribution, budget)
        if _has(distribution, "support", "icdf", "iccdf", "cdf", "ccdf", "pdf"):
            return _modern(distribution, budget)
        for name in "ppf", "icdf":
            if _has(distribution, name):
                return _plain(_for_arrays(getattr(distribution, name), budget), budget)
        refuse_by_name(distribution)
        if callable(distribution):
            ppf = _for_arrays(distribution, budget)
            refuse_by_values(distribution, ppf)
            return _plain(ppf, budget)
    raise TypeError(
        "distribution must be one of SciPy's, such as scipy.stats.gamma(2), or a quantile "
        f"function, not {distribution!r:.60}"
    )


def _has(distribution: object, *methods: str) -> bool:
    return all(callable(getattr(distribution, name, None)) for name in methods)


def _classic(distribution: Any, budget: Budget) -> Source:
    from scipy.stats import rv_continuous, rv_discrete

    family = getattr(distribution, "dist", distribution)
    name = getattr(family, "name", "")
    shape_count: int = getattr(family, "numargs", 0)
    if family is distribution and shape_count and not hasattr(family, "xk"):
        raise TypeError(f"{name} needs its parameters, as in {name}({family.shapes})")
    is_discrete = isinstance(family, rv_discrete)
    base = rv_discrete if is_discrete else rv_continuous

    def defines(method: str) -> bool:
        """Whether the family overrides one of the methods that SciPy tells subclasses to."""
        return getattr(type(family), method, None) is not getattr(base, method)

    low, high = _support(distribution)
    shapes, loc, scale = _parameters(distribution, family)
    density = "pmf" if is_discrete else "pdf"
    has_density = hasattr(distribution, density) and (defines("_" + density) or is_discrete)
    functions = distribution
    if _name_in_scipy(family) == "zipfian" and is_slow_in_scipy(*shapes):
        functions = Zipfian(float(shapes[0]), float(shapes[1]), loc)
    if name == "vonmises":  # SciPy's support is the circle, unrolled
        low, high = loc - np.pi * scale, loc + np.pi * scale
    ppf, isf = budget.metered(distribution.ppf), budget.metered(distribution.isf)
    if isinstance(family, rv_continuous) and has_density:
        if not any(map(defines, ["_cdf", "_ppf", "pdf", "cdf", "ppf"])):
            ppf = ppf_in_batches(family, shapes, loc, scale, budget)
    is_list = is_discrete and hasattr(family, "xk")
    return Source(
        low,
        high,
        *(ppf, isf, budget.metered(functions.cdf), budget.metered(functions.sf)),
        budget.metered(getattr(functions, density)) if has_density else None,
        has_quantile=defines("_ppf"),
        has_cdf=defines("_cdf") and name not in _INTEGRATED_LOOSELY,
        is_discrete=is_discrete,
        is_slow=not defines("_ppf") or name in _SLOW_IN_THE_TAILS,
        shift=loc,
        listing=(family.xk - family.xk[0] + low, family.pk) if is_list else None,
    )


def _parameters(distribution: Any, family: Any) -> tuple[list[Any], float, float]:
    """Return a classic distribution's shapes, location and scale, however they were passed."""
    names = (getattr(family, "shapes", None) or "").replace(",", " ").split()
    given = dict(zip([*names, "loc", "scale"], getattr(distribution, "args", ()), strict=False))
    given = {"loc": 0, "scale": 1, **given, **getattr(distribution, "kwds", {})}
    loc, scale = (float(np.ravel(given[name])[0]) for name in ("loc", "scale"))
    return [np.squeeze(given.get(name, np.nan))[()] for name in names], loc, scale


def _name_in_scipy(family: object) -> str:
    """Return the name of one of SciPy's own families, and nothing for a user's subclass."""
    return getattr(family, "name", "") if type(family).__module__.startswith("scipy.") else ""


def _refuse_if_too_slow(distribution: Any) -> None:
    """Refuse the two families that take milliseconds a value, unless SciPy has a formula."""
    name = _name_in_scipy(getattr(distribution, "dist", None))
    if name not in ("studentized_range", "levy_stable"):
        return
    _support(distribution)  # refuses parameters that are arrays, or invalid
    shapes = _parameters(distribution, distribution.dist)[0]
    if (name == "studentized_range" and shapes[1] < 1e5) or (
        name == "levy_stable" and shapes[0] != 2 and tuple(shapes) not in [(1, 0), (0.5, 1)]
    ):
        raise BuildError(
            "its functions are too slow, as SciPy integrates anew for each value; "
            "variates.inverse may still serve it"
        )


def _modern(distribution: Any, budget: Budget) -> Source:
    kinds = {kind.__name__ for kind in type(distribution).__mro__}  # SciPy exports neither name
    is_discrete = "DiscreteDistribution" in kinds

    def iccdf(p: Doubles) -> Any:
        try:
            return distribution.iccdf(p)
        except TypeError:  # SciPy 1.17, at a small p, for parameters and no formula
            return distribution.icdf(1 - p)

    names = "icdf", "cdf", "ccdf", "pmf" if is_discrete else "pdf"
    ppf, cdf, sf, density = (budget.metered(getattr(distribution, name)) for name in names)
    isf = budget.metered(iccdf)
    low, high = _support(distribution)
    is_mixture = "Mixture" in kinds
    has_formula = not is_mixture and _has_cdf_formula(distribution, np.clip(0.0, low, high))
    return Source(
        low,
        high,
        *(ppf, isf, cdf, sf, density),
        has_quantile=not is_mixture,
        has_cdf=has_formula or not is_discrete,
        is_discrete=is_discrete,
        is_slow=not (is_mixture or has_formula),
        shift=float(np.ravel(getattr(distribution, "loc", 0.0))[0]),
    )


def _has_cdf_formula(distribution: Any, x: float) -> bool:
    try:
        distribution.cdf(x, method="formula")
    except NotImplementedError:
        return False
    return True


def _support(distribution: Any) -> tuple[float, float]:
    low, high = distribution.support()
    if np.size(low) != 1 or np.size(high) != 1:
        raise BuildError("its parameters must be scalars; variates.inverse takes arrays")
    low, high = float(np.asarray(low).item()), float(np.asarray(high).item())
    if not low <= high:
        raise BuildError("it has invalid parameters")
    return low, high


def _for_arrays(function: Callable[[Any], Any], budget: Budget) -> Function:
    median = np.asarray(function(0.5))  # a mistake in the function shows here, as it is
    if median.size != 1 or median.dtype.kind not in "biuf":
        raise TypeError(f"a quantile function must return one real number, not {median!r:.60}")
    try:
        takes_arrays = np.shape(function(np.array([0.25, 0.5, 0.75]))) == (3,)
    except (TypeError, ValueError):
        takes_arrays = False

    def one_by_one(u: Doubles) -> Doubles:
        return np.array([function(x) for x in u.tolist()], np.float64).ravel()

    return budget.metered(function) if takes_arrays else budget.metered(one_by_one, cost=4)


def _plain(ppf: Function, budget: Budget) -> Source:
    try:
        ends = ppf(np.array([0.0, 1.0]))
    except (LookupError, AssertionError):  # it need not be defined there
        ends = np.full(2, np.nan)
    near_ends = ppf(np.array([2.0**-40, 1 - 2.0**-40]))
    if near_ends[0] > near_ends[1]:
        raise BuildError("a quantile function must not fall as u rises; is it a density?")
    budget.last_error = None
    low = ends[0] if ends[0] <= near_ends[0] else -np.inf
    high = ends[1] if ends[1] >= near_ends[1] else np.inf
    return Source(low, high, ppf, lambda q: ppf(1 - q))
