"""Frames, views, Sage graphs and models; and what only resembles a list of edges."""

import io
import itertools
import subprocess
import sys
from pathlib import Path

import igraph
import metricdim as md
import networkx as nx
import numpy as np
import pandas as pd
import pytest
from metricdim._read.objects import as_graph
from oracle import Problem

PETERSEN = nx.petersen_graph()
NAMED = nx.relabel_nodes(PETERSEN, dict(enumerate("jihgfedcba")))
ARCS = nx.gnp_random_graph(7, 0.3, seed=0, directed=True)
ARCS.remove_nodes_from(list(nx.isolates(ARCS)))
nx.set_edge_attributes(ARCS, {(u, v): 1 + (u * v) % 3 for u, v in ARCS.edges}, "km")
EDGES = nx.to_pandas_edgelist(PETERSEN)
MATRIX = nx.to_numpy_array(PETERSEN)


def bases(G, **problem):
    return set(map(frozenset, md.all_bases(G, **problem)))


@pytest.mark.parametrize(
    "G",
    [
        EDGES,
        EDGES.reset_index(),
        EDGES.assign(length=0.5)[["length", "target", "source"]],
        EDGES.set_axis(["this", "that"], axis=1).assign(weight=3),
        EDGES.astype("Int64"),
        pd.DataFrame(EDGES.to_numpy()),
        list(EDGES.itertuples()),
        list(EDGES.itertuples(index=False)),
        list(EDGES.reset_index().itertuples(index=False)),
        pd.Series(list(PETERSEN.edges)),
        pd.DataFrame(MATRIX),
        pd.DataFrame(MATRIX).iloc[:, ::-1],
        pd.read_csv(io.StringIO(pd.DataFrame(MATRIX).to_csv()), index_col=0),
        np.ma.masked_equal(MATRIX, 0),
        np.ma.masked_array(np.ones((10, 10)), MATRIX == 0),
        np.ma.masked_invalid(np.where(MATRIX, 1, np.inf)),
        PETERSEN.adj,
        PETERSEN.edges(data=True),
        nx.MultiGraph(PETERSEN).edges(keys=True, data=True),
    ],
    ids=lambda G: type(G).__name__,
)
def test_the_petersen_graph_in_many_forms(G):
    assert bases(G) == Problem(PETERSEN).bases


def test_frames_keep_their_names():
    matrix, edges = nx.to_pandas_adjacency(NAMED), nx.to_pandas_edgelist(NAMED)
    for G in (matrix, matrix.reset_index(drop=True), edges, edges.itertuples()):
        assert bases(G) == Problem(NAMED).bases


@pytest.mark.parametrize("weight", [None, "km"])
def test_direction_and_lengths_survive(weight):
    expected = Problem(ARCS, weight=weight).bases
    assert expected != Problem(ARCS.to_undirected(), weight=weight).bases
    views = ARCS.edges(data=True), ARCS.edges.data("km"), ARCS.in_edges(data=True), ARCS.adj
    for G in (*views, nx.to_pandas_adjacency(ARCS, weight="km")):
        assert bases(G, weight=weight) == expected
    G = ARCS.to_undirected()
    assert bases(nx.to_pandas_edgelist(G), weight=weight) == Problem(G, weight=weight).bases


def test_a_frame_is_read_as_its_file_would_be():
    edges = nx.to_pandas_edgelist(ARCS).assign(Type="Directed")
    edges["in_service"] = edges.index > 0
    G = ARCS.copy()
    G.remove_edge(edges.source[0], edges.target[0])
    assert bases(edges, weight="KM") == Problem(G, weight="km").bases
    saved = md.read_graph(io.StringIO(edges.to_csv(index=False)))
    assert [(int(u), int(v)) for u, v in saved.edges] == as_graph(edges).edges == list(G.edges)


class OwnGraph:
    def __iter__(self):
        return iter(nx.grid_2d_graph(3, 4))


class Network(dict):
    def add_edge(self, u, v):
        self.setdefault(u, []).append(v)


