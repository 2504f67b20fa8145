"""Values recorded from R 4.2.2, and bad input. test_real_r.py asks R itself."""

import _thread
import threading
from fractions import Fraction

import numpy as np
import pytest
from numpy.testing import assert_allclose

import rngext
from rngext.compat import R

SEED_42 = [10407, -2133391687, 507561766, 1260545903, 1362917092, -1772566379, -1344458670]
NA = -(2**31)


@pytest.mark.parametrize(
    ("seed", "first_word", "last_word", "uniform"),
    [
        (42, -2133391687, -1344458670, 0.17384558454153168),
        (-7, 1527957300, 680499009, 0.16409968913829312),
        (0, -835792825, -222347416, 0.33292749227232266),
        (2**31 - 1, -804897614, 213414023, 0.10687098284931026),
        (1 - 2**31, -866688036, -658108855, 0.073584331270666076),
        # Found by running the scrambler backwards: it meets m2, m2 - 1, 2^32 - 1 and 2^31.
        (-1990828124, -1578433856, -626746851, 0.15299093812287673),
        (1792688103, -22854, 90655599, 0.44197709647268901),
        (-1401465225, -891127670, -69068, 0.89751507241351891),
        (-331501201, 374461154, -1671855113, 0.73213623913105996),
    ],
)
def test_set_seed(seed, first_word, last_word, uniform):
    r = R(seed)
    assert r.random_seed[1::5] == [first_word, last_word]
    assert r.runif(1).tolist() == [uniform]


def test_millionth_uniform():
    assert R(123).runif(10**6)[-1] == 0.359623309644323


def test_normals():
    expected = [-0.9685927265529435, 0.7061090777852228, 1.4890213236699692, -1.815092551360488]
    assert_allclose(R(123).rnorm(4), expected, rtol=1e-14, atol=0)


def test_normals_do_not_depend_on_how_calls_are_cut():
    r = R(5)
    pieces = [r.rnorm(n) for n in (1, 0, 20000, 29999)]
    assert np.array_equal(np.concatenate(pieces), R(5).rnorm(50000))
    assert r.bit_generator.state == R(5).bit_generator.advance(100000).state


@pytest.mark.parametrize(
    ("n", "size", "replace", "last_values", "next_uniform"),
    [
        (1, 1, False, [1], 0.42734572288764422),
        (1, 3, True, [1, 1, 1], 0.95572819835307676),
        (2, None, False, [1, 2], 0.9103805304875483),
        (65536, 3, False, [28007, 62635, 22523], 0.35657673239893289),
        (10**5, None, False, [54026, 9176, 92899], 0.64686986909921584),
        (10**7, 20000, False, [4966350, 3470648, 5829472], 0.32357346646098445),
        (10**7 + 1, 20000, False, [1699916, 4721352, 4330541], 0.98231461931053576),
        (10**7 + 2, 5 * 10**6 + 1, False, [9626054, 4956180, 4800950], 0.64497161287676907),
        (10**7 + 2, 5 * 10**6 + 2, False, [9967813, 549037, 859075], 0.45725643078548317),
        (2**31, 3, False, [762473831, 1762587819, 1463113723], 0.35657673239893289),
        (2**31 + 1, 3, True, [1835460879, 1839886992, 1473617852], 0.92143860754073381),
        (2**48 + 1, 3, False, [124571658978702, 169943268374577], 0.33834781483196319),
        (2**49 + 1, 3, False, [378207761624491, 394797526609967], 0.32122765779852702),
        (45 * 10**14, 3, False, [1504107668467115, 4335447200559151], 0.32122765779852702),
    ],
)
def test_sample(n, size, replace, last_values, next_uniform):
    r = R(1)
    drawn = r.sample(n, size, replace)
    assert (drawn.dtype, len(drawn)) == (np.int64, size or n)
    assert drawn[-len(last_values) :].tolist() == last_values
    assert r.runif(1)[0] == next_uniform


def test_empty_and_constant_results_draw_nothing():
    r = R(42)
    empty = r.runif(0), r.rnorm(0), r.sample(0), r.sample(5, 0), r.sample(0, 0, True)
    assert [values.shape for values in empty] == [(0,)] * 5
    assert r.runif(2, 3, 3).tolist() == r.rnorm(2, 3, 0).tolist() == [3.0, 3.0]
    assert r.random_seed == SEED_42


