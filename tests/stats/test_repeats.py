import itertools
import math

import numpy as np
import pytest

from rngext import stats


def longest_by_brute_force(x):
    best = 0
    for lag in range(1, len(x)):
        runs = itertools.groupby(x[lag:] == x[:-lag])
        best = max([best, *(len(list(run)) for equal, run in runs if equal)])
    return best


@pytest.mark.parametrize("shares", [[0.5] * 2, [0.9, 0.1], [1 / 6] * 6, [0.005] * 200])
def test_the_longest_repeat_is_found(shares):
    for x in np.random.default_rng(1).choice(len(shares), (10, 150), p=shares):
        result = stats.repeats(x)
        assert result.length == longest_by_brute_force(x)
        assert np.array_equal(
            x[result.first :][: result.length], x[result.second :][: result.length]
        )


def test_the_chance_of_a_cycle_is_that_of_a_shuffle():
    """Of the 12!/(3!)^4 arrangements of four values thrice each, 4! have period 4."""
    chance = math.factorial(4) * 6**4 / math.factorial(12)
    assert math.exp(-stats.repeats([1, 2, 3, 4] * 3).statistic) >= chance
    # Two of each fall into 7·5·3·1 patterns of pairs, of which one has period 4.
    twice = stats.repeats([1, 2, 3, 4] * 2)
    assert math.exp(-twice.statistic) == pytest.approx(1 / (7 * 5 * 3 * 1))


@pytest.mark.parametrize(
    "form",
    [
        lambda u: u,
        lambda u: u.round(2),
        lambda u: u < 0.5,
        lambda u: np.floor(6 * u) + 1,
        lambda u: -np.log(u).astype(np.float32),
    ],
)
def test_a_reused_seed_is_located(form):
    runs = [form(np.random.default_rng(seed).random(2500)) for seed in [*range(31), 0]]
    result = stats.repeats(np.concatenate(runs))
    assert (result.first, result.second, result.length, result.period) == (0, 77_500, 2500, 0)
    assert result.notes == ("values 77,501 on repeat those from 1",)
    assert result.pvalue < 1e-100
    assert not stats.repeats(np.concatenate(runs[:-1])).rejects(0.001)


def test_a_short_stretch_in_the_middle_is_located():
    x = np.random.default_rng(1).normal(size=10_000)
    x[7000:7004] = x[99:103]
    assert stats.repeats(x).notes == ("values 7,001 to 7,004 repeat those from 100",)
    assert stats.repeats(x).pvalue < 1e-15


@pytest.mark.parametrize(("tail", "period"), [(0, 16), (37, 5), (200, 1), (0, 100)])
def test_a_period_is_found_after_any_tail(tail, period):
    u = np.random.default_rng(1).random(300)
    result = stats.repeats(np.concatenate([u[:tail], np.resize(u[-period:], 250)]))
    assert (result.first, result.period, result.rejects(1e-9)) == (tail, period, True)
    assert result.notes[0].endswith(f"from {tail + 1}, with period {period}")


@pytest.mark.parametrize(
    "draw",
    [
        lambda rng, size: rng.integers(2, size=size),
        lambda rng, size: rng.random(size).round(2),
        lambda rng, size: rng.poisson(0.05, size),
        lambda rng, size: rng.exponential(size=size) * (rng.random(size) < 0.3),
    ],
)
def test_honest_ties_keep_the_size(draw):
    result = stats.repeats(draw(np.random.default_rng(1), (300, 200)))
    assert np.mean(result.pvalue <= 0.05) <= 0.07
    assert result.pvalue.min() > 1e-4


def test_a_sample_of_the_windows_finds_repeats_and_short_cycles(monkeypatch):
    monkeypatch.setattr("rngext.stats._single.repeats._MOST_WINDOWS", 2**11)
    x = np.random.default_rng(1).integers(6, size=100_000)
    x[70_000:71_000] = x[5000:6000]
    result = stats.repeats(x)
    assert (result.second - result.first, result.length >= 1000) == (65_000, True)
    x[90_000:] = np.resize([1, 4, 2], 10_000)
    assert stats.repeats(x).period == 3


def test_edges():
    assert stats.repeats([0.1, 0.2]).pvalue == pytest.approx(1)
    assert stats.repeats([0.3] * 50).period == 1
    assert stats.repeats([0.0, 1, 2, -0.0, 1, 2]).length == 3
    words = np.random.default_rng(1).integers(2**32, size=1000)
    words[500:502] = words[:2]
    assert stats.repeats(words, support=range(2**32)).pvalue == pytest.approx(499_500 / 2**64)
    with pytest.raises(ValueError, match="NaN"):
        stats.repeats([1, np.nan, 1])


def test_the_battery_says_where():
    x = np.tile(np.random.default_rng(1).random(100).round(4), 3)
    report = stats.battery(x)
    assert [outcome.name for outcome in report.failed] == ["repeats"]
    assert "Values 101 on repeat those from 1, with period 100." in str(report)
