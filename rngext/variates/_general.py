# mypy: disable-error-code="overload-overlap"
"""Distributions that the user supplies with each call, as a table or as a SciPy object."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from functools import partial
from typing import Any, TypeVar, overload

import numpy as np
from numpy.random import Generator
from numpy.typing import ArrayLike, NDArray

from rngext.bitgen.threads import thread_count
from rngext.variates._arguments import (
    LEAST_UNIFORM,
    Doubles,
    Size,
    Source,
    output_array,
    require,
    result,
    streams_shape,
)
from rngext.variates._docstrings import with_shared_parts
from rngext.variates._filling import fill_converted, fill_uniforms
from rngext.variates._table_parts import discrete_table, empirical_table, refuse_masked_parameters
from rngext.variates._tables import draw_empirical, draw_index, is_in_order

_Value = TypeVar("_Value")


@overload
def discrete(
    rng: Generator,
    values: Sequence[_Value],
    p: ArrayLike,
    size: None = None,
    *,
    out: None = None,
    antithetic: bool = False,
    threads: int = 1,
) -> _Value: ...
@overload
def discrete(
    rng: Generator,
    values: NDArray[np.integer[Any]],
    p: ArrayLike,
    size: None = None,
    *,
    out: None = None,
    antithetic: bool = False,
    threads: int = 1,
) -> int: ...
@overload
def discrete(
    rng: Generator,
    values: NDArray[np.floating[Any]],
    p: ArrayLike,
    size: None = None,
    *,
    out: None = None,
    antithetic: bool = False,
    threads: int = 1,
) -> float: ...
@overload
def discrete(
    rng: Generator,
    values: NDArray[Any],
    p: ArrayLike,
    size: None = None,
    *,
    out: None = None,
    antithetic: bool = False,
    threads: int = 1,
) -> object: ...
@overload
def discrete(
    rng: Source,
    values: Sequence[Any] | NDArray[Any],
    p: ArrayLike,
    size: Size = None,
    *,
    out: NDArray[Any] | None = None,
    antithetic: bool = False,
    threads: int = 1,
) -> NDArray[Any]: ...
@with_shared_parts
def discrete(
    rng: Source,
    values: Sequence[Any] | NDArray[Any],
    p: ArrayLike,
    size: Size = None,
    *,
    out: NDArray[Any] | None = None,
    antithetic: bool = False,
    threads: int = 1,
) -> object:
    """Draw from a list of values or labels, each with its own probability.

    Parameters
    ----------
    {rng}
    {discrete_table}
    {table_size}
    {options}

    Returns
    -------
    scalar or ndarray
        One value if there is no `size`, `out` or array of streams. Otherwise an array, with the
        dtype of `values`, or of `out` if that can hold them.

    Raises
    ------
    ValueError
        If `values` and `p` differ in length, are empty or masked, or if `p` is no list of
        probabilities. Nothing is drawn then.

    See Also
    --------
    Sampler.discrete : The same values, without reading the table again at each call.
    categorical : Indices, from a row of probabilities for each value.

    Notes
    -----
    For values :math:`x_i`, the probabilities are

    .. math:: P(x_i) = p_i.

    The variate is the first value whose cumulative probability exceeds u.

    Examples
    --------
    >>> rng = rngext.Generator(rngext.MRG32k3a.from_state([12345] * 6))
    >>> rngext.variates.discrete(rng, [0, 1, 2], [0.3, 0.5, 0.2], size=4)
    array([0, 1, 1, 2])
    >>> rng = rngext.variates.given([0.8])
    >>> rngext.variates.discrete(rng, ["sun", "rain"], [0.7, 0.3])
    'rain'
    """
    if _is_single(rng, size, out, threads) and is_in_order(values):
        return values[draw_index(rng, p, len(values), antithetic)]
    return discrete_table(values, p).draw(rng, size, out, antithetic, threads)


@overload
def empirical(
    rng: Generator,
    values: ArrayLike,
    frequencies: ArrayLike | None = None,
    size: None = None,
    *,
    out: None = None,
    antithetic: bool = False,
    threads: int = 1,
) -> float: ...
@overload
def empirical(
    rng: Source,
    values: ArrayLike,
    frequencies: ArrayLike | None = None,
    size: Size = None,
    *,
    out: Doubles | None = None,
    antithetic: bool = False,
    threads: int = 1,
) -> Doubles: ...
@with_shared_parts
def empirical(
    rng: Source,
    values: ArrayLike,
    frequencies: ArrayLike | None = None,
    size: Size = None,
    *,
    out: Doubles | None = None,
    antithetic: bool = False,
    threads: int = 1,
) -> object:
    r"""Draw from a continuous distribution that interpolates a sample or a histogram.

    Parameters
    ----------
    {rng}
    {empirical_table}
    {table_size}
    {options}

    Returns
    -------
    float or ndarray of float64
        One variate if there is no `size`, `out` or array of streams. Otherwise an array.

    Raises
    ------
    ValueError
        If the data are too few, not finite or masked, or if the edges fall or do not match the
        frequencies. Nothing is drawn then.

    See Also
    --------
    Sampler.empirical : The same values, without reading the data again at each call.
    discrete : Only the values that were observed.

    Notes
    -----
    If the group from :math:`x_{i-1}` to :math:`x_i` has the share :math:`p_i` of the frequencies,
    the density within it is

    .. math:: f(x) = \frac{p_i}{x_i - x_{i-1}}.

    The variate is the x at which the CDF equals u. The gaps of a sorted sample are groups with
    equal shares, which makes the variate ``np.quantile(values, u)``. No variate lies outside the
    range of `values`.

    Examples
    --------
    Of 100 repairs, 31 took up to half an hour, 10 from a half to one hour, and so on.

    >>> rng = rngext.Generator(rngext.MRG32k3a.from_state([12345] * 6))
    >>> hours, counts = [0, 0.5, 1, 1.5, 2], [31, 10, 25, 34]
    >>> rngext.variates.empirical(rng, hours, counts, size=2)
    array([0.20485665, 0.54263783])
    """
    if _is_single(rng, size, out, threads):
        return draw_empirical(rng, values, frequencies, antithetic)
    return empirical_table(values, frequencies).draw(rng, size, out, antithetic, threads)


@overload
def inverse(
    rng: Generator,
    distribution: object,
    size: None = None,
    *,
    out: None = None,
    antithetic: bool = False,
    threads: int = 1,
) -> float: ...
@overload
def inverse(
    rng: Source,
    distribution: object,
    size: Size = None,
    *,
    out: Doubles | None = None,
    antithetic: bool = False,
    threads: int = 1,
) -> Doubles: ...
@with_shared_parts
def inverse(
    rng: Source,
    distribution: object,
    size: Size = None,
    *,
    out: Doubles | None = None,
    antithetic: bool = False,
    threads: int = 1,
) -> object:
    """Draw from a SciPy distribution, by calling its own quantile function at u.

    It needs no preparation and takes parameters that are arrays, but it is only as fast and as
    accurate as SciPy. Each call has a high fixed cost, so ask for many values at once.

    Parameters
    ----------
    {rng}
    distribution : SciPy distribution
        A univariate one of either style: ``scipy.stats.poisson(4)`` or
        ``scipy.stats.Normal(mu=0, sigma=1)``.
    {size}
    {options}

    Returns
    -------
    {floats}
        Discrete distributions give floats too.

    Raises
    ------
    ValueError
        If the parameters are invalid or masked, or if SciPy returns NaN or an infinity.
    TypeError
        If `distribution` has no quantile function, as a density or a CDF has none.

    See Also
    --------
    Sampler : Much faster, if all values have the same parameters.

    Examples
    --------
    >>> import scipy.stats
    >>> rng = rngext.Generator(rngext.MRG32k3a.from_state([12345] * 6))
    >>> rngext.variates.inverse(rng, scipy.stats.poisson(4), size=4)
    array([2., 3., 3., 6.])
    """
    quantile = _quantile_function(distribution, antithetic)
    refuse_masked_parameters(distribution)
    with np.errstate(all="ignore"):
        median = np.asarray(quantile(0.5), np.float64)
    require(np.isfinite(median), "the distribution has invalid parameters: its median is no number")
    filled = output_array(rng, size, out, median)
    # SciPy may yet fail, which must leave out as it was.
    drawn = filled if out is None else np.empty_like(np.asarray(filled))
    if median.ndim == 0:
        fill_converted(rng, partial(_finite_quantiles, quantile), drawn, threads)
    else:
        fill_uniforms(rng, drawn, thread_count(threads))
        drawn = _finite_quantiles(quantile, drawn)
    if drawn is not filled:
        filled[...] = drawn
    return result(filled, size, out)


def _is_single(rng: Source, size: Size, out: object, threads: int) -> bool:
    return size is None and out is None and thread_count(threads) > 0 and not streams_shape(rng)


def _finite_quantiles(quantile: Callable[[Any], Any], u: Doubles) -> Any:
    """Return SciPy's quantiles, moving a uniform inwards where its quantile would be no variate.

    At 0 SciPy gives minus infinity, or a value just outside a discrete support. Some of its
    formulas also overflow very near either end.
    """
    with np.errstate(all="ignore"):
        x = quantile(np.where(u > 0, u, LEAST_UNIFORM))
        for edge in 2.0**-50, 2.0**-44, 2.0**-38:
            if (failed := ~np.isfinite(x)).any():
                x = np.where(failed, quantile(np.clip(u, edge, 1 - edge)), x)
    require(np.isfinite(x), "the distribution's inverse CDF returned NaN or an infinity")
    return x


def _quantile_function(distribution: object, from_above: bool) -> Callable[[Any], Any]:
    for name in ("isf", "iccdf") if from_above else ("ppf", "icdf"):
        if callable(function := getattr(distribution, name, None)):
            return function  # type: ignore[no-any-return]
    from rngext.variates._building.lookalikes import refuse_by_name

    refuse_by_name(distribution)
    raise TypeError(
        "distribution must be one of SciPy's, such as scipy.stats.gamma(2), not "
        f"{distribution!r:.60}; a Sampler takes a quantile function too"
    )
