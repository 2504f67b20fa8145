"""A sampler's table against exact distribution functions."""

import math
import statistics
from fractions import Fraction

import mpmath as mp
import numpy as np
import pytest
from scipy import special, stats

from rngext.variates import Sampler, given

_rng = np.random.default_rng(1)
TAILS = np.rint(2.0 ** np.linspace(0, 51, 35)) / 2**53
UNIFORMS = np.sort([*_rng.random(60), 0.25, 0.3, 0.5, 0.5 - 1e-9, *TAILS, *(1 - TAILS)])
modern = pytest.mark.skipif(not hasattr(stats, "Mixture"), reason="needs SciPy 1.15")


def unit(x):
    return min(max(x, 0), 1)


def gamma_cdf(a):
    return lambda x: mp.gammainc(a, 0, max(x, 0), regularized=True)


def triangle_cdf(x, mode=0.3):
    return unit(x) ** 2 / mode if x < mode else 1 - (1 - unit(x)) ** 2 / (1 - mp.mpf(mode))


def truncated_cdf(low, high):
    return lambda x: unit((mp.ncdf(x) - mp.ncdf(low)) / (mp.ncdf(high) - mp.ncdf(low)))


def gap_cdf(x):
    return (unit(x) + 3 * unit(x - 2)) / 4


class OnlyCdf(stats.rv_continuous):
    def _cdf(self, x):
        return (np.clip(x, 0, 1) + 3 * np.clip(x - 2, 0, 1)) / 4


class OnlyDensity(stats.rv_continuous):
    def _pdf(self, x):
        return 6 * x * (1 - x)


GAPS = {
    "histogram": lambda: stats.rv_histogram(([1, 0, 3], [0, 1, 2, 3]), density=False),
    "only a CDF": lambda: OnlyCdf(a=0, b=3),
    "function": lambda: lambda u: np.where(u < 0.25, 4 * u, 2 + (4 * u - 1) / 3),
}
CONTINUOUS = {
    "gamma": (lambda: stats.gamma(2), gamma_cdf(2)),
    "pole at 0": (lambda: stats.gamma(0.05), gamma_cdf(0.05)),
    "two poles": (lambda: stats.beta(0.5, 0.5), lambda x: mp.asin(mp.sqrt(unit(x))) * 2 / mp.pi),
    "inner pole": (
        lambda: stats.dgamma(0.5),
        lambda x: (1 + mp.sign(x) * mp.erf(abs(x) ** 0.5)) / 2,
    ),
    "kink": (lambda: stats.triang(0.3), triangle_cdf),
    "Cauchy": (stats.cauchy, lambda x: 0.5 + mp.atan(x) / mp.pi),
    "Pareto": (lambda: stats.pareto(1.5), lambda x: 1 - mp.mpf(max(x, 1)) ** -1.5),
    "truncated": (lambda: stats.truncnorm(-1, 2), truncated_cdf(-1, 2)),
    "half": (lambda: stats.truncnorm(0, np.inf), truncated_cdf(0, mp.inf)),
    "far from 0": (lambda: stats.norm(1e6, 0.125), lambda x: mp.ncdf(x, 1e6, 0.125)),
    "not frozen": (lambda: stats.norm, mp.ncdf),
    "only a density": (lambda: OnlyDensity(a=0, b=1), lambda x: unit(x) ** 2 * (3 - 2 * unit(x))),
    "1 - u": (lambda: lambda u: -np.log(1 - u), lambda x: -mp.expm1(-x)),
    "scalar function": (lambda: statistics.NormalDist().inv_cdf, mp.ncdf),
    **{f"gap, {name}": (make, gap_cdf) for name, make in GAPS.items()},
}
MODERN = {
    "normal": (lambda: stats.Normal(mu=1, sigma=2), lambda x: mp.ncdf(x, 1, 2)),
    "truncated": (lambda: stats.truncate(stats.Normal(), -1, 2), truncated_cdf(-1, 2)),
    "gap": (
        lambda: stats.Mixture([stats.Uniform(a=a, b=a + 1) for a in (0, 2)], weights=[0.25, 0.75]),
        gap_cdf,
    ),
}


