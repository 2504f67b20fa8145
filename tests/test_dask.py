import importlib
import json
import os
import subprocess
import sys

import numpy as np
import pytest
import scipy.stats
from hypothesis import given, settings
from hypothesis import strategies as st
from numpy.testing import assert_array_equal
from support.cluster import exit_once, local_client

import rngext
from rngext.variates import Sampler

da = pytest.importorskip("dask.array")


def local_class():
    class Local(rngext.LCG, a=69069, c=1, m=2**32):
        pass

    return Local


USERS_CLASSES = [
    local_class(),
    rngext.LCG.define(a=48271, m=2**31 - 1),
    rngext.LCG.define(a=6, c=1, m=8 * (2**31 - 1)),  # its step has no inverse
    rngext.CombinedLCG.define(a=(157, 146, 142), m=(32363, 31727, 31657)),
    rngext.MRG.define(a=(107374182, 0, 0, 0, 104480), m=2**31 - 1),
]
CLASSES = [*rngext.catalogue.GENERATORS.values(), *USERS_CLASSES]


def assert_serial(cls, shape, chunks, scheduler="sync"):
    bg, serial = cls(42), np.random.Generator(cls(42))
    assert np.random.Generator(bg).random() == serial.random()  # start inside a buffered block
    array = rngext.dask.random(bg, shape, chunks=chunks)
    assert_array_equal(array.compute(scheduler=scheduler), serial.random(shape), strict=True)
    assert bg.state == serial.bit_generator.state


@pytest.mark.parametrize("cls", CLASSES)
@pytest.mark.parametrize(
    ("shape", "chunks"),
    [
        (5000, 1999),
        ((30, 40), (7, -1)),
        ((9000, 20), (8000, 7)),  # short gaps, in several batches
        ((4, 20000), (3, 7000)),  # long gaps
        ((3, 9000, 10), (2, 4000, 6)),  # both
    ],
)
def test_every_generator_gives_the_serial_values(cls, shape, chunks):
    assert_serial(cls, shape, chunks)


@st.composite
def tilings(draw):
    """Up to four axes, cut anywhere, with empty chunks and perhaps one long axis."""
    shape = draw(st.lists(st.integers(1, 6), min_size=1, max_size=4))
    shape[draw(st.integers(0, len(shape) - 1))] *= draw(st.sampled_from([1, 50, 3000]))
    cuts = [sorted(draw(st.lists(st.integers(0, length), max_size=2))) for length in shape]
    chunks = [np.diff([0, *at, length]).tolist() for at, length in zip(cuts, shape, strict=True)]
    return tuple(shape), tuple(map(tuple, chunks))


@settings(max_examples=150)
@given(tilings(), st.sampled_from([rngext.MRG32k3a53, rngext.MINSTD]))
def test_any_chunking(tiling, cls):
    assert_serial(cls, *tiling)


@pytest.mark.parametrize(
    ("shape", "chunks"),
    [
        ((), "auto"),
        (0, "auto"),
        ((5, 0), 2),
        ((0, 10**10), "auto"),
        ([6, 5], {1: 2}),
        (np.array([6, 5]), "64B"),
        (np.int32(7), np.int64(3)),
        ((3, 3), 1),
    ],
)
def test_every_form_of_shape_and_chunks(shape, chunks):
    assert_serial(rngext.MRG32k3a53, shape, chunks, scheduler="threads")


@pytest.mark.parametrize("chunks", [-1, (7, 13), ((0, 1, 29), (40,))])
def test_a_samplers_quantiles_are_its_serial_draw(chunks):
    for sampler in [
        Sampler(scipy.stats.gamma(2)),
        Sampler(scipy.stats.poisson(4)),
        Sampler.discrete(["sun", "rain"], [0.7, 0.3]),
    ]:
        serial = sampler(rngext.default_rng(42), (30, 40))
        array = rngext.dask.random(rngext.MRG32k3a(42), (30, 40), chunks).map_blocks(
            sampler.quantile
        )
        assert array.dtype == serial.dtype
        assert_array_equal(array.compute(), serial, strict=True)


