"""Delimited text and Parquet as columns of strings, with the line that each row came from."""

import csv
import re
from collections import Counter
from collections.abc import Collection, Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from twingreedy.core.arrays import Floats, Ints
from twingreedy.core.errors import InputError, file_error
from twingreedy.graphs.readers.content import Source

_NUMBER = r"^[-+]?(\d+[.,]?\d*|[.,]\d+)([eE][-+]?\d+)?$"
_HEAD = 50  # lines that are looked at to find the delimiter and the header


@dataclass(frozen=True)
class Table:
    path: Source
    rows: Any  # an Arrow list of strings for each
    lines: Ints
    delimiter: str = " "

    def __len__(self) -> int:
        return len(self.rows)

    def head(self) -> list[list[str]]:
        return [[cell.strip() for cell in row] for row in self.rows[:_HEAD].to_pylist()]

    def widths(self) -> Ints:
        return pc.list_value_length(self.rows).to_numpy()

    def after(self, count: int) -> "Table":
        return replace(self, rows=self.rows[count:], lines=self.lines[count:])

    def where(self, keep: Any) -> "Table":
        return replace(self, rows=self.rows.filter(keep), lines=self.lines[np.asarray(keep)])

    def error(self, row: Any, problem: str) -> InputError:
        return file_error(self.path, problem, int(self.lines[row]))

    def refuse(self, wrong: Any, problem: str) -> None:
        """Raises at the first wrong row."""
        if np.any(wrong := np.asarray(wrong)):
            row = int(np.argmax(wrong))
            raise self.error(
                row, f"{problem}: {self.delimiter.join(self.rows[row].as_py())[:80]!r}"
            )

    def column(self, index: int) -> Any:
        self.refuse(self.widths() <= index, f"expected at least {index + 1} columns")
        cells = pc.utf8_trim_whitespace(pc.list_element(self.rows, index))
        self.refuse(pc.equal(cells, ""), f"column {index + 1} is empty")
        return cells

    def numbers(self, index: int, advice: str = "") -> Floats:
        cells = self.column(index)
        wrong = pc.invert(pc.match_substring_regex(cells, _NUMBER))
        self.refuse(wrong, f"column {index + 1} is not a finite number{advice}")
        if np.any(commas := np.asarray(pc.match_substring(cells, ","))):
            grouped = np.asarray(pc.match_substring_regex(cells, r"^[1-9]\d{0,2},\d{3}$"))
            unclear = self.delimiter != ";" and grouped[commas].all()
            if unclear or np.any(pc.match_substring(cells, ".")):
                self.refuse(commas, "the comma may mark decimals or thousands; write 1234.5")
            cells = pc.replace_substring(cells, ",", ".")
        values = pc.cast(cells, pa.float64()).to_numpy()
        self.refuse(~np.isfinite(values), f"column {index + 1} is not a finite number{advice}")
        return values

    def numeric(self, index: int) -> bool:
        wide = self.rows.filter(self.widths() > index)
        cells = pc.utf8_trim_whitespace(pc.list_element(wide, index))
        return bool(pc.all(pc.match_substring_regex(cells, _NUMBER)).as_py())


def is_number(cell: str) -> bool:
    return bool(re.match(_NUMBER, cell))


def plain(name: str) -> str:
    """A column's name, as it is compared."""
    return re.sub(r"[\W_]", "", name.lower())


def find_column(header: Sequence[str], names: Collection[str]) -> int | None:
    """Where the first of these names that is present stands."""
    cells = list(map(plain, header))
    return next((cells.index(name) for name in names if name in cells), None)


def parquet_table(path: Source, content: bytes) -> Table:
    """The column names are its first row."""
    import pyarrow.parquet as pq

    try:
        stored = pq.ParquetFile(pa.BufferReader(content)).read()
        flat = [field.name for field in stored.schema if not pa.types.is_nested(field.type)]
        texts = [[name, *stored[name].cast(pa.string()).fill_null("").to_pylist()] for name in flat]
    except (OSError, pa.ArrowException) as error:
        raise file_error(path, f"can't be read as Parquet ({error}).") from None
    rows = pa.array(list(zip(*texts, strict=True)), pa.list_(pa.string()))
    return Table(path, rows, np.arange(len(rows)), ",")


def text_table(
    path: Source, text: str, delimiter: str | None = None, comments: str = "#%"
) -> Table:
    """Without blank lines and comments. A line like `#tag other` is data among names, if it has
    their width, and a comment among numbers."""
    lines = pc.split_pattern(pa.array([text], pa.large_string()), "\n").flatten()
    blank = np.asarray(pc.match_substring_regex(lines, r"^[\s,;|\x{a0}]*$"))
    marked = np.asarray(pc.match_substring_regex(lines, rf"^\s*[{comments}]"))
    tagged = np.asarray(pc.match_substring_regex(lines, r"^\s*#[^\s#]")) & marked
    sure = ~blank & ~marked
    delimiter = delimiter or _delimiter(lines.filter(sure if sure.any() else tagged)[:_HEAD])
    table = _split(path, lines, sure, delimiter)
    if tagged.any() and not (
        len(table) and table.numeric(0) and (table.numeric(1) or table.widths().max() < 2)
    ):
        doubtful = _split(path, lines, tagged, delimiter)
        width = np.bincount((table if len(table) else doubtful).widths()).argmax()
        sure[doubtful.lines[doubtful.widths() == width] - 1] = True
        return _split(path, lines, sure, delimiter)
    return table


def _delimiter(head: Any) -> str:
    """The first that most lines have, outside quotes; a decimal comma is none."""
    lines = [re.sub(r'"[^"]*"', "x", line).strip() for line in head.to_pylist()]
    counts = Counter(mark for line in lines for mark in "\t;|," if mark in line)
    if all(re.fullmatch(r"[^\s,]+ +[^\s,]+ +\d+,\d+|[^,]*", line) for line in lines):
        del counts[","]
    return next((mark for mark in "\t;|," if 2 * counts[mark] >= max(len(lines), 1)), " ")


def _split(path: Source, lines: Any, keep: Any, delimiter: str) -> Table:
    kept, numbers = lines.filter(keep), np.flatnonzero(keep) + 1
    if np.any(pc.match_substring(kept, '"')):
        cells = [
            _quoted(path, *pair, delimiter)
            for pair in zip(numbers.tolist(), kept.to_pylist(), strict=True)
        ]
        return Table(path, pa.array(cells, pa.list_(pa.string())), numbers, delimiter)
    rows = pc.ascii_split_whitespace(pc.utf8_trim_whitespace(kept))
    if delimiter == "\t":  # SNAP's tab-separated files have the odd line with spaces instead
        tabbed = pc.split_pattern(kept, "\t")
        rows = (
            pc.if_else(pc.match_substring(kept, "\t"), tabbed, rows)
            if Table(path, rows, numbers).numeric(0)
            else tabbed
        )
    elif delimiter != " ":
        rows = pc.split_pattern(kept, delimiter)
    return Table(path, rows, numbers, delimiter)


def _quoted(path: Source, number: int, line: str, delimiter: str) -> list[str]:
    line = line.replace("\t", " ").strip() if delimiter == " " else line.strip(" ")
    if line.count('"') % 2 and re.search(rf'(^|{re.escape(delimiter)}) *"', line):
        raise file_error(path, "a quote is not closed; names can't span lines.", number)
    try:
        return next(csv.reader([line], delimiter=delimiter, skipinitialspace=True))
    except csv.Error as error:
        raise file_error(path, f"{error}.", number) from None
