"""The battery on functions, pipes and Python's own generators."""

import random
import threading
import tracemalloc

import numpy as np
import pytest

import rngext
from rngext import stats
from rngext.stats._suite import functions, plan, schedule


class Pipe:
    """Serves an array once, refilling one buffer as a reader of a pipe might."""

    def __init__(self, values):
        self.values, self.given, self.ended = values, 0, False
        self.buffer = np.empty(2**18, values.dtype)

    def __call__(self, n):
        assert not self.ended
        assert threading.current_thread() is threading.main_thread()
        part = self.values[self.given : self.given + n]
        self.given, self.ended = self.given + len(part), len(part) < n
        self.buffer[: len(part)] = part
        return self.buffer[: len(part)]


def words(n, dtype=np.uint32):
    return np.random.default_rng(1).integers(0, np.iinfo(dtype).max, n, dtype, endpoint=True)


def families(report):
    return {outcome.name.split(",")[0] for outcome in report.failed}


@pytest.fixture
def small_blocks(monkeypatch):
    monkeypatch.setattr(functions, "_HEAD", 2**17)
    monkeypatch.setattr(schedule, "BLOCK", 2**19)


@pytest.mark.parametrize("dtype", [np.uint8, np.uint16, np.uint64])
def test_endless_words_of_any_size_pass(dtype):
    rng, bits = np.random.default_rng(1), np.iinfo(dtype).bits
    report = stats.battery(lambda n: rng.integers(0, 2**bits, n, dtype), "quick", word_bits=bits)
    assert (report.verdict, report.skipped) == ("passed", [])
    assert report.source == f"a stream of {bits}-bit words"


@pytest.mark.parametrize(("generator", "dtype"), [(rngext.MRG32k3a, "f8"), (np.random.PCG64, "f4")])
def test_endless_floats_pass(generator, dtype):
    rng = np.random.Generator(generator(1))
    report = stats.battery(lambda n: rng.random(n).astype(dtype), "quick")
    assert (report.verdict, report.source) == ("passed", "a stream of floats")


def test_floats_that_went_through_arithmetic_pass():
    rng = np.random.default_rng(1)
    assert (
        stats.battery(lambda n: 1 - np.exp(-rng.exponential(size=n)), "quick").verdict == "passed"
    )


def test_a_level_reads_what_it_says_and_no_more():
    pipe = Pipe(words(2**22 + 10))
    report = stats.battery(pipe, "quick", threads=2)
    assert (pipe.given, max(o.n for o in report.results), report.verdict) == (
        2**22,
        2**22,
        "passed",
    )
    assert report.notes == ["The values were taken for words of 32 random bits, from their type."]


@pytest.mark.parametrize("n", [5, 3000, 2**16])
def test_a_short_pipe_is_judged_as_its_array(n):
    assert stats.battery(Pipe(words(n)), word_bits=32) == stats.battery(words(n), word_bits=32)


@pytest.mark.usefixtures("small_blocks")
@pytest.mark.parametrize("n", [2**17, 2**19, 2**19 + 300_001])
def test_a_pipe_that_ends_early_says_so_and_is_not_rewound(n):
    report = stats.battery(Pipe(words(n)), "quick", word_bits=32)
    assert report.verdict == "passed"
    assert max(outcome.n for outcome in report.results) <= n
    assert f"ended after {n:,} of the 4,194,304 words" in report.notes[-1]
    assert f"{len(report.skipped)} were skipped" in report.notes[-1]
    assert report.skipped
    assert all(skip.needed > min(n, schedule.BLOCK) for skip in report.skipped)


def test_memory_does_not_grow_with_the_stream(monkeypatch):
    monkeypatch.setattr(functions, "_HEAD", 2**17)
    monkeypatch.setattr(schedule, "BLOCK", 2**20)
    monkeypatch.setattr("rngext.stats._suite.run.PLAN", [planned("chi-square, 16-bit chunks")])
    rng = np.random.default_rng(1)
    tracemalloc.start()
    try:
        report = stats.battery(rng.bit_generator.random_raw, "quick", word_bits=64)
        peak = tracemalloc.get_traced_memory()[1]
    finally:
        tracemalloc.stop()
    assert report.results[0].n == 4 * schedule.BLOCK
    assert peak < 2 * 8 * schedule.BLOCK


