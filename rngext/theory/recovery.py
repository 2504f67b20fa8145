"""Recover an LCG from its outputs.

Successive differences of the outputs obey t[n+1] = a t[n] (mod m). So does every integer
combination of the pairs (t[n], t[n+1]), and two such combinations hold all that the data says.
"""

import heapq
import math
from collections.abc import Iterator, Sequence
from itertools import islice, pairwise

import numpy as np
from numpy.typing import ArrayLike

from rngext.bitgen import LCG
from rngext.catalogue import GENERATORS
from rngext.recurrences import LinearCongruence
from rngext.recurrences.base import as_integers
from rngext.recurrences.linear import check_modulus, is_modulus
from rngext.recurrences.primes import factor
from rngext.theory import text
from rngext.theory.periods import solve_congruence

# Three values fix a and c. A fourth gives a multiple of m, and a fifth can contradict it.
_LEAST_WITH_M, _LEAST_WITHOUT_M = 3, 5
# Data that leaves more moduli than this to try is taken to be ambiguous.
_MOST_DIVISORS = 10_000


def identify(outputs: Sequence[int] | ArrayLike, m: int | None = None) -> type[LCG]:
    """Return the LCG class that gave these consecutive outputs, verified against all of them.

    A dozen outputs nearly always suffice, which is why no LCG can keep a secret. A generator of
    the catalogue comes back under its name. ``from_state(outputs[-1])`` continues the sequence.

    Parameters
    ----------
    outputs
        Whole states X, as ``random_raw`` gives for m up to 2^64: at least 5, or 3 with `m`.
        Doubles X/m will do at full precision, if m is at most 2^53 and is given or is that of
        a named generator.
    m
        The modulus, if it is known.

    Raises
    ------
    ValueError
        Saying which: there are too few values, the answer is ambiguous, or no LCG fits.

    Examples
    --------
    >>> found = rngext.theory.identify([10, 3, 0, 1, 6, 15, 12, 13, 2, 11, 8, 9])
    >>> found.a, found.c, found.m
    (5, 1, 16)
    >>> rngext.theory.identify(rngext.RANDU(1).random_raw(12)).__name__
    'RANDU'
    """
    m = None if m is None else check_modulus(m)
    values = _numbers(outputs)
    least = _LEAST_WITHOUT_M if m is None else _LEAST_WITH_M
    if len(values) < least:
        raise ValueError(
            f"too few values: {len(values)}. At least {_LEAST_WITHOUT_M} are needed, or "
            f"{_LEAST_WITH_M} when m is given, and a dozen are usually enough"
        )
    if len(set(values)) == 1:
        raise ValueError("ambiguous: the values are all equal, as at a fixed point of any LCG")
    for named in GENERATORS.values():
        if issubclass(named, LCG) and m in (None, named.m):
            states = _states(values, named.m)
            if states and _follows(states, named.recurrence):
                return named
    states = _states(values, m)
    if states is None and m is None:
        raise ValueError(
            "these fractions come from no named LCG: pass m, or the integer outputs themselves"
        )
    if states is None:
        raise ValueError(f"no LCG fits: the values are not X/m for m = {m} at full precision")
    return LCG.define(**_recover(states, m).parameters)


def _numbers(outputs: object) -> Sequence[int] | Sequence[float]:
    """Return the data as ints, or as floats if it consists of fractions in [0, 1)."""
    values = outputs.tolist() if isinstance(outputs, np.ndarray) else outputs
    if isinstance(values, list | tuple) and any(isinstance(v, float | np.floating) for v in values):
        floats = [float(value) for value in values]
        if all(0 <= value < 1 for value in floats):
            return floats
        if not all(value.is_integer() and abs(value) < 2**53 for value in floats):
            raise ValueError(
                "floating-point outputs must be fractions in [0, 1), or whole numbers below "
                "2**53: larger ones have lost digits, so read them as integers"
            )
        values = [int(value) for value in floats]
    return as_integers(values, "outputs")


