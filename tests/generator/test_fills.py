"""Long fills, on one thread and on several, and the making of a Generator."""

import _thread
import os
import pickle
import subprocess
import sys
import threading
import time
import tracemalloc

import numpy as np
import pytest
from support.generators import EVERY, position

import rngext

every_generator = pytest.mark.parametrize("cls", EVERY, ids=lambda cls: cls.__name__)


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
    rngext.generator.fast_methods()  # runs the trials
    fills = [rng.random, lambda n: rng.uniform(1, 2, n), lambda n: rng.integers(9, size=n)]
    fills += [lambda n: rng.beta(2, 5, n), lambda n: rng.multinomial(9, [0.5, 0.5], n)]
    for fill in fills:
        tracemalloc.start()
        size = fill(10**6).nbytes
        peak = tracemalloc.get_traced_memory()[1]
        tracemalloc.stop()
        assert size <= peak < size + 8192


@pytest.mark.skipif("asan" in os.environ.get("LD_PRELOAD", ""), reason="pads every frame")
def test_a_thread_with_a_small_stack():
    program = """
import threading, rngext
def draw(rng=rngext.default_rng(1)):
    for n in 1, 9999:
        rng.gamma(0.5, 1, n), rng.beta(0.5, 2, n), rng.f(1, 1, n), rng.geometric(0.1, n)
        rng.poisson(4, n), rng.poisson(99, n), rng.binomial(999, 0.3, n), rng.binomial(9, 0.3, n)
    print("drawn")
try:
    threading.stack_size(2**16)
except ValueError:  # the least on aarch64
    threading.stack_size(2**17)
threading.Thread(target=draw).start()
"""
    assert subprocess.check_output([sys.executable, "-c", program], text=True) == "drawn\n"


def test_parameters_are_converted_and_broadcast_a_chunk_at_a_time():
    rng, shapes = rngext.default_rng(1), np.ones((1000, 1000), np.int32)
    rng.gamma(1)
    tracemalloc.start()
    size = rng.gamma(shapes.T, np.ones((1000, 1))).nbytes
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert size <= peak < size + 2**17


@pytest.mark.parametrize("means", [100, np.full((10**4, 1), 100)], ids=["fixed", "broadcast"])
def test_ctrl_c_stops_a_sampler_between_two_values(means):
    rng = rngext.default_rng(1)
    threading.Timer(0.02, _thread.interrupt_main).start()
    with pytest.raises(KeyboardInterrupt):
        rng.poisson(means, (10**4, 10**5))
    assert rng.bit_generator.lock.acquire(blocking=False)
    assert position(rng) != position(rngext.MRG32k3a(1))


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
