"""How often the battery raises a false alarm on each kind of fair data.

    python benchmarks/data_verdicts.py [--runs 500] [--only WORD]

A fair source should be suspect at most once in a thousand runs, and any one test should give a
p-value below 0.001 about as seldom. tests/release/test_data_forms.py covers rounded floats.
"""

import argparse
from collections import Counter
from functools import partial

import numpy as np
from timing import print_table

from rngext import stats

TWO_DICE = (6 - abs(np.arange(-5, 6))) / 36


def equal(m, n):
    name = f"{n:,} values of {m} categories"
    return name, [m, n], lambda rng: rng.integers(m, size=n), {"support": range(m)}


def odds(name, p, n):
    make = partial(np.random.Generator.choice, a=len(p), size=n, p=p)
    return f"{n:,} values with odds {name}", [len(p), n], make, {"support": range(len(p)), "p": p}


def draws(rows, k, m, ordered=0):
    def make(rng):
        x = rng.random((rows, m)).argsort()[:, :k]
        x[:, :ordered].sort()
        return x

    name = f"{rows:,} × {k} of {m} without replacement" + f", {ordered} sorted" * bool(ordered)
    return name, [rows, k, m], make, {"support": range(m), "replace": False}


CASES = [
    *(equal(2, 30), equal(2, 200), equal(3, 100), equal(6, 30), equal(6, 600)),
    *(equal(10, 300), equal(37, 500), equal(100, 60)),
    ("20 doubles", [0, 20], lambda rng: rng.random(20), {}),
    *(odds("70, 25, 5", [0.7, 0.25, 0.05], n) for n in (25, 300)),
    odds("99, 1", [0.99, 0.01], 100),
    odds("of two dice", TWO_DICE, 60),
    *(draws(10, 3, 3), draws(100, 4, 4), draws(5, 52, 52), draws(1, 30, 30), draws(40, 5, 8)),
    *(draws(5, 6, 49, ordered=6), draws(60, 7, 49, ordered=6), draws(60, 4, 5, ordered=4)),
]


def false_alarms(data, seed, make, options, runs):
    rng, verdicts, small, tests = np.random.default_rng(seed), Counter(), 0, 0
    for _ in range(runs):
        report = stats.battery(make(rng), **options)
        verdicts[report.verdict] += 1
        small += sum(outcome.pvalue < 1e-3 for outcome in report.results)
        tests += len(report.results)
    return data, f"{runs:,}", verdicts["suspect"], verdicts["failed"], f"{small / tests:.5f}"


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("--runs", type=int, default=500)
    parser.add_argument("--only", default="", help="a word in the names of the cases to run")
    args = parser.parse_args()
    header = "data", "runs", "suspect", "failed", "share of p-values below 0.001"
    print_table(header, [false_alarms(*case, args.runs) for case in CASES if args.only in case[0]])
