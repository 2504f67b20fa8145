"""What to tell a user who treats an array of streams as a NumPy Generator."""

import numpy as np

# NumPy's methods that rngext.variates has under the same name.
_SAME = (
    "beta binomial exponential gamma geometric integers lognormal multinomial negative_binomial "
    "normal poisson triangular uniform weibull"
)
_CALLS = {name: f"{name}(array, ...)" for name in _SAME.split()} | {
    "chisquare": "gamma(array, df / 2, 2.0)",
    "choice": "discrete(array, values, p), or variates.categorical(array, p)",
    "standard_exponential": "exponential(array)",
    "standard_gamma": "gamma(array, shape)",
    "standard_normal": "normal(array)",
}
_ORDERS = "permutation", "permuted", "shuffle"


def missing_method(name: str) -> AttributeError:
    """Return the error for an attribute that a StreamArray lacks."""
    lack = f"a StreamArray has no attribute {name!r}"
    if name in _ORDERS:
        return AttributeError(f"{lack}: for a random order, sort by variates.uniform(array)")
    if name.startswith("_") or name in ("bit_generator", "bytes", "spawn"):
        return AttributeError(lack)
    if not hasattr(np.random.Generator, name):
        return AttributeError(lack)
    call = _CALLS.get(
        name, "Sampler(distribution)(array), or variates.inverse(array, distribution)"
    )
    return AttributeError(
        f"{lack}, because NumPy's samplers draw from one stream: use rngext.variates.{call}"
    )
