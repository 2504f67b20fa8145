"""The standard library's `random.Random` on a NumPy bit generator."""

import copy
import copyreg
import operator
from random import Random
from typing import Any, Self

import numpy as np

from rngext.compat import _draws

_STATE_TAG = "rngext.compat.PythonRandom 1"


class PythonRandom(Random):
    """A `random.Random` that draws from ``bg``: any NumPy bit generator, or a Generator's.

    ``bg`` is shared and moves with each draw. A copy gets a generator of its own.

    >>> stream = rngext.Streams(rngext.MRG32k3a.from_state([12345] * 6))[1]
    >>> rngext.compat.PythonRandom(stream).expovariate(2.0)
    0.7126878...
    """

    def __init__(self, bg: np.random.BitGenerator | np.random.Generator) -> None:
        source = bg.bit_generator if isinstance(bg, np.random.Generator) else bg
        if not isinstance(source, np.random.BitGenerator):
            raise TypeError(f"PythonRandom needs a bit generator like MRG32k3a(1), not {bg!r:.60}")
        self._draws = _draws.Draws(source)
        self.gauss_next: float | None = None

    @property
    def bit_generator(self) -> np.random.BitGenerator:
        """The generator that is drawn from.

        >>> bg = rngext.MRG32k3a(1)
        >>> rngext.compat.PythonRandom(bg).bit_generator is bg
        True
        """
        return self._draws.bit_generator

    random = _draws.random

    def getrandbits(self, k: int, /) -> int:
        """Return k bits from 32-bit words, joined as the standard library joins them.

        >>> rngext.compat.PythonRandom(rngext.KISS99(1)).getrandbits(100) < 2**100
        True
        """
        if (k := operator.index(k)) < 0:
            raise ValueError(f"the number of bits must be 0 or more, not {k}")
        return self._draws.bits(k)

    def seed(self, a: Any = None, version: int = 2) -> None:
        """Move the generator to where ``type(bg)(a)`` starts, off any stream that it was on.

        The other seeds that `random.seed` takes (strings, bytes, floats and negative integers)
        are hashed to an integer first.

        >>> source = rngext.compat.PythonRandom(rngext.MRG32k3a())
        >>> source.seed(42)
        >>> source.random() == rngext.default_rng(42).random()
        True
        """
        if isinstance(a, int | np.integer):
            a = int(a)
        if a is not None and not (isinstance(a, int) and a >= 0):
            hasher = Random()
            hasher.seed(a, version)
            a = hasher.getrandbits(128)
        self.bit_generator.state = type(self.bit_generator)(a).state
        self.gauss_next = None

    def getstate(self) -> tuple[Any, ...]:
        """Return the position, with the normal that `gauss` holds back, for `setstate`.

        >>> rngext.compat.PythonRandom(rngext.MINSTD.from_state(7)).getstate()[1]["state"]
        {'x': 7}
        """
        return _STATE_TAG, _without_arrays(self.bit_generator.state), self.gauss_next

    def setstate(self, state: tuple[Any, ...]) -> None:
        """Go back to a position from `getstate`. A refused state changes nothing.

        >>> source = rngext.compat.PythonRandom(rngext.MRG32k3a(1))
        >>> saved, first = source.getstate(), source.random()
        >>> source.setstate(saved)
        >>> source.random() == first
        True
        """
        match state:
            case (str(tag), dict(position), float() | None as held_back) if tag == _STATE_TAG:
                # NumPy's generators can be left half set by a state that they refuse.
                copy.deepcopy(self.bit_generator).state = position
                self.bit_generator.state = position
                self.gauss_next = held_back
            case _:
                raise ValueError(f"this is no state from PythonRandom.getstate: {state!r:.60}")

    def __reduce__(self) -> Any:
        return copyreg.__newobj__, (type(self),), vars(self)  # type: ignore[attr-defined]

    def __setstate__(self, attributes: dict[str, Any]) -> None:
        vars(self).update(attributes)

    def __copy__(self) -> Self:
        made = type(self).__new__(type(self))
        vars(made).update(vars(self), _draws=copy.deepcopy(self._draws))
        return made


def _without_arrays(value: Any) -> Any:
    """Turn the arrays in a state into lists, so that two states can be compared with ==."""
    if isinstance(value, dict):
        return {key: _without_arrays(item) for key, item in value.items()}
    return value.tolist() if isinstance(value, np.ndarray) else value
