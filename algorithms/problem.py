"""What an algorithm is given: a source of candidate sets that count the queries put to them."""

from __future__ import annotations

from collections.abc import Iterable
from typing import Any, NamedTuple

import numpy as np

from ..constraints.base import Constraint
from ..constraints.linear import take_in_order
from ..core.arrays import Floats, Ints, Mask
from ..core.jit import kernel, state
from ..core.states import ConstraintState, ObjectiveState
from ..objectives.base import Objective

_MOST_COMPILED_SETS = 8


@state
class Solution(NamedTuple):
    """One feasible set S. The first `size[0]` of `members` are its elements, in no fixed order."""

    objective: ObjectiveState
    constraint: ConstraintState
    contains: Mask
    members: Ints
    position: Ints  # of each member in `members`
    size: Ints
    queries: Ints  # this and the next are shared by all solutions of a problem
    independence_queries: Ints

    def gain(self, e: int) -> float:
        self.queries[0] += 1
        return self.objective.gain(e)

    def loss(self, e: int) -> float:
        self.queries[0] += 1
        return self.objective.loss(e)

    def value(self) -> float:
        self.queries[0] += 1
        return self.objective.value()

    def can_add(self, e: int) -> bool:
        self.independence_queries[0] += 1
        return self.constraint.can_add(e)

    def add(self, e: int) -> None:
        self.objective.add(e)
        self.constraint.add(e)
        self.contains[e] = True
        self.members[self.size[0]], self.position[e] = e, self.size[0]
        self.size[0] += 1

    def remove(self, e: int) -> None:
        self.objective.remove(e)
        self.constraint.remove(e)
        self.contains[e] = False
        self.size[0] -= 1
        last = self.members[self.size[0]]
        self.members[self.position[e]], self.position[last] = last, self.position[e]


class Problem:
    """An objective and a constraint over the same elements, for one run of one algorithm."""

    def __init__(self, objective: Objective, constraint: Constraint, lazy: bool = False) -> None:
        self.lazy = lazy
        self.objective = objective
        self.n = objective.n
        self.constraint = constraint.over(self.n)
        self.rank = self.n if self.constraint.rank is None else self.constraint.rank
        self.queries = np.zeros(1, np.int64)
        self.independence_queries = np.zeros(1, np.int64)
        self.guaranteed = True  # a run that falls short of its proof's conditions clears this

    @property
    def p(self) -> int:
        """For algorithms that refuse a constraint without one."""
        assert self.constraint.p is not None
        return self.constraint.p

    def solution(self, elements: Iterable[int] = (), tabled: bool = False) -> Solution:
        """A new set, which starts with these feasible elements. `tabled` is for one that will be
        asked very often even in a lazy run."""
        members, position = np.empty((2, self.n), np.int64)
        solution = Solution(
            self.objective.state() if self.lazy and not tabled else self.objective.tabled_state(),
            self.constraint.state(),
            np.zeros(self.n, np.bool_),
            members,
            position,
            np.zeros(1, np.int64),
            self.queries,
            self.independence_queries,
        )
        if len(start := np.fromiter(elements, np.int64)):
            _exchange(solution, start[:0], start)
        return solution

    def first_fit(self, order: Ints) -> Mask:
        """Takes each element, in this order, that fits with those taken before."""
        taken, asked = take_in_order(self.constraint, order)
        self.independence_queries[0] += asked
        return taken

    def everything(self) -> Mask:
        return np.ones(self.n, np.bool_)


class Scored(NamedTuple):
    """A finished set."""

    value: float
    elements: Ints


def elements_of(solution: Solution) -> Ints:
    return np.flatnonzero(solution.contains)


def move(solution: Solution, elements: Ints) -> None:
    """To another feasible set, which is cheaper than building it if the two are alike."""
    now = elements_of(solution)
    _exchange(solution, np.setdiff1d(now, elements), np.setdiff1d(elements, now))


def score(solution: Solution) -> Scored:
    return Scored(solution.value(), elements_of(solution))


def best_of(finished: Iterable[Scored]) -> Ints:
    """The first wins a tie."""
    return max(finished, key=lambda scored: scored.value).elements


def side_by_side(sets: Iterable[Any]) -> Any:
    """Sets as a kernel takes them. The code compiled for a tuple grows with its length, so very
    many go in a list, which the kernel runs interpreted."""
    many = list(sets)
    return tuple(many) if len(many) <= _MOST_COMPILED_SETS else many


def survey(solution: Solution, pool: Mask) -> Floats:
    """The gain of each element of the pool that fits, and minus infinity for all others."""
    gains = np.full(len(pool), -np.inf)
    _survey(solution, pool, gains)
    return gains


@kernel
def _survey(solution: Solution, pool: Mask, gains: Floats) -> None:
    for e in range(len(pool)):
        if pool[e] and not solution.contains[e] and solution.can_add(e):
            gains[e] = solution.gain(e)


@kernel
def _exchange(solution: Solution, leaving: Ints, entering: Ints) -> None:
    for e in leaving:
        solution.remove(e)
    for e in entering:
        solution.add(e)
