"""Python started in a source checkout."""

import shutil
import subprocess
import sys
from pathlib import Path

SOURCES = Path(__file__).parents[1] / "rngext"
CODE = "import rngext; print(rngext.RANDU.from_state(1).random_raw(), rngext.variates.__name__)"


def run_beside_sources(folder, *options):
    shutil.copytree(SOURCES, folder / "rngext")
    command = [sys.executable, *options, "-c", CODE]
    return subprocess.run(command, cwd=folder, capture_output=True, text=True)


def test_the_installed_copy_is_used(tmp_path):
    assert run_beside_sources(tmp_path).stdout == "65539 rngext.variates\n"


def test_without_one_the_error_says_what_to_do(tmp_path):
    assert "pip install ." in run_beside_sources(tmp_path, "-S").stderr
