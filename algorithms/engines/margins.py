"""What each element is worth to a set, whether it is in it or not."""

from ...core.arrays import Floats, Mask
from ...core.jit import kernel
from ...core.states import ObjectiveState


@kernel
def add_margins(state: ObjectiveState, contains: Mask, totals: Floats) -> None:
    """Adds f(S + e) - f(S - e) to each total. Of a `Solution`, these count as queries."""
    for e in range(len(contains)):
        totals[e] += state.loss(e) if contains[e] else state.gain(e)
