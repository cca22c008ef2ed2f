"""Building each graph and RR collection once, for all the trials on it."""

import logging
import time
from collections.abc import Iterable
from dataclasses import dataclass, field
from typing import Any

from hydra.utils import get_object

from twingreedy.constraints.base import Constraint
from twingreedy.objectives.base import Objective
from twingreedy.objectives.marketing import Marketing
from twingreedy.pipeline.grid import Trial


@dataclass
class Instance:
    objective: Objective
    heldout: Objective | None
    build_seconds: float
    constraints: dict[Any, Constraint] = field(default_factory=dict)

    def constraint_of(self, trial: Trial) -> Constraint:
        return self.constraints[trial.constraint.fingerprint, trial.k]


def by_instance(trials: Iterable[Trial]) -> list[list[Trial]]:
    batches: dict[Any, list[Trial]] = {}
    for trial in trials:
        key = trial.dataset.fingerprint, trial.objective.fingerprint
        batches.setdefault(key, []).append(trial)
    return list(batches.values())


def build(trials: list[Trial]) -> Instance:
    """For trials that share a data set and an objective."""
    first, start = trials[0], time.perf_counter()
    logging.getLogger("twingreedy").info(f"Building {first.dataset.name}, {first.objective.name}.")
    dataset = first.dataset.build()
    objective = first.objective.build(dataset)
    heldout = objective.heldout() if isinstance(objective, Marketing) else None
    instance = Instance(objective, heldout, time.perf_counter() - start)
    for trial in trials:
        if (key := (trial.constraint.fingerprint, trial.k)) not in instance.constraints:
            constraint = trial.constraint.build(dataset, objective, trial.k)
            instance.constraints[key] = constraint.over(objective.n)
    return instance


def refusal(instance: Instance, trial: Trial) -> str | None:
    algorithm = get_object(trial.algorithm.target)
    return algorithm.refusal(instance.objective, instance.constraint_of(trial))
