"""States and jumps in the forms that the C library takes for arrays of streams.

A *cell* is one stream's state in a few 64-bit words, and a *leap* is a fixed number of steps as a
matrix or an LCG's constants: see src/streams/cell.h. A *table* has a leap for each value of each
digit of an index in base 256: see src/streams/plan.h.
"""

from functools import lru_cache
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

from rngext.bitgen.access import kernel_of
from rngext.bitgen.base import RecurrenceBitGenerator
from rngext.recurrences import (
    CombinedCongruence,
    LinearCongruence,
    MRG32k3aRecurrence,
    Recurrence,
    State,
)
from rngext.streams._cells import BASE, FRACTIONS, MATRICES, PLACES, POWER_OF_TWO, Layout

Words: TypeAlias = NDArray[np.uint64]
WORD = 2**64

_DIGIT_BITS = BASE.bit_length() - 1
_Supported = LinearCongruence | CombinedCongruence | MRG32k3aRecurrence


class CellLayout(Layout):
    """The cells and leaps of one generator class. One that has no leaps in C is a TypeError.

    A state's *words* are its values, oldest first, with one of over 64 bits as its two halves.
    """

    def __init__(self, cls: type[RecurrenceBitGenerator]) -> None:
        if not isinstance(cls.recurrence, _Supported):
            raise TypeError(
                f"Streams of {cls.__name__} are not supported in a StreamArray or inside Numba "
                "functions, which have no tables for its jumps: use MRG32k3a, MRG32k3a53, an LCG "
                "or a CombinedLCG, or take each stream as a Generator, by streams[i, j] in Python"
            )
        self.generator_class, self.recurrence = cls, cls.recurrence
        self.is_wide = self.recurrence.bounds[0] > WORD
        self.greatest_words = self.words(tuple(bound - 1 for bound in self.recurrence.bounds))
        kind = _kind(self.recurrence)
        moduli = self.greatest_words if kind == POWER_OF_TWO else self.recurrence.bounds
        super().__init__(kernel_of(cls), kind, moduli)

    def words(self, state: State) -> State:
        """Return a state's words."""
        return divmod(state[0], WORD) if self.is_wide else state

    def state(self, words: list[int]) -> State:
        """Undo `words`."""
        return (words[0] * WORD + words[1],) if self.is_wide else tuple(words)

    def pack(self, words: NDArray[np.unsignedinteger]) -> Words:
        """Return the cells of states whose words lie along the last axis."""
        cells = np.empty((*words.shape[:-1], self.cell_words), np.uint64)
        if self.kind == MATRICES:
            np.left_shift(words[..., 3:], 32, out=cells, dtype=np.uint64)
            cells |= words[..., :3]
        else:
            cells[..., 0], cells[..., 1:] = self.recurrence_address, words
        return cells

    def unpack(self, cells: Words) -> NDArray[np.unsignedinteger]:
        """Undo `pack`. The result is a new array."""
        if self.kind == MATRICES:
            halves = cells.astype("<u8", copy=False).view("<u4")
            return np.concatenate([halves[..., ::2], halves[..., 1::2]], axis=-1)
        return cells[..., 1:].copy()

    def cell(self, state: State) -> Words:
        """Return one state as a cell."""
        return self.pack(np.array(self.words(state), np.uint64))

    def table(self, steps: int, places: int = PLACES) -> Words:
        """Return the leaps of steps·digit·BASE^place steps, for each place and each digit."""
        return _table(self.recurrence, steps, places)


def _kind(recurrence: Recurrence) -> int:
    if isinstance(recurrence, MRG32k3aRecurrence):
        return MATRICES
    is_single = isinstance(recurrence, LinearCongruence)
    return POWER_OF_TWO if is_single and recurrence.bounds[0].bit_count() == 1 else FRACTIONS


@lru_cache(maxsize=32)
def _table(recurrence: _Supported, steps: int, places: int) -> Words:
    parts = (recurrence,) if isinstance(recurrence, LinearCongruence) else recurrence.components
    powers = [(_powers(part, steps, places), part.bounds[0]) for part in parts]
    if _kind(recurrence) == MATRICES:
        x, y = (matrices.reshape(-1, 9) for matrices, _ in powers)
        return np.pad(x | y << np.uint64(32), [(0, 0), (0, 1)])
    words = []
    for matrices, m in powers:
        for values in matrices[..., 0, :].reshape(-1, 2).astype(object).T:  # a, and then c
            wide = values if _kind(recurrence) == POWER_OF_TWO else -(-(values << 128) // m)
            words += [wide // WORD, wide % WORD]
    return np.array(words, np.uint64).T.copy()


def _powers(part: Recurrence, steps: int, places: int) -> NDArray[Any]:
    """Return the matrix of steps·digit·BASE^place steps, for each place and digit."""
    m = part.bounds[0]
    dtype = np.uint64 if m <= 2**32 else object

    def times(left: NDArray[Any], right: NDArray[Any]) -> Any:
        return (left[..., None] * right[..., None, :, :] % m).sum(-2) % m

    doublings = [_matrix(part, steps).astype(dtype)]
    while len(doublings) < places * _DIGIT_BITS:
        doublings.append(times(doublings[-1], doublings[-1]))
    powers = np.tile(np.identity(len(doublings[0]), dtype), (places, 1, 1, 1))
    for bit in range(_DIGIT_BITS):
        factors = np.array(doublings[bit::_DIGIT_BITS])[:, None]
        powers = np.concatenate([powers, times(powers, factors)], axis=1)
    return powers


def _matrix(part: Recurrence, steps: int) -> NDArray[np.object_]:
    """Return so many steps as a matrix of Python ints. An LCG's acts on (X, 1)."""
    if isinstance(part, LinearCongruence):
        (c,), (a_and_c,) = part.jump(0, steps), part.jump(1, steps)
        return np.array([[(a_and_c - c) % part.m, c], [0, 1]], object)
    return np.array([part.jump(unit, steps) for unit in np.eye(3, dtype=int)], object).T
