"""The table of text that holds lists or dictionaries: a column for each field of values."""

import json
import re
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import chain, pairwise
from typing import Any

from rngext.io._cells.delimited import tabbed_table
from rngext.io._cells.dialect import Dialect
from rngext.io._cells.literals import JSON, OPENING, NamedVector, NoLiteralError, parse
from rngext.io._cells.table import Cells, Table, columns_table, text_rows
from rngext.io._request import MAX_ITEMS, MAX_NESTED_CHARACTERS, ReadError, Request, check_limit
from rngext.io.wording import counted, listing, quote, top_note

PROMPT = re.compile(r"\s*(?:>{1,3}|\$|julia>|octave:\d+>|In \[\d*\]:)(?:\s|$)")
_ASSIGNMENT = re.compile(
    r"[ \t]*(?:Out\[\d+\]:[ \t]*)?"
    r"(?:(?:[\w\[\]]+ ){0,4}?(?P<name>[^\W\d][\w.]{0,80})(?:\[\d*\])? ?(?:=|<-|:)\s{0,80})?"
    + OPENING
)
_LIST_END = re.compile(r"[ \t;,']*(?:\n|\Z)| (?=\[)")
_MAX_REMARKS = 20


def is_values(line: str) -> bool:
    """Whether a line holds numbers and no words."""
    return any(map(str.isdigit, line[:200])) and not re.search(r"[^\W\d]{2}|\w\(|=", line[:200])


def may_be_enclosed(head: str) -> bool:
    """Whether text that begins so may make sense only when it is read to its end."""
    lines = filter(_ASSIGNMENT.match, head.split("\n")[: 2 * _MAX_REMARKS])
    return any(sum(map(line.count, "[({")) > sum(map(line.count, "])}")) for line in lines)


def fields_table(text: str, start: int, request: Request) -> Table | None:
    """Return the table of text that is lists, with a few remarks around them, or else None."""
    head = text[start : start + 2**14]
    if not any(map(_ASSIGNMENT.match, head.split("\n")[: 2 * _MAX_REMARKS])):
        return None
    items = sum(map(text.count, ",[{" if "," in text else " \n[{"))
    if JSON.match(head.lstrip()):
        check_limit(len(text), MAX_NESTED_CHARACTERS, "bytes of JSON", "save it as CSV or .npy")
        check_limit(items, MAX_ITEMS, "items of JSON", "save it as CSV or .npy")
    elif len(text) > MAX_NESTED_CHARACTERS or items > MAX_ITEMS:
        return None
    try:
        if not (found := _literals(text, start, request)):
            return None
        # Lists of one name are rows of one sample, and lists of different names are fields.
        fields = {name: x[0] if len(x) == 1 else x for name, x in found.items()}
        is_one = sum(map(len, found.values())) == 1
        tree = fields.popitem()[1] if is_one else fields
        return _table(_counters(tree, request) or dict(_arrays(tree, "")), request, text * is_one)
    except RecursionError:
        raise ReadError("its brackets are nested too deeply") from None


def _literals(text: str, position: int, request: Request) -> dict[str, list[Any]]:
    """Return the data that is assigned to each name, or nothing if values stand outside it."""
    found: dict[str, list[Any]] = {}
    above, below = list[str](), list[str]()
    while filled := re.compile(r"\S.*").search(text, position, position + 2**14):
        opening = _ASSIGNMENT.match(text, filled.start())
        try:
            tree, end = parse(text, opening) if opening else ("", 0)
        except NoLiteralError:
            tree = ""
        if opening and not isinstance(tree, str) and (rest := _LIST_END.match(text, end)):
            found.setdefault(opening["name"] or "", []).append(tree)
            position = rest.end()
            continue
        position = text.find("\n", filled.start()) + 1 or len(text)
        if not PROMPT.match(line := filled[0].strip()):
            (below if found else above).append(line)
            if is_values(line) or (found and opening) or len(above + below) > _MAX_REMARKS:
                return {}
    # A short list above rows such as "first,0.44" is a title.
    if not found or (len(below) > 2 and len(repr(found)) < 200) or text[position:].strip():
        return {}
    request.notes += top_note(above)
    request.notes += [
        f"skipped {counted(len(below), 'line')} of text: {quote(x)}" for x in below[:1]
    ]
    return found


