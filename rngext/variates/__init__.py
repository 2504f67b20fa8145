"""Variates by inversion: each is the inverse CDF of exactly one ``rng.random()``.

That keeps common random numbers in step, which NumPy's rejection samplers do not. Every
function takes any `numpy.random.Generator` or `rngext.StreamArray`, and checks its arguments
before it draws. A multinomial of k categories is k − 1 such variates.
``antithetic=True`` inverts at 1 − u. ``out`` is a contiguous array of the result's dtype, as in
NumPy. ``threads`` shares a long fill among threads, and changes no value.

>>> rng = rngext.Generator(rngext.MRG32k3a.from_state([12345] * 6))
>>> rngext.variates.exponential(rng, scale=2.0, size=2)
array([0.27166493, 0.76699895])
"""

from rngext.variates import _old_names
from rngext.variates._general import discrete, empirical, inverse
from rngext.variates._given import given
from rngext.variates._named import (
    beta,
    binomial,
    exponential,
    gamma,
    geometric,
    integers,
    lognormal,
    negative_binomial,
    normal,
    poisson,
    triangular,
    truncated_normal,
    uniform,
    weibull,
)
from rngext.variates._rows import bernoulli, categorical, multinomial
from rngext.variates._sampler import Sampler

__all__ = [
    "Sampler",
    "bernoulli",
    "beta",
    "binomial",
    "categorical",
    "discrete",
    "empirical",
    "exponential",
    "gamma",
    "geometric",
    "given",
    "integers",
    "inverse",
    "lognormal",
    "multinomial",
    "negative_binomial",
    "normal",
    "poisson",
    "triangular",
    "truncated_normal",
    "uniform",
    "weibull",
]

_old_names.keep()
