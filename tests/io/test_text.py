import io
import re
from fractions import Fraction

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from rngext.cli._spelling import spell
from rngext.io import ReadError, _request, _text, read, read_exact
from rngext.io._values import reader as _reader

CLEAN = [0.44, 0.81, 0.14, 0.05, 0.93, 0.5]
MINSTD0 = [pow(16807, n, 2**31 - 1) for n in range(1, 7)]


def lines(template, values=CLEAN):
    return "".join(template.format(x=x, i=i, n=i + 1) + "\n" for i, x in enumerate(values))


def commas(text):
    return text.replace(".", ",")


def load(text, reader=read, **options):
    return reader(io.BytesIO(text.encode() if isinstance(text, str) else text), **options)


ONE = lines("{x}")
SAME = {
    "one column": ONE,
    "no last newline": ONE.strip(),
    "header": "u\n" + ONE,
    "header of two words": "random value\n" + ONE,
    "title with numbers": "Table 7.1: 6 numbers, seed 42\n\nu\n" + ONE,
    "title that starts with a number": "6 random numbers\n" + ONE,
    "savetxt": "# u\n" + lines("{x:.18e}"),
    "Fortran": lines("  {x:.3E}").replace("E", "D"),
    "no leading zero": ONE.replace("0.", "."),
    "comments": ONE.replace("0.14", "# second run\n0.14"),
    "empty rows": "\n\n" + lines("{x}\n \n"),
    "empty spreadsheet rows": "i,u\n,\n" + lines("{n},{x}\n,"),
    "margin": ",,\n,My data,\n,u,\n" + lines(",{x},"),
    "CRLF": ONE.replace("\n", "\r\n") + "\x1a",
    "CR": ONE.replace("\n", "\r"),
    "quoted": '"u"\n' + lines('"{x}"'),
    "trailing commas": lines("{x},"),
    "R write.csv": '"","x"\n' + lines('"{n}",{x}'),
    "R write.csv2": '"";"x"\n' + commas(lines('"{n}";{x}')),
    "R write.table": '"x"\n' + lines('"{n}" {x}'),
    "R print": "[1] 0.44 0.81 0.14 0.05\n[5] 0.93 0.50\n",
    "R print of one line": "[1] 0.44 0.81 0.14 0.05 0.93 0.50\n",
    "pandas": ",u\n" + lines("{i},{x}"),
    "pandas without names": ",0\n" + lines("{i},{x}"),
    "pandas saved twice": ",Unnamed: 0,u\n" + lines("{i},{i},{x}"),
    "pandas filtered": ",u\n" + lines("{n}7,{x}"),
    "row numbers without header": lines("{n}\t{x}"),
    "one numbered row": "1.," + ",".join(map(str, CLEAN)),
    "Markdown": "| run | u |\n|:--|--:|\n" + lines("| {n} | **{x}** |"),
    "row numbers last": "u,run\n" + lines("{x},{n}"),
    "numbered list": lines("{n}. {x}"),
    "space after comma": "run, u\n" + lines("{n}, {x}"),
    "dates and names": "day,who,u\n" + lines('2024-01-0{n},"Ng, A",{x}'),
    "spaces between tabs": "who\tu\n" + lines("Player {n}7\t{x}"),
    "header of two lines": 'run,"uniform\nvalue"\n' + lines("{n},{x}"),
    "sep line": "sep=;\nrun;u\n" + commas(lines("{n};{x}")),
    "decimal commas": commas(ONE),
    "quoted decimal commas": "run,u\n" + lines('{n},"{x}"').replace("0.", "0,"),
    "scientific decimal commas": commas(lines("{x:.2E}")),
    "grid": "0.44 0.81 0.14\n0.05  0.93\t0.5\n",
    "grid with title": "Table 7.1 Some random numbers\n0.44 0.81 0.14\n0.05 0.93 0.5\n",
    "title as wide as the grid": "Table 7.1 Numbers\n0.44 0.81 0.14\n0.05 0.93 0.5\n",
    "long preamble": "# a remark\n" * 400 + lines("{n},{x}"),
    "grid with short last row": "0.44,0.81,0.14,0.05\n0.93,0.5,,\n",
    "grid with decimal commas": "0,44 0,81 0,14\n0,05 0,93 0,5\n",
    "grid with semicolons": "Zufall;;\n0,44;0,81;0,14\n0,05;0,93;0,5\n",
    "one line": "0.44, 0.81, 0.14, 0.05, 0.93, 0.5",
    "Python list": str(CLEAN),
    "NumPy array": "[[0.44 0.81 0.14]\n [0.05 0.93 0.5 ]]\n",
    "full-width digits": ONE.replace("0.44", "０．４４"),
}


