import subprocess
import sys
from pathlib import Path

import pytest


@pytest.mark.slow
@pytest.mark.skipif(sys.platform != "linux", reason="the caps are Linux's")
def test_damaged_files_raise_only_our_own_errors():
    command = [sys.executable, "-m", "tests.formats.fuzz", "2500"]
    printed = subprocess.check_output(command, cwd=Path(__file__).parents[2], text=True)
    assert printed == "2500 files\n"
