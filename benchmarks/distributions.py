"""NumPy's own methods on rngext.Generator, beside the rivals that a user would pick.

python benchmarks/distributions.py [rivals] [small] [each_generator] [chart.png]

mkl_random and randompack join in if they are installed. Every call allocates its result.
"""

import re
import sys
from functools import partial
from importlib import import_module
from timeit import Timer

import numpy as np
from generators import USERS
from timing import best_times, print_table

import rngext
from rngext.bitgen import _engine

N = 10**6
ROUNDS = 4


def parameters(n):
    """Return the arrays that the calls name, for n values."""
    source = np.random.default_rng(0)
    return {
        "P": np.arange(1, 101) / 5050,
        "FIFTHS": np.array([0.1, 0.2, 0.3, 0.25, 0.15]),
        "ALPHA": np.array([1.5, 2, 3, 4, 5]),
        "COV": np.array([[1, 0.5], [0.5, 2]]),
        "DECK": np.arange(n),
        "DECKS": np.arange(n).reshape(-1, min(n, 100)),
        "MEANS": source.uniform(0.5, 20, n),
        "CHANCES": source.uniform(0.01, 0.99, n),
        "TRIALS": source.integers(1, 200, n),
    }


def same(call, pack=None):
    """Return the row of a call that mkl_random spells as NumPy does."""
    return call, call, pack


# The call for NumPy's interface; then mkl_random's and randompack's, if they have one.
CALLS = [
    ("random({n})", "random_sample({n})", "unif({n})"),
    same("uniform(1, 3, {n})", "unif({n}, a=1, b=3)"),
    same("standard_normal({n})", "normal({n})"),
    ("standard_normal({n}, np.float32)", None, "normal({n}, dtype=np.float32)"),
    same("normal(1, 2, {n})", "normal({n}, mu=1, sigma=2)"),
    same("standard_exponential({n})", "exp({n})"),
    ("standard_exponential({n}, np.float32)", None, "exp({n}, dtype=np.float32)"),
    same("exponential(2, {n})", "exp({n}, scale=2)"),
    same("lognormal(0, 1, {n})", "lognormal({n})"),
    same("triangular(1, 2, 5, {n})"),
    same("weibull(1.5, {n})", "weibull({n}, shape=1.5)"),
    same("pareto(3, {n})", "pareto({n}, xm=1, alpha=3)"),
    same("power(3, {n})"),
    same("rayleigh(2, {n})"),
    same("standard_cauchy({n})"),
    same("laplace(0, 1, {n})"),
    same("gumbel(0, 1, {n})", "gumbel({n})"),
    same("logistic(0, 1, {n})"),
    same("standard_gamma(2, {n})", "gamma({n}, shape=2)"),
    same("gamma(2, 3, {n})", "gamma({n}, shape=2, scale=3)"),
    same("gamma(0.5, 3, {n})", "gamma({n}, shape=0.5, scale=3)"),
    same("chisquare(5, {n})", "chi2({n}, nu=5)"),
    same("beta(2, 5, {n})", "beta({n}, a=2, b=5)"),
    same("beta(0.5, 0.5, {n})", "beta({n}, a=0.5, b=0.5)"),
    same("standard_t(5, {n})", "t({n}, nu=5)"),
    same("f(5, 10, {n})", "f({n}, nu1=5, nu2=10)"),
    same("dirichlet(ALPHA, {n})"),
    same("poisson(4, {n})"),
    same("poisson(100, {n})"),
    same("negative_binomial(5, 0.3, {n})"),
    same("binomial(1, 0.3, {n})"),
    same("binomial(20, 0.3, {n})"),
    same("binomial(1000, 0.3, {n})"),
    same("multinomial(100, FIFTHS, {n})"),
    same("geometric(0.1, {n})"),
    (
        "integers(0, 1000, {n})",
        "randint(0, 1000, {n}, np.int64)",
        "int(0, 999, size={n}, dtype=np.int64)",
    ),
    ("integers(0, 1000, {n}, np.int16)", "randint(0, 1000, {n}, np.int16)", None),
    ("integers(0, 100, {n}, np.uint8)", "randint(0, 100, {n}, np.uint8)", None),
    same("bytes({n})", "raw({n})"),
    same("choice(100, {n}, p=P)"),
    ("choice(10**7, {n}, replace=False)", None, "sample(10**7, {n})"),
    same("permutation({n})", "perm({n})"),
    same("shuffle(DECK)"),
    ("permuted(DECKS, axis=1)", None, None),
    same("uniform(0, MEANS)"),
    same("normal(MEANS, 2)"),
    same("exponential(MEANS)"),
    same("triangular(0, CHANCES, 1)"),
    same("gamma(MEANS)"),
    same("beta(MEANS, TRIALS)"),
    same("beta(2 * CHANCES, 1.5 - CHANCES)"),
    same("poisson(MEANS)"),
    same("binomial(TRIALS, CHANCES)"),
    ("integers(TRIALS)", None, None),
    same("multivariate_normal([0, 0], COV, {n})", "mvn({n}, COV)"),
    ("standard_gamma(2, {n}, np.float32)", None, "gamma({n}, shape=2, dtype=np.float32)"),
    same("hypergeometric(50, 70, 20, {n})"),
    ("multivariate_hypergeometric([9, 5, 7], 6, {n})", None, None),
    same("noncentral_chisquare(5, 2, {n})"),
    same("noncentral_f(5, 10, 2, {n})"),
    same("logseries(0.7, {n})"),
    same("vonmises(0, 2, {n})"),
    same("wald(1, 2, {n})"),
    same("zipf(2, {n})"),
]
SMALL = r"random|normal\(1|integers\((0, 1000, ...\)|T)|choice|shuffle|gamma\([2M]|beta\((2,|M)"
SMALL += r"|poisson|binomial|multinomial|dirichlet"
CHARTED = {
    "random(n)": "random",
    "normal(1, 2, n)": "normal",
    "exponential(2, n)": "exponential",
    "gamma(2, 3, n)": "gamma, shape 2",
    "beta(2, 5, n)": "beta(2, 5)",
    "poisson(4, n)": "poisson, mean 4",
    "binomial(20, 0.3, n)": "binomial(20, 0.3)",
    "binomial(TRIALS, CHANCES)": "binomial, varying n and p",
    "integers(0, 1000, n)": "integers below 1000",
    "choice(100, n, p=P)": "choice with weights",
    "permutation(n)": "permutation",
}
LARGE = parameters(N)


