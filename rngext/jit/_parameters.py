"""Turns the parameters that a caller gives into those that the stream is asked for.

A stream inverts ahead only while it is asked for the same parameters. So a uniform, an exponential
or a normal is asked for in its standard form and scaled here, by the same operations that the C
formula uses when its parameters vary. A rate that changes at every event then costs nothing.
"""

from collections.abc import Callable, Sequence
from functools import reduce
from typing import Any

from llvmlite import ir
from numba.core import types

from rngext.jit._draws import refuse_if
from rngext.jit._lowering import WORD
from rngext.variates.access import Distribution

_REAL = ir.DoubleType()
# No parameter below this can make a variate overflow. Larger ones go to the C check as they are.
_USUAL = 1e300
_STANDARD = {"uniform": (0.0, 1.0), "exponential": (1.0,), "normal": (-0.0, 1.0)}

_Request = tuple[list[Any], Callable[[Any], Any]]


def request(
    context: Any,
    builder: Any,
    distribution: Distribution,
    kinds: Sequence[Any],
    values: Sequence[Any],
) -> _Request:
    """Return the parameters to ask for, and a function that turns the answer into the variate."""
    if distribution.name == "integers" and types.unliteral(kinds[1]) == types.uint64:
        # NumPy takes 2^63 as an upper bound, though it is no int64: draw one lower and add 1.
        shift = builder.zext(builder.icmp_unsigned("==", values[1], WORD(2**63)), WORD)
        low = builder.sub(as_whole(context, builder, "low", kinds[0], values[0]), shift)
        high = as_whole(context, builder, "high", kinds[1], builder.sub(values[1], shift))
        return [low, high], lambda drawn: builder.add(drawn, shift)
    parameters = [
        context.cast(builder, value, kind, types.float64)
        if slot == "d"
        else as_whole(context, builder, name, kind, value)
        for name, slot, kind, value in zip(
            distribution.parameters, distribution.kinds, kinds, values, strict=True
        )
    ]
    if distribution.name in _STANDARD:
        return _standard(builder, distribution.name, parameters)
    return parameters, lambda drawn: drawn


def _standard(builder: Any, name: str, parameters: list[Any]) -> _Request:
    offset, scale = parameters if len(parameters) == 2 else (_REAL(-0.0), parameters[0])
    if name == "uniform":
        scale = builder.fsub(scale, offset)
    in_order = [
        (_REAL(-_USUAL), offset),
        (offset, _REAL(_USUAL)),
        (_REAL(0.0), scale),
        (scale, _REAL(_USUAL)),
    ]
    is_usual = reduce(builder.and_, [builder.fcmp_ordered("<=", *pair) for pair in in_order])
    asked = [
        builder.select(is_usual, _REAL(standard), given)
        for standard, given in zip(_STANDARD[name], parameters, strict=True)
    ]

    def scaled(drawn: Any) -> Any:
        return builder.select(is_usual, builder.fadd(offset, builder.fmul(scale, drawn)), drawn)

    return asked, scaled


def as_whole(context: Any, builder: Any, name: str, kind: Any, value: Any) -> Any:
    """Return a parameter as an int64, which must hold it exactly."""
    message = f"{name} must be a whole number that fits an int64"
    if isinstance(kind, types.Float):
        real = context.cast(builder, value, kind, types.float64)
        above = builder.fcmp_unordered(">=", real, _REAL(2.0**63))
        below = builder.fcmp_unordered("<", real, _REAL(-(2.0**63)))
        refuse_if(context, builder, builder.or_(above, below), message)
        whole = builder.fptosi(real, WORD)
        is_cut = builder.fcmp_unordered("!=", builder.sitofp(whole, _REAL), real)
        refuse_if(context, builder, is_cut, message)
        return whole
    if types.unliteral(kind) == types.uint64:
        refuse_if(context, builder, builder.icmp_signed("<", value, WORD(0)), message)
    return context.cast(builder, value, kind, types.int64)
