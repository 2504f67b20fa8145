"""Good random numbers in the forms that people bring them. Each takes a generator and a size."""

import numpy as np
from scipy import special, stats

F32 = np.float32


def digits(x, count):
    """Round to significant digits, as ``%.{count}g`` prints them."""
    scale = 10.0 ** (count - np.ceil(np.log10(np.abs(x))))
    return np.rint(x * scale) / scale


def through(distribution, lose=lambda x: x):
    """Variates of a distribution, perhaps stored with some loss, put through its CDF."""
    return lambda rng, n: distribution.cdf(lose(distribution.rvs(n, random_state=rng)))


def single(x):
    return x.astype(F32).astype(float)


ARITHMETIC = {
    "1 - exp(-x)": lambda rng, n: 1 - np.exp(-rng.exponential(size=n)),
    "exp(-x)": lambda rng, n: np.exp(-rng.exponential(size=n)),
    "(u + v) % 1": lambda rng, n: (rng.random(n) + rng.random(n)) % 1,
    "sum of 12 % 1": lambda rng, n: sum(rng.random(n) for _ in range(12)) % 1,
    "running sum % 1": lambda rng, n: rng.random(n).cumsum() % 1,
    "1e6 u % 1": lambda rng, n: 1e6 * rng.random(n) % 1,
    "1 - u": lambda rng, n: 1 - rng.random(n),
    "rescaled": lambda rng, n: (rng.uniform(1000, 1003, n) - 1000) / 3,
    "shifted": lambda rng, n: rng.uniform(5, 6, n) - 5,
    "max squared": lambda rng, n: rng.random((2, n)).max(axis=0) ** 2,
    "angle": lambda rng, n: np.arctan2(*rng.normal(size=(2, n))) / (2 * np.pi) + 0.5,
    "erf": lambda rng, n: (1 + special.erf(rng.normal(size=n) / 2**0.5)) / 2,
    "1 - 1/x": lambda rng, n: 1 - 1 / (1 + rng.pareto(1, n)),
    "normal": through(stats.norm(100, 15)),
    "normal far out": through(stats.norm(1e9, 1)),
    "pareto": through(stats.pareto(3)),
    "cauchy": through(stats.cauchy()),
    "weibull": through(stats.weibull_min(0.7)),
    "logistic": through(stats.logistic()),
    "laplace": through(stats.laplace()),
    "triangular": through(stats.triang(0.3)),
    "lognormal": through(stats.lognorm(2)),
    "gamma": through(stats.gamma(0.3)),
    "beta, piled at its ends": through(stats.beta(0.25, 0.25)),
}

NARROW = {
    "float32": lambda rng, n: rng.random(n, F32),
    "float32 1 - exp(-x)": lambda rng, n: 1 - np.exp(-rng.standard_exponential(n, F32)),
    "float32 (u + v) % 1": lambda rng, n: (rng.random(n, F32) + rng.random(n, F32)) % 1,
    "float32 sum, as doubles": lambda rng, n: (rng.random((5, n), F32).sum(0) % 1).astype(float),
    "float32 100 u % 1": lambda rng, n: 100 * rng.random(n, F32) % 1,
    "float32 normal CDF": lambda rng, n: special.ndtr(rng.standard_normal(n, F32)),
    "CDF of float32 normals": through(stats.norm(100, 15), single),
    "CDF of float32 arcsines": through(stats.arcsine(), single),
    "CDF as float32": lambda rng, n: through(stats.expon())(rng, n).astype(F32),
    "float16": lambda rng, n: rng.random(n).astype(np.float16),
    "float16 (u + v) % 1": lambda rng, n: np.add(*rng.random((2, n)).astype(np.float16)) % 1,
}

ROUNDED = {
    **{f"{d} decimals": lambda rng, n, d=d: rng.random(n).round(d) for d in (1, 2, 3, 4, 8, 12)},
    **{f"{d} digits": lambda rng, n, d=d: digits(rng.random(n), d) for d in (1, 2, 3, 6, 15)},
    "float32 to 7 decimals": lambda rng, n: single(rng.random(n, F32)).round(7),
    "float32 to 6 digits": lambda rng, n: digits(single(rng.random(n)), 6),
    "31 bits to 9 decimals": lambda rng, n: (rng.integers(2**31, size=n) / 2**31).round(9),
    "CDF to 5 decimals": lambda rng, n: through(stats.norm())(rng, n).round(5),
    "CDF of 1 decimal": through(stats.norm(), lambda x: x.round(1)),
    "CDF of 2 decimals": through(stats.gamma(0.5), lambda x: x.round(2)),
    "CDF of 4 decimals": through(stats.expon(), lambda x: x.round(4)),
    "CDF of 6 decimals": through(stats.norm(), lambda x: x.round(6)),
    "CDF of 3 digits": through(stats.lognorm(1), lambda x: digits(x, 3)),
    "CDF of whole seconds": through(stats.expon(scale=100), np.floor),
    "rounded before and after": lambda rng, n: special.ndtr(rng.normal(size=n).round(2)).round(4),
}

FRACTIONS = {
    "booleans": lambda rng, n: rng.random(n) < 0.5,
    "halves": lambda rng, n: rng.integers(2, size=n) / 2,
    "thirds to 2 decimals": lambda rng, n: (rng.integers(3, size=n) / 3).round(2),
    "die / 6": lambda rng, n: rng.integers(1, 7, n) / 6,
    "die / 6 to 3 decimals": lambda rng, n: (rng.integers(1, 7, n) / 6).round(3),
    "die / 7": lambda rng, n: rng.integers(1, 7, n) / 7,
    "(die - 1) / 5": lambda rng, n: rng.integers(6, size=n) / 5,
    "(die - 1/2) / 6": lambda rng, n: (rng.integers(6, size=n) + 0.5) / 6,
    "d20 / 20 in float32": lambda rng, n: (rng.integers(1, 21, n) / 20).astype(F32),
    "roulette to 2 decimals": lambda rng, n: (rng.integers(37, size=n) / 37).round(2),
    "bytes / 255": lambda rng, n: rng.integers(256, size=n) / 255,
    "15 bits / 32767": lambda rng, n: rng.integers(2**15, size=n) / 32767,
}

GOOD_FORMS = ARITHMETIC | NARROW | ROUNDED | FRACTIONS
