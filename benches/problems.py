"""The variants and constraints to measure, each posed on a given graph."""

from __future__ import annotations

from dataclasses import replace
from typing import Any, NamedTuple

import numpy as np

from .instances import Instance

Posed = tuple[Instance, dict[str, Any]]

# Those that the textbook model can pose too.
PROBLEMS = (
    *("edge", "mixed", "local", "strong", "doubly"),
    *("redundancy", "truncate", "cost", "required", "weight", "directed"),
)


class Case(NamedTuple):
    """A problem on a graph, both by name. The plain problem has the empty name."""

    suite: str
    graph: str
    problem: str = ""

    @property
    def label(self) -> str:
        return f"{self.graph} ({self.problem})" if self.problem else self.graph


def pose(plain: Instance, problem: str, seed: int) -> Posed:
    """Return the graph and the options of `metricdim.solve` for a named problem, or for "a, b"."""
    rng, n, m = np.random.default_rng(seed), plain.vertices, len(plain.edges)
    first, comma, rest = problem.partition(", ")
    if comma:
        instance, options = pose(plain, first, seed)
        return instance, options | pose(instance, rest, seed)[1]
    match problem:
        case "":
            return plain, {}
        case "redundancy" | "truncate" | "relax":
            return plain, {problem: 2}
        case "truncate 4":
            return plain, {"truncate": 4}
        case "cost" | "fine cost":
            dearest = 9 if problem == "cost" else 10_000
            return plain, {"cost": dict(enumerate(rng.integers(1, dearest + 1, n).tolist()))}
        case "required":
            return plain, _sites(plain, rng)
        case "non_gate":
            return plain, {"non_gate": [0]}
        case "ebc_bound":
            return plain, {"ebc_bound": n // 10}
        case "weight":  # few different lengths, so that ties are common
            return replace(plain, lengths=rng.integers(1, 4, m)), {"weight": "length"}
        case "tolerance":
            options = {"weight": "length", "tolerance": 10, "relax": 100}
            return with_random_lengths(plain, seed), options
        case "directed":
            one_way = np.where(rng.random((m, 1)) < 0.5, plain.edges, plain.edges[:, ::-1])
            arcs = np.vstack([one_way, one_way[: m // 2, ::-1]])  # half of the edges go both ways
            return replace(plain, edges=arcs, directed=True), {}
        case variant:
            return plain, {"variant": variant}


def with_random_lengths(plain: Instance, seed: int) -> Instance:
    """Give each edge a length of 1 to 1,000, like metres of pipe or road."""
    return replace(plain, lengths=np.random.default_rng(seed).integers(1, 1001, len(plain.edges)))


def _sites(instance: Instance, rng: np.random.Generator) -> dict[str, list[int]]:
    """Require up to 10 vertices and exclude up to 100, such that a resolving set remains."""
    G, n = instance.to_networkx(), instance.vertices
    order = rng.permutation(n).tolist()
    required = order[: min(10, max(1, n // 30))]
    excluded: set[int] = set()
    for v in order[len(required) :]:
        if len(excluded) == min(100, n // 5):
            break
        # Only two excluded vertices can collide, and not if their candidate neighbours differ.
        more = excluded | {v}
        if len({frozenset(G[u]) - more for u in more}) == len(more):
            excluded = more
    return {"required": required, "candidates": sorted(set(order) - excluded)}
