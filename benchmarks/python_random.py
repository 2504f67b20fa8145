"""PythonRandom beside the standard library's Random, one call at a time."""

import random
from functools import partial
from timeit import Timer

from timing import best_times, print_table

import rngext

NUMBER = 10**4
CALLS = ["random()", "uniform(1, 3)", "expovariate(2)", "randrange(1000)"]

if __name__ == "__main__":
    sources = {"theirs": random.Random(1), "ours": rngext.compat.PythonRandom(rngext.MRG32k3a(1))}
    rows = []
    for call in CALLS:
        runs = {
            name: partial(Timer(f"source.{call}", globals={"source": source}).timeit, NUMBER)
            for name, source in sources.items()
        }
        theirs, ours = (time * 1e9 / NUMBER for time in best_times(runs, rounds=50).values())
        rows.append([f"`{call}`", f"{theirs:.0f}", f"{ours:.0f}", f"{ours / theirs:.2f}"])
    print_table(["call", "random.Random, ns", "PythonRandom, ns", "times as long"], rows)
