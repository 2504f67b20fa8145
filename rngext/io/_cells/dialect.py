"""How a file spells its rows and values, and the reading of one cell."""

import csv
import math
import re
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from decimal import Decimal
from functools import cache, cached_property
from typing import NamedTuple

from rngext.io._request import MAX_MODULUS, ReadError
from rngext.io.wording import quote, span

# Stricter than float(), which takes "nan", "1_0" and other scripts' digits. D is Fortran's E.
_NUMBER = re.compile(r"[-+]?(?:\d+(?:\.\d*)?|\.\d+)(?:[eEdD][-+]?\d{1,4})?", re.ASCII)
INTEGER = re.compile(r"[-+]?\d{1,40}", re.ASCII)
_HEXADECIMAL = re.compile(r"0[xX][0-9a-fA-F]{1,32}")
_GROUPED = r"[-+]?[1-9]\d{{0,2}}(?:{}\d{{3}})+(?!\d)"
_WORD = re.compile(r'"([^"]*)"(?!\S)|(\S+)')
# "#N/A", "#DIV/0!" and "####" are a spreadsheet's failed values, not comments.
_COMMENT = re.compile(r"\s*#(?![A-Z/0_]+[!?]|N/A|NV\b|#+\s*(?:$|[,;\t]))")
_SUMMARY_WORDS = ("total", "sum", "mean", "average", "avg")
SUMMARY = re.compile(rf"(?:grand )?(?:{'|'.join(_SUMMARY_WORDS)})s?\W*", re.IGNORECASE)
# Several small integers in one cell, as a lottery's balls are. Three with dashes may be a date.
_LIST = re.compile(r"\d{1,3}(?:(?: +\d{1,3})+|(?: *[,;|] *\d{1,3}){2,}|(?: ?- ?\d{1,3}){3,})")
_SWAP_MARKS = str.maketrans(".,", ",.")
_LOOKALIKES = str.maketrans("−\xa0\u202f\u2009’０１２３４５６７８９．，－＋", "-   '0123456789.,-+")


class Row(NamedTuple):
    """A row that is not empty. ``cells`` stops at the last cell with something in it."""

    line: int
    cells: list[str]
    written: int
    comment: bool = False


