"""Pictures of a generator's lattice: its planes, and the spectral test."""

import math
from collections.abc import Sequence
from typing import Any, Unpack

import numpy as np
from matplotlib.axes import Axes
from numpy.lib.stride_tricks import sliding_window_view

from rngext import stats, theory
from rngext.bitgen import LCG
from rngext.io.wording import counted
from rngext.plot._common import (
    ALERT,
    DATA,
    POINTS,
    Source,
    as_generator,
    axes,
    documented,
    dots,
    sample_of,
)
from rngext.stats.access import (
    DataOptions,
    Floats,
    integer,
    stated_of_generator,
    takes_data_options,
)

_BAD_MERIT = 0.1
# The search for planes needs this many values, and is believed below this p-value.
_LEAST_FOR_SEARCH, _FOUND = 16, 1e-5


@takes_data_options
@documented
def triples(
    source: Source, *, n: int = POINTS, ax: Axes | None = None, **options: Unpack[DataOptions]
) -> Axes:
    """Draw the first `n` overlapping triples in the unit cube, on axes with ``projection="3d"``.

    The view is turned so that the most widely spaced planes are seen edge-on. They come from the
    spectral test for an LCG, and from `rngext.stats.planes` for any other source, even rounded.

    Parameters
    ----------
    {source}
    n : int, default 10,000
        The most triples to draw.
    {ax_options_returns}

    See Also
    --------
    rngext.stats.planes : The search for planes.

    Examples
    --------
    >>> rngext.plot.triples(rngext.RANDU(1)).get_title()
    '10,000 triples on 15 planes'
    """
    if ax is not None and ax.name != "3d":
        raise TypeError('triples needs axes made with projection="3d"')
    rng = as_generator(source)
    x = sample_of(rng or source, integer("n", n, 1) + 2, options, least=3).rows[0]
    lcg = None if rng and stated_of_generator(options).categories else lcg_behind(rng, x)
    return draw_triples(x, lcg, axes(ax, (6, 6), projection="3d"))


def lcg_behind(rng: np.random.Generator | None, x: Floats) -> type[LCG] | None:
    """Return the LCG that gave `x`, if it is known or can be identified from the values."""
    if rng:
        return type(rng.bit_generator) if isinstance(rng.bit_generator, LCG) else None
    try:
        return theory.identify(x[:100])
    except ValueError:
        return None


def draw_triples(x: Floats, lcg: type[LCG] | None, ax: Axes) -> Axes:
    points, title, style = dots(sliding_window_view(x, 3), "triple", 300)
    cube: Any = ax  # mplot3d has no type annotations
    # Perspective would fan the planes out, and unequal sides would tilt them.
    cube.set_proj_type("ortho")
    cube.set_box_aspect((1, 1, 1), zoom=0.92)
    if found := _planes(x, lcg):
        normal, spacing = found
        cube.view_init(*_edge_on(normal))
        if spacing > 0.01:
            title += f" on {counted(_count_planes(points, normal), 'plane')}"
        else:
            title += f" on planes {spacing:.2g} apart"
    cube.plot(*points.T, **style)
    cube.set(title=title, xlabel="u[i]", ylabel="u[i+1]", zlabel="u[i+2]")
    cube.set(xlim=(0, 1), ylim=(0, 1), zlim=(0, 1))
    cube.grid(False)
    for axis in (cube.xaxis, cube.yaxis, cube.zaxis):
        axis.set_ticks([0, 1])
    return ax


def _planes(x: Floats, lcg: type[LCG] | None) -> tuple[Sequence[int], float] | None:
    """Return the normal of the planes that hold the triples, and their spacing."""
    if lcg is not None:
        lattice = theory.spectral_test(lcg, max_dim=3)
        return lattice.vectors[3], lattice.spacing[3]
    if len(x) < _LEAST_FOR_SEARCH:
        return None
    search = stats.planes(x)
    return (search.vector.tolist(), search.spacing) if search.rejects(_FOUND) else None


def _count_planes(points: Floats, normal: Sequence[int]) -> int:
    """Count the planes that hold a point. On each, h·u is a constant plus a whole number."""
    heights = points @ np.array(normal, np.float64)
    constant = np.angle(np.exp(2j * np.pi * heights).sum()) / (2 * np.pi)
    return len(np.unique(np.rint(heights - constant)))


def _edge_on(normal: Sequence[int]) -> tuple[float, float]:
    """Return the elevation and azimuth, in degrees, of a line of sight within the planes."""
    x, y, z = map(float, normal)
    flat = math.hypot(x, y)
    # Look from a little above, unless the planes lie too flat for that.
    elevation = min(math.radians(20), math.atan2(flat, abs(z)) / 2)
    # Solve flat·cos(azimuth − atan2(y, x)) + z·tan(elevation) = 0.
    turn = math.acos(-z * math.tan(elevation) / flat) if flat else 1.0
    return math.degrees(elevation), math.degrees(math.atan2(y, x) + turn)


@documented
def spectral(cls: object, max_dim: int = 8, *, ax: Axes | None = None) -> Axes:
    """Draw the spectral test's merit by dimension: 1 is ideal, and below 0.1 is bad.

    Parameters
    ----------
    cls : generator class, BitGenerator or Generator
        A generator whose points lie on a lattice, such as an LCG or an MRG.
    max_dim : int, default 8
        The last dimension, from 2 to 8.
    {ax}

    {returns}

    See Also
    --------
    rngext.theory.spectral_test : The merits, with the planes and their spacing.

    Examples
    --------
    >>> bars = rngext.plot.spectral(rngext.RANDU, max_dim=3).containers[0]
    >>> round(float(bars[-1].get_height()), 4)
    0.0119
    """
    merit = theory.spectral_test(cls, integer("max_dim", max_dim, 2, 8)).merit
    colours = [ALERT if value < _BAD_MERIT else DATA for value in merit.values()]
    ax = axes(ax)
    bars = ax.bar(list(merit), list(merit.values()), 0.6, color=colours)
    ax.bar_label(bars, fmt="%.2g", fontsize="small")
    ax.set(title="Spectral test (1 is ideal)", xlabel="dimension", ylabel="merit", ylim=(0, 1.1))
    ax.set_xticks(list(merit))
    return ax
