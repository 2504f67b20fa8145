"""The many forms in which users give integers and indices, as plain arrays."""

import math
from collections.abc import Iterator, Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

from rngext.recurrences.base import as_integer
from rngext.streams._cells import out_of_range

# A few arrays of this length stay in the second-level cache.
_CHUNK = 2**14


def is_array(given: object) -> bool:
    """Whether something holds many values, as a list, an array or a pandas object does."""
    if type(given) is int or isinstance(given, str | bytes):
        return False
    return isinstance(given, Sequence) or getattr(given, "ndim", 0) != 0


def exact_array(given: Any, name: str) -> NDArray[Any]:
    """Return an array in which no integer has been rounded, and no mask lost."""
    if isinstance(given, range) and max(map(abs, (given.start, given.stop, given.step))) < 2**62:
        return given.start + given.step * np.arange(len(given))
    # The first test spares other users the import of np.ma.
    if hasattr(given, "_mask") and isinstance(given, np.ma.MaskedArray) and given.mask.any():
        raise ValueError(f"{name} must not have masked values")
    array = np.asarray(given)
    if isinstance(given, Sequence) and array.dtype.kind not in "iub":
        return np.array(given, object)  # NumPy makes floats of [-1, 2**63], and text of [1, "a"]
    return array


def integers(array: NDArray[Any], name: str) -> NDArray[Any]:
    """Return an array of an integer dtype, or of Python ints if no one dtype holds them all."""
    if array.dtype.kind in "iu":
        return array
    if array.size and array.dtype.kind != "O":
        hint = ": np.flatnonzero gives the indices of a mask" if array.dtype.kind == "b" else ""
        raise TypeError(f"{name} must be integers, not of dtype {array.dtype}{hint}")
    values = [as_integer(value, f"each of {name}") for value in array.flat]
    least, greatest = min(values, default=0), max(values, default=0)
    is_signed, is_unsigned = least >= -(2**63) and greatest < 2**63, least >= 0 and greatest < 2**64
    dtype = np.int64 if is_signed else np.uint64 if is_unsigned else object
    return np.array(values, dtype).reshape(array.shape)


def in_chunks(
    arrays: Sequence[NDArray[Any]], shape: tuple[int, ...]
) -> Iterator[tuple[int, list[NDArray[np.uint64]]]]:
    """Yield the arrays in chunks of uint64, in C order, each with the flat index of its start.

    The arrays are broadcast to a shape, without the memory that this would take.
    """
    if len(arrays) == 1 and arrays[0].shape == shape and 0 < arrays[0].size <= _CHUNK:
        yield 0, [_as_words(arrays[0].ravel())]  # an iterator would take longer than the work
        return
    operands = [np.broadcast_to(array, shape) for array in arrays]
    flags: Any = ["external_loop", "buffered", "zerosize_ok"]
    walk = np.nditer(operands, flags, order="C", buffersize=_CHUNK)
    first = 0
    for _ in walk:
        chunks = [_as_words(walk[k]) for k in range(len(operands))]
        yield first, chunks
        first += len(chunks[0])


def _as_words(chunk: NDArray[Any]) -> NDArray[np.uint64]:
    words = chunk.view(np.uint64) if chunk.dtype == np.int64 else chunk
    return np.require(words, np.uint64, ["C", "A"])


def view_index(index: object) -> list[Any]:
    """Return the parts of an index of a StreamArray, with each array as a mask or of int64."""
    return [_part(part) for part in (index if isinstance(index, tuple) else (index,))]


def _part(given: object) -> object:
    if given is None or given is ... or isinstance(given, slice | bool | np.bool_):
        return given
    if not is_array(given):
        return as_integer(given, "an index of a StreamArray")
    array = exact_array(given, "an index")
    if array.dtype.kind == "O" and array.size:
        if all(isinstance(value, bool | np.bool_) for value in array.flat):
            return array.astype(bool)
    if array.dtype.kind == "b":
        return array
    array = integers(array, "the indices of a StreamArray")
    # A cast would make an index of 2^63 or more negative, and it would count from the end.
    if array.size and not np.can_cast(array.dtype, np.int64):
        if (farthest := max(int(array.min()), int(array.max()), key=abs)).bit_length() > 63:
            raise IndexError(f"index {farthest} is out of range for any array")
    return array.astype(np.int64, copy=False)


def within(index: int, length: int) -> int:
    """Return an index of an axis as counted from its start."""
    if not -length <= index < length:
        raise out_of_range(index, length)
    return index % length


def flat_indices(shape: tuple[int, ...], parts: Sequence[Any]) -> NDArray[np.int64]:
    """Return the flat indices, in C order, that NumPy selects from an array of some shape."""
    if len(parts) == len(shape) == 1 and isinstance(parts[0], slice):
        return np.arange(*parts[0].indices(shape[0]))
    # Axis by axis, so that the work is that of the selection and not of the whole array.
    found = np.array(np.broadcast_to(np.int64(0), shape)[tuple(parts)])
    for axis, along in enumerate(np.indices(shape, np.int64, sparse=True)):
        found += np.broadcast_to(along * math.prod(shape[axis + 1 :]), shape)[tuple(parts)]
    return found
