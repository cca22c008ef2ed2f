"""What a file lists, and the rules that make a graph of it."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Any

import numpy as np
from numpy.typing import NDArray

from twingreedy.core.arrays import Floats, Ints, frozen
from twingreedy.core.errors import file_error
from twingreedy.graphs.graph import Graph

_INTEGER = re.compile(r"0|-?[1-9][0-9]{0,99}")  # "007" is a name


@dataclass(frozen=True)
class Options:
    directed: bool | None = None
    weighted: bool | None = None
    format: str | None = None
    encoding: str | None = None
    delimiter: str | None = None
    header: bool | None = None
    source: str | None = None  # this and the next two: a column's name, or its number from 1
    target: str | None = None
    weight: str | None = None
    probabilities: bool = False  # whether the weights are


@dataclass(frozen=True)
class Listing:
    names: Sequence[Any]  # distinct, in any order
    sources: Ints  # places in `names`
    targets: Ints
    weights: Floats | None = None
    weight_name: str = ""
    directed: bool | None = None  # as declared
    lines: Ints | None = None
    attributes: Mapping[str, Sequence[Any]] = field(default_factory=dict)
    notes: Sequence[str] = ()


@dataclass(frozen=True)
class Reading:
    graph: Graph
    description: str
    loops: int
    direction_assumed: bool  # nothing said, and no pair is listed in both orders


def assemble(origin: Any, listing: Listing, options: Options) -> Reading:
    labels, order = _sorted(listing.names)
    n, place = len(labels), np.argsort(order)
    weights, proper = _weights(origin, listing, options), listing.sources != listing.targets
    keys = (place[listing.sources] * n + place[listing.targets])[proper]
    keys, weights, repeats = _merged(keys, weights[proper], options.probabilities)

    reverse = keys % max(n, 1) * n + keys // max(n, 1)
    at = np.minimum(np.searchsorted(keys, reverse), len(keys) - 1)
    paired = keys[at] == reverse
    mirrored = bool(paired.all() and (weights[at] == weights).all())
    directed, why = options.directed, "as asked"
    if directed is None:
        directed, why = listing.directed, "as declared"
    assumed = directed is None and not paired.any() and len(keys) > 0
    if directed is None:
        directed = bool(paired.any()) and not mirrored
        why = "assumed; --directed changes that" if assumed else "by the pairs listed both ways"
    notes = [*listing.notes]
    if not directed and mirrored:
        notes += ["each edge is listed both ways and counts once"] * bool(len(keys))
    elif not directed:
        both = np.concatenate((keys, reverse)), np.tile(weights, 2)
        keys, weights, twice = _merged(*both, options.probabilities)
        repeats += twice // 2
    loops = int(np.count_nonzero(~proper))
    counts = {"repeats merged": repeats, "loops dropped": loops}
    notes += [f"{what}: {count:,}" for what, count in counts.items() if count]

    graph = Graph.from_edges(n, *divmod(keys, max(n, 1)), weights, directed=True)
    attributes = {key: [own[i] for i in order] for key, own in listing.attributes.items()}
    graph = replace(graph, directed=bool(directed), label_array=labels, attributes=attributes)
    used = listing.weights is not None and options.weighted is not False
    kind = "arcs, directed" if directed else "edges, undirected"
    facts = [
        f"{n:,} nodes, {graph.edges:,} {kind} ({why})",
        f"weights from {listing.weight_name}" if used else "unweighted",
    ]
    return Reading(graph, "; ".join(facts + notes), loops, assumed)


def _sorted(names: Sequence[Any]) -> tuple[NDArray[Any], Ints]:
    """As numbers if all are integers, so that the order of a file's rows changes nothing."""
    if all(_INTEGER.fullmatch(str(name)) for name in names):
        numbers = [int(name) for name in names]
        fits = all(abs(number) < 2**63 for number in numbers)
        labels = np.array(numbers, np.int64 if fits else object)
        order = np.argsort(labels)
    else:
        labels = np.fromiter(names, object, len(names))
        order = np.array(sorted(range(len(names)), key=lambda i: str(names[i])), np.int64)
    return frozen(labels[order]), order


def _weights(origin: Any, listing: Listing, options: Options) -> Floats:
    if listing.weights is None and (options.weighted or options.probabilities):
        raise file_error(origin, "it has no weights; --weight names their column.")
    if listing.weights is None or options.weighted is False:
        return np.ones(len(listing.sources))
    weights = listing.weights
    for wrong, problem in [
        (~np.isfinite(weights), "is not finite; correct it, or use --unweighted"),
        (weights < 0, "is negative, so the cut would not be submodular; try --unweighted"),
        ((weights > 1) & options.probabilities, "is above 1, so it is not a probability"),
    ]:
        if wrong.any():
            i = int(wrong.argmax())
            edge = f"{listing.names[listing.sources[i]]} - {listing.names[listing.targets[i]]}"
            line = None if listing.lines is None else int(listing.lines[i])
            raise file_error(origin, f"the weight {weights[i]:g} of {edge} {problem}.", line)
    return weights


def _merged(keys: Ints, weights: Floats, chances: bool) -> tuple[Ints, Floats, int]:
    order = np.argsort(keys)
    if not (np.diff(keys[order]) == 0).any():
        return keys[order], weights[order], 0
    order = np.lexsort((weights, keys))  # so that sums round alike in any order of rows
    distinct, starts, counts = np.unique(keys[order], return_index=True, return_counts=True)
    merged = np.add.reduceat(weights[order], starts)
    if chances:
        merged = np.where(counts > 1, 1 - np.multiply.reduceat(1 - weights[order], starts), merged)
    return distinct, merged, len(keys) - len(distinct)
