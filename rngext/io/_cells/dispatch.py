"""Hand a source to the reader of its format."""

from collections.abc import Iterator
from contextlib import contextmanager

from rngext.io._bytes import Input
from rngext.io._cells import binary, digits, lists, prints, workbook
from rngext.io._cells.table import Table
from rngext.io._request import MARKS, ReadError, Request
from rngext.io._signatures import find_format
from rngext.io._text import decode
from rngext.io.formats import BINARY, DIGITS

_TEXT_OPTIONS = ("skip", *MARKS, "encoding")


@contextmanager
def find_table(source: Input, request: Request) -> Iterator[Table]:
    """Yield the source's cells. If text then proves unreadable, see whether a format would do."""
    kind = request.format or find_format(source.start)
    if kind in BINARY:
        request.refuse("binary values", "column", "sheet", *_TEXT_OPTIONS)
        yield binary.words_table(source, request)
    elif kind in ("npy", "parquet"):
        request.refuse(f"a .{kind} file", "sheet", *_TEXT_OPTIONS)
        yield (binary.npy_table if kind == "npy" else binary.parquet_table)(source, request)
    elif kind == "xlsx":
        request.refuse("a workbook", "delimiter", "encoding")
        yield workbook.workbook_table(source, request)
    else:
        request.refuse(f"the format {kind}", "sheet", *(MARKS if kind in DIGITS else ()))
        text = decode(source, request, lists.may_be_enclosed)
        if request.format is not None:
            yield (digits.digits_table if kind in DIGITS else prints.text_table)(text, request)
            return
        digits.refuse_digits(text, request)
        try:
            is_dump = text.startswith("0000000 ")  # decimal words as od prints them
            yield prints.text_table(
                digits.without_offsets(text, request)[0] if is_dump else text, request
            )
        except ReadError:
            digits.refuse_digits(text, request, unreadable=True)
            raise
