"""One description of the data: labels, odds, resolution and tallies, alike in every test."""

import inspect
import pickle
import pickletools

import numpy as np
import pandas as pd
import pytest
import scipy.stats
from support import stats_cases

import rngext
from rngext import stats
from rngext.options import OptionError
from rngext.stats.access import fitted_range

NAMES = [*stats_cases.NAMES, "hamming_weights", "planes", "repeats"]
TIERS, ODDS = ["common", "rare", "epic"], [0.7, 0.25, 0.05]
LOOT = {"support": TIERS, "p": ODDS}
TWO_DICE = {"support": range(2, 13), "p": (6 - abs(np.arange(-5, 6))) / 36}


def rng():
    return np.random.default_rng(0)


@pytest.mark.parametrize("name", [*NAMES, "battery", "describe", "two_level"])
def test_every_test_shows_the_options(name):
    test = getattr(stats, name)
    for option in "support", "p", "replace", "as_drawn", "resolution":
        assert option in inspect.signature(test).parameters
        assert f"\n{option} : " in test.__doc__


@pytest.mark.parametrize("name", NAMES)
def test_labels_are_their_indices(name):
    labels, k = ["00", "0", "red", 7, None, (1, 2)], rng().integers(6, size=12_000)
    x, test = np.fromiter(labels, object)[k], getattr(stats, name)
    assert test(x, support=labels).pvalue == test(k, support=range(6)).pvalue


def test_labels_come_in_any_container():
    tosses = rng().choice(["H", "T"], 200)
    expected = stats.battery(tosses == "T", support=range(2)).results
    tokens = ["".join(row) for row in tosses.reshape(-1, 8)]
    texts = "".join(tosses), " ".join(tosses), "\n".join(tokens) + "\n"
    for x in tosses, list(tosses), *texts, tokens, pd.Series(tosses, dtype="category"):
        assert stats.battery(x, support="HT").results == expected
    assert stats.battery(tosses == "T", support=[False, True]).results == expected
    with pytest.raises(OptionError) as error:
        stats.battery(tosses)
    assert error.value.options == {"support": ("H", "T")}


def test_a_number_and_a_string_in_one_list_stay_apart():
    labels = [0, "00", *range(1, 37)]
    spins = [0] + [labels[k] for k in rng().integers(38, size=999)]
    assert stats.battery(spins, support=labels).verdict == "passed"


@pytest.mark.parametrize("zero", [0, "0"])
@pytest.mark.parametrize("options", [{}, {"support": range(37)}])
def test_00_is_not_read_as_0(zero, options):
    spins = pd.Series([zero, "00", *map(str, range(1, 37))] * 3)
    with pytest.raises(OptionError, match="'00' and 0"):
        stats.battery(spins, **options)
    assert stats.chi_square(pd.Series(["00", "01"] * 9), support=range(2)).statistic == 0


def test_a_list_of_tuples_is_a_list_of_labels():
    labels = [(0, 0), (0, 1), (1, 1)]
    assert stats.chi_square(labels * 5, support=labels).observed.tolist() == [5, 5, 5]


@pytest.mark.parametrize(
    ("x", "labels"), [("HTTH", "HT"), (pd.Categorical(list("ab"), list("abc")), "abc")]
)
def test_advice_lists_every_known_label(x, labels):
    with pytest.raises(OptionError) as error:
        stats.battery(x)
    assert error.value.options == {"support": tuple(labels)}


@pytest.mark.parametrize(
    ("test", "m"),
    [(stats.birthday_spacings, 10**4), (stats.birthday_spacings, 10**5)]
    + [(test, 2**20) for test in (stats.birthday_spacings, stats.hamming_weights)],
)
def test_the_finest_tests_do_not_blame_rounding(test, m):
    x = np.rint(rng().random(300_000) * m) / m
    assert not test(x).rejects(0.001)
    assert test(x).notes[0] == stats.describe(x).notes[0]
    assert test(x, resolution=0).rejects(1e-9)


@pytest.mark.parametrize(("d", "decimals"), [(2, 5), (3, 2), (3, 3), (3, 4)])
def test_rounding_does_not_hide_randu_from_birthday_spacings(d, decimals):
    x = np.random.Generator(rngext.RANDU(1)).random(30_000).round(decimals)
    assert stats.birthday_spacings(x, d).rejects(1e-6)


def test_every_label_that_is_too_common_is_named():
    letters = np.array(list("ABCDEFGHIJKLMNOPQRSTUVWXYZ"))
    report = stats.battery(letters[rng().integers(108, size=40_000) % 26], support=letters)
    assert "; A, B, C, D seem too common." in report.notes[0]


