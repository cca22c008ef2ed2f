"""A finished set in the order in which greedy would pick it."""

import numpy as np

from ..core.arrays import Floats, Ints
from ..core.jit import kernel
from ..core.states import ObjectiveState
from ..core.watching import heed, watched
from ..objectives.base import Objective
from .engines.heap import Heap


def greedy_order(objective: Objective, *parts: Ints) -> tuple[list[int], list[float]]:
    """The elements of each part in turn, each next with the largest gain; and those gains."""
    state, order, gains = objective.state(), [], []
    for part in map(np.array, parts):
        heap = Heap(np.full(len(part), np.inf), np.arange(len(part)), np.array([len(part)]))
        places, own = np.empty(len(part), np.int64), np.empty(len(part))
        with watched("ranking"):
            _pick(state, part, heap, np.full(len(part), -1), places, own)
        order += part[places].tolist()
        gains += own.tolist()
    return order, gains


@kernel
def _pick(
    state: ObjectiveState, part: Ints, heap: Heap, asked_at: Ints, places: Ints, gains: Floats
) -> None:
    for step in range(len(part)):
        while asked_at[heap.elements[0]] != step:
            heed()
            first = heap.elements[0]
            asked_at[first] = step
            heap.replace_first(first, state.gain(part[first]))
        places[step], gains[step] = heap.elements[0], heap.keys[0]
        state.add(part[places[step]])
        heap.pop()
