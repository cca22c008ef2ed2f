"""Small random problems, each with a plain-Python definition to check the library against."""

import itertools
from collections.abc import Callable, Sequence
from dataclasses import dataclass

import networkx as nx
import numpy as np
from scipy import sparse

import twingreedy as tg

N = 8
SUBSETS = [frozenset(s) for size in range(N + 1) for s in itertools.combinations(range(N), size)]


@dataclass
class Case:
    built: object
    definition: Callable
    budgets: Sequence = ()  # of costs and a limit


def weights(rng, n=N):
    """Small whole numbers, so ties and zeros abound and sums are exact. Two nodes are twins."""
    matrix = rng.integers(0, 4, (n, n)) * (rng.random((n, n)) < 0.6)
    matrix[1], matrix[:, 1] = matrix[0], matrix[:, 0]
    np.fill_diagonal(matrix, 0)
    return matrix


def cut_of(matrix):
    n = len(matrix)
    return lambda s: float(sum(matrix[u, v] for u in s for v in range(n) if v not in s))


def cut(rng):
    matrix = np.triu(weights(rng))
    return Case(tg.Cut(tg.Graph.from_scipy(matrix + matrix.T)), cut_of(matrix + matrix.T))


def directed_cut(rng):
    matrix = weights(rng)
    return Case(tg.Cut(tg.Graph.from_scipy(matrix, directed=True)), cut_of(matrix))


