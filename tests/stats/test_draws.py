"""Shuffles and lotteries: the exact transformation, fair data, and the classic bad shuffles."""

import functools
import itertools
import math

import numpy as np
import pytest
import scipy.stats
from support.stats_cases import NAMES

from rngext import stats
from rngext.options import OptionError
from rngext.stats._data.draws import position_shares, to_uniform

DRAWN = {"replace": False}


def fair(rows, k, m, ordered=0, seed=1):
    x = np.random.default_rng(seed).random((rows, m)).argsort()[:, :k]
    x[:, :ordered].sort()
    return x


def swapped(rows, m, partner):
    """Swap each position i with `partner(rng, i)`, one index for each deck."""
    rng, decks, each = np.random.default_rng(1), np.tile(np.arange(m), (rows, 1)), np.arange(rows)
    for i in range(m - 1, -1, -1):
        j = partner(rng, i)
        decks[each, i], decks[each, j] = decks[each, j], decks[each, i]
    return decks


class Constant:
    def __init__(self, value):
        self.random = lambda shape: np.full(shape, value)


@pytest.mark.parametrize(("k", "m", "ordered"), [(5, 5, 0), (3, 6, 0), (3, 7, 3), (5, 6, 5)])
def test_every_draw_gets_an_equal_box_of_the_cube(k, m, ordered):
    every = np.array(list(itertools.permutations(range(m), k)))
    every = every[(np.diff(every[:, :ordered]) > 0).all(axis=1)]
    low, high = (to_uniform(every, m, ordered, Constant(u)).reshape(len(every), -1) for u in (0, 1))
    np.testing.assert_allclose((high - low).prod(axis=1), 1 / len(every))
    overlaps = np.minimum(high[:, None], high) - np.maximum(low[:, None], low) > 1e-9
    assert overlaps.all(axis=2).sum() == len(every)
    shares = [np.bincount(column, minlength=m) / len(every) for column in every.T]
    np.testing.assert_allclose(position_shares(k, m, ordered), shares, atol=1e-12)


def test_a_long_shuffle_gives_its_lehmer_code():
    deck = fair(1, 300, 300)
    code = [np.count_nonzero(deck[0, i:] < deck[0, i]) for i in range(299)]
    found = to_uniform(deck, 300, 0, Constant(0)) * np.arange(300, 1, -1)
    np.testing.assert_allclose(found, code, atol=1e-9)


@pytest.mark.parametrize(
    "shape", [(12, 2, 2), (10, 3, 3), (3, 52, 52), (1, 40, 40), (40, 5, 8), (8, 6, 49, 6)], ids=str
)
def test_fair_draws_keep_the_size(shape):
    support = range(shape[2])
    reports = [stats.battery(fair(*shape, seed=s), support=support, **DRAWN) for s in range(60)]
    pvalues = np.array([outcome.pvalue for report in reports for outcome in report.results])
    assert all(report.passed for report in reports)
    assert 0.005 < np.mean(pvalues < 0.05) < 0.07


@pytest.mark.parametrize("shape", [(60, 6, 20, 6), (60, 12, 15), (40, 4, 4)], ids=str)
def test_the_scaled_chi_square_has_its_distribution(shape):
    options = {"support": range(shape[2]), **DRAWN}
    results = [stats.chi_square(fair(*shape, seed=s), **options) for s in range(300)]
    df = results[0].df
    assert np.mean([r.statistic for r in results]) == pytest.approx(df, abs=4 * (df / 150) ** 0.5)


@pytest.mark.parametrize("name", [*NAMES, "hamming_weights", "planes", "repeats"])
def test_every_test_takes_draws(name):
    assert getattr(stats, name)(fair(400, 30, 30), **DRAWN).pvalue > 1e-4


