"""From a file to an answer by the command line: at once on a small graph, and on huge ones."""

import tempfile
from concurrent.futures import ProcessPoolExecutor
from multiprocessing import get_context
from pathlib import Path

from benchmarks.harness import command

PROBLEMS = {
    "monitoring": "monitoring {n}.txt --directed -k {k}",
    "marketing": "marketing {n}.txt --directed -k {k} --rr-sets {sets}",
}


def write_graph(folder: str, n: int) -> None:
    import numpy as np
    import pyarrow as pa
    import pyarrow.csv

    from twingreedy.graphs.generators import chung_lu

    rng = np.random.default_rng(0)
    arcs = chung_lu(n, 10 * n, 2.3, rng).to_scipy().tocoo()
    table = pa.table(list(arcs.coords), ["from", "to"]).take(rng.permutation(arcs.nnz))
    pyarrow.csv.write_csv(table, Path(folder, f"{n}.txt"))


def write_graphs(folder: str, sizes: list[int]) -> None:
    """In another process, as a child's peak memory starts from its parent's."""
    with ProcessPoolExecutor(1, get_context("spawn")) as pool:
        list(pool.map(write_graph, [folder] * len(sizes), sizes))


def main() -> None:
    sizes = [100, 100_000, 1_000_000]
    with tempfile.TemporaryDirectory() as folder:
        write_graphs(folder, sizes)
        print(f"--help: {min(command('--help', folder)[0] for _ in range(3)):.2f} s")
        for name, words in PROBLEMS.items():
            for n in sizes:
                line = "solve " + words.format(n=n, k=max(n // 1000, 5), sets=10 * n)
                time, memory = min(command(line, folder) for _ in range(1 + (n < sizes[-1])))
                print(f"{name}, {n:,} nodes and {10 * n:,} arcs: {time:.1f} s, {memory:.2f} GB")


if __name__ == "__main__":
    main()
