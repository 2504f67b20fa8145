"""Each element of a variate drawn from a StreamArray is what its own stream gives."""

import numpy as np
import pytest
from scipy import stats

import rngext
from rngext import variates

STREAMS = rngext.Streams(rngext.MRG32k3a(42))
IDS = np.array([[5, 0, 2**40, 7, 6], [9, 300, 1, 2**32, 4]])

NAMED = {
    "uniform": (-1.0, 3.0),
    "exponential": (2.0,),
    "normal": (1.0, 2.0),
    "lognormal": (0.5, 0.25),
    "weibull": (1.5,),
    "triangular": (-2.0, 1.0, 5.0),
    "poisson": (4.0,),
    "binomial": (20, 0.3),
    "geometric": (0.1,),
    "integers": (-3, 1000),
    "gamma": (1.5, 2.0),
    "beta": (0.5, 3.0),
    "truncated_normal": (1.0, 2.0, 0.0, 4.0),
    "negative_binomial": (2.5, 0.2),
    "bernoulli": (0.3,),
}
GIVEN = {
    "categorical": ([0.2, 0.3, 0.5],),
    "discrete": ([1, 2, 5], [0.2, 0.3, 0.5]),
    "empirical": ([1.0, 2.0, 7.0], None),
    "inverse": (stats.gamma(2),),
}
SAMPLERS = [
    variates.Sampler(stats.poisson(4)),
    variates.Sampler.discrete(["sun", "rain", "snow"], [0.5, 0.3, 0.2]),
    variates.Sampler.discrete(np.array([1, 2, 3], np.int8), [0.5, 0.3, 0.2]),
    variates.Sampler.empirical([4.0, 1.0, 2.0]),
]


def with_parameters(name, parameters):
    return lambda rng, **options: getattr(variates, name)(rng, *parameters, **options)


DRAWS = {name: with_parameters(name, given) for name, given in (NAMED | GIVEN).items()}
DRAWS |= {f"sampler {k}": sampler for k, sampler in enumerate(SAMPLERS)}
DRAWS["labels"] = with_parameters("discrete", (["a", "bb"], [0.5, 0.5]))
every_draw = pytest.mark.parametrize("draw", DRAWS.values(), ids=DRAWS)


def one_by_one(draw, ids=IDS):
    """Return draw(generator, index) for each stream, with the streams' axes last."""
    values = np.array([draw(STREAMS[3, ids[k]], k) for k in np.ndindex(ids.shape)])
    return np.moveaxis(values, 0, -1).reshape(values.shape[1:] + ids.shape)


@every_draw
@pytest.mark.parametrize("size", [None, (), 0, 3, (2, 3)])
@pytest.mark.parametrize("antithetic", [False, True])
def test_each_element_is_its_own_streams(draw, size, antithetic):
    array = STREAMS[3, IDS]
    drawn = draw(array, size=size, antithetic=antithetic)
    expected = one_by_one(lambda rng, k: draw(rng, size=size, antithetic=antithetic))
    assert drawn.shape == expected.shape
    assert drawn.tolist() == expected.tolist()
    taken = drawn.size // IDS.size
    assert np.array_equal(array.random(), one_by_one(lambda rng, k: rng.random(taken + 1)[-1]))


@every_draw
@pytest.mark.parametrize("order", "CF")
def test_out_in_either_order(draw, order):
    expected = draw(STREAMS[3, IDS], size=(2, 3))
    out = np.empty(expected.shape, expected.dtype, order)
    assert draw(STREAMS[3, IDS], out=out) is out
    assert np.array_equal(out, expected)


@every_draw
def test_one_stream_gives_python_values_and_none_gives_none(draw):
    array = STREAMS[3, IDS]
    drawn, expected = draw(array[1, 1]), draw(STREAMS[3, 300])
    assert (drawn, type(drawn)) == (expected, type(expected))
    assert np.array_equal(draw(array[0, 0], size=4), draw(STREAMS[3, 5], size=4))
    assert draw(array[0, []]).shape == (0,)
    assert draw(array[:0], size=2).shape == (2, 0, 5)


@pytest.mark.parametrize("name", ["normal", "poisson", "labels", "sampler 0"])
def test_threads_change_no_value(name):
    draw, ids = DRAWS[name], np.arange(300_001)
    assert np.array_equal(draw(STREAMS[0, ids], threads=3), draw(STREAMS[0, ids]))


@pytest.mark.parametrize("name", NAMED)
@pytest.mark.parametrize("shape", [(2, 5), (5,), (2, 1), (1,), (3, 1, 1), (3, 2, 5)])
def test_parameters_broadcast_against_the_result(name, shape):
    function, (first, *others) = getattr(variates, name), NAMED[name]
    steps = np.arange(np.prod(shape)).reshape(shape)
    varying = first + (steps if isinstance(first, int) else steps / 50)
    each = np.broadcast_to(varying, np.broadcast_shapes(shape, IDS.shape))
    expected = one_by_one(lambda rng, k: function(rng, each[..., *k], *others))
    assert np.array_equal(function(STREAMS[3, IDS], varying, *others), expected)


def test_a_scipy_distribution_with_a_parameter_for_each_stream():
    shapes = np.arange(1.0, 11).reshape(IDS.shape)
    expected = one_by_one(lambda rng, k: variates.inverse(rng, stats.gamma(shapes[k]), 2))
    assert np.array_equal(variates.inverse(STREAMS[3, IDS], stats.gamma(shapes), 2), expected)


@pytest.mark.parametrize(
    ("draw", "cause"),
    [
        (lambda array: variates.normal(array, np.zeros(4)), "do not fit"),
        (lambda array: variates.normal(array[:, :1], np.zeros((2, 5))), "do not fit"),
        (lambda array: variates.normal(array, np.zeros((3, 2, 5)), size=2), "do not fit"),
        (lambda array: variates.normal(array, 0, np.array([1.0, 1, 1, 1, -1])), "scale"),
        (lambda array: variates.normal(array, out=np.empty((5, 2))), "must end with"),
        (lambda array: variates.normal(array, size=3, out=np.empty((2, 5))), "out has shape"),
        (lambda array: variates.normal(array, size=-1), "negative"),
        (lambda array: variates.normal(array, threads=0), "threads"),
    ],
)
def test_a_refusal_moves_nothing(draw, cause):
    array = STREAMS[3, IDS]
    with pytest.raises(ValueError, match=cause):
        draw(array)
    assert np.array_equal(array.random(), STREAMS[3, IDS].random())


def test_successive_uniforms_come_from_one_stream():
    drawn = variates._filling.successive_uniforms(STREAMS[3, IDS], (4, *IDS.shape), 3, 1)
    expected = one_by_one(lambda rng, k: rng.random((4, 3)))
    assert np.array_equal(drawn, np.moveaxis(expected, 1, -1))
