"""A weighted graph as read-only CSR arrays."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray
from scipy import sparse

from twingreedy.core.arrays import Floats, Ints, frozen
from twingreedy.core.checks import element_indices, non_negative
from twingreedy.core.errors import InputError


@dataclass(frozen=True, eq=False, repr=False)
class Graph:
    """Row u lists the arcs that leave u, sorted, without loops or repeats.

    An undirected edge is stored in both rows. Weights are finite and not negative.
    """

    indptr: Ints  # int64
    indices: Ints  # int32
    weights: Floats
    directed: bool
    label_array: NDArray[Any]
    attributes: Mapping[str, Sequence[Any]] = field(default_factory=dict)  # a value per node

    @property
    def n(self) -> int:
        return len(self.indptr) - 1

    @property
    def edges(self) -> int:
        return len(self.indices) // (1 if self.directed else 2)

    @cached_property
    def labels(self) -> list[Any]:
        """The user's name for each node."""
        return self.label_array.tolist()

    def to_scipy(self) -> sparse.csr_array:
        # SciPy would widen `indices` to match `indptr`, which copies them.
        indptr = self.indptr.astype(np.int32) if len(self.indices) < 2**31 else self.indptr
        return sparse.csr_array((self.weights, self.indices, indptr), shape=(self.n, self.n))

    @classmethod
    def from_scipy(cls, matrix: Any, directed: bool = False) -> Graph:
        """From a sparse or dense adjacency matrix."""
        arcs = sparse.coo_array(matrix, dtype=np.float64)
        if arcs.ndim != 2 or arcs.shape[0] != arcs.shape[1]:
            raise InputError(f"An adjacency matrix must be square, not of shape {arcs.shape}.")
        non_negative("Weights", arcs.data)
        keep = arcs.row != arcs.col
        csr = sparse.csr_array((arcs.data[keep], (arcs.row[keep], arcs.col[keep])), arcs.shape)
        if not directed and (csr != csr.T).nnz:
            raise InputError("The matrix is not symmetric: pass directed=True, or symmetrise it.")
        return cls(
            frozen(csr.indptr, np.int64),
            frozen(csr.indices, np.int32),
            frozen(csr.data, np.float64),
            directed,
            frozen(np.arange(csr.shape[0])),
        )

    @classmethod
    def from_edges(
        cls,
        n: int,
        sources: ArrayLike,
        targets: ArrayLike,
        weights: ArrayLike | None = None,
        directed: bool = False,
    ) -> Graph:
        """From node indices below n, an undirected edge listed once. Repeats add up."""
        values = np.ones(np.shape(sources)) if weights is None else non_negative("Weights", weights)
        if not np.shape(sources) == np.shape(targets) == values.shape:
            raise InputError("sources, targets and weights must have the same length.")
        element_indices("sources", sources, n)
        element_indices("targets", targets, n)
        arcs = sparse.coo_array((values, (sources, targets)), shape=(n, n))
        graph = cls.from_scipy(arcs if directed else arcs + arcs.T, directed=True)
        return replace(graph, directed=directed)

    @staticmethod
    def from_networkx(
        network: Any, weight: str | None = None, weighted: bool | None = None
    ) -> Graph:
        """Weights come from the edge attribute `weight`, or else `value`, unless one is named."""
        from twingreedy.graphs.readers.listing import Options, assemble
        from twingreedy.graphs.readers.networks import network_listing

        options = Options(weighted=weighted, weight=weight)
        listing = network_listing("The network", network, options, list(network))
        return assemble("The network", listing, options).graph

    @staticmethod
    def from_pandas(edges: Any, directed: bool | None = None, **options: Any) -> Graph:
        """From a row for each edge, by the rules and with the options of `read_graph`."""
        from twingreedy.graphs.readers.edge_table import edge_table
        from twingreedy.graphs.readers.listing import Options, assemble
        from twingreedy.graphs.readers.table import parquet_table

        chosen = Options(directed, header=True, **options)
        table = parquet_table(
            "The frame", edges.astype("string").rename(columns=str).to_parquet(index=False)
        )
        return assemble("The frame", edge_table(table, chosen), chosen).graph

    def __repr__(self) -> str:
        return f"Graph(nodes={self.n}, edges={self.edges}, directed={self.directed})"
