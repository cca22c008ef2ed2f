"""The algorithms for cardinality, streams and profit against literal transcriptions."""

import itertools
import math

import numpy as np
import pytest

import twingreedy as tg
from tests.algorithms.oracle import Oracle
from tests.algorithms.test_transcriptions import algorithm_2
from tests.cases import CONSTRAINTS, OBJECTIVES, SUBSETS, N, cut_of, marketing, weights
from twingreedy.core import jit

EPSILON = 0.1


def random_greedy(o, k, rng, avoided=(), early=0):
    s = set()
    for step, place in enumerate(rng.integers(k, size=k)):
        gains = {
            e: o.gain(e, s) for e in range(N) if e not in s and (step >= early or e not in avoided)
        }
        s.update(
            [e for e in sorted(gains, key=gains.get, reverse=True) if gains[e] > 0][place:][:1]
        )
    return s


def guided_random_greedy(o, k, rng):
    z = algorithm_2(o, k)
    while True:
        gains = {None: 0} | {e: o.gain(e, z) for e in range(N) if e not in z}
        losses = ({None: 0} if len(z) < k else {}) | {a: o.gain(a, z - {a}) for a in sorted(z)}
        e, a = max(gains, key=gains.get), min(losses, key=losses.get)
        if not 0 < gains[e] - losses[a] >= EPSILON / k * o.value(z):
            break
        z = (z | {e}) - {a, None}
    return max(z, random_greedy(o, k, rng, z, math.ceil(0.372 * k)), key=o.value)


def stochastic_greedy(o, k, rng):
    s, pool = set(), list(range(N))
    for _ in range(k):
        size = min(len(pool), math.ceil(N / k * math.log(1 / EPSILON)))
        for i in range(size):
            j = i + int(rng.random() * (len(pool) - i))
            pool[i], pool[j] = pool[j], pool[i]
        gains = {e: o.gain(e, s) for e in sorted(pool[:size])}
        if gains and gains[e := max(gains, key=gains.get)] > 0:
            s.add(e)
            pool[pool.index(e)] = pool[-1]
            pool.pop()
    return s


def interlace_greedy_fast(o, k, rng):
    first = max(range(N), key=lambda e: o.value({e}))
    top, found = o.value({first}), []

    def add(s, other, j, tau):
        while len(s) < k and tau >= EPSILON * top / N > 0:
            for x in range(j, N):
                if x not in s | other and o.gain(x, s) >= tau:
                    s.add(x)
                    return x, tau
            j, tau = 0, (1 - EPSILON) * tau
        return 0, 0

    for start in ([], [first]):
        a, b, at_a, at_b = set(start), set(start), (0, top), (0, top)
        while at_a[1] or at_b[1]:
            at_a = add(a, b, *at_a)
            at_b = add(b, a, *at_b)
        found += [a, b]
    return max(found, key=o.value)


def sieve_streaming(o, k, rng):
    sieves, top, best, o.held = {}, 0, 0, 0
    for e in rng.permutation(N).tolist():
        top = max(top, o.gain(e, []))
        least = max(best, top) / (2 * k * (1 + EPSILON))
        powers = ((1 + EPSILON) ** i for i in range(-99, 99))
        sieves = {t: sieves.get(t, set()) for t in powers if least <= t <= top}
        for t, s in sieves.items():
            if len(s) < k and o.gain(e, s) >= t:
                s.add(e)
                best = max(best, o.value(s))
        o.held = max(o.held, sum(map(len, sieves.values())))
    return max(sieves.values(), key=o.value, default=set())


@pytest.mark.parametrize(
    "rule",
    [
        random_greedy,
        guided_random_greedy,
        stochastic_greedy,
        interlace_greedy_fast,
        sieve_streaming,
    ],
)
def test_the_same_set_eager_and_lazy(rule):
    kinds = ["cut", "directed_cut", "marketing", "monotone_facility_location"]
    for kind, k, seed in itertools.product(kinds, (1, 2, 3, 5, 8), range(8)):
        f = OBJECTIVES[kind](np.random.default_rng(seed))
        oracle = Oracle(f.definition, lambda s, k=k: len(s) <= k)
        expected = sorted(rule(oracle, k, np.random.default_rng(seed)))
        for lazy in (True, False):
            with jit.interpreted():
                result = tg.maximize(
                    f.built, tg.Cardinality(k), rule.__name__, lazy=lazy, seed=seed
                )
            assert result.selected == expected, (kind, k, seed, lazy)
        assert result.most_held == getattr(oracle, "held", None)
        assert rule not in (random_greedy, stochastic_greedy) or result.queries == oracle.queries


