"""Disjoint streams and substreams, cut from one generator's sequence."""

from __future__ import annotations

import math
import warnings
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from functools import partial
from typing import Any, NoReturn, TypeAlias, overload

import numpy as np
from numpy.typing import ArrayLike, NDArray

from rngext.bitgen.access import generator_at, jump, position
from rngext.bitgen.base import Integer, RecurrenceBitGenerator
from rngext.bitgen.spacing import ROOM, OverlapWarning, default_spacings
from rngext.generator import Generator
from rngext.recurrences import State
from rngext.recurrences.base import as_integer
from rngext.streams._cells import Store
from rngext.streams.array import StreamArray
from rngext.streams.indices import exact_array, in_chunks, integers, is_array
from rngext.streams.layout import WORD
from rngext.streams.names import index_of_name
from rngext.streams.plans import plan_of

__all__ = ["StreamArray", "Streams"]

_Stream: TypeAlias = Integer | str


@dataclass(frozen=True, init=False)
class Streams:
    """Disjoint streams and substreams, cut from one generator's sequence.

    Give each source of randomness a stream, and each replication a substream. The results then do
    not depend on the order in which the replications run, or on where they run. ``streams[i, j]``
    is a fresh `Generator` at step ``i * stream_steps + j * substream_steps``.

    The object never changes and can be pickled, so threads and processes can share it.

    Parameters
    ----------
    bg : bit generator or Generator
        A bit generator of rngext, or a Generator on one. The streams begin where it stands. It
        does not move, so it repeats ``streams[0]`` if it is used.
    stream_steps : int, optional
        The steps from one stream to the next. The default is 2^127 on `MRG32k3a` and `MRG32k3a53`,
        as in R and RngStreams, and about 0.63 times the period to the power 3/4 on any other.
    substream_steps : int, optional
        The steps from one substream to the next. The default is 2^76 on those two, and about 0.77
        times the root of the period on any other, but at most a stream.

    Attributes
    ----------
    stream_steps, substream_steps : int
        The spacings in use.
    stream_count : int
        The streams in the period.
    substream_count : int
        The substreams in a stream.

    Raises
    ------
    TypeError
        If `bg` is not one of rngext's, such as ``PCG64``.
    ValueError
        If a stream would be longer than the period, or a substream than a stream.

    Warns
    -----
    OverlapWarning
        If `bg` is itself a stream, and these streams do not fit inside it.

    See Also
    --------
    StreamArray : Many streams, drawn from at once.
    rngext.variates : Variates of one uniform each, which keep two scenarios in step.

    Notes
    -----
    Draws are not counted. A generator that takes more steps than its spacing runs on into its
    neighbour's numbers, which can happen on a short period such as `MINSTD`'s.

    Examples
    --------
    >>> streams = rngext.Streams(rngext.MRG32k3a(42))
    >>> arrivals, services = streams["arrivals", 17], streams["services", 17]
    >>> gaps = arrivals.exponential(size=100)

    Replication 17 can be run again at any time, with the same customers:

    >>> np.array_equal(streams["arrivals", 17].exponential(size=100), gaps)
    True
    """

    _class: type[RecurrenceBitGenerator] = field(repr=False)
    _origin: State = field(repr=False)
    stream_steps: int
    substream_steps: int
    stream_count: int
    substream_count: int
    # If the origin is itself the start of a stream: that stream's length.
    _room: int | None = field(default=None, repr=False, compare=False)

    def __init__(
        self,
        bg: np.random.BitGenerator | np.random.Generator,
        stream_steps: Integer | None = None,
        substream_steps: Integer | None = None,
    ) -> None:
        if isinstance(bg, np.random.Generator):
            bg = bg.bit_generator
        if not isinstance(bg, RecurrenceBitGenerator):
            raise TypeError(f"Streams needs a seeded rngext generator like MRG32k3a(1), not {bg!r}")
        origin = position(bg)
        period = bg.recurrence.period_at_least(origin)
        stream, substream = default_spacings(bg.recurrence, period)
        stream = _spacing(stream_steps, "stream_steps", stream, period, "the period")
        substream = _spacing(substream_steps, "substream_steps", substream, stream, "a stream")
        vars(self).update(
            _class=type(bg),
            _origin=origin,
            stream_steps=stream,
            substream_steps=substream,
            stream_count=period // stream,
            substream_count=stream // substream,
            _room=(room := vars(bg).get(ROOM)),
        )
        if room is not None:
            at_defaults = stream_steps is None and substream_steps is None
            if (at_defaults and 2 * stream > room) or (stream_steps is not None and stream > room):
                _warn_of_overlap(room, stacklevel=3)

    @property
    def origin(self) -> RecurrenceBitGenerator:
        """A new bit generator at the state where the streams begin.

        Examples
        --------
        >>> rngext.Streams(rngext.MINSTD.from_state(1)).origin.random_raw()
        48271
        """
        return generator_at(self._class, self._origin)

    @overload
    def __getitem__(self, index: _Stream | tuple[_Stream, Integer]) -> Generator: ...  # type: ignore[overload-overlap]
    @overload
    def __getitem__(
        self, index: slice | tuple[slice, Integer] | tuple[_Stream, slice]
    ) -> Sequence[Generator]: ...
    @overload
    def __getitem__(self, index: ArrayLike | tuple[ArrayLike, ArrayLike]) -> StreamArray: ...
    def __getitem__(self, index: Any) -> Generator | Sequence[Generator] | StreamArray:
        """Return stream i for ``streams[i]``, or its substream j for ``streams[i, j]``.

        Indexing again starts the stream again, so keep the result for as long as you draw from it.

        Parameters
        ----------
        index : int, str, slice or array of ints, or a pair of them
            Streams and substreams count from 0. A string may stand for i, and means the same
            stream in every process and release. One of i and j may be a slice with an end.
            Otherwise either or both may be arrays, which broadcast.

        Returns
        -------
        Generator, sequence of Generators or StreamArray
            A sequence for a slice, and a `StreamArray` for an array.

        Raises
        ------
        IndexError
            If an index is negative, wraps the period or runs into the next stream.
        ValueError
            If a name is given where there are fewer than 2^32 streams, so that names could
            collide.

        Examples
        --------
        >>> streams = rngext.Streams(rngext.MRG32k3a.from_state([12345] * 6))
        >>> streams[1].random()
        0.7595818622487196
        >>> arrivals, services = streams[:2, 17]  # replication 17 of two sources
        >>> streams["recovery", np.arange(1000)]  # a substream for each person
        <StreamArray of MRG32k3a, shape (1000,)>
        """
        if isinstance(index, tuple) and len(index) != 2:
            raise IndexError(f"an index is a stream and a substream, not {len(index)} values")
        i, j = index if isinstance(index, tuple) else (index, None)
        if is_array(i) or is_array(j):
            return self._array(index)
        if isinstance(j, slice):
            i, picked = self._stream(i), _range(j, self._substream)
            if picked:
                self._check_room(i, max(picked[0], picked[-1]))
            return _Slice(partial(self._generator, i), picked)
        if isinstance(i, slice):
            picked = _range(i, self._stream)
            j = self._substream(j) if isinstance(index, tuple) else None
            if picked:
                self._check_room(max(picked[0], picked[-1]), j)
            return _Slice(partial(self._generator, j=j), picked)
        i, j = self._stream(i), self._substream(j) if isinstance(index, tuple) else None
        self._check_room(i, j)
        return self._generator(i, j)

    def __iter__(self) -> NoReturn:
        raise TypeError(f"there are {self.stream_count} streams: take some, as in streams[:8]")

    def _generator(self, i: int, j: int | None) -> Generator:
        """Return substream j of stream i, or with None the whole stream."""
        steps = i * self.stream_steps + (j or 0) * self.substream_steps
        bg = generator_at(self._class, jump(self._class, self._origin, steps))
        vars(bg)[ROOM] = self.stream_steps if j is None else self.substream_steps
        return Generator(bg)

    def _array(self, index: Any) -> StreamArray:
        given = index if isinstance(index, tuple) else (index,)
        if any(isinstance(part, slice) for part in given):
            raise TypeError("an array of streams takes no slice: use an array, as np.arange(n)")
        plan, checks = plan_of(self), (self._stream, self._substream)
        spacings, steps = (self.stream_steps, self.substream_steps), 0
        arrays, greatest = {}, [0, None]
        for level, part in enumerate(given):
            if is_array(part):
                arrays[level], greatest[level] = _ids(part, checks[level])
            else:
                greatest[level] = one = checks[level](part)
                steps += one * spacings[level]
        shape = np.broadcast(*arrays.values()).shape
        cells = np.empty((math.prod(shape), plan.layout.cell_words), np.uint64)
        if len(cells):
            self._check_room(greatest[0] or 0, greatest[1], stacklevel=5)
        origin = plan.layout.cell(jump(self._class, self._origin, steps))
        for first, chunks in in_chunks(list(arrays.values()), shape):
            ids = dict(zip(arrays, chunks, strict=True))
            plan.locate(origin, ids.get(0), ids.get(1), cells[first : first + len(chunks[0])])
        return StreamArray._of(Store(plan.layout, cells), shape)

    def _check_room(self, i: int, j: int | None, stacklevel: int = 4) -> None:
        if self._room is not None:
            length = self.stream_steps if j is None else (j + 1) * self.substream_steps
            if i * self.stream_steps + length > self._room:
                _warn_of_overlap(self._room, stacklevel)

    def _stream(self, i: object) -> int:
        if isinstance(i, str):
            return index_of_name(i, self.stream_count)
        return _index(i, "stream", self.stream_count, "the period", self.stream_steps)

    def _substream(self, j: object) -> int:
        return _index(j, "substream", self.substream_count, "a stream", self.substream_steps)


