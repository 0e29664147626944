"""The corners of each format's specification."""

import json
import shutil
import subprocess

import metricdim as md
import pytest
from reading import file, read, refusal, sketch
from samples import SAMPLES

AB = [{"source": "a", "target": "b"}]
MTX = "%%MatrixMarket matrix coordinate real general\n"
YED = """<graphml><graph edgedefault="undirected">
<node id="box" yfiles.foldertype="group"><graph><node id="a"/><node id="b"/></graph></node>
<edge source="a" target="b"/>{}</graph></graphml>"""


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("digraph { a -> b [dir=none]; b -> c }", "a>b b>c b>a"),
        ("digraph { edge [dir=both]; a -> b -> c }", "a-b b-c"),
        ("graph { a -- b [dir=forward]; b -- c [dir=back] }", "a>b c>b"),
        (YED.format(""), "a-b"),
        (YED.format('<edge source="box" target="a"/>'), "a-b box-a"),
        ('graph [ node [ id 1 label "a" ] node [ label "z" ] ]', "a z"),
        ("graph [ node [ id 0 isGroup 1 ] node [ id 1 gid 0 ] ]", "1"),
        ("Graph [ Node [ ID 1 ] Node [ ID 2 ] Edge [ Source 1 Target 2 Directed 1 ] ]", "1>2"),
        ("A survey\nof 2020\n*Vertices 2\n*Edges\n1 2\n", "1-2"),
        ("*Vertices 3\n*Arcslist\n1 -2 3\n", "1>2 1>3"),
        ('*Vertices 1\n1 "a &#34;b&#34;"\n', 'a "b"'),
        (MTX + "2 2 3\n1 2 0.1\n1 2 0.2\n2 1 0.3\n", "1-2"),
        (MTX + "2 2 3\n1 2 1\n2 1 1\n1 2 1\n", "1>2 2>1"),
        (MTX + "2 2 2\n1 2 1\n1 2 -1\n", "1 2"),
        (
            "mpc.bus = [1 1; 2 1; 3 1];\nmpc.branch = [\n"
            "1 2 1 / 3 max(1, 2) 0 0 0 0 0 0 1\n2 3 1 - 0.5 -2 1 1 1 1 1 1 0\n];",
            "1-2 3",
        ),
        ("mpc.bus = [];\nmpc.bus3p = [1 3; 2 1];\nmpc.line3p = [1 1 2 1 1 20/52];", "1-2"),
        (
            "mpc.bus = [1 1];\nmpc.branch = [];\nmpc.bus3p = [1 1; 2 1; 3 1];\n"
            "mpc.buslink = [1 1 1 1];\nmpc.xfmr3p = [1 1 2 1 0 1; 2 2 3 0 0 1];",
            "3p-1-3p-2 1-3p-1 3p-3",
        ),
        ("# a\nb\nc\n# b\nc\n", "a-b a-c b-c"),
        ("1\n2\n3\n#\n1 2\n", "1-2 3"),
        ("nodedef>name\na\nb\nedgedef>node1,node2,directed BOOLEAN\nb,a,true\n", "b>a"),
        ("a pp b c\nz\n", "a-b a-c z"),
        ("dl n=3\ndata:\n0 1 0\n1 0 1\n0 1 0\n", "1-2 2-3"),
        ("dl n=2 labels embedded\ndata:\na b\nb 1 0\na 0 0\n", "b>a"),
        ("dl n=3 format=upperhalf\ndata:\n0 1 0\n0 1\n0\n", "1-2 2-3"),
        ("dl n=3 format=nodelist1\nlabels: a,b,c\ndata:\n1 2 3\n2\n", "a>b a>c"),
        ("DL N=2\nFORMAT=EDGELIST1\nLABELS EMBEDDED:\nDATA:\nAnn Bob 2\nbob ann 2\n", "Ann-Bob"),
        ("LEDA.GRAPH\nvoid\nvoid\n2\n|{}|\n|{}|\n1\n1 2 0 |{}|\n", "1>2"),
    ],
    ids=lambda text: text[:40],
)
def test_text_formats(text, expected):
    assert sketch(read(text)) == expected


