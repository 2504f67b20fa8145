"""A sampler as an object: what it refuses, what it returns, and how it is shared."""

import copy
import datetime
import enum
import pickle
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest
from scipy import stats

import rngext
from rngext import variates
from rngext.variates import Sampler

GAMMA = Sampler(stats.gamma(2))


def noisy(u):
    return u + 1e-7 * np.sin(1e12 * u)


@pytest.mark.parametrize(
    ("distribution", "error", "cause"),
    [
        ("gamma", TypeError, "one of SciPy's"),
        (stats.rv_continuous, TypeError, "one of SciPy's"),
        (stats.gamma, TypeError, r"needs its parameters, as in gamma\(a\)"),
        (stats.gamma(-1), ValueError, "invalid parameters"),
        (stats.gamma([1, 2]), ValueError, "must be scalars"),
        (stats.pareto(0.01), ValueError, "overflows a double"),
        (stats.zipf(1.2), ValueError, "largest int64"),
        (stats.poisson(4, loc=0.5), ValueError, "not integers"),
        (lambda u: -u, ValueError, "must not fall"),
        (lambda u: np.sin(9 * u) + 3 * u, ValueError, "falls as u rises"),
        (lambda u: np.where(abs(u - 0.4) < 0.01, np.nan, u), ValueError, "not a number"),
        (lambda u: np.ma.masked_inside(u, 0.3, 0.4), ValueError, "not a number"),
        (noisy, ValueError, "too inexact|falls"),
        (stats.levy_stable(1.8, -0.5), ValueError, "too slow"),
        (stats.studentized_range(3, 10), ValueError, "too slow"),
        (stats.levy_stable(1.8, -0.5).ppf, ValueError, "too slow"),
        (stats.studentized_range(3, df=10).ppf, ValueError, "too slow"),
        (stats.studentized_range(3, [10, 20]), ValueError, "must be scalars"),
        (lambda u: "text", TypeError, "one real number"),
    ],
)
def test_refusals_give_the_cause(distribution, error, cause):
    with pytest.raises(error, match=cause):
        Sampler(distribution)


@pytest.mark.parametrize("antithetic", [False, True])
@pytest.mark.parametrize(
    ("name", "table"),
    [
        ("discrete", ([3, 1, 2], [0.2, 0.5, 0.3])),
        ("discrete", ([0.5, 1.5], [0.2, 0.8])),
        ("discrete", (["sun", None], [0.2, 0.8])),
        ("discrete", (np.arange(3000, dtype=np.int16), np.full(3000, 1 / 3000))),
        ("empirical", ([3, 1, 2, 9], None)),
        ("empirical", ([0, 1, 2, 4], [3, 0, 1])),
    ],
)
def test_tables_give_the_values_of_the_functions(name, table, antithetic):
    sampler = pickle.loads(pickle.dumps(getattr(Sampler, name)(*table)))
    rng, twin = rngext.default_rng(1), rngext.default_rng(1)
    for size in None, 1000:
        expected = getattr(variates, name)(twin, *table, size, antithetic=antithetic)
        np.testing.assert_array_equal(
            sampler(rng, size, antithetic=antithetic), expected, strict=True
        )


GAPPY = np.ma.masked_equal([0.25, 0.0, 0.75], 0)


@pytest.mark.parametrize(
    "call",
    [
        lambda rng: Sampler.empirical(GAPPY),
        lambda rng: Sampler.empirical([0, 1, 2, 3], GAPPY),
        lambda rng: Sampler.discrete([1, 2, 3], GAPPY),
        lambda rng: Sampler.discrete(np.ma.array(["a", "b"], mask=[0, 1]), [0.5, 0.5]),
        lambda rng: Sampler.discrete(["a", np.ma.masked], [0.5, 0.5]),
        lambda rng: Sampler.discrete(np.ma.array([(1, 2)], "i4, i4", mask=[(0, 1)]), [1]),
        lambda rng: Sampler(stats.norm(loc=np.ma.masked)),
        lambda rng: GAMMA.quantile(GAPPY),
        lambda rng: GAMMA.quantile(np.ma.masked),
        lambda rng: variates.given(GAPPY),
        lambda rng: variates.empirical(rng, GAPPY),
        lambda rng: variates.empirical(rng, list(GAPPY), size=1),
        lambda rng: variates.discrete(rng, GAPPY, [0.2, 0.3, 0.5]),
        lambda rng: variates.discrete(rng, [1, 2, 3], GAPPY),
        lambda rng: variates.inverse(rng, stats.norm(GAPPY)),
    ],
)
def test_masked_values_are_never_data(call):
    rng = variates.given([0.5])
    with pytest.raises(ValueError, match="has masked values"):
        call(rng)
    assert rng.random() == 0.5


@pytest.mark.skipif(not hasattr(stats, "Normal"), reason="needs SciPy 1.15")
def test_the_newer_distributions_may_not_have_masked_parameters():
    with pytest.raises(ValueError, match="has masked values"):
        variates.inverse(variates.given([0.5] * 3), stats.Normal(mu=GAPPY, sigma=1))
    with pytest.raises(ValueError, match="has masked values"):
        Sampler(stats.Normal(mu=GAPPY[1:2], sigma=1))


