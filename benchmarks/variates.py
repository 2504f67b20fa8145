"""rngext.variates on MRG32k3a beside NumPy on PCG64, and beside MKL and randompack if installed.

Arguments choose among the tables: bulk, arrays, single, threads, building.
"""

import importlib
import random
import sys
import timeit
from functools import partial

import numpy as np
import scipy.stats
from timing import best_times, print_table

import rngext
from rngext import variates

N = 10**6
ours, pcg = rngext.default_rng(1), np.random.default_rng(1)


def installed(module, make):
    try:
        return make(importlib.import_module(module))
    except ImportError:
        return None


mkl = installed("mkl_random", lambda module: module.MKLRandomState(1, brng="SFMT19937"))
pack = installed("randompack", lambda module: module.Rng())


def sampled(distribution):
    return partial(variates.Sampler(distribution), ours, N)


def compare(title, cases, rounds):
    """Each case is our call, NumPy's, and perhaps MKL's and randompack's. All allocate."""
    rows = []
    for name, calls in cases.items():
        named = zip(("ours", "PCG64", "MKL", "randompack"), calls, strict=False)
        present = {
            who: call
            for who, call in named
            if call and {"MKL": mkl, "randompack": pack}.get(who, True)
        }
        best = {who: seconds * 1e9 / N for who, seconds in best_times(present, rounds).items()}
        mine, numpys = best.pop("ours"), best.pop("PCG64")
        rival = min(best, key=best.get, default=None)
        beside_rival = (
            [f"{rival} {best[rival]:.1f}", f"{best[rival] / mine:.2f}×"] if rival else ["", ""]
        )
        rows.append([name, f"{mine:.2f}", f"{numpys:.1f}", f"{numpys / mine:.2f}×", *beside_rival])
    print_table([title, "ours, ns", "PCG64, ns", "speed-up", "fastest rival, ns", "speed-up"], rows)


def bulk(rounds=7):
    values, p = np.arange(100), np.random.default_rng(2).dirichlet(np.ones(100))
    cases = {
        "`Sampler`, gamma(2)": (
            sampled(scipy.stats.gamma(2)),
            lambda: pcg.gamma(2, 1, N),
            lambda: mkl.gamma(2, 1, N),
            lambda: pack.gamma(N, shape=2, scale=1),
        ),
        "`Sampler`, beta(2, 5)": (
            sampled(scipy.stats.beta(2, 5)),
            lambda: pcg.beta(2, 5, N),
            lambda: mkl.beta(2, 5, N),
            lambda: pack.beta(N, a=2, b=5),
        ),
        "`Sampler`, t(5)": (
            sampled(scipy.stats.t(5)),
            lambda: pcg.standard_t(5, N),
            lambda: mkl.standard_t(5, N),
            lambda: pack.t(N, nu=5),
        ),
        "`Sampler`, Weibull(1.5)": (
            sampled(scipy.stats.weibull_min(1.5)),
            lambda: pcg.weibull(1.5, N),
            lambda: mkl.weibull(1.5, N),
            lambda: pack.weibull(N, shape=1.5, scale=1),
        ),
        "`lognormal`": (
            lambda: variates.lognormal(ours, 0, 1, N),
            lambda: pcg.lognormal(0, 1, N),
            lambda: mkl.lognormal(0, 1, N),
            lambda: pack.lognormal(N, mu=0, sigma=1),
        ),
        "`poisson(4)`": (
            lambda: variates.poisson(ours, 4, N),
            lambda: pcg.poisson(4, N),
            lambda: mkl.poisson(4, N),
        ),
        "`binomial(20, 0.3)`": (
            lambda: variates.binomial(ours, 20, 0.3, N),
            lambda: pcg.binomial(20, 0.3, N),
            lambda: mkl.binomial(20, 0.3, N),
        ),
        "`discrete`, 100 values": (
            lambda: variates.discrete(ours, values, p, N),
            lambda: pcg.choice(values, N, p=p),
            lambda: mkl.choice(values, N, p=p),
        ),
        "`triangular`": (
            lambda: variates.triangular(ours, 0, 1, 3, N),
            lambda: pcg.triangular(0, 1, 3, N),
            lambda: mkl.triangular(0, 1, 3, N),
        ),
    }
    for name, parameters, mkls, packs in [
        ("uniform", (1, 2), "uniform", lambda: pack.unif(N, a=1, b=2)),
        ("exponential", (2,), "exponential", lambda: pack.exp(N, scale=2)),
        ("normal", (1, 2), "normal", lambda: pack.normal(N, mu=1, sigma=2)),
        ("weibull", (1.5,), "weibull", lambda: pack.weibull(N, shape=1.5)),
        ("geometric", (0.1,), "geometric", None),
        ("integers", (1, 7), "randint", lambda: pack.int(1, 6, size=N, dtype=np.int64)),
    ]:
        cases[f"`{name}`"] = (
            partial(getattr(variates, name), ours, *parameters, N),
            partial(getattr(pcg, name), *parameters, N),
            mkl and partial(getattr(mkl, mkls), *parameters, N),
            packs,
        )
    compare("10^6 variates", cases, rounds)


