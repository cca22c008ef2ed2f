"""All of the Numba glue.

A *state* is a NamedTuple of arrays with ordinary methods, and a *kernel* a function over states.
A kernel is compiled for each combination of argument types. Given anything that Numba can't take,
such as a user's Python oracle, the same source runs interpreted.

Compiled code has no `:=`, which Numba fails to type. And it never allocates: its caller passes
buffers in. That lets us switch off Numba's reference counting, which would otherwise cost
more than a query does.
"""

import functools
import hashlib
import inspect
import logging
import shutil
import tempfile
from collections.abc import Callable, Hashable
from pathlib import Path
from typing import Any, TypeVar, cast

import numba
import numpy as np
from numba.core.compiler_lock import global_compiler_lock
from numba.extending import overload, overload_method

from .cache import cache_folder, source_hash
from .clock import off_the_clock

Function = TypeVar("Function", bound=Callable[..., Any])
State = TypeVar("State", bound=type)

KERNEL_PACKAGES = ("algorithms", "constraints", "core", "formats", "graphs", "objectives")
_OPTIONS = {"_nrt": False, "error_model": "numpy", "no_cfunc_wrapper": True}
_INLINED = {**_OPTIONS, "forceinline": True}
_SCALARS = (bool, int, float, np.number, np.bool_, np.random.Generator)
_states: set[type] = set()
_method_names: set[str] = set()


def kernel(function: Function) -> Function:
    """Runs `function` compiled if its (positional) arguments allow it, else interpreted."""
    compiled: dict[Hashable, Callable[..., Any]] = {}

    @functools.wraps(function)
    def run(*args: Any) -> Any:
        signature = _signature(args)
        if signature is None:
            return function(*args)
        if signature not in compiled:
            with off_the_clock():
                compiled[signature] = _compile(function, args, signature)
        return compiled[signature](*args)

    overload(run, jit_options=_OPTIONS, strict=False)(lambda *args: function)
    return cast(Function, run)


def inline(function: Function) -> Function:
    """Lets kernels call a small function at no cost. From Python it stays plain Python."""
    return compiled_as(function)(function)


def compiled_as(substitute: Callable[..., Any]) -> Callable[[Function], Function]:
    """Where kernels call the function, they get `substitute` inlined."""

    def register(function: Function) -> Function:
        overload(function, jit_options=_INLINED, strict=False)(lambda *args: substitute)
        return function

    return register


def unless_own(function: Function) -> Function:
    """`function(state, ...)`, which gives way to the state's method of that name if it has one."""
    name, general = function.__name__, kernel(function)

    @functools.wraps(function)
    def run(state: Any, *args: Any) -> Any:
        own = getattr(state, name, None)
        return own(*args) if own else general(state, *args)

    def choose(state: Any, *args: Any) -> Any:
        return inspect.unwrap(getattr(state.instance_class, name, function))

    overload(run, jit_options=_OPTIONS, strict=False)(choose)
    return cast(Function, run)


def state(cls: State) -> State:
    """Lets kernels call a NamedTuple's methods.

    Across all states, methods of one name take as many arguments, and no field has that name.
    A method with a long loop can be a `kernel` too, so that interpreted callers get it compiled.
    """
    _states.add(cls)
    for name, member in vars(cls).items():
        if inspect.isfunction(member) and not name.startswith("_") and name not in _method_names:
            _method_names.add(name)
            _expose_method(name, member)
    return cls


def _expose_method(name: str, example: Callable[..., Any]) -> None:
    def method_of(self: Any, *args: Any) -> Any:
        return inspect.unwrap(getattr(self.instance_class, name))

    method_of.__signature__ = inspect.signature(example)  # type: ignore[attr-defined]
    overload_method(numba.types.BaseNamedTuple, name, jit_options=_INLINED, strict=False)(method_of)


def _signature(value: Any) -> Hashable | None:
    """All that decides Numba's type for `value`, found far faster; None if it has none."""
    kind: Any = type(value)
    if isinstance(value, np.ndarray):
        flags = value.flags
        return value.dtype, value.ndim, flags.writeable, flags.c_contiguous, flags.f_contiguous
    if kind is tuple or kind in _states:
        parts = [_signature(part) for part in value]
        return None if None in parts else (kind, *parts)
    return kind if isinstance(value, _SCALARS) else None


def _is_ours(value: Any) -> bool:
    if not isinstance(value, tuple):
        return True
    ours = type(value) is tuple or type(value).__module__.startswith("twingreedy.")
    return ours and all(map(_is_ours, value))


@global_compiler_lock
def _compile(function: Callable[..., Any], args: Any, signature: Hashable) -> Callable[..., Any]:
    types = tuple(map(numba.typeof, args))

    def build(cache: bool) -> Callable[..., Any]:
        dispatcher = numba.njit(function, cache=cache, nogil=True, **_OPTIONS)
        # The entry point skips Numba's own dispatch, which would type the arguments again.
        entry_point = functools.partial(dispatcher.compile(types))
        entry_point.owner = dispatcher  # type: ignore[attr-defined]  # keeps the code alive
        return entry_point

    # We can't tell when code from outside the package has changed, so it is never cached.
    if not (function.__module__.startswith("twingreedy.") and _is_ours(args)):
        return build(cache=False)
    folder = _folder_for(function, signature)
    if not folder.exists():
        _note_once("Compiling for this kind of problem; later runs start at once.")
    default, numba.config.CACHE_DIR = numba.config.CACHE_DIR, str(folder)
    try:
        folder.mkdir(parents=True, exist_ok=True)
        tempfile.TemporaryFile(dir=folder).close()  # else Numba would cache beside the source
        return build(cache=True)
    except numba.core.errors.NumbaError:
        raise
    except Exception as error:  # a damaged file can raise nearly anything
        _note_once(f"Compiling without the cache in {cache_folder()} ({type(error).__name__}).")
        shutil.rmtree(folder, ignore_errors=True)
        return build(cache=False)
    finally:
        numba.config.CACHE_DIR = default


def _folder_for(function: Callable[..., Any], signature: Hashable) -> Path:
    """Numba misses edits to the files that a kernel calls into, so all source is in the name.
    A folder for each signature keeps processes that compile at once out of one index file."""
    name = f"{function.__module__}.{function.__qualname__}{signature}{numba.__version__}"
    leaf = f"{function.__name__}-{hashlib.sha256(name.encode()).hexdigest()[:16]}"
    return cache_folder() / "kernels" / source_hash(*KERNEL_PACKAGES) / leaf


@functools.cache
def _note_once(message: str) -> None:
    logging.getLogger("twingreedy").info(message)
