"""How a file spells its rows and values, and the reading of one cell."""

import csv
import math
import re
from collections.abc import Iterable, Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass
from functools import cache, cached_property
from itertools import chain
from typing import NamedTuple, Self

from rngext.io._request import ReadError, Request

# Stricter than float(), which takes "nan", "1_0" and other scripts' digits. D is Fortran's E.
_NUMBER = re.compile(r"[-+]?(?:\d+(?:\.\d*)?|\.\d+)(?:[eEdD][-+]?\d{1,4})?", re.ASCII)
INTEGER = re.compile(r"[-+]?\d{1,40}", re.ASCII)
_HEXADECIMAL = re.compile(r"0[xX][0-9a-fA-F]{1,32}")
_RATIO = re.compile(r"(\d{0,40}\.?\d{1,40})%|(\d{1,40})/([1-9]\d{0,40})", re.ASCII)
_WORD = re.compile(r'"([^"]*)"(?!\S)|(\S+)')
# "#N/A", "#DIV/0!" and "####" are a spreadsheet's failed values, not comments.
_COMMENT = re.compile(r"\s*#(?![A-Z/0_]+[!?]|N/A|NV\b|#+\s*(?:$|[,;\t])) *")
SUMMARY_WORDS = ("total", "sum", "mean", "average", "avg")
SUMMARY = re.compile(rf"(?:grand )?(?:{'|'.join(SUMMARY_WORDS)})s?\W*", re.IGNORECASE)
# Several small integers in one cell, as a lottery's balls are. Three with dashes may be a date.
_LIST = re.compile(r"\d{1,3}(?:(?: +\d{1,3})+|(?: *[,;|] *\d{1,3}){2,}|(?: ?- ?\d{1,3}){3,})")
# Longer runs of labels count as this long, since only the start of a line is weighed.
LONGEST_TOKEN = 1000
SWAP_MARKS = str.maketrans(".,", ",.")
_LOOKALIKES = str.maketrans("−\xa0\u202f\u2009’０１２３４５６７８９．，－＋", "-   '0123456789.,-+")


class Row(NamedTuple):
    """A row that is not empty. Of the cells ``written``, the empty ones at the end are cut."""

    line: int
    cells: list[str]
    written: int
    comment: bool


