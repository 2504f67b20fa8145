"""Both tails of the gamma, beta and truncated normal distributions, in mpmath.

Its own incomplete functions do not converge at large shapes. There the density is integrated.
"""

import mpmath as mp
from scipy.special import roots_legendre

NODES, WEIGHTS = roots_legendre(64)


def digits_for(*numbers):
    """A shape of 10^k or 10^-k cancels about k digits."""
    return 40 + int(max(abs(mp.log10(abs(x))) for x in numbers if 0 < abs(x) < mp.inf))


def integrated(log_density, x, mean, deviation):
    """Return the tails of a distribution that is nearly normal, on each side of x."""
    step = deviation / (1 + abs(x - mean) / deviation) * (1 if x > mean else -1)
    top = log_density(x)
    area = 20 * WEIGHTS @ [float(mp.exp(log_density(x + step * s) - top)) for s in 20 * (NODES + 1)]
    tail = area * abs(step) * mp.exp(top)
    return (1 - tail, tail) if x > mean else (tail, 1 - tail)


def gamma_tails(x, shape, scale=1):
    if x <= 0:
        return mp.mpf(0), mp.mpf(1)
    with mp.workdps(digits_for(shape, 1)):
        a, x = mp.mpf(shape), mp.mpf(x) / scale
        if a < 3000:
            with mp.extradps(int(min(x, 700) / 2)):  # which the upper tail may cancel
                below = mp.gammainc(a, 0, x, regularized=True)
                return below, 1 - below
        constant = mp.loggamma(a)
        return integrated(lambda t: (a - 1) * mp.log(t) - t - constant, x, a, mp.sqrt(a))


def beta_tails(x, a, b):
    if x <= 0 or x >= 1:
        return mp.mpf(x >= 1), mp.mpf(x <= 0)
    with mp.workdps(digits_for(a, b, 1)):
        a, b, x = mp.mpf(a), mp.mpf(b), mp.mpf(x)
        constant = mp.loggamma(a) + mp.loggamma(b) - mp.loggamma(a + b)

        def log_density(t):
            return (a - 1) * mp.log(t) + (b - 1) * mp.log1p(-t) - constant

        if min(a, b) >= 3000:
            return integrated(log_density, x, a / (a + b), mp.sqrt(a * b / (a + b) ** 3))
        # The other tail is 1 less this one, and cancels as many digits as it is small.
        with mp.extradps(min(330, int(abs(log_density(x) + mp.log(x * (1 - x))) / 2))):
            if x < 0.5 if max(a, b) < 3000 else a < b:
                return _by_series(x, a, b)
            return _by_series(1 - x, b, a)[::-1]


def _by_series(x, a, b):
    """The series is of positive terms, which rise until about term b x."""
    if b * x > 20000:
        return mp.mpf(1), mp.mpf(0)
    log_beta = mp.loggamma(a) + mp.loggamma(b) - mp.loggamma(a + b)
    front = mp.exp(a * mp.log(x) + b * mp.log1p(-x) - log_beta) / a
    tail = front * mp.hyp2f1(a + b, 1, a + 1, x, maxterms=10**6)
    return tail, 1 - tail


def truncated_normal_tails(x, loc, scale, low, high):
    if x <= low or x >= high:
        return mp.mpf(x >= high), mp.mpf(x <= low)
    with mp.workdps(2 * digits_for(x, loc, scale, low, high, x - low, high - x)):
        start, z, end = ((mp.mpf(t) - loc) / scale for t in (low, x, high))
        below, above = _normal_mass(start, z), _normal_mass(z, end)
        return below / (below + above), above / (below + above)


def _normal_mass(start, end):
    return _normal_cdf(end) - _normal_cdf(start) if start < 0 else _normal_mass(-end, -start)


def _normal_cdf(z):
    if abs(z) < 1e6 or mp.isinf(z):
        return mp.ncdf(z)
    tail = mp.npdf(z) / abs(z) * (1 - z**-2 + 3 * z**-4)
    return tail if z < 0 else 1 - tail
