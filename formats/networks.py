"""GML and GraphML, which NetworkX parses.

It is told that every file is a directed multigraph, so that it keeps each edge as it is listed.
"""

import re
from collections.abc import Callable
from dataclasses import replace
from typing import Any

from ..core.errors import Source, file_error
from ..graphs.rules.listing import Listing
from ..graphs.rules.networks import network_listing
from ..graphs.rules.options import Options


def gml(path: Source, text: str, options: Options) -> Listing:
    import networkx as nx

    said = set()

    def rewritten(found: re.Match[str]) -> str:
        if found["key"] == "directed":
            said.add(found["value"] == "1")
        # Without a point, NetworkX would read 1e+05 as 1.
        return "" if found["key"] else f"{found['digits']}.0" if found["digits"] else found[0]

    settings = r"\b(?P<key>directed|multigraph)\s+(?P<value>[01])\b"
    text = re.sub(
        rf'"[^"]*"|{settings}|(?<=\s)(?P<digits>[-+]?\d+)(?=[eE][-+]?\d)', rewritten, text
    )
    text = re.sub(r"\bgraph\s*\[", "graph [ directed 1 multigraph 1 ", text, count=1)
    return _parsed(path, lambda: nx.parse_gml(text, label="id"), said, options)


def graphml(path: Source, text: str, options: Options) -> Listing:
    import networkx as nx

    if "<!ENTITY" in text:
        raise file_error(path, "XML entities can unpack without limit; save it without them.")
    default = bool(re.search(r"""edgedefault\s*=\s*["']directed""", text))
    own = r"""(<edge\b[^>]*?)\sdirected\s*=\s*["'](\w+)["']"""
    kinds = [kind in ("true", "1") for _, kind in re.findall(own, text)]
    said = {*kinds, *[default] * (len(kinds) < max(len(re.findall(r"<edge\b", text)), 1))}
    text = re.sub(r"""\sedgedefault\s*=\s*["']\w+["']""", "", re.sub(own, r"\1", text))
    text = re.sub(r"<graph\b", '<graph edgedefault="directed"', text).lstrip()
    return _parsed(path, lambda: nx.parse_graphml(text, force_multigraph=True), said, options)


def _parsed(path: Source, parse: Callable[[], Any], said: set[bool], options: Options) -> Listing:
    """`said` holds what the file says of direction. Nodes go by their labels or names, if all
    have one of their own."""
    try:
        network = parse()
    except Exception as error:  # these parsers raise whatever a broken file runs them into
        raise file_error(path, f"can't be parsed ({error}); is it whole?") from None
    if len(said) > 1 and options.directed is None:
        raise file_error(path, "it mixes edge types: give --directed or --undirected.")
    names = list(map(str, network))
    for key in ("name", "label"):
        labels = [str(data.get(key, "")).strip() for data in network.nodes.values()]
        names = labels if all(labels) and len(set(labels)) == len(labels) else names
    listing = network_listing(path, network, options)
    return replace(listing, names=names, verbatim=False, directed=True in said)
