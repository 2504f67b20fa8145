"""Cuts one tail of a quantile function into intervals, and splits them until each fits."""

from collections.abc import Iterable
from itertools import count

import numpy as np

from rngext.variates._arguments import Doubles
from rngext.variates._building.pieces import Pieces, fit_intervals
from rngext.variates._building.tails import ROUNDING_NEAR_ONE, BuildError, Tail

#: From this p up, the first intervals are narrow enough to become rows of the table.
ROWS_FROM = 2.0**-12
FINEST_ROW_BITS = 7

_LEAN_PIECES, _MOST_PIECES = 2**12, 2**19
_MOST_OPTIONAL, _OPTIONAL_ROUNDS = 24, 7


class _TooManyPiecesError(BuildError):
    """The fit was stopped at its limit, and might succeed with a higher one."""


def first_fit(methods: Iterable[Tail | BuildError], *, lean: bool = False) -> tuple[Tail, Pieces]:
    """Return the first method that fits, with its pieces, or raise the last causes.

    Enough pieces will fit even a function's rounding errors. So with ``lean``, a method that needs
    many is put off, and is used only if no later method fits with half as many.
    """
    causes: list[str] = []
    postponed: list[Tail] = []
    for method in methods:
        limit = _LEAN_PIECES // (2 if postponed else 1) if lean else _MOST_PIECES
        try:
            if isinstance(method, BuildError):
                raise method
            _probe(method)
            try:
                return method, _fit_tail(method, limit)
            except _TooManyPiecesError:
                if lean:
                    postponed.append(method)
                raise
        except BuildError as cause:
            causes.append(str(cause))
    if postponed:
        return first_fit(postponed)
    raise BuildError("; ".join(list(dict.fromkeys(causes))[-2:]))


def _probe(tail: Tail) -> None:
    """Refuse a noisy method early. Noise fails several short intervals, and a kink at most one."""
    start = 1.3 * 2.0 ** -np.array([2, 3, 5, 9, 16, 24, 30, 34, 38, 42])
    start = start[(tail.required < start) & (start < tail.top / 1.1)]
    stop = start * (1 + np.where(start < 2.0**-28, 2.0**-8, 2.0**-20))
    pieces = fit_intervals(tail, start, stop, leeway=2 * ROUNDING_NEAR_ONE)
    failed = pieces[~pieces["fits"]][::-1]
    if len(failed) > 1:
        _refuse_if_broken(tail, failed)
        raise BuildError(f"its functions are too inexact near {tail.where(failed['start'][-1])}")


def _fit_tail(tail: Tail, limit: int) -> Pieces:
    """Return pieces in rising order, from tail.required or below up to tail.top."""
    cuts = _first_cuts(tail)
    start, stop, kept, depth = cuts[:-1], cuts[1:], [], 0.0
    for attempt in count():
        pieces = fit_intervals(tail, start, stop)
        kept.append(pieces[pieces["fits"]])
        failed = pieces[~pieces["fits"]]
        # Below tail.required the table may end early, at `depth`, where a fit proves hopeless.
        optional = failed[failed["stop"] <= tail.required]
        hopeless = ~np.isfinite(optional["most"]) | (attempt >= _OPTIONAL_ROUNDS)
        hopeless[:-_MOST_OPTIONAL] = True
        depth = optional["stop"][hopeless].max(initial=depth)
        _refuse_if_broken(tail, failed[len(optional) :])
        # Splitting isolates kinks, so that half of the parts then fit. It does nothing for noise.
        is_noise = len(failed) > max(tail.most_failures, 0.75 * len(pieces))
        if is_noise or (failed.size and sum(map(len, kept)) + len(failed) > limit):
            near = tail.where(np.median(failed["start"]))
            cause = f"it is too rough, or its functions are too inexact, near {near}"
            raise BuildError(cause) if is_noise else _TooManyPiecesError(cause)
        failed = failed[failed["stop"] > depth]
        if not failed.size:
            break
        start, stop = _split(failed["start"], failed["stop"])
    pieces = np.concatenate(kept)
    pieces = pieces[pieces["stop"] > depth]
    return pieces[np.argsort(pieces["start"])]


def _first_cuts(tail: Tail) -> Doubles:
    """Return cuts of p: 16 an octave near the median, 8 further out, and then octaves apart."""
    near = [2.0**-k * (1 + np.arange(n) / n) for k in range(2, 13) for n in [16 if k < 7 else 8]]
    far = 2.0 ** -np.geomspace(12, 1022, 46).round()
    cuts = np.unique(np.hstack([*near, far, tail.top, tail.required, tail.deepest]))
    return cuts[(tail.deepest <= cuts) & (cuts <= tail.top)]


def _refuse_if_broken(tail: Tail, failed: Pieces) -> None:
    broken = failed[np.isnan(failed["least"])]
    if broken.size:
        near = tail.where(broken["start"][-1])
        raise BuildError(f"its quantile overflows a double, or is not a number, near {near}")
    drop = failed["least"] - failed["most"] - 8 * tail.resolution(failed["most"])
    falling = failed[
        (drop > 0) & (failed["stop"] - failed["start"] > 1e-6 * failed["start"] + 2.0**-44)
    ]
    if falling.size:
        raise BuildError(f"its quantile falls as u rises, near {tail.where(falling['start'][-1])}")


def _split(start: Doubles, stop: Doubles) -> tuple[Doubles, Doubles]:
    """Halve the pieces, at powers of two while they span octaves."""
    # For a few pieces a round costs more than its evaluations, so they are cut in eight at once.
    few = len(start) <= 32
    for again in False, few, few:
        octaves = np.rint(np.log2(stop / start))
        middle = np.where(octaves > 1, start * 2.0 ** (octaves // 2), (start + stop) / 2)
        if again:
            whole = stop - start > start * 2.0 ** -(FINEST_ROW_BITS + 1)
            middle[whole & (octaves <= 4)] = np.nan
        cut = ~np.isnan(middle)
        start, stop = np.sort(np.append(start, middle[cut])), np.sort(np.append(stop, middle[cut]))
        if not few:
            break
    return start, stop
