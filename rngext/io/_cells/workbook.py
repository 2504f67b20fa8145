"""The cells of a sheet in an ``.xlsx`` workbook."""

import zipfile
from collections.abc import Iterator
from io import BytesIO
from itertools import islice
from typing import Any

from rngext.io._bytes import Input
from rngext.io._cells.delimited import tabbed_table
from rngext.io._cells.dialect import Dialect
from rngext.io._cells.table import Table
from rngext.io._request import MAX_ITEMS, MAX_WORKBOOK_BYTES, ReadError, Request, choose
from rngext.io.wording import listing, quote
from rngext.thread_warnings import thread_filter

_MAX_ROWS = 2**20


def workbook_table(source: Input, request: Request) -> Table:
    """Return the sheet that the request names, or the only one with values."""
    data = source.read(MAX_WORKBOOK_BYTES + 1)
    try:
        _check_archive(data)
        # openpyxl warns of styles and extensions that it skips; none of them is a value.
        with thread_filter("ignore"):
            rows = _read_sheet(data, request)
    except (ReadError, ImportError, MemoryError):
        raise
    except Exception as error:  # a damaged workbook fails anywhere in zipfile, XML or openpyxl
        raise ReadError(f"it is not a sound .xlsx workbook ({quote(str(error))})") from error
    return tabbed_table(rows, request)


def _check_archive(data: bytes) -> None:
    size = len(data)
    if size <= MAX_WORKBOOK_BYTES:
        members = zipfile.ZipFile(BytesIO(data)).infolist()
        if not any(member.filename.startswith("xl/") for member in members):
            raise ReadError("it is a ZIP archive but no .xlsx workbook; save it as CSV or .npy")
        size = sum(member.file_size for member in members)
    if size > MAX_WORKBOOK_BYTES:
        limit = f"the limit of {MAX_WORKBOOK_BYTES >> 20} MiB"
        raise ReadError(f"the workbook unpacks to more than {limit}; save the sheet as CSV")


def _open(data: bytes, *, formulas: bool) -> list[Any]:
    try:
        import openpyxl  # type: ignore[import-untyped, unused-ignore]
    except ImportError as error:
        raise ImportError(
            'reading .xlsx needs openpyxl: run pip install ".[xlsx]" in the rngext checkout'
        ) from error
    book = openpyxl.load_workbook(BytesIO(data), read_only=True, data_only=not formulas)
    for sheet in book.worksheets:
        # Some writers record a wrong size, which would cut the sheet short.
        sheet.reset_dimensions()
    return list(book.worksheets)


def _rows(sheet: Any, most: int = _MAX_ROWS) -> Iterator[tuple[Any, ...]]:
    return islice(sheet.iter_rows(values_only=True), most)


def _choose_sheet(sheets: list[Any], request: Request) -> int:
    if request.sheet is not None:
        return choose("sheet", request.sheet, [sheet.title for sheet in sheets])
    is_value = Dialect("\t", labels=frozenset(request.labels)).is_value
    filled = [
        i
        for i, sheet in enumerate(sheets)
        if any(is_value(str(x).replace(",", ".")) for row in _rows(sheet, 1000) for x in row)
    ]
    if len(filled) > 1:
        titles = listing([quote(sheets[i].title) for i in filled])
        raise ReadError(f"sheets {titles} all hold values", "choose one with {}", sheet=...)
    return filled[0] if filled else 0


def _read_sheet(data: bytes, request: Request) -> list[list[str]]:
    sheets = _open(data, formulas=False)
    index = _choose_sheet(sheets, request)
    if len(sheets) > 1:
        request.notes.append(f"sheet {quote(sheets[index].title)} of {len(sheets)}")
    rows, width = [], 0
    for cells in _rows(sheets[index]):
        rows.append([_cell_text(cell, request) for cell in cells])
        width = max(width, len(cells))
        if width * len(rows) > MAX_ITEMS:
            raise ReadError(f"the sheet spans more than the limit of {MAX_ITEMS:,} cells")
    if any("" in row for row in rows):
        # A formula that was never calculated has no stored value, and would pass for empty.
        for row, formulas in zip(rows, _rows(_open(data, formulas=True)[index]), strict=False):
            for i, formula in enumerate(formulas):
                if formula is not None and not row[i] and not str(formula).isspace():
                    row[i] = "#UNCALCULATED!"
    return [row + [""] * (width - len(row)) for row in rows]


def _cell_text(cell: object, request: Request) -> str:
    if isinstance(cell, float):
        return repr(cell).replace(".", request.decimal or ".")
    text = "" if cell is None else " ".join(str(cell).split())
    return '"' + text.replace('"', '""') + '"' if '"' in text else text
