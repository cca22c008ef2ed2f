"""The state of `a & b`, for constraints that are not both quotas."""

from typing import NamedTuple

from ..core.arrays import Mask
from ..core.jit import state
from ..core.states import ConstraintState, restrict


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
