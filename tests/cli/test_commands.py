"""The commands, run in this process."""

import io
import json
import sys

import numpy as np
import pytest

import rngext
from rngext.catalogue import GENERATORS
from rngext.cli import _chosen
from rngext.cli._root import command

pytestmark = pytest.mark.filterwarnings("default::rngext.ShortPeriodWarning")

BOOK = "0.44 0.81 0.14 0.05 0.93\n"
WAITS = "5 6 6 17 25 39 60 61 72 74 104 150 170 195 229"
A = """0.41 0.68 0.89 0.94 0.74 0.91 0.55 0.62 0.36 0.27
0.19 0.72 0.75 0.08 0.54 0.02 0.01 0.36 0.16 0.28
0.18 0.01 0.95 0.69 0.18 0.47 0.23 0.32 0.82 0.53
0.31 0.42 0.73 0.04 0.83 0.45 0.13 0.57 0.63 0.29
"""
B = """0.12 0.01 0.23 0.28 0.89 0.31 0.64 0.28 0.83 0.93
0.99 0.15 0.33 0.35 0.91 0.41 0.60 0.27 0.75 0.88
0.68 0.49 0.05 0.43 0.95 0.58 0.19 0.36 0.69 0.87
"""


@pytest.fixture(autouse=True)
def folder(tmp_path):
    (tmp_path / "book.txt").write_text(BOOK)
    return tmp_path


def integers(result):
    return [int(word) for word in result.stdout.split()]


@pytest.mark.parametrize("name", ["", *command.commands])
def test_every_help_has_examples(run, name):
    text = run(f"{name} --help").stdout
    assert f"rngext {name}" in text.partition("Examples:")[2]
    assert max(map(len, text.splitlines())) <= 80


def test_version(run):
    assert run("--version").stdout == f"rngext {rngext.__version__}\n"


def test_list(run):
    text = run("list").stdout
    entries = {entry.split()[0]: " ".join(entry.split()[1:]) for entry in text.split("\n\n")}
    assert entries.keys() >= GENERATORS.keys()
    assert entries["RANDU"] == "period 536870912 = 2^29 a = 65539, c = 0, m = 2^31 fit for nothing"
    assert entries["MINSTD"].startswith("period 2147483646 = 2^31-2 ")
    assert max(map(len, text.splitlines())) <= 80
    periods = {entry["name"]: entry["period"] for entry in json.loads(run("list --json").stdout)}
    assert periods["WichmannHill"] == 6953607871644


@pytest.mark.parametrize(
    ("generator", "outputs"),
    [
        ("MinStd0 --state 123457", [2074941799, 559872160, 1645535613]),
        ("-a 7**5 -m 2^31-1 --state 123457", [2074941799, 559872160, 1645535613]),
        ("-a 0x11 -c 43 -m 1e2 --state 27", [2, 77, 52]),
        ("-a 117 -c 143 -m 100 --state 27", [2, 77, 52]),
        ("-a 1,1 -m 101 --state 1,2", [3, 5, 8]),
        ("-a 2,3 -m 101,103 --state 9,1", [15, 27, 45]),
        (
            "kiss99 --state 362436069,521288629,123456789,380116160",
            [769445856, 742012328, 2121196314],
        ),
        ("mt19937 --seed 5", np.random.MT19937(5).random_raw(3).tolist()),
    ],
)
def test_raw_outputs(run, generator, outputs):
    assert integers(run(f"generate {generator} -n 3 --format raw")) == outputs


@pytest.mark.parametrize("cls", [rngext.MRG32k3a, np.random.PCG64])
def test_every_format_gives_numpys_numbers_across_blocks(run, cls):
    n, line = 40001, f"generate {cls.__name__} --seed 42 -n 40001 --format"
    doubles = np.random.Generator(cls(42)).random(n).tolist()
    assert list(map(float, run(f"{line} text").stdout.split())) == doubles
    assert np.load(io.BytesIO(run(f"{line} npy").stdout_bytes)).tolist() == doubles
    for bits in 32, 64:
        words = np.random.Generator(cls(42)).integers(0, 2**bits, n, f"uint{bits}")
        assert run(f"{line} u{bits}").stdout_bytes == words.astype(f"<u{bits // 8}").tobytes()


def test_streams_are_jumps(run):
    start = "generate mrg32k3a --seed 1 -n 2 --format raw"
    for options, steps in [
        ("--stream 3 --substream 2", 3 * 2**127 + 2**77),
        ("--substream 1", 2**76),
    ]:
        expected = rngext.MRG32k3a(1).advance(steps).random_raw(2).tolist()
        assert integers(run(f"{start} {options}")) == expected


def test_default_counts_and_seeds(run):
    first, second = run("generate mrg32k3a"), run("generate mrg32k3a")
    assert (len(first.stdout.split()), first.stderr) == (10, "")
    assert first.stdout != second.stdout
    assert run("generate randu -n 0").stdout == ""


