"""C's and Java's ways of seeding and reading the 48-bit LCG that they share."""

from __future__ import annotations

from collections.abc import MutableSequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

from rngext.bitgen.access import next_raw
from rngext.bitgen.base import Integer
from rngext.catalogue import Rand48
from rngext.compat import _draws
from rngext.recurrences.base import as_integer


def srand48(seed: Integer) -> Rand48:
    """Return the bit generator that C's ``srand48(seed)`` sets up.

    Parameters
    ----------
    seed : int
        Only its low 32 bits count.

    Returns
    -------
    rngext.Rand48
        Its doubles are those of ``drand48``. ``lrand48`` is a raw output shifted right by 17, and
        ``mrand48`` is one shifted by 16 and read as a signed 32-bit integer.

    See Also
    --------
    CRandom : The numbers of ``rand``.

    Examples
    --------
    >>> np.random.Generator(rngext.compat.srand48(1)).random()
    0.041630344771878214
    >>> rngext.compat.srand48(1).random_raw() >> 17
    89400484
    """
    return Rand48.from_state(as_integer(seed, "the seed") % 2**32 << 16 | 0x330E)


class JavaRandom:
    """The numbers of ``new java.util.Random(seed)``, bit for bit.

    A deep copy or a pickle goes on from the same state, independently.

    Parameters
    ----------
    seed : int
        A Java ``long``: signed, or unsigned as a hexadecimal literal writes it.

    Raises
    ------
    ValueError
        If the seed does not fit 64 bits.

    See Also
    --------
    rngext.Rand48 : The recurrence behind it.

    Examples
    --------
    >>> java = rngext.compat.JavaRandom(42)
    >>> [java.next_int(100) for _ in range(5)]
    [30, 63, 48, 84, 70]
    """

    # The second of a pair of normals. Older pickles lack it.
    _held_back: float | None = None

    def __init__(self, seed: Integer) -> None:
        seed = as_integer(seed, "the seed")
        if not -(2**63) <= seed < 2**64:
            raise ValueError(f"the seed must fit the 64 bits of a Java long, not {seed}")
        self._bit_generator = Rand48.from_state((seed ^ Rand48.a) % Rand48.m)

    @property
    def bit_generator(self) -> Rand48:
        """The `rngext.Rand48` that is drawn from, for saving the position or jumping.

        Its state does not include the normal that `next_gaussian` holds back; a pickle does.

        Examples
        --------
        >>> java = rngext.compat.JavaRandom(42)
        >>> _ = java.bit_generator.advance(4)
        >>> java.next_int()
        1325939940
        """
        return self._bit_generator

    def next_int(self, bound: Integer | None = None) -> int:
        """Draw an integer, as ``nextInt()`` or ``nextInt(bound)`` does.

        Parameters
        ----------
        bound : int, optional
            From 1 to 2^31 − 1.

        Returns
        -------
        int
            From 0 to ``bound - 1``, or without a bound any signed 32-bit value.

        Examples
        --------
        >>> rngext.compat.JavaRandom(42).next_int()
        -1170105035
        >>> rngext.compat.JavaRandom(42).next_int(100)
        30
        """
        if bound is None:
            return _signed(self._leading(32), 32)
        bound = as_integer(bound, "the bound")
        if not 0 < bound < 2**31:
            raise ValueError(f"the bound must be a positive Java int, 1 to 2**31 - 1, not {bound}")
        return _draws.java_below(self._bit_generator, bound)

    def next_long(self) -> int:
        """Draw a long integer, as ``nextLong()`` does.

        Returns
        -------
        int
            A signed 64-bit value, from two steps.

        Examples
        --------
        >>> rngext.compat.JavaRandom(42).next_long()
        -5025562857975149833
        """
        return _signed((self.next_int() << 32) + self.next_int(), 64)

    def next_double(self) -> float:
        """Draw a uniform, as ``nextDouble()`` does.

        Returns
        -------
        float
            A multiple of 2^-53 in [0, 1), from two steps.

        Examples
        --------
        >>> rngext.compat.JavaRandom(42).next_double()
        0.7275636800328681
        """
        return (self._leading(26) << 27 | self._leading(27)) / 2**53

    def next_float(self) -> float:
        """Draw a uniform of single precision, as ``nextFloat()`` does.

        Returns
        -------
        float
            A multiple of 2^-24 in [0, 1).

        Examples
        --------
        Java prints a float with fewer digits, as NumPy does a float32:

        >>> print(np.float32(rngext.compat.JavaRandom(42).next_float()))
        0.7275637
        """
        return self._leading(24) / 2**24

    def next_boolean(self) -> bool:
        """Toss a fair coin, as ``nextBoolean()`` does.

        Returns
        -------
        bool
            The leading bit of the next state.

        Examples
        --------
        >>> rngext.compat.JavaRandom(42).next_boolean()
        True
        """
        return self._leading(1) == 1

    def next_gaussian(self) -> float:
        """Draw a standard normal, as ``nextGaussian()`` does.

        Returns
        -------
        float
            Java's value to the last bit. Normals are made in pairs, so every second call takes no
            step.

        Examples
        --------
        >>> rngext.compat.JavaRandom(7).next_gaussian()
        0.8452060657049847
        """
        with self._bit_generator.lock:
            value, self._held_back = self._held_back, None
            if value is None:
                value, self._held_back = _draws.java_gaussians(self._bit_generator)
            return value

    def shuffle(self, items: MutableSequence[Any] | NDArray[Any]) -> None:
        """Shuffle in place, as ``Collections.shuffle(items, random)`` does.

        Parameters
        ----------
        items : list or ndarray
            A mutable sequence, or an array whose rows are shuffled, of fewer than 2^31 items.

        Examples
        --------
        >>> cards = [1, 2, 3, 4, 5]
        >>> rngext.compat.JavaRandom(42).shuffle(cards)
        >>> cards
        [2, 3, 4, 5, 1]
        """
        if isinstance(items, np.ndarray):
            if not (items.ndim and items.flags.writeable):
                raise ValueError("an array to shuffle must be writable and have an axis")
        elif not isinstance(items, MutableSequence):
            raise TypeError(
                f"shuffle works in place, on a list or an array, not on a {type(items).__name__}"
            )
        if len(items) >= 2**31:
            raise ValueError(f"a Java list holds fewer than 2**31 items, not {len(items)}")
        order = np.arange(len(items), dtype=np.int64)
        _draws.java_shuffle(self._bit_generator, order)
        if isinstance(items, np.ndarray):
            items[...] = items[order]
        else:
            before = list(items)
            for index, origin in enumerate(order.tolist()):
                items[index] = before[origin]

    def _leading(self, bits: int) -> int:
        return next_raw(self._bit_generator) >> (48 - bits)


def _signed(value: int, bits: int) -> int:
    half = 1 << (bits - 1)
    return (value + half) % (2 * half) - half