def sample_streaming(f, n, matroids, p, rng):
    stream, s = rng.permutation(n), []
    for e in stream[rng.random(n) < 1 / (p + math.sqrt(p * (p + 1)) + 1)].tolist():
        weight = {u: f(s[: i + 1]) - f(s[:i]) for i, u in enumerate(s)}
        repairs = [
            [u for u in s if allows({*s, e} - {u})] for allows in matroids if not allows({*s, e})
        ]
        if all(repairs):
            evicted, gain = {min(own, key=weight.get) for own in repairs}, f([*s, e]) - f(s)
            if 0 < gain >= (1 + math.sqrt(1 + 1 / p)) * sum(map(weight.get, evicted)):
                s = [u for u in s if u not in evicted] + [e]
    return s


@pytest.mark.parametrize("seed", range(12))
def test_sample_streaming_evicts_the_lightest_for_each_matroid(seed):
    rng, n = np.random.default_rng(seed), 90
    matrix = weights(rng, n) * 4 ** rng.integers(6, size=(n, 1)) * (rng.random((n, n)) < 0.2)
    cut, (a, b) = tg.Cut(tg.Graph.from_scipy(matrix, directed=True)), rng.integers(3, size=(2, n))

    def capped(groups, cap, total=n):
        return lambda s: len(s) <= total and np.bincount(groups[list(s)]).max() <= cap

    one = tg.Partition(a, 2) & tg.Cardinality(4)
    for constraint, matroids in [
        (one, [capped(a, 2, 4)]),
        (tg.Independence(one.is_feasible, kind="matroid"), [capped(a, 2, 4)]),
        (tg.Partition(a, 2) & tg.Partition(b, 1), [capped(a, 2), capped(b, 1)]),
    ]:
        result = tg.maximize(cut, constraint, "sample_streaming", seed=seed)
        same = np.random.default_rng(seed)
        assert result.selected == sorted(
            sample_streaming(cut_of(matrix), n, matroids, len(matroids), same)
        )
        assert len(result.selected) <= result.most_held <= constraint.over(n).rank


@pytest.mark.parametrize("name", ["sample_streaming", "sieve_streaming"])
def test_a_stream_is_never_asked_ahead_of_its_order(name):
    order, seen = np.random.default_rng(3).permutation(40).tolist(), {}

    def f(s):
        seen.update(dict.fromkeys(s))
        return sum(s) ** 0.5

    tg.maximize(tg.SetFunction(f, 40, monotone=True), tg.Cardinality(3), name, seed=3)
    assert list(seen) == sorted(seen, key=order.index) and len(seen) > 5


@pytest.mark.parametrize("constraint", ["none", "cardinality", "partition", "laminar"])
def test_cost_scaled_greedy_follows_its_rule_and_keeps_its_promise(constraint):
    for seed in range(25):
        rng = np.random.default_rng(seed)
        f, allowed = marketing(rng, 1.0), CONSTRAINTS[constraint](rng)

        def c(s, f=f):
            return sum(f.built.costs[e // 2] for e in s)

        def g(s, f=f):
            return f.definition(s) + c(s) - f.built.offset if s else 0

        s = set()
        while fitting := [e for e in range(N) if e not in s and allowed.definition(s | {e})]:
            e = max(fitting, key=lambda e, s=s: g(s | {e}) - 2 * c([e]))
            if g(s | {e}) - g(s) <= 2 * c([e]):
                break
            s.add(e)
        result = tg.maximize(f.built, allowed.built, "cost_scaled_greedy")
        assert result.selected == sorted(s)
        assert result.net_value >= max(g(o) / 2 - c(o) for o in SUBSETS if allowed.definition(o))
