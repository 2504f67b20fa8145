"""Work out a file's delimiter, decimal mark and mark between thousands from its first lines."""

import re
from collections import Counter
from dataclasses import replace

from rngext.io._cells.dialect import LONGEST_TOKEN, Dialect, count_up, grouped
from rngext.io._request import ReadError, Request
from rngext.io.wording import quote

# In order of preference. A file of one column fits them all, and is read as tab-separated.
_DELIMITERS = "\t;|, "
_POINT, _COMMA = Dialect(), Dialect(decimal=",")
_GROUPED = re.compile(r"[-+]?[1-9]\d{0,2}([,.'\s])\d{3}(?:\1\d{3})*")
# Spellings that no one means as two numbers: 0,44 and 4,40E-01.
_SURELY_DECIMAL = re.compile(r"[-+−]?(?:0?,\d+|\d,\d\d+[eE][-+]?\d+)")
_AFTER_WORDS = re.compile(r"(?=.*[^\W\d])[^,]*[^,:=] \d+,\d+")
_MARK_NAMES = {",": "commas", ".": "points", " ": "spaces", "'": "apostrophes"}
_MEANINGS = {"thousands": "one integer", "decimal": "a fraction", "delimiter": "several cells"}


def find_dialect(head: list[str], first_line: int, request: Request, unit: str) -> Dialect:
    """Return the dialect of the lines, or say which option would settle it."""
    filled = [
        (f"{unit} {n}", x[:2000].strip(" ")) for n, x in enumerate(head, first_line) if x.strip()
    ]
    if not (lines := dict(filled[:100] + filled[-100:])):  # the top may be all comments
        raise ReadError("it holds no numbers")
    dialect = Dialect.stated(request)
    dialect = replace(dialect, token=_token_length(list(lines.values()), dialect))
    delimiter = request.delimiter or _vote(list(lines.values()), dialect, request.decimal or ".,")
    dialect = replace(dialect, delimiter=delimiter)
    if request.labels or request.decimal or request.thousands in (".", ","):
        return dialect
    cells = [(where, cell) for where, line in lines.items() for cell in dialect.split(line)]
    if not request.thousands:
        between = "" if request.delimiter else _groups_in_lines(lines, delimiter, request)
        if mark := between or _groups_in_cells([cell for _, cell in cells], request):
            request.notes.append(f"{_MARK_NAMES[mark]} were read as marks between thousands")
            dialect = Dialect.stated(replace(request, thousands=mark))
            return dialect if between else replace(dialect, delimiter=delimiter)
    commas = [(where, cell) for where, cell in cells if "," in cell and _COMMA.number(cell)]
    if not commas or len(commas) < sum("." in c and bool(_POINT.number(c)) for _, c in cells):
        return dialect
    if _commas_part_cells(commas, lines, delimiter, request):
        return replace(dialect, delimiter=",")
    request.notes.append("commas were read as decimal marks")
    return replace(dialect, decimal=",")


def _ambiguous(where: str, text: str, mark: str, options: list[str]) -> ReadError:
    mend = "give " + ", or ".join(f"{{}} for {_MEANINGS[name]}" for name in options)
    cause = f"{where}: {quote(text)} can be read in more than one way"
    return ReadError(cause, mend, **dict.fromkeys(options, mark))


def _token_length(lines: list[str], dialect: Dialect) -> int:
    """Return the length of the tokens that fill most of the lines, if labels spell words too."""
    if len(dialect.labels) <= 10 or max(map(len, dialect.labels)) > 1 or len(lines) < 2:
        return 0
    characters: Counter[int] = Counter()
    for line in lines:
        words = filter(dialect.is_label, re.split(r'[\s,;|"]', line))
        lengths = [min(len(word), LONGEST_TOKEN) for word in words] or [0]
        characters[max(lengths)] += max(lengths) * lengths.count(max(lengths))
    length, size = characters.most_common(1)[0]
    return length if length > 5 and 3 * size > 2 * characters.total() else 0


