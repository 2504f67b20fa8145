"""Read the values of the chosen cells.

``np.loadtxt`` takes each block of lines that is plainly regular. Any other block is read cell by
cell, which is where every message comes from.
"""

import re
from collections.abc import Iterator
from dataclasses import replace
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import DTypeLike, NDArray

from rngext.io._cells.delimited import row_end
from rngext.io._cells.dialect import Row, may_have_remarks
from rngext.io._cells.table import HEAD_ROWS, Cells, TextRows, text_rows
from rngext.io._request import ReadError, Request, check_count
from rngext.io._values.arrays import checked
from rngext.io._values.faults import SKIP_IT, UNFAIR, Fault, advise, check_spellings, loses_values
from rngext.io.wording import counted, quote
from rngext.thread_warnings import thread_filter

_BLOCK_CHARACTERS = 2**16
_LAST_CHARACTERS = 2**10
# Advice is judged on this many faults, since one does not show whether they make a class.
_ENOUGH_FAULTS = 2000


class Values(NamedTuple):
    """Numbers, or the indices of labels, of which the first stood in rows of one ``shape``.

    They are ``rounded`` if integers were printed without their last digits, as 1.91E+09 is.
    """

    array: NDArray[Any]
    shape: tuple[int, int]
    rounded: bool = False


def read_values(cells: Cells, request: Request) -> Values:
    """Return the values of the cells row by row, or say what is wrong with the first that fails."""
    if not isinstance(cells, TextRows):
        if not request.labels and cells.dtype.kind not in "SU":
            return Values(
                checked(cells.ravel()[: request.count], request), (len(cells), cells.shape[1])
            )
        words = np.ma.filled(cells.astype(str), "")
        cells = text_rows((words if words.shape[1] > 1 else words.ravel()).tolist(), request)
    return _Reader(cells, request).read()


