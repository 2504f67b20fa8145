"""One polynomial through each interval of a quantile function, and the test of its accuracy."""

from typing import Any, NamedTuple, TypeAlias

import numpy as np
from numpy.typing import NDArray

from rngext.variates._arguments import Doubles
from rngext.variates._building.tails import Tail
from rngext.variates._table_parts import TERMS

#: A piece covers p from start to stop. With an amplitude it is anchor + amplitude·exp(P(s)),
#: where s runs from 0 to 1 with log p; otherwise anchor + P(s), where s runs with p.
PIECE = np.dtype(
    [(name, float) for name in ("start", "stop", "least", "most", "anchor", "amplitude", "error")]
    + [("terms", float, TERMS), ("fits", bool)]
)
Pieces: TypeAlias = NDArray[Any]

# Chebyshev's extrema. The even ones are fitted, and the odd ones test the fit. They include the
# ends, so neighbouring pieces meet, and a kink or a jump anywhere in a piece shows.
_NODES = (1 - np.cos(np.linspace(0, np.pi, 2 * TERMS - 1))) / 2


class _Points(NamedTuple):
    """A row for each interval, with its ends and its points (p, y).

    A fit passes at a point if its error in p is ``allowed``, or its error in y ``unavoidable``.
    """

    low: Doubles
    high: Doubles
    p: Doubles
    y: Doubles
    allowed: Doubles
    unavoidable: Doubles


def _sample(tail: Tail, start: Doubles, stop: Doubles, leeway: float) -> tuple[Doubles, Doubles]:
    """Return a row of points (p, y) for each interval, close to the nodes."""
    low, high, wide = start[:, None], stop[:, None], (stop >= 2 * start)[:, None]
    if not tail.probability or tail.snapped:
        p = np.where(wide, low * (high / low) ** _NODES, low + (high - low) * _NODES)
        p[:, -1] = stop
        return tail.points(p, np.minimum(p / 128, leeway))
    # A probability is much cheaper than a quantile, so the nodes are spaced in y between the ends.
    cuts, indices = np.unique([start, stop], return_inverse=True)
    ends_p, ends_y = (
        a[indices.reshape(2, -1).T] for a in tail.points(cuts, np.minimum(cuts / 128, leeway))
    )
    first, last = ends_y[:, :1], ends_y[:, 1:]
    near, far = (
        np.where(first == tail.anchor, tail.resolution(first), first - tail.anchor),
        last - tail.anchor,
    )
    by_ratio = tail.anchor + np.sign(near) * abs(near) ** (1 - _NODES) * abs(far) ** _NODES
    # Seen from a distant anchor, both ends may round to one number, and every node with them.
    is_lost = np.spacing(abs(near)) > np.maximum((last - first) / 16, 2**10 * tail.resolution(last))
    is_power = wide & (near * np.sign(far) > 0) & ~is_lost
    y = np.where(is_power, by_ratio, first + (last - first) * _NODES)
    y, p = y.clip(first, last), np.full(y.shape, np.nan)
    known = np.isfinite(y).all(axis=1)
    p[known, 1:-1] = tail.probability(y[known, 1:-1])
    p[:, [0, -1]], y[:, [0, -1]] = ends_p, ends_y
    return p, y


def fit_intervals(tail: Tail, start: Doubles, stop: Doubles, leeway: float = 0.0) -> Pieces:
    """Return a piece for each interval: a polynomial, else a line, else one that does not fit."""
    p, y = _sample(tail, start, stop, leeway)
    low, high = start[:, None], stop[:, None]
    # A quarter of the tolerance, as the error between the nodes may be greater than at them.
    allowed = tail.tolerance(np.fmax(p, low)) / 4
    unavoidable = tail.resolution(y) * np.where((high >= 2 * low) & bool(tail.probability), 1, 2)
    points = _Points(low, high, p, y, allowed, unavoidable)
    pieces = _polynomials(points, tail.anchor)
    if not pieces["fits"].all():
        pieces = np.where(pieces["fits"], pieces, _lines(points))
    pieces["start"], pieces["stop"] = start, stop
    pieces["least"], pieces["most"] = y[:, 0], y[:, -1]
    pieces["least"][~np.isfinite(y + p).all(axis=1)] = np.nan

    # An interval around a jump or a pole ends up so short that a constant will do. At a jump, one
    # end may lie in the gap of the support: the end beside which y leaps, or p stands still. The
    # constant is the other end.
    short = ~pieces["fits"] & (stop - start <= allowed[:, 0]) & np.isfinite(pieces["least"])
    if short.any():
        p, y = p[short], y[short]
        leaps = (y[:, [3, -1]] - y[:, [0, -4]]) / (y[:, -1:] - y[:, :1])
        runs = p[:, [3, -1]] - p[:, [0, -4]]
        first_is_sound = leaps[:, 0] * runs[:, 1] <= leaps[:, 1] * runs[:, 0]
        for name in "least", "most", "anchor":
            pieces[name][short] = np.where(first_is_sound, y[:, 0], y[:, -1])
        pieces["terms"][short], pieces["fits"][short] = 0, True
        pieces["error"][short] = (stop - start)[short]
    return pieces


