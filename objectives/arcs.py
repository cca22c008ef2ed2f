"""Weighted rows, as the states of graph and matrix objectives walk them."""

from typing import Any, NamedTuple

import numpy as np

from twingreedy.core.arrays import Floats, Ints, frozen
from twingreedy.core.jit import state


@state
class Arcs(NamedTuple):
    starts: Ints
    heads: Ints  # uint32
    weights: Floats

    def span(self, tail: int) -> range:
        """Unsigned positions, which spare Numba's test for negative ones."""
        return range(np.uint64(self.starts[tail]), np.uint64(self.starts[tail + 1]))


def arcs_of(indptr: Any, indices: Any, weights: Any) -> Arcs:
    heads = frozen(indices, np.int32).view(np.uint32)
    return Arcs(frozen(indptr, np.int64), heads, frozen(weights, np.float64))