def marketing(rng, most_cost=2.0):
    nodes, count = N // 2, 64
    costs = rng.integers(0, 5, nodes) / 4 * most_cost
    graph = tg.Graph.from_scipy(weights(rng, nodes), directed=True)
    objective = tg.Marketing(graph, 2, costs, rr_sets=count, seed=int(rng.integers(99)))
    starts, items = objective.collections[0].members
    rr_sets = [set(items[a:b].tolist()) for a, b in itertools.pairwise(starts)]

    def definition(s):
        seeds = [{e // 2 for e in s if e % 2 == product} for product in range(2)]
        spread = nodes * sum(bool(rr & own) for rr in rr_sets for own in seeds) / count
        return spread + 2 * costs.sum() - sum(costs[e // 2] for e in s) if s else 0.0

    return Case(objective, definition)


def facility_location(rng, redundancy=1.0, form=np.asarray):
    matrix = weights(rng) + np.diag(rng.integers(0, 3, N))

    def definition(s):
        served = sum(max((matrix[i, j] for j in s), default=0) for i in range(N))
        return served - redundancy / N * sum(matrix[i, j] for i in s for j in s)

    return Case(tg.FacilityLocation(form(matrix), redundancy), definition)


def revenue(rng, exponent=0.5):
    matrix = weights(rng)
    return Case(
        tg.Revenue(tg.Graph.from_scipy(matrix, directed=True), exponent),
        lambda s: sum(sum(matrix[u, v] for u in s) ** exponent for v in range(N) if v not in s),
    )


def set_function(rng, base=0):
    plain = cut_of(weights(rng))
    return Case(tg.SetFunction(lambda s: base + plain(s), N), lambda s: base + plain(s))


def coverage(rng):
    sets, worth = (
        [set(rng.choice(9, rng.integers(4)).tolist()) for _ in range(N)],
        rng.integers(4, size=9),
    )
    return Case(
        tg.Coverage(sets, worth),
        lambda s: sum(worth[x] for x in set().union(*(sets[e] for e in s))),
    )


def log_det(rng):
    points = rng.normal(size=(N, 5))
    kernel = points @ points.T
    return Case(
        tg.LogDet(kernel, 0.5),
        lambda s: np.linalg.slogdet(np.eye(len(s)) + kernel[np.ix_(list(s), list(s))] / 0.5)[1],
    )


def feature_based(rng, concave="sqrt", form=np.asarray):
    rows, phi = rng.random((N, 5)) * (rng.random((N, 5)) < 0.6), {"sqrt": np.sqrt, "log": np.log1p}
    return Case(
        tg.FeatureBased(form(rows), concave),
        lambda s: phi[concave](rows[list(s)].sum(axis=0)).sum(),
    )


def modular(rng):
    scores = rng.integers(4, size=N)
    return Case(tg.Modular(scores), lambda s: sum(scores[e] for e in s))


def added(first, second):
    def make(rng):
        f, g = first(rng), second(rng)
        return Case(f.built + 0.5 * g.built, lambda s: f.definition(s) + g.definition(s) / 2)

    return make


# Each type of state compiles every algorithm anew, so most tests run these interpreted.
OF_TABLES = {
    "coverage": coverage,
    "log_det": log_det,
    "feature_based": feature_based,
    "sparse_feature_based": lambda rng: feature_based(rng, "log", sparse.csr_array),
    "modular": modular,
    "scored_coverage": added(modular, coverage),
    "covered_cut": added(directed_cut, coverage),
    "two_monotone": added(log_det, feature_based),
}
OBJECTIVES = {
    "cut": cut,
    "directed_cut": directed_cut,
    "marketing": marketing,
    "free_marketing": lambda rng: marketing(rng, 0.0),
    "facility_location": facility_location,
    "sparse_facility_location": lambda rng: facility_location(rng, 0.5, sparse.csr_array),
    "monotone_facility_location": lambda rng: facility_location(rng, 0.0),
    "revenue": revenue,
    "steep_revenue": lambda rng: revenue(rng, 0.2),
    "set_function": set_function,
    "raised_set_function": lambda rng: set_function(rng, 3),
}


def cardinality(rng):
    k = int(rng.integers(0, N + 2))
    return Case(tg.Cardinality(k), lambda s: len(s) <= k)


def partition(rng):
    groups, caps = rng.integers(0, 3, N), {0: 0, 1: 1, 2: 2}  # group 0 is infeasible alone
    return Case(
        tg.Partition(groups, caps),
        lambda s: all(sum(groups[e] == group for e in s) <= cap for group, cap in caps.items()),
    )


def quotas_of(quotas):
    return Case(tg.Quotas(quotas), lambda s: all(len(s & set(m)) <= cap for m, cap in quotas))


def laminar(rng):
    order = rng.permutation(N).tolist()
    return quotas_of([(order[:2], 1), (order[:7], 3), (order[:4], 2), (order[4:6], 1)])


def overlapping(rng):
    groups = [rng.choice(N, 4, replace=False).tolist() for _ in range(2)]
    return quotas_of([(members, int(rng.integers(1, 3))) for members in groups])


def matching(rng):
    edges = rng.integers(0, 6, (N, 2)).tolist()
    return Case(tg.Matching(edges), lambda s: len({v for e in s for v in edges[e]}) == 2 * len(s))


def forest(rng):
    edges = rng.integers(0, 5, (N, 2)).tolist()
    return Case(
        tg.Forest(edges), lambda s: not s or nx.is_forest(nx.MultiGraph([edges[e] for e in s]))
    )


def knapsack(rng):
    costs, budget = rng.integers(0, 5, N), int(rng.choice([3, 4, 8]))  # free ones, and too dear
    return Case(
        tg.Knapsack(costs, budget), lambda s: sum(costs[e] for e in s) <= budget, [(costs, budget)]
    )


def both(first, second):
    def make(rng):
        a, b = first(rng), second(rng)
        return Case(
            a.built & b.built,
            lambda s: a.definition(s) and b.definition(s),
            [*a.budgets, *b.budgets],
        )

    return make


def oracle(maker, **declared):
    def make(rng):
        definition = maker(rng).definition
        return Case(tg.Independence(definition, **declared), definition)

    return make


CONSTRAINTS = {
    "none": lambda rng: quotas_of([]),
    "cardinality": cardinality,
    "partition": partition,
    "laminar": laminar,
    "overlapping": overlapping,
    "matching": matching,
    "limited_matching": both(matching, cardinality),
    "forest": forest,
    "partitioned_forest": both(forest, partition),
    "knapsack": knapsack,
    "two_knapsacks": both(knapsack, knapsack),
    "partitioned_knapsack": both(partition, knapsack),
    "matching_knapsacks": both(both(knapsack, matching), knapsack),
    "knapsack_and_oracle": both(oracle(matching, p=2), knapsack),
    "matroid_oracle": oracle(forest, kind="matroid"),
    "system_oracle": oracle(matching, p=2),
    "undeclared_oracle": oracle(overlapping),
    "limited_oracle": both(oracle(forest, kind="matroid"), cardinality),
}
