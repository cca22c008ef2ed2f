"""Whole sweeps, on real Ray processes."""

import ipaddress
import json
import os
import socket
import sqlite3
import sys
import time
from contextlib import closing, suppress
from types import SimpleNamespace

import pandas as pd
import psutil
import pytest

import twingreedy as tg
from tests.pipeline.tracking.ui import browsing, chart, served
from twingreedy.cli import main
from twingreedy.pipeline import datasets

pytestmark = pytest.mark.slow


def watched_sweep(folder, *words, **environment):
    """Runs the command, noting every process below it and every address that they use."""
    command = [sys.executable, "-m", "twingreedy", "sweep", *words]
    processes, addresses = set(), set()
    with (folder / "log").open("w") as log:
        driver = psutil.Popen(
            command, cwd=folder, env={**os.environ, **environment}, stdout=log, stderr=log
        )
        while driver.poll() is None:
            with suppress(psutil.Error):
                processes.update(driver.children(recursive=True))
            for process in [driver, *processes]:
                with suppress(psutil.Error):
                    for used in process.net_connections():
                        addresses.update(end.ip for end in (used.laddr, used.raddr) if end)
            time.sleep(0.5)
    output = (folder / "log").read_text()
    return SimpleNamespace(
        status=driver.returncode, output=output, processes=processes, addresses=addresses
    )


@pytest.fixture(scope="module")
def smoke(tmp_path_factory):
    folder = tmp_path_factory.mktemp("smoke")
    run = watched_sweep(folder, "experiment=smoke", "workers=2")
    assert run.status == 0, run.output
    run.folder, run.rows = folder, pd.read_parquet(folder / "results/smoke/trials")
    return run


def test_rows_are_what_the_library_gives(smoke):
    # Two data sets, k and modes; one run of the deterministic algorithm and two of the other.
    assert len(smoke.rows) == smoke.rows.trial_id.nunique() == 2 * 2 * 2 * 3
    data = datasets.er(200, 0.5, 5, 5000, 0)
    for row in smoke.rows.query("dataset == 'er'").itertuples():
        problem = tg.Cut(data.graph), tg.Partition(data.groups, row.k), row.algorithm
        result = tg.maximize(*problem, lazy=row.lazy, seed=row.seed)
        assert (list(row.selected), row.queries) == (result.selected, result.queries)
        assert row.utility == row.net_utility == row.heldout_utility == result.value
    social = smoke.rows.query("dataset == 'social'")
    budget = 3 * datasets.social(200, 1000, 2.3, 5, 5000, 0).costs.sum()
    assert list(social.utility - social.net_utility) == pytest.approx([budget] * 12)
    assert list(social.heldout_utility) == pytest.approx(list(social.net_utility), rel=0.1)
    assert (social.heldout_utility != social.net_utility).all()


def test_it_stays_on_loopback_and_leaves_no_process(smoke):
    assert smoke.addresses and smoke.processes
    for address in map(ipaddress.ip_address, smoke.addresses):
        assert (getattr(address, "ipv4_mapped", None) or address).is_loopback
    _, alive = psutil.wait_procs(smoke.processes, timeout=2)
    assert [process for process in alive if process.status() != psutil.STATUS_ZOMBIE] == []


def test_a_second_run_adds_nothing_to_parquet_or_mlflow(smoke):
    again = watched_sweep(smoke.folder, "experiment=smoke")
    assert again.status == 0 and "Building" not in again.output
    assert pd.read_parquet(smoke.folder / "results/smoke/trials").seconds.equals(smoke.rows.seconds)
    with closing(sqlite3.connect(smoke.folder / "results/mlflow.db")) as database:
        assert database.execute("select count(*) from runs").fetchone() == (1 + 8,)
        points = database.execute(
            "select step, value from metrics join runs using (run_uuid) "
            "where key = 'queries' and name = 'er / sample_greedy / lazy'"
        )
        curve = smoke.rows.query("dataset == 'er' and algorithm == 'sample_greedy' and `lazy`")
        assert dict(points.fetchall()) == curve.groupby("k").queries.mean().to_dict()
    kept = {path.name for path in (smoke.folder / "results/artifacts").rglob("*.*")}
    assert kept >= {"config.yaml", "er.png", "social.png", "report.html", "rows.parquet"}


