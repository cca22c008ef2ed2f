"""Any number of states of one type. The code compiled for a tuple would grow with its length."""

import operator
from typing import Any

import numba
from numba import types
from numba.core import cgutils
from numba.core.typing.templates import AbstractTemplate, infer_global
from numba.extending import NativeValue, lower_builtin, models, register_model, typeof_impl, unbox

from . import layout
from .signatures import Many


class ManyType(types.Type):
    def __init__(self, item: Any) -> None:
        self.item = item
        super().__init__(f"Many({item})")


typeof_impl.register(Many, lambda value, _: ManyType(numba.typeof(value[0])))


@register_model(ManyType)
class _Model(models.StructModel):
    def __init__(self, manager: Any, kind: ManyType) -> None:
        super().__init__(manager, kind, [("items", types.voidptr), ("length", types.intp)])


@unbox(ManyType)
def _unbox(kind: ManyType, python: Any, c: Any) -> NativeValue:
    """Its items are borrowed for the length of the call, so they count no references."""
    context, builder = c.context, c.builder
    lean = context.subtarget(enable_nrt=False)
    borrowing = c._replace(context=lean, pyapi=lean.get_python_api(builder))
    many = cgutils.create_struct_proxy(kind)(context, builder)
    many.length = c.pyapi.tuple_size(python)
    size = builder.mul(many.length, cgutils.intp_t(8 * layout.words_of(kind.item)))
    room = c.pyapi.call_method(python, "_room", [count := c.pyapi.long_from_ssize_t(size)])
    c.pyapi.decref(count)
    many.items = c.pyapi.bytes_as_string(room)
    with cgutils.for_range(builder, many.length) as loop:
        own = c.pyapi.object_getitem(python, index := c.pyapi.long_from_ssize_t(loop.index))
        layout.fill(borrowing, kind.item, own, _address(builder, kind, many.items, loop.index))
        c.pyapi.decref(index)
        c.pyapi.decref(own)
    return NativeValue(many._getvalue(), c.pyapi.c_api_error(), lambda: c.pyapi.decref(room))


def _address(builder: Any, kind: ManyType, items: Any, index: Any) -> Any:
    return builder.gep(items, [builder.mul(index, index.type(8 * layout.words_of(kind.item)))])


@infer_global(operator.getitem)
class _Item(AbstractTemplate):
    def generic(self, args: Any, keywords: Any) -> Any:
        fits = isinstance(args[0], ManyType) and isinstance(args[1], types.Integer)
        return args[0].item(args[0], types.intp) if fits else None


@infer_global(len)
class _Length(AbstractTemplate):
    def generic(self, args: Any, keywords: Any) -> Any:
        return types.intp(*args) if isinstance(args[0], ManyType) else None


@lower_builtin(operator.getitem, ManyType, types.Integer)
def _item(context: Any, builder: Any, signature: Any, args: Any) -> Any:
    items, length = (builder.extract_value(args[0], i) for i in range(2))
    index = builder.select(
        cgutils.is_neg_int(builder, args[1]), builder.add(args[1], length), args[1]
    )
    address = _address(builder, signature.args[0], items, index)
    return layout.value_at(context, builder, signature.return_type, address)


@lower_builtin(len, ManyType)
def _length(context: Any, builder: Any, signature: Any, args: Any) -> Any:
    return builder.extract_value(args[0], 1)
