"""How compiled code raises errors whose messages hold run-time values.

Numba's own exceptions carry only constants reliably. So compiled code first calls a ``note_``
function of `_native`, which makes the real exception and keeps it. It then raises `Noted`.
"""

from typing import Any

from llvmlite import ir

from rngext.jit import _native
from rngext.jit._lowering import call_c


class Noted(Exception):
    """A stand-in. When Numba makes an instance in Python, the noted error is raised instead."""

    def __new__(cls) -> Any:
        raise _native.take_error()


def raise_noted(context: Any, builder: Any) -> None:
    """Leave the function that is being lowered, with the error that its thread has noted."""
    context.call_conv.return_user_exc(builder, Noted, ())


def raise_if(context: Any, builder: Any, condition: Any, kind: str, *arguments: Any) -> None:
    """Raise the error that ``note_<kind>`` of `_native` makes of the arguments."""
    with builder.if_then(condition, likely=False):
        call_c(builder, f"note_{kind}", ir.VoidType(), *arguments)
        raise_noted(context, builder)
