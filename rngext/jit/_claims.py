"""Finding a stream that two threads of a parallel loop share. src/jit/chunk.h gives the method."""

from typing import Any, NamedTuple

from numba.core import cgutils

from rngext.jit._lowering import WORD, c_variable, call_pure


class Chunk(NamedTuple):
    """Pointers to the members of an rx_chunk."""

    token: Any
    loop_start: Any
    stand_ins: Any
    last_token: Any


def current_chunk(builder: Any) -> Chunk:
    """Return the chunk that the thread is running."""
    first = call_pure(builder, "current_chunk", WORD.as_pointer())
    set.add(first.callee.attributes, "speculatable")  # so that LLVM may lift it out of a branch too
    return Chunk(*(builder.gep(first, [WORD(k)]) for k in range(len(Chunk._fields))))


def tick(builder: Any) -> Any:
    """Return a token that is greater than any before."""
    clock = c_variable(builder, "clock", WORD)
    return builder.add(builder.atomic_rmw("add", clock, WORD(1), "monotonic"), WORD(1))


def thread_token(builder: Any, chunk: Chunk, loop_start: Any) -> Any:
    """Return the thread's token for a loop. It is the same in all of the thread's chunks."""
    with builder.if_then(builder.icmp_unsigned("<", builder.load(chunk.last_token), loop_start)):
        builder.store(tick(builder), chunk.last_token)
    return builder.load(chunk.last_token)


def is_anothers(builder: Any, chunk: Chunk, claim: Any) -> Any:
    """Claim a stream for this thread. Return whether another thread of the loop already has."""
    token, found = builder.load(chunk.token), builder.load_atomic(claim, "monotonic", 8)
    verdict = cgutils.alloca_once(builder, cgutils.bool_t)
    builder.store(builder.icmp_unsigned("!=", found, token), verdict)
    with builder.if_then(builder.icmp_unsigned("<", found, builder.load(chunk.loop_start))):
        is_taken = builder.extract_value(builder.cmpxchg(claim, found, token, "monotonic"), 1)
        builder.store(builder.not_(is_taken), verdict)
    return builder.load(verdict)
