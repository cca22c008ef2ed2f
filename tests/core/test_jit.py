import subprocess
import sys
import time
from types import SimpleNamespace

import numpy as np
import pytest

from twingreedy.core import clock, jit


def test_compiling_is_off_the_clock(monkeypatch):
    ticks = SimpleNamespace(now=0.0)
    fake = SimpleNamespace(perf_counter=lambda: ticks.now, thread_time=time.thread_time)
    monkeypatch.setattr(clock, "time", fake)
    monkeypatch.setattr(clock, "_paused", clock._Paused())

    def slow_compile(function, args, signature):
        ticks.now += 100
        return function

    @jit.kernel
    def work(values):
        ticks.now += 1

    monkeypatch.setattr(jit, "_compile", slow_compile)
    work(np.zeros(1))
    assert (clock.now()[0], clock.compile_seconds()) == (1, 100)


@pytest.mark.slow
def test_kernels_are_cached_and_a_damaged_cache_is_survived(tmp_path, monkeypatch):
    monkeypatch.setenv("TWINGREEDY_CACHE", str(tmp_path))
    program = (
        "import logging, twingreedy as tg; logging.basicConfig(level='INFO');"
        "print(tg.Partition('aab', 1).rank)"
    )

    def notes():
        done = subprocess.run([sys.executable, "-c", program], capture_output=True, text=True)
        assert done.stdout == "2\n", done.stderr
        return done.stderr

    assert "Compiling" in notes()
    assert notes() == ""
    for path in tmp_path.rglob("*.nb?"):
        path.write_bytes(b"damaged")
    assert "without the cache" in notes()
