"""The gamma, beta, truncated normal and negative binomial, over parameters chosen at random."""

import math
import subprocess
import sys
from fractions import Fraction

import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal
from scipy import special
from support.exact_tails import beta_tails, truncated_normal_tails
from support.scripted import at
from support.sweeps import RANGES, assert_accurate, log_uniform, uniforms

from rngext import variates
from rngext.bitgen import _engine

both_ways = pytest.mark.parametrize("antithetic", [False, True])
every_range = pytest.mark.parametrize("name", RANGES)
ENDS = [0, 5e-324, 1e-300, 2**-53, 0.5, 1 - 2**-53]


@both_ways
@pytest.mark.parametrize("name", [name for name in RANGES if "extreme" not in name])
def test_against_mpmath(name, antithetic):
    assert_accurate(name, 40, antithetic, np.random.default_rng([1, antithetic]))


@both_ways
@every_range
def test_values_never_fall_as_u_rises(name, antithetic):
    """Each run of uniforms is of neighbouring doubles, or of the steps that they are rounded to."""
    rng = np.random.default_rng(2)
    variate, parameters = RANGES[name](rng, 3000)
    starts = uniforms(rng, len(parameters[0]), 1e-300)
    starts[:60] = np.resize([0.5, 0.25, 2**-7, 1 - 2**-7], 60)
    steps = np.minimum(starts, 1 - starts) * rng.choice([0, 2**-44, 2**-41], len(starts))
    u = starts + np.maximum(steps, np.spacing(starts)) * np.c_[-6:6]
    given = variates.given(u.clip(5e-324, 1 - 2**-53))
    drawn = variate(given, *parameters, size=u.shape, antithetic=antithetic)
    assert np.isfinite(drawn).all()
    assert (np.diff(drawn[:: -1 if antithetic else 1], axis=0) >= 0).all()


@both_ways
@every_range
def test_a_value_is_the_same_alone_and_in_every_kernel_set(name, antithetic, instruction_set):
    rng = np.random.default_rng(3)
    variate, parameters = RANGES[name](rng, 700)
    u = uniforms(rng, len(parameters[0]), 1e-300)
    u[:60] = np.resize(ENDS, 60)
    drawn = at(variate, u, *parameters, antithetic=antithetic)
    fixed = at(variate, u, *(p[0] for p in parameters), antithetic=antithetic)
    _engine.use_instruction_set("scalar")
    given = variates.given(u)
    alone = [variate(given, *p, antithetic=antithetic) for p in zip(*parameters, strict=True)]
    assert drawn.tobytes() == np.array(alone).tobytes()
    repeated = (np.full(len(u), p[0]) for p in parameters)
    assert_array_equal(fixed, at(variate, u, *repeated, antithetic=antithetic))


def test_special_cases_with_a_formula():
    u = np.concatenate([uniforms(np.random.default_rng(4), 500, 1e-30), [0]])
    assert_allclose(at(variates.gamma, u, 1, 3), -3 * np.log1p(-u), 1e-11)
    assert_allclose(at(variates.gamma, u, 0.5), special.erfinv(u) ** 2, 1e-11)
    assert_allclose(at(variates.beta, u, 1, 1), u, 1e-11)
    assert_allclose(at(variates.beta, u, 0.5, 0.5), np.sin(np.pi / 2 * u) ** 2, 1e-11)
    assert_allclose(
        at(variates.beta, u, 2.5, 1e300), at(variates.gamma, u, 2.5, 1e-300), 1e-11, 1e-322
    )
    assert_allclose(at(variates.truncated_normal, u, low=0), 2**0.5 * special.erfinv(u), 1e-10)
    assert_allclose(at(variates.truncated_normal, u, -1e200, 1, 0), -np.log1p(-u) / 1e200, 1e-11)
    assert_allclose(at(variates.truncated_normal, u, 0, 1e308, 0, 1), u, 1e-11)
    assert_array_equal(at(variates.gamma, u[:-1], 1e300), 1e300)
    assert_array_equal(at(variates.truncated_normal, u, 3, 2), at(variates.normal, u, 3, 2))
    assert_array_equal(
        at(variates.negative_binomial, u, 1, 0.01), at(variates.geometric, u, 0.01) - 1
    )


