"""bernoulli, categorical and multinomial. The last two call the interpreter's C functions."""

from collections.abc import Callable
from typing import Any

import numpy as np
from llvmlite import ir
from numba.core import cgutils, types
from numba.core.errors import TypingError
from numba.extending import intrinsic, overload, register_jitable

from rngext import variates
from rngext.jit._draws import check_types, refuse, refuse_if
from rngext.jit._lowering import ADDRESS, INLINED, INT, WORD, call_c, publish
from rngext.jit._parameters import as_whole
from rngext.variates.access import LEAST_UNIFORM, row_addresses

_NUMBER = types.Float | types.Integer | types.Boolean
# An rx_rows of src/variates/inversion.h.
_ROWS = ir.LiteralStructType([ADDRESS, WORD, WORD, ADDRESS, WORD, INT])

for _name, (_check, _invert) in row_addresses().items():
    publish(f"check_{_name}", _check)
    publish(f"invert_{_name}", _invert)


def _address(context: Any, builder: Any, kind: Any, value: Any) -> Any:
    """Return where the numbers of a contiguous array are, or a copy of a number or a tuple."""
    if isinstance(kind, types.Array):
        return builder.bitcast(context.make_array(kind)(context, builder, value).data, ADDRESS)
    return builder.bitcast(cgutils.alloca_once_value(builder, value), ADDRESS)


def _one_row(
    context: Any, builder: Any, kind: Any, row: Any, trials: Any = None, antithetic: Any = None
) -> Any:
    """Return the address of an rx_rows."""
    rows = cgutils.alloca_once_value(builder, _ROWS(None))
    if isinstance(kind, types.Array):
        width = context.make_array(kind)(context, builder, row).nitems
    else:
        width = WORD(len(kind))
    fields = {0: _address(context, builder, kind, row), 1: width}
    if trials is not None:
        fields[3] = _address(context, builder, types.int64, trials)
        fields[5] = builder.zext(antithetic, INT)
    for index, value in fields.items():
        builder.store(value, cgutils.gep_inbounds(builder, rows, 0, index))
    return builder.bitcast(rows, ADDRESS)


