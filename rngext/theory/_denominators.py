"""The whole states behind fractions X/m or X/(m - 1), and the search for an unknown m."""

from collections.abc import Iterator
from itertools import islice

import numpy as np

from rngext.theory._observed import SLACK, Reading

# Products of two differences then stay below 2^53, where doubles are exact.
LARGEST_SEARCHED = 2 * 10**7
_CHUNK = 2**15
# Values that sieve the candidates. The caller checks a survivor against all of them.
_SIEVING = 12


def numerators(reading: Reading, denominator: int) -> list[int] | None:
    """Return the integers that the fractions fix over a denominator, or None if they do not."""
    if denominator > 2**53:
        return None
    # Where several integers would print alike, only one that is printed exactly is believed.
    coarse = reading.coarsest * denominator > 1 + 1e-9
    found = []
    for value, (middle, half) in zip(reading.values, reading.intervals(), strict=True):
        if coarse:
            middle, half = value, SLACK
        top, bottom = middle.as_integer_ratio()
        found.append((2 * top * denominator + bottom) // (2 * bottom))
        if abs(found[-1] / denominator - middle) > half:
            return None
    return found


def candidates(reading: Reading) -> Iterator[tuple[int, int]]:
    """Yield, in rising order, each denominator and modulus that an LCG may have had."""
    intervals = list(islice(reading.intervals(), _SIEVING))
    last = min(round(1 / (reading.coarsest or SLACK)), LARGEST_SEARCHED)
    for first in range(1, last + 1, _CHUNK):
        over = np.arange(first, min(first + _CHUNK, last + 1), dtype=np.float64)
        for middle, half in intervals:
            product = over * middle
            over = over[np.abs(product - np.rint(product)) <= over * (half + SLACK)]
        t = np.diff([np.rint(over * middle) for middle, _ in intervals], axis=0)
        # Differences t obey t[n+1] = a t[n], so these determinants are multiples of m.
        determinants = (t[:-2] * t[2:] - t[1:-1] ** 2).astype(np.int64)
        moduli = over.astype(np.int64) + np.array([[0], [1]])
        fits = (determinants[:, None] % moduli == 0).all(axis=0)
        for place, extra in np.argwhere(fits.T).tolist():
            yield int(over[place]), int(over[place]) + extra
    # A power of two of any size shows in the doubles themselves.
    binary = max(value.as_integer_ratio()[1] for value in reading.values[:100])
    if last < binary <= 2**53:
        yield binary, binary
