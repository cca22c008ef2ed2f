"""A bound for the cut, f(x) = d.x - x'Wx with W symmetric.

On 0/1 vectors, adding s.(x - x^2) changes nothing, and a shift s that makes W + diag(s) positive
semidefinite makes f concave. Then each tangent plane lies above it; Frank-Wolfe seeks a low one.
"""

from collections.abc import Iterator
from typing import Any

import numpy as np

from ...constraints.relaxation import Relaxation
from ...core.arrays import Floats
from .definite import confirmed
from .mixing import mixed

_STEPS, _CLOSE_ENOUGH = 600, 3e-4
_MOST_MIXED = 30_000  # nodes; more leave too many rows to factorise


def concave_bound(out_weights: Floats, ties: Any, matroid: Relaxation) -> float:
    corner, bound = matroid.heaviest(out_weights)
    if bound > 0:
        for shift, start in _shifts(out_weights, ties, matroid, corner):
            bound = min(bound, _lowest_tangent(out_weights, ties, matroid, shift, start))
    return bound


def _shifts(
    out_weights: Floats, ties: Any, matroid: Relaxation, corner: Floats
) -> Iterator[tuple[Floats, Floats]]:
    """Each with a point to start from. Only nodes that can go either way need a shift."""
    degrees, held = ties.sum(axis=1), matroid.included.astype(float)
    uses, caps = matroid.inequalities()
    is_open = matroid.open
    free = np.flatnonzero(is_open & (ties @ is_open > 0))
    among = ties if len(free) == len(degrees) else ties[free][:, free]

    def spread(values: Floats, rest: Floats) -> Floats:
        (whole := rest.copy())[free] = values
        return whole

    is_even = 0 < len(free) <= _MOST_MIXED and degrees.max() < 4 * degrees[free].mean()
    even = confirmed(among, np.ones(len(free))) if is_even else None
    yield degrees if even is None else spread(even, 0 * held), corner  # dominant, if nothing better
    if 0 < len(free) <= _MOST_MIXED:
        linear, opened = (out_weights - 2 * (ties @ held))[free], np.flatnonzero(caps > 0)
        shift, shares = mixed(linear, among, uses[opened][:, free], caps[opened], corner[free])
        if (proved := confirmed(among, np.maximum(shift, 1e-3 * among.sum(axis=1)))) is not None:
            yield spread(proved, 0 * held), spread(shares, corner)


def _lowest_tangent(
    out_weights: Floats, ties: Any, matroid: Relaxation, shift: Floats, x: Floats
) -> float:
    bound, curved = np.inf, ties @ x + shift * x  # (W + diag(s)) x
    for count in range(_STEPS):
        slope = out_weights + shift - 2 * curved
        value, (corner, top) = (out_weights + shift - curved) @ x, matroid.heaviest(slope)
        bound = min(bound, float(value + top - slope @ x))
        direction = corner - x
        if abs(gap := slope @ direction) <= _CLOSE_ENOUGH * bound:
            break
        rows = np.flatnonzero(corner)
        bend = corner[rows] @ ties[rows] + shift * corner - curved
        step = gap / max(2 * direction @ bend, gap) if gap > 0 else 1 / (count + 20)
        x = x + step * direction
        curved += step * bend
    return float(bound)
