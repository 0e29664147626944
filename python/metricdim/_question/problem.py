"""Deals the options out to the four parts of a question, and refuses those that do not combine."""

from collections.abc import Iterable, Mapping
from typing import Any

import numpy as np

from .. import _core
from .._model import DistanceMatrix, Graph, InvalidInput, Vertex, exact
from .._model.variants import traits_of
from .._read.objects import as_graph
from .pairs import Pairs
from .readings import Readings, Rules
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
        reach: Any = None,
        tolerance: Any = 0,
        relax: Any = None,
        required: Iterable[Vertex] | None = None,
        candidates: Iterable[Vertex] | None = None,
        exclude: Iterable[Vertex] | None = None,
        cost: Mapping[Vertex, Any] | None = None,
        weight: str | None = None,
        ebc_bound: int | None = None,
        non_gate: Iterable[Vertex] | None = None,
        **unknown: object,
    ) -> None:
        if unknown:
            raise InvalidInput(f"there is no option {next(iter(unknown))!r} here")
        self.variant = traits = traits_of(variant)
        if reach is not None and not traits.has_reach:
            raise InvalidInput(
                f"reach is for the identifying and locating_dominating variants, not for {variant}"
            )
        if weight is not None and not isinstance(weight, str):
            raise InvalidInput(f"weight must be the name of an edge attribute, not {weight!r}")
        table = G if isinstance(G, DistanceMatrix) else None
        graph = (
            Graph(table._all_names(), np.empty((0, 2), np.uint32)) if table else as_graph(G, weight)
        )
        must = ungated = [] if non_gate is None else graph._distinct(non_gate, "non_gate")
        if required is not None:
            must = sorted({*graph._indices(required, "required"), *ungated})

        self.graph = graph
        self.readings = readings = Readings(table, weight, truncate, reach)
        self.pairs = pairs = Pairs(graph, ungated, relax)
        self.separation = separation = Separation(traits, redundancy, tolerance)
        self.sites = sites = Sites(graph, must, candidates, exclude, cost, ebc_bound)
        if table and len(table.landmarks) < len(graph.vertices):
            sites.keep_to_rows(len(table.landmarks))

        self.is_plain = (
            readings.are_hops and separation.is_plain and not (graph.directed or pairs.relax)
        )
        self.decomposes = self.is_plain and not sites.are_constrained
        self.is_metric_dimension = self.decomposes and ebc_bound is None
        if not self.is_metric_dimension and (why := self._conflict()):
            raise InvalidInput(why)
        self.question = pairs.plain_question() if self.is_plain else self._pose()
        if traits.needs_paths and (pair := self.question.unreachable_pair()):
            u, v = graph._names(pair)
            why = f"a connected graph, and there is no path from {u!r} to {v!r}"
            if table:
                why = f"all of them, and the table has none from {u!r} to {v!r}"
            raise InvalidInput(
                f"the {variant} variant adds and subtracts distances, so it needs {why}"
            )

    @property
    def terms(self) -> tuple[list[int], list[int] | None, list[int] | None]:
        """The required vertices, candidates and prices, as the core takes them."""
        sites, pendants = self.sites, len(self.pairs.non_gate)
        candidates = sites.usable() if pendants and sites.candidates is None else sites.candidates
        return sites.required, candidates, sites.prices and sites.prices + [0] * pendants

    def landmarks(self, S: Any, role: str = "landmarks") -> list[int]:
        """Look up the caller's landmarks, which may come as a `Solution` or `Placement`."""
        indices = self.graph._indices(getattr(S, "landmarks", S), role)
        self.sites.refuse_without_row(indices)
        return indices

    def distinct(self, S: Any) -> list[int]:
        return sorted(set(self.landmarks(S)))

    def general_question(self) -> _core.Question:
        """The question in a form that can say more than whether a set will do, without gates."""
        return self._pose() if self.is_plain else self.question

    def question_of_radii(self) -> _core.Question:
        """The general question, for one who asks how far apart the confused vertices are."""
        if self.sites.ebc_bound is not None or self.pairs.non_gate:
            raise InvalidInput("a radius does not combine with ebc_bound or non_gate")
        if why := self.why_no_radius("a radius"):
            raise InvalidInput(why)
        return self.general_question()

    def why_no_radius(self, what: str) -> str | None:
        if not self.variant.locates:
            return (
                f"{what} is defined for the metric and doubly variants, not for {self.variant.name}"
            )
        table = self.readings.table
        if table and what != "tolerance" and (events := table._without_row()):
            return (
                f"{what} needs the distances between the vertices, and the table has no row that "
                f"is named for {events[0]!r}"
            )
        return None

    def _pose(self) -> _core.Question:
        readings, relax = self.readings, self.pairs.relax
        ask = readings.measure(self.graph, self.variant)
        # Any redundancy above the number of vertices is equally infeasible.
        redundancy = min(self.separation.redundancy, len(self.graph.vertices) + 1)
        slack = self.separation.slack(readings.unit)
        near = None if relax is None else exact.floor_in(readings.unit, relax)
        cap = readings.beyond_reach() if self.variant.has_reach else readings.cap
        return ask(Rules(self.variant.name, redundancy, cap, slack, near))

    def _conflict(self) -> str | None:
        variant, readings = self.variant, self.readings
        given = {
            "redundancy": self.separation.redundancy > 1,
            "truncate": readings.truncate is not None,
        }
        for option, why in variant.refuses.items():
            if given[option]:
                return why
        if self.separation.tolerance and (wrong := self.why_no_radius("tolerance")):
            return wrong
        if self.pairs.relax is not None and (wrong := self.why_no_radius("relax")):
            return wrong
        if readings.table and variant.needs_gaps and readings.table._without_row():
            return f"the {variant.name} variant needs the distances between all vertices"
        if readings.table and variant.knows_itself and not readings.table._shares_names:
            return f"the {variant.name} variant must know which row is which column: name both"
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
