import logging
import os
import sys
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


@pytest.fixture(autouse=True)
def forget_studies():
    """Studies share their modules' names, which no one process would mix outside of tests."""
    before = list(sys.path)
    yield
    folders = tuple(set(sys.path) - set(before) - {""})
    if own := tuple(each for each in folders if "site-packages" not in each):
        sys.path[:] = [each for each in sys.path if each not in own]
        for name, module in list(sys.modules.items()):
            if str(vars(module).get("__file__")).startswith(own):
                del sys.modules[name]


@pytest.fixture
def study(tmp_path, monkeypatch):
    """Writes files into the folder `study`, below the working folder."""
    monkeypatch.chdir(tmp_path)

    def write(files):
        for name, text in files.items():
            (path := tmp_path / "study" / name).parent.mkdir(parents=True, exist_ok=True)
            path.write_text(text)
        return tmp_path / "study"

    return write


@pytest.fixture
def notes(monkeypatch, caplog):
    """What the product logs, in `notes.text`."""
    monkeypatch.setattr(logging.getLogger("twingreedy"), "propagate", True)
    caplog.set_level("INFO", "twingreedy")
    return caplog
