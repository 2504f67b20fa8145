"""Recurrences made of independent components that step together."""

import math
from abc import abstractmethod
from collections.abc import Sequence
from functools import cached_property
from typing import Any

from rngext.recurrences.base import Cycle, Recurrence, State, StuckError, as_integers
from rngext.recurrences.linear import LinearCongruence
from rngext.recurrences.multiple import PrimitiveRecurrence
from rngext.recurrences.primes import is_prime


class Product(Recurrence):
    """Components side by side. The state is theirs in order, and the period their lcm.

    Seeding: the candidate's number is read in mixed radix, lowest digit first, and each digit
    is a candidate for one component.
    """

    @property
    @abstractmethod
    def components(self) -> tuple[Recurrence, ...]:
        """The recurrences that make up this one."""

    @cached_property
    def bounds(self) -> tuple[int, ...]:
        return tuple(bound for part in self.components for bound in part.bounds)

    @cached_property
    def longest_period(self) -> int:
        return math.lcm(*(part.longest_period for part in self.components))

    @cached_property
    def _layout(self) -> list[tuple[Recurrence, slice]]:
        """Each component with its slice of the state."""
        layout, start = [], 0
        for part in self.components:
            layout.append((part, slice(start, start + part.state_size)))
            start += part.state_size
        return layout

    def _cycle(self, state: State) -> Cycle:
        cycles = [part._cycle(state[span]) for part, span in self._layout]
        return Cycle(math.lcm(*(c.period for c in cycles)), max(c.tail for c in cycles))

    def _jump(self, state: State, n: int) -> State:
        return tuple([x for part, span in self._layout for x in part._jump(state[span], n)])

    def _is_typical(self, state: State) -> bool:
        for part, span in self._layout:  # noqa: SIM110 (all() is slower, and this runs often)
            if not part._is_typical(state[span]):
                return False
        return True

    def _refuse_fixed_point(self, state: State) -> None:
        for number, (part, span) in enumerate(self._layout, 1):
            try:
                part._refuse_fixed_point(state[span])
            except StuckError as error:
                raise StuckError(f"in component {number} of {self.family}, {error}") from None

    @cached_property
    def _seed_count(self) -> int:
        return math.prod(part._seed_count for part in self.components)

    def _seeded(self, index: int) -> State:
        state: State = ()
        for part in self.components:
            index, digit = divmod(index, part._seed_count)
            state += part._seeded(digit)
        return state


class LehmerProduct(Product):
    """Components X = aX mod m, each with a prime m. A candidate of 0 is seeded as 1."""

    a: tuple[int, ...]
    m: tuple[int, ...]

    @property
    def parameters(self) -> dict[str, Any]:
        return {"a": list(self.a), "m": list(self.m)}

    @cached_property
    def components(self) -> tuple[LinearCongruence, ...]:
        return tuple(LinearCongruence(a, 0, m) for a, m in zip(self.a, self.m, strict=True))

    def _is_typical(self, state: State) -> bool:
        return all(state)


class CombinedCongruence(LehmerProduct):
    """Two to eight multiplicative congruences with prime moduli below 2^32.

    Each multiplier is kept modulo its modulus.

    >>> rngext.recurrences.CombinedCongruence(a=(3, 2), m=(7, 11)).longest_period
    30
    """

    family = "CombinedLCG"

    def __init__(self, a: Sequence[int], m: Sequence[int]) -> None:
        a, m = as_integers(a, "the multipliers a"), as_integers(m, "the moduli m")
        if len(a) != len(m):
            raise ValueError(f"a and m must have the same length, not {len(a)} and {len(m)}")
        if not 2 <= len(m) <= 8:
            raise ValueError(f"a combined LCG has 2 to 8 components, not {len(m)}")
        for j, (multiplier, modulus) in enumerate(zip(a, m, strict=True)):
            if not 2 < modulus < 2**32:
                raise ValueError(f"m[{j}] must be an odd prime below 2**32: {modulus}")
            if not is_prime(modulus):
                raise ValueError(f"m[{j}] must be prime, and {modulus} is composite")
            if multiplier < 0 or multiplier % modulus < 2:
                raise ValueError(
                    f"a[{j}] must be positive, and neither 0 nor 1 modulo m[{j}] = "
                    f"{modulus}: {multiplier}"
                )
        a = tuple(multiplier % modulus for multiplier, modulus in zip(a, m, strict=True))
        vars(self).update(a=a, m=m, _arguments=(a, m))

    @property
    def _full_period(self) -> int:
        return math.lcm(*(modulus - 1 for modulus in self.m))


class WichmannHillRecurrence(LehmerProduct):
    """The three congruences of Wichmann and Hill's generator of 1982.

    >>> rngext.recurrences.WichmannHillRecurrence().longest_period
    6953607871644
    """

    family = "WichmannHill"
    a = (171, 172, 170)
    m = (30269, 30307, 30323)


class MRG32k3aRecurrence(Product):
    """The two recurrences of order 3 in L'Ecuyer's MRG32k3a: three X, then three Y.

    >>> rngext.recurrences.MRG32k3aRecurrence().jump((0, 0, 1, 0, 1, 0), 1)
    (0, 1, 0, 1, 0, 0)
    """

    family = "MRG32k3a"
    a = ((0, 1403580, -810728), (527612, 0, -1370589))
    m = (2**32 - 209, 2**32 - 22853)

    @property
    def parameters(self) -> dict[str, Any]:
        return {"a": [list(row) for row in self.a], "m": list(self.m)}

    @cached_property
    def components(self) -> tuple[PrimitiveRecurrence, ...]:
        return tuple(map(PrimitiveRecurrence, self.a, self.m))
