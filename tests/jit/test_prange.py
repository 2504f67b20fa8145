"""Parallel loops give the interpreter's results and errors, on any number of threads."""

import numba
import numpy as np
import pytest
import scipy.stats

import rngext
from rngext import variates

STREAMS = rngext.Streams(rngext.MRG32k3a(42))


@pytest.fixture(params=sorted({1, min(2, numba.config.NUMBA_NUM_THREADS)}), autouse=True)
def threads(request):
    before = numba.get_num_threads()
    numba.set_num_threads(request.param)
    yield
    numba.set_num_threads(before)


@numba.njit(parallel=True)
def waits(streams, service, days):
    out = np.empty(days)
    for day in numba.prange(days):
        arrivals, services = streams[0, day], streams[1, day]
        wait = 0.0
        for _ in range(10_000):
            wait = max(0.0, wait + service(services) - variates.exponential(arrivals, 1.0))
        out[day] = wait
    return out


def test_a_queue():
    service = variates.Sampler(scipy.stats.gamma(2, scale=0.49))
    expected = waits.py_func(STREAMS, service, 5)
    assert np.count_nonzero(expected) > 2
    assert waits(STREAMS, service, 5).tolist() == expected.tolist()


@numba.njit
def trial(index, scale):
    return variates.exponential(STREAMS[index], scale)


@numba.njit(parallel=True)
def trials(indices, scales):
    """Only the function that this calls has anything of rngext."""
    out = np.empty(len(indices))
    for k in numba.prange(len(indices)):
        out[k] = trial(indices[k], scales[k])
    return out


@pytest.mark.parametrize("bad", [[0], [7], [0, 7]], ids=["first", "last", "both"])
def test_an_error_on_any_thread_is_raised_once(bad):
    indices, scales = np.arange(8), np.ones(8)
    is_bad = np.isin(indices, bad)
    with pytest.raises(IndexError, match="no stream -5"):
        trials(np.where(is_bad, -5, indices), scales)
    with pytest.raises(ValueError, match="scale"):
        trials(indices, np.where(is_bad, -1, scales))
    assert trials(indices, scales).tolist() == [variates.exponential(STREAMS[i]) for i in range(8)]


@numba.njit(parallel=True)
def common_numbers(streams, source, designs):
    out = np.empty((designs, 2))
    for design in numba.prange(designs):
        fixed, given = streams[0, 1], streams[source]
        out[design, 0], out[design, 1] = fixed.random(), given.random()
    return out


def test_an_index_that_is_the_same_in_every_iteration_starts_the_stream_again():
    expected = [STREAMS[0, 1].random(), STREAMS[3].random()]
    assert common_numbers(STREAMS, 3, 6).tolist() == [expected] * 6


@numba.njit(parallel=True)
def step(array, order, scales):
    out = np.empty(len(order))
    for k in numba.prange(len(order)):
        out[k] = variates.exponential(array[order[k]], scales[k]) + array[order[k]].normal()
    return out


def test_each_iteration_moves_its_own_element():
    array, twins = STREAMS[0, range(1001)], STREAMS[0, :1001]
    scales, order = np.linspace(1, 2, 1001), np.arange(1001)
    for _ in range(2):
        order = order[::-1].copy()  # so that each stream passes to another thread
        assert step(array, order, scales).tolist() == step.py_func(twins, order, scales).tolist()


@numba.njit(parallel=True)
def made_outside(streams, n):
    rng = streams[0]
    first = np.array([variates.normal(rng) for i in range(n)])
    second = np.array([rng.random() for i in range(n)])  # Numba would fuse the two
    return first, second, rng.random()


@numba.njit(parallel=True)
def passed_in(rng, n):
    grid, total = np.empty((n, 3)), 0
    for i, j in numba.pndindex((n, 3)):
        grid[i, j] = rng.random()
    draw = rng.random
    for _ in numba.prange(n):
        total += int(100 * draw())
    return grid, total


@pytest.mark.filterwarnings("ignore:.*runs on one thread")
@pytest.mark.parametrize(
    ("function", "source"), [(made_outside, lambda: STREAMS), (passed_in, lambda: STREAMS[0])]
)
def test_a_loop_over_one_generator_runs_in_order(function, source):
    before = numba.get_num_threads()
    with numba.parallel_chunksize(7):
        np.testing.assert_equal(function(source(), 5000), function.py_func(source(), 5000))
        assert (numba.get_num_threads(), numba.get_parallel_chunksize()) == (before, 7)


@numba.njit
def listed(streams):
    return numba.typed.List([streams[0, 0], streams[0, 1]])


