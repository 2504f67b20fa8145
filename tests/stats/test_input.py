"""Every kind of array gives the same result, and bad input gives a clear error."""

import dataclasses
import json
import pickle
import tracemalloc

import numpy as np
import pandas as pd
import pytest
import scipy.stats
from numpy.testing import assert_allclose
from support.stats_cases import NAMES, ORDER_ONLY

from rngext import stats

X = np.random.default_rng(1).random(4000)
X.flags.writeable = False


@pytest.fixture(params=NAMES)
def test(request):
    return getattr(stats, request.param)


def test_containers_agree(test):
    expected = test(X).pvalue
    assert type(expected) is float
    series = pd.Series(X, index=range(9000, 5000, -1))
    strided, backwards = X.repeat(3)[::3], X[::-1].copy()[::-1]
    for data in X.tolist(), series, series.astype("Float64"), strided, backwards, X.astype(">f8"):
        assert test(data).pvalue == pytest.approx(expected)


def test_single_precision_agrees(test):
    single = X.astype(np.float32)
    assert test(single).pvalue == pytest.approx(test(single.astype(float)).pvalue)


def test_a_batch_is_its_rows(test):
    x = np.random.default_rng(2).random((3, 6, 4000))
    before = x.copy()
    rows = [[test(row).statistic for row in plane] for plane in x]
    assert_allclose(test(x).statistic, rows)
    assert_allclose(test(np.moveaxis(x, -1, 0), axis=0).statistic, rows)
    assert test(x).rejects(0.05).shape == (3, 6)
    assert "p-value" in str(test(x))
    assert np.array_equal(x, before)


def test_a_batch_of_long_rows_is_its_rows(test):
    x = np.random.default_rng(2).random((2, 40_001))
    assert_allclose(test(x).statistic, [test(row).statistic for row in x])


def test_the_result_is_a_frozen_record(test):
    result = test(X)
    with pytest.raises(dataclasses.FrozenInstanceError):
        result.pvalue = 1.0
    assert json.loads(json.dumps(result.to_dict(), allow_nan=False))["pvalue"] == result.pvalue
    assert str(pickle.loads(pickle.dumps(result))) == str(result)
    assert f"{result.pvalue:.6g}" in str(result)


def test_the_critical_value_agrees_with_the_pvalue(test):
    result = test(np.random.default_rng(3).random((20, 4000)))
    beyond = np.abs(result.statistic) > result.critical_value(0.4)
    too_few = isinstance(result, stats.CoincidenceResult) and result.observed < result.expected
    assert np.array_equal(beyond, result.rejects(0.4) & np.logical_not(too_few))


@pytest.mark.parametrize("value", [0.0, 0.3, 0.5, 1.0])
def test_constant_data_is_rejected(test, value):
    x = np.full(4000, value)
    if test is stats.acf:
        with pytest.raises(ValueError, match="constant"):
            test(x)
    elif value == 0.5 and test in (stats.mean, stats.autocorrelation):
        assert test(x).pvalue == 1
    else:
        assert test(x).pvalue < 1e-6


def test_rounded_data_passes(test):
    assert test(X.round(1)).pvalue > 1e-4


def test_ks_warns_of_coarse_data():
    assert "rounded" in stats.ks(X.round(2)).notes[0]
    assert stats.ks(X[:40].round(2)).notes == ()


def test_data_that_never_visits_the_gap_interval_is_rejected():
    result = stats.gap(0.5 + X / 2)
    assert result.pvalue < 1e-100
    assert "never visits" in result.notes[0]


@pytest.mark.parametrize(
    ("data", "error", "message"),
    [
        ([], ValueError, "empty"),
        (np.append(X, np.nan), ValueError, "NaN, first at index 4000"),
        (np.append(X, -np.inf), ValueError, "infinity"),
        ([0.1, None], ValueError, "NaN"),
        (np.ma.masked_less(X, 0.1), ValueError, "masked"),
        (X + 0j, TypeError, "real numbers"),
        (["0.1", "0.2"], TypeError, "real numbers"),
        (0.5, TypeError, "array"),
    ],
)
@pytest.mark.parametrize("name", [*NAMES, "battery"])
def test_bad_data(name, data, error, message):
    with pytest.raises(error, match=message):
        getattr(stats, name)(data)


