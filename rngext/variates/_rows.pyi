# mypy: disable-error-code="overload-overlap"
from collections.abc import Sequence
from typing import overload

import numpy as np
from numpy.random import Generator
from numpy.typing import ArrayLike, NDArray

from rngext.variates._arguments import Integers, Real, Size, Source

def addresses() -> dict[str, tuple[int, int]]: ...
@overload
def bernoulli(
    rng: Generator,
    p: Real,
    size: None = None,
    *,
    out: None = None,
    antithetic: bool = False,
    threads: int = 1,
) -> bool: ...
@overload
def bernoulli(
    rng: Source,
    p: ArrayLike,
    size: Size = None,
    *,
    out: NDArray[np.bool_] | None = None,
    antithetic: bool = False,
    threads: int = 1,
) -> NDArray[np.bool_]: ...
@overload
def categorical(
    rng: Generator,
    p: Sequence[Real],
    size: None = None,
    *,
    out: None = None,
    antithetic: bool = False,
    threads: int = 1,
) -> int: ...
@overload
def categorical(
    rng: Source,
    p: ArrayLike,
    size: Size = None,
    *,
    out: Integers | None = None,
    antithetic: bool = False,
    threads: int = 1,
) -> Integers: ...
def multinomial(
    rng: Source,
    n: ArrayLike,
    pvals: ArrayLike,
    size: Size = None,
    *,
    out: Integers | None = None,
    antithetic: bool = False,
    threads: int = 1,
) -> Integers: ...
