"""Interlaced greedy."""

from collections.abc import Sequence

from ..core.arrays import Ints
from ..core.jit import kernel
from ..core.states import NONE
from .definition import CARDINALITY, algorithm
from .engines.simultaneous import GreedySet, greedy_sets
from .problem import Problem
from .sets import best_of, score
from .solution import Solution


@algorithm(
    guarantee=lambda problem: 1 / 2 if problem.objective.monotone else 1 / 4,
    ratio="1/4",
    source="Kuhnle 2019",
    needs=CARDINALITY,
)
def interlace_greedy(problem: Problem, *, lazy: bool = True) -> Ints:
    """Two disjoint greedy sets take turns; then again, with the best singleton in both."""
    a, b = _interlaced(problem, [], lazy)
    best_singleton = a.members[: min(a.size[0], 1)].tolist()
    d, e = _interlaced(problem, best_singleton, lazy)
    # Only positive gains are taken, so each set is the best of its prefixes.
    return best_of(map(score, (a, b, d, e)))


def _interlaced(problem: Problem, start: list[int], lazy: bool) -> tuple[Solution, Solution]:
    pair = problem.solution(start), problem.solution(start)
    _take_turns(greedy_sets(problem, pair, problem.everything(), lazy))
    return pair


@kernel
def _take_turns(sets: Sequence[GreedySet]) -> None:
    growing = True
    while growing:
        growing = False
        for mover in sets:
            e, _ = mover.propose()
            if e != NONE:
                for each in sets:
                    each.strike(e)
                mover.accept(e)
                growing = True
