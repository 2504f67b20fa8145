"""Data between brackets, parsed to lists, dictionaries and strings, so that no digit is lost.

JSON goes to the standard library. One grammar takes the rest: R's ``c(...)``, and the lists,
arrays and dictionaries that Python, NumPy, MATLAB, C, Java or Go print. Nothing is evaluated.
"""

import json
import re
from itertools import chain
from typing import Any

from rngext.io._request import MAX_ITEMS, ReadError, check_limit
from rngext.io.wording import quote

JSON = re.compile(r'(?:\[\s*)*\{\s*(?:"[^"]*"\s*:|\})')
OPENING = r"(?P<call>[\w.]{0,40})(?P<bracket>[\[({])"
_R_CALLS = ("c", "list", "structure", "data.frame")
_COLLECTION = re.compile(r"(?:\w+\.)*(?:[A-Z]\w*|array|tensor|matrix|deque|map|\w*dict\w*)")
_QUOTED = r""""(?:[^"\\\n]|\\.)*"|'[^'\n]*'|`[^`\n]*`"""
_KEY = rf"""{_QUOTED}|\([^()]*\)|[^\s,:=\[\](){{}}"'][^,:=\[\](){{}}"'\n]{{0,40}}?"""
_VALUE = rf"{OPENING}|(?P<close>[\])}}])|(?P<word>{_QUOTED}|<[^<>]*>|[^\s,;\[\](){{}}]+)"
# A colon follows a key only in a dictionary. Elsewhere it is part of a time, or of R's 1:6.
_ITEM, _ENTRY = (
    re.compile(rf"\s*(?:[,;]\s*)?(?:(?P<key>{_KEY}) *(?:{mark})\s*)?(?:{_VALUE})")
    for mark in ("=>?", ":|=>?")
)
_FLAT = re.compile(r"""((?:[^\[\](){}"'`:=]++|"[\w.+-]*"|'[\w.+-]*')*+)(?:[\])}]|\Z)""")
_ROW = re.compile(r"\s*+,?\s*+(?:\[([-+\d.e,\s]+)\]|\(([-+\d.e,\s]+)\))(?! *[:=])")
_MAX_DEPTH = 50


class NamedVector(list[Any]):
    """R's ``c(H = 48, T = 52)``: a list of values, whose ``names`` matter in a tally."""

    def __init__(self, values: list[Any], names: list[str]) -> None:
        super().__init__(values)
        self.names = names


class NoLiteralError(ReadError):
    """Text begins with a bracket, but may be a title or a table."""


def parse(text: str, opening: re.Match[str]) -> tuple[Any, int]:
    """Return the data that begins with a match of `OPENING`, and where it ends."""
    if opening["call"] or not JSON.match(text, opening.start("bracket")):
        return _group(text, opening, 0)
    try:
        return _DECODER.raw_decode(text, opening.start("bracket"))
    except json.JSONDecodeError as error:
        cause = "it is cut short" if error.pos >= len(text.rstrip()) else error.msg.lower()
        raise ReadError(f"line {error.lineno}: this is not sound JSON: {cause}") from None


