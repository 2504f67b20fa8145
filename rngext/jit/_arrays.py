"""A StreamArray as an argument. Its elements are streams that move in place."""

import operator
from functools import reduce
from typing import Any, NoReturn

from numba.core import cgutils, types
from numba.core.errors import TypingError
from numba.core.imputils import RefType, impl_ret_borrowed, iternext_impl
from numba.extending import (
    NativeValue,
    box,
    lower_builtin,
    make_attribute_wrapper,
    models,
    overload,
    overload_attribute,
    overload_method,
    register_model,
    type_callable,
    typeof_impl,
    unbox,
)

from rngext.jit import _native
from rngext.jit._errors import raise_if
from rngext.jit._lifetimes import streams_end_with_the_call
from rngext.jit._lowering import (
    INLINED,
    INT,
    LAYOUT,
    MEMINFO,
    WORD,
    call_python,
    unboxed_words,
    widened,
)
from rngext.jit._streams import CALLBACKS, STREAM, bit_generator
from rngext.streams import StreamArray

# The integers that `_native.cells_of` returns. Element k of an array is number `start` + k of its
# parent, in C order. That number is the index of its cell and of its claim, unless `positions` is
# not null: then the index is the word that `positions` holds there.
_WORDS = "cells", "positions", "claims", "cell_bytes", *CALLBACKS

ONE_AT_A_TIME = "inside Numba, draw from one stream of a StreamArray at a time, as from array[k]"


class StreamArrayType(types.IterableType):
    """An array of one or more dimensions. The recurrence is data, as it is for Streams."""

    def __init__(self, ndim: int) -> None:
        self.ndim = ndim
        super().__init__(f"rngext.StreamArray<{LAYOUT:x}>({ndim}d)")

    @property
    def iterator_type(self) -> Any:
        return _IteratorType(self)


class _IteratorType(types.SimpleIteratorType):
    def __init__(self, array: StreamArrayType) -> None:
        self.array = array
        super().__init__(f"iter({array})", _type_of(array.ndim - 1))


def _type_of(ndim: int) -> Any:
    return StreamArrayType(ndim) if ndim else STREAM


@typeof_impl.register(StreamArray)
def _typeof(array: StreamArray, c: Any) -> Any:
    if c.purpose.name == "constant":
        raise TypingError("a StreamArray moves, so it cannot be a global: pass it as an argument")
    return _type_of(array.ndim)


@register_model(StreamArrayType)
class _ArrayModel(models.StructModel):
    def __init__(self, manager: Any, numba_type: Any) -> None:
        members = [("meminfo", MEMINFO), ("parent", types.pyobject)]
        members += [(name, types.intp) for name in (*_WORDS, "start")]
        members += [("shape", types.UniTuple(types.intp, numba_type.ndim))]
        super().__init__(manager, numba_type, members)


@register_model(_IteratorType)
class _IteratorModel(models.StructModel):
    def __init__(self, manager: Any, numba_type: Any) -> None:
        members = [("array", numba_type.array), ("index", types.EphemeralPointer(types.intp))]
        super().__init__(manager, numba_type, members)


def _prepare(array: object, ndim: int) -> tuple[int, ...]:
    if not isinstance(array, StreamArray) or array.ndim != ndim:
        raise TypeError(f"a StreamArray of {ndim} dimensions is needed here, not {array!r}")
    return _native.cells_of(array)


@unbox(StreamArrayType)
def _unbox(numba_type: Any, given: Any, c: Any) -> Any:
    array = c.context.make_helper(c.builder, numba_type)

    def fill(words: list[Any]) -> None:
        for name, word in zip(_WORDS, words, strict=False):
            setattr(array, name, word)
        array.shape = cgutils.pack_array(c.builder, words[len(_WORDS) :])
        array.meminfo = c.pyapi.nrt_meminfo_new_from_pyobject(cgutils.voidptr_t(None), given)
        array.parent = given

    count = len(_WORDS) + numba_type.ndim
    is_error = unboxed_words(c, _prepare, given, count, fill, words=[WORD(numba_type.ndim)])
    return NativeValue(array._getvalue(), is_error=is_error)


@box(StreamArrayType)
def _box(numba_type: Any, value: Any, c: Any) -> Any:
    array = c.context.make_helper(c.builder, numba_type, value)
    words = [array.start, *cgutils.unpack_tuple(c.builder, array.shape)]
    view = call_python(c, _native.run_of, array.parent, words=words)
    c.context.nrt.decref(c.builder, numba_type, value)
    return view