def test_streams_are_those_of_the_parallel_package():
    r = R(42)
    streams = rngext.Streams(r.bit_generator)
    r.bit_generator.state = streams[1].bit_generator.state
    assert r.random_seed[1:] == [-94575036, -24861725, 357812871, 346211554, -1301022835, 440649733]
    r.bit_generator.state = streams[0, 1].bit_generator.state
    assert r.random_seed[1:4] == [-1871565002, 1968597656, -505666782]


@pytest.mark.parametrize("form", [list, tuple, iter, np.int32, np.float64])
def test_random_seed_in_any_container(form):
    assert R.from_random_seed(form(SEED_42)).runif(1)[0] == 0.17384558454153168


@pytest.mark.parametrize("na", [NA, float(NA), None, np.nan, "NA"])
def test_na_is_a_valid_word(na):
    words = [10407, 374461154, -635610885, na, -2147483647, -2147414578, -1671855113]
    r = R.from_random_seed(words)
    assert r.random_seed[3] == NA
    assert r.runif(1)[0] == 0.73213623913105996


def test_assigning_random_seed_keeps_the_bit_generator():
    r = R(1)
    rng = np.random.Generator(r.bit_generator)
    r.random_seed = SEED_42
    assert rng.random() == 0.17384558454153168


def test_assigning_random_seed_sets_the_kinds():
    r = R(1)
    r.random_seed = R(7, "Mersenne-Twister", "Rounding").random_seed
    assert (r.kind, r.sample_kind) == ("Mersenne-Twister", "Rounding")
    assert type(r.bit_generator) is np.random.MT19937
    assert r.runif(2).tolist() == [0.9889092978555709, 0.3977454532869160]


def test_a_place_that_r_would_misread_is_not_handed_over():
    r = R(1, "Mersenne-Twister")
    state = r.bit_generator.state
    state["state"]["pos"] = 0
    r.bit_generator.state = state
    with pytest.raises(ValueError, match="draw one value first"):
        _ = r.random_seed


@pytest.mark.parametrize(
    ("kinds", "error", "cause"),
    [
        ({"kind": "mt"}, ValueError, 'kind must be "Mersenne-Twister" or'),
        ({"kind": None}, TypeError, "kind must be"),
        ({"sample_kind": "rounding"}, ValueError, 'sample_kind must be "Rejection" or "Rounding"'),
    ],
)
def test_bad_kinds(kinds, error, cause):
    with pytest.raises(error, match=cause):
        R(1, **kinds)


def test_rate_and_scale_are_not_both_taken():
    with pytest.raises(TypeError, match="not both"):
        R(1).rgamma(1, 2, rate=2, scale=2)


@pytest.mark.parametrize(
    "lam",
    [range(3, 6), (3, 4.0, Fraction(5)), np.arange(5, 2, -1.0)[::-1], np.array([3, 4, 5], ">f4")],
)
def test_parameters_in_any_container(lam):
    assert R(1).rpois(50, lam).tolist() == R(1).rpois(50, [3.0, 4.0, 5.0]).tolist()


@pytest.mark.parametrize(
    "draw",
    [
        lambda r, n: r.rpois(n, 4.5),
        lambda r, n: r.rbinom(n, [10, 10, 500], 0.6),
        lambda r, n: r.sample(3, n, True, [1, 2, 3]),
    ],
)
def test_long_calls_equal_short_ones(draw):
    r = R(1, "Mersenne-Twister")
    pieces = [draw(r, n) for n in (3, 60, 600000, 600000)]
    assert np.array_equal(np.concatenate(pieces), draw(R(1, "Mersenne-Twister"), 1200063))


def test_ctrl_c_stops_a_long_call():
    r, n = R(1), 5 * 10**7  # seconds of work
    end = R(1).bit_generator.advance(n).state
    threading.Timer(0.05, _thread.interrupt_main).start()
    with pytest.raises(KeyboardInterrupt):
        r.rbinom(n, 10**10, 1e-9)  # one step a value
    assert r.bit_generator.state != end


