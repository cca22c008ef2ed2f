import numpy as np
import pandas as pd
import pytest
from sklearn.datasets import load_digits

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


@pytest.mark.parametrize("objective", ["facility_location", "feature_based"])
def test_greedy_picks_the_digits_that_apricot_picks(objective):
    apricot, digits = pytest.importorskip("apricot"), load_digits().data
    if objective == "facility_location":
        peer = apricot.FacilityLocationSelection(30, "cosine", optimizer="naive")
    else:
        peer = apricot.FeatureBasedSelection(30, "sqrt", optimizer="naive")
    theirs, ours = peer.fit(digits), tg.select(digits, 30, objective=objective, algorithm="greedy")
    assert ours.ranking == theirs.ranking.tolist() and ours.gains == pytest.approx(theirs.gains)


@pytest.mark.parametrize(("points", "needed"), [(27, 18), (45, 30), (81, 61)])
def test_auto_covers_steiners_triples_with_the_fewest_points(data_file, points, needed):
    triples = np.loadtxt(data_file(f"data.{points}"), int, skiprows=1)
    sets = [np.flatnonzero((triples == point + 1).any(axis=1)) for point in range(points)]
    assert tg.maximize(tg.Coverage(sets), tg.Cardinality(needed)).value == len(triples)
