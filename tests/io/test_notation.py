"""Text that is no table: prints of other programs, JSON, bits and hexadecimal."""

import io
import json
import shutil
import subprocess
import textwrap

import numpy as np
import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from rngext.io import ReadError, read, read_exact

X = np.random.default_rng(5).random(30).round(4)
U = X.tolist()
DICE = np.random.default_rng(6).integers(1, 7, 90).tolist()
BYTES = np.random.default_rng(7).bytes(203)
WORDS = np.frombuffer(BYTES[:200], ">u4").tolist()
BITS = "".join(f"{byte:08b}" for byte in BYTES)


def load(text, reader=read, **options):
    return reader(io.BytesIO(text.encode()), **options)


def joined(values, mark=", ", template="{}"):
    return mark.join(map(template.format, values))


def matlab(rows, width=7, header="  Columns {} through {}", template="{:10.4f}", gap="\n\n"):
    blocks = []
    for first in range(0, len(rows[0]), width):
        last = min(first + width, len(rows[0]))
        blocks.append(header.format(first + 1, last) if last > first + 1 else f"  Column {last}")
        blocks.append("\n".join(joined(row[first:last], "", template) for row in rows))
    return gap.join(blocks) + gap


SERIES, FRAME = pd.Series(U), pd.DataFrame({"u": U})
LOG = pd.DataFrame({"run": range(1, 31), "who": "a", "u": U})
PRINTS = {
    "NumPy print": str(X),
    "NumPy repr": repr(X),
    "NumPy singles": repr(X.astype("f4")),
    "NumPy column": repr(X[:, None]),
    "NumPy wrapped rows": str(X.reshape(2, 15)),
    "NumPy cube": repr(X.reshape(2, 3, 5)),
    "NumPy scalars": str(list(X)),
    "NumPy scalars by line": joined(X, "\n", "{!r}"),
    "lists by line": joined(X.reshape(10, 3).tolist(), "\n"),
    "ragged lists": str([U[:7], U[7:]]),
    "tuple": str(tuple(U)),
    "strings": str(list(map(str, U))),
    "Python session": f">>> rng.random(30)\n{X!r}\n>>> ",
    "notebook": f"In [3]: x\nOut[3]: \n{X!r}\n",
    "labelled": f"30 random numbers\nvalues: {U}\nDone in 3 s\n",
    "dictionary": str({"seed": 1, "u": U}),
    "torch": f"tensor({U}, dtype=torch.float64)",
    "C": f"static const double u[30] = {{\n{textwrap.fill(joined(U))},\n}};\n",
    "a deque": f"deque({U})",
    "Julia": f"Float64{U}",
    "JavaScript": f"{{ seed: 1, u: {U} }}",
    "a dictionary with a flag": str({"done": True, "u": U}),
    "below calls": f"U(0,1)\nrng.choice([1, 2, 3], size=30)\n{U}",
    "Mathematica": f"{{{joined(U)}}}",
    "R assignment": f"x <- c({textwrap.fill(joined(U))})\n",
    "pandas Series": repr(SERIES),
    "pandas named": repr(SERIES.rename("u").rename_axis("run")),
    "pandas filtered": repr(SERIES.set_axis(range(7, 97, 3))),
    "pandas dated": repr(SERIES.set_axis(pd.date_range("2024-01-01", periods=30, freq="h"))),
    "pandas array": repr(pd.array(U)),
    "pandas frame": repr(FRAME),
    "pandas frame unnamed": repr(pd.DataFrame(U)),
    "pandas frame with dimensions": FRAME.to_string(show_dimensions=True),
    "pandas frame with named index": repr(LOG.set_index("run")),
    "pandas log": repr(LOG),
    "MATLAB": ">> u = rand(1, 30)\n\nu =\n\n" + matlab([U]) + ">> ",
    "MATLAB compact": matlab([U], 29, gap="\n"),
    "MATLAB matrix": "ans =\n\n" + matlab([U[:15], U[15:]]),
    "MATLAB two columns": "u =\n\n" + joined(X.reshape(15, 2), "\n", "{0[0]:10.4f}{0[1]:10.4f}"),
    "MATLAB column": "u =\n\n" + joined(U, "\n", "{:10.4f}"),
    "MATLAB scaled": "u =\n\n   1.0e-01 *\n\n" + matlab([X * 10]),
    "MATLAB scaled column": "u =\n   1.0e+01 *\n" + joined(X / 10, "\n", "{:10.5f}"),
    "MATLAB source": f"u = [{joined(U[:15], ' ')} ...\n {joined(U[15:], ' ')}];",
    "MATLAB mat2str": f"[{joined(U, ';')}]",
    "Octave": matlab([U], 14, " Columns {} through {}:").replace("29 through", "29 and"),
    "JSON object": json.dumps({"seed": 1, "name": "x", "values": U}, indent=2),
    "JSON nested": json.dumps({"result": {"random": {"data": U}, "tags": ["a"]}, "id": 3}),
    "JSON records": LOG.to_json(orient="records", indent=1),
    "JSON lines": LOG.to_json(orient="records", lines=True),
    "JSON pairs": json.dumps(list(enumerate(U))),
    "JSON strings": json.dumps({"u": list(map(str, U))}),
    "JSON Series": SERIES.to_json(),
    "JSON Series, keys sorted": json.dumps({str(i): u for i, u in enumerate(U)}, sort_keys=True),
    "JSON Series, split": SERIES.to_json(orient="split"),
    "JSON frame unnamed": pd.DataFrame(U).to_json(),
    **{
        f"JSON {o}": LOG.to_json(orient=o) for o in ("columns", "index", "split", "table", "values")
    },
}


