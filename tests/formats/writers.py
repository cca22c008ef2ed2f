"""A network as pandas, NetworkX and SciPy write it in each format, and what each keeps of it."""

import json
from collections.abc import Callable
from typing import NamedTuple

import networkx as nx
import numpy as np
import scipy.io
from scipy import sparse

from tests.formats.files import written


class Writer(NamedTuple):
    write: Callable
    keeps: str  # of: names, isolated (nodes), weights, direction
    first: int = 0  # its number for the first node, if it drops their names
    file: str = "graph"


def edges(network):
    frame = nx.to_pandas_edgelist(network)
    return frame.sample(frac=1, random_state=len(frame)).reset_index(drop=True)


def matrix(network):
    return nx.to_pandas_adjacency(network)


def lines(generate, **options):
    return lambda network: "\n".join(generate(network, **options)) + "\n"


def counted(first, weighted):
    def write(network):
        numbered = nx.convert_node_labels_to_integers(network, first)
        rows = edges(numbered).iloc[:, : 2 + weighted].to_csv(sep=" ", header=False, index=False)
        return f"{len(network)} {network.number_of_edges()}\n{rows}"

    return write


def excel(frame, **options):
    return written(lambda to: frame.to_excel(to, **options))


def array(network):
    return nx.to_scipy_sparse_array(network)


def market(entries, network):
    symmetry = "general" if network.is_directed() else "symmetric"
    return written(lambda to: scipy.io.mmwrite(to, entries, symmetry=symmetry))


ROWS, ALL = "names weights", "names isolated weights direction"
SQUARE, BARE = "names isolated weights", "isolated weights"
WRITERS = {
    "csv": Writer(lambda g: edges(g).to_csv(index=False), ROWS),
    "indexed csv": Writer(lambda g: edges(g).to_csv(sep=";", decimal=","), ROWS),
    "headless csv": Writer(lambda g: edges(g).to_csv(index=False, header=False), ROWS),
    "pairs": Writer(lambda g: edges(g).iloc[:, :2].to_csv(sep="\t", index=False, header=False), "names"),
    "parquet": Writer(lambda g: edges(g).to_parquet(), ROWS),
    "xlsx": Writer(lambda g: excel(edges(g)), ROWS),
    "headless xlsx": Writer(lambda g: excel(edges(g), index=False, header=False), ROWS),
    "edgelist": Writer(lines(nx.generate_edgelist), ROWS),
    "weighted edgelist": Writer(lines(nx.generate_edgelist, data=["weight"]), ROWS),
    "bare edgelist": Writer(lines(nx.generate_edgelist, data=False), "names"),
    "counts from 0": Writer(counted(0, True), BARE),
    "counts from 1": Writer(counted(1, True), BARE, 1),
    "counted pairs": Writer(counted(1, False), "isolated", 1),
    "labelled matrix": Writer(lambda g: matrix(g).to_csv(), SQUARE),
    "shuffled matrix": Writer(lambda g: matrix(g).iloc[::-1].to_csv(sep="\t"), SQUARE),
    "blank matrix": Writer(lambda g: matrix(g).replace(0, np.nan).to_csv(), SQUARE),
    "headed matrix": Writer(lambda g: matrix(g).to_csv(index=False), SQUARE),
    "indexed matrix": Writer(lambda g: matrix(g).to_csv(header=False), SQUARE),
    "matrix in Parquet": Writer(lambda g: matrix(g).rename(columns=str).to_parquet(), SQUARE),
    "matrix in xlsx": Writer(lambda g: excel(matrix(g)), SQUARE),
    "bare matrix": Writer(lambda g: written(lambda to: np.savetxt(to, matrix(g))), BARE),
    "whole matrix": Writer(lambda g: written(lambda to: np.savetxt(to, matrix(g) > 0, "%d")), "isolated"),
    "npz": Writer(lambda g: written(lambda to: sparse.save_npz(to, array(g))), BARE),
    "mtx": Writer(lambda g: market(array(g), g), f"{BARE} direction", 1),
    "dense mtx": Writer(lambda g: market(array(g).toarray(), g), f"{BARE} direction", 1),
    "adjlist": Writer(lambda g: written(lambda to: nx.write_adjlist(g, to)), "names isolated"),
    "bare adjlist": Writer(lines(nx.generate_adjlist), "names isolated"),
    "sif": Writer(lambda g: "".join(f"{u} pp {v}\n" for u, v in g.edges), "names", file="g.sif"),
    "gml": Writer(lines(nx.generate_gml), ALL),
    "graphml": Writer(lines(nx.generate_graphml), ALL),
    "gexf": Writer(lines(nx.generate_gexf), ALL),
    "pajek": Writer(lambda g: lines(nx.generate_pajek)(nx.relabel_nodes(g, str)), ALL),
    "json": Writer(lambda g: json.dumps(nx.node_link_data(g, edges="links")), ALL),
    "cytoscape": Writer(lambda g: json.dumps(nx.cytoscape_data(g)), ALL),
}  # fmt: skip


def random_network(rng, n):
    """With at least one edge, in a random order of nodes."""
    directed, names = bool(rng.integers(2)), rng.integers(4)
    labels = [range(n), range(1, n + 1), rng.choice(30, n, replace=False).tolist(), "abcdefghijkl"]
    labels = list(labels[names])[:n]
    network = nx.DiGraph() if directed else nx.Graph()
    network.add_nodes_from(labels if rng.integers(2) else [labels[i] for i in rng.permutation(n)])
    scale = rng.choice([1, 1, 0.25])
    for _ in range(rng.integers(1, 2 * n + 1)):
        u, v = rng.choice(n, 2, replace=False)
        weight = int(rng.integers(1, 5))
        network.add_edge(labels[u], labels[v], weight=weight if scale == 1 else weight / 4)
    return network
