"""One variate of a distribution, from a compiled stream or from any Generator."""

import ctypes
from collections.abc import Callable, Sequence
from functools import cache
from typing import Any

import numpy as np
from numba.core import cgutils, types
from numba.core.errors import TypingError
from numba.extending import intrinsic
from numba.np.numpy_support import as_dtype

from rngext.jit._arrays import ONE_AT_A_TIME, StreamArrayType
from rngext.jit._errors import raise_if
from rngext.jit._lowering import ADDRESS, WORD, call_c, word_at
from rngext.jit._native import MOST_PARAMETERS, OFFSETS, SLOT_BYTES, WINDOW
from rngext.jit._streams import BIT_GENERATOR, STREAM, if_ready
from rngext.variates.access import Distribution

RESULTS = {"d": types.float64, "q": types.int64}
# Vector code hardly speeds these up, so inverting ahead pays only if no uniform goes elsewhere.
_SCALAR_DISTRIBUTIONS = "weibull", "poisson", "binomial"


@cache
def inverse_of(distribution: Distribution) -> ctypes.Array[ctypes.c_void_p]:
    """Return an rx_inverse that holds a distribution's functions. The cache keeps it for ever."""
    return (ctypes.c_void_p * 4)(
        *distribution.addresses, 0 if distribution.name in _SCALAR_DISTRIBUTIONS else 4
    )


def drawer(name: str, result_of: Callable[[Any], Any], lower_one: Callable[..., Any]) -> Any:
    """Return the intrinsic (rng, subject, size, antithetic), where subject says what to draw.

    ``result_of`` takes the subject's type. ``lower_one`` emits the code for one variate.
    """

    @intrinsic
    def variates(typing_context: Any, rng: Any, subject: Any, size: Any, antithetic: Any) -> Any:
        check_types(name, rng, size, antithetic)
        result = result_of(subject)
        if cgutils.is_nonelike(size):
            return result(rng, subject, size, types.boolean), lower_one
        dtype = as_dtype(result)

        def fill(rng: Any, subject: Any, size: Any, antithetic: bool) -> Any:
            out = np.empty(size, dtype)
            flat = out.reshape(out.size)
            for i in range(out.size):
                flat[i] = variates(rng, subject, None, antithetic)
            return out

        # Cached code from two processes is linked by name, so unlike functions need unlike names.
        fill.__qualname__ = f"fill_{name}"

        def lower_many(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
            return context.compile_internal(builder, fill, signature, arguments)

        array = types.Array(result, len(size) if isinstance(size, types.BaseTuple) else 1, "C")
        return array(rng, subject, size, types.boolean), lower_many

    return variates


def check_types(name: str, rng: Any, size: Any, antithetic: Any) -> None:
    """Raise TypingError unless the arguments that every variate has are of usable types."""
    if isinstance(rng, StreamArrayType):
        raise TypingError(f"{name}: {ONE_AT_A_TIME}")
    if not isinstance(rng, types.NumPyRandomGeneratorType):
        raise TypingError(f"{name}: rng must be a Generator, such as streams[i], not {rng}")
    counts = size if isinstance(size, types.BaseTuple) else [size]
    if not cgutils.is_nonelike(size) and not all(isinstance(n, types.Integer) for n in counts):
        raise TypingError(f"{name}: size must be an integer or a tuple of them, not {size}")
    if not isinstance(antithetic, types.Boolean | types.Integer):
        raise TypingError(f"{name}: antithetic must be True or False, not {antithetic}")


def refuse_if(context: Any, builder: Any, condition: Any, message: Any) -> None:
    """Raise ValueError with a message, which is a str or a C string."""
    if isinstance(message, str):
        message = context.insert_const_string(builder.module, message)
    raise_if(context, builder, condition, "refusal", message)


@intrinsic(prefer_literal=True)
def refuse(typing_context: Any, message: Any) -> Any:
    """Raise ValueError with a constant message, from Python code that Numba compiles."""
    if not isinstance(message, types.StringLiteral):
        return None

    def lower(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        refuse_if(context, builder, cgutils.true_bit, message.literal_value)
        return context.get_dummy_value()

    return types.none(message), lower


def draw(
    context: Any,
    builder: Any,
    signature: Any,
    arguments: Any,
    slot_number: Any,
    inverse: Any,
    parameters: Sequence[Any],
) -> Any:
    """Return the 64 bits of one variate, for a `drawer`. Parameters come as their bits too.

    Variates with different slot numbers, 0 to 3, can take turns on a stream at vector speed.
    """
    result = cgutils.alloca_once(builder, WORD)
    rng = context.cast(builder, arguments[0], signature.args[0], STREAM)
    antithetic = builder.zext(arguments[3], WORD)

    # Not by alloca_once, which would zero them at every draw. C writes to `out` and not to
    # `result`, so that `result` can stay in a register.
    with builder.goto_entry_block():
        room, out = builder.alloca(WORD, MOST_PARAMETERS), builder.alloca(WORD)

    def call(function: str, *source: Any) -> None:
        padded = [*parameters, *[WORD(0)] * (MOST_PARAMETERS - len(parameters))]
        for k, parameter in enumerate(padded):
            builder.store(parameter, builder.gep(room, [WORD(k)]))
        refusal = call_c(builder, function, ADDRESS, *source, inverse, room, antithetic, out)
        refuse_if(context, builder, cgutils.is_not_null(builder, refusal), refusal)
        builder.store(builder.load(out), result)

    def slot_of(stream: Any) -> Any:
        skipped = builder.add(WORD(OFFSETS["slots"]), builder.mul(slot_number, WORD(SLOT_BYTES)))
        return builder.inttoptr(builder.add(stream, skipped), ADDRESS)

    def ready(stream: Any, at: Any) -> tuple[Any, Any]:
        """Whether this very request was checked and inverted ahead, and where its variate is."""

        def field(name: str, index: Any = 0) -> Any:
            return word_at(builder, slot_of(stream), OFFSETS[name], index)

        is_ready = builder.icmp_unsigned("<", at, builder.load(field("inverted")))
        request = [
            (field("inverse"), builder.ptrtoint(inverse, WORD)),
            (field("antithetic"), antithetic),
            *((field("parameters", k), p) for k, p in enumerate(parameters)),
        ]
        for pointer, wanted in request:
            is_same = builder.icmp_unsigned("==", builder.load(pointer), wanted)
            is_ready = builder.and_(is_ready, is_same)
        return is_ready, field("variates", builder.urem(at, WORD(WINDOW)))

    with (
        if_ready(context, builder, rng, ready, result) as generator,
        builder.if_else(cgutils.is_null(builder, generator.address)) as (unbuffered, buffered),
    ):
        with unbuffered:
            bits = context.make_helper(builder, BIT_GENERATOR, generator.bit_generator)
            call("callback_variate", bits.state, bits.fnptr_next_double)
        with buffered:
            stream = builder.inttoptr(generator.address, ADDRESS)
            call("stream_variate", stream, slot_of(generator.address))
    return builder.load(result)
