"""The picture of a graph with its landmarks."""

import math
from collections.abc import Mapping
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.collections import LineCollection, PolyCollection
from matplotlib.colors import to_rgba_array
from matplotlib.figure import Figure

from ..._model import Graph, Vertex
from ..._model.escape import printable
from ..._model.variants import METRIC, VARIANTS, traits_of
from ..._model.words import number, shortened
from ..._solve.codes import distance_codes
from . import canvas, layout
from .canvas import AS_TEXT, INK, LANDMARK
from .colouring import Colouring
from .labels import Labeller, text_size
from .layout import Points
from .molecule import Formula

_MOST_NAMES = 80
_MOST_LANDMARK_NAMES = 20
_MOST_CODES, _LONGEST_CODE = 36, 5
_LONGEST_NAME = 24
_NAME_SIZE, _CODE_SIZE = 7.5, 7.0


class GraphPicture:
    """Vertices are indices into the graph throughout."""

    def __init__(
        self,
        graph: Graph,
        landmarks: list[int],
        molecule: Formula | None,
        positions: Mapping[Vertex, tuple[float, float]] | None,
        seed: int,
    ) -> None:
        self._graph, self._landmarks, self._molecule = graph, landmarks, molecule
        self._edges = graph._simple_edges.astype(np.intp)
        names = molecule.names if molecule else graph.vertices
        self._names = [shortened(printable(name), _LONGEST_NAME) for name in names]
        own = molecule.positions if molecule else graph.positions
        self._points = layout.points_for(graph, positions, own, seed)
        self._colours = Colouring(graph)
        self._vertex_codes: dict[int, str] = {}
        self._edge_codes: dict[tuple[int, ...], str] = {}
        self._caption = ""

    def has_room_for_codes(self, variant: str) -> bool:
        traits = VARIANTS.get(variant, METRIC)
        count = len(self._names) * traits.of_vertices + len(self._edges) * traits.of_edges
        return count <= _MOST_CODES and 0 < len(self._landmarks) <= _LONGEST_CODE

    def add_codes(self, options: Mapping[str, Any]) -> None:
        graph, variant = self._graph, traits_of(options["variant"])
        codes = distance_codes(graph, graph._names(self._landmarks), **options)
        for i, (item, code) in enumerate(codes.items()):
            text = shortened(",".join("∞" if d == math.inf else number(d) for d in code[:40]), 60)
            text = f"{{{text}}}" if variant.sorts_codes else f"({text})"
            if not variant.of_vertices or i >= len(graph.vertices):
                self._edge_codes[tuple(graph._indices(item, "edge"))] = text
            else:
                self._vertex_codes[graph._index[item]] = text
        unit = "hops" if options["weight"] is None else f"distances ({options['weight']})"
        unit = "signals" if variant.has_reach else unit
        sources = ", ".join(self._names[v] for v in self._landmarks)
        cap = "" if options["truncate"] is None else f", capped at {options['truncate']}"
        self._caption = shortened(printable(f"Codes: {unit} from {sources}{cap}"), 110)

    def draw(self, given: object, title: str, labels: bool | None, *, on_screen: bool) -> Figure:
        n = len(self._names)
        named = self._named(labels)
        ax = canvas.axes(given, *self._inches(), on_screen=on_screen)
        beside = self._vertex_codes or (named and max(len(self._names[v]) for v in named) > 3)
        spots = canvas.frame(ax, self._points, margin=36 if beside else 14)

        room = math.sqrt(np.prod(canvas.size_in_points(ax)) / max(n, 1))
        radius = float(np.clip(room / 13, 0.35, 4))
        fitted = self._radius_around_names(spots) if len(named) == n else None
        radii = np.full(n, fitted or radius)
        if not fitted:
            radii[self._landmarks] = np.clip(2.4 * radius, 1.6, 6)
        self._draw_edges(ax, spots, radii, width=float(np.clip(room / 22, 0.25, 1.5)))
        self._draw_vertices(ax, radii, hollow=fitted is not None)
        if fitted:
            self._write_names_inside(ax)
        self._write_labels(ax, spots, radii, [] if fitted else named)

        keys = dict(self._colours.keys)
        if set(self._colours.amalgamation) - set(self._landmarks) and radius > 1:
            keys["amalgamation vertex"] = canvas.marker_key("s", "white", size=6)
        if self._landmarks:
            keys["landmark"] = canvas.marker_key("h" if fitted else "^", LANDMARK, size=8.5)
        return canvas.finish(ax, title, keys, self._caption)

    def _named(self, labels: bool | None) -> list[int]:
        if labels or (labels is None and len(self._names) <= _MOST_NAMES):
            return list(range(len(self._names)))
        few = labels is None and len(self._landmarks) <= _MOST_LANDMARK_NAMES
        return self._landmarks if few else []

    def _inches(self) -> tuple[float, float]:
        side = float(np.clip(2.2 + 0.9 * math.sqrt(len(self._names)), 3, 7.5))
        width, height = np.ptp(self._points, axis=0) if self._names else (0, 0)
        shape = float(np.clip(height / width if width else 1, 0.25, 1.25))
        return max(side / max(shape, 1), 5), side * min(shape + 0.08, 1)

    def _radius_around_names(self, spots: Points) -> float | None:
        """The radius of markers with the names inside, if there is room for such."""
        if not 0 < len(spots) <= _MOST_NAMES:
            return None
        radius = max(7.0, *(text_size(name, _NAME_SIZE)[0] / 2 + 2.5 for name in self._names))
        apart = np.linalg.norm(spots[:, None] - spots, axis=2) + np.diag([np.inf] * len(spots))
        return radius if radius <= 12 and apart.min() > 2.2 * radius else None

    def _draw_edges(self, ax: Axes, spots: Points, radii: Points, width: float) -> None:
        tails, heads = spots[self._edges[:, 0]], spots[self._edges[:, 1]]
        along = (heads - tails) / np.linalg.norm(heads - tails, axis=1, keepdims=True).clip(1e-9)
        across = along[:, ::-1] * (1, -1)
        lines, colours = np.stack([tails, heads], axis=1), self._colours.edges
        if self._molecule:
            orders = [self._molecule.orders.get(frozenset(e), 1) for e in self._edges.tolist()]
            strokes = [(i, k - (o - 1) / 2) for i, o in enumerate(orders) for k in range(o or 1)]
            lines = np.array([lines[i] + 2.4 * width * shift * across[i] for i, shift in strokes])
            colours = [colours[i] for i, _ in strokes]
        # The denser the graph, the fainter its edges.
        alpha = float(np.clip(1.6 * len(spots) / max(len(tails), 1), 0.12, 1))
        style: dict[str, Any] = {"color": _rgba(colours), "alpha": alpha, "zorder": 1}
        segments = canvas.to_data(ax, lines.reshape(-1, 2, 2))
        ax.add_collection(LineCollection(list(segments), lw=width, **style), autolim=False)
        if self._graph.directed:
            tips = heads - along * (radii[self._edges[:, 1], None] + width / 2)
            backs, wings = tips - 4.5 * width * along, 1.7 * width * across
            arrows = canvas.to_data(ax, np.stack([tips, backs + wings, backs - wings], axis=1))
            ax.add_collection(PolyCollection(list(arrows), lw=0, **style), autolim=False)

    def _draw_vertices(self, ax: Axes, radii: Points, *, hollow: bool) -> None:
        def mark(which: list[int], marker: str, scale: float, face: Any, edge: Any) -> None:
            if which:
                sizes = (2 * scale * radii[which]) ** 2
                widths = np.clip(radii[which] / 5, 0.15, 1.1)
                x, y = self._points[which].T
                ax.scatter(x, y, sizes, marker=marker, fc=face, ec=edge, lw=widths, zorder=3)

        squares = set(self._colours.amalgamation) if radii.min(initial=2) > 1 else set()
        plain = sorted(set(range(len(radii))) - squares - set(self._landmarks))
        colours = _rgba([self._colours.vertices[v] for v in plain])
        mark(plain, "o", 1, "white" if hollow else colours, colours)
        mark(sorted(squares - set(self._landmarks)), "s", 0.92, "white", INK)
        mark(self._landmarks, "h" if hollow else "^", 1.15 if hollow else 1, LANDMARK, INK)

    def _write_names_inside(self, ax: Axes) -> None:
        for v, (name, (x, y)) in enumerate(zip(self._names, self._points, strict=True)):
            colour = "white" if v in self._landmarks else INK
            style = {"ha": "center", "va": "center_baseline", "zorder": 4, **AS_TEXT}
            ax.text(x, y, name, fontsize=_NAME_SIZE, color=colour, **style)

    def _write_labels(self, ax: Axes, spots: Points, radii: Points, named: list[int]) -> None:
        lines = {v: [self._names[v]] for v in named}
        for v, code in self._vertex_codes.items():
            lines.setdefault(v, []).append(code)
        if not lines and not self._edge_codes:
            return
        labeller = Labeller(ax, spots, radii, spots[self._edges])
        landmarks = set(self._landmarks)
        for v in sorted(lines, key=lambda v: v not in landmarks):
            colour = canvas.LANDMARK_TEXT if v in landmarks else INK
            size = _CODE_SIZE if self._vertex_codes else _NAME_SIZE
            labeller.add("\n".join(lines[v]), spots[v], radii[v], size, colour)
        for ends, code in self._edge_codes.items():
            labeller.add(code, spots[list(ends)].mean(axis=0), 1, _CODE_SIZE, canvas.EDGE_TEXT)


def _rgba(colours: list[str]) -> Any:
    """matplotlib converts a long list of colours slowly, though only a few differ."""
    distinct, which = np.unique(colours, return_inverse=True)
    return to_rgba_array(distinct.tolist())[which]
