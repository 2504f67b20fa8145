"""A tuple that mixes streams with NumPy's Generators may be indexed and walked, like any other.

Each template asks for a tuple of streams alone, and Numba then converts the members.
"""

import operator
from typing import Any

from numba.core import types
from numba.core.typing.templates import AbstractTemplate, infer, infer_global

from rngext.jit._streams import GENERATOR, STREAM


def _as_streams(kind: Any) -> Any:
    is_mixed = isinstance(kind, types.Tuple) and set(kind) == {STREAM, GENERATOR}
    return types.UniTuple(STREAM, len(kind)) if is_mixed else None


@infer_global(operator.getitem)
class _GetItem(AbstractTemplate):
    def generic(self, arguments: Any, keywords: Any) -> Any:
        streams, index = _as_streams(arguments[0]), arguments[1]
        return STREAM(streams, types.intp) if streams and isinstance(index, types.Integer) else None


@infer
class _GetIter(AbstractTemplate):
    key = "getiter"

    def generic(self, arguments: Any, keywords: Any) -> Any:
        streams = _as_streams(arguments[0])
        return streams.iterator_type(streams) if streams else None
