"""Run the battery on the named generators and NumPy's, or count its false alarms on arrays.

python benchmarks/battery_verdicts.py --level standard --seeds 20 MRG32k3a PCG64
python benchmarks/battery_verdicts.py --arrays 40 --seeds 20000
"""

import argparse
import time
from collections import Counter

import numpy as np
from timing import print_table

from rngext.catalogue import GENERATORS
from rngext.stats import battery

NUMPY = "PCG64", "PCG64DXSM", "Philox", "SFC64", "MT19937"
SOURCES = {**GENERATORS, **{name: getattr(np.random, name) for name in NUMPY}}
HEADER = ["source", "verdicts", "tests failed", "p < 0.01", "least p", "CPU s", "failing"]


def summarise(name, sources, level):
    """Return a table row for runs of the battery on each of `sources`."""
    verdicts, failing, pvalues = Counter(), Counter(), []
    start = time.process_time()
    for source in sources:
        report = battery(source, level)
        verdicts[report.verdict] += 1
        failing.update(outcome.name.split(",")[0] for outcome in report.failed)
        pvalues += [outcome.pvalue for outcome in report.results]
    runs = verdicts.total()
    return (
        name,
        ", ".join(f"{count} {verdict}" for verdict, count in verdicts.most_common()),
        f"{failing.total() / runs:g} of {len(pvalues) / runs:g}",
        f"{np.mean(np.less(pvalues, 0.01)):.2%}",
        f"{min(pvalues):.1e}",
        f"{(time.process_time() - start) / runs:.3g}",
        ", ".join(failing),
    )


def main():
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("names", nargs="*", metavar="GENERATOR", help="default: all")
    parser.add_argument("--level", default="standard")
    parser.add_argument("--seeds", type=int, default=1, help="how many seeds")
    parser.add_argument("--first-seed", type=int, default=1)
    parser.add_argument("--arrays", type=int, metavar="N", help="test arrays of N PCG64 doubles")
    parser.add_argument("--decimals", type=int, help="round those arrays")
    args = parser.parse_args()
    seeds = range(args.first_seed, args.first_seed + args.seeds)
    if args.arrays:
        arrays = (np.random.default_rng(seed).random(args.arrays) for seed in seeds)
        if args.decimals is not None:
            arrays = (x.round(args.decimals) for x in arrays)
        rows = [summarise(f"{args.arrays:,} values", arrays, args.level)]
    else:
        rows = [summarise(n, map(SOURCES[n], seeds), args.level) for n in args.names or SOURCES]
    print_table(HEADER, rows)


if __name__ == "__main__":
    main()
