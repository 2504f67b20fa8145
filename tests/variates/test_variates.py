"""What every variate promises, and each one's distribution."""

import numpy as np
import pytest
from scipy import stats
from support.generators import position
from support.scripted import at

import rngext
from rngext import variates

SAMPLE = [2.76, 1.83, 0.80, 1.45, 1.24]
EDGES, FREQUENCIES = [0.25, 0.5, 1, 1.5, 2], [31, 0, 35, 34]
GROUPED = stats.rv_histogram((FREQUENCIES, EDGES), density=False)
TABLE = stats.rv_discrete(values=([0, 1, 2, 5], [0.5, 0.3, 0, 0.2]))

# The function, its parameters, and an independent inverse CDF.
CASES = {
    "uniform": (variates.uniform, (-2, 5.5), stats.uniform(-2, 7.5).ppf),
    "exponential": (variates.exponential, (2.5,), stats.expon(scale=2.5).ppf),
    "normal": (variates.normal, (10, 2.0), stats.norm(10, 2).ppf),
    "weibull": (variates.weibull, (1.5,), stats.weibull_min(1.5).ppf),
    "triangular": (variates.triangular, (1, 2, 5.0), stats.triang(0.25, 1, 4).ppf),
    "ramp": (variates.triangular, (1, 5, 5), stats.triang(1, 1, 4).ppf),
    "discrete": (variates.discrete, ([0, 1, 2, 5], [0.5, 0.3, 0, 0.2]), TABLE.ppf),
    "unsorted": (variates.discrete, (np.array([5.0, 0, 1]), (0.2, 0.5, 0.3)), TABLE.ppf),
    "sample": (variates.empirical, (SAMPLE, None), lambda u: np.quantile(SAMPLE, u)),
    "long": (variates.empirical, (SAMPLE * 9, None), lambda u: np.quantile(SAMPLE * 9, u)),
    "grouped": (variates.empirical, (EDGES, FREQUENCIES), GROUPED.ppf),
    "gamma": (variates.inverse, (stats.gamma(2),), stats.gamma(2).ppf),
    "poisson": (variates.inverse, (stats.poisson(4),), stats.poisson(4).ppf),
    "lognormal": (variates.lognormal, (1, 0.5), stats.lognorm(0.5, scale=np.e).ppf),
    "few events": (variates.poisson, (4,), stats.poisson(4).ppf),
    "many events": (variates.poisson, (400.5,), stats.poisson(400.5).ppf),
    "few successes": (variates.binomial, (20, 0.3), stats.binom(20, 0.3).ppf),
    "many successes": (variates.binomial, (900, 0.8), stats.binom(900, 0.8).ppf),
    "geometric": (variates.geometric, (0.1,), stats.geom(0.1).ppf),
    "integers": (variates.integers, (-3, 7), stats.randint(-3, 7).ppf),
    "skewed": (variates.gamma, (0.7, 3), stats.gamma(0.7, scale=3).ppf),
    "bell": (variates.gamma, (25.0, 0.5), stats.gamma(25, scale=0.5).ppf),
    "beta": (variates.beta, (2, 0.6), stats.beta(2, 0.6).ppf),
    "truncated": (variates.truncated_normal, (1, 2, 0.5, 7), stats.truncnorm(-0.25, 3, 1, 2).ppf),
    "far tail": (variates.truncated_normal, (0, 1, 100, 101), stats.truncnorm(100, 101).ppf),
    "few failures": (variates.negative_binomial, (2.5, 0.2), stats.nbinom(2.5, 0.2).ppf),
    "many failures": (variates.negative_binomial, (0.8, 1e-3), stats.nbinom(0.8, 1e-3).ppf),
    "categorical": (variates.categorical, ([0.5, 0.3, 0, 0, 0, 0.2],), TABLE.ppf),
    "curve": (variates.Sampler(stats.expon(1)), (), stats.expon(1).ppf),
    "list": (variates.Sampler(stats.nbinom(3, 0.2)), (), stats.nbinom(3, 0.2).ppf),
    "bytes": (variates.Sampler.discrete(np.int8([0, 1, 5]), [0.5, 0.3, 0.2]), (), TABLE.ppf),
}

