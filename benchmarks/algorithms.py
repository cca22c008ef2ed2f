"""Each of the paper's algorithms, eager and lazy: the least of three runs, on one thread."""

import twingreedy as tg
from twingreedy.pipeline import instances
from twingreedy.pipeline.catalog import Catalog
from twingreedy.pipeline.config import resolve
from twingreedy.pipeline.grid import plan

GRIDS = [
    "dataset=er k=50 seed=0 epsilon=0.02",
    "dataset=epinions k=1000,10000 algorithm=twin_greedy_fast",
]


def main() -> None:
    print("data set, k, algorithm, mode, queries, seconds, times as fast as eager")
    for grid in GRIDS:
        trials = list(plan(resolve(grid.split())["axes"], Catalog()).values())
        instance, eager = instances.outline(trials).sampled(), 0.0
        for trial in trials:  # each eager trial comes just before its lazy twin
            problem = instance.objective, instance.constraint_of(trial), trial.algorithm.name
            runs = [tg.maximize(*problem, **trial.arguments) for _ in range(3)]
            seconds, lazy = min(run.seconds for run in runs), trial.arguments["lazy"]
            eager = eager if lazy else seconds
            print(
                f"{trial.dataset.name:9}{trial.k:6} {trial.algorithm.name:23}"
                f"{'lazy' if lazy else 'eager':6}{runs[0].queries:12,}"
                f"{seconds:9.4f}{eager / seconds:6.1f}"
            )


if __name__ == "__main__":
    main()
