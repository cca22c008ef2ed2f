"""Means over seeds, and ratios to the optimum."""

import pandas as pd

from .curves import MEASURES

_CURVE = ["instance", "label", "mode", "oracle"]
_NAMES = {"title": "first", "legend": "first", "interpreted": "any"}
_AS_STORED = {"instance": "dataset", "label": "algorithm"}


def means(rows: pd.DataFrame) -> pd.DataFrame:
    """Of described rows: a line for each curve and k, also where no trial succeeded."""
    by_point = rows.assign(ok=rows.status == "ok").groupby([*_CURVE, "k"], sort=False)
    counts = by_point.ok.agg(ok="sum", trials="size")
    spreads = by_point[MEASURES].std().add_suffix("_sd")
    table = pd.concat([by_point[MEASURES].mean(), counts, spreads, by_point.agg(_NAMES)], axis=1)
    table = table.reset_index().rename(columns=_AS_STORED)
    return table.assign(oracle=table.pop("oracle"))  # last, behind the columns that came first


def against_exact(rows: pd.DataFrame) -> pd.DataFrame:
    """Each algorithm's ratio to the proved optimum beside its guarantee; empty without `exact`."""
    rows = rows[rows.status == "ok"]
    optima = rows.query("algorithm == 'exact' and guarantee == 1 and utility > 0")
    if optima.empty:
        return pd.DataFrame()
    optimum = optima.groupby(["instance", "k"]).utility.max().rename("optimum")
    rows = rows.join(optimum, on=["instance", "k"], how="inner")
    by_k = rows.assign(ratio=rows.utility / rows.optimum).groupby([*_CURVE, "k"], sort=False)
    points = by_k.agg(
        {**dict.fromkeys(["ratio", "guarantee", "queries", "seconds"], "mean"), **_NAMES}
    )
    table = points.groupby(_CURVE, sort=False).agg(
        guarantee=("guarantee", "min"),
        worst=("ratio", "min"),
        median=("ratio", "median"),
        queries=("queries", "mean"),
        seconds=("seconds", "mean"),
        **{name: (name, how) for name, how in _NAMES.items()},
    )
    table = table.reset_index().rename(columns=_AS_STORED)
    return table.assign(oracle=table.pop("oracle"))


def as_csv(table: pd.DataFrame) -> str:
    """Without the names that are only for print."""
    return table.drop(columns=["title", "legend"], errors="ignore").to_csv(index=False)
