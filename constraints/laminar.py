"""The structure of a family of groups: how far it is from laminar, and how much it lets in.

Groups are *laminar* if any two are disjoint or nested. Caps on laminar groups make a matroid.
"""

import numpy as np

from twingreedy.core.arrays import Ints
from twingreedy.core.jit import inline, kernel
from twingreedy.core.rows import Rows


def laminar_families(members: Rows, groups: Rows) -> Ints:
    """A family number for each group, such that each family is laminar; all 0 if the whole is."""
    sizes = np.diff(members.starts)
    family = np.zeros(len(sizes), np.int64)
    if np.diff(groups.starts).max(initial=0) > 1:
        order = np.argsort(-sizes, kind="stable")
        _fill_families(members, groups, order, np.full(len(sizes), -1), family)
    return family


def most_families(groups: Rows, family: Ints) -> int:
    """The most families that any one element is in. The quotas are a p-matchoid for this p."""
    if not family.any():
        return 1
    n, families = len(groups.starts) - 1, family.max() + 1
    elements = np.repeat(np.arange(n), np.diff(groups.starts))
    return int(np.bincount(np.unique(elements * families + family[groups.items]) // families).max())


def rank_bound(groups: Rows, caps: Ints, family: Ints, p: int) -> int:
    """The rank if the groups are laminar, else an upper bound."""
    memberships = np.diff(groups.starts)
    free = int(np.count_nonzero(memberships == 0))
    if memberships.max(initial=0) <= 1:
        return free + int(caps.sum())
    maximal = _maximal_size(groups, caps.copy())
    if p == 1:
        return maximal
    by_room = free + int(caps.sum() // memberships[memberships > 0].min())
    by_family = (
        _maximal_size(groups, np.where(family == kept, caps, len(memberships))) for kept in range(p)
    )
    return min(p * maximal, by_room, *by_family)


@kernel
def _fill_families(members: Rows, groups: Rows, order: Ints, turn: Ints, family: Ints) -> None:
    # Largest first, so a group fits a family just if its members share their innermost group.
    for now, group in enumerate(order):
        first = members.items[members.starts[group]]
        fits = False
        while not fits:
            around = _innermost(groups, first, turn, family, family[group])
            fits = True
            for at in members.span(group):
                if _innermost(groups, members.items[at], turn, family, family[group]) != around:
                    fits = False
                    family[group] += 1
                    break
        turn[group] = now


@inline
def _innermost(groups: Rows, e: int, turn: Ints, family: Ints, wanted: int) -> int:
    latest = -1
    for at in groups.span(e):
        group = groups.items[at]
        if family[group] == wanted:
            latest = max(latest, turn[group])
    return latest


@kernel
def _maximal_size(groups: Rows, room: Ints) -> int:
    size = 0
    for e in range(len(groups.starts) - 1):
        fits = True
        for at in groups.span(e):
            fits = fits and room[groups.items[at]] > 0
        if fits:
            size += 1
            for at in groups.span(e):
                room[groups.items[at]] -= 1
    return size