@both_ways
@pytest.mark.parametrize(
    ("variate", "parameters", "value"),
    [
        (variates.gamma, (0, 2), 0),
        (variates.gamma, (-0.0, 2), 0),
        (variates.gamma, (3, 0), 0),
        (variates.truncated_normal, (5, 0, 0, 9), 5),
        (variates.truncated_normal, (5, 0, 5, np.inf), 5),
        (variates.truncated_normal, (5, 1, 2, 2), 2),
        (variates.truncated_normal, (0, 1e-300, 1, 2), 1),
        (variates.negative_binomial, (7.5, 1), 0),
        (variates.negative_binomial, (1e300, 1), 0),
    ],
)
def test_distributions_of_one_value(variate, parameters, value, antithetic):
    assert at(variate, ENDS * 3, *parameters, antithetic=antithetic).tolist() == [value] * 18


def test_two_tiny_shapes_share_the_ends_by_their_ratio():
    assert at(variates.beta, [0.74, 0.76], 1e-310, 3e-310).tolist() == [0, 1]


@pytest.mark.parametrize(
    ("variate", "parameters", "ends"),
    [
        (variates.beta, (2, 1e7), [0, 1]),
        (variates.truncated_normal, (1, 2, 0.3, 7), [0.3, 7]),
        (variates.truncated_normal, (0, 1, 100, 101), [100, 101]),
        (variates.truncated_normal, (0, 1, -0.001, 0.002), [-0.001, 0.002]),
    ],
)
def test_a_uniform_of_zero_gives_a_finite_end(variate, parameters, ends):
    assert [at(variate, [0], *parameters, antithetic=way)[0] for way in (False, True)] == ends


@pytest.mark.parametrize(("n", "p"), [(1, 0.5), (2, 0.5), (1, 0.25), (3, 0.75), (10, 0.5)])
def test_a_uniform_that_is_the_cdf_of_k_failures_gives_k(n, p):
    p = Fraction(p)
    cdf = np.cumsum([math.comb(n + k - 1, k) * p**n * (1 - p) ** k for k in range(15)])
    drawn = at(variates.negative_binomial, cdf.astype(float), n, float(p))
    assert drawn.tolist() == list(range(15))


def test_the_steps_of_the_negative_binomial_are_in_place():
    """Means near 200 have the longest sums, and the distances straddle the sums' margin."""
    rng = np.random.default_rng(5)
    shapes = log_uniform(rng, 0.01, 1e9, 60)
    means = np.concatenate([rng.uniform(150, 210, 30), log_uniform(rng, 0.1, 1e6, 30)])
    for n, p in zip(shapes, shapes / (shapes + means), strict=True):
        k = variates.negative_binomial(rng, n, p)
        step = float(beta_tails(p, n, k + 1)[0])
        u = step + np.array([-2e-12, -1e-12, -1e-13, 1e-13, 1e-12, 2e-12])
        assert at(variates.negative_binomial, u, n, p).tolist() == [k] * 3 + [k + 1] * 3


@pytest.mark.parametrize("c", [-30, -9, -6, -4, 0, 3, 5, 7.9])
def test_a_truncated_normal_is_accurate_beside_a_bound(c):
    """A series gives the values within 2^-14 (1 + |c|) of a bound that is c deviations out."""
    x = 2.0**-14 * (1 + abs(c)) * np.array([0.01, 0.5, 0.99, 1.01])
    u = np.array([float(truncated_normal_tails(point, -c, 1, 0, np.inf)[0]) for point in x])
    above = at(variates.truncated_normal, u, -c, 1, 0)
    below = at(variates.truncated_normal, u, c, 1, -np.inf, 0, antithetic=True)
    # So near a bound, the probability is nearly in proportion to the distance.
    for drawn in above, -below:
        assert (abs(drawn / x - 1) * u <= np.minimum(1e-12, 1e-9 * u)).all()


def test_the_deepest_paths_fit_on_the_stack_that_musl_gives_a_thread():
    program = """
import threading, numpy as np, rngext
from rngext import variates
def draw():
    rng = rngext.default_rng(1)
    for first in 0.5, np.full(5000, 0.5):
        variates.gamma(rng, first, 1, 5000), variates.beta(rng, first, 2, 5000)
        variates.negative_binomial(rng, first, 1e-4, 5000)
        variates.truncated_normal(rng, first, 1, 100, 101, 5000)
    variates.multinomial(rng, 99, [0.01, 0.5, 0.49], 5000)
    print("drawn")
threading.stack_size(128 * 1024)
threading.Thread(target=draw).start()
"""
    assert subprocess.check_output([sys.executable, "-c", program], text=True) == "drawn\n"
