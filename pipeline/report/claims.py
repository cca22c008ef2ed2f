"""The paper's empirical claims, each judged at every k on means over seeds."""

import operator
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import pandas as pd

from .warnings import about_seconds

TGF, FANTOM, SG, RRG = "twin_greedy_fast", "fantom", "sample_greedy", "residual_random_greedy"
RANDOM_FANTOM = "fantom usm=randomized"
BASELINES, FOUR = [FANTOM, SG, RRG], [TGF, FANTOM, SG, RRG]
_COMPARISONS = {">=": operator.ge, ">": operator.gt, "<=": operator.le}


@dataclass(frozen=True)
class Claim:
    name: str
    figure: str
    comparison: str
    threshold: float
    algorithms: list[str]
    compute: Callable[[pd.DataFrame], pd.Series]  # from means by k, per measure and algorithm
    applies: Callable[[pd.Series], bool] = lambda row: True


def _over(means: pd.DataFrame, top: list[str], bottom: list[str]) -> pd.Series:
    """The least of some algorithms, over the greatest of others."""
    return means[top].min(axis=1) / means[bottom].max(axis=1)


CLAIMS = [
    Claim(
        "Fewer queries",
        "least queries of a baseline / TwinGreedyFast's",
        *(">=", 10, FOUR),
        lambda m: _over(m.queries, BASELINES, [TGF]),
    ),
    Claim(
        "Faster",
        "least seconds of a baseline / TwinGreedyFast's",
        *(">=", 10, FOUR),
        lambda m: _over(m.seconds, BASELINES, [TGF]),
    ),
    Claim(
        "Fantom is best",
        "best other utility / Fantom's",
        *("<=", 1.001, FOUR),
        lambda m: 1 / _over(m.net_utility, [FANTOM], [TGF, SG, RRG]),
    ),
    Claim(
        "TwinGreedyFast is close",
        "TwinGreedyFast's utility / Fantom's",
        *(">=", 0.97, [TGF, FANTOM]),
        lambda m: _over(m.net_utility, [TGF], [FANTOM]),
    ),
    Claim(
        "Ahead of the randomized two",
        "TwinGreedyFast's utility / the better of SampleGreedy's and RRG's",
        *(">", 1, [TGF, SG, RRG]),
        lambda m: _over(m.net_utility, [TGF], [SG, RRG]),
        lambda row: row.objective == "marketing",
    ),
    Claim(
        "About equal",
        "least utility of the four / greatest",
        *(">=", 0.97, FOUR),
        lambda m: _over(m.net_utility, FOUR, FOUR),
        lambda row: row.dataset in ("er", "ba"),
    ),
    Claim(
        "Order of cost",
        "the lesser of Fantom's queries / the most of another, and RRG's seconds / SampleGreedy's",
        *(">", 1, FOUR),
        lambda m: _over(m.queries, [FANTOM], [TGF, SG, RRG]).clip(
            upper=_over(m.seconds, [RRG], [SG])
        ),
        lambda row: row.dataset == "er",
    ),
    Claim(
        "Either double greedy will do",
        "lesser utility of Fantom's two variants / greater",
        *(">=", 0.995, [FANTOM, RANDOM_FANTOM]),
        lambda m: _over(m.net_utility, [FANTOM, RANDOM_FANTOM], [FANTOM, RANDOM_FANTOM]),
    ),
]


def judge(rows: pd.DataFrame) -> pd.DataFrame:
    """Of described rows: a line for each claim, data set, mode, oracle and epsilon."""
    if "algorithm.usm" in rows:
        randomized = (rows.algorithm == FANTOM) & (rows["algorithm.usm"] == "randomized")
        rows = rows.assign(algorithm=rows.algorithm.mask(randomized, RANDOM_FANTOM))
    groups = list(rows.groupby(["instance", "mode", "oracle"], sort=False))
    return pd.DataFrame(
        {
            "claim": claim.name,
            "dataset": instance,
            "mode": mode,
            "epsilon": epsilon,
            **_verdict(claim, _at(group, epsilon)),
            "rule": f"{claim.figure} {claim.comparison} {claim.threshold}",
            "oracle": oracle,
            "title": group.title.iloc[0],
        }
        for claim in CLAIMS
        for (instance, mode, oracle), group in groups
        if claim.applies(group.iloc[0])
        for epsilon in sorted(group.epsilon[group.algorithm == TGF].unique()) or [float("nan")]
    )


def _at(rows: pd.DataFrame, epsilon: float) -> pd.DataFrame:
    return rows[rows.epsilon.isna() | (rows.epsilon == epsilon)]


def _verdict(claim: Claim, rows: pd.DataFrame) -> dict[str, Any]:
    rows = rows[rows.algorithm.isin(claim.algorithms)]
    # A k with a failed or missing trial is left out: its means would be over other seeds.
    whole = rows[~rows.k.isin(rows.k[rows.status != "ok"])]
    figures = pd.Series(dtype=float)
    if set(whole.algorithm) == set(claim.algorithms):
        means = whole.pivot_table(["queries", "seconds", "net_utility"], "k", "algorithm")
        figures = claim.compute(means).dropna()
    holds = _COMPARISONS[claim.comparison](figures, claim.threshold)
    verdict, note = "holds" if holds.all() else "partly" if holds.any() else "fails", ""
    if figures.empty:
        verdict, note = "not tested", f"needs results of {' and '.join(claim.algorithms)}"
    elif rows.stand_in.any():
        verdict, note = "not tested", "the figures are from generated data"
    elif "seconds" in claim.figure and (doubts := about_seconds(whole)):
        verdict, note = "not tested", doubts[0]
    elif left_out := rows.k.nunique() - len(figures):
        note = f"{left_out} values of k lack results"
    return {
        "verdict": verdict,
        "share": holds.mean(),
        "k_values": len(figures),
        "worst": figures.max() if claim.comparison == "<=" else figures.min(),
        "median": figures.median(),
        "note": note,
    }
