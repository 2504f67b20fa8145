"""The multiple recursive recurrence Xn = (a1 Xn-1 + ... + ak Xn-k) mod m.

With P the characteristic polynomial, a state is the fraction N/P = X0/z + X1/z^2 + ... A step
multiplies N by z modulo P, so the period is the order of z modulo the reduced denominator.
"""

from collections import Counter
from collections.abc import Sequence
from functools import cached_property, lru_cache
from typing import TYPE_CHECKING, Any

from rngext.recurrences.base import (
    TINY_PERIOD,
    Cycle,
    PeriodUnknownError,
    Recurrence,
    State,
    as_integer,
    as_integers,
)
from rngext.recurrences.primes import (
    TRIAL_LIMIT,
    Effort,
    is_prime,
    least_period,
    partial_factor,
    unfactor,
)

if TYPE_CHECKING:
    from flint import nmod_poly

_MAX_ORDER = 32

# Coefficients, lowest first: python-flint's polynomials cannot be the key of a cache.
_Coefficients = tuple[int, ...]


def _polynomial(coefficients: Sequence[int], m: int) -> "nmod_poly":
    from flint import nmod_poly

    return nmod_poly([value % m for value in coefficients], m)


def _coefficients(polynomial: "nmod_poly") -> _Coefficients:
    return tuple(map(int, polynomial.coeffs()))


