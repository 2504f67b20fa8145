"""Parallel loops whose code uses rngext. Other loops are left as they are.

However a loop was written, as a prange, a pndindex, a comprehension or a stencil, Numba compiles
its body into a kernel, and calls that once for each chunk of iterations. It has no hook there, so
the two functions that emit those calls are wrapped, and three things are mended:

- A loop that takes a generator from outside runs on one thread, in order.
- Each thread gets a token, by which `_claims` finds a stream that is shared in any other way.
- An exception on a worker thread would be lost, and leave part of the result unwritten. The
  earliest chunk's is kept, and raised after the loop.
"""

import inspect
import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

from llvmlite import ir
from numba.core import cgutils, types
from numba.core.errors import NumbaPerformanceWarning, UnsupportedParforsError
from numba.np.ufunc.wrappers import _GufuncWrapper
from numba.parfors import parfor_lowering

from rngext.jit._claims import current_chunk, thread_token, tick
from rngext.jit._errors import raise_if
from rngext.jit._lowering import WORD, call_c, calls_rngext, word_at
from rngext.jit._streams import receiver

# The words of the record that a loop shares with its chunks: the clock at its start; the token of
# the enclosing chunk if the loop is nested, or 0; the earliest error; and the position in the
# schedule of the chunk that raised it.
_START, _TOKEN, _ERROR, _ERROR_ORDER = range(4)

_SHARED = (
    "two threads of a parallel loop drew from the same stream, which would repeat numbers: give "
    "each iteration its own, as streams[i] or array[i] inside the loop, or drop parallel=True"
)
_ON_ONE_THREAD = (
    "this parallel loop draws from a generator that was made outside it, so it runs on one thread: "
    "on several, numbers would repeat. For speed, give each iteration its own stream, as "
    "streams[i] or array[i] inside the loop"
)

_numba_call_kernel = _GufuncWrapper.gen_loop_body
_numba_call_loop = parfor_lowering.call_parallel_gufunc


def _uses_rngext(kernel: Any) -> bool:
    """Whether a kernel calls rngext, or takes one of its types and may do so through a pointer."""
    takes_ours = any("rngext." in str(kind) for kind in kernel.signature.args)
    return takes_ours or calls_rngext(kernel.library)


def _call_kernel(self: Any, builder: Any, pyapi: Any, kernel: Any, arguments: Any) -> Any:
    if not (self.is_parfors and _uses_rngext(self.cres)):
        return _numba_call_kernel(self, builder, pyapi, kernel, arguments)
    record = [word_at(builder, builder.function.args[-1], 0, k) for k in range(4)]
    chunk = current_chunk(builder)
    members = chunk.token, chunk.loop_start, chunk.stand_ins
    outer = [builder.load(member) for member in members]
    start, inherited = builder.load(record[_START]), builder.load(record[_TOKEN])
    own = thread_token(builder, chunk, start)
    token = builder.select(cgutils.is_null(builder, inherited), own, inherited)
    for value, member in zip([token, start, WORD(0)], members, strict=True):
        builder.store(value, member)
    status, _ = self.call_conv.call_function(
        builder, kernel, self.signature.return_type, self.signature.args, arguments
    )
    has_shared = cgutils.is_not_null(builder, builder.load(chunk.stand_ins))
    for value, member in zip(outer, members, strict=True):
        builder.store(value, member)

    has_failed = builder.or_(has_shared, status.is_error)
    with builder.if_then(has_failed, likely=False):
        gil = pyapi.gil_ensure()
        with builder.if_then(status.is_error):
            self.call_conv.raise_error(builder, pyapi, status)
        with builder.if_then(has_shared):  # this wins: the stand-in may have caused the other error
            pyapi.err_set_string("PyExc_ValueError", _SHARED)
        schedule = self.context.make_helper(builder, self.signature.args[0], arguments[0])
        order = builder.ptrtoint(schedule.data, WORD)
        call_c(builder, "keep_error", ir.VoidType(), record[_ERROR], record[_ERROR_ORDER], order)
        pyapi.gil_release(gil)
    return status.code, has_failed


def _call_loop(lowerer: Any, kernel: Any, *others: Any) -> None:
    if not _uses_rngext(kernel):
        _numba_call_loop(lowerer, kernel, *others)
        return
    builder = lowerer.builder
    given = inspect.signature(_numba_call_loop).bind(lowerer, kernel, *others).arguments
    outer = current_chunk(builder)
    outer_token, outer_start = builder.load(outer.token), builder.load(outer.loop_start)
    is_nested = cgutils.is_not_null(builder, outer_token)
    memory = cgutils.alloca_once(builder, WORD, 4)
    record = [builder.gep(memory, [WORD(k)]) for k in range(4)]
    builder.store(builder.select(is_nested, outer_start, tick(builder)), record[_START])
    builder.store(outer_token, record[_TOKEN])
    builder.store(WORD(0), record[_ERROR])
    data = builder.bitcast(memory, cgutils.voidptr_t)

    if is_serial := _takes_a_generator(given):
        where = given["init_block"].loc
        warning = NumbaPerformanceWarning(_ON_ONE_THREAD, highlighting=False)
        warnings.warn_explicit(warning, type(warning), where.filename or "", where.line or 0)
    with _on_one_thread(builder, cgutils.true_bit if is_serial else is_nested):
        _numba_call_loop(lowerer, kernel, *others)
        # Numba hands its last argument on to each chunk, and has no use for it.
        _last_launch(builder).operands[-1] = data
    error = builder.load(record[_ERROR])
    raise_if(lowerer.context, builder, cgutils.is_not_null(builder, error), "kept", error)


def _takes_a_generator(given: dict[str, Any]) -> bool:
    """Whether a generator enters the loop from outside.

    Members of a tuple, which Numba passes one by one, do not count: each iteration may take its
    own.
    """
    return any(
        isinstance(receiver(_unless_none(kind)), types.NumPyRandomGeneratorType)
        for name, kind in zip(given["expr_args"][1:], given["expr_arg_types"], strict=True)
        if name not in given["exp_name_to_tuple_var"]
    )


def _unless_none(kind: Any) -> Any:
    return kind.type if isinstance(kind, types.Optional) else kind


def _last_launch(builder: Any) -> Any:
    for instruction in reversed(builder.block.instructions):
        if isinstance(instruction, ir.CallInstr) and len(instruction.args) == 4:
            if isinstance(instruction.args[-1], ir.Constant):
                return instruction
    raise UnsupportedParforsError(
        "rngext cannot make parallel loops safe with this version of Numba: drop parallel=True"
    )


@contextmanager
def _on_one_thread(builder: Any, condition: Any) -> Iterator[None]:
    """If the condition holds, the loop that is emitted meanwhile runs as a single chunk."""

    def call(name: str, result: Any, *arguments: Any) -> Any:
        kind = ir.FunctionType(result, [argument.type for argument in arguments])
        return builder.call(cgutils.get_or_insert_function(builder.module, kind, name), arguments)

    def use(threads: Any, chunk_size: Any) -> None:
        with builder.if_then(condition):
            call("set_num_threads", ir.VoidType(), threads)
            call("set_parallel_chunksize", ir.VoidType(), chunk_size)

    before = call("get_num_threads", WORD), call("get_parallel_chunksize", WORD)
    use(WORD(1), WORD(0))
    yield
    use(*before)


_GufuncWrapper.gen_loop_body = _call_kernel
parfor_lowering.call_parallel_gufunc = _call_loop