@dataclass(frozen=True)
class Dialect:
    """The marks of a file. A space as the delimiter stands for any run of white space.

    With ``labels``, those are the values, and single characters among them may run together.
    """

    delimiter: str
    decimal: str = "."
    thousands: str | None = None
    labels: frozenset[str] = frozenset()

    def split(self, line: str) -> list[str]:
        """Split one line into cells, forgiving stray quotes."""
        if self.delimiter == " ":
            return [quoted.strip() or bare for quoted, bare in _WORD.findall(line)]
        try:
            cells = next(csv.reader([line], delimiter=self.delimiter, skipinitialspace=True))
        except csv.Error:
            cells = line.split(self.delimiter)
        return [cell.strip() for cell in cells]

    def rows(self, lines: Sequence[str], first_line: int) -> Iterator[Row]:
        """Yield the rows of ``lines``. A quoted cell may run over several."""
        index = 0
        while index < len(lines):
            line, number = lines[index], first_line + index
            comment = "#" in line and _COMMENT.match(line) is not None
            used = 1
            if self.labels and self.is_label(line.strip()):  # even if it holds a # or a quote
                cells, comment = [line.strip()], False
            elif comment:
                cells = self.split(line.lstrip().removeprefix("#").lstrip(" "))
            elif self.delimiter == " ":
                cells = self.split(line)
            elif '"' in line:
                cells, used = self._quoted_row(lines, index, number)
            else:
                cells = [cell.strip() for cell in line.split(self.delimiter)]
            index += used
            written = len(cells)
            while cells and not cells[-1]:
                cells.pop()
            if cells:
                yield Row(number, cells, written, comment)

    def _quoted_row(self, lines: Sequence[str], index: int, number: int) -> tuple[list[str], int]:
        rest = (lines[i].rstrip(" ") + "\n" for i in range(index, len(lines)))
        reader = csv.reader(rest, delimiter=self.delimiter, skipinitialspace=True, strict=True)
        try:
            return [cell.strip() for cell in next(reader)], reader.line_num
        except csv.Error:
            if lines[index].count('"') % 2:
                raise ReadError(f"line {number}: a quotation mark is never closed") from None
            return self.split(lines[index]), 1

    def is_summary(self, row: Row) -> bool:
        """Whether the row is labelled as a total or a mean of the rows above."""
        first = next(filter(None, row.cells), "")
        return SUMMARY.fullmatch(first) is not None and first not in self.labels

    def _with_points(self, text: str) -> str:
        """Write decimal commas as points. Points become commas, and so stay no number."""
        return text.translate(_SWAP_MARKS) if self.decimal == "," else text

    def block_with_points(self, block: str) -> str:
        """Do the same for whole rows, where commas outside quotes may be delimiters."""
        if self.delimiter != self.decimal:
            return self._with_points(block)
        parts = block.replace(".", "?").split('"')
        parts[1::2] = [quoted.replace(",", ".") for quoted in parts[1::2]]
        return '"'.join(parts)

    def _standard(self, cell: str) -> str:
        if not cell.isascii():
            cell = cell.translate(_LOOKALIKES)
        if self.thousands and (groups := grouped(self.thousands).match(cell)):
            cell = groups[0].replace(self.thousands, "") + cell[groups.end() :]
        # "1." is a number, but "1," is a number and a delimiter.
        return cell if cell.endswith(",") else self._with_points(cell)

    def is_number(self, cell: str) -> bool:
        """Whether the cell is a number in this dialect."""
        return bool(_NUMBER.fullmatch(self._standard(cell)) or _HEXADECIMAL.fullmatch(cell))

    @cached_property
    def _runs_together(self) -> bool:
        return set(map(len, self.labels)) == {1}

    def is_label(self, cell: str) -> bool:
        """Whether the cell is a label, or a run of them."""
        return cell in self.labels or (self._runs_together and set() < set(cell) <= self.labels)

    def is_list(self, cell: str) -> bool:
        """Whether the cell holds several values."""
        if self.labels:
            return len(items := self.items(cell)) > 1 and self.labels.issuperset(items)
        is_list = _LIST.fullmatch(cell.strip("[]()")) is not None
        return is_list and not any(grouped(mark).fullmatch(cell) for mark in ", ")

    def is_value(self, cell: str) -> bool:
        """Whether the cell holds what is to be read: labels if there are any, or else numbers."""
        return (self.is_label if self.labels else self.is_number)(cell) or self.is_list(cell)

    def items(self, cell: str) -> list[str]:
        """Split a cell that holds several values."""
        if self.is_label(cell):
            return list(cell) if self._runs_together else [cell]
        cell = cell.strip("[]()")
        marks = "[,;|]" if re.search("[,;|]", cell) else r"\s+" if self.labels else r"\b[\s-]+"
        words = [word.strip(" '") for word in re.split(marks, cell)]
        return list("".join(words)) if self._runs_together else words

    def numbers(self, cells: Iterable[str]) -> list[float]:
        """Return the values of those cells that have one."""
        values = []
        for cell in cells:
            try:
                values.append(self.to_float(cell))
            except ValueError:
                continue
        return values

    def _literal(self, cell: str) -> str:
        text = self._standard(cell)
        if not _NUMBER.fullmatch(text):
            raise ValueError(f"{quote(cell)} is not a number" if cell else "the cell is empty")
        return text.lower().replace("d", "e")

    def to_float(self, cell: str) -> float:
        """Return the cell's value, or raise ``ValueError`` with the cause."""
        value = float(int(cell, 16) if _HEXADECIMAL.fullmatch(cell) else self._literal(cell))
        if math.isinf(value):
            raise ValueError(f"{quote(cell)} is too large for a double")
        return value

    def to_exact(self, cell: str, bounds: range) -> Decimal:
        """Return the cell's exact value, which must be a whole number within the bounds."""
        value = Decimal(int(cell, 16) if _HEXADECIMAL.fullmatch(cell) else self._literal(cell))
        if not -MAX_MODULUS <= value < MAX_MODULUS:
            raise ValueError(f"{quote(cell)} is past the limit of 2^128")
        if value != int(value):
            raise ValueError(f"{quote(cell)} is not an integer")
        if int(value) not in bounds:
            raise ValueError(f"{quote(cell)} is not {span(bounds)}")
        return value


def count_up(cells: Sequence[str]) -> bool:
    """Whether the cells are 0, 1, 2, ... or 1, 2, 3, ..."""
    if not cells or not all(INTEGER.fullmatch(cell.rstrip(".")) for cell in cells):
        return False
    first, *rest = (int(cell.rstrip(".")) for cell in cells)
    return first in (0, 1) and rest == list(range(first + 1, first + len(cells)))


def may_have_remarks(text: str) -> bool:
    """A quick look for comments and totals, whose labels could hide in an unread column."""
    text = text.lower()
    return "#" in text or any(word in text for word in _SUMMARY_WORDS)


@cache
def grouped(mark: str) -> re.Pattern[str]:
    """Match digits in groups of three, such as 2,074,941,799."""
    return re.compile(_GROUPED.format(re.escape(mark)), re.ASCII)
