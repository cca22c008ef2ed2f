"""One set of axes."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.axis import Axis
from matplotlib.ticker import FuncFormatter, LogLocator, MaxNLocator, NullLocator

from .curves import Curve
from .keys import is_numeric, text_of
from .looks import Look
from .style import Style

_MOST_MARKERS, _WIDE_SPAN = 12, 12


@dataclass(frozen=True)
class Panel:
    measure: str
    relative: bool = False  # in percent of the best algorithm
    against_time: bool = False


def draw_panel(
    axes: Axes,
    curves: Sequence[Curve],
    panel: Panel,
    axis: str,
    looks: Mapping[str, Look],
    style: Style,
) -> None:
    across = "seconds" if panel.against_time else axis
    axes.set_xlabel(style.names.get(across) or across.removeprefix("dataset."))
    axes.set_ylabel(style.name(panel.measure) + ", % of the best" * panel.relative)
    if not curves:
        axes.text(0.5, 0.5, "no results", ha="center", transform=axes.transAxes)
        axes.set(xticks=[], yticks=[])
        return
    means = pd.concat([curve.points[panel.measure, "mean"] for curve in curves], axis=1)
    best, numeric = means.max(axis=1), is_numeric(means.index.to_series())
    places = pd.Series(best.index.astype(float) if numeric else range(len(best)), best.index)
    for order, curve in enumerate(curves):
        points = curve.points.loc[places[places.index.isin(curve.points.index)].sort_values().index]
        y, look = points[panel.measure], looks[curve.first.label]
        if panel.relative:
            y = 100 * y.div(best[best > 0].reindex(y.index), axis=0)
        x = points["seconds", "mean"] if panel.against_time else places.reindex(y.index)
        size, every = _size(order, len(curves), look, style), -(-len(y) // _MOST_MARKERS)
        axes.plot(x, y["mean"], ms=size, mew=0.9, lw=1.1, markevery=every, **look)
        if panel.against_time or (y["low"] == y["high"]).all():
            continue
        if len(y) == 1:
            axes.vlines(x, y["low"], y["high"], color=look["color"], alpha=0.4, lw=3)
        else:
            axes.fill_between(x, y["low"], y["high"], color=look["color"], alpha=0.15, lw=0)
    if _is_log(panel.measure, style) and (means > 0).any(axis=None):
        axes.set_yscale("log", nonpositive="mask")
        _log_ticks(axes.yaxis, *axes.get_ylim())
    else:
        axes.yaxis.set_major_locator(MaxNLocator(5, steps=[1, 2, 5, 10]))
        axes.yaxis.set_major_formatter(FuncFormatter(lambda value, _: f"{value:,.10g}"))
    _scale_across(axes, across, places if not panel.against_time else None, style)
    axes.grid(alpha=0.25)


def draw_profile(
    axes: Axes, ratios: pd.DataFrame, criterion: str, looks: Mapping[str, Look], style: Style
) -> None:
    """Dolan and Moré's, from each label's factor from the best on each problem."""
    # Utilities lie within a fraction of a percent, or far apart.
    by_share = criterion == "net_utility"
    gaps = (100 - 100 / ratios).where(np.isfinite(ratios), np.inf) if by_share else ratios
    start, least = (0, 1) if by_share else (1, 1.1)
    end = gaps.to_numpy()[np.isfinite(gaps.to_numpy())].max(initial=least) * (
        1.3 if by_share else 1.1
    )
    axes.set(ylabel="% of problems within it", ylim=(-4, 104))
    if by_share:
        axes.set_xscale("symlog", linthresh=0.01, linscale=0.5)
        axes.set_xticks([each for each in (0, 0.01, 0.1, 1, 10, 100) if each < end])
        axes.xaxis.set_major_formatter("{x:g}")
        axes.set_xlabel("% below the best")
    else:
        axes.set_xscale("log")
        _log_ticks(axes.xaxis, start, end)
        axes.set_xlabel("Times the least")
    for order, label in enumerate(gaps):
        own = np.sort(gaps[label].to_numpy())
        steps = np.unique(own[np.isfinite(own)])
        x = np.unique(np.concatenate([[start, end], steps]))
        marks = np.searchsorted(x, steps[:: max(1, len(steps) // 4)]).tolist()
        shares, size = (
            100 * np.searchsorted(own, x, "right") / len(own),
            _size(order, gaps.shape[1], looks[label], style),
        )
        axes.plot(
            x, shares, drawstyle="steps-post", ms=size, lw=1.1, markevery=marks, **looks[label]
        )
    axes.grid(alpha=0.25)


def _size(order: int, among: int, look: Look, style: Style) -> float:
    """Hollow and ever smaller, so that a marker seldom hides an earlier one."""
    return style.font_size * (1 - 0.4 * order / among) * (1 if look["fillstyle"] == "none" else 0.7)


def _is_log(key: str, style: Style, wide: bool = False) -> bool:
    names = {key, key.split(".")[-1]}
    return names.isdisjoint(style.linear) and (wide or not names.isdisjoint(style.log))


def _scale_across(axes: Axes, key: str, places: pd.Series | None, style: Style) -> None:
    """`places` are those of the axis's values, or None against time."""
    if places is not None and (len(places) == 1 or not is_numeric(places.index.to_series())):
        names = [style.name(text_of(each))[-24:].replace("$", r"\$") for each in places.index]
        slanted = sum(map(len, names)) > 24
        axes.set_xticks(places, names, rotation=30 * slanted, ha="right" if slanted else "center")
        axes.margins(x=0.15)
        return
    wide = places is None or places.max() > _WIDE_SPAN * places.min()
    if (places is None or places.min() > 0) and _is_log(key, style, wide):
        axes.set_xscale("log")
        _log_ticks(axes.xaxis, *axes.get_xlim())
    else:
        whole = places is not None and not (places % 1).any()
        axes.xaxis.set_major_locator(MaxNLocator(5, integer=whole, steps=[1, 2, 5, 10]))
        axes.xaxis.set_major_formatter("{x:,.10g}")


def _log_ticks(axis: Axis, low: float, high: float) -> None:
    """Always a few labels, and in plain text, which is far quicker to draw than a formula."""
    if high < 6 * low:
        axis.set_major_locator(MaxNLocator(4, steps=[1, 2, 5, 10]))
    else:
        steps = (1, 2, 5) if high < 40 * low else (1, 3) if high < 200 * low else (1,)
        axis.set_major_locator(LogLocator(subs=steps, numticks=7))
    powers = high > 3e4 or low < 3e-5
    axis.set_major_formatter(
        FuncFormatter(lambda x, _: _power(x) if powers and x > 0 else f"{x:,.6g}")
    )
    axis.set_minor_locator(NullLocator())


def _power(value: float) -> str:
    digits, exponent = f"{value:e}".split("e")
    power = "10" + str(int(exponent)).translate(str.maketrans("-0123456789", "⁻⁰¹²³⁴⁵⁶⁷⁸⁹"))
    return power if float(digits) == 1 else f"{float(digits):g}·{power}"
