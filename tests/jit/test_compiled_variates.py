"""Variates inside Numba equal the interpreter's to the bit, and raise as they do."""

import itertools

import numba
import numpy as np
import pytest
import scipy.stats
from numba.core.errors import TypingError

import rngext
from rngext import variates
from rngext.variates.access import DISTRIBUTIONS

STREAMS = rngext.Streams(rngext.MRG32k3a(42))
GOOD = {
    "uniform": (-1.5, 4, 0),
    "exponential": (2.5, 0, 0),
    "normal": (0.1, 3, 0),
    "lognormal": (0.2, 0.7, 0),
    "weibull": (1.5, 2, 0),
    "triangular": (0, 1, 3),
    "poisson": (4, 0, 0),
    "binomial": (30, 0.3, 0),
    "geometric": (0.2, 0, 0),
    "integers": (-3, 7, 0),
    "gamma": (1.5, 2, 0),
    "beta": (0.5, 3, 0),
    "truncated_normal": (1, 2, 4),
    "negative_binomial": (2.5, 0.2, 0),
}
NAMES = [*GOOD, "random", "word"]


def named(rng, distribution, a, b, c, antithetic):
    if distribution == 0:
        return variates.uniform(rng, a, b, antithetic=antithetic)
    if distribution == 1:
        return variates.exponential(rng, scale=a, antithetic=antithetic)
    if distribution == 2:
        return variates.normal(rng, a, b, antithetic=antithetic)
    if distribution == 3:
        return variates.lognormal(rng, a, b, antithetic=antithetic)
    if distribution == 4:
        return variates.weibull(rng, a, scale=b, antithetic=antithetic)
    if distribution == 5:
        return variates.triangular(rng, a, b, c, antithetic=antithetic)
    if distribution == 6:
        return variates.poisson(rng, a, antithetic=antithetic)
    if distribution == 7:
        return variates.binomial(rng, a, b, antithetic=antithetic)
    if distribution == 8:
        return variates.geometric(rng, a, antithetic=antithetic)
    if distribution == 9:
        return variates.integers(rng, a, b, antithetic=antithetic)
    if distribution == 10:
        return variates.gamma(rng, a, b, antithetic=antithetic)
    if distribution == 11:
        return variates.beta(rng, a, b, antithetic=antithetic)
    if distribution == 12:
        return variates.truncated_normal(rng, a, b, high=c, antithetic=antithetic)
    if distribution == 13:
        return variates.negative_binomial(rng, a, b, antithetic=antithetic)
    return rng.random() if distribution == 14 else rng.random(dtype=np.float32)


compiled_named = numba.njit(named, fastmath=True)  # which must reach neither values nor checks


@numba.njit
def from_stream(streams, requests):
    rng, out = streams[1, 2], np.empty(len(requests))
    for k, row in enumerate(requests):
        out[k] = compiled_named(rng, int(row[0]), row[1], row[2], row[3], row[4] != 0)
    return out, rng.random()


def request(name, antithetic=False, times=1, parameters=None):
    return [(NAMES.index(name), *(parameters or GOOD.get(name, (0, 0, 0))), antithetic)] * times


def assert_as_interpreted(streams, requests):
    rng = streams[1, 2]
    expected = [float(named(rng, *row)) for row in requests]
    drawn, following = from_stream(streams, np.array(requests, float))
    assert (drawn.tolist(), following) == (expected, rng.random())


def test_every_distribution_is_tested():
    assert GOOD.keys() == DISTRIBUTIONS.keys()


@pytest.mark.parametrize("name", GOOD)
@pytest.mark.parametrize("cls", [rngext.MRG32k3a, rngext.MRG32k3a53, rngext.MINSTD, rngext.LCG64])
def test_long_runs_which_are_inverted_ahead(cls, name):
    requests = request(name, False, 1100) + request(name, True, 1100)
    assert_as_interpreted(rngext.Streams(cls(1)), requests)


def test_requests_that_keep_changing():
    chance, requests = np.random.default_rng(2), []
    for _ in range(300):
        name, times = chance.choice(NAMES), chance.choice([1, 2, 17, 40, 150])
        requests += request(name, bool(chance.integers(2)), times)
    for name in "uniform", "normal", "lognormal", "weibull":
        for second in 1, 2, 1:
            requests += request(name, times=50, parameters=(0.3, second, 0))
    for name in "uniform", "exponential", "normal":
        for pair in [*np.sort(chance.random((100, 2))), (0, 0), (1e301, 2e301), (1, 1e305)]:
            requests += request(name, pair[0] > 0.5, parameters=(*pair, 0))
    for turns in NAMES[:3], NAMES[1:4], NAMES[3:5], NAMES[:-1]:
        requests += [request(name)[0] for name in turns] * 400
    for high in 4, 1, 4:
        requests += request("truncated_normal", times=50, parameters=(1, 2, high))
    requests += request("exponential", times=50, parameters=(np.inf, 0, 0))
    for gap in 1, 4, 5:
        requests += (request("exponential") + request("random", times=gap)) * 500
    assert_as_interpreted(STREAMS, requests)


