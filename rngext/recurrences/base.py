"""What every recurrence offers, and the checks on integers that they share."""

import operator
from abc import ABC, abstractmethod
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import TYPE_CHECKING, Any, ClassVar, NoReturn, TypeAlias

import numpy as np

if TYPE_CHECKING:
    from numpy.random.bit_generator import ISeedSequence

State: TypeAlias = tuple[int, ...]

# NumPy's rejection samplers can loop for ever on a cycle much shorter than this.
TINY_PERIOD = 2**16


@dataclass(frozen=True)
class Cycle:
    """The cycle that a state leads to.

    Parameters
    ----------
    period : int
        The number of states on the cycle. It is 1 for a fixed point.
    tail : int
        The number of steps before the cycle is reached. It is 0 for a state on the cycle.

    See Also
    --------
    rngext.theory.cycle : Finds the cycle of a state.

    Examples
    --------
    >>> rngext.theory.cycle(rngext.LCG.define(a=6, c=1, m=40), 0)
    Cycle(period=5, tail=3)
    """

    period: int
    tail: int


class ShortPeriodWarning(UserWarning):
    """A warning that a state's cycle is shorter than its recurrence's longest, or than 2^16.

    The message gives the period. A lesson can ignore it, but a simulation should not: the numbers
    soon repeat, and NumPy's rejection samplers can loop for ever on a tiny cycle.

    See Also
    --------
    rngext.theory.analyze : Why a recurrence has the period that it has.

    Examples
    --------
    RANDU's longest cycles hold only odd states:

    >>> import warnings
    >>> with warnings.catch_warnings(action="error"):
    ...     rngext.RANDU.from_state(2)
    Traceback (most recent call last):
    rngext.recurrences.base.ShortPeriodWarning: ...268435456...
    """


class StuckError(ValueError):
    """A state, or a component of it, ends in a fixed point.

    >>> rngext.recurrences.LinearCongruence(4, 1, 16).short_period((0,))
    Traceback (most recent call last):
    rngext.recurrences.base.StuckError: the state 0 ends in the fixed point 5...
    """


class PeriodUnknownError(ArithmeticError):
    """The exact period depends on the factors of a number too hard to factor.

    See Also
    --------
    rngext.theory.analyze : Reports a lower bound on such a period.

    Examples
    --------
    >>> Long = rngext.MRG.define(a=range(1, 32), m=2**63 - 25)
    >>> rngext.theory.cycle(Long, [1] * 31)
    Traceback (most recent call last):
    rngext.recurrences.base.PeriodUnknownError: ... too hard to factor ...
    """


def as_integer(value: Any, name: str) -> int:
    """Return a Python or NumPy integer as an int. Floats and bools are mistakes here."""
    if type(value) is int:
        return value
    if not isinstance(value, bool | np.bool_):
        try:
            return int(operator.index(value))
        except TypeError:
            pass
    raise TypeError(f"{name} must be an integer, not the {type(value).__name__} {value!r:.60}")


def as_integers(values: object, name: str) -> tuple[int, ...]:
    """Return a sequence or array of integers as a tuple of ints."""
    if isinstance(values, np.ndarray):
        values = values.tolist()
    if not isinstance(values, tuple | list) and (
        not isinstance(values, Sequence) or isinstance(values, str | bytes | bytearray)
    ):
        raise TypeError(
            f"{name} must be a sequence of integers, not the {type(values).__name__} {values!r:.60}"
        )
    return tuple([v if type(v) is int else as_integer(v, f"each value of {name}") for v in values])


