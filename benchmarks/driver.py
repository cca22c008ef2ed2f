"""How much one driver can feed: its time and memory for each trial, and the actors' idle share."""

import resource
import sys
import tempfile
import time
from concurrent.futures import ProcessPoolExecutor
from contextlib import chdir
from multiprocessing import get_context
from pathlib import Path
from typing import Any
from unittest.mock import patch

from benchmarks.harness import least, planned
from twingreedy.pipeline.cluster.instances import outline
from twingreedy.pipeline.planning.config import resolve
from twingreedy.pipeline.store import results
from twingreedy.pipeline.sweep import sweep

ACTORS, INSTANCES, TRIALS_EACH, TRIAL_SECONDS = 8, 200, 4, 0.25
# Sleeping stands in for work, so that a few cores can play many.
SLEEPERS = f"""
import time
import twingreedy as tg

def on_driver(seconds, seed):
    time.sleep(seconds)
    return tg.Graph.from_edges(2, [0], [1])

@tg.portable
def on_actors(seconds, seed):
    return on_driver(seconds, seed)

@tg.algorithm()
def sleep(problem, *, seed=0):
    time.sleep({TRIAL_SECONDS} / 3)  # a trial that takes no CPU time is run three times
    return []
"""


def in_new_process(function: Any, *arguments: Any) -> Any:
    with ProcessPoolExecutor(1, get_context("spawn")) as process:
        return process.submit(function, *arguments).result()


def short_trials(count: int) -> tuple[float, float, float, float]:
    """The CPU seconds of all the driver's threads while trials run, the wall seconds of that, the
    CPU seconds of the whole sweep, and its peak megabytes."""
    store, spent = results.store, []

    def timed_store(*arguments: Any) -> None:  # it draws the rows from the pool
        start = time.process_time(), time.perf_counter()
        store(*arguments)
        spent.extend([time.process_time() - start[0], time.perf_counter() - start[1]])

    grid = f"dataset=er dataset.n=30 algorithm=random k=range(1,11) seed=range({count // 10})"
    timed = patch.object(results, "store", timed_store)
    with tempfile.TemporaryDirectory() as scratch, chdir(scratch), timed:
        rows = sweep(resolve([*grid.split(), "report=false"]))
    assert (rows.status == "ok").sum() == count
    peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss
    return (
        spent[0],
        spent[1],
        time.process_time(),
        peak / (1e6 if sys.platform == "darwin" else 977),
    )


def idle_share(builder: str, build_seconds: float) -> tuple[float, float]:
    """And the seconds from the start of the sweep to its last row."""
    with tempfile.TemporaryDirectory() as scratch, chdir(scratch):
        entry = f"_target_: sleepers.{builder}\nseconds: {build_seconds}\nseed: 0"
        files = {"algorithm/sleep.yaml": "_target_: sleepers.sleep", "dataset/slow.yaml": entry}
        for name, text in {**files, "sleepers.py": SLEEPERS}.items():
            (path := Path("study", name)).parent.mkdir(parents=True, exist_ok=True)
            path.write_text(text)
        grid = f"dataset=slow dataset.seed=range({INSTANCES}) objective=monitoring algorithm=sleep"
        grid += f" k=1 seed=range({TRIALS_EACH}) workers={ACTORS} report=false"
        start = time.time()
        rows = sweep(resolve(grid.split(), None, Path("study").absolute()))
    wall = rows.finished_at.max().timestamp() - start
    building = INSTANCES * build_seconds if builder == "on_actors" else 0
    return 1 - (len(rows) * TRIAL_SECONDS + building) / (ACTORS * wall), wall


def main() -> None:
    for count in (1_000, 10_000, 50_000, 100_000):
        running, wall, whole, megabytes = in_new_process(short_trials, count)
        print(
            f"{count:,} short trials: {running / count * 1000:.2f} ms of the driver each to "
            f"schedule and store, {whole / count * 1000:.2f} ms in all; {count / wall:.0f} a "
            f"second; {megabytes:.0f} MB"
        )
    trials = planned("dataset=er k=50")
    (build_seconds,) = least(lambda: outline(trials))
    print(f"building the paper's ER instance: {build_seconds:.2f} s")
    for builder in ("on_driver", "on_actors"):
        idle, wall = in_new_process(idle_share, builder, build_seconds)
        print(f"{INSTANCES} such builds {builder}: {wall:.0f} s, the actors idle {idle:.0%} of it")


if __name__ == "__main__":
    main()
