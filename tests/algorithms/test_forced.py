"""`include` and `exclude`."""

import numpy as np
import pytest

import twingreedy as tg
from tests.algorithms.test_contract import EVERY, quick
from tests.cases import CONSTRAINTS, OBJECTIVES, SUBSETS, N
from twingreedy.core import jit

KINDS = ["none", "cardinality", "laminar", "matching", "forest", "system_oracle", "knapsack"]


def forced_cases(objectives, constraints):
    for seed, (objective, constraint) in enumerate((f, c) for f in objectives for c in constraints):
        rng = np.random.default_rng(seed)
        f, allowed = OBJECTIVES[objective](rng), CONSTRAINTS[constraint](rng)
        few = [s for s in SUBSETS if len(s) <= 2 and allowed.definition(s)]
        include = few[rng.integers(len(few))]
        exclude = set(rng.choice(N, 2).tolist()) - include
        obeying = (s for s in SUBSETS if allowed.definition(s) and include <= s and not exclude & s)
        choices = {"include": include, "exclude": exclude}
        yield f.built, allowed.built, choices, {s: f.definition(s) for s in obeying}


@EVERY
def test_answers_obey_and_are_as_good_as_promised_among_those_that_do(algorithm):
    solved = 0
    for f, constraint, choices, values in forced_cases(["directed_cut", "marketing"] * 2, KINDS):
        if algorithm.refusal(f, constraint):
            continue
        seeds = range(8 if "seed" in algorithm.deciding() else 1)
        with jit.interpreted():
            options = {**choices, **quick(algorithm)}
            runs = [tg.maximize(f, constraint, algorithm, seed=seed, **options) for seed in seeds]
        found = [values[frozenset(run.selected)] for run in runs]
        assert found == pytest.approx([run.value for run in runs])
        assert np.mean(found) >= (runs[0].guarantee or 0) * max(values.values()) - 1e-9
        solved += 1
    assert solved >= 8


def test_bounds_hold_for_the_best_set_that_obeys_and_are_the_tighter_for_it():
    objectives = ["cut", "directed_cut", "marketing", "sparse_facility_location"] * 3
    tighter = []
    for f, constraint, choices, values in forced_cases(objectives, [*KINDS[:5], "two_knapsacks"]):
        bound = tg.upper_bound(f, constraint, **choices)
        assert bound >= max(values.values())
        tighter.append(bound < 0.99 * tg.upper_bound(f, constraint))
    assert np.mean(tighter) > 0.4


def test_excluding_keeps_the_guarantee_that_a_quota_of_0_loses():
    cut, groups = OBJECTIVES["cut"](np.random.default_rng(0)).built, tg.Partition("aaaabbbb", 2)
    assert tg.maximize(cut, groups, "twin_greedy", exclude=[0, 7]).guarantee == 1 / 4
    assert tg.maximize(cut, groups & tg.Quotas([([0, 7], 0)]), "twin_greedy").guarantee == 1 / 6


def test_what_is_left_of_a_p_system_has_no_known_ratio():
    system = tg.Independence(lambda s: len(s) <= 2, p=2)
    assert tg.maximize(tg.SetFunction(len, 4), system, exclude=[0]).guarantee
    assert tg.maximize(tg.SetFunction(len, 4), system, include=[0]).guarantee is None


@pytest.mark.parametrize(
    ("choices", "message"),
    [
        ({"include": [0, 1, 2]}, "breaks the constraint"),
        ({"include": [1], "exclude": [1]}, "1 is both"),
        ({"exclude": [4]}, "from 0 to 3"),
        ({"include": ["a"]}, "indices_of"),
    ],
)
def test_impossible_choices_are_refused(choices, message):
    with pytest.raises(tg.InputError, match=message):
        tg.maximize(tg.SetFunction(len, 4), tg.Cardinality(2), **choices)
