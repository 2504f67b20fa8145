"""Pictures of how successive values depend on one another."""

from typing import Unpack

import numpy as np
from matplotlib.axes import Axes
from matplotlib.ticker import MaxNLocator

from rngext import stats
from rngext.plot._common import (
    ALERT,
    BAND,
    DATA,
    FEW_CATEGORIES,
    POINTS,
    THEORY,
    Source,
    as_generator,
    axes,
    category_ticks,
    coordinates,
    documented,
    dots,
    level,
    sample_of,
)
from rngext.stats.access import (
    Batch,
    DataOptions,
    Floats,
    Integers,
    Model,
    integer,
    position_counts,
    position_shares,
    takes_data_options,
)

_MAX_ZOOM = 10**5
_MAX_DRAWS = 10**8
_BLOCK = 2**17
# A table of pairs has room for this many categories, and for their counts up to the second.
_TABLE_CATEGORIES, _NUMBERED_CATEGORIES = 40, 10


@takes_data_options
@documented
def acf(
    source: Source | Batch,
    nlags: int | None = None,
    *,
    n: int | None = None,
    alpha: float = 0.05,
    ax: Axes | None = None,
    **options: Unpack[DataOptions],
) -> Axes:
    """Draw the autocorrelations from lag 1, and the band that each leaves with chance `alpha`.

    Parameters
    ----------
    {source}
    nlags : int, optional
        The greatest lag. The default is 40, or a quarter of the values if that is less.
    {n}
    {alpha}
    {ax_options_returns}

    See Also
    --------
    rngext.stats.acf : The test of the autocorrelations.

    Examples
    --------
    >>> rngext.plot.acf(rngext.MRG32k3a(1), nlags=20).get_xlabel()
    'lag'
    """
    band, batch = level(alpha), sample_of(source, n, options, least=2)
    # The picture shows no p-value, so none need be simulated.
    result = stats.acf(Batch(batch.rows), min(40, max(1, batch.n // 4)) if nlags is None else nlags)
    lags, r, width = result.lags[1:], result.acf[1:], result.band(alpha)
    ax = axes(ax)
    ax.axhspan(-width, width, color=BAND, label=band)
    ax.bar(lags, r, 0.6, color=[ALERT if abs(value) > width else DATA for value in r])
    ax.axhline(0, color=THEORY, linewidth=1)
    reach = 1.4 * max(width, np.abs(r).max())
    ax.set(title="Autocorrelation", xlabel="lag", ylabel="correlation", ylim=(-reach, reach))
    ax.xaxis.set_major_locator(MaxNLocator("auto", integer=True))
    ax.legend(loc="upper right", frameon=False, fontsize="small")
    return ax


@takes_data_options
@documented
def pairs(
    source: Source | Batch,
    zoom: float = 1,
    *,
    n: int = POINTS,
    ax: Axes | None = None,
    **options: Unpack[DataOptions],
) -> Axes:
    """Draw each value against the next: the first `n` pairs whose first value is below 1/`zoom`.

    A generator is run until it has given that many, or for 10^8 draws. At a zoom of 1,000 the
    lines of a 31-bit LCG show. Data with up to 40 categories is drawn as a table of counts, in
    red where a pair is too common and in blue where it is too rare.

    Parameters
    ----------
    {source}
    zoom : float, default 1
        The magnification of the first axis, up to 10^5.
    n : int, default 10,000
        The most pairs to draw.
    {ax_options_returns}

    See Also
    --------
    rngext.stats.serial : The test of the pairs.

    Examples
    --------
    >>> ax = rngext.plot.pairs([0.05, 0.9, 0.3, 0.01, 0.5], zoom=10)
    >>> ax.lines[0].get_xydata().tolist()
    [[0.05, 0.9], [0.01, 0.5]]
    """
    n = integer("n", n, 1)
    check_zoom(zoom)
    rng = as_generator(source)
    if rng and all(value is None for value in options.values()):
        points = _drawn_pairs(rng, zoom, n)
    else:
        batch = sample_of(rng or source, n + 1 if rng or zoom == 1 else None, options, least=2)
        if zoom == 1 and fills_a_table(batch):
            return _draw_pairs(batch, axes(ax))
        points = _pairs_in_strip(batch.rows[0], zoom)[:n]
    points, title, style = dots(points, "pair", 200)
    ax = axes(ax)
    ax.plot(*points.T, **style, clip_on=False)
    title += f", zoom {zoom:,g}×" if zoom > 1 else ""
    ax.set(title=title, xlabel="u[i]", ylabel="u[i+1]", xlim=(0, 1 / zoom), ylim=(0, 1))
    ax.set_xticks([0, 0.5 / zoom, 1 / zoom])
    ax.xaxis.set_major_formatter("{x:.3g}")
    return ax


def fills_a_table(batch: Batch) -> bool:
    """Return whether the pairs are best counted. A small LCG's few pairs are left as dots."""
    data = batch.data
    # Labels have no distances between them, so dots would show nothing.
    most = FEW_CATEGORIES if isinstance(data.support, tuple) else _TABLE_CATEGORIES
    if not data.is_tabulated or len(data.levels) > most:
        return False
    return data.categories > 0 or int(np.count_nonzero(_pair_counts(batch))) > len(data.levels)


def _pair_counts(batch: Batch) -> Integers:
    indices, m = batch.data.indices(batch.rows[0, : 10**6]), len(batch.data.levels)
    return np.bincount(indices[1:] * m + indices[:-1], minlength=m * m).reshape(m, m)


def _draw_pairs(batch: Batch, ax: Axes) -> Axes:
    data, counts = batch.data, _pair_counts(batch)
    expected = counts.sum() * np.outer(data.shares, data.shares)
    _draw_table(ax, data, coordinates(data), counts, expected)
    category_ticks(ax.yaxis, data)
    ax.set(title=f"Counts of {counts.sum():,} pairs", xlabel="x[i]", ylabel="x[i+1]")
    return ax


def positions(draws: Integers, data: Model, ax: Axes) -> Axes:
    """Draw the table of each item at each position of draws without replacement."""
    counts = position_counts(draws, data.categories)
    expected = len(draws) * position_shares(len(counts), data.categories, data.sorted)
    _draw_table(ax, data, np.arange(1.0, len(counts) + 1), counts, expected)
    ax.yaxis.set_major_locator(MaxNLocator(integer=True))
    ax.set(title="Each item at each position", xlabel="item", ylabel="position")
    return ax


def _draw_table(ax: Axes, data: Model, y: Floats, counts: Integers, expected: Floats) -> None:
    # A single count is no surprise, however little its cell expects.
    x, excess = coordinates(data), (counts - expected) / np.sqrt(np.maximum(expected, 1))
    mesh = ax.pcolormesh(x, y, excess, cmap="RdBu_r", vmin=-5, vmax=5, shading="nearest")
    ax.figure.colorbar(mesh, ax.inset_axes((1.03, 0, 0.04, 1)), label="(O − E)/√E")
    for (row, column), count in np.ndenumerate(counts if len(x) <= _NUMBERED_CATEGORIES else []):
        colour = "white" if abs(excess[row, column]) > 3 else "black"
        at = float(x[column]), float(y[row])
        ax.text(*at, str(count), ha="center", va="center", size="small", color=colour)
    category_ticks(ax.xaxis, data)


def check_zoom(zoom: float) -> None:
    if not 1 <= zoom <= _MAX_ZOOM:
        raise ValueError(f"zoom must be from 1 to {_MAX_ZOOM:,}, got {zoom}")


def _pairs_in_strip(x: Floats, zoom: float) -> Floats:
    first = np.flatnonzero(x[:-1] < (1 / zoom if zoom > 1 else np.inf))
    return np.column_stack([x[first], x[first + 1]])


def _drawn_pairs(rng: np.random.Generator, zoom: float, n: int) -> Floats:
    size = _BLOCK if zoom > 1 else min(n, _BLOCK)
    x, found, count = np.empty(size + 1), [], 0
    x[-1] = rng.random()
    for _ in range(_MAX_DRAWS // size):
        x[0] = x[-1]
        rng.random(out=x[1:])
        found.append(_pairs_in_strip(x, zoom))
        count += len(found[-1])
        if count >= n:
            break
    return np.concatenate(found)[:n]