@pytest.mark.parametrize(
    ("values", "error", "cause"),
    [
        ([10402, 1, 3], ValueError, 'kind = "Super-Duper"'),
        ([10403, 624, *[0] * 624], ValueError, "all zero"),
        ([10403, 625, *range(624)], ValueError, "index from 0 to 624"),
        ([10403, -1, *range(624)], ValueError, "index from 0 to 624"),
        ([10403, *range(624)], ValueError, "626 values, not 625"),
        ([400, 1, 2], ValueError, "4 values, not 3"),
        ([10207, *SEED_42[1:]], ValueError, 'normal.kind = "Box-Muller".*"Inversion"'),
        (SEED_42[1:], ValueError, "starts with a kind code"),
        ([None, *SEED_42[1:]], ValueError, "starts with a kind code"),
        (SEED_42[:-1], ValueError, "7 values, not 6"),
        ([*SEED_42, 1], ValueError, "7 values, not 8"),
        ([], ValueError, "7 values, not 0"),
        ([10407, 0, 0, 0, 1, 2, 3], ValueError, "all zero"),
        ([10407, 1, 2, 3, 0, 0, 0], ValueError, "all zero"),
        ([10407, -209, 2, 3, 4, 5, 6], ValueError, "range"),
        ([10407, 1, 2, 3, -22853, 5, 6], ValueError, "range"),
        ([10407, 2**31, 2, 3, 4, 5, 6], ValueError, "signed 32-bit"),
        ([10407, 1.5, 2, 3, 4, 5, 6], TypeError, "integer"),
        ([10407, np.inf, 2, 3, 4, 5, 6], TypeError, "integer"),
        (np.float32(SEED_42), TypeError, "float32"),
        ([SEED_42], TypeError, "integer"),
        (42, TypeError, "sequence"),
        ("10407 1 2 3 4 5 6", TypeError, "sequence"),
    ],
)
def test_bad_random_seed(values, error, cause):
    with pytest.raises(error, match=cause):
        R.from_random_seed(values)
    r = R(42)
    with pytest.raises(error, match=cause):
        r.random_seed = values
    assert r.random_seed == SEED_42


@pytest.mark.parametrize(
    ("seed", "error"), [(2**31, ValueError), (NA, ValueError), (1.5, TypeError), (None, TypeError)]
)
def test_bad_seed(seed, error):
    with pytest.raises(error, match="seed"):
        R(seed)


