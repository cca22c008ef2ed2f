"""Algorithm 2 of Han et al. (2020), for any number of disjoint sets."""

import sys
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from ...core.arrays import Floats, Ints
from ...core.errors import InputError
from ...core.hints import larger, natural, naturals
from ...core.jit import kernel, state
from ..problem import Problem
from ..sets import side_by_side
from ..solution import Solution
from .asking import survey

_LOWEST = -sys.float_info.max
_BLOCK = 32


@state
class ScanningSet(NamedTuple):
    """A set that passes over the elements in order, and halts at each one that it wants.

    It changes only where it halts. So it can run ahead of the other sets, in a tight loop, and
    still ask just what it would ask in step with them.
    """

    solution: Solution
    lazy: bool  # then it asks only where the bound reaches the threshold
    bounds: Floats  # each element's last gain; minus infinity once it is used or doesn't fit
    ceilings: Floats  # over each block of bounds

    @kernel
    def scan(self, start: int, threshold: float) -> int:
        """The first element from `start` on whose gain reaches the threshold, else n."""
        bounds, n = self.bounds, len(self.bounds)
        if not self.lazy:
            return self.ask_between(start, n, _LOWEST, threshold)
        for block in range(start // _BLOCK, len(self.ceilings)):
            if self.ceilings[natural(block)] >= threshold:
                first, end = block * _BLOCK, min(block * _BLOCK + _BLOCK, n)
                halt = self.ask_between(max(first, start), end, threshold, threshold)
                if halt < end:
                    return halt
                ceiling = 0.0
                for e in naturals(first, end):
                    ceiling = larger(ceiling, bounds[e])
                self.ceilings[block] = ceiling
        return n

    def ask_between(self, start: int, end: int, worth_asking: float, threshold: float) -> int:
        solution, bounds = self.solution, self.bounds
        e, tested, asked = natural(start), 0, 0
        while e < end:
            if bounds[e] >= worth_asking:
                gain = -np.inf
                tested += 1
                if solution.constraint.can_add(e):
                    gain = solution.objective.gain(e)
                    asked += 1
                bounds[e] = gain
                if gain >= threshold:
                    break
            e = natural(e + 1)
        solution.queries[0] += asked
        solution.independence_queries[0] += tested
        return e


def grow_by_thresholds(
    problem: Problem, count: int, epsilon: float, lazy: bool
) -> Sequence[Solution]:
    if 1 + epsilon == 1:
        raise InputError(f"epsilon = {epsilon} is too small to lower a threshold.")
    solutions = [problem.solution() for _ in range(count)]
    gains = survey(solutions[0], problem.everything())
    if gains.max(initial=0.0) > 0:
        # The first threshold is a value, not a gain; they differ if f(empty) > 0.
        highest = float(gains.max() + max(solutions[0].objective.value(), 0.0))
        lowest = epsilon * highest / (max(problem.rank, 1) * (1 + epsilon))
        sets = side_by_side(
            ScanningSet(each, lazy, gains.copy(), np.full(-(-problem.n // _BLOCK), np.inf))
            for each in solutions
        )
        _descend(sets, highest, lowest, epsilon, np.empty(count, np.int64))
    return solutions


@kernel
def _descend(
    sets: Sequence[ScanningSet], threshold: float, lowest: float, epsilon: float, halts: Ints
) -> None:
    n = len(sets[0].bounds)
    while threshold > lowest:
        e = -1
        halts[:] = e
        while e < n:
            # The sets that stood at e move on; the first element wanted goes to who gains most.
            passed, e, top, winner = e, n, np.inf, 0
            for i in range(len(sets)):
                if halts[i] == passed:
                    halts[i] = sets[i].scan(passed + 1, threshold)
                if halts[i] < e or (halts[i] == e < n and sets[i].bounds[e] > top):
                    e, top, winner = halts[i], sets[i].bounds[halts[i]], i
            if e < n:
                sets[winner].solution.add(e)
                for each in sets:
                    each.bounds[e] = -np.inf
        threshold /= 1 + epsilon