@pytest.mark.parametrize("make", [np.random.default_rng, rngext.default_rng])
def test_a_generator_that_is_passed_in_moves(make):
    rng, twin = make(1), make(1)
    for name, antithetic in itertools.product(GOOD, [False, True] * 5):
        distribution, *parameters, _ = request(name)[0]
        arguments = distribution, *map(float, parameters), antithetic
        assert compiled_named(rng, *arguments) == named(twin, *arguments)
    assert rng.bit_generator.state == twin.bit_generator.state


@pytest.mark.parametrize(
    ("name", "parameters"),
    [
        ("uniform", (2, 1, 0)),
        ("exponential", (-1, 0, 0)),
        ("exponential", (np.nan, 0, 0)),
        ("exponential", (1e308, 0, 0)),
        ("uniform", (-1e308, 1e308, 0)),
        ("normal", (0, np.nan, 0)),
        ("normal", (np.inf, 1, 0)),
        ("lognormal", (0, -1, 0)),
        ("weibull", (0, 1, 0)),
        ("triangular", (0, 4, 3)),
        ("poisson", (-1, 0, 0)),
        ("binomial", (10, 1.5, 0)),
        ("binomial", (2.5, 0.5, 0)),
        ("binomial", (np.nan, 0.5, 0)),
        ("geometric", (0, 0, 0)),
        ("integers", (3, 3, 0)),
        ("integers", (0, 1e30, 0)),
        ("gamma", (np.nan, 1, 0)),
        ("beta", (1, 0, 0)),
        ("truncated_normal", (0, 1, np.nan)),
        ("negative_binomial", (1, 0, 0)),
    ],
)
def test_bad_parameters_raise_and_draw_nothing(name, parameters):
    rng, arguments = rngext.default_rng(1), (NAMES.index(name), *map(float, parameters), False)
    for draw in named, compiled_named:
        with pytest.raises(ValueError, match=r"\w+ \w+"):
            draw(rng, *arguments)
    assert rng.random() == rngext.default_rng(1).random()
    with pytest.raises(ValueError, match=r"\w+ \w+"):
        from_stream(
            STREAMS, np.array(request(name, times=40) + request(name, False, 1, parameters), float)
        )


def test_defaults_sizes_and_types():
    @numba.njit
    def draws(streams):
        rng = streams[0]
        singles = variates.uniform(rng), variates.exponential(rng), variates.normal(rng)
        more = variates.lognormal(rng), variates.weibull(rng, 2), variates.integers(rng, 2**63)
        return singles + more, variates.poisson(rng, 3, (20, 3))

    (singles, array), (expected, expected_array) = draws(STREAMS), draws.py_func(STREAMS)
    assert [(type(x), x) for x in singles] == [(type(x), x) for x in expected]
    np.testing.assert_array_equal(array, expected_array, strict=True)


@numba.njit
def sample(streams, one, other, rng):
    own, runs = streams[3], []
    for sampler, antithetic in (one, False), (other, False), (other, True):
        for _ in range(700):
            runs.append(sampler(own, antithetic=antithetic))
    return [*runs, one(rng), one(rng)]


@pytest.mark.parametrize(
    ("make", "one", "other"),
    [
        (variates.Sampler, [scipy.stats.gamma(2)], [scipy.stats.t(3)]),
        (variates.Sampler.empirical, [[1, 5, 2, 8]], [[0, 1, 5], [3, 1]]),
        (variates.Sampler.discrete, [[1, 2, 7], [0.2, 0.3, 0.5]], [[-4, 0], [0.9, 0.1]]),
        (variates.Sampler.discrete, [["ab", "c"], [0.3, 0.7]], [["d", "ef"], [0.5, 0.5]]),
    ],
)
def test_samplers(make, one, other):
    drawn, expected = (
        f(STREAMS, make(*one), make(*other), np.random.default_rng(1))
        for f in (sample, sample.py_func)
    )
    assert drawn == expected


@pytest.mark.parametrize(
    ("use", "said"),
    [
        (lambda rng: variates.exponential(1.0), "rng must be a Generator"),
        (lambda rng: variates.exponential(rng, "2"), "scale must be a number"),
        (lambda rng: variates.discrete(rng, (1, 2), (0.5, 0.5)), r"Sampler\.discrete"),
    ],
)
def test_what_cannot_be_compiled_says_why(use, said):
    with pytest.raises(TypingError, match=said):
        numba.njit(use)(rngext.default_rng(1))


def test_given_uniforms_and_python_objects_are_refused():
    with pytest.raises(TypingError, match="given"):
        compiled_named(variates.given([0.5]), 1, 1.0, 0.0, 0.0, False)
    objects = variates.Sampler.discrete([None, "a"], [0.5, 0.5])
    with pytest.raises(TypingError, match="draw their indices"):
        sample(STREAMS, objects, objects, np.random.default_rng(1))
