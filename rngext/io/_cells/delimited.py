"""The cells of delimited text: where its values begin, below titles and a header."""

import re
from collections import Counter
from collections.abc import Sequence
from dataclasses import replace
from statistics import mode

from rngext.io._cells.dialect import INTEGER, Dialect, Row, count_up
from rngext.io._cells.marks import find_dialect
from rngext.io._cells.table import HEAD_ROWS, Table, TextRows
from rngext.io._request import MAX_LINE_CHARACTERS, ReadError, Request, check_limit
from rngext.io._text import line_start
from rngext.io.wording import quote, top_note
from rngext.options import Advice, Option

# A failed or mistyped value in the first row must not pass for a title or a column's name.
_DAMAGED = re.compile(
    r"na|n/a|[-+]?nan|[-+]?inf(?:inity)?|null|none|#n/a|#[\w/]+[!?]|#+|[-?]"
    r"|[^\w\s]{0,2}[ol]?[.,]\d\S*|[^\w\s]{0,2}\d[\d.,]*(?:[a-z%_]?[\d.,]*|e[-+]?)[^\w\s]{0,2}"
    r"|[^\w\s]{0,2}\d[.,]\d*[^\W\d]\S*",
    re.IGNORECASE,
)
_NOTED_VALUE = re.compile(r"(?:\S+ )?[^\w\s]?0[.,]\d+")
_LABEL = re.compile(
    r"[:=#_]|seed|random|number|value|sample|draw|output|count|size|run|trial|table|roll|\bmod|^n ",
    re.IGNORECASE,
)
_REMARK = re.compile(r"\b(?:about|approx|around|ca|circa|roughly|maybe)\b|[~?≈]", re.IGNORECASE)
_DATE_OR_R_LABEL = re.compile(r"\d\d?\.\d\d?\.\d{2,4}|\[\d*,?\d*\]")
_TITLE_WORD = re.compile(r"[Tt]able|of|from|for|the|with|\d+\.\d+|\w+[:,]|=")
_LONG_ROW = 10_000
_HEAD_CHARACTERS = 2**18


def delimited_table(text: str, request: Request, unit: str = "line") -> Table:
    """Return the table in ``text``, whose lines the messages call ``unit``."""
    # Begin at the last skipped line, which may hold the names.
    start = line_start(text, request.skip or 0)
    filled = re.compile(r"[^\n]").search(text, start)
    empty = (filled.start() if filled else len(text)) - start
    start, first_line = start + empty, (request.skip or 1) + empty
    head = text[start : row_end(text, start + _HEAD_CHARACTERS)]
    if head.count("\n") >= HEAD_ROWS:
        head = head[: row_end(head, line_start(head, HEAD_ROWS))]
    lines = head.split("\n")
    dialect = find_dialect(lines, first_line, request, unit)
    rows = list(dialect.rows(lines, first_line))

    is_matrix = bool(rows) and _is_long_list(rows[0], dialect, request)
    width, first = (len(rows[0].cells), 0) if is_matrix else _find_body(rows, dialect, request)
    above, top = rows[:first], rows[first]
    body = [top, *(r for r in rows[first + 1 :] if not r.comment and not dialect.is_summary(r))]
    padded = [row.cells + [""] * (width - len(row.cells)) for row in body]
    cells = [] if is_matrix else [[row[i] for row in padded] for i in range(width)]
    names = _names(above[-1], body[0], cells, dialect) if above else None
    if names is not None:
        if above.pop().line + 1 < top.line and width == 1:
            request.notes.append(f"{unit} {top.line - 1} is empty")
        cells += [[""]] * (len(names) - width)
        width = len(cells)
    request.notes += top_note([" ".join(row.cells) for row in above], unit)
    start += line_start(head, top.line - first_line + 1)
    rest = TextRows(text, dialect, unit, start, top.line, width, max(width, body[0].written), names)
    # Bare labels and counts are running text, whose lines may have any length.
    is_running = bool(request.labels or request.tally) and not (names or request.columns)

    def select(columns: Sequence[int]) -> TextRows:
        ragged = request.grid or (is_running and len(columns) > 1)
        return replace(rest, columns=columns, ragged=ragged)

    return Table(cells, names, dialect, select, width, is_matrix)