def _is_histogram(counts: list[Any], edges: list[Any]) -> bool:
    """Whether these are what np.histogram returns. Its bins must be equally likely."""
    heights, finite = (Dialect().numbers(_flat(x)) for x in (counts, edges))
    widths = [b - a for a, b in pairwise(finite)]
    if not len(edges) == len(counts) + 1 > 2 or min(widths, default=0) <= 0:
        return False
    # A bin may be empty because no value can fall in it, as with ten bins for a die.
    if len(finite) < len(edges) or max(widths) > 1.01 * min(widths) or 0 in heights:
        mend = "keep only the counts in the file, and give the bins' chances with {}"
        raise ReadError("this histogram has empty bins, or bins that differ in width", mend, p=...)
    return True


def _counters(tree: Any, request: Request) -> dict[str, list[Any]]:
    """Return the categories and counts of a tally's dictionary, or of those that are its fields."""

    def is_counter(x: Any) -> bool:
        return isinstance(x, dict) and len(x) > 1 and set(map(type, x.values())) == {str}

    if not request.tally:
        return {}
    match tree:
        case NamedVector():
            tree = dict(zip(tree.names, tree, strict=True))
        case [list(counts), list(edges)] if not request.grid and _is_histogram(counts, edges):
            request.notes.append(
                "read as a histogram of equally likely bins, the last with both edges"
            )
            return {"": edges[:-1], "count": counts}
    if not isinstance(tree, dict):
        return {}
    tree = {"count": tree} if is_counter(tree) else tree
    fields = {name: x for name, x in tree.items() if is_counter(x)}
    if not fields or any(isinstance(x, list) for x in tree.values()):
        return {}
    chosen = [fields[name] for name in request.columns if name in fields]
    keys = (chosen or list(fields.values()))[0].keys()
    alike = {name: [x[key] for key in keys] for name, x in fields.items() if x.keys() == keys}
    # Beside several loose numbers, the dictionary may be the settings and they the counts.
    if not chosen and (len(alike) < len(fields) or len(tree) > len(fields) + 1):
        cause = f"it is not plain whether the counts are in {listing(list(map(quote, fields)))}"
        raise ReadError(cause, "name their field with {}", column=...)
    return {"": list(keys), **alike}


def _unnumbered(node: Any) -> Any:
    """Make a list of an object whose keys are row numbers, as pandas writes a column."""
    is_numbered = isinstance(node, dict) and all(key.isdecimal() and len(key) < 20 for key in node)
    if not (is_numbered and node) or isinstance(next(iter(node.values())), list):
        return node
    # A writer that sorts keys puts "10" before "2".
    return [node[key] for key in (sorted(node, key=int) if list(node) == sorted(node) else node)]


def _arrays(node: Any, path: str) -> Iterator[tuple[str, list[Any]]]:
    """Yield each list of cells, or of rows of cells, with the keys that lead to it."""
    node = _unnumbered(node)
    if isinstance(node, list) and dict in map(type, node):
        node = list(map(_unnumbered, node))
    if isinstance(node, dict):
        names, rows = node.get("columns"), node.get("data")
        if isinstance(names, list) and isinstance(rows, list) and _width(rows) == len(names):
            node = dict(zip(map(str, names), map(list, zip(*rows, strict=True)), strict=True))
        for key, value in node.items():
            yield from _arrays(value, f"{path}.{key}" if path else key)
    elif isinstance(node, list) and dict in map(type, node):
        if set(map(type, node)) != {dict}:
            raise ReadError("a list in it mixes objects with other things")
        keys = dict.fromkeys(chain.from_iterable(node))
        check_limit(len(keys) * len(node), 2 * MAX_ITEMS, "cells", "its keys are too many")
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


def _table(arrays: dict[str, list[Any]], request: Request, original: str) -> Table:
    """Return a table with a column for each array, or the table of the only matrix."""
    if not arrays:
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
