"""Turn a sheet of an ``.xlsx`` workbook into tab-separated text, a line for each row."""

import zipfile
from collections.abc import Iterator
from io import BytesIO
from itertools import islice
from typing import Any

from rngext.io._request import MAX_WORKBOOK_BYTES, ReadError, Request, choose
from rngext.io._table.cells import Dialect
from rngext.io.wording import listing, quote
from rngext.thread_warnings import thread_filter

_MAX_ROWS = 2**20
_MAX_CELLS = 2 * 10**7


def sheet_text(data: bytes, request: Request) -> str:
    """Return the text of the sheet that the request names, or of the only one with numbers."""
    try:
        _check_archive(data)
        # openpyxl warns of styles and extensions that it skips; none of them is a value.
        with thread_filter("ignore"):
            return _read_sheet(data, request)
    except (ReadError, ImportError, MemoryError):
        raise
    except Exception as error:  # a damaged workbook fails anywhere in zipfile, XML or openpyxl
        raise ReadError(f"it is not a sound .xlsx workbook ({quote(str(error))})") from error


def _check_archive(data: bytes) -> None:
    too_large = ReadError(
        f"the workbook unpacks to more than the limit of {MAX_WORKBOOK_BYTES >> 20} MiB; "
        "save the sheet as CSV"
    )
    if len(data) > MAX_WORKBOOK_BYTES:
        raise too_large
    with zipfile.ZipFile(BytesIO(data)) as archive:
        members = archive.infolist()
    if not any(member.filename.startswith("xl/") for member in members):
        raise ReadError("it is a ZIP archive but no .xlsx workbook; save it as CSV, .npy or .xlsx")
    if sum(member.file_size for member in members) > MAX_WORKBOOK_BYTES:
        raise too_large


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


def _rows(sheet: Any) -> Iterator[tuple[Any, ...]]:
    return islice(sheet.iter_rows(values_only=True), _MAX_ROWS)


def _choose_sheet(sheets: list[Any], request: Request) -> int:
    if request.sheet is not None:
        return choose("sheet", request.sheet, [sheet.title for sheet in sheets])
    is_number = Dialect("\t").is_number
    numeric = [
        i
        for i, sheet in enumerate(sheets)
        if any(
            is_number(str(x).replace(",", ".")) for row in islice(_rows(sheet), 1000) for x in row
        )
    ]
    if len(numeric) > 1:
        titles = listing([quote(sheets[i].title) for i in numeric])
        raise ReadError(f"sheets {titles} all hold numbers; choose one with --sheet")
    return numeric[0] if numeric else 0


def _read_sheet(data: bytes, request: Request) -> str:
    sheets = _open(data, formulas=False)
    index = _choose_sheet(sheets, request)
    if len(sheets) > 1:
        request.notes.append(f"sheet {quote(sheets[index].title)} of {len(sheets)}")
    rows, width = [], 0
    for cells in _rows(sheets[index]):
        rows.append([_cell_text(cell, request) for cell in cells])
        width = max(width, len(cells))
        if width * len(rows) > _MAX_CELLS:
            raise ReadError(f"the sheet spans more than the limit of {_MAX_CELLS:,} cells")
    if any("" in row for row in rows):
        # A formula that was never calculated has no stored value, and would pass for empty.
        for row, formulas in zip(rows, _rows(_open(data, formulas=True)[index]), strict=False):
            for i, formula in enumerate(formulas):
                if formula is not None and not row[i] and not str(formula).isspace():
                    row[i] = "#UNCALCULATED!"
    return "\n".join("\t".join(row + [""] * (width - len(row))) for row in rows)


def _cell_text(cell: object, request: Request) -> str:
    if isinstance(cell, float):
        return repr(cell).replace(".", request.decimal or ".")
    text = "" if cell is None else " ".join(str(cell).split())
    return '"' + text.replace('"', '""') + '"' if '"' in text else text
