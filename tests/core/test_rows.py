import numpy as np
import pytest

from twingreedy.core.arrays import offsets
from twingreedy.core.jit import kernel
from twingreedy.core.rows import Rows, clustered, inverted, rows_of


def listed(rows):
    return [row.tolist() for row in np.split(rows.items, rows.starts[1:-1])]


@pytest.mark.parametrize("threads", [1, 3])
def test_inverting_and_clustering_keep_every_row(monkeypatch, threads):
    monkeypatch.setattr("twingreedy.core.rows._ITEMS_PER_THREAD", 10)
    monkeypatch.setattr("twingreedy.core.rows.cpus", lambda: threads)
    rng = np.random.default_rng(0)
    lists = [rng.choice(30, rng.integers(1, 9), replace=False).tolist() for _ in range(200)]
    rows = rows_of([len(row) for row in lists], np.concatenate(lists))
    holders = [[i for i, row in enumerate(lists) if item in row] for item in range(30)]
    assert listed(inverted(rows, 30)) == holders
    assert sorted(listed(clustered(rows, 30))) == sorted(lists)


def test_positions_pass_two_to_the_thirty_two():
    @kernel
    def last_position(rows):
        last = np.uint64(0)
        for at in rows.span(2):
            last = max(last, at)
        return last

    lengths = np.array([2**31, 2**31, 3], np.uint32)
    assert last_position(Rows(offsets(lengths), lengths)) == 2**32 + 2
