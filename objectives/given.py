"""An objective on top of elements that are chosen already."""

import copy
from collections.abc import Callable, Iterable
from functools import partial

import numpy as np
from scipy import sparse

from ..core.arrays import Floats, Ints
from ..core.states import ObjectiveState, add_all
from .base import Objective
from .linear_model import LinearModel


def given(objective: Objective, included: Ints) -> Objective:
    """f(S + included), which is as non-negative and submodular as f. It keeps the class and the
    attributes of `objective`, on which an algorithm may rely."""

    def filled(new: Callable[[], ObjectiveState]) -> ObjectiveState:
        add_all(state := new(), included)
        return state

    def compute(selected: Iterable[int]) -> float:
        return objective.value(np.union1d(np.fromiter(selected, np.int64), included))

    def multilinear_gradient() -> Callable[[Floats], Floats] | None:
        gradient, held = objective.multilinear_gradient(), np.isin(np.arange(objective.n), included)
        return gradient and (lambda x: gradient(np.maximum(x, held)))

    def linear_model() -> LinearModel | None:
        if (model := objective.linear_model()) is None:
            return None
        held = np.isin(np.arange(len(model.weights)), included)
        constant = model.constant + objective.offset + model.weights[held].sum()
        matrix = sparse.csr_array(model.matrix)
        free = matrix @ sparse.diags_array(1.0 - held)
        return LinearModel(model.weights * ~held, free, model.limits - matrix @ held, constant)

    other = copy.copy(objective)
    for name in ("state", "tabled_state", "plain_state"):
        vars(other)[name] = partial(filled, getattr(objective, name))
    vars(other).update(offset=0.0, compute=compute, value=compute)
    vars(other).update(linear_model=linear_model, multilinear_gradient=multilinear_gradient)
    return other
