"""Coins, dice and digits: each test keeps its size, has exact moments, and notes its guesses."""

import io
import itertools
from collections import Counter

import numpy as np
import pytest
import scipy.stats
from numpy.testing import assert_allclose
from support import stats_cases

import rngext
from rngext import stats
from rngext.stats._single.stepped import SteppedKolmogorov, stepped_null

NAMES = sorted(
    set(stats_cases.NAMES)
    - {"acf", "birthday_spacings", "collision", "linear_complexity", "matrix_rank"}
)
DIE = {"support": range(1, 7)}
NEED_MORE_CATEGORIES = {
    "permutation": "no order",
    "run_lengths": "two categories",
    "variance": "two categories",
}


def rolled(m, shape, seed=1):
    return np.random.default_rng(seed).integers(m, size=shape)


def assert_size(result):
    # Chance leaves this range of 800 samples about once in 10^5 times.
    assert 0.018 < result.rejects(0.05).mean() < 0.09


@pytest.fixture(
    scope="module",
    params=[(2, "stated"), (12, "stated"), (6, "k/m"), (20, "from 1"), (10, "round")],
)
def fair(request):
    m, form = request.param
    k = rolled(m, (800, 720))
    if form == "stated":
        return m, k + 1, {"support": range(1, m + 1)}
    rounded = np.random.default_rng(1).random(k.shape).round(1)
    return m, {"k/m": (k / m).round(4), "from 1": (k + 1) / m, "round": rounded}[form], {}


@pytest.mark.parametrize("name", NAMES)
def test_fair_data_is_rejected_one_time_in_twenty(name, fair):
    m, x, options = fair
    if m == 2 and name in NEED_MORE_CATEGORIES:
        with pytest.raises(ValueError, match=NEED_MORE_CATEGORIES[name]):
            getattr(stats, name)(x, **options)
    else:
        assert_size(getattr(stats, name)(x, **options))


@pytest.mark.parametrize("name", ["permutation", "run_lengths", "runs_up_down"])
def test_order_tests_keep_their_size_on_counts_of_any_distribution(name):
    assert_size(getattr(stats, name)(np.random.default_rng(1).poisson(1.2, (800, 900))))


@pytest.mark.parametrize("name", ["run_lengths", "runs_above_below", "runs_up_down"])
def test_ties_do_not_hide_sorted_data(name):
    rolls = np.sort(rolled(6, 600)) + 1
    assert getattr(stats, name)(rolls).pvalue < 1e-20
    assert getattr(stats, name)(rolls, **DIE).pvalue < 1e-20