@numba.njit(parallel=True)
def from_container(container, which):
    out = np.empty(len(which))
    for k in numba.prange(len(which)):
        out[k] = container[which[k]].random()
    return out


@pytest.mark.parametrize(
    "container",
    [
        lambda: STREAMS[0, [0, 1]],
        lambda: listed(STREAMS),
        lambda: numba.typed.List(STREAMS[0, :2]),
        lambda: tuple(STREAMS[0, :2]),
    ],
    ids=["array", "made in compiled code", "made in Python", "tuple"],
)
def test_a_stream_that_two_threads_reach_is_an_error(container):
    apart, shared = np.repeat([0, 1], 500), np.tile([0, 1], 500)
    for which in apart, shared:
        if which is shared and numba.get_num_threads() > 1:
            with pytest.raises(ValueError, match="drew from the same stream"):
                from_container(container(), which)
        else:
            expected = from_container.py_func(STREAMS[0, :2], which)
            assert from_container(container(), which).tolist() == expected.tolist()


@numba.njit(parallel=True)
def by_thread(rngs, n):
    out, threads = np.empty(n), np.empty(n, np.int64)
    for k in numba.prange(n):
        threads[k] = numba.get_thread_id()
        out[k] = rngs[threads[k]].random()
    return out, threads


def test_a_thread_may_keep_one_generator_through_many_chunks():
    with numba.parallel_chunksize(10):
        out, threads = by_thread(numba.typed.List(STREAMS[:2]), 1000)
    for thread in 0, 1:
        drawn = out[threads == thread]
        assert sorted(drawn) == sorted(STREAMS[thread].random(len(drawn)))


@numba.experimental.jitclass([("rng", numba.typeof(np.random.default_rng()))])
class Agent:
    def __init__(self, rng):
        self.rng = rng

    def step(self, by_method):
        return self.rng.random() if by_method else variates.normal(self.rng)


@numba.njit(parallel=True)
def steps_of(agent, by_method):
    return np.array([agent.step(by_method) for _ in range(1000)])


@pytest.mark.parametrize("by_method", [True, False])
def test_a_generator_in_a_field_of_numpys_type_is_guarded_too(by_method):
    if numba.get_num_threads() > 1:
        with pytest.raises(ValueError, match="drew from the same stream"):
            steps_of(Agent(STREAMS[0]), by_method)
    else:
        expected = (variates.uniform if by_method else variates.normal)(STREAMS[0], size=1000)
        assert steps_of(Agent(STREAMS[0]), by_method).tolist() == expected.tolist()


@numba.extending.register_jitable
def helper(k, scale):
    if scale > 1:
        raise OverflowError("the user's own", k)
    return variates.exponential(STREAMS[0, k], scale)


@numba.njit(parallel=True)
def spellings(way, scales):
    out = np.empty(scales.shape)
    if way == 0:
        out = np.array([variates.exponential(STREAMS[0, k], scales[k]) for k in range(len(out))])
    elif way == 1:
        for i, j in numba.pndindex((2, 4)):
            out[4 * i + j] = variates.exponential(STREAMS[0, 4 * i + j], scales[4 * i + j])
    else:
        for k in numba.prange(len(out)):
            out[k] = helper(k, scales[k])
    return out


@pytest.mark.parametrize("way", range(3))
@pytest.mark.parametrize("bad", [0, 7])
def test_a_bad_parameter_is_raised_from_any_kind_of_loop(way, bad):
    with pytest.raises(ValueError, match="scale"):
        spellings(way, np.where(np.arange(8) == bad, -1.0, 1.0))
    assert spellings(way, np.ones(8)).tolist() == spellings.py_func(way, np.ones(8)).tolist()


def test_the_earliest_error_is_raised_whoever_raised_it():
    with pytest.raises(OverflowError, match='own", 6'):
        spellings(2, np.array([1, 1, 1, 1, 1, 1, 2, -1.0]))
    with pytest.raises(OverflowError, match='own", 3'):
        spellings(2, np.array([1, 1, 1, 2, -1, 1, 1, 1.0]))


@pytest.fixture(scope="module")
def ufunc():
    @numba.vectorize(["float64(int64, float64)"], target="parallel")
    def waiting_time(k, scale):
        return variates.exponential(STREAMS[0, k], scale)

    return waiting_time


@pytest.mark.parametrize("bad", [0, 999])
def test_a_bad_parameter_is_raised_from_a_parallel_ufunc(ufunc, bad):
    ids = np.arange(1000)
    with pytest.raises(ValueError, match="scale"):
        ufunc(ids, np.where(ids == bad, -1.0, 1.0))
    assert ufunc(ids, 1.0).tolist() == variates.exponential(STREAMS[0, ids]).tolist()
