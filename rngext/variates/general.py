"""Distributions that the user supplies, as a table or as a SciPy object."""

from collections.abc import Callable, Sequence
from typing import Any

import numpy as np
from numpy.random import Generator
from numpy.typing import ArrayLike, NDArray

from rngext.variates._sampling import LEAST_UNIFORM, UNIFORM, fill
from rngext.variates._tables import Discrete, Empirical, is_in_order
from rngext.variates.arguments import (
    Doubles,
    Size,
    in_memory_order,
    output_array,
    real_numbers,
    require,
    result,
)


def discrete(
    rng: Generator,
    values: Sequence[Any] | NDArray[Any],
    p: ArrayLike,
    size: Size = None,
    *,
    out: NDArray[Any] | None = None,
    antithetic: bool = False,
) -> Any:
    """Return ``values[i]`` with probability ``p[i]``: the first whose cumulative p exceeds u.

    Numbers are taken in rising order, so that the variate is monotone in u; labels in the
    order given. The result has the dtype of ``values``, or of ``out`` if that can hold them.

    >>> rng = rngext.Generator(rngext.MRG32k3a.from_state([12345] * 6))
    >>> rngext.variates.discrete(rng, [0, 1, 2], [0.3, 0.5, 0.2], size=4)
    array([0, 1, 1, 2])
    """
    if size is None and out is None and is_in_order(values):
        return values[Discrete(p, len(values)).draw(rng, antithetic)]
    choices, p = np.array(values), real_numbers(p, "p")
    if choices.ndim != 1:
        raise ValueError(f"values must be one-dimensional, not of shape {choices.shape}")
    if choices.dtype.kind in "biuf" and choices.shape == p.shape:
        require(~np.isnan(choices), "values must not be NaN")
        order = np.argsort(choices, kind="stable")
        choices, p = choices[order], p[order]
    elif choices.dtype.kind == "U" and not all(isinstance(value, str) for value in values):
        choices = np.array(values, dtype=object)  # NumPy would turn the numbers into text
    table = Discrete(p, len(choices))
    if isinstance(out, np.ndarray) and np.can_cast(choices.dtype, out.dtype):
        choices = choices.astype(out.dtype)
    filled = output_array(size, out, dtype=choices.dtype)
    cells = table.cells(fill(rng, np.empty(filled.size), UNIFORM), antithetic)
    choices.take(cells, out=in_memory_order(filled), mode="clip")
    return result(filled, size, out)


def empirical(
    rng: Generator,
    values: ArrayLike,
    frequencies: ArrayLike | None = None,
    size: Size = None,
    *,
    out: Doubles | None = None,
    antithetic: bool = False,
) -> Any:
    """Return variates interpolated linearly from a sample, or from grouped frequencies.

    From a sample the variate is ``np.quantile(values, u)``. With ``frequencies``, which need
    not sum to 1, ``values`` are the groups' edges: one more than there are groups.

    >>> rng = rngext.Generator(rngext.MRG32k3a.from_state([12345] * 6))
    >>> rngext.variates.empirical(rng, [0, 0.5, 1, 1.5, 2], [31, 10, 25, 34], size=2)
    array([0.20485665, 0.54263783])
    """
    table = Empirical(values, frequencies)
    if size is None and out is None:
        return table.draw(rng, antithetic)
    filled = fill(rng, output_array(size, out), UNIFORM)
    table.invert(in_memory_order(filled), antithetic)
    return filled


def inverse(
    rng: Generator,
    distribution: Any,
    size: Size = None,
    *,
    out: Doubles | None = None,
    antithetic: bool = False,
) -> Any:
    """Return the quantile of a SciPy distribution at u, as float64 for discrete ones too.

    Both kinds are taken: frozen ones such as ``scipy.stats.poisson(4)`` and the newer
    ``scipy.stats.Normal(mu=0, sigma=1)``.

    >>> import scipy.stats
    >>> rng = rngext.Generator(rngext.MRG32k3a.from_state([12345] * 6))
    >>> rngext.variates.inverse(rng, scipy.stats.poisson(4), size=4)
    array([2., 3., 3., 6.])
    """
    quantile = _quantile_function(distribution, antithetic)
    with np.errstate(all="ignore"):
        median = np.asarray(quantile(0.5), np.float64)
    require(np.isfinite(median), "the distribution has invalid parameters: its median is no number")
    filled = output_array(size, out, median)
    filled[...] = _finite_quantiles(quantile, fill(rng, np.empty_like(filled), UNIFORM))
    return result(filled, size, out)


def _finite_quantiles(quantile: Callable[[Any], Any], u: Doubles) -> Any:
    """At 0 SciPy gives minus infinity, or a value just outside a discrete support.

    Some of its formulas also overflow within a few roundings of either end, so a uniform that
    fails there is moved inwards.
    """
    with np.errstate(all="ignore"):
        x = quantile(np.where(u > 0, u, LEAST_UNIFORM))
        for edge in 2.0**-50, 2.0**-44, 2.0**-38:
            if (failed := ~np.isfinite(x)).any():
                x = np.where(failed, quantile(np.clip(u, edge, 1 - edge)), x)
    require(np.isfinite(x), "the distribution's inverse CDF returned NaN or an infinity")
    return x


def _quantile_function(distribution: Any, from_above: bool) -> Callable[[Any], Any]:
    for name in ("isf", "iccdf") if from_above else ("ppf", "icdf"):
        if callable(function := getattr(distribution, name, None)):
            return function  # type: ignore[no-any-return]
    raise TypeError(
        f"distribution must be one of SciPy's, such as scipy.stats.gamma(2), not {distribution!r}"
    )