@pytest.mark.parametrize("name", NAMES)
@pytest.mark.parametrize("m", [256, 2**31 - 1, 2**64])
def test_wide_supports(name, m):
    x = np.random.default_rng(1).integers(m, size=3000, dtype=np.uint64)
    assert getattr(stats, name)(x, support=range(m)).pvalue > 1e-4
    assert stats.mean(x // 2, support=range(m)).pvalue < 1e-20


EVERY = np.array(list(itertools.product(range(1, 4), repeat=7)))


@pytest.mark.parametrize("name", ["autocorrelation", "mean", "runs_up_down", "variance"])
def test_z_has_exact_moments_over_all_sequences(name):
    z = getattr(stats, name)(EVERY, support=range(1, 4)).statistic
    assert (z.mean(), z.var()) == pytest.approx((0, 1))


def test_run_lengths_has_exact_moments_over_all_sequences():
    every = np.indices([3] * 12, np.int8).reshape(12, -1).T
    result = stats.run_lengths(every, support=range(3))
    assert_allclose(result.observed.mean(axis=0), result.expected[0])
    assert_allclose(np.cov(result.observed.T, bias=True), result.covariance)


@pytest.mark.parametrize(("name", "options"), [("ks", {}), ("max_of_t", {"t": 2})])
def test_the_distance_has_its_exact_mid_p(name, options):
    result = getattr(stats, name)(EVERY, support=range(1, 4), **options)
    distances = result.statistic.round(9)
    for d in np.unique(distances):
        exact = (distances > d).mean() + (distances == d).mean() / 2
        assert result.pvalue[distances == d] == pytest.approx(exact)
    assert np.array_equal(result.statistic > result.critical_value(0.1), result.rejects(0.1))


@pytest.mark.parametrize(("ones", "n"), [(60, 100), (90, 100), (5_003_000, 10**7)])
def test_the_distance_of_a_coin_has_binomial_tails(ones, n):
    exact = 2 * scipy.stats.binom.sf(ones - 1, n, 0.5)
    assert stepped_null(n, np.array([0.5, 1])).upper(ones / n - 0.5) == pytest.approx(
        exact, 1e-6, 0
    )


@pytest.mark.parametrize("n", [30, 500, 20_000])
def test_the_distance_on_many_categories_is_close_to_exact(n):
    cumulative = np.arange(1, 151) / 150
    exact, d = SteppedKolmogorov(n, tuple(cumulative[:-1]), ""), np.array([0.81, 1.31, 1.81])
    assert_allclose(stepped_null(n, cumulative).pvalue(d / n**0.5), exact.pvalue(d / n**0.5), 0.08)


def test_the_default_chi_square_has_a_cell_for_each_category():
    rolls = np.repeat(range(1, 7), [106, 95, 90, 102, 109, 98])
    result = stats.chi_square(rolls, **DIE)
    assert result.observed.tolist() == [106, 95, 90, 102, 109, 98]
    assert (result.statistic, result.df, result.pvalue) == pytest.approx((2.5, 5, 0.776495))
    assert result.notes == ()
    assert stats.chi_square(rolled(12, 600) / 12).df == 11
    assert stats.chi_square(rolled(70_000, 400_000), support=range(70_000)).df == 69_999


def test_categories_that_share_cells_unevenly_expect_their_share():
    assert_allclose(stats.chi_square(rolled(6, 60) + 1, 4, **DIE).expected, [20, 10, 20, 10])
    hands = Counter(
        len({k * 4 // 6 for k in hand}) for hand in itertools.product(range(6), repeat=3)
    )
    result = stats.poker(rolled(6, 648) + 1, 3, 4, **DIE)
    assert_allclose(result.expected, [hands[1], hands[2], hands[3]])
    assert "6 cells, not 10" in stats.chi_square(rolled(6, 60) + 1, 10, **DIE).notes[0]


def test_a_category_that_never_occurs_is_a_failure_and_a_guess_names_it():
    digits = rolled(9, 2000) + 1
    assert stats.chi_square(digits, support=range(10)).pvalue < 1e-30
    for test in stats.chi_square, stats.ks, stats.mean:
        assert test(digits / 10).pvalue > 1e-3
        assert "If 0 should occur, its absence is a defect" in test(digits / 10).notes[0]


def test_a_guess_sees_too_few_of_either_category():
    for p in 0.4, 0.6:
        assert stats.ks((np.random.default_rng(1).random(2000) < p) / 2).pvalue < 1e-10


def test_a_guess_is_made_only_where_it_matters():
    x = np.random.default_rng(1).random(5000)
    for test in stats.ks, stats.mean, stats.autocorrelation, stats.chi_square, stats.max_of_t:
        assert test(x[:100].round(2)).notes == test(x.round(5)).notes == ()
    assert "rounded to the nearest 1/100" in stats.ks(x.round(2)).notes[0]
    assert "taken to be 0 to 99/100" in stats.mean(np.floor(100 * x) / 100).notes[0]


def test_results_are_in_the_units_of_the_categories():
    rolls, options = 10 * rolled(6, 60) + 10, {"support": range(10, 61, 10)}
    assert stats.mean(rolls, **options).observed == pytest.approx(rolls.mean())
    assert stats.variance(rolls, **options).observed == pytest.approx(rolls.var(ddof=1))
    assert stats.runs_above_below(rolls, **options).threshold == 35
    assert stats.runs_above_below(rolls, 20, **options).above == np.count_nonzero(rolls >= 20)
    assert stats.ks([10, 10, 20, 20, 60], **options).location == 20
    assert stats.gap(rolls, 60, 61, **options).observed.sum() == np.count_nonzero(rolls == 60)
    assert stats.gap(rolls, 0.5, 1, **options).observed.sum() == np.count_nonzero(rolls >= 40)


def test_a_file_read_with_a_modulus_is_believed_and_stays_in_fractions():
    digits = rolled(9, 200)
    sample = rngext.io.read(io.StringIO("\n".join(map(str, digits))), modulus=12)
    assert stats.chi_square(sample).df == 11
    assert stats.mean(sample).observed == pytest.approx(digits.mean() / 12)
    assert stats.ks(sample, "uniform").statistic == stats.ks(digits / 12, "uniform").statistic


def test_a_certain_maximum_is_no_evidence():
    assert stats.max_of_t(rolled(2, 1000), 100, support=range(2)).pvalue == 0.5


def test_the_location_on_a_wide_support_is_a_value():
    assert stats.ks([10**6] * 5 + [9 * 10**6], support=range(10**7)).location == 10**6


def test_a_few_values_of_a_file_keep_their_classroom_distance():
    sample = rngext.io.read(io.StringIO("44 81 14 5 93"), modulus=100)
    assert stats.ks(sample).statistic == pytest.approx(0.26)


def test_a_file_read_with_a_wide_range_is_believed():
    sample = rngext.io.read(io.StringIO("1\n500000\n999999\n"), support=range(1, 10**6))
    assert stats.mean(sample).statistic == pytest.approx(0, abs=1e-9)


def test_two_level_draws_its_reference_from_the_same_categories():
    rolls = rolled(6, 30_000) + 1
    assert stats.two_level(stats.chi_square, rolls, 60, 500, **DIE).pvalue > 1e-3
    assert stats.two_level(stats.runs_up_down, rolls / 6, 60, 500).pvalue > 1e-3
    assert stats.two_level(stats.ks, np.random.PCG64(1), 60, 500, **DIE).pvalue > 1e-3
    too_even = np.random.default_rng(1).permuted(np.tile(range(1, 7), (500, 10)), axis=1).ravel()
    assert stats.two_level(stats.chi_square, too_even, 60, 500, **DIE).pvalue < 1e-20
