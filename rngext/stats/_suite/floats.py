"""The tests that an array gets besides the plan's: repeats, planes, and what its ties show."""

import math
from collections.abc import Callable, Iterator
from dataclasses import replace
from functools import partial
from typing import Any

import numpy as np
from numpy.typing import NDArray
from scipy import special

from rngext.stats._data.checks import Floats
from rngext.stats._data.description import Model
from rngext.stats._data.support import MOST_CATEGORIES
from rngext.stats._data.ties import Ties
from rngext.stats._single import planes
from rngext.stats._single.repeats import Repeat, repeat_null
from rngext.stats._suite.categories import different, of_levels, rarest
from rngext.stats._suite.evidence import Evidence, one_sided, poisson
from rngext.stats._suite.record import UNEVEN, BatteryTest, Stream

# For each dimension: the values needed, and the longest vector that counts. These reach an LCG
# with a modulus of 2^48, in eight dimensions even through coarse rounding. Longer vectors would
# condemn combined generators, which lie only near such planes, and which the plan's tests judge.
_PLANES = {3: (40, 2**17), 8: (500, 64)}
# Triples that lie on planes exactly count up to a modulus of 2^64.
_LONGEST_EXACT, _EXACT = 2**22, 1e-4


def repeats_test(find: Callable[[], Repeat], n: int, what: str = "value") -> BatteryTest:
    def measure(_: object) -> Evidence:
        repeat = find()
        pvalue = float(repeat_null(n).upper(repeat.score))
        return one_sided(repeat.length, pvalue, repeat.in_words(n, what) if repeat.length else "")

    return BatteryTest("repeats", measure)


def with_planes(stream: Stream, dimensions: tuple[int, ...] = (3, 8)) -> Stream:
    """Return the stream with the searches for planes as its tests."""

    def search(values: NDArray[Any], d: int) -> Evidence:
        fractions = values if values.dtype.kind == "f" else values * 2.0**-stream.width
        longest = _PLANES[d][1]
        reach = min(_LONGEST_EXACT if d == 3 else longest, 2 ** (stream.bits - 2))
        family = planes.best_planes(fractions, d, reach)
        is_loose = family.scatter > _EXACT and math.hypot(*family.vector) > longest
        if is_loose and planes.NULL.upper(family.score) < 0.01:
            family = planes.best_planes(fractions, d, longest)
        return one_sided(family.score, planes.NULL.upper(family.score), family.in_words())

    def test(d: int) -> BatteryTest:
        found = BatteryTest("planes", partial(search, d=d), variant=f"{d} dimensions")
        return replace(found, least=_PLANES[d][0], budgets=(planes.values_read(d),) * 3)

    return replace(stream, tests=[test(d) for d in dimensions])


def ties_tests(data: Model, ties: Ties) -> Iterator[BatteryTest]:
    """Yield the tests of ties and of levels that no rounding could fail."""
    n = len(ties.ordered)
    if ties.tied:
        yield BatteryTest("commonest value", lambda _: _commonest(ties))
        yield BatteryTest("equal neighbours", partial(_stutter, ties=ties))
    if data.steps == "coarse":
        test = BatteryTest("Kolmogorov–Smirnov", lambda _: _distance_from_steps(ties.ordered))
        yield replace(test, variant="between steps", meaning=UNEVEN)
    if data.steps != "even" or not data.m or data.radix:
        return

    def distinct(values: Floats) -> Evidence:
        both = different(of_levels(values, data))
        return both if data.is_native else one_sided(both.statistic, both.upper, both.detail)

    if data.size <= min(MOST_CATEGORIES, n // 20):
        # Rounding twice may leave a level half its due, but not less.
        yield BatteryTest("rarest face", lambda values: rarest(of_levels(values, data), share=0.5))
    # Rounding twice adds ties, and too few can be told only where some 15 are due.
    elif n >= 1000 if data.is_native else min(n, 2**23) ** 2 >= 30 * data.size:
        yield BatteryTest("different faces", distinct, budgets=(2**23,) * 3)


def _commonest(ties: Ties) -> Evidence:
    """A rounded value stands for no more than the interval between its two neighbours."""
    n, at = len(ties.ordered), int(ties.counts.argmax())
    start, count = int(ties.starts[at]), int(ties.counts[at])
    below = float(ties.ordered[start - 1]) if start else 0.0
    above = float(ties.ordered[start + count]) if start + count < n else 1.0
    # Where precision varies from value to value, coarse steps lie among fine ones.
    most = max(n * (above - below), ties.usual_most)
    detail = f"the value {ties.ordered[start]!s} occurs {count:,} times"
    return one_sided(count, n * float(special.pdtrc(count - 2, most)), detail)


def _stutter(values: Floats, ties: Ties) -> Evidence:
    """Compare the ties between neighbours with those that a shuffle would leave."""
    count, mean = int(np.count_nonzero(values[1:] == values[:-1])), 2 * ties.pairs() / len(values)
    found = poisson(count, mean, "a value equals the one before it")
    return one_sided(count, found.upper, found.detail)


def _distance_from_steps(ordered: NDArray[Any]) -> Evidence:
    """Kolmogorov's distance at its least, when each value may lie anywhere between its neighbours.

    It is at most the distance of the values before rounding, so Massart's bound holds for it.
    """
    n, ends = len(ordered), np.flatnonzero(ordered[1:] != ordered[:-1])
    share = (ends + 1) / n
    distance = max(
        float((share - ordered[ends + 1]).max()), float((ordered[ends] - share).max()), 0
    )
    return one_sided(distance, 2 * math.exp(-2 * n * distance**2))
