"""Steps that each add the element at a given place in the best extension by current gains."""

from typing import NamedTuple

import numpy as np

from ...core.arrays import Floats, Ints, Mask
from ...core.hints import natural
from ...core.jit import kernel, state
from ...core.states import NONE
from ...core.watching import heed
from ..solution import Solution
from .asking import survey
from .candidates import Candidates, candidates_in
from .heap import Heap, heap_of


def add_by_place(solution: Solution, pool: Mask, places: Ints, lazy: bool) -> None:
    """A step for each place, from 0. Places past the extension's end hold dummies."""
    gains, n = survey(solution, pool), len(pool)
    stack, passed = (
        Entries(np.empty(n, np.int64), np.empty(n), np.empty(n, np.int64)) for _ in range(2)
    )
    counts = np.full(n, len(solution)), np.zeros(1, np.int64), np.empty(n, np.int64)
    walk = Walk(solution, lazy, gains, heap_of(gains), stack, passed, *counts)
    _steps(walk, candidates_in(gains > -np.inf), places)


@state
class Entries(NamedTuple):
    elements: Ints
    bounds: Floats
    asked_at: Ints  # lazily, the size of the set when each bound was asked

    def get(self, i: int) -> tuple[int, float, int]:
        i = natural(i)
        return self.elements[i], self.bounds[i], self.asked_at[i]

    def put(self, i: int, e: int, bound: float, asked_at: int) -> None:
        i = natural(i)
        self.elements[i], self.bounds[i], self.asked_at[i] = e, bound, asked_at


@state
class Walk(NamedTuple):
    """Through the elements by falling bound. Each step walks much the same first few thousand, so
    those it passes stay sorted on a stack, and only those whose gain fell go through the heap."""

    solution: Solution
    lazy: bool
    gains: Floats  # eagerly
    heap: Heap
    stack: Entries
    passed: Entries
    asked_at: Ints  # of those in the heap
    height: Ints
    extension: Ints

    @kernel
    def element_at(self, place: int) -> int:
        """Builds the best extension as far as this place, in the constraint only, and undoes it."""
        solution, heap, stack = self.solution, self.heap, self.stack
        size, height = solution.size[0], self.height[0]
        passed = length = tested = asked = 0
        rival, rivals_bound = heap.peek()
        while length <= place:
            e, bound, asked_at = stack.get(height - 1) if height > 0 else (NONE, 0.0, 0)
            if bound > rivals_bound or (bound == rivals_bound and e < rival):
                height -= 1
            elif rival == NONE:
                break
            else:
                e, bound, asked_at = rival, rivals_bound, self.asked_at[rival]
                heap.pop()
                rival, rivals_bound = heap.peek()
            e, tested = natural(e), tested + 1
            if solution.constraint.can_add(e):
                gain = bound if self.lazy else self.gains[e]
                if self.lazy and asked_at != size:
                    gain, asked_at, asked = solution.objective.gain(e), size, asked + 1
                if gain < bound:
                    if gain > 0:
                        self.asked_at[e] = asked_at
                        heap.push(e, gain)
                        rival, rivals_bound = heap.peek()
                    continue
                solution.constraint.add(e)
                self.extension[natural(length)] = e
                length += 1
            elif length == 0:  # it clashes with the set itself, so it will never fit
                continue
            self.passed.put(passed, e, bound, asked_at)
            passed += 1
        for i in range(length - 1, -1, -1):
            solution.constraint.remove(natural(self.extension[natural(i)]))
        passed -= int(length > place)
        for i in range(passed):
            e, bound, asked_at = self.passed.get(passed - 1 - i)
            stack.put(height + i, e, bound, asked_at)
        self.height[0] = height + passed
        solution.queries[0] += asked
        solution.independence_queries[0] += tested
        return self.extension[place] if length > place else NONE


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
