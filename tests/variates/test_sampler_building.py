"""What a build may cost, and what it must not depend on: clock, scale, location and platform."""

import io
import itertools
import math
import pickle
import sys
import types
from fractions import Fraction

import mpmath as mp
import numpy as np
import pytest
from scipy import stats

from rngext.variates import Sampler
from rngext.variates._building import _sums, budget


@pytest.mark.parametrize(
    "distribution", [stats.nbinom(0.5, 1e-3), stats.beta(2, 5), np.sqrt], ids=["list", "cdf", "ppf"]
)
def test_the_table_is_the_same_however_slowly_it_is_built(distribution, monkeypatch, capsys):
    monkeypatch.setattr(budget, "monotonic", lambda: 0)
    idle = pickle.dumps(Sampler(distribution))
    assert capsys.readouterr() == ("", "")
    monkeypatch.setattr(budget, "monotonic", itertools.count(step=3600).__next__)
    assert pickle.dumps(Sampler(distribution)) == idle
    assert "building a sampler of" in capsys.readouterr().err


def test_a_slow_build_needs_no_working_standard_error(monkeypatch):
    def broken(text):
        raise BrokenPipeError

    closed, logged = io.StringIO(), []
    closed.close()
    pipe = types.SimpleNamespace(write=broken, isatty=lambda: True)
    monkeypatch.setattr(budget, "monotonic", itertools.count(step=3600).__next__)
    for stream in None, closed, pipe, types.SimpleNamespace(write=logged.append):
        with monkeypatch.context() as patch:
            patch.setattr(sys, "stderr", stream)
            assert Sampler(np.sqrt).quantile(0.25) == pytest.approx(0.5)
    assert logged[0].startswith("building a sampler of sqrt")


def test_a_build_stops_at_its_budget(monkeypatch):
    monkeypatch.setattr(budget, "MOST_VALUES", 10**5)
    sizes = []

    def staircase(u):
        sizes.append(np.size(u))
        return np.floor(1000 * u)

    with pytest.raises(ValueError, match=r"sampler of staircase: .* budget"):
        Sampler(staircase)
    assert 10**4 < sum(sizes) <= 10**5


def test_a_bare_density_is_called_on_arrays_and_within_the_budget(monkeypatch):
    sizes = []

    class Bell(stats.rv_continuous):
        def _pdf(self, x):
            sizes.append(np.size(x))
            return np.exp(-x * x / 2) / math.sqrt(2 * math.pi)

    assert Sampler(Bell()(3, 2)).quantile(0.975) == pytest.approx(stats.norm.ppf(0.975, 3, 2))
    assert len(sizes) < 400  # SciPy's own search makes over 5,000 calls
    sizes.clear()
    monkeypatch.setattr(budget, "MOST_VALUES", 2000)
    with pytest.raises(ValueError, match="budget"):
        Sampler(Bell())
    assert sum(sizes) <= 2000


def unit(z):
    return min(max(z, 0), 1)


# The exact CDF of each standard distribution, and the range of each shape.
FAMILIES = {
    "gamma": (lambda z, a: mp.gammainc(a, 0, max(z, 0), regularized=True), [(0.003, 0.1)]),
    "beta": (lambda z, a, b: mp.betainc(a, b, 0, unit(z), True), [(0.005, 0.1), (0.005, 50)]),
    "powerlaw": (lambda z, a: unit(z) ** a, [(0.005, 30)]),
    "weibull_min": (lambda z, c: -mp.expm1(-(max(z, 0) ** c)), [(0.02, 20)]),
    "weibull_max": (lambda z, c: mp.exp(-(max(-z, 0) ** c)), [(0.02, 20)]),
    "lognorm": (lambda z, s: mp.ncdf(mp.log(z) / s) if z > 0 else 0, [(0.01, 5)]),
    "loguniform": (lambda z, a, b: mp.log(max(z, a) / a, b / a), [(1e-3, 15), (16, 1e4)]),
    "truncpareto": (lambda z, b, c: (1 - max(z, 1) ** -b) / (1 - c**-b), [(0.1, 5), (1.5, 100)]),
}
TAILS = 2.0 ** -np.arange(2, 53, 7)
UNIFORMS = [*TAILS, 0.4, 0.5, 0.7, *(1 - TAILS)]


def random_cases():
    rng = np.random.default_rng(1)

    def between(low, high):
        return float(f"{low * (high / low) ** rng.random():.3g}")

    for (name, (_, ranges)), is_shifted in itertools.product(FAMILIES.items(), [0, 0, 1]):
        shapes, scale = [between(*ends) for ends in ranges], between(1e-3, 1e6)
        yield name, shapes, is_shifted * scale * between(0.01, 1e6) * rng.choice([-1, 1]), scale


