"""Elements by falling gain, the lower element first among equals."""

from typing import NamedTuple

import numpy as np

from ...core.arrays import Floats, Ints
from ...core.hints import natural
from ...core.jit import inline, kernel, state
from ...core.states import NONE


@inline
def precedes(gain: float, e: int, other_gain: float, other: int) -> bool:
    return (gain > other_gain) | ((gain == other_gain) & (e < other))


@state
class Heap(NamedTuple):
    """The first element is `elements[0]`, with `keys[0]`."""

    keys: Floats
    elements: Ints
    length: Ints

    def peek(self) -> tuple[int, float]:
        return (self.elements[0], self.keys[0]) if self.length[0] > 0 else (NONE, 0.0)

    def push(self, e: int, key: float) -> None:
        self.length[0] += 1
        self.rise(self.length[0] - 1, e, key)

    def pop(self) -> None:
        self.length[0] -= 1
        self.replace_first(self.elements[self.length[0]], self.keys[self.length[0]])

    @kernel
    def replace_first(self, e: int, key: float) -> None:
        # The newcomer mostly belongs near the bottom, so go all the way down and then back up.
        keys, elements, length = self.keys, self.elements, self.length[0]
        hole, child = 0, 1
        while child < length:
            right = natural(min(child + 1, length - 1))
            if keys[right] == keys[child]:  # rare, so a branch, which keeps it off the main path
                child = right if elements[right] < elements[child] else child
            else:
                child = natural(child + int(keys[right] > keys[child]))
            keys[hole], elements[hole] = keys[child], elements[child]
            hole, child = child, natural(2 * child + 1)
        self.rise(hole, e, key)

    def rise(self, hole: int, e: int, key: float) -> None:
        keys, elements, hole = self.keys, self.elements, natural(hole)
        while hole > 0:
            parent = natural(hole - 1) >> 1
            if not precedes(key, e, keys[parent], elements[parent]):
                break
            keys[hole], elements[hole] = keys[parent], elements[parent]
            hole = parent
        keys[hole], elements[hole] = key, e


def heap_of(gains: Floats) -> Heap:
    """Of the elements whose gain is positive."""
    heap = Heap(np.empty(len(gains)), np.empty(len(gains), np.int64), np.zeros(1, np.int64))
    _push_positive(heap, gains)
    return heap


@kernel
def _push_positive(heap: Heap, gains: Floats) -> None:
    for e in range(len(gains)):
        if gains[e] > 0:
            heap.push(e, gains[e])
