"""bernoulli, categorical and multinomial inside Numba."""

import numba
import numpy as np
import pytest
from numba.core.errors import TypingError
from numpy.testing import assert_equal

import rngext
from rngext import variates

STREAMS = rngext.Streams(rngext.MRG32k3a(42))
ROWS = np.random.default_rng(1).dirichlet(np.ones(4), 30)


@numba.njit(fastmath=True)
def each_once(rng, chance, row, n, antithetic=False):
    return (
        variates.bernoulli(rng, chance, antithetic=antithetic),
        variates.categorical(rng, row, antithetic=antithetic),
        variates.multinomial(rng, n, row, antithetic=antithetic),
    )


@pytest.mark.parametrize("antithetic", [False, True])
def test_values_and_types_are_the_interpreters(antithetic):
    rng, twin = np.random.default_rng(1), np.random.default_rng(1)
    for n, row in enumerate(ROWS):
        drawn = each_once(rng, row[0], row, 7.0 * n, antithetic)
        assert_equal(drawn, each_once.py_func(twin, row[0], row, 7.0 * n, antithetic))
        assert [type(x) for x in drawn] == [bool, int, np.ndarray]
    assert rng.random() == twin.random()


@pytest.mark.filterwarnings("ignore::rngext.ShortPeriodWarning")
def test_a_uniform_of_zero_leaves_what_is_certain_certain():
    """This LCG's uniforms are the sixteenths."""
    rng = np.random.Generator(rngext.LCG.define(a=5, c=1, m=16)(1))
    for antithetic in False, True:
        for chance in 0.0, 1.0:
            drawn = [each_once(rng, chance, np.ones(1), 1.0, antithetic)[0] for _ in range(16)]
            assert drawn == [chance] * 16


def test_sizes_and_kinds_of_row():
    @numba.njit
    def draws(streams, rows, narrow):
        rng = streams[0]
        return (
            variates.bernoulli(rng, 0.4, (3, 5)),
            variates.categorical(rng, (0.2, 0.3, 0.5), 20),
            variates.categorical(rng, (0.5, 0, 0.5), 20),
            variates.categorical(rng, [0.2, 0.8], 20),
            variates.categorical(rng, rows[0, ::-1], 20),
            variates.multinomial(rng, 50, narrow, 4),
            variates.multinomial(rng, 50, (0.2, 0.8), (2, 3)),
            rng.random(),
        )

    arguments = STREAMS, ROWS, ROWS[0].astype("f4")
    for drawn, expected in zip(draws(*arguments), draws.py_func(*arguments), strict=True):
        np.testing.assert_array_equal(drawn, expected, strict=True)


@pytest.mark.parametrize(
    ("chance", "row", "n", "cause", "used"),
    [
        (np.nan, [0.5, 0.5], 1, "between 0 and 1", 0),
        (0.5, [0.5, 0.6], 1, "sum to 1", 1),
        (0.5, [], 1, "sum to 1", 1),
        (0.5, [0.5, 0.5], -1, "negative", 2),
        (0.5, [0.5, 0.5], 1.5, "whole", 2),
    ],
)
def test_bad_parameters_raise_and_draw_nothing(chance, row, n, cause, used):
    rng = np.random.default_rng(1)
    with pytest.raises(ValueError, match=cause):
        each_once(rng, chance, np.array(row, float), float(n), False)
    assert rng.random() == np.random.default_rng(1).random(used + 1)[-1]


def test_several_rows_are_refused():
    with pytest.raises(TypingError, match="one row of numbers"):
        numba.njit(lambda rng, p: variates.categorical(rng, p))(np.random.default_rng(1), ROWS)
