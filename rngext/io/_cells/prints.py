"""Text as programs print it on a screen, where labels and remarks stand among the values."""

import re
from dataclasses import replace
from itertools import chain, takewhile

from rngext.io._cells.delimited import delimited_table, tabbed_table
from rngext.io._cells.dialect import Dialect, count_up
from rngext.io._cells.fields import PROMPT, fields_table, is_values
from rngext.io._cells.table import Table, columns_table
from rngext.io._request import MAX_NESTED_CHARACTERS, ReadError, Request
from rngext.io._text import line_start
from rngext.io.wording import counted, quote, top_note

# Dots among numbers or quoted words, or the remark that R, a tibble or a data.table prints.
_SHORTENED = re.compile(
    r"^(?=.*(?<![^\s\[,])(?:\.\.\.?|…|⋮)(?![^\s\],]))"
    r"(?: *(?:num|int) \[1:\d+\])?[-+\d.e, \t\[\]…⋮]*$"
    r"|^(?=.*[\[\]]).*[\d'\"e],? (?:\.\.\.|…),?(?: +[-+\d'\"TF]|$)"
    r"|^ *\[ reached |^# .{1,8}\d more rows|^ *--- *\n *\d+: ",
    re.M,
)
# MATLAB's x = [...] goes on to the next line after dots. NumPy shows only six values around them.
_CONTINUED = re.compile(r"= ?\[(?=(?:[^\s\[\]]+\s+){7})[^\[\]]*?\.\.\.[ \t]*\n")
_R_LABEL = re.compile(r"^(?:##|#>)? *\[(\d{1,9})\] (?!\"[^\W\d])", re.M)
_R_OTHER = re.compile(r"\[\[\d+\]\]|(?:\d+ )?Levels: .*")
_MATLAB_COLUMNS = re.compile(r" *Columns? (\d{1,9})(?: (?:through|and) (\d{1,9}))?:? *")
_MATLAB_SCALE = re.compile(r" *1\.0+[eE]([-+]\d{1,3}) *\* *")
_MATLAB = re.compile(rf"^ *Columns 1 (?:through|and) \d|^{_MATLAB_SCALE.pattern}$", re.M)
_PANDAS_END = re.compile(
    r"^(?:Freq: \S+, )?(?:Name: (.*?), )?(?:Length: (\d+), )?(dtype): \w+(?:\[\w+\])? *$"
    r"(?:\nCategories .*)?|^\[\d+ rows x \d+ columns\] *$",
    re.M,
)
_INDEX_NAME = re.compile(r"(\S* +)(\S.*)\n([^\W\d]\S*) +\n")
# A rule below the header of a table in Markdown or SQL, and Markdown's marks for bold.
_RULE = re.compile(r"^(?=.*(?:---|:-|-:))(?=.*[|+])[-+|: ]+$|\*\*([^*|\n]+)\*\*", re.M)
_SCALAR = re.compile(r"\b(?:(?:np|numpy)\.(?:float|u?int|str_)\d*|Decimal|mpf)\('?([^()'\n]*)'?\)")
_OPEN_LIST = re.compile(r"^(?:[\w ]+: )? *\[(?!\s*\d+,?\]\s+\S|\s*,)", re.M)
# The number of a line, or its name, in one cell with its first value: "1. 19, 13, 14".
_LINE_LABEL = re.compile(
    r"^ *(?:\d+[.)]|[^,;\t\n:]{1,40}:) +(?=[^\s,;]+(?:[,;] |[,\t]\w+[,\t]|;))", re.M
)
# A category and what is said of it: "face 1: 109 (expected 100)". A time has no such colon.
_ENTRY = re.compile(
    r"^ *+([^:=,;\t\n]{0,200}?[^:=,;\s]) *(?::(?!\d\d[ ,;\t]+\d)|=>?|->)(.*\d.*)", re.M
)
# Counts beside labels that may have spaces in them: before them, as by uniq -c, or after them.
_WORDED = re.compile(r"(?: *\d+ [^\d\n,;|\t]++\n)+|(?:(?:[^\W\d]++ )+\d+\n)+")
_HEAD, _TAIL = 2**15, 2**10


