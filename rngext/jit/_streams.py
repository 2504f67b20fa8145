"""One stream in compiled code. It is of one of three kinds, which share a type.

- Compiled code made it, by ``streams[i]``. ``address`` is its rx_stream, which draws ahead.
- It is an element of a StreamArray, and the state of its callbacks is its cell.
- It is a Generator that Python passed in, converted from the type that Numba gives it.

Whichever it is, Python and compiled code see one position: no state is ever copied.
"""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import Any

import numpy as np
from llvmlite import ir
from numba.core import cgutils, types
from numba.core.typeconv import Conversion
from numba.extending import (
    NativeValue,
    box,
    intrinsic,
    lower_cast,
    lower_getattr,
    models,
    overload_method,
    register_model,
    unbox,
)

from rngext.jit import _native
from rngext.jit._claims import current_chunk, is_anothers
from rngext.jit._lowering import (
    ADDRESS,
    INLINED,
    INT,
    LAYOUT,
    MEMINFO,
    WORD,
    c_function,
    call_pure,
    call_python,
    unboxed_words,
    word_at,
)
from rngext.streams import StreamArray

BIT_GENERATOR = types.NumPyRandomBitGeneratorType("bit_generator")
GENERATOR = types.NumPyRandomGeneratorType("generator")
CALLBACKS = {"uint64": WORD, "uint32": INT, "double": ir.DoubleType()}


# The index of a user's cache pickles these two classes, so they must stay in this module.
class StreamsType(types.Type):
    """One type for all Streams: the recurrence is data, so a function is compiled once."""

    def __init__(self) -> None:
        super().__init__(f"rngext.Streams<{LAYOUT:x}>")


class StreamType(types.NumPyRandomGeneratorType):
    """It inherits all of Numba's methods of a Generator, and stands in for one."""

    def __init__(self) -> None:
        super().__init__("stream")
        self.name = f"rngext.Stream<{LAYOUT:x}>"

    def can_convert_to(self, context: Any, other: Any) -> Any:
        return Conversion.safe if other == GENERATOR else None

    can_convert_from = can_convert_to

    def unify(self, context: Any, other: Any) -> Any:
        return self if other == GENERATOR else None


STREAM = StreamType()


@register_model(StreamType)
class _StreamModel(models.StructModel):
    def __init__(self, manager: Any, numba_type: Any) -> None:
        members = [
            ("bit_generator", BIT_GENERATOR),
            ("meminfo", MEMINFO),  # keeps the state alive
            ("parent", types.pyobject),  # the Generator, the StreamArray, or Streams with its plan
            ("owner", MEMINFO),  # keeps the parent alive, where meminfo does not
            # Integers and not pointers: a parallel loop tells LLVM that its pointers have no
            # aliases, and LLVM would then overlook the draws that a callback makes.
            ("address", types.uintp),  # of the rx_stream, or 0
            ("claim", types.uintp),  # its address; 0 if the rx_stream holds it, or if there is none
            ("is_generator", types.intp),  # whether the parent is one; a bool cannot enter a prange
        ]
        super().__init__(manager, numba_type, members)


def receiver(kind: Any) -> Any:
    """Return the type of a variable's value, which for a bound method is its object."""
    return kind.this if isinstance(kind, types.BoundFunction) else kind


def bit_generator(context: Any, builder: Any, state: Any, callbacks: Any) -> Any:
    """Return Numba's value of a bit generator, from addresses as integers."""
    bits = context.make_helper(builder, BIT_GENERATOR)
    bits.state = bits.state_address = state
    for name, callback in zip(CALLBACKS, callbacks, strict=True):
        setattr(bits, f"fnptr_next_{name}", callback)
    return bits._getvalue()


def c_bit_generator(context: Any, builder: Any, name: str, state: Any) -> Any:
    """Return the bit generator whose callbacks are published as ``<name>_double`` and so on."""
    callbacks = [
        builder.ptrtoint(c_function(builder, f"{name}_{suffix}", result, [ADDRESS]), WORD)
        for suffix, result in CALLBACKS.items()
    ]
    return bit_generator(context, builder, builder.ptrtoint(state, WORD), callbacks)


