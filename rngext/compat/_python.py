"""The standard library's `random.Random` on a NumPy bit generator."""

from __future__ import annotations

import copy
import copyreg
import operator
from random import Random
from typing import Any, Self

import numpy as np

from rngext.compat import _draws

_STATE_TAG = "rngext.compat.PythonRandom 1"


class PythonRandom(Random):
    """A ``random.Random`` that draws from a NumPy bit generator.

    A model written on the standard library can use it with no other change, and so have streams.
    It inherits every method, such as ``expovariate``, ``choice`` and ``shuffle``. A copy or a
    pickle gets a generator of its own, at the same state.

    Parameters
    ----------
    bg : bit generator or Generator
        Any NumPy bit generator, or a Generator on one. It is shared, and moves with each draw.

    See Also
    --------
    rngext.Streams : A generator for each source of randomness.

    Examples
    --------
    >>> streams = rngext.Streams(rngext.MRG32k3a.from_state([12345] * 6))
    >>> arrivals = rngext.compat.PythonRandom(streams[1])
    >>> arrivals.expovariate(2.0)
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
        """The bit generator that is drawn from.

        Examples
        --------
        >>> bg = rngext.MRG32k3a(1)
        >>> rngext.compat.PythonRandom(bg).bit_generator is bg
        True
        """
        return self._draws.bit_generator

    random = _draws.random

    def getrandbits(self, k: int, /) -> int:
        """Draw an integer of `k` random bits.

        ``randrange``, ``choice``, ``shuffle`` and ``sample`` are built on it.

        Parameters
        ----------
        k : int
            The number of bits: 0 or more.

        Returns
        -------
        int
            Below 2^k. It joins 32-bit words, lowest first, as the standard library does.

        Examples
        --------
        >>> source = rngext.compat.PythonRandom(rngext.KISS99(1))
        >>> source.getrandbits(32) == rngext.KISS99(1).random_raw()
        True
        """
        if (k := operator.index(k)) < 0:
            raise ValueError(f"the number of bits must be 0 or more, not {k}")
        return self._draws.bits(k)

    def seed(self, a: Any = None, version: int = 2) -> None:
        """Move the bit generator to where ``type(bg)(a)`` starts, off any stream that it was on.

        Parameters
        ----------
        a : int, float, str or bytes, optional
            The seed. The default, None, asks the operating system for entropy. Anything but an
            integer from 0 up is first hashed to one, by the standard library.
        version : int, default 2
            How the standard library hashes a string or bytes.

        Examples
        --------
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
        """Return the position, for `setstate`.

        Returns
        -------
        tuple
            A tag, the bit generator's state, and the normal that ``gauss`` holds back.

        Examples
        --------
        >>> source = rngext.compat.PythonRandom(rngext.MINSTD.from_state(7))
        >>> source.getstate()[1]["state"]
        {'x': 7}
        """
        return _STATE_TAG, _without_arrays(self.bit_generator.state), self.gauss_next

    def setstate(self, state: tuple[Any, ...]) -> None:
        """Go back to a saved position.

        Parameters
        ----------
        state : tuple
            A result of `getstate`, from the same kind of bit generator.

        Raises
        ------
        ValueError
            If it is no such state. Nothing is changed then.

        Examples
        --------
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