GENERATORS = {
    "bulk": lambda: rngext.default_rng(1),
    "callbacks": lambda: np.random.Generator(rngext.LCG64(1)),
    "foreign": lambda: np.random.default_rng(1),
}


@pytest.mark.parametrize("antithetic", [False, True])
@pytest.mark.parametrize(("variate", "parameters", "quantile"), CASES.values(), ids=CASES)
class TestEveryVariate:
    @pytest.mark.parametrize("make", GENERATORS.values(), ids=GENERATORS)
    def test_inverts_exactly_one_uniform(self, variate, parameters, quantile, antithetic, make):
        rng, twin = make(), make()
        for size in 3, (10, 201), 0:
            u = twin.random(size)
            drawn = variate(rng, *parameters, size, antithetic=antithetic)
            assert drawn.shape == u.shape
            np.testing.assert_allclose(drawn, quantile(1 - u if antithetic else u), 1e-11, 1e-14)
        assert rng.random() == twin.random()

    @pytest.mark.parametrize("make", GENERATORS.values(), ids=GENERATORS)
    def test_cutting_a_request_changes_nothing(
        self, variate, parameters, quantile, antithetic, make
    ):
        rng = make()
        singles = [variate(rng, *parameters, antithetic=antithetic) for _ in range(20)]
        assert all(np.isscalar(single) for single in singles)
        out = np.empty((4, 10), type(singles[0]), order="F")
        assert variate(rng, *parameters, out=out, antithetic=antithetic) is out
        whole = variate(make(), *parameters, 60, antithetic=antithetic)
        assert singles + out.ravel("F").tolist() == whole.tolist()

    def test_the_ends_are_finite_and_in_order(self, variate, parameters, quantile, antithetic):
        u = [0, 2**-53, *np.linspace(0.001, 0.999, 999), 1 - 2**-53]
        drawn = at(variate, u, *parameters, antithetic=antithetic)[:: -1 if antithetic else 1]
        assert np.isfinite(drawn).all()
        assert (np.diff(drawn) >= 0).all()
        is_zero = variate in (variates.gamma, variates.beta) and drawn[0] == 0
        assert is_zero or drawn[0] >= quantile(2**-53) - 1e-7
        assert np.isfinite(variate(variates.given([0]), *parameters, antithetic=antithetic))


@pytest.mark.parametrize(("variate", "parameters", "quantile"), CASES.values(), ids=CASES)
def test_bad_out_size_or_threads(variate, parameters, quantile):
    rng, dtype = rngext.default_rng(1), variate(variates.given([0.5]), *parameters, 1).dtype
    for options in [
        {"out": np.zeros(8, dtype)[::2]},
        {"out": np.zeros(4, bool)},
        {"out": np.frombuffer(bytes(32), dtype)},
        {"out": np.frombuffer(bytearray(33), offset=1)},
        {"out": [0.0]},
        {"out": np.zeros(4, dtype), "size": 5},
        {"size": -1},
        {"size": 2.5},
        {"threads": 0},
        {"threads": 1.5, "size": 2},
    ]:
        with pytest.raises((TypeError, ValueError), match=r"out|dimensions|integer|threads"):
            variate(rng, *parameters, **options)
    assert position(rng) == position(rngext.default_rng(1))


