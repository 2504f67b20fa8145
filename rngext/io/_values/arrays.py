"""Check values that came as an array."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from rngext.io._request import ReadError, Request
from rngext.io._signatures import float_format
from rngext.io._values.faults import SKIP_IT, UNFAIR, range_mismatch
from rngext.io.formats import BINARY
from rngext.io.wording import counted, span


def checked(array: NDArray[Any], request: Request, before: int | None = None) -> NDArray[Any]:
    """Refuse or leave out values that are masked, or are not what was asked for.

    A stream says how many values came ``before`` these.
    """
    values, missing = np.ma.getdata(array), np.ma.getmask(array)
    if values.dtype.kind not in "fiubO":
        raise ReadError(f"it holds values of type {values.dtype}, not real numbers")
    values = values.astype(np.uint8) if values.dtype.kind == "b" else values
    sound, kind = _sound(values, request)
    if sound.all() and not missing.any():
        return values
    wrong, sound = ~sound & ~missing, sound & ~missing
    first = int(sound.argmin())
    # NaN marks a missing value, but an infinity or a number out of range is one of a class.
    outside = values[wrong & (values == values)]
    if request.skip_invalid:
        left_out = counted(len(values) - int(sound.sum()), "invalid value")
        request.notes.append(f"left out {left_out}, the first at position {first + 1:,}")
        request.notes += [UNFAIR] * bool(len(outside))
        return np.compress(sound, values)
    cause = f"is {values[first]}, which is not {kind}" if wrong[first] else "is missing"
    cause = f"value {(before or 0) + first + 1:,} {cause}"
    is_floats = request.format in BINARY and values.dtype.kind == "f" and len(values) >= 8
    if is_floats and float_format(values[:4096].tobytes()) != request.format:
        raise ReadError(cause, "these bytes are not floats of that size; check {}", format=...)
    if request.support and len(outside) and np.isfinite(outside.astype(float)).all():
        raise ReadError(cause, range_mismatch(values[sound], outside, request))
    raise ReadError(cause, SKIP_IT if before is None and not len(outside) else "correct it")


def _sound(values: NDArray[Any], request: Request) -> tuple[NDArray[Any], str]:
    """Return which values are what was asked for, and the words for that."""
    bounds, is_float = request.bounds, values.dtype.kind == "f"
    if not request.wants_integers(values[:100].tolist()):
        return np.isfinite(values), "a finite number"
    low, stop = bounds.start, bounds.stop
    if is_float:
        # Above 2**digits a float no longer tells which integer it stood for.
        exact = 2 ** min(np.finfo(values.dtype).nmant + 1, 53)
        low, stop, values = max(low, 1 - exact), min(stop, exact), values.astype(np.float64)
    sound = (values >= low) & (values < stop) & (not is_float or values == np.floor(values))
    if bounds.step > 1:
        sound &= np.isin(values, [x for x in np.unique(values[sound]) if int(x) in bounds])
    return sound, "an integer " * is_float + span(range(low, stop, bounds.step))
