"""All the pictures on one sheet."""

import math
import textwrap
from collections.abc import Callable
from dataclasses import replace
from functools import partial
from typing import Any, Unpack

import numpy as np
from matplotlib.axes import Axes

from rngext import stats, theory
from rngext.io import Sample
from rngext.io.wording import printable
from rngext.options import Advice
from rngext.plot._common import POINTS, THEORY, Source, as_generator, axes, documented, sample_of
from rngext.plot._cumulative import ecdf, qq
from rngext.plot._histogram import histogram
from rngext.plot._lattice import draw_triples, lcg_behind, spectral
from rngext.plot._structure import acf, check_zoom, fills_a_table, pairs, positions
from rngext.stats.access import Batch, DataOptions, Model, as_cdf, levels_of, takes_data_options

SHEET_SIZE = (14, 9.5)
_MOST_ITEMS = 400

_Panel = Callable[..., Axes]


@takes_data_options
@documented
def overview(
    source: Source,
    *,
    n: int | None = None,
    zoom: float | None = None,
    title: str | None = None,
    cdf: Any = None,
    ax: Axes | None = None,
    **options: Unpack[DataOptions],
) -> Axes:
    """Draw every picture that the source allows, on one sheet.

    The panels fill the area of `ax`, which keeps the title. Whatever was inferred of the data is
    written under it. With a `cdf`, the panels of dependence show the values put through it. Data
    with up to 40 categories gets the four panels that suit it, and several draws without
    replacement get a table of each item at each position.

    Parameters
    ----------
    {source}
    {n}
    zoom : float, optional
        The magnification of the zoomed pairs, for which a generator draws further values. The
        default is 1,000, or less if that would not leave some hundreds of pairs.
    title : str, optional
        The name at the top of the sheet, as plain text.
    {cdf}
    {ax_options_returns}

    See Also
    --------
    rngext.stats.battery : One verdict from many tests.

    Examples
    --------
    >>> ax = rngext.plot.overview(rngext.RANDU(1), n=1000, zoom=10)
    >>> ax.get_title()
    'RANDU: 1,000 values'
    """
    if ax is not None and ax.get_subplotspec() is None:
        raise TypeError("overview needs axes made by subplots or add_subplot")
    check_zoom(1 if zoom is None else zoom)
    rng = as_generator(source)
    batch = sample_of(rng or source, n, options, least=3, unit=cdf is None)
    uniform = batch
    if cdf is not None:
        uniform = replace(batch, rows=levels_of(as_cdf(cdf), batch), data=Model())
    name = printable(title or _name(rng or source))
    name = name if len(name) <= 100 else f"{name[:48]}...{name[-48:]}"
    heading = f"{name}: {batch.draws[0].size if batch.draws else batch.n:,} values{_period(batch)}"
    notes = batch.notes if batch.draws else batch.data.notes
    account = textwrap.fill(" ".join(map(_without_advice, notes)), 170)

    ax = axes(ax, SHEET_SIZE)
    ax.set_axis_off()
    pad = 6 + 13 * len(account.splitlines())
    ax.set_title(heading, size="x-large", parse_math=False, usetex=False, pad=pad)
    ax.text(0.5, 1, account, ha="center", va="bottom", color=THEORY, transform=ax.transAxes)
    sheet: Any = ax.get_subplotspec()
    panels: list[_Panel] = [partial(draw, batch, cdf=cdf) for draw in (histogram, ecdf, qq)]
    panels += [partial(acf, uniform), partial(pairs, uniform)]
    is_discrete = fills_a_table(batch)
    if batch.draws and len(batch.draws[0]) > 1 and batch.draws[1].categories <= _MOST_ITEMS:
        panels[-1], is_discrete = partial(positions, *batch.draws), True
    rows, columns = (2, 2) if is_discrete else (3, 4)
    # `ax` shrinks to a strip along the top, which carries the title.
    grid = sheet.subgridspec(1 + rows, columns, height_ratios=[0.01] + [1] * rows)
    ax.set_subplotspec(grid[0, :])
    if is_discrete:
        del panels[2]
    else:
        own = rng if cdf is None and not batch.data.support else None
        panels.append(_lattice(ax, grid, uniform, own, zoom))
    for i, draw in enumerate(panels):
        _draw(draw, ax.figure.add_subplot(grid[1 + i // 2, i % 2]))
    return ax


def _lattice(
    ax: Axes, grid: Any, batch: Batch, rng: np.random.Generator | None, zoom: float | None
) -> _Panel:
    """Fill the right half of the sheet, and return the panel of zoomed pairs."""
    x = batch.rows[0]
    lcg = lcg_behind(rng, x)
    if zoom is None:
        available = len(x) if rng is None else math.inf if lcg is None else lcg.m
        zoom = max(2, 10 ** math.floor(math.log10(min(available / 300, 1000))))
    subject = rng or lcg
    try:
        theory.spectral_test(subject, max_dim=2)
    except (TypeError, ValueError):
        subject = None
    if subject:
        _draw(partial(spectral, subject), ax.figure.add_subplot(grid[3, 2:]))
    cube = ax.figure.add_subplot(grid[1 : 3 if subject else 4, 2:], projection="3d")
    draw_triples(x[: POINTS + 2], lcg, cube)
    return partial(pairs, rng or batch, zoom)


def _draw(draw: _Panel, panel: Axes) -> None:
    try:
        draw(ax=panel)
    except ValueError as error:  # constant data has no ACF, and still deserves its sheet
        panel.text(0.5, 0.5, textwrap.fill(str(error), 30), ha="center", va="center")
        panel.set_axis_off()


def _without_advice(note: str) -> str:
    """Return a note's first part, which says what was assumed. The rest is about options."""
    text = str(Advice(note).parts[0]).rstrip(". ")
    return f"{text[0].upper()}{text[1:]}."


def _period(batch: Batch) -> str:
    if batch.n < 20:
        return ""
    found = stats.repeats(batch.rows[0, : 10 * POINTS])
    return f", period {found.period:,}" if found.period and found.rejects(1e-9) else ""


def _name(source: Source) -> str:
    if isinstance(source, Sample):
        return source.source + ("" if source.column is None else f", column {source.column}")
    rng = as_generator(source)
    return type(rng.bit_generator).__name__ if rng else "Sample"
