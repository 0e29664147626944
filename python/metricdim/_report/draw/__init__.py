"""Pictures of a graph and of its EBC tree. matplotlib is imported only when one is drawn."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from typing import TYPE_CHECKING, Any

from ..._model import Graph, Placement, Solution, Vertex
from ..._model.errors import require
from ..._model.solution import verdict
from ..._model.variants import Variant
from ..._read.objects import as_graph
from ..files import FilePath, check_writable, picture_format

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure


def draw(
    G: Any,
    solution: Solution | Placement | Iterable[Vertex] | None = None,
    *,
    ax: Axes | None = None,
    path: FilePath | None = None,
    title: str | None = None,
    positions: Mapping[Vertex, tuple[float, float]] | None = None,
    labels: bool | None = None,
    codes: bool | None = None,
    seed: int = 0,
    variant: Variant = "metric",
    weight: str | None = None,
    truncate: float | None = None,
    reach: float | None = None,
) -> Figure:
    """Draw a graph with its landmarks marked and its components coloured.

    Args:
        G: Any graph that `solve` takes, but not a distance matrix.
        solution: A `Solution`, or any collection of vertices to mark.
        ax: The axes to draw on. By default, those of a new figure.
        path: A `.svg`, `.png` or `.pdf` file to save the figure to.
        title: By default, what the solution proves.
        positions: `(x, y)` by vertex. By default the graph's own coordinates, RDKit's depiction
            of a molecule, or a layout computed from `seed`.
        labels: Whether to name the vertices. By default, as many as stay readable.
        codes: Whether to show distance codes. By default, only on small graphs.
        seed: Picks among the computed layouts.
        variant, weight, truncate, reach: What the codes measure, as for `distance_codes`.

    Example:
        >>> import metricdim as md
        >>> square = [(0, 1), (1, 2), (2, 3), (3, 0)]
        >>> figure = md.draw(square, md.solve(square), path="square.svg")
    """
    check_can_draw(path)
    from . import canvas, graph_picture, molecule

    graph = as_graph(G, weight=weight)
    options = {"variant": variant, "weight": weight, "truncate": truncate, "reach": reach}
    picture = graph_picture.GraphPicture(
        graph, marked(graph, solution), molecule.formula(G, graph), positions, seed
    )
    if codes or (codes is None and picture.has_room_for_codes(variant)):
        picture.add_codes(options)
    figure = picture.draw(ax, _title(title, solution), labels, on_screen=path is None)
    return canvas.saved(figure, path)


def draw_tree(
    G: Any,
    solution: Solution | Placement | Iterable[Vertex] | None = None,
    *,
    ax: Axes | None = None,
    path: FilePath | None = None,
    title: str | None = None,
) -> Figure:
    """Draw the EBC tree, rooted at the largest component, with the landmarks that each holds.

    The tree joins every component to the amalgamation vertices in it. The arguments are those of
    `draw`.

    Example:
        >>> import metricdim as md
        >>> bowtie = [(0, 1), (1, 2), (2, 0), (2, 3), (3, 4), (4, 2)]
        >>> figure = md.draw_tree(bowtie, md.solve(bowtie), path="tree.svg")
    """
    check_can_draw(path)
    from . import canvas, tree_picture

    graph = as_graph(G)
    picture = tree_picture.TreePicture(graph, set(graph._names(marked(graph, solution))))
    figure = picture.draw(ax, _title(title, solution), on_screen=path is None)
    return canvas.saved(figure, path)


def check_can_draw(path: FilePath | None) -> None:
    """Fail before any work is done if the picture could not be made or saved."""
    if path is not None:
        picture_format(path)
        check_writable(path)
    require("matplotlib", "plot", "Drawing")


def marked(graph: Graph, solution: Solution | Placement | Iterable[Vertex] | None) -> list[int]:
    landmarks: Any = () if solution is None else getattr(solution, "landmarks", solution)
    return list(dict.fromkeys(graph._indices(landmarks, "landmarks")))


def _title(title: str | None, solution: object) -> str:
    if title is not None:
        return title
    text = verdict(solution) if isinstance(solution, Solution) else ""
    return text[:1].upper() + text[1:]
