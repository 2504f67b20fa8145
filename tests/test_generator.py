"""The bulk paths give what NumPy's own methods give, and leave the same state."""

import _thread
import pickle
import threading
import time
import tracemalloc

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from support.generators import EVERY, position

import rngext

every_generator = pytest.mark.parametrize("cls", EVERY, ids=lambda cls: cls.__name__)


class Twins:
    """Makes each call on our Generator and on NumPy's, and compares all that comes of it."""

    def __init__(self, cls=rngext.MRG32k3a):
        self.ours, self.numpys = rngext.Generator(cls(1)), np.random.Generator(cls(1))

    def agree(self, call):
        ours, numpys = self.outcome(call, self.ours), self.outcome(call, self.numpys)
        assert type(ours) is type(numpys)
        if not isinstance(ours, Exception):
            np.testing.assert_array_equal(ours, numpys, strict=True)
        np.testing.assert_equal(self.ours.bit_generator.state, self.numpys.bit_generator.state)
        return ours

    @staticmethod
    def outcome(call, rng):
        try:
            return call(rng)
        except (TypeError, ValueError, OverflowError) as error:
            return error


@every_generator
def test_every_size_and_dtype(cls, instruction_set):
    twins = Twins(cls)
    for size in [None, (), 0, 1, 960, 5, 1920, (3, 0), (7, 11, 13), 10007]:
        for call in (
            lambda rng, n=size: rng.random(n),
            lambda rng, n=size: rng.random(n, np.float32),
            lambda rng, n=size: rng.uniform(-0.1, 7, n),
            lambda rng, n=size: rng.integers(1000, size=n),
            lambda rng, n=size: rng.integers(-5, 3 * 2**61, n),
        ):
            assert not isinstance(twins.agree(call), Exception)


@pytest.mark.parametrize("cls", [rngext.MRG32k3a, np.random.PCG64, np.random.MT19937])
@pytest.mark.parametrize(
    "call",
    [
        lambda rng: rng.random(out=np.zeros(2000)),
        lambda rng: rng.random((40, 50), out=np.zeros((40, 50), order="F")),
        lambda rng: rng.random(9, "f", np.zeros(9, "f")),
        lambda rng: rng.random(out=np.zeros(())),
        lambda rng: rng.random(np.array([2, 3]), out=np.zeros((2, 3))),
        lambda rng: rng.random(3, float),
        lambda rng: rng.random(3, None),
        lambda rng: rng.random(dtype="float32"),
        lambda rng: rng.random(out=np.zeros(9, "f")),
        lambda rng: rng.random(out=np.zeros(9, int)),
        lambda rng: rng.random(out=np.zeros(9, ">f8")),
        lambda rng: rng.random(out=np.zeros(18)[::2]),
        lambda rng: rng.random(out=np.zeros(9)[::-1]),
        lambda rng: rng.random(out=np.frombuffer(bytes(72))),
        lambda rng: rng.random(out=np.frombuffer(bytearray(73), offset=1)),
        lambda rng: rng.random(out=[0.0]),
        lambda rng: rng.random(8, out=np.zeros(9)),
        lambda rng: rng.random(-1),
        lambda rng: rng.random(2.5),
        lambda rng: rng.random(3, int),
        lambda rng: rng.random(3, ">f8"),
        lambda rng: rng.uniform(),
        lambda rng: rng.uniform(size=5),
        lambda rng: rng.uniform(np.float32(0.1), np.int8(3), 5),
        lambda rng: rng.uniform([0, 1], 2, (3, 2)),
        lambda rng: rng.uniform(2, 2, 5),
        lambda rng: rng.uniform(2, 1, 5),
        lambda rng: rng.uniform(0, np.inf, 5),
        lambda rng: rng.uniform(np.nan, 1, 5),
        lambda rng: rng.uniform(-1e308, 1e308, 5),
        lambda rng: rng.uniform(0, 10**400, 5),
        lambda rng: rng.integers(5),
        lambda rng: rng.integers(0, size=3),
        lambda rng: rng.integers(5, size=-1),
        lambda rng: rng.integers(1.5, 9.5, 4),
        lambda rng: rng.integers([1, 2], 9, (3, 2)),
        lambda rng: rng.integers(2, size=9, dtype=bool),
        lambda rng: rng.integers(9, size=9, dtype=int),
        lambda rng: rng.integers(9, size=9, dtype=">i8"),
        lambda rng: rng.integers(9, size=9, dtype=float),
        lambda rng: rng.integers(np.uint64(3), np.int8(9), 9, np.longlong),
        lambda rng: rng.bytes(0),
        lambda rng: rng.bytes(4001),
        lambda rng: rng.choice(5, 9, p=[0.2] * 5),
    ],
)
def test_arguments_good_and_bad(cls, call):
    Twins(cls).agree(call)


bounds = st.builds(
    lambda edge, off: edge + off,
    st.sampled_from([0, -(2**63), -(2**31), 2**31, 3 * 2**30, 2**32, 2**63, 3 * 2**62, 2**64]),
    st.integers(-2, 2),
)


@settings(max_examples=400)
@given(bounds, bounds, st.sampled_from(["i8", "u8", "i4", "u4", "i2"]), st.booleans())
def test_integers_at_the_edges_of_each_dtype(one, other, dtype, endpoint):
    low, high = sorted([one, other])
    Twins().agree(lambda rng: rng.integers(low, high, 4000, dtype, endpoint))


