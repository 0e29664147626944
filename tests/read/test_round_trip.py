"""Random graphs with awkward names come back the same, or are refused with the cause."""

import json
import random

import metricdim as md
import pytest

nx = pytest.importorskip("networkx")
pd = pytest.importorskip("pandas")
ig = pytest.importorskip("igraph")
pytest.importorskip("openpyxl")
pytest.importorskip("pydot")

ROUNDS = 12
AWKWARD = [
    *("007", "7", "1.10", "1.1", "-3", "1e5", "Köln", "東京", "O'Neil", "R&D", "a<b", "x=y", "NA"),
    *("#tag", "C#", "50%", "%x", "sp|P1", "a,b", "a;b", "a:b", "a-b", "a/b", "(0,1)", "[x]", "*"),
    *("source", "target", "weight", "node", "graph", "edge", "end", "Total", "id", "true", "Cr"),
    *("New York", "Lee, A", 'say "hi"', "a # b", "St. Mary's Road", "(0, 1)", "a -> b", "n0"),
]
FAMILIES = [
    "{}",
    "#t{}",
    "sp|P{}",
    "{},5",
    "Lee, {}",
    "Room {}",
    "a;{}",
    "chr1:{}",
    "{}.5",
    "({}, 0)",
]


def random_graph(rng, fits, directed):
    """A connected graph. Its names follow one pattern, or are each awkward in their own way."""
    n = rng.randint(3, 12)
    pattern = rng.choice([family for family in FAMILIES if fits(family)])
    names = [pattern.format(i) for i in range(n)]
    if rng.random() < 0.5:
        odd = rng.sample([name for name in AWKWARD if fits(name)], rng.randint(1, n))
        names = odd + [f"v{i}" for i in range(n - len(odd))]
    rng.shuffle(names)
    edges = {(rng.randrange(v), v) for v in range(1, n)}
    edges |= {tuple(sorted(rng.sample(range(n), 2))) for _ in range(rng.randrange(2 * n))}
    graph = nx.DiGraph() if directed else nx.Graph()
    for edge in rng.sample(sorted(edges), len(edges)):
        u, v = rng.sample(edge, 2)
        graph.add_edge(names[u], names[v], weight=rng.choice([1, 2, 3, 0.5, 12.25]))
    return graph


def by_igraph(method, attribute="name", **options):
    def write(g, path):
        h = ig.Graph.TupleList(g.edges(data="weight"), g.is_directed(), weights=True)
        h.vs[attribute] = h.vs["name"]
        getattr(h, method)(path, **options)

    return write


def as_text(convert):
    def write(g, path):
        with open(path, "w", encoding="utf-8") as out:
            out.write(convert(g))

    return write


def as_json(convert):
    return as_text(lambda g: json.dumps(convert(g)))


def edge_table(method, **options):
    return lambda g, path: getattr(nx.to_pandas_edgelist(g), method)(path, **options)


def matrix(method, **options):
    return lambda g, path: getattr(nx.to_pandas_adjacency(g), method)(path, **options)


def without(marks):
    """The names that a writer can be given, since it does not escape these characters."""
    return lambda name: not set(name) & set(marks)


