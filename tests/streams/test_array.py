"""A StreamArray against the generators that indexing Streams with integers gives."""

import copy
import pickle
import tracemalloc
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest
from support.generators import WITH_TABLES, WITHOUT_TABLES
from support.model import Model

import rngext
from rngext.streams import array as array_module

STREAMS = rngext.Streams(rngext.MRG32k3a(42))
every_generator = pytest.mark.parametrize("cls", WITH_TABLES, ids=lambda cls: cls.__name__)


def one_by_one(streams, i, j, draws):
    pairs = np.broadcast(np.asarray(i, object), np.asarray(j, object))
    return np.array([streams[pair].random(draws) for pair in pairs]).T.reshape(draws, *pairs.shape)


@every_generator
def test_each_element_is_its_own_stream(cls, instruction_set):
    """The counts cover whole vectors and their remainder, and one row, a few and many."""
    streams, chance = rngext.Streams(cls(1).advance(3)), np.random.default_rng(0)
    ends = streams.stream_count, streams.substream_count
    i, j = (chance.integers(end, size=21, dtype=np.uint64) for end in ends)
    i[:2], j[:2] = (np.array([0, end - 1], np.uint64) for end in ends)
    array = streams[i, j]
    drawn = np.vstack([array.random(), array.random(3), array.random(1000), array.random()])
    assert np.array_equal(drawn, one_by_one(streams, i, j, 1005))


@pytest.mark.parametrize("cls", [rngext.MRG32k3a, rngext.MRG32k3a53])
def test_states_at_the_edges_of_the_arithmetic(cls, instruction_set):
    """The first has X = Y at once. The reference is exact integer arithmetic."""
    m1, m2 = cls.recurrence.bounds[::3]
    for state in (
        [0, 0, 1, 0, 1, 0],
        [m1 - 1] * 3 + [m2 - 1] * 3,
        [0, m1 - 1, 0, 0, 0, m2 - 1],
        [m1 - 1, 0, 0, m2 - 1, 0, 0],
    ):
        streams = rngext.Streams(cls.from_state(state), 2**100, 1)
        array, drawn = streams[0, np.arange(8)], []
        for j in range(8):
            model = Model(streams[0, j].bit_generator.state)
            drawn.append([model.double() for _ in range(4)])
        assert np.vstack([array.random(), array.random(3)]).T.tolist() == drawn


@pytest.mark.filterwarnings("ignore::rngext.ShortPeriodWarning")
@pytest.mark.parametrize(
    ("a", "c", "m"), [(5, 1, 16), (6, 1, 40), (1, 3, 7), (2**64 + 5, 1, 2**65)]
)
def test_odd_lcgs(a, c, m):
    streams = rngext.Streams(rngext.LCG.define(a=a, c=c, m=m).from_state(0), 2, 1)
    assert np.array_equal(streams[1, [1, 0]].random(9), one_by_one(streams, 1, [1, 0], 9))


RISING = np.arange(1100)
PATTERNS = {
    "consecutive": (7, RISING + 65_000),
    "consecutive streams": (RISING + 250, 3),
    "with gaps": (7, np.delete(RISING, [3, 600, 601])),
    "falling": (7, RISING[::-1]),
    "all the same": (7, np.full(600, 9)),
    "both rising": (RISING, RISING),
    "a grid": (np.arange(3)[:, None], RISING[:530]),
    "a grid turned": (RISING[:3], RISING[:300, None]),
    "over a chunk": (7, np.arange(17_000) * 3),
}


