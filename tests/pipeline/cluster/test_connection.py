import ntpath
import os
from pathlib import Path
from subprocess import check_output
from sys import executable

import pytest

from twingreedy.pipeline.cluster import connection


def test_windows_finds_the_bootstrap_file_too(monkeypatch):
    monkeypatch.setenv("USERPROFILE", "before")
    with connection.private_environment():
        assert Path(ntpath.expanduser("~"), "ray_bootstrap_config.yaml").read_text() == "{}"
    assert os.environ["USERPROFILE"] == "before"


SIZES = """
from twingreedy.pipeline.cluster import connection
for largest in (0, 5e8):
    with connection.private(None, largest):
        import ray
        print(*map(ray.cluster_resources().get, ["CPU", "object_store_memory"]))
"""


@pytest.mark.slow
def test_a_private_cluster_keeps_to_a_batch_jobs_limits_and_fits_its_largest_instance():
    job = {**os.environ, "SLURM_CPUS_PER_TASK": "1", "SLURM_MEM_PER_NODE": "1400"}
    printed = check_output([executable, "-c", SIZES], env=job, text=True).split()
    cpus, usual, _, larger = map(float, printed)
    assert cpus == 1 and usual < 0.3 * 1400 * 2**20 < 5e8 < larger
