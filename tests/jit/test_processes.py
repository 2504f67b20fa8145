"""What needs a process of its own: the entry point, the cache and the count of allocations."""

import importlib
import json
import os
import pickle
import subprocess
import sys
from pathlib import Path

import numba
import numpy as np
import pytest

from rngext.jit._lowering import PREFIX

MODEL = """
import json, sys
import numba, numpy as np
import rngext
from rngext import variates

assert "rngext.jit" not in sys.modules


@numba.njit(cache=True, parallel=True)
def model(streams, sampler, days, array):
    out = np.empty(len(days))
    for k in numba.prange(len(days)):
        rng = streams[1, days[k]]
        out[k] = sampler(rng) + variates.exponential(rng, 2.0) + rng.random() + array[k].random()
    return out, array[0], streams["name"]


seed = int(sys.argv[1])
streams = rngext.Streams([rngext.MRG32k3a, rngext.LCG128][seed](seed))
sampler = variates.Sampler.empirical([0, 1, 5 + seed])
days = np.arange(4)
array = streams[0, range(20_000)]
results = [f(streams, sampler, days, array.copy()) for f in (model, model.py_func)]
ours, expected = ([out.tolist(), one.random(), named.random()] for out, one, named in results)
is_right = ours == expected

from numba.core.runtime import rtsys

def held():
    counts = rtsys.get_allocation_stats()
    return counts.alloc - counts.free, [sys.getrefcount(x) for x in (streams, sampler, array)]

before = held()
model(streams, sampler, np.arange(20_000), array)
leaks = held() != before
try:
    model(streams, sampler, np.array([0, 0, 0, -1]), array)
except IndexError as error:
    refusal = str(error)
hits = sum(model.stats.cache_hits.values())
print(json.dumps([is_right, leaks, refusal[:24], hits, "scipy.stats" in sys.modules]))
"""


def test_a_cached_function_runs_in_a_second_process_and_leaks_nothing(tmp_path):
    (tmp_path / "model.py").write_text(MODEL)
    settings = {"NUMBA_NRT_STATS": "1", "NUMBA_CACHE_DIR": str(tmp_path / "cache")}
    for run in 0, 1:
        command = [sys.executable, "model.py", str(run)]
        done = subprocess.run(command, cwd=tmp_path, env=os.environ | settings, capture_output=True)
        assert done.stderr.decode() == ""
        assert json.loads(done.stdout) == [True, False, "there is no substream -1", run, False]


def test_a_function_with_a_global_streams_is_not_cached(tmp_path, monkeypatch):
    (tmp_path / "constant.py").write_text(
        "import numba, rngext\n"
        "streams = rngext.Streams(rngext.MRG32k3a.from_state([12345] * 6))\n"
        "@numba.njit(cache=True)\n"
        "def first(): return streams[1].random()\n"
    )
    monkeypatch.syspath_prepend(tmp_path)
    with pytest.warns(Warning, match="Cannot cache"):
        assert importlib.import_module("constant").first() == 0.7595818622487196


@pytest.mark.parametrize("prefix", [b"rngext_", b"rngext_0123abcd_"], ids=["released", "other"])
def test_code_cached_for_another_c_interface_is_compiled_again(tmp_path, monkeypatch, prefix):
    module = f"stale{len(prefix)}"
    (tmp_path / f"{module}.py").write_text(
        "import numba, rngext\n"
        "@numba.njit(cache=True)\n"
        "def draw(rng): return rngext.variates.uniform(rng)\n"
    )
    monkeypatch.syspath_prepend(tmp_path)
    model = importlib.import_module(module)

    def is_loaded():
        draw = importlib.reload(model).draw
        assert draw(np.random.default_rng(1)) == np.random.default_rng(1).random()
        return bool(draw.stats.cache_hits)

    assert not is_loaded()
    (cached,) = Path(model.draw.stats.cache_path).glob("*.nbc")
    cached.write_bytes(cached.read_bytes().replace(PREFIX.encode(), prefix))
    assert [is_loaded(), is_loaded()] == [False, True]


def test_the_index_of_a_released_cache_finds_its_classes():
    for name in "_streams\nStreamsType", "_streams\nStreamType", "_samplers\nSamplerType":
        assert issubclass(pickle.loads(f"crngext.jit.{name}\n.".encode()), numba.types.Type)
