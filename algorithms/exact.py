"""The optimum, of problems small enough."""

from functools import partial

import numpy as np

from ..constraints.base import Constraint
from ..core.arrays import Ints, Mask
from ..core.checks import number_in
from ..core.jit import kernel
from ..objectives.base import Objective
from .definition import Needs, algorithm
from .engines.asking import best_candidate
from .problem import Problem
from .solution import Solution

_MOST_ENUMERATED = 20
_SMALL = f"a small cut or marketing problem under quotas, or at most {_MOST_ENUMERATED} elements"


def _is_linear(objective: Objective, constraint: Constraint) -> bool:
    return objective.has_linear_model() and constraint.inequalities() is not None


def _obstacle(objective: Objective, constraint: Constraint) -> str | None:
    small = objective.n <= _MOST_ENUMERATED or _is_linear(objective, constraint)
    return None if small else f"it needs {_SMALL}"


@algorithm(
    guarantee=1.0,
    ratio="1",
    needs=Needs(_SMALL, _obstacle),
    checks={"time_limit": partial(number_in, interval="(0, inf)")},
)
def exact(problem: Problem, *, time_limit: float = 60) -> Ints:
    """Mixed-integer programming by HiGHS where there is a model, else enumeration."""
    if problem.n > 0 and _is_linear(problem.objective, problem.constraint):
        return _by_solver(problem, time_limit)
    best = np.zeros(problem.n, np.bool_)
    _enumerate(problem.solution(), best)
    return np.flatnonzero(best)


def _by_solver(problem: Problem, time_limit: float) -> Ints:
    from scipy.optimize import milp

    model, inequalities = problem.objective.linear_model(), problem.constraint.inequalities()
    assert model is not None and inequalities is not None
    quotas, caps = inequalities
    quotas.resize(len(caps), len(model.weights))
    # HiGHS also stops at an absolute gap of 1e-6, so the optimum must be scaled far above that.
    if (best_singleton := best_candidate(problem.solution(), problem.everything())[1]) <= 0:
        return np.empty(0, np.int64)
    answer = milp(
        -np.clip(model.weights * 1e4 / best_singleton, -1e12, 1e12),
        integrality=np.arange(len(model.weights)) < problem.n,
        bounds=(0, 1),
        constraints=[(model.matrix, -np.inf, model.limits), (quotas, -np.inf, caps)],
        options={"mip_rel_gap": 0, "time_limit": time_limit},
    )
    problem.guaranteed = answer.status == 0
    return np.flatnonzero([] if answer.x is None else answer.x[: problem.n] > 0.5)


@kernel
def _enumerate(solution: Solution, best: Mask) -> None:
    """Depth first; the set's members are in rising order, so they are the stack."""
    top, e = solution.value(), 0
    while e < len(best) or solution.size[0] > 0:
        if e == len(best):
            e = solution.members[solution.size[0] - 1]
            solution.remove(e)
        elif solution.can_add(e):
            solution.add(e)
            value = solution.value()
            if value > top:
                top = value
                for each in range(len(best)):
                    best[each] = solution.contains[each]
        e += 1
