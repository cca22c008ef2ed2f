"""Tables as they are read: rounded, the best marked, and no column that repeats another."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from .naming import SETTING
from .style import Style


class Cell(NamedTuple):
    text: str
    best: bool = False


Line = Sequence[Cell]


@dataclass(frozen=True)
class Sheet:
    heading: str
    columns: Sequence[str]
    blocks: Sequence[tuple[str, Sequence[Line]]]  # lines that belong together, below a subheading
    notes: Sequence[str] = field(default_factory=list)
    texts: int = 1  # how many columns, at the left, hold words


def of_means(means: pd.DataFrame, style: Style, notes: Sequence[str]) -> Iterator[Sheet]:
    """One for each instance and setting. `notes` are about seconds."""
    for _, table in means.groupby(["dataset", *SETTING], sort=False):
        utilities = ["net_utility"]
        if not table.heldout_utility.equals(table.net_utility):
            utilities.append("heldout_utility")
        table, measures = table.sort_values("k", kind="stable"), [*utilities, "queries", "seconds"]
        lacking = [
            f" ({ok} of {n} ran)" * (ok < n) for ok, n in zip(table.ok, table.trials, strict=True)
        ]
        names = [Cell(name + note) for name, note in zip(table.legend, lacking, strict=True)]
        cells = [_measured(table, each, each in utilities, table.k) for each in measures]
        lines = pd.Series(list(zip(names, *cells, strict=True)), table.index)
        blocks = [(f"k = {k:,}", list(own)) for k, own in lines.groupby(table.k)]
        headers = [
            style.name("utility" if table.utility.equals(table[m]) and m in utilities else m)
            for m in measures
        ]
        spread = ["Mean ± standard deviation over seeds."] * bool((table.ok > 1).any())
        yield Sheet(
            _heading(table), ["Algorithm", *headers], blocks, [*spread, *_due(notes, table)]
        )


def of_ranking(ranking: pd.DataFrame, notes: Sequence[str]) -> Iterator[Sheet]:
    for (mode, oracle), table in ranking.groupby(SETTING, sort=False):
        columns = {
            "Algorithm": _words(table.legend),
            "Utility rank": _numbers(table.utility_rank, "{:.2f}", "min"),
            "% of best": _numbers(100 * table.utility_share, "{:.2f}", "max"),
            "Query rank": _numbers(table.queries_rank, "{:.2f}", "min"),
            "Queries / least": _numbers(table.queries_factor, "{:,.1f}", "min"),
            "Time rank": _numbers(table.seconds_rank, "{:.2f}", "min"),
            "Seconds / least": _starred(_numbers(table.seconds_factor, "{:,.1f}", "min"), table),
        }
        if (table.solved < table.problems).any():
            columns["Solved"] = _words(table.solved)
        heading = (
            f"Means over {table.problems.iloc[0]} problems: {mode} evaluation, {oracle} oracle"
        )
        yield _sheet(heading, columns, _due(notes, table))


def of_ratios(ratios: pd.DataFrame, notes: Sequence[str]) -> Iterator[Sheet]:
    for _, table in ratios.groupby(["dataset", *SETTING], sort=False) if len(ratios) else ():
        columns = {
            "Algorithm": _words(table.legend),
            "Proved": _numbers(table.guarantee, "{:.2f}"),
            "Worst": _numbers(table.worst, "{:.4f}", "max"),
            "Median": _numbers(table["median"], "{:.4f}", "max"),
            "Queries": _measured(table, "queries"),
            "Seconds": _measured(table, "seconds"),
        }
        if table.worst.equals(table["median"]):
            del columns["Median"]
        yield _sheet(_heading(table), columns, _due(notes, table))


def of_claims(verdicts: pd.DataFrame) -> Iterator[Sheet]:
    """Those that could be judged."""
    judged = verdicts[verdicts.verdict != "not tested"]
    for _, table in judged.groupby(["dataset", *SETTING, "epsilon"], sort=False, dropna=False):
        held = (table.share * table.k_values).round().astype(int).astype(str)
        columns = {
            "Claim": _words(table.claim),
            "Verdict": _words(table.verdict),
            "Holds at": _words(held + " of " + table.k_values.astype(str) + " k"),
            "Worst": _numbers(table.worst, "{:,.3f}"),
            "Median": _numbers(table["median"], "{:,.3f}"),
        }
        epsilon = f", ε = {table.epsilon.iloc[0]}" * bool(table.epsilon.notna().any())
        notes = [
            f"{claim}: {note}." for claim, note in zip(table.claim, table.note, strict=True) if note
        ]
        yield _sheet(_heading(table) + epsilon, columns, notes, texts=2)


def _sheet(
    heading: str, columns: dict[str, list[Cell]], notes: Sequence[str], texts: int = 1
) -> Sheet:
    lines = list(zip(*columns.values(), strict=True))
    return Sheet(heading, list(columns), [("", lines)], notes, texts)


def _heading(table: pd.DataFrame) -> str:
    first = table.iloc[0]
    return f"{first.title}: {first['mode']} evaluation, {first.oracle} oracle"


def _due(notes: Sequence[str], table: pd.DataFrame) -> list[str]:
    return [note for note in notes if table.interpreted.any() or not note.startswith("*")]


def _words(values: pd.Series) -> list[Cell]:
    return [Cell(str(each)) for each in values]


def _numbers(values: pd.Series, pattern: str, best: str | None = None) -> list[Cell]:
    top = pattern.format(values.agg(best)) if best and len(values) > 1 else None
    texts = ("-" if pd.isna(each) else pattern.format(each) for each in values)
    return [Cell(text, text == top) for text in texts]


def _starred(cells: list[Cell], table: pd.DataFrame) -> list[Cell]:
    marks = zip(cells, table.interpreted, strict=True)
    return [Cell(cell.text + "*" * bool(marked), cell.best) for cell, marked in marks]


def _measured(
    table: pd.DataFrame, measure: str, is_utility: bool = False, among: Any = None
) -> list[Cell]:
    """The best is the greatest utility or the least cost, `among` those with an equal value."""
    values, digits = table[measure].astype(float), 6 if is_utility else 3
    groups = values.groupby(np.zeros(len(values)) if among is None else among)
    top, rivals = groups.transform("max" if is_utility else "min"), groups.transform("count") > 1
    spreads = table.get(f"{measure}_sd", values * np.nan)
    cells = [
        Cell(_amount(value, spread, digits, measure == "queries"), bool(best))
        for value, spread, best in zip(
            values, spreads, np.isclose(values, top, 1e-11, 0) & rivals, strict=True
        )
    ]
    return _starred(cells, table) if measure == "seconds" else cells


def _amount(mean: float, spread: float, digits: int, is_count: bool) -> str:
    """To so many significant digits; large counts in millions or billions."""
    if math.isnan(mean):
        return "-"
    scale, unit = next(
        (each for each in ((1e9, "G"), (1e6, "M")) if is_count and mean >= each[0]), (1, "")
    )
    places = max(0, digits - 1 - math.floor(math.log10(abs(mean / scale) or 1)))
    places = 0 if is_count and not unit else places
    parts = [mean] if math.isnan(spread) else [mean, spread]
    return " ± ".join(f"{each / scale:,.{places}f}{unit}" for each in parts)
