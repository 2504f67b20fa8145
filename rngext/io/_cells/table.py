"""The `Table` that every notation is turned into, and the cells that are taken from it."""

import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any

from numpy.typing import NDArray

from rngext.io._cells.dialect import Dialect
from rngext.io._request import ReadError, Request

# Layouts are judged on so many rows. Every later row is only checked against them.
HEAD_ROWS = 1000
_DISTURBING = re.compile('[\n\t"#]')


@dataclass(frozen=True)
class TextRows:
    """Delimited text that holds values in ``columns``, from the position ``start`` on.

    A row has ``width`` cells unless the rows are ``ragged``; delimiters at its end can make
    ``written`` more. Messages count in ``unit`` from ``first_line``, and look a cell up in
    ``original`` if the text was rewritten from another notation.
    """

    text: str
    dialect: Dialect
    unit: str
    start: int = 0
    first_line: int = 1
    width: int = 1
    written: int = 1
    names: list[str] | None = None
    columns: Sequence[int] = (0,)
    ragged: bool = False
    original: str = ""


# The chosen cells: text, or an array of two dimensions that may have a mask.
Cells = TextRows | NDArray[Any]


@dataclass(frozen=True)
class Table:
    """Columns to choose from: the first cells of each, and a function that takes some whole.

    ``names`` is None where the file gives none. ``head`` may stay empty if the table
    ``is_matrix``: the notation then says that all ``width`` columns hold values.
    """

    head: Sequence[Sequence[str]]
    names: list[str] | None
    dialect: Dialect
    select: Callable[[Sequence[int]], Cells]
    width: int
    is_matrix: bool = False
    word_bits: int | None = None

    def name(self, column: int) -> str:
        """Return a column's name, or "" if it has none."""
        return self.names[column] if self.names else ""


def text_rows(rows: Sequence[Any], request: Request, original: str = "") -> TextRows:
    """Write single cells, or rows of cells, one to a line."""
    dialect = Dialect.stated(request)

    def joined(cells: Sequence[str], mark: str) -> str:
        # Each cell must stay one cell, and none may pass for a comment.
        if "" in cells or _DISTURBING.search("".join(cells)):
            cleaned = (c if c in dialect.labels else _DISTURBING.sub(" ", c) for c in cells)
            cells = [cell.strip() or "NA" for cell in cleaned]
        return mark.join(cells)

    if not rows or isinstance(rows[0], str):
        return TextRows(joined(rows, "\n"), dialect, "value", original=original)
    text, width = "\n".join(joined(row, "\t") for row in rows), len(rows[0])
    return TextRows(text, dialect, "row", width=width, written=width, columns=range(width))


def columns_table(
    columns: Sequence[list[str]], names: list[str] | None, request: Request, original: str = ""
) -> Table:
    """Return the table of columns whose cells are all at hand."""

    def select(chosen: Sequence[int]) -> Cells:
        if len(chosen) == 1:
            return text_rows(columns[chosen[0]], request, original)
        if len({len(columns[i]) for i in chosen}) > 1:
            raise ReadError("its lists differ in length", "choose one with {}", column=...)
        return text_rows(list(zip(*(columns[i] for i in chosen), strict=True)), request)

    head = [column[:HEAD_ROWS] or [""] for column in columns]
    return Table(head, names, Dialect.stated(request), select, len(columns))


def array_table(array: NDArray[Any], request: Request, word_bits: int | None = None) -> Table:
    """Return the table of an array, whose rows lie along its last axis."""
    matrix = array.reshape(-1, array.shape[-1] if array.ndim > 1 else 1)
    width = matrix.shape[1]

    def select(chosen: Sequence[int]) -> Cells:
        return matrix if chosen == range(width) else matrix[:, chosen]

    head = matrix[:HEAD_ROWS].T.astype(str).tolist() if request.tally else []
    return Table(head, None, Dialect.stated(request), select, width, True, word_bits)
