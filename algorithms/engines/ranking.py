"""Steps that each add the element at a given place in the best extension by current gains."""

from typing import NamedTuple

import numpy as np

from ...core.arrays import Floats, Ints, Mask
from ...core.jit import kernel, state
from ...core.states import NONE
from ...core.watching import heed
from ..solution import Solution
from .asking import survey
from .candidates import Candidates, candidates_in
from .heap import Heap, heap_of, precedes


def add_by_place(solution: Solution, pool: Mask, places: Ints, lazy: bool) -> None:
    """A step for each place, from 0. Places past the extension's end hold dummies."""
    gains, n = survey(solution, pool), len(pool)
    stack, passed, extension = np.empty((3, n), np.int64)
    ranking = Ranking(gains.copy(), heap_of(gains), stack, np.zeros(1, np.int64))
    walk = Walk(solution, ranking, lazy, gains, np.full(n, len(solution)), passed, extension)
    _steps(walk, candidates_in(gains > -np.inf), places)


@state
class Ranking(NamedTuple):
    """Elements by falling bound. Each step walks much the same first few thousand, so those it
    hands back stay sorted on a stack, and only those whose gain fell go through the heap."""

    bounds: Floats
    heap: Heap
    stack: Ints
    height: Ints

    def take_first(self) -> int:
        heap = self.heap
        if self.height[0] > 0:
            e = self.stack[self.height[0] - 1]
            if heap.length[0] == 0 or precedes(self.bounds[e], e, heap.keys[0], heap.elements[0]):
                self.height[0] -= 1
                return e
        if heap.length[0] == 0:
            return NONE
        e = heap.elements[0]
        heap.pop()
        return e

    def hand_back(self, e: int) -> None:
        """For elements just taken, the last of them first."""
        self.stack[self.height[0]] = e
        self.height[0] += 1

    def lower(self, e: int, bound: float) -> None:
        self.bounds[e] = bound
        if bound > 0:
            self.heap.push(e, bound)


@state
class Walk(NamedTuple):
    solution: Solution
    ranking: Ranking
    lazy: bool
    gains: Floats
    asked_at: Ints  # lazily, the size of the set when each gain was asked
    passed: Ints
    extension: Ints

    @kernel
    def element_at(self, place: int) -> int:
        """Builds the best extension as far as this place, in the constraint only, and undoes it."""
        solution, ranking = self.solution, self.ranking
        passed = length = 0
        while length <= place:
            e = ranking.take_first()
            if e == NONE:
                break
            if solution.can_add(e):
                if self.lazy and self.asked_at[e] != solution.size[0]:
                    self.gains[e], self.asked_at[e] = solution.gain(e), solution.size[0]
                if self.gains[e] < ranking.bounds[e]:
                    ranking.lower(e, self.gains[e])
                    continue
                solution.constraint.add(e)
                self.extension[length] = e
                length += 1
            elif length == 0:  # it clashes with the set itself, so it will never fit
                continue
            self.passed[passed] = e
            passed += 1
        for i in range(length - 1, -1, -1):
            solution.constraint.remove(self.extension[i])
        found = length > place
        for i in range(passed - 1 - found, -1, -1):
            ranking.hand_back(self.passed[i])
        return self.extension[place] if found else NONE


@kernel
def _steps(walk: Walk, candidates: Candidates, places: Ints) -> None:
    for step, place in enumerate(places):
        if step > 0 and not walk.lazy:  # the survey asked the first step's gains
            candidates.ask_gains(walk.solution, walk.gains)
        heed()
        e = walk.element_at(place)
        if e != NONE:
            walk.solution.add(e)
            if not walk.lazy:
                candidates.strike(e)
                candidates.keep_feasible(walk.solution, e)
