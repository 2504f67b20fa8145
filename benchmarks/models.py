"""Three whole models in plain NumPy, timed with only the default_rng line changed.

python benchmarks/models.py
"""

from functools import partial

import numpy as np
from timing import best_times, print_table

import rngext


def epidemic(default_rng, runs=20, days=150):
    """A chain-binomial SEIR epidemic over 16 age groups. Returns the mean share infected."""
    rng = default_rng(1)
    ages = np.arange(16)
    people = np.linspace(80_000, 20_000, 16).astype(int)
    contacts = 0.5 + 3 * np.exp(-abs(ages[:, None] - ages) / 2)
    shares = []
    for _ in range(runs):
        susceptible, exposed, infectious = people - 5, np.zeros(16, int), np.full(16, 5)
        for _ in range(days):
            force = 0.025 * contacts @ (infectious / people)
            infected = rng.binomial(susceptible, 1 - np.exp(-force))
            fallen_ill = rng.binomial(exposed, 0.25)
            recovered = rng.binomial(infectious, 0.2)
            susceptible = susceptible - infected
            exposed = exposed + infected - fallen_ill
            infectious = infectious + fallen_ill - recovered
        shares.append(1 - susceptible.sum() / people.sum())
    return np.mean(shares)


def portfolio(default_rng, years=100_000):
    """Poisson numbers of gamma claims. Returns the yearly total exceeded once in 200 years."""
    rng = default_rng(1)
    claims = rng.poisson(20, years)
    amounts = rng.gamma(2, 500, claims.sum())
    totals = np.bincount(np.repeat(np.arange(years), claims), amounts, years)
    return np.quantile(totals, 0.995)


def comparison(default_rng, draws=500_000):
    """Two beta posteriors. Returns the chance that B has more successes in 500 further trials."""
    rng = default_rng(1)
    rate_a = rng.beta(1 + 38, 1 + 962, draws)
    rate_b = rng.beta(1 + 51, 1 + 949, draws)
    return np.mean(rng.binomial(500, rate_b) > rng.binomial(500, rate_a))


if __name__ == "__main__":
    rows = []
    for model in epidemic, portfolio, comparison:
        runs = {
            "NumPy": partial(model, np.random.default_rng),
            "rngext": partial(model, rngext.default_rng),
        }
        numpys, ours = best_times(runs, rounds=7).values()
        results = " and ".join(f"{run():.4g}" for run in runs.values())
        times = f"{numpys * 1e3:.1f}", f"{ours * 1e3:.1f} ({numpys / ours:.1f}×)"
        rows.append([model.__name__, *times, results])
    print("ms for the whole model (speed over NumPy's default generator)\n")
    print_table(["model", "NumPy", "rngext", "results"], rows)
