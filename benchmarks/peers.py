"""Against NumPy, pandas, apricot and submodlib, side by side on one thread."""

import tempfile
from collections.abc import Callable
from functools import partial
from importlib.util import find_spec
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd
import pyarrow as pa
import pyarrow.csv
from scipy.spatial.distance import cdist

import twingreedy as tg
from benchmarks.harness import least, planned


def compare(
    work: str, ours: Callable[[], Any], peer: str, theirs: Callable[[], Any], rounds: int = 3
) -> None:
    mine, other = least(ours, theirs, rounds=rounds)
    print(f"{work:44}{mine:8.4f} s  {peer:10}{other:8.4f} s {other / mine:7.2f} times as fast")


def agree(objective: tg.Objective, ours: tg.Result, theirs: Any) -> None:
    """A race counts only if both find as much."""
    if not np.isclose(tg.evaluate(objective, theirs), ours.value, rtol=1e-5):
        raise RuntimeError(f"The peer's value on {objective} differs.")


def is_installed(peer: str) -> bool:
    if not (found := find_spec(peer)):
        print(f"{peer} is not installed; `.venv/bin/pip install -e '.[peers]'` adds it.")
    return bool(found)


def numpy_greedy(matrix: Any, degrees: Any, k: int) -> list[int]:
    gains, chosen = degrees.copy(), []
    for _ in range(k):
        chosen.append(e := int(gains.argmax()))
        gains -= 2 * matrix[e]
        gains[e] = -np.inf
    return chosen


def cut(k: int = 250) -> None:
    graph = planned("dataset=er")[0].dataset.build().graph
    matrix, objective = graph.to_scipy().toarray(), tg.Cut(graph)
    peers = {"NumPy": partial(numpy_greedy, matrix, matrix.sum(axis=1), k)}
    if is_installed("submodlib"):
        from submodlib import GraphCutFunction

        function = GraphCutFunction(graph.n, "dense", 1.0, ggsijs=matrix, separate_rep=False)

        def submodlib() -> list[int]:
            function.clearMemoization()
            return [e for e, _ in function.maximize(k, "LazyGreedy", show_progress=False)]

        peers["submodlib"] = submodlib
    for mode in ("eager", "lazy"):
        ours = partial(tg.maximize, objective, tg.Cardinality(k), "greedy", lazy=mode == "lazy")
        for name, theirs in peers.items():
            agree(objective, ours(), theirs())
            compare(f"Greedy cut, {k} of {graph.n:,}, {mode}", ours, name, theirs, rounds=15)


def facility_location(n: int = 5000, k: int = 100) -> None:
    if not is_installed("apricot"):
        return
    from apricot import FacilityLocationSelection

    points = np.random.default_rng(0).normal(size=(n, 10))
    matrix = np.exp(-cdist(points, points, "sqeuclidean") / 20)

    def ours() -> tg.Result:
        return tg.maximize(tg.FacilityLocation(matrix), tg.Cardinality(k), "greedy")

    def theirs() -> Any:
        return FacilityLocationSelection(k, "precomputed", optimizer="lazy").fit(matrix).ranking

    agree(tg.FacilityLocation(matrix), ours(), theirs())
    compare(f"Facility location, {k} of {n:,}, from dense", ours, "apricot", theirs)


def reading(nodes: int = 10**6, lines: int = 10**7) -> None:
    rng = np.random.default_rng(0)
    shuffled = rng.integers(nodes**2, size=lines)
    files = {
        "sorted": [*divmod(np.sort(shuffled), nodes)],
        "shuffled": [*divmod(shuffled, nodes)],
        "shuffled, weighted": [*divmod(shuffled, nodes), rng.random(lines).round(6)],
    }
    options = pyarrow.csv.WriteOptions(include_header=False, delimiter=" ")
    with tempfile.TemporaryDirectory() as scratch:
        for kind, columns in files.items():
            path = Path(scratch, "edges.txt")
            pyarrow.csv.write_csv(pa.table(columns, list("uvw")[: len(columns)]), path, options)
            theirs = partial(pd.read_csv, path, sep=" ", header=None)
            for directed in (True, None):
                ours = partial(tg.read_graph, path, directed)
                compare(f"Reading, {kind}, directed={directed}", ours, "pandas", theirs)


if __name__ == "__main__":
    cut()
    facility_location()
    reading()