SORTINGS = {
    "falling": lambda x: np.sort(x)[:, ::-1],
    "bonus last": lambda x: np.c_[np.sort(x[:, :6]), x[:, 6]],
    "bonus first": lambda x: np.c_[x[:, 0], np.sort(x[:, 1:])],
    "two sorted groups": lambda x: np.c_[np.sort(x[:, :4]), np.sort(x[:, 4:])],
    "three columns": lambda x: np.c_[x[:, :4], np.sort(x[:, 4:])],
    "later rows": lambda x: np.r_[x[: len(x) // 2], np.sort(x[len(x) // 2 :])],
    "all rows but one": lambda x: np.r_[np.sort(x[:-1]), x[-1:]],
}


@pytest.mark.parametrize("sorting", SORTINGS)
@pytest.mark.parametrize("rows", [10, 200])
def test_a_lottery_is_tested_as_sets_however_it_was_sorted(sorting, rows):
    drawn, options = fair(rows, 7, 49), {"support": range(49), **DRAWN}
    report = stats.battery(SORTINGS[sorting](drawn), **options)
    assert report.verdict == "passed"
    assert report.results == stats.battery(drawn, as_drawn=False, **options).results
    assert "as_drawn=True" in report.notes[0]
    assert not stats.describe(drawn, **options).sorted


def test_one_slip_among_a_few_sorted_rows_does_not_fail_a_lottery():
    x = np.sort(fair(5, 6, 49))
    x[2] = np.roll(x[2], 3)
    assert stats.battery(x, support=range(49), **DRAWN).verdict == "passed"


def test_sorted_rows_fail_as_drawn_and_a_slight_order_is_not_excused():
    x, options = fair(3000, 3, 49), {"support": range(49), **DRAWN}
    assert not stats.battery(np.sort(x[:50]), as_drawn=True, **options).passed
    x[::6].sort()
    assert not stats.battery(x, **options).passed


def reservoir(rng, k, m):
    """A fair set whose order is not random: an item that stays is in its first position."""
    kept = list(range(k))
    for item in range(k, m):
        if (position := rng.integers(item + 1)) < k:
            kept[position] = item
    return kept


@pytest.mark.parametrize(("share", "columns"), [(0.12, slice(6)), (0.7, slice(6)), (0.5, slice(3))])
def test_rows_in_order_that_are_scattered_are_a_defect(share, columns):
    x, options = fair(500, 6, 49), {"support": range(49), **DRAWN}
    spoilt = np.random.default_rng(2).random(500) < share
    x[spoilt, columns] = np.sort(x[spoilt, columns])
    report = stats.battery(x, **options)
    assert report.verdict == "failed"
    assert "as_drawn=False" in report.notes[0]
    assert stats.battery(x, as_drawn=False, **options).verdict == "passed"


def test_the_order_of_a_reservoir_fails_and_its_sets_pass():
    rng, options = np.random.default_rng(1), {"support": range(8), **DRAWN}
    x = [reservoir(rng, 5, 8) for _ in range(500)]
    assert stats.battery(x, **options).verdict == "failed"
    assert stats.battery([set(row) for row in x], **options).verdict == "passed"


@pytest.mark.parametrize("arrange", [set, frozenset, sorted])
def test_hands_of_tuples_pass_whatever_the_order_of_the_deck(arrange):
    cards, hands = [(rank, suit) for suit in "SHDC" for rank in range(13)], fair(200, 5, 52)
    report = stats.battery([arrange(cards[k] for k in h) for h in hands], support=cards, **DRAWN)
    expected = stats.battery(hands, support=range(52), as_drawn=False, **DRAWN)
    assert report.results == expected.results


def test_hands_may_be_sorted_by_their_labels_and_decks_may_be_strings():
    cards = [rank + suit for suit in "CDHS" for rank in "23456789TJQKA"]
    hands = np.sort(np.array(cards)[fair(300, 5, 52)])
    assert stats.battery(hands, support=cards, **DRAWN).verdict == "passed"
    decks = fair(100, 4, 4)
    strings = ["".join(deck) for deck in np.array(list("ABCD"))[decks]]
    found = stats.battery(strings, support="ABCD", **DRAWN)
    assert found.results == stats.battery(decks, **DRAWN).results
    assert found.results == stats.battery(strings, **DRAWN).results


def test_cards_may_be_tuples_and_hands_may_be_sets():
    cards, hands = list(itertools.product(range(13), "CDHS")), fair(50, 5, 52)
    for container, as_drawn in (list, True), (set, False):
        dealt = [container(cards[k] for k in hand) for hand in hands]
        expected = stats.battery(hands, support=range(52), as_drawn=as_drawn, **DRAWN)
        assert stats.battery(dealt, support=cards, **DRAWN).results == expected.results


def by_random_comparison(m):
    rng = np.random.default_rng(1)
    key = functools.cmp_to_key(lambda a, b: rng.random() - 0.5)
    return [sorted(range(m), key=key) for _ in range(1000)]


@pytest.mark.parametrize(
    ("decks", "words"),
    [
        (swapped(300, 52, lambda rng, i: rng.integers(52, size=300)), "swapped with any position"),
        (swapped(20_000, 3, lambda rng, i: rng.integers(3, size=20_000)), "with any position"),
        (swapped(40, 52, lambda rng, i: rng.integers(max(i, 1), size=40)), "No item ever stays"),
        (swapped(500, 8, lambda rng, i: rng.integers(max(i, 1), size=500)), "never comes first"),
        (by_random_comparison(10), "random comparison"),
        (by_random_comparison(30), "random comparison"),
        (np.tile(np.arange(10), (5, 1)), "stays in its place 50 times"),
        (np.tile(fair(30, 52, 52), (2, 1)), "Rows 31 on repeat those from 1"),
    ],
)
def test_a_bad_shuffle_fails_and_the_report_says_how(decks, words):
    report = stats.battery(decks, **DRAWN)
    assert report.verdict == "failed"
    assert words in " ".join(str(report).split())


@pytest.mark.parametrize(
    ("spoil", "finding"),
    [
        (lambda x: x[(x != 6).all(axis=1)], "each item"),
        (lambda x: x[(np.diff(x) > 1).all(axis=1)], "neighbouring items"),
        (lambda x: np.repeat(x, 1 + (np.arange(len(x)) % 20 == 0), axis=0), "different rows"),
    ],
)
def test_a_bad_lottery_fails(spoil, finding):
    report = stats.battery(spoil(fair(400, 6, 49, ordered=6)), support=range(49), **DRAWN)
    assert finding in {outcome.name for outcome in report.failed}


def test_a_favoured_position_has_its_binomial_tail():
    decks = fair(200, 6, 6)
    decks = np.vstack([decks, decks[decks[:, 2] == 4].repeat(2, axis=0)])
    count = np.count_nonzero(decks[:, 2] == 4)
    found = {o.name: o for o in stats.battery(decks, **DRAWN).results}["each item at each position"]
    assert found.pvalue == pytest.approx(72 * scipy.stats.binom.sf(count - 1, len(decks), 1 / 6))


def test_rows_that_never_repeat_are_asked_about():
    x = fair(100, 6, 49)
    for call in stats.battery, stats.describe:
        with pytest.raises(OptionError, match="no row repeats") as error:
            call(x, support=range(49))
        assert error.value.options == {"replace": False}
    with pytest.raises(OptionError, match=r"support=range\(0, 49\).*replace=False"):
        stats.battery(x)
    assert stats.describe(x[:3], support=range(49)).replace
    report = stats.battery(x, support=range(49), replace=True)
    assert report.results == stats.battery(x.ravel(), support=range(49), replace=True).results


@pytest.mark.parametrize("shape", [(1, 366, 366), (1, 300, 1000), (50, 7, 7), (200, 6, 49)])
def test_the_first_finding_on_a_column_names_the_option(shape):
    rows, k, m = shape
    report = stats.battery(fair(*shape).ravel(), support=range(m))
    assert "replace=False" in " ".join(str(report).split("* ")[1].split())
    chance = math.exp(rows * (math.log(math.perm(m, k)) - k * math.log(m)))
    assert report.failed[0].pvalue == pytest.approx(chance, 1e-9, 0)
    reworded = report.spell(lambda option: "--flag")
    assert "replace=" not in str(reworded) + reworded.to_json()


@pytest.mark.parametrize(
    ("x", "options", "message"),
    [
        ([[1, 2, 3], [1, 3, 3]], {"support": range(1, 4)}, "row 2 holds 3 more than once"),
        ([[1, 2], [2, 1]], {"support": [1, 2], "p": [0.4, 0.6]}, "equally likely"),
        ([[1, 5], [2, 9]], {}, "all that could have been drawn"),
        ([3, 17, 40], {}, "all that could have been drawn"),
        (np.zeros((2, 2, 2)), {"support": range(2)}, "got shape"),
        ([[1, np.nan]], {}, "NaN"),
        ([], {}, "empty"),
    ],
)
def test_bad_draws(x, options, message):
    with pytest.raises(ValueError, match=message):
        stats.battery(x, **options, **DRAWN)


@pytest.mark.parametrize(("m", "rows"), [(3, 3000), (4, 1500), (5, 1500)])
def test_swapping_a_few_cards_with_any_position_is_named(m, rows):
    report = stats.battery(swapped(rows, m, lambda rng, i: rng.integers(m, size=rows)), **DRAWN)
    assert "swapped with any position" in " ".join(str(report).split())


def test_shuffled_labels_say_what_their_unknown_order_may_hide():
    decks = np.array(list("AKQJT"))[np.random.default_rng(0).random((50, 5)).argsort()]
    assert "off-by-one swap may be missed" in stats.describe(decks, replace=False).notes[1]
    assert stats.describe(decks, support="AKQJT", replace=False).notes == ()


@pytest.mark.parametrize("row", [list, set, np.array])
def test_a_row_of_another_length_is_named(row):
    x = [row(draw) for draw in [*fair(20, 6, 49).tolist(), [1, 2, 3, 4, 5]]]
    with pytest.raises(ValueError, match="row 1 has 6 values and row 21 has 5"):
        stats.battery(x, support=range(49), **DRAWN)
