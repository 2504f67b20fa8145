"""executor.map(model, streams[:n]) gives the same results wherever it runs."""

import multiprocessing
from concurrent.futures import ProcessPoolExecutor, ThreadPoolExecutor

import numpy as np
import pytest
from support.cluster import local_client, model

import rngext

COUNT = 6


@pytest.fixture(scope="module", params=["threads", "fork", "spawn", "dask"])
def executor(request):
    if request.param == "threads":
        with ThreadPoolExecutor(2) as pool:
            yield pool
    elif request.param == "dask":
        with local_client() as client, client.get_executor() as pool:
            yield pool
    else:
        if request.param not in multiprocessing.get_all_start_methods():
            pytest.skip(f"this platform cannot {request.param}")
        with ProcessPoolExecutor(2, multiprocessing.get_context(request.param)) as pool:
            pool.submit(int).result()  # start the workers before any test defines a class
            yield pool


def assert_same_as_serial(executor, bg):
    streams = rngext.Streams(bg)
    serial = list(map(model, streams[:COUNT]))
    assert len({result[0] for result in serial}) == COUNT
    assert list(executor.map(model, streams[:COUNT])) == serial
    replications = [model(streams[1, j]) for j in range(COUNT)]
    assert list(executor.map(model, streams[1, :COUNT])) == replications


@pytest.mark.parametrize("cls", rngext.catalogue.GENERATORS.values())
def test_named_generators(executor, cls):
    assert_same_as_serial(executor, cls(42))


def test_classes_that_the_workers_have_never_seen(executor):
    class Local(rngext.LCG, a=69069, c=1, m=2**32):
        pass

    assert_same_as_serial(executor, Local(42))
    assert_same_as_serial(executor, rngext.MRG.define(a=(0, 1403580, -810728), m=2**32 - 209)(42))


def test_workers_draw_the_values_of_rngstreams(executor):
    streams = rngext.Streams(rngext.MRG32k3a.from_state([12345] * 6))
    firsts = executor.map(np.random.Generator.random, streams[:3])
    assert list(firsts) == [0.12701112204657714, 0.7595818622487196, 0.7285097861965271]
