"""What a landmark reads: hops, lengths or a given table, and up to which cap."""

from collections.abc import Callable, Sequence
from fractions import Fraction
from typing import Any

from .. import _core
from .._model import DistanceMatrix, Graph, InvalidInput, exact
from .._model.options import LARGEST_COUNT, whole_number
from .._model.words import spelling
from .separation import Separation


class Readings:
    """The core counts distances in whole numbers of `unit`, which `question` sets."""

    unit = Fraction(1)

    def __init__(self, table: DistanceMatrix | None, weight: str | None, truncate: Any) -> None:
        self.table, self.weight, self.truncate = table, weight, truncate
        self.are_hops = table is None and weight is None and truncate is None

    def question(self, graph: Graph, separation: Separation) -> _core.Question:
        order, edges, weight = len(graph.vertices), graph.edge_index, self.weight
        if self.table:
            entries = [entry for row in self.table._rows for entry in row]
            finite = [1 if exact.is_infinite(entry) else entry for entry in entries]
            values, cap = self._scaled(finite, lambda i: divmod(i, order), graph, separation)
            given = [
                None if exact.is_infinite(e) else v for e, v in zip(entries, values, strict=True)
            ]
            return _core.Question.matrix(order, given, separation.rules(order, cap))
        lengths = cap = None
        if weight is not None:
            weight = spelling(weight, graph.edge_attributes)
            if weight not in graph.edge_attributes and len(edges):
                known = ", ".join(map(repr, graph.edge_attributes)) or "none"
                raise InvalidInput(f"the edges have no attribute {weight!r}; they have {known}")
            values = list(graph.edge_attributes.get(weight, ()))
            lengths, cap = self._scaled(values, lambda i: edges[i].tolist(), graph, separation)
        elif self.truncate is not None:
            cap = min(whole_number("truncate", self.truncate, 1), LARGEST_COUNT)
        rules = separation.rules(order, cap)
        return _core.Question.network(order, edges, lengths, graph.directed, rules)

    def _scaled(
        self, values: list[Any], ends: Callable[[int], Sequence[int]], graph: Graph, by: Separation
    ) -> tuple[list[int], int | None]:
        """Put distances and the cap on one scale. `ends(i)` gives the vertices of value `i`."""

        def describe(i: int) -> str:
            if i == len(values):
                return "truncate"
            u, v = graph._names(ends(i))
            if self.table:
                return f"the distance from {u!r} to {v!r}"
            return f"the length ({self.weight!r}) of edge ({u!r}, {v!r})"

        cap = [] if self.truncate is None else [self.truncate]
        integers, self.unit = exact.scaled(values + cap, describe)
        if by.variant.needs_gaps:
            for i in (i for i, n in enumerate(integers) if n == 0 and len(set(ends(i))) == 2):
                why = f"{describe(i)} is 0, and the {by.variant.name} variant needs more"
                raise InvalidInput(why)
        if cap and integers[-1] == 0:
            raise InvalidInput("truncate must be more than 0")
        _core.ensure_memory(100 * len(values))
        return integers[: len(values)], integers[-1] if cap else None
