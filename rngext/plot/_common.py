"""What the pictures share: their values, their axes and their colours."""

import math
from dataclasses import replace
from typing import Any, TypeAlias

import numpy as np
from matplotlib.axes import Axes
from matplotlib.axis import Axis, XAxis
from numpy.typing import ArrayLike

from rngext.docstrings import filler
from rngext.generator import Generator
from rngext.io.wording import counted, printable
from rngext.stats.access import (
    OPTIONS,
    Batch,
    DataOptions,
    Floats,
    Model,
    as_batch,
    as_variates,
    integer,
    stated_of_generator,
)

Source: TypeAlias = (
    ArrayLike | np.random.BitGenerator | np.random.Generator | type[np.random.BitGenerator]
)

POINTS = 10_000
FEW_CATEGORIES = 64
DATA, THEORY, ALERT, BAND = "#1f5fa8", "#444444", "#d1492e", "#dddddd"

_AX = (
    "ax : matplotlib.axes.Axes, optional\n    Where to draw. By default pyplot makes a new figure."
)
_RETURNS = "Returns\n-------\nmatplotlib.axes.Axes\n    The axes that were drawn on."

documented = filler(
    {
        "source": """\
source : array_like, BitGenerator, Generator or generator class
    One sample, or a generator, which is advanced. A class is given the seed 0.""",
        "n": """\
n : int, optional
    How many values to draw, by default 10,000, or to take from the start of an array.""",
        "alpha": "alpha : float, default 0.05\n    The chance that good data leaves the band.",
        "cdf": """\
cdf : callable, SciPy distribution or its name, optional
    The distribution of values that are not uniform on [0, 1]. They may then be any finite ones.""",
        "ax": _AX,
        "returns": _RETURNS,
        "ax_options_returns": f"{_AX}\n{OPTIONS}\n\n{_RETURNS}",
    }
)


def as_generator(source: Source | Batch) -> np.random.Generator | None:
    """Return a Generator that draws from the source, or None if it is data."""
    if isinstance(source, type):
        source = source(0)
    if isinstance(source, np.random.BitGenerator):
        return Generator(source)
    return source if isinstance(source, np.random.Generator) else None


def sample_of(
    source: Source | Batch,
    n: int | None,
    options: DataOptions,
    *,
    least: int = 1,
    unit: bool = True,
) -> Batch:
    """Return one checked sample: `n` draws, or the first `n` of the data."""
    n = None if n is None else integer("n", n, least)
    data: Any = source
    if rng := as_generator(data):
        stated, values = stated_of_generator(options), rng.random((1, n or POINTS))
        m, p = float(stated.categories), stated.p
        if m:
            indices = np.floor(values * m) if p is None else p.cumsum()[:-1].searchsorted(values)
            values = indices / m
        return Batch(values, data=stated, trusted=False)
    batch = as_batch(data, options) if unit else as_variates(data, options)
    if batch.shape:
        raise ValueError("a picture shows one sample: pass an array of one dimension")
    batch.require(least, "this picture")
    if batch.draws and n:  # the rows that hold the first n items
        draws, model = batch.draws
        batch = replace(batch, draws=(draws[: -(-n // draws.shape[1])], model))
    return replace(batch, rows=batch.rows[:, :n])


def coordinates(data: Model) -> Floats:
    """Return where the levels go on an axis: at the caller's numbers, or for labels from 0."""
    if data.support is None:
        return data.levels
    return np.array(
        data.support if isinstance(data.support, range) else range(data.categories), float
    )


def category_ticks(axis: Axis, data: Model) -> None:
    """Put a tick at each category or level, or at some of them. Each label needs its own."""
    at, has_labels = coordinates(data), isinstance(data.support, tuple)
    stride = -(-len(at) // (FEW_CATEGORIES if has_labels else 12 if data.support else 6))
    stride = next(s for s in (1, 2, 5, 10, 20, 50, stride) if s >= stride)
    names = [printable(data.label(k))[:16] for k in range(0, len(at), stride)]
    axis.set_ticks(at[::stride], names, parse_math=False)
    if has_labels:
        is_crowded = isinstance(axis, XAxis) and max(map(len, names)) > max(50 / len(names), 1)
        axis.set_tick_params(labelrotation=90 * is_crowded, labelsize=min(10, 300 / len(names)))


def dots(points: Floats, kind: str, scale: float) -> tuple[Floats, str, dict[str, Any]]:
    """Return the points to draw, their title, and a style whose dots shrink as they multiply.

    A short cycle gives its few points over and over; they are drawn and counted once.
    """
    distinct = np.unique(points, axis=0)
    size = float(np.clip(scale / math.sqrt(max(len(distinct), 1)), 1.5, 9))
    if len(distinct) < 0.9 * len(points):
        points, kind = distinct, f"different {kind}"
    style = {"linestyle": "", "marker": ".", "markersize": size, "mew": 0, "color": DATA}
    return points, counted(len(points), kind), style


def axes(ax: Axes | None, size: tuple[float, float] | None = None, **subplot: Any) -> Axes:
    """Return `ax`, or the axes of a new figure."""
    if ax is not None:
        return ax
    from matplotlib import pyplot  # only here: importing it chooses a window system

    made: Axes = pyplot.figure(figsize=size, layout="constrained").add_subplot(**subplot)
    return made


def level(alpha: float) -> str:
    """Name the band that goes with `alpha`."""
    if not 0 < alpha < 1:
        raise ValueError(f"alpha must lie strictly between 0 and 1, got {alpha}")
    return f"{100 * (1 - alpha):g}% band"
