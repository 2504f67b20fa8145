"""A Sampler as an argument, which compiled code calls as the interpreter does."""

import ctypes
import itertools
from typing import Any
from weakref import WeakKeyDictionary

import numpy as np
from llvmlite import ir
from numba.core import cgutils, types
from numba.core.errors import NumbaNotImplementedError, TypingError
from numba.core.imputils import impl_ret_borrowed
from numba.core.registry import cpu_target
from numba.core.typing.templates import AttributeTemplate, infer_getattr
from numba.extending import intrinsic, lower_getattr, overload, register_model, typeof_impl
from numba.np.numpy_support import as_dtype, from_dtype

from rngext.jit._draws import RESULTS, draw, drawer, inverse_of
from rngext.jit._errors import raise_if
from rngext.jit._lowering import (
    ADDRESS,
    INLINED,
    LAYOUT,
    WORD,
    HeldModel,
    call_c,
    hold_objects,
    word_at,
)
from rngext.variates import Sampler
from rngext.variates.access import table_of


def _call(sampler: Any, rng: Any, size: Any = None, antithetic: Any = False) -> Any:
    return _draws(rng, sampler, size, antithetic)


class SamplerType(types.Callable):
    """Samplers differ in type only by what they return: a variate, or the label that it indexes."""

    function: Any = staticmethod(_call)

    def __init__(self, result: Any, has_labels: bool) -> None:
        self.result, self.has_labels = result, has_labels
        super().__init__(f"rngext.Sampler<{LAYOUT:x}>({result}{' labels' * has_labels})")

    def get_call_type(self, context: Any, arguments: Any, keywords: Any) -> Any:
        call = context.resolve_value_type(self.function)
        return call.get_call_type(context, (self, *arguments), keywords).as_method()

    def get_call_signatures(self) -> Any:
        return (), True

    def get_impl_key(self, signature: Any) -> Any:
        return cpu_target.typing_context.resolve_value_type(self.function).get_impl_key(signature)


class _Prepared:
    """What compiled code reads of a sampler.

    ``words`` holds the addresses of its rx_inverse and its table, a serial number, and the address
    and count of its labels.
    """

    # A stream keeps variates inverted ahead, and a new table may reuse an old one's address. So a
    # request also holds the sampler's serial number.
    _serials = itertools.count()

    def __init__(self, sampler: Sampler[Any]) -> None:
        table = table_of(sampler)
        self.labels = None if table.labels is None else np.ascontiguousarray(table.labels)
        if self.labels is None:
            self.type = SamplerType(RESULTS[table.distribution.result], has_labels=False)
        else:
            self.type = SamplerType(_label_type(self.labels.dtype), has_labels=True)
        self.words = (ctypes.c_uint64 * 5)(
            ctypes.addressof(inverse_of(table.distribution)),
            table.address,
            next(self._serials),
            *(() if self.labels is None else (self.labels.ctypes.data, len(self.labels))),
        )
        self.address = ctypes.addressof(self.words)


def _label_type(dtype: np.dtype[Any]) -> Any:
    try:
        if not dtype.hasobject and dtype.isnative and dtype != np.float16:
            return from_dtype(dtype)
    except (NotImplementedError, NumbaNotImplementedError):
        pass
    raise TypingError(
        f"Numba cannot hold this Sampler's values, of dtype {dtype}: draw their indices instead, "
        "with Sampler.discrete(range(len(values)), p)"
    )


_prepared: WeakKeyDictionary[Sampler[Any], _Prepared] = WeakKeyDictionary()


def _prepare(sampler: Sampler[Any]) -> tuple[Sampler[Any], _Prepared]:
    return sampler, _prepared.get(sampler) or _prepared.setdefault(sampler, _Prepared(sampler))


@typeof_impl.register(Sampler)
def _typeof(sampler: Sampler[Any], c: Any) -> SamplerType:
    return _prepare(sampler)[1].type


hold_objects(SamplerType, _prepare)


