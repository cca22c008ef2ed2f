"""Which figures a report has. Runs under different modes or oracles never share a panel."""

import io
import re
import string
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from functools import partial

import matplotlib.style
import pandas as pd
from matplotlib.figure import Figure

from .curves import SHARE, curves
from .looks import Look, looks_of
from .naming import SETTING, described, fixed_settings, in_each_mode
from .page import Page
from .panels import Panel, draw_panel, draw_profile
from .ranking import CRITERIA, ratios
from .style import Style
from .warnings import about_seconds, about_versions, shortfall

_COSTS = [Panel("queries"), Panel("seconds"), Panel("utility")]
_RELATIVE = [Panel("net_utility", relative=True), Panel("heldout_utility", relative=True)]
_TIME = [Panel("net_utility", against_time=True), Panel("heldout_utility", against_time=True)]
_OVERVIEWS = {
    "figure2": ("Queries, seconds and utility", _COSTS),
    "relative_utility": ("Utility, relative to the best", _RELATIVE),
    "utility_against_time": ("Utility against seconds", _TIME),
}
_MOST_STRIPS = 8
PROFILE = "performance_profile"


@dataclass(frozen=True)
class Drawing:
    name: str  # of its files
    heading: str
    png: bytes
    pdf: bytes


def drawings(rows: pd.DataFrame, style: Style, axis: str, overviews: bool) -> Iterator[Drawing]:
    """A figure for each data set, and if asked those across data sets."""
    names: set[str] = set()
    for name, heading, figure in figures(rows, style, axis, overviews):
        name = re.sub(r"[^\w.=-]+", "_", name).strip("_.")[-100:]
        while name.lower() in names:
            name += "_"
        names.add(name.lower())
        with matplotlib.style.context(_settings(style)):
            # A narrow figure is shown larger than it is printed.
            figure.savefig(png := io.BytesIO(), format="png", dpi=max(130, 900 / style.width))
            figure.savefig(pdf := io.BytesIO(), format="pdf", metadata={"CreationDate": None})
        yield Drawing(name, heading, png.getvalue(), pdf.getvalue())


def figures(
    rows: pd.DataFrame, style: Style, axis: str, overviews: bool
) -> Iterator[tuple[str, str, Figure]]:
    """Each with a name and a heading."""
    for name, heading, draw in _contents(rows, style, axis, overviews):
        with matplotlib.style.context(_settings(style)):
            figure = draw()
        yield name, heading, figure


def _settings(style: Style) -> list:
    # Type 42 is TrueType; publishers refuse the default, Type 3.
    return ["default", {"pdf.fonttype": 42, "font.size": style.font_size}]


def _contents(
    stored: pd.DataFrame, style: Style, axis: str, overviews: bool
) -> Iterator[tuple[str, str, Callable[[], Figure]]]:
    rows = described(stored, style, axis)
    # A setting that lies along the axis shares its panel after all.
    rows = rows.assign(mode="") if axis == "lazy" else in_each_mode(rows)
    rows = rows.assign(oracle="") if axis == "oracle" else rows
    draw = partial(_curves_figure, axis=axis, looks=_looks(rows, style), style=style)
    for name, (heading, panels) in _OVERVIEWS.items() if overviews else ():
        for (mode, oracle), own in _by_setting(rows):
            if panels is _RELATIVE and oracle == "plain" and (rows.oracle == "fast").any():
                continue  # utilities are the same under both
            strips = [strip for _, strip in own.groupby("instance", sort=False)]
            for start in range(0, len(strips), _MOST_STRIPS):
                suffix = "_lazy" * (mode == "lazy") + "_plain" * (oracle == "plain")
                suffix += f"_from_{start + 1}" * (start > 0)
                some = strips[start : start + _MOST_STRIPS]
                yield name + suffix, f"{heading}: {_setting(own)}", partial(draw, some, panels)
    if overviews:
        by_k = in_each_mode(described(stored, style))
        yield PROFILE, "Performance profile", partial(_profile_figure, by_k, style)
    for instance, own in rows.groupby("instance", sort=False):
        panels = _COSTS + [Panel(SHARE)] * bool(own[SHARE].notna().any())
        strips = [strip for _, strip in _by_setting(own)]
        yield instance, own.title.iloc[0], partial(draw, strips, panels)


