"""Making W + diag(s) positive semidefinite, and proving that it is."""

from typing import Any

import numpy as np
from scipy import sparse

from ...core.arrays import Floats

MOST_DENSE = 7500  # rows, whose factorisation takes about two seconds
_MARGINS = 1.001, 1.01, 1.05
_ROUNDING = 1e-6  # far above the n^2 / 2^53 by which a factorisation can err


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
    for factor in abs(lowest) * np.array(_MARGINS):
        if (verdict := _is_definite(scaled + factor * sparse.eye_array(len(shift)))) is not False:
            return verdict and shift * factor * (1 + _ROUNDING)
    return None


def _is_definite(matrix: Any) -> bool | None:
    """By Cholesky's method: sparse rows first, many at a time. None if too many are left."""
    from scipy import linalg

    while (n := matrix.shape[0]) > 500 and matrix.nnz < min(0.02 * n * n, 3e6):
        if not ((pivots := matrix.diagonal()) > 0).all():
            return False
        leaving = _sparse_and_apart(matrix)
        if leaving.sum() < 0.02 * n:
            break
        rest = matrix[~leaving]
        links = rest[:, leaving]
        matrix = sparse.csr_array(
            rest[:, ~leaving] - links @ sparse.diags_array(1 / pivots[leaving]) @ links.T
        )
    if matrix.shape[0] > MOST_DENSE:
        return None
    try:
        linalg.cholesky(matrix.toarray().T, overwrite_a=True, check_finite=False)
    except linalg.LinAlgError:
        return False
    return True


def _sparse_and_apart(matrix: Any) -> Any:
    """Rows that are sparser than all their neighbours, so that no two are neighbours."""
    counts = np.diff(matrix.indptr)
    ranks = counts + np.random.default_rng(0).permutation(len(counts)) / len(counts)
    least = np.minimum.reduceat(ranks[matrix.indices], matrix.indptr[:-1])
    return (ranks == least) & (counts <= max(30, np.median(counts)))
