"""Streams and variates inside Numba functions. Numba finds this through its entry point.

Two Numba types are published, for the fields of a jitclass, typed containers and signatures.
``stream_type`` is that of ``streams[i]`` and of ``array[k]``, and it can hold any Generator.
``stream_array_type`` is that of a `~rngext.StreamArray` of one dimension.

>>> import numba
>>> @numba.experimental.jitclass([("luck", rngext.jit.stream_type)])
... class Agent:
...     def __init__(self, streams, k):
...         self.luck = streams["luck", k]
>>> streams = rngext.Streams(rngext.MRG32k3a(42))
>>> Agent(streams, 17).luck.random() == streams["luck", 17].random()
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

    >>> import numba, rngext.jit
    >>> rngext.jit.register()
    >>> numba.typeof(rngext.Streams(rngext.MRG32k3a(42))).name.startswith("rngext.Streams")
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
