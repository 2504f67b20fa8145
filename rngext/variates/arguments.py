"""Checks that every variate makes before it draws."""

from collections.abc import Sequence
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import ArrayLike, DTypeLike, NDArray

Doubles: TypeAlias = NDArray[np.float64]
Size: TypeAlias = int | np.integer[Any] | Sequence[int] | None


def real_numbers(given: ArrayLike, name: str) -> Doubles:
    """Return finite numbers as a new array, so that ``out`` may be the one that was given."""
    array = np.asarray(given)
    if given is None or array.dtype.kind not in "biufO":
        raise TypeError(f"{name} must be real numbers, not {given!r:.60}")
    array = array.astype(np.float64, order="C")
    require(np.isfinite(array), f"{name} must be finite")
    return array


def require(holds: Any, message: str) -> None:
    """Raise ValueError unless the condition holds for every element."""
    if not holds.all():
        raise ValueError(message)


def output_array(
    size: Size, out: NDArray[Any] | None, *parameters: Doubles, dtype: DTypeLike = np.float64
) -> NDArray[Any]:
    """Return the array to fill: ``out``, or a new one of ``size`` or of the parameters' shape."""
    shape = np.broadcast(*parameters).shape if parameters else ()
    if out is None:
        out = np.empty(shape if size is None else size, dtype)
    elif not isinstance(out, np.ndarray) or out.dtype != dtype:
        found = out.dtype if isinstance(out, np.ndarray) else type(out).__name__
        raise TypeError(f"out must be an array of {np.dtype(dtype)}, not {found}")
    elif not (out.flags.behaved and out.flags.forc):
        raise ValueError("out must be contiguous, writable and aligned")
    elif size is not None and out.shape != np.broadcast_shapes(size):
        raise ValueError(f"size is {size} but out has shape {out.shape}")
    if shape and np.broadcast_shapes(shape, out.shape) != out.shape:
        raise ValueError(f"parameters of shape {shape} do not fit a result of shape {out.shape}")
    return out


def result(filled: NDArray[Any], size: Size, out: object) -> Any:
    """Return one variate as a Python scalar, as NumPy does, and more as the array."""
    return filled.item() if filled.ndim == 0 and size is None and out is None else filled


def in_memory_order(array: NDArray[Any]) -> NDArray[Any]:
    """Return a flat view of a contiguous array."""
    return np.asarray(array).ravel(order="K")