def planned(name):
    return next(test for test in plan.PLAN if test.name == name)


def test_a_source_that_rewinds_fails():
    loop = np.resize(words(3_000_001), 2**22)
    assert "repeated triples" in families(stats.battery(Pipe(loop), "quick"))


@pytest.mark.usefixtures("small_blocks")
def test_narrow_words_are_joined_and_unused_bits_are_named():
    rand = (words(900_000) >> 17).astype(np.int32)
    report = stats.battery(Pipe(rand), "quick", word_bits=15)
    assert report.verdict == "passed"
    assert "Each 3 values were joined into a word of 45 bits." in report.notes
    report = stats.battery(Pipe(words(2**17) >> 1), "quick", word_bits=32)
    assert report.verdict == "failed"
    assert "test it as words of 31 bits" in report.notes[0]
    report = stats.battery(Pipe(words(2**17) >> 1), "quick", support=range(2**31))
    assert (report.verdict, report.source) == ("passed", "a stream of 31-bit words")


def test_endless_dice_are_read_as_far_as_the_level_holds(monkeypatch):
    monkeypatch.setattr(functions, "_HEAD", 2**17)
    monkeypatch.setitem(functions._HELD, "quick", 2**17)
    rng = np.random.default_rng(1)
    report = stats.battery(lambda n: rng.integers(1, 7, n), "quick", support=range(1, 7))
    assert (report.verdict, report.source) == ("passed", "131,072 values from 1 to 6")


def test_lists_of_long_integers_and_bytes_are_read_exactly():
    array = words(2000, np.uint64)
    expected = stats.battery(array, word_bits=64)
    assert stats.battery(lambda n: array.tolist(), word_bits=64) == expected
    assert stats.battery(array.tolist(), word_bits=64) == expected
    octets = stats.battery(lambda n: array.tobytes(), "quick")
    assert octets.results == stats.battery(array.view(np.uint8), "quick", word_bits=8).results


def test_pythons_generator_is_the_mersenne_twister():
    report = stats.battery(random.Random(1), "quick")
    assert (report.source, families(report)) == ("Random", {"linear complexity"})


@pytest.mark.parametrize(("method", "data"), [("random", "doubles"), ("getrandbits", "uint32")])
def test_a_subclass_is_judged_by_the_method_that_it_replaces(method, data, monkeypatch):
    monkeypatch.setattr("rngext.stats._suite.run.PLAN", [planned("16th differences, lag 256")])

    def step(self, bits=None):
        self.x = (69069 * self.x + 1) % 2**32
        return self.x / 2**32 if bits is None else self.x >> (32 - bits)

    report = stats.battery(type("Mine", (random.Random,), {"x": 1, method: step})(), "quick")
    assert [(o.data, o.verdict) for o in report.results] == [(data, "failed")]


def late(value, dtype):
    values = (words(2**18) % 100 / 100 if dtype is float else words(2**18) >> 1).astype(dtype)
    if dtype is float:
        values += np.random.default_rng(2).random(2**18) / 100
    values[200_000] = value
    return Pipe(values)


@pytest.mark.usefixtures("small_blocks")
@pytest.mark.parametrize(
    ("source", "options", "message"),
    [
        (random.Random, {}, r"Random\(1\)"),
        (random.Random(1), {"word_bits": 32}, "not a generator"),
        (random.Random(1).random, {}, "lambda n"),
        (lambda n: 0.5, {}, "it gave one float"),
        (lambda n: np.zeros(n + 1), {}, "return n values"),
        (lambda n: np.zeros((n, 2)), {}, "return n values"),
        (lambda n: [], {}, "empty"),
        (lambda n: ["a"] * n, {}, "real numbers"),
        (lambda n: np.arange(n), {}, "support=|word_bits="),
        (lambda n: np.zeros(n), {"word_bits": 32}, "integers"),
        (lambda n: bytes(n), {"word_bits": 32}, "cannot hold 32"),
        (late(np.nan, float), {}, "value 200,001 is nan"),
        (late(-1, np.int64), {"word_bits": 31}, "one is -1"),
        (late(2**31, np.uint32), {"word_bits": 31}, "one is 2147483648"),
    ],
)
def test_bad_functions(source, options, message):
    with pytest.raises((TypeError, ValueError), match=message):
        stats.battery(source, "quick", **options)
