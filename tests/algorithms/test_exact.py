from fractions import Fraction
from itertools import combinations

import networkx as nx
import numpy as np
import pytest

import twingreedy as tg

DENSE = tg.Cut(tg.Graph.from_networkx(nx.gnp_random_graph(90, 0.5, seed=1)))


@pytest.mark.parametrize("seconds", [1e-6, 0.5])
def test_out_of_time_it_warns_and_is_no_worse_than_auto(seconds):
    with pytest.warns(UserWarning, match="not proved optimal, as it ran out of time"):
        result = tg.maximize(DENSE, tg.Cardinality(45), "exact", time_limit=seconds)
    assert result.guarantee is None
    assert tg.maximize(DENSE, tg.Cardinality(45)).value <= result.value < result.upper_bound


@pytest.mark.parametrize("price", [1e8, 1e13, 1e20])
@pytest.mark.parametrize("nodes", [4, 14])
def test_one_dear_node_changes_nothing(price, nodes):
    pairs = tg.Graph.from_edges(nodes, [1], [2], directed=True)

    def best(price):
        marketing = tg.Marketing(pairs, 2, [price] + [0.25] * (nodes - 1), 200)
        return tg.maximize(marketing, marketing.seed_limit(3), "exact")

    dear, usual = best(price), best(99)
    assert dear.net_value == pytest.approx(usual.net_value, 1e-12) and dear.guarantee == 1


def test_a_campaign_that_must_lose_takes_the_least_loss():
    marketing = tg.Marketing(tg.Graph.from_edges(3, [], []), 1, [9, 5, 7], 99)
    assert tg.maximize(marketing, None, "exact").selected == [1]


@pytest.mark.parametrize("seed", range(30))
def test_weights_of_all_scales(seed):
    rng, n = np.random.default_rng(seed), 6
    weights = 10.0 ** rng.choice([-6, 0, 6, 12], (n, n)) * (rng.random((n, n)) < 0.4)
    graph = tg.Graph.from_scipy(weights, directed=True)
    subsets = [s for size in range(n + 1) for s in combinations(range(n), size)]
    for objective, power in ((tg.Cut(graph), 1), (tg.Revenue(graph, 0.1), 0.1)):
        exposures = (
            [sum(map(Fraction, weights[s, v])) for v in range(n) if v not in s] for s in subsets
        )
        best = max(sum(float(each) ** power for each in own) for own in exposures)
        assert tg.maximize(objective, None, "exact").value == pytest.approx(best, 1e-12)


def test_scales_that_the_solver_cannot_part_are_owned_up_to():
    path = tg.Graph.from_edges(30, range(29), range(1, 30), [1e12] + [1] * 28)
    with pytest.warns(UserWarning, match="differ too much in scale"):
        result = tg.maximize(tg.Cut(path), None, "exact")
    assert result.guarantee is None and result.value <= 1e12 + 28 <= result.upper_bound
