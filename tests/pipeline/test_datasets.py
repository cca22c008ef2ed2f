from pathlib import Path

import numpy as np
import pytest

import twingreedy as tg
from tests.pipeline.grids import planned
from twingreedy.pipeline.cluster import instances
from twingreedy.pipeline.planning.catalog import Catalog

pytestmark = pytest.mark.slow


def first_trial(*words):
    return planned(words)[0]


@pytest.mark.parametrize("name", Catalog().choices("experiment"))
def test_every_experiment_plans(name):
    assert first_trial(f"experiment={name}").k > 0


@pytest.mark.parametrize(
    ("name", "file", "nodes", "edges", "groups"),
    [
        ("wiki_vote", "wiki-Vote.txt.gz", 7115, 103_689, 5),
        ("ca_grqc", "ca-GrQc.txt.gz", 5242, 14_484, 5),
        ("facebook", "facebook_combined.txt.gz", 4039, 88_234, 5),
        ("bitcoin_alpha", "soc-sign-bitcoinalpha.csv.gz", 3783, 24_186, 5),
        ("email_eu_core", "email-Eu-core.txt.gz", 1005, 25_571 - 642, 42),
        ("polblogs", "polblogs.gml", 1490, 19_025 - 3, 2),
    ],
)
def test_public_data_sets_have_their_published_counts(data_file, name, file, nodes, edges, groups):
    data_file(file)
    dataset = first_trial(f"dataset={name}").dataset.build()
    assert (dataset.graph.n, dataset.graph.edges) == (nodes, edges)
    assert len(set(dataset.groups)) == groups


def test_without_flixster_its_stand_in_runs_with_rr_sets_for_each_product():
    trial = first_trial(
        "dataset=flixster", "dataset.n=99", "dataset.arcs=500", "dataset.rr_sets=99"
    )
    assert (trial.columns["dataset"], trial.columns["stand_in"]) == ("flixster_stand_in", True)
    assert len(instances.outline([trial]).sampled().objective.collections) == 3


def flixster(tmp_path, arcs, products="1 0\n0.5 0.5\n"):
    (tmp_path / "arcs").write_text(arcs)
    (tmp_path / "products").write_text(products)
    files = f"dataset.path={tmp_path}/arcs", f"dataset.products_path={tmp_path}/products"
    return first_trial("dataset=flixster", *files).dataset.build()


def test_a_products_probability_is_the_weighted_sum_over_topics(tmp_path):
    dataset = flixster(tmp_path, "9 5 0 0.4\n5 9 0.5 0.1\n5 5 1 1\n5 9 0.5 0.5\n")
    assert dataset.graph.labels == [5, 9]
    np.testing.assert_allclose(dataset.probabilities, [[0.75, 0], [1 - 0.7 * 0.5, 0.2]])


@pytest.mark.parametrize("arcs", ["0 1 0.5\n", "0 1 0.5 1.5\n", "0 1 nan 0\n"])
def test_a_malformed_flixster_file_is_refused(tmp_path, arcs):
    with pytest.raises(tg.InputError, match="line 1"):
        flixster(tmp_path, arcs)


def test_a_files_groups_have_their_own_caps_within_k(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Path("net").write_text("a b\nc d\nb c\n")
    Path("people").write_text("name,age,team\na,1,x\nb,2,x\nc,3,x\nd,4,y\n")
    Path("caps").write_text("x 3\ny 0\n")
    words = "dataset=file dataset.path=net dataset.groups=people dataset.group_column=team k=2"
    trial = first_trial(*words.split(), "dataset.caps=caps")
    feasible = instances.outline([trial]).constraint_of(trial).is_feasible
    assert feasible([0, 1]) and not feasible([3]) and not feasible([0, 1, 2])
    Path("caps").write_text("x 3\ny 1\n")
    again = first_trial(*words.split(), "dataset.caps=caps")
    assert again.columns["trial_id"] != trial.columns["trial_id"]
