"""Rows as curves: what figures and MLflow show."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np
import pandas as pd

from .naming import SETTING

MEASURES = ["queries", "seconds", "utility", "net_utility", "heldout_utility"]
SHARE = "share_of_bound"  # net utility, in percent of the proved bound on it


@dataclass(frozen=True)
class Curve:
    rows: pd.DataFrame
    points: pd.DataFrame  # along the axis: `mean`, `low` and `high` of each measure over the seeds

    @property
    def first(self) -> pd.Series:
        return self.rows.iloc[0]


def curves(rows: pd.DataFrame, level: float | None = None) -> Iterator[Curve]:
    """Of described rows. An algorithm that doesn't use the axis is level along it.
    `low` and `high` are the range, or Student's interval for the mean at this confidence level."""
    along = rows.groupby("instance").x.unique()
    for _, own in rows[rows.status == "ok"].groupby(["instance", "label", *SETTING], sort=False):
        spread = own
        if own.x.isna().all():
            xs = pd.Series(along[own.instance.iloc[0]]).dropna()
            xs = xs if len(xs) else rows.x.dropna().drop_duplicates()
            spread = own.drop(columns="x").merge(xs.rename("x"), how="cross")
        if len(spread):
            yield Curve(own, _points(spread, level))


def _points(rows: pd.DataFrame, level: float | None) -> pd.DataFrame:
    by_x = rows[[*MEASURES, SHARE]].astype(float).groupby(rows.x, sort=False)
    mean = by_x.mean()
    if level is None:
        low, high = by_x.min(), by_x.max()
    else:
        from scipy.special import stdtrit

        margin = (by_x.sem() * stdtrit(np.maximum(by_x.count() - 1, 1), (1 + level) / 2)).fillna(0)
        low, high = mean - margin, mean + margin
    return pd.concat({"mean": mean, "low": low, "high": high}, axis=1).swaplevel(axis=1)
