"""Sweeps that are disturbed, on real Ray processes."""

import os
import shutil
import signal
import socket
import sys
import time
from contextlib import suppress
from pathlib import Path
from subprocess import PIPE

import pandas as pd
import psutil
import pytest

from twingreedy.cli import main
from twingreedy.pipeline.cluster.connection import private_environment

pytestmark = pytest.mark.slow
EXAMPLE = Path(__file__).parents[2] / "released/plugin"
GRID = (
    "--config-dir=plugin dataset=ring algorithm=touchy k=2,4 seed=range(6) report=false output=out"
)
# The example's algorithm, with troubles that files switch on; so the trials keep their ids.
TOUCHY = """
import os, pathlib, signal, time
import twingreedy as tg
from ring_study import one_pass

@tg.algorithm()
def touchy(problem, *, seed=0):
    folder = pathlib.Path(os.environ["SWITCHES"])
    with open(folder / "started", "a") as log:
        print(seed, os.getpid(), file=log)
    while (folder / f"hang{seed}").exists():
        time.sleep(0.1)
    if (folder / f"always_die{seed}").exists():
        os.kill(os.getpid(), signal.SIGKILL)
    return one_pass.run(problem, least_gain=2, seed=seed)
"""


def heed_ctrl_c():
    """A test run in the background ignores SIGINT, and its children would inherit that."""
    signal.signal(signal.SIGINT, signal.SIG_DFL)


class Lab:
    def __init__(self, folder):
        self.folder = folder
        shutil.copytree(EXAMPLE, folder / "plugin")
        (folder / "plugin/touchy.py").write_text(TOUCHY)
        (folder / "plugin/algorithm/touchy.yaml").write_text("_target_: touchy.touchy")
        (folder / "started").touch()
        self.processes = []

    def spawn(self, *words):
        with (self.folder / "log").open("a") as log:
            environment = {**os.environ, "SWITCHES": str(self.folder)}
            command = [sys.executable, "-m", *words]
            process = psutil.Popen(
                command,
                cwd=self.folder,
                env=environment,
                preexec_fn=heed_ctrl_c,
                stdin=PIPE,
                stdout=log,
                stderr=log,
            )
        self.processes.append(process)
        return process

    def sweep(self, extra="workers=2"):
        return self.spawn("twingreedy", "sweep", *GRID.split(), *extra.split())

    def log(self):
        return (self.folder / "log").read_text()

    def rows(self):
        exists = (self.folder / "out/trials").exists()
        return pd.read_parquet(self.folder / "out/trials") if exists else pd.DataFrame()

    def starts(self, seed):
        lines = (line.split() for line in (self.folder / "started").read_text().splitlines())
        return [int(pid) for started, pid in lines if int(started) == seed]

    def until(self, happened):
        deadline = time.monotonic() + 240
        while not happened():
            assert time.monotonic() < deadline, self.log()
            time.sleep(0.2)

    def answers(self):
        rows = self.rows().sort_values("trial_id")
        return [
            (r.trial_id, r.status, list(r.selected), r.utility, r.queries)
            for r in rows.itertuples()
        ]


def kill_tree(process):
    with suppress(psutil.NoSuchProcess):
        for each in [process, *process.children(recursive=True)]:
            with suppress(psutil.NoSuchProcess):
                each.kill()


@pytest.fixture
def lab(tmp_path):
    made = Lab(tmp_path)
    yield made
    for process in made.processes:
        kill_tree(process)


@pytest.fixture(scope="module")
def undisturbed(tmp_path_factory):
    lab = Lab(tmp_path_factory.mktemp("calm"))
    assert lab.sweep().wait(300) == 0, lab.log()
    assert list(lab.rows().utility) == list(2 * lab.rows().k) and len(lab.rows()) == 12
    return lab.answers()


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
    (lab.folder / "hang1").touch()
    (lab.folder / "always_die2").touch()
    assert lab.sweep("workers=2 k=2 timeout=3").wait(300) == 1
    statuses = list(lab.rows().sort_values("seed").status)
    assert statuses == ["ok", "timeout", "failed", "ok", "ok", "ok"]
    assert len(lab.starts(2)) == 3 and not psutil.pid_exists(lab.starts(1)[0])


@pytest.mark.skipif(
    [name for name, link in psutil.net_if_stats().items() if link.isup] != ["lo"],
    reason="several Ray nodes look up names, so this needs a network namespace with only loopback",
)
def test_a_node_joins_midway_and_is_removed(lab, undisturbed, monkeypatch):
    for seed in (0, 3):
        (lab.folder / f"hang{seed}").touch()
    monkeypatch.setenv("PYTHONPATH", str(Path(__file__).parent))
    cluster, address = lab.spawn("two_nodes"), lab.folder / "address"
    lab.until(lambda: address.exists() and address.read_text())
    with private_environment():
        os.environ["RAY_AUTH_TOKEN"] = (lab.folder / "token").read_text()
        driver = lab.sweep(f"ray.address={address.read_text()}")
    lab.until(lambda: lab.starts(0))
    os.write(cluster.stdin.fileno(), b"join\n")
    lab.until(lambda: lab.starts(3))
    os.write(cluster.stdin.fileno(), b"leave\n")
    lab.until((lab.folder / "removed").exists)
    for seed in (0, 3):
        (lab.folder / f"hang{seed}").unlink()
    assert driver.wait(300) == 0, lab.log()
    assert lab.answers() == undisturbed
    assert lab.rows().node.nunique() == 2
