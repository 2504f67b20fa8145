"""Guards a Generator from Python against being shared by the threads of a parallel loop.

An `rngext.Generator` has the Numba type of NumPy's, because programs name that type in signatures
and mix the two in containers. Numba's methods of that type do not claim the generator (see
`_claims`), so a claim is put before each call of one. A parallel function also claims a Generator
that it passes to a helper, which may have been compiled before this rewrite was switched on.
"""

from typing import Any

from numba.core import cgutils, ir, types
from numba.core.rewrites import register_rewrite
from numba.extending import intrinsic, typeof_impl

from rngext.generator import Generator
from rngext.jit._claims import current_chunk
from rngext.jit._hoisting import StatementRewrite
from rngext.jit._lowering import WORD
from rngext.jit._streams import BIT_GENERATOR, GENERATOR, STREAM, claimed, receiver


@register_rewrite("after-inference")
class _ClaimBeforeUse(StatementRewrite):
    # Numba loads this module for everybody who has rngext installed. A program that never hands it
    # one of our generators keeps its own code, and a cache that works without rngext.
    has_met_ours = False

    def __init__(self, state: Any) -> None:
        super().__init__(state)
        self.guarded: dict[int, Any] = {}  # by id, because statements compare by their contents

    def concerns(self, statement: Any) -> bool:
        is_new = self.has_met_ours and id(statement) not in self.guarded
        return is_new and bool(self._generators_in(statement))

    def rewritten(self, statement: Any) -> list[Any]:
        statements = []
        for rng in self._generators_in(statement):
            nothing = self.block.scope.redefine("$rngext_claim", statement.loc)
            self.state.typemap[nothing.name] = types.none
            statements += self.call(_claim, [rng], nothing, statement.loc)
        statements.append(statement)
        self.guarded |= {id(new): new for new in statements}
        return statements

    def _generators_in(self, statement: Any) -> list[Any]:
        value = getattr(statement, "value", None)
        if not (isinstance(value, ir.Expr) and value.op == "call"):
            return []
        used = value.list_vars() if self.is_parallel else [value.func]
        return [one for one in used if receiver(self.state.typemap.get(one.name)) == GENERATOR]


@typeof_impl.register(Generator)
def _typeof(rng: Generator, c: Any) -> Any:
    _ClaimBeforeUse.has_met_ours = True
    return GENERATOR


@intrinsic
def _claim(typing_context: Any, rng: Any) -> Any:
    """Make the chunk fail if another thread has the generator."""

    def lower(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        stream = claimed(context, builder, context.cast(builder, arguments[0], GENERATOR, STREAM))
        state = context.make_helper(builder, BIT_GENERATOR, stream.bit_generator).state
        chunk = current_chunk(builder)
        is_stand_in = builder.icmp_unsigned("==", state, builder.ptrtoint(chunk.token, WORD))
        with cgutils.if_unlikely(builder, is_stand_in):
            builder.store(WORD(1), chunk.stand_ins)
        return context.get_dummy_value()

    return types.none(rng), lower
