"""Poker tests: on hands of successive values, and on the decimals of each value."""

import math
from collections import Counter
from collections.abc import Iterator
from dataclasses import replace
from functools import lru_cache
from typing import Unpack

import numpy as np
from scipy import special

from rngext.stats._data.batch import Batch, Data, TestOptions, as_batch
from rngext.stats._data.checks import Floats, Integers, integer
from rngext.stats._data.description import Description
from rngext.stats._data.grid import Grid
from rngext.stats._single.cells import LEAST_EXPECTED, cells_for, cells_of, pearson, span
from rngext.stats._single.result import ChiSquareResult, single_test
from rngext.stats._single.working import Step, kept, table

_MOST_CARDS = 64
_NUMBERS = ("no", "one", "two", "three", "four", "five", "six", "seven", "eight")


@single_test()
def poker(
    x: Data,
    d: int = 5,
    bins: int | None = None,
    *,
    merge: bool = True,
    **options: Unpack[TestOptions],
) -> ChiSquareResult:
    """Knuth's poker test of the number of different cards in hands of `d` successive values.

    A value's card is its cell among `bins` (at most 64): by default its first decimal digit, or
    its category if `support` has up to 64. For the classroom test on the decimals of each number,
    see `digit_poker`. Hands do not overlap. A hand has r different cards with probability
    S(d, r)·bins!/((bins − r)!·bins^d), with S a Stirling number of the second kind. The cells
    r = 1, 2, … are merged until each expects 5, unless `merge` is False, and the null is
    chi-square on one degree of freedom fewer than the cells. With the defaults the smallest
    sound sample is 150 values.

    Parameters
    ----------
    d, bins : int
        Values in a hand, and the different cards that there are.
    merge : bool
        With False, cells that expect fewer than 5 are kept, with a note.

    Examples
    --------
    >>> rngext.stats.poker(np.random.default_rng(1).random(250_000)).expected
    array([5.000e+00, 6.750e+02, 9.000e+03, 2.520e+04, 1.512e+04])
    """
    d = integer("d", d, 2, 256)
    asked = None if bins is None else integer("bins", bins, 2, _MOST_CARDS)
    batch = as_batch(x, options)
    batch.require(2 * LEAST_EXPECTED * d if merge else d, "the poker test")
    m = batch.data.categories
    batch, cards = cells_for(batch, asked or (m if 0 < m <= _MOST_CARDS else 10), asked)
    expected = batch.n // d * _different_cards(d, tuple(cards.shares))

    def kinds(tile: Floats) -> Integers:
        bits = (np.uint64(1) << cards.of(tile).astype(np.uint64)).reshape(len(tile), -1, d)
        return np.asarray(np.bitwise_count(np.bitwise_or.reduce(bits, axis=-1)) - 1)

    counts = batch.count(d, len(expected), kinds)
    return pearson("poker test", batch, counts, expected, merge=merge, heading="different cards")


@lru_cache(maxsize=16)
def _different_cards(d: int, p: tuple[float, ...]) -> Floats:
    """Return the chances of 1, 2, … different cards among d, by dealing one kind at a time."""
    filled, before = np.arange(d + 1)[:, None], np.arange(d + 1)
    choices = special.comb(d - before, filled - before) * (filled > before)
    # The weight of each number of cards dealt, by each number of different cards.
    ways = np.zeros((d + 1, min(d, len(p)) + 1))
    ways[0, 0] = 1
    for share in p:
        ways[:, 1:] += (choices * share ** np.maximum(filled - before, 0)) @ ways[:, :-1]
    return np.asarray(ways[d, 1:])


