"""The straight line from a source's bytes and text to its cells, chosen columns and values."""

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import replace
from typing import Any

import numpy as np
from numpy.typing import NDArray

from rngext.io._bytes import Input, Source, opened
from rngext.io._cells import binary, digits, fields, prints, workbook
from rngext.io._cells.table import HEAD_ROWS, Table
from rngext.io._columns import choose_columns
from rngext.io._read import Sample
from rngext.io._request import MARKS, ReadError, Request
from rngext.io._signatures import find_format
from rngext.io._tally import read_tally
from rngext.io._text import decode
from rngext.io._values.reader import read_values
from rngext.io.formats import BINARY, DIGITS
from rngext.io.wording import counted, short_words
from rngext.options import Advice, Option

_FOR_TEXT = ("skip", *MARKS, "encoding")
# The reader of each format that is not text, and the options that mean nothing to it.
_READERS = {
    "npy": (binary.npy_table, ("sheet", *_FOR_TEXT)),
    "parquet": (binary.parquet_table, ("sheet", *_FOR_TEXT)),
    "xlsx": (workbook.workbook_table, ("delimiter", "encoding")),
    **dict.fromkeys(BINARY, (binary.words_table, ("column", "sheet", *_FOR_TEXT))),
}


@contextmanager
def _cells(source: Input, request: Request) -> Iterator[Table]:
    """Yield the source's cells. If text then proves unreadable, see whether a format would do."""
    kind = request.format or find_format(source.start)
    reader, unused = _READERS.get(kind, (None, ("sheet", *MARKS * (kind in DIGITS))))
    for name in unused:
        if getattr(request, name) is not None:
            raise ReadError(Advice(Option(name), f" does not apply to the format {kind}"))
    if reader:
        yield reader(source, request)
        return
    text = decode(source, request, fields.may_be_enclosed)
    if request.format is not None:
        yield (digits.digits_table if kind in DIGITS else prints.text_table)(text, request)
        return
    digits.refuse_digits(text, request)
    try:
        is_dump = text.startswith("0000000 ")  # decimal words as od prints them
        yield prints.text_table(digits.undump(text, request)[0] if is_dump else text, request)
    except ReadError:
        digits.refuse_digits(text, request, unreadable=True)
        raise


def load_counts(source: Source, stated: Request, expected: int | str | None) -> Sample:
    """Return the counts of a tally, whose categories alone are in the ``stated`` support."""
    request = replace(stated, support=None, labels=(), exact=True, tally=True)
    with opened(source, request) as (data, name), _cells(data, request) as table:
        counts, *means = read_tally(table, request, expected, stated)
    return Sample(counts, name, notes=tuple(request.notes), expected=means[0] if means else None)


def load(source: Source, request: Request) -> Sample:
    """Return a file's numbers or labels."""
    with opened(source, request) as (data, name), _cells(data, request) as table:
        columns = choose_columns(table, request)
        array, width, even, rounded = read_values(table.select(columns), request)
        if len(array) < (request.count or 0):
            cause = f"it holds {counted(len(array), 'value')}, fewer than "
            raise ReadError(Advice(cause, Option("count")))
        width, are_draws = _draws(array, width, even, request)
    support, integers, values = _typed(array, table.word_bits, request)
    rows = (values if integers is None else integers)[: even - even % width].reshape(-1, width)
    if are_draws:
        values = values[: rows.size].reshape(rows.shape)
        integers = None if integers is None else rows
    if request.support is None:
        request.notes += short_words(array, table.word_bits)
    if rounded:
        request.notes.append("the integers are rounded, and have lost their last digits")
        support = integers = None
    if request.count is not None:
        request.notes.append(f"stopped after the first {request.count:,}, as asked")
    column = table.name(columns[0]) if len(columns) == 1 else ""
    several = rows if min(rows.shape) > 1 else None
    return Sample(values, name, column or None, tuple(request.notes), support, integers, several)


def _draws(array: NDArray[Any], width: int, even: int, request: Request) -> tuple[int, bool]:
    """Return the length of a row, and whether each row is a draw without replacement."""
    if request.replace is not False:
        return width, False
    size = len((request.support or request.labels)[: len(array) + 1])
    if width == 1:  # a column may be several whole shuffles
        return (size, True) if 0 < size < len(array) and len(array) % size == 0 else (1, False)
    is_ragged = even - even % width < len(array)
    if (is_ragged or size <= len(array)) and len(np.unique(array)) == len(array):
        return width, False  # one draw, printed on several lines
    if is_ragged and len(array) != request.count:
        raise ReadError(f"draw {even // width + 1:,} has not the {width} values of those above")
    return width, True


def _typed(array: NDArray[Any], bits: int | None, request: Request) -> tuple[Any, Any, Any]:
    """Return a sample's support, integers and values."""
    if request.labels:
        return request.labels, None, np.array(request.labels)[array]
    support = request.support or (range(2**bits) if bits else None)
    if not (support or request.wants_integers(array[:HEAD_ROWS].tolist())):
        # Single precision stays as it is: the tests allow for the bits that it lacks.
        single = array.dtype.kind == "f" and array.itemsize <= 4
        return None, None, np.require(array, np.float32 if single else np.float64, "W")
    is_range, kind = request.support is not None and request.modulus is None, array.dtype.kind
    is_signed = kind != "O" and (array.min() < 0 or (is_range and int(array.max()) < 2**63))
    integers = np.require(array, "i8" if is_signed else None if kind in "uO" else "u8", "W")
    if not support or is_range or request.exact:
        return support, integers if support else None, integers
    return support, integers, _fractions(integers, support.stop)


def _fractions(values: NDArray[Any], modulus: int) -> NDArray[Any]:
    """Divide as the generators do: correctly rounded to 2**53, then truncated, so below 1."""
    if modulus <= 2**53:
        return np.asarray(values / np.float64(modulus), np.float64)
    if modulus.bit_count() == 1 and modulus <= 2**64:
        leading = values.astype(np.uint64, copy=False) >> np.uint64(modulus.bit_length() - 54)
    else:
        leading = np.fromiter(((int(x) << 53) // modulus for x in values), np.uint64, len(values))
    return leading * 2.0**-53
