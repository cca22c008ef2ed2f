"""One set of axes, and the look that an algorithm has in all of them."""

import zlib
from dataclasses import dataclass
from typing import Any

import pandas as pd
from matplotlib.axes import Axes
from matplotlib.ticker import LogLocator, MaxNLocator, NullFormatter

from .curves import Curve

# Okabe and Ito's colours, which colour-blind readers tell apart.
_COLOURS = ["#D55E00", "#0072B2", "#009E73", "#000000", "#CC79A7", "#E69F00", "#56B4E9"]
_MARKERS = "os^DvPX<>ph*dH18"
_DASHES = ["-", "--", ":", "-."]  # for the variants of one algorithm
_NAMES = {
    "twin_greedy_fast": "TwinGreedyFast",
    "twin_greedy": "TwinGreedy",
    "sample_greedy": "SampleGreedy",
    "fantom": "Fantom",
    "residual_random_greedy": "RRG",
    "greedy": "Greedy",
    "auto": "Auto",
    "simultaneous_greedy_fast": "SimultaneousGreedyFast",
    "simultaneous_greedy": "SimultaneousGreedy",
    "random_multi_greedy": "RandomMultiGreedy",
    "repeated_greedy": "RepeatedGreedy",
    "interlace_greedy": "InterlaceGreedy",
    "local_search": "LocalSearch",
    "random": "Random",
    "buchbinder_feldman": "BuchbinderFeldman",
    "exact": "Exact",
}
_TITLES = {
    "queries": "Queries",
    "seconds": "Seconds",
    "utility": "Utility",
    "net_utility": "Net utility",
    "share_of_bound": "Net utility, % of the upper bound",
    "heldout_utility": "Held-out utility",
}


@dataclass(frozen=True)
class Panel:
    measure: str
    relative: bool = False  # in percent of the best algorithm
    against_time: bool = False


def draw_panel(axes: Axes, curves: list[Curve], panel: Panel, axis: str) -> None:
    axes.set_xlabel("Seconds" if panel.against_time else axis.split(".")[-1])
    axes.set_ylabel(_TITLES[panel.measure] + ", % of the best" * panel.relative)
    if not curves:
        axes.text(0.5, 0.5, "no results", ha="center", transform=axes.transAxes)
        axes.set(xticks=[], yticks=[])
        return
    best = pd.concat([curve.points[panel.measure, "mean"] for curve in curves], axis=1).max(axis=1)
    for place, curve in enumerate(curves):
        y = curve.points[panel.measure]
        if panel.relative:
            y = 100 * y.div(best[best > 0].reindex(y.index), axis=0)
        x = curve.points["seconds", "mean"] if panel.against_time else y.index
        style = _style(
            curve, [other.label for other in curves if other.algorithm == curve.algorithm]
        )
        # Hollow and ever smaller, so that a marker never hides an earlier one.
        axes.plot(x, y["mean"], ms=10 - 7 * place / len(curves), mfc="none", lw=1, **style)
        if not panel.against_time:
            axes.fill_between(x, y["min"], y["max"], color=style["color"], alpha=0.15, lw=0)
    if panel.measure in ("queries", "seconds") and best.any():
        axes.set_yscale("log")
    xs = best.index
    if panel.against_time or (xs.min() > 0 and xs.max() > 12 * xs.min()):
        axes.set_xscale("log")
        low, high = axes.get_xlim()
        axes.xaxis.set_major_locator(LogLocator(subs=(1, 2, 5) if high < 150 * low else (1,)))
        axes.xaxis.set_major_formatter("{x:g}")
        axes.xaxis.set_minor_formatter(NullFormatter())
    else:
        axes.xaxis.set_major_locator(MaxNLocator(5, integer=axis != "epsilon", steps=[1, 2, 5, 10]))
    axes.grid(alpha=0.25)


def _style(curve: Curve, variants: list[str]) -> dict[str, Any]:
    name = curve.algorithm
    place = list(_NAMES).index(name) if name in _NAMES else zlib.crc32(name.encode())
    return {
        "color": _COLOURS[place % len(_COLOURS)],
        "marker": _MARKERS[place % len(_MARKERS)],
        "linestyle": _DASHES[variants.index(curve.label) % len(_DASHES)],
        "label": _NAMES.get(name, name) + curve.label.removeprefix(name) + "*" * curve.interpreted,
    }
