"""Users' code type-checks against the installed package, and the stubs match the modules."""

import subprocess
import sys
from pathlib import Path

ROOT = Path(__file__).parents[2]
USERS_CODE = """
from typing import assert_type

import numpy as np
from numpy.typing import NDArray

import rngext

class MyLCG(rngext.LCG, a=48271, m=2**31 - 1):
    pass

plain: np.random.Generator = np.random.Generator(MyLCG(42))
assert_type(MyLCG.from_state(1).advance(5).jumped().spawn(2)[0], MyLCG)
assert_type(rngext.LCG.define(a=5, m=2**32).m, int)
assert_type(MyLCG(1).random_raw(), int)
assert_type(MyLCG(1).random_raw(3), NDArray[np.uint64])

rng = rngext.default_rng([1, 2])
assert_type(rng.spawn(1)[0], rngext.Generator)
assert_type(rng.random(), float)
assert_type(rng.random(10, threads=2), NDArray[np.float64])
assert_type(rng.uniform(), float)
streams = rngext.Streams(rngext.MRG32k3a(42))
assert_type(streams[0, 1], rngext.Generator)
assert_type(streams[:4][0], rngext.Generator)
assert_type(streams["arrivals", 1], rngext.Generator)
people = streams["recovery", np.arange(4)]
assert_type(people[np.arange(2)].advance(1).copy(), rngext.StreamArray)
assert_type(streams[0, [1, 2]].random(3), NDArray[np.float64])
assert_type(rngext.variates.exponential(people, 2.0), NDArray[np.float64])

assert_type(rngext.variates.exponential(rng, 2.0), float)
assert_type(rngext.variates.poisson(rng, 4.0, 10), NDArray[np.int64])
assert_type(rngext.theory.predict([41, 18467, 6334, 26500]), list[int])
pvalue: float = float(rngext.stats.ks(rng.random(10)).pvalue)
passed: bool = rngext.stats.battery(MyLCG(1), "quick").passed
period: int = rngext.theory.cycle(MyLCG, 1).period
roll: int = rngext.compat.JavaRandom(42).next_int(6)

# Each of these is an error, or --strict would report the comment as unused.
rngext.MRG32k3a(1.5)  # type: ignore[arg-type]
rngext.LCG.define(a=5)  # type: ignore[call-arg]
rngext.variates.normal(42)  # type: ignore[call-overload]
"""


def check(*arguments, cwd):
    done = subprocess.run(
        [sys.executable, "-m", *arguments], cwd=cwd, capture_output=True, text=True
    )
    assert done.returncode == 0, done.stdout + done.stderr


def test_users_code(tmp_path):
    (tmp_path / "model.py").write_text(USERS_CODE)
    check("mypy", "--strict", "model.py", cwd=tmp_path)


def test_stubs(tmp_path):
    stubs = [path.relative_to(ROOT).with_suffix("") for path in ROOT.glob("rngext/**/*.pyi")]
    assert stubs
    modules = [".".join(stub.parts) for stub in stubs]
    check("mypy.stubtest", "--mypy-config-file", ROOT / "pyproject.toml", *modules, cwd=tmp_path)