@dataclass(frozen=True, eq=False)
class _Slice(Sequence[Generator]):
    """Behaves as a list of generators, but makes each one when it is first asked for."""

    make: Callable[[int], Generator] = field(repr=False)
    indices: range
    made: dict[int, Generator] = field(default_factory=dict, repr=False)

    def __len__(self) -> int:
        return len(self.indices)

    def __getitem__(self, index: Any) -> Any:
        picked = self.indices[index]
        if isinstance(picked, range):
            return _Slice(self.make, picked, self.made)
        return self.made.get(picked) or self.made.setdefault(picked, self.make(picked))


def _warn_of_overlap(room: int, stacklevel: int) -> None:
    steps = f"2**{room.bit_length() - 1}" if room.bit_count() == 1 else room
    warnings.warn(
        f"these Streams are cut from a stream of {steps} steps and overlap its neighbours, so "
        "numbers will repeat: use streams[i, j], or spawn, or a stream_steps so small that all "
        "the inner streams fit",
        OverlapWarning,
        stacklevel=stacklevel,
    )


def _spacing(given: object, name: str, default: int, room: int, whole: str) -> int:
    if given is None:
        return min(default, room)
    steps = as_integer(given, name)
    if not 1 <= steps <= room:
        raise ValueError(f"{name} must be from 1 to {room}, the length of {whole}, not {steps}")
    return steps


