"""The battery's tests of how often the categories of discrete data come up.

Most are counts with an exact binomial distribution, which gives them power on a short sample: no
approximation has to be guarded against in the far tail.
"""

import math
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

import numpy as np

from rngext.stats._data.checks import TILE, Floats, Integers
from rngext.stats._data.description import Model
from rngext.stats._data.support import MOST_CATEGORIES, listing
from rngext.stats._data.ties import Ties, find_ties
from rngext.stats._single.cells import merged_starts
from rngext.stats._single.nulls import binomial_upper
from rngext.stats._suite.evidence import (
    Evidence,
    about,
    binomial,
    of_counts,
    one_sided,
    poisson,
    strongest,
    surprise,
)
from rngext.stats._suite.record import BatteryTest, Stream


@dataclass(frozen=True)
class Categorical:
    """The `indices` of values among `m` categories, which `label` writes as the user does."""

    indices: Integers
    m: int
    label: Callable[[Any], str]
    p: Floats | None = None

    @property
    def n(self) -> int:
        return len(self.indices)

    @property
    def shares(self) -> Floats:
        return np.full(self.m, 1 / self.m) if self.p is None else self.p

    def stream(self, name: str, tests: Sequence[BatteryTest]) -> Stream:
        """Return a stream that gives these tests the sample, or the start of it."""

        def read(_: int, count: int) -> Categorical:
            return self if count == self.n else replace(self, indices=self.indices[:count])

        return Stream(name, read, size=self.n, tests=tests)

    @cached_property
    def counts(self) -> Integers:
        """The count of each category, if there are at most `MOST_CATEGORIES`."""
        return count_cells(self.tiles(), self.m)

    @cached_property
    def ties(self) -> Ties:
        return find_ties(self.indices)

    def tiles(self, ahead: int = 0) -> Iterator[Integers]:
        """Yield stretches as 64-bit integers, each followed by `ahead` values of the next."""
        dtype = np.int64 if self.m <= 2**63 else np.uint64
        for left in range(0, self.n - ahead, 4 * TILE):
            yield self.indices[left : left + 4 * TILE + ahead].astype(dtype)


def of_levels(values: Floats, data: Model) -> Categorical:
    """Return fractions as the equally likely levels of their grid."""

    def label(index: int) -> str:
        value = (index + (data.ends[0] == 0) + data.offset) / data.m
        return "0 or 1" if index == 0 and data.ends[0] == 0.5 else f"{value:.6g}"

    return Categorical(data.equal_indices(values), data.size, label)


def count_cells(tiles: Iterator[Integers], cells: int) -> Integers:
    counts = np.zeros(cells, np.int64)
    for tile in tiles:
        counts += np.bincount(tile.astype(np.intp, copy=False), minlength=cells)
    return counts


def chi_square(sample: Categorical) -> Evidence:
    """Pearson's test of the categories, with the rarest merged; for two, its exact form."""
    counts, expected = sample.counts, sample.n * sample.shares
    if sample.m > 2:
        order = np.argsort(expected, kind="stable")
        starts = merged_starts(expected[order])
        counts, expected = (np.add.reduceat(cells[order], starts) for cells in (counts, expected))
        return of_counts(counts, expected)
    exact = _occurs(sample, int((counts - expected).argmax()))
    return one_sided(of_counts(counts, expected).statistic, 2 * exact.upper, exact.detail)


def _occurs(sample: Categorical, index: int, share: float = 1) -> Evidence:
    what = f"the value {sample.label(index)} occurs"
    return binomial(sample.counts[index], sample.n, share * sample.shares[index], what)


def rarest(sample: Categorical, share: float = 1) -> Evidence:
    """Test that no category comes up less often than this `share` of its due."""
    index = int(surprise(sample.counts, sample.n, sample.shares).argmin())
    count, detail = sample.counts[index], _occurs(sample, index).detail
    if count == 0:
        others = int(np.count_nonzero(sample.counts == 0)) - 1
        detail = f"the value {sample.label(index)} never occurs in {sample.n:,} values"
        detail += {0: "", 1: ", nor does one other"}.get(others, f", nor do {others:,} others")
    return one_sided(count, sample.m * _occurs(sample, index, share).lower, detail, low=True)


def commonest(sample: Categorical) -> Evidence:
    if sample.m <= MOST_CATEGORIES:
        order = np.argsort(-surprise(sample.counts, sample.n, sample.shares), kind="stable")[:64]
        found = _occurs(sample, int(order[0]))
        # By Benjamini and Hochberg's rule, about one in 20 of those listed may be innocent.
        tails = binomial_upper(sample.counts[order], sample.n, sample.shares[order]) * sample.m
        last = np.flatnonzero(tails < 0.05 * np.arange(1, len(order) + 1)).max(initial=0)
        if 0 < last < 63:
            listed = listing([sample.label(index) for index in np.sort(order[: last + 1])])
            found = found._replace(detail=f"{found.detail}; {listed} seem too common")
    else:
        ties, index, count = sample.ties, int(sample.indices[0]), 1
        if ties.tied:
            index, count = int(ties.ordered[ties.starts[ties.counts.argmax()]]), ties.counts.max()
        found = binomial(count, sample.n, 1 / sample.m, f"the value {sample.label(index)} occurs")
    return one_sided(found.statistic, sample.m * found.upper, found.detail)


def different(sample: Categorical, what: str = "values") -> Evidence:
    """Count the categories seen, where there are too many for a cell each.

    How far they fall short of the most possible is a sum of independent coins, so its tails are
    no heavier than Poisson's.
    """
    n, m = sample.n, sample.m
    seen = int(np.count_nonzero(sample.counts)) if m <= MOST_CATEGORIES else sample.ties.distinct
    most = min(n, m)
    mean = n * (n - 1) / (2 * m) if n < 1e-6 * m else most + m * math.expm1(n * math.log1p(-1 / m))
    detail = f"{seen:,} different {what} occur, where {about(most - mean)} would be expected"
    short = poisson(most - seen, mean)
    return Evidence(float(seen), short.upper, short.lower, detail)


def remainders(sample: Categorical) -> Evidence:
    """Look at the last digits, which the leading bits of a wide range do not show."""
    counts = count_cells((tile % 240 for tile in sample.tiles()), 240)
    found = []
    for divisor in 2, 3, 5, 10, 16:
        for rest, count in enumerate(counts.reshape(-1, divisor).sum(axis=0)):
            share = ((sample.m - 1 - rest) // divisor + 1) / sample.m
            first = ", ".join(sample.label(rest + k * divisor) for k in range(3))
            found.append(binomial(count, sample.n, share, f"the values {first}, ... occur"))
    return strongest(found)


def each_bit(sample: Categorical) -> Evidence:
    """Count the ones at each bit of a word."""
    width, size = sample.m.bit_length() - 1, sample.indices.itemsize
    octets = np.ascontiguousarray(sample.indices, f"<u{size}").view(np.uint8).reshape(-1, size)
    table = np.arange(256)[:, None] >> np.arange(8) & 1
    ones = np.concatenate([np.bincount(column, minlength=256) @ table for column in octets.T])
    return strongest(
        [binomial(ones[k], sample.n, 0.5, f"the bit worth 2^{k} is set") for k in range(width)]
    )
