"""Making W + diag(s) positive semidefinite, and proving that it is."""

from typing import Any

import numpy as np
from scipy import sparse

from ...core.arrays import Floats

_MOST_DENSE = 7500  # rows, whose factorisation takes about two seconds
_MOST_ENTRIES = 3e6  # of a sparse matrix from which rows are still eliminated
_MARGINS = 1.001, 1.01, 1.05


def is_factorisable(ties: Any) -> bool:
    """In a few seconds, whatever the shift."""
    if ties.shape[0] <= _MOST_DENSE:
        return True
    if ties.nnz > _MOST_ENTRIES:
        return False
    dominant = ties + sparse.diags_array(2 * ties.sum(axis=1))
    return _dense_rest(sparse.csr_array(dominant)) is not None


def confirmed(ties: Any, shift: Floats) -> Floats | None:
    """About the least multiple of a positive shift that will do, if a factorisation shows it."""
    from scipy.sparse.linalg import ArpackError, eigsh

    scaling = sparse.diags_array(shift**-0.5)
    scaled = sparse.csr_array(scaling @ ties @ scaling)
    try:
        if len(shift) < 50:
            lowest = np.linalg.eigvalsh(scaled.toarray())[0]
        else:  # Lanczos doesn't prove that this eigenvalue is the lowest
            start = np.random.default_rng(0).random(len(shift))
            [lowest] = eigsh(scaled, 1, which="SA", v0=start, tol=1e-3, return_eigenvectors=False)
    except (ArpackError, np.linalg.LinAlgError):
        return None
    rounding = 1e-6 + len(shift) ** 2 / 2**50  # a factorisation can err by n^2 / 2^53
    for factor in abs(lowest) * np.array(_MARGINS):
        if _is_definite(scaled + factor * sparse.eye_array(len(shift))):
            return shift * factor * (1 + rounding)
    return None


def _is_definite(matrix: Any) -> bool:
    """Whether Cholesky's method shows that it is."""
    from scipy import linalg

    if (rest := _dense_rest(matrix)) is None:
        return False
    try:
        linalg.cholesky(rest.toarray().T, overwrite_a=True, check_finite=False)
    except linalg.LinAlgError:
        return False
    return True


def _dense_rest(matrix: Any) -> Any:
    """Once sparse rows are eliminated, many at a time. None if one fails, or too many stay."""
    while (n := matrix.shape[0]) > 500 and matrix.nnz < _MOST_ENTRIES:
        if not ((pivots := matrix.diagonal()) > 0).all():
            return None
        leaving = _sparse_and_apart(matrix)
        if leaving.sum() < 0.02 * n:
            break
        rest = matrix[~leaving]
        links = rest[:, leaving]
        matrix = sparse.csr_array(
            rest[:, ~leaving] - links @ sparse.diags_array(1 / pivots[leaving]) @ links.T
        )
    return matrix if matrix.shape[0] <= _MOST_DENSE else None


def _sparse_and_apart(matrix: Any) -> Any:
    """Rows that are sparser than all their neighbours, so that no two are neighbours."""
    counts = np.diff(matrix.indptr)
    ranks = counts + np.random.default_rng(0).permutation(len(counts)) / len(counts)
    least = np.minimum.reduceat(ranks[matrix.indices], matrix.indptr[:-1])
    return (ranks == least) & (counts <= max(30, np.median(counts)))
