"""Poker tests: on hands of successive values, and on the decimals of each value."""

import math
from collections import Counter
from collections.abc import Iterator
from dataclasses import replace
from functools import lru_cache
from typing import Unpack

import numpy as np
from scipy import special

from rngext.stats._data.batch import Batch, Data, as_batch
from rngext.stats._data.checks import Floats, Integers, integer
from rngext.stats._data.description import on_grid
from rngext.stats._data.options import TestOptions
from rngext.stats._single.cells import LEAST_EXPECTED, cells_for, cells_of, pearson, span
from rngext.stats._single.docs import single_test
from rngext.stats._single.result import ChiSquareResult
from rngext.stats._single.working import Step, kept, table

_MOST_CARDS = 64
_NUMBERS = ("no", "one", "two", "three", "four", "five", "six", "seven", "eight")


@single_test
def poker(
    x: Data,
    d: int = 5,
    bins: int | None = None,
    *,
    merge: bool = True,
    **options: Unpack[TestOptions],
) -> ChiSquareResult:
    """Test the number of different cards in hands of `d` successive values, as Knuth does.

    A value's card is its cell among `bins`: by default its first decimal digit, or its category.
    Hands do not overlap. A hand has r different cards with probability
    S(d, r)·bins!/((bins − r)!·bins^d), with S a Stirling number of the second kind. The cells
    r = 1, 2, … are merged until each expects 5, unless `merge` is False, and the null is
    chi-square on one degree of freedom fewer than the cells. With the defaults the smallest
    sound sample is 150 values.

    {parameters_of_fractions}
    d : int, default 5
        Values in a hand.
    bins : int, optional
        The different cards, at most 64. The default is 10, or the categories if they are so few.
    merge : bool, default True
        With False, cells that expect fewer than 5 are kept, with a note.
    {options_returning_counts}

    See Also
    --------
    digit_poker : The classroom test, on the decimals of each number.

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


@single_test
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

    {parameters_of_fractions}
    digits : int, default 3
        The size of a hand, from 2 to 8.
    merge : bool, default True
        Merge the rarer hands until each cell expects 5. With False each keeps its cell.
    {options_returning_counts}

    See Also
    --------
    poker : Knuth's test, on successive values.

    Examples
    --------
    >>> x = [0.123] * 680 + [0.121] * 289 + [0.444] * 31
    >>> result = rngext.stats.digit_poker(x)
    >>> result.observed, result.expected, round(result.statistic, 2)
    (array([680, 289,  31]), array([720., 270.,  10.]), 47.66)
    """
    digits = integer("digits", digits, 2, 8)
    batch, digits, is_dealt = _deal(as_batch(x, options), digits)
    group, deck = (digits, batch.data.size) if is_dealt else (1, 10)
    batch.require(group * (2 * LEAST_EXPECTED if merge else 1), "the poker test on digits")
    hands = list(_hands(digits, digits, deck))
    shares = np.array([_chance(hand, deck) for hand in hands])
    # The squares and cubes of a hand's multiplicities sum to a different pair for each kind.
    kind_of = np.zeros(digits**3 * 65 + digits**2 + 1, np.intp)
    kind_of[[sum(65 * k**3 + k**2 for k in hand) for hand in hands]] = range(len(hands))

    def cards(tile: Floats) -> list[Integers]:
        if is_dealt:
            return [batch.data.indices(tile[:, i::digits]) % deck for i in range(digits)]
        number = cells_of(tile, 10**digits)
        return [(number // 10**k % 10).astype(np.int8) for k in reversed(range(digits))]

    def kinds(tile: Floats) -> Integers:
        dealt = cards(tile)
        alike = [sum((card == other).view(np.int8) for other in dealt) for card in dealt]
        return np.asarray(kind_of[sum(k * (65 * np.asarray(k, np.int32) + 1) for k in alike)])

    def steps() -> list[Step]:
        head = batch.rows[:, : group * kept(batch.n // group)]
        shown = (is_dealt and batch.data.support) or range(deck)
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


def _deal(batch: Batch, digits: int) -> tuple[Batch, int, bool]:
    """Return the batch, the size of a hand, and whether a hand is of successive values."""
    data, fine, head = batch.data, 10**digits, batch.rows[:1, :256]
    if data.categories >= fine or data.p is not None:
        return batch.even_in(fine), digits, False
    # 0.444 is near 4/9, but it is the very thing that this test looks for.
    is_exact = data.is_tabulated and abs(head - data.levels[data.indices(head)]).max() < 0.06 / fine
    if not data.categories and (not is_exact or data.m in (100, 1000, 10_000)):
        decimals = _decimals(batch, digits)
        if decimals > 1:
            note = f"the values have only {decimals} decimals, so a hand has {decimals} digits"
            return batch.noted(note) if decimals < digits else batch, decimals, False
        batch = replace(batch, data=on_grid(10, ends=(0.5, 0.5)))
    elif data.m % fine == 0 or data.m > fine * math.sqrt(batch.n):
        return batch, digits, False
    elif data.m > _MOST_CARDS:
        # Successive values from so many levels would nearly always be all different.
        return batch.spread(), digits, False
    note = f"a value is too coarse for {digits} digits, so a hand is {digits} successive values"
    return batch.noted(*batch.data.notes, note), digits, True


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
