"""Greedy in rounds, each on what the earlier ones left, and each pruned by double greedy."""

import math
from collections.abc import Callable, Iterator, Mapping
from functools import partial
from typing import Any

import numpy as np

from ..core.arrays import Ints
from .definition import KNOWN_P, algorithm, one_of
from .engines.double import double_greedy
from .greedy import greedy_solution
from .problem import Problem
from .sets import Scored, best_of, score

_USM = {"usm": one_of("deterministic", "randomized")}


def _is_randomized(arguments: Mapping[str, Any]) -> bool:
    return arguments["usm"] == "randomized"


def _fantom_rounds(p: int) -> int:
    return p + 1


def _repeated_rounds(p: int) -> int:
    return max(2, math.floor(1 + math.sqrt(2 * (p + 1) / 3)))


def _ratio(rounds_for: Callable[[int], int], problem: Problem, usm: str) -> float:
    p, rounds = problem.p, rounds_for(problem.p)
    if problem.objective.monotone:  # the first round is plain greedy
        return 1 / (p + 1)
    double_greedy_factor = 2 if usm == "randomized" else 3
    return (1 - 1 / rounds) / (p + 1 + double_greedy_factor * (rounds - 1) / 2)


@algorithm(
    guarantee=partial(_ratio, _fantom_rounds),
    ratio="1/7 on a matroid; 1/6, expected, with usm=randomized",
    source="Mirzasoleiman, Badanidiyuru, Karbasi 2016",
    needs=KNOWN_P,
    checks=_USM,
    flips_coins=_is_randomized,
)
def fantom(
    problem: Problem, *, usm: str = "deterministic", lazy: bool = True, seed: int = 0
) -> Ints:
    """p+1 rounds of greedy, each followed by double greedy on its set; return the best set."""
    return best_of(_rounds(problem, _fantom_rounds(problem.p), usm, lazy, seed))


@algorithm(
    guarantee=partial(_ratio, _repeated_rounds),
    ratio="(1-1/l)/(p+1+3(l-1)/2) for l rounds",
    source="Gupta, Roth, Schoenebeck, Talwar 2010; Feldman, Harshaw, Karbasi 2017",
    needs=KNOWN_P,
    checks=_USM,
    flips_coins=_is_randomized,
)
def repeated_greedy(
    problem: Problem, *, usm: str = "deterministic", lazy: bool = True, seed: int = 0
) -> Ints:
    """Fantom's loop, for about sqrt(p) rounds."""
    return best_of(_rounds(problem, _repeated_rounds(problem.p), usm, lazy, seed))


def _rounds(problem: Problem, rounds: int, usm: str, lazy: bool, seed: int) -> Iterator[Scored]:
    rng, pool = np.random.default_rng(seed), problem.everything()
    for _ in range(rounds):
        solution = greedy_solution(problem, pool, lazy)
        yield (found := score(solution))
        pool[found.elements] = False
        double_greedy(problem.solution(), solution, found.elements, usm == "randomized", rng)
        yield score(solution)
