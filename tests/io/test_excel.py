import io
import sys
import zipfile

import openpyxl
import pytest

from rngext.io import ReadError, read


def workbook(**sheets):
    book = openpyxl.Workbook()
    book.remove(book.active)
    for title, rows in sheets.items():
        sheet = book.create_sheet(title)
        for row in rows:
            sheet.append(row)
    stream = io.BytesIO()
    book.save(stream)
    return io.BytesIO(stream.getvalue())


@pytest.mark.parametrize(
    "rows",
    [
        [[0.44], [0.81], [0.14]],
        [
            ["My RAND() values"],
            [],
            [None, "run", 'the "u"\nvalue'],
            *([None, i + 1, x] for i, x in enumerate([0.44, 0.81, 0.14])),
        ],
        [[0.44, "0.81"], [0.14]],
        [["u"], ["0,44"], ["0,81"], ["0,14"]],
    ],
)
def test_layouts(rows):
    assert read(workbook(Notes=[["read me"]], Data=rows)).values.tolist() == [0.44, 0.81, 0.14]


def test_several_sheets_of_numbers_need_a_choice():
    sheets = {"First": [[0.1]], "Second": [[0.2]]}
    with pytest.raises(ReadError, match=r"'First', 'Second'.*sheet="):
        read(workbook(**sheets))
    assert read(workbook(**sheets), sheet="second").values.tolist() == [0.2]
    assert read(workbook(**sheets), sheet=1).values.tolist() == [0.1]


@pytest.mark.parametrize(
    ("cell", "shown"), [("=RAND()", "#UNCALCULATED!"), ("#DIV/0!", "#DIV/0!"), (True, "True")]
)
def test_a_cell_without_a_number_is_reported(cell, shown):
    with pytest.raises(ReadError, match=f"row 3: '{shown}'"):
        read(workbook(Data=[["u"], [0.1], [cell], [0.3]]))


def test_damaged_and_oversized_archives(monkeypatch):
    data = workbook(Data=[[0.1]]).getvalue()
    with pytest.raises(ReadError, match=r"not a sound \.xlsx"):
        read(io.BytesIO(data[:-100]))
    other = io.BytesIO()
    with zipfile.ZipFile(other, "w") as archive:
        archive.writestr("x.npy", "")
    with pytest.raises(ReadError, match=r"no \.xlsx workbook"):
        read(io.BytesIO(other.getvalue()))
    monkeypatch.setattr("rngext.io._cells.workbook.MAX_WORKBOOK_BYTES", len(data))
    with pytest.raises(ReadError, match="when unpacked; save the sheet"):
        read(io.BytesIO(data))


def test_a_missing_extra_gives_the_install_command(monkeypatch):
    book = workbook(Data=[[0.1]])
    monkeypatch.setitem(sys.modules, "openpyxl", None)
    with pytest.raises(ImportError, match=r'pip install "\.\[xlsx\]"'):
        read(book)
