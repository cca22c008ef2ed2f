"""Summarization: facility location with a penalty for redundancy."""

from typing import Any, NamedTuple

import numpy as np
from scipy import sparse

from ..constraints.relaxation import Relaxation
from ..core.arrays import Floats, Ints, Mask, frozen
from ..core.checks import non_negative, number_in
from ..core.errors import InputError
from ..core.jit import inline, kernel, state
from ..core.names import labelled_matrix
from ..graphs.arcs import Arcs, arcs_of
from .base import Objective, Work
from .bounds.lagrangian import facility_bound

_TILE = 32


@inline
def _line(matrix: Arcs, i: int) -> tuple[Ints, Floats]:
    """The places and values in a row. A dense matrix has one list of places for all rows."""
    start, end = matrix.starts[i], matrix.starts[i + 1]
    dense = len(matrix.heads) < len(matrix.weights)
    return (matrix.heads if dense else matrix.heads[start:end]), matrix.weights[start:end]


@state
class FacilityState(NamedTuple):
    rows: Arcs
    columns: Arcs
    penalty: float
    overlap: Floats  # per element: s(e, e), and s(e, j) + s(j, e) for the other j in S
    nearest: Floats  # per point: its largest similarity to S
    runner_up: Floats
    chosen: Mask
    total: Floats

    @kernel
    def gain(self, e: int) -> float:
        points, similarities = _line(self.columns, e)
        gain = 0.0
        for at in range(len(points)):
            gain += max(similarities[at] - self.nearest[points[at]], 0.0)
        return gain - self.penalty * self.overlap[e]

    @kernel
    def loss(self, e: int) -> float:
        points, similarities = _line(self.columns, e)
        loss = 0.0
        for at in range(len(points)):  # only the nearest can be above the runner-up
            loss += max(similarities[at] - self.runner_up[points[at]], 0.0)
        return loss - self.penalty * self.overlap[e]

    def value(self) -> float:
        return self.total[0]

    @kernel
    def add(self, e: int) -> None:
        self.total[0] += self.gain(e)
        self.chosen[e] = True
        points, similarities = _line(self.columns, e)
        for at in range(len(points)):
            self.offer(points[at], similarities[at])
        self.shift_overlaps(e, 1.0)

    @kernel
    def remove(self, e: int) -> None:
        self.total[0] -= self.loss(e)
        self.chosen[e] = False
        points, similarities = _line(self.columns, e)
        for at in range(len(points)):
            if similarities[at] > 0 and similarities[at] >= self.runner_up[points[at]]:
                self.reassign(points[at])
        self.shift_overlaps(e, -1.0)

    def offer(self, point: int, similarity: float) -> None:
        self.runner_up[point] = max(self.runner_up[point], min(self.nearest[point], similarity))
        self.nearest[point] = max(self.nearest[point], similarity)

    def reassign(self, point: int) -> None:
        self.nearest[point] = self.runner_up[point] = 0.0
        elements, similarities = _line(self.rows, point)
        for at in range(len(elements)):
            if self.chosen[elements[at]]:
                self.offer(point, similarities[at])

    def shift_overlaps(self, e: int, sign: float) -> None:
        if self.penalty > 0:
            for matrix in (self.rows, self.columns):
                others, similarities = _line(matrix, e)
                for at in range(len(others)):
                    if others[at] != e:
                        self.overlap[others[at]] += sign * similarities[at]


