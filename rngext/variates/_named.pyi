# mypy: disable-error-code="overload-overlap"
from typing import overload

from numpy.random import Generator
from numpy.typing import ArrayLike

from rngext.variates._arguments import Doubles, Integers, Real, Size, Source

# Scalar parameters, with neither size nor out, give one variate; anything else gives an array.
@overload
def uniform(
    rng: Generator,
    low: Real = 0.0,
    high: Real = 1.0,
    size: None = None,
    *,
    out: None = None,
    antithetic: bool = False,
    threads: int = 1,
) -> float: ...
@overload
def uniform(
    rng: Source,
    low: ArrayLike = 0.0,
    high: ArrayLike = 1.0,
    size: Size = None,
    *,
    out: Doubles | None = None,
    antithetic: bool = False,
    threads: int = 1,
) -> Doubles: ...
@overload
def exponential(
    rng: Generator,
    scale: Real = 1.0,
    size: None = None,
    *,
    out: None = None,
    antithetic: bool = False,
    threads: int = 1,
) -> float: ...
@overload
def exponential(
    rng: Source,
    scale: ArrayLike = 1.0,
    size: Size = None,
    *,
    out: Doubles | None = None,
    antithetic: bool = False,
    threads: int = 1,
) -> Doubles: ...
@overload
def normal(
    rng: Generator,
    loc: Real = 0.0,
    scale: Real = 1.0,
    size: None = None,
    *,
    out: None = None,
    antithetic: bool = False,
    threads: int = 1,
) -> float: ...
@overload
def normal(
    rng: Source,
    loc: ArrayLike = 0.0,
    scale: ArrayLike = 1.0,
    size: Size = None,
    *,
    out: Doubles | None = None,
    antithetic: bool = False,
    threads: int = 1,
) -> Doubles: ...
@overload
def lognormal(
    rng: Generator,
    mean: Real = 0.0,
    sigma: Real = 1.0,
    size: None = None,
    *,
    out: None = None,
    antithetic: bool = False,
    threads: int = 1,
) -> float: ...
@overload
def lognormal(
    rng: Source,
    mean: ArrayLike = 0.0,
    sigma: ArrayLike = 1.0,
    size: Size = None,
    *,
    out: Doubles | None = None,
    antithetic: bool = False,
    threads: int = 1,
) -> Doubles: ...
@overload
def weibull(
    rng: Generator,
    a: Real,
    size: None = None,
    *,
    scale: Real = 1.0,
    out: None = None,
    antithetic: bool = False,
    threads: int = 1,
) -> float: ...
@overload
def weibull(
    rng: Source,
    a: ArrayLike,
    size: Size = None,
    *,
    scale: ArrayLike = 1.0,
    out: Doubles | None = None,
    antithetic: bool = False,
    threads: int = 1,
) -> Doubles: ...
@overload
def triangular(
    rng: Generator,
    left: Real,
    mode: Real,
    right: Real,
    size: None = None,
    *,
    out: None = None,
    antithetic: bool = False,
    threads: int = 1,
) -> float: ...
@overload
def triangular(
    rng: Source,
    left: ArrayLike,
    mode: ArrayLike,
    right: ArrayLike,
    size: Size = None,
    *,
    out: Doubles | None = None,
    antithetic: bool = False,
    threads: int = 1,
) -> Doubles: ...
@overload
def poisson(
    rng: Generator,
    lam: Real,
    size: None = None,
    *,
    out: None = None,
    antithetic: bool = False,
    threads: int = 1,
) -> int: ...
@overload
def poisson(
    rng: Source,
    lam: ArrayLike,
    size: Size = None,
    *,
    out: Integers | None = None,
    antithetic: bool = False,
    threads: int = 1,
) -> Integers: ...
@overload
def binomial(
    rng: Generator,
    n: Real,
    p: Real,
    size: None = None,
    *,
    out: None = None,
    antithetic: bool = False,
    threads: int = 1,
) -> int: ...
@overload
def binomial(
    rng: Source,
    n: ArrayLike,
    p: ArrayLike,
    size: Size = None,
    *,
    out: Integers | None = None,
    antithetic: bool = False,
    threads: int = 1,
) -> Integers: ...
@overload
def geometric(
    rng: Generator,
    p: Real,
    size: None = None,
    *,
    out: None = None,
    antithetic: bool = False,
    threads: int = 1,
) -> int: ...
@overload
def geometric(
    rng: Source,
    p: ArrayLike,
    size: Size = None,
    *,
    out: Integers | None = None,
    antithetic: bool = False,
    threads: int = 1,
) -> Integers: ...
@overload
def integers(
    rng: Generator,
    low: Real,
    high: Real | None = None,
    size: None = None,
    *,
    out: None = None,
    antithetic: bool = False,
    threads: int = 1,
) -> int: ...
@overload
def integers(
    rng: Source,
    low: ArrayLike,
    high: ArrayLike | None = None,
    size: Size = None,
    *,
    out: Integers | None = None,
    antithetic: bool = False,
    threads: int = 1,
) -> Integers: ...
@overload
def gamma(
    rng: Generator,
    shape: Real,
    scale: Real = 1.0,
    size: None = None,
    *,
    out: None = None,
    antithetic: bool = False,
    threads: int = 1,
) -> float: ...
@overload
def gamma(
    rng: Source,
    shape: ArrayLike,
    scale: ArrayLike = 1.0,
    size: Size = None,
    *,
    out: Doubles | None = None,
    antithetic: bool = False,
    threads: int = 1,
) -> Doubles: ...
@overload
def beta(
    rng: Generator,
    a: Real,
    b: Real,
    size: None = None,
    *,
    out: None = None,
    antithetic: bool = False,
    threads: int = 1,
) -> float: ...
@overload
def beta(
    rng: Source,
    a: ArrayLike,
    b: ArrayLike,
    size: Size = None,
    *,
    out: Doubles | None = None,
    antithetic: bool = False,
    threads: int = 1,
) -> Doubles: ...
@overload
def truncated_normal(
    rng: Generator,
    loc: Real = 0.0,
    scale: Real = 1.0,
    low: Real = ...,
    high: Real = ...,
    size: None = None,
    *,
    out: None = None,
    antithetic: bool = False,
    threads: int = 1,
) -> float: ...
@overload
def truncated_normal(
    rng: Source,
    loc: ArrayLike = 0.0,
    scale: ArrayLike = 1.0,
    low: ArrayLike = ...,
    high: ArrayLike = ...,
    size: Size = None,
    *,
    out: Doubles | None = None,
    antithetic: bool = False,
    threads: int = 1,
) -> Doubles: ...
@overload
def negative_binomial(
    rng: Generator,
    n: Real,
    p: Real,
    size: None = None,
    *,
    out: None = None,
    antithetic: bool = False,
    threads: int = 1,
) -> int: ...
@overload
def negative_binomial(
    rng: Source,
    n: ArrayLike,
    p: ArrayLike,
    size: Size = None,
    *,
    out: Integers | None = None,
    antithetic: bool = False,
    threads: int = 1,
) -> Integers: ...