def test_output_keeps_links_and_permissions_and_takes_the_format_from_the_name(run, folder):
    (folder / "old").write_text("old")
    (folder / "old").chmod(0o640)
    (folder / "u.npy").symlink_to("old")
    run("generate minstd --state 1 -n 1 -o u.npy")
    assert np.load("old").tolist() == [48271 / (2**31 - 1)]
    assert (folder / "old").stat().st_mode & 0o777 == 0o640
    assert sorted(path.name for path in folder.iterdir()) == ["book.txt", "old", "u.npy"]


def test_a_chosen_test_is_set_out_as_in_a_course(run):
    text = run("test book.txt --test ks --alpha 0.05").stdout
    assert text.startswith("Read 5 values from book.txt")
    assert text.splitlines()[-2:] == [
        "Critical value at alpha = 0.05: 0.5633",
        "Decision: do not reject the null hypothesis, as 0.26 <= 0.5633",
    ]
    text = run("test - --test mean --test autocorrelation --lag 5 --start 4", B, status=1).stdout
    assert text.endswith("Decision: reject the null hypothesis, as |4.511| > 1.96\n")


@pytest.mark.parametrize(
    ("options", "data", "statistic", "critical"),
    [
        ("runs-up-down", A, -0.1279, 1.96),
        ("Runs_Above_Below --correction", A, -1.0682, 1.96),
        ("autocorrelation --lag 5 --start 2", B, -1.5195, 1.96),
        ("chi_square_counts --alpha 0.1", "50 48 49 42 52 45 63 54 50 47", 5.84, 14.6837),
        (
            "ks --cdf expon,0,100 --alpha 0.1",
            WAITS,
            0.1438,
            0.304,
        ),
        ("ks --cdf expon,scale=100 --alpha 0.1", WAITS, 0.1438, 0.304),
        ("ks --modulus 100", "44\n81\n14\n5\n93\n", 0.26, 0.5633),
    ],
)
def test_worked_examples_as_json(run, options, data, statistic, critical):
    document = json.loads(run(f"test - --json --test {options}", data).stdout)
    [result] = document["results"]
    assert (document["passed"], result["rejects"]) == (True, False)
    assert document["input"]["count"] == len(data.split())
    assert [result["statistic"], result["critical_value"]] == pytest.approx(
        [statistic, critical], abs=1e-4
    )


def test_every_test_of_the_library_can_be_chosen(run):
    functions = {name for name in rngext.stats.__all__ if name.islower()}
    assert set(_chosen.TESTS) == functions - {"battery", "describe", "two_level"}
    names = [name for name in _chosen.TESTS if name != "chi_square_counts"]
    chosen = " ".join(f"--test {name}" for name in names)
    document = json.loads(run(f"test pcg64 --seed 1 --alpha 1e-6 --json {chosen}").stdout)
    assert [result["test"] for result in document["results"]] == names


def test_the_battery_sets_the_exit_status(run):
    result = run("test randu --seed 1 --level quick --json", status=1)
    document = json.loads(result.stdout)
    assert (document["verdict"], document["input"]) == ("failed", {"generator": "RANDU", "seed": 1})
    assert result.stderr == ""
    assert "PASSED" in run("test -", A).stdout
    assert "PASSED" in run("test mrg32k3a --seed 1 -n 1000").stdout


def test_the_battery_sees_the_lowest_bit_of_a_long_word(run):
    words = np.random.default_rng(1).integers(0, 2**64, 4000, np.uint64)
    run("test - --format u64", words.astype("<u8").tobytes())
    run("test - --format u64", (words | 1).astype("<u8").tobytes(), status=1)


def test_a_fresh_seed_is_reported_and_repeats_the_run(run):
    line = "test sfc64 --test mean -n 50 --alpha 1e-12 --json"
    first = json.loads(run(line).stdout)
    assert json.loads(run(f"{line} --seed {first['input']['seed']}").stdout) == first


def test_analyze(run):
    assert run("analyze randu").stdout == f"{rngext.theory.analyze(rngext.RANDU)}\n"
    assert run("analyze -a 6 -c 1 -m 40 --state 0").stdout.endswith("period 5, tail 3\n")


def test_identify(run):
    a, c, m, states = 2862933555777941757, 3037000493, 2**64, [1]
    for _ in range(20):
        states.append((a * states[-1] + c) % m)
    document = json.loads(run("identify - --json", "\n".join(map(str, states))).stdout)
    assert [document[key] for key in ("name", "a", "c", "m")] == [None, a, c, m]
    assert "come from RANDU" in run("identify -", run("generate randu --seed 1").stdout).stdout
    assert "a = 5, c = 1, m = 16" in run("identify - -m 16", "10 3 0 1").stdout


