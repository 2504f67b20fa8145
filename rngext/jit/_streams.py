"""Streams as an argument, and the generators that indexing it gives."""

import operator
from typing import Any

import numpy as np
from llvmlite import ir
from numba.core import cgutils, types
from numba.core.errors import TypingError
from numba.extending import (
    NativeValue,
    box,
    intrinsic,
    models,
    overload,
    overload_method,
    register_model,
    typeof_impl,
    unbox,
)

from rngext.bitgen.access import move_to
from rngext.generator import Generator
from rngext.jit._errors import raise_noted
from rngext.jit._lowering import (
    ADDRESS,
    HELD,
    INLINED,
    INT,
    LAYOUT,
    WORD,
    c_function,
    call_c,
    call_python,
    hold_objects,
    word_at,
)
from rngext.jit._native import OFFSETS, STREAM_BYTES, whereabouts
from rngext.streams import Streams
from rngext.streams.plans import Plan, plan_of

BIT_GENERATOR = types.NumPyRandomBitGeneratorType("bit_generator")
_CALLBACKS = {"uint64": WORD, "uint32": INT, "double": ir.DoubleType()}


class StreamsType(types.Type):
    """One type for all Streams: the recurrence is data, so a function is compiled once."""

    def __init__(self) -> None:
        super().__init__(f"rngext.Streams<{LAYOUT:x}>")


class StreamType(types.NumPyRandomGeneratorType):
    """A Generator with no Python object behind it. It inherits all of Numba's methods."""

    def __init__(self) -> None:
        super().__init__("stream")
        self.name = f"rngext.Stream<{LAYOUT:x}>"


@register_model(StreamType)
class _StreamModel(models.StructModel):
    def __init__(self, manager: Any, numba_type: Any) -> None:
        memory = "meminfo", types.MemInfoPointer(types.voidptr)
        super().__init__(manager, numba_type, [("bit_generator", BIT_GENERATOR), memory, *HELD])


@typeof_impl.register(Streams)
def _typeof(streams: Streams, c: Any) -> StreamsType:
    try:
        plan_of(streams)
    except TypeError as error:
        raise TypingError(str(error)) from None
    return StreamsType()


def _prepare(streams: Streams) -> tuple[Streams, Plan]:
    return streams, plan_of(streams)


hold_objects(StreamsType, _prepare)


@unbox(StreamType)
def _unbox(numba_type: Any, given: Any, c: Any) -> Any:
    """A helper that takes a stream gets a Python entry too, but no object has this type."""
    c.pyapi.err_set_string("PyExc_TypeError", "a compiled stream comes only from indexing Streams")
    return NativeValue(c.context.get_constant_null(numba_type), is_error=cgutils.true_bit)


def generator_of(held: tuple[Streams, Plan], address: int) -> Generator:
    """Return the Generator that the interpreter would have after a compiled stream's draws."""
    streams, plan = held
    index, words = whereabouts(address, len(plan.layout.greatest_words))
    rng = streams[index]
    move_to(rng.bit_generator, plan.layout.state(words))  # type: ignore[arg-type]
    return rng


@box(StreamType)
def _box(numba_type: Any, value: Any, c: Any) -> Any:
    stream = c.context.make_helper(c.builder, numba_type, value)
    address = c.pyapi.long_from_ulonglong(c.builder.ptrtoint(stream.address, WORD))
    rng = call_python(c, generator_of, stream.held, address)
    c.pyapi.decref(address)
    c.context.nrt.decref(c.builder, numba_type, value)
    return rng


@overload(operator.getitem, strict=False)
def _getitem(streams: Any, index: Any) -> Any:
    if not isinstance(streams, StreamsType):
        return None
    if isinstance(index, types.Integer):
        return lambda streams, index: _start(streams, index, 0, False)
    if isinstance(index, types.BaseTuple) and len(index) == 2:
        if all(isinstance(part, types.Integer) for part in index):
            return lambda streams, index: _start(streams, index[0], index[1], True)
    raise TypingError(
        f"inside Numba, index Streams with integers, as streams[i] or streams[i, j], not {index}"
    )