@pytest.mark.parametrize("name", SAME)
def test_variants_give_the_clean_values(name):
    assert load(SAME[name]).values.tolist() == CLEAN


@pytest.mark.parametrize(
    "encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp1252"]
)
def test_encodings(encoding):
    sample = load(("n°;Größe\r\n" + commas(lines("{n};{x}\r"))).encode(encoding), column="größe")
    assert (sample.values.tolist(), sample.column) == (CLEAN, "Größe")


@pytest.mark.parametrize(("encoding", "name"), [("cp1251", "число"), ("cp932", "乱数")])
def test_a_code_page_changes_names_but_never_values(encoding, name):
    data = f"{name}\n{ONE}".encode(encoding)
    assert load(data).values.tolist() == CLEAN
    assert "encoding=" in str(load(data))
    assert load(data, encoding=encoding).column == name


TWO = "a,b\n0.1,0.2\n0.3,0.4\n"
SETTLED = [
    (TWO, "columns 1 ('a'), 2 ('b')", "--column", {"column": "b"}, [0.2, 0.4]),
    (TWO, "columns 1 ('a'), 2 ('b')", "--column", {"column": 1}, [0.1, 0.3]),
    (TWO, "columns 1 ('a'), 2 ('b')", "--grid", {"grid": True}, [0.1, 0.2, 0.3, 0.4]),
    ("0,1\n0.1,0.2\n0.3,0.4\n", "1 ('0'), 2 ('1')", "--grid", {"grid": True}, [0.1, 0.2, 0.3, 0.4]),
    ("  [,1] [,2]\n[1,] 0.1 0.2\n[2,] 0.3 0.4\n", "[,2]", "--column", {"column": 3}, [0.2, 0.4]),
    ("17 0.1\n4 0.2\n9 0.3\n", "columns 1", "--column", {"column": "2"}, [0.1, 0.2, 0.3]),
    (lines("{n}.5 {x}"), "columns 1", "--column", {"column": 2}, CLEAN),
    ("12,5\n3,25\n", "line 1: '12,5'", "--decimal ,", {"decimal": ","}, [12.5, 3.25]),
    ("12,5\n3,25\n", "line 1: '12,5'", "--delimiter ,", {"delimiter": ","}, [12, 5, 3, 25]),
    ("1,234\n56,789\n", "line 1: '1,234'", "--thousands ,", {"thousands": ","}, [1234, 56789]),
    ("1 234\n56 789\n", "line 1: '1 234'", "--thousands", {"thousands": " "}, [1234, 56789]),
    ('"1,234"\n"5,678"\n', "line 1", "--decimal ,", {"decimal": ","}, [1.234, 5.678]),
    ("0\n0.1\n0.2\n", "line 1: '0'", "--skip 1", {"skip": 1}, [0.1, 0.2]),
    ("0\n0.1\n0.2\n", "line 1: '0'", "--skip 0", {"skip": 0}, [0, 0.1, 0.2]),
    ("seed,42\nrun,u\n" + lines("{n},{x}"), "line 1", "--skip 2", {"skip": 2}, CLEAN),
    ("1 2 3\n4\n5 6 7\n", "line 2: 1 cell", "--grid", {"grid": True}, [1, 2, 3, 4, 5, 6, 7]),
    ("u\n0.1\nNA\n0.3\n", "line 3: 'NA'", "--skip-invalid", {"skip_invalid": True}, [0.1, 0.3]),
]


@pytest.mark.parametrize(("text", "where", "option", "options", "values"), SETTLED)
def test_a_refusal_names_the_place_and_the_option_that_settles_it(
    text, where, option, options, values
):
    with pytest.raises(ReadError, match=re.escape(where)) as error:
        load(text)
    assert option in spell(error.value.advice)
    assert load(text, **options).values.tolist() == values


