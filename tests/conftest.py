import os
from pathlib import Path

import pytest

os.environ["TWINGREEDY_OFFLINE"] = "1"
os.environ["MLFLOW_DISABLE_TELEMETRY"] = "true"
for outside in ("RAY_ADDRESS", "MLFLOW_TRACKING_URI"):
    os.environ.pop(outside, None)
# Tests change folder, so a relative path would stop pointing at the data.
if DATA := os.environ.get("TWINGREEDY_DATA"):
    DATA = os.environ["TWINGREEDY_DATA"] = str(Path(DATA).absolute())


@pytest.fixture(scope="session")
def data_file():
    """Finds a public data file by name below TWINGREEDY_DATA, or skips the test."""

    def find(name):
        found = next(Path(DATA).rglob(name), None) if DATA else None
        return found or pytest.skip(f"needs {name} in TWINGREEDY_DATA")

    return find