def _blocks(text: str, start: int) -> Iterator[tuple[str, bool]]:
    """Yield runs of whole lines. The last is short, as a grid's last row may be."""
    while start < len(text):
        stop = min(start + _BLOCK_CHARACTERS, len(text) - _LAST_CHARACTERS)
        end = row_end(text, stop, start) if stop > start else len(text)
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

    def __init__(self, rows: TextRows, request: Request) -> None:
        self.dialect = replace(rows.dialect, labels=frozenset(request.labels))
        self.rows, self.request = replace(rows, dialect=self.dialect), request
        self.indices = {label: i for i, label in enumerate(request.labels)}
        lines = rows.text[rows.start : rows.start + _BLOCK_CHARACTERS].split("\n")[:HEAD_ROWS]
        head, chosen = map(self.dialect.split, lines), rows.columns
        cells = [row[i] for row in head for i in chosen[: len(row)] if i < len(row) and row[i]]
        self.has_lists = 2 * sum(map(self.dialect.is_list, cells[:100])) > len(cells[:100])
        if not request.labels:
            check_spellings(cells, self.dialect, request)
        numbers = self.dialect.numbers(set(cells)) if request.exact else []
        self.integers = bool(request.labels) or request.wants_integers(numbers)
        self.dtype = np.dtype(np.uint64 if self.integers else np.float64)
        self.total = self.comments = self.invalid = self.rounded = 0
        self.last_line = self.last_value_line = 0
        # The rows read, the first one's length, and how many at the top have that length.
        self.height = self.first_length = self.even_height = 0
        self.faults: list[Fault] = []
        # Empty cells and short rows are faults only if more values follow them.
        self.gaps: list[Fault] = []

    def read(self) -> Values:
        request, line, parts = self.request, self.rows.first_line, []
        for block, is_last in _blocks(self.rows.text, self.rows.start):
            lines = block.count("\n")
            values = None if is_last or self.gaps or block.isspace() else self._regular(block)
            if values is None:
                values = self._careful([] if block.isspace() else block.split("\n"), line)
            else:
                self.last_line = self.last_value_line = line + lines - 1
                self._add_rows(len(self.rows.columns), len(values) // len(self.rows.columns))
            parts.append(values)
            line += lines
            self.total += len(values)
            if request.count is not None and self.total >= request.count:
                break
            if len(self.faults) >= _ENOUGH_FAULTS and not request.skip_invalid:
                break
            check_count(self.total)
        values = _joined(parts or [np.empty(0)])
        unfair = loses_values(self.faults, self.total, self.last_value_line, self.rows)
        if self.faults and not request.skip_invalid:
            raise self._error(values, unfair)
        self._add_notes(unfair)
        shape = self.even_height, self.first_length or 1
        return Values(values, shape, 2 * self.rounded > self.total)

    def _add_rows(self, length: int, count: int) -> None:
        self.first_length = self.first_length or length
        if self.even_height == self.height and length == self.first_length:
            self.even_height += count
        self.height += count

    def _error(self, values: NDArray[Any], unfair: bool) -> ReadError:
        first, original = self.faults[0], self.rows.original
        where = f"{self.rows.unit} {first.row.line}"
        if first.column is not None and self.rows.width > 1:
            where += f", column {first.column + 1}"
        if cell := re.search(rf"(?<![\w.]){re.escape(first.cells[0])}(?![\w.])", original):
            line = original.count("\n", 0, cell.start()) + 1
            where = f"line {line}, {where}" if cell[0] else where
        if not (len(values) or self.request.labels or self.dialect.is_number(first.cells[0])):
            where, unfair = f"it holds no numbers: {where}", True
        mend = advise(self.faults, values, self.rows, self.request)
        return ReadError(f"{where}: {first.cause}", mend or ("correct it" if unfair else SKIP_IT))

    def _add_notes(self, unfair: bool) -> None:
        note, unit = self.request.notes.append, self.rows.unit
        # In one column an empty line may be a missing value, so it is worth a word.
        empty = self.last_line - self.rows.first_line + 1
        empty -= self.height + self.comments + self.invalid
        if self.rows.width == 1 and empty > 0:
            note(f"skipped {counted(empty, f'empty {unit}')}")
        if self.has_lists:
            note("each cell holds several values")
        if self.comments:
            note(f"skipped {counted(self.comments, 'comment')} among the values")
        if self.invalid:
            first = self.faults[0].row.line
            note(f"left out {counted(self.invalid, 'invalid cell')}, the first in {unit} {first}")
            self.request.notes += [UNFAIR] * unfair
        if self.gaps and len(self.rows.columns) == 1:
            note(f"the column is empty from {unit} {self.gaps[0].row.line} on")

    def _regular(self, block: str) -> NDArray[Any] | None:
        """Return the values of lines that hold nothing unusual, or else None."""
        if self.dialect.thousands or self.has_lists:
            return None
        if self.indices:
            found = [self.indices.get(cell, -1) for cell in block.split("\n")[:-1]]
            return np.array(found, self.dtype) if self.rows.width == 1 and -1 not in found else None
        block = self.dialect.block_with_points(block)
        values = self._single_column(block) if self.rows.written == 1 else None
        if values is None and (values := self._columns(block)) is None:
            return None
        if self.integers:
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
        dialect, rows = self.dialect, self.rows
        whole_rows = list(rows.columns) == list(range(rows.written))
        if not whole_rows and may_have_remarks(block):
            return None
        lines = block.split("\n")
        wanted, quoted = set(rows.columns), '"' in block
        # Unlike usecols, a field for every column makes loadtxt check each row's width.
        fields = [(str(i), self.dtype if i in wanted else "U1") for i in range(rows.written)]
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
            if any((table[str(i)] != "").any() for i in range(rows.width, rows.written)):
                return None
            table = np.column_stack([table[str(i)] for i in rows.columns])
        # A quoted cell that runs over several lines would upset their numbers.
        is_by_line = not quoted or len(table) == len(lines) - lines.count("")
        return table.ravel() if is_by_line and table.shape[1] == len(rows.columns) else None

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
                self._add_rows(len(found), 1)
        if not (self.integers and values):
            return np.array(values, self.dtype)
        dtype = _integer_type(int(min(values)), int(max(values)))
        if dtype is np.int64:
            self.dtype = np.dtype(dtype)  # so that the next block can take the quick way
        return np.array(values, dtype)

    def _row_values(self, row: Row) -> list[float]:
        rows, size, is_grid = self.rows, len(row.cells), len(self.rows.columns) > 1
        if rows.width > 1 and self.dialect.is_summary(row):
            return self._fault(row, None, "this is a total or a mean, not a value")
        too_short = row.written < rows.width and (not is_grid or bool(self.request.columns))
        if not rows.ragged and (size > rows.width or too_short):
            return self._fault(row, None, self._wrong_shape(row))
        columns = [i for i in rows.columns if i < size]
        if rows.ragged:
            columns += range(rows.width, size)
        if not is_grid and not any(row.cells[i] for i in columns):
            self.gaps.append(Fault(row, rows.columns[0], "the cell is empty"))
            return []
        for gap in self.gaps:
            self._fault(*gap)
        is_short = len(columns) < len(rows.columns) and not rows.ragged
        self.gaps = [Fault(row, None, self._wrong_shape(row))] if is_short else []
        values = []
        for i in columns:
            try:
                items = self.dialect.items(row.cells[i]) if self.has_lists else [row.cells[i]]
                values += [self._value(item) for item in items]
            except ValueError as error:
                self._fault(row, i, str(error))
        return values

    def _wrong_shape(self, row: Row) -> str:
        if self.rows.width == 1 and not all(map(self.dialect.is_value, row.cells)):
            return f"{quote(self.dialect.delimiter.join(row.cells))} is not a number"
        return f"{counted(len(row.cells), 'cell')} where other rows have {self.rows.width}"

    def _value(self, cell: str) -> float:
        if self.indices:
            if cell not in self.indices:
                raise ValueError(f"{quote(cell)} is none of the labels")
            return self.indices[cell]
        if not self.integers:  # in a tally, only the expected counts come here
            return self.dialect.to_float(cell.rstrip("% ") if self.request.tally else cell)
        value = self.dialect.to_exact(cell, self.request.bounds)
        self.rounded += int(value.as_tuple().exponent) > 0
        return int(value)

    def _fault(self, row: Row, column: int | None, cause: str) -> list[float]:
        """Record a fault, and return the values that it leaves: none."""
        self.invalid += len(self.rows.columns) if column is None else 1
        if len(self.faults) < 100 * _ENOUGH_FAULTS:
            self.faults.append(Fault(row, column, cause))
        return []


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
