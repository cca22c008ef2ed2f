"""Against our first release, which is installed from the repository's history, turn by turn."""

import os
import subprocess
import sys
import tempfile
from collections.abc import Callable
from pathlib import Path
from typing import Any
from unittest.mock import patch

from benchmarks.harness import command, planned
from benchmarks.scale import PROBLEMS, write_graphs
from twingreedy.pipeline.downloads import obtain

RELEASE, TURNS, LARGE = "e9eeb59", 2, 1_000_000
RRG = """
import sys, numpy as np, twingreedy as tg
graph = tg.read_graph(sys.argv[1], directed=True)
f = tg.Marketing(graph, 3, np.random.default_rng(0).random(graph.n))
runs = [tg.maximize(f, f.seed_limit(10_000), "residual_random_greedy") for _ in range(3)]
last = runs[-1]
print(min(run.seconds for run in runs), last.queries, last.independence_queries, last.selected)
"""


def install(folder: str) -> str:
    source, target = f"{folder}/source", f"{folder}/release"
    subprocess.run(["git", "clone", "-q", "--no-checkout", ".", source], check=True)
    subprocess.run(["git", "-C", source, "checkout", "-q", RELEASE], check=True)
    uv, flags = Path(sys.executable).with_name("uv"), "-q --no-deps --no-build-isolation --offline"
    where = "--python", sys.executable, "--target", target, "--compile-bytecode"
    subprocess.run([uv, "pip", "install", *flags.split(), *where, source], check=True)
    return target


def rrg(folder: str) -> tuple[float, str]:
    entry = planned("dataset=epinions")[0].dataset.options
    line = [sys.executable, "-c", RRG, obtain(entry["url"], entry["sha256"]).absolute()]
    seconds, answer = subprocess.check_output(line, cwd=folder, text=True).split(maxsplit=1)
    return float(seconds), answer


def cold(problem: str, folder: str) -> tuple[float, float]:
    with patch.dict(os.environ, TWINGREEDY_CACHE=tempfile.mkdtemp(dir=folder)):
        return command("solve " + PROBLEMS[problem].format(n=100, k=5, sets=1000), folder)


def marketing(n: int, folder: str) -> tuple[float, float]:
    return command("solve " + PROBLEMS["marketing"].format(n=n, k=n // 1000, sets=10 * n), folder)


def main() -> None:
    with tempfile.TemporaryDirectory() as folder:
        sides = [{"PYTHONPATH": install(folder)}, {}]
        write_graphs(folder, [100, LARGE // 10, LARGE])

        def race(name: str, work: Callable[..., Any], *arguments: Any) -> tuple[Any, Any]:
            runs: list[list[Any]] = [[], []]
            for side, own in TURNS * list(zip(sides, runs, strict=True)):
                with patch.dict(os.environ, side):
                    own.append(work(*arguments, folder))
            (then, before), (now, after) = map(min, runs)
            print(f"{name}: {now:.2f} s against {then:.2f} s, {then / now:.2f} times as fast")
            return before, after

        for problem in PROBLEMS:
            race(f"A first small solve of {problem}", cold, problem)
        if len(set(race("Lazy RRG on Epinions, k = 10,000", rrg))) > 1:
            raise RuntimeError("RRG's set or queries have changed.")
        race("Marketing on a million arcs", marketing, LARGE // 10)  # which compiles for the next
        before, after = race("Marketing on ten million arcs", marketing, LARGE)
        print(f"  {after:.2f} GB against {before:.2f} GB")


if __name__ == "__main__":
    main()