def _words(context: Any, builder: Any, sampler: Any, value: Any) -> list[Any]:
    address = context.make_helper(builder, sampler, value).address
    return [builder.load(word_at(builder, address, 0, k)) for k in range(5)]


def _lower(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
    inverse, table, serial, *labels = _words(context, builder, signature.args[1], arguments[1])
    inverse = builder.inttoptr(inverse, ADDRESS)
    # Slot 0 is left to the exponential, which most models have beside their samplers.
    slot = builder.add(WORD(1), builder.urem(serial, WORD(3)))
    drawn = draw(context, builder, signature, arguments, slot, inverse, [table, serial])
    return _value(context, builder, signature.args[1], drawn, *labels)


def _value(context: Any, builder: Any, sampler: Any, drawn: Any, labels: Any, count: Any) -> Any:
    """Return what the 64 bits of a variate stand for."""
    if not sampler.has_labels:
        return builder.bitcast(drawn, context.get_value_type(sampler.result))
    # Threads that share a stream by mistake can get each other's variates, so check the index.
    drawn = builder.select(builder.icmp_unsigned("<", drawn, count), drawn, WORD(0))
    first = builder.inttoptr(labels, context.get_data_type(sampler.result).as_pointer())
    return context.unpack_value(builder, sampler.result, cgutils.gep(builder, first, drawn))


_draws = drawer("Sampler", lambda sampler: sampler.result, _lower)


@overload(_call, **INLINED)
def _typing(sampler: Any, rng: Any, size: Any = None, antithetic: Any = False) -> Any:
    return _call


@intrinsic
def _quantile_at(typing_context: Any, sampler: Any, u: Any) -> Any:
    def lower(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        inverse, table, _, *labels = _words(context, builder, sampler, arguments[0])
        zero, one = ir.DoubleType()(0), ir.DoubleType()(1)
        u = builder.fadd(arguments[1], zero)  # turns -0.0 into 0.0
        is_outside = builder.or_(
            builder.fcmp_unordered("<", u, zero), builder.fcmp_unordered(">", u, one)
        )
        raise_if(context, builder, is_outside, "uniform", u)
        drawn = call_c(builder, "quantile", WORD, inverse, table, u)
        return _value(context, builder, sampler, drawn, *labels)

    return sampler.result(sampler, types.float64), lower


def _quantile(sampler: Any, u: Any) -> Any:
    """Stands for the method, which `overload_method` cannot give to a type that is callable."""


@infer_getattr
class _Methods(AttributeTemplate):
    key = SamplerType

    def resolve_quantile(self, sampler: SamplerType) -> Any:
        return _BoundQuantile(sampler)


class _BoundQuantile(SamplerType):
    """``sampler.quantile``: the sampler's own value, under a type that is called another way."""

    function = staticmethod(_quantile)

    def __init__(self, sampler: SamplerType) -> None:
        super().__init__(sampler.result, sampler.has_labels)
        self.name += ".quantile"


register_model(_BoundQuantile)(HeldModel)


@lower_getattr(SamplerType, "quantile")
def _bind(context: Any, builder: Any, sampler: Any, value: Any) -> Any:
    return impl_ret_borrowed(context, builder, sampler, value)


@overload(_quantile, **INLINED)
def _quantile_typing(sampler: Any, u: Any) -> Any:
    real = types.Float | types.Integer | types.Boolean
    if isinstance(u, real):
        return lambda sampler, u: _quantile_at(sampler, u)
    if not isinstance(u, types.Array | types.Sequence | types.ListType):
        raise TypingError(f"Sampler.quantile: u must be a number or an array, not {u}")
    dtype = as_dtype(sampler.result)

    def each(sampler: Any, u: Any) -> Any:
        uniforms = np.asarray(u)
        out = np.empty(uniforms.shape, dtype)
        flat = out.reshape(out.size)
        for i, one in enumerate(uniforms.flat):
            flat[i] = _quantile_at(sampler, one)
        return out

    return each