def assert_within_bounds(sampler, cdf, uniforms=UNIFORMS, digits=40):
    """Some number within two last places of each variate meets both bounds."""
    with mp.workdps(digits):
        for u, x in zip(uniforms.tolist(), sampler.quantile(uniforms).tolist(), strict=True):
            allowed, step = min(1e-12, 1e-9 * min(u, 1 - u)), 2 * math.ulp(x)
            assert cdf(mp.mpf(x) - step) - allowed <= u <= cdf(mp.mpf(x) + step) + allowed


def assert_rising(sampler):
    """Around the joints of rows and pieces, neighbouring doubles included."""
    joints = np.outer(2.0 ** -np.arange(2, 54), 1 + np.arange(8) / 8).ravel()
    centres = np.concatenate([joints, 1 - joints, [0.3, 0.5]])
    u = np.sort((centres.view(np.int64)[:, None] + np.arange(-20, 20)).view(float), axis=None)
    x = sampler.quantile(u[u < 1])
    assert (np.diff(x) >= -3 * np.spacing(abs(x[1:]))).all()


@pytest.mark.parametrize(
    ("make", "cdf"),
    [
        *(pytest.param(*case, id=name) for name, case in CONTINUOUS.items()),
        *(pytest.param(*case, id=f"new {name}", marks=modern) for name, case in MODERN.items()),
    ],
)
def test_continuous(make, cdf):
    distribution = make()
    sampler = Sampler(distribution)
    assert 0 < sampler.error <= 1e-12
    assert_within_bounds(sampler, cdf)
    assert_rising(sampler)
    x = sampler.quantile([0, 5e-324, 1e-300, *UNIFORMS, 1])
    low, high = distribution.support() if hasattr(distribution, "support") else (-1e3, 1e3)
    assert np.isfinite(x).all()
    assert low <= x.min() < x.max() <= high
    if cdf is gap_cdf:
        near = 0.25 + np.outer([-1, 1], [0, *2.0 ** -np.arange(30, 55)])
        assert (abs(sampler.quantile(near) - 1.5) >= 0.5).all()


def test_tails_go_far_beyond_the_53_bit_uniforms():
    u = 10.0 ** -np.linspace(17, 300, 30)
    normal = Sampler(stats.norm())
    assert_within_bounds(normal, mp.ncdf, u)
    assert_within_bounds(Sampler(stats.gamma(2)), gamma_cdf(2), u)
    upper = normal(given(u), len(u), antithetic=True)
    np.testing.assert_allclose(special.ndtr(-upper), u, rtol=1e-9)


@pytest.mark.parametrize("kappa", [50, 3000])
def test_a_density_is_followed_where_the_cdf_is_an_approximation(kappa):
    def cdf(x):
        cuts = [x - d / mp.sqrt(kappa) for d in (16, 4, 1, 0) if x - d / mp.sqrt(kappa) > -mp.pi]
        area = mp.quad(lambda t: mp.exp(kappa * (mp.cos(t) - mp.cos(x))), [-mp.pi, *cuts])
        return area * mp.exp(kappa * mp.cos(x)) / (2 * mp.pi * mp.besseli(0, kappa))

    sampler, u = Sampler(stats.vonmises(kappa)), np.array([2.0**-53, 2.0**-20, 0.125, 0.375])
    assert_within_bounds(sampler, cdf, u, digits=20)
    np.testing.assert_allclose(sampler.quantile(1 - u), -sampler.quantile(u), rtol=1e-10)


def test_a_density_that_is_not_the_cdfs_is_not_followed():
    class Inconsistent(stats.rv_continuous):
        def _pdf(self, x):
            return stats.norm.pdf(x)

        def _cdf(self, x):
            return stats.norm.cdf(x / 1.1).round(9)

    with pytest.raises(ValueError, match="cannot make a sampler"):
        Sampler(Inconsistent())


def test_the_error_is_a_fair_measure():
    u, sampler = np.random.default_rng(2).random(10**5), Sampler(stats.gamma(0.05))
    worst = abs(special.gammainc(0.05, sampler.quantile(u)) - u).max()
    assert worst / 2 < sampler.error < worst * 10


def test_a_function_is_followed_as_far_as_its_own_rounding_allows():
    sampler, u = Sampler(lambda u: np.tan(np.pi * (u - 0.5))), UNIFORMS
    assert abs(np.arctan(sampler.quantile(u)) / np.pi + 0.5 - u).max() < 1e-12


