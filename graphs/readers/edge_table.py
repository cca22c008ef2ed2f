"""Edge lists: a row for each edge, with or without a header."""

import re
from collections import Counter
from dataclasses import replace
from itertools import permutations
from typing import Any

import numpy as np
import pyarrow as pa

from twingreedy.core.arrays import Ints
from twingreedy.core.checks import fits_in_memory
from twingreedy.core.errors import file_error
from twingreedy.graphs.readers.listing import Listing, Options
from twingreedy.graphs.readers.table import Table, find_column, is_number, plain

BYTES_PER_NODE = 200
_SOURCES = ("source", "from", "src", "fromnodeid", "sourceid", "fromid", "tail", "sender", "origin")
_TARGETS = (
    "target",
    "to",
    "dst",
    "tonodeid",
    "targetid",
    "toid",
    "head",
    "receiver",
    "destination",
)
_WEIGHTS = ("weight", "weights", "probability", "prob", "w", "p", "value", "strength", "count")
_PAIRS = [("node1", "node2"), ("id1", "id2"), ("nodea", "nodeb"), ("u", "v")]


def edge_table(table: Table, options: Options, preamble: str = "") -> Listing:
    """`preamble` is the start of the text, where SNAP and KONECT describe the graph."""
    if not len(table):
        raise file_error(table.path, "there are no edges in it.")
    header, table, notes = _header(table, options)
    if len(table):
        width = len(header) or Counter(map(len, table.head())).most_common(1)[0][0]
        uneven = table.widths() > width if header else table.widths() != width
        if header:  # an empty cell at the end of a row is no column
            uneven[uneven] = [
                any(map(str.strip, r[width:])) for r in table.rows.filter(uneven).to_pylist()
            ]
        table.refuse(uneven, f"expected {width} columns, as in the other rows")
    else:
        width = len(header)
    source = _column(table, header, options.source, _SOURCES + tuple(a for a, _ in _PAIRS))
    target = _column(table, header, options.target, _TARGETS + tuple(b for _, b in _PAIRS))
    weight = _column(table, header, options.weight, _WEIGHTS)
    if source is None or target is None:
        source, target = 0 if source is None else source, 1 if target is None else target
        if (
            weight is None
            and width > 2
            and 2 not in (source, target)
            and (not header or table.numeric(2))
        ):
            weight = 2
    if source == target:
        raise file_error(table.path, "name its columns with --source and --target.")
    if header and weight is None and width > 2:
        notes.append("no column is called weight (--weight names one)")
    names, ends = numbered(table.column(source), table.column(target))
    listing = Listing(names, *ends, lines=table.lines, notes=notes)
    if weight is not None and options.weighted is not False:
        weights = table.numbers(weight, " (--unweighted ignores it)")
        name = f"column {header[weight]!r}" if header else f"column {weight + 1}"
        listing = replace(listing, weights=weights, weight_name=name)
    if (kind := find_column(header, ["type"])) is not None and options.directed is None:
        kinds = {plain(row[kind]) for row in table.rows.to_pylist() if len(row) > kind}
        if kinds == {"directed", "undirected"}:
            raise file_error(table.path, "it mixes edge types: give --directed or --undirected.")
        if kinds in ({"directed"}, {"undirected"}):
            listing = replace(listing, directed=kinds == {"directed"})
    return _as_described(table, listing, preamble)


def numbered(sources: Any, targets: Any) -> tuple[list[str], tuple[Ints, Ints]]:
    encoded = pa.concat_arrays([sources, targets]).dictionary_encode()
    places = encoded.indices.to_numpy()
    return encoded.dictionary.to_pylist(), (places[: len(sources)], places[len(sources) :])


