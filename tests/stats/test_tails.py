"""The far tails, on which the battery's verdict rests, against exact distributions."""

import itertools
import math
from fractions import Fraction

import numpy as np
import pytest
import scipy.stats

from rngext import stats
from rngext.stats._single.nulls import Coincidences, Kolmogorov, NegativeBinomial
from rngext.stats._suite.evidence import of_counts, pool


def assert_safe(pvalues, probabilities, factor):
    """Check that P(p ≤ level) is at most factor × level, from 10^-4 down to 10^-9."""
    pvalues, probabilities = np.asarray(pvalues), np.asarray(probabilities)
    assert probabilities.sum() == pytest.approx(1)
    for level in np.logspace(-4, -9, 21):
        assert probabilities[pvalues <= level].sum() <= factor * level


@pytest.mark.parametrize("z", [0.5, 1.4, 1.5, 2.5, 3.7])
def test_the_expansion_for_large_samples_matches_the_exact_sum(z):
    n = 100_000
    d = z / math.sqrt(n)
    assert Kolmogorov(n).upper(d) == pytest.approx(scipy.stats.kstwo.sf(d, n), rel=2e-6, abs=0)


@pytest.mark.parametrize("n", [141, 1000, 20_000])
def test_both_tails_of_the_distance_are_scipys(n):
    d = np.array([0, 0.05, 0.2, 0.3, 0.5, 0.8, 1.2, 1.48, 1.49, 3, 11]) / math.sqrt(n)
    assert Kolmogorov(n).upper(d) == pytest.approx(scipy.stats.kstwo.sf(d, n), rel=1e-11, abs=0)
    assert Kolmogorov(n).lower(d[:8]) == pytest.approx(scipy.stats.kstwo.cdf(d[:8], n), rel=1e-11)


@pytest.mark.parametrize(
    ("null", "reference"),
    [
        (Coincidences(20.0, 15.0), scipy.stats.binom(80, 0.25)),
        (Coincidences(4.0, 4.0), scipy.stats.poisson(4)),
        (NegativeBinomial(7), scipy.stats.nbinom(7, 0.5)),
    ],
)
def test_the_tails_of_counts_are_scipys(null, reference):
    k = np.arange(-1, 90)
    assert null.upper(k) == pytest.approx(reference.sf(k - 1), rel=1e-5, abs=0)
    assert null.lower(k) == pytest.approx(reference.cdf(k), rel=1e-5, abs=0)


@pytest.mark.parametrize("n", [1, 5, 1000, 10**7])
@pytest.mark.parametrize("alpha", [0.5, 0.01, 1e-6])
def test_the_ks_critical_value_has_the_stated_tail(n, alpha):
    assert scipy.stats.kstwo.sf(Kolmogorov(n).critical_value(alpha), n) == pytest.approx(
        alpha, rel=1e-3
    )


@pytest.mark.parametrize(
    "shares",
    [[1 / 4] * 4, [5 / 40, 12 / 40, 23 / 40], [1 / 8, 1 / 8, 1 / 4, 1 / 2], [1 / 2, 1 / 2]],
)
def test_both_tails_of_small_counts_are_safe(shares):
    n = round(5 / min(shares))
    heads = itertools.product(range(n + 1), repeat=len(shares) - 1)
    counts = np.array([(*head, n - sum(head)) for head in heads if sum(head) <= n])
    tails = np.array([of_counts(row, n * np.array(shares))[1:3] for row in counts])
    probabilities = scipy.stats.multinomial.pmf(counts, n, shares)
    assert_safe(2 * tails.min(axis=1), probabilities, 2)
    assert probabilities[tails[:, 0] <= 0.01].sum() <= 0.01


@pytest.mark.parametrize("n", [20, 40, 200])
def test_the_tail_of_runs_up_and_down_is_safe(n):
    k, shares = np.arange(n), np.eye(n)[1]
    for m in range(3, n + 1):  # André's recurrence for the permutations of m with k runs
        shares = (k * shares + 2 * np.roll(shares, 1) + (m - k) * np.roll(shares, 2)) / m
    steps = np.where(k[1:] <= k[1:, None], k[1:] % 2, k[1:, None] % 2) * 2 - 1
    result = stats.runs_up_down(0.5 + np.insert(steps, 0, 0, axis=1).cumsum(axis=1) / (2 * n))
    assert result.observed.tolist() == k[1:].tolist()
    assert_safe(result.pvalue, shares[1:], 2)


@pytest.mark.parametrize("n", [20, 40, 100])
def test_the_tail_of_runs_above_and_below_is_safe(n):
    samples, ways = [[0] * n], [2]
    for a in range(1, n):
        for runs in range(2, n + 1):
            high, low = (runs + 1) // 2, runs // 2
            if high <= a and low <= n - a:
                samples.append([1] * (a - high + 1) + [0] * (n - a - low + 1))
                samples[-1] += ([1, 0] * n)[: runs - 2]
                ways.append(2 * math.comb(a - 1, high - 1) * math.comb(n - a - 1, low - 1))
    assert_safe(stats.runs_above_below(samples).pvalue, [w / 2**n for w in ways], 2)


@pytest.mark.parametrize("total", [3, 2, 1])
def test_the_tail_of_the_mean_is_safe(total):
    terms = ((-1) ** k * math.comb(20, k) * (total - k) ** 20 for k in range(total))
    assert stats.mean([total / 20] * 20).pvalue >= 2 * Fraction(sum(terms), math.factorial(20))


def test_the_collision_null_matches_the_exact_distribution():
    points, cells = 1024, 2**16
    taken, shares = np.arange(points + 1), np.eye(points + 1)[0]
    for _ in range(points):
        stay = shares * taken / cells
        shares = stay + np.roll(shares - stay, 1)
    exact = shares.cumsum()[::-1][:40]
    null = stats.collision(np.zeros(2 * points), bins=256).null
    assert exact[-1] < 1e-14
    assert null.upper(np.arange(40)) == pytest.approx(exact, rel=0.1, abs=0)


def test_the_birthday_null_has_the_right_moments_at_its_greatest_load():
    x = np.random.default_rng(1).random((40_000, 128))
    result = stats.birthday_spacings(x, 1, 2**16)
    assert result.observed.mean() == pytest.approx(result.null.mean, abs=4 * 2.5 / 200)
    assert result.observed.var() == pytest.approx(result.null.variance, rel=0.03)


@pytest.mark.parametrize("name", ["collision", "birthday_spacings", "linear_complexity"])
@pytest.mark.parametrize("alpha", [0.3, 0.05, 1e-9])
def test_the_critical_count_is_the_last_that_passes(name, alpha):
    result = getattr(stats, name)(np.random.default_rng(1).random(2000))
    limit = result.critical_value(alpha)
    assert result.null.pvalue(limit + 1) <= alpha < result.null.pvalue(limit)


@pytest.mark.parametrize(
    "test",
    [
        stats.mean,
        stats.chi_square,
        lambda x: stats.linear_complexity(x, 100),
    ],
)
def test_pooled_pieces_say_what_the_whole_says(test):
    x = np.random.default_rng(1).random((4, 1000))
    whole, pooled = test(x.ravel()), pool([test(row) for row in x])
    assert (pooled.statistic, pooled.upper) == pytest.approx(
        (whole.statistic, whole.null.upper(whole.statistic))
    )


def test_other_statistics_are_pooled_as_normal_scores():
    results = [stats.ks(row) for row in np.random.default_rng(1).random((5, 50))]
    theirs = scipy.stats.combine_pvalues([result.pvalue for result in results], "stouffer")
    assert pool(list(results)).upper == pytest.approx(theirs.pvalue)
