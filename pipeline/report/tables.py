"""Means over seeds, as a table for the terminal, CSV or LaTeX."""

import re
from typing import Any

import pandas as pd

from .curves import INTERPRETED, MEASURES, described, shortfall

_CURVE = ["instance", "label", "mode"]
_LATEX = {"\\": r"\textbackslash{}", "~": r"\textasciitilde{}", "^": r"\textasciicircum{}"}


def means(rows: pd.DataFrame) -> pd.DataFrame:
    """A line for each curve and k, also where no trial succeeded."""
    rows = described(rows).assign(trials=1, ok=rows.status == "ok")
    how = {**dict.fromkeys(MEASURES, "mean"), "ok": "sum", "trials": "sum", "interpreted": "any"}
    table = rows.groupby([*_CURVE, "k"], sort=False).agg(how).reset_index()
    return table.rename(columns={"instance": "dataset", "label": "algorithm"})


def against_exact(rows: pd.DataFrame) -> pd.DataFrame:
    """Each algorithm's ratio to the proved optimum beside its guarantee; empty without `exact`."""
    rows = described(rows).query("status == 'ok'")
    optima = rows.query("algorithm == 'exact' and guarantee == 1 and utility > 0")
    optimum = optima.groupby(["instance", "k"]).utility.max().rename("optimum")
    rows = rows.join(optimum, on=["instance", "k"], how="inner") if len(optima) else rows[:0]
    rows = rows.assign(ratio=rows.utility / rows.get("optimum", 1))
    by_k = rows.groupby([*_CURVE, "k"], sort=False)[
        ["ratio", "guarantee", "queries", "seconds", "interpreted"]
    ]
    table = (
        by_k.mean()
        .groupby(_CURVE, sort=False)
        .agg(
            guarantee=("guarantee", "min"),
            worst=("ratio", "min"),
            median=("ratio", "median"),
            queries=("queries", "mean"),
            seconds=("seconds", "mean"),
            interpreted=("interpreted", lambda shares: bool(shares.any())),
        )
    )
    return table.reset_index().rename(columns={"instance": "dataset", "label": "algorithm"})


def for_reading(table: pd.DataFrame) -> pd.DataFrame:
    def text(column: pd.Series) -> pd.Series:
        if column.dtype.kind != "f":
            return column.map(str)
        pattern = {"queries": "{:,.0f}", "seconds": "{:.4f}", "worst": "{:.4f}", "median": "{:.4f}"}
        shown = pattern.get(str(column.name), "{:,.2f}").format
        return column.map(lambda value: "-" if pd.isna(value) else shown(value))

    shown = table.drop(columns="interpreted", errors="ignore").apply(text)
    if "interpreted" in table and len(table):
        shown["seconds"] += table.interpreted.map({True: "*", False: ""})
    return shown


def summary(rows: pd.DataFrame) -> str:
    """Each curve at its largest k, and a line for each cause of failure."""
    if rows.empty:
        return "No trials."
    last = means(rows).sort_values("k", kind="stable").groupby(["dataset", "algorithm", "mode"])
    shown = ["dataset", "algorithm", "mode", "k", "net_utility", "queries", "seconds"]
    lines = [for_reading(last.tail(1).sort_index())[shown].to_string(index=False)]
    lines += [INTERPRETED] * bool(rows.compiled.eq(False).any())
    lines += [f"{count} failed: {error}" for error, count in rows.error.value_counts().items()]
    return "\n".join([*lines, (shortfall(rows) or f"All {len(rows)} trials ok") + "."])


def as_latex(table: pd.DataFrame) -> str:
    """A longtable, with the rules of booktabs."""

    def line(cells: Any) -> str:
        special = r"[\\~^&%$#_{}]"
        escaped = (re.sub(special, lambda m: _LATEX.get(m[0], "\\" + m[0]), c) for c in cells)
        return " & ".join(escaped) + r" \\"

    shown = for_reading(table)
    alignment = "".join("r" if table[name].dtype.kind in "fi" else "l" for name in shown)
    head = [rf"\begin{{longtable}}{{{alignment}}}", r"\toprule", line(shown.columns), r"\midrule"]
    body = map(line, shown.to_numpy())
    marked = "interpreted" in table and table.interpreted.any()
    foot = [rf"\multicolumn{{{shown.shape[1]}}}{{l}}{{{INTERPRETED}}}"] * bool(marked)
    return "\n".join([*head, r"\endhead", *body, r"\bottomrule", *foot, r"\end{longtable}", ""])
