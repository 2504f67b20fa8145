import json
import os
import re
import signal
import subprocess
import sys

import numpy as np
import pytest

import rngext
from rngext import stats
from rngext.stats._suite.report import verdict_of

U = np.random.default_rng(1).random(20_000)


def flagged(report):
    return {(outcome.name.split(",")[0], outcome.data) for outcome in report.failed}


@pytest.mark.parametrize(
    ("generator", "finding"),
    [
        (rngext.RANDU, ("serial", "doubles")),
        (rngext.WichmannHill, ("lattice", "doubles")),
        (rngext.MINSTD, ("birthday spacings", "doubles")),
        (rngext.Rand48, ("birthday spacings", "doubles, low bits")),
        (rngext.LCG64, ("birthday spacings", "uint64, low bits")),
        (rngext.LCG128, ("16th differences", "doubles")),
        (np.random.MT19937, ("linear complexity", "uint32, low bits")),
    ],
)
def test_quick_fails_the_bad_generators(generator, finding):
    report = stats.battery(generator(1), "quick")
    assert (report.verdict, report.passed) == ("failed", False)
    assert finding in flagged(report)


@pytest.mark.parametrize(
    ("generator", "level"),
    [
        (rngext.MRG32k3a, "standard"),
        (rngext.MRG32k3a53, "quick"),
        (rngext.LEcuyer88, "quick"),
        (rngext.KISS99, "quick"),
        (np.random.PCG64, "quick"),
    ],
)
def test_good_generators_pass(generator, level):
    report = stats.battery(generator(1), level, threads=2)
    assert (report.verdict, report.passed, report.skipped) == ("passed", True, [])
    streams = "doubles", "uint32", "uint64"
    assert {o.data for o in report.results} == {
        stream + part for stream in streams for part in ("", ", low bits", ", bytes")
    }


def test_threads_change_neither_the_report_nor_the_generator(capsys):
    one, many = np.random.SFC64(1), np.random.SFC64(1)
    assert stats.battery(one, "quick") == stats.battery(many, "quick", threads=3)
    assert one.random_raw() == many.random_raw()
    assert stats.battery(U.round(3)) == stats.battery(U.round(3), threads=2)
    assert capsys.readouterr() == ("", ""), "no progress is shown off a terminal"


def test_a_generator_is_drawn_through_its_own_methods():
    class Stuck(np.random.Generator):
        def random(self, size):
            return np.zeros(size)

    report = stats.battery(Stuck(np.random.PCG64(1)), "quick")
    assert {data.split(",")[0] for _, data in flagged(report)} == {"doubles"}
    json.loads(report.to_json())


def test_good_arrays_are_seldom_suspect_and_their_pvalues_are_fair():
    reports = [stats.battery(x) for x in np.random.default_rng(1).random((60, 5000))]
    pvalues = np.array([outcome.pvalue for report in reports for outcome in report.results])
    assert all(report.passed for report in reports)
    assert sum(report.verdict == "suspect" for report in reports) <= 1
    assert 0.025 < np.mean(pvalues < 0.05) < 0.065


def test_an_array_is_neither_recycled_nor_changed():
    x = U.round(3)
    report = stats.battery(x)
    assert max(outcome.n for outcome in report.results) == len(x)
    assert np.array_equal(x, U.round(3))
    assert report == stats.battery(x.tolist()) == stats.battery(x[:, None])


def test_a_skipped_test_runs_with_the_size_that_it_names():
    x = np.random.default_rng(1).random(20_000)
    skips = [s for s in stats.battery(x[:10]).skipped if s.needed <= len(x) and s.data == "values"]
    reports = {n: stats.battery(x[:n]) for n in {s.needed - k for s in skips for k in (0, 1)}}
    assert len(skips) > 20
    for skip in skips:
        assert skip.name in {outcome.name for outcome in reports[skip.needed].results}
        assert skip in reports[skip.needed - 1].skipped


def test_the_end_of_a_long_array_is_read():
    x = np.random.default_rng(1).random(1_500_000)
    x[-50_000:] /= 2
    assert ("mean", "values") in flagged(stats.battery(x, "quick"))


