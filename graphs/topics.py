"""Graphs whose arcs have a probability for each topic, as Flixster's circulates."""

from dataclasses import replace
from pathlib import Path

import numpy as np
import pandas as pd

from twingreedy.core.arrays import Floats, frozen
from twingreedy.core.errors import file_error
from twingreedy.graphs.edge_list import indexed, records
from twingreedy.graphs.graph import Graph


def read_topic_graph(arcs: Path, products: Path) -> tuple[Graph, Floats]:
    """The graph, and each product's probability on each arc.

    `arcs` has lines `u v p_1 ... p_z`, and `products` a line of z topic weights for each product.
    Repeats of an arc are independent chances, and loops are dropped.
    """
    mixes = np.array([_shares(products, *record) for record in records(products, least=1)])
    ends, chances = [], []
    for line, fields in records(arcs):
        if len(fields) != 2 + mixes.shape[1]:
            problem = f"expected two nodes and {mixes.shape[1]} topics, as in {products}."
            raise file_error(arcs, problem, line)
        ends += fields[:2]
        chances.append(_shares(arcs, line, fields[2:]))
    if (totals := mixes.sum(axis=1)).max() > 1 + 1e-3:
        raise file_error(
            products, f"the weights of product {totals.argmax() + 1} add up to over 1."
        )
    labels, nodes = indexed(ends)
    sources, targets = nodes[::2], nodes[1::2]
    misses = pd.DataFrame(1 - np.minimum(np.array(chances) @ mixes.T, 1))[sources != targets]
    in_arc_order = misses.groupby((sources * len(labels) + targets)[sources != targets]).prod()
    graph = Graph.from_edges(len(labels), sources, targets, directed=True)
    return replace(graph, label_array=frozen(labels)), 1 - in_arc_order.to_numpy().T


def _shares(path: Path, line: int, fields: list[str]) -> Floats:
    try:
        shares = list(map(float, fields))
        if all(0 <= share <= 1 for share in shares):
            return np.array(shares)
    except ValueError:
        pass
    raise file_error(path, f"expected numbers from 0 to 1, not {' '.join(fields)[:60]!r}.", line)
