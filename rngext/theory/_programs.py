"""Well-known programs that print only a part of an LCG's state."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass

from rngext.bitgen import LCG
from rngext.catalogue import ANSIC, GENERATORS, Rand48
from rngext.recurrences import LinearCongruence


@dataclass(frozen=True)
class Program:
    """An LCG, and the rule that makes an output of `steps` successive states.

    If X is the first of those states, output / `scale` equals X / m modulo 1, to within
    2^-`leading_bits`. The program has `levels` different outputs.
    """

    name: str
    lcg: LinearCongruence
    output: Callable[..., float]
    scale: float
    leading_bits: int
    levels: int
    steps: int = 1

    def outputs(self, x: int) -> Iterator[float]:
        """Yield the outputs, of which the first begins with the state x."""
        a, c, m = self.lcg.a, self.lcg.c, self.lcg.m
        while True:
            states = []
            for _ in range(self.steps):
                states.append(x)
                x = (a * x + c) % m
            yield self.output(*states)


def _signed(value: int, bits: int) -> int:
    half = 1 << (bits - 1)
    return (value + half) % (2 * half) - half


def _leading(name: str, lcg: LinearCongruence, bits: int, over: int | None = None) -> Program:
    """The leading bits of a power-of-two LCG, as an integer or divided by `over`."""
    shift = lcg.m.bit_length() - 1 - bits
    if over is None:
        return Program(name, lcg, lambda x: x >> shift, 2**bits, bits, 2**bits)
    return Program(name, lcg, lambda x: (x >> shift) / over, 2**bits / over, bits, 2**bits)


def _doubles(name: str, lcg: LinearCongruence) -> Program:
    if lcg.m > 2**53:
        return _leading(name, lcg, 53, 2**53)
    return Program(name, lcg, lambda x: x / lcg.m, 1, 52, lcg.m)


_RAND48 = Rand48.recurrence
_RANDS = {
    "Microsoft's rand()": LinearCongruence(214013, 2531011, 2**31),  # bit 31 never shows
    "the C standard's rand()": ANSIC.recurrence,
}
_NAMED = {
    name: cls.recurrence
    for name, cls in GENERATORS.items()
    if issubclass(cls, LCG) and cls is not Rand48
}

OF_INTEGERS = (
    Program(
        "Java's nextInt() or C's mrand48()",
        _RAND48,
        lambda x: _signed(x >> 16, 32),
        2**32,
        32,
        2**32,
    ),
    Program(
        "Java's nextLong()",
        _RAND48,
        lambda x, y: _signed((x >> 16 << 32) + _signed(y >> 16, 32), 64),
        scale=2**64,
        leading_bits=31,
        levels=2**64,
        steps=2,
    ),
    _leading("C's lrand48()", _RAND48, 31),
    *(_leading(name, lcg, 15) for name, lcg in _RANDS.items()),
    _leading("LCG128's raw outputs", _NAMED["LCG128"], 64),
)

OF_FRACTIONS = (
    _doubles("C's drand48()", _RAND48),
    Program(
        "Java's nextDouble()",
        _RAND48,
        lambda x, y: (x >> 22 << 27 | y >> 21) / 2**53,
        scale=1,
        leading_bits=26,
        levels=2**53,
        steps=2,
    ),
    _leading("Java's nextFloat()", _RAND48, 24, 2**24),
    *(
        _leading(f"{name} / {over}", lcg, 15, over)
        for name, lcg in _RANDS.items()
        for over in (32767, 32768)
    ),
    _doubles("Visual Basic's Rnd", LinearCongruence(0xFD43FD, 0xC39EC3, 2**24)),
    *(_doubles(f"{name}'s doubles", lcg) for name, lcg in _NAMED.items()),
)
