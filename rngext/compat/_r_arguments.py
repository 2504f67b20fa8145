"""Python's values as the arguments of R's functions."""

from numbers import Real

import numpy as np
from numpy.typing import NDArray

from rngext.recurrences.base import as_integer


def as_count(value: object, name: str) -> int:
    """Return an integer that is 0 or more."""
    count = value if type(value) is int else as_integer(value, name)
    if count < 0:
        raise ValueError(f"{name} must be 0 or more, not {count}")
    return count


def as_vector(value: object, name: str) -> NDArray[np.float64]:
    """Return a number, or a sequence of them, as doubles that C can read."""
    if type(value) is float or type(value) is int:
        return np.array([float(value)])
    if type(value) is np.ndarray and value.dtype == float and value.ndim == 1:
        if value.flags.c_contiguous and value.flags.aligned:
            return value
    try:
        given = np.asarray(value)
    except ValueError:  # ragged
        given = np.array(None)
    # NumPy would read a string as a number, and None as NaN.
    if given.dtype.kind not in "biuf" and not (
        given.dtype == object and all(isinstance(item, Real) for item in given.flat)
    ):
        raise TypeError(f"{name} must be a number or a sequence of numbers, not {value!r:.60}")
    if given.ndim > 1:
        raise ValueError(
            f"{name} must be a vector, not of shape {given.shape}: "
            'R reads a matrix by columns, as .ravel(order="F") does'
        )
    if given is not value and np.ma.is_masked(value):
        raise ValueError(f"{name} has masked values, which are NA to R")
    return np.array(given, np.float64, ndmin=1)
