"""Streams and variates inside Numba functions.

Compiled code can index `rngext.Streams` and a `rngext.StreamArray`, and call `rngext.variates`, and
gets the same numbers as the interpreter. Numba finds this support by itself, so most programs need
nothing from this module.

It has two Numba types, for signatures, typed containers and the fields of a jitclass.
``stream_type`` is that of ``streams[i]`` and of ``array[k]``, and it can hold any Generator.
``stream_array_type`` is that of a `~rngext.StreamArray` of one dimension.

>>> import numba
>>> @numba.experimental.jitclass([("rng", rngext.jit.stream_type)])
... class Agent:
...     def __init__(self, streams, k):
...         self.rng = streams["agents", k]
>>> streams = rngext.Streams(rngext.MRG32k3a(42))
>>> Agent(streams, 17).rng.random() == streams["agents", 17].random()
True
"""

import importlib
from typing import TYPE_CHECKING, Any

__all__ = ["register", "stream_array_type", "stream_type"]

_MODULES = [
    "_indexing",
    "_arrays",
    "_generators",
    "_variates",
    "_rows",
    "_samplers",
    "_hoisting",
    "_parallel",
    "_ufuncs",
    "_caches",
]


def register() -> None:
    """Teach Numba about `rngext.Streams` and `rngext.variates`.

    Numba calls this before it compiles its first function. Call it yourself only to use
    ``numba.typeof`` on a `~rngext.variates.Sampler` or on `~rngext.Streams` before then.

    See Also
    --------
    rngext.Streams : The streams that compiled code can index.

    Examples
    --------
    >>> import numba
    >>> rngext.jit.register()
    >>> streams = rngext.Streams(rngext.MRG32k3a(42))
    >>> numba.typeof(streams).name.startswith("rngext.Streams")
    True
    """
    for module in _MODULES:
        importlib.import_module(f"{__name__}.{module}")


if TYPE_CHECKING:
    stream_type: Any
    stream_array_type: Any
else:

    def __getattr__(name: str) -> Any:
        """The types need Numba, which importing this package must not."""
        if name not in __all__:
            raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
        register()
        arrays = importlib.import_module(f"{__name__}._arrays")
        return arrays.STREAM if name == "stream_type" else arrays.StreamArrayType(1)
