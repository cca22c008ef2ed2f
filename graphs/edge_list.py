"""Plain or gzipped edge lists: `source target [weight]` on each line."""

import codecs
import csv
import gzip
import logging
import math
import re
import zlib
from collections.abc import Iterator
from dataclasses import replace
from os import PathLike
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray
from scipy import sparse

from twingreedy.core.arrays import Ints, frozen
from twingreedy.core.errors import file_error
from twingreedy.graphs.graph import Graph

_INTEGER = re.compile(r"0|-?[1-9][0-9]{0,17}")  # "007" is a name
_HEADERS = {("source", "target"), ("from", "to"), ("src", "dst"), ("node1", "node2")}


def read_graph(
    path: str | PathLike[str], directed: bool | None = None, weighted: bool | None = None
) -> Graph:
    """Nodes are indexed in sorted order of their names. Repeats add up, and loops are dropped.

    Unless told, the graph is directed if some pairs are listed in both orders but not all, or not
    with equal weights; and weighted if there is a third column.
    """
    names: list[str] = []
    weights: list[float] = []
    for line, fields in records(Path(path)):
        names += fields[:2]
        if weighted and len(fields) < 3:
            raise file_error(path, "there is no third column to take weights from.", line)
        plain = len(fields) < 3 or weighted is False
        weights.append(1.0 if plain else _weight(path, line, fields[2]))
    labels, nodes = indexed(names)
    shape, pairs = (len(labels), len(labels)), (nodes[::2], nodes[1::2])
    arcs = sparse.csr_array((weights, pairs), shape, dtype=np.float64)
    mirrored = not (arcs != arcs.T).nnz
    if directed is None:
        directed = not mirrored and sparse.triu(arcs.multiply(arcs.T), 1).count_nonzero() > 0
        kind = "directed" if directed else "undirected"
        logging.getLogger("twingreedy").info(f"{path}: read as {kind}; `directed` changes that.")
    graph = Graph.from_scipy(arcs if directed or mirrored else arcs + arcs.T, bool(directed))
    return replace(graph, label_array=frozen(labels))


def indexed(names: list[str]) -> tuple[NDArray[Any], Ints]:
    """The distinct names, sorted as numbers if they all are, and the place of each given one."""
    numeric = all(map(_INTEGER.fullmatch, set(names)))
    ends = np.array(list(map(int, names)), np.int64) if numeric else np.array(names)
    return np.unique(ends, return_inverse=True)


def read_bytes(path: Path) -> bytes:
    """The file's content, unpacked if it is gzipped."""
    try:
        content = path.read_bytes()
        return gzip.decompress(content) if content.startswith(b"\x1f\x8b") else content
    except (OSError, EOFError, zlib.error) as error:
        raise file_error(path, f"can't be read ({error}).") from None


def records(path: Path, least: int = 2) -> Iterator[tuple[int, list[str]]]:
    """The number and the fields of each line that holds data, all of one width."""
    content = read_bytes(path)
    wide = content.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE))
    try:
        text = content.decode("utf-16" if wide else "utf-8-sig")
    except UnicodeDecodeError as error:
        line = content.count(b"\n", 0, error.start) + 1
        raise file_error(path, "this is not UTF-8 text; save it as UTF-8.", line) from None
    if text[:20].lower().lstrip("%").startswith("matrixmarket"):
        raise file_error(path, "this is a Matrix Market file, not an edge list.")
    width, delimiter = 0, None
    for line, raw in enumerate(re.split(r"\r\n?|\n", text), 1):
        if not raw.strip(" \t,;") or raw.lstrip()[0] in "#%":
            continue
        if not width:
            delimiter = next((mark for mark in "\t;," if mark in raw.strip()), None)
        if '"' in raw:
            fields = next(
                csv.reader([raw.strip()], delimiter=delimiter or " ", skipinitialspace=True)
            )
        else:
            # SNAP's tab-separated files have the odd line with spaces instead.
            fields = raw.strip().split(delimiter if str(delimiter) in raw else None)
        fields = [field.strip() for field in fields]
        is_first, width = not width, width or len(fields)
        if len(fields) != width or width < least or "" in fields[:2]:
            problem = f"expected {max(width, least)} columns, not {raw[:60]!r}."
            raise file_error(path, problem, line)
        if not (is_first and _is_header(path, line, fields)):
            yield line, fields
    if not width:
        raise file_error(path, "there is no data in it.")


def _is_header(path: Path, line: int, fields: list[str]) -> bool:
    names = [field.lower() for field in fields]
    if tuple(names[:2]) in _HEADERS:
        return True
    if any(set(header) <= set(names) for header in _HEADERS):
        raise file_error(path, "put the columns in the order source, target, weight.", line)
    return False


def _weight(path: str | PathLike[str], line: int, field: str) -> float:
    try:
        if 0 <= float(field) < math.inf:
            return float(field)
    except ValueError:
        pass
    problem = f"the weight {field!r} is not a finite number, 0 or more; weighted=false ignores it."
    raise file_error(path, problem, line)
