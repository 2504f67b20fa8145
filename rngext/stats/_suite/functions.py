"""How the battery reads a function that returns n values: anyone's generator, or a pipe."""

import inspect
from collections.abc import Callable
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import ArrayLike, NDArray

from rngext.stats._data.checks import as_numbers, with_exact_integers
from rngext.stats._data.description import SAFE_BITS, Model
from rngext.stats._data.options import DataOptions, stated
from rngext.stats._data.reading import read_data
from rngext.stats._suite.arrays import checked_words, examine_array, infer
from rngext.stats._suite.record import Stream, Subject
from rngext.stats._suite.schedule import DRAW

Draw: TypeAlias = Callable[[int], ArrayLike | bytes]

# A function that ends within this many values is judged as the array of them.
_HEAD = 2**22
# The resolution of floats is judged from this many.
_PROBE = 2**17
# Discrete and coarsely rounded values need the care that an array gets, so they are held whole.
_HELD = {"quick": 2**22, "standard": 2**24, "thorough": 2**25}
_WORD_RANGES: dict[Any, int] = {range(2**bits): bits for bits in range(SAFE_BITS, 65)}
_WANTED = "a function must take a number n and return n values, as np.random.random does"


class _Reader:
    """A function's values in order, checked, with a look ahead."""

    def __init__(self, draw: Draw, is_numeric: bool) -> None:
        self._draw, self._is_numeric = draw, is_numeric
        self._ahead: NDArray[Any] = np.empty(0)
        self._ended = False

    def peek(self, count: int) -> NDArray[Any]:
        """Return the next `count` values, or all that are left, and keep them."""
        parts, held = [self._ahead] if len(self._ahead) else [], len(self._ahead)
        while held < count and not self._ended:
            part = self._call(min(DRAW, count - held))
            held += len(part)
            if len(part):
                parts.append(part.copy())  # the function may fill the same array again
        if parts:
            self._ahead = np.concatenate(parts) if len(parts) > 1 else parts[0]
        return self._ahead[:count]

    def take(self, count: int) -> NDArray[Any]:
        if not (len(self._ahead) or self._ended):
            return self._call(count)
        values = self.peek(count)
        self._ahead = self._ahead[count:]
        return values

    def _call(self, count: int) -> NDArray[Any]:
        given = self._draw(count)
        if isinstance(given, bytes | bytearray):
            given = np.frombuffer(given, np.uint8)
        values = np.asarray(with_exact_integers(given), None if self._is_numeric else object)
        if values.ndim != 1 or len(values) > count:
            got = f"shape {values.shape}" if values.ndim else f"one {type(given).__name__}"
            raise ValueError(f"{_WANTED}; asked for {count:,}, it gave {got}")
        self._ended = len(values) < count
        return as_numbers(values) if len(values) and self._is_numeric else values


def examine_function(
    draw: Draw, level: str, word_bits: int | None, options: DataOptions
) -> Subject:
    """Look at a function's first values, and settle how to read the rest."""
    _check_signature(draw)
    given, support = set(stated(options)), options.get("support")
    reader = _Reader(draw, isinstance(support, range) or not given & {"support", "p"})
    probe = reader.peek(_PROBE)
    if not len(probe):
        raise ValueError("the data is empty")
    own_bits, notes = 8 * probe.itemsize, []
    if word_bits is None and not given and probe.dtype.kind == "u":
        if probe.max() >> (own_bits - 1):
            word_bits = own_bits
            notes = [f"The values were taken for words of {own_bits} random bits, from their type."]
    elif word_bits is not None and probe.dtype.kind in "iu" and word_bits > own_bits:
        raise ValueError(f"values of type {probe.dtype} cannot hold {word_bits} random bits")
    if len(reader.peek(_HEAD)) < _HEAD:
        subject = examine_array(reader.peek(_HEAD), word_bits, options)
    elif word_bits is not None:
        subject = _of_words(reader, word_bits)
    elif given == {"support"} and probe.dtype.kind in "iu" and support in _WORD_RANGES:
        subject = _of_words(reader, _WORD_RANGES[support])
    elif given <= {"resolution"} and (stream := _fine_floats(reader, options)):
        subject = Subject("a stream of floats", [stream], [])
    else:
        held = reader.peek(_HELD[level])
        subject = examine_array(held, word_bits, options)
        notes.append(f"The first {len(held):,} values of the stream were read.")
    return subject._replace(notes=notes + subject.notes)


def _check_signature(draw: Draw) -> None:
    try:
        signature = inspect.signature(draw)
    except (TypeError, ValueError):
        return
    try:
        signature.bind(1)
    except TypeError:
        raise TypeError(
            f"{_WANTED}; for one at a time, pass lambda n: [f() for _ in range(n)]"
        ) from None


def _fine_floats(reader: _Reader, options: DataOptions) -> Stream | None:
    """Return a stream of the values, if they are floats that need no spreading."""
    probe = reader.peek(_PROBE)
    if probe.dtype.kind != "f":
        return None
    data = infer(read_data(probe, **options)[0], options)[0]
    width = min(data.bits, data.width)
    if width < SAFE_BITS:
        return None
    if width > 32:  # rounding that is too faint for the probe would show in a long run
        width = max(width - 4, 32)

    def read(_: int, count: int) -> NDArray[Any]:
        return reader.take(count).astype(np.float64, copy=False)

    return Stream("values", read, width, width, levels=modulus_of(data))


def modulus_of(data: Model) -> int:
    """Return m for values X/m that their leading 32 bits tell apart and 24 do not, or else 0."""
    return data.m if data.m.bit_count() > 1 and 2**SAFE_BITS < data.m < 2**32 else 0


def _of_words(reader: _Reader, bits: int) -> Subject:
    """Read words; narrow ones are joined, the first lowest, into words of 32 or more."""
    joined = 1 if bits >= SAFE_BITS else -(-32 // bits)

    def read(_: int, count: int) -> NDArray[Any]:
        words = reader.take(count * joined)
        words = checked_words(words, bits) if len(words) else np.empty(0, np.uint64)
        if joined == 1:
            return words
        words = words[: len(words) // joined * joined]
        if bits in (8, 16):
            return np.ascontiguousarray(words, f"<u{bits // 8}").view("<u4")
        weights = np.uint64(1) << np.arange(0, bits * joined, bits, dtype=np.uint64)
        return np.asarray(words.astype(np.uint64).reshape(-1, joined) @ weights)

    notes, width = [], bits * joined
    used = int(checked_words(reader.peek(_PROBE), bits).max()).bit_length()
    if 0 < used < bits:
        notes.append(
            f"The first words all lie below 2^{used}. If the generator is meant to give {used} "
            f"bits, test it as words of {used} bits, or on the range from 0 to 2^{used} − 1."
        )
    if joined > 1:
        notes.append(f"Each {joined} values were joined into a word of {width} bits.")
    return Subject(f"a stream of {bits}-bit words", [Stream("words", read, width, width)], notes)
