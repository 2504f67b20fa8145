"""Read the values of the chosen cells.

``np.loadtxt`` takes each block of lines that is plainly regular. Any other block is read cell by
cell, which is where every message comes from.
"""

import math
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace
from decimal import Decimal
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from rngext.io._cells.delimited import row_end
from rngext.io._cells.dialect import SUMMARY_WORDS, SWAP_MARKS, Row
from rngext.io._cells.table import HEAD_ROWS, Cells, TextRows, text_rows
from rngext.io._request import MAX_MODULUS, ReadError, Request, check_count
from rngext.io._values.arrays import checked
from rngext.io._values.faults import UNFAIR, Fault, check_spellings, fault_error, loses_values
from rngext.io.wording import counted, quote, span
from rngext.thread_warnings import thread_filter

_BLOCK_CHARACTERS = 2**16
_LAST_CHARACTERS = 2**10
# Advice is judged on this many faults, since one does not show whether they make a class.
_ENOUGH_FAULTS = 2000


class Values(NamedTuple):
    """Numbers, or the indices of labels, of which the first ``even`` stood in rows of ``width``.

    They are ``rounded`` if integers were printed without their last digits, as 1.91E+09 is.
    """

    array: NDArray[Any]
    width: int
    even: int
    rounded: bool = False


def read_values(cells: Cells, request: Request) -> Values:
    """Return the values of the cells row by row, or say what is wrong with the first that fails."""
    if not isinstance(cells, TextRows) and (request.labels or cells.dtype.kind in "SU"):
        words = np.ma.filled(cells.astype(str), "")
        cells = text_rows((words if words.shape[1] > 1 else words.ravel()).tolist(), request)
    if isinstance(cells, TextRows):
        array, width, even, rounded = _Reader(cells, request).read()
    else:
        array = checked(cells.ravel()[: request.count], request)
        width, even, rounded = cells.shape[1], cells.size, False
    if not len(array := array[: request.count]):
        raise ReadError("it holds no numbers")
    return Values(array, width, min(even, len(array)), rounded)


def _blocks(text: str, start: int) -> Iterator[tuple[str, bool]]:
    """Yield runs of whole lines. The last is short, as a grid's last row may be."""
    while start < len(text):
        stop = min(start + _BLOCK_CHARACTERS, len(text) - _LAST_CHARACTERS)
        end = row_end(text, stop, start) if stop > start else len(text)
        yield text[start:end], end == len(text)
        start = end


def _load(block: str, rows: TextRows, dtype: np.dtype[Any]) -> NDArray[Any]:
    """Read a block with ``np.loadtxt``, or raise ``ValueError`` if a line is unusual."""
    mark = None if rows.dialect.delimiter == " " else rows.dialect.delimiter
    if rows.dialect.decimal == mark:  # only commas between quotes are decimal marks
        parts = block.replace(".", "?").split('"')
        parts[1::2] = [quoted.replace(",", ".") for quoted in parts[1::2]]
        block = '"'.join(parts)
    elif rows.dialect.decimal == ",":
        block = block.translate(SWAP_MARKS)
    if rows.written == 1 and "," not in block and (mark or ",") not in block:
        with suppress(ValueError):  # one long row saves making a string of each line
            return np.loadtxt([block[:-1].replace("\n", ",")], dtype, None, ",", ndmin=1)
    lines, wanted, quotes = block.split("\n"), set(rows.columns), '"' if '"' in block else None
    if list(rows.columns) == list(range(rows.written)):
        table = np.loadtxt(lines, dtype, None, mark, quotechar=quotes, ndmin=2)
    else:
        # Unlike usecols, a field for every column makes loadtxt check each row's width.
        fields = [(str(i), dtype if i in wanted else "U1") for i in range(rows.written)]
        records = np.loadtxt(lines, fields, None, mark, quotechar=quotes, ndmin=1)
        beyond = ((records[str(i)] != "").any() for i in range(rows.width, rows.written))
        if any(beyond) or any(map(block.lower().__contains__, ("#", *SUMMARY_WORDS))):
            raise ValueError("a cell, a comment or a total may hide in the other columns")
        table = np.column_stack([records[str(i)] for i in rows.columns])
    if table.shape[1] != len(wanted) or (quotes and len(table) != len(lines) - lines.count("")):
        raise ValueError("the rows are of another width, or run over several lines")
    return table.ravel()


