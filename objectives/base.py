"""What every objective offers."""

import copy
from abc import ABC, abstractmethod
from collections.abc import Callable, Hashable, Iterable, Sequence
from typing import Any, ClassVar, NamedTuple, Self

import numpy as np
from numpy.typing import ArrayLike

from ..constraints.relaxation import Relaxation
from ..core.arrays import Floats, Ints
from ..core.checks import element_indices, number_in
from ..core.errors import InputError
from ..core.names import Names
from ..core.states import ObjectiveState
from ..graphs.graph import Graph
from .linear_model import LinearModel
from .sampling import Plan, Sampler, sample


class Work(NamedTuple):
    """Roughly how many array entries an operation touches: one number, or one per element.
    A search budgets by these and not by the clock, so that it is repeatable."""

    gain: ArrayLike
    loss: ArrayLike
    update: ArrayLike


class Objective(ABC):
    """A non-negative submodular function on subsets of the elements 0 to n - 1.

    A subclass sets `n`, and supplies `compute` and `state`; all else is optional. It sets
    `monotone` if adding an element never lowers f, which raises most guarantees.
    """

    n: int
    monotone = False
    offset = 0.0  # a constant in the value of every non-empty set, left out of its net value
    element_costs: Floats | None = None  # c, if f is a monotone function less the sum of these
    bounds_by_heaviest = False  # whether its bound holds for f plus any weights added there
    is_growing = False  # whether `maximize` sets the size of its sample
    plans: tuple[Plan, ...] = ()  # what it is estimated on; a sweep samples these on its cluster
    element_names: Sequence[Any] | None = None  # for results, and to match what is given by name

    @abstractmethod
    def state(self) -> ObjectiveState:
        """A new state for the empty set, with `gain`, `loss`, `value`, `add` and `remove`."""

    def tabled_state(self) -> ObjectiveState:
        """A state with the same answers, for runs that ask about most elements at most steps."""
        return self.state()

    def plain_state(self) -> ObjectiveState:
        """A state with the same answers, for `oracle="plain"`. Its `best` is never used."""
        return self.tabled_state()

    @abstractmethod
    def compute(self, selected: Ints) -> float:
        """f of sorted, distinct, valid indices: from scratch, sharing no code with the state."""

    def value(self, selected: Iterable[int]) -> float:
        """f of any collection of indices, from scratch."""
        return float(self.compute(element_indices("The selection", selected, self.n)))

    def net(self, value: float, selected: Ints | Sequence[int]) -> float:
        """The value of this set without the `offset`."""
        return value - self.offset if len(selected) else value

    def sampled(self, sampler: Sampler) -> Self:
        """The objective, complete with `sampler(plan)` for each of its `plans`."""
        return self

    def heldout(self, sampler: Sampler = sample) -> Self:
        """The same objective on independent samples: a sample flatters the set chosen on it."""
        other = copy.copy(self)
        other.plans = tuple(plan.independent() for plan in self.plans)
        return other.sampled(sampler)

    def labels_of(self, selected: Iterable[int]) -> list[Any]:
        """The user's own names for these elements."""
        names = self.element_names
        return [int(e) if names is None else names[e] for e in selected]

    def indices_of(self, labels: Iterable[Any]) -> list[int]:
        """The elements that have these names."""
        if isinstance(labels, str) or not isinstance(labels, Iterable):
            raise InputError(f"labels must be a collection of names, not {labels!r}.")
        known, places = self.labels_of(range(self.n)), dict[Any, list[int]]()
        for e, label in enumerate(known):
            places.setdefault(label, []).append(e)
        found = []
        for label in (tuple(each) if isinstance(each, list) else each for each in labels):
            if len(own := places.get(label, []) if isinstance(label, Hashable) else []) != 1:
                example = f"; the first is called {known[0]!r}" if known and not own else ""
                raise InputError(f"{label!r} names {len(own) or 'no'} elements{example}.")
            found += own
        return found

    def places_among(self, names: Names) -> Ints:
        """Where each element stands among names that a user gave."""
        if not self._is_named() and names.in_order and len(names.given) == self.n:
            return np.arange(self.n)
        return names.places_of(self.labels_of(range(self.n)))

    def _is_named(self) -> bool:
        return type(self).labels_of is not Objective.labels_of or self.element_names is not None

    def upper_bound(self, matroid: Relaxation) -> float | None:
        """A proved bound on f over the matroid's independent sets, if one is known. One that rests
        on `matroid.heaviest` holds for budgets and forced choices, and is the tighter for it."""
        return None

    def beyond_sample(self, net_bound: float, matroid: Relaxation) -> float | None:
        """If f is an estimate: from a bound on its net value, one on the true optimum's."""
        return None

    def grow_until(self, quick: Callable[[], Any], matroid: Relaxation, epsilon: float) -> float:
        """If it `is_growing`: enlarges its own sample until the `Result` that `quick` gives on it
        is proved within epsilon of the true optimum. Returns the `upper_bound` of that proof."""
        raise NotImplementedError

    def linear_model(self) -> LinearModel | None:
        """f as a mixed-integer program, if it is one."""
        return None

    def has_linear_model(self) -> bool:
        """One that is small enough to solve. Override this to answer without building it."""
        return self.linear_model() is not None

    def multilinear_gradient(self) -> Callable[[Floats], Floats] | None:
        """The exact gradient of the multilinear extension, if it has a closed form."""
        return None

    def work(self) -> Work | None:
        """Of the tabled state. None if queries may be dear, so that a search asks few."""
        return None

    __array_ufunc__ = None  # so that NumPy's numbers leave a product to us

    def __add__(self, other: "Objective") -> "Objective":
        return (
            Objective._sum([(1.0, self), (1.0, other)])
            if isinstance(other, Objective)
            else NotImplemented
        )

    def __radd__(self, other: int) -> "Objective":
        return self if other == 0 else NotImplemented  # as `sum` starts

    def __mul__(self, factor: float) -> "Objective":
        return Objective._sum([(number_in("An objective's factor", factor, "(0, 1e100)"), self)])

    __rmul__ = __mul__
    _sum: ClassVar[Callable[..., "Objective"]]  # set by `sums`, which builds on this module

    def __repr__(self) -> str:
        return f"{type(self).__name__}(n={self.n})"


class GraphObjective(Objective):
    """An objective that names its elements after the nodes of a graph."""

    def __init__(self, graph: Graph) -> None:
        if not isinstance(graph, Graph):
            raise InputError(
                f"{type(self).__name__} takes a Graph, not {type(graph)}. Make one "
                "with read_graph, Graph.from_scipy, Graph.from_networkx or Graph.from_pandas."
            )
        self.graph = graph
        self.n = graph.n

    def labels_of(self, selected: Iterable[int]) -> list[Any]:
        return self.graph.label_array[list(selected)].tolist()
