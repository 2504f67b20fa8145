"""Time the statistical tests against SciPy and statsmodels, or measure how they scale.

python benchmarks/stats_speed.py            ratios on 10^7 values, and ks at other sizes
python benchmarks/stats_speed.py --scaling  time and extra memory at 10^7 and 10^8 values
"""

import argparse
import tracemalloc
from functools import partial

import numpy as np
import scipy.stats
from statsmodels.sandbox.stats.runs import runstest_1samp
from statsmodels.tsa.stattools import acf
from timing import best_times, print_table

from rngext import stats

RIVALS = {
    "ks": ("scipy.stats.kstest", 10, lambda x: scipy.stats.kstest(x, "uniform")),
    "chi_square": (
        "np.histogram, scipy.stats.chisquare",
        1.5,
        lambda x: scipy.stats.chisquare(np.histogram(x, 10, (0, 1))[0]),
    ),
    "runs_above_below": ("statsmodels", 5, lambda x: runstest_1samp(x, 0.5, correction=False)),
    "acf": ("statsmodels", 5, lambda x: acf(x, nlags=40)),
}
NOT_ON_VALUES = {"battery", "describe", "chi_square_counts", "two_level"}
TESTS = [name for name in stats.__all__ if name.islower() and name not in NOT_ON_VALUES]


def ratios():
    x = np.random.default_rng(1).random(10**7)
    for name, (label, target, rival) in RIVALS.items():
        calls = {"ours": partial(getattr(stats, name), x), "theirs": partial(rival, x)}
        ours, theirs = best_times(calls, rounds=4).values()
        yield (
            name,
            f"{ours * 1e3:.0f}",
            label,
            f"{theirs * 1e3:.0f}",
            f"{theirs / ours:.1f}",
            target,
        )


def distances():
    rng = np.random.default_rng(1)
    expon = scipy.stats.expon()
    cases = {f"10^{k} uniform": (rng.random(10**k), None) for k in (3, 4, 5, 6)}
    cases["10^6 evenly spaced, shuffled"] = (rng.permutation(10**6) + 0.5) / 10**6, None
    cases["10^6 exponential, with its CDF"] = rng.exponential(size=10**6), expon.cdf
    for label, (x, cdf) in cases.items():
        rival = partial(scipy.stats.kstest, x, cdf or "uniform")
        ours, theirs = best_times({"ours": partial(stats.ks, x, cdf), "theirs": rival}, 3).values()
        yield label, f"{ours * 1e3:.3g}", f"{theirs * 1e3:.3g}", f"{theirs / ours:.1f}"


def scaling(names):
    x = np.random.default_rng(1).random(10**8)
    for name in names:
        test = getattr(stats, name)
        small = best_times({name: partial(test, x[: 10**7])}, rounds=2)[name]
        large = best_times({name: partial(test, x)}, rounds=2)[name]
        tracemalloc.start()
        test(x)
        peak = tracemalloc.get_traced_memory()[1]
        tracemalloc.stop()
        yield name, f"{small:.3f}", f"{large:.2f}", f"{large / small:.1f}", f"{peak / x.nbytes:.2f}"


def main():
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("--scaling", nargs="*", choices=TESTS, metavar="TEST")
    names = parser.parse_args().scaling
    if names is None:
        print_table(["test", "ms", "against", "ms", "ratio", "target"], ratios())
        print_table(["ks on", "ms", "SciPy, ms", "ratio"], distances())
    else:
        header = ["test", "s at 10^7", "s at 10^8", "growth (n log n: 11.4)", "memory / input"]
        print_table(header, scaling(names or TESTS))


if __name__ == "__main__":
    main()