def test_arrays_from_a_generator_follow_on_and_compute_again():
    rng = rngext.default_rng(1)
    first, second = rngext.dask.random(rng, 10, 3), rngext.dask.random(rng, 10)
    serial = rngext.default_rng(1).random(21)
    assert rng.random() == serial[20]
    assert_array_equal(da.concatenate([second, first]).compute(), np.roll(serial[:20], 10))
    assert_array_equal(first[::-3].compute(), serial[9::-3])


@pytest.mark.parametrize(
    ("shape", "chunks"), [((10**12,), 10**7), ((10**6, 10**6), 1000), ((10**7,) * 3, (10**5,) * 3)]
)
def test_a_huge_array_moves_the_generator_without_drawing(shape, chunks):
    bg = rngext.LCG128.from_state(1)
    array = rngext.dask.random(bg, shape, chunks)
    a, steps = rngext.LCG128.a, shape[0] ** len(shape)
    state = (pow(a, steps + 1, 2**128 * (a - 1)) - 1) // (a - 1) % 2**128
    assert bg.state["state"]["x"] == state
    if steps == 10**12:
        assert array[(-1,) * len(shape)].compute() == (state >> 75) / 2**53


@pytest.mark.parametrize(
    ("shape", "chunks", "jumps"),
    [((10**5, 4), (-1, 1), 1), ((50, 10**6), (-1, 10), 50), ((50, 10**4, 4), (-1, 100, 1), 50)],
)
def test_only_long_gaps_are_jumped(shape, chunks, jumps, monkeypatch):
    block = rngext.dask.random(rngext.MINSTD(1), shape, chunks).blocks[(0,) * len(shape)]
    made, jump = [], rngext.MINSTD._jump
    counted = staticmethod(lambda *arguments: made.append(1) or jump(*arguments))
    monkeypatch.setattr(rngext.MINSTD, "_jump", counted)
    block.compute(scheduler="sync")
    assert len(made) == jumps


def test_names_differ_exactly_when_arrays_do():
    def names():
        bgs = [cls.from_state([1] * 6) for cls in (rngext.MRG32k3a, rngext.MRG32k3a53)]
        bgs += [rngext.LCG.define(a=a, m=2**31 - 1).from_state(1) for a in (16807, 48271)]
        found = [rngext.dask.random(bg, 6, 3).name for bg in bgs + bgs]
        layouts = [(6, 2), (6, 3), (7, 3), ((6, 1), 3), ((1, 6), 3)]
        return found + [rngext.dask.random(rngext.RANDU(1), *layout).name for layout in layouts]

    assert names() == names()
    assert len(set(names())) == 13


@pytest.mark.parametrize(
    ("shape", "chunks", "error", "cause"),
    [
        (-1, 1, ValueError, "negative"),
        ((2, -2, -2), 1, ValueError, "negative"),
        (1e3, 1, TypeError, "shape must be an integer"),
        (None, 1, TypeError, "shape must be an integer"),
        ((2, 2.5), 1, TypeError, "shape must be an integer"),
        (10, 0, ValueError, "do not tile"),
        (10, ((5, -1, 6),), ValueError, "do not tile"),
        (10, ((5, np.nan),), ValueError, "do not tile"),
        (10, ((2.5, 7.5),), ValueError, "do not tile"),
        (10, ((3, 3),), ValueError, "add up"),
        ((4, 4), (2, 2, 2), ValueError, "same length"),
    ],
)
def test_bad_input_leaves_the_generator_alone(shape, chunks, error, cause):
    bg = rngext.MRG32k3a(1)
    with pytest.raises(error, match=cause):
        rngext.dask.random(bg, shape, chunks)
    assert bg.state == rngext.MRG32k3a(1).state


@pytest.mark.parametrize("bg", [42, rngext.MRG32k3a, np.random.PCG64(1), np.random.default_rng(1)])
def test_it_needs_one_of_our_generators(bg):
    with pytest.raises(TypeError, match="rngext generator"):
        rngext.dask.random(bg, 10)


def test_without_dask_the_error_gives_the_install_command(monkeypatch):
    monkeypatch.delitem(sys.modules, "rngext.dask", raising=False)
    monkeypatch.setitem(sys.modules, "dask.array", None)
    with pytest.raises(ImportError, match=r'pip install "\.\[dask\]"'):
        importlib.import_module("rngext.dask")


