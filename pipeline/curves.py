"""Rows as curves against k: what figures, MLflow and the summary all show."""

import json
from collections.abc import Iterator
from dataclasses import dataclass

import pandas as pd

MEASURES = ["queries", "seconds", "utility", "net_utility", "heldout_utility"]


@dataclass(frozen=True)
class Curve:
    instance: str  # the data set, and whatever else tells its problems apart
    label: str  # likewise the algorithm
    dataset: str
    algorithm: str
    mode: str
    points: pd.DataFrame  # by k: the mean, min and max of each measure over the seeds


def curves(rows: pd.DataFrame) -> Iterator[Curve]:
    rows = rows[rows.status == "ok"]
    if rows.empty:
        return
    options = pd.DataFrame(map(json.loads, rows.options), rows.index, dtype=object)
    own = options.filter(regex=r"^algorithm\.")
    posed = rows[["objective", "constraint"]].join(options.drop(columns=own.columns))
    rows = rows.assign(
        instance=_told_apart(rows.dataset, posed),
        label=_told_apart(rows.algorithm, rows[["epsilon"]].join(own)),
        mode=["lazy" if lazy else "eager" for lazy in rows["lazy"]],
    )
    keys = ["instance", "label", "dataset", "algorithm", "mode"]
    for (instance, label, dataset, algorithm, mode), group in rows.groupby(keys, sort=False):
        points = group.groupby("k")[MEASURES].agg(["mean", "min", "max"])
        yield Curve(instance, label, dataset, algorithm, mode, points)


def _told_apart(names: pd.Series, settings: pd.DataFrame) -> pd.Series:
    """Each name, followed by the settings that vary among its rows."""
    labels, texts = names.astype(object), settings.map(str)
    for _, group in texts.groupby(names):
        for key in group.columns[group.nunique(dropna=False) > 1]:
            labels.loc[group.index] += f" {key.split('.')[-1]}=" + group[key]
    return labels


def summary(rows: pd.DataFrame) -> str:
    """Each curve at its largest k, and a line for each cause of failure."""
    table = [
        {
            "data set": curve.instance,
            "algorithm": curve.label,
            "mode": curve.mode,
            "k": int(curve.points.index[-1]),
            "net utility": f"{last['net_utility', 'mean']:,.1f}",
            "queries": f"{last['queries', 'mean']:,.0f}",
            "seconds": f"{last['seconds', 'mean']:.4f}",
        }
        for curve in curves(rows)
        for last in [curve.points.iloc[-1]]
    ]
    lines = [pd.DataFrame(table).to_string(index=False)] if table else []
    lines += [f"{count} failed: {error}" for error, count in rows.error.value_counts().items()]
    return "\n".join([*lines, status_line(rows)])


def status_line(rows: pd.DataFrame) -> str:
    counts = ", ".join(f"{count} {name}" for name, count in rows.status.value_counts().items())
    return f"Trials: {counts or 'none'}."
