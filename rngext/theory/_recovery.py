"""Recover an LCG from its outputs.

Successive differences of the outputs obey t[n+1] = a t[n] (mod m). So does every integer
combination of the pairs (t[n], t[n+1]). Euclid's algorithm reduces all the pairs to two such
combinations, from which m and then a follow.
"""

from __future__ import annotations

import heapq
import math
from collections.abc import Iterable, Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from itertools import islice, pairwise
from typing import Any

from numpy.typing import ArrayLike

from rngext.bitgen import LCG
from rngext.catalogue import GENERATORS
from rngext.options import Option, OptionError
from rngext.recurrences import LinearCongruence
from rngext.recurrences.linear import check_modulus, is_modulus
from rngext.recurrences.primes import factor
from rngext.theory import _text
from rngext.theory._denominators import LARGEST_SEARCHED, candidates, numerators
from rngext.theory._observed import RARE, Reading, as_outputs, readings
from rngext.theory._periods import solve_congruence

# Three values fix a and c. A fourth gives a multiple of m, and a fifth can contradict it.
_LEAST_WITH_M, _LEAST_WITHOUT_M = 3, 5
# Data that leaves more moduli than this to try is taken to be ambiguous.
_MOST_DIVISORS = 10_000
_MOST_DENOMINATORS = 200
NAMED = {cls.recurrence: cls for cls in GENERATORS.values() if issubclass(cls, LCG)}


class TooFewError(ValueError):
    """The outputs are too few to fix a generator, or to tell a fit from chance."""


@dataclass(frozen=True)
class Fit:
    """An LCG that gives the states, and the probability that unrelated numbers fit as well.

    If the outputs were fractions, they are the states over `denominator` in this `reading`.
    If they were `signed`, each state of m/2 or more was printed less m.
    """

    lcg: LinearCongruence
    states: Sequence[int]
    chance: float
    reading: Reading | None = None
    denominator: int = 1
    signed: bool = False


def identify(outputs: Sequence[int] | ArrayLike, m: int | None = None) -> type[LCG]:
    """Recover the LCG that gave these consecutive outputs.

    A dozen outputs nearly always suffice, which is why no LCG can keep a secret. The answer is
    checked against all of them.

    Parameters
    ----------
    outputs : sequence of int or float
        Whole states X, as ``random_raw`` gives for m up to 2^64: at least 5, or 3 with `m`.
        They may be signed words, as C's ``%d`` and Java print them.
        Or fractions X/m or X/(m - 1), with enough digits to fix each X. Their modulus is found
        if it is a named generator's, a power of two up to 2^53, or any number up to 2 × 10^7.
    m : int, optional
        The modulus, if it is known.

    Returns
    -------
    type
        A subclass of `rngext.LCG`. A named generator, such as `rngext.RANDU`, is itself.

    Raises
    ------
    ValueError
        If there are too few values, several LCGs fit, or none does. The message says which.

    See Also
    --------
    predict : The next outputs, also of programs that print only a part of their state.

    Examples
    --------
    >>> found = rngext.theory.identify([10, 3, 0, 1, 6, 15, 12, 13, 2, 11, 8, 9])
    >>> found.a, found.c, found.m
    (5, 1, 16)
    >>> rngext.theory.identify(rngext.RANDU(1).random_raw(12)).__name__
    'RANDU'
    >>> rounded = [0.1875, 0.9609, 0.2031, 0.2891, 0.0938, 0.9922]
    >>> found = rngext.theory.identify(rounded)
    >>> found.a, found.c, found.m
    (21, 3, 128)
    """
    m = None if m is None else check_modulus(m)
    values = as_outputs(outputs)
    _require_enough(values, m)
    if len(set(values)) == 1:
        raise ValueError("ambiguous: the values are all equal, as at a fixed point of any LCG")
    fits = whole_state_fits(values, m)
    best = fits[0]
    if best.lcg in NAMED:
        return NAMED[best.lcg]
    # A fit to rounded fractions must also rule out chance. Whole states, and exact fractions of a
    # stated modulus, are simply solved.
    exact = best.denominator == m and [x / m for x in best.states] == list(values)
    if best.reading and best.reading.coarsest > 1e-14 and not exact and best.chance >= RARE:
        raise TooFewError(
            "too few values, or too few digits: some LCG fits these fractions, but one might "
            "fit unrelated numbers too. Give more of them"
        )
    if len(fits) > 1:
        lcgs = [fit.lcg for fit in fits[:3]]
        shown = "; ".join(f"a = {f.a}, c = {f.c}, m = {_text.exact(f.m)}" for f in lcgs)
        cause = f"ambiguous: several LCGs fit, such as {shown}. "
        if fits[-1].lcg.m != best.lcg.m:
            raise OptionError(cause, "Give more values, or ", Option("m"))
        raise ValueError(
            f"{cause}All of them continue this sequence alike, so more values will not decide"
        )
    return LCG.define(**best.lcg.parameters)


