"""How far apart streams and substreams lie unless the user says otherwise."""

import math
from functools import lru_cache

from rngext.recurrences import MRG32k3aRecurrence, Recurrence

# The attribute in which a bit generator from Streams keeps the length of its stream, in steps.
ROOM = "_room"


class OverlapWarning(UserWarning):
    """A warning that a generator reaches into another's stream, so that numbers will repeat.

    It comes when `Streams` are cut from a stream at spacings that do not fit inside it, or when
    ``jumped`` leaves such a stream. Use substreams, ``spawn`` or a smaller ``stream_steps``.

    See Also
    --------
    Streams : Streams and substreams at fixed distances.

    Examples
    --------
    >>> import warnings
    >>> streams = rngext.Streams(rngext.MRG32k3a(42))
    >>> with warnings.catch_warnings(action="error"):
    ...     rngext.Streams(streams[1])[1]  # this would be streams[2]
    Traceback (most recent call last):
    rngext.bitgen.spacing.OverlapWarning: ...overlap...
    """


def default_spacings(recurrence: Recurrence, period: int) -> tuple[int, int]:
    """Return the steps from one stream to the next, and from one substream to the next."""
    if isinstance(recurrence, MRG32k3aRecurrence):
        return 2**127, 2**76
    return _from_period(period)


@lru_cache(maxsize=64)
def _from_period(period: int) -> tuple[int, int]:
    """About period^(3/4) and period^(1/2).

    Two states whose distance is near a multiple of a large factor of the period, 2^40 say,
    give related numbers. The irrational factors keep every multiple of a spacing away from those.
    """
    stream = math.isqrt(period * math.isqrt(period) * 2 // 5)
    substream = min(stream, math.isqrt(period * 3 // 5))
    return _coprime_below(stream, period), _coprime_below(substream, period)


def _coprime_below(steps: int, period: int) -> int:
    while steps > 1 and math.gcd(steps, period) > 1:
        steps -= 1
    return max(steps, 1)
