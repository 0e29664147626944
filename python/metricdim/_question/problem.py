"""Deals the options out to the four parts of a question, and refuses those that do not combine."""

from collections.abc import Iterable, Mapping
from typing import Any

import numpy as np

from .._model import DistanceMatrix, Graph, InvalidInput, Vertex
from .._model.variants import traits_of
from .._read.objects import as_graph
from .pairs import Pairs
from .readings import Readings
from .separation import Separation
from .sites import Sites


class Problem:
    """`question` is the same problem as the core holds it, but for the sites: those are `terms`."""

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
        self.variant = traits = traits_of(variant)
        if weight is not None and not isinstance(weight, str):
            raise InvalidInput(f"weight must be the name of an edge attribute, not {weight!r}")
        table = G if isinstance(G, DistanceMatrix) else None
        graph = Graph(table.vertices, np.empty((0, 2), np.uint32)) if table else as_graph(G, weight)
        must = ungated = [] if non_gate is None else graph._distinct(non_gate, "non_gate")
        if required is not None:
            must = sorted({*graph._indices(required, "required"), *ungated})

        self.graph = graph
        self.readings = readings = Readings(table, weight, truncate)
        self.pairs = pairs = Pairs(graph, ungated)
        self.separation = separation = Separation(traits, redundancy)
        self.sites = sites = Sites(graph, must, candidates, cost, ebc_bound)

        self.is_plain = readings.are_hops and separation.is_plain and not graph.directed
        self.decomposes = self.is_plain and not sites.are_constrained
        self.is_metric_dimension = self.decomposes and ebc_bound is None
        if not self.is_metric_dimension and (why := self._conflict()):
            raise InvalidInput(why)
        self.question = (
            pairs.plain_question() if self.is_plain else readings.question(graph, separation)
        )
        if traits.needs_paths and (pair := self.question.unreachable_pair()):
            u, v = graph._names(pair)
            raise InvalidInput(
                f"the {variant} variant adds and subtracts distances, so it needs a connected "
                f"graph, and there is no path from {u!r} to {v!r}"
            )

    @property
    def terms(self) -> tuple[list[int], list[int] | None, list[int] | None]:
        """The required vertices, candidates and prices, as the core takes them."""
        sites, pendants = self.sites, len(self.pairs.non_gate)
        candidates = sites.usable() if pendants and sites.candidates is None else sites.candidates
        return sites.required, candidates, sites.prices and sites.prices + [0] * pendants

    def _conflict(self) -> str | None:
        variant, readings = self.variant, self.readings
        given = {
            "redundancy": self.separation.redundancy > 1,
            "truncate": readings.truncate is not None,
        }
        for option, why in variant.refuses.items():
            if given[option]:
                return why
        if readings.table and variant.needs_edges:
            return f"the {variant.name} variant needs edges, and a distance matrix has none"
        if readings.table and readings.weight is not None:
            return "weight names an edge attribute, and a distance matrix has no edges"
        if self.sites.ebc_bound is not None and not self.decomposes:
            return "ebc_bound needs an undirected graph, and combines with no other problem option"
        if self.pairs.non_gate and not self.is_plain:
            return (
                "non_gate needs an undirected graph, and combines only with "
                "required, candidates and cost"
            )
        return None
