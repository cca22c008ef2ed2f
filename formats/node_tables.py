"""A value for each node or group, from a two-column file or from the graph's own attributes."""

import logging
from pathlib import Path
from typing import Any

from ..core.arrays import Floats
from ..core.checks import non_negative, whole_number
from ..core.errors import InputError, file_error
from ..graphs.graph import Graph
from ..graphs.rules.headings import NAMES, find_column
from ..graphs.rules.names import as_integer, lookalikes
from ..graphs.rules.table import MOST_TITLES, Table
from .keyed import UNKNOWN, Keyed, Keys, keyed, read_table

_notes = logging.getLogger("twingreedy")


def read_groups(graph: Graph, where: str, encoding: str | None = None) -> list[str]:
    groups = [as_integer(str(group)) for group in _per_node(graph, where, "group", encoding)]
    for pair in lookalikes(sorted(set(groups)))[:1]:
        _notes.info(f"{where}: {pair} are different groups.")
    for name in sorted({"NA", "NaN", "nan", "null", "None"}.intersection(groups)):
        _notes.info(f"{where}: {name!r} is taken for a group's name, not for a missing one.")
    return groups


def read_costs(graph: Graph, where: str, encoding: str | None = None) -> Floats:
    return non_negative("Costs", _per_node(graph, where, "cost", encoding))


def read_caps(
    graph: Graph, groups: list[str], where: str, encoding: str | None = None
) -> dict[str, int]:
    """From a file keyed by group; or from a file or attribute that gives each node its group's."""
    table = read_table(where, encoding) if Path(where).exists() else None
    keys = Keys("group", sorted(set(groups)))
    if table and not _is_by_node(table, Keys("node", graph.labels)):
        pairs = zip(keys.names, _values(keyed(table, keys, "cap"), keys, "cap"), strict=True)
    else:
        pairs = zip(groups, _per_node(graph, where, "cap", encoding), strict=True)
    caps: dict[str, int] = {}
    for group, cap in pairs:
        if caps.setdefault(group, whole_number(f"{where}: the cap of {group!r}", cap)) != cap:
            raise file_error(where, f"the nodes of group {group!r} disagree on its cap.")
    return caps


def _is_by_node(table: Table, nodes: Keys) -> bool:
    """Groups and nodes may both be numbers, so only a row for every node shows that it is."""
    for cells in table.head()[:MOST_TITLES]:
        node, group = (find_column(cells, NAMES[kind]) for kind in ("node", "group"))
        if node is None and group is not None:
            return False
    return len(set(keyed(table, nodes, "cap").places) - {UNKNOWN}) == len(nodes.names)


def _per_node(graph: Graph, where: str, what: str, encoding: str | None) -> list[Any]:
    keys = Keys("node", graph.labels)
    if Path(where).exists():
        return _values(keyed(read_table(where, encoding), keys, what), keys, what)
    if where not in graph.attributes:
        known = ", ".join(sorted(graph.attributes)) or "none"
        raise InputError(f"{where} is neither a file nor a node attribute (the graph has {known}).")
    values = [None if value != value else value for value in graph.attributes[where]]  # NaN
    if lacking := _lacking(keys, values, what):
        raise InputError(f"The attribute {where!r}: {lacking}; add it.")
    return values


def _values(found: Keyed, keys: Keys, what: str) -> list[Any]:
    known = found.places != UNKNOWN
    body, strays = found.body.where(known), found.body.where(~known)
    column = body.column if what == "group" else body.numbers
    listed = column(found.value).tolist()
    values: list[Any] = [None] * len(keys.names)
    for row, (place, own) in enumerate(zip(found.places[known].tolist(), listed, strict=True)):
        if what != "group" and own < 0:
            raise body.error(row, f"a {what} can't be negative.")
        if values[place] not in (None, own):
            raise body.error(row, f"{keys.names[place]!r} is listed with two {what}s; keep one.")
        values[place] = own
    if lacking := _lacking(keys, values, what):
        stray = f" Line {strays.lines[-1]} names no known {keys.kind}." if len(strays) else ""
        raise file_error(body.path, f"{lacking}; add it.{stray}")
    if len(strays):
        _notes.info(f"{body.path}: rows that name no {keys.kind}, and are left out: {len(strays)}.")
    return values


def _lacking(keys: Keys, values: list[Any], what: str) -> str:
    names = [name for name, value in zip(keys.names, values, strict=True) if value in (None, "")]
    return f"{keys.kind} {names[0]!r} has no {what} ({len(names)} in all)" if names else ""