ANY, ONE_WORD, ASCII_WORD = without(""), without(' "'), without(' "#ö東')
# The writer, its usual extension, whether it records direction, and the names that it can write.
WRITERS = {
    "networkx gml": (nx.write_gml, "gml", True, ANY),
    "networkx graphml": (nx.write_graphml, "graphml", True, ANY),
    "networkx gexf": (nx.write_gexf, "gexf", True, ANY),
    "networkx pajek": (nx.write_pajek, "net", True, without('"')),
    "networkx dot": (nx.nx_pydot.write_dot, "dot", True, without(':"<')),
    "networkx node-link": (as_json(nx.node_link_data), "json", True, ANY),
    "networkx adjacency": (as_json(nx.adjacency_data), "json", True, ANY),
    "networkx cytoscape": (as_json(nx.cytoscape_data), "cyjs", True, ANY),
    "networkx lists": (as_json(nx.to_dict_of_lists), "json", False, ANY),
    "networkx dicts": (as_json(nx.to_dict_of_dicts), "json", False, ANY),
    "networkx edge list": (nx.write_edgelist, "edgelist", False, ONE_WORD),
    "networkx pairs": (lambda g, p: nx.write_edgelist(g, p, data=False), "txt", False, ONE_WORD),
    "networkx weighted": (nx.write_weighted_edgelist, "txt", False, ONE_WORD),
    "networkx adjlist": (nx.write_adjlist, "adjlist", False, ONE_WORD),
    "igraph graphml": (by_igraph("write_graphml"), "graphml", True, ANY),
    "igraph gml": (by_igraph("write_gml"), "gml", True, ANY),
    "igraph pajek": (by_igraph("write_pajek", "id"), "net", True, ANY),
    "igraph leda": (by_igraph("write_leda"), "gw", True, ANY),
    "igraph ncol": (by_igraph("write_ncol"), "ncol", False, ASCII_WORD),
    "igraph lgl": (by_igraph("write_lgl"), "lgl", False, ASCII_WORD),
    "igraph lgl, bare": (by_igraph("write_lgl", weights=None), "lgl", False, ASCII_WORD),
    "pandas csv": (edge_table("to_csv"), "csv", False, ANY),
    "pandas csv, no index": (edge_table("to_csv", index=False), "csv", False, ANY),
    "pandas csv, bare": (edge_table("to_csv", index=False, header=False), "csv", False, ANY),
    "pandas tsv": (edge_table("to_csv", index=False, sep="\t"), "tsv", False, ANY),
    "pandas blanks": (edge_table("to_csv", index=False, sep=" "), "txt", False, ANY),
    "pandas German": (edge_table("to_csv", index=False, sep=";", decimal=","), "csv", False, ANY),
    "pandas xlsx": (edge_table("to_excel"), "xlsx", False, ANY),
    "pandas matrix": (matrix("to_csv"), "csv", True, ANY),
    "pandas matrix, xlsx": (matrix("to_excel"), "xlsx", True, ANY),
    "pandas json lines": (edge_table("to_json", orient="records", lines=True), "jsonl", False, ANY),
    **{
        f"pandas json, {orient}": (edge_table("to_json", orient=orient), "json", False, ANY)
        for orient in ("columns", "records", "split", "index", "values", "table")
    },
}
UNWEIGHTED = ("networkx lists", "networkx pairs", "networkx adjlist", "igraph lgl, bare")


def described(vertices, edges, directed):
    key = tuple if directed else frozenset
    return set(vertices), {(key((u, v)), float(w)) for u, v, w in edges}, directed


@pytest.mark.parametrize("writer", WRITERS)
def test_awkward_names(writer, tmp_path):
    write, extension, has_direction, fits = WRITERS[writer]
    rng, refused, wrong = random.Random(writer), [], []
    rounds = ROUNDS // 4 if extension == "xlsx" else ROUNDS
    for _ in range(rounds):
        graph = random_graph(rng, fits, has_direction and rng.random() < 0.3)
        if writer in UNWEIGHTED:
            nx.set_edge_attributes(graph, 1, "weight")
        path = tmp_path / f"graph.{extension}"
        write(graph, str(path))
        if rng.random() < 0.5:
            path = path.replace(tmp_path / "graph")
        try:
            found = md.read_graph(path)
        except md.InvalidInput as error:
            refused.append((str(error), path.read_bytes()))
            continue
        weights = found.edge_attributes.get("weight", [1] * len(found.edge_index))
        names = found.vertices
        rows = zip(found.edge_index.tolist(), weights, strict=True)
        edges = [(names[u], names[v], weight) for (u, v), weight in rows]
        expected = described(graph, graph.edges(data="weight"), graph.is_directed())
        if described(names, edges, found.directed) != expected:
            wrong.append(path.read_bytes())
    assert not wrong
    assert [case for case in refused if "--" not in case[0]] == []
    assert len(refused) <= rounds // 2, refused[:3]


@pytest.mark.parametrize(
    ("text", "vertices"),
    [
        ("a,b (0,1) 1\na,b 1.10 12.25\n", ["a,b", "(0,1)", "1.10"]),
        ("graph v5 {'weight': 3}\nv5 v3 {'weight': 2}\n", ["graph", "v5", "v3"]),
    ],
)
def test_names_that_look_like_syntax(text, vertices, tmp_path):
    (path := tmp_path / "graph").write_text(text)
    assert list(md.read_graph(path).vertices) == vertices


def test_a_star_in_lgl_is_not_taken_for_edges_below_a_comment(tmp_path):
    (path := tmp_path / "graph").write_text("# a;1\na;2\na;0\n")
    with pytest.raises(md.InvalidInput, match="--format lgl"):
        md.read_graph(path)
    assert list(md.read_graph(path, format="lgl").vertices) == ["a;1", "a;2", "a;0"]
