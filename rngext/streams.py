"""Disjoint streams and substreams, cut from one generator's sequence."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from functools import partial
from typing import Any, NoReturn, overload

import numpy as np

from rngext.bitgen.base import Integer, RecurrenceBitGenerator
from rngext.bitgen.spacing import default_spacings
from rngext.generator import Generator
from rngext.recurrences import State
from rngext.recurrences.base import as_integer


@dataclass(frozen=True, init=False)
class Streams:
    """Streams and substreams at fixed distances from where a generator stands.

    ``streams[i]`` and ``streams[i, j]`` return a fresh `Generator` at step
    i·stream_steps + j·substream_steps. With a slice in either place they return a sequence of
    them. An index that would wrap the period or run into the next stream is an IndexError.
    ``bg`` itself does not move, so it repeats ``streams[0]`` if it is used.

    >>> streams = rngext.Streams(rngext.MRG32k3a.from_state([12345] * 6))
    >>> streams[1].random()
    0.7595818622487196
    >>> arrivals, services = streams[:2, 17]  # replication 17 of two sources
    """

    _class: type[RecurrenceBitGenerator] = field(repr=False)
    _origin: State = field(repr=False)
    stream_steps: int
    substream_steps: int
    stream_count: int
    substream_count: int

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
        origin = bg._store()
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
        )

    @overload
    def __getitem__(self, index: Integer | tuple[Integer, Integer]) -> Generator: ...
    @overload
    def __getitem__(
        self, index: slice | tuple[slice, Integer] | tuple[Integer, slice]
    ) -> Sequence[Generator]: ...
    def __getitem__(self, index: Any) -> Generator | Sequence[Generator]:
        if isinstance(index, tuple) and len(index) != 2:
            raise IndexError(f"an index is a stream and a substream, not {len(index)} values")
        i, j = index if isinstance(index, tuple) else (index, 0)
        if isinstance(i, slice):
            return _Slice(partial(self._generator, j=self._substream(j)), _range(i, self._stream))
        if isinstance(j, slice):
            return _Slice(partial(self._generator, self._stream(i)), _range(j, self._substream))
        return self._generator(self._stream(i), self._substream(j))

    def __iter__(self) -> NoReturn:
        raise TypeError(f"there are {self.stream_count} streams: take some, as in streams[:8]")

    def _generator(self, i: int, j: int) -> Generator:
        steps = i * self.stream_steps + j * self.substream_steps
        return Generator(self._class._at(self._class._jump(self._origin, steps)))

    def _stream(self, i: object) -> int:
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

    def __getitem__(self, place: Any) -> Any:
        picked = self.indices[place]
        if isinstance(picked, range):
            return _Slice(self.make, picked, self.made)
        return self.made.get(picked) or self.made.setdefault(picked, self.make(picked))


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


def _range(indices: slice, check: Callable[[int], int]) -> range:
    """Unlike a list's, a slice that reaches past the end is refused rather than cut short."""
    if indices.stop is None or indices.stop < 0:
        raise IndexError("a slice of streams needs an end of 0 or more, as in streams[:8]")
    picked = range(indices.start or 0, indices.stop, 1 if indices.step is None else indices.step)
    if picked:
        check(picked[0])
        check(picked[-1])
    return picked