class Recurrence(ABC):
    """A rule that takes one state to the next. Immutable, and equal by its parameters.

    A state is a tuple of ints, oldest first.

    >>> recurrence = rngext.recurrences.LinearCongruence(13, 0, 64)
    >>> recurrence.longest_period, recurrence.cycle(2), recurrence.jump(1, 2)
    (16, Cycle(period=8, tail=0), (41,))
    """

    family: ClassVar[str]
    _arguments: tuple[object, ...] = ()  # the constructor's, which fix the recurrence

    @property
    @abstractmethod
    def parameters(self) -> dict[str, Any]:
        """A fresh JSON-safe dict of the constants."""

    @property
    @abstractmethod
    def bounds(self) -> tuple[int, ...]:
        """For each value of a state, the bound that it stays below."""

    @property
    @abstractmethod
    def longest_period(self) -> int:
        """The length of the longest cycle. May raise `PeriodUnknownError` for an MRG."""

    @cached_property
    def state_size(self) -> int:
        """The number of integers in a state."""
        return len(self.bounds)

    def check_state(self, x: object) -> State:
        """Return an integer, or a sequence of them, as a state, if it is in range."""
        if isinstance(x, np.ndarray):
            x = x.tolist()
        if type(x) is int:
            state: State = (x,)
        elif isinstance(x, tuple | list | Sequence):
            state = as_integers(x, "the state")
        else:
            state = (as_integer(x, "the state"),)
        bounds = self.bounds
        if len(state) != len(bounds):
            wanted = "1 integer" if len(bounds) == 1 else f"{len(bounds)} integers"
            raise ValueError(f"a state of this {self.family} has {wanted}, not {len(state)}")
        for index, value in enumerate(state):
            if not 0 <= value < bounds[index]:
                name = "the state" if len(state) == 1 else f"state[{index}]"
                raise ValueError(f"{name} must be in the range 0 to {bounds[index] - 1}: {value}")
        return state

    def cycle(self, state: object) -> Cycle:
        """Return the exact period and tail of a state, by number theory."""
        return self._cycle(self.check_state(state))

    def period_at_least(self, state: object) -> int:
        """Return the period of a state, or for an MRG that is hard to factor a lower bound.

        The value depends on the parameters and the state alone, so spacings may be built on it.
        """
        return self._cycle(self.check_state(state)).period

    def jump(self, state: object, n: int) -> State:
        """Return the state n steps on, in O(log n); backwards if the step has an inverse."""
        return self._jump(self.check_state(state), as_integer(n, "the number of steps"))

    def short_period(self, state: State) -> int | None:
        """Return the period of a checked state if it is below the longest, or below 2^16.

        Raises `StuckError` if the state, or a component of it, ends in a fixed point.
        """
        if self._is_typical(state):
            return self._tiny_longest_period
        self._refuse_fixed_point(state)
        return self._period_if_short(state)

    def describe_short_period(self, period: int) -> str:
        """Say what `short_period` found, blaming the modulus if no constants could do better."""
        if period == self._full_period:
            return (
                f"has the full period {period} for its modulus, m = {self.parameters['m']}. A "
                "modulus so small suits a lesson, but a simulation needs a far larger one"
            )
        # The modulus shows a slip such as m=2^31-1, which Python reads as 28.
        modulus = f", with m = {self.parameters['m']}" if self._full_period else ""
        return (
            f"has a short cycle from here, of period {period}{modulus}; "
            "rngext.theory.analyze says why"
        )

    @property
    def _full_period(self) -> int | None:
        """The period that the best multipliers reach, in a family where one may choose them."""
        return None

    def seed_state(self, seed_seq: "ISeedSequence") -> State:
        """Return a state on a longest cycle. The mapping is the same in every version.

        A recurrence numbers N candidate states. The words of
        ``seed_seq.generate_state(ceil(N.bit_length() / 32) + 2)``, lowest first, make one
        integer, which picks a candidate modulo N; the two spare words make that uniform to
        2^-64. Each class says how its candidates become states.
        """
        count = self._seed_count
        words = seed_seq.generate_state((count.bit_length() + 95) // 32)
        return self._seeded(int.from_bytes(words.astype("<u4").tobytes(), "little") % count)

    @property
    @abstractmethod
    def _seed_count(self) -> int:
        """The number of candidates for seeding. Raises ValueError if no state is usable."""

    @abstractmethod
    def _seeded(self, index: int) -> State:
        """Turn a candidate's number into a state on a longest cycle."""

    @abstractmethod
    def _is_typical(self, state: State) -> bool:
        """A quick test. If it holds, the state reaches a longest cycle, and no fixed point."""

    @abstractmethod
    def _cycle(self, state: State) -> Cycle: ...

    @abstractmethod
    def _jump(self, state: State, n: int) -> State: ...

    @cached_property
    def _tiny_longest_period(self) -> int | None:
        return self.longest_period if self.longest_period < TINY_PERIOD else None

    def _period_if_short(self, state: State) -> int | None:
        period = self._cycle(state).period
        return period if period < max(self.longest_period, TINY_PERIOD) else None

    def _refuse_fixed_point(self, state: State) -> None:
        # No tail is longer than the bits of a state.
        end = self._jump(state, self.bounds[0].bit_length())
        if self._jump(end, 1) != end:
            return
        shown, shown_end = (state[0], end[0]) if len(state) == 1 else (state, end)
        if end != state:
            cause = f"ends in the fixed point {shown_end}"
        else:
            cause = "is a fixed point" if any(state) else "is all zero, a fixed point"
        raise StuckError(f"the state {shown} {cause}: it would repeat one value for ever")

    def __setattr__(self, name: str, value: object) -> NoReturn:
        raise AttributeError(f"a recurrence is immutable: cannot set {name}")

    def __delattr__(self, name: str) -> NoReturn:
        raise AttributeError(f"a recurrence is immutable: cannot delete {name}")

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Recurrence):
            return NotImplemented
        return type(self) is type(other) and self._arguments == other._arguments

    def __hash__(self) -> int:
        return hash((self.family, self._arguments))

    def __reduce__(self) -> tuple[type["Recurrence"], tuple[object, ...]]:
        return type(self), self._arguments

    def __repr__(self) -> str:
        named = zip(self.parameters, self._arguments, strict=False)
        return f"{type(self).__name__}({', '.join(f'{name}={value}' for name, value in named)})"
