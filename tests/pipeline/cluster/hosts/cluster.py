"""A Ray cluster on test hosts, and labs on them."""

import json
import tempfile
from pathlib import Path

from tests.pipeline.cluster.lab import Lab

# Ray's defaults take about a minute to give up on a silent node, and half of one to evict.
IMPATIENT = {
    "RAY_health_check_initial_delay_ms": 1000,
    "RAY_health_check_period_ms": 1000,
    "RAY_health_check_timeout_ms": 3000,
    "RAY_health_check_failure_threshold": 4,
    "RAY_GRACEFUL_SHUTDOWN_DRAIN_TIMEOUT_S": 2,
}


class LabOn(Lab):
    def __init__(self, host):
        for switch in host.network.switches.iterdir():
            switch.unlink()
        super().__init__(Path(tempfile.mkdtemp(dir=host.disk)), host.network.switches)
        self.host = host

    def spawn(self, *command, **variables):
        return super().spawn(*self.host.command(*command, folder=self.folder.name, **variables))


class Cluster:
    """Its head has no CPU, so that every trial crosses the network."""

    def __init__(self, network, options="", **variables):
        self.network, self.head, self.others = network, network.host(), []
        options = f"--head --num-cpus 0 --dashboard-host {self.head.address} {options}"
        self.head.start_ray(options, **IMPATIENT, **variables)
        self.address = f"{self.head.address}:6379"
        self.dashboard = f"http://{self.head.address}:8265"
        self.client = f"ray://{self.head.address}:10001"

    def outsider(self):
        self.others.append(self.network.host())
        return self.others[-1]

    def node(self, cpus, host=None, **variables):
        host = host or self.outsider()
        host.start_ray(f"--address {self.address} --num-cpus {cpus}", **IMPATIENT, **variables)
        return host

    def ask(self, what):
        """The dashboard's list of `nodes` or `actors`."""
        listed = self.head.run(
            f"ray list {what} --address {self.dashboard} --format json --limit 9999"
        )
        return json.loads(listed) if listed.startswith("[") else []

    def count(self, what, state):
        return sum(each["state"] == state for each in self.ask(what))

    def clear(self):
        while self.others:
            self.others.pop().close()