def tabbed_table(rows: Sequence[Sequence[str]], request: Request) -> Table:
    """Return the table in rows of cells, which may have titles and a header as text does."""
    text = "\n".join(map("\t".join, rows))
    return delimited_table(text, replace(request, delimiter="\t"), "row")


def row_end(text: str, position: int, start: int = 0) -> int:
    """Return the end of the line at ``position``, or a later one if a quoted cell is open."""
    quotes = 0
    for _ in range(100):
        end = text.find("\n", position) + 1 or len(text)
        check_limit(end - position, MAX_LINE_CHARACTERS, "characters in a line", "")
        if text.find('"', start, end) >= 0:
            quotes += text.count('"', start, end)
        if quotes % 2 == 0:
            break
        start = position = end
    return end


def _is_long_list(row: Row, dialect: Dialect, request: Request) -> bool:
    """Whether a row is plainly all values, and too long to weigh column by column."""
    if len(row.cells) <= _LONG_ROW or row.comment or request.columns or request.skip:
        return False
    # A leading 0 or 1 may be a row's number, or a column's.
    return all(map(dialect.is_value, row.cells[:10])) and row.cells[0] not in ("0", "1")


def _find_body(rows: Sequence[Row], dialect: Dialect, request: Request) -> tuple[int, int]:
    """Return the usual number of cells in a row of values, and the index of the first."""
    skip = request.skip or 0
    candidates = [(i, row) for i, row in enumerate(rows) if row.line > skip and not row.comment]
    if not candidates:
        raise ReadError("it holds no numbers")
    valued = [row for _, row in candidates if any(map(dialect.is_value, row.cells))]
    if 10 * len(valued) < len(candidates) and candidates[-1][1] not in valued:
        valued = []  # numbers in the titles of a file of words
    # Rows of values alone outvote titles such as "Table 7.1"; a tie goes to the earlier row.
    plain = [row for row in valued if all(map(dialect.is_value, filter(None, row.cells)))]
    voters = (plain if 2 * len(plain) >= len(valued) else valued) or [r for _, r in candidates]
    width = mode(len(row.cells) for row in voters)
    models = [row for row in voters if len(row.cells) == width]
    if dialect.delimiter != " " and width > 1:
        # Columns may differ in length, so that the last one is empty in most rows.
        width = max(len(row.cells) for row in voters if row.written == models[-1].written)
    if request.skip is not None:
        return width, candidates[0][0]
    # A name that the caller gave marks the header, even if it could be a value.
    names = {name for name in request.columns if not str(name).isdecimal()}
    rest = [(i, row) for i, row in candidates if names.isdisjoint(row.cells)] or candidates
    if not valued:  # the file holds words, which will be offered as labels if they recur
        counts = Counter(cell for _, row in rest for cell in filter(None, row.cells))
        recurs = (i for i, row in rest[:50] if any(counts[cell] > 1 for cell in row.cells))
        return width, next(recurs, rest[0][0])
    start = next((i for i, row in rest if _is_values(row, models[-1], dialect)), rest[0][0])
    while width == 1 and start and _is_spoilt_integer(rows[:start], models[-1]):
        start -= 1
    if not request.tally:  # there, a word may be a category beside numbered ones
        _refuse_title([row for i, row in rest if i >= start], dialect)
    return width, start + _is_numbered_header(rows[start:], dialect, request)


def _refuse_title(rows: Sequence[Row], dialect: Dialect) -> None:
    """Refuse lines such as "Lab 3" that would pass for values, above numbered or dated rows."""
    # Each row begins with the same words, or none, and then with its number or a date.
    parts = [re.split(r"(\d+|$)", " ".join(row.cells[:3]), maxsplit=1) for row in rows[:30]]
    words, numbers = [part[0] for part in parts], [part[1] for part in parts]
    top = words.index(words[-1]) if words else 0
    if not 0 < top < len(words) - 2 or len(set(words[top:])) > 1 or count_up(numbers):
        return
    is_dated = not words[-1] and not any(dialect.is_value(row.cells[0]) for row in rows[top:30])
    is_worded = words[0][:1].isalpha() and not is_meant_as_value(rows[0].cells[0], dialect)
    if is_worded and (is_dated or count_up(numbers[top:])):
        raise _title_or_values(rows[0], rows[top].line - 1)


