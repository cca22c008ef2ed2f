"""Algorithms across problems. A problem is an instance with one k, and counts once."""

import numpy as np
import pandas as pd

from .naming import SETTING

CRITERIA = {"net_utility": "utility", "queries": "queries", "seconds": "seconds"}
_LEAST = {"queries": 1, "seconds": 1e-9}  # so that an algorithm that asks nothing has a ratio


def ranking(rows: pd.DataFrame) -> pd.DataFrame:
    """Of described rows in each mode: a line per setting and algorithm, the best utility first."""
    tables = []
    for (mode, oracle), own in rows.groupby(SETTING):
        scores, by_label = _scores(own), own.groupby("label", sort=False)
        table = by_label.legend.first().to_frame().assign(mode=mode, oracle=oracle)
        table["problems"], table["solved"] = len(scores["queries"]), scores["queries"].count()
        for (criterion, name), ratio in zip(CRITERIA.items(), ratios(own).values(), strict=True):
            ranks = scores[criterion].rank(axis=1, ascending=name != "utility", na_option="bottom")
            table[f"{name}_rank"], table[f"{name}_wins"] = ranks.mean(), (ratio == 1).sum()
            solved = ratio.where(scores[criterion].notna())
            if name == "utility":
                table["utility_share"] = (1 / solved).mean()
            else:
                table[f"{name}_factor"] = np.exp(np.log(solved).mean())
        table["interpreted"] = by_label.interpreted.any()
        tables.append(table.sort_values(["utility_rank", "seconds_rank"], kind="stable"))
    return pd.concat(tables).rename_axis("algorithm").reset_index()


def ratios(rows: pd.DataFrame) -> dict[str, pd.DataFrame]:
    """Of one setting. For each criterion, by problem and label: the factor from the best."""
    found = {}
    for criterion, score in _scores(rows).items():
        if criterion in _LEAST:
            score = score.clip(lower=_LEAST[criterion])
            ratio = score.div(score.min(axis=1), axis=0)
        else:
            best = score.max(axis=1)
            ratio = score.where(score > 0).rdiv(best, axis=0).mask(score.eq(best, axis=0), 1.0)
        found[criterion] = ratio.fillna(np.inf)
    return found


def _scores(rows: pd.DataFrame) -> dict[str, pd.DataFrame]:
    """Means over seeds; none where a seed has no result."""
    by_point = rows.assign(ok=rows.status == "ok").groupby(["instance", "k", "label"], sort=False)
    means = by_point[list(CRITERIA)].mean().astype(float).where(by_point.ok.all(), axis=0)
    # Equal sets must tie, though a mean of equal numbers may differ from them in the last digits.
    fraction, exponent = np.frexp(means.to_numpy())
    means[:] = np.ldexp(np.round(fraction, 11), exponent)
    labels = rows.label.unique()
    return {criterion: means[criterion].unstack("label")[labels] for criterion in CRITERIA}
