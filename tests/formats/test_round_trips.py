"""Whatever a library writes reads back equal, or is refused. TWINGREEDY_SEEDS runs more seeds."""

import os
import re

import networkx as nx
import numpy as np
import pytest

import twingreedy as tg
from tests.formats.files import listed, read
from tests.formats.writers import WRITERS, random_network

SEEDS = int(os.environ.get("TWINGREEDY_SEEDS", 48))
SIZES = (2, 3, 4, 5, 2, 3, 4, 5, 6, 7, 9, 12)
ADVICE = {
    "--format matrix": {"format": "matrix"},
    "--format edges": {"format": "edges"},
    "--format adjlist": {"format": "adjlist"},
    "--header": {"header": True},
    "--no-header": {"header": False},
    "matrix with --header": {"format": "matrix", "header": True},
    "or --no-header": {"format": "matrix", "header": False},
}


def expected(network, writer):
    keeps = writer.keeps.split()
    if "names" not in keeps:
        network = nx.convert_node_labels_to_integers(network, writer.first)
    arcs = network.to_directed().edges(data="weight")
    nodes = {node for node, degree in network.degree if degree or "isolated" in keeps}
    return nodes, {(u, v, weight if "weights" in keeps else 1) for u, v, weight in arcs}


def outcome(folder, data, writer, **options):
    try:
        graph = read(folder, data, writer.file, **options)
    except tg.InputError as error:
        return str(error)
    return set(graph.labels), listed(graph)


def cannot_tell(name, network):
    """Whether a graph that is read as such has the very same bytes."""
    if name == "counts from 0":  # nothing shows that they aren't from 1
        return network.degree[next(iter(network))] == 0
    if name == "bare adjlist":  # each row is a pair, below any title of one word
        return {len(line.split()) for line in list(nx.generate_adjlist(network))[1:]} == {2}
    return False


@pytest.mark.parametrize("name", WRITERS)
def test_a_graph_comes_back_equal_or_by_the_advice_of_its_refusal(tmp_path, name):
    writer, unasked = WRITERS[name], []
    for seed in range(SEEDS):
        network = random_network(np.random.default_rng(seed), SIZES[seed % len(SIZES)])
        if cannot_tell(name, network):
            continue
        data, right = writer.write(network), expected(network, writer)
        told = {} if "direction" in writer.keeps else {"directed": network.is_directed()}
        found = outcome(tmp_path, data, writer, **told)
        if network.number_of_edges() > len(network) + 1 > 9:  # else counts could be an edge
            unasked.append(found == right)
        if isinstance(found, str):
            advised = [each for flag, each in ADVICE.items() if re.search(flag, found)]
            assert right in [outcome(tmp_path, data, writer, **told, **x) for x in advised], (
                data,
                found,
            )
        else:
            assert found == right, data
    assert np.mean(unasked) > 1 / 2
