"""States, as a type of Numba's.

They are no tuples to it, so that `len(solution)` can't count fields. And they are only borrowed
from Python for the length of a call, so that passing one on counts no references.
"""

import dataclasses
import hashlib
import inspect
import operator
import re
from functools import cache
from typing import Any, TypeVar

import numba
from numba import types
from numba.core import cgutils, errors
from numba.core.imputils import impl_ret_borrowed, lower_getattr_generic, lower_setattr_generic
from numba.core.typing.templates import AttributeTemplate, infer_getattr
from numba.extending import NativeValue, box, models, register_model, typeof_impl, unbox

from ..errors import InputError
from . import calls, layout
from .signatures import FIELDS, SHAPE

State = TypeVar("State", bound=type)


def state(cls: State) -> State:
    """Lets kernels take a NamedTuple or a dataclass, and call its methods.

    Its fields hold arrays, numbers, other states, and tuples of these. A field can't be assigned
    to, so a number that changes lives in an array of one. A method with a long loop can be a
    `kernel` too, so that interpreted callers get it compiled.

    >>> import numpy as np
    >>> from typing import NamedTuple
    >>> @state
    ... class Room(NamedTuple):
    ...     left: np.ndarray
    ...     def can_add(self, e): return self.left[0] > 0
    ...     def add(self, e): self.left[0] -= 1
    ...     def remove(self, e): self.left[0] += 1
    """
    if dataclasses.is_dataclass(cls):
        FIELDS[cls] = tuple(field.name for field in dataclasses.fields(cls))
    elif isinstance(cls, type) and issubclass(cls, tuple) and hasattr(cls, "_fields"):
        FIELDS[cls] = cls._fields
    else:
        raise InputError(f"@state goes on a NamedTuple or above @dataclass, not on {cls!r}.")
    typeof_impl.register(cls, _type_of)
    return cls


class StateType(layout.BlockType):
    def __init__(self, cls: type, fields: tuple[tuple[str, Any], ...]) -> None:
        self.cls, self.fields = cls, fields
        shape = repr([cls.__module__, *((name, kind.name) for name, kind in fields)])
        super().__init__(f"{cls.__name__}_{hashlib.sha256(shape.encode()).hexdigest()[:12]}")

    @property
    def key(self) -> Any:
        return self.cls, self.fields

    def method(self, name: str) -> Any:
        found = inspect.getattr_static(self.cls, name, None)
        return inspect.unwrap(found) if inspect.isfunction(found) else None

    def getter(self, name: str) -> Any:
        found = inspect.getattr_static(self.cls, name, None)
        return found.fget if isinstance(found, property) else None


def outlives_call(returned: Any) -> bool:
    """Whether Python would be left with a pointer to a state's block, which ends with the call."""
    if isinstance(returned, types.Optional):
        return outlives_call(returned.type)
    if isinstance(returned, types.List):
        return outlives_call(returned.dtype)
    if hasattr(returned, "types"):  # a tuple
        return any(map(outlives_call, returned.types))
    return not isinstance(returned, StateType) and bool(re.search(SHAPE, str(returned)))


def _type_of(value: Any, _: Any) -> StateType:
    fields = ((name, numba.typeof(getattr(value, name))) for name in FIELDS[type(value)])
    return StateType(type(value), tuple(fields))


@register_model(StateType)
class _Model(models.PrimitiveModel):
    def __init__(self, manager: Any, kind: StateType) -> None:
        super().__init__(manager, kind, layout.pointer_to(kind))


@unbox(StateType)
def _unbox(kind: StateType, python: Any, c: Any) -> NativeValue:
    block = cgutils.alloca_once(c.builder, layout.pointer_to(kind).pointee)
    return layout.fill(c, kind, python, block)


@box(StateType)
def _box(kind: StateType, value: Any, c: Any) -> Any:
    c.pyapi.incref(python := layout.object_of(c.builder, value))
    return python


@infer_getattr
class _Attributes(AttributeTemplate):
    key = StateType

    def generic_resolve(self, kind: StateType, name: str) -> Any:
        if method := kind.method(name):
            return types.BoundFunction(_template_of(method, kind), kind)
        if getter := kind.getter(name):
            return calls.compiled(getter, (kind,), False, inlined=True).signature.return_type
        return dict(kind.fields).get(name)


@cache
def _template_of(method: Any, kind: StateType) -> type:
    calls.lower((method, kind), lambda _: method, True)
    return calls.template((method, kind), lambda _: method, True, receiver=(kind,))


@lower_getattr_generic(StateType)
def _attribute(context: Any, builder: Any, kind: StateType, value: Any, name: str) -> Any:
    if getter := kind.getter(name):
        return calls.call(context, builder, getter, (kind,), [value], inlined=True)
    place = FIELDS[kind.cls].index(name)
    layout.vouch_for_arguments(context, builder)
    field = layout.part_of(context, builder, kind, value, place)
    return impl_ret_borrowed(context, builder, kind.fields[place][1], field)


@lower_setattr_generic(StateType)
def _assignment(context: Any, builder: Any, signature: Any, args: Any, name: str) -> None:
    raise errors.TypingError(f"Cannot resolve setattr: state.{name} = ...")


def _expose_operator(function: Any, name: str) -> None:
    def choose(args: calls.Types) -> Any:
        return args[0].method(name) if args and isinstance(args[0], StateType) else None

    calls.expose(function, choose, True, StateType)


_expose_operator(len, "__len__")
_expose_operator(bool, "__bool__")
_expose_operator(operator.contains, "__contains__")
