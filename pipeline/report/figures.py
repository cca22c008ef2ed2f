"""Grids of panels, as PNG and PDF. Eager and lazy runs never share a panel."""

import re
from collections.abc import Iterator, Sequence
from pathlib import Path

import matplotlib.style
import pandas as pd
from matplotlib.figure import Figure

from .curves import INTERPRETED, SHARE, curves, described, shortfall, swept_axis
from .panels import Panel, draw_panel

_COSTS = [Panel("queries"), Panel("seconds"), Panel("utility")]
_RELATIVE = [Panel("net_utility", relative=True), Panel("heldout_utility", relative=True)]
_TIME = [Panel("net_utility", against_time=True), Panel("heldout_utility", against_time=True)]
_OVERVIEWS = {"figure2": _COSTS, "relative_utility": _RELATIVE, "utility_against_time": _TIME}
_MOST_STRIPS, _LEGEND_COLUMNS = 8, 5


def draw(rows: pd.DataFrame, folder: Path, overviews: bool) -> list[Path]:
    """A figure for each data set, and if asked those across data sets. Returns the PNG files."""
    axis = swept_axis(rows)
    folder.mkdir(exist_ok=True)
    paths = []
    for name, strips, panels in _contents(described(rows, axis), overviews):
        paths.append(path := folder / (re.sub(r"[^\w.=-]+", "_", name).strip("_")[-200:] + ".png"))
        with matplotlib.style.context(["default", {"pdf.fonttype": 42, "font.size": 9}]):
            figure = _figure(strips, panels, axis)
            figure.savefig(path, dpi=130)
            figure.savefig(path.with_suffix(".pdf"), metadata={"CreationDate": None})
    return paths


def _contents(
    rows: pd.DataFrame, overviews: bool
) -> Iterator[tuple[str, list[pd.DataFrame], list[Panel]]]:
    for name, panels in _OVERVIEWS.items() if overviews else ():
        for mode, own in rows.groupby("mode"):
            strips = [strip for _, strip in own.groupby("instance", sort=False)]
            for start in range(0, len(strips), _MOST_STRIPS):
                suffix = "_lazy" * (mode == "lazy") + f"_from_{start + 1}" * (start > 0)
                yield name + suffix, strips[start : start + _MOST_STRIPS], panels
    for instance, own in rows.groupby("instance", sort=False):
        bound = [Panel(SHARE)] if own[SHARE].notna().any() else []
        yield instance, [strip for _, strip in own.groupby("mode")], _COSTS + bound


def _figure(strips: Sequence[pd.DataFrame], panels: list[Panel], axis: str) -> Figure:
    """A strip is the rows of one instance in one mode."""
    # Margins are fixed, in inches: Matplotlib's automatic layout would double the drawing time.
    legend = 0.25 * -(-pd.concat(strips).label.nunique() // _LEGEND_COLUMNS)
    width, height = 3.7 * max(3, len(panels)), 0.2 + legend + 2.8 * len(strips)
    figure = Figure((width, height))
    bottom, top = (0.6 + legend) / height, 1 - 0.5 / height
    figure.subplots_adjust(0.85 / width, bottom, 1 - 0.25 / width, top, wspace=0.4, hspace=0.45)
    grid = figure.subplots(len(strips), len(panels), squeeze=False)
    for strip, row in zip(strips, grid, strict=True):
        own, first = list(curves(strip)), strip.iloc[0]
        title = f"{first.instance}, {first['mode']}\n{shortfall(strip)}".strip()
        for axes, panel in zip(row, panels, strict=True):
            draw_panel(axes, own, panel, axis)
            axes.set_title(title, fontsize=9, parse_math=False)
    if lines := {str(line.get_label()): line for axes in figure.axes for line in axes.lines}:
        figure.legend(
            lines.values(), lines, loc="lower center", ncols=_LEGEND_COLUMNS, frameon=False
        )
    if any(strip.interpreted.any() for strip in strips):
        figure.text(0.005, 0.995, INTERPRETED, va="top")
    return figure