def arrays(rounds=3):
    spread = np.random.default_rng(3).uniform(0.8, 1.2, N)
    parameters = {"`normal`, an array `loc`": ("normal", spread, 1.0)}
    means = {f"{mean:g}": mean * spread for mean in (0.1, 1, 8, 30, 1000, 1e6)}
    means["0.1 to 1e+06"] = 10 ** np.random.default_rng(4).uniform(-1, 6, N)
    for label, mean in means.items():
        n = np.ceil(10 + 3 * mean).astype(np.int64)
        parameters[f"`poisson`, means {label}"] = "poisson", mean
        parameters[f"`binomial`, means {label}"] = "binomial", n, mean / n
    cases = {
        label: (partial(getattr(variates, name), ours, *given), partial(getattr(pcg, name), *given))
        for label, (name, *given) in parameters.items()
    }
    compare("10^6 variates, each with its own parameters", cases, rounds)


def single():
    names = {**vars(variates), "rng": ours, "pcg": pcg, "expovariate": random.expovariate}
    names["sampler"] = variates.Sampler(scipy.stats.gamma(2))
    statements = [
        "pcg.exponential(2.0)",
        "expovariate(0.5)",
        "sampler(rng)",
        "exponential(rng, 2.0)",
        "normal(rng, 1.0, 2.0)",
        "triangular(rng, 0.0, 1.0, 3.0)",
        "poisson(rng, 4.0)",
        "binomial(rng, 20, 0.3)",
        "discrete(rng, [0, 1, 2], [0.5, 0.3, 0.2])",
        "empirical(rng, [0, 0.5, 1, 1.5, 2], [31, 10, 25, 34])",
    ]
    loops = {text: partial(timeit.Timer(text, globals=names).timeit, 2000) for text in statements}
    best = best_times(loops, rounds=60)
    numpys, pythons, *_ = best.values()
    rows = [
        [f"`{text}`", f"{time / 2000 * 1e9:.0f}", f"{numpys / time:.2f}×", f"{pythons / time:.2f}×"]
        for text, time in best.items()
    ]
    print_table(["one variate a call", "ns", "speed-up on PCG64", "on `expovariate`"], rows)


def threads():
    gamma, rows = variates.Sampler(scipy.stats.gamma(2)), []
    for name, draw in {
        "`Sampler`, gamma(2)": gamma,
        "`poisson(4)`": partial(variates.poisson, lam=4),
    }.items():
        calls = {count: partial(draw, ours, size=10**8, threads=count) for count in (1, 2)}
        one, two = best_times(calls, rounds=3).values()
        rows.append([name, f"{one:.3f}", f"{two:.3f}", f"{one / two:.2f}×"])
    print_table(["10^8 variates", "one thread, s", "two threads, s", "speed-up"], rows)


def building():
    usual = {
        "gamma": (2,),
        "beta": (2, 5),
        "t": (5,),
        "weibull_min": (1.5,),
        "lognorm": (1,),
        "triang": (0.3,),
        "pareto": (1.5,),
        "truncnorm": (-1, 2),
        "poisson": (4,),
        "nbinom": (3, 0.01),
    }
    builds = {
        f"{name}({', '.join(map(str, shapes))})": partial(
            variates.Sampler, getattr(scipy.stats, name)(*shapes)
        )
        for name, shapes in usual.items()
    }
    rows = [[name, f"{time * 1e3:.1f}"] for name, time in best_times(builds, rounds=3).items()]
    print_table(["building a `Sampler`", "ms"], rows)


if __name__ == "__main__":
    for table in bulk, arrays, single, threads, building:
        if table.__name__ in sys.argv[1:] or not sys.argv[1:]:
            table()
