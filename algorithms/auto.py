"""The best answer that we can find in a moment, with TwinGreedyFast's guarantee."""

from dataclasses import dataclass
from functools import partial

import numpy as np

from ..core.arrays import Floats, Ints
from ..core.checks import number_in
from ..objectives.base import Work
from .definition import algorithm
from .engines.annealing import anneal
from .engines.asking import add_margins
from .engines.climbing import LEAST_IMPROVEMENT, climb, metered
from .engines.simultaneous import grow_greedily
from .engines.thresholds import grow_by_thresholds
from .problem import Problem
from .sets import Scored, move, score
from .solution import Solution
from .twin import fast_twin_ratio

# Work is counted in array entries touched.
_BUDGET = 4e8
_OVERHEAD = 10  # of any operation
_SWEEPS_PER_COOLING = 4000  # with budget for more, cooling again beats cooling more slowly
_MOST_COOLINGS = 20
_DEAR_QUERIES_PER_ELEMENT = 20  # the budget when queries call Python
_CLIMBING_SHARE = 0.25
_HOT, _COLD = 0.5, 0.03  # times the typical worth of a member over the weakest
_SMALL_POOL = 512


@algorithm(
    guarantee=lambda problem, epsilon: max(
        fast_twin_ratio(problem, epsilon), problem.objective.monotone / (problem.p + 1)
    ),
    ratio="that of twin_greedy_fast",
    checks={"effort": partial(number_in, interval="[0, inf)")},
)
def auto(
    problem: Problem, *, effort: float = 1.0, epsilon: float = 0.1, lazy: bool = True, seed: int = 0
) -> Ints:
    """Fill up TwinGreedyFast's and greedy's sets, then improve the best by annealing and swaps."""
    twin = max(grow_by_thresholds(problem, 2, epsilon, lazy), key=Solution.value)
    starts = twin, problem.solution()
    for start in starts:
        grow_greedily(problem, [start], problem.everything(), lazy)
    best = max(map(score, starts), key=lambda scored: scored.value)
    if effort == 0 or not len(best.elements):  # then no element gains, and empty is optimal
        return best.elements

    leader, margins = problem.solution(best.elements, tabled=True), np.zeros(problem.n)
    add_margins(leader, leader.contains, margins)
    pool = _shortlist(problem, starts, margins)
    budget = _budget(problem, pool, effort)
    scale, rng = _scale(margins[best.elements]), np.random.default_rng(seed)
    for _ in range(budget.coolings):
        meter = metered(problem, leader, budget.work, budget.per_cooling)
        members = np.empty(problem.n, np.int64)
        value, size = anneal(meter, pool, _HOT * scale, _COLD * scale, rng, members)
        if value > best.value:
            best = Scored(value, members[:size])

    move(leader, best.elements)
    climb(metered(problem, leader, budget.work, budget.climbing), pool, LEAST_IMPROVEMENT)
    grow_greedily(problem, [leader], problem.everything(), lazy)
    return leader.elements()


@dataclass(frozen=True)
class _Budget:
    work: Work
    coolings: int
    per_cooling: float
    climbing: float


def _budget(problem: Problem, pool: Ints, effort: float) -> _Budget:
    known = problem.objective.work()
    if known is None or problem.constraint.interpreted:
        half = effort * _DEAR_QUERIES_PER_ELEMENT * problem.n / 2
        return _Budget(Work(gain=1, loss=1, update=0), 1, half, half)
    work = Work(*(np.add(each, _OVERHEAD) for each in known))
    sweep = float(np.broadcast_to(work.gain, problem.n)[pool].sum())
    cooling = sweep * min(_SWEEPS_PER_COOLING, len(pool) ** 2)
    total = effort * min(_BUDGET, _MOST_COOLINGS * cooling)
    coolings = int(np.clip(total // cooling, 1, _MOST_COOLINGS))
    return _Budget(work, coolings, total / coolings, _CLIMBING_SHARE * total)


def _shortlist(problem: Problem, starts: tuple[Solution, ...], margins: Floats) -> Ints:
    """The elements worth trying: those in a start, and the next few feasible sets by gain.
    Under a tight constraint, a search over all would spend its time on hopeless ones."""
    listed = np.logical_or.reduce([start.contains for start in starts])
    wanted = max(_SMALL_POOL, 4 * problem.rank)
    if problem.n <= wanted or problem.constraint.interpreted:
        return np.arange(problem.n)
    order = np.argsort(-margins, kind="stable")
    order = order[~listed[order]]
    while np.count_nonzero(listed) < wanted and (taken := problem.first_fit(order)).any():
        listed |= taken
        order = order[~taken[order]]
    return np.flatnonzero(listed)


def _scale(losses: Floats) -> float:
    """What a typical move risks. Under full caps it is a swap, so the weakest member sets zero."""
    above_weakest = losses - losses.min()
    choices = np.median(above_weakest), above_weakest.mean(), np.abs(losses).mean()
    return next((float(scale) for scale in choices if scale > 1e-9 * choices[-1]), 1.0)
