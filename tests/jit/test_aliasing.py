"""Python and compiled code see one position of a stream, however it passes between them."""

import gc
import sys

import numba
import numpy as np
import pytest
from numba.experimental import jitclass
from support.generators import position

import rngext
from rngext import variates

STREAMS = rngext.Streams(rngext.MRG32k3a(42))


@numba.njit
def make(streams, count):
    made = numba.typed.List.empty_list(rngext.jit.stream_type)
    for i in range(count):
        made.append(streams[0, i])
    return made


@numba.njit
def normals(made, k, count):
    return variates.normal(made[k], 0.0, 1.0, count)


@pytest.mark.parametrize("cls", [rngext.MRG32k3a, rngext.LEcuyer88, rngext.LCG128])
def test_a_member_of_a_typed_list(cls):
    streams = rngext.Streams(cls(42))
    made, twin = make(streams, 3), streams[0, 1]
    for count in 100, 1, 2000:  # long enough to draw and to invert ahead
        assert normals(made, 1, count).tolist() == variates.normal(twin, size=count).tolist()
        assert [made[1].random() for _ in range(3)] == twin.random(3).tolist()
    assert made[1] is made[1]
    assert position(made[1]) == position(twin)
    assert position(made[2]) == position(streams[0, 2])


def test_python_may_add_any_stream_to_such_a_list():
    made, array = make(STREAMS, 0), STREAMS[5, range(4)]
    given = STREAMS[1], array[2], np.random.default_rng(1)
    twins = STREAMS[1], STREAMS[5, 2], np.random.default_rng(1)
    for k, (rng, twin) in enumerate(zip(given, twins, strict=True)):
        made.append(rng)
        drawn = [normals(made, k, 1)[0], made[k].random(), rng.random()]
        assert drawn == [variates.normal(twin), twin.random(), twin.random()]


def test_a_stream_that_is_returned_twice_is_one_generator_and_is_freed():
    @numba.njit
    def twice(streams):
        rng = streams[3]
        rng.random()
        return rng, rng

    first, second = twice(STREAMS)
    assert first is second
    assert first.random() == STREAMS[3].random(2)[1]
    del second
    gc.collect()
    assert sys.getrefcount(first) == 2


@jitclass([("own", rngext.jit.stream_type), ("people", rngext.jit.stream_array_type)])
class Town:
    def __init__(self, streams, people):
        self.own, self.people = streams["town", 7], people

    def step(self, k):
        return self.own.random(), self.people[k].random()


def test_the_fields_of_a_jitclass():
    people = STREAMS[2, range(5)]
    town, own, third = Town(STREAMS, people), STREAMS["town", 7], STREAMS[2, 3]
    for _ in range(2):
        assert town.step(3) == (own.random(), third.random())
        assert (town.own.random(), town.people[3].random()) == (own.random(), third.random())
    assert town.people is people
    town.own = people[3]
    assert town.step(3) == (third.random(), third.random())
    assert people[3].random() == third.random()


@numba.njit(numba.float64(numba.typeof(np.random.default_rng())))
def of_numpys_type(rng):
    return rng.random()


def test_a_generator_of_ours_still_serves_where_numpys_type_is_declared():
    @numba.njit
    def through(rng):
        return of_numpys_type(rng)

    rng, twin = STREAMS[1], STREAMS[1]
    assert [of_numpys_type(rng), through(rng), rng.random()] == twin.random(3).tolist()
    assert numba.typeof(rng) == numba.typeof(np.random.default_rng())
    with pytest.raises(TypeError, match="stream_type"):
        through(STREAMS[1, [0]][0])


def test_one_variable_may_hold_a_stream_or_numpys_generator():
    @numba.njit
    def either(streams, other, takes_other):
        rng = other if takes_other else streams[4]
        return rng.random(), rng

    other = np.random.default_rng(1)
    assert either(STREAMS, other, True) == (np.random.default_rng(1).random(), other)
    assert either(STREAMS, other, False)[0] == STREAMS[4].random()


def draw_from_each(rngs):
    return [k + rng.random() for k, rng in enumerate(rngs)]


@pytest.mark.parametrize("container", [tuple, list, numba.typed.List])
@pytest.mark.filterwarnings("ignore::numba.NumbaPendingDeprecationWarning")
def test_our_generators_and_numpys_share_containers_of_numpys_type(container):
    def ours():
        return [STREAMS[0], STREAMS[1]]

    def mixed():
        return [STREAMS[0], np.random.default_rng(1)]

    declared = numba.typeof(container([np.random.default_rng()] * 2))
    compiled = numba.njit((declared,))(draw_from_each)
    for rngs in ours, mixed:
        assert compiled(container(rngs())) == draw_from_each(rngs())


def by_two_names(streams, n):
    pair = streams[0], streams[1]
    first, second, out = pair[0], pair[n // n - 1], np.empty((n, 2))
    for i in numba.prange(n):
        out[i, 0] = first.random() + second.standard_exponential()
        out[i, 1] = first.random() + variates.normal(second) + first.random()
    return out


def test_a_parallel_loop_over_two_variables_of_one_stream_runs_in_order_and_says_so():
    with pytest.warns(numba.NumbaPerformanceWarning, match="made outside it") as caught:
        drawn = numba.njit(by_two_names, parallel=True)(STREAMS, 3000)
    assert caught[0].filename == __file__
    assert drawn.tolist() == by_two_names(STREAMS, 3000).tolist()
