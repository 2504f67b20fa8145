"""The keywords with which every test and plot lets its caller describe the data."""

import inspect
from collections.abc import Callable, Iterable, Mapping
from typing import Any, TypedDict, TypeVar

from numpy.typing import ArrayLike

from rngext.docstrings import filler

_Function = TypeVar("_Function", bound=Callable[..., Any])


class DataOptions(TypedDict, total=False):
    support: Iterable[Any] | None
    p: ArrayLike | Mapping[Any, float] | None
    replace: bool | None
    as_drawn: bool | None
    resolution: float | None


class TestOptions(DataOptions, total=False):
    axis: int


OPTIONS = """\
support : range or sequence, optional
    The categories of discrete data: ``range(1, 7)`` for a die, or labels such as ``["H", "T"]``.
p : array_like or mapping, optional
    The probability of each category. By default they are equal.
replace : bool, optional
    False says that each row, or a single vector, is a shuffle or a draw without replacement.
as_drawn : bool, optional
    True says that such rows are in the order drawn, and False that they are sets. By default they
    are taken for sets if nearly all, or a long stretch of them, are sorted, wholly or in part.
resolution : float, optional
    The step between values in [0, 1], or 0 if they are continuous. By default it is inferred."""


def takes_data_options(function: _Function, **more: Any) -> _Function:
    """Show the `DataOptions`, and `more` defaults, in place of a function's ``**options``.

    The signature that ``help`` prints leaves the types to the docstring, where `OPTIONS` fill the
    line ``{options}``.
    """
    *own, _ = inspect.signature(function).parameters.values()
    shown = [parameter.replace(annotation=parameter.empty) for parameter in own]
    for name, value in (dict.fromkeys(DataOptions.__annotations__) | more).items():
        shown.append(inspect.Parameter(name, inspect.Parameter.KEYWORD_ONLY, default=value))
    function.__signature__ = inspect.Signature(shown)  # type: ignore[attr-defined]
    return filler({"options": OPTIONS})(function)


def stated(options: Mapping[str, object], *besides: str) -> list[str]:
    """Return the names of the options that were given, `besides` some."""
    return [name for name, value in options.items() if value is not None and name not in besides]