def test_an_end_at_zero_that_scipy_reaches_by_subtracting():
    u, sampler = UNIFORMS, Sampler(stats.beta(0.5, 0.5, loc=-1))
    assert abs(sampler.quantile(u) + np.cos(u * np.pi / 2) ** 2).max() < 1e-12


def test_a_function_with_flat_stretches_and_jumps():
    sampler = Sampler(lambda u: np.floor(3 * u))
    assert sampler.quantile([0, 0.333, 0.334, 0.9]).tolist() == [0, 0, 1, 2]
    assert Sampler(stats.bernoulli(0.3).ppf).quantile([0, 0.69, 0.71, 1]).tolist() == [0, 0, 1, 1]
    assert Sampler(lambda u: 7).quantile([0, 0.5, 1]).tolist() == [7, 7, 7]


def upper_tail(ratio):
    return lambda k: mp.mpf(ratio) ** k


def zipfian_tail(a, n):
    def beyond(k):
        return mp.zeta(a, k + 1) - mp.zeta(a, n + 1)

    return lambda k: beyond(k) / beyond(0)


class OnlyProbabilities(stats.rv_discrete):
    def _pmf(self, k):
        return 0.5**k


# Each has the exact P(X > k).
DISCRETE = {
    "Poisson": (stats.poisson(4), lambda k: mp.gammainc(k + 1, 0, 4, True) if k >= 0 else 1),
    "shifted": (stats.geom(0.3, loc=-9), lambda k: (1 - mp.mpf(0.3)) ** (k + 9)),
    "long": (stats.geom(2**-14), upper_tail(1 - 2**-14)),
    "too long to list": (stats.geom(2**-24), upper_tail(1 - 2**-24)),
    "power law": (stats.zipf(2.5), lambda k: mp.zeta(2.5, k + 1) / mp.zeta(2.5)),
    "wide": (stats.randint(0, 10**9 + 7), lambda k: 1 - mp.mpf(k + 1) / (10**9 + 7)),
    "slow in SciPy": (stats.zipfian(0.99, 10**5), zipfian_tail(0.99, 10**5)),
    "slow and long": (stats.zipfian(0.5, 10**8, loc=-3), lambda k: zipfian_tail(0.5, 10**8)(k + 3)),
    "only probabilities": (OnlyProbabilities(a=1), upper_tail(0.5)),
}


@pytest.mark.parametrize(("distribution", "sf"), DISCRETE.values(), ids=DISCRETE)
def test_discrete_is_the_exact_quantile(distribution, sf):
    drawn = Sampler(distribution).quantile(UNIFORMS)
    assert drawn.dtype == np.int64
    with mp.workdps(30):
        for u, k in zip(UNIFORMS.tolist(), drawn.tolist(), strict=True):
            slack = 0 if min(u, 1 - u) < 1e-11 else 2.0**-52  # SciPy's own CDF is rounded
            assert sf(k) - slack <= 1 - mp.mpf(u) < sf(k - 1) + slack


@pytest.mark.parametrize(
    "distribution", [stats.binom(20, 0.3), stats.betabinom(30, 2, 5), stats.skellam(3, 8)]
)
def test_the_cdf_of_a_value_gives_that_value(distribution):
    k = np.arange(*distribution.ppf([1e-9, 1 - 1e-9]))
    sampler = Sampler(distribution)
    assert sampler.quantile(distribution.cdf(k)).tolist() == k.tolist()
    assert sampler.quantile(distribution.cdf(k) + 1e-14).tolist() == (k + 1).tolist()


def test_a_listed_distribution_may_be_sparse():
    distribution = stats.rv_discrete(values=([-5, 0, 7, 10**15], [0, 0.25, 0.25, 0.5]))
    assert Sampler(distribution).quantile([0, 0.25, 0.3, 1]).tolist() == [0, 0, 7, 10**15]
    assert Sampler(distribution(loc=1)).quantile(0.3) == 8


@pytest.mark.skipif(not hasattr(stats, "Binomial"), reason="needs SciPy 1.16")
def test_a_discrete_distribution_of_the_newer_style():
    cdf = np.cumsum([float(Fraction(math.comb(9, k), 2**9)) for k in range(10)])
    drawn = Sampler(stats.Binomial(n=9, p=0.5)).quantile(cdf - 1e-9)
    np.testing.assert_array_equal(drawn, np.arange(10, dtype=np.int64), strict=True)
