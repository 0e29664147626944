"""A graph with its problem options, checked and translated for the core."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from fractions import Fraction
from typing import Any

import numpy as np
from numpy.typing import NDArray

from .. import _core
from .._model import exact
from .._model.distance_matrix import DistanceMatrix
from .._model.errors import Infeasible, InvalidInput
from .._model.graph import Graph
from .._model.options import VARIANTS, whole_number
from .._model.vertex import Vertex
from .._read.objects import as_graph

_ONE = Fraction(1)
_NO_EDGES: NDArray[np.uint32] = np.empty((0, 2), np.uint32)
_NAMES = {
    "metric": "metric dimension",
    "doubly": "doubly resolving number",
    "multiset": "multiset dimension",
}


class Problem:
    """What to tell apart, with which vertices, at what price. Vertices are indices here.

    A vertex that must not be a gate gets a pendant that cannot be chosen, numbered after the
    graph's own vertices: just its out-vertices collide with that pendant.
    """

    def __init__(
        self,
        G: Any,
        *,
        variant: str = "metric",
        redundancy: int = 1,
        truncate: Any = None,
        required: Iterable[Vertex] | None = None,
        candidates: Iterable[Vertex] | None = None,
        cost: Mapping[Vertex, Any] | None = None,
        weight: str | None = None,
        ebc_bound: int | None = None,
        non_gate: Iterable[Vertex] | None = None,
        **unknown: object,
    ) -> None:
        if unknown:
            raise InvalidInput(f"there is no option {next(iter(unknown))!r} here")
        if variant not in VARIANTS:
            raise InvalidInput(f"variant must be one of {', '.join(VARIANTS)}, not {variant!r}")
        if weight is not None and not isinstance(weight, str):
            raise InvalidInput(f"weight must be the name of an edge attribute, not {weight!r}")
        matrix = G if isinstance(G, DistanceMatrix) else None
        graph = Graph(matrix.vertices, _NO_EDGES) if matrix else as_graph(G, weight)

        self.graph = graph
        self.variant = variant
        self.redundancy = whole_number("redundancy", redundancy, 1)
        self.truncate = truncate
        self.ebc_bound = None if ebc_bound is None else whole_number("ebc_bound", ebc_bound, 0)
        self.non_gate = self._distinct(non_gate, "non_gate") or []
        self.required = sorted({*(self._distinct(required, "required") or ()), *self.non_gate})
        self.candidates = self._distinct(candidates, "candidates")
        self.prices: list[int] | None
        self.prices, self.price_unit = (None, _ONE) if cost is None else _prices(graph, cost)
        self.length_unit = _ONE

        self.is_plain = (variant, self.redundancy) == ("metric", 1) and not (
            graph.directed or matrix or truncate is not None or weight is not None
        )
        self.is_constrained = bool(self.required) or self.candidates is not None or cost is not None
        self.is_metric_dimension = self.is_plain and not self.is_constrained and ebc_bound is None
        self._refuse_what_has_no_meaning(matrix is not None, weight is not None)
        self.question = self._plain() if self.is_plain else self._general(matrix, weight)
        if variant in ("strong", "doubly") and (pair := self.question.unreachable_pair()):
            u, v = graph._names(pair)
            raise InvalidInput(
                f"the {variant} variant adds and subtracts distances, so it needs a connected "
                f"graph, and there is no path from {u!r} to {v!r}"
            )

    @property
    def name(self) -> str:
        """What is minimised, in words."""
        name = _NAMES.get(self.variant, f"{self.variant} metric dimension")
        if self.is_metric_dimension:
            return name
        if self.is_constrained or self.ebc_bound is not None:
            kind = "" if self.variant == "metric" else f"{self.variant} "
            name = f"{'smallest' if self.prices is None else 'cheapest'} {kind}resolving set"
        conditions = [
            (self.ebc_bound is not None, f"at most {self.ebc_bound} per EBC"),
            (self.redundancy > 1, f"redundancy {self.redundancy}"),
            (self.truncate is not None, f"distances capped at {self.truncate}"),
            (bool(self.required) or self.candidates is not None, "constrained"),
        ]
        listed = ", ".join(words for applies, words in conditions if applies)
        return f"{name} ({listed})" if listed else name

    @property
    def terms(self) -> tuple[list[int], list[int] | None, list[int] | None]:
        """The required vertices, candidates and prices, as the core takes them."""
        candidates, prices = self.candidates, self.prices
        if self.non_gate and candidates is None:
            candidates = list(range(len(self.graph.vertices)))
        return self.required, candidates, prices and prices + [0] * len(self.non_gate)

    def price(self, landmarks: list[int]) -> int:
        """The cost of a set, in `price_unit`."""
        prices = self.prices
        return len(landmarks) if prices is None else sum(prices[v] for v in landmarks)

    def item_name(self, item: tuple[int, int] | list[int]) -> Any:
        """A vertex by its name, and an edge as the pair of its ends."""
        u, v = self.graph._names(item)
        return u if item[0] == item[1] else (u, v)

    def why_infeasible(self) -> Infeasible:
        """The error for a problem that the search has proven to have no solution."""
        if self.ebc_bound is not None:
            return Infeasible(f"every resolving set has more than {self.ebc_bound} in some EBC")
        order = len(self.graph.vertices)
        usable = range(order) if self.candidates is None else {*self.candidates, *self.required}
        if self.variant == "multiset":
            return self._why_no_multiset(sorted(usable))
        # Two vertices that collide are a plainer reason than a gate.
        questions = [Problem(self.graph).question] if self.non_gate else []
        pairs = (q.unresolved(sorted(usable), _core.Control()) for q in (*questions, self.question))
        pair = next(filter(None, pairs), None)
        assert pair is not None, "the search and the check disagree on whether a set exists"
        if pair[1][0] >= order:
            gate = self.graph.vertices[self.non_gate[pair[1][0] - order]]
            return Infeasible(f"{gate!r} is a gate of every set of the candidates")
        a, b = map(self.item_name, pair)
        who = "vertices" if self.candidates is None else "candidates"
        if self.variant == "doubly":
            why = f"too few {who} doubly resolve {a!r} and {b!r}"
        elif self.redundancy > 1:
            why = f"fewer than {self.redundancy} {who} tell {a!r} and {b!r} apart"
        else:
            why = f"none of the {who} tells {a!r} and {b!r} apart"
        return Infeasible(f"no set of landmarks exists: {why}", (a, b))

    def _why_no_multiset(self, usable: list[int]) -> Infeasible:
        first: dict[tuple[int, ...], Vertex] = {}
        columns = [self.question.codes_from(landmark) for landmark in usable]
        for v, name in enumerate(self.graph.vertices):
            code = tuple(column[v] for column in columns)
            if code in first:
                pair = first[code], name
                return Infeasible(f"no candidate tells {pair[0]!r} and {name!r} apart", pair)
            first[code] = name
        return Infeasible("every set of landmarks gives two vertices one multiset of distances")

    def _distinct(self, vertices: Iterable[Vertex] | None, role: str) -> list[int] | None:
        return None if vertices is None else sorted(set(self.graph._indices(vertices, role)))

    def _refuse_what_has_no_meaning(self, is_matrix: bool, has_lengths: bool) -> None:
        variant = self.variant
        if variant == "multiset" and self.redundancy > 1:
            why = "redundancy has no meaning for multisets: no single landmark tells a pair apart"
        elif variant == "strong" and self.truncate is not None:
            why = "truncate has no meaning in the strong variant, which is about shortest paths"
        elif is_matrix and variant in ("edge", "mixed", "local"):
            why = f"the {variant} variant needs edges, and a distance matrix has none"
        elif is_matrix and has_lengths:
            why = "weight names an edge attribute, and a distance matrix has no edges"
        elif self.ebc_bound is not None and (self.is_constrained or not self.is_plain):
            why = "ebc_bound needs an undirected graph, and combines with no other problem option"
        elif self.non_gate and not self.is_plain:
            why = (
                "non_gate needs an undirected graph, and combines only with "
                "required, candidates and cost"
            )
        else:
            return
        raise InvalidInput(why)

    def _plain(self) -> _core.Question:
        order, edges = len(self.graph.vertices), self.graph.edge_index
        if self.non_gate:
            pendants = [(v, order + i) for i, v in enumerate(self.non_gate)]
            edges = np.vstack([edges, np.array(pendants, np.uint32)])
        return _core.Question.plain(order + len(self.non_gate), edges)

    def _general(self, matrix: DistanceMatrix | None, weight: str | None) -> _core.Question:
        graph, order = self.graph, len(self.graph.vertices)
        # More than there are vertices is as infeasible as any larger number.
        redundancy = min(self.redundancy, order + 1)
        if matrix:
            entries = [entry for row in matrix._rows for entry in row]
            finite = [1 if exact.is_infinite(entry) else entry for entry in entries]
            values, cap = self._on_one_scale(
                finite, "distance from {!r} to {!r}", lambda i: divmod(i, order)
            )
            given = [
                None if exact.is_infinite(e) else v for e, v in zip(entries, values, strict=True)
            ]
            _core.ensure_memory(100 * len(given))
            return _core.Question.matrix(order, given, (self.variant, redundancy, cap))
        lengths = None
        if weight is None:
            hops = self.truncate
            cap = None if hops is None else min(whole_number("truncate", hops, 1), 2**29)
        else:
            lengths, cap = self._on_one_scale(
                _attribute(graph, weight),
                f"length ({weight!r}) of edge ".replace("{", "{{").replace("}", "}}")
                + "({!r}, {!r})",
                lambda i: graph.edge_index[i].tolist(),
            )
            _core.ensure_memory(100 * len(lengths))
        rules = self.variant, redundancy, cap
        return _core.Question.network(order, graph.edge_index, lengths, graph.directed, rules)

    def _on_one_scale(
        self, values: list[Any], what: str, ends: Any
    ) -> tuple[list[int], int | None]:
        """Scale distances and `truncate` together. `ends(i)` gives the vertices of value `i`."""

        def describe(i: int) -> str:
            if i == len(values):
                return "truncate"
            return "the " + what.format(*self.graph._names(ends(i)))

        cap = [] if self.truncate is None else [self.truncate]
        integers, self.length_unit = exact.scaled(values + cap, describe)
        if self.variant == "strong":
            for i in (i for i, length in enumerate(integers) if length == 0):
                if len(set(ends(i))) == 2:
                    raise InvalidInput(f"{describe(i)} is 0, and the strong variant needs more")
        if cap and integers[-1] == 0:
            raise InvalidInput("truncate must be more than 0")
        return integers[: len(values)], integers[-1] if cap else None


def _attribute(graph: Graph, weight: str) -> list[Any]:
    if weight not in graph.edge_attributes and len(graph.edge_index):
        known = ", ".join(map(repr, graph.edge_attributes)) or "none"
        raise InvalidInput(f"the edges have no attribute {weight!r}; they have {known}")
    return list(graph.edge_attributes.get(weight, ()))


def _prices(graph: Graph, cost: Any) -> tuple[list[int], Fraction]:
    if not hasattr(cost, "items"):
        raise InvalidInput(f"cost must map vertices to prices, and is a {type(cost).__name__}")
    given = dict(cost.items())
    prices: list[Any] = [1] * len(graph.vertices)
    for v, price in zip(graph._indices(given, "cost"), given.values(), strict=True):
        prices[v] = price
    return exact.scaled(prices, lambda v: f"the price of vertex {graph.vertices[v]!r}")