class _Reader:
    """One pass over the rows of values."""

    def __init__(self, rows: TextRows, request: Request) -> None:
        self.dialect = replace(rows.dialect, labels=frozenset(request.labels), token=0)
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
        self.total = self.width = self.even = self.height = 0
        self.comments = self.invalid = self.rounded = self.last_line = self.last_value_line = 0
        self.faults: list[Fault] = []
        # Empty cells and short rows are faults only if more values follow them.
        self.gaps: list[Fault] = []

    def read(self) -> Values:
        request, line, parts = self.request, self.rows.first_line, []
        for block, is_last in _blocks(self.rows.text, self.rows.start):
            values = None if is_last or self.gaps or block.isspace() else self._quick(block)
            following = line + block.count("\n")
            if values is None:
                values = self._careful([] if block.isspace() else block.split("\n"), line)
            else:
                self._count(len(values), len(self.rows.columns), following - 1)
            parts.append(values)
            line = following
            is_hopeless = len(self.faults) >= _ENOUGH_FAULTS and not request.skip_invalid
            if is_hopeless or self.total >= (request.count or math.inf):
                break
            check_count(self.total)
        if len({part.dtype for part in parts}) != 1:  # NumPy would join such integers as floats
            dtype = _integer_type([int(f(x)) for x in parts if len(x) for f in (np.min, np.max)])
            parts = [part.astype(dtype) for part in parts or [np.empty(0)]]
        values = np.concatenate(parts)
        unfair = loses_values(self.faults, self.total, self.last_value_line, self.rows)
        if self.faults and not request.skip_invalid:
            raise fault_error(self.faults, values, unfair, self.rows, request)
        request.notes += self._notes(unfair)
        return Values(values, self.width, self.even, 2 * self.rounded > self.total)

    def _count(self, size: int, width: int, last_line: int) -> None:
        """Count values that stood in rows of one width."""
        self.width = self.width or width
        self.even += size * (self.even == self.total and width == self.width)
        self.total += size
        self.height += size // width
        self.last_line = self.last_value_line = last_line

    def _notes(self, unfair: bool) -> Iterator[str]:
        unit, lines = self.rows.unit, self.last_line - self.rows.first_line + 1
        # In one column an empty line may be a missing value, so it is worth a word.
        empty = lines - self.height - self.comments - self.invalid
        if self.rows.width == 1 and empty > 0:
            yield f"skipped {counted(empty, f'empty {unit}')}"
        if self.has_lists:
            yield "each cell holds several values"
        if self.comments:
            yield f"skipped {counted(self.comments, 'comment')} among the values"
        if self.invalid:
            first = self.faults[0].row.line
            yield f"left out {counted(self.invalid, 'invalid cell')}, the first in {unit} {first}"
            yield from [UNFAIR] * unfair
        if self.gaps and len(self.rows.columns) == 1:
            yield f"the column is empty from {unit} {self.gaps[0].row.line} on"

    def _quick(self, block: str) -> NDArray[Any] | None:
        """Return the values of lines that hold nothing unusual, or else None."""
        if self.dialect.thousands or self.has_lists:
            return None
        if self.indices:
            found = [self.indices.get(cell, -1) for cell in block.split("\n")[:-1]]
            return np.array(found, self.dtype) if self.rows.width == 1 and -1 not in found else None
        try:
            with thread_filter("error"):  # older NumPy only warns when it cuts 1.5 to an integer
                values = _load(block, self.rows, self.dtype)
        except (ValueError, Warning):
            return None
        if not self.integers:
            return values if np.isfinite(values).all() else None
        bounds = self.request.bounds
        ends = np.unique(values) if bounds.step > 1 else (values.min(), values.max())
        return values if all(int(end) in bounds for end in ends) else None

    def _careful(self, lines: list[str], first_line: int) -> NDArray[Any]:
        values: list[float] = []
        for row in self.dialect.rows(lines, first_line):
            if self.total >= (self.request.count or math.inf):
                break
            self.last_line = row.line
            self.comments += row.comment
            columns = [] if row.comment else self._columns(row)
            if found := [x for i in columns for x in self._cell(row, i)]:
                values += found
                self._count(len(found), len(found), row.line)
        dtype = _integer_type(values) if self.integers else self.dtype
        if dtype is np.int64:
            self.dtype = np.dtype(dtype)  # so that the next block can take the quick way
        return np.array(values, dtype)

    def _columns(self, row: Row) -> list[int]:
        """Return the columns to read in a row, and record any fault in its shape."""
        rows, size, is_grid = self.rows, len(row.cells), len(self.rows.columns) > 1
        if rows.width > 1 and self.dialect.is_summary(row):
            return self._fault(row, None, "this is a total or a mean, not a value")
        too_short = row.written < rows.width and (not is_grid or bool(self.request.columns))
        if not rows.ragged and (size > rows.width or too_short):
            return self._fault(row, None)
        columns = [i for i in rows.columns if i < size] + list(range(rows.width, size))
        if not is_grid and not any(row.cells[i] for i in columns):
            self.gaps.append(Fault(row, rows.columns[0], "the cell is empty"))
            return []
        for gap in self.gaps:
            self._fault(*gap)
        is_short = len(columns) < len(rows.columns) and not rows.ragged
        self.gaps = [Fault(row, None, "")] if is_short else []
        return columns

    def _cell(self, row: Row, i: int) -> list[float]:
        try:
            cell = row.cells[i]
            return list(map(self._value, self.dialect.items(cell) if self.has_lists else [cell]))
        except ValueError as error:
            return self._fault(row, i, str(error))

    def _value(self, cell: str) -> float:
        if self.indices:
            if cell not in self.indices:
                raise ValueError(f"{quote(cell)} is none of the labels")
            return self.indices[cell]
        if not (number := self.dialect.number(cell)):
            raise ValueError(f"{quote(cell)} is not a number" if cell else "the cell is empty")
        if not self.integers:
            if math.isinf(double := float(number)):
                raise ValueError(f"{quote(cell)} is too large for a double")
            return double
        if not -MAX_MODULUS <= (exact := Decimal(number)) < MAX_MODULUS:
            raise ValueError(f"{quote(cell)} is past the limit of 2^128")
        if exact != int(exact) or int(exact) not in self.request.bounds:
            kind = span(self.request.bounds) if exact == int(exact) else "an integer"
            raise ValueError(f"{quote(cell)} is not {kind}")
        self.rounded += int(exact.as_tuple().exponent) > 0
        return int(exact)

    def _fault(self, row: Row, column: int | None, cause: str = "") -> list[Any]:
        """Record a fault, and return what it leaves to read: nothing."""
        self.invalid += len(self.rows.columns) if column is None else 1
        if len(self.faults) < 100 * _ENOUGH_FAULTS:
            self.faults.append(Fault(row, column, cause))
        return []


def _integer_type(values: list[Any]) -> type:
    low, high = min(values, default=0), max(values, default=0)
    if low >= 0:
        return np.uint64 if high < 2**64 else object
    return np.int64 if low >= -(2**63) and high < 2**63 else object
