"""Streams as an argument, and indexing it by numbers and names."""

import operator
from typing import Any

from llvmlite import ir
from numba.core import cgutils, types
from numba.core.errors import TypingError
from numba.extending import intrinsic, overload, typeof_impl

from rngext.jit._errors import raise_if, raise_noted
from rngext.jit._lowering import (
    ADDRESS,
    INT,
    WORD,
    c_function,
    call_c,
    hold_objects,
    widened,
    word_at,
)
from rngext.jit._native import STREAM_BYTES
from rngext.jit._streams import STREAM, StreamsType, c_bit_generator
from rngext.streams import Streams
from rngext.streams.names import FEWEST_STREAMS, name_hash
from rngext.streams.plans import Plan, plan_of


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

_NAME = types.StringLiteral | types.UnicodeType


@overload(operator.getitem, strict=False, prefer_literal=True)
def _getitem(streams: Any, index: Any) -> Any:
    if not isinstance(streams, StreamsType):
        return None
    if isinstance(index, types.Integer | _NAME):
        return lambda streams, index: _start(streams, index, 0, False)
    if isinstance(index, types.BaseTuple) and len(index) == 2:
        if isinstance(index[0], types.Integer | _NAME) and isinstance(index[1], types.Integer):
            return lambda streams, index: _start(streams, index[0], index[1], True)
    raise TypingError(
        "inside Numba, index Streams with integers or a name, as streams[i] or streams[name, j], "
        f"not {index}. Make a StreamArray outside, and pass it in"
    )


def _checked_index(context: Any, builder: Any, plan: Any, level: int, value: Any, kind: Any) -> Any:
    last = builder.load(word_at(builder, plan, 0, level))
    if isinstance(kind, _NAME):
        return _index_of_name(context, builder, last, value, kind)
    index = widened(context, builder, value, kind)
    outside = builder.icmp_unsigned(">", index, last)
    if kind.signed:
        outside = builder.or_(outside, builder.icmp_signed("<", index, WORD(0)))
    raise_if(context, builder, outside, "index", INT(level), index, INT(int(kind.signed)), last)
    return index


def _index_of_name(context: Any, builder: Any, last: Any, value: Any, kind: Any) -> Any:
    """Emit the index of a named stream, by the rule of `rngext.streams.names`.

    It is the name's hash modulo the number of streams. With 2^64 streams or more, that is the hash.
    """
    too_few = builder.icmp_unsigned("<", last, WORD(FEWEST_STREAMS - 1))
    raise_if(context, builder, too_few, "too_few_streams", last)
    if isinstance(kind, types.StringLiteral):
        hashed = WORD(name_hash(kind.literal_value))
    else:
        text, out = context.make_helper(builder, kind, value), cgutils.alloca_once(builder, WORD)
        is_hashed = call_c(builder, "hash_name", INT, text.kind, text.data, text.length, out)
        with builder.if_then(cgutils.is_null(builder, is_hashed), likely=False):
            raise_noted(context, builder)
        hashed = builder.load(out)
    is_index = builder.icmp_unsigned("<=", hashed, last)
    count = builder.select(is_index, WORD(1), builder.add(last, WORD(1)))
    return builder.select(is_index, hashed, builder.urem(hashed, count))


@intrinsic(prefer_literal=True)
def _start(typing_context: Any, streams: Any, i: Any, j: Any, is_substream: Any) -> Any:
    def lower(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        plan = context.make_helper(builder, streams, arguments[0])
        indices = [
            _checked_index(context, builder, plan.address, level, arguments[1 + level], kind)
            for level, kind in enumerate((i, j))
        ]
        stream = context.make_helper(builder, STREAM)
        size = context.get_constant(types.intp, STREAM_BYTES)
        end = c_function(builder, "stream_end", ir.VoidType(), [ADDRESS, size.type, ADDRESS])
        stream.meminfo = context.nrt.meminfo_alloc_dtor_unchecked(builder, size, end)
        cgutils.guard_memory_error(context, builder, stream.meminfo, "no memory for a stream")
        stream.parent, stream.owner = plan.held, plan.owner
        context.nrt.incref(builder, streams, arguments[0])
        memory = context.nrt.meminfo_data(builder, stream.meminfo)
        flag = builder.zext(arguments[3], INT)
        address = call_c(builder, "stream_start", ADDRESS, memory, plan.address, *indices, flag)
        stream.address = builder.ptrtoint(address, WORD)
        stream.bit_generator = c_bit_generator(context, builder, "stream", address)
        return stream._getvalue()

    return STREAM(streams, i, j, types.boolean), lower
