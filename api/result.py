"""What `maximize` returns."""

from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Any

Ranked = tuple[list[int], list[float]]


class _Ranking:
    """In a slot, so that the objective is in none of a result's fields, copies or pickles."""

    __slots__ = ("_ranked",)
    _ranked: Ranked | Callable[[], Ranked]

    @property
    def ranking(self) -> list[int]:
        """The indices, each next with the largest gain; any that were included come first."""
        return self._computed()[0]

    @property
    def gains(self) -> list[float]:
        """Of each in `ranking`, over those before it."""
        return self._computed()[1]

    def _computed(self) -> Ranked:
        ranked = self._ranked() if callable(self._ranked) else self._ranked
        object.__setattr__(self, "_ranked", ranked)
        return ranked

    def __getstate__(self) -> dict[str, Any]:
        return vars(self) | ({"_ranked": self._computed()} if hasattr(self, "_ranked") else {})

    def __setstate__(self, state: dict[str, Any]) -> None:
        for name, value in state.items():
            object.__setattr__(self, name, value)


@dataclass(frozen=True)
class Result(_Ranking):
    """`ranking` and `gains` are computed on first use, outside `queries` and `seconds`."""

    algorithm: str
    selected: list[int] = field(repr=False)  # element indices, ascending
    labels: list[Any]  # the user's own names for them
    value: float  # recomputed from scratch
    net_value: float  # without marketing's constant B; else equal to `value`
    queries: int
    independence_queries: int
    seconds: float  # the algorithm alone, never compilation
    cpu_seconds: float
    guarantee: float | None  # proved: value (its mean, if randomized) >= guarantee * optimum
    upper_bound: float | None  # proved: optimum <= it; with certify=True, or an unfinished exact
    net_upper_bound: float | None
    compiled: bool = True  # else `seconds` are mostly the interpreter's
    most_held: int | None = None  # by a streaming algorithm: elements at one time, in all its sets
    true_net_upper_bound: float | None = None  # beyond the sample, at the objective's `confidence`