@single_test()
def digit_poker(
    x: Data, digits: int = 3, *, merge: bool = True, **options: Unpack[TestOptions]
) -> ChiSquareResult:
    """The classroom poker test, on the first `digits` decimals of each number.

    The decimals of 0.444 are three alike, and those of 0.434 hold one pair. The cells are the
    kinds of hand, from all different to all alike; for three digits they have probabilities
    0.72, 0.27 and 0.01. The null is chi-square on one degree of freedom fewer than the cells.
    The smallest sound sample for three digits is 500 values, or 20 with merging.

    If the values have too few decimals for a hand, it is made of those that they have, or of
    successive values, and a note says so. With ``support=range(1000)`` a hand is the three digits
    of a number, and with up to 64 equally likely categories it is `digits` successive values.

    Parameters
    ----------
    digits : int
        The size of a hand, from 2 to 8.
    merge : bool
        Merge the rarer hands until each cell expects 5. With False each keeps its cell.

    Examples
    --------
    >>> result = rngext.stats.digit_poker([0.123] * 680 + [0.121] * 289 + [0.444] * 31)
    >>> result.observed, result.expected, round(result.statistic, 2)
    (array([680, 289,  31]), array([720., 270.,  10.]), 47.66)
    """
    digits = integer("digits", digits, 2, 8)
    batch, digits, grid = _deal(as_batch(x, options), digits)
    group, deck = (digits, grid.size) if grid else (1, 10)
    batch.require(group * (2 * LEAST_EXPECTED if merge else 1), "the poker test on digits")
    hands = list(_hands(digits, digits, deck))
    shares = np.array([_chance(hand, deck) for hand in hands])
    # The squares and cubes of a hand's multiplicities sum to a different pair for each kind.
    kind_of = np.zeros(digits**3 * 65 + digits**2 + 1, np.intp)
    kind_of[[sum(65 * k**3 + k**2 for k in hand) for hand in hands]] = range(len(hands))

    def cards(tile: Floats) -> list[Integers]:
        if grid:
            return [batch.data.indices(tile[:, i::digits]) % deck for i in range(digits)]
        number = cells_of(tile, 10**digits)
        return [(number // 10**k % 10).astype(np.int8) for k in reversed(range(digits))]

    def kinds(tile: Floats) -> Integers:
        dealt = cards(tile)
        alike = [sum((card == other).view(np.int8) for other in dealt) for card in dealt]
        return np.asarray(kind_of[sum(k * (65 * np.asarray(k, np.int32) + 1) for k in alike)])

    def steps() -> list[Step]:
        head = batch.rows[:, : group * kept(batch.n // group)]
        shown = (grid and batch.data.support) or range(deck)
        dealt = [" ".join(str(shown[k]) for k in hand) for hand in np.concatenate(cards(head)).T]
        names = [_name(hands[kind]) for kind in kinds(head)[0]]
        return [table({"hand": dealt, "kind": names}, batch.n // group)]

    return pearson(
        f"poker test on {digits} digits",
        batch,
        batch.count(group, len(hands), kinds),
        batch.n // group * shares,
        merge=merge,
        heading="kind",
        label=lambda first, last: span(_name(hands[first]), _name(hands[last])),
        steps=steps,
    )


def _deal(batch: Batch, digits: int) -> tuple[Batch, int, Grid | None]:
    """Return the batch, the size of a hand, and the grid if hands are of successive values."""
    data, fine = batch.data, 10**digits
    if data.categories >= fine or data.p is not None:
        return batch.even_in(fine), digits, None
    grid = data.grid if data.is_tabulated or data.categories else None
    if grid and not data.categories:
        # 0.444 is near 4/9, but it is the very thing that this test looks for.
        head = batch.rows[:1, :256]
        grid = grid if np.abs(head - data.levels[data.indices(head)]).max() < 0.06 / fine else None
    if grid is None or (not data.categories and grid.m in (100, 1000, 10_000)):
        decimals = _decimals(batch, digits)
        if decimals == digits:
            return batch, digits, None
        if decimals > 1:
            note = f"the values have only {decimals} decimals, so a hand has {decimals} digits"
            return batch.noted(note), decimals, None
        grid = Grid(10)
        batch = replace(batch, data=Description(grid=Grid(10, ends=(0.5, 0.5))))
    elif grid.m % fine == 0 or grid.m > fine * math.sqrt(batch.n):
        return batch, digits, None
    elif grid.m > _MOST_CARDS:
        # Successive values from so many levels would nearly always be all different.
        return batch.spread(), digits, None
    note = f"a value is too coarse for {digits} digits, so a hand is {digits} successive values"
    return batch.noted(*batch.data.notes, note), digits, grid


def _decimals(batch: Batch, digits: int) -> int:
    """Return how many of `digits` decimals the values have."""
    if digits > np.finfo(batch.rows.dtype).precision - 1:
        raise ValueError(f"values of type {batch.rows.dtype} do not have {digits} good decimals")
    probe = batch.rows.flat[:: batch.rows.size // 256 | 1]
    # A last digit of 0 in every value is chance only in a handful.
    for decimals in range(1, digits if len(probe) >= 6 else 0):
        if np.array_equal(probe.astype(np.float64).round(decimals).astype(probe.dtype), probe):
            return decimals
    return digits


def _hands(size: int, most: int, deck: int) -> Iterator[tuple[int, ...]]:
    """Yield the multiplicities of the cards in each kind of hand, from all different on."""
    if size == 0:
        yield ()
    for first in range(1, min(size, most) + 1 if deck else 0):
        for rest in _hands(size - first, first, deck - 1):
            yield first, *rest


def _chance(hand: tuple[int, ...], deck: int) -> float:
    """Return the probability of a kind of hand: its patterns, times the ways to fill one."""
    repeats = math.prod(map(math.factorial, [*hand, *Counter(hand).values()]))
    size = sum(hand)
    return float(math.factorial(size) // repeats * math.perm(deck, len(hand)) / deck**size)


def _name(hand: tuple[int, ...]) -> str:
    if hand == (3, 2):
        return "full house"
    parts, pairs = [f"{_NUMBERS[k]} alike" for k in hand if k > 2], hand.count(2)
    if pairs:
        parts.append(f"{_NUMBERS[pairs]} pair{'s' * (pairs > 1)}")
    return " and ".join(parts) or "all different"
