"""Tables with a row for each node or group: which column is the key, and whom each row names."""

import logging
import re
import unicodedata
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from ..core.arrays import Ints
from ..core.errors import Source, file_error
from ..graphs.rules.headings import NAMES, find_column, is_index, plain
from ..graphs.rules.names import as_integer
from ..graphs.rules.table import MOST_TITLES, Table
from .decoding import decode
from .delimited import text_table
from .packing import read_bytes
from .parquet import parquet_table

UNKNOWN = -1
# A spreadsheet runs a cell that starts so, but not after one more apostrophe.
FORMULA = re.compile(r"'*[=+\-@\t\r]")


class Keys:
    """Finds a name among known ones, however its accents or its number are spelled."""

    def __init__(self, kind: str, names: Sequence[Any]) -> None:
        self.kind, self.names = kind, names
        self._places = {unicodedata.normalize("NFC", str(x)): i for i, x in enumerate(names)}

    def place(self, cell: str, escaped: bool = False) -> int:
        if escaped and cell[:1] == "'" and FORMULA.match(cell[1:]) and cell[1:] in self._places:
            return self._places[cell[1:]]
        if cell in self._places:
            return self._places[cell]
        spellings = unicodedata.normalize("NFC", cell), as_integer(cell)
        return next((self._places[x] for x in spellings if x in self._places), UNKNOWN)


@dataclass(frozen=True)
class Keyed:
    header: list[str]
    body: Table
    places: Ints  # of each row's key
    value: int  # the other column


def read_table(path: Source, encoding: str | None = None) -> Table:
    if (content := read_bytes(path)).startswith(b"PAR1"):
        return parquet_table(path, content)
    if not len(table := text_table(path, decode(path, content, encoding)[0])):
        raise file_error(path, "there is no data in it.")
    return table


def keyed(table: Table, keys: Keys, what: str | None) -> Keyed:
    """`what` is the kind of value beside the key, if there is one."""
    header, body = _split_header(table, keys, what)
    width = len(header) or int(np.bincount(body.widths()).argmax())
    needed = 2 if what else 1
    columns = [i for i in range(width) if not (header and width > needed and is_index(header[i]))]
    rows = [[cell.strip() for cell in cells] for cells in body.rows.to_pylist()]

    def places_by(column: int) -> Ints:
        cells = ("".join(row[column : column + 1]) for row in rows)
        return np.array([keys.place(cell, escaped=table.is_text) for cell in cells], int)

    value = find_column(header, NAMES[what]) if what else None
    named = [i for i in columns if header and plain(header[i]) in NAMES[keys.kind]]
    others = [i for i in columns if i != value]
    unnamed = (not named) + (what is not None and value is None)
    if unnamed and len(columns) > needed:
        wanted = " and ".join(filter(None, (keys.kind, what)))
        advice = "put names with spaces in quotes, or " * (table.delimiter == " ")
        raise table.error(0, f"it has {width} columns: {advice}say in a header which is {wanted}.")
    found = {column: places_by(column) for column in named or others[:1] or [0]}
    key = max(found, key=lambda column: np.count_nonzero(found[column] != UNKNOWN))
    body.where(found[key] != UNKNOWN).refuse_wider(width)
    value = next((i for i in others if i != key), width) if value is None else value
    return Keyed(header, body, found[key], value)


def _split_header(table: Table, keys: Keys, what: str | None) -> tuple[list[str], Table]:
    """A header has a name that we know, or an unnamed index, above the first known key."""
    head = table.head()
    for row, cells in enumerate(head[:MOST_TITLES]):
        ours = row == 0 and cells[0] == keys.kind  # a header, even if a node has this name
        if not ours and keys.place(cells[0], table.is_text) != UNKNOWN:
            break
        spare = len(cells) - len(head[-1])  # a title's words are as many cells
        fits = spare == 0 or (spare > 0 and table.delimiter != " ")
        named = find_column(cells, NAMES[keys.kind] + NAMES[what or "selection"]) is not None
        if fits and (named or (len(cells) > 1 and not cells[0] and all(cells[1:]))):
            if row:
                logging.getLogger("twingreedy").info(f"{table.path}: title lines skipped: {row}.")
            return cells, table.after(row + 1)
    return [], table