def _polynomials(points: _Points, anchor: float) -> Pieces:
    low, high, p, y, allowed, unavoidable = points
    wide, span, first = high >= 2 * low, np.log(high / low), y[:, :1]
    s, target, reach = (p - low) / (high - low), y - first, abs(y - anchor)
    if wide.any():
        growth = target / (first - anchor)
        logarithm = np.where(
            growth < -0.5, np.log((y - anchor) / (first - anchor)), np.log1p(growth)
        )
        s, target = np.where(wide, np.log(p / low) / span, s), np.where(wide, logarithm, target)
    terms = _interpolate(s[:, ::2], target[:, ::2])
    value, slope = _evaluate(terms, s)
    # The logarithmic form rounds y − anchor, which matters where that is much larger than y.
    miss = abs(value - target) + np.where(wide & (reach > 2 * abs(y)), 2.0**-51, 0)
    error = miss / abs(slope) * np.where(wide, p * span, high - low)
    # A slope that changes little makes the piece monotone, and its error a true measure.
    slope *= np.where(wide, np.sign(first - anchor), 1)
    steady = slope.min(axis=1) > slope.max(axis=1) / 4
    close = (error <= allowed) | (miss * np.where(wide, reach, 1) <= unavoidable)

    pieces = np.zeros(len(y), PIECE)
    pieces["fits"], pieces["terms"] = steady & close.all(axis=1), terms
    pieces["anchor"] = np.where(wide, anchor, first)[:, 0]
    pieces["amplitude"] = np.where(wide, first - anchor, 0)[:, 0]
    pieces["error"] = np.where(error <= allowed, error, 0).max(axis=1)
    return pieces


def _lines(points: _Points) -> Pieces:
    """Fit straight lines, for intervals with too few doubles of p or of y for a polynomial."""
    low, high, p, y, allowed, unavoidable = points
    s = (p - low) / (high - low)
    rise, run = y - y[:, :1], s - s[:, :1]
    slope = np.where((rise[:, -1:] > 0) & (run[:, -1:] > 0), rise[:, -1:] / run[:, -1:], 0)
    miss = abs(slope * run - rise)
    error = miss / slope * (high - low)
    # The second bound keeps a line from bridging a gap in the support.
    close = (error <= np.minimum(allowed, (high - low) / 1000)) | (miss <= unavoidable)

    pieces = np.zeros(len(y), PIECE)
    pieces["fits"], pieces["anchor"] = close.all(axis=1), y[:, 0]
    pieces["terms"][:, :2] = np.hstack([-slope * s[:, :1], slope])
    pieces["error"] = np.where(error <= allowed, error, 0).max(axis=1)
    return pieces


def _interpolate(s: Doubles, values: Doubles) -> Doubles:
    """Return each row's coefficients in rising order, by Newton's divided differences."""
    s, terms = s.T.copy(), values.T.copy()
    for k in range(1, TERMS):
        terms[k:] = (terms[k:] - terms[k - 1 : -1]) / (s[k:] - s[:-k])
    for k in reversed(range(TERMS - 1)):
        terms[k:-1] -= s[k] * terms[k + 1 :]
    return terms.T


def _evaluate(terms: Doubles, s: Doubles) -> tuple[Doubles, Doubles]:
    """Return the polynomials' values and slopes."""
    value, slope = np.zeros(s.shape), np.zeros(s.shape)
    for term in terms.T[::-1]:
        value, slope = value * s + term[:, None], slope * s + value
    return value, slope
