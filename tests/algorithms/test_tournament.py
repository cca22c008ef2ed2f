import numpy as np
import pytest

from twingreedy import NONE
from twingreedy.algorithms.engines.tournament import tournament_of


@pytest.mark.parametrize("n", [0, 1, 2, 3, 8, 37])
def test_the_first_is_the_lowest_element_with_the_largest_positive_key(n):
    rng = np.random.default_rng(n)
    keys = rng.integers(-1, 4, n).astype(float)
    tournament = tournament_of(keys)
    for _ in range(300):
        expected = (keys.argmax(), keys.max()) if keys.max(initial=0) > 0 else (NONE, 0)
        assert tournament.first() == expected
        if n:
            e = int(rng.choice([keys.argmax(), rng.integers(n)]))
            keys[e] = rng.integers(-1, 4)
            tournament.put_if_positive(e, float(keys[e]))
