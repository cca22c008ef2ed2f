"""A maximal feasible set, from the constraint alone."""

import numpy as np

from twingreedy.algorithms.problem import Problem
from twingreedy.core.arrays import Ints, Mask
from twingreedy.core.jit import kernel
from twingreedy.core.states import ConstraintState


def first_fit(problem: Problem, order: Ints) -> Mask:
    """Takes each element, in this order, that fits with those taken before."""
    taken = np.zeros(problem.n, np.bool_)
    problem.independence_queries[0] += _take(problem.constraint.state(), order, problem.rank, taken)
    return taken


@kernel
def _take(constraint: ConstraintState, order: Ints, room: int, taken: Mask) -> int:
    asked = 0
    for e in order:
        if room == 0:
            break
        asked += 1
        if constraint.can_add(e):
            constraint.add(e)
            taken[e] = True
            room -= 1
    return asked
