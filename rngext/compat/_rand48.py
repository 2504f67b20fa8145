"""C's and Java's ways of seeding and reading the 48-bit LCG that they share."""

from rngext.bitgen.base import Integer
from rngext.catalogue import Rand48
from rngext.recurrences.base import as_integer


def srand48(seed: Integer) -> Rand48:
    """Return the generator that C's ``srand48(seed)`` sets up. Only the low 32 bits count.

    Its doubles are those of ``drand48``, and ``lrand48`` is a raw output shifted right by 17.

    >>> np.random.Generator(rngext.compat.srand48(1)).random()
    0.041630344771878214
    >>> rngext.compat.srand48(1).random_raw() >> 17
    89400484
    """
    return Rand48.from_state(as_integer(seed, "the seed") % 2**32 << 16 | 0x330E)


class JavaRandom:
    """The numbers of ``new java.util.Random(seed)``, bit for bit.

    The seed is a long: signed, or unsigned as a hexadecimal literal writes it.

    >>> java = rngext.compat.JavaRandom(42)
    >>> [java.next_int(100) for _ in range(5)]
    [30, 63, 48, 84, 70]
    """

    def __init__(self, seed: Integer) -> None:
        seed = as_integer(seed, "the seed")
        if not -(2**63) <= seed < 2**64:
            raise ValueError(f"the seed must fit the 64 bits of a Java long, not {seed}")
        self._bit_generator = Rand48.from_state((seed ^ Rand48.a) % Rand48.m)

    @property
    def bit_generator(self) -> Rand48:
        """The generator that is drawn from, for saving the position or jumping.

        >>> java = rngext.compat.JavaRandom(42)
        >>> _ = java.bit_generator.advance(4)
        >>> java.next_int()
        1325939940
        """
        return self._bit_generator

    def next_int(self, bound: Integer | None = None) -> int:
        """Return ``nextInt()``, any signed 32-bit value, or ``nextInt(bound)``, in [0, bound).

        >>> rngext.compat.JavaRandom(42).next_int()
        -1170105035
        """
        if bound is None:
            return _signed(self._leading(32), 32)
        bound = as_integer(bound, "the bound")
        if not 0 < bound < 2**31:
            raise ValueError(f"the bound must be a positive Java int, 1 to 2**31 - 1, not {bound}")
        if bound.bit_count() == 1:
            return self._leading(bound.bit_length() - 1)
        whole_rounds = 2**31 - 2**31 % bound
        while (value := self._leading(31)) >= whole_rounds:
            pass
        return value % bound

    def next_long(self) -> int:
        """Return ``nextLong()``, a signed 64-bit value from two steps.

        >>> rngext.compat.JavaRandom(42).next_long()
        -5025562857975149833
        """
        return _signed((self.next_int() << 32) + self.next_int(), 64)

    def next_double(self) -> float:
        """Return ``nextDouble()``, a float in [0, 1) from two steps.

        >>> rngext.compat.JavaRandom(42).next_double()
        0.7275636800328681
        """
        return (self._leading(26) << 27 | self._leading(27)) / 2**53

    def _leading(self, bits: int) -> int:
        return self._bit_generator._next_raw() >> (48 - bits)


def _signed(value: int, bits: int) -> int:
    half = 1 << (bits - 1)
    return (value + half) % (2 * half) - half
