"""Read the values of a text table.

``np.loadtxt`` takes each block of lines that is plainly regular. Any other block is read cell by
cell, which is where every message comes from.
"""

import re
from collections.abc import Iterator, Sequence
from typing import Any

import numpy as np
from numpy.typing import DTypeLike, NDArray

from rngext.io._arrays.binary import UNFAIR
from rngext.io._request import MAX_LINE_CHARACTERS, Found, ReadError, Request, check_count
from rngext.io._table.cells import Dialect, Row, may_have_remarks
from rngext.io._table.dialect import find_dialect
from rngext.io._table.faults import Fault, advise, loses_values
from rngext.io._table.layout import Layout, find_layout
from rngext.io.wording import counted, quote
from rngext.thread_warnings import thread_filter

_BLOCK_CHARACTERS = 2**16
_LAST_CHARACTERS = 2**10
_HEAD_LINES = 1000
# Advice is judged on this many faults, since one does not show whether they make a class.
_ENOUGH_FAULTS = 2000


def read_text(text: str, request: Request) -> Found:
    """Return the values in ``text`` and the name of their column."""
    skip = request.skip or 0
    # The layout is judged on the first lines, from the one that may hold the names.
    start = line_start(text, skip)
    filled = re.compile(r"[^\n]").search(text, start)
    empty = (filled.start() if filled else len(text)) - start
    start, first_line = start + empty, max(skip, 1) + empty
    head = text[start : _block_end(text, start + _BLOCK_CHARACTERS * 4)]
    lines = head.split("\n")
    if len(lines) > _HEAD_LINES:
        lines = head[: _block_end(head, line_start(head, _HEAD_LINES))].split("\n")
    dialect = find_dialect(lines, first_line, request)
    layout = find_layout(list(dialect.rows(lines, first_line)), dialect, request)
    start += line_start(head, layout.first_line - first_line + 1)
    return _Reader(dialect, layout, request).read(text, start), layout.name


def read_cells(cells: Sequence[str], request: Request, source: str = "") -> NDArray[Any]:
    """Return the values of cells that are known to be one sequence, taken from ``source``."""
    dialect = Dialect("\t", request.decimal or ".", request.thousands)
    request.allow_fractions(map(dialect.value_or_none, cells[:_HEAD_LINES]))
    request.line_word = "value"
    text = "\n".join(cells)
    if "" in cells or any(mark in text for mark in '\t"#') or text.count("\n") >= len(cells):
        # Each cell must stay one cell on one line, and none may pass for a comment.
        text = "\n".join(re.sub(r'[\s"#]+', " ", cell).strip() or "NA" for cell in cells)
    return _Reader(dialect, Layout(1, 1, 1, [0]), request, source).read(text or "\n", 0)


def line_start(text: str, line: int) -> int:
    """Return where a line begins, counted from 1."""
    position = 0
    for _ in range(line - 1):
        position = text.find("\n", position) + 1
        if not position:
            return len(text)
    return position


def _block_end(text: str, position: int, start: int = 0) -> int:
    """Return the end of the line at ``position``, or a later one if a quoted cell is open."""
    quotes = 0
    for _ in range(100):
        end = text.find("\n", position) + 1 or len(text)
        if end - position > MAX_LINE_CHARACTERS:
            raise ReadError(
                f"a line is longer than the limit of {MAX_LINE_CHARACTERS:,} characters"
            )
        if text.find('"', start, end) >= 0:
            quotes += text.count('"', start, end)
        if quotes % 2 == 0:
            break
        start = position = end
    return end


def _blocks(text: str, start: int) -> Iterator[tuple[str, bool]]:
    """Yield runs of whole lines. The last is short, as a grid's last row may be."""
    while start < len(text):
        stop = min(start + _BLOCK_CHARACTERS, len(text) - _LAST_CHARACTERS)
        end = _block_end(text, stop, start) if stop > start else len(text)
        yield text[start:end], end == len(text)
        start = end


def _load(
    lines: list[str], dtype: DTypeLike, delimiter: str | None, **options: Any
) -> NDArray[Any] | None:
    """Return what ``np.loadtxt`` reads, or None if it has any complaint."""
    try:
        # Older NumPy only warns when it truncates 1.5 to an integer.
        with thread_filter("error"):
            return np.loadtxt(lines, dtype, comments=None, delimiter=delimiter, **options)
    except (ValueError, Warning):
        return None


