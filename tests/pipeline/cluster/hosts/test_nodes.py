"""Nodes that come, go and run short of memory."""

import json
from pathlib import Path

import pytest

from tests.pipeline.cluster.hosts.cluster import Cluster, LabOn
from tests.pipeline.cluster.lab import answers_when_calm

pytestmark = pytest.mark.cluster
AUTO = "ray.address=auto"


def test_a_node_joins_and_the_first_is_cut_off(cluster, undisturbed):
    first, lab = cluster.node(1), LabOn(cluster.head)
    lab.switch("hang1")
    driver = lab.sweep(AUTO)
    lab.until(lambda: lab.starts(1))
    second = cluster.node(1)
    lab.until(lambda: len(lab.starts(1)) == 2)
    first.cut_off()
    lab.switch("hang1", on=False)
    assert driver.wait(300) == 0, lab.log()
    assert lab.answers() == undisturbed and set(lab.rows().host) == {first.name, second.name}


def test_the_idle_actors_of_an_evicted_node_use_no_attempts(cluster, tmp_path):
    """A second instance waits, so that the actors are kept while one trial hangs."""
    grid = "dataset=social dataset.n=50 dataset.arcs=200 dataset.rr_sets=99 dataset.seed=0,1"
    grid += " k=2 seed=range(40)"
    evicted, lab = cluster.node(4), LabOn(cluster.head)
    lab.switch("hang39")
    driver = lab.sweep(f"{AUTO} {grid}")
    lab.until(lambda: len(lab.rows()) == 39 and cluster.count("actors", "ALIVE") == 4)
    healthy = cluster.node(1)
    evicted.evict()
    lab.switch("hang39", on=False)
    assert driver.wait(300) == 0, lab.log()
    assert lab.answers() == answers_when_calm(tmp_path, grid)
    assert set(lab.rows().host) == {evicted.name, healthy.name}


def test_instances_that_go_with_their_node_are_built_again(cluster, tmp_path):
    grid = "dataset=slow dataset.n=range(10,14) k=2 seed=0,1"
    evicted, lab = cluster.node(1), LabOn(cluster.head)
    lab.switch("hang0")
    driver = lab.sweep(f"{AUTO} {grid}")
    lab.until(lambda: lab.starts(0))
    assert [host for _, host, _ in lab.builds()] == [cluster.head.name] + [evicted.name] * 3
    evicted.evict()
    cluster.node(1)
    lab.switch("hang0", on=False)
    assert driver.wait(300) == 0, lab.log()
    assert len(lab.builds()) > 4 and lab.answers() == answers_when_calm(tmp_path, grid)


def test_a_node_without_the_package_is_refused(cluster):
    host = cluster.outsider()
    (host.disk / "twingreedy.py").write_text("raise ImportError('It is not here')")
    cluster.node(1, host, PYTHONPATH=cluster.network.disk)
    lab = LabOn(cluster.head)
    assert lab.sweep(AUTO).wait(120) == 2
    assert "It is not here. Install the driver's version" in lab.log()


class Gauge:
    """What a host reads of its memory, so that Ray's monitor acts without any being used up."""

    def __init__(self, host):
        self.host, self.file = host, host.disk / "meminfo"
        self.file.write_text(Path("/proc/meminfo").read_text())
        self.show(free=7_000_000)
        host.run("mount --bind meminfo /proc/meminfo && mount -t tmpfs none /sys/fs/cgroup")

    def show(self, free):
        sizes = {"MemTotal": 8_000_000, "MemFree": free, "MemAvailable": free}
        lines = (line.split() for line in self.file.read_text().splitlines())
        text = "".join(f"{key} {sizes.get(key[:-1], old):>12} kB\n" for key, old, *_ in lines)
        with self.file.open("r+") as file:
            file.write(text)

    def squeeze_out(self, lab, pid):
        self.show(free=1000)
        lab.until(lambda: not self.host.run(f"ls /proc | grep -x {pid} || true"))
        self.show(free=7_000_000)


@pytest.mark.parametrize("kills", [1, 3])
def test_a_trial_that_the_memory_monitor_kills_is_tried_again(cluster, undisturbed, kills):
    gauge = Gauge(host := cluster.outsider())
    cluster.node(1, host)
    lab = LabOn(cluster.head)
    lab.switch("hang3")
    driver = lab.sweep(AUTO if kills == 1 else f"{AUTO} k=2")
    for attempt in range(kills):
        lab.until(lambda n=attempt: len(lab.starts(3)) > n or driver.poll() is not None)
        gauge.squeeze_out(lab, lab.starts(3)[attempt])
    lab.switch("hang3", on=False)
    assert driver.wait(300) == (kills == 3), lab.log()
    if kills == 1:
        assert lab.answers() == undisturbed
    else:
        (error,) = lab.rows().error.dropna()
        assert "out of memory" in error and len(error) < 200 and len(lab.rows()) == 6


def test_rays_autoscaler_adds_nodes_for_the_workers_and_takes_them_back(network, undisturbed):
    kinds = {
        "ray.head.default": {"resources": {"CPU": 0}, "max_workers": 0},
        "small": {"resources": {"CPU": 1, "object_store_memory": 80_000_000}, "max_workers": 5},
    }
    config = {
        "cluster_name": "test",
        "provider": {"type": "fake_multinode", "use_node_id_as_ip": True},
        "available_node_types": {name: {"node_config": {}, **each} for name, each in kinds.items()},
        "head_node_type": "ray.head.default",
        "max_workers": 5,
        "upscaling_speed": 5,
        "idle_timeout_minutes": 0.1,
        "auth": {},
        "docker": {},
        "file_mounts": {},
        "cluster_synced_files": [],
    }
    config["provider"] |= {"disable_node_updaters": True, "disable_launch_config_check": True}
    for key in ("initialization", "setup", "head_setup", "worker_setup"):
        config[f"{key}_commands"] = []
    config |= {"head_start_ray_commands": [], "worker_start_ray_commands": []}
    (file := network.folder / "autoscaling.yaml").write_text(json.dumps(config))
    fake = {"RAY_FAKE_CLUSTER": 1, "AUTOSCALER_UPDATE_INTERVAL_S": 1, "RAY_enable_autoscaler_v2": 0}
    cluster = Cluster(network, f"--autoscaling-config {file}", **fake)

    lab = LabOn(cluster.head)
    lab.switch("hang0", "hang5")
    driver = lab.sweep(f"{AUTO} workers=3")
    lab.until(lambda: len(lab.starts(0) + lab.starts(5)) == 3)
    assert cluster.count("nodes", "ALIVE") == 1 + 3
    lab.switch("hang0", on=False)
    lab.until(lambda: cluster.count("nodes", "ALIVE") == 1 + 2)  # for the two trials that hang
    lab.switch("hang5", on=False)
    assert driver.wait(300) == 0, lab.log()
    assert lab.answers() == undisturbed and len(cluster.ask("nodes")) == 1 + 3
    cluster.head.close()
