"""What R, MATLAB and pandas print on a screen, where labels stand among the values."""

import re
from dataclasses import replace
from itertools import takewhile

from rngext.io._cells.counters import counters_table
from rngext.io._cells.delimited import delimited_table, tabbed_table
from rngext.io._cells.dialect import count_up
from rngext.io._cells.lists import PROMPT, is_values, lists_table, shortened
from rngext.io._cells.table import Table, columns_table, plain_dialect
from rngext.io._request import MAX_NESTED_CHARACTERS, ReadError, Request
from rngext.io._text import line_start
from rngext.io.wording import counted, quote, top_note

_Lines = list[tuple[int, str]]

# A line of numbers with dots among them, or the remark that R, a tibble or a data.table prints.
_SHORTENED = re.compile(
    r"^(?=.*(?<![^\s\[,])(?:\.\.\.?|…|⋮)(?![^\s\],]))"
    r"(?: *(?:num|int) \[1:\d+\])?[-+\d.e, \t\[\]…⋮]*$"
    r"|^ *\[ reached |^# .{1,8}\d more rows|^ *--- *\n *\d+: ",
    re.M,
)
_R_LABEL = re.compile(r"^(?:##|#>)? *\[(\d{1,9})\] (?!\"[^\W\d])", re.M)
_R_OTHER = re.compile(r"\[\[\d+\]\]|(?:\d+ )?Levels: .*")
_MATLAB_COLUMNS = re.compile(r" *Columns? (\d{1,9})(?: (?:through|and) (\d{1,9}))?:? *")
_MATLAB_SCALE = re.compile(r" *1\.0+[eE]([-+]\d{1,3}) *\* *")
_MATLAB = re.compile(rf"^ *Columns 1 (?:through|and) \d|^{_MATLAB_SCALE.pattern}$", re.M)
_SERIES_END = re.compile(
    r"^(?:Freq: \S+, )?(?:Name: (.*?), )?(?:Length: (\d+), )?dtype: \w+(?:\[\w+\])? *$"
    r"(?:\nCategories .*)?",
    re.M,
)
_FRAME_END = re.compile(r"^\[\d+ rows x \d+ columns\] *$", re.M)
_INDEX_NAME = re.compile(r"( +)(\S.*)\n([^\W\d]\S*) +\n")
_SCALAR = re.compile(r"\b(?:(?:np|numpy)\.(?:float|u?int|str_)\d*|Decimal|mpf)\('?([^()'\n]*)'?\)")
_OPEN_LIST = re.compile(r"\s*\[(?!\s*\d+,?\]\s+\S|\s*,)")
# The number of a line, or its name, in one cell with its first value: "1. 19, 13, 14".
_LINE_LABEL = re.compile(r"^ *(?:\d+[.)]|[^,;\t\n:]{1,40}:) +(?=[^\s,;]+(?:[,;] |,\w+,|;))", re.M)
_HEAD, _TAIL = 2**15, 2**10


def text_table(text: str, request: Request) -> Table:
    """Return the cells of any text: a list, a print from a screen, or else a table."""
    if request.labels and plain_dialect(request).is_label(text[:_HEAD].partition("\n")[0]):
        return delimited_table(text, request)  # its labels may be brackets and dots
    if _SCALAR.search(text, 0, _HEAD) and len(text) <= MAX_NESTED_CHARACTERS:
        text = _SCALAR.sub(r"\1", text)
    start = line_start(text, (request.skip or 0) + 1)
    tail = max(start, text.rfind("\n", 0, max(len(text) - _TAIL, 0)) + 1)
    _refuse_shortened(text, start, tail)
    if request.tally and len(text) < _HEAD and (table := counters_table(text[start:], request)):
        return table
    if request.delimiter in (None, ",", " ") and request.decimal != "," and not request.thousands:
        if table := lists_table(text, start, request) or _screen(text, start, tail, request):
            return table
    if request.format == "json":
        raise ReadError("it holds no list of numbers in JSON")
    return delimited_table(_without_ornaments(text, start, tail, request), request)


def _without_ornaments(text: str, start: int, tail: int, request: Request) -> str:
    """Drop what stands around a table, and keep every line in its place."""
    head = text[start : start + _HEAD]
    if footer := _FRAME_END.search(text, tail) or _SERIES_END.search(text, tail):
        text = text[: footer.start()] + text[footer.end() :]
    if (top := _INDEX_NAME.match(text[:_HEAD])) and len(top[1]) > len(top[3]):
        return f"\n{top[3]} {top[2]}\n{text[top.end() :]}"  # pandas gives it a line of its own
    # Brackets remain around a list that is too long to parse, or that needs the options.
    if _OPEN_LIST.match(text) and text[-100:].rstrip().endswith("]"):
        return text.replace("[", " ").replace("]", " ")
    if 2 * len(_LINE_LABEL.findall(head)) > head.count("\n"):
        request.notes.append("left out the label at the start of each line")
        return _LINE_LABEL.sub("", text)
    return text


def _labelled(labels: list[str], cells: list[str], request: Request, name: str = "") -> Table:
    """Return the table of cells that each have a label, for which only a tally has a use."""
    if request.tally:
        return columns_table([labels, cells], ["", name or "count"], request)
    return columns_table([cells], [name], request)


def _refuse_shortened(text: str, start: int, tail: int) -> None:
    """Refuse a print that has dots, or a remark, in place of most of its values."""
    if digit := re.compile(r"\d").search(text, start, start + _HEAD):
        # MATLAB's x = [...] goes on after dots, so the reader of lists judges those.
        assigned = re.search(r"= ?\[", text[start : start + _HEAD])
        for first in (start, max(tail, len(text) - _HEAD)):
            for line in _SHORTENED.finditer(text, first, first + _HEAD):
                if line.end() > digit.start() and not (assigned and line[0].endswith(".")):
                    raise shortened(text.count("\n", 0, line.start()) + 1)


