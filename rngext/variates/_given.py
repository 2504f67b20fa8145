"""A generator whose uniforms are chosen by hand."""

from __future__ import annotations

import threading
from typing import Any, NoReturn

import numpy as np
from numpy.typing import ArrayLike, DTypeLike

from rngext.variates import _named
from rngext.variates._arguments import (
    Doubles,
    Size,
    in_memory_order,
    output_array,
    result,
    uniforms,
)


def given(u: ArrayLike) -> np.random.Generator:
    """Return a generator that hands out uniforms of your own, in order.

    Use it to work an exercise, to test a model on chosen values, or to invert the uniforms of a
    copula. It serves every variate, and its own ``random`` and ``uniform``. NumPy's other methods
    do not take one uniform a value, so they raise a TypeError.

    Parameters
    ----------
    u : array_like
        Numbers in [0, 1). An array of several dimensions is read in C order.

    Returns
    -------
    numpy.random.Generator
        A call that needs more uniforms than are left raises a ValueError, and uses none.

    Raises
    ------
    ValueError
        If a number is outside [0, 1), NaN or masked.

    See Also
    --------
    Sampler.quantile : A sampler's variates at an array of uniforms.

    Examples
    --------
    >>> rng = rngext.variates.given([0.3, 0.48, 0.36])
    >>> rngext.variates.exponential(rng, 2.0, size=2)
    array([0.71334989, 1.30785293])
    >>> rng.random()
    0.36
    >>> rng.random()
    Traceback (most recent call last):
    ValueError: the given uniforms have run out: 1 wanted, and 0 of 3 left
    """
    return GivenUniforms(uniforms(u, may_be_one=False).ravel())


class GivenUniforms(np.random.Generator):
    """What `given` returns."""

    def __init__(self, values: Doubles, used: int = 0) -> None:
        super().__init__(np.random.PCG64(0))  # NumPy insists on one; nothing draws from it
        self._values, self._used, self._lock = values, used, threading.Lock()

    def random(self, size: Size = None, dtype: DTypeLike = np.float64, out: Any = None) -> Any:  # type: ignore[override]
        """Return the next uniforms. If too few are left, none is used."""
        if np.dtype(dtype) != np.float64:
            raise TypeError(f"given uniforms are float64, not {np.dtype(dtype)}")
        filled = output_array(self, size, out)
        with self._lock:
            left = self._values[self._used :]
            if filled.size > left.size:
                raise ValueError(
                    f"the given uniforms have run out: {filled.size} wanted, "
                    f"and {left.size} of {self._values.size} left"
                )
            self._used += filled.size
        in_memory_order(filled)[:] = left[: filled.size]
        return result(filled, size, out)

    def uniform(self, low: Any = 0.0, high: Any = 1.0, size: Size = None) -> Any:  # type: ignore[override]
        """Return low + (high − low)·u for the next uniforms."""
        return _named.uniform(self, low, high, size)

    @property
    def bit_generator(self) -> NoReturn:
        """There is none: code that bypassed ``random`` would silently get other numbers."""
        raise AttributeError("given uniforms have no bit generator")

    def __repr__(self) -> str:
        return f"<given uniforms: {self._values.size - self._used} of {self._values.size} left>"

    __str__ = __repr__

    def __reduce__(self) -> Any:
        return GivenUniforms, (self._values, self._used)


def _refusal(name: str) -> Any:
    def refuse(self: GivenUniforms, *arguments: object, **keywords: object) -> NoReturn:
        raise TypeError(
            f"given uniforms cannot serve Generator.{name}: draw with random(), uniform() "
            "or a function of rngext.variates"
        )

    return refuse


for _name in set(dir(np.random.Generator)) - set(vars(GivenUniforms)):
    if not _name.startswith("_"):
        setattr(GivenUniforms, _name, _refusal(_name))
