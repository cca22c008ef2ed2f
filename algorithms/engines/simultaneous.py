"""Greedy on one or more disjoint sets at once, eager or lazy."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from ...core.arrays import Ints, Mask
from ...core.jit import kernel, state
from ...core.states import NONE
from ..problem import Problem, Solution, side_by_side, survey
from .candidates import Candidates, candidates_in, fitting
from .heap import Heap, heap_of, precedes


@state
class GreedySet(NamedTuple):
    """A set that can name its best next element.

    Lazily, it keeps old gains in a heap: by submodularity they are upper bounds, so the first is
    the best as soon as it is up to date (Minoux 1978).
    """

    solution: Solution
    candidates: Candidates
    lazy: bool
    rank: int
    bounds: Heap
    asked_at: Ints  # the size of the set when each bound was asked

    @kernel
    def propose(self) -> tuple[int, float]:
        solution, bounds = self.solution, self.bounds
        if not self.lazy:
            return self.candidates.best_for(solution)
        while bounds.length[0] > 0 and solution.size[0] < self.rank:
            e, gain = bounds.elements[0], 0.0
            if self.candidates.mask[e]:
                if self.asked_at[e] == solution.size[0]:
                    return e, bounds.keys[0]
                if solution.can_add(e):
                    gain, self.asked_at[e] = solution.gain(e), solution.size[0]
            if gain > 0:
                bounds.replace_first(e, gain)
            else:
                bounds.pop()
        return NONE, 0.0

    @kernel
    def accept(self, e: int) -> None:
        self.solution.add(e)
        if not self.lazy:
            self.candidates.keep_feasible(self.solution, e)


def greedy_sets(
    problem: Problem, solutions: Sequence[Solution], pool: Mask, lazy: bool
) -> Sequence[GreedySet]:
    """The solutions must start out equal: what is asked of the first serves them all."""
    first = solutions[0]
    gains = survey(first, pool) if lazy else np.empty(0)
    mask = gains > 0 if lazy else fitting(first, pool)
    return side_by_side(
        GreedySet(
            solution,
            candidates_in(mask),
            lazy,
            problem.rank,
            heap_of(gains),
            np.full(len(gains), first.size[0]),
        )
        for solution in solutions
    )


def grow_greedily(
    problem: Problem,
    solutions: Sequence[Solution],
    pool: Mask,
    lazy: bool,
    accepted: Mask | None = None,
) -> None:
    """Takes the best pair of an element and a set until none gains. The element of step i joins
    its set if `accepted[i]`, and is dropped otherwise."""
    sets = greedy_sets(problem, solutions, pool, lazy)
    _grow(sets, problem.everything() if accepted is None else accepted)


@kernel
def _grow(sets: Sequence[GreedySet], accepted: Mask) -> None:
    for step in range(len(accepted)):
        chosen, top, winner = NONE, 0.0, 0
        for i in range(len(sets)):
            e, gain = sets[i].propose()
            if precedes(gain, e, top, chosen):
                chosen, top, winner = e, gain, i
        if chosen == NONE:
            return
        for each in sets:
            each.candidates.strike(chosen)
        if accepted[step]:
            sets[winner].accept(chosen)
