"""Long fills: threads, memory, and parameters of every layout."""

import tracemalloc

import numpy as np
import pytest
from numpy.testing import assert_array_equal
from scipy import stats

import rngext
from rngext import variates

N = 700_001
RISING = np.linspace(1, 20, N)
TRIALS = RISING.astype(np.int32)
CHANCES, THIRDS = 1 / RISING, [1 / 3] * 3
ROWS = np.float32([CHANCES, 1 - CHANCES]).T
GAMMA = variates.Sampler(stats.gamma(2))
FILLS = {
    "normal": lambda rng, **options: variates.normal(rng, 1, 2, N, **options),
    "poisson": lambda rng, **options: variates.poisson(rng, 4, N, **options),
    "array loc": lambda rng, **options: variates.normal(rng, RISING, **options),
    "array n": lambda rng, **options: variates.binomial(rng, TRIALS, 0.1, **options),
    "gamma": lambda rng, **options: variates.gamma(rng, RISING, **options),
    "bernoulli": lambda rng, **options: variates.bernoulli(rng, CHANCES, N, **options),
    "categorical": lambda rng, **options: variates.categorical(rng, ROWS, **options),
    "one row": lambda rng, **options: variates.categorical(rng, [0.2, 0.8], N, **options),
    "multinomial": lambda rng, **options: variates.multinomial(rng, 9, THIRDS, N // 2, **options),
    "labels": lambda rng, **options: variates.discrete(rng, ["a", "bc"], [0.4, 0.6], N, **options),
    "empirical": lambda rng, **options: variates.empirical(rng, [0, 1, 3], None, N, **options),
    "inverse": lambda rng, **options: variates.inverse(rng, stats.uniform(), N, **options),
    "sampler": lambda rng, **options: GAMMA(rng, N, antithetic=True, **options),
}
GENERATORS = {
    "two steps a double": lambda: rngext.Generator(rngext.MRG32k3a53(1)),
    "foreign": lambda: np.random.default_rng(1),
}
every_fill = pytest.mark.parametrize("fill", FILLS.values(), ids=FILLS)


@every_fill
@pytest.mark.parametrize("make", GENERATORS.values(), ids=GENERATORS)
def test_threads_change_neither_the_values_nor_the_state(fill, make):
    rng, twin = make(), make()
    assert rng.random() == twin.random()  # start inside a buffered block
    assert np.array_equal(fill(rng, threads=3), fill(twin))
    assert rng.random() == twin.random()


@every_fill
def test_a_fill_needs_no_memory_beyond_its_result(fill):
    rng = rngext.default_rng(1)
    tracemalloc.start()
    try:
        drawn = fill(rng)
        assert tracemalloc.get_traced_memory()[1] < drawn.nbytes + 2**21
    finally:
        tracemalloc.stop()


@pytest.mark.parametrize("order", "CF")
@pytest.mark.parametrize("shape", [(5, 7), (301, 1999)])
def test_parameters_of_any_layout_meet_their_own_uniforms(shape, order):
    rng = np.random.default_rng(1)
    whole = rng.integers(1, 99, shape)
    for low, high in [
        (-whole, whole),
        (np.asfortranarray(-whole), whole[::-1, ::-1].astype(">f4")),
        (-whole[:, :1], whole[0].astype(np.uint8)),
        (np.zeros((1, 1)), whole[:, :1]),
        (False, np.array(5)),
    ]:
        out = np.empty(shape, order=order)
        variates.uniform(rngext.default_rng(1), low, high, out=out, threads=2)
        u = rngext.default_rng(1).random(out=np.empty_like(out))
        assert np.array_equal(out, low + (high.astype(float) - low) * u)


def test_short_arrays_of_any_layout_give_what_a_size_would():
    n = np.arange(1, 36).reshape(5, 7)
    for trials, p in (
        (n, 0.3),
        (n.T, 1 / n.T),
        (9, (1 / n).astype(">f4")),
        (n[::2].astype("u1"), 1 / 7),
    ):
        drawn = variates.binomial(rngext.default_rng(1), trials, p)
        sized = variates.binomial(rngext.default_rng(1), trials, p, drawn.shape)
        assert_array_equal(drawn, sized, strict=True)


@pytest.mark.parametrize("bad", [-1, np.nan])
def test_a_bad_parameter_anywhere_leaves_everything_alone(bad, instruction_set):
    rng, out = rngext.default_rng(1), np.zeros(N, np.int64)
    for place in 0, 12345, N - 1:
        lam = RISING.copy()
        lam[place] = bad
        with pytest.raises(ValueError, match="lam must"):
            variates.poisson(rng, lam, out=out)
    with pytest.raises(ValueError, match="lam must"):
        variates.poisson(rng, lam[-9:])
    assert not out.any()
    assert rng.random() == rngext.default_rng(1).random()


def test_empty_parameters_give_an_empty_result():
    drawn = variates.binomial(rngext.default_rng(1), np.empty((0, 3), int), [0.1, 0.2, 0.3])
    assert_array_equal(drawn, np.empty((0, 3), np.int64), strict=True)


def test_discrete_fills_any_out_that_can_hold_its_values():
    out = variates.discrete(variates.given([0.1, 0.9]), [1, 2], [0.5, 0.5], out=np.empty(2))
    assert out.tolist() == [1.0, 2.0]
