"""The map of a network, coloured by how closely its landmarks locate each vertex."""

import math
from typing import Any

import matplotlib as mpl
import numpy as np
from matplotlib.axes import Axes
from matplotlib.cm import ScalarMappable
from matplotlib.collections import LineCollection
from matplotlib.colors import LinearSegmentedColormap, Normalize
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.ticker import MaxNLocator

from ..._model import Graph
from ..._model.escape import printable
from ..._model.words import counted, shortened
from . import canvas
from .canvas import AS_TEXT, INK
from .labels import Labeller
from .layout import Points

_PIPE, _EXACT = "#B4BAC2", "#8794A3"
_SENSOR, _SENSOR_TEXT = canvas.EBC_COLOURS[0], canvas.EDGE_TEXT
# Darker is worse, so the order survives printing in grey. The palest shades vanish on paper.
_SHADES = LinearSegmentedColormap.from_list(
    "radius", mpl.colormaps["YlOrRd"](np.linspace(0.2, 1, 32))
)
_MOST_NAMES, _MOST_LANDMARK_NAMES, _LONGEST_NAME = 40, 30, 24


class PlacementPicture:
    """Vertices are indices. `radii` has, for each, the distance of the farthest that it may be."""

    def __init__(
        self,
        graph: Graph,
        points: Points,
        landmarks: list[int],
        radii: list[float],
        pair: list[int],
        unit: str,
    ) -> None:
        self._graph, self._points, self._landmarks = graph, points, landmarks
        self._radii, self._pair, self._unit = np.array(radii, float), pair, unit
        self._edges = graph._simple_edges.astype(np.intp)

    def draw(
        self, given: object, title: str, caption: str, labels: bool | None, *, on_screen: bool
    ) -> Figure:
        ax = canvas.axes(given, *self._inches(), on_screen=on_screen)
        finite = self._radii[np.isfinite(self._radii)]
        scale = ScalarMappable(Normalize(0, finite.max(initial=0) or 1), _SHADES)
        if finite.any():
            self._add_colour_bar(ax, scale, is_whole=bool((finite % 1 == 0).all()))
        spots = canvas.frame(ax, self._points, margin=26)
        room = math.sqrt(np.prod(canvas.size_in_points(ax)) / max(len(spots), 1))
        dot = float(np.clip(0.55 * math.sqrt(room), 0.7, 5))
        pipes = list(self._points[self._edges])
        width = float(np.clip(room / 20, 0.3, 1.6))
        ax.add_collection(LineCollection(pipes, lw=width, color=_PIPE, zorder=1), autolim=False)

        keys: dict[str, Line2D] = {}
        sizes = np.where(self._radii > 0, dot, 0.55 * dot)
        sizes[self._landmarks] = max(5.5, 1.3 * dot)
        sizes[self._pair] = max(7, 1.9 * dot)
        self._draw_landmarks(ax, max(5.5, 1.3 * dot), keys)
        self._draw_vertices(ax, scale, dot, keys)
        if self._pair:
            self._draw_pair(ax, sizes[self._pair[0]], keys)
        self._write_labels(ax, spots, sizes, labels)
        return canvas.finish(ax, title, keys, caption)

    def _inches(self) -> tuple[float, float]:
        side = float(np.clip(3 + 0.6 * math.sqrt(len(self._points)), 4, 7.5))
        width, height = np.ptp(self._points, axis=0) if len(self._points) else (0, 0)
        shape = float(np.clip(height / width if width else 1, 0.4, 1.25))
        return max(side / max(shape, 1), 5.5) + 1, side * min(shape + 0.05, 1)

    def _add_colour_bar(self, ax: Axes, scale: ScalarMappable, *, is_whole: bool) -> None:
        bar = ax.figure.colorbar(scale, ax=ax, fraction=0.1, pad=0.01, shrink=0.6, aspect=24)
        unit = f" ({self._unit})" if self._unit else ""
        bar.set_label(f"Located to within{unit}", fontsize=8.5, color=INK, **AS_TEXT)
        bar.locator = MaxNLocator(6, integer=is_whole, steps=[1, 2, 2.5, 5, 10])
        bar.ax.yaxis.set_major_formatter(lambda value, _: canvas.rounded(value))
        bar.ax.tick_params(labelsize=8, length=2, width=0.5, colors=INK)
        bar.ax.spines["outline"].set_visible(False)

    def _draw_landmarks(self, ax: Axes, size: float, keys: dict[str, Line2D]) -> None:
        if self._landmarks:
            x, y = self._points[self._landmarks].T
            ax.scatter(x, y, (2 * size) ** 2, marker="^", fc=_SENSOR, ec="white", lw=0.7, zorder=5)
            keys["sensor"] = canvas.marker_key("^", _SENSOR, "white", size=10)

    def _draw_vertices(
        self, ax: Axes, scale: ScalarMappable, dot: float, keys: dict[str, Line2D]
    ) -> None:
        radii = self._radii
        if len(exact := np.flatnonzero(radii == 0)):
            x, y = self._points[exact].T
            ax.scatter(x, y, (1.1 * dot) ** 2, fc=_EXACT, lw=0, zorder=2)
            name = f"located exactly ({len(exact):,} of {counted(len(radii), 'node')})"
            keys[name] = canvas.marker_key("o", _EXACT, _EXACT, size=3.5)
        # The worst are drawn last, so that nothing hides them.
        order = np.argsort(radii, kind="stable")[len(exact) :]
        colours = np.array(scale.to_rgba(np.nan_to_num(radii[order], posinf=0)))
        colours[np.isinf(radii[order])] = (0, 0, 0, 1)
        x, y = self._points[order].T
        ax.scatter(x, y, (2 * dot) ** 2, fc=colours, ec="#5A3A22", lw=dot / 10, zorder=3)
        if np.isinf(radii).any():
            keys["not located"] = canvas.marker_key("o", "black", size=5)

    def _draw_pair(self, ax: Axes, size: float, keys: dict[str, Line2D]) -> None:
        x, y = self._points[self._pair].T
        ring: dict[str, Any] = {"marker": "o", "mfc": "none", "mew": 1.2, "color": INK}
        ring |= {"lw": 0.9, "ls": (0, (2, 2))}
        ax.add_line(Line2D(x, y, ms=2 * size, zorder=4, **ring))
        apart = self._radii[self._pair[0]]
        how_far = f"{canvas.rounded(apart)} {self._unit}".strip() + " apart"
        name = f"worst pair ({how_far if apart < math.inf else 'no path between them'})"
        keys[name] = Line2D([], [], ms=9, **ring)

    def _write_labels(self, ax: Axes, spots: Points, sizes: Points, labels: bool | None) -> None:
        if labels is False:
            return
        colours = dict.fromkeys(self._pair, INK)
        if labels or len(self._landmarks) <= _MOST_LANDMARK_NAMES:
            colours |= dict.fromkeys(self._landmarks, _SENSOR_TEXT)
        shown = np.array(sorted({*self._pair, *self._landmarks}), np.intp)
        if labels or len(spots) <= _MOST_NAMES:
            colours |= {v: INK for v in range(len(spots)) if v not in colours}
            shown = np.arange(len(spots))
        # Coloured vertices weigh like edges: they are hidden only where there is no better spot.
        coloured = spots[self._radii > 0][:, None].repeat(2, axis=1)
        ink = np.concatenate([spots[self._edges], coloured])
        labeller = Labeller(ax, spots[shown], sizes[shown], ink)
        for v, colour in colours.items():
            name = shortened(printable(self._graph.vertices[v]), _LONGEST_NAME)
            labeller.add(name, spots[v], sizes[v], 8, colour)