def whole_state_fits(values: Sequence[Any], m: int | None) -> list[Fit]:
    """Return some LCGs for each modulus that fits, or a named one alone; or say why none does."""
    if isinstance(values[0], int):
        return _of_signed(values, m) if min(values) < 0 else _of_integers(values, m)
    ways = readings(values)
    for reading in ways:
        for lcg in NAMED:
            for over in (lcg.m, lcg.m - 1) if m in (None, lcg.m) else ():
                if (states := numerators(reading, over)) and _follows(states, lcg):
                    return [Fit(lcg, states, over * reading.chance(1 / over), reading, over)]
    _require_enough(values, m)
    for reading in ways:
        tried = candidates(reading) if m is None else [(m, m), (m - 1, m)]
        if fits := _of_fractions(reading, tried, searched=m is None):
            return fits
    if m is None:
        raise OptionError(
            "no LCG fits: these fractions come from no named LCG, and from none with a modulus "
            f"up to {LARGEST_SEARCHED:,} that their digits could show. If you know it, pass ",
            Option("m"),
        )
    raise ValueError(
        f"no LCG fits: the values are not its X/m for m = {m}, at full precision or with enough "
        "digits to fix each X"
    )


def _require_enough(values: Sequence[Any], m: int | None) -> None:
    if len(values) < (_LEAST_WITHOUT_M if m is None else _LEAST_WITH_M):
        raise TooFewError(
            f"too few values: {len(values)}. At least {_LEAST_WITHOUT_M} are needed, or "
            f"{_LEAST_WITH_M} when m is given, and a dozen are usually enough"
        )


def _of_fractions(reading: Reading, tried: Iterable[tuple[int, int]], searched: bool) -> list[Fit]:
    """Return the fits over the first denominator that has any. Its multiples add nothing."""
    for over, m in islice(tried, _MOST_DENOMINATORS):
        states = numerators(reading, over)
        if states and m > 1 and max(states) < m:
            g, h, _ = _reduce_differences(states)
            # There are m^3 choices of a, c and the first state, for each denominator so far.
            chance = m**3 * reading.chance() * (2 * over if searched else 2)
            if lcgs := _fits(states, g, h, m):
                return [Fit(lcg, states, chance, reading, over) for lcg in lcgs]
    return []


def _of_signed(words: Sequence[int], m: int | None) -> list[Fit]:
    """Return the fits of words whose top bit was printed as a sign, at each width that has any."""
    _require_enough(words, m)
    least = 2 * max(max(words) + 1, -min(words))
    fits: list[Fit] = []
    # If one width fails so do all wider ones, as their low bits would be an LCG of that width.
    with suppress(ValueError):
        for modulus in [2**k for k in range(2, 129)] if m is None else [m]:
            if modulus + 1 >= least:
                fits += _of_integers([word % modulus for word in words], modulus)
    if not fits:
        raise ValueError(
            "no LCG fits these values as its whole states, if negative ones are signed"
        )
    return [replace(fit, signed=True) for fit in fits]


def _of_integers(states: Sequence[int], m: int | None) -> list[Fit]:
    for lcg in NAMED:
        if m in (None, lcg.m) and _follows(states, lcg):
            return [Fit(lcg, states, len(NAMED) * float(lcg.m) ** (1 - len(states)))]
    _require_enough(states, m)
    if m is not None and max(states) >= m:
        raise ValueError(f"no LCG fits: the value {max(states)} is not below m = {m}")
    g, h, d = _reduce_differences(states)
    moduli = _moduli(g, h, d, max(states)) if m is None else [m]
    # Three values fix a and c, and one more is spent on finding m.
    chance = float(max(states) + 1) ** (3 + (m is None) - len(states))
    fits = [Fit(lcg, states, chance) for modulus in moduli for lcg in _fits(states, g, h, modulus)]
    if not fits:
        raise ValueError(
            f"no LCG fits these values{'' if m is None else f' with m = {m}'} as its whole "
            "states, in order, with none left out and none scaled, rounded or cut to some bits"
        )
    return fits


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
        for index in range(first, len(primes)):
            if n % (divisor * primes[index]) == 0:
                heapq.heappush(heap, (divisor * primes[index], index))


def _moduli(g: int, h: int, d: int, largest: int) -> list[int]:
    """Return the moduli above the largest value for which some multiplier fits, rising."""
    if d == 0:
        raise OptionError(
            "ambiguous: the values never wrap around, so they do not show the modulus. "
            "Give more of them, or ",
            Option("m"),
        )
    if largest >= 2**64:
        d &= -d  # only a power of two is so large a modulus, so nothing needs factoring
    # If g holds a higher power of a prime than h does, ag = h is solvable only modulo h's power.
    spoiled = math.gcd(d, pow(g // (math.gcd(g, h) or 1), d.bit_length(), d))
    greatest = d // spoiled * math.gcd(spoiled, h)
    moduli: list[int] = []
    for divisor in islice(_divisors(greatest), _MOST_DIVISORS):
        if greatest // divisor <= largest:
            return sorted(filter(is_modulus, moduli))
        moduli.append(greatest // divisor)
    raise OptionError("ambiguous: the values leave many moduli open. Give more, or ", Option("m"))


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
