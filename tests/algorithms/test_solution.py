"""What a plug-in sees of a problem, and which of its slips are caught."""

import inspect
from contextlib import nullcontext

import numpy as np
import pytest

import twingreedy as tg
from twingreedy.core.jit import interpreted

CUT = tg.Cut(tg.Graph.from_edges(4, [0, 1, 2], [1, 2, 3]))


@pytest.fixture(params=[nullcontext, interpreted])
def solution(request):
    with request.param():
        yield tg.Problem(CUT, tg.Partition("aabb", 1)).solution([1])


@tg.kernel
def change(solution, e, adding):
    if adding:
        solution.add(e)
    else:
        solution.remove(e)


@pytest.mark.parametrize(
    ("e", "adding", "message"),
    [
        (1, True, "in the set already"),
        (0, True, "doesn't fit"),
        (2, False, "not in the set"),
        (tg.NONE, True, "from 0 to n - 1"),
        (4, False, "from 0 to n - 1"),
    ],
)
def test_a_slip_raises_and_changes_nothing(solution, e, adding, message):
    with pytest.raises(tg.AlgorithmError, match=message):
        change(solution, e, adding)
    assert (list(solution), solution.value()) == ([1], 2)


def test_it_answers_as_a_set_would(solution):
    @tg.kernel
    def facts(s):
        members = 1 in s, 0 in s, -3 in s, 9 not in s
        return len(s), bool(s), members, s.gain(1), s.loss(0), s.can_add(1)

    assert facts(solution) == (1, True, (True, False, False, True), 0, 0, False)
    solution.remove(1)
    assert facts(solution)[:2] == (0, False)


def test_a_pool_must_be_a_mask(solution):
    for pool in (np.arange(4), np.ones(3, bool)):
        for ask in (tg.best_candidate, tg.survey):
            with pytest.raises(tg.AlgorithmError, match="n booleans"):
                ask(solution, pool)


def run(function, objective=CUT, **declared):
    return tg.maximize(objective, tg.Cardinality(2), tg.algorithm(**declared)(function))


def test_the_building_blocks_make_our_greedy():
    def by_best_candidate(problem):
        solution = problem.solution()
        while (e := tg.best_candidate(solution, problem.everything())[0]) != tg.NONE:
            solution.add(e)
        return solution

    def by_proposals(problem, *, lazy=True):
        [greedy] = tg.greedy_sets(problem, [problem.solution()], problem.everything(), lazy)
        while (e := greedy.propose()[0]) != tg.NONE:
            greedy.accept(e)
        return greedy.solution

    for ours, lazy in (by_best_candidate, False), (by_proposals, True):
        expected, result = tg.maximize(CUT, tg.Cardinality(2), "greedy", lazy=lazy), run(ours)
        assert (result.selected, result.queries) == ([1, 3], expected.queries) and result.compiled


def test_double_greedy_starts_from_everything_whatever_the_constraint():
    problem, order = tg.Problem(CUT, tg.Cardinality(2)), np.arange(4)
    grown, shrunk = problem.solution(), problem.solution(order, constrained=False)
    tg.double_greedy(grown, shrunk, order, False, np.random.default_rng(0))
    assert list(grown) == list(shrunk) == [0, 2]


def test_compiled_says_where_the_queries_came_from():
    def in_python(problem):
        return [max(range(problem.n), key=problem.solution().gain)]

    def from_scratch(problem):
        return max(([e] for e in range(problem.n)), key=problem.objective.value)

    def by_values(problem):
        solution = problem.solution()
        return [0] * bool([solution.value() for _ in range(problem.n)])

    for function in (in_python, from_scratch, by_values):
        result = run(function)
        assert (result.compiled, result.queries) == (False, 4)
    assert not tg.maximize(tg.SetFunction(len, 3), None, "greedy").compiled
    assert not tg.maximize(CUT, tg.Independence(lambda s: len(s) < 2), "greedy").compiled


def test_an_infeasible_answer_is_refused():
    with pytest.raises(tg.AlgorithmError, match="not feasible"):
        run(lambda problem: [0, 1, 2])


@pytest.mark.parametrize(
    "f", [lambda s: -1 - len(s), lambda s: len(s) - 1, lambda s: sum((5, -9, 1)[e] for e in s)]
)
def test_a_negative_value_withdraws_the_guarantee(f):
    assert tg.maximize(tg.SetFunction(f, 3), None, "twin_greedy").guarantee is None
    raised = tg.SetFunction(lambda s: f(s) + 9, 3)
    assert tg.maximize(raised, None, "twin_greedy").guarantee == 1 / 4


@pytest.mark.parametrize(
    "extended", [tg.Solution, tg.Problem, tg.GreedySet, tg.Objective, tg.Constraint, tg.Plan]
)
def test_every_method_has_a_docstring(extended):
    methods = inspect.getmembers(extended, lambda m: inspect.isfunction(m) or type(m) is property)
    assert [name for name, method in methods if name[0] != "_" and not method.__doc__] == []
