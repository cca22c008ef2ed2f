import json

import pandas as pd
import pytest

from twingreedy.cli import main
from twingreedy.pipeline.report.claims import judge
from twingreedy.pipeline.report.curves import curves, described, swept_axis
from twingreedy.pipeline.store import results

# Queries, seconds and net utility at k = 1 and 2. SampleGreedy's two seeds lie 1 either side.
TABLE = {
    "twin_greedy_fast": [(10, 1, 98), (10, 1, 96)],
    "fantom": [(900, 9, 100), (900, 9, 100)],
    "sample_greedy": [(100, 2, 97.5), (80, 2, 97)],
    "residual_random_greedy": [(200, 3, 99), (200, 3, 100.05)],
}


def stored(folder, dataset="er", change=lambda row: row, **common):
    rows = [
        {
            "trial_id": f"{name}{k}{seed}",
            "dataset": dataset,
            "objective": "monitoring",
            "k": k,
            "constraint": "partition",
            "algorithm": name,
            "seed": seed,
            "lazy": False,
            "stand_in": False,
            "epsilon": 0.1 if "fast" in name else None,
            "options": "{}",
            "status": "ok",
            "workers": 1,
            "queries": queries,
            "seconds": seconds,
            "net_utility": utility + offset,
            "utility": utility + 1000,
            "heldout_utility": utility,
            **common,
        }
        for name, points in TABLE.items()
        for k, (queries, seconds, utility) in enumerate(points, 1)
        for seed, offset in enumerate([-1, 1] if name == "sample_greedy" else [0])
    ]
    planned = [{key: row[key] for key in list(row)[:11]} for row in rows]
    results.begin(folder, "", planned, [], {})
    results.store(folder, filter(None, map(change, rows)))
    return results.latest(folder)


def test_verdicts_follow_the_rules(tmp_path):
    verdicts = judge(stored(tmp_path)).set_index("claim")
    assert verdicts.verdict.to_dict() == {
        "Fewer queries": "partly",
        "Faster": "fails",
        "Fantom is best": "holds",
        "TwinGreedyFast is close": "partly",
        "About equal": "partly",
        "Order of cost": "holds",
        "Either double greedy will do": "not tested",
    }
    assert list(verdicts.worst[:6]) == pytest.approx([8, 2, 1.0005, 0.96, 96 / 100.05, 1.5])
    assert list(verdicts.loc["Fewer queries", ["share", "median"]]) == [0.5, 9]


def test_a_stand_in_tests_no_claim_and_is_labelled(tmp_path):
    verdicts = judge(stored(tmp_path, "flixster_stand_in", stand_in=True))
    assert set(verdicts.verdict) == {"not tested"}
    assert set(verdicts.dataset) == {"flixster_stand_in (generated stand-in)"}


def test_a_report_shows_what_is_lacking_escapes_names_and_repeats_exactly(tmp_path):
    def change(row):
        if row["trial_id"] == "fantom10":
            return {key: row[key] for key in list(row)[:11]} | {"status": "failed", "error": "<b>"}
        return row if row["trial_id"] != "sample_greedy11" else None

    def written():
        assert main(["report", str(tmp_path)]) == 0
        return {path: path.read_bytes() for path in tmp_path.rglob("*.*")}

    stored(tmp_path, "a<b>_$", change)
    assert written() == written()
    page = (tmp_path / "report.html").read_text()
    assert "1 failed, 1 missing of 10 trials" in page and "<b>" not in page
    assert r"a<b>\_\$ &" in (tmp_path / "tables/means.tex").read_text()
    means = pd.read_csv(tmp_path / "tables/means.csv")
    assert (means.ok.sum(), means.trials.sum()) == (8, 10)
    assert pd.read_csv(tmp_path / "claims.csv").note[0] == "1 values of k lack results"
    assert (tmp_path / "figures/figure2.pdf").read_bytes().startswith(b"%PDF")


def test_the_swept_quantity_becomes_the_axis(tmp_path):
    rows = stored(tmp_path)
    assert swept_axis(rows) == "k"
    growing = rows.assign(options=[json.dumps({"dataset.n": 10 * k}) for k in rows.k], k=5)
    assert swept_axis(growing) == "dataset.n"
    assert list(next(curves(described(growing, "dataset.n"))).points.index) == [10, 20]
    assert swept_axis(rows.assign(epsilon=rows.epsilon * rows.k, k=5)) == "epsilon"