def text_table(text: str, request: Request) -> Table:
    """Return the cells of any text: lists, a print from a screen, or else a table."""
    if request.labels and Dialect.stated(request).is_label(text[:_HEAD].partition("\n")[0]):
        return delimited_table(text, request)  # its labels may be brackets and dots
    if _SCALAR.search(text, 0, _HEAD) and len(text) <= MAX_NESTED_CHARACTERS:
        text = _SCALAR.sub(r"\1", text)
    if _CONTINUED.search(text, 0, _HEAD):
        text = re.sub(r"\.\.\.(?=[ \t]*\n)", "", text)
    start = line_start(text, (request.skip or 0) + 1)
    tail = max(start, text.rfind("\n", 0, max(len(text) - _TAIL, 0)) + 1)
    _refuse_shortened(text, start, tail)
    footer = _PANDAS_END.search(text, tail)
    if request.delimiter in (None, ",", " ") and request.decimal != "," and not request.thousands:
        if table := fields_table(text, start, request) or _screen(text, start, footer, request):
            return table
    if request.format == "json":
        raise ReadError("it holds no list of numbers in JSON")
    text = text[: footer.start()] + text[footer.end() :] if footer else text
    if request.tally and not request.delimiter and len(text) < _HEAD:
        return _tally(text, start, request)
    return delimited_table(_without_ornaments(text, start, request), request)


def _refuse_shortened(text: str, start: int, tail: int) -> None:
    """Refuse a print that has dots, or a remark, in place of most of its values."""
    if data := re.compile(r"[\d\[]").search(text, start, start + _HEAD):
        for first in (start, max(tail, len(text) - _HEAD)):
            for found in _SHORTENED.finditer(text, first, first + _HEAD):
                if found.end() > data.start():
                    line = text.count("\n", 0, found.start()) + 1
                    cause = f"line {line}: the print is shortened here, and values are missing"
                    raise ReadError(cause, "save them all, as np.savetxt or R's write.csv does")


def _without_ornaments(text: str, start: int, request: Request) -> str:
    """Drop what stands around a table, and keep every line in its place."""
    head = text[start : start + _HEAD]
    top = _INDEX_NAME.match(text[:_HEAD])
    if top and len(top[1]) > len(top[3]) and top.end() == 2 * top.start(3):
        return f"\n{top[3]} {top[2]}\n{text[top.end() :]}"  # pandas gives it a line of its own
    if re.search(r"[-:]-[-:] ?[|+]", head) and "-" not in request.labels:
        return _RULE.sub(r"\1", text)
    # Brackets remain around a list that is too long to parse, or that needs the options.
    if _OPEN_LIST.search(head) and text[-100:].rstrip().endswith("]"):
        text, head = (x.replace("[", " ").replace("]", " ") for x in (text, head))
    if 2 * len(_LINE_LABEL.findall(head)) > head.count("\n"):
        request.notes.append("left out the label at the start of each line")
        return _LINE_LABEL.sub("", text)
    return text


def _tally(text: str, start: int, request: Request) -> Table:
    """Return the table of a tally, which may be printed as "H: 48 (48 %), T: 52 (52 %)"."""
    if _WORDED.fullmatch(text.rstrip() + "\n"):
        text = re.sub(r"(?<=\d) | (?=\d+$)", "\t", text, flags=re.M)
        return delimited_table(text, replace(request, delimiter="\t"))
    text = re.sub(r"(?<=\d) ?(?:%|per ?cent\b)", "%", text)
    text = re.sub(r"(?<= )\(([^(),]*\d%?)\)", r"\1", text)
    apart = re.sub(r"(?<=[\d%])(?:[,;] *| +)(?=[^\s:=,;][^:=,;\n]{0,80}[:=])", "\n", text)
    keys = [key for key, _ in _ENTRY.findall(apart)]
    text = apart if len(set(keys)) == len(keys) else text  # else they name the fields of a row
    if 2 * len(_ENTRY.findall(text)) <= len(re.findall(r"\d.*", text)):
        return delimited_table(_without_ornaments(text, start, request), request)

    def row(entry: re.Match[str]) -> str:
        return '"{}" {}'.format(entry[1].strip('"'), re.sub(r"[:=()]|[,;](?!\d)", " ", entry[2]))

    table = delimited_table(_ENTRY.sub(row, text), replace(request, delimiter=" "))
    if table.names or table.width < 2 or any(map(table.dialect.numbers, table.head[2:3])):
        return table
    return replace(table, names=["", "count", *[""] * (table.width - 2)])


