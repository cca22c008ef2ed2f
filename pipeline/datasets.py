"""The targets of conf/dataset."""

from dataclasses import dataclass

import numpy as np

from twingreedy.core.arrays import Floats, Ints
from twingreedy.core.checks import flag, whole_number
from twingreedy.graphs import generators
from twingreedy.graphs.edge_list import read_graph
from twingreedy.graphs.graph import Graph
from twingreedy.pipeline.downloads import obtain


@dataclass(frozen=True)
class Dataset:
    graph: Graph
    groups: Ints | None = None
    costs: Floats | None = None
    rr_sets: int = 1_000_000
    seed: int = 0


def er(n: int, p: float, groups: int, rr_sets: int, seed: int) -> Dataset:
    return _benchmark(generators.erdos_renyi(n, p, _rng(seed, 0)), groups, rr_sets, seed)


def ba(n: int, m: int, groups: int, rr_sets: int, seed: int) -> Dataset:
    return _benchmark(generators.barabasi_albert(n, m, _rng(seed, 0)), groups, rr_sets, seed)


def social(n: int, arcs: int, exponent: float, groups: int, rr_sets: int, seed: int) -> Dataset:
    return _benchmark(generators.chung_lu(n, arcs, exponent, _rng(seed, 0)), groups, rr_sets, seed)


def snap(url: str, sha256: str, directed: bool, groups: int, rr_sets: int, seed: int) -> Dataset:
    return _benchmark(read_graph(obtain(url, sha256), directed), groups, rr_sets, seed)


def file(
    path: str, directed: bool | None, weighted: bool | None, rr_sets: int, seed: int
) -> Dataset:
    """A user's graph gets no random groups or costs."""
    directed = None if directed is None else flag("directed", directed)
    weighted = None if weighted is None else flag("weighted", weighted)
    return Dataset(read_graph(path, directed, weighted), rr_sets=rr_sets, seed=seed)


def _benchmark(graph: Graph, groups: int, rr_sets: int, seed: int) -> Dataset:
    labels = _rng(seed, 1).integers(whole_number("groups", groups, least=1), size=graph.n)
    return Dataset(graph, labels, _rng(seed, 2).random(graph.n), rr_sets, seed)


def _rng(seed: int, purpose: int) -> np.random.Generator:
    # Never the stream of an algorithm's equal seed, or its coins would follow the costs.
    return np.random.default_rng([whole_number("dataset.seed", seed), purpose, 1])
