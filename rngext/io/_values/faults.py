"""What is said of a cell that is no value: only such advice as reads the file rightly."""

import re
from collections import Counter, defaultdict
from collections.abc import Iterable, Sequence
from itertools import chain
from statistics import mode
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from rngext.io._cells.dialect import Dialect, Row, grouped
from rngext.io._cells.table import TextRows
from rngext.io._request import ReadError, Request
from rngext.io.wording import advice, counted, listing, quote, range_offer
from rngext.options import Advice

UNFAIR = "some of them stand for numbers, so what is left may be no fair sample"
SKIP_IT = advice("correct it, or leave it out with {}", skip_invalid=True)

_MISSING = re.compile(
    r"|[-+]?nan|<?n/?a>?|na_\w+_|null|none|missing|#[\w/]+[!?]?|[-?.–—]|--", re.IGNORECASE
)
# Infinities and dots stand for values that exist.
_STANDS_FOR_VALUES = re.compile(r"\d|inf|∞|\.\.|…|##", re.IGNORECASE)
_FOOTER = re.compile(r"[^\W\d]{3}.* ")
_PARTED = re.compile(r"\d*\.\d+(?:([^\w\s.,+-])\d*\.\d+)+")
_MOST_LABELS = 100


class Fault(NamedTuple):
    """A cell that is no value, or, with no column, a whole row; with no cause, for its length."""

    row: Row
    column: int | None
    cause: str

    @property
    def cells(self) -> list[str]:
        """The cells that leaving it out would lose."""
        if self.column is None:
            return self.row.cells
        return self.row.cells[self.column : self.column + 1] or [""]