@pytest.mark.parametrize(
    "cell", ["NA", "nan", "inf", "#N/A", "#DIV/0!", "O.44", "0.4a", "44%", "0.4.4", "1e999", "1_0"]
)
@pytest.mark.parametrize("position", [1, 3])
def test_a_bad_cell_is_never_taken_for_a_header_or_a_comment(cell, position):
    rows = ONE.split()
    rows.insert(position - 1, cell)
    with pytest.raises(ReadError, match=f"line {position}: '{re.escape(cell)}'"):
        load("\n".join(rows))
    sample = load("\n".join(rows), skip_invalid=True)
    assert sample.values.tolist() == CLEAN
    assert f"left out 1 invalid cell, the first in line {position}" in sample.notes


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("", "holds no numbers"),
        ("u\n", "holds no numbers"),
        ("i,u\n" + lines("{n},"), "holds no numbers"),
        ("u\nabout 0.3\n" + ONE, "line 2"),
        ("i,u\n" + lines("{n},{x}%"), "line 2, column 2: '0.44%'"),
        ("i,u\n1,\n2,0.2\n3,0.3\n", "line 2, column 2: the cell is empty"),
        ("i,u\n" + lines("{n},{x}") + "Mean,0.48\n", "line 8: this is a total or a mean"),
        ("0.1,0.2\n0,3,0.4\n0.5,0.6\n", "line 2: 3 cells where other rows have 2"),
        ("0.1,,0.3\n0.4,0.5,0.6\n", "line 1, column 2: the cell is empty"),
        ("0.1 x 0.3", "line 1, column 2: 'x'"),
        (ONE + "0,7\n", "line 7: '0,7' is not a number; its decimal mark"),
        ("who,u\n" + lines("A,{x}") + '"B,0.1\nC,0.2\n', "line 8: a quotation mark"),
    ],
)
def test_damage_is_reported(text, message):
    with pytest.raises(ReadError, match=re.escape(message)):
        load(text)


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"column": "valeu"}, "did you mean 'value'"),
        ({"column": 0}, "numbered from 1 to 3"),
        ({"column": "x"}, "columns 1, 2 are all named 'x'"),
        ({"column": 1, "grid": True}, "not both"),
        ({"encoding": "hex"}, "not a known text encoding"),
        ({"sheet": 1}, "does not apply"),
        ({"modulus": 1}, "modulus= must"),
        ({"skip": 10**12}, "no numbers"),
        ({"column": 3, "count": 3}, "2 values, fewer than count="),
        ({"delimiter": "."}, "delimiter= must"),
    ],
)
def test_bad_options(options, message):
    with pytest.raises(ValueError, match=message):
        load("x,x,value\n0.1,0.2,0.3\n0.4,0.5,0.6\n", **options)


def test_the_account_tells_all_that_was_left_out_in_plain_text():
    sample = load("\x1b[2Jtitle\ni,\x1b[31mu,v\n1,0.1,0.5\n2,0.2,0.6\n3,,0.7\n", column=2)
    assert str(sample).splitlines() == [
        "Read 2 values from the input, column '\\x1b[31mu'",
        "  skipped 1 line of text at the top, from '\\x1b[2Jtitle'",
        "  the column is empty from line 5 on",
    ]
    assert load('u\n0.1\n""\n0.3\n\n').notes == ("skipped 1 empty line",)
    assert np.asarray(sample).tolist() == [0.1, 0.2]


@pytest.mark.parametrize(
    ("template", "options"),
    [
        ("{x}", {}),
        ("{n},{x}", {}),
        ("{x:.18e}", {}),
        ("{x:#x}", {}),
        ("{x}.0", {}),
        ("{x:,}", {"thousands": ","}),
    ],
)
def test_integers(template, options):
    text = lines(template, MINSTD0)
    assert load(text, read_exact, **options).values.tolist() == MINSTD0
    assert load(text, modulus=2**31 - 1, **options).values.tolist() == [
        x / (2**31 - 1) for x in MINSTD0
    ]