def test_nothing_run_is_no_pass():
    report = stats.battery(U[:19])
    assert (report.passed, report.verdict, report.results) == (False, "untested", [])
    assert "needs 20 values" in report.summary()


@pytest.mark.parametrize("n", [20, 20_000])
@pytest.mark.parametrize("value", [0, 0.3, 0.5, 0.123456789, 1])
def test_constant_data_fails(value, n):
    report = stats.battery([value] * n)
    assert report.verdict == "failed"
    json.loads(report.to_json())


def test_a_fit_that_is_too_good_fails():
    x = np.random.default_rng(1).permutation(10_000) / 10_000
    assert ("chi-square, 10 cells", "low") in {(o.name, o.tail) for o in stats.battery(x).failed}


@pytest.mark.parametrize(("bits", "dtype"), [(8, "u1"), (31, "i4"), (32, ">u4"), (64, "u8")])
def test_every_bit_of_a_word_is_examined(bits, dtype):
    words = np.random.default_rng(1).integers(0, 2**bits, 5000, np.uint64)
    assert stats.battery(words.astype(dtype), word_bits=bits).verdict == "passed"
    for bit in {0, bits // 2, bits - 7, bits - 1}:
        stuck = (words | 1 << bit).astype(dtype)
        assert stats.battery(stuck, word_bits=bits).verdict == "failed"


@pytest.mark.parametrize(
    ("source", "options", "message"),
    [
        (U, {"level": "fast"}, "level must be one of 'quick'"),
        (U, {"threads": 0}, "threads must be at least 1"),
        (U.reshape(100, -1), {}, "x.ravel"),
        (np.random.PCG64, {}, r"PCG64\(1\)"),
        (np.random.RandomState(1), {}, "got RandomState"),
        (np.random.PCG64(1).random_raw(100), {}, "modulus m, or pass word_bits"),
        (np.random.PCG64(1), {"word_bits": 32}, "not a generator"),
        (U, {"word_bits": 32}, "array of integers"),
        ([1, 2**32], {"word_bits": 32}, "32-bit words lie from 0"),
        ([-1, 5], {"word_bits": 32}, "32-bit words lie from 0"),
        ([1, 5], {"word_bits": 65}, "from 1 to 64"),
    ],
)
def test_bad_sources(source, options, message):
    with pytest.raises((TypeError, ValueError), match=message):
        stats.battery(source, **options)


def test_the_verdict_allows_for_the_number_of_tests():
    assert [verdict_of(1e-7, tests) for tests in (1, 100, 10**5)] == ["failed", "suspect", "passed"]


def test_suspect_is_kept_apart_from_failed():
    x = np.linspace(0, 0.75, 100)  # its mean is 4.3 standard deviations low
    outcome = next(o for o in stats.battery(x).results if o.name == "mean")
    report = stats.Report("<x>", "quick", [outcome], [], [])
    assert (report.verdict, report.suspect, report.failed) == ("suspect", [outcome], [])
    assert report.passed
    assert "SUSPECT (low)" in str(report)
    assert "&lt;x&gt;" in report._repr_html_()


@pytest.mark.skipif(sys.platform == "win32", reason="needs a pseudo-terminal")
def test_a_long_run_shows_progress_and_stops_on_ctrl_c():
    code = "import numpy, rngext; rngext.stats.battery(numpy.random.PCG64(1), 'thorough')"
    screen, terminal = os.openpty()
    environment = os.environ | {"TERM": "xterm"}
    with subprocess.Popen([sys.executable, "-c", code], stderr=terminal, env=environment) as child:
        os.close(terminal)
        try:
            shown = b""
            # Any test's name after the time: a brief test can end between two frames of the bar.
            while not re.search(rb":\d\d(\x1b\[0m)? [A-Za-z]", shown):
                shown += os.read(screen, 4096)
            child.send_signal(signal.SIGINT)
            while b"KeyboardInterrupt" not in shown:
                shown += os.read(screen, 4096)
            assert child.wait(60) == -signal.SIGINT
        finally:
            child.kill()
            os.close(screen)
    assert b"%" in shown
