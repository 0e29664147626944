"""The public pictures of placement: one on the map, and the curve over all budgets."""

from __future__ import annotations

import math
from collections.abc import Iterable, Mapping
from typing import TYPE_CHECKING, Any

from ..._model import InvalidInput, Placement, Solution, Vertex
from ..._model.escape import printable
from ..._model.options import ProblemOptions, Unpack
from ..._model.words import counted, number
from ..._read.objects import as_graph
from ..._solve.confusion import radii, worst_pair
from ..files import FilePath
from . import check_can_draw, marked

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure


def draw_placement(
    G: Any,
    S: Placement | Solution | Iterable[Vertex],
    *,
    ax: Axes | None = None,
    path: FilePath | None = None,
    title: str | None = None,
    positions: Mapping[Vertex, tuple[float, float]] | None = None,
    labels: bool | None = None,
    seed: int = 0,
    unit: str = "",
    **problem: Unpack[ProblemOptions],
) -> Figure:
    """Draw the sensors `S` on the network, with the worst pair that they confuse.

    Each vertex has the colour of the distance to the farthest one that it can be mistaken for.
    Pass the problem options that you passed to `place`. `unit` names the unit of the distances,
    such as `"m"`, and the other arguments are those of `draw`.

    Example:
        >>> import metricdim as md
        >>> ring = [(i, (i + 1) % 12) for i in range(12)]
        >>> best = md.place(ring, 2, tolerance=0.5)
        >>> figure = md.draw_placement(ring, best, tolerance=0.5, path="ring.svg")
    """
    check_can_draw(path)
    from . import canvas, layout, placement_picture

    graph = as_graph(G, problem.get("weight"))
    landmarks = marked(graph, S)
    options: Any = {**problem, "relax": None}  # the picture shows near pairs too
    radius, pair = worst_pair(graph, graph._names(landmarks), None, **options)
    if isinstance(S, Placement) and S.radius != radius:
        raise InvalidInput(
            f"the placement has radius {number(S.radius)}, but {number(radius)} with these "
            "options: pass the same weight, tolerance and variant as to place"
        )
    each = list(radii(graph, graph._names(landmarks), **options).values())
    points = layout.points_for(graph, positions, graph.positions, seed)
    unit = printable(unit) or ("hops" if problem.get("weight") is None else "")

    def distance(value: Any) -> str:
        return f"{canvas.rounded(float(value))} {unit}".strip()

    if title is None:
        s = "s" if len(landmarks) == 1 else ""
        claims = {0: f"locate{s} a source exactly", math.inf: f"leave{s} some sources unlocated"}
        claim = claims.get(radius) or f"locate{s} a source to within {distance(radius)}"
        title = f"{counted(len(landmarks), 'sensor')} {claim}"
        if isinstance(S, Placement):
            bound = f"lower bound {distance(S.lower_bound)}"
            title += " (proven best)" if S.optimal else f" (not proven best; {bound})"
    tolerance, cap = options.get("tolerance"), options.get("truncate")
    spare = options.get("redundancy", 1) - 1
    assumed = [f"Readings within ±{distance(tolerance)}" if tolerance else "Exact readings"]
    assumed += ["start time unknown"] * (options.get("variant") == "doubly")
    assumed += [] if cap is None else [f"range {distance(cap)}"]
    assumed += [f"any {counted(spare, 'sensor')} may fail"] * bool(spare)

    ends = graph._indices(pair or (), "pair")
    picture = placement_picture.PlacementPicture(graph, points, landmarks, each, ends, unit)
    figure = picture.draw(ax, title, ", ".join(assumed), labels, on_screen=path is None)
    return canvas.saved(figure, path)


def draw_trade_off(
    placements: Iterable[Placement],
    *,
    ax: Axes | None = None,
    path: FilePath | None = None,
    title: str = "How closely each budget locates a source",
    unit: str = "",
) -> Figure:
    """Draw what `trade_off` returns: the radius against the budget, with any unproven gap.

    Example:
        >>> import metricdim as md
        >>> ring = [(i, (i + 1) % 12) for i in range(12)]
        >>> figure = md.draw_trade_off(md.trade_off(ring, 4, tolerance=0.5), path="curve.svg")
    """
    check_can_draw(path)
    from . import canvas, trade_off_picture

    points = list(placements) if isinstance(placements, Iterable) else []
    if not points or not all(isinstance(point, Placement) for point in points):
        raise InvalidInput("placements must be a list of at least one, as trade_off returns")
    figure = trade_off_picture.draw(points, ax, title, printable(unit), on_screen=path is None)
    return canvas.saved(figure, path)
