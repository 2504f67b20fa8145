"""The C library, cross-compiled: it gives the known answers on aarch64 and Windows, and links for
macOS, where nothing here can run it."""

import os
import re
import subprocess
import sys
from functools import cache
from pathlib import Path

import numpy as np
import pytest
from support.frozen import COUNT, SEED, known_answers, summary
from support.generators import EVERY

import rngext
from rngext.bitgen import _engine

ROOT = Path(__file__).parents[2]
DTYPES = {"raw": "<u8", "doubles": "<f8", "floats": "<f4", "uint32": "<u4", "uint64": "<u8"}
FROZEN_VARIATES = ["uniform,0.25,3.25", "exponential,3", "normal,0.25,3"]
VARIATES = [
    ("lognormal", 0.25, 3),
    ("triangular", 0, 1, 3),
    ("integers", -5, 2**40),
    *[("geometric", p) for p in (0.3, 1e-9)],
    *[("poisson", lam) for lam in (0.1, 4, 300, 1e6, 1e12)],
    *[("binomial", n, p) for n, p in [(20, 0.3), (1000, 0.99), (10**10, 0.4)]],
    *[("gamma", shape, 2) for shape in (0.002, 0.4, 3, 1e7)],
    *[("beta", a, b) for a, b in [(0.01, 0.02), (0.5, 30), (200, 50), (1e6, 1e9)]],
    *[("truncated_normal", 1, 2, low, high) for low, high in [(0, np.inf), (200, 201), (1, 1.01)]],
    *[("negative_binomial", n, p) for n, p in [(2.5, 0.2), (0.3, 1e-5), (1e9, 0.5)]],
]


def gnu(prefix):
    return {"c": [f"{prefix}-gcc"], "ar": [f"{prefix}-ar"]}


def zig(target):
    command = [sys.executable, "-m", "ziglang"]
    return {"c": [*command, "cc", "-target", target], "ar": [*command, "ar"]}


# Each target's system, processor and tools. The versions of macOS are those of the wheels.
TARGETS = {
    "aarch64": ("linux", "aarch64", gnu("aarch64-linux-gnu")),
    "windows": ("windows", "x86_64", gnu("x86_64-w64-mingw32")),
    "macos-arm64": ("darwin", "aarch64", zig("aarch64-macos.11.0")),
    "macos-x86_64": ("darwin", "x86_64", zig("x86_64-macos.10.13")),
}
RUNNERS = {"aarch64": ["qemu-aarch64", "-L", "/usr/aarch64-linux-gnu"], "windows": ["wine"]}
# Wine runs on this processor, and so has its kernel sets.
SETS = {"aarch64": ["neon", "scalar"], "windows": _engine.instruction_sets()}
every_set = pytest.mark.parametrize(
    ("target", "kernels"), [(target, name) for target, names in SETS.items() for name in names]
)


def set_up(target, folder, *options):
    """Run `meson setup` inside the folder, because `zig cc --version` writes an a.o there."""
    system, processor, tools = TARGETS[target]
    host = {"system": system, "cpu_family": processor, "cpu": processor, "endian": "little"}
    lines = ["[binaries]", *(f"{name} = {value!r}" for name, value in tools.items())]
    lines += ["[host_machine]", *(f"{name} = {value!r}" for name, value in host.items())]
    lines += ["[properties]", "needs_exe_wrapper = true"]
    (folder / "cross.ini").write_text("\n".join(lines))
    command = ["meson", "setup", "build", ROOT, "--cross-file", "cross.ini", *options]
    return subprocess.run(command, cwd=folder, stdout=subprocess.PIPE, text=True)


@pytest.fixture(scope="module")
def driver(tmp_path_factory):
    """A function that builds a target's driver, once."""

    @cache
    def build(target):
        folder = tmp_path_factory.mktemp(target)
        done = set_up(target, folder, "-Ddriver=true", "-Dwerror=true")
        assert done.returncode == 0, done.stdout
        subprocess.run(["meson", "compile", "-C", "build"], cwd=folder, check=True)
        return folder / "build" / ("driver.exe" if target == "windows" else "driver")

    return build


