"""The targets of conf/objective and conf/constraint."""

import logging
import operator
from functools import reduce

import numpy as np
from scipy import sparse

from ..constraints.base import Constraint
from ..constraints.budgets import Knapsack
from ..constraints.counting import Cardinality, Partition
from ..constraints.quotas import Quotas
from ..core.checks import flag, whole_number
from ..core.errors import InputError
from ..objectives.base import Objective
from ..objectives.cut import Cut
from ..objectives.facility_location import FacilityLocation
from ..objectives.marketing import Marketing
from ..objectives.revenue import Revenue
from .datasets import Dataset


def monitoring(dataset: Dataset) -> Objective:
    return Cut(dataset.graph)


def marketing(
    dataset: Dataset,
    products: int,
    model: str = "cascade",
    value: float = 1.0,
    subtract_costs: bool = True,
) -> Objective:
    """Its RR sets are sampled later, across the cluster."""
    if dataset.direction_assumed:
        raise InputError(
            "Direction decides marketing's answer: set dataset.directed=true or false."
        )
    if dataset.weight_name:
        logging.getLogger("twingreedy").info(
            f"Probabilities are 1 / in-degree: dataset.probabilities=true takes them from "
            f"{dataset.weight_name}."
        )
    chances = dataset.probabilities
    if chances is not None and chances.ndim == 2:
        if whole_number("objective.products", products, least=1) > len(chances):
            raise InputError(f"The data set has {len(chances)} products: lower objective.products.")
        chances = chances[:products]
    costs = dataset.costs if flag("objective.subtract_costs", subtract_costs) else None
    sampling = dataset.rr_sets, dataset.seed, chances
    return Marketing(
        dataset.graph, products, costs, *sampling, model=model, value=value, sampler=None
    )


def facility_location(dataset: Dataset, redundancy: float) -> Objective:
    """Edge weights are the similarities, and a node is as like itself as any two nodes are."""
    graph = dataset.graph
    itself = sparse.eye_array(graph.n) * graph.weights.max(initial=0)
    return FacilityLocation(graph.to_scipy() + itself, redundancy)


def revenue(dataset: Dataset, exponent: float) -> Objective:
    return Revenue(dataset.graph, exponent)


def partitions(dataset: Dataset, objective: Objective, k: int, p: int, groups: int) -> Constraint:
    """k from each group of each of p random partitions: a p-extendible system."""
    shape = whole_number("constraint.p", p, least=1), objective.n
    rng = np.random.default_rng([dataset.seed, 4, 1])
    labels = rng.integers(whole_number("constraint.groups", groups, least=1), size=shape)
    return reduce(operator.and_, (Partition(each, k) for each in labels))


def cardinality(dataset: Dataset, objective: Objective, k: int) -> Constraint:
    return Cardinality(k)


def partition(dataset: Dataset, objective: Objective, k: int) -> Constraint:
    """k from each group; k in all if the groups have caps of their own, or there are none."""
    if dataset.groups is None:
        return Cardinality(k)
    if dataset.caps is None:
        return Partition(dataset.groups, k)
    return Partition(dataset.groups, dataset.caps) & Cardinality(k)


def seed_limit(dataset: Dataset, objective: Objective, k: int) -> Constraint:
    if not isinstance(objective, Marketing):
        raise InputError("constraint=seed_limit needs objective=marketing.")
    return objective.seed_limit(k)


def genres(dataset: Dataset, objective: Objective, k: int, cap: int) -> Constraint:
    """k in all, and `cap` from each genre, or else from each group."""
    return _capped(dataset, cap) & Cardinality(k)


def budget(
    dataset: Dataset, objective: Objective, k: int, count: int, cap: int | None
) -> Constraint:
    """For each of `count` kinds of cost, k times its mean. `cap` is as for `genres`."""
    kinds = [] if dataset.costs is None else [dataset.costs, *dataset.other_costs]
    if whole_number("constraint.count", count, least=1) > len(kinds):
        advice = "lower constraint.count" if kinds else "give dataset.costs"
        raise InputError(f"The data set has {len(kinds)} kinds of cost: {advice}.")
    costs = np.array(kinds[:count])
    others = Quotas([]) if cap is None else _capped(dataset, cap)
    if isinstance(objective, Marketing):
        costs = costs.repeat(objective.products, axis=1)
        others &= objective.seed_limit(objective.n)
    return Knapsack(costs, k * costs.mean(axis=1)) & others


def _capped(dataset: Dataset, cap: int) -> Constraint:
    if dataset.genres is not None:
        return Quotas((members, cap) for members in dataset.genres.values())
    if dataset.groups is None:
        raise InputError("constraint.cap needs a data set with genres or groups.")
    return Partition(dataset.groups, cap)
