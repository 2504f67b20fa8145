"""The calls by which a fast path is compared with the installed NumPy, once, before it is used.

NumPy may change a sampler in any release, and its C library or its compiler may round otherwise
than ours. The calls of a method take, many times, each branch that our code decides. The rare
branches are always drawn by NumPy itself: see src/samplers/installed.h.
"""

from collections.abc import Callable, Iterator
from typing import Any, TypeAlias

import numpy as np

from rngext.catalogue import LCG64, MRG32k3a

# A trial is one method's set of calls. It yields their results.
Trial: TypeAlias = Callable[["Subject"], Iterator[Any]]

# From STATE, MANY variates of any ziggurat reach its tail and its wedges several times.
STATE = [12345] * 6
MANY = 2**15
_SOME = 300

# The ends of the range of our fast paths, and both sides of each switch of algorithm.
SHAPES = 1e-8, 0.3, 0.99, 1, 1.01, 2.5, 1e12
BINOMIALS = (
    *[(0, 0.3), (5, 0), (5, 1), (1, 0.3), (20, 0.5), (20, 0.7), (60, 0.5), (2**36, 1e-10)],
    *[(61, 0.5), (300, 0.31), (999, 0.9), (10**4, 0.004), (10**5, 0.3), (2**36, 0.3)],
)


class Subject:
    """One method of one class of Generator, on the bit generators that a trial starts."""

    def __init__(self, wrap: Callable[[Any], Any], name: str) -> None:
        self._wrap, self._name = wrap, name
        self._started: list[np.random.BitGenerator] = []

    def start(self, bit_generator: np.random.BitGenerator | None = None) -> Callable[..., Any]:
        """Return the method, bound to a new generator."""
        self._started.append(bit_generator or MRG32k3a.from_state(STATE))
        return getattr(self._wrap(self._started[-1]), self._name)  # type: ignore[no-any-return]

    def outcome(self, trial: Trial) -> list[object]:
        """Return every bit of the trial's results, their types, and where each generator stops."""
        results = [(type(result), np.asarray(result)) for result in trial(self)]
        bits = [(kind, array.dtype.char, array.shape, array.tobytes()) for kind, array in results]
        return [*bits, *(bg.random_raw() for bg in self._started)]


def first_to_agree(name: str, trial: Trial, numpys: type, *ours: type) -> type | None:
    """Return the first of our classes whose method gives what NumPy's does, or None."""
    try:
        expected = Subject(numpys, name).outcome(trial)
        return next((cls for cls in ours if Subject(cls, name).outcome(trial) == expected), None)
    except (TypeError, ValueError):  # a NumPy that no longer takes one of the calls
        return None


def at(*points: Any, size: int = 2**11, with_zero: bool = False) -> Trial:
    """Return the trial of a distribution. Each point is a tuple of parameters, or a lone one.

    NumPy could go one way for one value, another for many, and a third for arrays of parameters.
    ``with_zero`` adds a generator that gives a uniform of exactly 0.
    """
    tuples = [point if isinstance(point, tuple) else (point,) for point in points]

    def trial(subject: Subject) -> Iterator[Any]:
        draw = subject.start()
        for parameters in tuples:
            yield draw(*parameters, size)
            yield draw(*parameters, None)
        columns = [np.array(column * _SOME) for column in zip(*tuples, strict=True)]
        if columns and columns[0].ndim == 1:  # the Dirichlet takes only one row
            yield draw(*columns, None)
        if with_zero:
            yield subject.start(LCG64.from_state(0).advance(-5))(*tuples[0], _SOME)

    return trial


def floats(subject: Subject) -> Iterator[Any]:
    draw = subject.start()
    return (draw(n, dtype) for n in (None, _SOME) for dtype in "df")


def standard(subject: Subject) -> Iterator[Any]:
    draw = subject.start()
    return (draw(n, dtype) for n in (MANY, None) for dtype in "df")


def integers(subject: Subject) -> Iterator[Any]:
    draw = subject.start()
    ends = [1, 2, 7, 96, 2**8, 1000, 3 * 2**13, 2**16, 3 * 2**29, 2**32, 3 * 2**61, 2**64]
    for dtype in "?", "i1", "u1", "i2", "u2", "i4", "u4", "i8", "u8":
        fitting = [end for end in ends if end - 1 <= (1 if dtype == "?" else np.iinfo(dtype).max)]
        yield from (draw(0, end, n, dtype) for end in fitting for n in (None, 41))
        yield draw(0, [end - 1 for end in fitting if end <= 2**32] * 20, None, dtype, True)


def lengths(subject: Subject) -> Iterator[Any]:
    return map(subject.start(), (1, 4, 7, _SOME))


def choices(subject: Subject) -> Iterator[Any]:
    draw, items = subject.start(), np.arange(1, _SOME + 1) / 7
    for replace in True, False:
        yield from (
            draw(a, n, replace, items / items.sum()) for a in (_SOME, items) for n in (None, 250)
        )
    # Without p, the method changes above a population of 10,000, at a sample of 1/50 or 1/20.
    sizes = [(9, None), (9, 9), (3 * 2**29, 50), (10000, 900), (10001, 10001)]
    sizes += [(10001, n) for n in (200, 201, 500, 501)]
    yield from (draw(a, n, False, None, 0, shuffle) for a, n in sizes for shuffle in (True, False))


def shuffles(subject: Subject) -> Iterator[Any]:
    shuffle = subject.start()
    for items in np.arange(3000), list(range(_SOME)), np.arange(40).reshape(20, 2):
        shuffle(items)
        yield items


def permutations(subject: Subject) -> Iterator[Any]:
    permuted, items = subject.start(), np.arange(600).reshape(2, 100, 3)
    return (permuted(x, axis=axis) for x in (items, items.T) for axis in range(3))
