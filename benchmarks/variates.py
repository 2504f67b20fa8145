"""rngext.variates on MRG32k3a beside NumPy's samplers on PCG64."""

from functools import partial

import numpy as np
import scipy.stats
from timing import best_times, print_table

import rngext
from rngext import variates

N = 10**6
ours, pcg = rngext.default_rng(1), np.random.default_rng(1)
values, p = [0, 1, 2], [0.5, 0.3, 0.2]
edges, frequencies = [0, 0.5, 1, 1.5, 2], [31, 10, 25, 34]
gamma = scipy.stats.gamma(2)


def in_bulk():
    out = np.empty(N)
    pairs = {
        "normal": (
            partial(variates.normal, ours, out=out),
            partial(pcg.standard_normal, out=out),
        ),
        "exponential": (
            partial(variates.exponential, ours, out=out),
            partial(pcg.standard_exponential, out=out),
        ),
        "uniform": (partial(variates.uniform, ours, 1, 2, N), partial(pcg.uniform, 1, 2, N)),
        "weibull": (partial(variates.weibull, ours, 1.5, N), partial(pcg.weibull, 1.5, N)),
        "triangular": (
            partial(variates.triangular, ours, 0, 1, 3, N),
            partial(pcg.triangular, 0, 1, 3, N),
        ),
        "discrete": (
            partial(variates.discrete, ours, values, p, N),
            partial(pcg.choice, values, N, p=p),
        ),
        "inverse, gamma(2)": (
            partial(variates.inverse, ours, gamma, N),
            partial(pcg.gamma, 2, 1, N),
        ),
    }
    rows = []
    for name, (mine, numpys) in pairs.items():
        best = best_times({"ours": mine, "numpy": numpys}, rounds=2 if "inverse" in name else 500)
        times = (f"{seconds * 1e9 / N:.2f}" for seconds in best.values())
        rows.append([name, *times, f"{best['numpy'] / best['ours']:.3g}×"])
    print_table(["10^6 variates", "ours, ns", "NumPy, ns", "speed-up"], rows)


def one_at_a_time():
    calls = {
        "NumPy's exponential()": lambda: pcg.exponential(),
        "uniform": lambda: variates.uniform(ours, 1.0, 2.0),
        "exponential": lambda: variates.exponential(ours, 2.0),
        "normal": lambda: variates.normal(ours, 1.0, 2.0),
        "weibull": lambda: variates.weibull(ours, 1.5),
        "triangular": lambda: variates.triangular(ours, 0.0, 1.0, 3.0),
        "discrete, 3 values": lambda: variates.discrete(ours, values, p),
        "empirical, 4 groups": lambda: variates.empirical(ours, edges, frequencies),
    }
    best = best_times(calls, rounds=3000, number=500)
    best |= best_times({"inverse, gamma(2)": lambda: variates.inverse(ours, gamma)}, number=20)
    base = next(iter(best.values()))
    rows = [[name, f"{time * 1e9:.0f}", f"{time / base:.2f}"] for name, time in best.items()]
    print_table(["one variate a call", "ns", "time over NumPy's"], rows)


if __name__ == "__main__":
    in_bulk()
    one_at_a_time()
