"""Marketing's two states. Both get a gain from the same whole count, so they agree exactly."""

from typing import NamedTuple

import numpy as np

from twingreedy.core.arrays import Floats, Ints, Mask
from twingreedy.core.jit import kernel, state
from twingreedy.core.states import best_by_asking, best_in_table
from twingreedy.objectives.rr_sets import RRSets

_ONE, _THREE, _SEVEN = np.uint32(1), np.uint32(3), np.uint32(7)  # unsigned, as the set numbers are


@state
class MarketingState(NamedTuple):
    """Counts a gain from the node's RR sets when asked."""

    collections: tuple[RRSets, ...]
    collection_of: Ints  # per product
    scale: float  # nodes per RR set
    costs: Floats  # per element
    budget: float
    seeds_in: Ints  # per product and RR set
    covered: Ints  # the same as a bit each, which fits the processor's cache
    seeds: Ints  # per product
    bonus: Floats  # the budget while S is empty: it goes to the first seed
    total: Floats

    def worth(self, e: int, rr_sets: int) -> float:
        return self.scale * rr_sets - self.costs[e] + self.bonus[0]

    @kernel
    def gain(self, e: int) -> float:
        node, product = divmod(e, len(self.seeds))
        holders, covered = (
            self.collections[self.collection_of[product]].holders,
            self.covered[product],
        )
        missed = holders.starts[node + 1] - holders.starts[node]
        if self.seeds[product] > 0:
            for at in holders.span(node):
                rr_set = holders.items[at]
                missed -= int((covered[rr_set >> _THREE] >> (rr_set & _SEVEN)) & _ONE)
        return self.worth(e, missed)

    @kernel
    def loss(self, e: int) -> float:
        node, product = divmod(e, len(self.seeds))
        holders, alone = self.collections[self.collection_of[product]].holders, 0
        for at in holders.span(node):
            alone += int(self.seeds_in[product, holders.items[at]] == 1)
        return self.worth(e, alone) + (self.budget if self.seeds.sum() == 1 else 0.0)

    def value(self) -> float:
        return self.total[0]

    @kernel
    def best(self, candidates: Mask) -> tuple[int, float]:
        return best_by_asking(self, candidates)

    def add(self, e: int) -> None:
        self.total[0] += self.gain(e)
        self.reseed(e, 1)

    def remove(self, e: int) -> None:
        self.reseed(e, -1)
        self.total[0] -= self.gain(e)

    @kernel
    def reseed(self, e: int, step: int) -> None:
        node, product = divmod(e, len(self.seeds))
        holders = self.collections[self.collection_of[product]].holders
        seeds_in, covered = self.seeds_in[product], self.covered[product]
        for at in holders.span(node):
            rr_set = holders.items[at]
            seeds_in[rr_set] += step
            covered[rr_set >> _THREE] |= _ONE << (rr_set & _SEVEN)
            if step < 0 and seeds_in[rr_set] == 0:
                covered[rr_set >> _THREE] ^= _ONE << (rr_set & _SEVEN)
        self.seeds[product] += step
        self.bonus[0] = self.budget if self.seeds.sum() == 0 else 0.0


@state
class TabledMarketingState(NamedTuple):
    """Keeps every count up to date: a gain is one read, but a seed walks whole RR sets."""

    plain: MarketingState
    missed: Ints  # per element: its RR sets that its product's seeds don't meet

    def gain(self, e: int) -> float:
        return self.plain.worth(e, self.missed[e])

    def loss(self, e: int) -> float:
        return self.plain.loss(e)

    def value(self) -> float:
        return self.plain.value()

    @kernel
    def best(self, candidates: Mask) -> tuple[int, float]:
        return best_in_table(self, candidates)

    def add(self, e: int) -> None:
        self.recount(e, -1)
        self.plain.add(e)

    def remove(self, e: int) -> None:
        self.plain.remove(e)
        self.recount(e, 1)

    @kernel
    def recount(self, e: int, step: int) -> None:
        """Over the RR sets that e, which is outside S, would be the first to meet."""
        products = len(self.plain.seeds)
        node, product = divmod(e, products)
        members, holders = self.plain.collections[self.plain.collection_of[product]]
        covered, missed = self.plain.covered[product], self.missed[product::products]
        for at in holders.span(node):
            rr_set = holders.items[at]
            if not (covered[rr_set >> _THREE] >> (rr_set & _SEVEN)) & _ONE:
                for place in members.span(rr_set):
                    missed[members.items[place]] += step
