"""Streams inside Numba against the interpreter. Compiling is slow, so tests share functions."""

import gc

import numba
import numpy as np
import pytest
from numba.core.errors import TypingError
from support.generators import WITH_TABLES, WITHOUT_TABLES, position

import rngext

every_supported = pytest.mark.parametrize("cls", WITH_TABLES, ids=lambda cls: cls.__name__)


@numba.njit
def play(streams, i, j, moves):
    """Mix doubles, which are drawn ahead, with words, which take the stream back."""
    rng, drawn = streams[i, j], np.empty(len(moves))
    for k, move in enumerate(moves):
        if move == 0:
            drawn[k] = rng.random()
        elif move == 1:
            drawn[k] = rng.random(3)[2]
        elif move == 2:
            drawn[k] = rng.random(dtype=np.float32)
        else:
            drawn[k] = rng.standard_exponential()
    return drawn, rng


@numba.njit
def stream(streams, i):
    return streams[i]


def assert_as_interpreted(streams, i, j, moves):
    moves = np.array(moves, np.int64)
    (drawn, rng), (expected, twin) = (f(streams, i, j, moves) for f in (play, play.py_func))
    assert drawn.tolist() == expected.tolist()
    assert (type(rng), rng.bit_generator.state) == (type(twin), twin.bit_generator.state)


@every_supported
def test_draws_and_the_final_state(cls):
    streams, chance = rngext.Streams(cls(1).advance(5)), np.random.default_rng(0)
    runs = np.repeat([0, 3, 0, 2, 1, 3, 0, 2, 0], [2500, 1, 1100, 2, 200, 1, 1500, 1, 3])
    for moves in (
        [],
        runs,
        chance.integers(4, size=300),
        chance.choice(4, 3000, p=[0.99, 0, 0, 0.01]),
    ):
        assert_as_interpreted(streams, 2, 3, moves)


@pytest.mark.parametrize("cls", [rngext.MRG32k3a, rngext.MRG32k3a53, rngext.LCG64])
def test_a_word_after_any_number_of_doubles(cls):
    streams = rngext.Streams(cls(1))
    for count in 1, 15, 16, 17, 127, 128, 129, 959, 960, 961, 1920:
        assert_as_interpreted(streams, 1, 0, [0] * count + [3, 0])


@every_supported
def test_every_digit_of_an_index(cls):
    chance = np.random.default_rng(1)
    for streams in rngext.Streams(cls(2)), rngext.Streams(cls(3), 1001, 7):
        ends = [min(count, 2**63) for count in (streams.stream_count, streams.substream_count)]
        for i, j in [[end - 1 for end in ends], *chance.integers(ends, size=(20, 2)).tolist()]:
            assert_as_interpreted(streams, i, j, [0])


@pytest.mark.filterwarnings("ignore::rngext.ShortPeriodWarning")
@pytest.mark.parametrize(
    ("a", "c", "m"), [(5, 1, 16), (6, 1, 40), (1, 3, 7), (2**64 + 5, 1, 2**65)]
)
def test_odd_lcgs(a, c, m):
    streams = rngext.Streams(rngext.LCG.define(a=a, c=c, m=m).from_state(0), 2, 1)
    assert_as_interpreted(streams, 1, 1, [0] * 40)
    assert_as_interpreted(rngext.Streams(streams.origin, 4, 4), 0, 0, [0, 2, 0])


def test_a_stream_that_is_returned_is_the_interpreters():
    streams = rngext.Streams(rngext.MRG32k3a(1))
    last = streams.stream_count - 1  # above 2^63
    rng = stream(streams, np.uint64(last))
    assert position(rng) == position(streams[last])
    assert position(rng.spawn(1)[0]) == position(streams[last].spawn(1)[0])


@pytest.mark.parametrize(
    ("i", "j", "said"),
    [
        (340, 0, "no stream 340: the period holds 340"),
        (-1, 0, "no stream -1"),
        (0, 175, "no substream 175: a stream holds 175"),
        (0, -2, "no substream -2"),
    ],
)
def test_an_index_out_of_range(i, j, said):
    with pytest.raises(IndexError, match=said) as caught:
        play(rngext.Streams(rngext.MINSTD(1)), i, j, np.zeros(0, np.int64))
    assert caught.type is IndexError


def test_a_negative_index_is_not_read_as_a_large_one():
    with pytest.raises(IndexError, match=r"no stream -1: the period holds 2\*\*64 or more"):
        play(rngext.Streams(rngext.MRG32k3a(1), 1000), -1, 0, np.zeros(0, np.int64))


@pytest.mark.parametrize("cls", WITHOUT_TABLES, ids=lambda cls: cls.__name__)
def test_other_generators_are_refused(cls):
    with pytest.raises(TypingError, match=f"Streams of {cls.__name__} are not supported"):
        stream(rngext.Streams(cls(1)), np.uint64(0))


@pytest.mark.parametrize("index", [1.0, slice(2), (1, 2, 3)])
def test_other_indices_are_refused(index):
    with pytest.raises(TypingError, match="index Streams with integers"):
        stream(rngext.Streams(rngext.MINSTD(1)), index)


def test_streams_outlive_the_python_objects():
    @numba.njit
    def draws(streams):
        rng = streams[1]
        while True:
            yield rng.random()

    def streams():
        return rngext.Streams(rngext.LCG.define(a=69069, c=12345, m=2**32 - 5)(1))

    expected, compiled = streams()[1].random(2000).tolist(), draws(streams())
    drawn = [next(compiled)]
    gc.collect()
    rngext.Streams(rngext.LCG.define(a=3, c=1, m=2**32 - 5)(1))  # reuse any freed memory
    assert drawn + [next(compiled) for _ in range(1999)] == expected
