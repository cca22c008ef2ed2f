"""How much of the upper bound `auto` reaches, and how long each takes."""

import time

import twingreedy as tg
from benchmarks.harness import planned
from twingreedy.pipeline.cluster.instances import outline

GRIDS = [
    "dataset=er k=50,100,250,500",
    "dataset=epinions k=10,100,1000,10000",
    "dataset=points k=10",
]


def main() -> None:
    print("data set, k, seconds of auto, seconds of the bound, net value in % of the bound")
    for grid in GRIDS:
        trials = planned(f"{grid} algorithm=auto lazy=true seed=0")
        instance = outline(trials).sampled()
        for trial in trials:
            problem = instance.objective, instance.constraint_of(trial)
            result, start = tg.maximize(*problem), time.perf_counter()
            bound = (tg.upper_bound(*problem) or float("nan")) - instance.objective.offset
            print(
                f"{trial.dataset.name:9}{trial.k:6}{result.seconds:7.2f}"
                f"{time.perf_counter() - start:7.2f}{100 * result.net_value / bound:7.2f}"
            )


if __name__ == "__main__":
    main()
