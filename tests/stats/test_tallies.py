"""Tables of counts: labels and expected counts are never taken for observations."""

import collections
from fractions import Fraction

import numpy as np
import pandas as pd
import pytest
import scipy.stats

from rngext import stats
from rngext.options import OptionError

TIERS, ODDS, DROPS = ["common", "rare", "epic"], [0.7, 0.25, 0.05], [728, 226, 46]
LOOT = {"support": TIERS, "p": ODDS}
COUNTS = [109, 85, 103, 93, 107, 103]
TABLE = np.column_stack([range(1, 7), COUNTS])
PRIZES = np.array([[0, 5, 20, 100], [700, 210, 75, 15]])


def rng():
    return np.random.default_rng(0)


def test_a_tally_by_label_is_aligned():
    pvalue = scipy.stats.chisquare([728, 226, 0], np.multiply(ODDS, 954)).pvalue
    drops = ["rare"] * 226 + ["common"] * 728
    for tally in collections.Counter(drops), pd.Series(drops).value_counts():
        assert stats.chi_square_counts(tally, **LOOT).pvalue == pytest.approx(pvalue, 1e-9, 0)
    with pytest.raises(OptionError, match="support="):
        stats.chi_square_counts(pd.Series(drops).value_counts(), p=[0.25, 0.75])
    assert "needs support=" in stats.chi_square_counts(dict(TABLE)).notes[0]
    assert stats.chi_square_counts(dict(TABLE)).pvalue == pytest.approx(0.518196, abs=1e-6)


@pytest.mark.parametrize(
    ("table", "option"),
    [
        *((table, "support") for table in (TABLE, TABLE.T, TABLE.ravel(), TABLE.T.ravel())),
        (TABLE[TABLE[:, 1].argsort()], "support"),
        (np.delete(TABLE, 3, axis=0), "support"),
        (np.delete(TABLE, 3, axis=0).T, "support"),
        (TABLE[:2], "support"),
        ([range(1, 7), COUNTS, [100] * 6, [9, 15, 3, 7, 7, 3]], "support"),
        (pd.DataFrame({"tier": TIERS, "seen": DROPS, "due": [700, 250, 50]}), "support"),
        (TABLE[:3].ravel(), "support"),
        (collections.Counter(rng().integers(3, 19, 300).tolist()).most_common(), "support"),
        (np.unique(rng().choice([10, 20, 30, 40], 600), return_counts=True), "support"),
        (np.column_stack([COUNTS, [100] * 6]), "expected"),
        ([COUNTS, [100] * 6], "expected"),
        ([DROPS, [700, 250, 50]], "expected"),
        (np.column_stack([DROPS, [700, 250, 50]]).ravel(), "expected"),
        (np.column_stack([COUNTS, [100] * 6]).ravel(), "expected"),
        (COUNTS + [100] * 6, "expected"),
        ([[20, 13, 15, 19, 21, 12], [17] * 6], "expected"),
        ([[30, 25], [20, 25], [25, 25]], "expected"),
        ([[20, 300], [25, 310], [35, 290]], "support"),
        ([[7, 12, 11], [7.5, 15, 7.5]], "expected"),
        *((table, "support") for table in (PRIZES, PRIZES.T, PRIZES[::-1].T)),
    ],
)
def test_a_whole_table_is_not_taken_for_counts(table, option):
    with pytest.raises(OptionError) as error:
        stats.chi_square_counts(table)
    assert option in error.value.options


@pytest.mark.parametrize(
    ("tally", "options"),
    [(COUNTS, {}), (COUNTS, {"support": range(1, 7)}), (TABLE, {}), (dict(TABLE), {})],
)
def test_a_tally_given_to_the_battery_is_pointed_to_its_test(tally, options):
    with pytest.raises((TypeError, ValueError), match="chi_square_counts"):
        stats.battery(tally, **options)
    assert "chi_square_counts" in stats.battery(COUNTS, support=range(200)).notes[0]


@pytest.mark.parametrize("labels", [TIERS, [0, 1, 2], [2, 0, 1]])
def test_a_series_goes_by_its_index(labels):
    pvalue = pytest.approx(scipy.stats.chisquare([709, 232, 59], [700, 250, 50]).pvalue)
    counts, p = pd.Series([709, 232, 59], labels), pd.Series(ODDS, labels).iloc[::-1]
    assert stats.chi_square(np.repeat(labels, counts), support=labels, p=p).pvalue == pvalue
    for tally in counts, counts.to_dict():
        for options in {"p": p}, {"expected": 1000 * p}, {"p": p.to_dict()}:
            assert stats.chi_square_counts(tally, **options).pvalue == pvalue
            assert stats.chi_square_counts(tally, support=labels[::-1], **options).pvalue == pvalue
    assert stats.chi_square_counts(counts, [700, 250, 50]).pvalue == pvalue


def test_advice_to_add_the_support_leads_to_no_misread():
    with pytest.raises(OptionError, match="counts alone"):
        stats.chi_square_counts(TABLE.T, support=range(1, 7))
    with pytest.raises(OptionError, match="support="):
        stats.chi_square_counts(pd.Series(COUNTS[:5], range(1, 6)), p=pd.Series([1 / 6] * 6))


