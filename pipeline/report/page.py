"""A grid of panels above its legend and notes, all of which fit."""

import re
from collections.abc import Mapping, Sequence
from typing import Any

from matplotlib.axes import Axes
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.figure import Figure
from matplotlib.font_manager import FontProperties
from matplotlib.lines import Line2D

from .looks import Look
from .style import Style

DPI = 130
_MARGIN = 0.06  # inches, as are all lengths here
_NARROWEST = 0.22  # of a panel, per point of the font


class Page:
    """`strips` rows of `panels` each. On a narrow page a strip takes several rows."""

    def __init__(self, strips: int, panels: int, style: Style) -> None:
        self.style, self.figure = style, Figure((style.width, 1), DPI)
        self._renderer = FigureCanvasAgg(self.figure).get_renderer()
        most = max(1, int(style.width / (_NARROWEST * style.font_size)))
        self._columns = max(each for each in range(1, min(most, panels) + 1) if panels % each == 0)
        grid = self.figure.subplots(strips * panels // self._columns, self._columns, squeeze=False)
        self.strips = grid.reshape(strips, panels)
        self._rows, self._titles = len(grid), dict[Axes, str]()

    def name(self, axes: Axes, title: str) -> None:
        """Its title, and room for the labels that it has."""
        size, room = self.style.font_size, self.style.width / self._columns
        self._titles[axes] = title
        axes.set_title(self._wrapped(title, room - 0.09 * size, size), fontsize=size)
        axes.set_xlabel(self._wrapped(axes.get_xlabel(), room - 0.09 * size, size))
        axes.set_ylabel(self._wrapped(axes.get_ylabel(), 0.75 * self._plot_height, size))

    def finished(self, legend: Mapping[str, Look], notes: Sequence[str]) -> Figure:
        figure, width, small = self.figure, self.style.width, 0.85 * self.style.font_size
        text = "\n".join(self._wrapped(note, width - 2 * _MARGIN, small) for note in notes)
        footer = figure.text(_MARGIN / width, 0, text, size=small, color="0.25", va="bottom")
        key = self._legend(legend)
        under_key = 2 * _MARGIN + (self._height(footer) if text else 0)
        bottom = under_key + self._height(key) + _MARGIN
        lines = max(axes.get_title().count("\n") for axes in self._titles) + 4
        row = self._plot_height + lines * 1.25 * self.style.font_size / 72
        figure.set_figheight(height := bottom + self._rows * row)
        footer.set_y(_MARGIN / height)
        key.set_bbox_to_anchor((0.5, under_key / height))
        figure.set_layout_engine(
            "constrained",
            rect=(0, bottom / height, 1, 1 - bottom / height),
            w_pad=_MARGIN,
            h_pad=_MARGIN,
        )
        engine: Any = figure.get_layout_engine()
        engine.execute(figure)
        if self._narrow_titles():
            engine.execute(figure)
        figure.set_layout_engine(None)  # once, and not for each file
        return figure

    def _narrow_titles(self) -> bool:
        """The layout minds only their height. Returns whether any was wider than its panel."""
        changed = False
        for axes, title in self._titles.items():
            room = axes.get_position().width * self.style.width + _MARGIN
            if axes.title.get_window_extent(self._renderer).width / DPI > room:
                axes.title.set_text(self._wrapped(title, room, self.style.font_size))
                changed = True
        return changed

    @property
    def _plot_height(self) -> float:
        shape = 0.55 if self._columns > 1 else 0.38  # three above each other must fit a column
        return min(shape * self.style.width / self._columns, 0.28 * self.style.font_size)

    def _legend(self, looks: Mapping[str, Look]) -> Any:
        size, room = self.style.font_size, self.style.width - 2 * _MARGIN
        handle, gap = 3.6 * size / 72, 1.2 * size / 72
        labels = [self._wrapped(label, room - handle - gap, size) for label in looks]
        handles = [Line2D([], [], lw=1.1, ms=0.7 * size, **look) for look in looks.values()]
        columns = max(1, min(len(labels), int(room / (2 * handle))))
        while True:
            key = self.figure.legend(
                handles, labels, loc="lower center", ncols=columns, frameon=False,
                handlelength=2.8, columnspacing=1.2, borderaxespad=0, borderpad=0.2,
            )  # fmt: skip
            if columns == 1 or key.get_window_extent(self._renderer).width / DPI <= room:
                return key
            key.remove()
            columns -= 1

    def _wrapped(self, text: str, room: float, size: float) -> str:
        """Escaped too: a name with two dollar signs is no formula."""
        lines = []
        for paragraph in text.split("\n"):
            lines.append("")
            for word in paragraph.split(" "):
                pieces = [word] if self._width(word, size) <= room else re.findall(".", word)
                for i, piece in enumerate(pieces):
                    longer = f"{lines[-1]}{' ' * (i == 0)}{piece}".lstrip(" ")
                    fits = not lines[-1] or self._width(longer, size) <= room
                    lines[-1:] = [longer] if fits else [lines[-1], piece]
        return "\n".join(lines).replace("$", r"\$")

    def _width(self, text: str, size: float) -> float:
        measure, font = self._renderer.get_text_width_height_descent, FontProperties(size=size)
        return max(measure(line, font, False)[0] for line in text.split("\n")) / DPI

    def _height(self, artist: Any) -> float:
        return artist.get_window_extent(self._renderer).height / DPI