@pytest.mark.parametrize("size", [None, 3])
@pytest.mark.parametrize(
    ("variate", "parameters", "cause"),
    [
        (variates.uniform, (2, 1), "low must not exceed"),
        (variates.uniform, (0, np.inf), "high must be finite"),
        (variates.uniform, (-1e308, 1e308), "overflows"),
        (variates.exponential, (-1,), "negative"),
        (variates.exponential, (np.nan,), "finite"),
        (variates.exponential, ([1, 1, -1],), "negative"),
        (variates.exponential, (1e308,), "overflow"),
        (variates.exponential, ("2",), "real"),
        (variates.exponential, (None,), "real"),
        (variates.normal, (1j, 1), "real"),
        (variates.normal, (0, -1.0), "negative"),
        (variates.normal, ([0, 1], [1, 2, 3]), "broadcast"),
        (variates.weibull, (0,), "positive"),
        (variates.weibull, (1e-3,), "overflow"),
        (variates.triangular, (1, 1, 1), "below right"),
        (variates.triangular, (0, 2, 1), "between"),
        (variates.discrete, ([], []), "empty"),
        (variates.discrete, ([1, 2], [1]), "2 values but 1"),
        (variates.discrete, ([1, 2], [0.5, 0.6]), "sum to 1"),
        (variates.discrete, ([1, 2], [1.5, -0.5]), "negative"),
        (variates.discrete, ([1, 2], [np.nan, 1]), "finite"),
        (variates.discrete, ([1, np.nan], [0.5, 0.5]), "NaN"),
        (variates.discrete, ([[1], [2]], [0.5, 0.5]), "one-dimensional"),
        (variates.empirical, ([1], None), "at least two"),
        (variates.empirical, ([1, np.inf], None), "finite"),
        (variates.empirical, ([1, 2], [1, 1]), "need 3 values"),
        (variates.empirical, ([1, 3, 2], [1, 1]), "rising"),
        (variates.empirical, ([1, 2], [0]), "positive"),
        (variates.lognormal, (np.inf, 1), "mean must be finite"),
        (variates.lognormal, (0, -1), "sigma must not be negative"),
        (variates.lognormal, (1000, 1), "overflow"),
        (variates.poisson, (-0.1,), "negative"),
        (variates.poisson, ([1, np.nan, 1],), "finite"),
        (variates.poisson, (1e19,), "overflow"),
        (variates.binomial, (-1, 0.5), "negative"),
        (variates.binomial, (2.5, 0.5), "whole"),
        (variates.binomial, ([1, np.nan, 1], 0.5), "whole"),
        (variates.binomial, (2**63, 0.5), "int64"),
        (variates.binomial, (2**70, 0.5), "int64"),
        (variates.binomial, (5, 1.5), "between 0 and 1"),
        (variates.binomial, (5, np.nan), "between 0 and 1"),
        (variates.geometric, (0,), "above 0"),
        (variates.geometric, (1e-19,), "overflow"),
        (variates.integers, (3, 3), "below high"),
        (variates.integers, (0, 2**63 + 1), "int64"),
        (variates.integers, (0.5, 3), "whole"),
        (variates.exponential, (-np.inf,), "negative"),
        (variates.gamma, (-1, 1), "shape must not be negative"),
        (variates.gamma, (np.inf, 1), "shape must be finite"),
        (variates.gamma, ([1, 2, 3], [1, np.nan, 1]), "scale must be finite"),
        (variates.gamma, (1, -1), "scale must not be negative"),
        (variates.gamma, (1e200, 1e200), "overflow"),
        (variates.beta, (0, 1), "a must be positive"),
        (variates.beta, (1, [1, 1, -1]), "b must be positive"),
        (variates.beta, (1, np.inf), "b must be finite"),
        (variates.truncated_normal, (np.nan, 1, 0, 1), "loc must be finite"),
        (variates.truncated_normal, (0, -1, 0, 1), "negative"),
        (variates.truncated_normal, (0, 1, np.nan, 1), "low must be a number"),
        (variates.truncated_normal, (0, 1, np.inf, np.inf), "low must be a number"),
        (variates.truncated_normal, (0, 1, 0, [1, np.nan, 1]), "high must be a number"),
        (variates.truncated_normal, (0, 1, 2, 1), "low must not exceed"),
        (variates.truncated_normal, (0, 0, 1, 2), "scale of 0"),
        (variates.truncated_normal, (0, 1e308, 0, np.inf), "overflow"),
        (variates.negative_binomial, (0, 0.5), "n must be positive"),
        (variates.negative_binomial, (np.inf, 1), "n must be finite"),
        (variates.negative_binomial, (1, 0), "above 0"),
        (variates.negative_binomial, (1, [0.5, 0.5, 1.1]), "at most 1"),
        (variates.negative_binomial, (1e19, 0.5), "overflow"),
        (variates.bernoulli, (1.5,), "between 0 and 1"),
        (variates.bernoulli, (np.array([0, np.nan, 1]),), "between 0 and 1"),
        (variates.bernoulli, ("1",), "real"),
        (variates.categorical, ([0.5, 0.6],), "sum to 1"),
        (variates.categorical, (np.array([[1.0, 0], [1.5, -0.5], [0, 1]]),), "negative"),
        (variates.categorical, ([np.inf, 0],), "finite"),
        (variates.categorical, ([],), "not empty"),
        (variates.categorical, (1.0,), "last axis"),
        (variates.multinomial, (-1, [0.5, 0.5]), "n must not be negative"),
        (variates.multinomial, (2.5, [0.5, 0.5]), "whole"),
        (variates.multinomial, (2**63, [0.5, 0.5]), "int64"),
        (variates.multinomial, (5, [0.6, 0.6, 0]), "must not exceed 1"),
        (variates.multinomial, (5, [0.5, np.nan]), "between 0 and 1"),
        (variates.multinomial, ([1, 2, 3], np.eye(2)), "broadcast"),
        (variates.normal, (np.ma.masked_equal([1, -999, 2], -999), 1), "loc has masked"),
        (variates.gamma, (1, np.ma.masked), "scale has masked"),
        (variates.integers, (0, [5, np.ma.masked, 5]), "high has masked"),
        (variates.bernoulli, (np.ma.masked_less([0, 0.5, 1], 0.1),), "p has masked"),
        (variates.categorical, ([np.ma.masked_equal([0.0, 1], 0)] * 3,), "p has masked"),
        (variates.multinomial, (np.ma.masked_equal([1, 2, 3], 2), [1]), "n has masked"),
        (variates.inverse, (stats.gamma(-1),), "invalid parameters"),
        (variates.inverse, ("gamma",), "SciPy"),
    ],
)
def test_bad_parameters_are_refused_before_anything_is_drawn(variate, parameters, cause, size):
    rng = rngext.default_rng(1)
    with pytest.raises((TypeError, ValueError), match=cause):
        variate(rng, *parameters, size)
    assert position(rng) == position(rngext.default_rng(1))


