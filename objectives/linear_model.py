"""An objective as a mixed-integer program."""

from typing import Any, NamedTuple

from ..core.arrays import Floats

MOST_ELEMENTS, MOST_ROWS = 300, 20_000  # past these a solver is unlikely to finish


class LinearModel(NamedTuple):
    """The net value of S is the largest `weights @ z` with `matrix @ z <= limits` and z in [0, 1],
    where z starts with the indicator of S."""

    weights: Floats
    matrix: Any
    limits: Floats
    constant: float = 0.0  # on top of that