def _member(builder: Any, address: Any, name: str, index: Any = 0) -> Any:
    """Return a pointer to a word of the rx_stream at an address."""
    return word_at(builder, builder.inttoptr(address, ADDRESS), _native.OFFSETS[name], index)


def claimed(context: Any, builder: Any, value: Any) -> Any:
    """Claim a stream for a draw, and return its members.

    If another thread of the loop has claimed it, they are those of a stand-in (src/jit/chunk.h).
    """
    stream, chunk = context.make_helper(builder, STREAM, value), current_chunk(builder)
    token = builder.load(chunk.token)
    with builder.if_then(cgutils.is_not_null(builder, token)):
        with builder.if_then(cgutils.is_not_null(builder, stream.address)):
            stream.claim = builder.load(_member(builder, stream.address, "claim"))
        claim = builder.inttoptr(stream.claim, WORD.as_pointer())
        with (
            builder.if_then(cgutils.is_not_null(builder, claim), likely=True),
            builder.if_then(is_anothers(builder, chunk, claim), likely=False),
        ):
            stream.address = WORD(0)
            stream.bit_generator = c_bit_generator(context, builder, "stand_in", chunk.token)
    with builder.if_then(cgutils.is_not_null(builder, stream.address)):
        builder.store(token, _member(builder, stream.address, "reader"))
    return stream


@contextmanager
def if_ready(
    context: Any,
    builder: Any,
    value: Any,
    ready: Callable[[Any, Any], tuple[Any, Any]],
    result: Any,
) -> Iterator[Any]:
    """Take a value that was made ahead, with no call. If there is none, run the code of the body.

    ``ready`` takes ``address`` and its cursor, and returns whether there is a value, and where.
    ``result`` points to room for its 64 bits. The body gets the `claimed` stream.
    """
    address = context.make_helper(builder, STREAM, value).address
    done = builder.append_basic_block("drawn")
    with builder.if_then(cgutils.is_not_null(builder, address), likely=True):
        cursor, reader = _member(builder, address, "at"), _member(builder, address, "reader")
        at, token = builder.load(cursor), builder.load(current_chunk(builder).token)
        is_ready, pointer = ready(address, at)
        is_ours = builder.icmp_unsigned("==", builder.load(reader), token)
        with builder.if_then(builder.and_(is_ready, is_ours), likely=True):
            builder.store(builder.add(at, WORD(1)), cursor)
            builder.store(builder.load(pointer), result)
            builder.branch(done)
    yield claimed(context, builder, value)
    builder.branch(done)
    builder.position_at_end(done)


@lower_getattr(StreamType, "bit_generator")
def _bit_generator(context: Any, builder: Any, numba_type: Any, value: Any) -> Any:
    """Claim the stream, as Numba's own methods all start by reading this attribute.

    The claim makes those methods too long for LLVM to inline by itself, and each call would then
    count references. So they are marked to be inlined.
    """
    if (
        context.fndesc.modname.startswith("numba.")
        and "noinline" not in builder.function.attributes
    ):
        builder.function.attributes.add("alwaysinline")
    return claimed(context, builder, value).bit_generator


def _prepare(rng: Any) -> tuple[int, ...]:
    """Return the state, the callbacks and the claim as addresses, and whether it is a Generator."""
    if not isinstance(rng, np.random.Generator):
        return *_native.callbacks_of_cell(rng), False
    return *_native.callbacks_of(rng.bit_generator), True


@unbox(StreamType)
def _unbox(numba_type: Any, given: Any, c: Any) -> Any:
    stream = c.context.make_helper(c.builder, numba_type)

    def fill(words: list[Any]) -> None:
        state, *callbacks, claim, is_generator = words
        stream.bit_generator = bit_generator(c.context, c.builder, state, callbacks)
        stream.claim = claim
        stream.meminfo = c.pyapi.nrt_meminfo_new_from_pyobject(cgutils.voidptr_t(None), given)
        stream.parent, stream.is_generator = given, is_generator

    is_error = unboxed_words(c, _prepare, given, 6, fill)
    return NativeValue(stream._getvalue(), is_error=is_error)


