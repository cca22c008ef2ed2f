"""What `maximize` returns."""

from dataclasses import dataclass, field
from typing import Any


@dataclass(frozen=True)
class Result:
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