@pytest.mark.parametrize("modulus", [2**53, 2**61 - 1, 2**64, 10**30, 2**128])
def test_wide_integers_stay_exact_and_below_one(modulus):
    integers = [modulus - 1, 0, modulus // 3] * 200
    text = lines("{x}", integers)
    assert load(text, read_exact).values.tolist() == integers
    assert load(text, modulus=modulus).values.tolist() == [
        int(Fraction(x, modulus) * 2**53) / 2**53 for x in integers
    ]


@pytest.mark.parametrize("cell", ["16", "-1", "1.5"])
def test_an_integer_out_of_range_is_found_deep_in_a_file(cell):
    with pytest.raises(ReadError, match=f"line 2001: '{cell}'.*modulus="):
        load("7\n" * 2000 + cell + "\n" + "7\n" * 2000, modulus=16)


LONG = np.random.default_rng(1).random(9000).tolist()


@pytest.mark.parametrize("template", ["{x}", "{n},{x},", '"{n}" {x}', '"a,b",{x}', "{n};{x}"])
def test_long_files_take_the_fast_path_and_report_the_right_line(template, monkeypatch):
    text = lines(template, LONG)
    text = commas(text) if ";" in template else text
    slow_lines, careful = [], _reader._Reader._careful
    monkeypatch.setattr(
        _reader._Reader, "_careful", lambda *a: slow_lines.extend(a[1]) or careful(*a)
    )
    assert load(text).values.tolist() == LONG
    assert len(slow_lines) < 100
    for damage in ("nan", "0.5,0.5 0.5;0.5"):
        rows = text.splitlines()
        rows[5000] = template.format(n=5001, x=damage)
        with pytest.raises(ReadError, match="line 5001"):
            load("\n".join(rows))


@pytest.mark.parametrize("damage", ["0.5,0.25", "0.5 0.25", "\t0.5", "0.5,", "1_0"])
def test_a_long_single_column_hides_no_second_cell(damage):
    text = lines("{x}", LONG[:5000]) + damage + "\n" + lines("{x}", LONG)
    with pytest.raises(ReadError, match="line 5001"):
        load(text, delimiter="\t")


def test_long_files_of_quoted_decimal_commas_or_of_one_line():
    assert load(commas(lines('{n},"{x}"', LONG))).values.tolist() == LONG
    assert load(str(LONG * 2)).values.tolist() == LONG * 2
    with pytest.raises(ReadError, match="line 1, value 18001: 'None'"):
        load(str([*LONG * 2, None]))


def test_a_subtotal_deep_in_a_file_is_no_value():
    with pytest.raises(ReadError, match="line 4001: this is a total"):
        load(lines("a,{x}", LONG[:4000]) + "Mean,0.5\n" + lines("b,{x}", LONG))


class Endless(io.RawIOBase):
    def read(self, size):
        return (b"0.5\n" * size)[:size]


def test_count_ends_an_endless_pipe():
    assert read(Endless(), count=5000).values.tolist() == [0.5] * 5000
    source = io.BytesIO(b"[1] 0.5\n" * 10**6)
    assert read(source, count=50).values.tolist() == [0.5] * 50
    assert source.tell() < 2**21


def test_limits(monkeypatch, tmp_path):
    with (tmp_path / "huge.txt").open("wb") as file:
        file.write(b"0.5\n" * 20000)
        file.truncate(2**30 + 1)
    with pytest.raises(ReadError, match=r"limit of 1 GiB.*count="):
        read(tmp_path / "huge.txt")
    monkeypatch.setattr(_text, "MAX_TEXT_BYTES", 10**5)
    with pytest.raises(ReadError, match="larger than the limit"):
        read(Endless())
    monkeypatch.setattr(_request, "MAX_VALUES", 5)
    with pytest.raises(ReadError, match="limit of 5 values"):
        load(ONE)


@given(
    values=st.lists(st.floats(1e-9, 1, exclude_max=True), min_size=6, max_size=30),
    marks=st.sampled_from([",.", ";.", ";,", "\t.", "\t,", " .", " ,", "|."]),
    spelling=st.sampled_from(["{!r}", "{:.17E}", '"{!r}"']),
    title=st.sampled_from(["", "Lab 3 data, May 2024\n", "# seed 42\n\n"]),
    shape=st.sampled_from(["bare", "named", "pandas", "R", "grid"]),
    newline=st.sampled_from(["\n", "\r\n", "\n\n"]),
    encoding=st.sampled_from(["utf-8", "utf-8-sig", "utf-16", "cp1252"]),
)
def test_any_mixture_of_habits_round_trips(
    values, marks, spelling, title, shape, newline, encoding
):
    delimiter, decimal = marks
    cells = [spelling.format(x).replace(".", decimal) for x in values]
    rows = {
        "bare": [[cell] for cell in cells],
        "named": [["é"], *([cell] for cell in cells)],
        "pandas": [["", "é"], *([str(i), cell] for i, cell in enumerate(cells))],
        "R": [['"é"'], *([f'"{i}"', cell] for i, cell in enumerate(cells, 1))],
        "grid": [cells[i : i + 3] for i in range(0, len(cells), 3)],
    }[shape]
    text = title + "".join(delimiter.join(row) + "\n" for row in rows)
    assert load(text.replace("\n", newline).encode(encoding)).values.tolist() == values


@settings(max_examples=300)
@given(
    st.binary(max_size=30) | st.text('015.,;e-# \t\n\n"[]x', max_size=30),
    st.sampled_from([{}, {"grid": True}, {"column": 2}, {"modulus": 99}, {"skip_invalid": True}]),
)
def test_any_input_gives_finite_values_or_a_read_error(data, options):
    try:
        values = load(data, **options).values
    except ReadError:
        return
    assert values.size
    assert np.isfinite(values).all()


def test_exact_reading_leaves_fractions_as_floats():
    assert load("i,u\n" + lines("{n},{x}"), read_exact).values.tolist() == CLEAN


def test_a_stated_range_stays_with_the_sample():
    dice = load("roll\n4\n1\n6.0\n", support=range(1, 7))
    assert (dice.values.tolist(), dice.values.dtype, dice.support) == ([4, 1, 6], "i8", range(1, 7))
    digits = load("4\n1\n", modulus=10)
    assert (digits.integers.tolist(), digits.support) == ([4, 1], range(10))
    assert load("-1\n1\n0\n", support=range(-1, 2)).integers.tolist() == [-1, 1, 0]
    assert (load("4\n1\n").integers, load("4\n1\n").support) == (None, None)
    with pytest.raises(TypeError, match="must be a range"):
        load("4\n", support=(1, 6))


@pytest.mark.parametrize(
    ("last", "dtype"), [(-5, np.int64), (-(2**63), np.int64), (-(2**100), object)]
)
def test_signed_integers_stay_exact(last, dtype):
    integers = [2**62 + 1] * 5000 + [last] + [-7, 2**62 + 1] * 5000
    values = load(lines("{x}", integers), read_exact).values
    assert (values.tolist(), values.dtype) == (integers, dtype)
    assert load(f"{2**64 - 1}\n-1\n", read_exact).values.tolist() == [2**64 - 1, -1]


@pytest.mark.parametrize(
    ("template", "mark"),
    [
        ('"{x:,}"', ","),
        ('"{x:,}",ok', ","),
        ("{x:,}", ","),
        ("{n};{x:,}", "."),
        ("{x:,}", "'"),
        ("{n}\t{x:,}", "\xa0"),
    ],
)
def test_thousands_need_no_option_where_nothing_else_is_meant(template, mark):
    text = "i;x\n" * (";" in template) + lines(template, MINSTD0).replace(",", mark)
    assert load(text, read_exact).values.tolist() == MINSTD0


@pytest.mark.parametrize(
    "first", ["about 92561587", "92561587 approx", "x92561587", "ca. 92561587"]
)
@pytest.mark.parametrize("header", ["", "state\n"])
def test_a_spoilt_first_integer_is_no_title(first, header):
    with pytest.raises(ReadError, match=f"line {1 + bool(header)}: .*; correct it$"):
        load(f"{header}{first}\n" + lines("{x}", MINSTD0), modulus=2**31 - 1)


@pytest.mark.parametrize("title", ["seed 92561587", "MINSTD\nX0 = 92561587", "MINSTD 1988", "x1"])
def test_a_title_with_an_integer_is_a_title(title):
    assert load(f"{title}\n" + lines("{x}", MINSTD0), read_exact).values.tolist() == MINSTD0


@pytest.mark.parametrize("title", ["Lab 3\n", "seed 42\nn 6\n"])
@pytest.mark.parametrize("row", ["{n}) {x}", "{i} {x}", "run{n} {x}", "2024-01-0{n} {x}"])
def test_a_title_shaped_like_a_row_is_not_read_as_one(title, row):
    with pytest.raises(ReadError, match="may be values, or a title") as error:
        load(title + lines(row))
    assert load(title + lines(row), **error.value.options).values.tolist() == CLEAN
