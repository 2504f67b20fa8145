"""The cells of nested data: JSON, and the lists and data frames of R's ``dput``.

Both are parsed to lists, dictionaries and strings, so that a number keeps every digit.
"""

import json
import re
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import chain
from typing import Any

from rngext.io._cells.delimited import tabbed_table
from rngext.io._cells.table import Cells, Table, columns_table, text_rows
from rngext.io._request import MAX_ITEMS, ReadError, Request
from rngext.io.wording import quote

_R_CALL = re.compile(r"([\w.]+)\((.*)\)", re.S)
_R_NAME = re.compile(r'\s*(?:([\w.]+)|`([^`]*)`|"([^"]*)")\s*=\s*')
_R_RANGE = re.compile(r"(-?\d{1,18}):(-?\d{1,18})")
_R_MARK = re.compile(r'"(?:[^"\\]|\\.)*"|`[^`]*`|[(),]')


def _object(pairs: list[tuple[str, Any]]) -> Any:
    """Make a list of an object whose keys are row numbers, as pandas writes a column."""
    fields = dict(pairs)
    if len(fields) < len(pairs):
        raise ReadError("an object in it has the same key twice")
    is_numbered = all(key.isdecimal() and len(key) < 20 for key in fields)
    if not (pairs and is_numbered) or isinstance(pairs[0][1], list):
        return fields
    # A writer that sorts keys puts "10" before "2".
    keys = sorted(fields, key=int) if list(fields) == sorted(fields) else fields
    return [fields[key] for key in keys]


_DECODER = json.JSONDecoder(
    parse_float=str, parse_int=str, parse_constant=str, object_pairs_hook=_object
)


def parse_json(text: str, start: int) -> tuple[Any, int]:
    """Return the JSON value at ``start``, and where it ends."""
    try:
        return _DECODER.raw_decode(text, start)
    except json.JSONDecodeError as error:
        cause = "it is cut short" if error.pos >= len(text.rstrip()) else error.msg.lower()
        raise ReadError(f"line {error.lineno}: this is not sound JSON: {cause}") from None


def parse_r(text: str) -> Any:
    """Return the data that ``dput`` wrote as ``text``. Nothing is evaluated."""
    text = text.strip()
    if ends := _R_RANGE.fullmatch(text):
        first, last = map(int, ends.groups())
        if abs(last - first) > MAX_ITEMS // 100:
            raise ReadError(f"{quote(text)} is too long a run of integers to be a sample")
        step = 1 if last >= first else -1
        return list(map(str, range(first, last + step, step)))
    if not (call := _R_CALL.fullmatch(text)):
        return text.removesuffix("L").strip('"')
    if call[1] == "c" and not any(mark in call[2] for mark in '("=:'):
        return [cell.strip().removesuffix("L") for cell in call[2].split(",")]
    if call[1] not in ("c", "list", "structure", "data.frame"):
        return text
    names, values = zip(*_r_arguments(call[2]), strict=True)
    if call[1] == "structure":
        attributes = dict(zip(names, values, strict=True))
        levels = attributes.get("levels", attributes.get(".Label"))
        if not (isinstance(levels, list) and isinstance(values[0], list)):
            return values[0]
        # A factor holds the positions of its values among its levels.
        by_code = {str(code): level for code, level in enumerate(levels, 1)}
        return [by_code.get(str(code), "NA") for code in values[0]]
    if call[1] == "c":
        return list(chain.from_iterable(v if isinstance(v, list) else [v] for v in values))
    if not any(isinstance(value, list | dict) for value in values) or not all(names):
        return list(values)
    return dict(zip(names, values, strict=True))


def _r_arguments(text: str) -> Iterator[tuple[str, Any]]:
    depth = start = 0
    for mark in _R_MARK.finditer(text + ","):
        depth += {"(": 1, ")": -1}.get(mark[0], 0)
        if mark[0] == "," and not depth:
            name = _R_NAME.match(text, start, mark.start())
            value = text[name.end() if name else start : mark.start()]
            yield "".join(name.groups("")) if name else "", parse_r(value)
            start = mark.end()
    if start <= len(text):
        raise ReadError(f"the brackets do not match in {quote(text[start:].strip())}")


def _arrays(node: Any, path: str) -> Iterator[tuple[str, list[Any]]]:
    """Yield each list of cells, or of rows of cells, with the keys that lead to it."""
    if isinstance(node, dict):
        names, rows = node.get("columns"), node.get("data")
        if isinstance(names, list) and isinstance(rows, list) and _width(rows) == len(names):
            node = dict(zip(map(str, names), map(list, zip(*rows, strict=True)), strict=True))
        for key, value in node.items():
            yield from _arrays(value, f"{path}.{key}" if path else key)
    elif isinstance(node, list) and any(isinstance(item, dict) for item in node):
        if not all(isinstance(item, dict) for item in node):
            raise ReadError("a list in it mixes objects with other things")
        keys = dict.fromkeys(chain.from_iterable(node))
        if len(keys) * len(node) > 2 * MAX_ITEMS:
            raise ReadError("its records have too many different keys")
        yield from _arrays({key: [item.get(key) for item in node] for key in keys}, path)
    elif isinstance(node, list) and node:
        yield path, node


def _width(rows: list[Any]) -> int:
    """Return the length that all rows share, or 0 if they are not such rows."""
    width = len(rows[0]) if rows and isinstance(rows[0], list) else 0
    return width * all(isinstance(row, list) and len(row) == width for row in rows)


def _flat(items: list[Any]) -> list[str]:
    if set(map(type, items)) <= {str}:
        return items
    nested = (_flat(x) if isinstance(x, list) else [x] for x in items)
    return [x if isinstance(x, str) else json.dumps(x) for x in chain.from_iterable(nested)]


def fields_table(tree: Any, request: Request, original: str = "") -> Table:
    """Return a table with a column for each list in ``tree``, or the table of its only matrix."""
    if not (arrays := dict(_arrays(tree, ""))):
        raise ReadError("it holds no list of numbers")
    paths, lists = list(arrays), list(arrays.values())
    names = [path.rpartition(".")[2] for path in paths]
    if len(set(names)) < len(names) or any(name in paths for name in request.columns):
        names = paths
    if len(lists) == 1 and request.columns != names and _width(lists[0]) > 1:
        return tabbed_table(list(map(_flat, lists[0])), replace(request, skip=None))
    table = columns_table(list(map(_flat, lists)), names, request, original * (len(lists) == 1))

    def select(chosen: Sequence[int]) -> Cells:
        if len(chosen) == 1 and _width(rows := lists[chosen[0]]) > 1:
            return text_rows(list(map(_flat, rows)), request)  # a field of rows keeps them
        return table.select(chosen)

    return replace(table, select=select)
