import pytest

from tests.pipeline.cluster.hosts.cluster import Cluster
from tests.pipeline.cluster.hosts.network import Network, obstacle
from tests.pipeline.cluster.lab import answers_when_calm


@pytest.fixture(scope="session")
def network():
    if reason := obstacle():
        pytest.skip(reason)
    made = Network()
    yield made
    made.close()


@pytest.fixture(scope="module")
def running(network):
    made = Cluster(network)
    yield made
    made.head.close()


@pytest.fixture
def cluster(running):
    yield running
    running.clear()


@pytest.fixture(scope="session")
def undisturbed(network, tmp_path_factory):
    return answers_when_calm(tmp_path_factory.mktemp("calm"))
