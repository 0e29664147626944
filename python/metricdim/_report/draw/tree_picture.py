"""The picture of the EBC tree: in labelled layers while it is small, and in rings beyond."""

import math
from collections import defaultdict
from dataclasses import dataclass
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.collections import LineCollection
from matplotlib.colors import to_rgb
from matplotlib.figure import Figure

from ..._model import Graph, Vertex
from ..._model.escape import printable
from ..._model.words import KIND_NAMES, counted, shortened
from ..._solve.decompose import decompose
from . import canvas
from .canvas import AS_TEXT, GREY, INK, KIND_COLOURS, LANDMARK
from .layout import Points

_MOST_BOXES_ACROSS, _MOST_LAYERS = 12, 17
_MARKERS = {"ebc": "o", "bridge": "D", "leg": "o", "vertex": "s"}


@dataclass
class _Node:
    kind: str
    """That of a component, or "vertex" for an amalgamation vertex."""
    vertices: tuple[Vertex, ...]
    landmarks: int
    parent: int | None = None
    depth: int = 0


class TreePicture:
    """A disconnected graph has several trees, which stand side by side."""

    def __init__(self, graph: Graph, landmarks: set[Vertex]) -> None:
        tree = decompose(graph)
        parts = [(str(c.kind), c.vertices) for c in tree.components]
        parts.sort(key=lambda part: (part[0] != "ebc", -len(part[1])))
        parts += [("vertex", (v,)) for v in tree.amalgamation_vertices]
        self._nodes = [_Node(kind, vs, len(landmarks.intersection(vs))) for kind, vs in parts]
        self._preorder = self._root()
        self._leaves = len(self._nodes) - len({node.parent for node in self._nodes} - {None})
        self._layers = max((node.depth for node in self._nodes), default=0) + 1

    def _root(self) -> list[int]:
        """Give each node its parent and depth. Return the nodes with parents before children."""
        nodes = self._nodes
        amalgamations = {
            node.vertices[0]: i for i, node in enumerate(nodes) if node.kind == "vertex"
        }
        neighbours = defaultdict(list)
        for i in range(len(nodes) - len(amalgamations)):
            for amalgamation in (amalgamations[v] for v in nodes[i].vertices if v in amalgamations):
                neighbours[i].append(amalgamation)
                neighbours[amalgamation].append(i)
        order: dict[int, None] = {}
        for root in range(len(nodes)):
            stack = [] if root in order else [root]
            while stack:
                order[i := stack.pop()] = None
                for child in reversed(neighbours[i]):
                    if child != nodes[i].parent:
                        nodes[child].parent, nodes[child].depth = i, nodes[i].depth + 1
                        stack.append(child)
        return list(order)

    def _spread(self, leaf_widths: Points) -> Points:
        """Centre each node over the leaves below it, on a scale from 0 to 1."""
        widths, left, total = np.zeros(len(self._nodes)), np.zeros(len(self._nodes)), 0.0
        for i in reversed(self._preorder):
            if not widths[i]:
                widths[i], total = leaf_widths[i], total + leaf_widths[i]
            if (parent := self._nodes[i].parent) is not None:
                widths[parent] += widths[i]
            left[i] = total
        return 1 - (left - widths / 2) / (total or 1)

    def draw(self, given: object, title: str, *, on_screen: bool) -> Figure:
        nodes = self._nodes
        depths = np.array([node.depth for node in nodes], float)
        links = [(i, node.parent) for i, node in enumerate(nodes) if node.parent is not None]
        child, parent = np.array(links, int).reshape(-1, 2).T
        if self._leaves <= _MOST_BOXES_ACROSS and self._layers <= _MOST_LAYERS:
            inches = max(0.92 * self._leaves, 3), 0.56 * self._layers + 0.2
            ax = canvas.axes(given, *inches, on_screen=on_screen)
            points = np.column_stack([self._spread(np.ones(len(nodes))), -depths])
            canvas.frame(ax, points, margin=32, stretch=True)
            lines = np.stack([points[child], points[parent]], axis=1)
            self._draw_boxes(ax, points)
            keys, caption = {}, ""
        else:
            ax = canvas.axes(given, 7, 7, on_screen=on_screen)
            # Rings of equal area leave the crowded inner layers room. Several roots share one.
            rings = np.sqrt(depths + (len(nodes) - len(links) > 1))
            girths = np.array([len(node.vertices) ** 0.25 + bool(node.landmarks) for node in nodes])
            turns = 2 * math.pi * self._spread(girths / rings.clip(1))
            points = _polar(rings, turns)
            canvas.frame(ax, points, margin=14)
            lines = _curves(rings, turns, child, parent)
            keys = self._draw_dots(ax, points)
            caption = "Larger components have larger dots. A number counts landmarks."
        width = float(np.clip(9 / math.sqrt(len(nodes) + 1), 0.15, 0.9))
        ax.add_collection(LineCollection(list(lines), color=GREY, lw=width, zorder=0), False)
        return canvas.finish(ax, title, keys, caption)

    def _draw_boxes(self, ax: Axes, points: Points) -> None:
        # The caller's axes may be smaller than the tree would like.
        wanted = np.array([64 * max(self._leaves, 1), 38 * self._layers])
        size = 7.5 * min(1, *(canvas.size_in_points(ax) / wanted))
        for node, (x, y) in zip(self._nodes, points, strict=True):
            box: dict[str, Any] = {"boxstyle": "square,pad=0.35", "fc": "white", "ec": INK}
            if node.kind == "vertex":
                lines = [shortened(printable(node.vertices[0]), 12)]
                lines += ["landmark"] * node.landmarks
            else:
                colour = KIND_COLOURS[node.kind]
                tint = tuple(0.85 + 0.15 * channel for channel in to_rgb(colour))
                box = {"boxstyle": "round,pad=0.4", "fc": tint, "ec": colour}
                lines = [KIND_NAMES[node.kind]]
                lines += [f"{len(node.vertices):,} vertices"] * (node.kind != "bridge")
                lines += [counted(node.landmarks, "landmark")] * (node.landmarks > 0)
            box["lw"] = 1.8 if node.landmarks else 0.7
            style = {"ha": "center", "va": "center", "color": INK, **AS_TEXT}
            ax.text(x, y, "\n".join(lines), fontsize=size, bbox=box, **style)

    def _draw_dots(self, ax: Axes, points: Points) -> dict[str, Any]:
        nodes = self._nodes
        unit = float(np.clip(7000 / len(nodes), 0.6, 30))
        areas = np.array([min(unit * math.sqrt(len(node.vertices)), 700) for node in nodes])
        keys = {}
        for kind, name in {**KIND_NAMES, "vertex": "amalgamation vertex"}.items():
            if which := [i for i, node in enumerate(nodes) if node.kind == kind]:
                marker, face = _MARKERS[kind], KIND_COLOURS.get(kind, "white")
                edge, scale = INK if kind == "vertex" else face, 1 if marker == "o" else 0.55
                x, y = points[which].T
                ax.scatter(x, y, scale * areas[which], marker=marker, fc=face, ec=edge, lw=0.4)
                keys[name] = canvas.marker_key(marker, face, edge, size=6)
        if holders := [i for i, node in enumerate(nodes) if node.landmarks]:
            x, y = points[holders].T
            halo = (np.sqrt(areas[holders]) + math.sqrt(unit)) ** 2
            ax.scatter(x, y, halo, fc="none", ec=LANDMARK, lw=min(unit / 6, 1.2))
            keys["holds landmarks"] = canvas.marker_key("o", "white", LANDMARK, size=9)
            for i in (i for i in holders if areas[i] > 200):
                (x, y), count = points[i], str(nodes[i].landmarks)
                ax.text(x, y, count, fontsize=7.5, ha="center", va="center_baseline", c="white")
        return keys


def _polar(rings: Points, turns: Points) -> Points:
    return np.stack([rings * np.sin(turns), rings * np.cos(turns)], axis=-1)


def _curves(rings: Points, turns: Points, child: Any, parent: Any) -> Points:
    """Links that follow the rings, since a straight one could cut across the middle."""
    along = np.linspace(0, 1, 12)
    start = np.where(rings[parent] > 0, turns[parent], turns[child])[:, None]
    ring = rings[parent, None] + (rings[child] - rings[parent])[:, None] * along
    return _polar(ring, start + (turns[child, None] - start) * along**2 * (3 - 2 * along))
