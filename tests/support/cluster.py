"""A Dask cluster on this machine, and tasks that other processes can import."""

import os
from contextlib import contextmanager

import pytest


@contextmanager
def local_client():
    """Start two worker processes on 127.0.0.1, with no dashboard and no fixed port."""
    distributed = pytest.importorskip("distributed")
    with (
        distributed.LocalCluster(
            n_workers=2,
            threads_per_worker=1,
            processes=True,
            host="127.0.0.1",
            dashboard_address=None,
            # Even with no dashboard, the scheduler would serve its health pages on port 8787.
            scheduler_kwargs={"dashboard_address": "127.0.0.1:0"},
        ) as cluster,
        distributed.Client(cluster, set_as_default=False) as client,
    ):
        yield client


def model(rng):
    """Use doubles, words, rejection and spawning, and report where the generator ends."""
    child = rng.spawn(1)[0]
    draws = rng.random(1000).sum(), rng.normal(), rng.integers(10**6), child.random()
    return *draws, rng.bit_generator.state


def exit_once(block, marker):
    """Pass a block on, except that the first process to get here leaves its id and dies."""
    try:
        with open(marker, "x") as file:
            file.write(str(os.getpid()))
    except FileExistsError:
        return block
    os._exit(1)