@pytest.mark.parametrize("dtype", ["i4", "u4", "i8"])
def test_integers_when_only_some_batches_reject_a_word(dtype, instruction_set):
    size, count = 500_009, 10**5
    words = np.random.Generator(rngext.MRG32k3a(1)).integers(2**32, size=count, dtype="u4")
    assert 0 < np.sum(words * np.uint32(size) < 2**32 % size) < 25
    Twins().agree(lambda rng: rng.integers(7, 7 + size, count, dtype))


@pytest.mark.filterwarnings("ignore::rngext.ShortPeriodWarning")
def test_words_of_every_power_of_two_modulus():
    for m in (2**exponent for exponent in range(1, 65)):
        twins = Twins(rngext.LCG.define(a=6364136223846793005 % m, c=1, m=m))
        twins.agree(lambda rng: rng.integers(2**32, size=101, dtype="u4"))
        twins.agree(lambda rng: rng.integers(2**64, size=101, dtype="u8"))


def test_long_and_short_draws_mix_on_their_different_kernels():
    twins = Twins()
    for size in 5, 20_001, 3, 8191, 8192, 1000:
        twins.agree(lambda rng, n=size: rng.random(n))
        twins.agree(lambda rng, n=size: rng.integers(1000, size=n))


def test_out_is_what_comes_back():
    out = np.empty(5)
    assert rngext.default_rng(1).random(out=out) is out


@every_generator
@pytest.mark.parametrize("dtype", [np.float64, np.float32])
def test_threads_change_nothing(cls, dtype):
    serial = rngext.Generator(cls(1))
    serial.random(3)
    start, expected = serial.bit_generator.state, serial.random((1201, 1001), dtype)
    for threads in 2, 3, 64:
        rng = rngext.Generator(cls.from_state(start))
        assert np.array_equal(rng.random((1201, 1001), dtype, threads=threads), expected)
        assert position(rng) == position(serial)


def test_threads_with_other_layouts_and_generators():
    for cls in rngext.MRG32k3a, np.random.PCG64:
        ours = rngext.Generator(cls(1)).random(out=np.empty((600, 700), order="F"), threads=2)
        numpys = np.random.Generator(cls(1)).random(out=np.empty((600, 700), order="F"))
        assert np.array_equal(ours, numpys)


def test_an_error_on_another_thread_reaches_the_caller():
    caller, failed = threading.get_ident(), threading.Event()

    class Failing(rngext.MINSTD):
        def _fill_random(self, out):
            if threading.get_ident() != caller:
                failed.set()
                raise MemoryError
            assert failed.wait(60)

    rng = rngext.Generator(Failing(1))
    with pytest.raises(MemoryError):
        rng.random(10**6, threads=2)
    assert position(rng) == position(Failing(1))


@pytest.mark.parametrize("threads", [0, -1, 1.5, None])
def test_bad_thread_counts(threads):
    with pytest.raises((TypeError, ValueError), match="threads"):
        rngext.default_rng(1).random(5, threads=threads)


def test_default_rng():
    rng = rngext.default_rng(42)
    assert (type(rng), rng.bit_generator.state) == (rngext.Generator, rngext.MRG32k3a(42).state)
    assert rngext.default_rng(rng) is rng
    bg = np.random.PCG64(1)
    for given_seed in bg, np.random.Generator(bg):
        assert type(rngext.default_rng(given_seed)) is rngext.Generator
        assert rngext.default_rng(given_seed).bit_generator is bg


@pytest.mark.skipif(np.lib.NumpyVersion(np.__version__) < "2.2.0", reason="needs NumPy 2.2")
def test_default_rng_takes_a_random_state():
    bg = rngext.MINSTD(1)
    assert rngext.default_rng(np.random.RandomState(bg)).bit_generator is bg


@pytest.mark.parametrize("cls", [rngext.MRG32k3a, np.random.PCG64])
def test_the_class_survives_pickle_and_spawn(cls):
    rng = rngext.Generator(cls(1))
    twin = pickle.loads(pickle.dumps(rng))
    assert type(twin) is type(rng.spawn(1)[0]) is rngext.Generator
    assert twin.random() == rng.random()


def test_a_fill_needs_no_memory_beyond_its_result():
    rng = rngext.default_rng(1)
    rng.uniform(size=1)
    for fill in rng.random, lambda n: rng.uniform(1, 2, n), lambda n: rng.integers(9, size=n):
        tracemalloc.start()
        size = fill(10**6).nbytes
        peak = tracemalloc.get_traced_memory()[1]
        tracemalloc.stop()
        assert size <= peak < size + 8192


@pytest.mark.parametrize("threads", [1, 2])
def test_ctrl_c_stops_a_long_fill_and_leaves_a_valid_state(threads):
    """The interrupt comes from a thread that watches the array, so the fill must free the GIL."""
    rng, out = rngext.Generator(rngext.KISS99(1)), np.zeros(4 * 10**8, np.float32)

    def interrupt_once_started():
        while not out[:10].any():
            time.sleep(0.001)
        _thread.interrupt_main()

    threading.Thread(target=interrupt_once_started, daemon=True).start()
    with pytest.raises(KeyboardInterrupt):
        rng.random(out=out, dtype=np.float32, threads=threads)
    assert not out[-10:].any()
    # One thread stops after the last value it wrote; several leave the generator unmoved.
    written = np.flatnonzero(out[: 2 * 10**8] != 0)[-1] + 1 if threads == 1 else 0
    assert position(rng) == position(rngext.KISS99(1).advance(written))
