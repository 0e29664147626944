"""Containers that could be read as edges or as an adjacency dict, but probably mean another graph.

Each function refuses one kind, and says how to pass it so that it is clear.
"""

import itertools
import numbers
from collections import defaultdict
from collections.abc import Collection, Iterator, Mapping, Sequence
from typing import Any

import numpy as np

from ..._model import InvalidInput
from .parts import same

_FOR_EDGES = '(u, v) or (u, v, {"weight": length}) for each edge'


def refuse_other_mappings(G: Mapping[Any, Any], strangers: list[Any]) -> None:
    """Neighbours that are no keys may show that the mapping is not an adjacency dict at all."""
    for v in strangers:
        if isinstance(v, tuple) and len(v) == 2 and v[0] in G:
            raise InvalidInput(
                f"the neighbour {v!r} looks like a vertex with a length: "
                "write the neighbours as a dict, {vertex: length}"
            )
    by_edge = all(isinstance(key, tuple) and len(key) == 2 for key in G)
    if by_edge and strangers and all(isinstance(v, str) for v in strangers):
        raise InvalidInput(
            "this looks like a dict from edges to their data: pass a list of (u, v, data)"
        )


def refuse_matrix(rows: list[Any]) -> None:
    """Three triples of numbers are edges with lengths, unless they have a matrix's shape."""
    order = len(rows)
    if not all(isinstance(row, Sequence | np.ndarray) and len(row) == order for row in rows):
        return
    if order < 3 or not all(isinstance(x, numbers.Real | np.bool_) for row in rows for x in row):
        return
    table = np.array(rows, dtype=float)
    if order > 3 or same(table, table != 0) or not table.diagonal().any() or same(table, table.T):
        raise InvalidInput(
            "this looks like an adjacency matrix, not a list of edges: pass numpy.array(...) "
            f"for a matrix, or {_FOR_EDGES}"
        )


def refuse_neighbour_lists(rows: list[Any]) -> None:
    """Row `u` may list the neighbours of `u`, as in igraph's `get_adjlist()`."""
    for u, row in enumerate(rows):
        if not isinstance(row, Collection) or isinstance(row, str | bytes | Mapping):
            return
        if not all(isinstance(v, numbers.Integral) and 0 <= int(v) < len(rows) for v in row):
            return
        if sum(v == u for v in row) == 1:  # igraph lists a loop twice
            return
    is_symmetric = all(u in rows[v] for u, row in enumerate(rows) for v in row)
    is_ragged = len(set(map(len, rows))) > 1 and not isinstance(rows[0], tuple)
    is_triangle = len(rows) == 3 and set(map(len, rows)) == {2}  # in both readings
    if (is_symmetric and not is_triangle) or is_ragged:
        raise InvalidInput(
            "these look like lists of neighbours, not like edges: pass the graph itself, "
            f"dict(enumerate(lists)) if it is undirected, or a tuple {_FOR_EDGES}"
        )


def refuse_numbered_rows(rows: list[tuple[Any, ...]]) -> None:
    """`(number, u, v)`, as a data frame gives its rows, has the shape of `(u, v, length)`."""
    if len(rows) < 2 or not all(_could_be_numbered(*row) for row in rows):
        return
    steps = list(itertools.pairwise(rows))
    is_walk = all(row[1] == following[0] for row, following in steps)
    are_connectable = len({end for row in rows for end in row[1:]}) <= len(rows) + 1
    are_named = isinstance(rows[0][1], str)
    if all(a[0] < b[0] for a, b in steps) and (are_named or (are_connectable and not is_walk)):
        raise InvalidInput(
            "the first items look like the numbers of rows, not like vertices: pass a data frame "
            f"itself, or {_FOR_EDGES}"
        )


def _could_be_numbered(number: Any, u: Any, v: Any) -> bool:
    are_alike = type(u) is type(v) and isinstance(u, str | numbers.Integral)
    return isinstance(number, numbers.Integral) and are_alike and u != v


def refuse_keys(rows: list[tuple[Any, ...]]) -> None:
    """networkx numbers the edges between two vertices from 0."""
    counts: defaultdict[tuple[Any, Any], Iterator[int]] = defaultdict(itertools.count)
    if len(rows) > 1 and all(type(key) is int and key == next(counts[u, v]) for u, v, key in rows):
        raise InvalidInput(
            "the third items look like the keys of a multigraph, not like lengths: "
            'pass the graph itself, or (u, v, {"weight": length}) for each edge'
        )
