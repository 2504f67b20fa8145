"""Calls of Generator's distributions, one for each branch of each sampler and each edge between."""

import numpy as np

BELOW_ONE, ABOVE_ONE = np.nextafter(1, [0, 2])
SHAPES = [1e-9, 1e-8, 1e-3, 0.5, BELOW_ONE, 1, ABOVE_ONE, 1.2, 2, 30, 1e6, 1e12, 1e13]
QUARTERS = [0.25] * 4

# The parameters of each method, which are the same for all values.
FIXED = {
    "standard_gamma": [(shape,) for shape in (0, *SHAPES)],
    "gamma": [(0.3, 0.7), (1, 0.7), (2.5, 0.7), (2.5, 0)],
    "chisquare": [(1,), (2,), (5,)],
    "beta": [
        *[(1e-110, 1e-110), (1e-8, 1e-8), (2e-3, 3e-3), (0.5, 0.5), (1, 1), (0.3, 1)],
        *[(1, ABOVE_ONE), (1e-3, 2), (4, 0.5), (2, 5), (1e9, 3e9)],
    ],
    "standard_t": [(1e-3,), (1,), (2,), (2.1,), (5,), (1e9,)],
    "f": [(1, 1), (2, 0.01), (5, 10), (0.3, 2.2)],
    "dirichlet": [
        *[([1.5, 2, 7],), ([1, 1],), ([0.1, 0.05],), ([0.099, 0.05],), ([3, 0, 0.4],), ([2],)],
        (np.linspace(0.9, 9, 700),),
    ],
    "poisson": [
        (mean,)
        for mean in (0, 1e-9, 0.5, 4, 9, np.nextafter(10, 0), 10, 15, 100, 4090, 2e4, 1e5, 1e8)
    ]
    + [(2.0**36,), (1e15,)],
    "negative_binomial": [(0.2, 0.01), (1, 0.3), (5, 0.3), (5, 1), (40, 0.9), (5, 1e-14)],
    "binomial": [
        *[(0, 0.3), (7, 0), (7, 1), (1, 0.3), (1, 0.5), (2, 0.999), (20, 0.3), (20, 0.7)],
        *[(60, 0.5), (100, 0.3), (10**6, 3e-5), (2**31 - 1, 1e-8), (2**35, 1e-10), (2**60, 1e-18)],
        *[(61, 0.5), (101, 0.3), (200, 0.3), (300, 0.31), (300, 0.69), (999, 0.1), (1000, 0.3)],
        *[(4095, 0.5), (4097, 0.011), (10**4, 0.3), (10**6, 4e-5), (10**7, 0.6), (2**31, 0.3)],
        *[(2**36, 0.3), (2**36, 1e-9), (2**50, 0.3)],
    ],
    "multinomial": [
        *[(0, QUARTERS), (1, QUARTERS), (100, QUARTERS), (1000, [0.1, 0.6, 0.3]), (9, [1])],
        *[(9, [0.5, 0.5, 0]), (9, [0, 1, 0, 0]), (50, [0.1, 0.2, 0.7, 0]), (50, [0.1, 0.1, 0.1])],
        (5000, np.full(100, 0.01)),
    ],
    "geometric": [(p,) for p in (1e-20, 1e-15, 0.1, np.nextafter(1 / 3, 0), 1 / 3, 0.5, 0.99, 1)],
    "weibull": [(0,), (0.5,), (1.5,)],
    "pareto": [(0.01,), (3,)],
    "power": [(0.5,), (3,)],
    "rayleigh": [(0,), (0.7,)],
    "standard_cauchy": [()],
    "laplace": [(0, 1), (0.1, 0.7)],
    "gumbel": [(0.1, 0.7)],
    "logistic": [(0.1, 0.7)],
}


def spread(source, low, high, n):
    """Return values whose logarithms are uniform, with a few of them whole or 0."""
    values = np.exp(source.uniform(np.log(low), np.log(high), n))
    return np.where(source.random(n) < 0.05, np.round(values), values)


def positive(source, low, high, n):
    return np.maximum(spread(source, low, high, n), low)


def trials(source, most, n):
    return spread(source, 0.4, most, n).round().astype(np.int64)


