"""States on top of others: of `a & b` where those are not both quotas, and with elements barred."""

from typing import NamedTuple

from ..core.arrays import Floats, Ints, Mask
from ..core.jit import state
from ..core.states import ConstraintState, evict, restrict


@state
class IntersectionState(NamedTuple):
    first: ConstraintState
    second: ConstraintState

    def can_add(self, e: int) -> bool:
        return self.first.can_add(e) and self.second.can_add(e)

    def add(self, e: int) -> None:
        self.first.add(e)
        self.second.add(e)

    def remove(self, e: int) -> None:
        self.first.remove(e)
        self.second.remove(e)

    def restrict(self, candidates: Mask, added: int) -> int:
        return restrict(self.first, candidates, added) + restrict(self.second, candidates, added)

    def evict(self, e: int, members: Ints, weights: Floats, leaving: Mask) -> bool:
        mended = evict(self.first, e, members, weights, leaving)
        return mended and evict(self.second, e, members, weights, leaving)


@state
class BarringState(NamedTuple):
    barred: Mask
    inner: ConstraintState

    def can_add(self, e: int) -> bool:
        return not self.barred[e] and self.inner.can_add(e)

    def add(self, e: int) -> None:
        self.inner.add(e)

    def remove(self, e: int) -> None:
        self.inner.remove(e)

    def evict(self, e: int, members: Ints, weights: Floats, leaving: Mask) -> bool:
        return not self.barred[e] and evict(self.inner, e, members, weights, leaving)
