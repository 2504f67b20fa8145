"""Distributions whose inverse CDF is a formula.

Each function starts with a short cut for parameters that are plain, and plainly valid, numbers.
"""

from typing import Any

import numpy as np
from numpy.random import Generator
from numpy.typing import ArrayLike

from rngext.variates._sampling import (
    EXPONENTIAL,
    NORMAL,
    UNIFORM,
    draw_triangular,
    draw_weibull,
    fill,
    scaled,
    triangular_of_uniform,
    weibull_of_exponential,
)
from rngext.variates.arguments import Doubles, Size, output_array, real_numbers, require, result

_PLAIN = (float, int)
# No standard exponential exceeds 53 ln 2, and no standard normal 8.3.
_LARGEST_STANDARD = 37.0


def uniform(
    rng: Generator,
    low: ArrayLike = 0.0,
    high: ArrayLike = 1.0,
    size: Size = None,
    *,
    out: Doubles | None = None,
    antithetic: bool = False,
) -> Any:
    """Return low + (high − low)·u.

    >>> rng = rngext.Generator(rngext.MRG32k3a.from_state([12345] * 6))
    >>> rngext.variates.uniform(rng, 10, 20, size=2)
    array([11.27011122, 13.18527565])
    """
    if isinstance(low, _PLAIN) and isinstance(high, _PLAIN) and -1e300 < low <= high < 1e300:
        return scaled(rng, UNIFORM, low, float(high) - low, size, out, antithetic)
    low, high = real_numbers(low, "low"), real_numbers(high, "high")
    require(low <= high, "low must not exceed high")
    with np.errstate(over="ignore"):
        width = high - low
    require(np.isfinite(width), "high - low overflows a double")
    return _broadcast(rng, UNIFORM, low, width, size, out, antithetic)


def exponential(
    rng: Generator,
    scale: ArrayLike = 1.0,
    size: Size = None,
    *,
    out: Doubles | None = None,
    antithetic: bool = False,
) -> Any:
    """Return −scale·ln(1 − u). ``scale`` is the mean, the reciprocal of the rate.

    >>> rng = rngext.Generator(rngext.MRG32k3a.from_state([12345] * 6))
    >>> round(rngext.variates.exponential(rng, 2.0), 6)
    0.271665
    """
    if isinstance(scale, _PLAIN) and 0.0 <= scale < 1e300:
        return scaled(rng, EXPONENTIAL, 0.0, scale, size, out, antithetic)
    loc = np.zeros(())
    return _broadcast(rng, EXPONENTIAL, loc, _checked_scale(scale, loc), size, out, antithetic)


def normal(
    rng: Generator,
    loc: ArrayLike = 0.0,
    scale: ArrayLike = 1.0,
    size: Size = None,
    *,
    out: Doubles | None = None,
    antithetic: bool = False,
) -> Any:
    """Return loc + scale·Φ⁻¹(u). ``scale`` is the standard deviation.

    >>> rng = rngext.Generator(rngext.MRG32k3a.from_state([12345] * 6))
    >>> rngext.variates.normal(rng, size=2)
    array([-1.14063404, -0.4718202 ])
    """
    if isinstance(loc, _PLAIN) and isinstance(scale, _PLAIN):
        if -1e300 < loc < 1e300 and 0.0 <= scale < 1e300:
            return scaled(rng, NORMAL, loc, scale, size, out, antithetic)
    loc = real_numbers(loc, "loc")
    return _broadcast(rng, NORMAL, loc, _checked_scale(scale, loc), size, out, antithetic)


def weibull(
    rng: Generator,
    a: ArrayLike,
    size: Size = None,
    *,
    scale: ArrayLike = 1.0,
    out: Doubles | None = None,
    antithetic: bool = False,
) -> Any:
    """Return scale·(−ln(1 − u))^(1/a). ``a`` is the shape.

    >>> rng = rngext.Generator(rngext.MRG32k3a.from_state([12345] * 6))
    >>> round(rngext.variates.weibull(rng, 2, scale=10), 6)
    3.685546
    """
    if size is None and out is None and isinstance(a, _PLAIN) and isinstance(scale, _PLAIN):
        if 0.01 < a < 1e300 and 0.0 <= scale < 1e150:
            return draw_weibull(rng, a, scale, antithetic)
    a, scale = real_numbers(a, "a"), _checked_scale(scale, np.zeros(()))
    require(a > 0, "the shape a must be positive")
    with np.errstate(all="ignore"):
        largest = weibull_of_exponential(_LARGEST_STANDARD, a, scale)
    require(np.isfinite(largest), "the shape a is so small that variates would overflow")
    filled = fill(rng, output_array(size, out, a, scale), EXPONENTIAL, antithetic=antithetic)
    return result(weibull_of_exponential(filled, a, scale, out=filled), size, out)


def triangular(
    rng: Generator,
    left: ArrayLike,
    mode: ArrayLike,
    right: ArrayLike,
    size: Size = None,
    *,
    out: Doubles | None = None,
    antithetic: bool = False,
) -> Any:
    """Return variates whose density rises from ``left`` to ``mode`` and falls to ``right``.

    >>> rng = rngext.Generator(rngext.MRG32k3a.from_state([12345] * 6))
    >>> round(rngext.variates.triangular(rng, 0, 1, 2), 6)
    0.504006
    """
    if (
        size is None
        and out is None
        and isinstance(left, _PLAIN)
        and isinstance(mode, _PLAIN)
        and isinstance(right, _PLAIN)
        and -1e15 < left <= mode <= right < 1e15
        and left < right
    ):
        return draw_triangular(rng, left, mode, right, antithetic)
    left, right = real_numbers(left, "left"), real_numbers(right, "right")
    mode = real_numbers(mode, "mode")
    require(left < right, "left must be below right")
    require((left <= mode) & (mode <= right), "mode must lie between left and right")
    with np.errstate(over="ignore"):
        require(np.isfinite(right - left), "right - left overflows a double")
    filled = fill(rng, output_array(size, out, left, mode, right), UNIFORM)
    triangular_of_uniform(filled, left, mode, right, float(bool(antithetic)), out=filled)
    return result(filled, size, out)


def _checked_scale(given: ArrayLike, loc: Doubles) -> Doubles:
    scale = real_numbers(given, "scale")
    require(scale >= 0, "scale must not be negative")
    with np.errstate(over="ignore"):
        largest = abs(loc) + _LARGEST_STANDARD * scale
    require(np.isfinite(largest), "scale is so large that variates would overflow")
    return scale


def _broadcast(
    rng: Generator,
    kind: int,
    offset: Doubles,
    scale: Doubles,
    size: Size,
    out: Doubles | None,
    antithetic: bool,
) -> Any:
    filled = fill(rng, output_array(size, out, offset, scale), kind, antithetic=antithetic)
    filled *= scale
    filled += offset
    return result(filled, size, out)