def _calls(name: str) -> tuple[Any, Any]:
    """Return two intrinsics, which check a row and invert the uniforms of one value.

    The second returns an int64, or writes to ``out`` if that is an array.
    """

    @intrinsic
    def check(typing_context: Any, row: Any) -> Any:
        def lower(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
            rows = _one_row(context, builder, row, arguments[0])
            cause = call_c(builder, f"check_{name}", ADDRESS, rows, WORD(1))
            refuse_if(context, builder, cgutils.is_not_null(builder, cause), cause)
            return context.get_dummy_value()

        return types.none(row), lower

    @intrinsic
    def invert(typing_context: Any, row: Any, n: Any, u: Any, out: Any, antithetic: Any) -> Any:
        def lower(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
            rows = _one_row(context, builder, row, arguments[0], arguments[1], arguments[4])
            uniforms = _address(context, builder, u, arguments[2])
            variate = cgutils.alloca_once(builder, WORD, zfill=True)
            target = builder.bitcast(variate, ADDRESS)
            if isinstance(out, types.Array):
                target = _address(context, builder, out, arguments[3])
            call_c(builder, f"invert_{name}", ir.VoidType(), rows, uniforms, WORD(1), target)
            return builder.load(variate)

        return types.int64(row, types.int64, u, out, types.boolean), lower

    return check, invert


_check_categorical, _categorical = _calls("categorical")
_check_multinomial, _multinomial = _calls("multinomial")


def _as_row(p: Any) -> Any:
    """In compiled code, return probabilities as a tuple or a contiguous array of float64."""


@overload(_as_row, **INLINED)
def _as_row_for(p: Any) -> Any:
    if isinstance(p, _NUMBER):
        return lambda p: (np.float64(p),)
    if isinstance(p, types.UniTuple) and p.dtype == types.float64:
        return lambda p: p
    if isinstance(p, types.Array) and p.dtype == types.float64 and p.layout == "C":
        return lambda p: p
    if isinstance(p, types.Array):
        return lambda p: p.astype(np.float64)
    return lambda p: np.asarray(p, np.float64)


def _check_call(name: str, rng: Any, size: Any, antithetic: Any) -> None:
    is_omitted = isinstance(antithetic, bool | types.Omitted)
    check_types(name, rng, size, types.boolean if is_omitted else antithetic)


def _check_row_type(name: str, parameter: str, p: Any) -> None:
    if isinstance(p, types.BaseTuple):
        items = list(p)
    elif isinstance(p, types.List | types.ListType) or getattr(p, "ndim", 0) == 1:
        items = [p.dtype]
    else:
        items = []
    if not items or not all(isinstance(item, _NUMBER) for item in items):
        raise TypingError(f"{name}: inside Numba, {parameter} must be one row of numbers, not {p}")


@intrinsic
def _trials(typing_context: Any, n: Any) -> Any:
    def lower(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        return as_whole(context, builder, "n", n, arguments[0])

    return types.int64(n), lower


@register_jitable(**INLINED["jit_options"])
def _check_bernoulli(row: Any) -> None:
    if not 0 <= row[0] <= 1:
        refuse("p must lie between 0 and 1")


@register_jitable(**INLINED["jit_options"])
def _bernoulli(row: Any, n: int, u: float, out: None, antithetic: bool) -> Any:
    """Repeats the C formula, because a call into C would cost ten times as much."""
    v = min(1 - u, 1 - LEAST_UNIFORM) if antithetic else max(u, LEAST_UNIFORM)
    return v > 1 - row[0]


def _one_or_many(size: Any, check: Any, invert: Any, dtype: Any) -> Callable[..., Any]:
    """Return the compiled form of a variate that takes one uniform."""

    def one(rng: Any, p: Any, size: Any = None, antithetic: Any = False) -> Any:
        row = _as_row(p)
        check(row)
        return invert(row, 0, rng.random(), None, antithetic)

    def many(rng: Any, p: Any, size: Any = None, antithetic: Any = False) -> Any:
        row = _as_row(p)
        check(row)
        out = np.empty(size, dtype)
        flat = out.reshape(out.size)
        for i in range(out.size):
            flat[i] = invert(row, 0, rng.random(), None, antithetic)
        return out

    # Cached code from two processes is linked by name, so unlike functions need unlike names.
    form = one if cgutils.is_nonelike(size) else many
    form.__qualname__ += f"_{dtype.__name__}"
    return form


@overload(variates.bernoulli, **INLINED)
def bernoulli(rng: Any, p: Any, size: Any = None, antithetic: Any = False) -> Any:
    _check_call("bernoulli", rng, size, antithetic)
    if not isinstance(p, _NUMBER):
        raise TypingError(f"bernoulli: inside Numba, p must be a number, not {p}")
    return _one_or_many(size, _check_bernoulli, _bernoulli, np.bool_)


@overload(variates.categorical, **INLINED)
def categorical(rng: Any, p: Any, size: Any = None, antithetic: Any = False) -> Any:
    _check_call("categorical", rng, size, antithetic)
    _check_row_type("categorical", "p", p)
    return _one_or_many(size, _check_categorical, _categorical, np.int64)


def _with_axis(size: Any, length: int) -> Any:
    """In compiled code, return the shape that a size gives, with one more axis."""


@overload(_with_axis, **INLINED)
def _with_axis_for(size: Any, length: Any) -> Any:
    if cgutils.is_nonelike(size):
        return lambda size, length: (length,)
    if isinstance(size, types.BaseTuple):
        return lambda size, length: size + (length,)  # noqa: RUF005
    return lambda size, length: (np.int64(size), length)


@overload(variates.multinomial, **INLINED)
def multinomial(rng: Any, n: Any, pvals: Any, size: Any = None, antithetic: Any = False) -> Any:
    _check_call("multinomial", rng, size, antithetic)
    _check_row_type("multinomial", "pvals", pvals)
    if not isinstance(n, _NUMBER):
        raise TypingError(f"multinomial: inside Numba, n must be a number, not {n}")

    def counts(rng: Any, n: Any, pvals: Any, size: Any = None, antithetic: Any = False) -> Any:
        trials = _trials(n)
        if trials < 0:
            refuse("n must not be negative")
        row = _as_row(pvals)
        _check_multinomial(row)
        out, u = np.empty(_with_axis(size, len(row)), np.int64), np.empty(len(row) - 1)
        for value in out.reshape(out.size // len(row), len(row)):
            for j in range(u.size):
                u[j] = rng.random()
            _multinomial(row, trials, u, value, antithetic)
        return out

    return counts