@pytest.mark.parametrize(
    ("name", "shapes", "loc", "scale"),
    [
        ("gamma", [0.01], 0, 100),
        ("gamma", [0.01], 0, 1e300),
        ("powerlaw", [0.0369], 0, 244),
        ("weibull_min", [0.026], 0, 1e28),
        ("beta", [0.0473, 0.00727], 0, 1),
        ("loguniform", [0.11, 16], 0, 1),
        ("loguniform", [15.1, 50.89], -68.1, 1),
        ("truncpareto", [0.136, 1.948], 0, 1),
        *random_cases(),
    ],
    ids=str,
)
def test_any_scale_and_location_give_a_small_and_right_table(name, shapes, loc, scale, monkeypatch):
    monkeypatch.setattr(budget, "MOST_VALUES", 2**22)
    sampler = Sampler(getattr(stats, name)(*shapes, loc, scale))
    assert len(pickle.dumps(sampler)) < 600_000

    def cdf(x):
        return FAMILIES[name][0]((x - loc) / scale, *map(mp.mpf, shapes))

    with mp.workdps(40):
        for u, x in zip(UNIFORMS, sampler.quantile(UNIFORMS).tolist(), strict=True):
            allowed = min(1e-12, 1e-9 * min(u, 1 - u))
            step = max(4 * math.ulp(max(abs(x), abs(x - loc))), 2.0**-1022 * scale)
            assert cdf(mp.mpf(x) - step) - allowed <= u <= cdf(mp.mpf(x) + step) + allowed


class ScaledPole(stats.rv_continuous):
    def _cdf(self, x):
        return np.minimum(x / 1e99, 1) ** 0.02


@pytest.mark.parametrize("distribution", [ScaledPole(a=0, b=1e99), lambda u: 1e99 * u**50])
def test_a_scale_may_be_hidden_in_a_function(distribution):
    u = np.geomspace(1e-5, 0.9, 50)
    np.testing.assert_allclose((Sampler(distribution).quantile(u) / 1e99) ** 0.02, u, rtol=1e-9)


def test_a_density_far_from_zero():
    class Cubic(stats.rv_continuous):
        def _pdf(self, x):
            return 4 * x**3

    u = np.linspace(0, 1, 99)
    x = Sampler(Cubic(a=0, b=1)(1e6, 0.01)).quantile(u)
    assert abs(x - (1e6 + 0.01 * u**0.25)).max() <= 4 * math.ulp(1e6)


def test_a_table_that_needs_many_pieces_gets_them():
    data = np.sort(np.random.default_rng(1).normal(size=400))
    grid, u = np.linspace(0, 1, len(data)), np.random.default_rng(2).random(10**4)
    x = Sampler(lambda u: np.interp(u, grid, data)).quantile(u)
    assert abs(np.interp(x, data, grid) - u).max() < 1e-12


@pytest.mark.parametrize("distribution", [stats.betabinom(1000, 2, 5), stats.truncnorm(-1, 2)])
def test_no_table_needs_a_long_double(distribution, monkeypatch):
    expected = pickle.dumps(Sampler(distribution))
    monkeypatch.setattr(np, "longdouble", np.float64)
    assert pickle.dumps(Sampler(distribution)) == expected


def to_64_bits(x):
    exponent = x.numerator.bit_length() - x.denominator.bit_length()
    last_place = Fraction(2) ** (exponent - 63 - (x < Fraction(2) ** exponent))
    return round(x / last_place) * last_place


@pytest.mark.parametrize("octaves", [1, 30, 1060])
def test_sums_are_rounded_to_64_bits(octaves):
    rng = np.random.default_rng(octaves)
    terms = np.sort(rng.random(3000) * 2.0 ** -rng.integers(0, octaves, 3000))
    terms *= (1 + 1e-11) / terms.sum()
    exact = list(itertools.accumulate(map(Fraction, terms), lambda a, b: to_64_bits(a + b)))
    assert _sums.running_sums(terms).tolist() == list(map(float, exact))
    excess = _sums.excess_over_one(terms)
    assert excess == exact[-1] - 1
    scale, margin = to_64_bits(1 / exact[-1]), 2.0**-51
    assert _sums.correction_for(excess) == scale - 1
    scaled = [float(to_64_bits(to_64_bits(x * scale) * (1 + Fraction(margin)))) for x in exact]
    sums = _sums.running_sums(terms, float(scale - 1), margin)
    np.testing.assert_allclose(sums, scaled, rtol=0, atol=1e-300)