def _by_setting(rows: pd.DataFrame) -> list[tuple[tuple[str, str], pd.DataFrame]]:
    """The paper's own comes first."""
    return sorted(rows.groupby(SETTING), key=lambda pair: (pair[0][1] != "plain", pair[0]))


def _setting(rows: pd.DataFrame) -> str:
    mode, oracle = rows.iloc[0][SETTING]
    return ", ".join(filter(None, [mode and f"{mode} evaluation", oracle and f"{oracle} oracle"]))


def _looks(rows: pd.DataFrame, style: Style) -> dict[str, Look]:
    variants = rows.sort_values("epsilon", kind="stable")[["algorithm", "label"]].drop_duplicates()
    pairs = sorted(variants.itertuples(index=False), key=lambda pair: style.place(pair[0]))
    return looks_of(pairs, style)


def _legend(rows: pd.DataFrame, looks: dict[str, Look]) -> dict[str, Look]:
    shown = (
        rows[rows.status == "ok"].groupby("label").agg({"legend": "first", "interpreted": "any"})
    )
    texts = shown.legend + shown.interpreted.map({True: "*", False: ""})
    legend: dict[str, Look] = {}
    for label in filter(texts.__contains__, looks):
        legend[label if texts[label] in legend else texts[label]] = looks[label]
    return legend


def _curves_figure(
    strips: Sequence[pd.DataFrame],
    panels: list[Panel],
    axis: str,
    looks: dict[str, Look],
    style: Style,
) -> Figure:
    """A strip is the rows of one instance in one setting."""
    rows = pd.concat(strips)
    if all(rows.heldout_utility.dropna() == rows.net_utility.dropna()):
        panels = [panel for panel in panels if panel.measure != "heldout_utility"]
    page, letters = Page(len(strips), len(panels), style), _letters()
    for strip, row in zip(strips, page.strips, strict=True):
        own = list(curves(strip, style.band))
        for axes, panel in zip(row, panels, strict=True):
            draw_panel(axes, own, panel, axis, looks, style)
            lines = f"({next(letters)}) {strip.title.iloc[0]}", _setting(strip), shortfall(strip)
            page.name(axes, "\n".join(filter(None, lines)))
    seeds = rows.seed.nunique() if axis != "seed" else 1
    bands = (
        "the range"
        if style.band is None
        else f"{100 * style.band:g}% confidence intervals (Student's t)"
    )
    bands = "" if panels[0].against_time else f"; bands are {bands}"
    spread = f" Randomized algorithms show means over {seeds} seeds{bands}." * (seeds > 1)
    silent = rows.legend[rows.queries == 0].unique() if Panel("queries") in panels else ()
    zeros = f" No queries: {', '.join(silent)}." * bool(len(silent))
    caption = [fixed_settings(rows, axis, style) + spread + zeros] * style.caption
    return page.finished(
        _legend(rows, looks), [*caption, *about_seconds(rows), *about_versions(rows)]
    )


def _profile_figure(rows: pd.DataFrame, style: Style) -> Figure:
    settings, looks, letters = _by_setting(rows), _looks(rows, style), _letters()
    page = Page(len(settings), len(CRITERIA), style)
    for (_, own), row in zip(settings, page.strips, strict=True):
        for axes, (criterion, table) in zip(row, ratios(own).items(), strict=True):
            draw_profile(axes, table, criterion, looks, style)
            title = f"({next(letters)}) {style.name(criterion)}, {len(table)} problems"
            page.name(axes, f"{title}\n{_setting(own)}")
    caption = (
        "A problem is an instance with one k. Higher is better; a curve that ends below 100% "
        "failed on the rest, can't take them, or gained nothing there."
    )
    return page.finished(
        _legend(rows, looks),
        [*[caption] * style.caption, *about_seconds(rows), *about_versions(rows)],
    )


def _letters() -> Iterator[str]:
    return (prefix + letter for prefix in ("", "a") for letter in string.ascii_lowercase)
