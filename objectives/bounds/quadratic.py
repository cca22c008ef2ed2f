"""A bound for the cut, f(x) = d.x - x'Wx with W symmetric.

On 0/1 vectors, adding s.(x - x^2) changes nothing, and a shift s that makes W + diag(s) positive
semidefinite makes f concave. Then each tangent plane lies above it; Frank-Wolfe seeks a low one.
"""

from typing import Any

import numpy as np

from ...constraints.relaxation import Relaxation
from ...core.arrays import Floats

_STEPS, _CLOSE_ENOUGH = 600, 3e-4
_MOST_DENSE = 5000


def concave_bound(out_weights: Floats, ties: Any, matroid: Relaxation) -> float:
    bound = matroid.heaviest(out_weights)[1]
    if bound == 0:
        return 0.0
    shift = _shift(ties)
    x, curved = np.zeros((2, len(out_weights)))  # curved is (W + diag(s)) x
    step = 0.0
    for count in range(_STEPS):
        slope = out_weights + shift - 2 * curved
        value, (corner, top) = (out_weights + shift - curved) @ x, matroid.heaviest(slope)
        direction = corner - x
        gap = slope @ direction
        bound = min(bound, float(value + top - slope @ x))
        if step and abs(gap) <= _CLOSE_ENOUGH * bound:
            break
        bend = ties @ corner + shift * corner - curved
        # It starts from nothing, which lacks what must be included.
        step = gap / max(2 * direction @ bend, gap) if step and gap > 0 else 1 / (count + 1)
        x += step * direction
        curved += step * bend
    return float(bound)


def _shift(ties: Any) -> Floats:
    from scipy import linalg
    from scipy.sparse.linalg import ArpackError, eigsh

    n, degrees = ties.shape[0], ties.sum(axis=1)
    if 2 < n <= _MOST_DENSE:
        try:
            start = np.random.default_rng(0).random(n)
            [lowest] = eigsh(ties, 1, which="SA", v0=start, tol=1e-3, return_eigenvectors=False)
            # Lanczos doesn't prove that this eigenvalue is the lowest; a factorisation does.
            shift, dense = 1.002 * abs(lowest), ties.toarray()
            np.fill_diagonal(dense, shift)
            linalg.cholesky(dense.T, overwrite_a=True, check_finite=False)
            if shift < degrees.mean():
                return np.full(n, shift * (1 + 1e-6))
        except (ArpackError, linalg.LinAlgError):
            pass
    return degrees  # a diagonally dominant matrix is semidefinite
