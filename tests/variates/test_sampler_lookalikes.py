"""Densities, CDFs and data are refused where a quantile function is meant, and nothing else is."""

import functools
import math
import statistics
import types

import numpy as np
import pytest
from scipy import interpolate, special, stats

from rngext import variates
from rngext.variates import Sampler

DATA = np.sort(np.random.default_rng(1).normal(5, 2, 30))
SHARES = np.linspace(0, 1, len(DATA))
KDE = stats.gaussian_kde(DATA)


def anonymous(function):
    return lambda x: function(x)


NAMED = {
    "kde": (KDE, "estimate of a density.*Sampler.empirical"),
    "kde's method": (KDE.evaluate, "estimate of a density"),
    "ecdf": (stats.ecdf(DATA), "empirical CDF.*Sampler.discrete"),
    "ecdf's method": (stats.ecdf(DATA).cdf.evaluate, "empirical CDF"),
    "pdf": (stats.beta(2, 1).pdf, "a density.*the distribution itself"),
    "partial": (functools.partial(stats.norm.logpdf, loc=5), "a density"),
    "cdf": (statistics.NormalDist().cdf, "a CDF"),
    "ufunc": (special.ndtr, "a CDF"),
    "sf": (stats.norm.sf, "survival function"),
    "rvs": (stats.norm.rvs, "draws"),
    "data": (DATA, "data.*Sampler.empirical"),
}


@pytest.mark.parametrize(("lookalike", "message"), NAMED.values(), ids=NAMED)
def test_refused_by_name(lookalike, message):
    with pytest.raises(TypeError, match=message):
        Sampler(lookalike)
    with pytest.raises(TypeError, match=message):
        variates.inverse(variates.given([0.5]), lookalike)


def test_the_estimates_of_statsmodels_are_refused():
    ecdf = pytest.importorskip("statsmodels.distributions.empirical_distribution").ECDF(DATA)
    with pytest.raises(TypeError, match="ECDF is an empirical CDF"):
        Sampler(ecdf)
    with pytest.raises(TypeError, match="is a CDF"):
        Sampler(anonymous(ecdf))


@pytest.mark.parametrize(
    "distribution",
    [
        *(stats.norm(mean, 1) for mean in (5, 0, 1000, -1000)),
        stats.norm(0.5, 0.1),
        stats.cauchy(5),
        stats.gamma(3),
        stats.pareto(2),
        stats.uniform(0, 10),
        stats.poisson(3),
        stats.randint(1, 7),
    ],
    ids=lambda distribution: f"{distribution.dist.name}{distribution.args}",
)
def test_refused_by_values(distribution):
    with pytest.raises(TypeError, match="is a CDF"):
        Sampler(anonymous(distribution.cdf))
    with pytest.raises(TypeError, match="is a density"):
        Sampler(anonymous(getattr(distribution, "pmf", None) or distribution.pdf))


@pytest.mark.parametrize(
    ("function", "kind"),
    [
        (anonymous(KDE), "density"),
        (lambda x: math.exp(-((x - 5) ** 2) / 2), "density"),
        (lambda x: x**4 * np.exp(-x), "density"),
        (lambda x: 1 - math.exp(-x / 3), "CDF"),
        (lambda x: np.exp(x) / (1 + np.exp(x)), "CDF"),
        (lambda x: np.interp(x, DATA, SHARES), "CDF"),
        (lambda u: stats.norm.cdf(u, 5, 2), "CDF"),
        (lambda u: KDE(u), "density"),
    ],
)
def test_formulas_are_refused_too(function, kind):
    with pytest.raises(TypeError, match=f"is a {kind}"):
        Sampler(function)


@pytest.mark.parametrize(
    "interpolator",
    [
        interpolate.interp1d,
        interpolate.PchipInterpolator,
        functools.partial(interpolate.make_interp_spline, k=1),
        functools.partial(interpolate.UnivariateSpline, k=1, s=0),
        interpolate.BarycentricInterpolator,
    ],
)
def test_an_interpolator_is_judged_by_its_knots(interpolator):
    shares, values = np.array([0, 0.5, 1]), np.array([-1.0, 1, 4])
    assert Sampler(interpolator(shares, values)).quantile(0.5) == pytest.approx(1)
    for x, y in (values, shares), (values, 100 * shares), (100 * shares, values):
        with pytest.raises(TypeError, match=f"values from {x[0]:g} to {x[-1]:g}.*swap"):
            Sampler(interpolator(x, y))


@pytest.mark.parametrize(
    "function",
    [
        lambda u: u,
        lambda u: 0 * u,
        lambda u: np.clip(u, 0, 1) ** 2,
        lambda u: np.where(u <= 1, u * u, 0),
        lambda u: np.where(u < 0.3, 0.5, 1),
        lambda u: np.sin(np.pi * u / 2) ** 2,
        lambda u: u / (2 - u),
        lambda u: 0.01 / (1 - 0.9 * u) ** 2,  # a bounded Pareto, which dies away beyond its pole
        lambda u: stats.beta.ppf(u / 2, 2, 2),  # truncated: its area up to u = 2 is 1
        lambda u: stats.beta.ppf(0.5 + u / 2, 2, 1),
        lambda u: [0.1, 0.2, 0.5][int(3 * u)],
        lambda u: u / (1 + u),
        lambda u: np.clip(0.2 + u / 2, 0, 1),
        lambda p: special.expit(4 * p - 2),
        lambda u: np.interp(u, [0, 1], [0.1, 0.8], left=0, right=1),
        interpolate.PchipInterpolator([0, 0.5, 1], [0, 0.2, 1]),
        interpolate.interp1d([0, 1], [0.1, 0.8], bounds_error=False, fill_value=(0, 1)),
        interpolate.BSpline([-1, 0, 1, 2], [3, 5], 1),
    ],
)
def test_quantile_functions_that_resemble_them_are_taken(function):
    u = [0.01, 0.25, 0.6, 0.99]
    expected = [float(function(x)) for x in u]
    assert Sampler(function).quantile(u).tolist() == pytest.approx(expected, abs=1e-10)


def test_a_ppf_is_taken_on_trust():
    sampler = Sampler(types.SimpleNamespace(ppf=np.tanh))
    assert sampler.quantile(0.5) == pytest.approx(math.tanh(0.5))


@pytest.mark.parametrize(
    "quantile", [stats.binom(3, 0.1).ppf, stats.expon(0, 1e-3).ppf], ids=["count", "unbounded"]
)
def test_what_may_be_a_search_is_never_asked_beyond_one(quantile):
    asked = []

    def search(u):
        asked.append(np.max(u))
        return quantile(u)

    Sampler(search)
    assert max(asked) < 1 + 1e-9
