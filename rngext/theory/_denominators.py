"""The whole states behind fractions X/m or X/(m - 1), and the search for an unknown m."""

from collections.abc import Iterator
from itertools import islice

import numpy as np

from rngext.theory._observed import SLACK, Reading

# Up to this modulus, a product of two differences is below 2^53, and so exact in a double.
LARGEST_SEARCHED = 2 * 10**7
_CHUNK = 2**15
# So many values sieve the denominators. The caller checks each survivor against all values.
_SIEVING = 12


def numerators(reading: Reading, denominator: int) -> list[int] | None:
    """Return the integers that the fractions fix over a denominator, or None if they do not."""
    if denominator > 2**53:
        return None
    # If the digits are too few to fix a numerator, accept only a fraction that is printed exactly.
    coarse = reading.coarsest * denominator > 1 + 1e-9
    found = []
    for value, (middle, radius) in zip(reading.values, reading.intervals(), strict=True):
        if coarse:
            middle, radius = value, SLACK
        top, bottom = middle.as_integer_ratio()
        found.append((2 * top * denominator + bottom) // (2 * bottom))
        if abs(found[-1] / denominator - middle) > radius:
            return None
    return found


def candidates(reading: Reading) -> Iterator[tuple[int, int]]:
    """Yield, in rising order, each denominator and modulus that an LCG may have had."""
    intervals = list(islice(reading.intervals(), _SIEVING))
    last = min(round(1 / (reading.coarsest or SLACK)), LARGEST_SEARCHED)
    for first in range(1, last + 1, _CHUNK):
        over = np.arange(first, min(first + _CHUNK, last + 1), dtype=np.float64)
        for middle, radius in intervals:
            product = over * middle
            over = over[np.abs(product - np.rint(product)) <= over * (radius + SLACK)]
        t = np.diff([np.rint(over * middle) for middle, _ in intervals], axis=0)
        # Differences t obey t[n+1] = a t[n], so these determinants are multiples of m.
        determinants = (t[:-2] * t[2:] - t[1:-1] ** 2).astype(np.int64)
        moduli = over.astype(np.int64) + np.array([[0], [1]])
        fits = (determinants[:, None] % moduli == 0).all(axis=0)
        for index, extra in np.argwhere(fits.T).tolist():
            yield int(over[index]), int(over[index]) + extra
    # A denominator that is a power of two needs no search: the doubles' own bits show it.
    binary = max(value.as_integer_ratio()[1] for value in reading.values[:100])
    if last < binary <= 2**53:
        yield binary, binary
