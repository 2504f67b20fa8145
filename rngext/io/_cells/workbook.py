"""The cells of a sheet in an ``.xlsx`` workbook."""

import zipfile
from io import BytesIO
from itertools import chain, islice
from typing import Any

from rngext.io._bytes import Input
from rngext.io._cells.delimited import tabbed_table
from rngext.io._cells.dialect import Dialect
from rngext.io._cells.table import HEAD_ROWS, Table
from rngext.io._request import (
    MAX_ITEMS,
    MAX_WORKBOOK_BYTES,
    ReadError,
    Request,
    check_limit,
    choose,
    decoding,
)
from rngext.io.wording import listing, quote
from rngext.thread_warnings import thread_filter

_MAX_ROWS = 2**20
_MEND = "save the sheet as CSV"


def workbook_table(source: Input, request: Request) -> Table:
    """Return the sheet that the request names, or the only one with values."""
    data = source.read(MAX_WORKBOOK_BYTES + 1)
    check_limit(len(data), MAX_WORKBOOK_BYTES, "bytes", _MEND)
    # openpyxl warns of styles and extensions that it skips; none of them is a value.
    with decoding(".xlsx", "xlsx"), thread_filter("ignore"):
        sizes = {x.filename: x.file_size for x in zipfile.ZipFile(BytesIO(data)).infolist()}
        if not any(name.startswith("xl/") for name in sizes):
            raise ReadError("it is a ZIP archive but no .xlsx workbook; save it as CSV or .npy")
        check_limit(sum(sizes.values()), MAX_WORKBOOK_BYTES, "bytes when unpacked", _MEND)
        rows = _read_sheet(data, request)
    return tabbed_table(rows, request)


def _open(data: bytes, *, formulas: bool) -> list[Any]:
    import openpyxl  # type: ignore[import-untyped, unused-ignore]

    book = openpyxl.load_workbook(BytesIO(data), read_only=True, data_only=not formulas)
    for sheet in book.worksheets:
        sheet.reset_dimensions()  # some writers record a wrong size, which would cut it short
    return list(book.worksheets)


def _choose_sheet(sheets: list[Any], request: Request) -> int:
    if request.sheet is not None:
        return choose("sheet", request.sheet, [sheet.title for sheet in sheets])
    is_value = Dialect(labels=frozenset(request.labels)).is_value
    heads = (chain(*islice(sheet.values, HEAD_ROWS)) for sheet in sheets)
    filled = [i for i, x in enumerate(heads) if any(is_value(str(c).replace(",", ".")) for c in x)]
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
    for cells in islice(sheets[index].values, _MAX_ROWS):
        rows.append([_cell_text(cell, request) for cell in cells])
        width = max(width, len(cells))
        check_limit(width * len(rows), MAX_ITEMS, "cells", _MEND)
    if any("" in row for row in rows):
        # A formula that was never calculated has no stored value, and would pass for empty.
        for row, formulas in zip(rows, _open(data, formulas=True)[index].values, strict=False):
            for i, formula in enumerate(formulas):
                if formula is not None and not row[i] and not str(formula).isspace():
                    row[i] = "#UNCALCULATED!"
    return [row + [""] * (width - len(row)) for row in rows]


def _cell_text(cell: object, request: Request) -> str:
    if isinstance(cell, float):
        return repr(cell).replace(".", request.decimal or ".")
    text = "" if cell is None else " ".join(str(cell).split())
    return '"' + text.replace('"', '""') + '"' if '"' in text else text
