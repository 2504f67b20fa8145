"""Variates by inversion: each is the inverse CDF of exactly one ``rng.random()``.

That keeps common random numbers in step, which NumPy's rejection samplers do not. Every
function takes any `numpy.random.Generator`, and checks its arguments before it draws.
``antithetic=True`` inverts at 1 − u. ``out`` is a contiguous float64 array, as in NumPy.

>>> rng = rngext.Generator(rngext.MRG32k3a.from_state([12345] * 6))
>>> rngext.variates.exponential(rng, scale=2.0, size=2)
array([0.27166493, 0.76699895])
"""

from rngext.variates.continuous import exponential, normal, triangular, uniform, weibull
from rngext.variates.general import discrete, empirical, inverse

__all__ = [
    "discrete",
    "empirical",
    "exponential",
    "inverse",
    "normal",
    "triangular",
    "uniform",
    "weibull",
]
