"""Random variates by inversion, which keeps common random numbers in step.

Each variate is the inverse CDF of exactly one uniform, u = ``rng.random()``. NumPy's samplers take
a varying number of uniforms, so one change to a model puts all its later numbers out of step. Here
two versions of a model see the same uniforms. Only `multinomial` takes more than one: k − 1 for k
categories.

Every function takes a `numpy.random.Generator` or a `rngext.StreamArray`, then the distribution's
parameters, and checks its arguments before it draws. Use a named function such as `gamma` if there
is one, or if the parameters change from value to value. A `Sampler` prepares a fast table for one
of SciPy's distributions, or for a quantile function. `given` supplies uniforms of your own.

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
