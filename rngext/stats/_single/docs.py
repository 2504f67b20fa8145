"""The parts that the docstrings of the single tests and of their results share."""

from collections.abc import Callable
from typing import Any, TypeVar

from rngext.docstrings import filler
from rngext.stats._data.options import OPTIONS, takes_data_options

_Test = TypeVar("_Test", bound=Callable[..., Any])

_X = "x : array_like\n    {}, or the categories of `support`."
_RAISES = """\
Raises
------
ValueError
    If the values are too few, not finite, or not what the options say."""
_RETURNS = "Returns\n-------\n{}\n    The statistic and its p-value, with {}.\n\n" + _RAISES
_ATTRIBUTES = """\
Parameters
----------
**attributes : dict
    The attributes, by name. The tests set them.

Attributes
----------"""

documented = filler(
    {
        "fractions": _X.format("Values in [0, 1]"),
        "values": _X.format("Any finite values"),
        "options": f"{OPTIONS}\naxis : int, default -1\n    The axis along which each sample lies.",
        "raises": _RAISES,
        "normal": _RETURNS.format("NormalResult", "what was observed and expected"),
        "counts": _RETURNS.format("ChiSquareResult", "the counts observed and expected"),
        "distance": _RETURNS.format("KSResult", "both one-sided distances"),
        "coincidences": _RETURNS.format("CoincidenceResult", "the numbers of points and cells"),
        "attributes": _ATTRIBUTES,
        "alpha": "Parameters\n----------\nalpha : float, default 0.05\n    The level of the test.",
    }
)


def single_test(test: _Test) -> _Test:
    """Complete the signature and the docstring of a test of values."""
    return takes_data_options(documented(test), axis=-1)
