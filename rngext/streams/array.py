"""An array of streams, which draws one value from each of them at once."""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from inspect import Signature
from typing import TYPE_CHECKING, Any, NoReturn, Self, overload

import numpy as np
from numpy.typing import ArrayLike, NDArray

from rngext.bitgen.base import Integer
from rngext.bitgen.threads import share_among_threads, thread_count
from rngext.streams._cells import Selection, Store
from rngext.streams.hints import missing_method
from rngext.streams.indices import (
    exact_array,
    flat_indices,
    in_chunks,
    integers,
    view_index,
    within,
)
from rngext.streams.layout import WORD, Words

# Ctrl-C is answered after so many values.
_UNINTERRUPTED = 2**24


class StreamArray(Selection):
    """One stream for each agent or replication, all drawn from at once.

    Index a `Streams` with an array of integers to make one. Element k of ``streams[i, ids]`` gives
    the numbers of ``streams[i, ids[k]]``, whatever the other elements are and do. Every function
    of `rngext.variates`, and every `~rngext.variates.Sampler`, takes it in place of ``rng``.

    It is indexed as a NumPy array is, but every index gives a view. Threads may share it. A copy
    or a pickle holds the selected streams alone, where they stand.

    It works on `MRG32k3a`, `MRG32k3a53`, any `LCG` and any `CombinedLCG`.

    See Also
    --------
    Streams : What makes it, and where the streams lie.
    rngext.variates : The distributions that draw from it.

    Examples
    --------
    >>> streams = rngext.Streams(rngext.MRG32k3a(42))
    >>> recovery = streams["recovery", [3, 17, 40]]
    >>> recovery.random()[1] == streams["recovery", 17].random()
    np.True_
    >>> ill = np.array([True, False, True])
    >>> rngext.variates.exponential(recovery[ill], 5.0).shape  # 17 does not move
    (2,)
    """

    __slots__ = ()
    __module__ = "rngext.streams"
    __signature__ = Signature()  # for help(): __new__ takes arguments only to explain its refusal

    def __new__(cls, *arguments: object, **keywords: object) -> Self:
        raise TypeError("a StreamArray is made by indexing Streams, as in streams[0, np.arange(n)]")

    @property
    def shape(self) -> tuple[int, ...]:
        """The length of each axis: at first the shape of the ids."""
        return self._shape

    @property
    def ndim(self) -> int:
        """The number of axes."""
        return len(self._shape)

    @property
    def size(self) -> int:
        """The number of streams."""
        return self._count

    def __len__(self) -> int:
        if not self._shape:
            raise TypeError("a single stream has no length")
        return self._shape[0]

    def __bool__(self) -> bool:
        return self._count > 0

    def __iter__(self) -> Iterator[Self]:
        return map(self.__getitem__, range(len(self)))

    def _index(self, index: object) -> Self:
        """Index in general. Integers and then a plain slice select a run, with no index array."""
        parts, shape, start = view_index(index), self._shape, 0
        if len(parts) == 1 and isinstance(only := parts[0], np.ndarray):
            if (only.shape == shape) if only.dtype == bool else (len(shape) == 1):
                return self[only]  # now an array that Selection.__getitem__ takes directly
        for count, part in enumerate(parts, 1):
            if shape and type(part) is int:
                start += within(part, shape[0]) * math.prod(shape := shape[1:])
            elif shape and count == len(parts) and isinstance(part, slice) and part.step is None:
                run = range(shape[0])[part]
                start += run.start * math.prod(shape[1:])
                shape = len(run), *shape[1:]
            else:
                return self._pick(flat_indices(self._shape, parts))
        return self._run(shape, start)

    @overload
    def random(self, size: None = None, *, out: None = None, threads: int = 1) -> Any: ...
    @overload
    def random(
        self,
        size: Integer | Sequence[int] | None = None,
        *,
        out: NDArray[np.float64] | None = None,
        threads: int = 1,
    ) -> NDArray[np.float64]: ...
    def random(self, size: Any = None, *, out: Any = None, threads: int = 1) -> Any:
        """Draw the next uniforms of each stream.

        Parameters
        ----------
        size : int or tuple of ints, optional
            How many to draw from each stream. It goes in front of the array's shape, so
            ``random(30)`` is 30 calls of ``random()``, stacked.
        out : ndarray, optional
            A contiguous float64 array to fill. Its shape ends with that of the streams.
        threads : int, default 1
            How many threads share a long draw. It changes no value.

        Returns
        -------
        ndarray or float
            Uniforms in [0, 1), of shape ``size + shape``. A single stream with no `size` gives a
            float.

        Examples
        --------
        >>> streams = rngext.Streams(rngext.MRG32k3a.from_state([12345] * 6))
        >>> streams[[0, 1]].random(3)
        array([[0.12701112, 0.75958186],
               [0.31852757, 0.97831057],
               [0.30918602, 0.68513581]])
        """
        threads = thread_count(threads)
        if size is None and out is None:
            return self._fill(np.empty(self._shape), threads) if self._shape else self._next()
        filled = array_to_fill(self._shape, size, out, np.float64)
        if filled.flags.c_contiguous:
            return self._fill(filled, threads)
        filled[...] = self._fill(np.empty(filled.shape), threads)
        return filled

    def _fill(self, out: NDArray[np.float64], threads: int) -> NDArray[np.float64]:
        with self._store.lock:
            if threads == 1 and out.size <= _UNINTERRUPTED:
                self._draw(out, 0, self._count)
            elif out.size:
                self._fill_in_pieces(out, threads)
        return out

    def _fill_in_pieces(self, out: NDArray[np.float64], threads: int) -> None:
        """Share the streams among threads. After Ctrl-C, those not yet drawn from skip the draw."""
        rows, drawn = out.size // self._count, list[slice]()

        def column(offset: int) -> int:
            """Turn an offset in out into a stream's index: a multiple of the widest vector."""
            return self._count if offset == out.size else offset // rows // 8 * 8

        def draw(piece: slice) -> None:
            self._draw(out, column(piece.start), column(piece.stop), drawn)

        try:
            share_among_threads(np.asarray(out).ravel(), threads, draw)
        except BaseException:
            steps = np.full(self._count, rows * self._store.layout.generator_class.steps_per_double)
            for columns in drawn:
                steps[columns] = 0
            self.advance(steps.reshape(self._shape))
            raise

    def advance(self, steps: ArrayLike) -> Self:
        """Move each stream on by some steps, in O(log steps).

        Parameters
        ----------
        steps : int or array of ints
            One number for all the streams, or one for each. Negative ones move back, if the
            recurrence's step has an inverse. A uniform takes one step, or two on `MRG32k3a53`.

        Returns
        -------
        StreamArray
            The array itself.

        Examples
        --------
        >>> streams = rngext.Streams(rngext.MRG32k3a.from_state([12345] * 6))
        >>> streams[[0, 1]].advance([2, 1]).random()
        array([0.30918602, 0.97831057])
        """
        counts = integers(exact_array(steps, "steps"), "steps")
        if not fits(counts.shape, self._shape):
            raise ValueError(f"steps of shape {counts.shape} do not fit streams of {self._shape}")
        # Every table is made before anything moves, because one that goes back may be refused.
        moves = [(self._store.layout.table(unit), words) for unit, words in _in_words(counts)]
        with self._store.lock:
            for table, words in moves:
                for first, (chunk,) in in_chunks([words], self._shape):
                    self._leap(table, chunk, first)
        return self

    def copy(self) -> Self:
        """Return an independent copy, so that two scenarios can branch from one history.

        Returns
        -------
        StreamArray
            Streams at the same states. A draw from one array does not move the other.

        Examples
        --------
        >>> untreated = rngext.Streams(rngext.MRG32k3a(42))[0, range(5)]
        >>> treated = untreated.copy()
        >>> np.array_equal(untreated.random(), treated.random())
        True
        """
        return self._of(Store(self._store.layout, self._copy_of_cells()), self._shape)

    def _copy_of_cells(self) -> Words:
        cells = self._store.cells[self._first :]
        with self._store.lock:
            if self._positions is None:
                return cells[: self._count].copy()
            return cells.take(self._positions, axis=0)

    def __copy__(self) -> Self:
        return self.copy()

    def __deepcopy__(self, memo: object) -> Self:
        return self.copy()

    def __reduce__(self) -> tuple[object, ...]:
        from rngext.streams.saved import reduce_array  # which imports this module

        return reduce_array(self._store.layout, self._copy_of_cells(), self._shape)

    def __repr__(self) -> str:
        name = self._store.layout.generator_class.__name__
        return f"<StreamArray of {name}, shape {self._shape}>"

    def __array__(self, *arguments: object, **keywords: object) -> NoReturn:
        raise TypeError("a StreamArray holds streams, not numbers: draw from it, as with random()")

    if not TYPE_CHECKING:  # a type checker would take any name for an attribute

        def __getattr__(self, name):
            raise missing_method(name)


