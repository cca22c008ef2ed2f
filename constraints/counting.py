"""The common kinds of quotas."""

from collections.abc import Hashable, Iterable, Mapping
from typing import Any

import numpy as np

from ..core.checks import whole_number
from ..core.errors import InputError
from ..core.rows import inverted, rows_of
from .labels import numbered, numbered_edges
from .quotas import Quotas


class Cardinality(Quotas):
    """At most k elements."""

    def __init__(self, k: int) -> None:
        nothing = np.empty(0, np.int64)
        self._define(rows_of(nothing, nothing), nothing, total=whole_number("k", k))


class Partition(Quotas):
    """At most so many from each group: a label per element, and one cap or a cap per label.

    >>> Partition(["left", "left", "right"], {"left": 1, "right": 5})
    Partition(kind='matroid', p=1, rank=2)
    """

    def __init__(self, groups: Iterable[Hashable], caps: int | Mapping[Any, int]) -> None:
        shuffled = not getattr(getattr(groups, "index", None), "is_monotonic_increasing", True)
        if shuffled or isinstance(groups, Mapping | set | frozenset):
            raise InputError(
                "groups must be the label of each element, in order: from a dict or a Series keyed "
                "by node, pass [groups[node] for node in graph.labels]."
            )
        labels, codes = numbered("group", groups)
        n = len(codes)
        if hasattr(caps, "keys"):
            given = dict(caps)  # type: ignore[arg-type]
            if lacking := [label for label in labels if label not in given]:
                raise InputError(f"Group {lacking[0]!r} has no cap.")
            each = [min(n, whole_number(f"The cap of {label!r}", given[label])) for label in labels]
        else:
            each = [min(n, whole_number("The cap", caps))] * len(labels)
        self._define(inverted(rows_of(np.ones(n, np.int64), codes), len(labels)), each, n=n)


class Matching(Quotas):
    """No two chosen edges share a node. Element i is edge i; a loop is never chosen.

    >>> Matching([("a", "b"), ("b", "c"), ("c", "d")])
    Matching(kind='p-extendible', p=2, rank=2)
    """

    def __init__(self, edges: Iterable[tuple[Hashable, Hashable]]) -> None:
        nodes, ends = numbered_edges(edges)
        loops = ends[:, 0] == ends[:, 1]
        ends[loops, 1] = nodes  # one more group, with room for none
        members = inverted(rows_of(np.full(len(ends), 2), ends.ravel()), nodes + 1)
        self._define(members, np.arange(nodes + 1) < nodes, n=len(ends))
