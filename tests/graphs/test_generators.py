import numpy as np
import pytest

from twingreedy.graphs.generators import barabasi_albert, chung_lu, erdos_renyi


def test_erdos_renyi_has_its_density_and_uniform_weights():
    graph = erdos_renyi(400, 0.3, np.random.default_rng(0))
    assert graph.edges == pytest.approx(0.3 * 400 * 399 / 2, rel=0.02)
    assert np.quantile(graph.weights, [0, 0.5, 1]) == pytest.approx([0, 0.5, 1], abs=0.02)


def test_barabasi_albert_has_the_known_share_of_least_degrees():
    graph = barabasi_albert(5000, 3, np.random.default_rng(0))
    assert graph.edges == (5000 - 3) * 3
    assert np.mean(np.diff(graph.indptr) == 3) == pytest.approx(2 / (3 + 2), abs=0.03)


def test_chung_lu_has_its_arcs_and_a_heavy_tail():
    graph = chung_lu(2000, 20_000, 2.3, np.random.default_rng(0))
    assert graph.directed and graph.edges == 20_000
    assert min(np.diff(graph.indptr).max(), np.bincount(graph.indices).max()) > 20 * 10
