"""Sheets for a paper of one column or two. They need booktabs, and graphicx to shrink to fit."""

import re
from collections.abc import Iterable, Iterator

from .sheets import Cell, Line, Sheet

_MOST_LINES = 36  # in one tabular, which can't break across columns
_COMMANDS = {
    "\\": r"\textbackslash{}",
    "~": r"\textasciitilde{}",
    "^": r"\textasciicircum{}",
    "<": r"\textless{}",
    ">": r"\textgreater{}",
    "|": r"\textbar{}",
    "±": r"$\pm$",
    "ε": r"$\varepsilon$",
    "\N{EN DASH}": "--",
    "\xa0": "~",
}
_FIT = (
    r"\ifdim\wd0>\linewidth\ifdefined\resizebox\resizebox{\linewidth}{!}{\usebox0}"
    r"\else\usebox0\fi\else\usebox0\fi"
)


def as_latex(sheets: Iterable[Sheet]) -> str:
    """They don't float, so they go into the text or into a `table` of one's own."""
    return "".join(_tabular(sheet, body) for sheet in sheets for body in _bodies(sheet)) or "%\n"


def _bodies(sheet: Sheet) -> Iterator[list[str]]:
    body: list[str] = []
    for subheading, lines in sheet.blocks:
        above = (
            rf"\multicolumn{{{len(sheet.columns)}}}{{@{{}}l}}{{\itshape {_escaped(subheading)}}} \\"
        )
        for start in range(0, len(lines), _MOST_LINES):
            block = [
                r"\midrule",
                *[above] * bool(subheading),
                *map(_line, lines[start : start + _MOST_LINES]),
            ]
            if body and len(body) + len(block) > _MOST_LINES:
                yield body
                body = []
            body += block
    yield body


def _tabular(sheet: Sheet, body: list[str]) -> str:
    alignment = "l" * sheet.texts + "r" * (len(sheet.columns) - sheet.texts)
    crowded = len(sheet.columns) > 5
    headers = [
        rf"\shortstack[r]{{{_escaped(name).replace(' ', chr(92) * 2, 1)}}}"
        if crowded and " " in name
        else _escaped(name)
        for name in sheet.columns
    ]
    lines = [
        r"\par\noindent\begin{minipage}{\linewidth}\centering\footnotesize\setlength{\tabcolsep}{4pt}",
        rf"{_escaped(sheet.heading)}\par\smallskip",
        rf"\sbox0{{\begin{{tabular}}{{@{{}}{alignment}@{{}}}}",
        r"\toprule",
        " & ".join(headers) + r" \\",
        *body,
        r"\bottomrule",
        rf"\end{{tabular}}}}{_FIT}",
        *(rf"\par\smallskip{{\scriptsize {_escaped(note)}\par}}" for note in sheet.notes),
        r"\end{minipage}\par\medskip",
    ]
    return "\n".join(lines) + "\n"


def _line(cells: Line) -> str:
    return " & ".join(map(_cell, cells)) + r" \\"


def _cell(cell: Cell) -> str:
    text = _escaped(cell.text)
    return (
        rf"\textbf{{{text}}}"
        if cell.best
        else f"{{{text}}}"
        if text.startswith(("[", "*"))
        else text
    )


def _escaped(text: str) -> str:
    special = f"[{re.escape(''.join(_COMMANDS))}&%$#_{{}}]"
    return re.sub(special, lambda found: _COMMANDS.get(found[0], "\\" + found[0]), text)
