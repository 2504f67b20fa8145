"""The option that states the range of a file's integers."""

import math
from typing import Any

from numpy.typing import NDArray

# Beyond this many values, integers are taken for a generator's outputs rather than for faces.
_MOST_FACES = 2**12
# A range is not proposed if fair values would keep so far from its ends with a smaller chance.
_UNLIKELY = 1e-4


def range_option(integers: NDArray[Any]) -> str | None:
    """Return the likeliest ``--range`` or ``--modulus`` of these integers, if one fits them."""
    low, high, n = int(integers.min()), int(integers.max()), len(integers)
    if high - low < max(_MOST_FACES, min(n // 5, 2**16)):
        from rngext.stats.access import fitted_range

        faces = fitted_range(integers)[0] or range(low, high + 1)
        return spelt(faces) if low < high else None
    if low < 0:
        bits = max(high, -low - 1).bit_length()
        fits = _fills(low, high, n, -(2**bits), 2**bits)
        return f"--range -2^{bits}..2^{bits}-1" if fits else None
    if low > 0 and high == 10 ** (len(str(high)) - 1) and _fills(low, high, n, 1, high + 1):
        return f"--range 1..{high}"
    bits, digits = high.bit_length(), len(str(high))
    options = {2**bits: f"--modulus 2^{bits}", 10**digits: f"--modulus 10^{digits}"}
    # A size that is slightly wrong would fail good values, so only a close fit is proposed.
    return next((options[m] for m in sorted(options) if _fills(low, high, n, 0, m)), None)


def spelt(support: range) -> str:
    """Return '--range 1..6' for range(1, 7), and '--range -1..1:2' for range(-1, 2, 2)."""
    return f"--range {support.start}..{support[-1]}" + f":{support.step}" * (support.step > 1)


def _fills(low: int, high: int, n: int, start: int, stop: int) -> bool:
    return n * math.log((high - low + 1) / (stop - start)) > math.log(_UNLIKELY)
