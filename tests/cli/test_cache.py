import json
import os
import subprocess
import sys
from pathlib import Path

import networkx as nx
import pytest

import twingreedy as tg
from twingreedy.cli import main
from twingreedy.core.jit import disk


@pytest.fixture
def cache(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("TWINGREEDY_CACHE", str(tmp_path))
    return tmp_path


def command(words):
    line = [sys.executable, "-m", "twingreedy", *words.split()]
    return subprocess.run(line, capture_output=True, text=True, check=True)


def test_clearing_spares_what_is_not_ours(cache, capsys):
    (cache / "kernels").mkdir()
    (cache / "kernels/one").write_bytes(bytes(300_000))
    (cache / "thesis.tex").write_text("mine")
    assert main(["cache"]) == 0 and "0.3 MB" in capsys.readouterr().out
    assert main(["cache", "--clear"]) == 0 and os.listdir(cache) == ["thesis.tex"]


def test_kernels_of_code_that_is_gone_do_not_pile_up(cache):
    (folder := cache / "kernels").mkdir()
    days = {
        f"f-a-{'1' * 24}": 3,
        f"f-a-{'2' * 24}": 2,
        f"f-a-{'3' * 24}": 0,
        "g-b-1": 9,
        "h-c-1": 40,
    }
    for name, age in days.items():
        (folder / name).touch()
        os.utime(folder / name, ((folder / name).stat().st_mtime - age * 86_400,) * 2)
    disk._drop_outdated(folder / f"f-a-{'3' * 24}")
    assert sorted(os.listdir(folder)) == list(days)[1:4]


@pytest.mark.slow
def test_after_compile_a_solve_compiles_nothing(cache):
    nx.write_edgelist(nx.gnm_random_graph(3000, 30_000, seed=0), "edges", data=False)
    command("compile monitoring --algorithm auto")
    assert "Compiling" not in command("solve monitoring edges -k 50 --certify").stderr


@pytest.mark.slow
def test_a_small_solve_compiles_only_the_annealing_for_the_same_answer(cache):
    nx.write_edgelist(nx.gnm_random_graph(60, 200, seed=0), "edges", data=False)
    solved = json.loads(command("solve monitoring edges -k 9 --json").stdout)
    assert [path.name.split("-")[0] for path in Path("kernels").iterdir()] == ["anneal"]
    result = tg.maximize(tg.Cut(tg.read_graph("edges")), tg.Cardinality(9))
    assert (solved["selected"], solved["queries"]) == (result.labels, result.queries)
