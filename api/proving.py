"""The upper bounds of one problem."""

from collections.abc import Callable
from functools import cached_property

import numpy as np

from ..algorithms.forced import Forced
from ..constraints.base import Constraint
from ..constraints.relaxation import Relaxation
from ..core.jit import sparing
from ..core.watching import watched
from ..objectives.base import Objective
from .result import Result

_MARGIN = 1 + 1e-10  # more than rounding can have lost


class Prover:
    def __init__(self, objective: Objective, constraint: Constraint, forced: Forced | None) -> None:
        self._objective, self._constraint, self._forced = objective, constraint, forced
        self._bound: float | None = None

    def grow(self, quick: Callable[[], Result], epsilon: float) -> None:
        """Settles the size of a sample that is growing, which takes a bound on the way."""
        if self._matroid:
            with watched("sampling"):
                self._bound = self._objective.grow_until(quick, self._matroid, epsilon)

    def bound(self) -> float | None:
        if self._bound is None and self._matroid:
            with watched("upper bound"), sparing(at_all=False):
                self._bound = self._objective.upper_bound(self._matroid)
        return None if self._bound is None else self._bound * _MARGIN

    def beyond_sample(self, net_bound: float | None) -> float | None:
        if net_bound is None or not self._matroid:
            return None
        return self._objective.beyond_sample(net_bound, self._matroid)

    @cached_property
    def _matroid(self) -> Relaxation | None:
        if (around := self._constraint.matroid_around()) is None:
            return None
        forced, n = self._forced, self._objective.n
        rest = forced.constraint(self._constraint) if forced else self._constraint
        included = forced.included if forced else np.empty(0, np.int64)
        return Relaxation(around.over(n), rest, included, n)