def _power_of_z(n: int, modulus: "nmod_poly") -> "nmod_poly":
    m = modulus.modulus()
    base = _polynomial([0, 1], m)
    if n < 0:  # the modulus is P(0) + zQ, so 1/z is -Q/P(0)
        base = (modulus // base) * pow(-int(modulus[0]), -1, m)
    return (base % modulus).pow_mod(abs(n), modulus)


def _order_multiple(modulus: "nmod_poly", effort: Effort) -> tuple[Counter[int], int]:
    """Return a multiple of the order of z, as its known primes and an unfactored rest."""
    from flint import fmpz_poly

    m = modulus.modulus()
    factors = modulus.factor()[1]
    # Modulo an irreducible factor of degree d the order divides m^d - 1, which splits into the
    # values of cyclotomic polynomials. Repeated factors add a power of m.
    indices = {j for f, _ in factors for j in range(1, f.degree() + 1) if f.degree() % j == 0}
    known: Counter[int] = Counter()
    while any(m ** known[m] < repeats for _, repeats in factors):
        known[m] += 1
    rest = 1
    for j in indices:
        primes, unfactored = partial_factor(int(fmpz_poly.cyclotomic(j)(m)), effort)
        known.update(primes)
        rest *= unfactored
    return known, rest


@lru_cache(maxsize=256)
def _order_is_within(coefficients: _Coefficients, m: int, effort: Effort) -> bool:
    """Whether this effort finds every prime in the order of z."""
    modulus = _polynomial(coefficients, m)
    return _power_of_z(unfactor(_order_multiple(modulus, effort)[0]), modulus).is_one()


@lru_cache(maxsize=256)
def _known_order(coefficients: _Coefficients, m: int, effort: Effort) -> int:
    """The part of the order of z that is made of the primes which this effort finds."""
    modulus = _polynomial(coefficients, m)
    known, rest = _order_multiple(modulus, effort)
    element = _power_of_z(rest, modulus)
    return least_period(known, lambda n: element.pow_mod(n, modulus).is_one())


def _exact_order(coefficients: _Coefficients, m: int, most: Effort) -> int | None:
    if len(coefficients) == 1:
        return 1
    for effort in Effort:
        if effort <= most and _order_is_within(coefficients, m, effort):
            return _known_order(coefficients, m, effort)
    return None


class MultipleRecurrence(Recurrence):
    """Xn = (a1 Xn-1 + ... + ak Xn-k) mod m, for a prime m below 2^63 and k up to 32.

    A coefficient as large as m is reduced modulo m, and keeps its sign.

    Seeding: the candidates are 1 to m^k - 1, and the state is a candidate's k digits in base m,
    highest first. While the state also obeys a recurrence of lower order, which needs a
    reducible characteristic polynomial, the next candidate is taken.

    >>> rngext.recurrences.MultipleRecurrence(a=(1, 1), m=7).cycle((0, 1))
    Cycle(period=16, tail=0)
    """

    family = "MRG"
    a: tuple[int, ...]
    m: int

    def __init__(self, a: Sequence[int], m: int) -> None:
        a, m = as_integers(a, "the coefficients a"), as_integer(m, "the modulus m")
        if not 2 <= m < 2**63:
            raise ValueError(f"the modulus m of an MRG must be a prime below 2**63: {m}")
        if not is_prime(m):
            raise ValueError(f"the modulus m of an MRG must be prime, and {m} is composite")
        if not 1 <= len(a) <= _MAX_ORDER:
            raise ValueError(f"an MRG has 1 to {_MAX_ORDER} coefficients, not {len(a)}")
        a = tuple(value % m if value >= 0 else -(-value % m) for value in a)
        if a[-1] == 0:
            raise ValueError(
                f"the last coefficient of an MRG, a[{len(a) - 1}], must not be 0 modulo m = {m}: "
                "leave it out"
            )
        vars(self).update(a=a, m=m, _arguments=(a, m))

    @property
    def parameters(self) -> dict[str, Any]:
        return {"a": list(self.a), "m": self.m}

    @cached_property
    def bounds(self) -> tuple[int, ...]:
        return (self.m,) * len(self.a)

    @cached_property
    def longest_period(self) -> int:
        return self._period(_coefficients(self._characteristic))

    @cached_property
    def factor_degrees(self) -> tuple[int, ...]:
        """The degrees of the characteristic polynomial's irreducible factors, with repeats."""
        factors = self._characteristic.factor()[1]
        return tuple(sorted(f.degree() for f, repeats in factors for _ in range(repeats)))

    def period_at_least(self, state: object) -> int:
        denominator = self._denominator(self.check_state(state))
        # Not Effort.SEARCH: what that finds may change with the version of python-flint.
        exact = _exact_order(denominator, self.m, Effort.SURE)
        return exact or _known_order(denominator, self.m, Effort.SURE) * TRIAL_LIMIT

    def is_surely_imprimitive(self) -> bool:
        """Whether the primes of m^k - 1 that can be found show the period to be less than it."""
        whole, full = self._characteristic, self.m ** len(self.a) - 1
        if len(self.factor_degrees) > 1:
            return True
        primes = _order_multiple(whole, Effort.SEARCH)[0]
        return any(_power_of_z(full // p, whole).is_one() for p in primes)

    @property
    def _full_period(self) -> int:
        return int(self.m ** len(self.a)) - 1

    @cached_property
    def _characteristic(self) -> "nmod_poly":
        return _polynomial([*(-value for value in reversed(self.a)), 1], self.m)

    @cached_property
    def _z_to_the_k(self) -> "nmod_poly":
        return _polynomial([0] * len(self.a) + [1], self.m)

    @cached_property
    def _is_identity(self) -> bool:
        return len(self.a) == 1 and self.a[0] % self.m == 1

    def _numerator(self, state: State) -> "nmod_poly":
        return self._characteristic * _polynomial(state[::-1], self.m) // self._z_to_the_k

    def _denominator(self, state: State) -> _Coefficients:
        """The characteristic polynomial of the shortest recurrence that the state obeys."""
        whole = self._characteristic
        return _coefficients(whole // whole.gcd(self._numerator(state)))

    def _period(self, denominator: _Coefficients) -> int:
        period = _exact_order(denominator, self.m, Effort.SEARCH)
        if period is None:
            rest = _order_multiple(_polynomial(denominator, self.m), Effort.SEARCH)[1]
            raise PeriodUnknownError(
                f"the period of this MRG is unknown: m**k - 1 is too hard to factor for "
                f"m = {self.m} and k = {len(self.a)} (a composite of {rest.bit_length()} bits "
                "is left)"
            )
        return period

    def _cycle(self, state: State) -> Cycle:
        return Cycle(self._period(self._denominator(state)), 0)

    def _jump(self, state: State, n: int) -> State:
        whole, k = self._characteristic, len(state)
        numerator = self._numerator(state) * _power_of_z(n, whole) % whole
        series = numerator * self._z_to_the_k // whole
        return tuple([int(series[power]) for power in range(k - 1, -1, -1)])

    def _is_typical(self, state: State) -> bool:
        if len(self.factor_degrees) == 1:
            return any(state) and not self._is_identity
        return len(self._denominator(state)) > len(state)

    @cached_property
    def _tiny_longest_period(self) -> int | None:
        # A tiny period has only tiny primes, so this needs no real factoring.
        period = _exact_order(_coefficients(self._characteristic), self.m, Effort.TRIAL)
        return period if period and period < TINY_PERIOD else None

    def _period_if_short(self, state: State) -> int | None:
        period = _exact_order(self._denominator(state), self.m, Effort.SURE)
        if period is None:  # there is no length to report, and it is not tiny
            return None
        is_longest = _power_of_z(period, self._characteristic).is_one()
        return None if is_longest and period >= TINY_PERIOD else period

    @cached_property
    def _seed_count(self) -> int:
        if self._is_identity:
            raise ValueError("every state of this MRG is a fixed point: it only repeats X")
        return int(self.m ** len(self.a)) - 1

    def _seeded(self, index: int) -> State:
        m = self.m
        while True:
            index = index % self._seed_count + 1
            rest, digits = index, []
            for _ in self.a:
                digits.append(rest % m)
                rest //= m
            state = tuple(digits[::-1])
            if self._is_typical(state):
                return state


class PrimitiveRecurrence(MultipleRecurrence):
    """An MRG whose polynomial is known to be primitive, so that using it needs no factoring."""

    @cached_property
    def longest_period(self) -> int:
        return self._seed_count

    def _cycle(self, state: State) -> Cycle:
        return Cycle(self.longest_period if any(state) else 1, 0)

    def _is_typical(self, state: State) -> bool:
        return any(state)
