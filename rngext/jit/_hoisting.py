"""Keeps Numba from moving draws, and the indexing of streams, about a parallel function.

Numba takes indexing for a pure operation, and would lift ``streams[0]`` out of a prange loop:
each thread's iterations would then share one generator. It never lifts a call, so the indexing
becomes one. It would also fuse two loops that draw, which changes the order of their draws.
"""

import operator
from typing import Any

from numba.core import ir, ir_utils
from numba.core.rewrites import Rewrite, register_rewrite
from numba.parfors import parfor

from rngext.jit._arrays import StreamArrayType
from rngext.jit._streams import GENERATOR, STREAM, StreamsType


class StatementRewrite(Rewrite):
    """Replaces some statements of a function, after their types are known."""

    def __init__(self, state: Any) -> None:
        super().__init__(state)
        self.state = state
        # Every function of every Numba user comes by here, some from other pipelines.
        options = getattr(getattr(state, "flags", None), "auto_parallel", None)
        self.is_parallel = getattr(options, "enabled", False)

    def match(self, func_ir: Any, block: Any, typemap: Any, calltypes: Any) -> bool:
        self.block = block
        return any(map(self.concerns, block.body))

    def apply(self) -> Any:
        self.block.body = [
            new
            for old in self.block.body
            for new in (self.rewritten(old) if self.concerns(old) else [old])
        ]
        self.state.func_ir._definitions = ir_utils.build_definitions(self.state.func_ir.blocks)
        return self.block

    def concerns(self, statement: Any) -> bool:
        """Whether a statement has yet to be replaced."""
        raise NotImplementedError

    def rewritten(self, statement: Any) -> list[Any]:
        """Return the statements that replace one."""
        raise NotImplementedError

    def call(self, function: Any, arguments: list[Any], target: Any, where: Any) -> list[Any]:
        """Return the statements of ``target = function(*arguments)``."""
        context, typemap = self.state.typingctx, self.state.typemap
        callee = self.block.scope.redefine("$rngext_callee", where)
        typemap[callee.name] = context.resolve_value_type(function)
        call = ir.Expr.call(callee, arguments, (), where)
        kinds = tuple(typemap[argument.name] for argument in arguments)
        self.state.calltypes[call] = context.resolve_function_type(typemap[callee.name], kinds, {})
        named = ir.Global(function.__name__, function, where)
        return [ir.Assign(named, callee, where), ir.Assign(call, target, where)]


@register_rewrite("after-inference")
class _IndexingAsCalls(StatementRewrite):
    def concerns(self, statement: Any) -> bool:
        value = getattr(statement, "value", None)
        return (
            self.is_parallel
            and isinstance(value, ir.Expr)
            and value.op in ("getitem", "static_getitem")
            and isinstance(self.state.typemap[value.value.name], StreamsType | StreamArrayType)
            and _index_of(value) is not None  # None where an array is unpacked
        )

    def rewritten(self, statement: Any) -> list[Any]:
        arguments = [statement.value.value, _index_of(statement.value)]
        return self.call(operator.getitem, arguments, statement.target, statement.loc)


def _index_of(indexing: Any) -> Any:
    return indexing.index if indexing.op == "getitem" else indexing.index_var


def _may_draw(loop: Any, typemap: Any) -> bool:
    """Whether a loop uses a stream. A container's or jitclass's type name includes its members'."""
    names = {str(typemap.get(variable.name)) for variable in loop.list_vars()}
    marks = STREAM.name, GENERATOR.name, "rngext.StreamArray"
    return any(mark in name for name in names for mark in marks)


_numba_try_fuse = parfor.try_fuse


def _try_fuse(sizes: Any, first: Any, second: Any, metadata: Any, code: Any, typemap: Any) -> Any:
    if _may_draw(first, typemap) and _may_draw(second, typemap):
        cause = "- fusion failed: both loops may draw random numbers, whose order must stay"
        return None, parfor.FusionReport(first.id, second.id, cause)
    return _numba_try_fuse(sizes, first, second, metadata, code, typemap)


parfor.try_fuse = _try_fuse