@pytest.mark.parametrize(
    ("G", "words"),
    [
        (igraph.Graph.Famous("Petersen").get_adjlist(), "lists of neighbours"),
        (igraph.Graph.Ring(6).get_adjlist(), "lists of neighbours"),
        (igraph.Graph.Lattice([2, 4], circular=False).get_adjlist(), "lists of neighbours"),
        (igraph.Graph.Star(5).get_adjlist(), "lists of neighbours"),
        (list(EDGES.itertuples(name=None)), "numbers of rows"),
        (list(EDGES[EDGES.source != 1].itertuples(name=None)), "numbers of rows"),
        (list(nx.to_pandas_edgelist(NAMED).itertuples(name=None)), "numbers of rows"),
        (EDGES.set_axis(["x", "y"], axis=1).assign(z=1), "call them source and target"),
        (EDGES.assign(weight=1).set_index("source"), "call them source and target"),
        (EDGES.where(EDGES != 9), "lacks one of its ends"),
        (EDGES.astype("Int64").where(EDGES != 9), "lacks one of its ends"),
        (EDGES.where(EDGES != 9).to_numpy(), "lacks one of its ends"),
        (np.ma.masked_equal(EDGES.to_numpy(), 9), "lacks one of its ends"),
        (pd.Series(nx.to_dict_of_lists(NAMED)), "to_dict"),
        (PETERSEN.degree, "not a known kind"),
        (nx.grid_2d_graph(3, 4).nodes, "not a known kind"),
        (OwnGraph(), "not a known kind"),
        (Network({0: [1]}), "not a known kind"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_what_would_be_another_graph_is_refused(G, words):
    with pytest.raises(md.InvalidInput, match=words):
        md.solve(G)


def test_ordinary_edges_are_not_refused():
    for G in nx.graph_atlas_g()[:209]:
        assert len(as_graph([list(edge) for edge in G.edges]).edges) == len(G.edges)
    for G in (nx.path_graph(5), nx.cycle_graph(5), PETERSEN):
        for lengths in ([1], [2, 3], [7, 3, 5], [0.5]):
            rows = [(*edge, n) for edge, n in zip(G.edges, itertools.cycle(lengths))]
            assert as_graph(rows).edges == list(G.edges)


@pytest.mark.parametrize(
    "names",
    [
        np.arange(50, dtype=np.uint8),
        np.arange(-25, 25) * 10**15,
        np.arange(50, dtype=np.uint64) + np.uint64(2**63),
        np.arange(50) / 2,
        np.arange(50).astype(str),
    ],
    ids=lambda names: str(names.dtype),
)
def test_an_edge_array_is_the_list_of_its_rows(names):
    array = names[np.random.default_rng(1).integers(50, size=(80, 2))]
    listed = as_graph(list(map(tuple, array.tolist())))
    for layout in (array, np.asfortranarray(array), np.repeat(array, 2, axis=0)[::2]):
        graph = as_graph(layout)
        assert (graph.vertices, graph.edges) == (listed.vertices, listed.edges)
        assert type(graph.vertices[0]) is type(listed.vertices[0])


@pytest.mark.parametrize("name", [np.int64, np.float32, np.str_, lambda v: (np.int8(v), np.True_)])
def test_no_message_shows_numpy_types(name):
    star = [(name(0), name(leaf)) for leaf in (1, 2, 3)]
    texts = [repr(md.solve(star)), str(md.solve(star))]
    for options in ({"candidates": [name(0)]}, {"required": [name(7)]}, {"cost": {name(1): -1}}):
        with pytest.raises(md.MetricDimError, match=r"\d") as caught:
            md.solve(star, **options)
        texts.append(str(caught.value))
    assert "np." not in "".join(texts)


def stand_in(module, name, **members):
    """Classes are known by their library and their name, so the library need not be there."""
    return type(name, (), {"__module__": module, **members})()


def test_what_is_asked_of_a_sage_graph():
    for G, weight in (nx.grid_2d_graph(3, 4), None), (ARCS, "km"):
        sage = stand_in(
            "sage.graphs.generic_graph",
            "GenericGraph",
            __iter__=lambda _, G=G: iter(G),
            edge_iterator=lambda _, G=G: iter(G.edges.data("km")),
            is_directed=G.is_directed,
        )
        assert bases(sage, weight=weight) == Problem(G, weight=weight).bases


def test_sage_itself():
    pytest.importorskip("passagemath_graphs")
    from sage.all__sagemath_graphs import QQ, DiGraph, graphs

    grid = graphs.Grid2dGraph(3, 4)
    assert bases(grid) == bases(grid.edges()) == Problem(nx.grid_2d_graph(3, 4)).bases
    arcs = DiGraph([(u, v, QQ(km) / 3) for u, v, km in ARCS.edges.data("km")])
    for G in (arcs, arcs.edges()):
        assert bases(G, weight="label") == Problem(ARCS, weight="km").bases


def test_what_is_asked_of_a_pandapower_net():
    tables = {
        "bus": pd.DataFrame({"in_service": [True, True, True, False]}, index=[3, 5, 8, 9]),
        "line": pd.DataFrame(
            {"from_bus": [3, 5, 8], "to_bus": [5, 8, 9], "length_km": [2, None, 1]}
        ),
    }
    net = type("pandapowerNet", (dict,), {"__module__": "pandapower.auxiliary"})(tables)
    assert md.distance_codes(net, [3], weight="length_km") == {3: (0,), 5: (2,), 8: (4,)}


def test_what_is_asked_of_a_wntr_model():
    pipe = {"name": "p", "start_node_name": "a", "end_node_name": "b", "length": 7.5}
    content = {"nodes": [{"name": "a"}, {"name": "b"}], "links": [pipe]}
    model = stand_in("wntr.network.model", "WaterNetworkModel", to_dict=lambda _: content)
    assert md.distance_codes(model, ["a"], weight="length") == {"a": (0,), "b": (7.5,)}


def assert_same(model, file, library_graph):
    graph, saved = as_graph(model), md.read_graph(file)
    assert (graph.vertices, graph.edges) == (saved.vertices, saved.edges)
    assert nx.utils.edges_equal(nx.Graph(library_graph).edges, graph.edges)


@pytest.mark.filterwarnings("ignore")
def test_wntr_itself(tmp_path):
    wntr = pytest.importorskip("wntr")
    model = wntr.network.WaterNetworkModel(str(Path(__file__).parents[2] / "examples/village.inp"))
    wntr.network.write_json(model, str(tmp_path / "a.json"))
    assert_same(model, tmp_path / "a.json", model.to_graph())


@pytest.mark.filterwarnings("ignore")
def test_pandapower_itself(tmp_path):
    pandapower = pytest.importorskip("pandapower", exc_type=ImportError)
    from pandapower import networks, topology

    net = networks.example_multivoltage()
    pandapower.to_json(net, str(tmp_path / "a.json"))
    assert_same(net, tmp_path / "a.json", topology.create_nxgraph(net))


def test_no_such_library_is_imported():
    script = "import metricdim, sys; metricdim.solve([[0, 1]]); print(*sys.modules)"
    loaded = subprocess.check_output([sys.executable, "-c", script], text=True).split()
    assert {"pandas", "sage", "wntr", "pandapower", "networkx", "igraph"}.isdisjoint(loaded)