@pytest.fixture(scope="module")
def run(driver, tmp_path_factory):
    """A function that runs a target's driver and returns its output."""
    home = tmp_path_factory.mktemp("wine")
    variables = os.environ | {"WINEPREFIX": str(home), "WINEDEBUG": "-all"}

    def run(target, *words):
        command = [*RUNNERS[target], driver(target), *words]
        # Wine's server would hold on to a pipe, and every run would wait for it to end.
        with open(home / "output", "wb") as output:
            subprocess.run(command, stdout=output, env=variables, check=True)
        return (home / "output").read_bytes()

    return run


def arguments(cls):
    kind, *recipe = cls._kernel().recipe
    state = cls(SEED)._store()
    if kind == "lcg128":
        recipe, state = [divmod(recipe[0], 2**64), divmod(recipe[1], 2**64), recipe[2]], state[0]
        state = divmod(state, 2**64)
    groups = [item if isinstance(item, tuple | list) else [item] for item in [*recipe, state]]
    return [str(COUNT), kind, *(str(int(number)) for group in groups for number in group)]


@pytest.mark.parametrize("target", SETS)
def test_every_kernel_set_is_built(target, run):
    assert run(target).decode().split() == SETS[target]


@every_set
@pytest.mark.parametrize("cls", EVERY, ids=lambda cls: cls.__name__)
def test_known_answers(cls, target, kernels, run):
    for output, dtype in (DTYPES | dict.fromkeys(FROZEN_VARIATES, "<f8")).items():
        written = run(target, kernels, output, *arguments(cls))
        in_bulk, called_back = np.frombuffer(written, dtype).reshape(2, -1)
        known = known_answers(cls)[output.partition(",")[0]]
        assert summary(in_bulk) == summary(called_back) == known, output
    assert run(target, kernels, "samplers", *arguments(cls)) == b""


@every_set
def test_variates_have_the_bits_that_they_have_here(target, kernels, run):
    for name, *parameters in VARIATES:
        variate = getattr(rngext.variates, name)
        here = variate(rngext.Generator(rngext.MRG32k3a53(SEED)), *parameters, COUNT)
        output = ",".join(map(str, [name, *parameters]))
        assert run(target, kernels, output, *arguments(rngext.MRG32k3a53)) == 2 * here.tobytes()


def test_windows_code_never_assumes_that_a_wide_vector_is_aligned(driver):
    """Such a move faults only when the stack happens to lie badly, so a run can miss it."""
    code = subprocess.check_output(
        ["x86_64-w64-mingw32-objdump", "-d", driver("windows")], text=True
    )
    moves = set(re.findall(r"\b(vmov\w+) .*%[yz]mm", code))
    assert "vmovupd" in moves
    assert [move for move in moves if move.startswith(("vmovap", "vmovdqa"))] == []


@pytest.mark.parametrize(("c_args", "refused"), [("", True), ("-D_UCRT", False)])
def test_the_package_needs_the_ucrt_form_of_mingw(c_args, refused, tmp_path):
    """Debian's compiler is the msvcrt form, and the macro makes it look like the other."""
    printed = set_up("windows", tmp_path, f"-Dc_args={c_args}").stdout
    assert ("rngext needs the UCRT form" in printed) == refused
    assert ("-muse-unaligned-vector-move: YES" in printed) != refused  # the next check


@pytest.mark.parametrize(
    ("target", "processor", "kernels"),
    [("macos-arm64", 0x0100000C, b"neon"), ("macos-x86_64", 0x01000007, b"avx2")],
)
def test_links_for_macos(target, processor, kernels, driver):
    program = driver(target).read_bytes()
    assert np.frombuffer(program[:8], "<u4").tolist() == [0xFEEDFACF, processor]  # Mach-O
    assert b"rx_kernels_" + kernels in program
    assert b"aligned_alloc" not in program  # macOS has it only from 10.15
