"""How compiled code holds a state: as a pointer to a block of words that never changes.

The states and tuples within it lie in the same block, so any field is one read away. Passing the
hundreds of words of a solution by value would slow both compiling and calls.
"""

from functools import cache
from typing import Any

from llvmlite import ir
from numba import types
from numba.core import cgutils
from numba.core.registry import cpu_target
from numba.extending import NativeValue

_WORD = ir.IntType(64)


class BlockType(types.Type):
    """Its first word is the Python object, and its `fields` follow."""

    fields: tuple[tuple[str, Any], ...]


def pointer_to(kind: BlockType) -> Any:
    return ir.ArrayType(_WORD, words_of(kind)).as_pointer()


@cache
def words_of(kind: Any) -> int:
    if isinstance(kind, BlockType | types.BaseTuple):
        return int(isinstance(kind, BlockType)) + sum(map(words_of, _kinds_in(kind)))
    context = cpu_target.target_context
    return -(-context.get_abi_sizeof(context.get_data_type(kind)) // 8)


def fill(c: Any, kind: Any, python: Any, address: Any) -> NativeValue:
    """Unboxes an object into the words at this address."""
    if not isinstance(kind, BlockType | types.BaseTuple):
        return _fill_leaf(c, kind, python, address)
    builder, parts, failed = c.builder, [], cgutils.false_bit
    if isinstance(kind, BlockType):
        builder.store(python, builder.bitcast(address, c.pyapi.pyobj.as_pointer()))
    for place, own in enumerate(_kinds_in(kind)):
        if isinstance(kind, BlockType):
            item = c.pyapi.object_getattr_string(python, kind.fields[place][0])
            c.pyapi.decref(item)  # its state keeps it
        else:
            item = c.pyapi.tuple_getitem(python, place)
        parts.append(fill(c, own, item, _address_of(builder, kind, address, place)))
        failed = builder.or_(failed, parts[-1].is_error)
    return NativeValue(address, failed, lambda: [part.cleanup() for part in parts if part.cleanup])


def _fill_leaf(c: Any, kind: Any, python: Any, address: Any) -> NativeValue:
    context, builder = c.context, c.builder
    if isinstance(kind, types.Array) and not context.enable_nrt:  # in place, which is less code
        status = c.pyapi.numba_array_adaptor(python, builder.bitcast(address, cgutils.voidptr_t))
        return NativeValue(address, cgutils.is_not_null(builder, status))
    native = c.unbox(kind, python)
    context.pack_value(builder, kind, native.value, _typed(context, builder, kind, address))

    def release() -> None:
        if native.cleanup:
            native.cleanup()
        if context.enable_nrt:
            context.nrt.decref(builder, kind, native.value)

    return NativeValue(address, native.is_error, release)


def object_of(builder: Any, block: Any) -> Any:
    return builder.load(builder.bitcast(block, cgutils.voidptr_t.as_pointer()))


def part_of(context: Any, builder: Any, kind: Any, address: Any, place: int) -> Any:
    """A field of a state, or an item of a tuple in one."""
    address = _address_of(builder, kind, address, place)
    return value_at(context, builder, _kinds_in(kind)[place], address)


def value_at(context: Any, builder: Any, kind: Any, address: Any) -> Any:
    if isinstance(kind, BlockType):
        return builder.bitcast(address, pointer_to(kind))
    if isinstance(kind, types.BaseTuple):
        items = [part_of(context, builder, kind, address, i) for i in range(len(kind))]
        return context.make_tuple(builder, kind, items)
    data = _constant(builder, _typed(context, builder, kind, address))
    return context.data_model_manager[kind].from_data(builder, data)


def vouch_for_arguments(context: Any, builder: Any) -> None:
    """That the blocks can be read at any time, which lets the compiler move reads out of loops."""
    if not context.fndesc or "Optional" in repr(context.fndesc.argtypes):  # one may be None
        return
    for argument in builder.function.args:
        block = getattr(argument.type, "pointee", None)
        if isinstance(block, ir.ArrayType) and block.element == _WORD:
            argument.attributes.dereferenceable, argument.attributes.align = 8 * block.count, 8


def _kinds_in(kind: Any) -> list[Any]:
    return [own for _, own in kind.fields] if isinstance(kind, BlockType) else list(kind.types)


def _address_of(builder: Any, kind: Any, address: Any, place: int) -> Any:
    before = int(isinstance(kind, BlockType)) + sum(map(words_of, _kinds_in(kind)[:place]))
    words = builder.bitcast(address, _WORD.as_pointer())
    return builder.gep(words, [_WORD(before)], inbounds=True)


def _typed(context: Any, builder: Any, kind: Any, address: Any) -> Any:
    return builder.bitcast(address, context.get_data_type(kind).as_pointer())


def _constant(builder: Any, pointer: Any) -> Any:
    """Read number by number, as the compiler would lose the mark in taking a record apart."""
    kind = pointer.type.pointee
    if not isinstance(kind, ir.Aggregate):
        value = builder.load(pointer)
        value.set_metadata("invariant.load", builder.module.add_metadata([]))
        return value
    whole = kind(ir.Undefined)
    for i in range(len(kind)):
        part = _constant(builder, cgutils.gep_inbounds(builder, pointer, 0, i))
        whole = builder.insert_value(whole, part, i)
    return whole