# Each makes, from a generator of NumPy's, the parameters of n values that all have their own.
VARYING = {
    "gamma": lambda s, n: (spread(s, 0.05, 200, n), spread(s, 0.1, 9, n)),
    "gamma above 1": lambda s, n: (s.uniform(1, 9, n), 0.7),
    "gamma of a sum": lambda s, n: (2 * s.poisson(0.5, n), 0.7),
    "chisquare": lambda s, n: (s.integers(1, 30, n),),
    "beta": lambda s, n: (positive(s, 0.01, 50, n), positive(s, 0.01, 50, n)),
    "beta nearly all above 1": lambda s, n: (s.uniform(0.5, 9, n), s.uniform(0.5, 9, n)),
    "beta around 1": lambda s, n: (s.uniform(0.3, 2, n), s.uniform(0.3, 2, n)),
    "standard_t": lambda s, n: (positive(s, 1.5, 200, n),),
    "f": lambda s, n: (positive(s, 0.5, 200, n), 7),
    "poisson": lambda s, n: (spread(s, 0.01, 100, n),),
    "poisson large": lambda s, n: (spread(s, 10, 1e12, n),),
    "negative_binomial": lambda s, n: (positive(s, 0.1, 200, n), s.uniform(0.01, 1, n)),
    "binomial": lambda s, n: (trials(s, 2000, n), s.random(n)),
    "binomial round": lambda s, n: (trials(s, 10**4, n), s.random(n).round(2)),
    "binomial large": lambda s, n: (trials(s, 1e12, n), spread(s, 1e-12, 0.5, n)),
    "binomial of one chance": lambda s, n: (trials(s, 500, n), 0.7),
    "multinomial": lambda s, n: (trials(s, 2000, n), s.dirichlet([0.5, 1, 2], n)),
    "multinomial of one row": lambda s, n: (trials(s, 2000, n), [0.2, 0.5, 0.3]),
    "geometric": lambda s, n: (positive(s, 1e-4, 1, n),),
    "triangular": lambda s, n: (-s.random(n), 0, positive(s, 0.1, 9, n)),
    "uniform": lambda s, n: (-s.random(n), s.random(n)),
    **dict.fromkeys(
        ["normal", "lognormal", "laplace", "gumbel", "logistic"],
        lambda s, n: (s.normal(size=n), spread(s, 0.1, 9, n)),
    ),
    **dict.fromkeys(
        ["exponential", "rayleigh", "weibull", "pareto", "power"],
        lambda s, n: (positive(s, 0.1, 9, n),),
    ),
    "integers": lambda s, n: (-trials(s, 9, n), 1 + trials(s, 4e9, n)),
}


def fixed_case(name, parameters):
    def case(n):
        rows = -(-n // np.size(parameters[-1])) if parameters else n
        return lambda rng: getattr(rng, name)(*parameters, size=rows)

    return case


def varying_case(label):
    def case(n):
        parameters = VARYING[label](np.random.default_rng(n), n)
        return lambda rng: getattr(rng, label.split()[0])(*parameters)

    return case


def integers_case(dtype, high, varies):
    def case(n):
        highs = np.random.default_rng(n).integers(1, high + 1, n) if varies else high
        return lambda rng: rng.integers(0, highs, n, dtype)

    return case


def shown(parameters):
    return ", ".join(f"{len(p)} weights" if np.size(p) > 9 else str(p) for p in parameters)


# Each case takes a number of values, and returns the call that draws about so many.
CASES = {
    **{f"{name}({shown(p)})": fixed_case(name, p) for name, each in FIXED.items() for p in each},
    **{f"{label}, varying": varying_case(label) for label in VARYING},
    **{
        f"integers({high}, {dtype}{', varying' * varies})": integers_case(dtype, high, varies)
        for dtype, highs in {"?": [2], "i1": [100], "u1": [256], "u2": [1000, 40000]}.items()
        for high in highs
        for varies in (False, True)
    },
    "choice by Floyd": lambda n: lambda rng: rng.choice(100 * n, n, False),
    "choice by shuffling": lambda n: lambda rng: rng.choice(n + 10**4, n, False),
    "choice by weights": lambda n: (
        lambda rng: rng.choice(n + 1, n // 2 + 1, False, np.linspace(0, 2 / (n + 1), n + 1))
    ),
    "permuted rows": lambda n: lambda rng: rng.permuted(np.arange(7 * n).reshape(n, 7), axis=1),
    "permuted columns": lambda n: lambda rng: rng.permuted(np.arange(3 * n).reshape(n, 3), axis=0),
}