def _vote(lines: list[str], stated: Dialect, decimals: str, is_words: bool = False) -> str:
    """Each line votes for the delimiters that make the most of it into values, or into words."""
    dialects = [replace(stated, decimal=mark) for mark in decimals]
    # A cell may be a list, but not where "run 1,5,2" or a stray tab among numbers would make one.
    has_text = any("\t" in line and re.search(r"[^\d\s.]", line) for line in lines)
    has_spaces = bool(stated.labels) or not re.search("[,;|]", lines[-1])
    around_lists = ",;|" + "\t" * has_text + " " * has_spaces

    def size(cell: str, mark: str, line: str) -> int:
        is_value = stated.is_label(cell) or any(x.number(cell) for x in dialects)
        if (is_value and not stated.token) or (mark in line and _GROUPED.fullmatch(cell)):
            return len(cell)
        if mark in line and mark in around_lists and stated.is_list(cell):
            return sum(map(len, stated.items(cell)))
        return len(cell) if is_words and re.fullmatch(r"\w+(?: \w+)?", cell) else 0

    # A semicolon parts cells even if spaces stand in them, and so does a tab that parts names.
    names = (line for line in lines[:3] if not _POINT.numbers(line.split()))
    firm = ";\t" if any(0 < line.count("\t") == lines[-1].count("\t") for line in names) else ";"
    votes: Counter[str] = Counter()
    for line in lines:
        sizes = {
            d: sum(size(c, d, line.strip()) for c in Dialect(d).split(line)) for d in _DELIMITERS
        }
        if any(mark in line and sizes[mark] for mark in firm):
            sizes[" "] = sizes[","] = 0
        votes.update(mark for mark in sizes if sizes[mark] == max(sizes.values()) > 0)
    if not (votes or is_words):  # its cells will be offered as labels
        return _vote(lines, stated, decimals, is_words=True)
    return max(_DELIMITERS, key=votes.__getitem__)


def _groups_in_lines(lines: dict[str, str], delimiter: str, request: Request) -> str:
    """Return the mark of lines like 2,074,941,799, which must not pass for a grid."""
    mark = " " if delimiter == " " else ","
    body = {at: " ".join(x.split()) for at, x in lines.items() if not re.search(r"[^\W\d]", x)}
    long = [(where, line) for where, line in body.items() if not re.fullmatch(r"\d{1,3}", line)]
    if len(body) < 2 or not long or not all(grouped(mark).fullmatch(line) for _, line in long):
        return ""
    rows = [line.split(mark) for _, line in long]
    several = max(map(len, rows)) > 2
    # No grid has rows of any length, or leading zeros in all its columns but the first.
    ragged = len({len(row) for row in rows[:-1]}) > 1
    padded = any(g[0] == "0" for row in rows for g in row) and any(len(r[0]) < 3 for r in rows)
    if several and (ragged or padded):
        return mark
    if request.tally and not several and count_up(sorted((row[0] for row in rows), key=int)):
        return ""  # a category and its count
    may_be_fraction = mark == "," and not several
    raise _ambiguous(*long[0], mark, ["thousands", "delimiter"] + ["decimal"] * may_be_fraction)


def _groups_in_cells(cells: list[str], request: Request) -> str:
    """Return the mark of cells like "92,561,587", which can be nothing but one integer."""
    cells = [" ".join(cell.split()) for cell in cells]
    for mark in _MARK_NAMES:
        marked = [c for c in cells if mark in c and re.fullmatch(rf"[-+\d{mark}]+", c)]
        # With one mark, 1,234 may be a fraction, unless the file is said to hold integers.
        enough = 1 if mark == "'" or (mark == "," and request.support is not None) else 2
        is_sure = any(c.count(mark) >= enough for c in marked)
        if is_sure and all(map(grouped(mark).fullmatch, marked)):
            return mark
    return ""


def _commas_part_cells(
    commas: list[tuple[str, str]], lines: dict[str, str], delimiter: str, request: Request
) -> bool:
    """Whether the comma in cells such as 12,5 is a delimiter, rather than a decimal mark."""
    where, cell = commas[0]
    line, header = lines[where], ["", *lines.values()][list(lines).index(where)]
    two_names = len(Dialect(",").split(header)) == 2
    thousands = ["thousands"] * all(grouped(",").fullmatch(c) for _, c in commas)
    # It can be one only where the number is the whole line, or ends a label, as in "Jan 1,58".
    is_labelled = delimiter == " " and (two_names or len(header.split()) != len(line.split()))
    alone = [
        c
        for at, c in commas
        if lines[at] == c or (is_labelled and _AFTER_WORDS.fullmatch(lines[at]))
    ]
    if request.delimiter or 2 * len(alone) <= len(commas):
        if thousands and delimiter != ";":
            raise _ambiguous(where, cell, ",", ["decimal", "thousands"])
        return False
    is_scientific = all(re.fullmatch(r"[-+−]?\d,\d[eE][-+]?\d+", c) for _, c in commas)
    sure = [c for _, c in commas if _SURELY_DECIMAL.fullmatch(c)]
    if 2 * len(sure) > len(commas) or (is_scientific and not two_names):
        return False
    # In a tally's "Jan 58 59,5" the expected count need be no integer.
    may_be_expected = request.tally and _POINT.numbers(line.split()[-2:])
    thousands *= line != cell
    if two_names or (request.wants_integers() and not (may_be_expected or thousands)):
        return True
    raise _ambiguous(where, cell, ",", [*thousands, "decimal", "delimiter"])
