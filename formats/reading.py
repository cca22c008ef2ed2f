"""Graphs from files: find the format, list its edges, and apply one set of rules to them."""

import logging
import re
from dataclasses import dataclass, replace
from typing import Any

from ..core.errors import Source, file_error, unknown_name
from ..graphs.graph import Graph
from ..graphs.rules.edge_table import edge_table
from ..graphs.rules.listing import Listing, assemble
from ..graphs.rules.options import Options, options_of
from . import counted, networks
from .bulk import bulk_edge_list
from .decoding import decode
from .edge_list import edge_list
from .packing import unpack
from .pajek import pajek
from .parquet import parquet_table

_LARGE, _START = 2**20, 20_000  # bytes
_FORMATS = {
    "edges": edge_list,
    "mtx": counted.matrix_market,
    "metis": counted.metis,
    "dimacs": counted.dimacs,
    "gset": counted.gset,
    "pajek": pajek,
    "gml": networks.gml,
    "graphml": networks.graphml,
}
_TABLES = ("csv", "tsv", "parquet")  # other names for "edges"
_SIGNS = {
    "mtx": r"(?i)\A\s*%+\s*MatrixMarket",
    "graphml": r"\A\s*(?=<)(?s:.*)<graphml",
    "gml": r"(?m)^\s*graph\s*\[",
    "pajek": r"(?mi)^\s*\*vertices\s",
    "dimacs": r"(?m)\A(?:\s*c.*\n)*\s*p +[a-z]+ +\d+ +\d+",
    "gset": r"\A\s*\d+[ \t]+\d+\s*\n\s*\d+[ \t]+\d+[ \t]+\S",
    "XML or HTML": r"\A\s*<(\?xml|gexf|(?i:!doctype|html))",
    "JSON": r'\A\s*(\{\s*"|\[\s*[\[{])',
}


@dataclass(frozen=True)
class Reading:
    graph: Graph
    loops: int
    direction_assumed: bool


def read_graph(
    path: Source, directed: bool | None = None, weighted: bool | None = None, **options: Any
) -> Graph:
    """`directed` and `weighted` are as the file says unless given. The other options are those of
    the command line: format, encoding, delimiter, header, source, target, weight, probabilities."""
    return read(path, options_of(directed=directed, weighted=weighted, **options)).graph


def read(path: Source, options: Options) -> Reading:
    if options.format not in (None, *_FORMATS, *_TABLES):
        raise unknown_name("format", options.format, [*_FORMATS, *_TABLES])
    kind, listing, note = _listing(path, options)
    parts = assemble(path, listing, options)
    reading = Reading(Graph.assembled(parts), parts.loops, parts.direction_assumed)
    description = "; ".join(filter(None, [f"format {kind}", parts.description, note]))
    logging.getLogger("twingreedy").info(f"{path}: {description}.")
    return reading


def _listing(path: Source, options: Options) -> tuple[str, Listing, str | None]:
    """With its format, and any note on the encoding."""
    name, content = unpack(path)
    if content.startswith(b"PAR1"):
        table = parquet_table(path, content)
        return "parquet", edge_table(table, replace(options, header=True)), None
    if len(content) > _LARGE and b"\0" not in content[:_START]:
        start, note = decode(path, content[: content.rfind(b"\n", 0, _START) + 1], options.encoding)
        edges = start and _format_of(path, name, start, options) == "edges"
        if edges and (listing := bulk_edge_list(path, content, start, options)):
            return "edges", listing, note
    text, note = decode(path, content, options.encoding)
    kind = _format_of(path, name, text[:_START], options)
    return kind, _FORMATS[kind](path, text, options), note


def _format_of(path: Source, name: str, start: str, options: Options) -> str:
    tabular = ["source", "target", "header", "delimiter"]
    found = next((kind for kind, sign in _SIGNS.items() if re.search(sign, start)), "edges")
    kind = options.format or ("metis" if name.endswith((".graph", ".metis")) else found)
    if kind in ("edges", *_TABLES):
        return "edges"
    if kind not in _FORMATS:
        raise file_error(path, f"this is {kind}, not a format that we read: save it as CSV or GML.")
    for option in tabular + ["weight"] * (kind not in ("gml", "graphml")):
        if getattr(options, option) is not None:
            raise file_error(path, f"--{option} has no meaning in the format {kind}.")
    return kind