def test_a_bias_is_not_taken_for_a_lagged_relation():
    report = stats.battery(rng().integers(128, size=20_000), word_bits=8)
    assert report.verdict == "failed"
    assert [o for o in report.failed if o.family == "lagged sums" and o.data == "words"] == []


def test_labels_that_are_numbers_count_as_themselves():
    prizes = rng().choice([0, 5, 100], 500, p=ODDS)
    result = stats.mean(prizes, support=[0, 5, 100], p=ODDS)
    assert (result.observed, result.expected) == pytest.approx((prizes.mean(), 6.25))


@pytest.mark.parametrize(
    "name", sorted(set(stats_cases.NAMES) - {"linear_complexity", "matrix_rank"})
)
def test_fair_data_with_odds_is_rejected_one_time_in_twenty(name):
    sums = rng().integers(1, 7, (2, 500, 720)).sum(axis=0)
    assert 0.012 < getattr(stats, name)(sums, **TWO_DICE).rejects(0.05).mean() < 0.1


@pytest.mark.parametrize(("p", "n"), [(ODDS, 25), (ODDS, 300), ([0.99, 0.01], 50)])
def test_the_battery_keeps_its_size_with_odds(p, n):
    samples = rng().choice(len(p), (60, n), p=p)
    reports = [stats.battery(x, support=range(len(p)), p=p) for x in samples]
    assert all(report.passed for report in reports)
    assert np.mean([o.pvalue < 0.05 for report in reports for o in report.results]) < 0.07


def test_odds_give_scipys_chi_square_in_any_order():
    drops = np.repeat(TIERS, [709, 232, 59])
    pvalue = scipy.stats.chisquare([709, 232, 59], [700, 250, 50]).pvalue
    for options in LOOT, {"p": {"epic": 0.05, "none": 0, "rare": 0.25, "common": 0.7}}:
        assert stats.chi_square(drops, **options).pvalue == pytest.approx(pvalue)
    falling = stats.chi_square(
        np.repeat([3, 2, 1], [709, 232, 59]), support=range(3, 0, -1), p=ODDS
    )
    assert falling.pvalue == pytest.approx(pvalue)


@pytest.mark.parametrize(
    "name",
    [
        "acf",
        "autocorrelation",
        "gap",
        "mean",
        "run_lengths",
        "runs_above_below",
        "runs_up_down",
        "variance",
    ],
)
def test_rare_categories_keep_the_size_in_a_short_sample(name):
    test, p = getattr(stats, name), [0.97, 0.02, 0.01]
    x = rng().choice(3, (4000, 60), p=p)
    result = test(x[np.ptp(x, axis=1) > 0], support=range(3), p=p)
    assert 0.005 < result.rejects(0.05).mean() < 0.07
    assert result.rejects(0.002).mean() < 0.006
    assert np.array_equal(
        result.rejects(0.0505), abs(result.statistic) > result.critical_value(0.0505)
    )


def test_one_jackpot_in_a_short_sample_has_its_binomial_chance():
    result = stats.mean([0] * 49 + [1000], support=[0, 1000], p=[0.999, 0.001])
    assert result.pvalue == pytest.approx(1 - 0.999**50, rel=0.15)
    assert "simulated" in result.notes[0]
    assert stats.mean(rng().choice(TIERS, 400, p=ODDS), **LOOT).notes == ()


def test_a_gross_defect_reaches_the_least_simulated_pvalue_which_the_note_gives():
    result = stats.mean([1] * 5000, support=range(2), p=[0.9999, 0.0001])
    assert result.rejects(0.001)
    assert "never below 1/1,000" in result.notes[0]


def test_a_category_that_should_all_but_never_occur():
    options = {"support": range(3), "p": [1, 1e-200, 1e-200]}
    assert stats.battery([0] * 100, **options).passed
    assert not stats.battery([0] * 99 + [2], **options).passed
    assert stats.gap([0] * 50 + [2] + [0] * 49, **options).rejects(0.001)


def with_pity(drops):
    """Force the rare drop after 30 without it."""
    last = 0
    for i in range(len(drops)):
        if drops[i] == "epic" or i - last > 30:
            drops[i], last = "epic", i
    return drops


@pytest.mark.parametrize(
    ("spoil", "finding"),
    [
        (lambda x: x[x != "epic"], "rarest face"),
        (lambda x: np.repeat(x, 1 + (np.arange(len(x)) % 4 == 0)), "equal neighbours"),
        (with_pity, "longest wait"),
    ],
)
def test_bad_loot_fails(spoil, finding):
    report = stats.battery(spoil(rng().choice(TIERS, 4000, p=ODDS)), **LOOT)
    assert finding in {outcome.name for outcome in report.failed}


