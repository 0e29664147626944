import io
import itertools
import sys
from dataclasses import replace
from pathlib import Path
from xml.etree import ElementTree

import metricdim as md
import networkx as nx
import numpy as np
import pytest
from matplotlib import pyplot
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.collections import PathCollection
from matplotlib.colors import to_hex
from matplotlib.figure import Figure
from matplotlib.text import Text
from metricdim._report.draw.canvas import LANDMARK
from rdkit import Chem

EXAMPLES = Path(__file__).parents[2] / "examples"
VILLAGE = md.read_graph(EXAMPLES / "village.inp")


@pytest.fixture
def ax():
    figure = Figure(figsize=(8, 7))
    FigureCanvasAgg(figure)
    return figure.add_subplot()


def texts(ax):
    return [text.get_text() for text in ax.texts]


def dots(ax, colour=None):
    return {
        tuple(point)
        for markers in ax.collections
        if isinstance(markers, PathCollection)
        and colour in (None, to_hex(markers.get_facecolor()[0]).upper())
        for point in markers.get_offsets().tolist()
    }


def test_landmarks_are_marked_at_the_files_coordinates(ax):
    assert md.draw(VILLAGE, ["H", "M"], ax=ax) is ax.figure
    assert dots(ax) == set(VILLAGE.positions.values())
    assert dots(ax, LANDMARK) == {(950, 410), (420, 40)}
    legend = [text.get_text() for text in ax.get_legend().get_texts()]
    assert legend == ["EBC", "bridge", "leg", "amalgamation vertex", "landmark"]


def test_a_vertex_without_coordinates_joins_its_neighbour(ax):
    positions = {v: xy for v, xy in VILLAGE.positions.items() if v != "O"}
    md.draw(replace(VILLAGE, positions=positions), ["O"], ax=ax)
    (point,) = dots(ax, LANDMARK)
    assert min(positions, key=lambda v: np.hypot(*np.subtract(positions[v], point))) == "I"


def test_small_graphs_show_codes(ax):
    md.draw(nx.cycle_graph(5), [0, 1], ax=ax)
    assert {"(0,1)", "(1,0)", "(2,1)", "(2,2)", "(1,2)"} <= set(texts(ax))


def test_edge_variants_show_the_codes_of_edges(ax):
    md.draw(nx.path_graph("abcd"), ["a"], ax=ax, variant="edge")
    assert sorted(texts(ax)) == ["(0)", "(1)", "(2)", "a", "b", "c", "d"]


def test_labels_do_not_overlap(ax):
    graph = nx.les_miserables_graph()
    md.draw(graph, ["Valjean"], ax=ax)
    ax.figure.canvas.draw()
    boxes = [Text.get_window_extent(text) for text in ax.texts]
    assert len(boxes) > 0.75 * len(graph)
    assert not any(a.overlaps(b) for a, b in itertools.combinations(boxes, 2))


def test_a_computed_layout_follows_distances(ax):
    md.draw(nx.cycle_graph(12), ax=ax)
    points = np.array(list(dots(ax)))
    radii = np.linalg.norm(points - points.mean(axis=0), axis=1)
    assert radii.max() < 1.1 * radii.min()


def test_molecules_show_their_atoms_and_stay_unchanged(ax):
    molecule = Chem.MolFromSmiles("Oc1ccncc1")
    md.draw(molecule, ax=ax)
    assert texts(ax) == ["O0", "C1", "C2", "C3", "N4", "C5", "C6"]
    assert len(ax.collections[0].get_segments()) == 7 + 3  # three bonds are double
    assert molecule.GetNumConformers() == 0


def test_the_tree_names_components_and_counts_landmarks(ax):
    md.draw_tree(VILLAGE, ["B", "H", "M"], ax=ax)
    assert sorted(texts(ax)) == [
        "D",
        "E",
        "EBC\n5 vertices\n1 landmark",
        "EBC\n9 vertices\n1 landmark",
        "G",
        "bridge",
        "leg\n2 vertices",
        "leg\n2 vertices\n1 landmark",
    ]


