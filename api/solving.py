"""The front door."""

import copy
from collections.abc import Iterable, Iterator
from functools import partial
from typing import Any

import numpy as np

from ..algorithms.definition import Algorithm, one_of
from ..algorithms.forced import forced_choices
from ..algorithms.ordering import greedy_order
from ..algorithms.problem import Problem
from ..algorithms.registry import find_algorithm
from ..constraints.base import Constraint
from ..constraints.budgets import Budgeted
from ..constraints.quotas import Quotas
from ..core import clock
from ..core.checks import element_indices, flag, number_in
from ..core.errors import AlgorithmError, InputError, UnsupportedError
from ..core.places import is_ours
from ..core.watching import watched
from ..objectives.base import Objective
from ..objectives.plain import ORACLES
from .proving import Prover
from .result import Result

_ROUNDING = 1e-9
_NOTHING = ()


def maximize(
    objective: Objective,
    constraint: Constraint | None = None,
    algorithm: str | Algorithm = "auto",
    *,
    epsilon: float = 0.1,
    lazy: bool = True,
    seed: int = 0,
    certify: bool = False,
    oracle: str = "fast",
    include: Iterable[int] = _NOTHING,
    exclude: Iterable[int] = _NOTHING,
    **options: Any,
) -> Result:
    """max f(S) over the sets S that the constraint allows, for a non-negative submodular f.

    `epsilon`, `lazy` and `seed` go to the algorithms that use them, and `options` are an
    algorithm's own, such as `effort` for "auto". `certify` adds a proved bound on the optimum.
    `oracle="plain"` answers each query on its own, as the paper's authors do, for timing.
    The answer holds the indices in `include`, which count against the constraint, and none in
    `exclude`; its guarantee and bound refer to the best such set.
    The default algorithm keeps TwinGreedyFast's guarantee (Han, Cao, Cui and Wu, NeurIPS 2020).

    >>> import twingreedy as tg
    >>> star = tg.Graph.from_edges(4, [0, 0, 0], [1, 2, 3])
    >>> result = tg.maximize(tg.Cut(star), tg.Cardinality(2))
    >>> result.selected, result.value
    ([0], 3.0)
    """
    chosen = find_algorithm(algorithm)
    if "oracle" in chosen.parameters and oracle not in ORACLES:  # an option of its own
        options, oracle = {**options, "oracle": oracle}, "fast"
    forcing: dict[str, Any] = {"include": include, "exclude": exclude}
    for name in forcing.keys() & chosen.parameters:  # likewise
        if (own := forcing.pop(name)) is not _NOTHING:
            options[name] = own
    arguments = chosen.check(epsilon=epsilon, lazy=lazy, seed=seed, **options)
    certify = flag("certify", certify)
    mode = arguments.get("lazy", False), one_of(*ORACLES)("oracle", oracle)
    constraint = _constraint(constraint).matched(_checked(objective))
    forcing = {
        name: list(own) if isinstance(own, Iterator) else own for name, own in forcing.items()
    }
    forced = forced_choices(objective, constraint, **forcing)
    prover = Prover(objective, constraint, forced)
    if objective.is_growing:
        quick = partial(_quick_answer, objective, constraint, forcing)
        prover.grow(quick, number_in("epsilon", epsilon, "(0, 1)"))
    problem = Problem(objective, constraint, *mode, forced)
    if refusal := chosen.refusal(
        objective, forced.constraint(constraint) if forced else constraint
    ):
        raise UnsupportedError(refusal)

    with watched(chosen.name, problem.queries):
        wall_start, cpu_start = clock.now()
        elements = chosen.run(problem, **arguments)
        if isinstance(elements, Iterator):  # its work is still to do
            elements = list(elements)
        wall_end, cpu_end = clock.now()

    queries, independence_queries = int(problem.queries[0]), int(problem.independence_queries[0])
    compiled = problem.ran_compiled()
    selected = element_indices(f"The answer of {chosen.name}", elements, objective.n)
    if not (is_ours(chosen.run) or problem.constraint.is_feasible(selected.tolist())):
        raise AlgorithmError(f"The answer of {chosen.name} is not feasible.")
    selected = np.union1d(selected, forced.included) if forced else selected
    value = float(objective.compute(selected))
    guarantee = chosen.guarantee(problem, arguments)
    if guarantee is not None:  # every proof assumes that f is not negative
        lowest = min(value, objective.value([]), problem.lowest_value())
        guarantee = None if lowest < -_ROUNDING * max(value, _ROUNDING) else guarantee
    bounds = [problem.upper_bound] * (certify or guarantee is None)
    bounds += [prover.bound()] if certify else []
    bound = min((each for each in bounds if each is not None), default=None)
    net_bound = None if bound is None else bound - objective.offset
    result = Result(
        algorithm=chosen.name,
        selected=selected.tolist(),
        labels=objective.labels_of(selected),
        value=value,
        net_value=objective.net(value, selected),
        queries=queries,
        independence_queries=independence_queries,
        seconds=wall_end - wall_start,
        cpu_seconds=cpu_end - cpu_start,
        guarantee=guarantee,
        upper_bound=bound,
        net_upper_bound=net_bound,
        compiled=compiled,
        true_net_upper_bound=prover.beyond_sample(net_bound) if certify else None,
        most_held=problem.most_held,
    )
    parts = (forced.included, np.setdiff1d(selected, forced.included)) if forced else (selected,)
    ranked = partial(greedy_order, objective, *parts)
    object.__setattr__(result, "_ranked", ranked)
    return result


def evaluate(
    objective: Objective,
    selected: Iterable[int] | None = None,
    *,
    labels: Iterable[Any] | None = None,
) -> float:
    """f from scratch, of the elements with these indices, or else with these names.

    >>> import twingreedy as tg
    >>> tg.evaluate(tg.SetFunction(len, 3), labels=[0, 2])
    2.0
    """
    if selected is not None and labels is None:
        return _checked(objective).value(selected)
    if selected is None and labels is not None:
        return _checked(objective).value(objective.indices_of(labels))
    raise InputError("evaluate takes either the indices of elements, or labels=.")


def upper_bound(
    objective: Objective,
    constraint: Constraint | None = None,
    *,
    include: Iterable[int] = (),
    exclude: Iterable[int] = (),
) -> float | None:
    """A proved bound on the best feasible value, or None if we know none for this problem."""
    constraint = _constraint(constraint).matched(_checked(objective))
    forced = forced_choices(objective, constraint, include, exclude)
    return Prover(objective, constraint, forced).bound()


def _quick_answer(objective: Objective, constraint: Constraint, forcing: dict[str, Any]) -> Result:
    """On the sample as it is, to show what to expect."""
    (fixed := copy.copy(objective)).is_growing = False
    algorithm = "density_greedy" if isinstance(constraint, Budgeted) else "greedy"
    return maximize(fixed, constraint, algorithm, **forcing)


def _constraint(constraint: Constraint | None) -> Constraint:
    if constraint is not None and not isinstance(constraint, Constraint):
        raise InputError(
            f"Expected a constraint such as Cardinality(10), or None, not {constraint!r}. "
            "Wrap a function of your own in Independence."
        )
    return constraint or Quotas([])


def _checked(objective: Objective) -> Objective:
    if not isinstance(objective, Objective):
        raise InputError(
            f"Expected an objective such as Cut(graph), not {type(objective).__name__}. "
            "Wrap a function of your own in SetFunction."
        )
    return objective
