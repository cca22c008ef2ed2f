import inspect
from typing import NamedTuple

import numpy as np
import pytest

import twingreedy as tg

pytestmark = pytest.mark.slow

CUT = tg.Cut(tg.Graph.from_edges(4, [0, 1, 2], [1, 2, 3]))
TABLE = {1: 2}


def helper(e):
    return e


def calls_python(solution):
    solution.add(0)
    return helper(1)  # here


def reads_a_dict(solution):
    return TABLE[1]  # here


def misspells(solution):
    return solution.gian(1)  # here


def assigns(solution):
    solution.size = 3  # here


def forgets_an_argument(solution):
    solution.add(0)
    return solution.gain()  # here


def adds_a_float(solution):
    e = 3 / 2
    solution.add(e)  # here


def loops_over_it(solution):
    for e in solution:  # here
        solution.gain(e)


def uses_what_numba_lacks(solution):
    return np.lexsort((solution.members,))  # here


def has_a_generator(solution):
    return sum(solution.gain(e) for e in range(4))  # here


inner = tg.kernel(misspells)


def calls_a_broken_one(solution):
    return inner(solution)


def marked_line(function):
    lines, first = inspect.getsourcelines(function)
    return first + next(i for i, line in enumerate(lines) if "# here" in line)


@pytest.mark.parametrize(
    ("function", "rule"),
    [
        (calls_python, "put @tg.kernel on helper"),
        (reads_a_dict, "which TABLE is not"),
        (misspells, "knows no gian of Solution"),
        (assigns, "keep size in an array"),
        (forgets_an_argument, "Solution.gain(): missing a required argument"),
        (adds_a_float, "an index is an integer"),
        (loops_over_it, "solution.elements()"),
        (uses_what_numba_lacks, "lexsort"),
        (has_a_generator, "write a loop"),
        (calls_a_broken_one, "knows no gian"),
    ],
)
def test_a_compile_error_gives_the_file_the_line_and_the_rule(function, rule):
    with pytest.raises(tg.CompileError) as caught:
        tg.kernel(function)(tg.Problem(CUT, tg.Cardinality(2)).solution())
    line = marked_line(misspells if function is calls_a_broken_one else function)
    message = str(caught.value)
    assert message.startswith(f"{__file__}, line {line}: ") and rule in message
    assert len(message) < len(__file__) + 250 and "\n" not in message


def objective_with(state):
    class Own(tg.Objective):
        n = 3
        compute = staticmethod(len)

        def state(self):
            return state

    return Own()


def test_a_state_that_lacks_a_method_is_named():
    @tg.state
    class Lacking(NamedTuple):
        total: np.ndarray

    with pytest.raises(tg.CompileError, match=r"test_diagnosis.py, line \d+: .*no gain of Lacking"):
        tg.maximize(objective_with(Lacking(np.zeros(1))), None, "greedy")


class Bare(NamedTuple):
    members: object

    def gain(self, e):
        return 1.0

    def add(self, e):
        pass


@tg.state
class Listed(Bare):
    pass


@pytest.mark.parametrize(
    ("state", "why"),
    [(Bare(np.zeros(1)), "it lacks @tg.state"), (Listed([]), "its field members is a list")],
)
def test_a_state_that_need_not_run_interpreted_is_pointed_out(state, why, notes):
    assert not tg.maximize(objective_with(state), None, "greedy").compiled
    assert f"{type(state).__name__} runs interpreted, as {why}" in notes.text
