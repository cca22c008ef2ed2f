"""One colour and marker for each algorithm, apart from those of all others."""

import itertools
import zlib
from collections.abc import Iterable
from typing import Any

import numpy as np
from matplotlib.colors import to_hex, to_rgb

from ...core.arrays import Floats
from .style import Style

_APART = 28  # in CIELAB, where 2 is just noticeable
_SPARE_MARKERS = ["X", (4, 1, 0), (6, 1, 0), (3, 1, 0), "h", (6, 2, 0), "3", "4", (8, 1, 0), "_"]
_DASHES = [
    "-",
    (0, (4, 1.5)),
    (0, (1, 1.2)),
    (0, (5, 1.2, 1, 1.2)),
    (0, (8, 2)),
    (0, (3, 1, 1, 1, 1, 1)),
    (0, (2, 3)),
]
_FILLS = ["none", "full", "left", "bottom", "right", "top"]

Look = dict[str, Any]  # keywords of `plot`


def looks_of(variants: Iterable[tuple[str, str]], style: Style) -> dict[str, Look]:
    """By label, from pairs of an algorithm and a label. Variants differ in dashes and fill."""
    labels: dict[str, list[str]] = {}
    for algorithm, label in variants:
        labels.setdefault(algorithm, []).append(label)
    colours, markers = dict(style.colours), dict[str, Any](style.markers)
    for algorithm in sorted(labels):
        # Drawn by its name, so that it keeps its look from one report to the next.
        rng = np.random.default_rng(zlib.crc32(algorithm.encode()))
        colours.setdefault(algorithm, _colour_apart(colours.values(), rng))
        spare = [_SPARE_MARKERS[i] for i in rng.permutation(len(_SPARE_MARKERS))]
        letters = (f"${letter}$" for letter in "ABCDEFGHJKLMNQRSTUVWYZabdefghkmnqrt")
        unused = (each for each in (*spare, *letters) if each not in markers.values())
        markers.setdefault(algorithm, next(unused, "."))
    return {
        label: {
            "color": colours[algorithm],
            "marker": markers[algorithm],
            "linestyle": _DASHES[i % len(_DASHES)],
            "fillstyle": _FILLS[i % len(_FILLS)],
        }
        for algorithm, own in labels.items()
        for i, label in enumerate(own)
    }


def _colour_apart(taken: Iterable[str], rng: np.random.Generator) -> str:
    """The first that is far from all those taken, else the farthest; neither pale nor garish."""
    candidates = rng.permutation(list(itertools.product(np.linspace(0, 1, 16), repeat=3)))
    lab, others = _lab(candidates), _lab(np.array([to_rgb(each) for each in taken]))
    distances = np.linalg.norm(lab[:, None] - others, axis=2).min(axis=1)
    readable = (lab[:, 0] > 22) & (lab[:, 0] < 65) & (np.hypot(lab[:, 1], lab[:, 2]) < 85)
    return to_hex(candidates[np.argmax(np.minimum(distances, _APART) * readable)])


def _lab(rgb: Floats) -> Floats:
    linear = np.where(rgb > 0.04045, ((rgb + 0.055) / 1.055) ** 2.4, rgb / 12.92)
    xyz = linear @ [[0.4339, 0.2126, 0.0177], [0.3762, 0.7152, 0.1095], [0.1899, 0.0722, 0.8728]]
    x, y, z = np.where(xyz > 0.008856, np.cbrt(xyz), 7.787 * xyz + 16 / 116).T
    return np.column_stack([116 * y - 16, 500 * (x - y), 200 * (y - z)])