@pytest.mark.parametrize("cls", [rngext.MRG32k3a, rngext.LCG128])
@pytest.mark.parametrize("pattern", PATTERNS)
def test_patterns_of_ids(cls, pattern, instruction_set):
    """Neighbouring ids share work, in batches of 256."""
    streams, (i, j) = rngext.Streams(cls(2)), PATTERNS[pattern]
    drawn = streams[i, j].random()
    some = np.unique(np.r_[0 : drawn.size : drawn.size // 60, 255:258, 511:514, drawn.size - 1])
    i, j = (ids.ravel()[some] for ids in np.broadcast_arrays(i, j))
    assert np.array_equal(drawn.ravel()[some], one_by_one(streams, i, j, 1)[0])


def test_ids_that_wrap_round_the_word_are_not_consecutive():
    streams = rngext.Streams(rngext.MRG32k3a(1), 2**100)
    ids = np.arange(600, dtype=np.uint64) - np.uint64(256)
    assert np.array_equal(
        streams[ids].random()[250:260], one_by_one(streams, ids[250:260], 0, 1)[0]
    )


def test_a_single_index_may_exceed_a_word():
    streams = rngext.Streams(rngext.MRG32k3a(1), 2**100, 2**50)
    assert np.array_equal(streams[2**80, [1, 2]].random(2), one_by_one(streams, 2**80, [1, 2], 2))
    with pytest.raises(IndexError, match=r"below 2\*\*64"):
        streams[[1, 2**80]]


def forms_of(ids):
    pd = pytest.importorskip("pandas")
    yield from (ids, tuple(ids), np.array(ids, object), np.ma.array(ids), np.repeat(ids, 2)[::2])
    yield from (np.array(ids, dtype) for dtype in ["i1", "u1", "i4", "u4", ">i8", "u8"])
    yield from (pd.Series(ids, dtype=dtype, index=ids) for dtype in [int, "UInt64", "category"])
    yield from (pd.Index(ids), [np.uint64(ids[0]), *ids[1:]], range(ids[0], ids[-1] - 1, -2))


def test_every_form_of_ids_and_of_indices():
    expected = one_by_one(STREAMS, 0, [5, 3, 1], 1)[0]
    for form in forms_of([5, 3, 1]):
        assert np.array_equal(STREAMS[0, form].random(), expected)
        assert np.array_equal(STREAMS[0, range(6)][form,].random(), expected)


def test_ids_up_to_the_last_stream():
    last = STREAMS.stream_count - 1
    for ids in [1, last], np.array([1, last], np.uint64):
        assert np.array_equal(STREAMS[ids].random(2), one_by_one(STREAMS, [1, last], 0, 2))


@pytest.mark.parametrize("ids", [[], np.zeros(0), range(0), np.zeros((2, 0), int)])
def test_no_ids(ids):
    array = pickle.loads(pickle.dumps(STREAMS[0, ids].advance(-1).copy()))
    assert array.random(3, threads=2).shape == (3, *np.shape(ids))


@pytest.mark.parametrize(
    ("index", "error", "cause"),
    [
        ((0, [1, -1]), IndexError, "no substream -1"),
        ((0, np.array([2**51])), IndexError, f"no substream {2**51}"),
        (np.array([-(2**63)]), IndexError, "no stream -9"),
        (np.array([STREAMS.stream_count], np.uint64), IndexError, "no stream 18"),
        ([-1, 2**63], IndexError, "no stream -1"),
        ((-1, []), IndexError, "no stream -1"),
        ((0, np.arange(3.0)), TypeError, "integers, not of dtype float64"),
        ((0, [1, 2.0]), TypeError, "integer, not the float"),
        ((0, [1, None]), TypeError, "integer"),
        ((0, ["a"]), TypeError, "integer"),
        ((0, [True, False]), TypeError, "flatnonzero"),
        ((0, np.ma.masked_equal([1, 2], 2)), ValueError, "masked"),
        ((slice(2), [1]), TypeError, "no slice"),
        (([1, 2], [1, 2, 3]), ValueError, "broadcast"),
    ],
)
def test_bad_ids(index, error, cause):
    with pytest.raises(error, match=cause):
        STREAMS[index]


@pytest.mark.parametrize("cls", WITHOUT_TABLES, ids=lambda cls: cls.__name__)
def test_other_generators_are_refused(cls):
    with pytest.raises(TypeError, match=f"{cls.__name__} are not supported in a StreamArray"):
        rngext.Streams(cls(1))[0, [1, 2]]


def test_nested_arrays_that_reach_a_neighbour_warn():
    inner = rngext.Streams(STREAMS[1], 2**125)
    inner[[0, 3]]
    with pytest.warns(rngext.OverlapWarning) as caught:
        inner[[0, 4]]
    assert caught[0].filename == __file__


@pytest.mark.parametrize("size", [(), 0, 2, np.int8(2), (2, 3), [2, 3]])
@pytest.mark.parametrize("order", "CF")
def test_size_and_out(size, order):
    ids = np.arange(10).reshape(2, 5)
    expected = one_by_one(STREAMS, 0, ids, int(np.prod(size))).reshape(*np.empty(size).shape, 2, 5)
    assert np.array_equal(STREAMS[0, ids].random(size), expected)
    for given in size, None:
        out = np.empty(expected.shape, order=order)
        assert STREAMS[0, ids].random(given, out=out) is out
        assert np.array_equal(out, expected)


@pytest.mark.parametrize(
    ("use", "error", "cause"),
    [
        (lambda array: array.random(-1), ValueError, "negative"),
        (lambda array: array.random(2.0), TypeError, "integer"),
        (lambda array: array.random(out=np.empty(6)), ValueError, "must end with"),
        (lambda array: array.random(2, out=np.empty((3, 3))), ValueError, r"shape \(2, 3\)"),
        (lambda array: array.random(out=np.empty(3, "f4")), TypeError, "float64"),
        (lambda array: array.random(out=np.empty(6)[::2]), ValueError, "contiguous"),
        (lambda array: array.random(threads=0), ValueError, "threads"),
        (lambda array: array.advance([1, 2]), ValueError, "do not fit"),
        (lambda array: array.advance([[1], [2]]), ValueError, "do not fit"),
        (lambda array: array.advance(1.0), TypeError, "integers"),
        (lambda array: array.normal(), AttributeError, r"variates\.normal\("),
        (lambda array: array.standard_normal(), AttributeError, r"variates\.normal\("),
        (lambda array: array.choice(3), AttributeError, r"variates\.discrete\("),
        (lambda array: array.zipf(2), AttributeError, r"variates\.Sampler\("),
        (lambda array: np.asarray(array), TypeError, "holds streams"),
        (lambda array: len(array[0]), TypeError, "single stream"),
        (lambda array: type(array)([1, 2]), TypeError, "indexing Streams"),
    ],
)
def test_a_refusal_moves_nothing(use, error, cause):
    array = STREAMS[0, range(3)]
    with pytest.raises(error, match=cause):
        use(array)
    assert np.array_equal(array.random(), STREAMS[0, range(3)].random())


@every_generator
@pytest.mark.parametrize(
    "steps",
    [5, -(2**130) - 1, np.array([0, 1, -7, -(2**63), 2**63 - 1]), [2**64, -1, 0, 3, 10**30]],
    ids=["one", "far back", "int64", "any size"],
)
def test_advance(cls, steps):
    streams = rngext.Streams(cls(1))
    array, twins = streams[1, range(5)], streams[1, :5]
    assert array.advance(steps) is array
    for twin, count in zip(twins, np.broadcast_to(np.array(steps, object), 5), strict=True):
        twin.bit_generator.advance(count)
    assert array.random().tolist() == [twin.random() for twin in twins]


def test_a_step_with_no_inverse_refuses_to_go_back_before_anything_moves():
    streams = rngext.Streams(rngext.LCG.define(a=6, c=1, m=8 * (2**31 - 1))(1))
    array = streams[0, [0, 1]]
    with pytest.raises(ValueError, match="backwards"):
        array.advance([1, -1])
    assert np.array_equal(array.random(), streams[0, [0, 1]].random())


@pytest.mark.parametrize(
    "duplicate",
    [rngext.StreamArray.copy, copy.copy, copy.deepcopy, lambda a: pickle.loads(pickle.dumps(a))],
)
@pytest.mark.parametrize("index", [np.s_[...], np.s_[1], np.s_[1, 2], np.s_[1:, [2, 0]]])
def test_a_copy_resumes_and_moves_apart(duplicate, index):
    view = STREAMS[0, np.arange(12).reshape(3, 4)].advance(5)[index]
    twin = duplicate(view)
    assert (type(twin), twin.shape) == (rngext.StreamArray, view.shape)
    assert np.array_equal(twin.random(2), view.random(2))


@pytest.mark.parametrize(("count", "size"), [(300_007, None), (1001, 300), (3, 100_000)])
@pytest.mark.parametrize("cls", [rngext.MRG32k3a, rngext.LCG128])
def test_threads_change_no_value(cls, count, size):
    array = rngext.Streams(cls(1))[0, range(count)][::-1]
    twin = array.copy()
    assert np.array_equal(array.random(size, threads=3), twin.random(size))
    assert np.array_equal(array.random(), twin.random())


def test_threads_that_share_an_array_and_its_views_lose_and_repeat_nothing():
    array = STREAMS[0, range(20_000)]
    expected = array.copy().random(60)
    with ThreadPoolExecutor(3) as executor:
        rows = executor.map(lambda step: array[::step].random()[::step], [1, -1] * 30)
    assert np.array_equal(np.sort(list(rows), axis=0), np.sort(expected, axis=0))


def test_an_interrupted_draw_leaves_every_stream_past_it(monkeypatch):
    def interrupted(flat, threads, work):
        work(slice(0, flat.size // 2))
        raise KeyboardInterrupt

    monkeypatch.setattr(array_module, "share_among_threads", interrupted)
    array = rngext.Streams(rngext.MRG32k3a53(1))[0, np.arange(60).reshape(2, 30)]
    expected = array.copy().random(4)[-1]
    with pytest.raises(KeyboardInterrupt):
        array.random(3, threads=2)
    assert np.array_equal(array.random(), expected)


def test_making_it_needs_little_more_than_24_bytes_a_stream():
    ids = np.arange(10**6, dtype=np.int32)
    STREAMS[0, ids[:1]]  # makes the tables
    tracemalloc.start()
    try:
        STREAMS[0, ids][1:][5]
        assert tracemalloc.get_traced_memory()[1] < 25 * len(ids)
    finally:
        tracemalloc.stop()