def test_functions_and_two_levels_take_labels_and_odds():
    drops = rng().choice(TIERS, 20_000, p=ODDS)
    assert stats.battery(lambda n: drops[:500], **LOOT) == stats.battery(drops[:500], **LOOT)
    for source in drops, np.random.PCG64(1):
        assert stats.two_level(stats.chi_square, source, 200, 100, **LOOT).pvalue > 1e-3


@pytest.mark.parametrize(
    "x", [rng().integers(1, 10, 2000) / 10, (rng().integers(0, 37, 5000) / 37).round(2)]
)
def test_the_battery_and_the_tests_assume_the_same_and_can_be_overruled(x):
    report, result = stats.battery(x), stats.chi_square(x)
    assert tuple(report.notes) == result.notes == stats.describe(x).notes != ()
    assert (report.verdict, result.rejects(0.01)) == ("passed", False)
    assert stats.battery(x, resolution=0).verdict == "failed"
    plain = scipy.stats.chisquare(np.bincount((x * 10 + 1e-9).astype(int), minlength=10))
    assert stats.chi_square(x, resolution=0).pvalue == pytest.approx(plain.pvalue, 1e-9, 0)


def test_a_stated_resolution_is_believed():
    x = rng().integers(50, size=3000) / 50
    assert stats.describe(x, resolution=0.01).resolution == 0.01
    assert stats.battery(x, resolution=0.02).passed
    assert not stats.battery(x, resolution=0.01).passed


@pytest.mark.parametrize(("n", "decimals"), [(2000, 15), (20_000, 15), (2000, 4)])
def test_a_short_lagged_sequence_fails_and_its_lags_are_named(n, decimals):
    m = 2**31 - 1
    x = rng().integers(m, size=55).tolist()
    for _ in range(n):
        x.append((x[-55] - x[-34]) % m)
    report = stats.battery((np.array(x[55:]) / m).round(decimals))
    assert "The value x[n] follows − x[n − 34] + x[n − 55]." in report.notes
    assert report.verdict == "failed"


@pytest.mark.parametrize(
    ("values", "bits", "support", "excuse"),
    [
        (range(128), 8, range(128), "top bit of 8 is never set"),
        (range(2**31), 0, range(2**31), "top bit of 32 is never set"),
        (range(2, 9), 0, range(2, 9), "1 never occurs"),
        (range(1, 49), 0, range(1, 49), "a missing 0 or 49"),
        (range(0, 100, 2), 0, range(0, 99, 2), "between its steps"),
        (range(-(2**31), 2**31), 0, range(-(2**31), 2**31), "would excuse"),
        (range(10**6), 0, range(10**6), "would excuse"),
    ],
)
def test_a_fitted_range_says_what_it_would_excuse(values, bits, support, excuse):
    x = values.start + values.step * rng().integers(len(values), size=5000)
    found, excuses = fitted_range(x, bits)
    assert found == support
    assert excuse in excuses


@pytest.mark.parametrize(
    ("x", "options", "message"),
    [
        ("HTX", {"support": "HT"}, "'X' at index 2 is none of those labels"),
        ("HT", {"support": "HTH"}, "must all differ"),
        ("HT", {"support": {"H", "T"}}, "sequence of labels"),
        ("HT", {"support": "HT", "p": [70, 30]}, "divide odds by their sum"),
        ("HT", {"support": "HT", "p": [0.5, np.nan]}, "must sum to 1"),
        ("HT", {"support": "HT", "p": [1.0]}, "one probability for each"),
        ("HT", {"p": [0.5, 0.5]}, "needs support="),
        ("HT", {"support": "HT", "resolution": 0.5}, "not for categories"),
        ([0.1, 0.4], {"resolution": 0.3}, "1/m for a whole m"),
        ([0.1, 0.4], {"replace": "no"}, "True or False"),
        ([0.1, 0.4], {"suport": range(2)}, "suport"),
    ],
)
@pytest.mark.parametrize("test", [stats.battery, stats.mean])
def test_bad_descriptions(test, x, options, message):
    with pytest.raises((TypeError, ValueError), match=message):
        test(x, **options)


def test_pickles_name_only_public_modules():
    x = rng().integers(6, size=12_000) / 6
    held = [getattr(stats, name)(x) for name in NAMES] + [stats.battery(x), stats.describe(x)]
    held += [held[0].working(), *(getattr(stats, name) for name in stats.__all__)]
    saved = pickle.dumps(held, protocol=2)
    named = {text.split()[0] for op, text, _ in pickletools.genops(saved) if op.name == "GLOBAL"}
    assert {name for name in named if "rngext" in name} == {"rngext.stats", "rngext.options"}
    assert list(map(str, pickle.loads(saved))) == list(map(str, held))


def test_the_description_shows_only_what_a_user_can_state():
    names = {name for name in dir(stats.describe([0.5, 0.25])) if not name.startswith("_")}
    assert names == {"support", "p", "replace", "sorted", "resolution", "notes"}
