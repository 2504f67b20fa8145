"""Arrays of streams, and named streams, inside Numba against the interpreter."""

import gc
import weakref

import numba
import numpy as np
import pytest
from numba.core.errors import TypingError
from support.generators import WITH_TABLES

import rngext
from rngext import variates

STREAMS = rngext.Streams(rngext.MRG32k3a(42))
ARRAY_TYPE = rngext.jit.stream_array_type
SAMPLER = variates.Sampler.empirical([1.0, 2.0, 5.0])


@numba.njit
def draws(rng, sampler):
    """Doubles, words of 64 bits and words of 32."""
    return (
        rng.random(),
        variates.normal(rng, 1.0, 2.0),
        sampler(rng),
        rng.standard_exponential(),
        float(rng.random(dtype=np.float32)),
        rng.random(2)[1],
    )


@numba.njit
def element_draws(array, k, sampler):
    return draws(array[k], sampler)


@pytest.mark.parametrize("cls", WITH_TABLES, ids=lambda cls: cls.__name__)
def test_an_element_moves_in_place(cls):
    streams = rngext.Streams(cls(1))
    array, twin = streams[2, [9, 4, 7]], streams[2, 4]
    assert element_draws(array, 1, SAMPLER) == draws.py_func(twin, SAMPLER)
    assert draws(array[1], SAMPLER) == draws.py_func(twin, SAMPLER)
    assert array.random().tolist() == [
        streams[2, 9].random(),
        twin.random(),
        streams[2, 7].random(),
    ]


@pytest.mark.parametrize(
    "view",
    [
        lambda array: array[3:],
        lambda array: array[::-2],
        lambda array: array[2:][[5, 0, 3]][1:],
        lambda array: array[2:][np.arange(8) % 3 == 1],
    ],
)
@pytest.mark.parametrize("k", [0, 1, -1])
def test_an_element_of_a_view_moves_in_the_parent(view, k):
    ids = np.arange(10)
    array, twins = STREAMS[0, ids], list(STREAMS[0, :10])
    assert element_draws(view(array), k, SAMPLER) == draws.py_func(twins[view(ids)[k]], SAMPLER)
    assert draws(view(array)[k], SAMPLER) == draws.py_func(twins[view(ids)[k]], SAMPLER)
    assert array.random().tolist() == [twin.random() for twin in twins]


@numba.njit
def tour(array):
    drawn = [array[1, -1].random(), array[-2][2].random()]
    for row in array:
        for k, rng in enumerate(row):
            drawn.append(k + rng.random())
    return drawn, (len(array), array.shape, array.ndim, array.size), array[1], array[1, 2]


@pytest.mark.parametrize("index", [np.s_[1:], np.s_[::-1, 1:]])
def test_two_dimensions_and_what_is_returned(index):
    arrays = [STREAMS[np.arange(3)[:, None], np.arange(4)] for _ in range(2)]
    outcomes = []
    for function, array in zip((tour, tour.py_func), arrays, strict=True):
        drawn, sizes, row, one = function(array[index])
        outcomes.append(
            [drawn, sizes, row.random().tolist(), one.random(), array.random().tolist()]
        )
    assert outcomes[0] == outcomes[1]


@pytest.mark.parametrize("k", [3, -4, 2**63 - 1, -(2**63)])
def test_an_index_out_of_range(k):
    with pytest.raises(IndexError, match=f"index {k} is out of range for an axis of 3 streams"):
        element_draws(STREAMS[0, [1, 2, 3]], k, SAMPLER)


def test_an_element_outlives_the_python_array():
    @numba.njit
    def forever(array):
        rng = array[1]
        while True:
            yield rng.random()

    compiled = forever(STREAMS[0, range(3)])
    drawn = [next(compiled)]
    gc.collect()
    STREAMS[1, range(3)]  # reuse any freed memory
    assert [*drawn, next(compiled)] == STREAMS[0, 1].random(2).tolist()


def test_and_so_does_one_that_is_put_away():
    @numba.njit
    def keep(array, kept):
        kept.append(array[1])

    kept = numba.typed.List.empty_list(rngext.jit.stream_type)
    keep(array := STREAMS[0, range(3)], kept)
    watcher = weakref.ref(array)
    del array
    assert kept[0].random() == STREAMS[0, 1].random()
    assert watcher() is not None
    kept.clear()
    assert watcher() is None


def test_and_one_of_an_array_that_object_mode_made():
    watchers = []

    def make():
        watchers.append(weakref.ref(array := STREAMS[0, range(3)]))
        return array

    @numba.njit
    def made():
        with numba.objmode(array=ARRAY_TYPE):
            array = make()
        return array

    @numba.njit
    def is_alive():
        with numba.objmode(alive="boolean"):
            alive = watchers[0]() is not None
        return alive

    @numba.njit
    def draw():
        rng = made()[1]
        return is_alive(), rng.random()

    assert draw() == (True, STREAMS[0, 1].random())


GLOBAL = STREAMS[0, range(3)]


@pytest.mark.parametrize(
    ("use", "cause"),
    [
        (lambda array: array.random(), "one stream of a StreamArray at a time"),
        (lambda array: variates.normal(array), "one stream of a StreamArray at a time"),
        (lambda array: array[1:], "an integer for each axis"),
        (lambda array: array[0, 0], "an integer for each axis"),
        (lambda array: GLOBAL[0].random(), "pass it as an argument"),
    ],
)
def test_what_does_not_compile(use, cause):
    with pytest.raises(TypingError, match=cause):
        numba.njit(use)(GLOBAL)


@numba.njit
def named(streams, name, day):
    return (
        streams["arrivals"].random(),
        streams["décès", day].random(),
        streams[name].random(),
        streams[name, day].random(),
    )


@pytest.mark.parametrize(
    "streams",
    [STREAMS, rngext.Streams(rngext.LCG128(1)), rngext.Streams(rngext.MRG32k3a(1), 2**100, 2**50)],
    ids=["nearly 2^64 streams", "over 2^32", "over 2^64"],
)
def test_names(streams):
    for name in "", "births", "出生", "🎲":
        assert named(streams, name, 3) == named.py_func(streams, name, 3)


def test_names_among_too_few_streams():
    with pytest.raises(ValueError, match=r"2\*\*32 streams or more.* 340"):
        named(rngext.Streams(rngext.MINSTD(1)), "births", 3)
