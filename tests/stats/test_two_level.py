from functools import partial

import numpy as np
import pytest
import scipy.stats
from support.stats_cases import NAMES

from rngext import stats


@pytest.mark.parametrize(
    ("test", "n"),
    [
        (stats.runs_up_down, 20),
        (stats.runs_above_below, 10),
        (partial(stats.chi_square, bins=2), 10),
        (stats.linear_complexity, 32),
    ],
)
def test_a_discrete_statistic_is_not_held_against_good_data(test, n):
    result = stats.two_level(test, np.random.PCG64(1), n, 10_000)
    assert scipy.stats.kstest(result.pvalues, "uniform").pvalue < 1e-10
    assert result.pvalue > 1e-3


@pytest.mark.parametrize("name", NAMES)
def test_every_test_will_do(name):
    assert stats.two_level(getattr(stats, name), np.random.PCG64(1), 2000, 30).pvalue > 1e-4


def test_samples_that_are_each_too_even_are_rejected():
    rng = np.random.default_rng(1)
    x = rng.random((500, 100))
    x[:, :50] = (np.arange(50) + x[:, :50]) / 50
    assert stats.chi_square(x).pvalue.min() > 0.01
    assert stats.two_level(stats.chi_square, x.ravel(), 100, 500).pvalue < 1e-10


def test_exact_pvalues_are_tested_as_they_are():
    x = np.random.default_rng(1).random((40, 30))
    first = [scipy.stats.kstest(row, "uniform").pvalue for row in x]
    result = stats.two_level(stats.ks, np.random.default_rng(1), 30, 40)
    assert result.pvalues == pytest.approx(first)
    assert result.pvalue == pytest.approx(scipy.stats.kstest(first, "uniform").pvalue)


def test_an_array_gives_the_result_of_its_generator():
    x = np.random.default_rng(1).random(1_500_000)
    results = [stats.two_level(stats.mean, s, 10_000, 150) for s in (x, np.random.PCG64(1))]
    assert results[0].pvalue == results[1].pvalue


def test_an_array_is_never_recycled():
    with pytest.raises(ValueError, match="needs at least 1,000, got 999"):
        stats.two_level(stats.mean, np.linspace(0, 1, 999), 100, 10)


@pytest.mark.parametrize("test", ["ks", lambda x: stats.ks(x.ravel()), np.mean])
def test_a_wrong_test_is_refused(test):
    with pytest.raises((TypeError, ValueError), match="test must"):
        stats.two_level(test, np.random.PCG64(1), 10, 10)