def test_samples_of_one_size_are_a_batch_whatever_their_counts():
    table = [[3, 9], [4, 8], [5, 7], [6, 6]]
    assert stats.chi_square_counts(table).statistic == pytest.approx([3, 4 / 3, 1 / 3, 0])


@pytest.mark.parametrize("table", [PRIZES, PRIZES.T])
def test_probabilities_do_not_let_prizes_pass_for_counts(table):
    with pytest.raises(OptionError, match="counts alone"):
        stats.chi_square_counts(table, p=[0.7, 0.2, 0.08, 0.02])


def test_a_doubtful_table_is_a_batch_once_its_axis_is_given():
    table = [DROPS, [700, 250, 50]]
    with pytest.raises(OptionError) as error:
        stats.chi_square_counts(table)
    result = stats.chi_square_counts(table, axis=error.value.options["axis"])
    assert result.statistic == pytest.approx(scipy.stats.chisquare(table, axis=1).statistic)


@pytest.mark.parametrize(
    "table", [[[16, 18, 16, 14, 12, 12], [32, 24, 16, 28, 20, 24]], [COUNTS, [200] + [80] * 5]]
)
def test_two_samples_need_no_option_and_the_reading_is_noted(table):
    result = stats.chi_square_counts(table)
    assert result.pvalue == pytest.approx(scipy.stats.chisquare(table, axis=1).pvalue)
    assert "each row was taken for a sample" in result.notes[0]


@pytest.mark.parametrize(("cells", "n"), [(6, 30), (6, 600), (10, 100)])
def test_fair_counts_are_not_refused(cells, n):
    tallies = rng().multinomial(n, [1 / cells] * cells, 500)
    pvalues = [stats.chi_square_counts(tally).pvalue for tally in tallies]
    assert pvalues == pytest.approx(scipy.stats.chisquare(tallies, axis=1).pvalue)


def test_percentages_totals_and_raw_values_are_pointed_out():
    assert "the total of the others" in stats.chi_square_counts([*COUNTS, 600]).notes[0]
    assert "values themselves" in stats.chi_square_counts(rng().integers(1, 7, 60)).notes[-1]
    assert "percentages" in stats.chi_square_counts([18, 14, 17, 16, 18, 17]).notes[0]
    with pytest.raises(ValueError, match="Shares will not do"):
        stats.chi_square_counts([72.8, 22.6, 4.6], ODDS)


@pytest.mark.parametrize(
    ("counts", "doubt"),
    [
        (np.bincount(rng().integers(1, 7, 600)), "a 0 that cannot occur"),
        ([1, 104, 5, 96, 20, 110, 50, 91], "half of them are labels"),
        ([1, 5, 20, 50, 104, 96, 110, 91], "half of them are labels"),
        ([20, 110, 1, 104, 5, 96, 50, 91], "half of them are labels"),
    ],
)
def test_cells_that_may_be_no_counts_are_pointed_out(counts, doubt):
    assert doubt in stats.chi_square_counts(counts).notes[0]
    assert stats.chi_square_counts(counts, support=range(len(counts))).notes == ()


@pytest.mark.parametrize(
    ("sizes", "p"),
    [
        ([600, 900], [0.1, 0.3] + [0.15] * 4),
        ([300, 500, 400], [0.5, 0.3, 0.2]),
        (range(500, 200, -30), [0.7, 0.3]),
    ],
)
def test_samples_of_a_biased_source_are_a_batch_whatever_their_sizes(sizes, p):
    table = rng().multinomial(sizes, p)
    expected = scipy.stats.chisquare(table, axis=1).statistic
    assert stats.chi_square_counts(table).statistic == pytest.approx(expected)


def test_a_label_is_not_counted_twice():
    with pytest.raises(ValueError, match="must all differ"):
        stats.chi_square_counts({"a": 30, "b": 20}, support="aab")


def test_counts_and_odds_come_in_any_container():
    counts, odds = dict(zip(TIERS, DROPS, strict=True)), dict(zip(TIERS, ODDS, strict=True))
    pvalue = pytest.approx(scipy.stats.chisquare(DROPS, [700, 250, 50]).pvalue)
    frame = pd.DataFrame({"count": DROPS, "tier": TIERS})
    unique = np.unique(np.repeat(TIERS, DROPS), return_counts=True)
    for tally in counts.items(), list(counts.items()), frame, unique:
        for expected in odds, odds.items():
            assert stats.chi_square_counts(tally, expected).pvalue == pvalue
    for p in odds.values(), iter(ODDS), [Fraction(k, 20) for k in (14, 5, 1)]:
        assert stats.chi_square_counts(counts.values(), p).pvalue == pvalue
    drops = np.repeat(TIERS, DROPS)
    for options in {"support": odds.keys(), "p": odds.values()}, {"p": odds.items()}:
        assert stats.chi_square(drops, **options).pvalue == pvalue
    for each in 1 / 6, Fraction(1, 6), 100:
        assert stats.chi_square_counts(COUNTS, each).pvalue == pytest.approx(0.518196, abs=1e-6)