class _Reader:
    """One pass over the rows of values."""

    def __init__(
        self, dialect: Dialect, layout: Layout, request: Request, source: str = ""
    ) -> None:
        self.dialect, self.layout, self.request, self.source = dialect, layout, request, source
        self.dtype = np.dtype(np.uint64 if request.integers else np.float64)
        self.total = self.comments = self.invalid = self.rounded = 0
        self.last_line = self.last_value_line = 0
        self.faults: list[Fault] = []
        # Empty cells and short rows are faults only if more values follow them.
        self.gaps: list[Fault] = []

    def read(self, text: str, start: int) -> NDArray[Any]:
        request, line, parts = self.request, self.layout.first_line, []
        for block, is_last in _blocks(text, start):
            lines = block.count("\n")
            values = None if is_last or self.gaps or block.isspace() else self._regular(block)
            if values is None:
                values = self._careful([] if block.isspace() else block.split("\n"), line)
            else:
                self.last_line = self.last_value_line = line + lines - 1
            parts.append(values)
            line += lines
            self.total += len(values)
            if request.count is not None and self.total >= request.count:
                break
            if len(self.faults) >= _ENOUGH_FAULTS and not request.skip_invalid:
                break
            check_count(self.total)
        values = _joined(parts)
        unfair = loses_values(self.faults, self.total, self.last_value_line, self.layout.name)
        if self.faults and not request.skip_invalid:
            raise self._error(values, unfair)
        self._add_notes(unfair)
        return values

    def _error(self, values: NDArray[Any], unfair: bool) -> ReadError:
        first = self.faults[0]
        where = f"{self.request.line_word} {first.row.line}"
        if first.column is not None and self.layout.width > 1:
            where += f", column {first.column + 1}"
        if cell := re.search(rf"(?<![\w.]){re.escape(first.cells[0])}(?![\w.])", self.source):
            line = self.source.count("\n", 0, cell.start()) + 1
            where = f"line {line}, {where}" if cell[0] else where
        advice = advise(self.faults, values, self.dialect, self.layout, self.request)
        skip = "" if unfair else ", or leave it out with --skip-invalid"
        return ReadError(f"{where}: {first.cause}; {advice or 'correct it' + skip}")

    def _add_notes(self, unfair: bool) -> None:
        notes, word = self.request.notes, self.request.line_word
        # In one column an empty line may be a missing value, so it is worth a word.
        empty = self.last_line - self.layout.first_line + 1
        empty -= self.total + self.comments + self.invalid
        if self.layout.width == 1 and empty > 0:
            notes.append(f"skipped {counted(empty, f'empty {word}')}")
        if self.comments:
            notes.append(f"skipped {counted(self.comments, 'comment')} among the values")
        if self.invalid:
            notes.append(
                f"left out {counted(self.invalid, 'invalid cell')}, "
                f"the first in {word} {self.faults[0].row.line}"
            )
            notes += [UNFAIR] * unfair
        if self.gaps and not self.layout.is_grid:
            notes.append(f"the column is empty from {word} {self.gaps[0].row.line} on")
        self.request.rounded = 2 * self.rounded > self.total

    def _regular(self, block: str) -> NDArray[Any] | None:
        """Return the values of lines that hold nothing unusual, or else None."""
        if self.dialect.thousands:
            return None
        block = self.dialect.block_with_points(block)
        values = self._single_column(block) if self.layout.written == 1 else None
        if values is None and (values := self._columns(block)) is None:
            return None
        if self.request.integers:
            bounds = self.request.bounds
            ends = np.unique(values) if bounds.step > 1 else (values.min(), values.max())
            return values if all(int(end) in bounds for end in ends) else None
        return values if np.isfinite(values).all() else None

    def _single_column(self, block: str) -> NDArray[Any] | None:
        """Read the lines as one long row, which saves making a string of each."""
        delimiter = self.dialect.delimiter
        if "," in block or (delimiter != " " and delimiter in block):
            return None
        return _load([block.removesuffix("\n").replace("\n", ",")], self.dtype, ",", ndmin=1)

    def _columns(self, block: str) -> NDArray[Any] | None:
        dialect, layout = self.dialect, self.layout
        whole_rows = len(layout.columns) == layout.written
        if not whole_rows and may_have_remarks(block):
            return None
        lines = block.split("\n")
        wanted, quoted = set(layout.columns), '"' in block
        # Unlike usecols, a field for every column makes loadtxt check each row's width.
        fields = [(str(i), self.dtype if i in wanted else "U1") for i in range(layout.written)]
        table = _load(
            lines,
            self.dtype if whole_rows else fields,
            None if dialect.delimiter == " " else dialect.delimiter,
            quotechar='"' if quoted else None,
            ndmin=2 if whole_rows else 1,
        )
        if table is None:
            return None
        if not whole_rows:
            if any((table[str(i)] != "").any() for i in range(layout.width, layout.written)):
                return None
            table = np.column_stack([table[str(i)] for i in layout.columns])
        if table.shape[1] != len(layout.columns):
            return None
        if quoted and len(table) != len(lines) - lines.count(""):
            return None
        return table.ravel()

    def _careful(self, lines: list[str], first_line: int) -> NDArray[Any]:
        values: list[float] = []
        wanted = self.request.count
        for row in self.dialect.rows(lines, first_line):
            if wanted is not None and self.total + len(values) >= wanted:
                break
            self.last_line = row.line
            if row.comment:
                self.comments += 1
            elif found := self._row_values(row):
                values += found
                self.last_value_line = row.line
        if not (self.request.integers and values):
            return np.array(values, self.dtype)
        dtype = _integer_type(int(min(values)), int(max(values)))
        if dtype is np.int64:
            self.dtype = np.dtype(dtype)  # so that the next block can take the quick way
        return np.array(values, dtype)

    def _row_values(self, row: Row) -> list[float]:
        layout, size = self.layout, len(row.cells)
        if layout.width > 1 and row.is_summary:
            self._fault(row, None, "this is a total or a mean, not a value")
            return []
        shape = f"{counted(size, 'cell')} where other rows have {layout.width}"
        if layout.width == 1 < size and not all(map(self.dialect.is_number, row.cells)):
            shape = f"{quote(self.dialect.delimiter.join(row.cells))} is not a number"
        free = self.request.grid
        if not free and (
            size > layout.width or (row.written < layout.width and not layout.is_grid)
        ):
            self._fault(row, None, shape)
            return []
        columns = [i for i in layout.columns if i < size]
        if free:
            columns += range(layout.width, size)
        if not layout.is_grid and not any(row.cells[i] for i in columns):
            self.gaps.append(Fault(row, layout.columns[0], "the cell is empty"))
            return []
        for gap in self.gaps:
            self._fault(*gap)
        short = len(columns) < len(layout.columns) and not free
        self.gaps = [Fault(row, None, shape)] if short else []
        values = [self._value(row, i) for i in columns]
        return [value for value in values if value is not None]

    def _value(self, row: Row, column: int) -> float | None:
        try:
            if self.request.integers:
                value = self.dialect.to_exact(row.cells[column], self.request.bounds)
                self.rounded += int(value.as_tuple().exponent) > 0
                return int(value)
            return self.dialect.to_float(row.cells[column])
        except ValueError as error:
            self._fault(row, column, str(error))
            return None

    def _fault(self, row: Row, column: int | None, cause: str) -> None:
        self.invalid += len(self.layout.columns) if column is None else 1
        if len(self.faults) < 100 * _ENOUGH_FAULTS:
            self.faults.append(Fault(row, column, cause))


def _integer_type(low: int, high: int) -> type:
    if low >= 0:
        return np.uint64 if high < 2**64 else object
    return np.int64 if low >= -(2**63) and high < 2**63 else object


def _joined(parts: list[NDArray[Any]]) -> NDArray[Any]:
    """Join blocks of values. NumPy would join signed and unsigned integers as floats."""
    if len({part.dtype for part in parts}) > 1:
        filled = [part for part in parts if len(part)]
        dtype = _integer_type(min(int(x.min()) for x in filled), max(int(x.max()) for x in filled))
        parts = [part.astype(dtype) for part in parts]
    return np.concatenate(parts)
