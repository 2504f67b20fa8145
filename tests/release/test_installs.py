"""Each way of installing what is committed runs the README, in a clean environment."""

import json
import os
import shutil
import subprocess
import sys
import tomllib
from pathlib import Path

import pytest
from packaging.requirements import Requirement
from packaging.version import Version
from support.pages import blocks

ROOT = Path(__file__).parents[2]
NEEDS = tomllib.loads((ROOT / "pyproject.toml").read_text())["project"]["dependencies"]
(ALLOWED_NUMPYS,) = [need.specifier for need in map(Requirement, NEEDS) if need.name == "numpy"]
IMPORT_EVERY_COMPILED_MODULE = """
import importlib.metadata

compiled = [path for path in importlib.metadata.files("rngext") if path.suffix == ".so"]
assert compiled
for path in compiled:
    importlib.import_module(".".join(path.parts).partition(".cpython")[0])
"""


def run(*command, cwd, **options):
    subprocess.run(command, cwd=cwd, check=True, **options)


def environment(folder, *requirements):
    run(sys.executable, "-m", "venv", "env", cwd=folder)
    python = folder / "env/bin/python"
    if requirements:
        run(python, "-m", "pip", "install", "-q", *requirements, cwd=folder)
    return python


def run_readme(python, folder, **options):
    run(python, "-P", ROOT / "tests/support/pages.py", ROOT / "README.md", cwd=folder, **options)


@pytest.fixture(scope="module")
def dist(tmp_path_factory):
    """An sdist, and the wheel that `build` makes from it."""
    folder = tmp_path_factory.mktemp("dist")
    run(sys.executable, "-m", "build", "--outdir", folder, ROOT, cwd=folder)
    return folder


def test_sdist(dist, tmp_path):
    run_readme(environment(tmp_path, *dist.glob("*.tar.gz")), tmp_path)


@pytest.fixture(scope="module")
def manylinux_wheel(dist):
    run("auditwheel", "repair", "--wheel-dir", "repaired", *dist.glob("*.whl"), cwd=dist)
    (wheel,) = dist.glob("repaired/*manylinux*.whl")
    return wheel


def first_release_of_each_numpy():
    """Ask pip, so that a new series is checked as soon as this Python can install it."""
    listed = subprocess.check_output(
        [sys.executable, "-m", "pip", "index", "versions", "numpy", "--json", "--only-binary=:all:"]
    )
    firsts = {}
    for version in sorted(map(Version, json.loads(listed)["versions"])):
        if version in ALLOWED_NUMPYS:
            firsts.setdefault(version.release[:2], version)
    return list(firsts.values())


@pytest.fixture(scope="module")
def without_compiler(manylinux_wheel, tmp_path_factory):
    """A Python with the wheel and the newest NumPy, and a PATH that has only it and bash."""
    folder = tmp_path_factory.mktemp("wheel")
    python = environment(folder)
    (python.parent / "bash").symlink_to(shutil.which("bash"))
    variables = os.environ | {"PATH": str(python.parent)}
    install = [python, "-m", "pip", "install", "-q", "--only-binary=:all:"]
    run(*install, manylinux_wheel, "pytest", "hypothesis", cwd=folder, env=variables)
    return python, install, variables


@pytest.mark.parametrize("numpy", [None, *first_release_of_each_numpy()], ids=str)
def test_one_wheel_serves_every_series_of_numpy(without_compiler, tmp_path, numpy):
    python, install, variables = without_compiler
    if numpy:  # pip also goes back to a SciPy that allows it
        run(*install, f"numpy=={numpy}", "scipy", cwd=tmp_path, env=variables)
    run(python, "-c", IMPORT_EVERY_COMPILED_MODULE, cwd=tmp_path, env=variables)
    run_readme(python, tmp_path, env=variables)
    frozen = [ROOT / "tests/test_frozen.py", ROOT / "tests/variates/test_frozen_values.py"]
    run(python, "-m", "pytest", "-q", *frozen, cwd=tmp_path, env=variables)


def test_git(tmp_path):
    run_readme(environment(tmp_path, f"git+file://{ROOT}"), tmp_path)


def test_the_readmes_shell_commands(tmp_path):
    """In a fresh clone. `make test` runs one file here, and everything in CI."""
    run("git", "clone", "-q", ROOT, "clone", cwd=tmp_path)
    path = os.pathsep.join([str(environment(tmp_path).parent), os.environ["PATH"]])
    variables = os.environ | {"PATH": path, "TESTS": "tests/test_frozen.py", "MAKEFLAGS": ""}
    variables["VENV"] = ".venv"
    (script,) = [text for language, text in blocks(ROOT / "README.md") if language == "sh"]
    run("bash", "-e", "-c", script, cwd=tmp_path / "clone", env=variables)
    run_readme(tmp_path / "env/bin/python", tmp_path / "clone")


def test_an_edit_shows_at_the_next_import_after_make_develop(tmp_path):
    run("git", "clone", "-q", ROOT, "clone", cwd=tmp_path)
    clone = tmp_path / "clone"
    run(
        "make", "develop", f"PYTHON={sys.executable}", cwd=clone, env=os.environ | {"MAKEFLAGS": ""}
    )
    for source in "rngext/__init__.py", "rngext/bitgen/_engine.pyx":
        with open(clone / source, "a") as file:
            file.write(f"print('edited {source}')\n")
    with open(clone / "src/dispatch.c", "a") as file:
        file.write(
            '#include <stdio.h>\n__attribute__((constructor)) void f() { puts("edited C"); }\n'
        )
    printed = subprocess.check_output(
        [clone / ".venv-dev/bin/python", "-c", "import rngext"],
        cwd=tmp_path,
        env={"PATH": os.defpath},  # as if the environment were not activated
        text=True,
    )
    edits = {"edited C", "edited rngext/bitgen/_engine.pyx", "edited rngext/__init__.py"}
    assert edits <= set(printed.splitlines())
