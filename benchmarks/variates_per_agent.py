"""Variates with parameters of their own for each value, against SciPy and NumPy.

python benchmarks/variates_per_agent.py
"""

from collections.abc import Callable, Iterator

import numpy as np
from scipy import special, stats
from timing import best_times, print_table

import rngext
from rngext import variates

N = 100_000
# SciPy's inverses are slow, so they are timed on fewer values.
FEW = 10_000

Call = Callable[[], object]
ours, pcg = rngext.default_rng(1), np.random.default_rng(1)


def shapes(spread: str) -> np.ndarray:
    if spread == "uniform":
        return pcg.uniform(0.2, 200, N)
    return 0.2 * 1000 ** pcg.random(N)


def by_shape(spread: str) -> Iterator[tuple[str, Call, str, Call, int]]:
    a, b = shapes(spread), shapes(spread)
    p = a / (a + pcg.uniform(0, 30, N))
    yield (
        f"`gamma`, {spread} shapes",
        lambda: variates.gamma(ours, a),
        "`gammaincinv`",
        lambda: special.gammaincinv(a[:FEW], pcg.random(FEW)),
        FEW,
    )
    yield (
        f"`beta`, {spread} shapes",
        lambda: variates.beta(ours, a, b),
        "`betaincinv`",
        lambda: special.betaincinv(a[:FEW], b[:FEW], pcg.random(FEW)),
        FEW,
    )
    yield (
        f"`negative_binomial`, {spread} n, means to 30",
        lambda: variates.negative_binomial(ours, a, p),
        "PCG64's sampler",
        lambda: pcg.negative_binomial(a, p),
        N,
    )


def cases() -> Iterator[tuple[str, Call, str, Call, int]]:
    """Yield our call and another's, each after its name, and how many values the other makes."""
    yield from by_shape("uniform")
    yield from by_shape("log-uniform")
    a, b, p = shapes("log-uniform"), shapes("log-uniform"), pcg.random(N)
    rare = a / (a + pcg.uniform(0, 3000, N))
    low, rows = pcg.uniform(-3, 2, N), pcg.dirichlet(np.ones(5), N)
    high = low + pcg.uniform(0.5, 4, N)
    for name, start, end in ("", low, high), (", 100 deviations out", low + 100, high + 100):
        yield (
            f"`truncated_normal`{name}",
            lambda start=start, end=end: variates.truncated_normal(ours, 0, 1, start, end),
            "`truncnorm.ppf`",
            lambda start=start, end=end: stats.truncnorm.ppf(
                pcg.random(FEW), start[:FEW], end[:FEW]
            ),
            FEW,
        )
    yield (
        "`categorical`, five categories",
        lambda: variates.categorical(ours, rows),
        "`cumsum` and compare",
        lambda: (pcg.random((N, 1)) >= rows.cumsum(1)).sum(1),
        N,
    )
    yield (
        "`multinomial(50, rows of five)`",
        lambda: variates.multinomial(ours, 50, rows),
        "PCG64's sampler",
        lambda: pcg.multinomial(50, rows),
        N,
    )
    yield (
        "`bernoulli`",
        lambda: variates.bernoulli(ours, p),
        "PCG64's `random(n) < p`",
        lambda: pcg.random(N) < p,
        N,
    )
    for name, label, parameters in [
        ("gamma", "log-uniform shapes", (a,)),
        ("beta", "log-uniform shapes", (a, b)),
        ("negative_binomial", "means to 3,000", (a, rare)),
    ]:
        yield (
            f"`{name}`, {label}",
            lambda name=name, given=parameters: getattr(variates, name)(ours, *given),
            "PCG64's sampler",
            lambda name=name, given=parameters: getattr(pcg, name)(*given),
            N,
        )


def main() -> None:
    rows = []
    for name, call, other_name, other, count in cases():
        best = best_times({"ours": call, "other": other}, rounds=25)
        here, there = best["ours"] / N * 1e9, best["other"] / count * 1e9
        rows.append([name, f"{here:.1f}", other_name, f"{there:.1f}", f"{there / here:.1f}"])
    print_table(["variate", "ns", "against", "ns", "ratio"], rows)


if __name__ == "__main__":
    main()