def _states(values: Sequence[int] | Sequence[float], m: int | None) -> list[int] | None:
    """Return the integers behind the data, or None if its fractions are not multiples of 1/m."""
    if isinstance(values[0], int):
        return [int(value) for value in values]
    if m is None or m > 2**53:
        return None
    states = []
    for value in values:
        numerator, denominator = value.as_integer_ratio()
        states.append((2 * numerator * m + denominator) // (2 * denominator))
        if abs(states[-1] / m - value) > 2**-50:  # other programs multiply by a rounded 1/m
            return None
    return states


def _follows(states: Sequence[int], lcg: LinearCongruence) -> bool:
    a, c, m = lcg.a, lcg.c, lcg.m
    return 0 <= states[0] < m and all((a * x + c) % m == y for x, y in pairwise(states))


def _reduce_differences(states: Sequence[int]) -> tuple[int, int, int]:
    """Return g, h and d: the data fits a and m exactly when ag = h and d = 0, modulo m."""
    g = h = d = 0
    for t, following in pairwise(y - x for x, y in pairwise(states)):
        while t:  # Euclid's algorithm on the first entries of (g, h) and (t, following)
            quotient = g // t
            g, h, t, following = t, following, g - quotient * t, h - quotient * following
        d = math.gcd(d, following)
        if d:
            h %= d
    return g, h, d


def _divisors(n: int) -> Iterator[int]:
    """Yield the divisors of n in rising order."""
    primes = list(factor(n))
    heap = [(1, 0)]
    while heap:
        divisor, first = heapq.heappop(heap)
        yield divisor
        for place in range(first, len(primes)):
            if n % (divisor * primes[place]) == 0:
                heapq.heappush(heap, (divisor * primes[place], place))


def _moduli(g: int, h: int, d: int, largest: int) -> list[int]:
    """Return the moduli above the largest value for which some multiplier fits, rising."""
    if d == 0:
        raise ValueError(
            "ambiguous: the values never wrap around, so they do not show the modulus. "
            "Give more of them, or m"
        )
    if largest >= 2**64:
        d &= -d  # only a power of two is so large a modulus, so nothing needs factoring
    # ag = h has no solution modulo a higher power of p than h holds, if g holds more.
    spoiled = math.gcd(d, pow(g // (math.gcd(g, h) or 1), d.bit_length(), d))
    greatest = d // spoiled * math.gcd(spoiled, h)
    moduli: list[int] = []
    for divisor in islice(_divisors(greatest), _MOST_DIVISORS):
        if greatest // divisor <= largest:
            return sorted(filter(is_modulus, moduli))
        moduli.append(greatest // divisor)
    raise ValueError("ambiguous: the values leave many moduli open. Give more of them, or m")


def _recover(states: Sequence[int], m: int | None) -> LinearCongruence:
    if min(states) < 0:
        raise ValueError(f"no LCG fits: its outputs are never negative, and here is {min(states)}")
    if m is not None and max(states) >= m:
        raise ValueError(f"no LCG fits: the value {max(states)} is not below m = {m}")
    g, h, d = _reduce_differences(states)
    moduli = _moduli(g, h, d, max(states)) if m is None else [m]
    fits = [lcg for modulus in moduli[:3] for lcg in _fits(states, g, h, modulus)]
    if not fits:
        raise ValueError(
            f"no LCG fits these values{'' if m is None else f' with m = {m}'}. They must be "
            "whole states in order, with none left out: not scaled, rounded or cut to some bits"
        )
    if len(fits) > 1:
        shown = "; ".join(f"a = {f.a}, c = {f.c}, m = {text.exact(f.m)}" for f in fits[:3])
        advice = (
            "Give more values, or m"
            if len(moduli) > 1
            else "All of them continue this sequence alike, so more values will not decide"
        )
        raise ValueError(f"ambiguous: several LCGs fit, such as {shown}. {advice}")
    return fits[0]


def _fits(states: Sequence[int], g: int, h: int, m: int) -> list[LinearCongruence]:
    """Return a few of the LCGs modulo m that give the states: with c = 0, if any such does.

    When all differences share a factor with m, as a multiplicative generator's do modulo a power
    of two, several pairs (a, c) give the very same sequence.
    """
    x, y = states[:2]
    for multipliers in (solve_congruence(x, y, m), solve_congruence(g, h, m)):
        found = [LinearCongruence(a, (y - a * x) % m, m) for a in multipliers[:3] if a]
        if found := [lcg for lcg in found if _follows(states, lcg)]:
            return found
    return []
