import gzip

import pytest

import twingreedy as tg


def read(tmp_path, content, **options):
    (tmp_path / "edges").write_bytes(content)
    return tg.read_graph(tmp_path / "edges", **options)


@pytest.mark.parametrize(
    "content",
    [
        b"2 10 1.5\n10 7 2\n",
        b"# note\r\n10\t7\t2\r\n\r\n2\t10\t1.5",
        b"2 10 1.5\n10 2 1.5\n10 7 2\n7 10 2\n7 7 9\n",
        b"2\t10\t1.5\n10 7 2\n",
        b"2 10 1\n2 10 0.5\n7 10 2\n",
        gzip.compress(b"2 10 1.5\n10 7 2\n", mtime=0),
        'Source,Target,Weight\n"2", 10,1.5\n10,7,2\n'.encode("utf-16"),
    ],
)
def test_one_graph_in_many_forms(tmp_path, content):
    graph = read(tmp_path, content)
    assert (graph.labels, graph.directed) == ([2, 7, 10], False)
    assert graph.to_scipy().toarray().tolist() == [[0, 0, 1.5], [0, 0, 2], [1.5, 2, 0]]


def test_names_stay_text(tmp_path):
    assert read(tmp_path, b"007 7\n7 NA\n").labels == ["007", "7", "NA"]


@pytest.mark.parametrize("weight", ["-1", "nan", "inf", "heavy", ""])
def test_a_bad_weight_is_refused_with_its_line(tmp_path, weight):
    with pytest.raises(tg.InputError, match="line 3"):
        read(tmp_path, f"# note\n0 1 1\n1 2 {weight}\n".encode())


@pytest.mark.parametrize(
    ("name", "nodes", "edges", "directed"),
    [
        ("soc-Epinions1.txt.gz", 75_879, 508_837, True),
        ("ca-GrQc.txt.gz", 5_242, 14_484, False),
        ("facebook_combined.txt.gz", 4_039, 88_234, False),
    ],
)
def test_public_graphs_have_their_published_counts(data_file, name, nodes, edges, directed):
    graph = tg.read_graph(data_file(name))
    assert (graph.n, graph.edges, graph.directed) == (nodes, edges, directed)