def timer(rng, call, n, arrays=LARGE):
    """Return a function that makes the call a given number of times, with no wrapper around it."""
    return Timer("rng." + call.format(n=n), globals={"np": np, "rng": rng} | arrays).timeit


def best_of_pairs(runs):
    """Each turn is two calls: the first may pay for memory that the last rival gave back."""
    twice = {(name, turn): run for name, run in runs.items() for turn in range(2)}
    best = best_times(twice, rounds=ROUNDS)
    return {name: min(best[name, 0], best[name, 1]) for name in runs}


def on_kernels(name, run):
    _engine.use_instruction_set(name)
    try:
        run()
    finally:
        _engine.use_instruction_set()


def installed(name):
    try:
        return import_module(name)
    except ImportError:
        print(f"{name} is not installed\n")
        return None


def rivals():
    mkl, pack = installed("mkl_random"), installed("randompack")
    others = {"mkl_random": mkl and mkl.MKLRandomState(1), "randompack": pack and pack.Rng()}
    with_avx2 = _engine.instruction_set(N) == "avx512"
    names = ["PCG64", "ours", *["ours on AVX2"] * with_avx2, *others]
    rows, times = [], {}
    methods = {name for name in dir(np.random.Generator) if not name.startswith("_")}
    assert methods - {call.partition("(")[0] for call, *_ in CALLS} == {"bit_generator", "spawn"}
    for call, *theirs in CALLS:
        runs = {"PCG64": partial(timer(np.random.default_rng(1), call, N), 1)}
        runs["ours"] = partial(timer(rngext.default_rng(1), call, N), 1)
        if with_avx2:
            runs["ours on AVX2"] = partial(on_kernels, "avx2", runs["ours"])
        for (name, rng), their_call in zip(others.items(), theirs, strict=True):
            if rng and their_call:
                runs[name] = partial(timer(rng, their_call, N), 1)
        best = times[call.format(n="n")] = best_of_pairs(runs)
        cells = {k: f"{t * 1e9 / N:.2f} ({best['PCG64'] / t:.1f}×)" for k, t in best.items()}
        label = f"`{call.format(n='n')}`"
        rows.append([label, *(cells.get(name, "") for name in names), min(best, key=best.get)])
    print("ns a value for n = 10^6 (speed over PCG64's). Ours is MRG32k3a; the others use their")
    print("default generators, and their own methods, which give other numbers than NumPy's.\n")
    print_table(["call", *names, "fastest"], rows)
    for path in filter(lambda word: word.endswith(".png"), sys.argv):
        draw_chart(times, path)