def _screen(text: str, start: int, footer: re.Match[str] | None, request: Request) -> Table | None:
    """Return the table of a print by MATLAB, R or pandas, if it is one."""
    head = text[start : start + _HEAD]
    is_matlab, is_series = _MATLAB.search(head), footer and footer[3]
    has_names = head.count(" \n") > max(1, head.count("\n") - 5)
    is_vector = _R_LABEL.search(head) or is_series or has_names
    if not (is_matlab or (is_vector and not request.columns and len(text) <= 2**26)):
        return None
    numbered = enumerate(
        text[start : footer and footer.start()].split("\n"), (request.skip or 0) + 1
    )
    lines = {n: line for n, line in numbered if line.strip() and not PROMPT.match(line)}
    if is_matlab:
        return _matlab(lines, request)
    read = _r_vector if _R_LABEL.search(head) else _series if is_series else _r_named
    titles, labels, cells = read(list(lines.values()))
    if not cells or any(map(is_values, titles)):
        return None
    if footer and footer[2] and len(cells) != int(footer[2]):
        raise ReadError(f"it has {counted(len(cells), 'row')}, but its last line says {footer[2]}")
    request.notes += top_note(titles)
    name = (footer and footer[1]) or ""
    if labels and request.tally:
        return columns_table([labels, cells], ["", name or "count"], request)
    request.notes += [f"left out the name of each value, from {quote(x)}" for x in labels[:1]]
    return columns_table([cells], [name], request, "" if labels else text)


# The titles above a printed vector, the names of its values, and the values; none if it is not one.
_Vector = tuple[list[str], list[str], list[str]]


def _r_vector(lines: list[str]) -> _Vector:
    """Read ``[1] 0.44 0.81``, where each label is the index of the line's first value."""
    is_list = any(line.startswith("[[") for line in lines[:20])
    lines = [line for line in lines if not _R_OTHER.fullmatch(line.strip())]
    titles, cells = list(takewhile(lambda line: not _R_LABEL.match(line), lines)), list[str]()
    for line in lines[len(titles) :]:
        label = _R_LABEL.match(line)
        if not label or "," in line or not (is_list or int(label[1]) == len(cells) + 1):
            return [], [], []
        cells += line[label.end() :].replace('"', " ").split()
    return titles, [], cells


def _r_named(lines: list[str]) -> _Vector:
    """Read a named vector or a table, where each line of values has a line of names above it."""
    top = len(lines) % 2
    above, below = lines[top::2], lines[top + 1 :: 2]
    names, cells = " ".join(above).split(), " ".join(below).split()
    is_aligned = list(map(len, above)) == list(map(len, below)) and len(names) == len(cells) > 4
    is_named = count_up(names) or (len(above) > 1 and all(name[0].isalpha() for name in names))
    return lines[:top], names, cells * (is_aligned and is_named)


def _series(lines: list[str]) -> _Vector:
    """Read a pandas Series: whatever its index is, the values end lines of one length."""

    def is_title(line: str) -> bool:
        is_row = len(line.rstrip()) == len(lines[-1].rstrip()) and len(line.split()) > 1
        return not (is_row or is_values(line))

    titles = list(takewhile(is_title, lines))
    rows = [line.strip().rsplit(None, 1) for line in lines[len(titles) :]]
    if {"mean", "std"} <= {row[0] for row in rows}:
        raise ReadError("it is a summary by pandas' describe(), not the values")
    rows *= set(map(len, rows)) == {2}
    return titles, [row[0] for row in rows], [row[1] for row in rows]


def _matlab(lines: dict[int, str], request: Request) -> Table:
    """Join the blocks of columns that MATLAB and Octave print, and apply their scale factor."""
    blocks: list[list[list[str]]] = []
    titles, exponent, columns, width = [], "", 0, None
    for number, line in lines.items():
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
            titles.append(line)
        else:
            cells = [cell + exponent * cell[-1].isdigit() for cell in line.split()]
            if len(cells) != (width := width or len(cells)) or "=" in line or "*" in line:
                row = f"a row of {counted(width, 'value')}"
                raise ReadError(f"line {number}: {quote(line.strip())} is not {row}")
            blocks = blocks or [[]]
            blocks[-1].append(cells)
    if len(set(map(len, blocks))) != 1 or not blocks[0]:
        raise ReadError("its blocks of columns are empty, or differ in their number of rows")
    request.notes += top_note(titles)
    rows = [list(chain(*parts)) for parts in zip(*blocks, strict=True)]
    if len(rows) == 1 and not request.columns:
        return columns_table(rows, [""], request)
    return tabbed_table(rows, replace(request, skip=None))
