import bz2
import gzip
import io
import zipfile

import networkx as nx
import numpy as np
import pandas as pd
import pytest
import scipy.io

import twingreedy as tg
from twingreedy.graphs.readers import content


def read(tmp_path, data, **options):
    (tmp_path / "edges").write_bytes(data)
    return tg.read_graph(tmp_path / "edges", **options)


@pytest.mark.parametrize(
    "data",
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
def test_one_graph_in_many_forms(tmp_path, data):
    graph = read(tmp_path, data)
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


def test_public_files_have_their_published_counts(data_file):
    for known in pd.read_csv(data_file("expected.csv")).itertuples():
        path = data_file(known.file)
        if known.file == "Hamrle1.mtx":
            with pytest.raises(tg.InputError, match=r"line 9.*--unweighted"):
                tg.read_graph(path)
            assert tg.read_graph(path, weighted=False).edges == known.edges - 5
            continue
        graph = tg.read_graph(path)
        assert (graph.n, graph.edges, graph.directed) == (known.nodes, known.edges, known.directed)
        assert graph.weights.sum() / 2 == pytest.approx(known.total_weight), known
    for known in pd.read_csv(data_file("reference_values.csv")).itertuples():
        graph = tg.read_graph(data_file(known.instance))
        assert (graph.n, graph.edges) == (known.nodes, known.edges)
    with pytest.raises(tg.InputError, match="negative"):
        tg.read_graph(data_file("soc-sign-bitcoinalpha.csv.gz"))


def zipped(data):
    with zipfile.ZipFile(buffer := io.BytesIO(), "w") as archive:
        archive.writestr("readme.html", "about")
        archive.writestr("edges.txt", data)
    return buffer.getvalue()


def forms(network, rng):
    """The network, whose nodes are 1 to n, as each kind of file."""
    edges = [(u, v, w) for u, v, w in network.edges(data="weight")]
    edges, n, m = [edges[i] for i in rng.permutation(len(edges))], len(network), len(edges)
    lines = "".join(f"{u} {v} {w}\n" for u, v, w in edges)
    frame = pd.DataFrame(edges, columns=["Source", "TARGET", "weight"]).assign(note="a, b")
    frame = frame[["note", "weight", "TARGET", "Source"]]
    scipy.io.mmwrite(
        market := io.BytesIO(), nx.to_scipy_sparse_array(network), symmetry="symmetric"
    )
    scipy.io.mmwrite(dense := io.BytesIO(), nx.to_numpy_array(network), symmetry="symmetric")
    around = (" ".join(f"{v} {d['weight']}" for v, d in network[u].items()) for u in network)
    return {
        "a.txt": lines.encode(),
        "a.bz2": bz2.compress(lines.encode()),
        "a.zip": zipped(lines),
        "a.csv": frame.to_csv(index=False, lineterminator="\r").encode("utf-8-sig"),
        "b.csv": ("Réseau;;;\n\n" + frame.to_csv(index=False, sep=";", decimal=",")).encode(
            "cp1252"
        ),
        "a.tsv": frame.to_csv(index=False, sep="\t").encode("utf-16"),
        "a.parquet": frame.to_parquet(),
        "a.mtx": market.getvalue(),
        "b.mtx": dense.getvalue(),
        "a.graph": "\n".join([f"{n} {m} 1", *around, ""]).encode(),
        "a.col": "".join(
            [f"c x\np edge {n} {m}\n", *(f"e {x}\n" for x in lines.splitlines())]
        ).encode(),
        "G": f"{n} {m}\n{lines}".encode(),
        "a.net": "\n".join(nx.generate_pajek(nx.relabel_nodes(network, str))).encode(),
        "a.gml": "\n".join(nx.generate_gml(network)).encode(),
        "a.graphml": "\n".join(nx.generate_graphml(network)).encode(),
    }


@pytest.mark.parametrize("seed", range(5))
def test_random_graphs_come_back_from_every_format(tmp_path, seed):
    rng, network = np.random.default_rng(seed), nx.path_graph(range(1, 13))
    network.add_edges_from((int(u), int(v)) for u, v in rng.integers(1, 13, (20, 2)) if u != v)
    nx.set_edge_attributes(
        network, {e: int(rng.integers(1, 99)) / 4 for e in network.edges}, "weight"
    )
    graphs = {"networkx": tg.Graph.from_networkx(network)}
    graphs["pandas"] = tg.Graph.from_pandas(nx.to_pandas_edgelist(network))
    for name, data in forms(network, rng).items():
        (tmp_path / name).write_bytes(data)
        graphs[name] = tg.read_graph(tmp_path / name)
    for name, graph in graphs.items():
        assert (graph.labels, graph.directed) == (list(network), False), name
        assert (graph.to_scipy().toarray() == nx.to_numpy_array(network)).all(), name


@pytest.mark.parametrize(
    ("data", "labels"),
    [
        (b"# note\n#tag a\na NA\n", ["#tag", "NA", "a"]),
        (b"#1 2\n2 3\n", [2, 3]),
        (b"9007199254740993 99999999999999999999\n", [2**53 + 1, 10**20 - 1]),
        (b"% sym unweighted\n% 1 3 3\n1 2\n", [1, 2, 3]),
        (b"person,friend\n1,2\n", [1, 2]),
    ],
)
def test_odd_names_and_declared_nodes_are_kept(tmp_path, data, labels):
    assert read(tmp_path, data).labels == labels


def test_repeated_probabilities_are_independent_chances(tmp_path):
    assert list(read(tmp_path, b"0 1 .5\n0 1 .5\n", directed=True, probabilities=True).weights) == [
        0.75
    ]


@pytest.mark.parametrize(
    ("data", "message"),
    [
        (b"3 2\n1 2 1\n", "says 2 entries"),
        (b"# Nodes: 3 Edges: 5\n1 2\n", "says 5 edges"),
        (b"p edge 99999999999999 1\ne 1 2\n", "GB is free"),
        (b"p edge 2 1\ne 1 3\n", "line 2.*from 1 to 2"),
        (b"1\t2\t1,234\n", "decimals or thousands"),
        (b"who,whom\n" + b"a,b\nb,c\nc,a\n" * 3, "--header or --no-header"),
        (gzip.compress(b"1 2\n", mtime=0)[:-5], "can't be read"),
        (gzip.compress(b"1 2\n" * 300, mtime=0), "unpacks to over"),
    ],
)
def test_doubtful_files_are_refused(tmp_path, monkeypatch, data, message):
    monkeypatch.setattr(content, "MOST_UNPACKED", 1000)
    with pytest.raises(tg.InputError, match=message):
        read(tmp_path, data)