def test_a_mask_that_hides_nothing_is_harmless():
    assert Sampler.empirical(np.ma.masked_less([1, 3], 0)).quantile(np.ma.array([0.5])) == [2]
    assert Sampler.discrete(np.ma.array([(1, 2)], "i4, i4"), [1]).quantile(0.5) == (1, 2)


class Weather(str, enum.Enum):  # noqa: UP042 (unlike a StrEnum's, its str() is not its value)
    SUN = "sunshine"
    RAIN = "rain"


@pytest.mark.parametrize(
    ("values", "first"),
    [
        (np.array([5, 6], "M8[ns]"), np.datetime64(5, "ns")),
        (np.array([5, 6], "m8[ps]"), np.timedelta64(5, "ps")),
        (np.array([5, 6], "m8[M]"), np.timedelta64(5, "M")),
        ([np.timedelta64(5, "ns"), np.timedelta64(6, "ns")], np.timedelta64(5, "ns")),
        (np.array(["12000-01-01", "2000-01-01"], "M8[D]"), np.datetime64("12000-01-01")),
        (np.array(["NaT", "2000"], "M8[s]"), np.datetime64("NaT", "s")),
        (np.array(["2000-01-02", "2000-01-03"], "M8[D]"), datetime.date(2000, 1, 2)),
        (np.array([(5, 1), (6, 2)], "m8[ns], i4"), (np.timedelta64(5, "ns"), 1)),
        (list(Weather), Weather.SUN),
        ([1, b"two"], 1),
    ],
    ids=str,
)
def test_one_draw_keeps_its_type(values, first):
    p, rng = [0.5, 0.5], variates.given([0.1] * 4)
    sampler = Sampler.discrete(values, p)
    drawn = [sampler.quantile(0.1)]
    for threads in 1, np.int64(2):
        drawn += [sampler(rng, threads=threads), variates.discrete(rng, values, p, threads=threads)]
    assert list(map(repr, drawn)) == [repr(first)] * 5


def test_quantile_keeps_the_shape_and_leaves_its_input_alone():
    u = rngext.default_rng(1).random((4, 6))
    assert np.array_equal(GAMMA.quantile(u.T), GAMMA(rngext.default_rng(1), (4, 6)).T)
    assert np.array_equal(u, rngext.default_rng(1).random((4, 6)))
    assert type(GAMMA.quantile(0.5)) is float
    assert GAMMA.quantile(-0.0) == 0
    assert GAMMA.quantile(np.empty((0, 2))).shape == (0, 2)


@pytest.mark.parametrize("u", [-1e-9, [0.5, 1.1], [np.nan]])
def test_quantile_refuses_what_is_no_uniform(u):
    with pytest.raises(ValueError, match=r"u must lie in \[0, 1\]"):
        GAMMA.quantile(u)


def test_a_generator_that_breaks_its_contract_cannot_lead_outside_a_table():
    class Broken(np.random.Generator):
        def random(self, out):
            out[:] = np.resize([np.nan, -1, 1, 2, 1e300, -np.inf, -0.0], out.size)

    rng, die = Broken(np.random.PCG64(1)), stats.randint(1, 7)
    for sampler in Sampler(die), Sampler.discrete(range(1, 7), [1 / 6] * 6):
        assert set(sampler(rng, 99)) <= set(range(1, 7))
    assert GAMMA(rng, 99).shape == (99,)


def test_it_is_immutable():
    values = np.array([1.0, 2.0])
    sampler = Sampler.discrete(values, [0.5, 0.5])
    values[:] = 0
    assert sampler.quantile(0.1) == 1
    for name in "error", "other":
        with pytest.raises(AttributeError):
            setattr(sampler, name, 0)


def test_threads_may_share_it():
    def draw(seed):
        return GAMMA(rngext.default_rng(seed), 50_000).tobytes()

    with ThreadPoolExecutor(4) as pool:
        assert list(pool.map(draw, range(8))) == list(map(draw, range(8)))


def test_a_pickle_carries_the_table_and_not_the_distribution():
    sampler, u = Sampler(lambda u: u**3), np.linspace(0, 1, 999)
    for twin in pickle.loads(pickle.dumps(sampler)), copy.deepcopy(sampler):
        assert twin.quantile(u).tobytes() == sampler.quantile(u).tobytes()
        assert (twin.error, repr(twin)) == (sampler.error, "<Sampler of <lambda>>")
    assert b"scipy" not in pickle.dumps(GAMMA)


@pytest.mark.parametrize("sampler", [GAMMA, Sampler.discrete(["a", "b"], [0.5, 0.5])], ids=repr)
def test_a_damaged_or_later_pickle_is_refused(sampler):
    load, (version, cls, distribution, parts, *rest), _ = sampler.__reduce__()
    for name in parts:
        with pytest.raises(ValueError, match="damaged"):
            load(version, cls, distribution, {**parts, name: parts[name][:-8]}, *rest)
    with pytest.raises(ValueError, match="newer rngext"):
        load(version + 1, cls, distribution, parts, *rest)
