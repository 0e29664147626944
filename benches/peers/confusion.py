"""Which vertices a set of sensors confuses, when each reading may be off by `tolerance`.

A sensor's *gap* on a pair is its distance to one vertex less its distance to the other.
"""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray
from scipy.sparse.csgraph import shortest_path
from scipy.spatial import cKDTree

from .model import adjacency_matrix

Indices = NDArray[np.intp]


class Readings:
    """The distances of a connected, undirected graph with whole lengths, and the test on them."""

    def __init__(
        self, G: Any, variant: str = "metric", tolerance: int = 0, weight: str | None = None
    ) -> None:
        distance = shortest_path(adjacency_matrix(G, weight), "D", unweighted=weight is None)
        self.distance: NDArray[np.int32] = distance.astype(np.int32)
        self.doubly = variant == "doubly"
        # A pair is confused if all gaps lie this close to 0, or for doubly to each other.
        self.slack = (4 if self.doubly else 2) * tolerance

    def confused(self, sensors: Sequence[int], farther_than: int = -1) -> tuple[Indices, Indices]:
        """Return the pairs that are confused, by a k-d tree on the codes."""
        codes = self.distance[list(sensors)].T
        if self.doubly:
            codes = codes - codes[:, :1]
        if not codes.any():
            u, v = np.nonzero(np.triu(self.distance > farther_than, 1))
            return u, v
        u, v = cKDTree(codes).query_pairs(self.slack, p=np.inf, output_type="ndarray").T
        far = self.distance[u, v] > farther_than
        u, v = u[far], v[far]
        if self.doubly:  # the tree has compared each gap only with the first
            close = np.ptp(codes[u] - codes[v], axis=1) <= self.slack
            u, v = u[close], v[close]
        return u, v

    def radius(self, sensors: Sequence[int]) -> int:
        """Return the greatest distance between two vertices that are confused."""
        return int(self.distance[self.confused(sensors)].max(initial=0))

    def rows(self, u: Indices, v: Indices, sensors: Sequence[int]) -> NDArray[np.bool_]:
        """For each pair that `sensors` confuse, mark vertices of which any solution needs one."""
        gaps = self.distance[u] - self.distance[v]
        if not self.doubly:
            return np.asarray(abs(gaps) > self.slack)
        # Every window of gaps gives a row: the vertices outside it. Of those that hold the gaps
        # of all the sensors, try the lowest and the highest, and keep the narrower row.
        seen = gaps[:, list(sensors) or [0]]
        starts = seen.max(axis=1, keepdims=True) - self.slack, seen.min(axis=1, keepdims=True)
        low, high = ((gaps < start) | (gaps > start + self.slack) for start in starts)
        narrower = low.sum(axis=1) <= high.sum(axis=1)
        return np.asarray(np.where(narrower[:, None], low, high))