@pytest.mark.parametrize("name", PRINTS)
def test_prints_give_the_values(name):
    assert load(PRINTS[name]).values.tolist() == U
    assert load(PRINTS[name].replace("\n", "\r\n") + "\r\n", count=7).values.tolist() == U[:7]


R_WHOLE = {
    "dput(x)": U,
    "dump('x', '')": U,
    "dput(data.frame(id = 1:30, who = 'a, b', u = x))": U,
    "dput(matrix(x, 5))": U,
    "dput(ts(x))": U,
    "dput(as.list(x))": U,
    "dput(setNames(x, paste('run', 1:30)))": U,
    "dput(list(seed = 1, u = x))": U,
    "dput(d)": DICE,
    "dput(factor(d, levels = 6:1))": DICE,
    "dput(list(u = 3:7))": [3, 4, 5, 6, 7],
    "print(x)": U,
    "print(ts(x))": U,
    "print(as.list(x))": U,
    "print(as.character(x))": U,
    "print(setNames(x, 1:30))": U,
    "print(setNames(x, paste0('r', 1:30)))": U,
    "print(data.frame(u = x))": U,
    "print(matrix(x))": U,
    "print(d)": DICE,
    "print(factor(d))": DICE,
    "print(table(d))": [DICE.count(face) for face in range(1, 7)],
    "write(x, '')": U,
    "print('Results'); print(x)": U,
}
R_SHORTENED = ["print(x, max = 12)", "print(data.frame(u = x), max = 9)", "str(x)"]


@pytest.mark.skipif(not shutil.which("Rscript"), reason="R is not installed")
def test_what_r_prints(tmp_path):
    script = f"x <- c({joined(U)})\nd <- as.integer(c({joined(DICE)}))\n"
    script += "\ncat('@@')\n".join([*R_WHOLE, *R_SHORTENED])
    (tmp_path / "x.R").write_text(script)
    shown = subprocess.check_output(["Rscript", tmp_path / "x.R"], text=True).split("@@")
    for (call, values), text in zip(R_WHOLE.items(), shown, strict=False):
        assert load(text).values.tolist() == values, call
    for text in shown[len(R_WHOLE) :]:
        with pytest.raises(ReadError, match="shortened"):
            load(text)


