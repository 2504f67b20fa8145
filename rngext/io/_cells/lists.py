"""Cells between brackets: JSON, R's ``c(...)``, and lists and arrays as programs print them."""

import re
from typing import Any

from rngext.io._cells.fields import fields_table, parse_json, parse_r
from rngext.io._cells.table import Table
from rngext.io._request import MAX_ITEMS, MAX_NESTED_CHARACTERS, ReadError, Request
from rngext.io.wording import counted, quote, top_note

PROMPT = re.compile(r"\s*(?:>{1,3}|\$|julia>|octave:\d+>|In \[\d*\]:)(?:\s|$)")
_OPENING = re.compile(
    r"[ \t]*(?:Out\[\d+\]:[ \t]*)?"
    r"(?:(?:[\w\[\]]+ ){0,4}?(?P<name>[^\W\d][\w.]{0,80})(?:\[\d*\])? ?(?:=|<-|:)\s{0,80})?"
    r"(?P<data>(?P<r>c|structure|list|data\.frame)\(|"
    r"(?:(?:\w+\.)?(?:[aA]rray|tensor|matrix|Index)\((?:'\w', )?)?(?P<bracket>[\[({]))"
)
_JSON = re.compile(r"""(?:\[\s*)*\{\s*["'}]""")
_LINE_END = re.compile(r"[ \t;,']*(?:\n|\Z)")
_BRACKET = re.compile(r'"[^"\n]*"|[\[\](){}]')
_INNERMOST = re.compile(r"[\[({]([^\[\](){}]*)[\])}]")
_NUMBER_START = re.compile(r"[\s\[({]*[-+.]?\d")
_FILLED = re.compile(r"\S")
_WORDS = re.compile(r"[^\W\d]{2}|=")
_CONTINUATION = re.compile(r"\.\.\.[ \t]*\n")
_MAX_DEPTH = 50
_TOO_DEEP = "its brackets are nested too deeply"
_MAX_REMARKS = 20


def is_values(line: str) -> bool:
    """Whether a line holds numbers and no words."""
    return any(map(str.isdigit, line[:200])) and not _WORDS.search(line[:200])


def may_be_enclosed(head: str) -> bool:
    """Whether text that begins so may make sense only when it is read to its end."""
    lines = head.split("\n")[: 2 * _MAX_REMARKS]
    return any(_OPENING.match(line) and _closing(line, 0) is None for line in lines)


def shortened(line: int) -> ReadError:
    """Return the error for a print that leaves values out."""
    return ReadError(
        f"line {line}: the print is shortened here, and values are missing; save them all, as "
        "np.savetxt, to_csv or R's write.csv does"
    )


def lists_table(text: str, start: int, request: Request) -> Table | None:
    """Return the table of text that is lists, with a few remarks around them, or else None."""
    head = text[start : start + 2**14].split("\n")[: 2 * _MAX_REMARKS]
    if not any(map(_OPENING.match, head)):
        return None
    marks = sum(map(text.count, ",[{" if "," in text else " \n[{"))
    if len(text) > MAX_NESTED_CHARACTERS or marks > MAX_ITEMS:
        if not _JSON.match(text[start : start + 2**14].lstrip()):
            return None
        raise ReadError(
            f"it is more than the limit of {MAX_NESTED_CHARACTERS >> 20} MiB or {MAX_ITEMS:,} "
            "items of JSON; save the numbers as CSV or .npy"
        )
    if '"' not in text and "{'" in text:  # a dictionary as Python prints it
        text = text.replace("'", '"')
    try:
        if not (found := _lists(text, start, request)):
            return None
        if len(found) == 1:
            return fields_table(found[0][1], request, text)
        # Lists of one name are rows of one sample, and lists of different names are fields.
        fields: dict[str, list[Any]] = {}
        for name, tree in found:
            fields.setdefault(name, []).append(tree)
        return fields_table({k: v[0] if len(v) == 1 else v for k, v in fields.items()}, request)
    except RecursionError:
        raise ReadError(_TOO_DEEP) from None


def _lists(text: str, position: int, request: Request) -> list[tuple[str, Any]] | None:
    found: list[tuple[str, Any]] = []
    above: list[str] = []
    below: list[str] = []
    while position < len(text):
        stop = text.find("\n", position) + 1 or len(text)
        if opening := _OPENING.match(text, position):
            tree, end = _parse(text, opening)
            if end is None and _NUMBER_START.match(text, opening.end()) and not found:
                unclosed = text.count("\n", 0, opening.end()) + 1
                raise ReadError(f"line {unclosed}: the list that begins here is never closed")
            if tree is not None and end and (rest := _LINE_END.match(text, end)):
                found.append((opening["name"] or "", tree))
                position = rest.end()
                continue
        line = text[position:stop].strip()
        position = filled.start() if (filled := _FILLED.search(text, stop)) else len(text)
        if line and not PROMPT.match(line):
            (below if found else above).append(line)
            if is_values(line) or (found and opening) or len(above + below) > _MAX_REMARKS:
                return None
    # A short list above rows such as "first,0.44" is a title.
    if not found or (len(below) > 2 and len(repr(found)) < 200):
        return None
    if above:
        request.notes.append(top_note(len(above), "line", above[0]))
    if below:
        request.notes.append(f"skipped {counted(len(below), 'line')} of text: {quote(below[0])}")
    return found


def _parse(text: str, opening: re.Match[str]) -> tuple[Any, int | None]:
    """Return the data that begins at ``opening`` (None if it is none), and where it ends."""
    start = opening.start("data")
    if _JSON.match(text, start):
        return parse_json(text, start)
    end = _closing(text, start)
    if end is None:
        return None, None
    if opening["r"]:
        return parse_r(text[start:end]), end
    inner = opening.start("bracket")
    data = text[inner : _closing(text, inner) if inner > start else end]
    if "..." in data or "…" in data:
        # MATLAB goes on to the next line after "...". NumPy shows three values on each side.
        data = _CONTINUATION.sub(" ", data) if len(data.split()) > 7 and opening["name"] else data
        if gap := re.search(r"\.\.\.|…", data):
            raise shortened(text.count("\n", 0, inner + gap.start()) + 1)
    rows = _INNERMOST.findall(data)
    # A few words between brackets are a title, and many are labels.
    is_title = not re.search(r"\d", data[:1000]) and len(data[:1000].split()) + data.count(",") < 10
    if is_title or _INNERMOST.sub("", data).strip("[](){}, \t\n"):
        return None, end
    if len(rows) == 1 and ";" in data:
        rows = rows[0].split(";")
        if any(re.search(r"\d,\d", row) and "." not in row for row in rows):
            return None, end  # these may be decimal commas
    cells = [_split(row) for row in rows]
    if data[1:].lstrip()[:1] not in "'\"" and any(" " in cell for cell in cells[0][:10]):
        return None, end
    return cells[0] if len(cells) == 1 else cells, end


def _split(row: str) -> list[str]:
    cells = row.strip().removesuffix(",").split("," if "," in row else None)
    return [cell.strip(" \t\n\"'") for cell in cells]


def _closing(text: str, start: int) -> int | None:
    """Return the position after the bracket that closes the first one from ``start`` on."""
    depth = 0
    for mark in _BRACKET.finditer(text, start):
        if len(mark[0]) == 1:
            depth += 1 if mark[0] in "[({" else -1
            if not depth:
                return mark.end()
            if depth > _MAX_DEPTH:
                raise ReadError(_TOO_DEEP)
    return None
