"""From users' labels for groups and nodes to numbers."""

from typing import Any

import numpy as np

from ..core.arrays import Ints
from ..core.errors import InputError


def numbered(what: str, labels: Any) -> tuple[list[Any], Ints]:
    """The distinct labels, and for each given one its place among them."""
    if isinstance(labels, np.ndarray) and labels.ndim == 1 and labels.dtype.kind in "iubU":
        distinct, codes = np.unique(labels, return_inverse=True)
        return distinct.tolist(), codes
    places: dict[Any, int] = {}
    try:
        codes = np.array([places.setdefault(label, len(places)) for label in labels], np.int64)
    except TypeError as error:
        raise InputError(f"Expected a sequence of {what}s: {error}.") from None
    for label, place in places.items():
        if label is None or str(label == label) != "True":  # NaN, and the NA of pandas
            raise InputError(f"The {what} at position {np.argmax(codes == place)} is missing.")
    return list(places), codes


def numbered_edges(edges: Any) -> tuple[int, Ints]:
    """The number of nodes, and the two ends of each edge as numbers below it."""
    if isinstance(edges, np.ndarray) and edges.shape[1:] == (2,):
        ends: Any = edges.ravel()
    else:
        try:
            ends = [end for u, v in edges for end in (u, v)]
        except (TypeError, ValueError) as error:
            raise InputError(f"Edges must be pairs of nodes: {error}.") from None
    nodes, codes = numbered("node", ends)
    return len(nodes), codes.reshape(-1, 2)
