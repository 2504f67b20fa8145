"""The parts that the docstrings of the single tests and of their results share."""

from collections.abc import Callable
from typing import Any, TypeVar

from rngext.docstrings import filler
from rngext.stats._data.options import OPTIONS, takes_data_options

_Test = TypeVar("_Test", bound=Callable[..., Any])

_X = "Parameters\n----------\nx : array_like\n    {}, or the categories of `support`."
_OPTIONS = f"{OPTIONS}\naxis : int, default -1\n    The axis along which each sample lies."
_RAISES = """\
Raises
------
ValueError
    If the values are too few, not finite, or not what the options say."""
_ATTRIBUTES = """\
Parameters
----------
**attributes : dict
    The attributes, by name. The tests set them.

Attributes
----------"""


def _returning(result: str, holds: str) -> str:
    returns = f"Returns\n-------\n{result}\n    The statistic and its p-value, with {holds}."
    return f"{_OPTIONS}\n\n{returns}\n\n{_RAISES}"


documented = filler(
    {
        "parameters_of_fractions": _X.format("Values in [0, 1]"),
        "parameters_of_values": _X.format("Any finite values"),
        "options": _OPTIONS,
        "raises": _RAISES,
        "options_returning_normal": _returning("NormalResult", "the value and its mean"),
        "options_returning_counts": _returning("ChiSquareResult", "the counts in the cells"),
        "options_returning_distance": _returning("KSResult", "both one-sided distances"),
        "options_returning_coincidences": _returning("CoincidenceResult", "the points and cells"),
        "attributes": _ATTRIBUTES,
        "alpha": "Parameters\n----------\nalpha : float, default 0.05\n    The level of the test.",
    }
)


def single_test(test: _Test) -> _Test:
    """Complete the signature and the docstring of a test of values."""
    return takes_data_options(documented(test), axis=-1)