@pytest.mark.parametrize(
    ("source", "data", "name", "start"),
    [
        ("randu -n 50 --zoom 2", "", "a.png", b"\x89PNG"),
        ("- --range 1..6", "1 6 2 2 5 3 4", "a.SVG", b"<?xml"),
        ("- --cdf expon,scale=100", WAITS, "a.pdf", b"%PDF"),
    ],
)
def test_plot_formats(run, source, data, name, start, folder):
    run(f"plot {source} -o {name}", data)
    assert (folder / name).read_bytes().startswith(start)


def test_plot_without_a_window_or_without_matplotlib(run, monkeypatch):
    pytest.importorskip("matplotlib.pyplot").switch_backend("agg")
    assert "-o FILE.png" in run("plot randu", status=2).stderr
    monkeypatch.setitem(sys.modules, "matplotlib", None)
    monkeypatch.delitem(sys.modules, "rngext.plot")
    assert 'pip install ".[plot]"' in run("plot randu -o a.png", status=2).stderr


def test_a_header_is_plain_text(run):
    text = run("test - --test ks", "[bold]u[/]\x1b[2J\n0.1\n0.7\n").stdout
    assert "column '[bold]u[/]\\x1b[2J'" in text


def test_a_file_with_a_generators_name_is_pointed_out(run, folder):
    (folder / "randu").write_text(BOOK)
    assert "./randu" in run("test randu --seed 1 --test ks --alpha 1e-9").stderr
    assert "Read 5 values" in run("test ./randu --test ks").stdout


@pytest.mark.parametrize(
    ("line", "message"),
    [
        ("genrate", "did you mean 'generate'"),
        ("generate mrg32k3", "did you mean 'MRG32k3a'"),
        ("test randoo", "did you mean 'RANDU'"),
        ("test bok.txt", "did you mean 'book.txt'"),
        ("test randu --test chi-sqare", "did you mean 'chi_square'"),
        ("test book.txt --test ks --cdf expo", "did you mean 'expon'"),
        ("test book.txt --test ks --cdf gamma", "gamma,a[,loc[,scale]]"),
        ("test book.txt --test ks --cdf expon,0,-1", "cannot have"),
        ("generate", "name a generator"),
        ("test", "give a generator"),
        ("generate randu -a 5", "-a does not apply"),
        ("generate -a 5 -m 2**2**99", "too large"),
        ("generate -a 5 -m 1", "modulus"),
        ("generate randu -n 1.5", "not an integer"),
        ("generate randu -n -1", "at least 0"),
        ("generate randu --state 0", "fixed point"),
        ("generate mrg32k3a --state 1", "6 integers"),
        ("generate randu --seed 1 --state 1", "not both"),
        ("generate pcg64 --stream 1", "--seed only"),
        ("generate randu --stream 2^40", "no stream"),
        ("generate randu --format npy", "give -n"),
        ("generate randu -o x.u32", "fill the disk"),
        ("generate randu -o missing/x.txt", "missing/x.txt: No such file"),
        ("generate randu -o .", "Is a directory"),
        ("test .", "Is a directory"),
        ("test book.txt", "try --test ks"),
        ("test book.txt --seed 1", "--seed does not apply to a file"),
        ("test randu --column 1", "--column does not apply to a generator"),
        ("test randu --alpha 0.01", "--alpha does not apply to the battery"),
        ("test randu --test ks --bins 5", "--bins does not apply to ks"),
        ("test randu --test ks --alpha 5", "--alpha"),
        ("test randu --test ks --alpha nan", "alpha"),
        ("test randu -n 1e12", "limit of 100,000,000"),
        ("test - --test ks", "add --range 1..20"),
        ("test - --range 1-6", "like 1..6"),
        ("test - --range 6..1", "must be below"),
        ("test - --range 1..6:2", "do not lead"),
        ("test - --range 1..20 -m 20", "not both"),
        ("test randu --range 1..6", "--range does not apply to a generator"),
        ("test randu --working", "--working does not apply to the battery"),
        ("test randu --test ks --all", "--all does not apply to chosen tests"),
        ("test randu --test ks --no-merge", "--no-merge does not apply to ks"),
        ("test book.txt --test ks --cdf expon,mean=3", "no argument 'mean'; it has loc, scale"),
        ("test book.txt --test ks --cdf expon,1,loc=3", "loc is given twice"),
        ("test book.txt --test ks --cdf expon,scale=3,1", "write it as"),
        ("generate -a 4 -c 1 -m 16 --seed 3", "--state X0"),
        ("test -a 4 -c 1 -m 16 --state 3", "fixed point"),
        ("analyze pcg64", "rngext test pcg64"),
        ("identify book.txt", "too few"),
        ("plot randu -o a.gif", ".png, .svg or .pdf"),
    ],
)
def test_mistakes_get_a_message_and_status_2(run, line, message, folder):
    assert message in run(line, "17\n4\n", status=2).stderr
    assert [path.name for path in folder.iterdir()] == ["book.txt"]