def _title_or_values(row: Row, last_line: int) -> ReadError:
    cause = f"line {row.line}: {quote(' '.join(row.cells))} may be values, or a title or names"
    below, here = Option("skip", last_line), Option("skip", row.line - 1)
    return ReadError(cause, Advice("give ", below, " to leave it out, or ", here, " to read it"))


def _is_spoilt_integer(above: Sequence[Row], usual: Row) -> bool:
    """Whether the last line above a column of integers is one of them with something added."""
    text = " ".join(above[-1].cells)
    numbers = re.findall(r"\d+", text)
    if len(numbers) != 1 or above[-1].comment or not INTEGER.fullmatch(usual.cells[0]):
        return False
    if _LABEL.search(text) or abs(len(numbers[0]) - len(usual.cells[0])) > 2:
        return False
    headed = len(above) > 1 and len(" ".join(above[-2].cells).split()) == 1
    marked = _REMARK.search(text) or (headed and " " in text and len(numbers[0]) > 2)
    return len(text.split()) <= 3 and bool(marked or len(numbers[0]) > 4)


def _is_values(row: Row, usual: Row, dialect: Dialect) -> bool:
    """Whether a row at the top holds values, sound or not, rather than a title or names."""
    filled = [cell for cell in row.cells if cell]
    is_labelled = len(filled) > 2 and dialect.labels.issuperset(filled[1:])  # "Tosses: H T H"
    if (is_labelled and not dialect.token) or all(
        is_meant_as_value(cell, dialect) for cell in filled
    ):
        return True
    first = filled[0].split()[0]
    is_fraction = dialect.number(first) and not INTEGER.fullmatch(first.rstrip("."))
    if is_fraction or (len(usual.cells) == 1 and _NOTED_VALUE.fullmatch(" ".join(filled))):
        return True
    if len(row.cells) != len(usual.cells) and row.written != usual.written:
        return False
    kinds = [dialect.number if dialect.number(cell) else dialect.is_value for cell in usual.cells]
    cells = zip(kinds, usual.cells, row.cells + [""] * len(kinds), strict=False)
    fits = [
        bool(kind(cell) or dialect.is_value(cell)) for kind, model, cell in cells if kind(model)
    ]
    # Split at spaces, "Table 7.1 Random numbers" can have a row's length and a number in it.
    return 2 * sum(fits) >= len(fits) if dialect.delimiter == " " else any(fits)


def is_meant_as_value(cell: str, dialect: Dialect) -> bool:
    """Whether a cell is a value, or a failed or mistyped one."""
    damaged = _DAMAGED.fullmatch(cell[:100]) and not _DATE_OR_R_LABEL.fullmatch(cell)
    return dialect.is_value(cell) or bool(damaged)


def _is_numbered_header(rows: Sequence[Row], dialect: Dialect, request: Request) -> bool:
    """Whether the first row is 0, 1, 2, ..., as pandas names columns, or 1, 2, 3, ..."""
    first, below = rows[0].cells, [cell for row in rows[1:] for cell in row.cells]
    if not below:
        return False
    # Above row names there is an empty cell, or between spaces none.
    is_indented = dialect.delimiter == " " and len(first) + 1 == len(rows[1].cells)
    if (is_indented or (not first[0] and rows[1].cells[0])) and count_up(first[not first[0] :]):
        return True
    is_header = count_up(first) and not any(map(INTEGER.fullmatch, below)) and first != ["1"]
    # Among shuffles, one that is in order would fail them all.
    is_unshuffled = request.replace is False and len(first) > 4 and count_up(first)
    if (is_header and first == ["0"]) or is_unshuffled:
        raise _title_or_values(rows[0], rows[0].line)
    return is_header


def _names(row: Row, below: Row, cells: list[list[str]], dialect: Dialect) -> list[str] | None:
    """Return a name for each column, or None if the row is a title."""
    names, width = row.cells, len(cells)
    if dialect.delimiter == " " and width > 1 and any(map(_TITLE_WORD.fullmatch, names)):
        return None
    if width <= len(names) <= max(width, below.written):
        return names
    # R writes no name over its row names. One cell over several columns is a title.
    has_row_names = count_up(cells[0]) or not dialect.numbers(cells[0])
    return ["", *names] if has_row_names and row.written == len(names) == width - 1 else None
