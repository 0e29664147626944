"""The variants and constraints to measure, each posed on a given graph."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace
from typing import Any

import networkx as nx
import numpy as np
from scipy.sparse.csgraph import shortest_path

from .instances import Instance


def problems(plain: Instance, seed: int) -> Iterator[tuple[str, Instance, dict[str, Any]]]:
    rng, n, m = np.random.default_rng(seed), plain.vertices, len(plain.edges)
    for variant in ("edge", "mixed", "local", "strong", "doubly"):
        yield variant, plain, {"variant": variant}
    yield "redundancy", plain, {"redundancy": 2}
    yield "truncate", plain, {"truncate": 2}
    yield "cost", plain, {"cost": dict(enumerate(rng.integers(1, 10, n).tolist()))}
    yield "required", plain, _sites(plain, rng)
    yield "weight", replace(plain, lengths=rng.integers(1, 4, m)), {"weight": "length"}
    one_way = np.where(rng.random((m, 1)) < 0.5, plain.edges, plain.edges[:, ::-1])
    arcs = np.vstack([one_way, one_way[: m // 2, ::-1]])  # half of the edges go both ways
    yield "directed", replace(plain, edges=arcs, directed=True), {}


def _sites(instance: Instance, rng: np.random.Generator) -> dict[str, list[int]]:
    """Require up to 10 vertices and exclude up to 100, such that a resolving set remains."""
    G, n = instance.to_networkx(), instance.vertices
    distance = shortest_path(nx.to_scipy_sparse_array(G), unweighted=True)
    order = rng.permutation(n).tolist()
    required = order[: min(10, max(1, n // 30))]
    candidates = set(order)
    for v in order[len(required) :]:
        if n - len(candidates) == min(100, n // 5):
            break
        # Only two excluded vertices can collide: any other is at distance 0 from a candidate.
        excluded, rest = [*set(order) - candidates, v], list(candidates - {v})
        if len({code.tobytes() for code in distance[np.ix_(excluded, rest)]}) == len(excluded):
            candidates.remove(v)
    return {"required": required, "candidates": sorted(candidates)}
