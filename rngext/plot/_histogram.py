"""The histogram: counts in cells or of categories, against the band expected of each."""

from typing import Any, NamedTuple, Unpack

import numpy as np
import scipy.stats
from matplotlib.axes import Axes

from rngext.plot._common import (
    ALERT,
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
from rngext.stats.access import (
    Batch,
    Cdf,
    DataOptions,
    Floats,
    Integers,
    Model,
    as_cdf,
    integer,
    level_cells,
    levels_of,
    takes_data_options,
)

_MOST_BARS = 256


class _Bars(NamedTuple):
    edges: Floats
    counts: Integers
    shares: Floats
    title: str = "Histogram"
    rows: int = 0  # of draws without replacement, in each of which a bar has its share


@takes_data_options
@documented
def histogram(
    source: Source | Batch,
    bins: int | None = None,
    *,
    n: int | None = None,
    alpha: float = 0.05,
    cdf: Any = None,
    ax: Axes | None = None,
    **options: Unpack[DataOptions],
) -> Axes:
    """Draw the counts in equal cells, and the binomial band expected of each.

    A cell holds its left edge. A count lies outside the band with probability at most `alpha`, and
    is then drawn in red. With a `cdf`, the end cells also take the tails.

    Parameters
    ----------
    {source}
    bins : int, optional
        The number of bars. The default is 10, or 20 from 1,000 values on, or one for each of up
        to 256 categories or items of a lottery.
    {n}
    {alpha}
    {cdf}
    {ax_options_returns}

    See Also
    --------
    rngext.stats.chi_square : The test of the counts.

    Examples
    --------
    >>> ax = rngext.plot.histogram([0.1, 0.3, 0.35, 0.8], bins=2)
    >>> [int(bar.get_height()) for bar in ax.containers[0]]
    [3, 1]
    >>> ax = rngext.plot.histogram([1, 2, 2, 5], support=range(1, 7))
    >>> [int(bar.get_height()) for bar in ax.containers[0]]
    [1, 2, 0, 0, 1, 0]
    """
    band, batch = level(alpha), sample_of(source, n, options, unit=cdf is None)
    cells = (10 if batch.n < 1000 else 20) if bins is None else integer("bins", bins, 1, 10_000)
    data, draws = batch.data, batch.draws
    if draws and bins is None and draws[0].shape[1] < draws[1].categories <= _MOST_BARS:
        data, bars = draws[1], _of_draws(*draws)
    elif data.is_tabulated:
        if bins is None and len(data.levels) <= (_MOST_BARS if data.support else FEW_CATEGORIES):
            cells = len(data.levels)
        bars = _of_levels(batch, cells)
    else:
        bars = _of_uniforms(batch, cells) if cdf is None else _of_values(batch, as_cdf(cdf), cells)
    ax = axes(ax)
    _draw(ax, bars, alpha, band)
    ax.set_xlabel("u" if cdf is None and not (data.is_tabulated and data.support) else "value")
    if data.is_tabulated and len(bars.counts) == len(coordinates(data)):
        category_ticks(ax.xaxis, data)
    return ax


def _of_draws(draws: Integers, data: Model) -> _Bars:
    at, m = coordinates(data), data.categories
    edges = np.append(at, 2 * at[-1] - at[-2]) - (at[1] - at[0]) / 2
    counts, shares = np.bincount(draws.ravel(), minlength=m), np.full(m, draws.shape[1] / m)
    return _Bars(edges, counts, shares, f"Counts of {m} items", len(draws))


def _of_uniforms(batch: Batch, bins: int) -> _Bars:
    # k/bins is the very float that a typed 0.3 is, which a multiple of 1/bins need not be.
    edges, x = np.arange(bins + 1) / bins, batch.rows[0]
    return _Bars(edges, np.histogram(x, edges.astype(x.dtype))[0], np.full(bins, 1 / bins))


def _of_levels(batch: Batch, bins: int) -> _Bars:
    cells, at = level_cells(batch.data, bins), coordinates(batch.data)
    counts = batch.count(1, len(cells.shares), cells.of)[0]
    if len(counts) == bins < len(at) and not batch.data.support:
        return _Bars(np.arange(bins + 1) / bins, counts, cells.shares)
    firsts, step = np.unique(cells.of(batch.data.levels), return_index=True)[1], at[1] - at[0]
    edges = np.append(at[firsts], at[-1] + step) - step / 2
    if len(counts) < len(at):
        return _Bars(edges, counts, cells.shares)
    title = f"Counts of {len(at)} " + ("categories" if batch.data.support else "levels, as guessed")
    return _Bars(edges, counts, cells.shares, title)


def _of_values(batch: Batch, cdf: Cdf, bins: int) -> _Bars:
    x = batch.rows[0].astype(np.float64)
    least, low, high, greatest = np.quantile(x, [0, 0.02, 0.98, 1])
    # A heavy tail would squeeze all other values into one cell.
    low, high = max(least, low - (high - low) / 2), min(greatest, high + (high - low) / 2)
    edges = np.histogram_bin_edges([low, high], bins)
    below = levels_of(cdf, Batch(edges[None]))[0, 1:-1]
    counts = np.histogram(x.clip(edges[0], edges[-1]), edges)[0]
    return _Bars(edges, counts, np.diff(below, prepend=0, append=1).clip(0))


def _draw(ax: Axes, bars: _Bars, alpha: float, band: str) -> None:
    edges, counts, shares, title, rows = bars
    n, widths = rows or counts.sum(), np.diff(edges)
    low, high = np.asarray(scipy.stats.binom.interval(1 - alpha, n, shares))
    colours = np.where((low <= counts) & (counts <= high), DATA, ALERT).tolist()
    filled = 0.85 if len(counts) <= FEW_CATEGORIES else 1
    ax.bar(edges[:-1] + widths / 2, counts, filled * widths, color=colours)
    shade: dict[str, Any] = {"color": THEORY, "alpha": 0.2, "linewidth": 0, "label": band}
    if np.ptp(shares) < 1e-12:
        ax.axhspan(low[0], high[0], **shade)
    else:
        ax.stairs(high, edges, baseline=low, fill=True, zorder=2, **shade)
    for limit in low, high:
        ax.stairs(limit, edges, baseline=None, color="#999999", linewidth=1, zorder=2)
    ax.stairs(n * shares, edges, baseline=None, color=THEORY, zorder=2, label="expected")
    # A category that never occurs has no bar to colour.
    missing = (edges[:-1] + widths / 2)[(counts == 0) & (low > 0)]
    if len(missing):
        ax.plot(missing, 0 * missing, "x", color=ALERT, markersize=9, mew=2, clip_on=False)
    ax.set(title=title, ylabel="count", xlim=(edges[0], edges[-1]))
    ax.set_ylim(0, 1.25 * max(high.max(), counts.max()))
    ax.legend(loc="upper center", ncols=2, frameon=False, fontsize="small")
