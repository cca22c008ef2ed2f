import numpy as np

import twingreedy as tg
from twingreedy.pipeline.cluster.samples import cached_sample


def test_rr_sets_come_from_the_cache_unless_it_is_damaged(tmp_path, monkeypatch):
    objective = tg.Marketing(tg.Graph.from_edges(3, [0, 1], [1, 2]), rr_sets=5000)
    monkeypatch.setenv("TWINGREEDY_CACHE", str(tmp_path))
    sampled = []

    def sample(plan):
        sampled.append(plan)
        return [plan.chunk(0)]

    def check(times):
        holders = cached_sample(sample, objective.plans[0]).holders
        np.testing.assert_array_equal(holders.items, objective.collections[0].holders.items)
        assert len(sampled) == times

    check(1)
    check(1)
    [path] = tmp_path.glob("samples/*")
    path.write_bytes(path.read_bytes()[:9000] + b"flip" + path.read_bytes()[9004:])
    check(2)
    cached_sample(sample, objective.plans[0].independent())
    assert len(sampled) == 3