def draw_chart(times, path):
    import matplotlib.pyplot as plt

    calls = list(CHARTED)
    bars = {
        "ours": ("rngext.Generator on MRG32k3a", "tab:blue"),
        "mkl_random": ("Intel MKL", "0.55"),
        "randompack": ("randompack", "0.8"),
    }
    figure, ax = plt.subplots(figsize=(8, 6.5), layout="constrained")
    for offset, (name, (label, colour)) in enumerate(bars.items(), -1):
        speeds = {
            place + 0.28 * offset: times[call]["PCG64"] / times[call][name]
            for place, call in enumerate(calls)
            if name in times[call]
        }
        drawn = ax.barh(list(speeds), list(speeds.values()), 0.27, color=colour, label=label)
        ax.bar_label(drawn, fmt="%.1f", padding=2, size=8)
    ax.axvline(1, color="0.2", linewidth=0.8)
    ax.set_yticks(range(len(calls)), list(CHARTED.values()))
    ax.set(xlabel="Times as fast as NumPy's default generator, PCG64, on 10^6 values")
    ax.invert_yaxis()
    ax.spines[["top", "right"]].set_visible(False)
    ax.legend(frameon=False)
    figure.savefig(path, dpi=100)


def small():
    rows = []
    for call, *_ in CALLS:
        if not re.match(SMALL, call):
            continue
        row = [f"`{call.format(n='n')}`"]
        for n in 1, 10, 100:
            size, arrays = None if n == 1 else n, parameters(n)
            rngs = {"ours": rngext.default_rng(1), "PCG64": np.random.default_rng(1)}
            runs = {k: partial(timer(g, call, size, arrays), 300) for k, g in rngs.items()}
            ours, numpys = best_times(runs, rounds=5 * ROUNDS).values()
            row.append(f"{ours * 1e9 / 300:.0f} ({numpys / ours:.1f}×)")
        rows.append(row)
    print("ns a call (speed over PCG64's)\n")
    print_table(["call", "one value", "10", "100"], rows)


def each_generator():
    calls = ["random({n})", "integers(0, 1000, {n})", "standard_normal({n})"]
    rngs = {"PCG64": np.random.default_rng(1)}
    classes = [*rngext.catalogue.GENERATORS.values(), *USERS]
    rngs |= {cls.__name__: rngext.Generator(cls(1)) for cls in classes}
    columns = [
        best_of_pairs({k: partial(timer(rng, call, N), 1) for k, rng in rngs.items()})
        for call in calls
    ]
    print("ns a value for n = 10^6 (speed over PCG64's)\n")
    print_table(
        ["generator", *(f"`{call.format(n='n')}`" for call in calls)],
        [
            [name, *(f"{t[name] * 1e9 / N:.2f} ({t['PCG64'] / t[name]:.1f}×)" for t in columns)]
            for name in rngs
        ],
    )


if __name__ == "__main__":
    tables = [rivals, small, each_generator]
    for table in [table for table in tables if table.__name__ in sys.argv] or tables:
        table()
