"""Clocks that stand still while their thread compiles."""

import threading
import time
from collections.abc import Iterator
from contextlib import contextmanager


class _Paused(threading.local):
    wall = 0.0
    cpu = 0.0


_paused = _Paused()
_compiling: list[None] = []  # an entry for each pause under way, in any thread


def now() -> tuple[float, float]:
    """Wall and CPU seconds of this thread, from an arbitrary start."""
    return time.perf_counter() - _paused.wall, time.thread_time() - _paused.cpu


def compile_seconds() -> float:
    """How long this thread has spent compiling kernels or loading them from the cache."""
    return _paused.wall


def is_compiling() -> bool:
    return bool(_compiling)


@contextmanager
def off_the_clock() -> Iterator[None]:
    wall, cpu = now()
    _compiling.append(None)
    try:
        yield
    finally:
        _compiling.pop()
        _paused.wall = time.perf_counter() - wall
        _paused.cpu = time.thread_time() - cpu
