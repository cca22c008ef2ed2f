"""A value for each node or group, from a two-column file or from the graph's own attributes."""

import logging
from collections.abc import Collection
from pathlib import Path

import numpy as np

from twingreedy.core.arrays import Floats
from twingreedy.core.checks import non_negative, whole_number
from twingreedy.core.errors import InputError, file_error
from twingreedy.graphs.graph import Graph
from twingreedy.graphs.readers.content import Source, decode, read_bytes
from twingreedy.graphs.readers.table import Table, find_column, parquet_table, text_table

NODE_COLUMNS = ("node", "nodeid", "id", "name", "label", "vertex")
_COLUMNS = {
    "group": ("group", "community", "department", "category", "class"),
    "cost": ("cost", "price"),
    "cap": ("cap", "limit", "k"),
}


def read_table(path: Source, encoding: str | None = None) -> Table:
    if (content := read_bytes(path)).startswith(b"PAR1"):
        return parquet_table(path, content)
    return text_table(path, decode(path, content, encoding)[0])


def read_groups(graph: Graph, where: str, encoding: str | None = None) -> list[str]:
    return [str(group) for group in _per_node(graph, where, "group", encoding)]


def read_costs(graph: Graph, where: str, encoding: str | None = None) -> Floats:
    return non_negative("Costs", _per_node(graph, where, "cost", encoding))


def read_caps(
    graph: Graph, groups: list[str], where: str, encoding: str | None = None
) -> dict[str, int]:
    """From a file keyed by group; or from a file or attribute that gives each node its group's."""
    caps: dict[str, int] = {}
    if Path(where).exists():
        table = read_table(where, encoding)
        keys = {row[0].strip() for row in table.rows[1:].to_pylist()}
        if not keys or (keys & set(groups) and len(table) < graph.n):
            listed = _keyed(table, set(groups), "cap", "group")
            return {name: whole_number(f"The cap of {name!r}", cap) for name, cap in listed.items()}
    for group, cap in zip(groups, _per_node(graph, where, "cap", encoding), strict=True):
        if caps.setdefault(group, whole_number(f"The cap of {group!r}", cap)) != cap:
            raise file_error(where, f"the nodes of group {group!r} disagree on its cap.")
    return caps


def _per_node(graph: Graph, where: str, what: str, encoding: str | None) -> list:
    names = list(map(str, graph.labels))
    if Path(where).exists():
        listed = _keyed(read_table(where, encoding), set(names), what, "node")
        values = [listed.get(name) for name in names]
    elif where in graph.attributes:
        values = list(graph.attributes[where])
    else:
        known = ", ".join(sorted(graph.attributes)) or "none"
        raise InputError(
            f"{where} is neither a file nor a node attribute (the graph has: {known})."
        )
    if lacking := [name for name, value in zip(names, values, strict=True) if value in (None, "")]:
        raise file_error(
            where, f"node {lacking[0]!r} has no {what} ({len(lacking)} in all); add it."
        )
    return values


def _keyed(table: Table, known: Collection[str], what: str, key_name: str) -> dict:
    key, value, head = 0, 1, table.head()
    key_names = NODE_COLUMNS if key_name == "node" else _COLUMNS["group"]
    for row, cells in enumerate(head[:10]):
        if cells[0] in known:
            break
        named = find_column(cells, key_names), find_column(cells, _COLUMNS[what])
        if sum(map(bool, cells)) > 1 and named != (None, None):
            if None in named and sum(map(bool, cells)) > 2:
                raise table.error(row, f"call two of its columns {key_name} and {what}.")
            key = named[0] if named[0] is not None else int(named[1] == 0)
            value, table = named[1] if named[1] is not None else int(key == 0), table.after(row + 1)
            break
    else:
        row = 0
    if table.delimiter == " " and (key, value) == (0, 1) and len(head[row:]) == len(table.head()):
        table.after(row).refuse(table.after(row).widths() > 2, "put names with spaces in quotes")
    keys = [cells[key].strip() if len(cells) > key else "" for cells in table.rows.to_pylist()]
    wanted = np.array([each in known for each in keys], bool)
    if not wanted.all():
        note = f"{table.path}: rows that name no {key_name}, and are left out: {(~wanted).sum()}."
        logging.getLogger("twingreedy").info(note)
    table = table.where(wanted)
    values = table.column(value).to_pylist() if what == "group" else table.numbers(value).tolist()
    listed: dict = {}
    for row, (name, own) in enumerate(zip(table.column(key).to_pylist(), values, strict=True)):
        if what != "group" and own < 0:
            raise table.error(row, f"a {what} can't be negative.")
        if listed.setdefault(name, own) != own:
            raise table.error(row, f"{name!r} is listed with two {what}s; keep one.")
    return listed