def _dictionary(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    if len(fields := dict(pairs)) < len(pairs):
        raise ReadError("an object in it has the same key twice")
    return fields


_DECODER = json.JSONDecoder(
    parse_float=str, parse_int=str, parse_constant=str, object_pairs_hook=_dictionary
)


def _group(text: str, opening: re.Match[str], depth: int) -> tuple[Any, int]:
    """Parse what follows an opening bracket. A call or a remark is returned as its text."""
    call, position = opening["call"], opening.end()
    if depth > _MAX_DEPTH:
        raise RecursionError
    keys, values = [], []
    if flat := _FLAT.match(text, position):  # a long list of plain cells is split at once
        inner = re.sub(r"(?<=\d)L\b", "", flat[1]) if call in _R_CALLS else flat[1]
        values, position = _split(inner), flat.end(1)
    while row := _ROW.match(text, position):  # and so is each row of numbers
        keys.append("")
        values.append(_split(row[1] or row[2]))
        position = row.end()
    size = 0  # R's 1:n makes many values of a few characters
    pattern = _ENTRY if opening["bracket"] == "{" or call == "map" else _ITEM
    while (item := pattern.match(text, position)) and not item["close"]:
        value, position = _word(item["word"] or "", call in _R_CALLS), item.end()
        if item["bracket"]:
            value, position = _group(text, item, depth + 1)
        keys.append(_word(item["key"] or "", False))
        values.append(value)
        size += len(value) if isinstance(value, list) else 1
        check_limit(size, MAX_ITEMS, "items", "")
    # A title may hold an interval such as [0, 1), so only inner brackets must be of one kind.
    if not item or (depth and opening["bracket"] + item["close"] not in "()[]{}"):
        line = text.count("\n", 0, opening.end()) + 1
        is_data = re.compile(r"""[\s\[({]*(?:[-+.]?\d|["'])""").match(text, opening.end())
        cause = f"line {line}: the brackets do not match, or this list is never closed"
        raise (ReadError if is_data else NoLiteralError)(cause)
    is_remark = flat and not depth and len(values) < 10 and not re.search(r"[\d,'\"]", flat[1])
    if is_remark or _is_code(call, keys, values):  # such as [raw data], or runif(3)
        return text[opening.start("call") : item.end()], item.end()
    return _build(call, keys, values) if keys else values, item.end()


def _is_code(call: str, keys: list[str], values: list[Any]) -> bool:
    """Whether a call is a function's, or has too few arguments for a collection, as U(0, 1) has."""
    if not call or call in _R_CALLS:
        return False
    is_few = len(values) < (2 if any(keys) else 4) and not {list, dict} & set(map(type, values))
    return is_few or not _COLLECTION.fullmatch(call)


def _split(inner: str) -> list[Any]:
    """Split cells at commas, or else at spaces, and MATLAB's rows at semicolons."""
    if ";" in inner:
        if any(re.search(r"\d,\d", row) and "." not in row for row in inner.split(";")):
            raise NoLiteralError("its commas may be decimal marks")
        return list(map(_split, inner.split(";")))
    cells = inner.strip().removesuffix(",").split("," if "," in inner else None)
    if "," in inner and re.search(r"\d +[-+.]?\d", inner[:200]):
        raise NoLiteralError("its commas may be decimal marks")
    return [cell.strip(" \t\n\"'") for cell in cells]


def _word(word: str, in_r: bool) -> Any:
    """Return a word without its quotes, or in R without its L; R's 1:6 is a list."""
    if len(word) > 1 and word[0] == word[-1] in "\"'`":
        return word[1:-1]
    if in_r and (ends := re.fullmatch(r"(-?\d{1,18}):(-?\d{1,18})", word)):
        first, last = map(int, ends.groups())
        if abs(last - first) > MAX_ITEMS // 100:
            raise ReadError(f"{quote(word)} is too long a run of integers to be a sample")
        step = 1 if last >= first else -1
        return list(map(str, range(first, last + step, step)))
    return word.removesuffix("L") if in_r else word


def _build(call: str, keys: list[str], values: list[Any]) -> Any:
    """Return what a call, or a bare bracket, makes of its arguments."""
    groups = [value for value in values if isinstance(value, list | dict)]
    if call == "c" and not groups and len(set(keys) - {""}) == len(keys):
        return NamedVector(values, keys)
    if call == "c" or (call == "list" and not groups):
        return list(chain.from_iterable(x if isinstance(x, list) else [x] for x in values))
    if all(keys):
        return _dictionary(list(zip(keys, values, strict=True)))
    named = dict(zip(keys, values, strict=True))
    levels = named.get("levels", named.get(".Label"))
    if isinstance(levels, list) and isinstance(values[0], list):
        # R's factor holds the positions of its values among its levels.
        by_code = {str(code): level for code, level in enumerate(levels, 1)}
        return [by_code.get(str(code), "NA") for code in values[0]]
    # A class wraps its data, as in array([...], dtype=float32) or Counter({...}).
    is_wrapper = call and groups and (any(keys) or len(groups) == 1) and call != "list"
    return groups[0] if is_wrapper else values
