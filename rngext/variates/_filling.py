"""Fills arrays of variates, from any generator, on threads, with parameters that broadcast.

Temporary arrays are made a chunk at a time, so that a fill needs little memory beyond its result.
"""

import math
from collections.abc import Callable, Iterator, Sequence
from contextlib import nullcontext
from typing import TYPE_CHECKING, Any, Literal, TypeAlias

import numpy as np
from numpy.typing import ArrayLike, NDArray

from rngext.bitgen.access import fill_random
from rngext.bitgen.base import RecurrenceBitGenerator
from rngext.bitgen.threads import FEWEST_VALUES, fill_on_threads, share_among_threads, thread_count
from rngext.generator import Generator
from rngext.streams import StreamArray
from rngext.variates._arguments import (
    Doubles,
    Size,
    Source,
    in_memory_order,
    numbers,
    output_array,
    result,
    streams_shape,
    whole_numbers,
)

if TYPE_CHECKING:
    from rngext.variates._drawing import Distribution, Inversion

# A few arrays of this length stay in the second-level cache.
_CHUNK = 2**14
# A batch of this many uniforms is worth sharing among threads.
_SHARED_BATCH = 2**21

Order: TypeAlias = Literal["C", "F"]


def check_generator(rng: object) -> None:
    """Raise TypeError unless ``rng`` is a NumPy Generator or a StreamArray."""
    if not isinstance(rng, np.random.Generator | StreamArray):
        raise TypeError(
            "rng must be a Generator, such as rngext.default_rng(seed), or a StreamArray, "
            f"not {type(rng).__name__}"
        )


def _is_plain(rng: Source) -> bool:
    """Whether it is a Generator and no subclass, which may have its own ``random``."""
    check_generator(rng)
    return type(rng) is Generator or type(rng) is np.random.Generator


def engine_of(rng: Source) -> RecurrenceBitGenerator | None:
    """Return the bit generator, if it is one of ours and may be drawn from directly."""
    source = rng.bit_generator if _is_plain(rng) else None  # type: ignore[union-attr]
    return source if isinstance(source, RecurrenceBitGenerator) else None


def fill_uniforms(rng: Source, out: NDArray[Any], threads: int) -> Doubles:
    """Put a uniform in each element of a contiguous array of 8-byte items, from `output_array`.

    Return them as a flat view, in memory order.
    """
    source, values = engine_of(rng), in_memory_order(out).view(np.float64)
    if isinstance(rng, StreamArray):
        rng.random(out=np.asarray(out).view(np.float64), threads=threads)
    elif source is None:
        rng.random(out=values)
    elif threads > 1 and values.size >= FEWEST_VALUES:
        fill_on_threads(source, values, threads)
    else:
        fill_random(source, values)
    return values


def successive_uniforms(rng: Source, shape: tuple[int, ...], count: int, threads: int) -> Doubles:
    """Return ``count`` successive uniforms for each value of a result, along a new last axis.

    ``shape`` is that of an `output_array`. The uniforms of a StreamArray are not contiguous.
    """
    axis = len(shape) - len(streams_shape(rng))
    uniforms = np.empty((*shape[:axis], count, *shape[axis:]))
    fill_uniforms(rng, uniforms, threads)
    return np.moveaxis(uniforms, axis, -1)


