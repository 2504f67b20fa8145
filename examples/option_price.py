"""A European call by Monte Carlo with antithetic draws, checked against Black–Scholes."""

import timeit

import numpy as np
from scipy.special import ndtr

import rngext

SPOT, STRIKE, RATE, VOLATILITY, YEARS = 100.0, 100.0, 0.05, 0.2, 1.0
PAIRS = 10**6
DRIFT, SPREAD = (RATE - VOLATILITY**2 / 2) * YEARS, VOLATILITY * np.sqrt(YEARS)
DISCOUNT = np.exp(-RATE * YEARS)


def payoff(log_return):
    return DISCOUNT * np.maximum(SPOT * np.exp(log_return) - STRIKE, 0)


def with_rngext():
    # The same stream twice: once at u, and once at 1 − u.
    streams = rngext.Streams(rngext.MRG32k3a(2026))
    up = rngext.variates.normal(streams[0], DRIFT, SPREAD, PAIRS)
    down = rngext.variates.normal(streams[0], DRIFT, SPREAD, PAIRS, antithetic=True)
    return (payoff(up) + payoff(down)) / 2


def with_pcg64():
    up = np.random.default_rng(2026).normal(DRIFT, SPREAD, PAIRS)
    return (payoff(up) + payoff(2 * DRIFT - up)) / 2


d2 = (np.log(SPOT / STRIKE) + DRIFT) / SPREAD
exact = SPOT * ndtr(d2 + SPREAD) - DISCOUNT * STRIKE * ndtr(d2)
print(f"Black–Scholes  {exact:.4f}")
for name, simulate in ("MRG32k3a", with_rngext), ("PCG64", with_pcg64):
    prices = simulate()
    error = prices.std(ddof=1) / np.sqrt(PAIRS)
    seconds = min(timeit.repeat(simulate, number=1, repeat=5))
    print(f"{name:15}{prices.mean():.4f} ± {error:.4f} in {seconds * 1e3:.0f} ms")
    assert abs(prices.mean() - exact) < 4 * error
