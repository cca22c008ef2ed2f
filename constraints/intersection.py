"""`a & b`, for constraints that are not both quotas."""

from collections.abc import Iterable
from typing import NamedTuple

from twingreedy.constraints.base import Constraint
from twingreedy.core.arrays import Mask
from twingreedy.core.jit import state
from twingreedy.core.states import ConstraintState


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
        return self.first.restrict(candidates, added) + self.second.restrict(candidates, added)


class Intersection(Constraint):
    """Both at once. Their p add up, except that a cap on the size changes neither p nor kind."""

    def __init__(self, first: Constraint, second: Constraint) -> None:
        self.n = second.n if first.n is None else first.n
        if self.n is not None:
            first, second = first.over(self.n), second.over(self.n)
        # Python last: it is asked only if the compiled part agrees.
        self.parts = (second, first) if first.interpreted else (first, second)
        self.interpreted = first.interpreted or second.interpreted
        self.rank = min((part.rank for part in self.parts if part.rank is not None), default=None)
        if first.cardinality is not None or second.cardinality is not None:
            other = first if first.cardinality is None else second
            self.p, self.kind = other.p, other.kind
        elif first.p is not None and second.p is not None:
            self.p = first.p + second.p
            self.kind = "p-system" if "p-system" in (first.kind, second.kind) else "p-extendible"

    def over(self, n: int) -> Constraint:
        return self if self.n == n else Intersection(*(part.over(n) for part in self.parts))

    def state(self) -> IntersectionState:
        return IntersectionState(*(part.state() for part in self.parts))

    def matroid_around(self) -> Constraint | None:
        own = super().matroid_around()
        return own or next(filter(None, (part.matroid_around() for part in self.parts)), None)

    def is_feasible(self, selected: Iterable[int]) -> bool:
        chosen = list(selected)
        return all(part.is_feasible(chosen) for part in self.parts)
