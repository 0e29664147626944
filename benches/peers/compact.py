"""The compact model, for landmarks that read the same of nearly every vertex.

Only pairs that some landmark tells from the rest, and reads alike, get a row. Each vertex gets a
row of the landmarks that see it. Where one vertex may stay unseen, that row has a further variable
of cost 1, one of those must be set, and 1 is refunded.
"""

from __future__ import annotations

from typing import Any

import networkx as nx
import numpy as np
from scipy.sparse import csr_array
from scipy.sparse.csgraph import shortest_path

from .model import Model, adjacency_matrix, all_pairs

# For each vertex, the landmarks that read something unusual of it, and what they read.
Sights = list[dict[int, int]]

# The plain problem is searched for a hub up to this many vertices. It has one if no more than one
# reading in so many is unusual.
_TABLE_VERTICES = 2000
_SHORT = 8


def best_model(G: Any, **options: Any) -> Model:
    """The compact model where there is one, and else that of all pairs."""
    match options:
        case {"variant": "identifying", **rest} if not rest:
            return _compact([dict.fromkeys([v, *G[v]], 1) for v in range(len(G))])
        case {"variant": "locating_dominating", **rest} if not rest:
            return _compact(_within(G, 1))
        case {"truncate": cap, **rest} if not rest:
            return _compact(_within(G, cap - 1), one_unseen=True)
    if not options and (sights := _around_hub(G)):
        return _compact(sights, one_unseen=True)
    return all_pairs(G, **options)


def _within(G: Any, hops: int) -> Sights:
    return [nx.single_source_shortest_path_length(G, v, hops) for v in range(len(G))]


def _around_hub(G: Any) -> Sights | None:
    if len(G) > _TABLE_VERTICES:
        return None
    table = shortest_path(adjacency_matrix(G), unweighted=True)
    is_unusual = table != np.median(table, axis=0)
    if _SHORT * is_unusual.sum() > table.size:
        return None
    return [
        dict(zip(np.flatnonzero(unusual).tolist(), row[unusual].tolist(), strict=True))
        for row, unusual in zip(table, is_unusual, strict=True)
    ]


def _compact(sights: Sights, one_unseen: bool = False) -> Model:
    n = len(sights)
    alike: dict[tuple[int, int], list[int]] = {}
    rows: set[frozenset[int]] = set()
    for v, sight in enumerate(sights):
        for u in {u for reading in sight.items() for u in alike.get(reading, ())}:
            rows.add(frozenset(w for w, _ in sight.items() ^ sights[u].items()))
        for reading in sight.items():
            alike.setdefault(reading, []).append(v)
        rows.add(frozenset([*sight, n + v] if one_unseen else sight))
    columns = 2 * n if one_unseen else n
    if one_unseen:
        rows.add(frozenset(range(n, columns)))
    entries = [w for row in rows for w in sorted(row)]
    starts = np.cumsum([0, *map(len, rows)], dtype=np.int32)
    matrix = csr_array(
        (np.ones(len(entries), bool), np.array(entries, np.int32), starts), (len(rows), columns)
    )
    ones = np.ones(columns, int)
    return Model(matrix, 1, ones, 0 * ones, ones, vertices=n, refund=int(one_unseen))
