"""The battery on coins, dice, digits and bytes: its size, its power, and its exact tails."""

import itertools
import re

import numpy as np
import pytest
import scipy.stats

from rngext import stats
from rngext.stats._suite import categories, succession
from rngext.stats._suite.categories import Categorical


@pytest.mark.parametrize(("m", "n"), [(2, 200), (6, 30), (10, 300), (100, 60)])
def test_fair_categories_keep_the_size(m, n):
    samples = np.random.default_rng(1).integers(m, size=(100, n))
    reports = [stats.battery(x, support=range(m)) for x in samples]
    pvalues = np.array([outcome.pvalue for report in reports for outcome in report.results])
    assert all(report.passed for report in reports)
    assert sum(report.verdict == "suspect" for report in reports) <= 1
    assert 0.015 < np.mean(pvalues < 0.05) < 0.07


@pytest.mark.parametrize(
    "support",
    [range(2), range(-1, 2, 2), range(6, 0, -1), range(256), range(1000), range(2**31 - 1)],
    ids=str,
)
def test_any_range_passes(support):
    x = support.start + support.step * np.random.default_rng(1).integers(len(support), size=35_000)
    assert stats.battery(x, support=support).verdict == "passed"


@pytest.mark.parametrize("m", [2**64, 2**64 - 59, 10**30])
def test_very_wide_ranges(m):
    rng = np.random.default_rng(1)
    x = [int.from_bytes(rng.bytes(20)) % m for _ in range(200)]
    assert stats.battery(x, support=range(m)).verdict == "passed"
    assert stats.battery([value // 2 for value in x], support=range(m)).verdict == "failed"


@pytest.mark.parametrize("width", [1, 2, 3, 7, 16])
def test_narrow_words(width):
    words = np.random.default_rng(1).integers(2**width, size=3000)
    assert stats.battery(words, word_bits=width).verdict == "passed"
    assert stats.battery(words | 1, word_bits=width).verdict == "failed"


def sticky(rng, m, n, stay):
    fresh = np.where(rng.random(n) < stay, 0, np.arange(n))
    return rng.integers(m, size=n)[np.maximum.accumulate(fresh)]


def shift_register(rng, n):
    bits = rng.integers(2, size=31).tolist()
    for _ in range(n):
        bits.append(bits[-31] ^ bits[-3])
    return bits


def lcg_bytes(rng, order):
    x = int(rng.integers(2**32))
    words = [(x := (69069 * x + 1) % 2**32) for _ in range(200)]
    return np.array(words, order + "u4").view("u1")


HUMAN_STEPS = np.array([2, 19, 11, 9, 7, 7, 7, 9, 11, 18]) / 100
DEFECTS = {
    "commonest face": (6, lambda rng: rng.choice(6, 1500, p=[0.15] * 5 + [0.25])),
    "rarest face": (6, lambda rng: rng.integers(5, size=100)),
    "chi-square, 2 faces": (2, lambda rng: rng.random(500) < 0.67),
    "equal neighbours": (2, lambda rng: sticky(rng, 2, 200, 0.55)),
    "steps between neighbours": (10, lambda rng: rng.choice(10, 500, p=HUMAN_STEPS).cumsum() % 10),
    "recent faces": (6, lambda rng: np.concatenate([rng.permutation(6) for _ in range(40)])),
    "different faces": (100, lambda rng: rng.permutation(100)),
    "remainders": (10**6, lambda rng: 2 * rng.integers(500_000, size=50)),
    "each bit": (2**32, lambda rng: rng.integers(2**32, size=50) | 2**13),
    "drift": (2, lambda rng: rng.random(2000) < np.repeat([0.4, 0.6], 1000)),
    "longest run": (2, lambda rng: np.repeat(np.arange(400) % 2, rng.choice([1, 1, 2, 3], 400))),
    "transitions": (2, lambda rng: (rng.random(2000) < 0.3).cumsum().cumsum() % 2),
    "equal values further apart": (
        6,
        lambda rng: np.stack([sticky(rng, 6, 50, 0.3) for _ in range(20)], 1).ravel(),
    ),
    "linear complexity, one block": (2, lambda rng: shift_register(rng, 200)),
    "repeats": (10, lambda rng: np.resize(rng.integers(10, size=170), 200)),
}


@pytest.mark.parametrize("check", DEFECTS)
def test_each_check_finds_its_defect(check):
    m, make = DEFECTS[check]
    report = stats.battery(make(np.random.default_rng(1)), support=range(m))
    assert check in {outcome.name for outcome in report.failed}


@pytest.mark.parametrize("order", "<>")
def test_packing_recovers_a_generators_words(order):
    octets = lcg_bytes(np.random.default_rng(1), order)
    for report in (
        stats.battery(octets, word_bits=8),
        stats.battery(np.unpackbits(octets), word_bits=1),
    ):
        assert {"packed words", "swapped words"} <= {outcome.data for outcome in report.failed}


def test_a_missing_category_is_named_however_short_the_sample():
    rolls = np.random.default_rng(1).integers(1, 6, 100)
    reports = [stats.battery(rolls[:n], support=range(1, 7)) for n in (35, 70, 100)]
    assert [report.verdict for report in reports] == ["passed", "suspect", "failed"]
    assert all("The value 6 never occurs" in str(report) for report in reports)


def test_the_categories_get_a_cell_each():
    rolls = np.random.default_rng(1).permutation(
        np.repeat(range(1, 7), [106, 95, 90, 102, 109, 98])
    )
    results = {o.name: o for o in stats.battery(rolls, support=range(1, 7)).results}
    assert results["chi-square, 6 faces"].statistic == pytest.approx(2.5)


def test_counts_agree_with_plain_loops_and_scipy():
    x = np.random.default_rng(1).integers(10, size=500)
    rolls, by_recency, recent = Categorical(x, 10, str), list(range(10)), 0
    for value in x:
        recent += by_recency.index(value) < 5
        by_recency.sort(key=lambda other: other != value)
    evidence = succession.recent_categories(rolls)
    assert evidence.statistic == recent
    assert evidence.lower == pytest.approx(scipy.stats.binom.cdf(recent, 500, 0.5))
    assert evidence.upper == pytest.approx(scipy.stats.binom.sf(recent - 1, 500, 0.5))


def test_far_tails_hold_over_every_sequence_of_a_coin():
    samples = np.array(list(itertools.product([0, 1], repeat=10)))
    for check in categories.chi_square, succession.longest_run, succession.drift:
        pvalues = np.sort([2 * min(check(Categorical(x, 2, str))[1:3]) for x in samples])
        assert np.all(
            np.searchsorted(pvalues, pvalues, "right") / 1024
            <= 1.2 * pvalues + 0.3 * (pvalues > 0.1)
        )
    alternating = succession.longest_run(Categorical(np.arange(10) % 2, 2, str))
    assert 2 * alternating.lower == pytest.approx(2 / 1024)


@pytest.mark.parametrize(
    ("support", "n"),
    [(range(1, 7), 60), (range(10), 500), (range(256), 80), (range(-1, 2, 2), 99), (range(37), 50)],
    ids=str,
)
@pytest.mark.parametrize("dtype", [int, float])
def test_the_advice_for_small_integers_can_be_followed(support, n, dtype):
    x = np.random.default_rng(1).choice(support, n).astype(dtype)
    with pytest.raises(ValueError, match="add support=range") as error:
        stats.battery(x)
    advised = range(*map(int, re.search(r"range\((.*?)\)", str(error.value))[1].split(",")))
    assert set(advised) <= set(support)
    assert stats.battery(x, support=advised).verdict == "passed"


@pytest.mark.parametrize(
    ("x", "options", "message"),
    [
        ([1, 6], {"support": range(1, 6)}, "6 at index 1 is outside 1 to 5"),
        ([0, 1], {"support": range(2), "word_bits": 1}, "not both"),
        ([0, 2], {"word_bits": 1}, "1-bit words lie from 0 to 1"),
        ([1, 2, np.nan], {}, "NaN"),
    ],
)
def test_bad_input(x, options, message):
    with pytest.raises(ValueError, match=message):
        stats.battery(x, **options)


def test_too_few_categories_are_untested():
    report = stats.battery([1, 2, 3] * 6, support=range(1, 7))
    assert report.summary() == "UNTESTED: no test could run; the first needs 20 values."
