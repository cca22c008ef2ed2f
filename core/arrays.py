"""Array types. Shared arrays are read-only everywhere, as Ray's object store hands them out:
to Numba a writable array is another type, and would compile again."""

from typing import Any, TypeAlias

import numpy as np
from numpy.typing import ArrayLike, DTypeLike, NDArray

Floats: TypeAlias = NDArray[np.float64]
Ints: TypeAlias = NDArray[np.integer[Any]]
Mask: TypeAlias = NDArray[np.bool_]


def frozen(values: ArrayLike, dtype: DTypeLike | None = None) -> NDArray[Any]:
    """A contiguous, read-only view of `values`, copied only if it has to be."""
    view = np.ascontiguousarray(values, dtype).view()
    view.flags.writeable = False
    return view


def offsets(lengths: ArrayLike) -> Ints:
    """Where each row starts and the last one ends; 64 bits, so that totals can pass 2^31."""
    return frozen(np.concatenate(([0], np.cumsum(lengths, dtype=np.int64))), np.int64)
