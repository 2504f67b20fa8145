"""Random parameters for the variates that solve an equation, and their promise of accuracy."""

import numpy as np
from support import exact_tails
from support.scripted import at

from rngext import variates


def log_uniform(rng, least, most, size):
    return np.exp(rng.uniform(np.log(least), np.log(most), size))


def uniforms(rng, count, least=2.0**-53):
    """A third are spread evenly, and a third lie in each tail."""
    tails = log_uniform(rng, least, 0.5, count), 1 - log_uniform(rng, 2.0**-53, 0.5, count)
    return np.choose(rng.integers(3, size=count), [rng.random(count), *tails])


def _gammas(least, most):
    def make(rng, count):
        return variates.gamma, [log_uniform(rng, least, most, count), rng.uniform(0.1, 9, count)]

    return make


def _betas(least, most):
    return lambda rng, count: (variates.beta, log_uniform(rng, least, most, (2, count)))


def _negative_binomials(least, most, greatest_mean):
    def make(rng, count):
        n = log_uniform(rng, least, most, count)
        p = n / (n + log_uniform(rng, 0.01, greatest_mean, count))
        fits = n * (1 - p) + 100 < 1e18 * p
        return variates.negative_binomial, [n[fits], p[fits]]

    return make


def _truncated_normals(greatest_scale):
    """A bound is often 0, beside which the doubles are so close that every digit shows."""

    def make(rng, count):
        def any_of(*choices):
            return np.choose(rng.integers(len(choices), size=count), choices)

        scale = log_uniform(rng, 1 / greatest_scale, greatest_scale, count)
        far = log_uniform(rng, 1e-9, 1e12, count) * rng.choice([-1, 1], count)
        start = any_of(rng.uniform(-9, 9, count), rng.uniform(-120, 120, count), far)
        steep = log_uniform(rng, 0.01, 10, count) / (1 + abs(start))
        width = any_of(log_uniform(rng, 1e-12, 100, count), rng.uniform(0, 5, count), steep)
        low = scale * any_of(0, start, -width)
        loc, high = low - scale * start, low + scale * any_of(width, width, np.inf)
        high[high == low] = np.inf
        mirrored = np.where(rng.random(count) < 0.5, [loc, low, high], [-loc, -high, -low])
        return variates.truncated_normal, [mirrored[0], scale, *mirrored[1:]]

    return make


# Each takes a generator and a count, and returns a variate with arrays of its parameters.
RANGES = {
    "gamma": _gammas(1e-3, 1e7),
    "skewed gamma": _gammas(0.05, 5),
    "extreme gamma": _gammas(5e-324, 1e305),
    "beta": _betas(1e-3, 1e7),
    "skewed beta": _betas(0.05, 5),
    "normal beta": _betas(1e4, 1e9),
    "extreme beta": _betas(5e-324, 1e308),
    "truncated": _truncated_normals(1e3),
    "extreme truncated": _truncated_normals(1e280),
    "failures": _negative_binomials(0.01, 1e3, 1e4),
    "many failures": _negative_binomials(1e-3, 1e12, 1e15),
    "extreme failures": _negative_binomials(1e-300, 1e30, 1e18),
}


def _tails_around(variate, x, parameters):
    """Return both tails just below x, and just above it."""
    if variate is variates.negative_binomial:
        n, p = parameters
        return [exact_tails.beta_tails(p, n, k) if k else (0, 1) for k in (x, x + 1)]
    tails, reach = getattr(exact_tails, f"{variate.__name__}_tails"), 3 * np.spacing(abs(x))
    return [tails(float(x + side * reach), *parameters) for side in (-1, 1)]


def assert_accurate(name, count, antithetic, rng):
    """Within three last places, F(x) is right to 1e-12, and the tail to 1e-9 of itself."""
    variate, parameters = RANGES[name](rng, count)
    u = 1 - (1 - uniforms(rng, len(parameters[0])))  # so that 1 - u is exact
    drawn = at(variate, u, *parameters, antithetic=antithetic).tolist()
    rows = np.transpose(parameters).tolist()
    for v, x, row in zip(1 - u if antithetic else u, drawn, rows, strict=True):
        tail, side = min(v, 1 - v), int(v > 0.5)
        least, most = sorted(tails[side] for tails in _tails_around(variate, x, row))
        assert max(least - tail, tail - most) <= min(1e-12, 1e-9 * tail), (v, x, row)