@pytest.mark.parametrize("draw", [md.draw, md.draw_tree])
def test_names_stay_text_in_svg(draw, tmp_path):
    name = r"$\x<b>&$"
    draw(nx.star_graph([name, "\x00\x1b", "c", "d"]), [name], path=tmp_path / "g.svg")
    shown = [node.text for node in ElementTree.parse(tmp_path / "g.svg").iterfind(".//{*}text")]
    assert name in shown


@pytest.mark.parametrize(
    ("name", "start"), [("g.png", b"\x89PNG"), ("g.PDF", b"%PDF"), ("g.svg", b"<?xml")]
)
def test_files_repeat_exactly(tmp_path, name, start):
    contents = set()
    for _ in range(2):
        md.draw(nx.bull_graph(), [3, 4], path=tmp_path / name)
        contents.add((tmp_path / name).read_bytes())
    (content,) = contents
    assert content.startswith(start)


AWKWARD = {
    "empty": nx.Graph(),
    "one vertex": nx.empty_graph(1),
    "no edges": nx.empty_graph(5),
    "a loop": nx.Graph([(0, 0), (0, 1)]),
    "path": nx.path_graph(9),
    "forest": nx.disjoint_union_all([nx.star_graph(3)] * 9),
    "star": nx.star_graph(1600),
    "many components": nx.disjoint_union_all([nx.path_graph(3)] * 600),
    "large": nx.random_labeled_tree(8000, seed=1),
}


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("name", AWKWARD)
def test_awkward_graphs(name, ax):
    graph = AWKWARD[name]
    md.draw(graph, list(graph)[:1], ax=ax)
    assert len(dots(ax)) == len(graph)
    assert np.isfinite(list(dots(ax))).all()
    md.draw_tree(graph, list(graph)[:1], ax=ax)
    assert np.isfinite([ax.get_xlim(), ax.get_ylim()]).all()


def test_directed_edges_have_arrows(ax):
    md.draw(nx.DiGraph([(0, 1), (1, 2), (2, 1)]), [0], ax=ax)
    assert len(ax.collections[1].get_paths()) == 3


def test_only_a_figure_without_a_path_is_left_open(tmp_path):
    pyplot.switch_backend("agg")
    pyplot.close("all")
    md.draw([(0, 1)], path=tmp_path / "g.svg")
    assert not pyplot.get_fignums()
    assert md.draw([(0, 1)]) is pyplot.gcf()
    pyplot.close("all")


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        ({"solution": [7]}, "not a vertex"),
        ({"path": "g.bmp"}, r"\.svg"),
        ({"ax": "left"}, "Axes"),
        ({"positions": {0: (1, 2, 3)}}, "two numbers"),
        ({"positions": {"other": (1, 2)}}, "any vertex"),
        ({"seed": -1}, "seed"),
    ],
)
def test_bad_arguments(options, cause):
    with pytest.raises(md.InvalidInput, match=cause):
        md.draw([(0, 1)], **options)


def test_without_matplotlib_the_extra_is_named(monkeypatch):
    monkeypatch.setitem(sys.modules, "matplotlib", None)
    with pytest.raises(md.MissingExtra, match=r"\.\[plot\]"):
        md.draw([(0, 1)])


def test_a_molecule_from_a_file_shows_its_heavy_atoms(ax):
    md.draw(md.read_graph(io.StringIO("[H]Oc1ccncc1\n"), format="smiles"), ax=ax)
    assert texts(ax) == ["O0", "C1", "C2", "C3", "N4", "C5", "C6"]
    assert len(ax.collections[0].get_segments()) == 7 + 3


def test_the_largest_component_of_a_salt_keeps_its_atoms(ax):
    salt = md.read_graph(io.StringIO("[Na+].[O-]C=O\n"), format="smiles")
    md.draw(salt.largest_component(), ax=ax)
    assert texts(ax) == ["O1", "C2", "O3"]
    assert len(ax.collections[0].get_segments()) == 2 + 1
