"""How many draws a recurrence is fit for.

Among n points of a lattice with N points, the birthday-spacings test expects about n^3/N
coincidences too many. So a linear generator is safe from it up to about the cube root of N,
where N is the period, or less where some of the output behaves like a smaller generator.
"""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import islice

from flint import fmpz

from rngext.recurrences import CombinedCongruence, LinearCongruence, Recurrence
from rngext.theory import _text
from rngext.theory._lattice import Vector, dual_bases, squared_length
from rngext.theory._periods import low_digit_period
from rngext.theory._spectral import MAX_MERIT_DIM, SpectralResult, measure_lattice

# A generator that fails before this many draws is fit for nothing.
_LEAST_USEFUL = 100
_USES = (
    (10**9, "large simulations"),
    (10**6, "small simulations"),
    (_LEAST_USEFUL, "teaching and old results"),
)
# The limit on draws for a multiplier that is a sum of 1, 2 or 3 signed powers of two. The Hamming
# weights of successive doubles are seen to depend on each other from about 10^4 draws with two
# terms, and from 3 × 10^5 with three.
_SPARSE_LIMITS = {1: 1000, 2: 1000, 3: 20_000}


@dataclass(frozen=True, order=True)
class Limit:
    """A number of draws, rounded down to one digit, and the rule that gives it."""

    draws: int
    rule: str


def _limit(draws: int, rule: str) -> Limit:
    unit = 10 ** (len(str(draws)) - 1)
    return Limit(draws // unit * unit, rule)


def _cube_root(size: int, what: str) -> Limit:
    return _limit(int(fmpz(size).root(3)), f"the cube root of {what}")


def _plane_limit(vector: Vector) -> Limit:
    """Return the limit of a good generator whose planes are as far apart as this vector's.

    Such a generator has about 3 nu points along each axis that the vector involves.
    """
    terms, nu_squared = len(vector) - vector.count(0), squared_length(vector)
    return _cube_root(
        math.isqrt((9 * nu_squared) ** terms),
        f"(3 nu)^{terms}, because points in {terms} dimensions lie on planes "
        f"1/nu = {nu_squared**-0.5:.3g} apart",
    )


def _short_vectors(recurrence: Recurrence, spectral: SpectralResult) -> Iterator[Vector]:
    order = len(spectral.a)
    yield from (vector for dim, vector in spectral.vectors.items() if dim > order)
    if order >= MAX_MERIT_DIM:
        # The first dimension in which a long MRG has any structure. A reduced basis will do.
        yield from map(tuple, next(islice(dual_bases(spectral.a, spectral.modulus), order, None)))
    if isinstance(recurrence, LinearCongruence):
        q = recurrence.cycle_modulus
        if 1 < q < spectral.modulus:  # one cycle keeps to a part of the lattice of all states
            yield from measure_lattice((recurrence.a % q,), q, MAX_MERIT_DIM).vectors.values()


def _sparse_multiplier_limits(lcg: LinearCongruence) -> Iterator[Limit]:
    """Yield a limit if a, or its inverse, is a sum of few powers of two.

    A step by ±2^q ± 2^r adds two shifts of X, which keeps much of its share of one bits. No lattice
    shows that. The inverse of a is the multiplier of the same values read backwards.
    """
    a, m = lcg.a, lcg.m
    multipliers = {"a": a} | ({"the inverse of a": pow(a, -1, m)} if math.gcd(a, m) == 1 else {})
    for name, multiplier in multipliers.items():
        for signed in (multiplier, multiplier - m):
            terms = _signed_powers(signed)
            if len(terms) in _SPARSE_LIMITS:
                written = " ".join(terms).removeprefix("+ ")
                yield Limit(
                    _SPARSE_LIMITS[len(terms)],
                    f"because {name} is {written} modulo m, so that the numbers of ones "
                    "(Hamming weights) of successive values depend on each other",
                )


def _signed_powers(n: int) -> list[str]:
    """Write n with the fewest terms ±2^q, greatest first."""
    terms = []
    while n:
        q = (n & -n).bit_length() - 1
        sign = 2 - (n >> q) % 4
        terms.append(f"{'+' if sign > 0 else '-'} 2^{q}")
        n -= sign << q
    return terms[::-1]


def uniform_limit(
    recurrence: Recurrence, period: int, levels: int, spectral: SpectralResult | None
) -> Limit:
    """Return the limit for doubles, which are multiples of 1/levels."""
    limits = [
        _cube_root(period, "the period"),
        _limit(
            levels**2 // 100,
            f"(r/10)^2 for outputs 1/r apart, r = {_text.exact(levels)}, as the grid then shows "
            "in their distribution",
        ),
    ]
    if spectral:
        limits += map(_plane_limit, _short_vectors(recurrence, spectral))
    if isinstance(recurrence, LinearCongruence):
        limits += _sparse_multiplier_limits(recurrence)
    if isinstance(recurrence, CombinedCongruence):
        leading = math.prod(m for m in recurrence.m if 2 * m > recurrence.m[0])
        limits.append(
            _cube_root(leading, "the product of the moduli large enough to move the leading bits")
        )
    return min(limits, key=lambda limit: limit.draws)


def low_bit_limit(recurrence: Recurrence) -> Limit | None:
    """Return the limit for the weakest byte of a random word, if an even modulus weakens it.

    A word is made of the leading half of each state's bits. With an even modulus, the lowest byte
    of those is the top of a smaller LCG, with a shorter period.
    """
    if not isinstance(recurrence, LinearCongruence):
        return None
    m = recurrence.m
    divisor = m // math.gcd(m, 1 << max(0, (m.bit_length() - 1) // 2 - 8))
    if divisor == m:
        return None
    period = low_digit_period(recurrence, divisor)
    return _cube_root(period, f"the period of a word's weakest byte, {_text.exact(period)}")


def fails_sooner_at_strides(recurrence: Recurrence, uniforms: int) -> bool:
    """Whether values a power of two apart show a flaw well within the limit on uniforms.

    Modulo a power of two, a^256 - 1 is a multiple of 2^10. So the 16th differences at lag 256
    vanish, whatever the multiplier, and they span 4,097 values.
    """
    is_power_of_two = isinstance(recurrence, LinearCongruence) and recurrence.m.bit_count() == 1
    return is_power_of_two and uniforms > 16 * 256


def fit_for(draws: int, uniforms: int, weak_strides: bool) -> str:
    """Put the limits on draws of any kind, and on doubles alone, in a few words."""
    for least, use in _USES:
        if draws >= least:
            more = f" ({_text.count(uniforms)} uniforms)" if uniforms > draws else ""
            caveat = ", but weak at strides of 2^k" if weak_strides else ""
            return f"{use}: {_text.count(draws)} draws{more}{caveat}"
    return "nothing"