LONG = np.random.default_rng(8).random(2000)
SHORTENED = [
    str(LONG),
    repr(LONG),
    f"x = {np.array2string(LONG, max_line_width=40)}",
    str(LONG.reshape(200, 10)),
    repr(pd.Series(LONG)),
    repr(pd.DataFrame({"u": LONG})),
    pd.DataFrame(LONG.reshape(10, 200)).to_string(max_cols=6),
    "# A tibble: 30 × 1\n      u\n  <dbl>\n1 0.266\n2 0.372\n# ℹ 28 more rows\n",
    "2000-element Vector{Float64}:\n 0.1\n 0.7\n ⋮\n 0.4\n",
    "0.1, 0.7, 0.3, ..., 0.9\n",
]


@pytest.mark.parametrize("text", SHORTENED, ids=range(len(SHORTENED)))
@pytest.mark.parametrize("options", [{}, {"skip_invalid": True, "grid": True}])
def test_a_shortened_print_is_never_read(text, options):
    with pytest.raises(ReadError, match="shortened") as error:
        load(text, **options)
    assert not error.value.options


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (PRINTS["JSON object"][:200], "cut short"),
        (PRINTS["R assignment"][:100], "never closed"),
        (str(X)[:100], "never closed"),
        ('{"u": [0.1, 0.2], "u": [0.3, 0.4]}', "same key twice"),
        ('{"a": 0.1, "b": 0.2}', "no list of numbers"),
        ('{"u": [0.1, 0.2],\n "v" [0.3]}', "line 2: this is not sound JSON"),
        ('[{"u": 0.1}, {"u": null}, {"u": 0.3}]', "value 2: 'null'.*skip_invalid=True"),
        ('[{"u": 0.1}, {}, {"u": 0.3}]', "value 2: 'null'"),
        ("c(0.1, 0.2,\nNA, 0.3)", "line 2, value 3: 'NA'"),
        ("c(0.1, runif(3), 0.3)", "value 2: 'runif"),
        ("c(a = [0.1), b = 0.2)", "brackets do not match"),
        ("state = [7, 99]\n[0.1, 0.3]\n[0.5, 0.2]", "choose one with column="),
        ("[0.1, , 0.3]", "value 2"),
        ("[" * 5000 + "1" + "]" * 5000, "nested too deeply"),
        ('{"a":' * 50_000, "nested too deeply"),
        ("c(1:999999999999)", "too long a run"),
        ("a = [0.1, 0.2]\nb = [0.3, 0.4]\n", r"1 \('a'\), 2 \('b'\).*column="),
        (repr(LOG.assign(v=U).drop(columns="who").set_index("run")), "'u'.*'v'.*column="),
        (repr(SERIES.describe()), "not the values"),
        (repr(pd.Series([np.nan, 0.25, 0.5])), "value 1: 'NaN'"),
        (matlab([U]).replace("8 through", "9 through"), "column 8 is due"),
        (matlab([U]).replace(f"{U[9]:.4f}", ""), "not a row of 7 values"),
        ("a =\n 1.0e+03 *\n 0.1 0.2\nb =\n 0.3 0.4\n", "line 4"),
    ],
    ids=lambda value: value[:20],
)
def test_damaged_or_ambiguous_notation_is_refused(text, message):
    with pytest.raises(ReadError, match=message):
        load(text)


@pytest.mark.parametrize(
    "title",
    [
        "state = (1, 2, 3)",
        "[1000 values]",
        '{"seed": 1}',
        "runif(30)",
        "Run 1 ...",
        "(a)",
        "[data]",
        "(see the report",
    ],
)
def test_a_title_with_brackets_or_dots_is_still_a_title(title):
    assert load(f"{title}\n{joined(U, chr(10))}").values.tolist() == U
    assert load(f"{title}\nwho,u\n{joined(U, chr(10), 'Ann,{}')}").values.tolist() == U


