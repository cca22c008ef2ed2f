"""Rows of varying length in two arrays: row i is `items[starts[i]:starts[i + 1]]`."""

from typing import Any, NamedTuple

import numpy as np

from twingreedy.core.arrays import Ints, frozen, offsets
from twingreedy.core.jit import kernel, state


@state
class Rows(NamedTuple):
    starts: Ints  # int64
    items: Ints  # uint32: unsigned indices spare Numba's test for negative ones

    def span(self, i: int) -> range:
        """Where row i lies in `items`; unsigned as well."""
        return range(np.uint64(self.starts[i]), np.uint64(self.starts[i + 1]))


def rows_of(lengths: Ints, items: Ints) -> Rows:
    return Rows(offsets(lengths), frozen(items, np.uint32))


def incidence(rows: Rows, n: int) -> Any:
    """As a sparse matrix of ones, with a column for each item below n."""
    from scipy import sparse

    starts = rows.starts.astype(np.int32) if len(rows.items) < 2**31 else rows.starts
    parts = np.ones(len(rows.items)), rows.items.view(np.int32), starts
    return sparse.csr_array(parts, (len(starts) - 1, n))


def inverted(rows: Rows, n: int) -> Rows:
    """For each item below n, the rows that hold it, in order."""
    counts = np.zeros(n, np.int64)
    _count(rows.items, counts)
    starts, holders = offsets(counts), np.empty(len(rows.items), np.uint32)
    _scatter(rows, starts[:-1].astype(np.uint64), holders)
    return Rows(starts, frozen(holders))


@kernel
def _count(items: Ints, counts: Ints) -> None:
    for item in items:  # np.bincount would copy the items into 64 bits
        counts[item] += 1


@kernel
def _scatter(rows: Rows, cursors: Ints, holders: Ints) -> None:
    for i in range(len(rows.starts) - 1):
        for at in rows.span(i):
            item = rows.items[at]
            holders[cursors[item]] = i
            cursors[item] += np.uint64(1)