def loses_values(faults: Sequence[Fault], kept: int, last_line: int, rows: TextRows) -> bool:
    """Whether leaving out these cells would drop values, which may be of one class.

    What is left of a sample without its negative numbers, its 'six's or its words with a letter in
    them is no fair sample. ``last_line`` is that of the last value.
    """
    words = 0
    for fault in faults:
        text = " ".join(fault.cells).strip()
        is_footer = fault.row.line > last_line and _FOOTER.match(text)
        is_header = fault.row.cells == rows.names
        is_harmless = is_header or is_footer or rows.dialect.is_summary(fault.row)
        if not (is_harmless or _MISSING.fullmatch(text)):
            if _STANDS_FOR_VALUES.search(text):
                return True
            words += 1
    return words > max(1, kept // 1000)


def fault_error(
    faults: Sequence[Fault], values: NDArray[Any], unfair: bool, rows: TextRows, request: Request
) -> ReadError:
    """Say where the first fault is, and what would mend them all."""
    (row, column, cause), cell = faults[0], faults[0].cells[0]
    where = f"{rows.unit} {row.line}"
    if column is not None and rows.width > 1:
        where += f", column {column + 1}"
    if cell and (found := re.search(rf"(?<![\w.]){re.escape(cell)}(?![\w.])", rows.original)):
        where = "line {}, {}".format(rows.original.count("\n", 0, found.start()) + 1, where)
    if not (len(values) or request.labels or rows.dialect.number(cell)):
        where, unfair = f"it holds no numbers: {where}", True
    if not cause and rows.width == 1 and not all(map(rows.dialect.is_value, row.cells)):
        cause = f"{quote(rows.dialect.delimiter.join(row.cells))} is not a number"
    cause = cause or f"{counted(len(row.cells), 'cell')} where other rows have {rows.width}"
    cells = [" ".join(cell.split()) for fault in faults for cell in fault.cells]
    mend = _layout_advice(faults, cells, values, rows, request) or _cell_advice(
        cells, values, request
    )
    return ReadError(f"{where}: {cause}", mend or ("correct it" if unfair else SKIP_IT))


def _are_whole(values: NDArray[Any]) -> bool:
    return bool(np.all(values[:1000] % 1 == 0))


def _layout_advice(
    faults: Sequence[Fault],
    cells: list[str],
    values: NDArray[Any],
    rows: TextRows,
    request: Request,
) -> str:
    """Return the option that reads the faulty cells as numbers, or as a header; else ""."""
    dialect, first = rows.dialect, faults[0].row
    numbers, whole = dialect.numbers(cells), _are_whole(values)
    if all(fault.column is None and not dialect.is_summary(fault.row) for fault in faults):
        alike = len(numbers) == len(cells) and all(c.lstrip("-+").isdigit() == whole for c in cells)
        if alike and not request.columns and len(rows.columns) == rows.width:
            return advice("if rows differ in length, read them all with {}", grid=True)
    # A row of names may stand below a few settings, such as 'seed,42'.
    if faults[-1].row.line == first.line < rows.first_line + (5 if rows.width > 1 else 1):
        failed = (_STANDS_FOR_VALUES.search(c) or _MISSING.fullmatch(c) for c in first.cells if c)
        if len(values) and not any(failed):
            return advice("if the values begin below it, give {}", skip=first.line)
    for mark in ",. '" * whole:
        if all(map(grouped(mark).fullmatch, cells)):
            return advice("if its digits are in groups, give {}", thousands=mark)
    if len(numbers) < len(cells) or faults[0].column is None or not request.support:
        return ""
    # A year or a sum beside the values spoils most rows, and always in the same few columns.
    height = faults[-1].row.line - rows.first_line + 1
    is_few = 2 * len({fault.column for fault in faults}) < len(rows.columns)
    if is_few and 2 * len(faults) > height > 9 and not request.columns:
        return advice("check {}, or give {} for each column of values", support=..., column=...)
    return range_mismatch(values, np.array(numbers), request)


def _cell_advice(cells: list[str], values: NDArray[Any], request: Request) -> str:
    """Return the option that reads cells with other marks in them, or as labels; else ""."""
    if bool(Dialect().number(cells[0])) != bool(Dialect(decimal=",").number(cells[0])):
        other = "its decimal mark is not that of the other values; correct it"
        return advice("check {}", decimal=...) if request.decimal else other
    if parted := _PARTED.fullmatch(cells[0][:10_000]):
        return advice("give {}", delimiter=parted[1])
    # A few stray words are slips, and labels that took them in would fail the sample. Among
    # labels, a "None" or a "-" is one too if it is common.
    counts, is_labels = Counter(filter(None, cells)), request.labels or not len(values)
    common = {c for c in counts if is_labels and 10 * counts[c] > len(cells) + len(values)}
    words = [cell for cell in cells if cell in common or not _MISSING.fullmatch(cell)]
    if request.tally or 50 * len(words) <= len(values) or not _are_whole(values):
        return ""
    words += [request.labels[i] if request.labels else f"{i:.0f}" for i in values[: 10**5]]
    rows = [re.split(r"[\s,;|]+", word) for word in words]
    return _few_labels([[word] for word in words]) or _few_labels(rows) or _tokens(rows)


def range_mismatch(inside: NDArray[Any], outside: NDArray[Any], request: Request) -> str:
    """Say what to do about numbers that are not in the stated range."""
    stated = {"support" if request.modulus is None else "modulus": ...}
    if np.any(outside % 1 != 0):
        if len(outside) > len(inside):
            return advice("these are fractions, which need no {}", **stated)
    elif len(inside) <= len(outside) <= 40 and outside.min() > request.bounds[-1]:
        return advice("check {}. A table of counts is for the test chi_square_counts", **stated)
    # A few strays are slips, and a range that took them in would fail the sample.
    elif len(outside) > max(1, len(inside) / 500):
        both = np.concatenate([part.astype(object) for part in (inside[: 10**6], outside[: 10**6])])
        low, high = both.min(), both.max()
        is_centred = 0.35 * (high - low) < both.mean() - low < 0.65 * (high - low)
        if is_centred and (offer := range_offer(both)):
            return Advice(offer, " instead")
    return advice("correct it, or check {}", **stated)


def _few_labels(rows: Sequence[Sequence[str]]) -> str:
    """Offer the items of the rows as labels, if they are few and most of them recur."""
    counts = Counter(chain.from_iterable(rows))
    if 2 * sum(counts[item] == 1 for item in rows[0]) > len(rows[0]) > 2:
        counts -= Counter(rows[0])  # a title
    rare = [quote(label) for label, count in counts.items() if count == 1]
    if not max(2, 3 * len(rare)) <= len(counts) <= min(_MOST_LABELS, counts.total() // 3):
        return ""
    if len(set(map(str.casefold, counts))) < len(counts) < 26:
        return f"its labels differ only in case: {listing(sorted(map(quote, counts)))}"
    doubt = f". Check what occurs only once: {listing(rare)}" if rare else ""
    return Advice("if it holds labels, ", _offer_labels(counts), doubt)


def _tokens(rows: list[list[str]]) -> str:
    """Offer the characters of tokens as labels, without those that a format fixes."""
    length = mode(max(map(len, row)) for row in rows)
    rows = [[word for word in row if 2 * len(word) > length] for row in rows]
    tokens = list(chain.from_iterable(rows))
    text = "".join(tokens)
    alike = [token for token in tokens if len(token) == length]
    # Short words are cards or the like, and numbers with a unit or a slip are no tokens either.
    is_worded = 2 * len(re.findall(r"[\d.]", text)) <= len(text)
    if length <= 3 or not (is_worded or len(set(filter(str.isalpha, "".join(alike)))) > 5):
        return ""
    columns = list(map(set, zip(*alike, strict=True)))
    most = max(map(len, columns)) * (10 * len(alike) > 9 * len(tokens) > 36)
    fixed = [
        i for i, column in enumerate(columns) if len(column) == 1 < most or 3 * len(column) < most
    ]
    if not fixed:
        return _few_labels(["".join(row) for row in rows])
    offer = _few_labels([[c for i, c in enumerate(token) if i not in fixed] for token in alike])
    cause = f"the characters at positions {listing([str(i + 1) for i in fixed])} hardly vary"
    return offer and Advice(f"{cause}. If the format fixes them, cut them out; then, ", offer)


def _offer_labels(labels: Iterable[str]) -> str:
    ordered = sorted(labels, key=lambda x: (x.isdecimal() and len(x.lstrip("0")) + 1, x))
    return advice("give {} and add any that can occur but never did", support=tuple(ordered))


def check_spellings(cells: Sequence[str], dialect: Dialect, request: Request) -> None:
    """Point out cells that differ and read as one integer, and refuse a wheel's 0 and 00."""
    if any(x % 1 for x in dialect.numbers(cells[:20])):
        return
    counts, spellings = Counter(cells), defaultdict(list)
    for cell in sorted(counts):
        for number in dialect.numbers([cell]):
            spellings[number].append(cell)
    clashes = [same for x, same in spellings.items() if len(same) > 1 and abs(x) < 2**53]
    if not clashes:
        return
    cause = f"{' and '.join(map(quote, clashes[0]))} read as the same integer"
    if len(counts) <= _MOST_LABELS:
        cause = Advice(cause, "; if they differ, ", _offer_labels(counts))
        # Zeros before other digits are only a style, and a few stray ones are a slip.
        sizes = [counts[cell] for cell in clashes[0] if not cell.strip("0")]
        if len(clashes) == 1 < len(sizes) and 8 * min(sizes) >= max(sizes) and not request.format:
            raise ReadError(cause, "if not, give {}", format="text")
    request.notes.append(cause)