def test_fields_are_chosen_by_name_or_read_as_a_grid():
    text = json.dumps({"a": {"u": U[:15]}, "b": {"u": U[15:]}, "big": [2**70, -3]})
    assert load(text, column="b.u").values.tolist() == U[15:]
    assert load(text, read_exact, column="big").values.tolist() == [2**70, -3]
    assert load(json.dumps({"a": U[0::2], "b": U[1::2]}), grid=True).values.tolist() == U


def test_integers_that_lost_digits_state_no_range():
    sample = load("  1.0e+09 *\n  0.0926  1.9149  1.4231\n", modulus=2**31)
    assert sample.values.tolist() == [x * 10**5 / 2**31 for x in (926, 19149, 14231)]
    assert (sample.support, sample.integers) == (None, None)
    assert "rounded" in str(sample)


def dump(line, width=16):
    rows = [(i, BYTES[i : i + width]) for i in range(0, len(BYTES), width)]
    shown = [(i, row, "".join(chr(b) if 32 <= b < 127 else "." for b in row)) for i, row in rows]
    return "".join(line(*row) + "\n" for row in shown)


AS_BITS = {
    "NIST": "".join(f"   {line}\n" for line in textwrap.wrap(BITS, 25)),
    "one line": BITS,
    "prefixed": joined(BYTES, "\n", "{:#010b}"),
    "pairs": joined(textwrap.wrap(BITS, 2), "\n"),
    "spaced bytes": textwrap.fill(joined(BYTES, " ", "{:08b}")),
    "titled": "# seed 1\nOutput of the register\n" + textwrap.fill(BITS, 64),
    "ragged": f"{BITS[:70]}\n\n{BITS[70:100]}\r\n{BITS[100:]}",
    "xxd -b": dump(lambda i, row, text: f"{i:08x}: {joined(row, ' ', '{:08b}'):53}  {text}", 6),
}
AS_BYTES = {
    "spaced": textwrap.fill(BYTES.hex(" "), 48),
    "capitals and colons": BYTES.hex(":").upper(),
    "one run": BYTES.hex(),
    "xxd -p": textwrap.fill(BYTES.hex(), 60),
    "xxd": dump(lambda i, row, text: f"{i:08x}: {row.hex(' ', -2):39}  {text}"),
    "xxd -i": f"unsigned char x[] = {{\n{textwrap.fill(joined(BYTES, ', ', '{:#04x}'))}\n}};\n"
    "unsigned int x_len = 203;\n",
    "hexdump -C": dump(lambda i, row, text: f"{i:08x}  {row.hex(' '):48}  |{text}|") + "000000cb\n",
    "od": dump(lambda i, row, _: f"{i:07o} {row.hex(' ')}") + "0000313\n",
    "escapes": joined(BYTES, "", "\\x{:02x}"),
}
AS_WORDS = {
    "padded": joined(WORDS, "\n", "{:08x}"),
    "unpadded": joined(WORDS, "\n", "{:x}"),
    "prefixed": textwrap.fill(joined(WORDS, ", ", "{:#010x}U")),
    "header": "word\n" + joined(WORDS, "\n", "{:08X}"),
    "numbered": "i,word\n" + "".join(f"{i},{word:08x}\n" for i, word in enumerate(WORDS)),
    "list": str([f"{word:08x}" for word in WORDS]),
}
SPELT = [
    *[(f"bits {k}", text, "bits", list(map(int, BITS)), 2) for k, text in AS_BITS.items()],
    *[(f"bytes {k}", text, "hex", list(BYTES), 256) for k, text in AS_BYTES.items()],
    *[(f"words {k}", text, "hex", WORDS, 2**32) for k, text in AS_WORDS.items()],
    ("long words", joined(textwrap.wrap(BYTES[:200].hex(), 16), "\n"), "hex",
     np.frombuffer(BYTES[:200], ">u8").tolist(), 2**64),
]  # fmt: skip