def _screen(text: str, start: int, tail: int, request: Request) -> Table | None:
    head = text[start : start + _HEAD]

    def lines(stop: int | None = None) -> _Lines:
        numbered = enumerate(text[start:stop].split("\n"), (request.skip or 0) + 1)
        return [(n, line) for n, line in numbered if line.strip() and not PROMPT.match(line)]

    if _MATLAB.search(head):
        return _matlab(lines(), request)
    if request.columns or len(text) > 2**26:
        return None
    if _R_LABEL.search(head):
        return _r_vector(lines(), text, request)
    if footer := _SERIES_END.search(text, tail):
        return _series(lines(footer.start()), footer, request)
    if head.count(" \n") > max(1, head.count("\n") - 5):
        return _r_named(lines(), request)
    return None


def _are_titles(lines: _Lines, request: Request) -> bool:
    """Whether lines above a print hold no values. If so, note that they are skipped."""
    if any(is_values(line) for _, line in lines):
        return False
    request.notes += [top_note(len(lines), "line", first) for _, first in lines[:1]]
    return True


def _r_vector(lines: _Lines, text: str, request: Request) -> Table | None:
    """Read ``[1] 0.44 0.81``, where each label is the index of the line's first value."""
    is_list = any(line.startswith("[[") for _, line in lines[:20])
    lines = [(n, line) for n, line in lines if not _R_OTHER.fullmatch(line.strip())]
    titles = list(takewhile(lambda entry: not _R_LABEL.match(entry[1]), lines))
    cells: list[str] = []
    for _, line in lines[len(titles) :]:
        label = _R_LABEL.match(line)
        if not label or "," in line or not (is_list or int(label[1]) == len(cells) + 1):
            return None
        cells += line[label.end() :].replace('"', " ").split()
    return columns_table([cells], [""], request, text) if _are_titles(titles, request) else None


def _r_named(lines: _Lines, request: Request) -> Table | None:
    """Read a named vector or a table, where each line of values has a line of names above it."""
    titles, lines = lines[: len(lines) % 2], lines[len(lines) % 2 :]
    pairs = [(a, b) for (_, a), (_, b) in zip(lines[0::2], lines[1::2], strict=True)]
    if not all(len(a) == len(b) and len(a.split()) == len(b.split()) for a, b in pairs):
        return None
    names = [name for above, _ in pairs for name in above.split()]
    worded = len(pairs) > 1 and all(name[0].isalpha() for name in names)
    if len(names) < 5 or not (count_up(names) or worded) or not _are_titles(titles, request):
        return None
    request.notes.append(f"left out {counted(len(pairs), 'line')} of names")
    return _labelled(names, [cell for _, below in pairs for cell in below.split()], request)


def _series(lines: _Lines, footer: re.Match[str], request: Request) -> Table | None:
    """Read a pandas Series: whatever its index is, the values end the lines."""
    width = len(lines[-1][1].rstrip()) if lines else 0

    def is_title(entry: tuple[int, str]) -> bool:
        line = entry[1].rstrip()
        return not (is_values(line) or (len(line) == width and len(line.split()) > 1))

    titles = list(takewhile(is_title, lines))
    rows = [line.strip().rsplit(None, 1) for _, line in lines[len(titles) :]]
    if {"mean", "std"} <= {row[0] for row in rows}:
        raise ReadError("it is a summary by pandas' describe(), not the values")
    if footer[2] and len(rows) != int(footer[2]):
        raise ReadError(f"it has {counted(len(rows), 'row')}, but its last line says {footer[2]}")
    if set(map(len, rows)) != {2} or not _are_titles(titles, request):
        return None
    request.notes.append("left out pandas' index and last line")
    return _labelled([row[0] for row in rows], [row[1] for row in rows], request, footer[1] or "")


def _matlab(lines: _Lines, request: Request) -> Table:
    """Join the blocks of columns that MATLAB and Octave print, and apply their scale factor."""
    blocks: list[list[list[str]]] = []
    titles: _Lines = []
    exponent, columns, width = "", 0, None
    for number, line in lines:
        if header := _MATLAB_COLUMNS.fullmatch(line):
            first, last = int(header[1]), int(header[2] or header[1])
            if first != columns + 1:
                raise ReadError(f"line {number}: column {columns + 1} is due here, not {first}")
            blocks.append([])
            columns, width = last, last - first + 1
        elif (scale := _MATLAB_SCALE.fullmatch(line)) and not (blocks or exponent):
            exponent = f"e{scale[1]}"
            request.notes.append(f"multiplied by the scale factor 1{exponent}")
        elif not (blocks or exponent or is_values(line)) or "×" in line:
            titles.append((number, line))
        else:
            cells = [cell + exponent * cell[-1].isdigit() for cell in line.split()]
            if len(cells) != (width := width or len(cells)) or "=" in line or "*" in line:
                row = f"a row of {counted(width, 'value')}"
                raise ReadError(f"line {number}: {quote(line.strip())} is not {row}")
            blocks = blocks or [[]]
            blocks[-1].append(cells)
    if len(set(map(len, blocks))) != 1 or not blocks[0]:
        raise ReadError("its blocks of columns are empty, or differ in their number of rows")
    request.notes += [top_note(len(titles), "line", first) for _, first in titles[:1]]
    rows = [[cell for part in parts for cell in part] for parts in zip(*blocks, strict=True)]
    if len(rows) == 1 and not request.columns:
        return columns_table(rows, [""], request)
    return tabbed_table(rows, replace(request, skip=None))