def _checked_index(context: Any, builder: Any, plan: Any, level: int, value: Any, kind: Any) -> Any:
    wide = types.int64 if kind.signed else types.uint64
    index = context.cast(builder, value, kind, wide)
    last = builder.load(word_at(builder, plan, 0, level))
    outside = builder.icmp_unsigned(">", index, last)
    if kind.signed:
        outside = builder.or_(outside, builder.icmp_signed("<", index, WORD(0)))
    with builder.if_then(outside, likely=False):
        is_signed = INT(int(kind.signed))
        call_c(builder, "note_index", ir.VoidType(), INT(level), index, is_signed, last)
        raise_noted(context, builder)
    return index


@intrinsic
def _start(typing_context: Any, streams: Any, i: Any, j: Any, is_substream: Any) -> Any:
    def lower(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        plan = context.make_helper(builder, streams, arguments[0])
        indices = [
            _checked_index(context, builder, plan.address, level, arguments[1 + level], kind)
            for level, kind in enumerate((i, j))
        ]
        stream = context.make_helper(builder, signature.return_type)
        size = context.get_constant(types.intp, STREAM_BYTES)
        stream.meminfo = context.nrt.meminfo_alloc_aligned(builder, size, 64)
        stream.address = context.nrt.meminfo_data(builder, stream.meminfo)
        stream.held, stream.owner = plan.held, plan.owner
        context.nrt.incref(builder, streams, arguments[0])
        flag = builder.zext(arguments[3], INT)
        call_c(builder, "stream_start", ir.VoidType(), stream.address, plan.address, *indices, flag)

        bits, intp = context.make_helper(builder, BIT_GENERATOR), cgutils.intp_t
        bits.state = bits.state_address = builder.ptrtoint(stream.address, intp)
        for name, result in _CALLBACKS.items():
            callback = c_function(builder, f"stream_{name}", result, [ADDRESS])
            setattr(bits, f"fnptr_next_{name}", builder.ptrtoint(callback, intp))
        stream.bit_generator = bits._getvalue()
        return stream._getvalue()

    return StreamType()(streams, i, j, types.boolean), lower


@overload_method(StreamType, "random", **INLINED)
def _random(inst: Any, size: Any = None, dtype: Any = np.float64) -> Any:
    if cgutils.is_nonelike(size) and getattr(dtype, "value", dtype) is np.float64:
        return lambda inst, size=None, dtype=np.float64: _next_uniform(inst)
    return lambda inst, size=None, dtype=np.float64: _as_generator(inst).random(size, dtype)


@intrinsic
def _next_uniform(typing_context: Any, stream: Any) -> Any:
    """Read a uniform that was drawn ahead, with no call unless there is none."""

    def lower(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        address = context.make_helper(builder, stream, arguments[0]).address
        result = cgutils.alloca_once(builder, ir.DoubleType())
        cursor = word_at(builder, address, OFFSETS["at"])
        at = builder.load(cursor)
        drawn = builder.load(word_at(builder, address, OFFSETS["drawn"]))
        with builder.if_else(builder.icmp_unsigned("<", at, drawn), likely=True) as (ready, call):
            with ready:
                builder.store(builder.add(at, WORD(1)), cursor)
                bits = builder.load(word_at(builder, address, OFFSETS["uniforms"], at))
                builder.store(builder.bitcast(bits, ir.DoubleType()), result)
            with call:
                builder.store(call_c(builder, "stream_double", ir.DoubleType(), address), result)
        return builder.load(result)

    return types.float64(stream), lower


@intrinsic
def _as_generator(typing_context: Any, stream: Any) -> Any:
    """View a stream as a plain Generator. The view has no Python object, so it must not escape."""

    def lower(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        plain = context.make_helper(builder, signature.return_type)
        plain.bit_generator = context.make_helper(builder, stream, arguments[0]).bit_generator
        return plain._getvalue()

    return types.NumPyRandomGeneratorType("generator")(stream), lower