def test_figures_are_redrawn_byte_for_byte(smoke):
    folder = smoke.folder / "results/smoke"
    before = {path: path.read_bytes() for path in folder.glob("figures/[!.]*")}
    for path in before:
        path.unlink()
    assert main(["report", str(folder)]) == 0
    assert len(before) == 4 and all(path.read_bytes() == old for path, old in before.items())


def test_the_stored_config_repeats_the_sweep_past_missing_data_and_a_dead_tracker(smoke, tmp_path):
    wrong = tmp_path / "soc-Epinions1.txt"
    wrong.write_text("0 1\n")
    with socket.socket() as held:
        held.bind(("127.0.0.1", 0))
        run = watched_sweep(
            tmp_path,
            f"--config={smoke.folder}/results/smoke/config.yaml",
            "dataset=epinions,er,social",
            "workers=1",
            TWINGREEDY_DATA=str(tmp_path),
            MLFLOW_TRACKING_URI=f"http://127.0.0.1:{held.getsockname()[1]}",
        )
    assert run.status == 1 and "MLflow was not updated" in run.output
    rows = pd.read_parquet(tmp_path / "results/smoke/trials").set_index("trial_id")
    assert rows.query("dataset == 'epinions'").error.str.contains("checksum").sum() == 12
    for row in smoke.rows.itertuples():
        twin = rows.loc[row.trial_id]
        assert list(twin.selected) == list(row.selected)
        assert (twin.utility, twin.queries) == (row.utility, row.queries)
    assert json.loads(twin.options)["dataset.n"] == 200


@pytest.mark.parametrize(
    ("words", "message"),
    [
        ("algorithm=fantum", "Did you mean 'fantom'"),
        ("dataset=epinion", "Did you mean 'epinions'"),
        ("experiment=smok", "Did you mean 'smoke'"),
        ("epsilom=0.1", "Did you mean 'epsilon'"),
        ("dataset.arks=5", "Did you mean 'dataset.arcs'"),
        ("k=5,-1", "k must be a whole number"),
        ("k=range(", "Can't parse"),
        ("epsilon=1", "epsilon must be"),
        ("timeout=0", "timeout must be"),
        ("dataset=er dataset.n=10000000", "GB is free"),
        ("workers=0", "workers must be"),
        ("dataset.p=2", "p must be"),
        ("dataset=file", "needs dataset.path"),
        ("dataset=file dataset.path=absent.txt", "absent.txt: can't be read"),
        ("dataset=er,file dataset.path=bad.txt", "bad.txt, line 2"),
        ("ray.address=127.0.0.1:{port}", "Can't reach a Ray cluster"),
        ("output=bad.txt", "can't be written"),
    ],
)
def test_bad_input_exits_2_before_any_trial(words, message, tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "bad.txt").write_text("0 1\n2\n")
    with socket.socket() as held:
        held.bind(("127.0.0.1", 0))
        typed = words.format(port=held.getsockname()[1]).split()
        assert main(["sweep", "experiment=smoke", *typed]) == 2
    assert message in capsys.readouterr().err
    assert not (tmp_path / "results").exists()


@pytest.mark.browser
def test_the_link_to_mlflow_opens_on_the_charts(smoke):
    from playwright.sync_api import expect

    with served(smoke.folder) as link, browsing(link) as page:
        for measure in ("queries", "seconds", "utility"):
            traces = chart(page, measure).locator(".scatterlayer .trace")
            # Eight curves; MLflow draws each twice, raw and smoothed.
            expect(traces).to_have_count(16, timeout=60_000)
