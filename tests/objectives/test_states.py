import numpy as np
import pytest

import twingreedy as tg
from tests.cases import OBJECTIVES, N
from twingreedy.core.states import best


@pytest.mark.parametrize("name", OBJECTIVES)
@pytest.mark.parametrize("kind", ["state", "tabled_state"])
@pytest.mark.parametrize("seed", range(4))
def test_a_state_follows_the_definition_through_adds_and_removals(name, kind, seed):
    rng = np.random.default_rng(seed)
    case = OBJECTIVES[name](rng)
    f, state, s = case.definition, getattr(case.built, kind)(), frozenset()
    for flipped in rng.integers(0, N, 40).tolist():
        (state.remove if flipped in s else state.add)(flipped)
        s ^= {flipped}
        assert state.value() == pytest.approx(f(s), abs=1e-9)
        assert tg.evaluate(case.built, s) == pytest.approx(f(s))
        for e in range(N):
            margin = state.loss(e) if e in s else state.gain(e)
            assert margin == pytest.approx(f(s | {e}) - f(s - {e}), abs=1e-9)
        candidates = np.array([e not in s and rng.random() < 0.7 for e in range(N)])
        gains = [state.gain(e) if candidates[e] else 0 for e in range(N)]
        expected = (int(np.argmax(gains)), max(gains)) if max(gains) > 0 else (-1, 0)
        assert best(state, candidates) == expected
