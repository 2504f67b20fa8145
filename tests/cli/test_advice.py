"""Do as each error says: good numbers must then be read whole, and pass."""

import gzip
import json
import pickle
import re
import textwrap

import numpy as np
import pytest

N = 400
RNG = np.random.default_rng(11)
U = RNG.random(N)
DICE = RNG.integers(1, 7, N)
WORDS = RNG.integers(0, 2**32, N, np.uint32)
LONG_WORDS = RNG.integers(0, 2**64, N, np.uint64)
OCTETS = RNG.bytes(N)
BITS = "".join(map(str, RNG.integers(0, 2, N)))
ROLLS = "".join(map(str, DICE))
# An option with its value, if it has one.
OPTION = re.compile(r"--(?:skip-invalid|grid)|--labels \S+|--[a-z]+ (?:[,.;](?= |$)|[^\s,;]+)")


def column(values, template="{}"):
    return "".join(template.format(x) + "\n" for x in values)


def with_cell(text, line, cell):
    rows = text.splitlines()
    return "\n".join([*rows[:line], cell, *rows[line:]])


NAMES = {1: "one", 6: "six"}
CARDS = [x if x < 11 else "JQK"[x - 11] for x in WORDS % 13 + 1]
CURABLE = {
    "dice": (column(DICE), "", "--range 1..6"),
    "dice as a list": (str(DICE.tolist()), "", "--range 1..6"),
    "dice under a modulus": (column(DICE), "--modulus 6", "--range 1..6"),
    "dice from 0": (column(DICE - 1), "--range 1..6", "--range 0..5"),
    "dice run together": (textwrap.fill(ROLLS, 50), "", "--format digits --range 1..6"),
    "coins as 1 and 2": (column(DICE % 2 + 1), "", "--range 1..2"),
    "steps": (column(DICE % 3 - 1), "", "--range -1..1"),
    "a coin as -1 and 1": (column(DICE % 2 * 2 - 1), "", "--range -1..1:2"),
    "tens": (column(DICE * 10), "--modulus 60", "--range 10..60:10"),
    "digits": (column(WORDS % 10), "", "--range 0..9"),
    "bytes in decimal": (column(OCTETS), "", "--range 0..255"),
    "15 bits": (column(WORDS >> 17), "", "--modulus 2^15"),
    "31 bits": (column(WORDS >> 1), "", "--modulus 2^31"),
    "64 bits": (column(LONG_WORDS), "", "--modulus 2^64"),
    "six digits": (column(WORDS % 10**6), "", "--modulus 10^6"),
    "signed": (column(WORDS.view("i4")), "", "--range -2^31..2^31-1"),
    "signed longs": (column(LONG_WORDS.view("i8")), "", "--range -2^63..2^63-1"),
    "signed under a modulus": (column(WORDS.view("i4")), "--modulus 2^32", "--range -2^31..2^31-1"),
    "0x words": (column(WORDS, "{:#x}"), "", "--modulus 2^32"),
    "thousands": (column(WORDS >> 1, '"{:,}"'), "", "--modulus 2^31"),
    "bits": (textwrap.fill(BITS, 25), "", "--format bits"),
    "bits under a modulus": (textwrap.fill(BITS, 8), "--modulus 2", "--format bits"),
    "hex words": (column(WORDS, "{:08x}"), "", "--format hex"),
    "hex of 31 bits": (column(WORDS >> 1, "{:08x}"), "", "--format hex --modulus 2^31"),
    "hex bytes": (textwrap.fill(OCTETS.hex(" "), 48), "", "--format hex"),
    "doubles": (U.tobytes(), "", "--format f64"),
    "doubles of 31 bits": (((WORDS >> 1) / 2**31).tobytes(), "", "--format f64"),
    "doubles compressed": (gzip.compress(U.tobytes()), "", "--format f64"),
    "singles": (U.astype("f4").tobytes(), "", "--format f32"),
    "dice as doubles": (DICE.astype("f8").tobytes(), "", "--format f64 --range 1..6"),
    "words": (WORDS.tobytes(), "", "--format u32"),
    "words of 31 bits": ((WORDS >> 1).tobytes(), "", "--format u32 --modulus 2^31"),
    "words of 15 bits": ((WORDS >> 17).tobytes(), "", "--format u32 --modulus 2^15"),
    "32 bits in 64": (WORDS.astype("u8").tobytes(), "", "--format u64 --modulus 2^32"),
    "dice as bytes": (DICE.astype("u1").tobytes(), "", "--format u8 --range 1..6"),
    "dice as longs": (DICE.astype("i8").tobytes(), "", "--format u64 --range 1..6"),
    "a bit to a byte": ((DICE % 2).astype("u1").tobytes(), "", "--format u8 --range 0..1"),
    "words for some sides": (column(NAMES.get(x, x) for x in DICE), "", "--labels one,six,2,3,4,5"),
    "court cards": (column(CARDS), "", "--labels J,K,Q,1..10"),
    "a coin": ("".join("HT"[x % 2] for x in DICE), "", "--labels H,T"),
    "missing values": (with_cell(with_cell(column(U), 9, "NA"), 99, "nan"), "", "--skip-invalid"),
    "a header twice": ("u\n" + with_cell(column(U), 99, "u"), "", "--skip-invalid"),
    "a footer": (column(U) + "Done in 3 s\n", "", "--skip-invalid"),
    "ragged rows": (textwrap.fill(column(U.round(3)), 63), "", "--grid"),
}  # fmt: skip


