"""What every constraint offers, `a & b` included."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Iterable
from typing import Any, Literal, TypeAlias

from ..core.arrays import Ints, Mask
from ..core.errors import InputError
from ..core.names import Names
from ..core.states import ConstraintState
from .intersection import BarringState, IntersectionState

Kind: TypeAlias = Literal["matroid", "p-extendible", "p-system"]


class Constraint(ABC):
    """An independence system. `over(n)` fixes its ground set, and with it the rank.

    A subclass supplies `is_feasible` and `state`, and sets those attributes that it can vouch for.
    """

    p: int | None = None  # bases of any set differ in size by at most this factor
    kind: Kind | None = None
    rank: int | None = None  # exact for the built-in matroids, else an upper bound
    n: int | None = None  # None while it suits a ground set of any size
    cardinality: int | None = None  # k, if all that it says is "at most k elements"
    interpreted = False  # whether its state calls Python
    element_names: Names | None = None  # if it was given by name, and not in an objective's order
    _takes_others_in = False  # whether `a & self` is left to it
    _latest: Constraint | None = None  # what `matched` gave last, whose indices a result has

    def matched(self, objective: Any) -> Constraint:
        """This constraint on the objective's elements, by name if it has names."""
        if self.element_names is None:
            return self.over(objective.n)
        self._latest = self.reordered(objective.places_among(self.element_names))
        return self._latest

    def reordered(self, places: Ints) -> Constraint:
        """For one with `element_names`: the same without them, whose i is our `places[i]`."""
        raise NotImplementedError

    def over(self, n: int) -> Constraint:
        """This constraint on the elements 0 to n - 1."""
        if self.n not in (None, n):
            raise InputError(
                f"{type(self).__name__} is over {self.n} elements, but the problem has {n}."
            )
        return self

    @abstractmethod
    def state(self) -> ConstraintState:
        """A new state for the empty set, with `can_add`, `add` and `remove`."""

    @abstractmethod
    def is_feasible(self, selected: Iterable[int]) -> bool:
        """From scratch, sharing no code with the state."""

    def barring(self, state: ConstraintState, barred: Mask) -> ConstraintState:
        """One of its states, in which these elements no longer fit or leave."""
        return BarringState(barred, state)

    def matchoid_depth(self) -> int | None:
        """If it is made of matroids, which its state's `evict` knows: the most that any one
        element is subject to."""
        return 1 if self.kind == "matroid" else None

    def inequalities(self) -> tuple[Any, Any] | None:
        """A sparse matrix and caps, if S is feasible just when `matrix @ indicator <= caps`."""
        return None

    def matroid_around(self) -> Constraint | None:
        """A matroid in which every feasible set is independent, if we know a useful one."""
        return self if self.kind == "matroid" and not self.interpreted else None

    def __and__(self, other: Constraint) -> Constraint:
        if not isinstance(other, Constraint):
            return NotImplemented
        return other & self if other._takes_others_in else Intersection(self, other)

    def __repr__(self) -> str:
        return f"{type(self).__name__}(kind={self.kind!r}, p={self.p}, rank={self.rank})"


class Intersection(Constraint):
    """Both at once. Their p add up, except that a cap on the size changes neither p nor kind."""

    def __init__(self, first: Constraint, second: Constraint) -> None:
        self.element_names = first.element_names or second.element_names
        self.n = second.n if first.n is None else first.n
        if self.n is not None and not self.element_names:
            first, second = first.over(self.n), second.over(self.n)
        # Python last: it is asked only if the compiled part agrees.
        self.parts = (second, first) if first.interpreted else (first, second)
        self.interpreted = first.interpreted or second.interpreted
        self.rank = min((part.rank for part in self.parts if part.rank is not None), default=None)
        if first.cardinality is not None and second.cardinality is not None:
            self.cardinality = min(first.cardinality, second.cardinality)
        if first.cardinality is not None or second.cardinality is not None:
            other = first if first.cardinality is None else second
            self.p, self.kind = other.p, other.kind
        elif first.p is not None and second.p is not None:
            self.p = first.p + second.p
            self.kind = "p-system" if "p-system" in (first.kind, second.kind) else "p-extendible"

    def matched(self, objective: Any) -> Constraint:
        if not self.element_names:
            return self.over(objective.n)
        first, second = (part.matched(objective) for part in self.parts)
        return first & second

    def over(self, n: int) -> Constraint:
        return self if self.n == n else Intersection(*(part.over(n) for part in self.parts))

    def state(self) -> IntersectionState:
        return IntersectionState(*(part.state() for part in self.parts))

    def matchoid_depth(self) -> int | None:
        first, second = (part.matchoid_depth() for part in self.parts)
        return first and second and first + second

    def matroid_around(self) -> Constraint | None:
        own = super().matroid_around()
        return own or next(filter(None, (part.matroid_around() for part in self.parts)), None)

    def is_feasible(self, selected: Iterable[int]) -> bool:
        chosen = list(selected)
        return all(part.is_feasible(chosen) for part in self.parts)