def _header(table: Table, options: Options) -> tuple[list[str], Table, list[str]]:
    """The header, if any, and the rows below it and any title."""
    head = table.head()
    if options.header is False:
        return [], table, []
    sources = [plain(options.source)] if options.source else _SOURCES
    targets = [plain(options.target)] if options.target else _TARGETS
    for row, cells in enumerate(head[:10]):
        names = {plain(cell) for cell in cells if not is_number(cell)}
        titles_above = all(
            sum(map(bool, above)) != len(cells) or table.delimiter == " " for above in head[:row]
        )
        known = (names & set(sources) and names & set(targets)) or (
            row == 0
            and any(
                set(pair) <= names and (pair != ("u", "v") or not _recurs(table, cells))
                for pair in _PAIRS
            )
        )
        if known and titles_above and not any(map(is_number, cells)):
            return cells, table.after(row + 1), [f"title lines skipped: {row}"] * bool(row)
    notes = []
    while (
        len(head) > 2
        and not any(map(is_number, head[0][:1]))
        and (
            sum(map(bool, head[0])) == 1
            or (len(head[0]) != len(head[-1]) and table.after(2).numeric(0))
        )
    ):
        notes.append(f"title skipped: {' '.join(head[0]).strip()[:40]!r}")
        head, table = head[1:], table.after(1)
    first, rest = head[0], table.after(1)
    wordy = not any(map(is_number, first)) and not {"nan", "inf", "infinity"} & set(
        map(plain, first)
    )
    if options.header or (wordy and any(rest.numeric(i) for i in range(len(first)))):
        return first, rest, [*notes, f"header {first[:4]}"]
    # In a well-connected graph, two names that never come again are unlikely to be nodes.
    lonely = wordy and table.delimiter != " " and len(rest) > 5 and not _recurs(table, first)
    if lonely and len(rest) > len(numbered(rest.column(0), rest.column(1))[0]):
        raise table.error(0, "this may be a header or an edge: give --header or --no-header.")
    return [], table, notes


def _recurs(table: Table, cells: list[str]) -> bool:
    return bool(
        set(cells[:2]) & {cell.strip() for cell in table.rows[1:].flatten().unique().to_pylist()}
    )


def _column(table: Table, header: list[str], asked: Any, usual: tuple[str, ...]) -> int | None:
    if asked is None:
        return find_column(header, usual)
    if (found := find_column(header, [plain(str(asked))])) is not None:
        return found
    if str(asked).isdecimal() and int(asked) > 0:
        return int(asked) - 1
    raise file_error(table.path, f"there is no column {asked!r} in the header {header}.")


def _as_described(table: Table, listing: Listing, preamble: str) -> Listing:
    if konect := re.match(r"%\s*(a?sym|bip)\b.*(?:\n%\s*(\d+)(?: +(\d+))?)?", preamble):
        kind, edges, nodes = konect.groups()
        if kind == "bip":
            raise file_error(
                table.path, "its two sides use the same ids: give them distinct names.", 1
            )
        listing = replace(listing, directed=kind == "asym")
        n = int(nodes or 0)
        if all(name.isdecimal() and 1 <= int(name) <= n for name in listing.names):
            fits_in_memory(f"{table.path}: the {n:,} nodes of its header", n * BYTES_PER_NODE)
            isolated = set(map(str, range(1, n + 1))).difference(listing.names)
            listing = replace(listing, names=[*listing.names, *isolated])
    else:
        counted = re.search(r"(?m)^# Nodes: \d+ Edges: (\d+)", preamble)
        edges = counted and counted[1]
        if said := re.search(r"(?mi)^# (un)?directed graph", preamble):
            # SNAP also heads undirected graphs so, when it lists each edge both ways.
            keys = [
                a.astype(np.int64) << 32 | b
                for a, b in permutations((listing.sources, listing.targets))
            ]
            one_way = not np.array_equal(np.sort(keys[0]), np.sort(keys[1]))
            listing = replace(listing, directed=not said[1] and (one_way or None))
    if edges and len(table) not in (int(edges), 2 * int(edges)):
        problem = f"its header says {int(edges):,} edges, but it has {len(table):,}; is it whole?"
        raise file_error(table.path, problem)
    return listing