@pytest.mark.parametrize("name", CURABLE)
def test_following_the_advice_reads_good_numbers_rightly(run, name):
    data, options, expected = CURABLE[name]
    advised = []
    for _ in range(3):
        result = run(f"test - --level quick --json {options} {' '.join(advised)}", data, None)
        if result.exit_code != 2:
            break
        advice = result.stderr.splitlines()[-1]
        options = "" if advice.endswith("instead") else options
        advised += OPTION.findall(advice)
    assert (" ".join(advised), result.exit_code) == (expected, 0), result.output
    assert json.loads(result.stdout)["input"]["count"] == N


INCURABLE = {
    "some in per cent": column(f"{x:.1%}" if x > 0.9 else x for x in U),
    "censored": column("<0.05" if x < 0.05 else x for x in U),
    "infinities": column("Inf" if x > 0.99 else x for x in U),
    "two decimal marks": column(str(x).replace(".", ",") if x > 0.8 else x for x in U),
    "vulgar fractions": column(WORDS, "{}/4294967296"),
    "a slip": with_cell(column(U), 9, "0.4O"),
    "a shortened print": str(np.tile(U, 3)),
    "binary numbers": column(WORDS, "{:b}"),
    "big-endian doubles": U.astype(">f8").tobytes(),
    "big-endian dice": DICE.astype(">i4").tobytes(),
    "signed steps in binary": (DICE % 3 - 1).astype("i4").tobytes(),
    "a pickle": pickle.dumps(U),
}


@pytest.mark.parametrize("name", INCURABLE)
def test_no_option_is_offered_where_none_would_read_the_file(run, name):
    assert "--" not in run("test -", INCURABLE[name], status=2).stderr


@pytest.mark.parametrize("stray", ["66", "-1", "2.5"])
def test_a_stray_value_neither_widens_the_range_nor_is_skipped(run, stray):
    error = run("test - --range 1..6", with_cell(column(DICE), 9, stray), status=2).stderr
    assert re.search(f"line 10: '{stray}' .*; correct it, or check --range$", error)


def test_unlike_columns_are_not_offered_as_a_grid(run):
    table = "u,wait\n" + "".join(f"{u},{-9 * np.log(u)}\n" for u in U)
    assert run("test -", table, status=2).stderr.endswith("choose one with --column\n")
