import numpy as np
from numpy.typing import NDArray

from rngext.variates.arguments import Size

__pyx_capi__: dict[str, object]
UNIFORM: int
EXPONENTIAL: int
NORMAL: int
LEAST_UNIFORM: float
weibull_of_exponential: np.ufunc
triangular_of_uniform: np.ufunc

def scaled(
    rng: np.random.Generator,
    kind: int,
    offset: float,
    scale: float,
    size: Size,
    out: NDArray[np.float64] | None,
    antithetic: bool,
) -> float | NDArray[np.float64]: ...
def fill(
    rng: np.random.Generator,
    out: NDArray[np.float64],
    kind: int,
    offset: float = 0.0,
    scale: float = 1.0,
    antithetic: bool = False,
) -> NDArray[np.float64]: ...
def standard_normal_quantiles(u: NDArray[np.float64]) -> NDArray[np.float64]: ...
def draw_weibull(rng: np.random.Generator, a: float, scale: float, antithetic: bool) -> float: ...
def draw_triangular(
    rng: np.random.Generator, left: float, mode: float, right: float, antithetic: bool
) -> float: ...
