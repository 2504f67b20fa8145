"""The command line on discrete data, on pipes, and in a lesson."""

import gzip
import json
import textwrap

import numpy as np
import pytest
import scipy.stats

import rngext
from rngext.cli import _test

pytestmark = pytest.mark.filterwarnings("default::rngext.ShortPeriodWarning")

RNG = np.random.default_rng(3)
DICE = RNG.integers(1, 7, 600)
U = RNG.random(30).round(2)
WAITS = "5 6 6 17 25 39 60 61 72 74 104 150 170 195 229"


def column(values):
    return "".join(f"{x}\n" for x in values)


def results(run, line, data, status=0):
    return json.loads(run(f"test - --json {line}", data, status).stdout)["results"]


@pytest.mark.parametrize(("low", "option"), [(1, "--range 1..6"), (0, "--modulus 6")])
def test_chi_square_has_a_cell_for_each_face(run, low, option):
    [result] = results(run, f"{option} --test chi_square", column(DICE - 1 + low))
    counts = np.bincount(DICE)[1:]
    assert (result["observed"], result["df"]) == (counts.tolist(), 5)
    assert result["pvalue"] == pytest.approx(scipy.stats.chisquare(counts).pvalue)


def test_a_stated_range_is_believed(run):
    digits = column(RNG.integers(1, 10, 2000))
    run("test - --range 1..9", digits)
    run("test - --range 0..9", digits, status=1)
    run("test - --modulus 10", digits, status=1)
    run("test -", column(DICE % 2))
    biased = "".join(str(int(x < 0.6)) for x in RNG.random(5000))
    run("test - --format bits", textwrap.fill(biased, 25), status=1)


@pytest.mark.parametrize("modulus", [2**31 - 1, 2**64, 10**30])
def test_a_generators_integers_are_tested_as_its_fractions(run, modulus):
    integers = [int.from_bytes(RNG.bytes(16)) % modulus for _ in range(200)]
    [result] = results(run, f"-m {modulus} --test ks --alpha 1e-6", column(integers))
    exact = scipy.stats.kstest([x / modulus for x in integers], "uniform").statistic
    assert result["statistic"] == pytest.approx(exact)
    run(f"test - -m {modulus} --level quick", column(integers))


@pytest.mark.parametrize("test", ["runs_up_down", "runs_above_below", "permutation", "repeats"])
def test_order_tests_take_any_finite_values(run, test):
    x = RNG.normal(50, 20, 200)
    line = f"--test {test} --alpha 1e-9" + " --threshold median" * ("above" in test)
    [wide], [unit] = (results(run, line, column(y)) for y in (x, scipy.stats.norm.cdf(x, 50, 20)))
    assert wide["statistic"] == pytest.approx(unit["statistic"])


def test_the_working_and_unmerged_cells(run):
    line = "test - --test chi_square --bins 10 --alpha 1e-6"
    merged, apart = (
        json.loads(run(f"{line} --json {x}", column(U)).stdout) for x in ("", "--no-merge")
    )
    assert merged["results"][0]["df"] < apart["results"][0]["df"] == 9
    assert "working" not in merged["results"][0]
    text = run(f"{line} --no-merge --working", column(U)).stdout
    assert rngext.stats.chi_square(U, 10, merge=False).working() in text


@pytest.mark.parametrize(
    ("cdf", "shown"),
    [
        ("expon,scale=100", "expon(loc=0, scale=100), with mean 100\n\n"),
        ("expon,100", "expon(loc=100, scale=1), with mean 101\n  100 is loc"),
        ("gamma,2,scale=40", "gamma(a=2, loc=0, scale=40), with mean 80\n"),
        ("cauchy,70,50", "cauchy(loc=70, scale=50), with no finite mean\n"),
    ],
)
def test_the_distribution_is_always_shown(run, cdf, shown):
    assert shown in run(f"test - --test ks --cdf {cdf}", WAITS, None).stdout
    as_json = run(f"test - --test ks --cdf {cdf} --json", WAITS, None)
    assert shown.split("\n")[0] in as_json.stderr
    assert list(json.loads(as_json.stdout)) == ["input", "passed", "alpha", "results"]


@pytest.mark.parametrize(
    ("constants", "outputs"),
    [
        ("-a 9806 -c 1 -m 2^17-1 --state 37911", "37911 37911 37911"),
        ("-a 4 -c 1 -m 16 --state 0", "1 5 5"),
        ("-a 2 -m 8 --state 1", "2 4 0"),
    ],
)
def test_a_stuck_sequence_is_printed_with_a_warning(run, constants, outputs):
    result = run(f"generate {constants} -n 3 --format raw")
    assert result.stdout.split() == outputs.split()
    assert result.stderr.startswith("Warning: ")
    assert "stuck" in result.stderr
    assert len(run(f"generate {constants} -n 3 --format u32").stdout_bytes) == 12


def test_a_seed_for_ones_own_constants_points_to_the_state(run):
    result = run("generate -a 16807 -m 2^31-1 --seed 123457 -n 2 --format raw")
    assert result.stderr.endswith("--state 123457\n")
    assert result.stdout == column(rngext.MINSTD0(123457).random_raw(2))
    assert run("generate -a 16807 -m 2^31-1 --state 123457").stderr == ""


def test_negative_integers_are_read_to_identify(run):
    java = rngext.compat.JavaRandom(7)
    assert "Java" in run("identify -", column(java.next_int() for _ in range(8))).stdout


def test_reports_fit_80_columns(run):
    table = f"{'A long title ' * 9}\nrun,who,{'u' * 60}\n"
    table += "".join(f"{i},Ann,{u}\n" for i, u in enumerate(np.tile(U, 9)))
    short, full = (run(f"test - {x}", table, status=1).stdout for x in ("", "--all"))
    chosen = run("test - --test gap --test acf --test ks --working", table, None).stdout
    assert len(short) < len(full)
    assert max(map(len, (short + full + chosen).splitlines())) <= 80


@pytest.mark.parametrize("format", ["u8", "u16", "u32", "u64", "f32", "f64"])
def test_a_short_pipe_is_judged_as_the_file_is(run, tmp_path, format):
    rng = np.random.default_rng(4)
    data = rng.bytes(4000) if "u" in format else rng.random(500, f"float{format[1:]}").tobytes()
    (tmp_path / f"x.{format}").write_bytes(data)
    file = json.loads(run(f"test x.{format} --json --level quick").stdout)
    assert results(run, f"--format {format} --level quick", gzip.compress(data)) == file["results"]


def test_a_file_past_the_limit_is_streamed(run, tmp_path, monkeypatch):
    (tmp_path / "x.u32").write_bytes(RNG.bytes(4000))
    for place in (_test, rngext.io._request):
        monkeypatch.setattr(place, "MAX_VALUES", 100)
    assert run("test x.u32 --level quick --threads 2").stdout.startswith("Read 1,000 values")
    assert run("test x.u32 --level quick -n 500").stdout.startswith("Read 500 values")


def test_mistakes_in_a_pipe(run):
    assert "holds no numbers" in run("test - --format u32", b"", status=2).stderr
    assert "lie in [0, 1]" in run("test - --format f64", RNG.normal(size=99).tobytes(), 2).stderr
    assert "--column does not apply" in run("test - --format u8 --column 1", b"ab", 2).stderr