@pytest.mark.parametrize(
    ("document", "expected"),
    [
        ({"graph": {"nodes": {"a": {}, "b": {}}, "edges": AB}}, "a>b"),
        ({"graphs": [{"directed": False, "edges": AB}]}, "a-b"),
        ({"graph": {"edges": [AB[0] | {"directed": False}]}}, "a-b"),
        ({"options": {"type": "directed"}, "edges": AB}, "a>b"),
        ({"options": {"type": "undirected"}, "edges": AB}, "a-b"),
        ({"options": {"type": "mixed"}, "edges": [AB[0] | {"undirected": True}]}, "a-b"),
        ({"options": {"directed": True}, "edges": [{"v": "a", "w": "b"}]}, "a>b"),
        ({"Nodes": ["a", "b", "z"], "Edges": [["a", "b"]]}, "a-b z"),
        ({"a": [["b", 2]], "b": []}, "a-b"),
        ({"source": ["a", "b"], "target": ["b", "c"]}, "a-b b-c"),
        ([[1, 2, 3], [0], [0], [0]], "0-1 0-2 0-3"),
        (
            [{"data": d} for d in ({"id": "box"}, {"id": "a", "parent": "box"}, {"id": "b"}, *AB)],
            "a-b",
        ),
    ],
    ids=str,
)
def test_json(document, expected):
    assert sketch(read(json.dumps(document))) == expected


@pytest.mark.parametrize(
    ("text", "values"),
    [
        ("strict graph { a -- b [weight=1]; b -- a [weight=5] }", ["5"]),
        ("strict graph { a -- b [weight=1]; edge [weight=5]; a -- b }", ["1"]),
        ("graph { a -- b [weight=1]; a -- b [weight=5] }", ["1", "5"]),
        ("graph { subgraph s { edge [weight=2] } a -- b; subgraph s { b -- c } }", [None, "2"]),
        (
            '<gexf><graph><edges><edge source="a" target="b"/>'
            '<edge source="b" target="c" weight="3"/></edges></graph></gexf>',
            ["1", "3"],
        ),
        (SAMPLES["lgl"][0], ["2.50", None, "1"]),
        (SAMPLES["tgf"][0], ["2.50", None]),
        (SAMPLES["dl"][0], ["2.50", "1"]),
        (SAMPLES["leda"][0], ["2.50"]),
    ],
    ids=lambda text: str(text)[:40],
)
def test_weights(text, values):
    assert read(text).edge_attributes["weight"] == values


def test_a_sif_file_that_a_spreadsheet_has_saved():
    assert sketch(read('"a b",binds,c\nc,binds,d\n', "net.sif")) == "a b-c c-d"


def test_a_gdf_column_may_have_a_default():
    graph = read(SAMPLES["gdf"][0])
    assert graph.edge_attributes == {"length": ["2.50"], "color": ["1,2,3"]}
    assert graph.positions == {"Köln": (1, 2)}


@pytest.mark.parametrize(
    ("name", "text", "cause"),
    [
        ("a.lgl", "a b\n", "line 1: expected '# vertex'"),
        ("a.tgf", "1 a\n2 b\n", "no line with only '#'"),
        ("a.tgf", "1 a\n#\n1 2\n", "line 3: an edge leads to '2'"),
        ("a.gdf", "nodedef>name\na\n", "cut short"),
        ("a.sif", "a b\n", "line 1: expected a vertex, an interaction"),
        ("a.dl", "dl nr=2 nc=3\ndata:\n", "two-mode"),
        ("a.dl", "dl n=2\ndata:\n0 1\n1\n", "ends before"),
        ("a.dl", "dl n=2 format=blockmatrix\ndata:\n", "'blockmatrix' is not read"),
        ("a.gw", "LEDA.GRAPH\nvoid\nvoid\n-1\n2\n|{}|\n0\n", "line 7: expected a vertex"),
        ("a.json", '{"options": {"type": "one-way"}, "edges": []}', "'one-way' is none of"),
        ("a.json", '{"V": ["a", "b"], "E": [["a", "b"]]}', "expected an object"),
    ],
)
def test_broken_files(name, text, cause):
    assert cause in refusal(text, name)


def test_each_matrix_of_a_dl_file_is_a_graph():
    text = "dl n=2 nm=2\nrow labels:\na b\nlevel labels:\nkin work\ndata:\n0 1\n1 0\n0 0\n1 0\n"
    assert [(g.name, sketch(g)) for g in md.read_graphs(file(text))] == [
        ("kin", "a-b"),
        ("work", "b>a"),
    ]


def test_joined_molfiles_are_several_molecules():
    pytest.importorskip("rdkit")
    molfile = SAMPLES["sdf"][0].removesuffix("$$$$\n")
    graphs = md.read_graphs(file(molfile + molfile.replace("Köln", "two").replace(" H ", " N ")))
    assert [(g.name, sketch(g)) for g in graphs] == [("Köln", "0-1"), ("two", "0-1 1-2")]


@pytest.mark.parametrize("order", ["3", "4", "6"])
def test_tournaments_are_those_that_nauty_means(order):
    program = shutil.which("nauty-gentourng") or shutil.which("gentourng")
    if not program:
        pytest.skip("nauty is not installed")
    bits, digraph6 = (subprocess.check_output([program, flags, order]) for flags in ("-q", "-qz"))
    found, expected = ([set(g.edges) for g in md.read_graphs(file(t))] for t in (bits, digraph6))
    assert found == expected