def uniforms_in_batches(
    rng: Source, shape: tuple[int, ...], order: Order, each: int, threads: int
) -> Iterator[tuple[int, Doubles]]:
    """Yield batches of uniforms, with a row of ``each`` uniforms for each value of a result.

    A batch comes with the index of its first value in that memory order. The next batch overwrites
    it.
    """
    source, count = engine_of(rng), math.prod(shape)
    if not _is_plain(rng):
        # All at once: a StreamArray draws whole rows, and a subclass may run out of uniforms.
        if each == 1:
            uniforms = fill_uniforms(rng, np.empty(shape, order=order), threads)
        else:
            uniforms = np.ascontiguousarray(successive_uniforms(rng, shape, each, threads))
        yield 0, uniforms.reshape(count, each)
        return
    length = max((_CHUNK if threads == 1 else _SHARED_BATCH) // max(each, 1), 1)
    room = np.empty((min(count, length), each))
    with nullcontext() if source is None else source.lock:
        for first in range(0, count, length):
            batch = room[: count - first]
            fill_uniforms(rng, batch, threads)
            yield first, batch


def fill(rng: Source, inversion: "Inversion", out: NDArray[Any], threads: int) -> None:
    """Fill a contiguous float64 or int64 array, in memory order."""
    threads, source = thread_count(threads), engine_of(rng)
    values = in_memory_order(out).view(np.float64)
    if source is None:
        fill_uniforms(rng, out, threads)
        share_among_threads(values, threads, lambda piece: inversion.invert(values[piece]))
    elif threads > 1 and values.size >= FEWEST_VALUES:
        fill_on_threads(source, values, threads, inversion.fill)
    else:
        inversion.fill(source, values)


def fill_converted(
    rng: Source,
    convert: Callable[[Doubles], NDArray[Any]],
    out: NDArray[Any],
    threads: int,
) -> None:
    """Fill a contiguous array of any dtype with ``convert(u)``, which may overwrite u."""
    threads, source, flat = thread_count(threads), engine_of(rng), in_memory_order(out)

    def fill_from(own: RecurrenceBitGenerator, piece: NDArray[Any]) -> None:
        uniforms = np.empty(min(piece.size, _CHUNK))
        for first in range(0, piece.size, _CHUNK):
            piece[first : first + _CHUNK] = convert(
                fill_random(own, uniforms[: piece.size - first])
            )

    if source is not None and threads > 1 and flat.size >= FEWEST_VALUES:
        fill_on_threads(source, flat, threads, fill_from)
    elif source is not None:
        with source.lock:
            fill_from(source, flat)
    elif _is_plain(rng):
        for first in range(0, flat.size, _CHUNK):
            flat[first : first + _CHUNK] = convert(rng.random(min(flat.size - first, _CHUNK)))
    elif flat.size:
        # All at once: a StreamArray draws whole rows, and a subclass may run out of uniforms,
        # and must then leave out as it was.
        flat[:] = convert(fill_uniforms(rng, np.empty_like(np.asarray(out), np.float64), threads))


def broadcast(
    rng: Source,
    distribution: "Distribution",
    given: Sequence[ArrayLike],
    size: Size,
    out: NDArray[Any] | None,
    antithetic: bool,
    threads: int,
) -> object:
    """Return variates whose parameters are arrays."""
    threads = thread_count(threads)
    parameters = [
        numbers(array, name) for array, name in zip(given, distribution.parameters, strict=True)
    ]
    together = np.broadcast(*parameters)
    for count, columns in _chunks(
        distribution, parameters, together.shape, "K", slice(0, together.size)
    ):
        distribution.check_each(columns, count)
    filled = output_array(rng, size, out, *parameters, dtype=distribution.dtype)
    if out is not None:
        parameters = [p.copy() if np.may_share_memory(p, out) else p for p in parameters]
    values = fill_uniforms(rng, filled, threads)
    order: Order = "C" if filled.flags.c_contiguous else "F"

    def invert(piece: slice) -> None:
        first = piece.start
        for count, columns in _chunks(distribution, parameters, filled.shape, order, piece):
            distribution.invert_each(values[first : first + count], columns, antithetic)
            first += count

    share_among_threads(values, threads, invert)
    return result(filled, size, out)


def _chunks(
    distribution: "Distribution",
    parameters: Sequence[NDArray[Any]],
    shape: tuple[int, ...],
    order: Literal["C", "F", "K"],
    piece: slice,
) -> Iterator[tuple[int, list[NDArray[Any]]]]:
    """Yield a slice of the broadcast parameters in chunks, as a count and a column of each."""

    def column(j: int, chunk: NDArray[Any]) -> NDArray[Any]:
        if distribution.kinds[j] == "q":
            return whole_numbers(chunk, distribution.parameters[j])
        return np.require(chunk, np.float64, ["C", "A"])

    length = piece.stop - piece.start
    varying = [j for j, parameter in enumerate(parameters) if parameter.size != 1]
    columns = [
        array if j in varying else column(j, array.ravel()).repeat(min(length, _CHUNK))
        for j, array in enumerate(parameters)
    ]
    if not varying:
        for first in range(0, length, _CHUNK):
            yield min(length - first, _CHUNK), columns
    elif length:
        operands = [np.broadcast_to(parameters[j], shape) for j in varying]
        flags: Any = ["external_loop", "buffered", "ranged"]
        walk = np.nditer(operands, flags, order=order, buffersize=_CHUNK)
        walk.iterrange = piece.start, piece.stop  # type: ignore[misc]
        for _ in walk:
            for operand, j in enumerate(varying):
                columns[j] = column(j, walk[operand])
            yield len(columns[varying[0]]), columns
