"""Graphs that NetworkX holds or parses."""

import re
from typing import Any

import numpy as np

from twingreedy.core.errors import file_error
from twingreedy.graphs.readers.content import Source
from twingreedy.graphs.readers.listing import Listing, Options


def gml(path: Source, text: str, options: Options) -> Listing:
    import networkx as nx

    # Files repeat edges without saying so, which NetworkX would refuse.
    text = re.sub(r"(?m)^\s*multigraph\s+0", "", text)
    text = re.sub(r"\bgraph\s*\[", "graph [ multigraph 1 ", text, count=1)
    return _parsed(path, lambda: nx.parse_gml(text, label="id"), options)


def graphml(path: Source, text: str, options: Options) -> Listing:
    import networkx as nx

    if "<!ENTITY" in text:
        raise file_error(path, "XML entities can unpack without limit; save it without them.")
    return _parsed(path, lambda: nx.parse_graphml(text.lstrip(), force_multigraph=True), options)


def _parsed(path: Source, parse: Any, options: Options) -> Listing:
    """Nodes go by their labels, if all have one of their own."""
    try:
        network = parse()
    except Exception as error:  # these parsers raise whatever a broken file runs them into
        raise file_error(path, f"can't be parsed ({error}); is it whole?") from None
    labels = [str(data.get("label", "")).strip() for data in network.nodes.values()]
    named = all(labels) and len(set(labels)) == len(labels)
    return network_listing(path, network, options, labels if named else list(map(str, network)))


def network_listing(origin: Any, network: Any, options: Options, names: list[Any]) -> Listing:
    place, edges = {node: i for i, node in enumerate(network)}, list(network.edges(data=True))
    ends = np.array([(place[u], place[v]) for u, v, _ in edges], np.int64).reshape(-1, 2).T
    defaults = {kind: network.graph.get(f"{kind}_default", {}) for kind in ("node", "edge")}
    present = {key for *_, data in edges for key in data} | set(defaults["edge"])
    wanted = [options.weight] if options.weight else ["weight", "Weight", "value"]
    key, weights = next((name for name in wanted if name in present), None), None
    if key is None and options.weight:
        raise file_error(origin, f"no edge has the attribute {options.weight!r}.")
    if key is not None and options.weighted is not False:
        try:
            weights = np.array(
                [float(data.get(key, defaults["edge"].get(key, 1))) for *_, data in edges]
            )
        except (TypeError, ValueError) as error:
            raise file_error(origin, f"a weight is not a number ({error}).") from None
    nodes = [{**defaults["node"], **data} for data in network.nodes.values()]
    attributes = {name: [data.get(name) for data in nodes] for name in set().union(*nodes)}
    directed = network.is_directed()
    return Listing(names, ends[0], ends[1], weights, f"{key!r}", directed, None, attributes)
