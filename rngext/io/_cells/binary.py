"""Values stored in binary: bare words and floats, ``.npy`` and Parquet."""

import codecs
import math
import re
from collections.abc import Callable, Sequence
from typing import Any

import numpy as np
from numpy.lib import format as npy
from numpy.typing import NDArray

from rngext.io._bytes import Input
from rngext.io._cells.dialect import Dialect
from rngext.io._cells.table import HEAD_ROWS, Table, array_table
from rngext.io._request import (
    MAX_TEXT_BYTES,
    ReadError,
    Request,
    check_count,
    check_limit,
    decoding,
)
from rngext.io._signatures import float_format
from rngext.io.formats import BINARY, MAX_VALUES, WORDS
from rngext.io.wording import advice, counted


def words_table(source: Input, request: Request) -> Table:
    """Return little-endian words or floats."""
    dtype = BINARY[str(request.format)]
    note_other_format(source.start, request)
    if request.count is None:
        check_count(source.size // dtype.itemsize)
    # One buffer that grows takes half the memory of pieces that are joined.
    data, size = bytearray(), (request.count or MAX_VALUES + 1) * dtype.itemsize
    while piece := source.read(min(size - len(data), 2**20)):
        data += piece
    check_count(len(data) // dtype.itemsize)
    check_whole_words(len(data), dtype)
    bits = 8 * dtype.itemsize if request.format in WORDS else None
    return array_table(np.frombuffer(data, dtype), request, bits)


def check_whole_words(size: int, dtype: np.dtype[Any]) -> None:
    """Refuse a number of bytes that ends inside a word."""
    count, spare = divmod(size, dtype.itemsize)
    if spare:
        cause = f"it ends {counted(spare, 'byte')} into a word"
        mend = "check {}, or read the whole words with {}"
        raise ReadError(cause, mend, format=..., count=count or ...)


def note_other_format(start: bytes, request: Request) -> None:
    """Say so if the bytes are plainly not of the stated format, which would fail the tests."""
    kind = float_format(start)
    # Random bytes are never printable for long.
    if re.fullmatch(rb"[\t\n\r -~]{64,}", start.removeprefix(codecs.BOM_UTF8)):
        request.notes.append(advice("its bytes are those of text, which needs no {}", format=...))
    elif start.count(b"\n") == start.count(b"\r\n") > 4:
        raise ReadError(
            "it was written in Windows' text mode, which put a byte 13 before each byte 10; "
            "open the output with 'wb', or call _setmode(_fileno(stdout), _O_BINARY)"
        )
    elif kind not in (None, request.format) and request.support is None:
        request.notes.append(advice("its bytes are those of floats, which need {}", format=kind))


def npy_table(source: Input, request: Request) -> Table:
    """Return an array's rows, or its records."""
    with decoding(".npy"):
        first_version = npy.read_magic(source) == (1, 0)
        read_header = npy.read_array_header_1_0 if first_version else npy.read_array_header_2_0
        shape, fortran_order, dtype = read_header(source)
    if dtype.hasobject:
        raise ReadError("it holds pickled objects, which are never loaded; save a numeric array")
    if min(shape, default=1) <= 0 or not dtype.itemsize:
        raise ReadError("it holds no numbers")
    if request.count is not None and shape and not fortran_order:
        shape = (min(shape[0], request.count), *shape[1:])
    size = math.prod(shape) * dtype.itemsize
    check_count(max(math.prod(shape), size // 16))
    data = source.read(size)
    if len(data) < size:
        raise ReadError(f"it is cut short: {len(data):,} of {size:,} bytes of values are there")
    if request.count is None and source.read(1):
        raise ReadError("more data follows the array", "read its first values with {}", count=...)
    array = np.frombuffer(data, dtype).reshape(shape, order="F" if fortran_order else "C")
    if not dtype.names:
        return array_table(array, request)
    fields = [array.ravel()[name] for name in dtype.names]
    head = {name: x.flat[:HEAD_ROWS].tolist() for name, x in zip(dtype.names, fields, strict=True)}
    return _records(head, lambda chosen: np.column_stack([fields[i] for i in chosen]), request)


def _records(
    head: dict[str, list[Any]], select: Callable[[Sequence[int]], NDArray[Any]], request: Request
) -> Table:
    """Return the table of typed fields, in which text is no number even if it is all digits."""
    show = str if request.labels else lambda x: repr(x) if isinstance(x, str) else str(x)
    cells = [["" if x is None else show(x) for x in column] for column in head.values()]
    return Table(cells, list(head), Dialect.stated(request), select, len(head))


def parquet_table(source: Input, request: Request) -> Table:
    """Return the columns of a Parquet file, of which only those chosen are unpacked."""
    check_limit(source.size, MAX_TEXT_BYTES, "bytes", "")
    check_limit(len(data := source.read(MAX_TEXT_BYTES + 1)), MAX_TEXT_BYTES, "bytes", "")
    with decoding("Parquet", "parquet"):
        import pyarrow as arrow  # type: ignore[import-untyped, import-not-found, unused-ignore]
        from pyarrow import parquet  # type: ignore[import-untyped, import-not-found, unused-ignore]

        file = parquet.ParquetFile(arrow.BufferReader(data))
        if not (rows := min(file.metadata.num_rows, request.count or file.metadata.num_rows)):
            raise ReadError("it holds no numbers")
        head = next(file.iter_batches(HEAD_ROWS)).to_pydict()
    # pandas stores an index that is no plain count as a column.
    index = (file.schema_arrow.pandas_metadata or {}).get("index_columns", [])
    head = {name: [None] if name in index else cells for name, cells in head.items()}

    def select(chosen: Sequence[int]) -> NDArray[Any]:
        check_count(request.count or rows * len(chosen))
        names = [list(head)[i] for i in chosen]
        with decoding("Parquet"):
            table = (
                next(file.iter_batches(rows, columns=names)) if request.count else file.read(names)
            )
            return np.ma.column_stack([_masked(table[name], arrow) for name in names])

    return _records(head, select, request)


def _masked(column: Any, arrow: Any) -> NDArray[Any]:
    if arrow.types.is_decimal(column.type):
        column = column.cast("string").cast("double")  # by way of its digits, the nearest double
    if not (arrow.types.is_integer(column.type) or arrow.types.is_floating(column.type)):
        return np.ma.array(column.to_pylist(), mask=column.is_null())
    return np.ma.array(column.fill_null(0).to_numpy(), mask=column.is_null())
