"""What every constraint offers."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Iterable
from typing import Any, Literal, TypeAlias

from twingreedy.core.errors import InputError
from twingreedy.core.states import ConstraintState

Kind: TypeAlias = Literal["matroid", "p-extendible", "p-system"]


class Constraint(ABC):
    """An independence system. `over(n)` fixes its ground set, and with it the rank."""

    p: int | None = None  # bases of any set differ in size by at most this factor
    kind: Kind | None = None
    rank: int | None = None  # exact for the built-in matroids, else an upper bound
    n: int | None = None  # None while it suits a ground set of any size
    cardinality: int | None = None  # k, if all that it says is "at most k elements"
    interpreted = False  # whether its state calls Python

    def over(self, n: int) -> Constraint:
        """This constraint on the elements 0 to n - 1."""
        if self.n not in (None, n):
            raise InputError(
                f"{type(self).__name__} is over {self.n} elements, but the problem has {n}."
            )
        return self

    @abstractmethod
    def state(self) -> ConstraintState:
        """A new state, for the empty set."""

    @abstractmethod
    def is_feasible(self, selected: Iterable[int]) -> bool:
        """From scratch, sharing no code with the state."""

    def inequalities(self) -> tuple[Any, Any] | None:
        """A sparse matrix and caps, if S is feasible just when `matrix @ indicator <= caps`."""
        return None

    def matroid_around(self) -> Constraint | None:
        """A matroid in which every feasible set is independent, if we know a useful one."""
        return self if self.kind == "matroid" and not self.interpreted else None

    def __and__(self, other: Constraint) -> Constraint:
        from twingreedy.constraints.intersection import Intersection  # it subclasses this class

        return Intersection(self, other) if isinstance(other, Constraint) else NotImplemented

    def __repr__(self) -> str:
        return f"{type(self).__name__}(kind={self.kind!r}, p={self.p}, rank={self.rank})"