class FacilityLocation(Objective):
    """f(S) = sum_i max_{j in S} s(i, j) - redundancy / n * sum_{i, j in S} s(i, j).

    `similarity` is dense or sparse, and not negative; it is copied. Its rows are the points and its
    columns the elements, so without a penalty it need not be square. A frame's columns name the
    elements. After Mirzasoleiman, Badanidiyuru and Karbasi (2016).

    >>> FacilityLocation([[1, 0.5], [0.5, 1]], redundancy=1).value([0])
    1.0
    """

    def __init__(self, similarity: Any, redundancy: float = 0.0) -> None:
        self.redundancy = number_in("redundancy", redundancy, "[0, 1]")
        self.dense = not sparse.issparse(similarity)
        self.element_names, matrix = labelled_matrix("similarities", similarity, redundancy > 0)
        matrix = _checked(matrix) if self.dense else matrix
        if matrix.ndim != 2 or (self.redundancy and matrix.shape[0] != matrix.shape[1]):
            wanted = "a square matrix" if self.redundancy else "a matrix"
            raise InputError(f"similarity must be {wanted}, not of shape {matrix.shape}.")
        self.points, self.n = matrix.shape
        self.rows, self.columns = (_dense_lines if self.dense else _sparse_lines)(matrix)
        self.diagonal = frozen(np.array(matrix.diagonal(), np.float64))
        self.monotone = self.redundancy == 0

    def by_element(self) -> Any:
        """The transposed similarities, dense or CSR, without a copy."""
        starts, points, values = self.columns
        if self.dense:
            return values.reshape(self.n, self.points)
        return sparse.csr_array((values, points.view(np.int32), starts), (self.n, self.points))

    def state(self) -> FacilityState:
        return FacilityState(
            self.rows,
            self.columns,
            penalty=self.redundancy / max(self.n, 1),
            overlap=self.diagonal.copy() if self.redundancy else np.zeros(self.n),
            nearest=np.zeros(self.points),
            runner_up=np.zeros(self.points),
            chosen=np.zeros(self.n, np.bool_),
            total=np.zeros(1),
        )

    def compute(self, selected: Ints) -> float:
        if not len(selected):
            return 0.0
        chosen = self.by_element()[selected]
        overlap = chosen[:, selected].sum() if self.redundancy else 0.0
        return chosen.max(axis=0).sum() - self.redundancy / self.n * overlap

    def upper_bound(self, matroid: Relaxation) -> float:
        if self.n == 0 or self.points == 0:
            return 0.0
        return facility_bound(sparse.csr_array(self.by_element()), matroid)

    def work(self) -> Work:
        lengths = np.diff(self.columns.starts)
        return Work(gain=lengths, loss=lengths, update=20 * lengths)


def _checked(similarities: Any) -> Floats:
    advice = "For cosines, pass (1 + S) / 2, or np.maximum(S, 0) if opposites are just unrelated."
    array = non_negative("Similarities", similarities, advice)
    if array.max(initial=0) > 1e150:
        raise InputError("Similarities above 1e150 would overflow: scale them down.")
    return array


def _sparse_lines(similarity: Any) -> tuple[Arcs, Arcs]:
    rows = sparse.csr_array(similarity, dtype=np.float64, copy=True)
    rows.sum_duplicates()
    _checked(rows.data)
    columns = rows.tocsc()
    return (
        arcs_of(rows.indptr, rows.indices, rows.data),
        arcs_of(columns.indptr, columns.indices, columns.data),
    )


def _dense_lines(similarity: Floats) -> tuple[Arcs, Arcs]:
    def lines(matrix: Floats) -> Arcs:
        height, width = matrix.shape
        return arcs_of(np.arange(height + 1) * width, np.arange(width), matrix.ravel())

    transposed = np.empty(similarity.shape[::-1])
    symmetric = _transpose(frozen(similarity), transposed)
    columns = lines(transposed)
    return columns if symmetric else lines(np.array(similarity, order="C")), columns


@kernel
def _transpose(matrix: Floats, into: Floats) -> bool:
    """Tile by tile, to stay in the cache. Returns whether the matrix is symmetric."""
    height, width = matrix.shape
    symmetric = height == width
    for left in range(0, width, _TILE):
        for top in range(0, height, _TILE):
            for j in range(left, min(left + _TILE, width)):
                for i in range(top, min(top + _TILE, height)):
                    into[j, i] = matrix[i, j]
                    symmetric = symmetric and matrix[i, j] == matrix[j, i]
    return symmetric