@pytest.mark.parametrize("name", [*sorted(set(NAMES) - set(ORDER_ONLY)), "battery"])
def test_values_outside_the_unit_interval(name):
    with pytest.raises(ValueError, match=r"divide them by .* modulus"):
        getattr(stats, name)(np.arange(4000))
    with pytest.raises(ValueError, match=r"\[0, 1\]"):
        getattr(stats, name)(X - 0.5)


@pytest.mark.parametrize("name", ORDER_ONLY)
def test_order_tests_take_any_finite_values(name):
    test = getattr(stats, name)
    expected = test(X, "median") if name == "runs_above_below" else test(X)
    for x in scipy.stats.norm.ppf(X), 1e300 * X, X.argsort().argsort():
        assert test(x).pvalue == pytest.approx(expected.pvalue)


@pytest.mark.parametrize("name", sorted(set(NAMES) - {"ks"}))
def test_too_few_values(name):
    with pytest.raises(ValueError, match="too few values"):
        getattr(stats, name)([0.5])


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: stats.chi_square(X, 10**12), "too many cells"),
        (lambda: stats.chi_square(X, 1), "bins must be at least 2"),
        (lambda: stats.chi_square(X, 2.5), "bins must be an integer"),
        (lambda: stats.serial(X, 30, 1000), "too many cells"),
        (lambda: stats.permutation(X, 8), "too many cells"),
        (lambda: stats.collision(X, 3, 2**30), "too many cells"),
        (lambda: stats.collision(X, 2, 4), "too few cells"),
        (lambda: stats.birthday_spacings(X, 2, 100, 1000), "too few cells"),
        (lambda: stats.birthday_spacings(X, points=3000), "too few values"),
        (lambda: stats.matrix_rank(X, 8, 32), "too few values"),
        (lambda: stats.linear_complexity(X, 5000), "too few values"),
        (lambda: stats.run_lengths(X, 7), "classes must be from 2 to 6"),
        (lambda: stats.gap(X, 0.5, 0.5), "low < high"),
        (lambda: stats.gap(X, 0, 1), "short of all"),
        (lambda: stats.gap(X, 0, 1e-320), "too few values"),
        (lambda: stats.gap(X, np.nan), "finite"),
        (lambda: stats.acf(X[:40]), "nlags=40 needs at least 41"),
        (lambda: stats.autocorrelation(X, 0), "lag must be at least 1"),
        (lambda: stats.runs_above_below(X, "mode"), "threshold"),
        (lambda: stats.runs_above_below(X, 2), "one side"),
        (lambda: stats.ks(X, "nope"), "no continuous distribution"),
        (lambda: stats.ks(X, scipy.stats.poisson(3).cdf), "continuous"),
        (lambda: stats.ks(X, "gamma"), r"gamma\(a\)"),
        (lambda: stats.ks(X[:, None]), "for a column"),
        (lambda: stats.ks(X, axis=1), "axis 1 is out of bounds"),
        (lambda: stats.ks(X, 3), "cdf must be a function"),
        (lambda: stats.ks(X, lambda t: 2 * t), "outside"),
        (lambda: stats.ks(X, lambda t: 1 - t), "decreases"),
        (lambda: stats.ks(X, lambda t: 0.5), "each value"),
        (lambda: stats.ks(X).rejects(5), "alpha"),
        (lambda: stats.ks(X).critical_value(0), "alpha"),
        (lambda: stats.chi_square_counts([10.5, 9.5]), "whole"),
        (lambda: stats.chi_square_counts([30, -1]), "not negative"),
        (lambda: stats.chi_square_counts([0, 0]), "too few values"),
        (lambda: stats.chi_square_counts([30, 30], ddof=1), "needs 3 cells"),
        (lambda: stats.chi_square_counts([30, 30], [20, 20]), "sum to 1 or"),
        (lambda: stats.chi_square_counts([30, 30], [60, 0]), "zero"),
        (lambda: stats.chi_square_counts([30, 30], [20, 20, 20]), "each observed cell"),
    ],
)
def test_bad_arguments(call, message):
    with pytest.raises((ValueError, TypeError), match=message):
        call()


def test_extra_memory_is_under_twice_the_input(test):
    x = np.random.default_rng(1).random(10**6)
    tracemalloc.start()
    test(x)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert peak < 2 * x.nbytes
