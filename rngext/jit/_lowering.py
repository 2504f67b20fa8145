"""What the Numba types here share: calls into C, and Python objects held by compiled code."""

import zlib
from collections.abc import Callable, Sequence
from typing import Any

from llvmlite import binding, ir
from numba.core import cgutils, types
from numba.core.imputils import lower_constant
from numba.extending import NativeValue, box, models, register_model, unbox

from rngext.jit import _native

WORD, INT, ADDRESS = ir.IntType(64), ir.IntType(32), cgutils.voidptr_t

# Part of the names of our types and C functions, so that code cached under another layout is
# compiled again. Raise the first number when a symbol changes its name or arguments.
LAYOUT = zlib.crc32(repr((6, _native.OFFSETS, _native.STREAM_BYTES, _native.WINDOW)).encode())
PREFIX = f"rngext_{LAYOUT:08x}_"

# For the overloads in a hot loop. A strict one would need its annotations on the lambdas too,
# and a caller's fastmath would change last bits and drop the checks for NaN.
INLINED: dict[str, Any] = {"strict": False, "jit_options": {"forceinline": True, "fastmath": False}}

MEMINFO = types.MemInfoPointer(types.voidptr)


def publish(name: str, address: int) -> None:
    """Name an address. Cached code holds only the name, and each process supplies its own."""
    binding.add_symbol(PREFIX + name, address)


for _name, _address in _native.SYMBOLS.items():
    publish(_name, _address)


def c_function(builder: Any, name: str, result: Any, arguments: Sequence[Any]) -> Any:
    """Declare a published function."""
    kind = ir.FunctionType(result, arguments)
    return cgutils.get_or_insert_function(builder.module, kind, PREFIX + name)


def call_c(builder: Any, name: str, result: Any, *arguments: Any) -> Any:
    """Call a published function."""
    function = c_function(builder, name, result, [value.type for value in arguments])
    return builder.call(function, arguments)


def call_pure(builder: Any, name: str, result: Any, *arguments: Any) -> Any:
    """Call a published function whose result never changes, so that LLVM can lift it from loops."""
    call = call_c(builder, name, result, *arguments)
    # llvmlite's own `add` does not know all of these.
    set.update(call.callee.attributes, ["nounwind", "readnone", "willreturn"])
    return call


def calls_rngext(library: Any) -> bool:
    """Whether compiled code calls a published function. A library holds its callees' code too."""
    module = library._get_module_for_linking()  # the only one that a cached library has
    return any(function.name.startswith(PREFIX) for function in module.functions)


def c_variable(builder: Any, name: str, kind: Any) -> Any:
    """Declare a published variable, and return its address."""
    symbol = PREFIX + name
    return builder.module.globals.get(symbol) or ir.GlobalVariable(builder.module, kind, symbol)


def widened(context: Any, builder: Any, value: Any, kind: Any) -> Any:
    """Return an integer in 64 bits, signed if it was."""
    return context.cast(builder, value, kind, types.int64 if kind.signed else types.uint64)


def word_at(builder: Any, address: Any, offset: int, index: Any = 0) -> Any:
    """Return a pointer to the 64-bit word that is index words past an offset in bytes."""
    first = builder.bitcast(builder.gep(address, [WORD(offset)], inbounds=True), WORD.as_pointer())
    return builder.gep(first, [WORD(index) if isinstance(index, int) else index], inbounds=True)


def call_python(
    c: Any, function: Callable[..., object], subject: Any, words: Sequence[Any] = ()
) -> Any:
    """Call a module's function while boxing, with an object and then some unsigned integers.

    The function is found by name, so the code can be cached.
    """
    callee = c.pyapi.unserialize(c.pyapi.serialize_object(function))
    integers = [c.pyapi.long_from_ulonglong(word) for word in words]
    result = c.pyapi.call_function_objargs(callee, [subject, *integers])
    for made in callee, *integers:
        c.pyapi.decref(made)
    return result


def unboxed_words(
    c: Any,
    function: Callable[..., tuple[int, ...]],
    subject: Any,
    count: int,
    use: Callable[[list[Any]], None],
    words: Sequence[Any] = (),
) -> Any:
    """Pass ``use`` the integers that a `call_python` returns. Return whether the call failed."""
    result = call_python(c, function, subject, words)
    with c.builder.if_then(cgutils.is_not_null(c.builder, result), likely=True):
        use([c.pyapi.long_as_ulonglong(c.pyapi.tuple_getitem(result, k)) for k in range(count)])
        c.pyapi.decref(result)
    return cgutils.is_null(c.builder, result)


# Compiled code keeps no count of its references to a global, so these live for ever.
_constants: list[object] = []


class HeldModel(models.StructModel):
    """The value of a type that `hold_objects` serves."""

    def __init__(self, manager: Any, numba_type: Any) -> None:
        members = [("address", types.voidptr), ("held", types.pyobject), ("owner", MEMINFO)]
        super().__init__(manager, numba_type, members)


def hold_objects(kind: type, prepare: Callable[[Any], tuple[Any, Any]]) -> None:
    """Let immutable objects be arguments, results and globals of a Numba type.

    ``prepare`` takes such an object and returns a pair: the object, and a helper whose ``address``
    is what C reads. Compiled code keeps that pair alive.
    """

    register_model(kind)(HeldModel)

    @unbox(kind)
    def unboxed(numba_type: Any, given: Any, c: Any) -> Any:
        value = c.context.make_helper(c.builder, numba_type)
        held = call_python(c, prepare, given)
        with c.builder.if_then(cgutils.is_not_null(c.builder, held), likely=True):
            address = c.pyapi.object_getattr_string(c.pyapi.tuple_getitem(held, 1), "address")
            value.address = c.pyapi.long_as_voidptr(address)
            value.held = held
            value.owner = c.pyapi.nrt_meminfo_new_from_pyobject(value.address, held)
            c.pyapi.decref(address)
            c.pyapi.decref(held)
        return NativeValue(value._getvalue(), is_error=cgutils.is_null(c.builder, held))

    @box(kind)
    def boxed(numba_type: Any, value: Any, c: Any) -> Any:
        given = c.pyapi.tuple_getitem(c.context.make_helper(c.builder, numba_type, value).held, 0)
        c.pyapi.incref(given)
        c.context.nrt.decref(c.builder, numba_type, value)
        return given

    @lower_constant(kind)
    def constant(context: Any, builder: Any, numba_type: Any, given: Any) -> Any:
        _constants.append(held := prepare(given))
        value = context.make_helper(builder, numba_type)
        # Numba refuses, with a warning, to cache a function that has such an address.
        value.address = context.add_dynamic_addr(builder, held[1].address, info=numba_type.name)
        value.held = context.add_dynamic_addr(builder, id(held), info=numba_type.name)
        return value._getvalue()
