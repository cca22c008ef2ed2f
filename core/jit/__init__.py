"""All of the Numba glue.

A *state* is a record of arrays with ordinary methods, and a *kernel* a function over states. A
kernel is compiled for each combination of argument types. Given anything that Numba can't take,
such as a user's Python oracle, the same source runs interpreted. docs/compiling.md has the rules.
"""

from .kernels import compiled_as, hot, inline, kernel, unless_own
from .many import Many
from .records import state
from .signatures import can_compile, interpreted, sparing

__all__ = [
    "Many",
    "can_compile",
    "compiled_as",
    "hot",
    "inline",
    "interpreted",
    "kernel",
    "sparing",
    "state",
    "unless_own",
]
