"""The straight line from a source's bytes and text to its cells, chosen columns and values."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from rngext.io._bytes import Source, opened
from rngext.io._cells.dispatch import find_table
from rngext.io._cells.table import HEAD_ROWS
from rngext.io._columns import choose_columns
from rngext.io._request import ReadError, Request
from rngext.io._sample import Sample
from rngext.io._tally import read_tally
from rngext.io._values.reader import read_values
from rngext.io.wording import counted, short_words
from rngext.options import Advice, Option


def load_counts(
    source: Source, request: Request, expected: int | str | None, stated: Request
) -> Sample:
    """Return the counts of a tally."""
    with opened(source, request) as (data, name), find_table(data, request) as table:
        counts, *means = read_tally(table, request, expected, stated)
    return Sample(counts, name, notes=tuple(request.notes), expected=means[0] if means else None)


def load(source: Source, request: Request) -> Sample:
    """Return a file's numbers or labels."""
    with opened(source, request) as (data, name), find_table(data, request) as table:
        columns = choose_columns(table, request)
        array, (height, width), rounded = read_values(table.select(columns), request)
        if not len(array := array[: request.count]):
            raise ReadError("it holds no numbers")
        if len(array) < (request.count or 0):
            cause = f"it holds {counted(len(array), 'value')}, fewer than "
            raise ReadError(Advice(cause, Option("count")))
        support, integers, values = _typed(array, table.word_bits, request)
        if request.replace is False and width == 1 and (size := _deck_size(array, request)):
            height, width = len(array) // size, size
        in_rows = min(height, len(array) // width) * width
        rows = (values if integers is None else integers)[:in_rows].reshape(-1, width)
        if request.replace is False and _are_draws(rows, array, request):
            values = values[:in_rows].reshape(rows.shape)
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


def _typed(array: NDArray[Any], bits: int | None, request: Request) -> tuple[Any, Any, Any]:
    """Return a sample's support, integers and values."""
    if request.labels:
        return request.labels, None, np.array(request.labels)[array]
    support = request.support or (range(2**bits) if bits else None)
    if support is not None:
        is_range = request.support is not None and request.modulus is None
        integers = _as_integers(array, signed=is_range)
        is_scaled = not (is_range or request.exact)
        return support, integers, _fractions(integers, support.stop) if is_scaled else integers
    if request.wants_integers(array[:HEAD_ROWS].tolist()):
        return None, None, _as_integers(array)
    # Single precision stays as it is: the tests allow for the bits that it lacks.
    single = array.dtype.kind == "f" and array.itemsize <= 4
    return None, None, np.require(array, np.float32 if single else np.float64, "W")


def _deck_size(array: NDArray[Any], request: Request) -> int:
    """Return the number of categories if a column can be several whole shuffles of them, or 0."""
    size = len((request.support or request.labels)[: len(array)])
    return size if 0 < size < len(array) and len(array) % size == 0 else 0


def _are_draws(rows: NDArray[Any], array: NDArray[Any], request: Request) -> bool:
    """Whether each row is a draw without replacement. One draw may be printed on several lines."""
    is_ragged = rows.size < len(array)
    is_shuffle = not (request.support or request.labels)[len(array) :]
    if rows.shape[1] == 1 or ((is_ragged or is_shuffle) and len(np.unique(array)) == len(array)):
        return False
    if is_ragged and len(array) != request.count:
        raise ReadError(f"draw {len(rows) + 1:,} has not the {rows.shape[1]} values of those above")
    return True


def _as_integers(values: NDArray[Any], signed: bool = False) -> NDArray[Any]:
    """Give whole numbers an integer type, a signed one if they need it or if it is wanted."""
    if values.dtype.kind != "O":
        if values.min() < 0 or (signed and int(values.max()) < 2**63):
            return values.astype(np.int64)
        if values.dtype.kind != "u":
            return values.astype(np.uint64)
    return np.require(values, requirements="W")


def _fractions(values: NDArray[Any], modulus: int) -> NDArray[Any]:
    """Divide as the generators do: correctly rounded to 2**53, then truncated, so below 1."""
    if modulus <= 2**53:
        return np.asarray(values / np.float64(modulus), np.float64)
    if modulus.bit_count() == 1 and modulus <= 2**64:
        leading = values.astype(np.uint64, copy=False) >> np.uint64(modulus.bit_length() - 54)
    else:
        leading = np.fromiter(((int(x) << 53) // modulus for x in values), np.uint64, len(values))
    return leading * 2.0**-53
