"""Run R, C, C++ and Java source, skipping the test where the tool is absent."""

import shutil
import subprocess

import pytest

_TOOLS = {"r": "Rscript", "java": "java", "c": "cc", "cpp": "c++"}


def run_program(language, source, folder):
    """Return what the source prints when it is run in folder."""
    tool = _TOOLS[language]
    # Only a Java development kit, which has javac, can run a source file.
    if not shutil.which("javac" if language == "java" else tool):
        pytest.skip(f"{tool} is not installed")
    path = folder / f"Example.{language}"
    path.write_text(source)
    if language in ("c", "cpp"):
        _output([tool, path, "-o", folder / "example"], folder)
        return _output([folder / "example"], folder)
    return _output([tool, path], folder)


def _output(command, folder):
    done = subprocess.run(command, cwd=folder, capture_output=True, text=True, timeout=300)
    assert done.returncode == 0, done.stderr
    return done.stdout
