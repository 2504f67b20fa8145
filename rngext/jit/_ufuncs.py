"""Errors from a ufunc that uses rngext and is compiled with ``target="parallel"``.

A worker thread has a Python state only while it raises, so its exception would be lost, and leave
part of the result unwritten. `_native` therefore runs both the whole loop and each chunk of it.
"""

from typing import Any

from llvmlite import ir
from numba.core import cgutils
from numba.np.ufunc import parallel

from rngext.jit._lowering import ADDRESS, WORD, call_c, calls_rngext

# The signature of a NumPy inner loop: arrays, lengths, strides and data.
_LOOP = ir.FunctionType(ir.VoidType(), [ADDRESS.as_pointer(), *[WORD.as_pointer()] * 2, ADDRESS])

_numba_build_kernel = parallel.build_gufunc_kernel


def _run_by(runner: str, context: Any, loop: Any) -> Any:
    """Return a loop that calls ``runner`` of `_native` with the given loop and its arguments."""
    library, name = context.codegen().create_library(runner), f"{loop.name}.{runner}"
    module = library.create_ir_module(name)
    function = ir.Function(module, _LOOP, name)
    builder = ir.IRBuilder(function.append_basic_block())
    inner = cgutils.get_or_insert_function(module, _LOOP, loop.name)
    call_c(builder, runner, ir.VoidType(), inner, *function.args)
    builder.ret_void()
    library.add_ir_module(module)
    library.add_linking_library(loop.library)
    return loop._replace(library=library, name=name)


def _build_kernel(library: Any, context: Any, chunk: Any, *others: Any) -> Any:
    # The loops of parallel=True come by here too, but `_parallel` has seen to their errors.
    if not calls_rngext(library) or "parfor_gufunc" in chunk.name:
        return _numba_build_kernel(library, context, chunk, *others)
    whole = _numba_build_kernel(library, context, _run_by("run_chunk", context, chunk), *others)
    return _run_by("run_ufunc", context, whole)


parallel.build_gufunc_kernel = _build_kernel
