"""Work out a file's delimiter and decimal mark from its first lines."""

import re
from collections import Counter
from collections.abc import Sequence

from rngext.io._cells.dialect import Dialect, count_up, grouped
from rngext.io._request import ReadError, Request
from rngext.io.wording import quote

_Lines = Sequence[tuple[int, str]]

# In order of preference. A file of one column fits them all, and is read as tab-separated.
_DELIMITERS = "\t;|, "
_POINT, _COMMA = Dialect("\t", "."), Dialect("\t", ",")
_GROUPED = re.compile(r"[-+]?[1-9]\d{0,2}([,.'\s])\d{3}(?:\1\d{3})*")
# Spellings that no one means as two numbers: 0,44 and 4,40E-01.
_SURELY_DECIMAL = re.compile(r"[-+−]?(?:0?,\d+|\d,\d\d+[eE][-+]?\d+)")
_SCIENTIFIC = re.compile(r"[-+−]?\d,\d[eE][-+]?\d+")
_AFTER_WORDS = re.compile(r"(?=.*[^\W\d])[^,]*[^,:=] \d+,\d+")
_WORDS = re.compile(r"\w+(?: \w+)?")
_MARK_NAMES = {",": "commas", ".": "points", " ": "spaces", "'": "apostrophes"}
_LINES = 100
_CHARACTERS = 2000


def find_dialect(lines: Sequence[str], first_line: int, request: Request, unit: str) -> Dialect:
    """Return the dialect of ``lines``, or say which option would settle it."""
    numbered = [
        (number, line[:_CHARACTERS].strip(" "))
        for number, line in enumerate(lines, first_line)
        if line.strip()
    ]
    del numbered[_LINES:-_LINES]  # the top may be all comments
    if not numbered:
        raise ReadError("it holds no numbers")
    delimiter = request.delimiter or _vote([line for _, line in numbered], request)
    if request.labels:
        return Dialect(delimiter, labels=frozenset(request.labels))
    if (request.thousands, request.decimal) == (None, None):
        if request.delimiter is None and (mark := _unquoted_groups(numbered, delimiter, request)):
            return _with_groups("\t", mark, request)
        if mark := _groups_in_cells(numbered, delimiter, request):
            return _with_groups(delimiter, mark, request)
    decimal = request.decimal or {".": ",", ",": "."}.get(request.thousands or "")
    if decimal:
        return Dialect(delimiter, decimal, request.thousands)
    return _by_commas(numbered, delimiter, request, unit)


def _by_commas(numbered: _Lines, delimiter: str, request: Request, unit: str) -> Dialect:
    """Return the dialect that says what a comma between digits means, if there is any."""
    rows = [(number, line, Dialect(delimiter).split(line)) for number, line in numbered]
    cells = [(number, line, cell) for number, line, row in rows for cell in row]
    commas = [entry for entry in cells if "," in entry[2] and _COMMA.is_number(entry[2])]
    points = [cell for _, _, cell in cells if "." in cell and _POINT.is_number(cell)]
    if not commas or len(commas) < len(points):
        return Dialect(delimiter, ".", request.thousands)

    sure = sum(bool(_SURELY_DECIMAL.fullmatch(cell)) for _, _, cell in commas)
    is_grouped = all(grouped(",").fullmatch(cell) for _, _, cell in commas)
    number, line, cell = commas[0]
    header = next((text for at, text in reversed(numbered) if at < number), "")
    two_names = len(Dialect(",").split(header)) == 2
    # Each line may be like 12,5 or Jan 1,58: is that a decimal comma, or does it part two cells?
    may_be_named = delimiter == " " and (two_names or len(header.split()) != len(line.split()))
    alone = sum(
        text == cell or (may_be_named and _AFTER_WORDS.fullmatch(text) is not None)
        for _, text, cell in commas
    )
    if request.delimiter is None and 2 * alone > len(commas):
        scientific = all(_SCIENTIFIC.fullmatch(cell) for _, _, cell in commas)
        if 2 * sure <= len(commas) and not (scientific and not two_names):
            if line != cell and is_grouped and not two_names:
                cause = f"line {number}: {quote(cell)} may be an integer, a fraction or two cells"
                raise ReadError(
                    cause, "give {}, {} or {}", thousands=",", decimal=",", delimiter=","
                )
            # In a tally's "Jan 58 59,5" the expected count need be no integer.
            may_be_expected = request.tally and _POINT.numbers(line.split()[-2:])
            if two_names or (request.wants_integers() and not may_be_expected):
                return Dialect(",")
            cause = f"line {number}: {quote(cell)} may be one number or two"
            raise ReadError(cause, "give {} for one, or {} for two", decimal=",", delimiter=",")
    elif delimiter != ";" and is_grouped:
        cause = f"{unit} {number}: the comma in {quote(cell)} may mark decimals or thousands"
        raise ReadError(cause, "give {} or {}", decimal=",", thousands=",")
    request.notes.append("commas were read as decimal marks")
    return Dialect(delimiter, ",", request.thousands)


