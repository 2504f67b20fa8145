"""The empirical CDF and the Q–Q plot: sorted values against what they should be."""

from dataclasses import replace
from typing import Any, Unpack

import numpy as np
import scipy.stats
from matplotlib.axes import Axes

from rngext.plot._common import (
    ALERT,
    BAND,
    DATA,
    FEW_CATEGORIES,
    THEORY,
    Source,
    axes,
    category_ticks,
    coordinates,
    documented,
    level,
    sample_of,
)
from rngext.stats import KSResult, ks
from rngext.stats.access import (
    HARMLESS_STEP,
    Batch,
    DataOptions,
    Floats,
    Integers,
    as_cdf,
    levels_of,
    stepped_test,
    takes_data_options,
)

# More points than this on a curve add to the file and not to the picture.
_CURVE_POINTS = 2000
# From this many values on, the band is too thin to see beside the diagonal.
_DEVIATION_FROM = 1000


def _ranks(n: int) -> Integers:
    """Return evenly spread indices into n sorted values, the first and last among them."""
    return np.linspace(0, n - 1, min(n, _CURVE_POINTS)).round().astype(np.intp)


def _model(dist: Any, cdf: Any) -> Any:
    if dist is not None and cdf is not None:
        raise TypeError("dist and cdf are two names for one argument: give only one")
    return cdf if dist is None else dist


def _has_steps(batch: Batch) -> bool:
    """Return whether the data is discrete, unless on a grid that the tests would find harmless."""
    data = batch.data
    return data.is_tabulated and (
        data.categories > 0 or batch.n**0.5 * data.resolution > HARMLESS_STEP
    )


@takes_data_options
@documented
def ecdf(
    source: Source | Batch,
    dist: Any = None,
    *,
    n: int | None = None,
    alpha: float = 0.05,
    cdf: Any = None,
    ax: Axes | None = None,
    **options: Unpack[DataOptions],
) -> Axes:
    """Draw the empirical CDF against the expected one, and mark Kolmogorov and Smirnov's D.

    The curve leaves the band anywhere with probability `alpha`. From 1,000 values on, the expected
    CDF is subtracted, so that the deviation and its band can be seen, and the values of another
    distribution are placed by their expected share.

    Parameters
    ----------
    {source}
    dist : callable, SciPy distribution or its name, optional
        Another name for `cdf`.
    {n}
    {alpha}
    {cdf}
    {ax_options_returns}

    See Also
    --------
    rngext.stats.ks : The test of the distance D.

    Examples
    --------
    >>> rngext.plot.ecdf([0.44, 0.81, 0.14, 0.05, 0.93]).get_title()
    'Empirical CDF: D = 0.26, p = 0.81'
    """
    band, model = level(alpha), _model(dist, cdf)
    batch = sample_of(source, n, options, unit=model is None)
    has_steps = _has_steps(batch)
    result, (x, reached, expected), at = _stepped(batch) if has_steps else _continuous(batch, model)
    width, subtracted = result.critical_value(alpha), batch.n >= _DEVIATION_FROM
    base, xlabel = expected if subtracted else np.zeros(len(x)), "value"
    if subtracted and model is not None:
        # A long tail would squeeze the rest into a corner.
        x, at, xlabel = expected, (at[1], at[1]), "expected share at or below"
    low, high = expected - width - base, expected + width - base
    if not subtracted:
        low, high = low.clip(0), high.clip(max=1)
    ax = axes(ax)
    ax.fill_between(x, low, high, color=BAND, linewidth=0, label=band)
    ax.plot(x, reached - base, color=DATA, linewidth=1 if subtracted else 1.5, label="sample")
    ax.plot(x, expected - base, color=THEORY, linewidth=1, linestyle="--")
    where, foot = at[0], 0 if subtracted else at[1]
    tip = foot + (result.d_plus if result.d_plus > result.d_minus else -result.d_minus)
    ax.plot([where, where], [foot, tip], color=ALERT, linewidth=2, marker="_", ms=12, label="D")
    title = f"Empirical CDF: D = {result.statistic:.3g}, p = {result.pvalue:.2g}"
    ylabel = "sample − expected" if subtracted else "share at or below"
    ax.set(title=title, xlabel=xlabel, ylabel=ylabel)
    if has_steps and len(batch.data.shares) <= FEW_CATEGORIES:
        category_ticks(ax.xaxis, batch.data)
    _legend(ax, max(width, result.statistic) if subtracted else None)
    return ax


# The corners of the sample's curve: their x, the share reached, and the share expected.
_Curves = tuple[Floats, Floats, Floats]


