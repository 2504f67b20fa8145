"""Whether an element of a StreamArray may do without a reference of its own to the array."""

from typing import Any

from numba.core import types

from rngext.jit._lowering import HeldModel

_ARRAY = "rngext.StreamArray"  # in the name of every type that holds one
_HOLD_NO_STREAM = types.Array | types.UnicodeType


def streams_end_with_the_call(context: Any, array_type: type) -> bool:
    """Whether no stream can outlive the function that is being lowered, and no array end sooner.

    Compiled code has no mutable globals, and makes no StreamArray except in object mode. Without
    that, every array comes from an argument, which the caller keeps alive, and a stream leaves only
    by the result or an argument.
    """
    function, models = context.fndesc, context.data_model_manager

    def holds_none(kind: Any) -> bool:
        if isinstance(kind, types.BaseTuple):
            return all(map(holds_none, kind))
        if isinstance(kind, types.List | types.ListType):
            return holds_none(kind.dtype)
        if isinstance(kind, _HOLD_NO_STREAM) or isinstance(models[kind], HeldModel):
            return True
        return not (isinstance(kind, types.Generator) or models[kind].contains_nrt_meminfo())

    def is_fixed(kind: Any) -> bool:
        """An argument whose streams and arrays, if it has any, cannot be replaced."""
        if isinstance(kind, types.BaseTuple):
            return all(map(is_fixed, kind))
        return isinstance(kind, array_type | types.NumPyRandomGeneratorType) or holds_none(kind)

    def makes_an_array(call: Any) -> bool:
        return _ARRAY in str(call.return_type) and _ARRAY not in str(call.args)

    return (
        holds_none(function.restype)
        and all(map(is_fixed, function.argtypes))
        and not any(map(makes_an_array, filter(None, function.calltypes.values())))
        and not any(isinstance(kind, types.ObjModeDispatcher) for kind in function.typemap.values())
    )
