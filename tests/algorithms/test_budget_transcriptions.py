"""The algorithms for budgets against slow, literal transcriptions of their rules."""

import itertools
import math
from fractions import Fraction
from functools import partial

import numpy as np
import pytest

import twingreedy as tg
from tests.algorithms.oracle import Oracle
from tests.cases import OBJECTIVES, SUBSETS, N, cardinality, knapsack, matching, quotas_of
from twingreedy.core import jit

EPSILON = 0.1


class Setting(Oracle):
    def __init__(self, f, system, budgets, p, seed):
        super().__init__(f, lambda s: system(s) and self.affords(s))
        self.system, self.budgets, self.p, self.seed = system, budgets, p, seed
        self.singles = [e for e in range(N) if self.fits(e, [])]

    def affords(self, s):
        return all(sum(costs[e] for e in s) <= limit for costs, limit in self.budgets)

    def cost(self, e):
        return sum(Fraction(int(costs[e]), limit) for costs, limit in self.budgets)

    def density(self, gain, e):
        """Free elements come first, by gain."""
        return (0, Fraction(gain) / self.cost(e)) if self.cost(e) else (1, gain)


def by_density(count, flips, o):
    sets, used, noted = [[] for _ in range(count)], set(), [[]]
    for coin in [*np.random.default_rng(o.seed).random(N), 0]:
        pairs = {}
        for i, s in enumerate(sets):
            gains = {e: o.gain(e, s) for e in range(N) if e not in s and o.fits(e, s)}
            gains = {e: gain for e, gain in gains.items() if gain > 0}
            noted += [[*s, max(gains, key=gains.get)]] if gains else []
            pairs |= {(e, i): o.density(gain, e) for e, gain in gains.items() if e not in used}
        if not pairs:
            break
        e, i = max(sorted(pairs), key=pairs.get)
        used.add(e)
        sets[i] += [e] if not flips or coin < 1 / 2 else []
    return max([*noted, *sets], key=lambda s: o.f(frozenset(s)))


def fantom(o):
    found, singles = [], [{e} for e in o.singles] or [set()]
    top, p = max(map(o.value, singles)), o.p
    rho = least = 2 * p * top / ((p + 1) * (2 * p + 1))
    while 0 < rho <= N * least:
        pool = list(range(N))
        for _ in range(p + 1):
            s = set()
            while True:
                gains = {e: o.gain(e, s) for e in pool if e not in s and o.fits(e, s)}
                if not (
                    gains := {e: g for e, g in gains.items() if g > 0 and g >= rho * o.cost(e)}
                ):
                    break
                s.add(max(gains, key=gains.get))
            pool, x, y = [e for e in pool if e not in s], set(), set(s)
            for e in sorted(s):
                x.add(e) if o.gain(e, x) >= -o.gain(e, y - {e}) else y.remove(e)
            found += [s, x]
        rho *= 1 + EPSILON
    return max([*found, *singles], key=o.value)


def density_search(o):
    m, singles = len(o.budgets), [{e} for e in o.singles] or [set()]
    charges = max(math.ceil(math.sqrt(1 + 2 * m)), o.p)
    count, top, found = charges + 1, max(map(o.value, singles)), []
    b = 2 * (1 - EPSILON) * (1 - 1 / count - EPSILON) / (charges + 1 + 2 * m)

    def refuses(rho):
        sets, tau, refused = [set() for _ in range(count)], top, False
        while tau > EPSILON * top / (o.rank * (1 + EPSILON)):
            for e in (e for e in o.singles if not any(e in s for s in sets)):
                gains = {i: o.gain(e, s) for i, s in enumerate(sets) if o.system(s | {e})}
                gains = {i: g for i, g in gains.items() if g >= max(tau, rho * o.cost(e))}
                fitting = {i: g for i, g in gains.items() if o.affords(sets[i] | {e})}
                refused |= len(fitting) < len(gains)
                if fitting:
                    sets[max(fitting, key=fitting.get)].add(e)
            tau /= 1 + EPSILON
        found.extend(sets)
        return refused

    low, high = b * top, b * top * N
    while high > (1 + EPSILON) * low:
        middle = math.sqrt(low * high)
        low, high = (middle, high) if refuses(middle) else (low, middle)
    if low == b * top > 0:
        refuses(low)
    return max([*found, *singles], key=o.value)


RULES = {
    "density_greedy": partial(by_density, 1, False),
    "twin_density_greedy": partial(by_density, 2, False),
    "random_density_greedy": partial(by_density, 1, True),
    "fantom": fantom,
    "density_search": density_search,
}


@pytest.mark.parametrize("name", RULES)
def test_the_same_set_eager_and_lazy(name):
    kinds = ["cut", "directed_cut", "marketing", "monotone_facility_location"]
    systems = [lambda rng: quotas_of([]), cardinality, matching]
    for kind, system, m, seed in itertools.product(kinds, systems, (1, 2), range(6)):
        rng = np.random.default_rng(seed)
        f, allowed, budgets = OBJECTIVES[kind](rng), system(rng), [knapsack(rng) for _ in range(m)]
        built = allowed.built
        for each in budgets:
            built &= each.built
        limits = [each.budgets[0] for each in budgets]
        setting = Setting(f.definition, allowed.definition, limits, allowed.built.over(N).p, seed)
        setting.rank, setting.queries = max(built.rank, 1), 0
        expected = sorted(RULES[name](setting))
        with jit.interpreted():
            runs = [tg.maximize(f.built, built, name, lazy=x, seed=seed) for x in (False, True)]
        if max(setting.f(s) for s in SUBSETS if setting.independent(s)) > 0:
            assert runs[0].selected == runs[1].selected == expected, (kind, system, m, seed)
        if "density_greedy" in name:
            assert runs[0].queries == setting.queries
