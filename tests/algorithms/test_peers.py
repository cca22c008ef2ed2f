import numpy as np
import pandas as pd
import pytest

import twingreedy as tg

pytestmark = pytest.mark.slow


@pytest.mark.parametrize("kind", ["cut", "facility_location"])
def test_greedy_gets_the_values_that_apricot_gets(kind):
    apricot = pytest.importorskip("apricot")
    matrix = np.triu(np.random.default_rng(0).random((120, 120)), 1)
    matrix += matrix.T
    if kind == "cut":
        ours, peer = tg.Cut(tg.Graph.from_scipy(matrix)), apricot.GraphCutSelection
    else:
        ours, peer = tg.FacilityLocation(matrix), apricot.FacilityLocationSelection
    theirs = peer(12, metric="precomputed", optimizer="naive").fit(matrix)
    result = tg.maximize(ours, tg.Cardinality(12), "greedy")
    assert result.selected == sorted(theirs.ranking)
    assert result.value == pytest.approx(theirs.gains.sum())


def test_auto_and_its_bound_bracket_the_published_max_cuts(data_file):
    for known in pd.read_csv(data_file("reference_values.csv")).itertuples():
        u, v, weights = np.loadtxt(data_file(known.instance), dtype=int, skiprows=1).T
        cut = tg.Cut(tg.Graph.from_edges(known.nodes, u - 1, v - 1, weights))
        result = tg.maximize(cut, certify=True)
        assert result.value >= known.value * (1 if known.kind == "optimum" else 0.99), known
        assert result.upper_bound >= known.value, known