def _continuous(batch: Batch, model: Any) -> tuple[KSResult, _Curves, tuple[float, float]]:
    """Return the test, the curves, and the position of D with the share expected there."""
    result = ks(Batch(batch.rows), model)
    x, at = np.sort(batch.rows[0]).astype(np.float64), result.location
    extreme = np.searchsorted(x, at, "right") - 1, np.searchsorted(x, at)
    ranks = np.union1d(_ranks(len(x)), extreme)
    # Between the steps of a small sample, the expected CDF is a curve.
    grid = np.linspace(0, 1, 200) if model is None else np.linspace(x[0], x[-1], 200)
    corners = np.concatenate([x[ranks], x[ranks], grid])
    shares = np.concatenate([ranks, ranks + 1, np.searchsorted(x, grid, "right")]) / len(x)
    order = np.lexsort([shares, corners])
    corners = np.append(corners[order], at)
    due = corners if model is None else levels_of(as_cdf(model), Batch(corners[None]))[0]
    return result, (corners[:-1], shares[order], due[:-1]), (at, due[-1])


def _stepped(batch: Batch) -> tuple[KSResult, _Curves, tuple[float, float]]:
    """Do as `_continuous` does for discrete data, whose expected CDF has steps too."""
    result = stepped_test("", replace(batch, scale=1), None)
    at, due = coordinates(batch.data), batch.data.shares.cumsum()
    shares = np.bincount(batch.data.indices(batch.rows[0]), minlength=len(at)).cumsum() / batch.n
    step, worst = at[1] - at[0], int(batch.data.indices(np.array([result.location]))[0])
    corners = np.column_stack([at, at + step]).ravel()
    return result, (corners, shares.repeat(2), due.repeat(2)), (at[worst] + step / 2, due[worst])


@takes_data_options
@documented
def qq(
    source: Source | Batch,
    dist: Any = None,
    *,
    n: int | None = None,
    alpha: float = 0.05,
    cdf: Any = None,
    ax: Axes | None = None,
    **options: Unpack[DataOptions],
) -> Axes:
    """Draw the sorted values against the expected quantiles at i/(n + 1).

    Each point lies outside the band with probability `alpha`. From 1,000 values on, the expected
    quantile is subtracted, so that the deviation and its band can be seen; where the band flares
    in a tail, they are measured in its half-widths. Discrete values are first placed at random
    within their steps of [0, 1]. A `cdf` that is a plain function has no quantiles, so the values
    are put through it and compared with uniform ones.

    Parameters
    ----------
    {source}
    dist : callable, SciPy distribution or its name, optional
        Another name for `cdf`.
    {n}
    {alpha}
    {cdf}
    {ax_options_returns}

    See Also
    --------
    ecdf : The same comparison, with a band for the whole curve.

    Examples
    --------
    >>> rngext.plot.qq([0.9, 0.2, 0.4]).lines[-1].get_xydata().tolist()
    [[0.25, 0.2], [0.5, 0.4], [0.75, 0.9]]
    """
    band, model = level(alpha), _model(dist, cdf)
    batch = sample_of(source, n, options, unit=model is None)
    x, title, ppf = batch.rows[0], "Q–Q", scipy.stats.uniform.ppf
    if model is None:
        if _has_steps(batch):
            x, title = batch.data.spread(x, batch.rng()), "Q–Q, with each step spread out"
    else:
        function = model.cdf if hasattr(model, "ppf") and hasattr(model, "dist") else as_cdf(model)
        owner: Any = getattr(function, "__self__", None)
        if hasattr(owner, "ppf"):
            ppf = owner.ppf
        else:
            x, title = levels_of(function, batch)[0], "Q–Q of the values' CDF"
    x, ranks = np.sort(x), _ranks(len(x))
    expected = ppf((ranks + 1) / (len(x) + 1))
    low, high = map(ppf, scipy.stats.beta.interval(1 - alpha, ranks + 1, len(x) - ranks))
    if not np.isfinite(expected).all():
        raise ValueError("the distribution has no quantiles: are its parameters valid?")
    drawn, line, ylabel, reach = x[ranks], expected, "sample quantile", None
    if len(x) >= _DEVIATION_FROM:
        drawn, low, high, line = (curve - expected for curve in (drawn, low, high, line))
        ylabel = "sample − expected"
        if high.max() > 3 * np.median(high) and high.min() > 0 > low.max():
            drawn, ylabel = drawn / np.where(drawn > 0, high, -low), "deviation, in half-bands"
            low, high = line - 1, line + 1
        reach = float(np.abs([drawn, low, high]).max())
    ax = axes(ax)
    ax.fill_between(expected, low, high, color=BAND, linewidth=0, label=band)
    ax.plot(expected, line, color=THEORY, linewidth=1, linestyle="--")
    ax.plot(expected, drawn, ".", color=DATA, markersize=6 if len(x) < 200 else 2)
    ax.set(title=title, xlabel="expected quantile", ylabel=ylabel)
    _legend(ax, reach)
    return ax


def _legend(ax: Axes, reach: float | None) -> None:
    """Add the legend: beside a diagonal, or above deviations of up to `reach`."""
    if not reach:
        ax.legend(loc="upper left", frameon=False, fontsize="small")
    else:
        ax.set_ylim(-1.15 * reach, 1.5 * reach)
        ax.legend(loc="upper center", ncols=3, frameon=False, fontsize="small", columnspacing=1)