def _in_words(counts: NDArray[Any]) -> Iterator[tuple[int, NDArray[Any]]]:
    """Yield units and arrays of counts below 2^64, whose products add up to the given counts."""
    if counts.dtype != object:
        yield 1, np.asarray(np.maximum(counts, 0))
        if (counts < 0).any():  # negated as uint64, because -(-2**63) overflows int64
            yield -1, np.asarray(np.negative(np.asarray(np.minimum(counts, 0)).astype(np.uint64)))
        return
    for unit in 1, -1:
        left = np.array(np.maximum(counts * unit, 0, dtype=object), object)
        while left.any():
            yield unit, np.array(left % WORD, np.uint64)
            left, unit = np.array(left // WORD, object), unit * WORD


def fits(shape: tuple[int, ...], whole: tuple[int, ...]) -> bool:
    """Whether one shape broadcasts to another."""
    pairs = zip(reversed(shape), reversed(whole), strict=False)
    return len(shape) <= len(whole) and all(length in (1, wanted) for length, wanted in pairs)


def array_to_fill(streams: tuple[int, ...], size: Any, out: Any, dtype: Any) -> NDArray[Any]:
    """Return the array that a draw from streams of some shape fills: ``out``, or a new one."""
    if size is not None and streams:
        size = (size if type(size) is tuple else np.broadcast_shapes(size)) + streams
    if out is None:
        return np.empty(streams if size is None else size, dtype)
    if not isinstance(out, np.ndarray) or out.dtype != dtype:
        found = out.dtype if isinstance(out, np.ndarray) else type(out).__name__
        raise TypeError(f"out must be an array of {np.dtype(dtype)}, not {found}")
    if not (out.flags.behaved and out.flags.forc):
        raise ValueError("out must be contiguous, writable and aligned")
    if size is not None and out.shape != np.broadcast_shapes(size):
        wanted = f"size and the streams give the shape {size}" if streams else f"size is {size}"
        raise ValueError(f"{wanted} but out has shape {out.shape}")
    if streams and out.shape[-len(streams) :] != streams:
        raise ValueError(f"out has shape {out.shape}, which must end with the streams', {streams}")
    return out
