"""The algorithms against slow, literal transcriptions of their pseudo-code."""

import itertools

import numpy as np
import pytest

import twingreedy as tg
from tests.algorithms.oracle import Oracle
from tests.cases import CONSTRAINTS, OBJECTIVES, SUBSETS, N


def algorithm_1(oracle, rank):
    sets = [set(), set()]
    while True:
        free = [e for e in range(N) if e not in sets[0] | sets[1]]
        pairs = [(e, j) for e in free for j in (0, 1) if oracle.fits(e, sets[j])]
        if not pairs:
            break
        gains = {(e, j): oracle.gain(e, sets[j]) for e, j in pairs}
        e, i = max(gains, key=gains.get)
        if gains[e, i] <= 0:
            break
        sets[i].add(e)
    return max(sets, key=oracle.value)


def algorithm_2(oracle, rank, epsilon=0.1):
    tau_max = max((oracle.value({e}) for e in range(N) if oracle.fits(e, set())), default=0)
    sets, tau = [set(), set()], tau_max
    while rank and tau > epsilon * tau_max / (rank * (1 + epsilon)):
        for e in range(N):
            if e not in sets[0] | sets[1]:
                delta = [oracle.gain(e, s) if oracle.fits(e, s) else -np.inf for s in sets]
                i = int(np.argmax(delta))
                if delta[i] >= tau:
                    sets[i].add(e)
        tau /= 1 + epsilon
    return max(sets, key=oracle.value)


def greedy(oracle, rank, pool=range(N)):
    s = set()
    while gains := {e: oracle.gain(e, s) for e in pool if e not in s and oracle.fits(e, s)}:
        if max(gains.values()) <= 0:
            break
        s.add(max(gains, key=gains.get))
    return s


def sample_greedy(oracle, rank):
    return greedy(oracle, rank, np.flatnonzero(np.random.default_rng(0).random(N) < 1 / 2))


def fantom(oracle, rank):
    pool, found = list(range(N)), []
    for _ in range(2):
        s = greedy(oracle, rank, pool)
        pool = [e for e in pool if e not in s]
        x, y = set(), set(s)
        for e in sorted(s):
            if oracle.gain(e, x) >= -oracle.gain(e, y - {e}):
                x.add(e)
            else:
                y.remove(e)
        found += [s, x]
    return max(found, key=oracle.value)


def residual_random_greedy(oracle, rank):
    s, rooms = set(), np.arange(rank, 0, -1)
    for room, place in zip(rooms, np.random.default_rng(0).integers(rooms), strict=True):
        gains = {e: oracle.gain(e, s) for e in range(N) if e not in s and oracle.fits(e, s)}
        extension = []
        for e in sorted(gains, key=lambda e: (-gains[e], e)):
            if gains[e] > 0 and len(extension) < room and oracle.fits(e, s | set(extension)):
                extension.append(e)
        s.update(extension[place : place + 1])
    return s


@pytest.mark.parametrize(
    ("name", "transcription"),
    [
        ("twin_greedy", algorithm_1),
        ("twin_greedy_fast", algorithm_2),
        ("greedy", greedy),
        ("sample_greedy", sample_greedy),
        ("fantom", fantom),
        ("residual_random_greedy", residual_random_greedy),
    ],
)
def test_the_same_set_and_the_same_eager_queries(name, transcription):
    objectives = ["cut", "directed_cut", "marketing", "set_function", "raised_set_function"]
    constraints = ["none", "cardinality", "partition", "laminar"]
    for objective, constraint, seed in itertools.product(objectives, constraints, range(10)):
        rng = np.random.default_rng(seed)
        f, allowed = OBJECTIVES[objective](rng), CONSTRAINTS[constraint](rng)
        oracle = Oracle(f.definition, allowed.definition)
        expected = transcription(oracle, max(len(s) for s in SUBSETS if allowed.definition(s)))
        result = tg.maximize(f.built, allowed.built, name, lazy=False)
        where = (objective, constraint, seed)
        assert (result.selected, result.queries) == (sorted(expected), oracle.queries), where


def test_randomized_double_greedy_keeps_an_element_with_the_stated_probability():
    # Greedy takes 0, 1, 2. Then 0 gains 4 alone and costs 1 at the end: it stays 4 times in 5.
    values = {(): 0, (0,): 4, (1,): 3.5, (2,): 3.5, (0, 1): 5, (0, 2): 5, (1, 2): 7, (0, 1, 2): 6}
    objective = tg.SetFunction(lambda s: values[tuple(sorted(s))], 3)
    runs = [tg.maximize(objective, None, "fantom", usm="randomized", seed=s) for s in range(500)]
    assert np.mean([0 in run.selected for run in runs]) == pytest.approx(0.8, abs=0.06)


def test_lazy_equals_eager_on_real_weights_and_many_elements():
    rng, n = np.random.default_rng(0), 700
    matrix = rng.random((n, n)) * (rng.random((n, n)) < 0.02)
    graph = tg.Graph.from_scipy(matrix, directed=True)
    marketing = tg.Marketing(graph, 2, rng.random(n), rr_sets=5000)
    for problem in [
        (tg.Cut(graph), tg.Partition(rng.integers(0, 5, n), 30)),
        (marketing, marketing.seed_limit(150)),
    ]:
        for name in ["twin_greedy", "twin_greedy_fast", "fantom", "residual_random_greedy"]:
            lazy, eager = (tg.maximize(*problem, name, lazy=mode) for mode in (True, False))
            assert lazy.selected == eager.selected
            assert lazy.queries < eager.queries
