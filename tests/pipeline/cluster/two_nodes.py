"""A cluster for tests. Each line on standard input is a step: a node joins, then leaves."""

import os
from pathlib import Path

from twingreedy.pipeline.cluster.connection import private_environment

NODE = {"num_cpus": 1, "object_store_memory": 10**8}

if __name__ == "__main__":
    with private_environment():
        from ray.cluster_utils import Cluster

        cluster = Cluster(True, head_node_args={**NODE, "include_dashboard": False})
        Path("token").write_text(os.environ["RAY_AUTH_TOKEN"])
        Path("address").write_text(cluster.address)
        input()
        second = cluster.add_node(**NODE)
        input()
        cluster.remove_node(second, allow_graceful=False)
        Path("removed").touch()
        input()
