"""The one kind of test that the battery runs, and the streams and pieces that it reads."""

from collections.abc import Callable, Sequence
from dataclasses import KW_ONLY, dataclass
from typing import Any, Literal, NamedTuple, TypeAlias

import numpy as np
from numpy.typing import NDArray

from rngext.stats._data.batch import Batch
from rngext.stats._data.checks import TILE
from rngext.stats._suite.evidence import Evidence

LEVELS = "quick", "standard", "thorough"

Words: TypeAlias = NDArray[np.uint64]
# One for each level.
Budgets: TypeAlias = tuple[int, int, int]
# One each for a NumPy generator's doubles, 32-bit words and 64-bit words.
Shares: TypeAlias = tuple[float, float, float]

# The leading bits of values; whole words; their lowest bits; their bytes; 32-bit words joined in
# pairs; 64-bit words cut in halves. Those two undo a pipe's choice of word size. A test of the
# array is given the values as the stream gives them, all at once.
Part: TypeAlias = Literal["high", "whole", "low", "bytes", "pairs", "halves", "array"]
# The width of the words that each regrouping takes, and that it makes.
REGROUPED = {"pairs": (32, 64), "halves": (64, 32)}
ALL: Budgets = (2**62, 2**62, 2**62)
LEAST_VALUES = 20
# What a chi-square or a distance means when it is high, and when it is low.
UNEVEN = "the values are not spread evenly", "the values are spread more evenly than chance allows"


class Piece(NamedTuple):
    """Successive values, each in the leading `width` bits of a 64-bit word, as in a `Stream`.

    The bits below those may be anything. A test of the lowest bits finds them after the first
    `skip`.
    """

    words: Words
    width: int
    levels: int = 0
    skip: int = 0

    @property
    def mask(self) -> int:
        """The bits of a word that hold its value."""
        return ((1 << self.width) - 1) << (64 - self.width)

    def part(self, part: Part, bits: int) -> "Piece":
        """Return what a test of `bits` bits of that part looks at."""
        if part == "low":
            return Piece(self.words, self.width, skip=self.width - bits)
        if part == "pairs":
            joined = self.words[1::2] & np.uint64(self.mask) | self.words[::2] >> 32
            return Piece(np.asarray(joined, np.uint64), 64)
        if part == "halves":
            return Piece(self.words.astype("<u8", copy=False).view("<u4").astype("u8") << 32, 32)
        if part == "bytes":
            octets = (self.words >> (64 - self.width)).astype("<u8", copy=False).view(np.uint8)
            return Piece(octets.reshape(-1, 8)[:, : self.width // 8].astype("u8").ravel() << 56, 8)
        return self

    def fractions(self) -> Batch:
        """Return the values in [0, 1), as the single tests take them."""
        values = np.empty(len(self.words))
        for left in range(0, len(values), TILE):
            tile = self.words[left : left + TILE] << self.skip >> 11
            np.multiply(tile.view(np.int64), 2.0**-53, out=values[left : left + TILE])
        return Batch(values[None])


@dataclass(frozen=True)
class BatteryTest:
    """A test with its parameters, its budget and the meaning of its failure.

    `measure` makes a tally of a piece. The tallies of all pieces are added with +, so they are
    lists or arrays of counts, and `judge` gets their sum and the width of a word. With no `judge`,
    there is one piece and `measure` returns the `Evidence`. `meaning` explains a failure, or a high
    and a low statistic, unless the evidence has a detail of its own.

    `budgets` are the values read at each of the `LEVELS`; a level with fewer than `least` leaves
    the test out. `least` keeps the p-value sound far into the tail, and so may be well above the
    test's own smallest sample. Values come in multiples of `unit`, up to `most` or one unit at a
    time, and need `bits` bits each. The three streams of a NumPy generator get these `shares` of
    the budget. An `entire` test reads all of an array.
    """

    family: str
    measure: Callable[[Any], Any]
    _: KW_ONLY
    variant: str = ""
    judge: Callable[[Any, int], Evidence] | None = None
    meaning: str | tuple[str, str] = ""
    part: Part = "array"
    budgets: Budgets = ALL
    least: int = LEAST_VALUES
    bits: int = 0
    unit: int = 1
    most: int = 2**20
    shares: Shares = (1, 1, 1)
    entire: bool = False

    @property
    def name(self) -> str:
        return f"{self.family}, {self.variant}" if self.variant else self.family

    def explain(self, is_low: bool) -> str:
        meaning = self.meaning if isinstance(self.meaning, str) else self.meaning[is_low]
        return f"in the low bits, {meaning}" if self.part == "low" else meaning


@dataclass(frozen=True)
class Stream:
    """One sequence of numbers.

    `read(start, count)` returns floats in [0, 1], or unsigned words of `width` bits. `bits`
    leading bits of each can be trusted. `width` is the number of bits in the word that a value
    stands for, or 0 if it has no low bits to speak of.

    A generator has no `size`. It is read once, in order, and gives fewer values than `count` only
    at its end. `levels` is the number of equally likely values, where that is known and is no
    power of two. `sibling` is its index among the three streams of a NumPy generator. A stream
    with `tests` of its own gets those in place of the plan's, and gives what they take.
    """

    name: str
    read: Callable[[int, int], Any]
    bits: int = 0
    width: int = 0
    size: int | None = None
    levels: int = 0
    sibling: int | None = None
    tests: Sequence[BatteryTest] = ()


class Subject(NamedTuple):
    """What a battery examines, with `notes` on how it was read."""

    name: str
    streams: list[Stream]
    notes: list[str]


def times(factor: int, budgets: Budgets) -> Budgets:
    quick, standard, thorough = budgets
    return factor * quick, factor * standard, factor * thorough
