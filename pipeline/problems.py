"""The targets of conf/objective and conf/constraint."""

from twingreedy.constraints.base import Constraint
from twingreedy.constraints.counting import Cardinality, Partition
from twingreedy.core.checks import whole_number
from twingreedy.core.errors import InputError
from twingreedy.objectives.base import Objective
from twingreedy.objectives.cut import Cut
from twingreedy.objectives.marketing import Marketing
from twingreedy.pipeline.datasets import Dataset


def monitoring(dataset: Dataset) -> Objective:
    return Cut(dataset.graph)


def marketing(dataset: Dataset, products: int) -> Objective:
    """Its RR sets are sampled later, across the cluster."""
    chances = dataset.probabilities
    if chances is not None:
        if whole_number("objective.products", products, least=1) > len(chances):
            raise InputError(f"The data set has {len(chances)} products: lower objective.products.")
        chances = chances[:products]
    return Marketing(
        dataset.graph, products, dataset.costs, dataset.rr_sets, dataset.seed, chances, sampler=None
    )


def cardinality(dataset: Dataset, objective: Objective, k: int) -> Constraint:
    return Cardinality(k)


def partition(dataset: Dataset, objective: Objective, k: int) -> Constraint:
    """k from each group; without groups, k in all."""
    return Cardinality(k) if dataset.groups is None else Partition(dataset.groups, k)


def seed_limit(dataset: Dataset, objective: Objective, k: int) -> Constraint:
    if not isinstance(objective, Marketing):
        raise InputError("constraint=seed_limit needs objective=marketing.")
    return objective.seed_limit(k)
