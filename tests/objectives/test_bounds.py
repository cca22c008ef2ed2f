import numpy as np
import pytest

import twingreedy as tg
from tests.cases import CONSTRAINTS, OBJECTIVES, OF_TABLES, SUBSETS

BOUNDED = {n: f for n, f in OBJECTIVES.items() if "revenue" not in n and "set" not in n} | OF_TABLES


@pytest.mark.parametrize("name", BOUNDED)
def test_no_bound_is_below_the_optimum(name):
    ratios = []
    for seed, constraint in enumerate(2 * [c for c in CONSTRAINTS if "oracle" not in c]):
        rng = np.random.default_rng(seed)
        f, allowed = BOUNDED[name](rng), CONSTRAINTS[constraint](rng)
        optimum = max(f.definition(s) for s in SUBSETS if allowed.definition(s))
        bound = tg.upper_bound(f.built, allowed.built)
        assert bound >= optimum, (seed, constraint)
        ratios.append(optimum / bound if bound else 1)
    assert np.median(ratios) > 0.6  # infinity would be a bound too


def test_where_no_bound_is_known_there_is_none():
    assert tg.maximize(tg.SetFunction(len, 3), certify=True).upper_bound is None


def test_the_bound_sees_what_two_hubs_lose_by_being_neighbours():
    hubs, leaves = [0] * 3000 + [1] * 3000, range(2, 6002)
    cut = tg.Cut(tg.Graph.from_edges(6002, [0, *hubs], [1, *leaves], [500] + [1] * 6000))
    assert tg.upper_bound(cut, tg.Cardinality(2)) == pytest.approx(6000, rel=1e-3)