@pytest.mark.parametrize(
    ("method", "arguments", "error", "cause"),
    [
        ("runif", (-1,), ValueError, "n must be 0 or more"),
        ("runif", (2.5,), TypeError, "n must be an integer"),
        ("runif", (1, 2, 1), ValueError, "max - min"),
        ("runif", (1, -1e308, 1e308), ValueError, "max - min"),
        ("runif", (2, "0"), TypeError, "min must be a number"),
        ("runif", (2, [0, None]), TypeError, "min must be a number"),
        ("runif", (2, [0, [1, 2]]), TypeError, "min must be a number"),
        ("runif", (2, 1j), TypeError, "min must be a number"),
        ("runif", (2, np.zeros((2, 2))), ValueError, "by columns"),
        ("runif", (2, np.ma.array([0, 0], mask=[0, 1])), ValueError, "masked"),
        ("runif", (6, [0, 2], [3, 3, 1]), ValueError, "min = 2.0 and max = 1.0 at index 5"),
        ("rnorm", (1, 0, []), ValueError, "sd is empty"),
        ("rexp", (1, 0), ValueError, "rate must be positive"),
        ("rgamma", (1, -1), ValueError, "shape must be 0 or more"),
        ("rgamma", (1, 1, -1), ValueError, "rate must be 0 or more"),
        ("rpois", (3, [1, 2, np.nan]), ValueError, "lam = nan at index 2"),
        ("rbinom", (1, 2.5, 0.5), ValueError, "size must be a whole number"),
        ("rbinom", (1, 2, 1.5), ValueError, "prob must be from 0 to 1"),
        ("rbeta", (1, 1, -1), ValueError, "shape2 must be 0 or more"),
        ("rbeta", (1, 1, 1, 0), ValueError, "non-central parameter is not matched"),
        ("rchisq", (1, 1, 2), ValueError, "non-central parameter is not matched"),
        ("rt", (1, 1, 2), ValueError, "non-central parameter is not matched"),
        ("rgeom", (1, 1e-307), ValueError, "must be below 1e306"),
        ("rnbinom", (1, 2), TypeError, "prob or mu"),
        ("rnbinom", (1, 2, 0.5, 3), TypeError, "prob or mu"),
        ("rmultinom", (1, -1, [1]), ValueError, "size must be from 0"),
        ("rmultinom", (1, 2**31, [1]), ValueError, "size must be from 0"),
        ("rmultinom", (1, np.nan, [1]), ValueError, "size must be from 0"),
        ("rmultinom", (1, 5, [1, -2]), ValueError, "not -2.0 at index 1"),
        ("rmultinom", (1, 5, [0, 0]), ValueError, "sum of prob must be positive"),
        ("rmultinom", (0, 5, []), ValueError, "sum of prob must be positive"),
        ("set_seed", (2**31,), ValueError, "seeds run from"),
        ("set_seed", (1.5,), TypeError, "must be an integer"),
        ("rhyper", (1, 5, 5, 2), AttributeError, "R's rhyper is not matched. These are: rbeta, "),
        ("mean", (), AttributeError, "has no attribute 'mean'"),
        ("sample", (3, 1, True, [1, 2]), ValueError, "each of the 3 items, not 2"),
        ("sample", (2, 1, True, [1, -2]), ValueError, "not -2.0 at index 1"),
        ("sample", (2, 1, True, [np.nan, 1]), ValueError, "not nan at index 0"),
        ("sample", (2, 1, True, [0, 0]), ValueError, "too few positive"),
        ("sample", (3, 2, False, [1, 0, 0]), ValueError, "too few positive"),
        ("sample", (2, 1, True, [1e308, 1e308]), ValueError, "overflows"),
        ("rnorm", (-1,), ValueError, "n must be 0 or more"),
        ("rnorm", (1, np.nan), ValueError, "mean must be finite"),
        ("rnorm", (1, 0, -1), ValueError, "sd must be 0 or more"),
        ("sample", (-1,), ValueError, "n must be 0 or more"),
        ("sample", (5, -1), ValueError, "size must be 0 or more"),
        ("sample", (5, 6), ValueError, "without replacement"),
        ("sample", (0, 1, True), ValueError, "empty population"),
        ("sample", (45 * 10**14 + 1, 1), ValueError, "at most 4.5e15"),
        ("sample", ([1, 2, 3],), TypeError, "n must be an integer"),
        ("sample", (5, 2, "FALSE"), TypeError, "True or False"),
    ],
)
def test_bad_arguments_draw_nothing(method, arguments, error, cause):
    r = R(42)
    with pytest.raises(error, match=cause):
        getattr(r, method)(*arguments)
    assert r.random_seed == SEED_42


def test_a_multinomial_has_a_column_for_each_value():
    counts = R(1, "Mersenne-Twister").rmultinom(2, 10, [0.2, 0.3, 0.5])
    assert counts.tolist() == [[1, 2], [3, 5], [6, 3]]
    assert R(1).rmultinom(0, 10, [1, 2]).shape == (2, 0)


@pytest.mark.parametrize("kind", ["Mersenne-Twister", "L'Ecuyer-CMRG", "Wichmann-Hill"])
@pytest.mark.parametrize("knows_the_twisters_memory", [True, False])
def test_set_seed_keeps_the_kinds_and_the_generator(kind, knows_the_twisters_memory, monkeypatch):
    if not knows_the_twisters_memory:
        monkeypatch.setattr("rngext.compat._r_seed.seed_twister", lambda twister, seed: False)
    r = R(1, kind, "Rounding")
    generator = r.bit_generator
    for seed in -1990828124, np.int32(7), 2**31 - 1:
        r.rnorm(3)
        r.set_seed(seed)
        assert r.random_seed == R(seed, kind, "Rounding").random_seed
    assert r.bit_generator is generator


def test_a_mixin_may_supply_further_functions():
    class Further:
        def __getattr__(self, name):
            return {"rhyper": 7}.get(name) or object.__getattribute__(self, name)

    r = type("Mine", (R, Further), {})(1)
    assert (r.rhyper, hasattr(r, "rwilcox")) == (7, False)
