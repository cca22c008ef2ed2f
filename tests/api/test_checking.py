import numpy as np
import pytest

import twingreedy as tg
from tests.cases import CONSTRAINTS, OBJECTIVES, N

SOUND = {**OBJECTIVES, **CONSTRAINTS}


def path_matching(s):
    return not ({0, 1} <= s or {1, 2} <= s)


def one_hub_or_spokes(s):
    return 0 not in s or len(s) == 1


@pytest.mark.parametrize("name", SOUND)
def test_nothing_is_found_against_what_is_sound(name):
    assert tg.check(SOUND[name](np.random.default_rng(0)).built, N, samples=30) is None


@pytest.mark.parametrize(
    ("subject", "axiom"),
    [
        (tg.SetFunction(lambda s: 2 - len(s), 5), "non-negativity"),
        (tg.SetFunction(lambda s: float({1, 2} <= s), 5), "submodularity"),
        (tg.SetFunction(lambda s: 5 - len(s), 5, monotone=True), "monotonicity"),
        (tg.Independence(bool), "empty set"),
        (tg.Independence(lambda s: len(s) != 2), "heredity"),
        (tg.Independence(lambda s: True, rank=2), "rank"),
        (tg.Independence(path_matching, kind="matroid"), "exchange"),
        (tg.Independence(one_hub_or_spokes, p=2), "p"),
    ],
)
def test_a_violation_is_found(subject, axiom):
    assert tg.check(subject, 5).axiom == axiom
