"""The library leaves alone what the threads of a process share: warnings, streams and printing."""

import pickle
import sys
import threading
import warnings
from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack

import numpy as np
import pytest
from scipy import stats

import rngext
from rngext.thread_warnings import thread_filter
from rngext.variates import Sampler


def on_another_thread(function, *arguments):
    with ThreadPoolExecutor(1) as pool:
        return pool.submit(function, *arguments).result()


def warn(text):
    warnings.warn(text, stacklevel=1)


def test_a_filter_acts_on_its_own_thread_only():
    with warnings.catch_warnings(record=True, action="always") as shown:
        with thread_filter("ignore"):
            warn("hidden")
            on_another_thread(warn, "beside ignore")
        with thread_filter("error"):
            on_another_thread(warn, "beside error")
            with pytest.raises(UserWarning, match="raised"):
                warn("raised")
        warn("after")
    assert [str(found.message) for found in shown] == ["beside ignore", "beside error", "after"]


def test_filters_may_end_out_of_turn_and_among_others():
    before = list(warnings.filters)
    first, second, theirs = ExitStack(), ExitStack(), ExitStack()
    first.enter_context(thread_filter("ignore"))
    theirs.enter_context(warnings.catch_warnings())
    second.enter_context(thread_filter("ignore"))
    first.close()
    theirs.close()
    second.close()
    assert warnings.filters == before


def test_the_filters_can_be_sent_to_a_worker_meanwhile():
    with thread_filter("ignore"):
        message = pickle.loads(pickle.dumps(warnings.filters[0]))[1]
    assert message.match("any text") is None


def test_samplers_built_at_once_hide_only_their_own_warnings():
    both_building = threading.Barrier(2, timeout=60)

    def build(name):
        waiting = [both_building]

        def quantile(u):
            if waiting:
                waiting.pop().wait()
                on_another_thread(warn, name)
            warn("in the far tail")
            return u**2

        return Sampler(quantile)

    with warnings.catch_warnings(record=True, action="always") as shown:
        before = list(warnings.filters)
        with ThreadPoolExecutor(2) as pool:
            list(pool.map(build, "ab"))
        assert warnings.filters == before
    assert sorted(str(found.message) for found in shown) == ["a", "b"]


def test_the_library_never_swaps_the_filters_or_the_print_options(monkeypatch, tmp_path):
    openpyxl = pytest.importorskip("openpyxl")
    u = rngext.default_rng(1).random(50_000)
    np.savetxt(tmp_path / "u.csv", u)
    book = openpyxl.Workbook()
    for x in u[:50]:
        book.active.append([x])
    book.save(tmp_path / "u.xlsx")

    def work():
        assert len(rngext.io.read(tmp_path / "u.csv").values) == len(u)
        assert len(rngext.io.read(tmp_path / "u.xlsx").values) == 50
        assert "[" in repr(rngext.stats.ks(u.reshape(50, -1), axis=1))
        Sampler(stats.beta(0.5, 3))

    work()  # libraries swap them while they load
    monkeypatch.setattr(warnings, "catch_warnings", None)
    monkeypatch.setattr(np, "printoptions", None)
    try:
        work()
    finally:
        monkeypatch.undo()  # before pytest needs them


def test_progress_bars_leave_the_standard_streams_in_place(monkeypatch):
    from rich.progress import Progress

    monkeypatch.setenv("FORCE_COLOR", "1")  # as on a terminal
    streams, update = [], Progress.update

    def watched(*arguments, **keywords):
        streams.append((sys.stdout, sys.stderr))
        return update(*arguments, **keywords)

    monkeypatch.setattr(Progress, "update", watched)
    rngext.stats.battery(rngext.MRG32k3a(1), "quick", progress=True)
    from_battery = len(streams)
    rngext.theory.search_multipliers(2**13 - 1, progress=True)
    assert 0 < from_battery < len(streams)
    assert set(streams) == {(sys.stdout, sys.stderr)}
