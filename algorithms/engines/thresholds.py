"""Algorithm 2 of Han et al. (2020), for any number of disjoint sets."""

import sys
from collections.abc import Sequence

import numpy as np

from twingreedy.algorithms.problem import Problem, Solution, side_by_side, survey
from twingreedy.core.arrays import Floats
from twingreedy.core.errors import InputError
from twingreedy.core.jit import kernel

_LOWEST = -sys.float_info.max


def grow_by_thresholds(
    problem: Problem, count: int, epsilon: float, lazy: bool
) -> Sequence[Solution]:
    if 1 + epsilon == 1:
        raise InputError(f"epsilon = {epsilon} is too small to lower a threshold.")
    sets = side_by_side(problem.solution() for _ in range(count))
    gains = survey(sets[0], problem.everything())
    if gains.max(initial=0.0) > 0:
        # The first threshold is a value, not a gain; they differ if f(empty) > 0.
        highest = float(gains.max() + max(sets[0].objective.value(), 0.0))
        lowest = epsilon * highest / (max(problem.rank, 1) * (1 + epsilon))
        bounds = np.repeat(gains, count).reshape(-1, count)
        _descend(sets, bounds, gains, highest, lowest, epsilon, lazy)
    return sets


@kernel
def _descend(
    sets: Sequence[Solution],
    bounds: Floats,
    top_bounds: Floats,
    threshold: float,
    lowest: float,
    epsilon: float,
    lazy: bool,
) -> None:
    """`bounds[e, i]` is e's last gain for set i, or minus infinity once e is used or doesn't fit.
    An eager pass asks about every finite bound, a lazy one about those that reach the threshold."""
    ceiling = threshold  # over all bounds
    while threshold > lowest:
        worth_asking = threshold if lazy else _LOWEST
        if ceiling >= worth_asking:
            ceiling = -np.inf
            for e in range(len(top_bounds)):
                if top_bounds[e] >= worth_asking:
                    top, winner = -np.inf, 0
                    for i, solution in enumerate(sets):
                        if bounds[e, i] >= worth_asking:
                            bounds[e, i] = solution.gain(e) if solution.can_add(e) else -np.inf
                        if bounds[e, i] > top:
                            top, winner = bounds[e, i], i
                    if top >= threshold:
                        sets[winner].add(e)
                        top = -np.inf
                    top_bounds[e] = top
                ceiling = max(ceiling, top_bounds[e])
        threshold /= 1 + epsilon
