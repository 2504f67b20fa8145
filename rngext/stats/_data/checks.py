"""Checks on users' numbers and arguments."""

import numbers
import operator
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from rngext.options import Option, OptionError

Floats = NDArray[np.floating[Any]]
Integers = NDArray[np.integer[Any]]

# Values in a tile: it and a few temporaries fit in a second-level cache.
TILE = 2**15


class DegenerateDataError(ValueError):
    """The data is valid, but so extreme that this test's statistic is undefined."""


def require_even_rows(x: object) -> None:
    """Name the first row of another length. A tuple may be a label, so it is taken for no row."""
    if isinstance(x, list | tuple) and x and isinstance(x[0], list | set | frozenset | np.ndarray):
        first = operator.length_hint(x[0], 1)
        for index, row in enumerate(x):
            if (length := operator.length_hint(row, 1)) != first:
                lengths = f"row 1 has {first:,} values and row {index + 1:,} has {length:,}"
                raise ValueError(f"the rows must be of one length, but {lengths}")


def as_numbers(x: ArrayLike) -> NDArray[Any]:
    """Return `x` as a non-empty array of real numbers, without a copy where possible."""
    if np.ma.is_masked(x):  # type: ignore[no-untyped-call, unused-ignore]
        raise ValueError("the data has masked values; pass x.compressed() to leave them out")
    array = np.asarray(x)
    if array.ndim == 0:
        raise TypeError(f"expected an array of numbers, got {type(x).__name__}")
    if array.size == 0:
        raise ValueError("the data is empty")
    if array.dtype == object:
        try:
            cells, array = array, array.astype(np.float64)
        except (TypeError, ValueError, OverflowError) as error:
            raise TypeError(f"the data must be real numbers: {error}") from None
        _refuse_two_spellings(cells)
    if array.dtype.kind not in "fiub":
        raise TypeError(f"the data must be real numbers, not of type {array.dtype}")
    return array


def _refuse_two_spellings(cells: NDArray[Any]) -> None:
    """Refuse text that is one number and yet two labels, as 0 and 00 are in roulette."""
    distinct = set(cells.flat[:TILE].tolist())
    for cell in sorted(cell for cell in distinct if isinstance(cell, str) and cell.isdecimal()):
        if cell != str(int(cell)) and {int(cell), str(int(cell))} & distinct:
            problem = f"{cell!r} and {int(cell)} would be read as one number: make them alike, or "
            raise OptionError(problem, "list all the labels as ", Option("support"))


def finite_extremes(array: NDArray[Any]) -> tuple[Any, Any]:
    """Return the least and greatest value, reading the array from memory only once."""
    if array.size <= 4 * TILE:
        low, high = array.min(), array.max()
    else:
        parts = np.array_split(array, min(len(array), array.size // (4 * TILE) + 1))
        lows, highs = zip(*((part.min(), part.max()) for part in parts), strict=True)
        low, high = np.min(lows), np.max(highs)
    for name, is_wrong in ("NaN", np.isnan), ("an infinity", np.isinf):
        if is_wrong(low) or is_wrong(high):
            where = first_index(is_wrong(array))
            raise ValueError(f"the data holds {name}, first at index {where}")
    return low, high


def first_index(mask: NDArray[np.bool_]) -> str:
    return ", ".join(str(i) for i in np.unravel_index(mask.argmax(), mask.shape))


def with_exact_integers(values: Any) -> Any:
    """Return a list of long integers as an array of them, where NumPy would make doubles."""
    if not (isinstance(values, list | tuple) and values and isinstance(values[0], int)):
        return values
    array = np.asarray(values)
    if array.dtype.kind == "f" and all(isinstance(value, int) for value in values):
        return np.array(values, np.uint64 if array.min() >= 0 else object)
    return values if array.dtype.kind in "US" else array


def as_sequence(array: NDArray[Any]) -> NDArray[Any]:
    """Return an array that is one row or one column as a sequence."""
    if array.size != max(array.shape):
        raise ValueError(
            f"expected one sequence, got an array of shape {array.shape}; "
            "pass x.ravel() to read it row by row"
        )
    return array.reshape(-1)


def integer(name: str, value: int, low: int, high: int | None = None) -> int:
    """Return an integer argument, after checking its type and range."""
    try:
        value = operator.index(value)
    except TypeError:
        raise TypeError(f"{name} must be an integer, got {value!r}") from None
    if value < low or (high is not None and value > high):
        allowed = f"at least {low}" if high is None else f"from {low} to {high:,}"
        raise ValueError(f"{name} must be {allowed}, got {value}")
    return value


def real(name: str, value: object) -> float:
    """Return a finite real argument as a float."""
    if not isinstance(value, numbers.Real):
        raise TypeError(f"{name} must be a number, got {value!r}")
    if not np.isfinite(float(value)):
        raise ValueError(f"{name} must be finite, got {value}")
    return float(value)
