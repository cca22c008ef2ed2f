"""Improving a good set, for a budget of work that is counted in array entries touched."""

import numpy as np

from ..core.arrays import Floats, Ints
from ..objectives.base import Work
from .engines.annealing import anneal
from .engines.climbing import LEAST_IMPROVEMENT, Meter, climb, metered
from .engines.repacking import repack
from .problem import Problem
from .sets import Scored, move
from .solution import Solution

_WORK = 4e8
_OVERHEAD = 10  # of any operation
_SWEEPS_PER_COOLING = 4000  # with work for more, cooling again beats cooling more slowly
_MOST_COOLINGS = 20
_DEAR_QUERIES_PER_ELEMENT = 20  # the work when queries call Python
_CLIMBING_SHARE = 0.25
_HOT, _COLD = 0.5, 0.03  # times the typical worth of a member over the weakest


class Search:
    """It moves the `leader` about within the pool, and has work for so many `coolings`."""

    def __init__(
        self, problem: Problem, leader: Solution, pool: Ints, effort: float, seed: int
    ) -> None:
        self._problem, self._leader, self._pool = problem, leader, pool
        self._rng, known = np.random.default_rng(seed), problem.objective.work()
        if known is None or problem.constraint.interpreted:
            self._work, self.coolings = Work(gain=1, loss=1, update=0), 1
            self._cooling = self._climbing = effort * _DEAR_QUERIES_PER_ELEMENT * problem.n / 2
            return
        self._work = Work(*(np.add(each, _OVERHEAD) for each in known))
        sweep = float(np.broadcast_to(self._work.gain, problem.n)[pool].sum())
        cooling = sweep * min(_SWEEPS_PER_COOLING, len(pool) ** 2)
        total = effort * min(_WORK, _MOST_COOLINGS * cooling)
        self.coolings = int(np.clip(total // cooling, 1, _MOST_COOLINGS))
        self._cooling, self._climbing = total / self.coolings, _CLIMBING_SHARE * total

    def cooled(self, scale: float, tolls: Floats) -> Scored:
        members, range_ = np.empty(self._problem.n, np.int64), (_HOT * scale, _COLD * scale)
        value, size = anneal(
            self._meter(self._cooling), self._pool, tolls, *range_, self._rng, members
        )
        return Scored(value, members[:size])

    def repacked(self, elements: Ints, prices: Floats) -> Scored:
        move(self._leader, elements)
        flips = np.empty(2 * self._problem.rank + 3, np.int64)
        meter = self._meter(self._climbing / (self.coolings + 1))
        return Scored(repack(meter, self._pool, prices, flips), self._leader.elements())

    def climb_from(self, elements: Ints) -> None:
        move(self._leader, elements)
        climb(self._meter(self._climbing), self._pool, LEAST_IMPROVEMENT)

    def _meter(self, allowed: float) -> Meter:
        return metered(self._problem, self._leader, self._work, allowed)


def scale_of(losses: Floats) -> float:
    """What a typical move risks. Under full caps it is a swap, so the weakest member sets zero."""
    above_weakest = losses - losses.min()
    choices = np.median(above_weakest), above_weakest.mean(), np.abs(losses).mean()
    return next((float(scale) for scale in choices if scale > 1e-9 * choices[-1]), 1.0)
