"""What an algorithm is given: a source of solutions, and the count of its queries."""

import copy
from collections.abc import Iterable
from functools import cached_property
from typing import Any, NoReturn, TypeVar

import numpy as np

from ..constraints.base import Constraint
from ..constraints.budgets import parts_of
from ..constraints.linear import take_in_order
from ..constraints.quotas import Quotas
from ..core.arrays import Ints, Mask
from ..core.checks import indices_below
from ..core.errors import UnsupportedError
from ..core.jit import can_compile
from ..core.jit.diagnosis import warn_if_needlessly_interpreted
from ..core.states import ObjectiveState
from ..objectives.base import Objective
from ..objectives.plain import OneByOne
from .forced import Forced
from .solution import ASKED, Solution

Oracle = TypeVar("Oracle", Objective, Constraint)
_FREE_VALUES = 2  # per solution: comparing finished sets in Python costs no time to speak of


class Problem:
    """An objective and a constraint over the same elements, for one run of one algorithm.

    `n` is the number of elements, and `rank` the size of the largest feasible set or a bound on it.
    `objective.value(elements)` and `constraint.is_feasible(elements)` work from scratch, and count
    as a query each. A run that falls short of its proof's conditions clears `guaranteed`, and
    one that proves a bound on the optimum leaves it in `upper_bound`, and a streaming one the most
    elements that it held in `most_held`. `budgets` are the constraint's, and `system` is the rest.

    Elements that the user includes are in f and the constraint already, and in no solution. Like
    those excluded, they never fit.
    """

    def __init__(
        self,
        objective: Objective,
        constraint: Constraint,
        lazy: bool = False,
        oracle: str = "fast",
        forced: Forced | None = None,
    ) -> None:
        self.lazy, self.oracle = lazy, oracle
        self.n = objective.n
        self.queries, self.independence_queries = np.zeros((2, 1), np.int64)
        self.upper_bound: float | None = None
        self.most_held: int | None = None
        self._objective, self._constraint = objective, constraint.matched(objective)
        self._forced = forced
        if forced:
            self._objective = forced.objective(objective)
            self._constraint = forced.constraint(self._constraint)
        self.budgets, self.system = parts_of(self._constraint, self.n)
        self.guaranteed = not (forced and len(forced.included) and self.system.kind == "p-system")
        self._interpreted, self._lowest = np.zeros(2, np.int64), np.zeros(1)
        self._solutions, self._watching = 0, list[Any]()
        self.objective = self._counting(self._objective, "value", self.queries)
        self.constraint = self._counting(self._constraint, "is_feasible", self.independence_queries)
        self.rank = self.n if self.constraint.rank is None else self.constraint.rank

    @property
    def p(self) -> int:
        """The constraint's p, which is 1 for a matroid. For algorithms that need `KNOWN_P`."""
        if self.constraint.p is None:
            raise UnsupportedError(
                f"This needs a constraint with a known p, not {self.constraint}."
            )
        return self.constraint.p

    @property
    def k(self) -> NoReturn:
        """There is none."""
        raise AttributeError("A problem has no k: the limit on a solution's size is problem.rank.")

    def solution(
        self,
        elements: Iterable[int] = (),
        tabled: bool | None = None,
        *,
        constrained: bool = True,
        budgeted: bool = True,
    ) -> Solution:
        """A new set, which starts with these elements.

        One that is `tabled` answers faster and changes more slowly; by default it is, unless the
        run is lazy. One that is not `constrained` may hold any elements, as a step on the way to a
        feasible answer; one that is not `budgeted` obeys all but the budgets.
        """
        obeyed = (self._constraint if budgeted else self.system) if constrained else self._free
        members, position = np.empty((2, self.n), np.int64)
        solution = Solution(
            self._state(not self.lazy if tabled is None else tabled),
            obeyed.state(),
            np.zeros(self.n, np.bool_),
            members,
            position,
            np.zeros(1, np.int64),
            self.queries,
            self.independence_queries,
            self._interpreted,
            self._lowest,
        )
        self._solutions += 1
        self._watching += (
            [solution.objective] if hasattr(solution.objective, "lowest_value") else []
        )
        if len(start := indices_below("A solution's start", elements, self.n)):
            solution._start_with(np.array(start))
        return solution

    def first_fit(self, order: Ints) -> Mask:
        """A mask of each element, in this order, that fits with those taken before."""
        order = indices_below("The order", order, self.n)
        taken, asked = take_in_order(self._constraint, order)
        self.independence_queries[0] += asked
        return taken

    def everything(self) -> Mask:
        """A new mask with every element in it, as a pool to choose from."""
        return np.ones(self.n, np.bool_)

    def ran_compiled(self) -> bool:
        """Whether the queries so far were made from compiled code."""
        states = self._state(tabled=not self.lazy), self._constraint.state()
        if not can_compile(*states):
            warn_if_needlessly_interpreted(Problem, states)
            return False
        asked, valued = self._interpreted
        return bool(asked == 0 and valued <= _FREE_VALUES * self._solutions)

    def lowest_value(self) -> float:
        """The least value of f that the run has come across, or 0."""
        return float(min([self._lowest[0], *(each.lowest_value for each in self._watching)]))

    @cached_property
    def _free(self) -> Constraint:
        anything = Quotas([]).over(self.n)
        return self._forced.constraint(anything) if self._forced else anything

    def _state(self, tabled: bool) -> ObjectiveState:
        if self.oracle == "plain":
            state = self._objective.plain_state()
            return OneByOne(state) if hasattr(state, "best") else state
        return self._objective.tabled_state() if tabled else self._objective.state()

    def _counting(self, oracle: Oracle, method: str, count: Ints) -> Oracle:
        interpreted, counted = self._interpreted, copy.copy(oracle)

        def ask(selected: Iterable[int]) -> Any:
            count[0] += 1
            interpreted[ASKED] += 1
            return getattr(oracle, method)(selected)

        vars(counted)[method] = ask
        return counted
