"""Dask arrays that hold one generator's serial sequence, however they are chunked.

Dask's own ``default_rng`` takes our bit generators too, and has every distribution, but its values
depend on the chunks. Those of `random` do not. Dask must be installed.

>>> rngext.dask.random(rngext.MRG32k3a(42), 10**12, chunks=10**8).npartitions
10000
"""

from __future__ import annotations

import itertools
import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any, ClassVar

import numpy as np
from numpy.typing import NDArray

from rngext.bitgen import access
from rngext.bitgen.base import Integer, Integers, RecurrenceBitGenerator
from rngext.recurrences import State
from rngext.recurrences.base import as_integer, as_integers

try:
    import dask.array as da
    from dask.base import tokenize
except ImportError as error:
    raise ImportError(
        'rngext.dask needs Dask: run pip install ".[dask]" in the rngext checkout', name="dask"
    ) from error

__all__ = ["random"]

# A jump takes about as long as drawing this many values, so shorter gaps are drawn and dropped.
_JUMP_COST = 5000
# Values drawn at a time when some are dropped: they stay in the cache.
_BATCH = 2**16


def random(
    bg: np.random.BitGenerator | np.random.Generator,
    shape: Integer | Integers,
    chunks: Any = "auto",
) -> da.Array:
    """Return ``Generator(bg).random(shape)`` as a Dask array, and move `bg` past it.

    Nothing is drawn until the array is computed. Each chunk then jumps to its own part of the
    sequence, so the values are the serial ones for any chunks and any scheduler.

    Parameters
    ----------
    bg : bit generator or Generator
        A bit generator of rngext, or a Generator on one.
    shape : int or tuple of ints
        The shape of the array, which is filled in C order.
    chunks : int, tuple, dict or str, default "auto"
        Any chunks that Dask takes. Those that split only the first axis are the fastest.

    Returns
    -------
    dask.array.Array
        Uniforms in [0, 1), as float64.

    Raises
    ------
    TypeError
        If `bg` is not one of rngext's, such as ``PCG64``.
    ValueError
        If the chunks do not tile the shape.

    See Also
    --------
    rngext.Streams : Streams for tasks that draw more than uniforms.

    Examples
    --------
    >>> x = rngext.dask.random(rngext.MRG32k3a(42), (100, 100), chunks=(30, 40))
    >>> np.array_equal(x.compute(), rngext.default_rng(42).random((100, 100)))
    True
    """
    source = bg.bit_generator if isinstance(bg, np.random.Generator) else bg
    if not isinstance(source, RecurrenceBitGenerator):
        raise TypeError(f"bg must be a seeded rngext generator like MRG32k3a(1), not {bg!r:.60}")
    lengths = _checked_shape(shape)
    chunks = _checked_chunks(chunks, lengths)
    with source.lock:
        # The state names the recurrence as well as the position.
        name = "rngext-random-" + tokenize(source.state, chunks)
        array: da.Array = da.from_array(  # type: ignore[no-untyped-call]
            _SerialArray(type(source), access.position(source), lengths),
            chunks,
            name=name,
            getitem=_SerialArray.chunk,
            meta=np.empty((0,) * len(lengths)),
            inline_array=True,
        )
        source.advance(math.prod(lengths) * source.steps_per_double)
    return array


@dataclass(frozen=True)
class _SerialArray:
    """The array that a generator at ``origin`` would fill in C order."""

    generator_class: type[RecurrenceBitGenerator]
    origin: State
    shape: tuple[int, ...]
    dtype: ClassVar[np.dtype[np.float64]] = np.dtype(np.float64)

    @property
    def ndim(self) -> int:
        return len(self.shape)

    def chunk(self, window: tuple[slice, ...]) -> NDArray[np.float64]:
        """Jump to each index of the leading axes, and draw through the other axes from there."""
        out = np.empty([part.stop - part.start for part in window])
        bg = access.generator_at(self.generator_class, self.origin)
        if out.size == 0 or out.ndim == 0:
            return access.fill_random(bg, out)
        strides = [math.prod(self.shape[axis + 1 :]) for axis in range(out.ndim)]
        axis = _cheapest_axis(out.shape, strides)
        row_shape, row_window = self.shape[axis + 1 :], window[axis + 1 :]
        has_gaps = out.shape[axis + 1 :] != row_shape
        leading = [
            range(part.start * stride, part.stop * stride, stride)
            for part, stride in zip(window[:axis], strides, strict=False)
        ]
        starts = map(sum, itertools.product(*leading, [window[axis].start * strides[axis]]))
        state, position = self.origin, 0
        for start, rows in zip(starts, out.reshape(-1, *out.shape[axis:]), strict=True):
            steps, position = (start - position) * bg.steps_per_double, start
            state = access.jump(self.generator_class, state, steps)
            access.move_to(bg, state)
            if has_gaps:
                _fill_from_whole_rows(bg, rows, row_shape, row_window)
            else:
                access.fill_random(bg, rows)
        return out


def _cheapest_axis(extents: Sequence[int], strides: Sequence[int]) -> int:
    """Return the axis from which drawing through the gaps costs less than jumping over them."""

    def cost(axis: int) -> int:
        return math.prod(extents[:axis]) * (_JUMP_COST + extents[axis] * strides[axis])

    return min((axis for axis, stride in enumerate(strides) if stride <= _BATCH), key=cost)


def _fill_from_whole_rows(
    bg: RecurrenceBitGenerator,
    out: NDArray[np.float64],
    row_shape: tuple[int, ...],
    row_window: tuple[slice, ...],
) -> None:
    count = _BATCH // math.prod(row_shape)
    whole = np.empty((min(count, len(out)), *row_shape))
    for first in range(0, len(out), count):
        rows = out[first : first + count]
        rows[...] = access.fill_random(bg, whole[: len(rows)])[:, *row_window]


def _checked_shape(shape: object) -> tuple[int, ...]:
    lengths = as_integers(shape, "shape") if np.iterable(shape) else (as_integer(shape, "shape"),)
    if any(length < 0 for length in lengths):
        raise ValueError(f"shape must have no negative length: {lengths}")
    return lengths


def _checked_chunks(chunks: Any, shape: tuple[int, ...]) -> tuple[tuple[int, ...], ...]:
    """Dask lets negative, fractional and unknown lengths through, which would misplace values."""
    refusal = f"the chunks {chunks!r:.60} do not tile the shape {shape}"
    try:
        tiles = da.core.normalize_chunks(chunks, shape, dtype=np.float64)  # type: ignore[no-untyped-call]
    except ZeroDivisionError:
        if 0 in shape:  # Dask cannot choose chunks when an empty array has a long axis
            return tuple((length,) for length in shape)
        raise ValueError(refusal) from None
    if tuple(map(sum, tiles)) != shape or any(min(lengths) < 0 for lengths in tiles):
        raise ValueError(refusal)
    return tuple(as_integers(lengths, "chunks") for lengths in tiles)
