"""The three ways into a cluster, and the wrong turns beside them."""

import sys

import pytest

from tests.pipeline.cluster.hosts.cluster import LabOn
from tests.pipeline.cluster.lab import GRID, answers_when_calm

pytestmark = pytest.mark.cluster
SMOKE = "experiment=smoke dataset=er,social algorithm=twin_greedy_fast,touchy lazy=true seed=0"


@pytest.fixture(scope="module")
def smoke(network, tmp_path_factory):
    return answers_when_calm(tmp_path_factory.mktemp("smoke"), SMOKE)


@pytest.fixture(scope="module")
def node(running):
    yield running.node(2)
    running.clear()


def test_from_a_node(running, node, smoke):
    lab = LabOn(running.head)
    assert lab.sweep(f"{SMOKE} ray.address={running.address}").wait(300) == 0, lab.log()
    assert lab.answers() == smoke and set(lab.rows().host) == {node.name}
    assert "autoscaler" not in lab.log() and "Warning" not in lab.log()


def test_as_a_client(running, node, smoke):
    lab = LabOn(running.outsider())
    assert lab.sweep(f"{SMOKE} ray.address={running.client}").wait(300) == 0, lab.log()
    assert lab.answers() == smoke


def test_as_a_job_whose_working_folder_will_go(running, node, smoke):
    sender, lab = LabOn(running.outsider()), LabOn(running.head)
    output = f"output={running.network.disk / lab.folder.name}/out"
    submit = f"ray job submit --address {running.dashboard} --working-dir . --"
    job = f"{submit} twingreedy sweep {GRID} {SMOKE} ray.address=auto"
    assert sender.spawn(*job.split(), output).wait(300) == 0, sender.log()
    assert lab.answers() == smoke
    assert "run with MLFLOW_TRACKING_URI=" in sender.log() and "with output=" not in sender.log()

    assert sender.spawn(*job.split(), "dataset=er", "k=2").wait(300) == 0, sender.log()
    assert sender.log().count("run with output=") == 2


def test_an_instance_larger_than_every_store_runs(running, node):
    lab = LabOn(running.head)
    grid = "dataset=er dataset.n=4200 algorithm=twin_greedy_fast lazy=true k=2 ray.address=auto"
    assert lab.sweep(grid, RAY_ADDRESS=running.dashboard).wait(300) == 0, lab.log()
    assert "maps it from the disk" in lab.log() and list(lab.rows()["size"]) == [10]


@pytest.mark.parametrize(
    ("port", "variable", "cause"),
    [
        (6379, False, "no node of"),
        (8265, True, "a Ray dashboard"),
        (8265, False, "a Ray dashboard"),
    ],
)
def test_a_wrong_way_in_names_the_right_ones(running, port, variable, cause):
    lab = LabOn(running.outsider())
    if variable:
        driver = lab.sweep("", RAY_ADDRESS=running.dashboard)
    else:
        driver = lab.sweep(f"ray.address={running.head.address}:{port}")
    assert driver.wait(120) == 2
    said = lab.log().splitlines()
    assert cause in said[-1] and running.client in said[-1] and running.dashboard in said[-1]
    assert len(said) <= 3 and not (lab.folder / "out").exists()


def test_a_wrong_token_is_named(running):
    lab = LabOn(running.head)
    assert lab.sweep(f"ray.address={running.address}", RAY_AUTH_TOKEN="wrong").wait(120) == 2
    assert "token" in lab.log() and "Traceback" not in lab.log()


PEEK = """
import psutil
print(*{each.laddr.ip for each in psutil.net_connections() if each.status == "LISTEN"})
for process in psutil.process_iter():
    if process.name() == "gcs_server":
        print(process.environ()["RAY_AUTH_MODE"])
"""


def test_a_private_cluster_stays_private_on_a_networked_host(network, undisturbed):
    lab = LabOn(host := network.host())
    (lab.folder / "first.py").write_text(
        "import sys, ray\nfrom twingreedy.cli import main\nsys.exit(main())"
    )
    (lab.folder / "peek.py").write_text(PEEK)
    (host.disk / (long := "a_batch_jobs_scratch_folder" * 4)).mkdir()
    lab.switch("hang3")
    words = sys.executable, "first.py", "sweep", *GRID.split(), "workers=1"
    driver = lab.spawn(*words, TMPDIR=network.disk / long, RAY_AUTH_MODE=None, RAY_AUTH_TOKEN=None)
    lab.until(lambda: lab.starts(3) or driver.poll() is not None)
    assert driver.poll() is None, lab.log()
    *addresses, mode = host.run(f"python {lab.folder.name}/peek.py").split()
    assert addresses and set(addresses) <= {"127.0.0.1", "::1", "::ffff:127.0.0.1"}
    lab.switch("hang3", on=False)
    assert driver.wait(300) == 0, lab.log()
    assert mode == "token" and lab.answers() == undisturbed