@pytest.mark.parametrize("rng", [42, None, rngext.MRG32k3a(1), np.random.RandomState(1)])
@pytest.mark.parametrize("size", [None, 3])
def test_only_a_generator_is_taken(rng, size):
    with pytest.raises(TypeError, match="must be a Generator"):
        variates.normal(rng, size=size)


@pytest.mark.parametrize(
    "draw",
    [
        lambda rng, x, **options: variates.uniform(rng, -x, x, **options),
        variates.exponential,
        lambda rng, x, **options: variates.normal(rng, x, x, **options),
        lambda rng, x, **options: variates.weibull(rng, x, scale=x, **options),
        lambda rng, x, **options: variates.triangular(rng, 0, x, 4, **options),
        lambda rng, x, **options: variates.lognormal(rng, -x, x, **options),
        lambda rng, x, **options: variates.poisson(rng, 9 * x, **options),
        lambda rng, x, **options: variates.binomial(rng, 40 * x, x / 4, **options),
        lambda rng, x, **options: variates.geometric(rng, x / 9, **options),
        lambda rng, x, **options: variates.integers(rng, -2 * x, 100 * x, **options),
        lambda rng, x, **options: variates.gamma(rng, x, x, **options),
        lambda rng, x, **options: variates.beta(rng, x, 4 - x, **options),
        lambda rng, x, **options: variates.truncated_normal(rng, 1, 1 / x, x, 5, **options),
        lambda rng, x, **options: variates.negative_binomial(rng, x, x**5 / 300, **options),
        lambda rng, x, **options: variates.bernoulli(rng, x / 4, **options),
        lambda rng, x, **options: variates.inverse(rng, stats.gamma(x), **options),
    ],
)
def test_parameters_broadcast(draw):
    x, rng = np.array([0.5, 1.5, 3.0]), rngext.default_rng(1)
    singles = [[draw(rng, xi) for xi in x] for _ in range(7)]
    assert draw(rngext.default_rng(1), x, size=(7, 3)).tolist() == singles
    assert draw(rngext.default_rng(1), x).tolist() == singles[0]
    for size in 2, 1:
        with pytest.raises(ValueError, match="shape"):
            draw(rng, x, size=size)


