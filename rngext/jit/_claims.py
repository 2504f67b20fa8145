"""Finding a stream that two chunks of a parallel loop share. src/jit/chunk.h gives the method."""

from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

from numba.core import cgutils

from rngext.jit._lowering import WORD, c_function, c_variable

_SHARED = (
    "two threads of a parallel loop drew from the same stream, which would repeat numbers: give "
    "each iteration its own, as streams[i] or array[i] inside the loop, or drop parallel=True"
)


def current_chunk(builder: Any) -> tuple[Any, Any]:
    """Return pointers to this thread's token, and to the start of its loop."""
    function = c_function(builder, "current_chunk", WORD.as_pointer(), [])
    # A thread always gets the same address, so LLVM may lift the call out of loops. llvmlite's
    # own `add` does not know all of these.
    set.update(function.attributes, ["nounwind", "readnone", "speculatable", "willreturn"])
    token = builder.call(function, [])
    return token, builder.gep(token, [WORD(1)])


def tick(builder: Any) -> Any:
    """Return a token that is greater than any before."""
    clock = c_variable(builder, "clock", WORD)
    return builder.add(builder.atomic_rmw("add", clock, WORD(1), "monotonic"), WORD(1))


@contextmanager
def inside_loop(builder: Any) -> Iterator[None]:
    """Emit code that runs only on a chunk of a parallel loop."""
    with builder.if_then(cgutils.is_not_null(builder, builder.load(current_chunk(builder)[0]))):
        yield


def take_claim(context: Any, builder: Any, claim: Any) -> None:
    """Put this chunk's token in a claim, or raise ValueError if another chunk's is there."""
    token, loop_start = map(builder.load, current_chunk(builder))
    is_new = builder.icmp_unsigned("!=", builder.load_atomic(claim, "monotonic", 8), token)
    with builder.if_then(is_new):
        previous = builder.atomic_rmw("xchg", claim, token, "monotonic")
        with builder.if_then(builder.icmp_unsigned(">=", previous, loop_start), likely=False):
            context.call_conv.return_user_exc(builder, ValueError, (_SHARED,))
