"""Which pairs matter: those of the variant beyond `relax`, and one more kind for `non_gate`."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from .. import _core
from .._model import Graph, exact

_NOWHERE = 2**32 - 1


class Pairs:
    """An item of a pair is an edge `(u, v)` or a vertex `(v, v)`.

    A vertex that must not be a gate gets a pendant that cannot be chosen, numbered after the
    graph's own vertices: just its out-vertices collide with that pendant.
    """

    def __init__(self, graph: Graph, non_gate: list[int], relax: Any) -> None:
        self._graph, self.non_gate = graph, non_gate
        self.relax = None if relax is None else exact.fraction("relax", relax)

    def plain_question(self) -> _core.Question:
        order, edges = len(self._graph.vertices), self._graph.edge_index
        if self.non_gate:
            pendants = [(v, order + i) for i, v in enumerate(self.non_gate)]
            edges = np.vstack([edges, np.array(pendants, np.uint32)])
        return _core.Question.plain(order + len(self.non_gate), edges)

    def name(self, item: Sequence[int]) -> Any:
        """A vertex by its name, and an edge as the pair of its ends.

        A vertex that too few landmarks have within reach is confused with `None`.
        """
        if item[0] == _NOWHERE:
            return None
        u, v = self._graph._names(item)
        return u if item[0] == item[1] else (u, v)

    def gate(self, pair: Sequence[Sequence[int]]) -> str | None:
        """If an unresolved pair stands for a gate, the words that say so."""
        names = self._graph.vertices
        pendant = pair[1][0] - len(names)
        return (
            f"{names[self.non_gate[pendant]]!r} is a gate"
            if 0 <= pendant < len(self.non_gate)
            else None
        )
