"""The statistics against SciPy, statsmodels, FLINT and plain loops, across the edges of tiles."""

import itertools
import math
from collections import Counter

import flint
import numpy as np
import pytest
import scipy.stats
from numpy.testing import assert_allclose, assert_array_equal
from statsmodels.sandbox.stats.runs import runstest_1samp
from statsmodels.stats.diagnostic import acorr_ljungbox
from statsmodels.tsa.stattools import acf

from rngext import stats
from rngext.stats._single.run_lengths import _moments


@pytest.fixture(scope="module", params=[2_003, 70_001])
def x(request):
    return np.random.default_rng(1).random(request.param)


def groups(x, d):
    return x[: len(x) // d * d].reshape(-1, d).tolist()


def assert_counts(result, counts, shares):
    """Check a result whose cells may have been merged against the counts and shares of all."""
    expected = np.cumsum(shares) * sum(counts)
    ends = np.abs(expected[:, None] - result.expected.cumsum()).argmin(axis=0)
    ends[-1] = -1
    assert_allclose(result.expected.cumsum(), expected[ends])
    assert_array_equal(result.observed.cumsum(), np.cumsum(counts)[ends])
    assert result.expected.min() > 4
    assert result.pvalue == pytest.approx(
        scipy.stats.chisquare(result.observed, result.expected).pvalue
    )


def test_ks(x):
    for data, cdf in (x, None), (scipy.stats.norm.ppf(x) + 0.01, "norm"):
        ours, theirs = stats.ks(data, cdf), scipy.stats.kstest(data, cdf or "uniform")
        assert (ours.statistic, ours.pvalue) == pytest.approx((theirs.statistic, theirs.pvalue))
        assert ours.location == theirs.statistic_location
        assert ours.d_plus == pytest.approx(
            scipy.stats.kstest(data, cdf or "uniform", (), 20, "greater")[0]
        )


def test_chi_square(x):
    counts = np.histogram(x, 37, (0, 1))[0]
    assert_counts(stats.chi_square(x, 37), counts, [1 / 37] * 37)


def test_mean_and_variance(x):
    assert stats.mean(x).statistic == pytest.approx((x.mean() - 0.5) * math.sqrt(12 * len(x)))
    n, result = len(x), stats.variance(x)
    assert result.observed == pytest.approx(x.var(ddof=1))
    assert result.std**2 == pytest.approx(1 / 80 / n - (n - 3) / (144 * n * (n - 1)))


@pytest.mark.parametrize("nlags", [1, 40, 300, 2002])
def test_acf(x, nlags):
    result = stats.acf(x, nlags)
    assert_allclose(result.acf, acf(x, nlags=nlags), atol=1e-12)
    assert result.band(0.05) == pytest.approx(1.959964 / math.sqrt(len(x)))


def test_acf_with_more_lags_than_a_tile_holds():
    x = np.random.default_rng(1).random(200_000)
    assert_allclose(stats.acf(x, 40_000).acf, acf(x, nlags=40_000), atol=1e-12)


def test_ljung_box():
    x = np.random.default_rng(1).random(2000)
    result, theirs = stats.acf(x), acorr_ljungbox(x, [40]).iloc[0]
    assert (result.statistic, result.pvalue) == pytest.approx((theirs.lb_stat, theirs.lb_pvalue))


@pytest.mark.parametrize("threshold", [0.5, 0.2, "mean", "median"])
def test_runs_above_below(x, threshold):
    result = stats.runs_above_below(x, threshold)
    assert (result.statistic, result.pvalue) == pytest.approx(runstest_1samp(x, threshold, False))


def test_runs_up_down_counts_a_tie_as_down(x):
    x = x.round(1)
    result = stats.runs_up_down(x)
    assert result.observed == len(list(itertools.groupby(b > a for a, b in itertools.pairwise(x))))
    assert f"{np.count_nonzero(np.diff(x) == 0):,}" in result.notes[0]


def count_run_lengths(values, classes):
    ends = [0, *(i for i in range(1, len(values)) if values[i] <= values[i - 1]), len(values)]
    lengths = Counter(min(b - a, classes) for a, b in itertools.pairwise(ends))
    return [lengths[p] for p in range(1, classes + 1)]


def test_run_lengths(x):
    result = stats.run_lengths(x)
    assert result.observed.tolist() == count_run_lengths(x, result.df)


def test_the_moments_of_run_lengths_are_exact():
    counts = np.array([count_run_lengths(order, 4) for order in itertools.permutations(range(8))])
    mean, covariance = _moments(4, 8)
    assert_allclose(mean, counts.mean(axis=0))
    assert_allclose(covariance, np.cov(counts.T, bias=True))


def test_run_lengths_has_knuths_matrix():
    n = 10**6
    inverse = n * np.linalg.inv(stats.run_lengths(np.linspace(0, 1, n)).covariance)
    assert_allclose(inverse[0], [4529.4, 9044.9, 13568, 18091, 22615, 27892], rtol=1e-3)
    assert inverse[5, 5] == pytest.approx(172860, rel=1e-3)


@pytest.mark.parametrize(("low", "high"), [(0, 0.5), (0.3, 0.4), (0.98, 1)])
def test_gap(x, low, high):
    visits = [-1, *(i for i, value in enumerate(x) if low <= value < high)]
    counts = np.bincount(np.diff(visits) - 1, minlength=2000)
    shares = scipy.stats.geom.pmf(np.arange(1, 2001), high - low)
    assert_counts(stats.gap(x, low, high), counts, shares)


@pytest.mark.parametrize("d", [2, 4])
def test_permutation(x, d):
    seen = Counter(tuple(sorted(group).index(v) for v in group) for group in groups(x, d))
    counts = [seen[order] for order in itertools.permutations(range(d))]
    assert_counts(stats.permutation(x, d), counts, [1 / len(counts)] * len(counts))


def test_serial(x):
    counts = np.histogramdd(np.array(groups(x, 3)), 5, [(0, 1)] * 3)[0].ravel()
    assert_counts(stats.serial(x, 3, 5), counts, [1 / 125] * 125)


@pytest.mark.parametrize(("d", "bins"), [(5, 10), (7, 3), (3, 40)])
def test_poker(x, d, bins):
    kinds = Counter(len({int(v * bins) for v in hand}) for hand in groups(x, d))
    hands = Counter(len(set(hand)) for hand in itertools.product(range(bins), repeat=d))
    counts, shares = zip(*((kinds[r], hands[r] / bins**d) for r in sorted(hands)), strict=True)
    assert_counts(stats.poker(x, d, bins), counts, shares)


@pytest.mark.parametrize("t", [3, 50])
def test_max_of_t(x, t):
    theirs = scipy.stats.kstest([max(group) for group in groups(x, t)], "powerlaw", (t,))
    assert stats.max_of_t(x, t).pvalue == pytest.approx(theirs.pvalue)


@pytest.mark.parametrize(("d", "bins", "points"), [(2, 1000, 300), (3, 101, 500), (2, 2**32, 1000)])
def test_collision_and_birthday_spacings(x, d, bins, points):
    x = (x * 64).astype(int) / 64 if bins == 2**32 else x  # repeats among 2^64 cells
    cubes = [sum(int(v * bins) * bins**k for k, v in enumerate(p[::-1])) for p in groups(x, d)]
    collisions = repeats = 0
    for start in range(0, len(cubes) - points + 1, points):
        days = sorted(cubes[start : start + points])
        collisions += points - len(set(days))
        repeats += points - len({b - a for a, b in itertools.pairwise([*days, days[0] + bins**d])})
    assert stats.collision(x, d, bins, points).observed == collisions
    assert stats.birthday_spacings(x, d, bins, points).observed == repeats > 0


@pytest.mark.parametrize(
    ("rows", "cols", "bits"), [(32, 32, 32), (5, 4, 4), (64, 65, 53), (70, 70, 9), (130, 129, 31)]
)
def test_matrix_rank(rows, cols, bits):
    per_row, size = math.ceil(cols / bits), min(rows, cols)
    x = np.random.default_rng(1).random((60, rows, per_row))
    digits = (x[..., None] * 2.0 ** np.arange(1, bits + 1) % 2).astype(int).reshape(60, rows, -1)
    ranks = [flint.nmod_mat(matrix[:, :cols].tolist(), 2).rank() for matrix in digits]
    shares = np.eye(size + 1)[0]
    for _ in range(rows):  # a new row lies in the span of r others with probability 2^(r − cols)
        stay = shares * 2.0 ** (np.arange(size + 1) - cols)
        shares = stay + np.append(0, (shares - stay)[:-1])
    result = stats.matrix_rank(x.ravel(), rows, cols, bits=bits)
    assert_counts(result, np.bincount(ranks, minlength=size + 1), shares)


def test_matrix_rank_does_not_blame_single_precision():
    assert stats.matrix_rank(np.random.default_rng(1).random(20_000, np.float32)).pvalue > 1e-3


def berlekamp_massey(bits):
    current, previous, length, changed, window = 1, 1, 0, -1, 0
    for i, bit in enumerate(bits):
        window = window << 1 | bit
        if (window & current).bit_count() % 2:
            before, current = current, current ^ previous << (i - changed)
            if 2 * length <= i:
                previous, length, changed = before, i + 1 - length, i
    return length


@pytest.mark.parametrize("block", [32, 63, 64, 65, 127, 128, 129, 1000])
@pytest.mark.parametrize("density", [0, 0.004, 0.5, 0.99, 1])
def test_linear_complexity(block, density):
    bits = np.random.default_rng(1).random((40, block)) < density
    expected = [berlekamp_massey(row) for row in bits.tolist()]
    assert stats.linear_complexity(bits.ravel(), block).observed.tolist() == expected
