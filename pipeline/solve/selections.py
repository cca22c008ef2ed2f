"""Selections as files: a column of nodes, and for marketing one of products."""

import csv
import re
from pathlib import Path
from typing import Any

from twingreedy.graphs.readers.node_tables import NODE_COLUMNS, read_table
from twingreedy.graphs.readers.table import find_column
from twingreedy.objectives.marketing import Marketing

# A spreadsheet runs a cell that starts with one of these as a formula, but not after an apostrophe.
_RISKY = r"'*[=+\-@\t\r]"


def write_selection(path: Path, labels: list[Any], with_products: bool) -> None:
    header = ["node", "product"] if with_products else ["node"]
    rows = [list(label) if with_products else [label] for label in labels]
    if path.suffix.lower() == ".parquet":
        import pyarrow as pa
        import pyarrow.parquet as pq

        columns = {name: [row[i] for row in rows] for i, name in enumerate(header)}
        if not all(isinstance(node, int) and abs(node) < 2**63 for node in columns["node"]):
            columns["node"] = list(map(str, columns["node"]))
        pq.write_table(pa.table(columns), path)
        return
    with path.open("w", newline="", encoding="utf-8") as file:
        writer = csv.writer(file, quoting=csv.QUOTE_NONNUMERIC)
        writer.writerow(header)
        for node, *rest in rows:
            risky = isinstance(node, str) and re.match(_RISKY, node)
            writer.writerow([f"'{node}" if risky else node, *rest])


def read_selection(path: str, objective: Any, encoding: str | None) -> list[int]:
    table, node_column, product_column = read_table(path, encoding), 0, 1
    place = {str(label): i for i, label in enumerate(objective.graph.labels)}
    for row, cells in enumerate(table.head()[:10]):
        named = find_column(cells, NODE_COLUMNS)
        if named is not None and (cells[named] == "node" or cells[named] not in place):
            product = find_column(cells, ["product"])
            table, node_column = table.after(row + 1), named
            product_column = 1 if product is None else product
            break
        if cells[0] in place:
            break
    marketing = isinstance(objective, Marketing)
    names = table.column(node_column).to_pylist()
    if table.delimiter == " " and not marketing:  # one column, whose names may hold spaces
        names = [" ".join(cells) for cells in table.rows.to_pylist()]
    names = [
        name[1:] if re.match(f"'{_RISKY}", name) and name[1:] in place else name for name in names
    ]
    table.refuse([name not in place for name in names], "this is not a node of the graph")
    elements = [place[name] for name in names]
    if marketing and (objective.products > 1 or (table.widths() > 1).any()):
        products, count = table.numbers(product_column), objective.products
        wrong = [product not in range(count) for product in products]
        table.refuse(wrong, f"expected a product from 0 to {count - 1} (see --products)")
        elements = [node * count + int(p) for node, p in zip(elements, products, strict=True)]
    first = {element: row for row, element in reversed(list(enumerate(elements)))}
    table.refuse([first[e] != row for row, e in enumerate(elements)], "this is listed twice")
    return elements