def test_a_masked_array_with_nothing_masked_is_its_data():
    drawn = at(variates.exponential, [0.3, 0.6], np.ma.masked_less([1.0, 2.0], 0))
    np.testing.assert_array_equal(drawn, at(variates.exponential, [0.3, 0.6], [1, 2]), strict=True)


@pytest.mark.parametrize("antithetic", [False, True])
def test_a_rate_of_zero_waits_for_ever(antithetic, instruction_set):
    u, scales = np.linspace(0, 0.99, 40), np.resize([np.inf, 2.0, 0.0], 40)
    assert np.isposinf(at(variates.exponential, u, np.inf, antithetic=antithetic)).all()
    assert variates.exponential(variates.given([0]), np.inf, antithetic=antithetic) == np.inf
    drawn = at(variates.exponential, u, scales, antithetic=antithetic)
    assert np.isposinf(drawn[::3]).all()
    assert np.array_equal(drawn[1::3], at(variates.exponential, u[1::3], 2, antithetic=antithetic))


def test_out_may_be_a_parameter():
    scale = np.array([1.0, 2.0])
    expected = variates.exponential(rngext.default_rng(1), scale)
    assert variates.exponential(rngext.default_rng(1), scale, out=scale).tolist() == [*expected]


@pytest.mark.parametrize("antithetic", [False, True])
def test_discrete_frequencies_are_exact_over_a_full_period(antithetic):
    p = [0, 0.25, 0, 0.5, 0.25, 0]
    drawn = at(variates.discrete, np.arange(16) / 16, range(6), p, antithetic=antithetic)
    assert np.bincount(drawn, minlength=6).tolist() == [0, 4, 0, 8, 4, 0]


@pytest.mark.parametrize("values", [["sun", "rain"], ["closed", 7], [None, "open"]])
def test_discrete_labels_keep_their_order_and_type(values):
    assert at(variates.discrete, [0.1, 0.9], values, [0.5, 0.5]).tolist() == values
    assert variates.discrete(variates.given([0.9]), values, [0.5, 0.5]) == values[1]


@pytest.mark.skipif(not hasattr(stats, "Normal"), reason="needs SciPy 1.15")
@pytest.mark.parametrize("antithetic", [False, True])
def test_inverse_takes_scipys_newer_distributions(antithetic):
    u = [0, 0.2, 0.99]
    drawn = at(variates.inverse, u, stats.Normal(mu=1, sigma=2), antithetic=antithetic)
    np.testing.assert_allclose(drawn, at(variates.normal, u, 1, 2, antithetic=antithetic))


@pytest.mark.parametrize("antithetic", [False, True])
@pytest.mark.parametrize(
    "distribution",
    [stats.halfnorm(), stats.levy_l(), stats.powernorm(4.4), stats.mielke(10.4, 4.6)],
    ids=lambda distribution: distribution.dist.name,
)
def test_inverse_is_finite_where_scipy_overflows_next_to_an_end(distribution, antithetic):
    u = [0, 2**-32, 0.5, 1 - 2**-32, 1 - 2**-53]
    drawn = at(variates.inverse, u, distribution, antithetic=antithetic)
    assert np.isfinite(drawn).all()
    assert (np.diff(-drawn if antithetic else drawn) >= 0).all()
    quantile = distribution.isf if antithetic else distribution.ppf
    assert drawn[1:4].tolist() == quantile(u[1:4]).tolist()


def test_inverse_refuses_a_true_overflow_and_leaves_out_alone():
    out = np.zeros(2)
    with pytest.raises(ValueError, match="infinity"):
        variates.inverse(variates.given([0.5, 0.99]), stats.pareto(0.002), out=out)
    assert not out.any()
