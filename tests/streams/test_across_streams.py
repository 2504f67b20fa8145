"""The battery across the streams of an array: its users read the sequence in that order."""

import itertools

import numpy as np
import pytest

import rngext


def across(streams, index, skipped=0, draws=1):
    """Return a source that goes through ever more streams, and takes so many draws from each."""
    starts, left = itertools.count(0, 2**16), np.zeros(0)

    def source(count):
        nonlocal left
        while len(left) < count:
            array = streams[index(next(starts) + np.arange(2**16))]
            left = np.append(left, array.advance(skipped).random(draws).T)
        taken, left = left[:count], left[count:]
        return taken

    return source


def interleaved(array):
    """Return a source that takes one draw from each stream in turn, again and again."""
    left = np.zeros(0)

    def source(count):
        nonlocal left
        left = np.append(left, array.random(max(count - len(left), 0) // len(array) + 1))
        taken, left = left[:count], left[count:]
        return taken

    return source


STREAMS = rngext.Streams(rngext.MRG32k3a(42))
SOURCES = {
    "first draws of substreams": lambda: across(STREAMS, lambda ids: ("luck", ids)),
    "first draws of streams": lambda: across(STREAMS, lambda ids: ids),
    "1000th draws": lambda: across(STREAMS, lambda ids: (0, ids), skipped=999),
    "three draws of each": lambda: across(STREAMS, lambda ids: (0, ids), draws=3),
    "4 interleaved": lambda: interleaved(STREAMS[0, range(4)]),
    "1000 interleaved": lambda: interleaved(STREAMS[0, range(1000)]),
}


@pytest.mark.parametrize("order", SOURCES)
def test_mrg32k3a_passes(order):
    report = rngext.stats.battery(SOURCES[order](), "quick")
    assert report.verdict == "passed", str(report)


def test_the_battery_sees_streams_that_are_a_power_of_two_apart():
    streams = rngext.Streams(rngext.LCG64(42), stream_steps=2**40)
    assert rngext.stats.battery(across(streams, lambda ids: ids), "quick").verdict == "failed"