def assert_spawned(values, cls):
    """Dask's own Generator gives each of three chunks a spawned child."""
    children = np.random.Generator(cls(1)).spawn(3)
    assert_array_equal(values, np.concatenate([child.normal(size=4) for child in children]))


@pytest.mark.parametrize("cls", CLASSES)
def test_dasks_own_generator(cls):
    assert_spawned(da.random.default_rng(cls(1)).normal(size=12, chunks=4).compute(), cls)


def test_dasks_own_permutation_and_choice():
    rng = da.random.default_rng(rngext.MINSTD(1))
    expected = np.random.Generator(rngext.MINSTD(1)).permutation(20)
    assert_array_equal(rng.permutation(20).compute(), expected)
    assert set(rng.choice(3, size=100, chunks=50).compute()) == {0, 1, 2}


@pytest.fixture(scope="module")
def client():
    with local_client() as started:
        yield started


def test_on_a_cluster(client):
    for cls in [rngext.MRG32k3a, rngext.MRG32k3a53, rngext.KISS99, *USERS_CLASSES]:
        assert_serial(cls, (60, 50), (25, 30), scheduler=client)
        normals = da.random.default_rng(cls(1)).normal(size=12, chunks=4)
        assert_spawned(normals.compute(scheduler=client), cls)


SCRIPT = """
import json, sys
import dask.array as da, distributed, rngext

class MyLCG(rngext.LCG, a=48271, c=0, m=2**31 - 1):
    pass

with distributed.Client(sys.argv[1]):
    ours = rngext.dask.random(MyLCG(1), 12, chunks=5)
    dasks = da.random.default_rng(MyLCG(1)).normal(size=12, chunks=4)
    name = rngext.dask.random(rngext.MRG32k3a(1), 12, chunks=5).name
    print(json.dumps([ours.compute().tolist(), dasks.compute().tolist(), name]))
"""


def test_a_sampler_on_a_cluster(client):
    sampler = Sampler(scipy.stats.gamma(2))
    array = rngext.dask.random(rngext.MRG32k3a(42), 1000, 300).map_blocks(sampler.quantile)
    assert_array_equal(client.compute(array).result(), sampler(rngext.default_rng(42), 1000))


@pytest.mark.parametrize("chunks", [(6, 50), (1, 50), (4, 7), ((0, 5, 1), (49, 1))])
def test_arrays_of_streams_from_chunks_of_ids_on_a_cluster(client, chunks):
    streams = rngext.Streams(rngext.MRG32k3a(42))
    ids = np.random.default_rng(1).integers(2**40, size=(6, 50))

    def lifetimes(block):
        luck = streams["death", block]
        return rngext.variates.exponential(luck, 70.0) + luck.random()

    chunked = da.from_array(ids, chunks).map_blocks(lifetimes)
    assert_array_equal(client.compute(chunked).result(), lifetimes(ids))


def test_a_class_from_the_main_script_on_a_cluster(client):
    command = [sys.executable, "-P", "-c", SCRIPT, client.scheduler.address]
    ours, dasks, name = json.loads(subprocess.check_output(command, timeout=300))
    assert_array_equal(ours, np.random.Generator(rngext.MINSTD(1)).random(12))
    assert_spawned(dasks, rngext.MINSTD)
    assert name == rngext.dask.random(rngext.MRG32k3a(1), 12, chunks=5).name


def test_a_worker_lost_in_mid_job_changes_no_value(client, tmp_path):
    array = client.persist(rngext.dask.random(rngext.MRG32k3a(7), (400, 300), chunks=(50, 100)))
    client.gather(client.futures_of(array))
    held = client.has_what()
    address_of = {pid: address for address, pid in client.run(os.getpid).items()}

    marker = tmp_path / "lost"
    job = array.map_blocks(exit_once, str(marker), meta=array._meta)
    values = job.compute(scheduler=client)

    lost = address_of[int(marker.read_text())]
    assert lost not in client.nthreads()
    assert any(key[0] == array.name for key in held[lost]), "no chunk had to be drawn again"
    assert_array_equal(values, np.random.Generator(rngext.MRG32k3a(7)).random((400, 300)))
