"""Calls that reach every branch of R's algorithms, and what R 4.2.2 gave for them.

As a script, with R installed, it prints the lines of tests/data/recorded_from_r.txt; or with the
argument "more", those of recorded_from_r_more.txt.
"""

import itertools
import sys
import tempfile
from pathlib import Path

from support.r_calls import KINDS, SAMPLE_KINDS, ask_r, call_in_r

RECORDED = Path(__file__).parents[1] / "data" / "recorded_from_r.txt"
SETTINGS = list(itertools.product(KINDS, SAMPLE_KINDS))
INF = float("inf")

SHAPES = [0.01, 0.5, 0.999, 1, 1.3, 3.686, 3.687, 13.022, 13.023, 1e6, [0.5, 2, 0, 20, 20, 5]]
MEANS = [0.001, 1, 4.5, 9.999, 10, 10.7, 37, 1e4, 1e12, [3, 12, 12, 3, 0, 50.5, 9, 50.5]]
TRIALS = [
    *[(1, 0.5), (20, 0.3), (59, 0.5), (100, 0.71), (2**31 - 2, 1e-8)],  # inversion
    *[(60, 0.5), (100, 0.69), (1000, 0.3), (10**6, 0.9), (2**31 - 2, 0.4)],  # BTPE
    *[(2**31 - 1, 0.5), (10**10, 1e-10), (10**10, 3e-9), (10**12, 0.8)],  # the quantile
    *[(10**15, 0.999), (7654321987654321, 0.3)],  # where R's search misses the quantile
    ([5, 0, 200, 200, 3 * 10**9], [0.2, 1, 0.7, 0]),
]
WEIGHTS = [
    [1],
    [0.2, 0.3, 0.5],
    [1] * 12,
    [k * k % 7 for k in range(40)],
    # The most items that are searched, and the fewest that get aliases.
    [1 + k % 3 for k in range(200)] + [0.01] * 30,
    [1 + k % 3 for k in range(201)] + [0] * 30,
    [1] * 300,
    [1 / (1 + k * 37 % 500) for k in range(500)],
]


def calls(n):
    """Yield the calls, each for n values where the population allows."""
    yield from [("runif", n), ("runif", n, -3.7, 11.1), ("runif", n, [0, 1, 2], [2, 3.3])]
    yield from [("rnorm", n), ("rnorm", n, 100, 3.3), ("rnorm", n, [1, -2, INF], [1, 0, 3, 2])]
    yield from [("rexp", n), ("rexp", n, 0.3), ("rexp", n, [7, INF, 0.1])]
    yield from (("rgamma", n, shape, 1.7) for shape in SHAPES)
    yield "rgamma_scale", n, [2.5, 0.3], [49, 0, 3]
    yield from (("rpois", n, mean) for mean in MEANS)
    yield from (("rbinom", n, *trials) for trials in TRIALS)
    for population in (1, 6, 1000, 65537, 2**31 - 1, 2**31, 10**15):
        yield "sample", population, n, True
        yield "sample", population, min(population, n), False
    for weights in WEIGHTS:
        yield "sample", len(weights), n, True, weights
        yield "sample", len(weights), min(n, sum(w > 0 for w in weights)), False, weights
    yield "sample", 300, 1, False, [1] * 300


BETAS = [
    *[(30, 170), (170, 30), (1.001, 1.001), (2, 1e7), (1e12, 3e12)],  # BB
    *[(1, 1), (0.5, 0.5), (0.3, 4), (4, 1), (0.8, 0.02), (0.001, 0.002), (1e-5, 1e5)],  # BC
    ([0, 2, 0.5, INF], [0, 3, INF, 0.7, 2]),
]


def more_calls(n):
    """Yield the same for the distributions that are mostly made of those above."""
    yield from (("rbeta", n, *shapes) for shapes in BETAS)
    for name in "rlnorm", "rlogis", "rcauchy":
        yield from [(name, n), (name, n, 2.1, 0.3), (name, n, [1, -2, INF], [1, 0, 3, 2])]
    yield from [("rweibull", n, 1.5), ("rweibull", n, [0.3, 1, 2, 0.5], [7, 0, 0.1])]
    yield from (("rchisq", n, df) for df in (0.3, 2, 7.5, [1, 0, 30]))
    yield from (("rt", n, df) for df in (0.01, 1, 4, [2.5, INF, 1e9]))
    yield from (("rgeom", n, prob) for prob in (0.2, 1e-12, [0.9, 1, 0.01]))
    for name in "rnbinom", "rnbinom_mu":
        yield from [(name, n, 0.5, 0.025), (name, n, 40, 0.7), (name, n, [1e-3, 3, 1e9], [0.5, 1])]
    yield "rnbinom_mu", n, [INF, 2], [2.5, 0, 300]
    for size in 0, 1, 10, 1000:
        yield from (("rmultinom", 1 + n // 10, size, weights) for weights in WEIGHTS[:4])
    yield "rmultinom", 1 + n // 10, 2**31 - 1, [0, 1, 1, 1, 0]


def record(listed):
    """Each call follows the last. A line has its first and last values and the next uniform."""
    show = "x <- {}; put(c(x[1], x[length(x)], runif(1)))"
    body = "\n".join(show.format(call_in_r(call)) for call in listed(1000))
    code = "\n".join(f'set.seed(16, "{k}", sample.kind = "{s}")\n{body}' for k, s in SETTINGS)
    with tempfile.TemporaryDirectory() as folder:
        for line in ask_r(code, Path(folder)):
            print(*(repr(x).removesuffix(".0") for x in line.tolist()))


if __name__ == "__main__":
    record(more_calls if "more" in sys.argv else calls)
