"""The pickle of a StreamArray.

Format 1 is the class of the generator, the array's shape, and for each stream in C order the words
of its state, as little-endian bytes: 4 a word if every modulus is at most 2^32, and otherwise 8.
"""

import math
from typing import Any

import numpy as np

from rngext.bitgen.base import RecurrenceBitGenerator
from rngext.streams._cells import MATRICES, Store
from rngext.streams.array import StreamArray
from rngext.streams.layout import CellLayout, Words

_FORMAT = 1


def reduce_array(layout: CellLayout, cells: Words, shape: tuple[int, ...]) -> tuple[object, ...]:
    """Return what ``__reduce__`` does."""
    words = layout.unpack(cells).astype(_dtype(layout), copy=False)
    return restore_array, (_FORMAT, layout.generator_class, shape, words.tobytes())


def restore_array(version: int, *contents: Any) -> StreamArray:
    """Pickles name this function, so its name, its module and format 1 must stay."""
    if version != _FORMAT:
        raise ValueError(f"this StreamArray was saved in format {version}, for a newer rngext")
    cls: type[RecurrenceBitGenerator]
    cls, shape, data = contents
    layout = CellLayout(cls)
    dtype, greatest = _dtype(layout), np.array(layout.greatest_words, np.uint64)
    count = math.prod(shape)
    if min(shape, default=0) < 0 or len(data) != count * len(greatest) * dtype.itemsize:
        raise ValueError("the saved StreamArray is damaged: its states do not fit its shape")
    words = np.frombuffer(data, dtype).reshape(count, len(greatest))
    cells = layout.pack(words)
    if (words > greatest).any() or _has_zero_component(layout, words):
        raise ValueError(f"the saved StreamArray is damaged: a state is none of {cls.__name__}'s")
    return StreamArray._of(Store(layout, cells), tuple(shape))


def _dtype(layout: CellLayout) -> np.dtype[Any]:
    return np.dtype("<u4" if max(layout.recurrence.bounds) <= 2**32 else "<u8")


def _has_zero_component(layout: CellLayout, words: Any) -> bool:
    """Zero is a fixed point of each component of a combined generator."""
    if layout.kind == MATRICES:
        return not (words[:, ::3] | words[:, 1::3] | words[:, 2::3]).all()
    return layout.recurrence.state_size > 1 and not words.all()
