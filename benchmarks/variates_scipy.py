"""A Sampler of every distribution in SciPy: its building time and its errors, or its refusal.

Names as arguments choose a few. --random takes the usual families at random shapes, locations and
scales instead. It fails if a table misses its bounds, or if a usual family is refused or swells.
"""

import argparse
import itertools
import pickle
import sys
import time
import warnings

import numpy as np
import scipy.integrate
import scipy.stats
from scipy.stats._distr_params import distcont, distdiscrete  # the parameters of SciPy's own tests
from timing import print_table

from rngext.variates import Sampler

BODY = np.random.default_rng(1).random(200)
TAILS = np.rint(2.0 ** (53 - np.linspace(10.3, 53, 9))) / 2**53
LARGEST_USUAL_TABLE = 10**6
# The range of each shape.
USUAL = {
    **dict.fromkeys(["norm", "expon", "uniform", "logistic", "laplace", "cauchy", "gumbel_r"], ()),
    "beta": [(0.02, 500), (0.02, 500)],
    "chi2": [(0.01, 500)],
    "f": [(0.5, 100), (1, 100)],
    "fisk": [(0.5, 20)],
    "gamma": [(0.003, 1e4)],
    "genpareto": [(0.01, 1.5)],
    "gompertz": [(1e-3, 10)],
    "invgamma": [(0.3, 100)],
    "invgauss": [(0.02, 20)],
    "lognorm": [(0.01, 5)],
    "loguniform": [(1e-4, 15), (16, 1e5)],
    "pareto": [(0.3, 30)],
    "powerlaw": [(0.01, 30)],
    "t": [(0.5, 200)],
    "triang": [(0.01, 1)],
    "truncnorm": [(0.01, 2), (2.1, 10)],
    "truncpareto": [(0.1, 5), (1.2, 1e4)],
    "weibull_min": [(0.03, 50)],
}


def examples():
    """Yield names and arguments."""
    return ((name, shapes) for name, shapes in distcont + distdiscrete if isinstance(name, str))


def at_random(count):
    """Yield the same for the usual families: shapes, a location that is often 0, and a scale."""
    rng = np.random.default_rng(1)

    def between(low, high):
        return float(f"{low * (high / low) ** rng.random():.3g}")

    for (name, ranges), _ in itertools.product(USUAL.items(), range(count)):
        scale = between(1e-6, 1e6)
        loc = between(0.01 * scale, 1e4 * scale) * int(rng.choice([-1, 0, 0, 1]))
        yield name, (*(between(*ends) for ends in ranges), loc, scale)


def distance(tail, x, p, step):
    """Return how far p is from the tail probabilities within a step of x."""
    low, high = np.sort([tail(x - step), tail(x + step)], axis=0)
    return np.maximum(np.maximum(low - p, p - high), 0)


def by_quadrature(distribution, end):
    """Return a tail probability that does not go through 1 − cdf."""
    median = distribution.median()

    def tail(x):
        if np.isfinite(end):
            x = np.clip(x, *distribution.support())
            return abs(scipy.integrate.quad(distribution.pdf, x, end, epsabs=0, epsrel=1e-11)[0])
        reach = x - median

        def stretched(t):
            return np.nan_to_num(distribution.pdf(median + reach * np.exp(t)) * np.exp(t))

        cuts = [0, 0.01, 0.1, 1, 5, 20, 100]
        parts = [
            scipy.integrate.quad(stretched, low, high, epsabs=1e-30 / abs(reach), epsrel=1e-11)[0]
            for low, high in itertools.pairwise(cuts)
        ]
        return abs(reach) * sum(parts)

    return np.vectorize(tail, otypes=[float])


def integrated_cdf(distribution):
    low = distribution.support()[0]
    return np.vectorize(
        lambda x: scipy.integrate.quad(distribution.pdf, low, x, epsabs=0, epsrel=1e-13)[0],
        otypes=[float],
    )


def continuous_errors(distribution, sampler):
    loc, scale = distribution.args[distribution.dist.numargs :] or (0, 1)

    def miss(tail, x, p):
        step = 4 * np.spacing(np.maximum(abs(x), abs(x - loc)))
        return distance(tail, x, p, np.maximum(step, 2.0**-1022 * scale))

    x = sampler.quantile(BODY)
    errors = miss(distribution.cdf, x, BODY)
    doubted = ~(errors <= 1e-12)  # where SciPy integrates, it asks for only eight digits
    errors[doubted] = miss(integrated_cdf(distribution), x[doubted], BODY[doubted])
    absolute, relative = errors.max(), 0.0
    tails = distribution.cdf, distribution.sf
    for tail, u, end in zip(tails, (TAILS, 1 - TAILS), distribution.support(), strict=True):
        x = sampler.quantile(u)
        errors = miss(tail, x, TAILS) / TAILS
        doubted = ~(errors <= 1e-9)
        second_opinion = miss(by_quadrature(distribution, end), x[doubted], TAILS[doubted])
        errors[doubted] = np.fmin(errors[doubted], second_opinion / TAILS[doubted])
        relative = np.maximum(relative, errors.max())
    u = np.sort([*BODY, *TAILS, *(1 - TAILS)])
    x, (low, high) = sampler.quantile(u), distribution.support()
    orderly = low <= x[0] and x[-1] <= high and (np.diff(x) >= -4 * np.spacing(abs(x[1:]))).all()
    return f"{absolute:.0e}", f"{relative:.0e}", orderly and absolute <= 1e-12 and relative <= 1e-9


def discrete_errors(distribution, sampler):
    u = np.array([*BODY, *TAILS[:5], *(1 - TAILS[:5])])
    k = sampler.quantile(u)
    wrong = np.count_nonzero(~((distribution.cdf(k - 1) < u) & (u <= distribution.cdf(k))))
    return f"{wrong} wrong", "", wrong == 0


def main(names, count):
    rows, refusals, misses = [], [], []
    for family, arguments in at_random(count) if count else examples():
        if names and family not in names:
            continue
        name = f"{family}{arguments}" if count else family
        distribution, start = getattr(scipy.stats, family)(*arguments), time.process_time()
        try:
            sampler = Sampler(distribution)
        except ValueError as refusal:
            refusals.append([name, str(refusal).split(": ", 1)[1]])
            continue
        milliseconds = (time.process_time() - start) * 1e3
        errors = discrete_errors if hasattr(distribution, "pmf") else continuous_errors
        *figures, is_right = errors(distribution, sampler)
        size = len(pickle.dumps(sampler))
        costs = f"{milliseconds:.0f}", f"{size / 1000:.0f}"
        rows.append([name, *costs, f"{sampler.error:.0e}", *figures])
        if not is_right or (count and size > LARGEST_USUAL_TABLE):
            misses.append(name)
    print_table(["distribution", "build, ms", "kB", "error", "F(x) - u", "tail, relative"], rows)
    print_table(["refused", "cause"], refusals)
    print(f"{len(rows)} made, {len(refusals)} refused; outside the bounds: {misses or 'none'}")
    return bool(misses or (count and refusals))


if __name__ == "__main__":
    warnings.simplefilter("ignore")
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("names", nargs="*")
    parser.add_argument("--random", type=int, default=0, metavar="COUNT")
    options = parser.parse_args()
    sys.exit(main(options.names, options.random))
