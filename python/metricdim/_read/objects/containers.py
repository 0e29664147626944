"""Python's own containers: adjacency dicts, and iterables of edges."""

from collections.abc import Hashable, Iterable, Mapping, Sequence
from contextlib import suppress
from typing import Any

from ... import _core
from ..._model import Graph, InvalidInput
from . import lookalikes
from .frames import from_columns, names_its_columns
from .parts import lengths_in, numbered


def from_adjacency(G: Mapping[Any, Any], weight: Any) -> Graph:
    """Undirected, so an edge may be listed at either end or both."""
    for u, neighbours in G.items():
        if isinstance(neighbours, str | bytes) or not isinstance(neighbours, Iterable):
            raise InvalidInput(f"the neighbours of {u!r} must be a collection, not {neighbours!r}")
    try:
        vertices, edges = _core.index_adjacency(dict(G), True)
    except TypeError as error:
        raise InvalidInput(f"a vertex must be hashable: {error}") from None
    lookalikes.refuse_other_mappings(G, vertices[len(G) :])
    data = (
        row[v] if isinstance(row, Mapping) else None
        for row in G.values()
        for v in (row if weight is not None else ())
    )
    return Graph(vertices, edges, False, lengths_in(weight, data))


def from_edges(edges: list[Any], weight: Any) -> Graph:
    fields: Sequence[str] = getattr(edges[0], "_fields", ()) if edges else ()
    if names_its_columns(fields) and len(set(map(type, edges))) == 1:
        columns = list(zip(fields, zip(*edges, strict=True), strict=True))
        return from_columns(columns[fields[0] == "Index" :], weight)
    with suppress(TypeError):  # the long way has the words for it
        if indexed := _core.index_pairs(edges):
            return Graph(*indexed, False, lengths_in(weight, (None for _ in edges)))
    lookalikes.refuse_matrix(edges)
    lookalikes.refuse_neighbour_lists(edges)
    rows = list(map(_as_edge, edges))
    graph = from_known_edges(rows, weight)
    if weight is None:
        lookalikes.refuse_numbered_rows(rows)
    else:
        lookalikes.refuse_keys(rows)
    return graph


def from_series(series: Any, weight: Any) -> Graph:
    """pandas' `groupby` gives a series of neighbours, whose vertices are in its index."""
    if not all(isinstance(item, tuple) for item in series):
        raise InvalidInput(
            "a series could hold edges or neighbours: pass its tolist() or its to_dict()"
        )
    return from_edges(list(series), weight)


def from_known_edges(rows: list[tuple[Any, ...]], weight: Any) -> Graph:
    """Each row is `(u, v, data)`."""
    lengths = lengths_in(weight, (row[2] for row in rows))
    return Graph(*numbered([row[:2] for row in rows]), False, lengths)


def _as_edge(edge: Any) -> tuple[Hashable, ...]:
    row = tuple(edge) if isinstance(edge, Iterable) and not isinstance(edge, str | bytes) else ()
    if len(row) not in (2, 3) or isinstance(edge, Mapping):
        raise InvalidInput(f"an edge must be (u, v) or (u, v, data), not {edge!r}")
    return row if len(row) == 3 else (*row, None)
