"""The models of diffusion, walked backwards: who would have activated this node?"""

from typing import NamedTuple, TypeAlias

import numpy as np

from ..core.arrays import Floats, Ints, Mask, frozen
from ..core.errors import InputError
from ..core.hints import natural, prefetch
from ..core.jit import hot, kernel, state
from ..core.rows import Rows
from ..graphs.arcs import Arcs, reverse
from ..graphs.graph import Graph

NO_MARKS = frozen([], np.uint8)
_BATCH = 32
_SLACK = 1e-3  # for weights that were rounded to be written


@state
class Cascade(NamedTuple):
    """A walk jumps from one live arc to the next, by a geometric gap, and never looks at the rest.

    Where a node's arcs differ, it jumps at their highest probability and keeps only some.
    """

    sources: Rows  # of the arcs into each node
    gap_scale: Floats  # per node: -1 / log(1 - p), which turns an exponential into a gap
    keep: Floats  # per arc: its share of the highest probability; empty if all are 1

    def draw(self, node: int, rng: np.random.Generator, live: Ints, found: int) -> int:
        """Puts the live arcs into a node after the `found` in `live`; returns the new number."""
        starts, scale = self.sources.starts, self.gap_scale[node]
        arc, end = starts[node], starts[node + 1]
        while arc < end:
            gap = rng.standard_exponential() * scale
            if gap >= end - arc:
                break
            arc = natural(arc + int(gap))
            if len(self.keep) == 0 or rng.random() < self.keep[arc]:
                prefetch(self.sources.items, arc)
                live[natural(found)] = arc
                found += 1
            arc += 1
        return found

    def expect_visit(self, node: int, seen: Mask) -> None:
        prefetch(seen, node)
        prefetch(self.sources.starts, node)
        prefetch(self.gap_scale, node)


@state
class Threshold(NamedTuple):
    """The linear threshold model reaches the same nodes as if each heeded at most one of its arcs,
    by their weights (Kempe, Kleinberg and Tardos 2003)."""

    sources: Rows  # of the arcs into each node
    running: Floats  # per arc: the weights into its node, up to it; empty for 1 / in-degree

    def draw(self, node: int, rng: np.random.Generator, live: Ints, found: int) -> int:
        arc, end = self.sources.starts[node], self.sources.starts[node + 1]
        if arc == end:
            return found
        chance = rng.random()
        if len(self.running) == 0:
            arc += int(chance * (end - arc))
        else:
            arc += np.searchsorted(self.running[arc:end], chance, side="right")
        live[natural(found)] = arc
        return found + int(arc < end)

    def expect_visit(self, node: int, seen: Mask) -> None:
        prefetch(seen, node)
        prefetch(self.sources.starts, node)


Diffusion: TypeAlias = Cascade | Threshold


def threshold_of(graph: Graph, weights: float | Floats | None) -> Threshold:
    """`weights`: None for 1 / in-degree, one for all arcs, or one per arc."""
    given = graph.weights if weights is None else np.broadcast_to(weights, graph.weights.shape)
    into = reverse(graph.arcs._replace(weights=frozen(given)))
    running = np.zeros(0 if weights is None else len(given))
    if len(running):
        _accumulate(into, running)
    if running.max(initial=0) > 1 + _SLACK:
        arc = int(running.argmax())
        node = graph.labels[np.searchsorted(into.starts, arc, side="right") - 1]
        raise InputError(
            f"In the threshold model the weights into a node add up to at most 1, but those into "
            f"{node!r} make {running[arc]:.6g}. Scale them down, or leave them at 1 / in-degree."
        )
    return Threshold(Rows(into.starts, into.heads), frozen(running))


@kernel
def _accumulate(into: Arcs, running: Floats) -> None:
    for node in range(len(into.starts) - 1):
        total = 0.0
        for arc in into.span(node):
            total += into.weights[arc]
            running[arc] = total


def cascade_of(graph: Graph, probabilities: float | Floats | None) -> Cascade:
    """`probabilities`: None for weighted cascade, one for all arcs, or one per arc."""
    arcs = graph.arcs
    if isinstance(probabilities, np.ndarray):
        arcs = arcs._replace(weights=frozen(probabilities))
    into = reverse(arcs)
    degrees, keep = np.diff(into.starts), np.empty(0)
    if probabilities is None:
        highest = 1 / np.maximum(degrees, 1)
    elif isinstance(probabilities, np.ndarray):
        highest = np.zeros(graph.n)
        highest[degrees > 0] = np.maximum.reduceat(into.weights, into.starts[:-1][degrees > 0])
        shares = into.weights / np.repeat(np.where(highest > 0, highest, 1), degrees)
        keep = shares if (shares < 1).any() else keep
    else:
        highest = np.full(graph.n, probabilities)
    with np.errstate(divide="ignore", over="ignore"):
        gap_scale = np.minimum(1 / np.abs(np.log1p(-highest)), 1e300)
    return Cascade(Rows(into.starts, into.heads), frozen(gap_scale), frozen(keep))


def walk_back(
    cascade: Diffusion,
    count: int,
    rng: np.random.Generator,
    enough: float = np.inf,
    marks: Ints = NO_MARKS,
) -> tuple[Ints, Ints]:
    """The sizes and the members of `count` RR sets; fewer if they hold `enough` nodes sooner.
    With `marks`, a byte for each node, a set ends early once its nodes have all bits among them."""
    goal = int(np.bitwise_or.reduce(marks)) if len(marks) else -1
    n = len(cascade.sources.starts) - 1
    roots = rng.integers(n, size=count, dtype=np.uint32)
    sizes, members = np.empty(count, np.uint32), np.empty(n + 8 * count, np.uint32)
    seen, live = np.zeros(n, np.bool_), np.empty(_BATCH + n, np.int64)
    done = length = 0
    while True:
        rest = roots[done:], rng, seen, live, sizes[done:], members, length
        more, length = _walk(cascade, marks, goal, *rest)
        done += more
        if done == count or length >= enough:
            members.resize(length, refcheck=False)
            return sizes[:done], members
        members.resize(2 * len(members), refcheck=False)


@hot
def _walk(
    cascade: Diffusion,
    marks: Ints,
    goal: int,
    roots: Ints,
    rng: np.random.Generator,
    seen: Mask,
    live: Ints,
    sizes: Ints,
    members: Ints,
    length: int,
) -> tuple[int, int]:
    """Stops, between two sets, once the next might not fit in `members`. A large graph makes each
    read a cache miss, so arcs are drawn, read and followed in batches, whose misses overlap."""
    for i, root in enumerate(roots):
        if length + len(seen) >= len(members):
            return i, length
        cascade.expect_visit(roots[min(i + 2, len(roots) - 1)], seen)
        first = visit = natural(length)
        members[first], seen[root], length = root, True, natural(first + 1)
        met, marked = 0, first
        while visit < length:
            if goal >= 0:
                for position in range(marked, length):
                    met |= marks[members[natural(position)]]
                marked = length
                if met == goal:
                    break
            found = 0
            while visit < length and found < _BATCH:
                found, visit = cascade.draw(members[visit], rng, live, found), natural(visit + 1)
            for j in range(found):
                live[j] = cascade.sources.items[natural(live[j])]
                cascade.expect_visit(live[j], seen)
            for j in range(found):
                members[length] = source = natural(live[j])
                length = natural(length + int(not seen[source]))
                seen[source] = True
        sizes[i] = length - first
        for position in range(first, length):
            seen[members[natural(position)]] = False
    return len(roots), length