def _index(given: object, name: str, count: int, whole: str, steps: int) -> int:
    index = as_integer(given, f"a {name} index")
    if not 0 <= index < count:
        raise IndexError(
            f"there is no {name} {index}: {whole} holds {count} of {steps} steps each, from 0"
        )
    return index


def _ids(given: object, check: Callable[[object], int]) -> tuple[NDArray[Any], int]:
    """Return an array of indices that are in range, and the greatest of them."""
    ids = exact_array(given, "the ids")
    if ids.dtype.kind in "OUT":  # names, or Python ints of any size
        ids = np.array([check(one) for one in ids.flat], object).reshape(ids.shape)
    ids = integers(ids, "the ids")
    if not ids.size:
        return ids, 0
    check(ids.min())
    if (greatest := check(ids.max())) >= WORD:
        raise IndexError(f"an array of streams takes ids below 2**64, not {greatest}")
    return ids, greatest


def _range(indices: slice, check: Callable[[int], int]) -> range:
    """Unlike a list's, a slice that reaches past the end is refused rather than cut short."""
    if indices.stop is None or indices.stop < 0:
        raise IndexError("a slice of streams needs an end of 0 or more, as in streams[:8]")
    picked = range(indices.start or 0, indices.stop, 1 if indices.step is None else indices.step)
    if picked:
        check(picked[0])
        check(picked[-1])
    return picked