@dataclass(frozen=True)
class Dialect:
    """The marks of a file. A space as the delimiter stands for any run of white space.

    With ``labels``, those are the values, and single characters among them may run together.
    ``token`` is the length of such runs if they have just one; other words are then mere text.
    With ``ratios``, 25% and 1/4 are numbers too.
    """

    delimiter: str = "\t"
    decimal: str = "."
    thousands: str | None = None
    labels: frozenset[str] = frozenset()
    ratios: bool = False
    token: int = 0

    @classmethod
    def stated(cls, request: Request) -> Self:
        """Return the dialect of cells that are already apart, as far as the options state it."""
        decimal = request.decimal or ("," if request.thousands == "." else ".")
        return cls("\t", decimal, request.thousands, frozenset(request.labels), request.tally)

    def split(self, line: str) -> list[str]:
        """Split one line into cells, forgiving stray quotes."""
        if self.delimiter == " ":
            return [quoted.strip() or bare for quoted, bare in _WORD.findall(line)]
        if '"' in line:
            with suppress(csv.Error):
                return self._csv([line], strict=False)
        return [cell.strip() for cell in line.split(self.delimiter)]

    def _csv(self, lines: Iterable[str], strict: bool) -> list[str]:
        reader = csv.reader(lines, delimiter=self.delimiter, skipinitialspace=True, strict=strict)
        return [cell.strip() for cell in next(reader)]

    def rows(self, lines: Iterable[str], first_line: int) -> Iterator[Row]:
        """Yield the rows of ``lines``. A quoted cell may run over several."""
        numbered = enumerate(lines, first_line)
        for number, line in numbered:
            comment = "#" in line and _COMMENT.match(line)
            if self.labels and self.is_label(line.strip()):  # even if it holds a # or a quote
                cells, comment = [line.strip()], None
            elif comment or self.delimiter == " " or line.count('"') % 2 == 0:
                cells = self.split(line[comment.end() :] if comment else line)
            else:
                rest = (text.rstrip(" ") + "\n" for _, text in chain([(0, line)], numbered))
                try:
                    cells = self._csv(rest, strict=True)
                except csv.Error:
                    raise ReadError(f"line {number}: a quotation mark is never closed") from None
            written = len(cells)
            while cells and not cells[-1]:
                cells.pop()
            if cells:
                yield Row(number, cells, written, bool(comment))

    def is_summary(self, row: Row) -> bool:
        """Whether the row is labelled as a total or a mean of the rows above."""
        first = next(filter(None, row.cells), "")
        return SUMMARY.fullmatch(first) is not None and first not in self.labels

    def number(self, cell: str) -> str:
        """Return the cell's number as Python spells it, with all its digits, or else ""."""
        if not cell.isascii():
            cell = cell.translate(_LOOKALIKES)
        if self.thousands and (groups := grouped(self.thousands).match(cell)):
            cell = groups[0].replace(self.thousands, "") + cell[groups.end() :]
        # Points become commas, and so stay no number. "1," is a number and a delimiter.
        if self.decimal == "," and not cell.endswith(","):
            cell = cell.translate(SWAP_MARKS)
        if _NUMBER.fullmatch(cell):
            return cell.lower().replace("d", "e")
        if self.ratios and (ratio := _RATIO.fullmatch(cell)):
            return repr(float(ratio[1] or ratio[2]) / int(ratio[3] or 100))
        return str(int(cell, 16)) if _HEXADECIMAL.fullmatch(cell) else ""

    def numbers(self, cells: Iterable[str]) -> list[float]:
        """Return the values of those cells that have one."""
        return list(filter(math.isfinite, map(float, filter(None, map(self.number, cells)))))

    @cached_property
    def _runs_together(self) -> bool:
        return set(map(len, self.labels)) == {1}

    def is_label(self, cell: str) -> bool:
        """Whether the cell is a label, or a run of them."""
        return cell in self.labels or (self._runs_together and set() < set(cell) <= self.labels)

    def is_list(self, cell: str) -> bool:
        """Whether the cell holds several values."""
        if self.token:
            return min(len(cell), LONGEST_TOKEN) == self.token and self.is_label(cell)
        if self.labels:
            return len(items := self.items(cell)) > 1 and self.labels.issuperset(items)
        is_list = _LIST.fullmatch(cell.strip("[]()")) is not None
        return is_list and not any(grouped(mark).fullmatch(cell) for mark in ", ")

    def is_value(self, cell: str) -> bool:
        """Whether the cell holds what is to be read: labels if there are any, or else numbers."""
        is_one = self.is_label(cell) and not self.token if self.labels else self.number(cell)
        return bool(is_one) or self.is_list(cell)

    def items(self, cell: str) -> list[str]:
        """Split a cell that holds several values."""
        if self.is_label(cell):
            return list(cell) if self._runs_together else [cell]
        cell = cell.strip("[]()")
        marks = "[,;|]" if re.search("[,;|]", cell) else r"\s+" if self.labels else r"\b[\s-]+"
        words = [word.strip(" '") for word in re.split(marks, cell)]
        return list("".join(words)) if self._runs_together else words


def count_up(cells: Sequence[str]) -> bool:
    """Whether the cells are 0, 1, 2, ... or 1, 2, 3, ..."""
    numbers = (int(x) if INTEGER.fullmatch(x := cell.rstrip(".")) else None for cell in cells)
    first = next(numbers, None)
    return (
        first is not None
        and 0 <= first <= 1
        and all(x == i for i, x in enumerate(numbers, first + 1))
    )


@cache
def grouped(mark: str) -> re.Pattern[str]:
    """Match digits in groups of three, such as 2,074,941,799."""
    return re.compile(rf"[-+]?[1-9]\d{{0,2}}(?:{re.escape(mark)}\d{{3}})+(?!\d)", re.ASCII)
