"""Formats that number their nodes from 1, and say in a header how many there are."""

import re
from dataclasses import replace

import numpy as np

from twingreedy.core.arrays import Ints
from twingreedy.core.checks import fits_in_memory
from twingreedy.core.errors import file_error
from twingreedy.graphs.readers.content import Source
from twingreedy.graphs.readers.edge_table import BYTES_PER_NODE
from twingreedy.graphs.readers.listing import Listing, Options
from twingreedy.graphs.readers.table import Table, text_table


def matrix_market(path: Source, text: str, options: Options) -> Listing:
    banner, table = text.lstrip().partition("\n")[0].lower(), text_table(path, text, " ")
    if re.search("complex|hermitian|skew", banner):
        raise file_error(path, "only real, integer and pattern matrices can be graphs.", 1)
    n, columns, *entries = _counts(table, 0, 2 if "array" in banner else 3)
    if n != columns:
        raise table.error(0, f"an adjacency matrix must be square, not {n} by {columns}.")
    body, directed = table.after(1), "symmetric" not in banner
    if entries:
        _expect(body, entries[0])
        return _edges(body, n, 0, options, directed)
    _expect(body, n * n if directed else n * (n + 1) // 2)
    targets, sources = divmod(np.arange(n * n), n) if directed else np.triu_indices(n)
    stored = (weights := body.numbers(0)) != 0
    names, lines = _names(n), body.lines[stored]
    return Listing(
        names, sources[stored], targets[stored], weights[stored], "the entries", directed, lines
    )


def gset(path: Source, text: str, options: Options) -> Listing:
    n, edges = _counts(table := text_table(path, text, " "), 0, 2)
    _expect(table.after(1), edges)
    return _edges(table.after(1), n, 0, options, False)


def dimacs(path: Source, text: str, options: Options) -> Listing:
    table = text_table(path, text, " ", comments="c#%")
    n, edges = _counts(table, 2, 2)
    kinds = np.asarray((body := table.after(1)).column(0))
    body.refuse(~np.isin(kinds, ["e", "a", "n"]), "expected a line that starts with e or a")
    body = body.where(kinds != "n")
    listing = _edges(body, n, 1, options, bool((kinds == "a").any()))
    pairs = set(zip(listing.sources.tolist(), listing.targets.tolist(), strict=True))
    if not (len(body) == 2 * edges and all((v, u) in pairs for u, v in pairs)):
        _expect(body, edges)
    return listing


def metis(path: Source, text: str, options: Options) -> Listing:
    n, edges = _counts(table := text_table(path, text, " "), 0, 2)
    style, per_node = [*table.head()[0][2:], "", ""][:2]
    sizes, node_weights, weighted = (digit == "1" for digit in style.zfill(3)[-3:])
    rows = [(i, line.split()) for i, line in enumerate(text.split("\n"), 1) if line[:1] != "%"]
    rows = [row for row in rows if row[0] > table.lines[0]]
    if len(rows) < n or any(cells for _, cells in rows[n:]):
        raise table.error(0, f"expected a line for each of {n:,} nodes; is the file whole?")
    arcs = []
    for node, (line, cells) in enumerate(rows[:n]):
        try:
            cells = cells[sizes + node_weights * int(per_node or 1) :]
            pairs = (
                zip(cells[::2], cells[1::2], strict=True) if weighted else ((c, "1") for c in cells)
            )
            arcs += [
                (node, range(n)[int(v) - 1 if int(v) > 0 else n], float(w), line) for v, w in pairs
            ]
        except (ValueError, IndexError):
            raise file_error(path, f"expected neighbours from 1 to {n}.", line) from None
    if len(arcs) != 2 * edges or {a[:3] for a in arcs} != {(v, u, w) for u, v, w, _ in arcs}:
        raise table.error(0, f"expected {edges:,} edges, each listed at both of its ends.")
    sources, targets, weights, lines = np.array(arcs).reshape(-1, 4).T
    ends = sources.astype(int), targets.astype(int)
    return Listing(_names(n), *ends, weights if weighted else None, "the file", False, lines)


def pajek(path: Source, text: str, options: Options) -> Listing:
    table = text_table(path, text, " ")
    rows = table.rows.to_pylist()
    starts = [i for i, row in enumerate(rows) if row[0].startswith("*")]
    names: list[str] = []
    parts = []
    for start, end in zip(starts, [*starts[1:], len(rows)], strict=True):
        kind = rows[start][0].lower()
        body = table.where((np.arange(len(rows)) > start) & (np.arange(len(rows)) < end))
        if kind == "*vertices":
            names = _names(_counts(table.after(start), 1, 1)[0])
            labels = list(names)
            for node, row in zip(_nodes(body, 0, len(names)), rows[start + 1 : end], strict=True):
                labels[node] = row[1].strip() if len(row) > 1 else labels[node]
            names = labels if len(set(labels)) == len(labels) else names
        elif kind in ("*edges", "*arcs"):
            parts += [_edges(body, len(names), 0, options, kind == "*arcs")] if len(body) else []
        elif kind != "*network":
            raise table.error(start, f"{kind} is not read: save it with *Edges or *Arcs.")
    directed = any(part.directed for part in parts)
    if directed:  # then an edge is two arcs
        parts += [replace(p, sources=p.targets, targets=p.sources) for p in parts if not p.directed]

    def joined(arrays: list) -> Ints:
        return np.concatenate([np.empty(0, int), *arrays])

    weights = [np.ones(len(p.sources)) if p.weights is None else p.weights for p in parts]
    return Listing(
        names,
        joined([part.sources for part in parts]),
        joined([part.targets for part in parts]),
        joined(weights).astype(float) if any(p.weights is not None for p in parts) else None,
        "column 3",
        directed,
        joined([part.lines for part in parts]),
    )


def _counts(table: Table, start: int, how_many: int) -> list[int]:
    cells = table.head()[0][start : start + how_many] if len(table) else []
    if len(cells) < how_many or not all(cell.isdecimal() and len(cell) < 30 for cell in cells):
        line = int(table.lines[0]) if len(table) else None
        raise file_error(
            table.path, "expected a header of counts; --format names the format.", line
        )
    counts = list(map(int, cells))
    fits_in_memory(
        f"{table.path}: the {counts[0]:,} nodes of its header", counts[0] * BYTES_PER_NODE
    )
    return counts


def _expect(body: Table, rows: int) -> None:
    if len(body) != rows:
        problem = f"its header says {rows:,} entries, but it has {len(body):,}; is it whole?"
        raise file_error(body.path, problem, int(body.lines[-1]) if len(body) else None)


def _names(n: int) -> list[str]:
    return list(map(str, range(1, n + 1)))


def _nodes(body: Table, column: int, n: int) -> Ints:
    ids = body.numbers(column)
    body.refuse((ids < 1) | (ids > n) | (ids % 1 > 0), f"expected a node from 1 to {n}")
    return ids.astype(np.int64) - 1


def _edges(body: Table, n: int, first: int, options: Options, directed: bool) -> Listing:
    weighted = options.weighted is not False and (body.widths() > first + 2).any()
    weights = body.numbers(first + 2, " (--unweighted ignores it)") if weighted else None
    ends = _nodes(body, first, n), _nodes(body, first + 1, n)
    return Listing(_names(n), *ends, weights, f"column {first + 3}", directed, body.lines)
