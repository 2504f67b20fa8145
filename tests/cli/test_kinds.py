"""Labels, odds, shuffles and tallies, from the file to the verdict."""

import json
import re
import shlex
import string

import numpy as np
import pytest
import scipy.stats

from rngext.cli import _spelling
from rngext.options import Option

RNG = np.random.default_rng(24)
DECKS = [RNG.permutation(52) for _ in range(60)]
LOTTO = np.sort([RNG.permutation(49)[:6] + 1 for _ in range(120)])
LOOT = RNG.choice(3, 1000, p=[0.7, 0.25, 0.05])
WHEEL = RNG.choice(["00", *map(str, range(37))], 2000)


def table(rows, mark=" "):
    return "".join(mark.join(map(str, np.atleast_1d(row))) + "\n" for row in rows)


def results(run, line, data, status=0):
    return json.loads(run(f"test - --json {line}", data, status).stdout)["results"]


def test_rows_that_never_repeat_stop_the_command(run):
    for chosen in ("", "--test chi_square"):
        question = run(f"test - --range 0..51 {chosen}", table(DECKS), 2).stderr
        assert "--without-replacement" in question
        assert "--with-replacement" in question
    run("test - --range 0..51 --without-replacement", table(DECKS))
    run("test - --range 0..51 --with-replacement", table(DECKS), 1)
    run("test - --range 0..51", table(RNG.integers(0, 52, (60, 52))))


def test_a_single_column_gets_the_option_in_its_first_finding(run):
    draft = table(np.random.default_rng(1).permutation(366) + 1)
    report = run("test - --range 1..366", draft, 1).stdout
    assert "--without-replacement" in report.split("\n* ")[1]
    run("test - --range 1..366 --without-replacement", draft)


def test_a_lottery_gets_one_report_in_columns_or_in_one_cell(run):
    line = "--range 1..49 --without-replacement"
    columns = "b1,b2,b3,b4,b5,b6\n" + table(LOTTO, ",")
    cell = "Draw Date,Winning Numbers,Multiplier\n" + re.sub("(.+)", r"1/1/2005,\1,2", table(LOTTO))
    assert results(run, line, columns) == results(run, f"{line} --column 'Winning Numbers'", cell)


def test_the_pocket_00(run):
    error = run("test - --range 0..36", table(WHEEL), 2).stderr
    [labels] = re.findall(r"--labels \S+", error)
    [result] = results(run, f"{labels} --test chi_square --alpha 1e-6", table(WHEEL))
    expected = scipy.stats.chisquare(np.unique(WHEEL, return_counts=True)[1])
    assert (result["df"], result["pvalue"]) == (37, pytest.approx(expected.pvalue))


def test_tokens_with_a_modulo_bias_fail(run):
    alphabet = np.array([*string.ascii_uppercase, *string.ascii_lowercase, *string.digits])
    line = "test - --labels A..Z,a..z,0..9"
    run(line, table(alphabet[RNG.integers(0, 256, (1000, 24)) % 62], ""), 1)
    run(line, table(alphabet[RNG.integers(0, 62, (1000, 24))], ""))


@pytest.mark.parametrize("odds", ["70,25,5", "14:5:1", "7/10,0.25,1/20"])
def test_odds(run, odds):
    expected = scipy.stats.chisquare(np.bincount(LOOT), [700, 250, 50]).pvalue
    tally = table(
        [("epic", (LOOT == 2).sum()), ("common", (LOOT == 0).sum()), ("rare", (LOOT == 1).sum())]
    )
    for line, data in [
        ("--range 0..2 --test chi_square", table(LOOT)),
        ("--labels common,rare,epic --test chi_square_counts", tally),
    ]:
        [result] = results(run, f"{line} --odds {odds} --alpha 1e-6", data)
        assert result["pvalue"] == pytest.approx(expected)


def test_a_tally_with_expected_counts(run):
    tally = table(zip(range(1, 7), [14, 30, 16, 15, 29, 16], [20] * 6, strict=True), "\t")
    assert "--column 2 --expected 3" in run("test - --test chi_square_counts", tally, 2).stderr
    [result] = results(run, "--test chi_square_counts --expected 3", tally, 1)
    assert (result["statistic"], result["df"]) == (pytest.approx(13.7), 5)


@pytest.mark.parametrize("options", ["", "--range 1..6"])
def test_a_tally_is_pointed_from_the_battery_to_its_test(run, options):
    tally = "Side 1 2 3 4 5 6\nCount 109 85 103 93 107 103\n"
    assert "chi_square_counts" in run(f"test - {options}", tally, 2).stderr


def test_advice_on_a_range_says_what_it_would_excuse(run):
    stuck = bytes(RNG.integers(0, 128, 5000, np.uint8))
    assert "top bit" in run("test -", stuck, 2).stderr
    run("test - --format u8", stuck, 1)
    assert "1 never occurs" in run("test -", table(RNG.integers(2, 9, 500)), 2).stderr


@pytest.mark.parametrize(
    ("line", "data"),
    [
        ("--labels H,T --odds 1,1", "HTTHHHTHTT" * 9),
        ("--range 1..49 --without-replacement", table(LOTTO)),
    ],
    ids=["labels", "lottery"],
)
def test_plots(run, tmp_path, line, data):
    run(f"plot - {line} -o x.svg", data)
    assert (tmp_path / "x.svg").stat().st_size > 1000


@pytest.mark.parametrize(
    "labels",
    [("H", "T"), ("0", "00", *map(str, range(1, 37))), (*"abcdefg", ",", "a b", "'", "\\")],
)
def test_advised_labels_read_back(labels):
    flag, text = shlex.split(_spelling.flag(Option("support", labels)))
    assert (flag, _spelling.labels(text)) == ("--labels", labels)


@pytest.mark.parametrize(
    ("line", "message"),
    [
        ("- --labels H", "two or more"),
        ("- --labels Z..A", "must rise"),
        ("- --labels H,T --range 0..1", "not both"),
        ("- --labels H,T --odds 1,x", "like 70,25,5"),
        ("- --labels H,T --odds 1,2,3", "--odds"),
        ("- --expected 2", "--expected does not apply"),
        ("randu --labels H,T", "--labels does not apply to a generator"),
        ("randu --with-replacement", "replacement does not apply to a generator"),
    ],
)
def test_mistakes(run, line, message):
    assert message in run(f"test {line}", "HTTH" * 20, 2).stderr


@pytest.mark.parametrize(
    ("odds", "cause"),
    [("70,30", "--odds has 2 numbers for 3 counts"), ("7.0.1,2,1", "a number for each category")],
)
def test_odds_that_do_not_suit_a_tally(run, odds, cause):
    assert cause in run(f"test - --test chi_square_counts --odds {odds}", "72 22 6", 2).stderr
