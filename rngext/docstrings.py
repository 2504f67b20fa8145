"""Parts of docstrings that several public names share, so that each is written once."""

import re
from collections.abc import Callable, Mapping
from inspect import cleandoc
from typing import TypeVar

_Documented = TypeVar("_Documented", bound=Callable[..., object])


def filler(parts: Mapping[str, str]) -> Callable[[_Documented], _Documented]:
    """Return a decorator that replaces each line ``{name}`` of a docstring with that part."""

    def fill(documented: _Documented) -> _Documented:
        if documented.__doc__:  # python -OO drops docstrings
            text = cleandoc(documented.__doc__) + "\n"  # NumPy's form ends with a line break
            documented.__doc__ = re.sub(r"(?m)^\{(\w+)\}$", lambda line: parts[line[1]], text)
        return documented

    return fill
