"""For each data set, a figure of queries, runtime and utility against k."""

import re
from collections import defaultdict
from itertools import cycle
from pathlib import Path

import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator

from twingreedy.pipeline.curves import Curve, curves, status_line

_PANELS = {"queries": "Queries", "seconds": "Seconds", "utility": "Utility"}
_COLOURS = [
    "#D55E00",
    "#0072B2",
    "#009E73",
    "#000000",
    "#CC79A7",
    "#E69F00",
    "#56B4E9",
]  # Okabe-Ito
_MARKERS = "os^DvPX<>ph"
_USUAL = ["twin_greedy_fast", "twin_greedy", "sample_greedy", "fantom", "residual_random_greedy"]


def draw(rows: pd.DataFrame, folder: Path) -> list[Path]:
    """Writes each figure as PNG and PDF, and returns the PNG files."""
    by_instance = defaultdict(list)
    for curve in (drawn := list(curves(rows))):
        by_instance[curve.instance].append(curve)
    labels = dict.fromkeys([*_USUAL, *(curve.label for curve in drawn)])
    styles = dict(zip(labels, zip(cycle(_COLOURS), cycle(_MARKERS)), strict=False))
    warning = "" if (rows.status == "ok").all() else f" ({status_line(rows)})"
    folder.mkdir(exist_ok=True)
    paths = []
    for instance, own in by_instance.items():
        figure = _figure(own, styles)
        figure.suptitle(instance + warning, parse_math=False)
        paths.append(path := folder / (re.sub(r"[^\w.=-]+", "_", instance)[-200:] + ".png"))
        figure.savefig(path, dpi=130)
        figure.savefig(path.with_suffix(".pdf"), metadata={"CreationDate": None})
    return paths


def _figure(own: list[Curve], styles: dict[str, tuple[str, str]]) -> Figure:
    """A row for each mode, as eager and lazy runs must not be compared."""
    modes = sorted({curve.mode for curve in own})
    figure = Figure((11, 0.8 + 2.9 * len(modes)), layout="constrained")
    for mode, row in zip(modes, figure.subplots(len(modes), 3, squeeze=False), strict=True):
        for axes, (measure, title) in zip(row, _PANELS.items(), strict=True):
            _panel(axes, [curve for curve in own if curve.mode == mode], measure, styles)
            axes.set(xlabel="k", title=f"{title}, {mode}")
    lines = {str(line.get_label()): line for axes in figure.axes for line in axes.lines}
    figure.legend(lines.values(), lines, loc="outside lower center", ncols=5, frameon=False)
    return figure


def _panel(axes: Axes, own: list[Curve], measure: str, styles: dict[str, tuple[str, str]]) -> None:
    for place, curve in enumerate(own):
        (colour, marker), points = styles[curve.label], curve.points[measure]
        size = 11 - 7 * place / len(own)  # hollow and ever smaller, so that none hides another
        style = {"color": colour, "marker": marker, "ms": size, "mfc": "none", "lw": 1.1}
        axes.plot(points.index, points["mean"], label=curve.label)[0].update(style)
        axes.fill_between(
            points.index, points["min"], points["max"], color=colour, alpha=0.15, lw=0
        )
    if measure != "utility" and any(curve.points[measure, "mean"].any() for curve in own):
        axes.set_yscale("log")
    axes.xaxis.set_major_locator(MaxNLocator(5, integer=True))
    axes.grid(alpha=0.25)
