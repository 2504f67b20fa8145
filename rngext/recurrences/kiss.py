"""The four components of Marsaglia's KISS of 1999."""

from functools import cache, cached_property
from typing import Any

from rngext.recurrences.base import Cycle, Recurrence, State
from rngext.recurrences.combined import Product
from rngext.recurrences.linear import LinearCongruence
from rngext.recurrences.primes import factor, least_period, multiplicative_order

_WORD = 2**32
_SHIFTS = (17, 13, 5)
# The xor-shift's characteristic polynomial is (z + 1)^3 times irreducible factors of degrees 12
# and 17, modulo which z has the orders 4, 585 and 131071. So its period is far from 2^32 - 1.
_XORSHIFT_PERIOD = 4 * 585 * 131071


class MultiplyWithCarry(Recurrence):
    """z = a(z mod 2^16) + (z >> 16), which multiplies z by a modulo the prime p = a 2^16 - 1.

    The values 1 to p - 1 lie on cycles, 0 and p are fixed, and larger ones are on a tail.
    """

    family = "MWC"
    a: int
    p: int

    def __init__(self, a: int) -> None:
        vars(self).update(a=a, p=(a << 16) - 1, _arguments=(a,))

    @property
    def parameters(self) -> dict[str, Any]:
        return {"a": self.a}

    @property
    def bounds(self) -> tuple[int, ...]:
        return (_WORD,)

    @cached_property
    def longest_period(self) -> int:
        return multiplicative_order(self.a, self.p)

    def _tail(self, z: int) -> list[int]:
        """The values from z to the first that is on a cycle: at most three."""
        path = [z]
        while z > self.p:
            z = self.a * (z & 0xFFFF) + (z >> 16)
            path.append(z)
        return path

    def _cycle(self, state: State) -> Cycle:
        period = self.longest_period if self._is_typical(state) else 1
        return Cycle(period, len(self._tail(state[0])) - 1)

    def _jump(self, state: State, n: int) -> State:
        path = self._tail(state[0])
        if n < 0 and len(path) > 1:
            raise ValueError(
                f"cannot jump backwards: the multiply-with-carry value {state[0]} is above "
                f"{self.p}, on a tail where the step has no inverse"
            )
        if 0 <= n < len(path):
            return (path[n],)
        z = path[-1]
        return (z if z == self.p else z * pow(self.a, n + 1 - len(path), self.p) % self.p,)

    def _is_typical(self, state: State) -> bool:
        return state[0] % self.p != 0

    @cached_property
    def _seed_count(self) -> int:
        return self.p - 1

    def _seeded(self, index: int) -> State:
        return (index + 1,)


class _BitMatrix:
    """A linear map on 32 bits, held as one table for each byte of the argument."""

    def __init__(self, columns: list[int]) -> None:
        self.columns = columns
        self._tables = []
        for start in range(0, 32, 8):
            table = [0]
            for column in columns[start : start + 8]:
                table += [entry ^ column for entry in table]
            self._tables.append(table)

    def apply(self, x: int) -> int:
        t0, t1, t2, t3 = self._tables
        return t0[x & 255] ^ t1[x >> 8 & 255] ^ t2[x >> 16 & 255] ^ t3[x >> 24]


@cache
def _doubling(bit: int) -> _BitMatrix:
    """The map of 2^bit xor-shift steps."""
    if bit:
        half = _doubling(bit - 1)
        return _BitMatrix([half.apply(column) for column in half.columns])
    columns = []
    for bit_index in range(32):
        x = 1 << bit_index
        x ^= (x << _SHIFTS[0]) % _WORD
        x ^= x >> _SHIFTS[1]
        columns.append(x ^ (x << _SHIFTS[2]) % _WORD)
    return _BitMatrix(columns)


def _xorshift(x: int, n: int) -> int:
    n %= _XORSHIFT_PERIOD
    for bit in range(n.bit_length()):
        if n >> bit & 1:
            x = _doubling(bit).apply(x)
    return x


@cache
def _leap(n: int) -> _BitMatrix:
    return _BitMatrix([_xorshift(1 << bit_index, n) for bit_index in range(32)])


class XorShift(Recurrence):
    """KISS99's xor-shift.

    A state whose period lacks only the factor 4 is as good as any: KISS99's LCG has the period
    2^32, which puts that factor back into the period of the whole.
    """

    family = "xor-shift"
    FIXED_POINT = 0xAEA21B8F  # the only one other than 0

    @property
    def parameters(self) -> dict[str, Any]:
        return {"shifts": list(_SHIFTS)}

    @property
    def bounds(self) -> tuple[int, ...]:
        return (_WORD,)

    @property
    def longest_period(self) -> int:
        return _XORSHIFT_PERIOD

    def _cycle(self, state: State) -> Cycle:
        x = state[0]
        return Cycle(least_period(factor(_XORSHIFT_PERIOD), lambda n: _xorshift(x, n) == x), 0)

    def _jump(self, state: State, n: int) -> State:
        return (_xorshift(state[0], n),)

    def _is_typical(self, state: State) -> bool:
        x = state[0]
        return _leap(4 * 585).apply(x) != x != _leap(4 * 131071).apply(x)

    @property
    def _seed_count(self) -> int:
        return _WORD

    def _seeded(self, index: int) -> State:
        while not self._is_typical((index,)):
            index = (index + 1) % _WORD
        return (index,)


class KISS99Recurrence(Product):
    """Two multiplies with carry, a xor-shift and a congruence: (z, w, jsr, jcong).

    Seeding: z and w are their candidates plus 1, below a 2^16 - 1. jsr is the first value from
    its candidate on whose period is a multiple of 585 * 131071, as all but 1 in 4000 are.

    >>> rngext.recurrences.KISS99Recurrence().longest_period.bit_length()
    118
    """

    family = "KISS99"

    @property
    def parameters(self) -> dict[str, Any]:
        z, w, jsr, jcong = (part.parameters for part in self.components)
        return {"mwc": [z["a"], w["a"]], **jsr, "a": jcong["a"], "c": jcong["c"]}

    @cached_property
    def components(self) -> tuple[MultiplyWithCarry, MultiplyWithCarry, XorShift, LinearCongruence]:
        return (
            MultiplyWithCarry(36969),
            MultiplyWithCarry(18000),
            XorShift(),
            LinearCongruence(69069, 1234567, _WORD),
        )
