"""The C kernels, cross-compiled and run under qemu, give the known answers."""

import subprocess
from pathlib import Path

import numpy as np
import pytest
from support.frozen import COUNT, SEED, known_answers, summary
from support.generators import EVERY

HERE = Path(__file__).parent
DTYPES = {"raw": "<u8", "floats": "<f4", "uint32": "<u4", "uint64": "<u8"}
DTYPES |= dict.fromkeys(["doubles", "uniform", "exponential", "normal"], "<f8")


@pytest.fixture(scope="module")
def driver(tmp_path_factory):
    build = tmp_path_factory.mktemp("aarch64")
    options = ["-Ddriver=true", "-Dwerror=true", "--cross-file", HERE / "aarch64.ini"]
    subprocess.run(["meson", "setup", build, HERE.parents[1], *options], check=True)
    subprocess.run(["meson", "compile", "-C", build], check=True)
    return build / "driver"


def arguments(cls):
    kind, *recipe = cls._kernel().recipe
    state = cls(SEED)._store()
    if kind == "lcg128":
        recipe, state = [divmod(recipe[0], 2**64), divmod(recipe[1], 2**64), recipe[2]], state[0]
        state = divmod(state, 2**64)
    groups = [item if isinstance(item, tuple | list) else [item] for item in [*recipe, state]]
    return [kind, *(str(int(number)) for group in groups for number in group)]


@pytest.mark.parametrize("kernels", ["neon", "scalar"])
@pytest.mark.parametrize("cls", EVERY, ids=lambda cls: cls.__name__)
def test_known_answers(cls, kernels, driver):
    for output, dtype in DTYPES.items():
        command = ["qemu-aarch64", driver, kernels, output, str(COUNT), *arguments(cls)]
        in_bulk, called_back = np.frombuffer(subprocess.check_output(command), dtype).reshape(2, -1)
        assert summary(in_bulk) == summary(called_back) == known_answers(cls)[output], output
