import numpy as np
import pytest

import twingreedy as tg
from tests.cases import CONSTRAINTS, OBJECTIVES, SUBSETS, N
from twingreedy.algorithms.engines.rounding import swap_round


@pytest.mark.parametrize("name", ["cardinality", "laminar", "forest"])
def test_rounding_stays_feasible_and_keeps_the_marginals(name):
    rng = np.random.default_rng(1)
    allowed = CONSTRAINTS[name](rng)
    feasible = [s for s in SUBSETS if allowed.definition(s)]
    sets = [feasible[i] for i in rng.integers(len(feasible), size=4)]
    weights, masks = [0.1, 0.2, 0.3, 0.4], [np.isin(range(N), list(s)) for s in sets]
    problem = tg.Problem(tg.SetFunction(len, N), allowed.built)
    draws = [swap_round(problem, zip(weights, masks, strict=True), rng) for _ in range(3000)]
    assert {frozenset(np.flatnonzero(draw)) for draw in draws} <= set(feasible)
    assert np.mean(draws, axis=0) == pytest.approx(np.dot(weights, masks), abs=0.035)


@pytest.mark.parametrize("name", ["cut", "directed_cut", "marketing"])
def test_exact_gradients_agree_with_the_sum_over_all_sets(name):
    rng = np.random.default_rng(0)
    case, x = OBJECTIVES[name](rng), rng.random(N) / 3
    chances = [np.where(np.isin(range(N), list(s)), x, 1 - x).prod() for s in SUBSETS]
    f = case.definition
    expected = [np.dot(chances, [f(s | {e}) - f(s - {e}) for s in SUBSETS]) for e in range(N)]
    assert case.built.multilinear_gradient()(x) == pytest.approx(expected)
