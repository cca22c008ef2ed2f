"""A study's life in one results folder, on real Ray processes."""

import shutil
import subprocess
import sys
from pathlib import Path

import pandas as pd
import pytest

import twingreedy as tg

pytestmark = pytest.mark.slow
OWN = """
from pathlib import Path
import twingreedy as tg
from own_constants import FIRST

@tg.algorithm()
def own(problem):
    solution = problem.solution()
    solution.gain(0)
    for e in (FIRST, int(Path(__file__).with_name("last.txt").read_text())):
        solution.add(e)
    return solution
"""


def sweep(*words):
    command = [sys.executable, "-m", "twingreedy", "sweep", "workers=1", *words]
    return subprocess.run(command, capture_output=True, text=True)


def test_a_bug_is_fixed_and_an_edit_undone(study):
    def run(first):
        study({"own_constants.py": f"FIRST = {first}"})
        grid = "--config-dir=study dataset=er dataset.n=20 k=5 algorithm=own,greedy lazy=true"
        done = sweep(*grid.split(), "output=O'Brien 1.10")
        newest = tg.load_results("O'Brien 1.10").set_index("algorithm")
        assert list(newest.index) == ["greedy", "own"]
        return done, newest.loc["own"]

    folder = study(
        {"own_code.py": OWN, "last.txt": "9", "algorithm/own.yaml": "_target_: own_code.own"}
    )
    done, row = run(9)
    assert done.returncode == 1 and f"already. ({folder}/own_code.py, line 11)" in done.stdout
    assert row.status == "failed" and f'"{folder}/own_code.py", line 11, in own' in row.traceback

    done, fixed = run(1)
    assert (done.returncode, list(fixed.selected), fixed.compiled) == (0, [1, 9], False)
    assert "* Interpreted" in done.stdout and "MLflow was not" not in done.stderr
    done, row = run(2)
    assert "1 finished trials are stale, as own_constants changed." in done.stderr
    assert list(row.selected) == [2, 9]
    assert row.code_version != fixed.code_version and row.finished_at > fixed.finished_at

    done, row = run(1)
    assert "Building" not in done.stderr and row.finished_at == fixed.finished_at
    stored = pd.read_parquet("O'Brien 1.10/trials")
    assert stored.algorithm.value_counts().to_dict() == {"own": 3, "greedy": 1}

    study({"own_constants.py": "FIRST = 3"})
    sweep("--config=O'Brien 1.10/config.yaml", "k=6")
    stale = tg.load_results("O'Brien 1.10").query("stale")
    assert (list(stale.algorithm), list(stale.k)) == (["own"], [5])


def test_a_folder_of_format_1_takes_a_new_sweep(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    folder = shutil.copytree(Path(__file__).with_name("format_1"), "results/smoke")
    old = pd.read_parquet(f"{folder}/trials").set_index("trial_id")
    assert set(tg.load_results(folder).trial_id) == set(old.index)
    done = sweep(f"--config={folder}/config.yaml", "dataset=er")
    assert done.returncode == 0 and "an earlier release" in done.stderr
    assert "4 trials of earlier sweeps are not drawn" in done.stderr
    rows = pd.read_parquet(f"{folder}/trials").set_index("trial_id")
    pd.testing.assert_frame_equal(rows.loc[old.index, old.columns], old)
    assert rows.compiled.drop(old.index).all() and rows.compiled[old.index].isna().all()
    newest = tg.load_results(folder)
    assert len(newest) == len(old) and newest.finished_at.notna().equals(newest.dataset == "er")
