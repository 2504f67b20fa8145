"""Lets Python start in a source checkout, whose uncompiled rngext/ hides the installed one."""

import sys
from importlib.machinery import EXTENSION_SUFFIXES, PathFinder
from importlib.util import module_from_spec
from pathlib import Path


def _is_compiled(package: str) -> bool:
    return any(Path(package, "bitgen", "_engine" + end).exists() for end in EXTENSION_SUFFIXES)


def hand_over_to_installed_copy(folder: str) -> None:
    """Import the installed package in place of the one in folder, if that is bare source."""
    # An editable install compiles elsewhere and gives the package a path that is no folder.
    if not Path(folder).is_dir() or _is_compiled(folder):
        return
    for entry in sys.path:
        spec = PathFinder.find_spec("rngext", [entry])
        if spec and spec.loader and any(map(_is_compiled, spec.submodule_search_locations or ())):
            del sys.modules[__name__]
            sys.modules["rngext"] = module = module_from_spec(spec)
            spec.loader.exec_module(module)
            return
    raise ImportError(
        f"{folder} holds the sources of rngext, which need compiling: run `pip install .` in "
        "the checkout, or `make demo` and then use .venv/bin/python"
    )
