"""Files and objects as other programs leave them."""

import io
import lzma
import tarfile

import networkx as nx
import numpy as np
import pandas as pd
import pytest

import twingreedy as tg
from tests.formats.files import listed, read

EDGES = [("ann", "bob", 2.0), ("ann", "cy", 1e5), ("cy", "dee", 4.0), ("bob", "cy", 3.0)]
FRAME = pd.DataFrame(EDGES, columns=["a", "b", "n"])
NETWORK = nx.from_pandas_edgelist(FRAME.rename(columns={"n": "weight"}), "a", "b", "weight")


def rows(pattern):
    return "".join(pattern.format(*edge, i=i) + "\n" for i, edge in enumerate(EDGES, 1))


def konect_archive():
    with tarfile.open(fileobj=(buffer := io.BytesIO()), mode="w:bz2") as archive:
        for name, text in {"x/meta.x": "name: x", "x/out.x": rows("{} {} {}")}.items():
            (member := tarfile.TarInfo(name)).size = len(text)
            archive.addfile(member, io.BytesIO(text.encode()))
    return buffer.getvalue()


def gml(edge, top=""):
    ids = {name: i for i, name in enumerate(["dee", "cy", "bob", "ann"])}
    nodes = "".join(f'node [ id {i} name "{name}" ]\n' for name, i in ids.items())
    edges = "".join(edge.format(ids[u], ids[v], w) for u, v, w in EDGES)
    return f"graph [\n{top}\n{nodes}{edges}]"


SAME = {
    "pandas with its index": FRAME.to_csv(),
    "pandas without column names": pd.DataFrame(EDGES).to_csv(index=False),
    "shuffled Parquet": FRAME.iloc[[2, 0, 3, 1]].to_parquet(),
    "grouped Parquet": FRAME.groupby(["a", "b"]).sum().to_parquet(),
    "R's write.csv": '"","V1","V2","V3"\n' + rows('"{i}","{}","{}",{}'),
    "R's write.table": '"from" "to" "weight"\n' + rows('"{i}" "{}" "{}" {}'),
    "a source of the data": "source,from,to,weight\n" + rows("survey,{},{},{}"),
    "affixes": "id,node_from,node_to,weight\n" + rows("{i},{},{},{}"),
    "numbered columns": "gene1,gene2,source,weight\n" + rows("{},{},survey,{}"),
    "lists in cells": "from,to,weight,tags\n" + rows("{},{},{},x;y"),
    "notes over lines": "from,to,weight,note\n" + rows('{},{},{},"x\ny"'),
    "a header in a comment": "# weight,source,target\n" + rows("{2},{0},{1}"),
    "joined files": rows("source,target,weight\n{},{},{}"),
    "NetworkX's edge list": "\n".join(nx.generate_edgelist(nx.DiGraph(NETWORK).edge_subgraph(
        [edge[:2] for edge in EDGES]))),
    "exponents in GML": gml("edge [ source {} target {} weight {:.0e} ]\n").replace("e+00", ""),
    "xz": lzma.compress(rows("{} {} {}").encode()),
    "KONECT's archive": konect_archive(),
}  # fmt: skip


@pytest.mark.parametrize("tool", SAME)
def test_one_graph_from_many_tools(tmp_path, tool):
    assert listed(read(tmp_path, SAME[tool], directed=True)) == set(EDGES)


def test_gml_keeps_the_order_of_an_edges_ends(tmp_path):
    by_edge = gml("edge [ source {} target {} directed 1 weight {} ]\n")
    assert listed(read(tmp_path, by_edge)) == set(EDGES)
    twice = "edge [ source {0} target {1} weight {2} ] edge [ source {1} target {0} weight {2} ]"
    graph = read(tmp_path, gml(twice, "directed 0"))
    assert (graph.directed, graph.weights.sum() / 2) == (False, FRAME.n.sum())


@pytest.mark.parametrize(
    ("data", "edges"),
    [
        ("user,friend,timestamp\n1,2,1700000000\n", {(1, 2, 1)}),
        ("node1 node2\nnode3 node4\n", {("node1", "node2", 1), ("node3", "node4", 1)}),
        ("source1,target1\nb,c\n", {("source1", "target1", 1), ("b", "c", 1)}),
        ("protein1 protein2\na b\n", {("a", "b", 1)}),
        ("0,1,2\na,b,1\n", {("a", "b", 1)}),
        ("a,b\n%c,d\n", {("a", "b", 1), ("%c", "d", 1)}),
        ("0 1 {}\n1 2 {}\n", {(0, 1, 1), (1, 2, 1)}),
    ],
)
def test_headers_and_edges_are_told_apart(tmp_path, data, edges):
    assert listed(read(tmp_path, data, directed=True)) == edges


@pytest.mark.parametrize(
    ("data", "options", "message"),
    [
        ("0,1,1,0,1\n" * 5, {}, "looks like a matrix"),
        (("0 1 " * 50_000 + "\n") * 2, {}, "looks like a matrix"),
        ("head,relation,tail\na,likes,b\n", {}, "from head or from tail"),
        ("a pp b\nb pp c\n", {}, "--source and --target.*--format sif"),
        ("source,target,date\n1,20,2020\n20,3,2020\n3,2", {}, "line 4: expected 3 columns"),
        ('*Vertices 3\n1 "a"\n', {}, "is it whole"),
        ('from,to\n"a,b\nc",d\n', {}, "line 2.*line's end"),
        ("2 1\n1 2 1\n", {"weight": "3", "format": "gset"}, "--weight has no meaning"),
        ("1 2\n", {"sep": ","}, "Unknown option 'sep'"),
        ("1 2 1e308\n", {}, "would overflow"),
        ('{"nodes": []}', {}, "this is JSON"),
    ],
    ids=lambda value: value if isinstance(value, str) and "\n" not in value else "",
)
def test_what_might_be_misread_is_refused(tmp_path, data, options, message):
    with pytest.raises(tg.InputError, match=message):
        read(tmp_path, data, **options)


def test_objects_in_memory():
    assert tg.Graph.from_networkx(nx.Graph([("1", 1), (1, 10), (10, 2)])).labels == ["1", 1, 2, 10]
    assert listed(tg.Graph.from_pandas(FRAME.groupby(["a", "b"]).sum(), True)) == set(EDGES)
    assert tg.Graph.from_edges(3, *np.array([[0.0, 1], [1, 2]])).edges == 2
    assert tg.Graph.from_scipy(((0, 0.1 + 0.2), (0.3, 0))).edges == 1
    costs = pd.Series({2: 0, 1: 0, 0: 9})
    graph = tg.Graph.from_edges(3, [0], [1])
    assert tg.Marketing(graph, costs=costs, sampler=None).costs.tolist() == [9, 0, 0]


@pytest.mark.parametrize(
    "call",
    [
        lambda: tg.read_graph(io.StringIO("1 2")),
        lambda: tg.Graph.from_pandas(np.ones((2, 2))),
        lambda: tg.Graph.from_pandas(FRAME, directed="no"),
        lambda: tg.Graph.from_networkx(FRAME),
        lambda: tg.Graph.from_scipy([[0, 1], [2, 0]]),
        lambda: tg.Graph.from_edges(3, np.array([0.5]), [1]),
    ],
)
def test_wrong_objects_are_refused(call):
    with pytest.raises(tg.InputError):
        call()
