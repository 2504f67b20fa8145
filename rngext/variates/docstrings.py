"""The parts of a docstring that every named variate has, written once."""

from collections.abc import Callable
from inspect import cleandoc
from typing import TypeVar

_Function = TypeVar("_Function", bound=Callable[..., object])

_SHARED = {
    "rng": """\
rng : numpy.random.Generator or rngext.StreamArray
    The source of the uniforms.""",
    "options": """\
size : int or tuple of ints, optional
    The shape of the draws, to which the parameters must broadcast. By default it is theirs.
    A StreamArray's shape follows it.
out : ndarray, optional
    A contiguous array of the result's dtype, to fill and return.
antithetic : bool, default False
    Whether to invert at 1 − u instead of u.
threads : int, default 1
    How many threads may share a long fill. No value depends on it.""",
    "raises": """\
Raises
------
ValueError
    If a parameter is out of range, NaN or masked, if a variate could overflow, or if the
    shapes do not fit. Nothing is drawn then.
TypeError
    If a parameter is not real, or ``rng`` or ``out`` is of the wrong type.""",
}


def with_shared_parts(function: _Function) -> _Function:
    """Fill in ``{rng}``, ``{options}`` and ``{raises}`` in a function's docstring."""
    function.__doc__ = cleandoc(function.__doc__ or "").format_map(_SHARED)
    return function
