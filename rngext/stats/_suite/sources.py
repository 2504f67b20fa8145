"""Where the battery's numbers come from: a generator's outputs, a function or an array."""

import random
from collections.abc import Callable
from dataclasses import replace
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import ArrayLike, NDArray

from rngext.options import Option, OptionError
from rngext.stats._data.checks import Floats, integer, with_exact_integers
from rngext.stats._data.description import SAFE_BITS
from rngext.stats._data.grid import with_grid
from rngext.stats._data.options import DataOptions, stated
from rngext.stats._data.reading import read_data
from rngext.stats._suite.arrays import examine_array
from rngext.stats._suite.functions import Draw, examine_function, modulus_of
from rngext.stats._suite.record import Stream, Subject

Source: TypeAlias = np.random.BitGenerator | np.random.Generator | ArrayLike
AnySource: TypeAlias = Source | random.Random | Draw


def as_generator(source: Source) -> np.random.Generator | None:
    """Return a Generator that draws from `source`, or None if it may be an array."""
    if isinstance(source, np.random.Generator):
        return source
    if isinstance(source, np.random.BitGenerator):
        return np.random.Generator(source)
    if isinstance(source, type) and issubclass(source, np.random.BitGenerator | random.Random):
        raise TypeError(f"pass a seeded generator, such as {source.__name__}(1), not its class")
    if not hasattr(source, "__len__"):
        raise TypeError(
            f"expected a NumPy bit generator, a Generator or an array, got {type(source).__name__}"
        )
    return None


def examine(source: Any, level: str, word_bits: int | None, options: DataOptions) -> Subject:
    """Check a battery's source, and find out how many bits its numbers have."""
    if word_bits is not None:
        word_bits = integer("word_bits", word_bits, 1, 64)
        for name in stated(options):
            raise OptionError("give ", Option("word_bits"), " or ", Option(name), ", not both")
    if callable(source) and not isinstance(source, type):
        return examine_function(source, level, word_bits, options)
    rng = source if isinstance(source, random.Random) else as_generator(source)
    if rng is None:
        return examine_array(with_exact_integers(source), word_bits, options)
    for name in stated({**options, "word_bits": word_bits}):
        raise OptionError(Option(name), " describes an array, not a generator")
    return _of_random(rng) if isinstance(rng, random.Random) else _of_generator(rng)


def _of_doubles(draw: Callable[[int], Floats]) -> Stream:
    """Return a stream of doubles, held to all the bits that they claim and to `SAFE_BITS`."""
    # Enough values for two of them to lie a few steps apart on a grid of 2^32.
    data = with_grid(read_data(draw(2**15))[0])
    width = max(data.width, SAFE_BITS)
    return Stream(
        "doubles", lambda _, n: np.asarray(draw(n)), width, width, levels=modulus_of(data)
    )


def _of_generator(rng: np.random.Generator) -> Subject:
    def words(width: int, sibling: int) -> Stream:
        dtype = np.dtype(f"uint{width}")

        def read(_: int, count: int) -> NDArray[Any]:
            return np.asarray(rng.integers(0, 2**width, count, dtype))

        return Stream(dtype.name, read, width, width, sibling=sibling)

    doubles = replace(_of_doubles(rng.random), sibling=0)
    return Subject(type(rng.bit_generator).__name__, [doubles, words(32, 1), words(64, 2)], [])


def _of_random(rng: random.Random) -> Subject:
    """Test the methods that make the generator's numbers.

    A subclass that replaces only `random` still inherits the Mersenne Twister's `getrandbits`,
    and the reverse, so an inherited method is tested only if both are.
    """

    def doubles(count: int) -> Floats:
        return np.fromiter(iter(rng.random, None), np.float64, count)

    def words(_: int, count: int) -> NDArray[Any]:
        if replaced["getrandbits"] and not isinstance(rng, random.SystemRandom):
            # Such a method may be slow or wrong for millions of bits.
            return np.array([rng.getrandbits(32) for _ in range(count)], np.uint32)
        return np.frombuffer(rng.getrandbits(32 * count).to_bytes(4 * count, "little"), "<u4")

    replaced = {
        name: name in vars(rng) or getattr(type(rng), name) is not getattr(random.Random, name)
        for name in ("random", "getrandbits")
    }
    streams = []
    if replaced["random"] and not isinstance(rng, random.SystemRandom):
        streams.append(_of_doubles(doubles))
    if replaced["getrandbits"] or not streams:
        streams.append(Stream("uint32", words, 32, 32))
    return Subject(type(rng).__name__, streams, [])
