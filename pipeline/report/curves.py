"""Rows as curves: what figures, tables, claims and MLflow all show."""

import json
from collections.abc import Iterator
from dataclasses import dataclass

import pandas as pd

MEASURES = ["queries", "seconds", "utility", "net_utility", "heldout_utility"]
SHARE = "share_of_bound"  # net utility, in percent of the proved bound on it
INTERPRETED = "* Interpreted: these seconds are mostly Python's own. See docs/compiling.md."


@dataclass(frozen=True)
class Curve:
    instance: str
    label: str
    dataset: str
    algorithm: str
    mode: str
    interpreted: bool
    points: pd.DataFrame  # along the axis: the mean, min and max of each measure over the seeds


def described(rows: pd.DataFrame, axis: str = "k") -> pd.DataFrame:
    """The rows, with a column for each option, and `x`, `mode`, `instance` and `label`.

    The last two name the data set and the algorithm, with whatever but the axis tells them apart.
    """
    options = _options(rows)
    own = options.filter(regex=r"^algorithm\.")
    posed = rows[["objective", "constraint"]].join(options.drop(columns=own.columns))
    rows = rows.join(options)
    instance = _told_apart(rows.dataset, posed.drop(columns=axis, errors="ignore"))
    settings = rows[["epsilon"]].join(own).drop(columns=axis, errors="ignore")
    return rows.assign(
        share_of_bound=100 * rows.net_utility / rows.net_upper_bound.where(lambda b: b > 0),
        interpreted=rows.compiled.eq(False),
        x=pd.to_numeric(rows[axis]),
        mode=["lazy" if lazy else "eager" for lazy in rows["lazy"]],
        instance=instance + [" (generated stand-in)" * bool(each) for each in rows.stand_in],
        label=_told_apart(rows.algorithm, settings),
    )


def swept_axis(rows: pd.DataFrame) -> str:
    """k, unless each data set has only one and the sweep varies something else."""
    if rows.empty or rows.groupby("dataset").k.nunique().max() > 1:
        return "k"
    for key, values in _options(rows).filter(["dataset.n", "constraint.p"]).items():
        if values.notna().all() and values.groupby(rows.dataset).nunique().max() > 1:
            return key
    return "epsilon" if rows.epsilon.nunique() > 1 else "k"


def curves(rows: pd.DataFrame) -> Iterator[Curve]:
    """Of described rows. An algorithm that doesn't use the axis is level along it."""
    keys = ["instance", "label", "dataset", "algorithm", "mode"]
    for names, group in rows[rows.status == "ok"].groupby(keys, sort=False):
        if group.x.isna().all():
            group = pd.concat(group.assign(x=x) for x in rows.x.dropna().unique())
        instance, label, dataset, algorithm, mode = names
        points = group.groupby("x")[[*MEASURES, SHARE]].agg(["mean", "min", "max"])
        yield Curve(
            instance, label, dataset, algorithm, mode, bool(group.interpreted.any()), points
        )


def shortfall(rows: pd.DataFrame) -> str:
    """Such as "2 failed, 1 missing of 30 trials"; empty if all is well."""
    counts = rows.status[rows.status != "ok"].value_counts()
    listed = ", ".join(f"{count} {status}" for status, count in counts.items())
    return listed and f"{listed} of {len(rows)} trials"


def _options(rows: pd.DataFrame) -> pd.DataFrame:
    return pd.DataFrame(list(map(json.loads, rows.options)), rows.index, dtype=object).rename(
        columns=str
    )


def _told_apart(names: pd.Series, settings: pd.DataFrame) -> pd.Series:
    labels, texts = names.astype(object), settings.map(str)
    for _, group in texts.groupby(names):
        for key in group.columns[group.nunique(dropna=False) > 1]:
            labels.loc[group.index] += f" {key.split('.')[-1]}=" + group[key]
    return labels
