"""Arrays of streams, beside one stream of PCG64 that draws as many values."""

import tracemalloc

import numba
import numpy as np
from timing import best_times, print_table

import rngext
from rngext import variates

COUNTS = 10**4, 10**5, 10**6
STREAMS = rngext.Streams(rngext.MRG32k3a(42))
PCG64 = np.random.default_rng(1)


def compared(ours, rival, values):
    """Return our nanoseconds a value, and our time over the rival's."""
    times = best_times({0: ours, 1: rival}, rounds=40, number=max(1, 10**5 // values))
    return f"{times[0] / values * 1e9:.2f}, or {times[0] / times[1]:.2f}×"


def column(count):
    ids, scattered = np.arange(count), PCG64.integers(2**32, size=count)
    array, tenth = STREAMS[0, ids], PCG64.choice(count, count // 10, replace=False)
    mask = np.isin(ids, tenth)

    def uniforms():
        return PCG64.random(count)

    pairs = {
        ("random()", "PCG64's random(n)"): (array.random, uniforms),
        ("variates.normal", "its standard_normal(n)"): (
            lambda: variates.normal(array),
            lambda: PCG64.standard_normal(count),
        ),
        ("a random tenth, by indices", "random() on all"): (
            lambda: array[tenth].random(),
            array.random,
        ),
        ("the same by a mask", "random() on all"): (lambda: array[mask].random(), array.random),
        ("making it, consecutive ids", "PCG64's random(n)"): (lambda: STREAMS[0, ids], uniforms),
        ("making it, scattered ids below 2^32", "PCG64's random(n)"): (
            lambda: STREAMS[0, scattered],
            uniforms,
        ),
    }
    return {names: compared(*calls, count) for names, calls in pairs.items()}


def one_draw():
    columns = [column(count) for count in COUNTS]
    rows = [[*names, *(cells[names] for cells in columns)] for names in columns[0]]
    print_table(["ns a stream", "rival", *map("{:,}".format, COUNTS)], rows)


def generators():
    rows = []
    for cls in rngext.MRG32k3a, rngext.MRG32k3a53, rngext.LCG128, rngext.LEcuyer88:
        array = rngext.Streams(cls(42))[0, np.arange(8192)]
        cells = [
            compared(
                lambda array=array, size=size: array.random(size),
                lambda size=size: PCG64.random((size, 8192)),
                size * 8192,
            )
            for size in (1, 256)
        ]
        rows.append([cls.__name__, *cells])
    print_table(["8,192 streams, ns a value", "random()", "random(256)"], rows)


def step(array, scales, out):
    for k in numba.prange(len(array)):
        out[k] = variates.exponential(array[k], scales[k])


def compiled(count=10**6):
    array, scales, out = STREAMS[0, np.arange(count)], np.full(count, 2.0), np.empty(count)
    serial, parallel = numba.njit(step), numba.njit(step, parallel=True)
    calls = {
        "whole array": lambda: variates.exponential(array, scales, out=out),
        "Numba loop": lambda: serial(array, scales, out),
        f"prange on {numba.get_num_threads()} threads": lambda: parallel(array, scales, out),
    }
    times = [f"{time / count * 1e9:.1f}" for time in best_times(calls).values()]
    print_table(["ns a stream", *calls], [["exponential, a scale each", *times]])


def memory(count=10**7):
    ids = np.arange(count)
    tracemalloc.start()
    STREAMS[0, ids]
    print(f"{tracemalloc.get_traced_memory()[1] / count:.1f} bytes a stream at most, of {count:,}")
    tracemalloc.stop()


if __name__ == "__main__":
    one_draw()
    generators()
    compiled()
    memory()
