"""Imports point down the list in docs/architecture.md, and never at another's private names."""

import ast
import re
from pathlib import Path

PACKAGE = Path(__file__).parents[1] / "rngext"
LAYERS = [
    ["__main__"],
    ["cli"],
    ["plot", "io", "dask", "jit"],
    ["stats"],
    ["theory"],
    ["streams", "variates", "compat", "random"],
    ["generator"],
    ["catalogue"],
    ["bitgen"],
    ["recurrences", "docstrings", "options", "pickles", "thread_warnings", "_checkout"],
]
DEPTH = {name: depth for depth, layer in enumerate(LAYERS) for name in layer}
PYTHON, CYTHON = {".py", ".pyi"}, {".pyx", ".pxd", ".pxi"}
IMPORT = re.compile(r"^[ \t]*((?:from +[\w.]+ +)?c?import +(?:\([^)]*\)|.*))", re.M)


def part_of(path):
    return path.relative_to(PACKAGE).parts[0].split(".")[0]


SOURCES = [path for path in PACKAGE.rglob("*") if path.suffix in PYTHON | CYTHON]


def tree_of(path):
    """Parse a Python file, or the import statements of a Cython one."""
    text = path.read_text("utf-8")
    if path.suffix in CYTHON:
        text = "\n".join(IMPORT.findall(text)).replace("cimport", "import")
    return ast.parse(text)


def imported_by(path):
    """Yield the dotted names that a file imports."""
    package = path.relative_to(PACKAGE.parent).parts
    for node in ast.walk(tree_of(path)):
        if isinstance(node, ast.ImportFrom):
            base = [*package[: -node.level], *filter(None, [node.module])]
            yield from (".".join([*base, alias.name]) for alias in node.names)
        elif isinstance(node, ast.Import):
            yield from (alias.name for alias in node.names)


# Each file, with each name that it takes from another part.
CROSSINGS = [
    (path, name.split(".")[1:])
    for path in SOURCES
    for name in imported_by(path)
    if name.startswith("rngext.") and name.split(".")[1] in DEPTH.keys() - {part_of(path)}
    if part_of(path) != "__init__"
]


def is_c_interface(name):
    """A module with a .pxd declares what other compiled modules may call."""
    return len(name) > 1 and (PACKAGE / name[0] / f"{name[1]}.pxd").exists()


def test_every_part_has_a_layer():
    assert set(map(part_of, SOURCES)) == {*DEPTH, "__init__"}


def test_imports_point_down():
    assert {path.suffix for path, _ in CROSSINGS} >= {".py", ".pyx"}
    assert [(path, name) for path, name in CROSSINGS if DEPTH[name[0]] < DEPTH[part_of(path)]] == []


def test_no_part_imports_anothers_private_names():
    private = [
        f"{path.relative_to(PACKAGE)}: {'.'.join(name)}"
        for path, name in CROSSINGS
        if any(word.startswith("_") for word in name[2 if is_c_interface(name) else 0 :])
    ]
    assert private == []


def test_the_statistics_know_no_generator_of_ours():
    assert {name[0] for path, name in CROSSINGS if part_of(path) == "stats"} <= {
        "docstrings",
        "options",
        "pickles",
    }
