"""What other packages may do to a bit generator beyond NumPy's contract.

These skip the checks of ``from_state`` and ``state``, so a position must come from `position`
or `jump` on the same recurrence.
"""

from typing import Any, TypeVar

from numpy.typing import NDArray

from rngext.bitgen._engine import Kernel
from rngext.bitgen.base import RecurrenceBitGenerator
from rngext.recurrences import State

_BitGenerator = TypeVar("_BitGenerator", bound=RecurrenceBitGenerator)
_Array = TypeVar("_Array", bound=NDArray[Any])


def position(bg: RecurrenceBitGenerator) -> State:
    """Return where a generator stands, as a tuple of ints, oldest first."""
    return bg._store()


def move_to(bg: RecurrenceBitGenerator, state: State) -> None:
    """Put a generator at a position."""
    bg._load(state)


def generator_at(cls: type[_BitGenerator], state: State) -> _BitGenerator:
    """Return a new generator at a position, without calling ``__init__``."""
    return cls._at(state)


def jump(cls: type[RecurrenceBitGenerator], state: State, steps: int) -> State:
    """Return the position so many steps on, by the fastest way that the class has."""
    return cls._jump(state, steps)


def kernel_of(cls: type[RecurrenceBitGenerator]) -> Kernel:
    """Return the recurrence as the C library holds it."""
    return cls._kernel()


def fill_random(bg: RecurrenceBitGenerator, out: _Array) -> _Array:
    """Fill a contiguous float64 or float32 array with uniforms, in memory order."""
    return bg._fill_random(out)


def next_raw(bg: RecurrenceBitGenerator) -> int:
    """Return one raw output, without the argument handling of ``random_raw``."""
    return bg._next_raw()
