"""Selections as files: a column of nodes, and for marketing one of products."""

import csv
import re
from dataclasses import replace
from pathlib import Path
from typing import Any

import numpy as np
import pyarrow as pa

from ...formats.keyed import FORMULA, UNKNOWN, Keys, keyed
from ...formats.tables import read_table
from ...graphs.rules.headings import find_column
from ...graphs.rules.table import Table
from ...objectives.marketing import Marketing


def write_selection(path: Path, labels: list[Any], with_products: bool) -> None:
    header = ["node", "product"] if with_products else ["node"]
    rows = [list(label) if with_products else [label] for label in labels]
    if path.suffix.lower() == ".parquet":
        import pyarrow.parquet as pq

        columns = {name: [row[i] for row in rows] for i, name in enumerate(header)}
        if not all(isinstance(node, int) and abs(node) < 2**63 for node in columns["node"]):
            columns["node"] = list(map(str, columns["node"]))
        pq.write_table(pa.table(columns), path)
        return
    with path.open("w", newline="", encoding="utf-8") as file:
        writer = csv.writer(
            file,
            "excel-tab" if path.suffix.lower() == ".tsv" else "excel",
            quoting=csv.QUOTE_NONNUMERIC,
        )
        writer.writerow(header)
        for node, *rest in rows:
            risky = isinstance(node, str) and FORMULA.match(node)
            writer.writerow([f"'{node}" if risky else node, *rest])


def read_selection(
    path: str, objective: Any, encoding: str | None, whole_nodes: bool = False
) -> list[int]:
    """With `whole_nodes`, a node without a product stands for all of its products."""
    table, marketing = read_table(path, encoding), isinstance(objective, Marketing)
    nodes = Keys("node", objective.graph.labels)
    products = objective.products if marketing else 1
    if len(table) == 1 and (products == 1 or whole_nodes):
        table = _unfolded(table, nodes, products * marketing)
    are_names = all(nodes.place(" ".join(cells)) != UNKNOWN for cells in table.head()[1:])
    if table.delimiter == " " and (
        not marketing or (are_names and len(table) > 1)
    ):  # one column, whose names may hold spaces
        names = pa.array([[" ".join(cells)] for cells in table.rows.to_pylist()])
        table = replace(table, rows=names)
    found = keyed(table, nodes, "product" if marketing else None)
    if len(found.header) > 1 and find_column(found.header, ["selected", "chosen"]) is not None:
        raise table.error(0, "list the selected nodes alone, without a column of flags.")
    body, elements = found.body, found.places
    body.refuse(elements == UNKNOWN, "this is not a node of the graph")
    has_products = marketing and (body.widths() > found.value).any()
    if whole_nodes and not has_products:
        return (np.unique(elements)[:, None] * products + np.arange(products)).ravel().tolist()
    if has_products or products > 1:
        body.refuse(body.widths() <= found.value, "expected a product too, or --products 1")
        named = body.numbers(found.value)
        wrong = ~np.isin(named, np.arange(products))
        body.refuse(wrong, f"expected a product from 0 to {products - 1} (see --products)")
        elements = elements * products + named.astype(int)
    repeated = np.ones(len(elements), np.bool_)
    repeated[np.unique(elements, return_index=True)[1]] = False
    body.refuse(repeated, "this is listed twice")
    return elements.tolist()


def _unfolded(line: Table, nodes: Keys, products: int) -> Table:
    """Several nodes on one line, as programs print them, with a row for each."""
    cells = line.head()[0]
    if nodes.place(" ".join(cells), escaped=True) != UNKNOWN:
        return line
    if any(nodes.place(cell, escaped=True) == UNKNOWN for cell in cells if cell):
        cells = [re.sub(r"^[\[({ '\"]+|[\])} '\"]+$", "", cell) for cell in cells]
    cells = list(filter(None, cells))
    if len(cells) == 2 and cells[1] in map(str, range(products)):
        if nodes.place(cells[1]) != UNKNOWN and cells[0] != cells[1]:
            raise line.error(0, "this may be two nodes, or a node and its product: add a header.")
        return line
    rows = pa.array([[cell] for cell in cells], pa.list_(pa.string()))
    return replace(line, rows=rows, lines=line.lines.repeat(len(cells))) if cells else line