def _object_of(parent: Any, state: int) -> object:
    if isinstance(parent, tuple):
        return _native.generator_of(parent, state)
    return _native.stream_at(parent, state) if isinstance(parent, StreamArray) else parent


@box(StreamType)
def _box(numba_type: Any, value: Any, c: Any) -> Any:
    stream = c.context.make_helper(c.builder, numba_type, value)
    bits = c.context.make_helper(c.builder, BIT_GENERATOR, stream.bit_generator)
    rng = call_python(c, _object_of, stream.parent, words=[bits.state])
    c.context.nrt.decref(c.builder, numba_type, value)
    return rng


@lower_cast(types.NumPyRandomGeneratorType, StreamType)
def _from_generator(context: Any, builder: Any, source: Any, target: Any, value: Any) -> Any:
    plain = context.make_helper(builder, source, value)
    stream = context.make_helper(builder, target)
    stream.bit_generator, stream.meminfo = plain.bit_generator, plain.meminfo
    stream.parent, stream.is_generator = plain.parent, WORD(1)
    bits = context.make_helper(builder, BIT_GENERATOR, plain.bit_generator)
    stream.claim = call_pure(builder, "claim_of", WORD, bits.parent)
    return stream._getvalue()


@lower_cast(StreamType, types.NumPyRandomGeneratorType)
def _to_generator(context: Any, builder: Any, source: Any, target: Any, value: Any) -> Any:
    stream = context.make_helper(builder, source, value)
    plain = context.make_helper(builder, target)
    with builder.if_then(cgutils.is_null(builder, stream.is_generator), likely=False):
        message = "this stream is no NumPy Generator: declare its type as rngext.jit.stream_type"
        context.call_conv.return_user_exc(builder, TypeError, (message,))
    plain.bit_generator = claimed(context, builder, value).bit_generator
    plain.meminfo, plain.parent = stream.meminfo, stream.parent
    return plain._getvalue()


@overload_method(StreamType, "random", **INLINED)
def _random(inst: Any, size: Any = None, dtype: Any = np.float64) -> Any:
    if cgutils.is_nonelike(size) and getattr(dtype, "value", dtype) is np.float64:
        return lambda inst, size=None, dtype=np.float64: _next_uniform(inst)
    return lambda inst, size=None, dtype=np.float64: _as_generator(inst).random(size, dtype)


@intrinsic
def _next_uniform(typing_context: Any, rng: Any) -> Any:
    def lower(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        def ready(address: Any, at: Any) -> tuple[Any, Any]:
            drawn = builder.load(_member(builder, address, "drawn"))
            pointer = _member(builder, address, "uniforms", at)
            return builder.icmp_unsigned("<", at, drawn), pointer

        result = cgutils.alloca_once(builder, WORD)
        with if_ready(context, builder, arguments[0], ready, result) as stream:
            bits = context.make_helper(builder, BIT_GENERATOR, stream.bit_generator)
            kind = ir.FunctionType(ir.DoubleType(), [ADDRESS])
            callback = builder.inttoptr(bits.fnptr_next_double, kind.as_pointer())
            u = builder.call(callback, [builder.inttoptr(bits.state, ADDRESS)])
            builder.store(builder.bitcast(u, WORD), result)
        return builder.bitcast(builder.load(result), ir.DoubleType())

    return types.float64(rng), lower


@intrinsic
def _as_generator(typing_context: Any, rng: Any) -> Any:
    """View a stream as a plain Generator. The view has no Python object, so it must not escape."""

    def lower(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        plain = context.make_helper(builder, GENERATOR)
        plain.bit_generator = claimed(context, builder, arguments[0]).bit_generator
        return plain._getvalue()

    return GENERATOR(rng), lower
