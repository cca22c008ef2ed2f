"""Sweeps that are disturbed, on real Ray processes."""

import os
import signal
import socket

import pandas as pd
import psutil
import pytest

from tests.pipeline.cluster.lab import GRID, Lab, answers_when_calm
from twingreedy.cli import main

pytestmark = pytest.mark.slow


@pytest.fixture
def lab(tmp_path):
    made = Lab(tmp_path)
    yield made
    made.close()


@pytest.fixture(scope="module")
def undisturbed(tmp_path_factory):
    answers = answers_when_calm(tmp_path_factory.mktemp("calm"))
    assert sorted(utility for *_, utility, _ in answers) == [4] * 6 + [8] * 6
    return answers


def test_a_killed_or_interrupted_driver_resumes_and_locks_out_a_second(
    lab, undisturbed, monkeypatch, capsys
):
    (lab.folder / "hang3").touch()
    driver = lab.sweep()
    lab.until(lambda: len(lab.starts(3)) == 2 and len(lab.rows()) == 8)
    monkeypatch.chdir(lab.folder)
    assert main(["sweep", *GRID.split()]) == 2
    assert main(["sweep", "--dry-run", *GRID.split()]) == 0
    printed = capsys.readouterr()
    assert "another sweep" in printed.err and "12 trials, 8 done" in printed.out
    lab.processes += driver.children(recursive=True)
    driver.kill()

    driver = lab.sweep()
    lab.until(lambda: len(lab.starts(3)) == 4)
    driver.send_signal(signal.SIGINT)
    assert driver.wait(120) == 130 and "to resume" in lab.log()

    (lab.folder / "hang3").unlink()
    assert lab.sweep().wait(300) == 0, lab.log()
    assert lab.answers() == undisturbed
    assert len(lab.starts(0)) <= 2 * 3  # two trials, each timed up to three times, and never again


def test_a_killed_actor_and_a_dead_tracker_change_nothing(lab, undisturbed, monkeypatch):
    (lab.folder / "hang3").touch()
    with socket.socket() as held:
        held.bind(("127.0.0.1", 0))
        monkeypatch.setenv("MLFLOW_TRACKING_URI", f"http://127.0.0.1:{held.getsockname()[1]}")
        driver = lab.sweep()
        lab.until(lambda: lab.starts(3))
        os.kill(lab.starts(3)[0], signal.SIGKILL)
        (lab.folder / "hang3").unlink()
        assert driver.wait(300) == 0 and "MLflow was not updated" in lab.log()
    assert lab.answers() == undisturbed

    monkeypatch.delenv("MLFLOW_TRACKING_URI")
    assert lab.sweep().wait(300) == 0
    assert len(pd.read_sql("runs", f"sqlite:///{lab.folder}/results/mlflow.db")) == 2


def test_a_hung_trial_times_out_and_a_deadly_one_is_given_up(lab):
    (temporary := lab.folder / "temporary").mkdir()
    (lab.folder / "hang1").touch()
    (lab.folder / "always_die2").touch()
    assert lab.sweep("workers=2 k=2 timeout=3", TMPDIR=str(temporary)).wait(300) == 1
    assert not list(temporary.glob("twingreedy-*"))
    statuses = list(lab.rows().sort_values("seed").status)
    assert statuses == ["ok", "timeout", "failed", "ok", "ok", "ok"]
    assert len(lab.starts(2)) == 3 and not psutil.pid_exists(lab.starts(1)[0])


def test_a_deadly_trial_among_short_ones_takes_no_other_with_it(lab):
    lab.switch("always_die150")
    assert lab.sweep("workers=1 k=2 seed=range(300)").wait(300) == 1
    rows = lab.rows().set_index("seed").sort_index()
    assert list(rows.index) == list(range(300)) and list(rows.index[rows.status != "ok"]) == [150]
    assert len(lab.starts(150)) == 1 + 3  # with others, and then alone
    assert len(rows.error[150]) < 200 and "ActorDiedError" in rows.traceback[150]


def test_actors_build_portable_instances_and_their_bad_input_still_comes_first(lab):
    grid = "workers=2 dataset=slow dataset.n=range(10,16) algorithm=greedy lazy=true k=2"
    lab.switch("unlucky")
    assert lab.sweep(grid).wait(300) == 2 and "13 nodes are refused" in lab.log()
    assert lab.rows().empty

    lab.switch("unlucky", "built", on=False)
    driver = lab.sweep(grid)
    assert driver.wait(300) == 0, lab.log()
    assert sorted(lab.rows().n / 1000) == list(range(10, 16)) and set(lab.rows().utility) == {4}
    assert [n for n, _, pid in lab.builds() if int(pid) == driver.pid] == ["10"]
    assert len(lab.builds()) == 6