@pytest.mark.parametrize(
    ("_", "text", "format", "integers", "size"), SPELT, ids=[s[0] for s in SPELT]
)
def test_bits_and_hexadecimal(_, text, format, integers, size):
    sample = load(text, format=format)
    assert (sample.integers.tolist(), sample.support) == (integers, range(size))
    assert sample.values.tolist() == pytest.approx([x / size for x in integers], abs=2**-53)
    assert load(text, read_exact, format=format, count=9).values.tolist() == integers[:9]
    try:
        unaided = load(text, read_exact).values.tolist()
    except ReadError as error:
        unaided = error.options
    assert unaided in (integers, {"format": format})


@pytest.mark.parametrize(
    "text",
    ["0\n1\n" * 20, "10\n11\n" * 20, "1e5\n2e3\n" * 20, "007\n123\n" * 20, "a,1\nb,7\n" * 20],
)
def test_ordinary_numbers_are_not_taken_for_bits_or_hexadecimal(text):
    assert load(text).values.tolist() == [float(row.split(",")[-1]) for row in text.split()]


def test_digits_that_run_together():
    text = textwrap.fill(joined(DICE, ""), 45)
    with pytest.raises(ReadError, match=r"format='digits'$"):
        load(text, support=range(1, 7))
    assert load(text, format="digits", support=range(1, 7)).values.tolist() == DICE


@pytest.mark.parametrize(
    ("text", "format", "message"),
    [
        ("0101\n0121\n", "bits", "line 2: '2' in '0121' is not a bit"),
        ("0O01\n0101\n", "bits", "line 1: 'O'"),
        ("db1e74g3\nffe488ac\n", "hex", "line 1: 'g'"),
        ("0.25\n0.5\n", "hex", "line 1: '.'"),
        ("a" * 33, "hex", "whole bytes"),
        ("ab cd ef 01234567", "hex", "from 2 to 8 digits"),
        ("0000000 00 00\n*\n0000040 6f 01\n", "hex", "make it again with -v"),
        ("", "bits", "no numbers"),
    ],
)
def test_damaged_bits_and_hexadecimal(text, format, message):
    with pytest.raises(ReadError, match=message):
        load(text, format=format)


def test_a_column_of_hexadecimal():
    text = "who,word,u\n" + joined(WORDS, "\n", "Ann,{:08x},0.5")
    assert load(text, read_exact, format="hex", column="word").values.tolist() == WORDS
    with pytest.raises(ReadError, match=r"give format='hex'$"):
        load(text, column="word")


@pytest.mark.parametrize(
    ("format", "piece", "values"), [("bits", b"01", [0, 1]), ("hex", b"a1", [161] * 2)]
)
def test_count_ends_an_endless_line(format, piece, values):
    class Endless(io.RawIOBase):
        title = b"# no end \n"

        def read(self, size):
            title, self.title = self.title, b""
            return title or piece * (size // 2)

    assert read_exact(Endless(), format=format, count=5000).values.tolist() == values * 2500


PIECES = ["0.5", "1", "c(", "list(", "structure(", "u = ", "[1] ", '"u":', "...", "ab", "0000000 "]
PIECES += ["Columns 1 through 2\n", "1.0e+03 *\n", "\ndtype: int64", *"[](){},;: \n\n\"'"]


@settings(max_examples=250, derandomize=True, deadline=None)
@given(
    st.lists(st.sampled_from(PIECES), max_size=12).map("".join),
    st.sampled_from([{}, {}, {"column": 1}, {"format": "hex"}, {"grid": True, "modulus": 9}]),
)
def test_any_notation_gives_finite_values_or_a_read_error(text, options):
    try:
        values = load(text, **options).values
    except ReadError:
        return
    assert values.size
    assert np.isfinite(values).all()


def test_runs_of_integers_are_limited_in_total(monkeypatch):
    monkeypatch.setattr("rngext.io._cells.literals.MAX_ITEMS", 1000)
    with pytest.raises(ReadError, match="limit of 1,000 items"):
        read(io.StringIO("c(" + "1:10, " * 100 + "1:10)"))