def _item(context: Any, builder: Any, kind: Any, value: Any, indices: list[Any]) -> Any:
    """Return a borrowed stream, or array of fewer dimensions, at indices that are in range."""
    array = context.make_helper(builder, kind, value)
    shape = cgutils.unpack_tuple(builder, array.shape)
    start = array.start
    for axis, index in enumerate(indices):
        start = builder.add(start, reduce(builder.mul, shape[axis + 1 :], index))
    item = context.make_helper(builder, _type_of(kind.ndim - len(indices)))
    item.parent = array.parent
    # Counting references is atomic. It would double the cost of a draw, and make threads queue.
    if not streams_end_with_the_call(context, StreamArrayType):
        item.meminfo = array.meminfo
    if len(indices) < kind.ndim:
        for name in _WORDS:
            setattr(item, name, getattr(array, name))
        item.start, item.shape = start, cgutils.pack_array(builder, shape[len(indices) :])
        return item._getvalue()

    def word(address: Any, index: Any) -> Any:
        return builder.gep(builder.inttoptr(address, WORD.as_pointer()), [index])

    position = cgutils.alloca_once_value(builder, start)
    with builder.if_then(cgutils.is_not_null(builder, array.positions)):
        builder.store(builder.load(word(array.positions, start)), position)
    cell = builder.add(array.cells, builder.mul(builder.load(position), array.cell_bytes))
    callbacks = [getattr(array, name) for name in CALLBACKS]
    item.bit_generator = bit_generator(context, builder, cell, callbacks)
    item.claim = builder.ptrtoint(word(array.claims, builder.load(position)), WORD)
    return item._getvalue()


def _kinds(index: Any) -> list[Any]:
    return list(index) if isinstance(index, types.BaseTuple) else [index]


@type_callable(operator.getitem)
def _getitem_type(context: Any) -> Any:
    def result(array: Any, index: Any) -> Any:
        if not isinstance(array, StreamArrayType):
            return None
        kinds = _kinds(index)
        if len(kinds) > array.ndim or not all(isinstance(kind, types.Integer) for kind in kinds):
            raise TypingError(
                f"inside Numba, index a StreamArray with an integer for each axis, not {index}: "
                "make any other view outside, and pass it in"
            )
        return _type_of(array.ndim - len(kinds))

    return result


# Not an overload, which would be compiled as a function of its own: `_item` must see the signature
# of the user's function.
@lower_builtin(operator.getitem, StreamArrayType, types.Any)
def _getitem(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
    (array_kind, index_kind), (array, index) = signature.args, arguments
    is_tuple = isinstance(index_kind, types.BaseTuple)
    values = cgutils.unpack_tuple(builder, index, len(index_kind)) if is_tuple else [index]
    shape = cgutils.unpack_tuple(builder, context.make_helper(builder, array_kind, array).shape)
    indices = []
    for value, kind, length in zip(values, _kinds(index_kind), shape, strict=False):
        given = wrapped = widened(context, builder, value, kind)
        if kind.signed:
            is_negative = builder.icmp_signed("<", given, WORD(0))
            wrapped = builder.select(is_negative, builder.add(given, length), given)
        outside = builder.icmp_unsigned(">=", wrapped, length)
        raise_if(context, builder, outside, "element", given, INT(int(kind.signed)), length)
        indices.append(wrapped)
    item = _item(context, builder, array_kind, array, indices)
    return impl_ret_borrowed(context, builder, signature.return_type, item)


@lower_builtin("getiter", StreamArrayType)
def _getiter(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
    iterator = context.make_helper(builder, signature.return_type)
    iterator.array, iterator.index = arguments[0], cgutils.alloca_once_value(builder, WORD(0))
    return impl_ret_borrowed(context, builder, signature.return_type, iterator._getvalue())


@lower_builtin("iternext", _IteratorType)
@iternext_impl(RefType.BORROWED)
def _iternext(context: Any, builder: Any, signature: Any, arguments: Any, result: Any) -> None:
    iterator, kind = (
        context.make_helper(builder, signature.args[0], arguments[0]),
        signature.args[0].array,
    )
    length = builder.extract_value(context.make_helper(builder, kind, iterator.array).shape, 0)
    index = builder.load(iterator.index)
    is_valid = builder.icmp_signed("<", index, length)
    result.set_valid(is_valid)
    with builder.if_then(is_valid):
        result.yield_(_item(context, builder, kind, iterator.array, [index]))
        builder.store(builder.add(index, WORD(1)), iterator.index)


make_attribute_wrapper(StreamArrayType, "shape", "shape")


@overload(len, **INLINED)
def _len(array: Any) -> Any:
    return (lambda array: array.shape[0]) if isinstance(array, StreamArrayType) else None


@overload_attribute(StreamArrayType, "ndim", strict=False)
def _ndim(array: Any) -> Any:
    return lambda array: len(array.shape)


@overload_attribute(StreamArrayType, "size", strict=False)
def _size(array: Any) -> Any:
    def size(array: Any) -> Any:
        count = 1
        for length in array.shape:
            count *= length
        return count

    return size


@overload_method(StreamArrayType, "random", strict=False)
def _random(array: Any, size: Any = None) -> NoReturn:
    raise TypingError(ONE_AT_A_TIME)
