"""What a NetworkX graph lists."""

from typing import Any

import numpy as np

from ...core.errors import file_error
from .listing import Listing
from .options import Options


def network_listing(origin: Any, network: Any, options: Options) -> Listing:
    place, edges = {node: i for i, node in enumerate(network)}, list(network.edges(data=True))
    u, v = np.array([(place[u], place[v]) for u, v, _ in edges], np.int64).reshape(-1, 2).T
    defaults = {kind: network.graph.get(f"{kind}_default", {}) for kind in ("node", "edge")}
    facts = [{**defaults["edge"], **data} for *_, data in edges]
    wanted = ["probability"] * options.probabilities + ["weight", "Weight", "value"]
    present = set().union(*facts)
    key, weights = options.weight or next((name for name in wanted if name in present), None), None
    if options.weight and key not in present:
        raise file_error(origin, f"no edge has the attribute {key!r}.")
    if key is not None and options.weighted is not False:
        try:
            weights = np.array([float(data.get(key, 1)) for data in facts])
        except (TypeError, ValueError) as error:
            raise file_error(origin, f"a weight is not a number ({error}).") from None
    nodes = [{**defaults["node"], **data} for data in network.nodes.values()]
    attributes = {name: [data.get(name) for data in nodes] for name in set().union(*nodes)}
    directed = network.is_directed()
    return Listing(list(place), u, v, weights, repr(key), directed, None, attributes, verbatim=True)
