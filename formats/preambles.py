"""What KONECT and SNAP say of a graph in the comments above its edges."""

import re
from dataclasses import replace

import numpy as np

from ..core.errors import Source, file_error
from ..graphs.rules.listing import Listing
from ..graphs.rules.names import declared


def as_described(path: Source, listing: Listing, text: str) -> Listing:
    start = text[:2000]
    if konect := re.match(r"\s*%\s*(a?sym|bip)\b.*(?:\n%\s*(\d+)(?:[ \t]+(\d+))?)?", start):
        kind, edges, nodes = konect.groups()
        listing = replace(listing, directed=kind == "asym")
        listing = _two_sided(listing) if kind == "bip" else _with_isolated(path, listing, nodes)
    else:
        counted = re.search(r"(?m)^# Nodes: \d+ Edges: (\d+)", start)
        edges = counted and counted[1]
        if said := re.search(r"(?mi)^# (un)?directed graph", start):
            # SNAP also heads undirected graphs so, when it lists each edge both ways.
            listing = replace(listing, directed=not said[1] and (listing.has_one_way() or None))
    if edges and (rows := len(listing.sources)) not in (int(edges), 2 * int(edges)):
        problem = f"its header says {int(edges):,} edges, but it has {rows:,}; is it whole?"
        raise file_error(
            path, problem, int(listing.lines[-1]) if listing.lines is not None else None
        )
    return listing


def _with_isolated(path: Source, listing: Listing, nodes: str | None) -> Listing:
    ids = listing.names
    if not (nodes and isinstance(ids, np.ndarray) and 1 <= ids[0] <= ids[-1] <= int(nodes)):
        return listing
    sources, targets = ids[listing.sources] - 1, ids[listing.targets] - 1
    return replace(listing, names=declared(path, int(nodes)), sources=sources, targets=targets)


def _two_sided(listing: Listing) -> Listing:
    """Each side numbers its nodes from 1."""
    (left, sources), (right, targets) = (
        np.unique(ends, return_inverse=True) for ends in (listing.sources, listing.targets)
    )
    sides = {"left": left, "right": right}
    return replace(
        listing,
        names=[f"{side}:{listing.names[i]}" for side, own in sides.items() for i in own],
        sources=sources,
        targets=targets + len(left),
        attributes={"side": [side for side, own in sides.items() for _ in own]},
        notes=[*listing.notes, "bipartite, so nodes are called left:ID and right:ID"],
    )
