"""Sweeps of a small study, with troubles that files switch on; so the trials keep their ids."""

import os
import shutil
import signal
import sys
import time
from contextlib import suppress
from pathlib import Path

import pandas as pd
import psutil

EXAMPLE = Path(__file__).parents[2] / "released/plugin"
GRID = (
    "--config-dir=plugin dataset=ring algorithm=touchy k=2,4 seed=range(6) report=false output=out"
)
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
# Slow enough for the driver to leave all but the first to the actors.
SLOW_DATA = """
import os, socket, time
import twingreedy as tg

@tg.portable
def slow(n):
    with open(os.environ["SWITCHES"] + "/built", "a") as log:
        print(n, socket.gethostname(), os.getpid(), file=log)
    time.sleep(2.1 if n == 10 else 0)
    if n == 13 and os.path.exists(os.environ["SWITCHES"] + "/unlucky"):
        raise tg.InputError("13 nodes are refused.")
    n *= 1000  # Ray would send a small object to the driver, and not keep it on the node
    return tg.Graph.from_edges(n, range(n - 1), range(1, n))
"""


def heed_ctrl_c():
    """A test run in the background ignores SIGINT, and its children would inherit that."""
    signal.signal(signal.SIGINT, signal.SIG_DFL)


class Lab:
    def __init__(self, folder, switches=None):
        self.folder, self.switches = folder, switches or folder
        shutil.copytree(EXAMPLE, folder / "plugin")
        (folder / "plugin/touchy.py").write_text(TOUCHY)
        (folder / "plugin/algorithm/touchy.yaml").write_text("_target_: touchy.touchy")
        (folder / "plugin/slow_data.py").write_text(SLOW_DATA)
        entry = "_target_: slow_data.slow\nn: 10\nobjective: monitoring"
        (folder / "plugin/dataset/slow.yaml").write_text(entry)
        (self.switches / "started").touch()
        self.processes = []

    def spawn(self, *command, **variables):
        with (self.folder / "log").open("a") as log:
            process = psutil.Popen(
                command,
                cwd=self.folder,
                env={**os.environ, "SWITCHES": str(self.switches), **variables},
                preexec_fn=heed_ctrl_c,
                stdout=log,
                stderr=log,
            )
        self.processes.append(process)
        return process

    def sweep(self, extra="workers=2", **variables):
        words = "-m", "twingreedy", "sweep", *GRID.split(), *extra.split()
        return self.spawn(sys.executable, *words, **variables)

    def switch(self, *names, on=True):
        for name in names:
            (self.switches / name).touch() if on else (self.switches / name).unlink()

    def log(self):
        return (self.folder / "log").read_text()

    def rows(self):
        exists = (self.folder / "out/trials").exists()
        return pd.read_parquet(self.folder / "out/trials") if exists else pd.DataFrame()

    def starts(self, seed):
        lines = (line.split() for line in (self.switches / "started").read_text().splitlines())
        return [int(pid) for started, pid in lines if int(started) == seed]

    def builds(self):
        """The n, host and process of each."""
        return [line.split() for line in (self.switches / "built").read_text().splitlines()]

    def until(self, happened):
        deadline = time.monotonic() + 180
        while not happened():
            assert time.monotonic() < deadline, self.log()
            time.sleep(0.1)

    def answers(self):
        rows = self.rows().sort_values("trial_id")
        return [
            (r.trial_id, r.status, list(r.selected), r.utility, r.queries)
            for r in rows.itertuples()
        ]

    def close(self):
        for process in self.processes:
            with suppress(psutil.NoSuchProcess):
                for each in [process, *process.children(recursive=True)]:
                    with suppress(psutil.NoSuchProcess):
                        each.kill()


def answers_when_calm(folder, extra="workers=2"):
    lab = Lab(folder)
    assert lab.sweep(extra).wait(300) == 0, lab.log()
    return lab.answers()
