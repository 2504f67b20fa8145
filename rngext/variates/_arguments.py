"""Checks that every variate makes before it draws."""

from collections.abc import Sequence
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import ArrayLike, DTypeLike, NDArray

from rngext.streams import StreamArray
from rngext.streams.array import array_to_fill, fits

Doubles: TypeAlias = NDArray[np.float64]
Integers: TypeAlias = NDArray[np.int64]
Real: TypeAlias = float | np.floating[Any] | np.integer[Any]
Source: TypeAlias = np.random.Generator | StreamArray
Size: TypeAlias = int | np.integer[Any] | Sequence[int] | None

# The least positive 53-bit uniform. It stands in for 0 where 0 would give an infinity.
LEAST_UNIFORM = 2.0**-53


def refuse_masked(given: object, name: str) -> None:
    """Raise ValueError for masked values, whose mask NumPy's conversions would drop."""
    if isinstance(given, list | tuple):
        if any(issubclass(kind, list | tuple | np.ndarray) for kind in set(map(type, given))):
            for item in given:
                refuse_masked(item, name)
    elif isinstance(given, np.ndarray) and np.count_nonzero(getattr(given, "mask", False)):
        raise ValueError(
            f"{name} has masked values: leave them out with .compressed(), "
            "or replace them with .filled(value)"
        )


def numbers(given: ArrayLike, name: str) -> NDArray[Any]:
    """Return real numbers as an array of a numeric dtype, without copying one."""
    refuse_masked(given, name)
    array = np.asarray(given)
    if given is None or array.dtype.kind not in "biufO":
        raise TypeError(f"{name} must be real numbers, not {given!r:.60}")
    if array.dtype.kind != "O":
        return array
    if all(isinstance(x, int) and -(2**63) <= x < 2**63 for x in array.flat):
        return array.astype(np.int64)
    return array.astype(np.float64)


def real_numbers(given: ArrayLike, name: str) -> Doubles:
    """Return finite numbers as a new array, so that ``out`` may be the one that was given."""
    array = numbers(given, name).astype(np.float64, order="C")
    require(np.isfinite(array), f"{name} must be finite")
    return array


def whole_numbers(array: NDArray[Any], name: str) -> Integers:
    """Return a contiguous int64 array of the same values. Floats must be whole."""
    if array.dtype.kind == "f":
        require(array == np.floor(array), f"{name} must be a whole number")
        require(abs(array) < np.float64(2**63), f"{name} must fit in an int64")
    elif array.dtype.kind == "u":
        require(array < 2**63, f"{name} must fit in an int64")
    return np.require(array, np.int64, ["C", "A"])


def uniforms(given: ArrayLike, *, may_be_one: bool) -> Doubles:
    """Return numbers from 0 to 1 as a new array."""
    source = numbers(given, "u")
    array = np.empty(source.shape)
    np.add(source, 0.0, out=array)  # turns -0.0 into 0.0
    for end in (array.min(), array.max()) if array.size else ():
        if not (0 <= end < 1 or (end == 1 and may_be_one)):
            raise ValueError(f"u must lie in [0, 1{']' if may_be_one else ')'}, but holds {end}")
    return array


def require(holds: Any, message: str) -> None:
    """Raise ValueError unless the condition holds for every element."""
    if not holds.all():
        raise ValueError(message)


def streams_shape(rng: object) -> tuple[int, ...]:
    """Return the shape of a StreamArray. A Generator is one stream, of shape ()."""
    return rng.shape if isinstance(rng, StreamArray) else ()


def output_array(
    rng: object,
    size: Size,
    out: NDArray[Any] | None,
    *parameters: NDArray[Any],
    dtype: DTypeLike = np.float64,
) -> NDArray[Any]:
    """Return the array to fill: ``out``, or a new one of ``size`` or of the parameters' shape.

    Its last axes are those of the streams, and ``size`` goes in front of them.
    """
    shape = np.broadcast(*parameters).shape if parameters else ()
    streams = streams_shape(rng)
    if size is None and out is None:
        size = shape[: max(len(shape) - len(streams), 0)]
    out = array_to_fill(streams, size, out, dtype)
    if shape and not fits(shape, out.shape):
        cause = f", whose last axes are the streams', {streams}" if streams else ""
        raise ValueError(
            f"parameters of shape {shape} do not fit a result of shape {out.shape}{cause}"
        )
    return out


def result(filled: NDArray[Any], size: Size, out: object) -> Any:
    """Return one variate as a Python scalar, as NumPy does, and more as the array."""
    return filled.item() if filled.ndim == 0 and size is None and out is None else filled


def in_memory_order(array: NDArray[Any]) -> NDArray[Any]:
    """Return a flat view of a contiguous array."""
    return np.asarray(array).ravel(order="K")