def _vote(lines: Sequence[str], request: Request, is_words: bool = False) -> str:
    """Each line votes for the delimiters that make the most of it into values, or into words."""
    labels = frozenset(request.labels)
    marks = "." if labels else request.decimal or ".,"
    dialects = [Dialect("\t", mark, request.thousands, labels) for mark in marks]
    # A cell may be a list, but not where "run 1,5,2" or a stray tab among numbers would make one.
    has_text = any("\t" in line and re.search(r"[^\d\s.]", line) for line in lines)
    around_lists = (
        ",;|" + "\t" * has_text + " " * (bool(labels) or not re.search("[,;|]", lines[-1]))
    )

    def size(cell: str, delimiter: str, line: str) -> int:
        if any(dialect.is_number(cell) or dialect.is_label(cell) for dialect in dialects):
            return len(cell)
        if delimiter in line.strip():
            if _GROUPED.fullmatch(cell):
                return len(cell)
            if delimiter in around_lists and dialects[0].is_list(cell):
                return sum(map(len, dialects[0].items(cell)))
        return len(cell) if is_words and _WORDS.fullmatch(cell) else 0

    # A semicolon parts cells even if spaces stand in them, and so does a tab that parts names.
    names = (line for line in lines[:3] if not any(map(_POINT.is_number, line.split())))
    firm = ";\t" if any(0 < line.count("\t") == lines[-1].count("\t") for line in names) else ";"
    votes: Counter[str] = Counter()
    for line in lines:
        covered = {d: sum(size(c, d, line) for c in Dialect(d).split(line)) for d in _DELIMITERS}
        if any(mark in line and covered[mark] for mark in firm):
            covered[" "] = covered[","] = 0
        if most := max(covered.values()):
            votes.update(delimiter for delimiter in covered if covered[delimiter] == most)
    if not (votes or is_words):  # its cells will be offered as labels
        return _vote(lines, request, is_words=True)
    return max(_DELIMITERS, key=votes.__getitem__)


def _with_groups(delimiter: str, mark: str, request: Request) -> Dialect:
    request.notes.append(f"{_MARK_NAMES[mark]} were read as marks between thousands")
    return Dialect(delimiter, "," if mark == "." else ".", mark)


def _groups_in_cells(numbered: _Lines, delimiter: str, request: Request) -> str | None:
    """Return the mark of cells like "92,561,587", which can be nothing but one integer."""
    cells = [" ".join(c.split()) for _, line in numbered for c in Dialect(delimiter).split(line)]
    for mark in _MARK_NAMES:
        marked = [c for c in cells if mark in c and re.fullmatch(rf"[-+\d{mark}]+", c)]
        if marked and all(map(grouped(mark).fullmatch, marked)):
            # With one mark, 1,234 may be a fraction, unless the file is said to hold integers.
            sure = mark == "'" or (mark == "," and request.support is not None)
            if sure or any(cell.count(mark) > 1 for cell in marked):
                return mark
    return None


def _unquoted_groups(numbered: _Lines, delimiter: str, request: Request) -> str | None:
    """A column of numbers like 2,074,941,799 must not pass for a grid of small ones."""
    mark = " " if delimiter == " " else ","
    body = [(n, " ".join(line.split())) for n, line in numbered if not re.search(r"[^\W\d]", line)]
    long = [(n, line) for n, line in body if not re.fullmatch(r"\d{1,3}", line)]
    if len(body) < 2 or not long or not all(grouped(mark).fullmatch(line) for _, line in long):
        return None
    rows = [line.split(mark) for _, line in long]
    several = max(map(len, rows)) > 2
    # No grid has rows of any length, or leading zeros in all its columns but the first.
    ragged = len({len(row) for row in rows[:-1]}) > 1
    padded = any(g[0] == "0" for row in rows for g in row) and any(len(r[0]) < 3 for r in rows)
    if several and (ragged or padded):
        return mark
    if request.tally and not several and count_up(sorted((row[0] for row in rows), key=int)):
        return None  # a category and its count
    cause = f"line {long[0][0]}: {quote(long[0][1])} may be one number or several"
    mend = "give {} for one integer, or {} for several"
    options = {"thousands": mark, "delimiter": mark}
    if mark == "," and not several:
        mend, options["decimal"] = f"{mend}, or {{}} for a fraction", mark
    raise ReadError(cause, mend, **options)
