"""Turns the caller's object into a `Graph`, without changing it or importing its library."""

import itertools
import numbers
import os
from collections import defaultdict
from collections.abc import Callable, Hashable, Iterable, Iterator, Mapping, Sequence
from dataclasses import replace
from typing import Any

import numpy as np
from numpy.typing import NDArray

from .. import _core
from .._model import DistanceMatrix, Graph, InvalidInput

_KINDS = (
    "a rustworkx, networkx or igraph graph, an iterable of edges, an adjacency dict, "
    "a NumPy or SciPy adjacency matrix, an RDKit molecule, or what read_graph returns"
)


def as_graph(G: Any, weight: Any = None) -> Graph:
    """Index `G`. Of its edge attributes only `weight` is copied, if one is named."""
    if isinstance(G, Graph):
        return G
    for ancestor in type(G).__mro__:
        convert = _BY_CLASS.get((ancestor.__module__.partition(".")[0], ancestor.__name__))
        if convert:
            return convert(G, weight)
    if isinstance(G, str | bytes | os.PathLike):
        raise InvalidInput(
            f"{G!r} is not a graph; to read a file, use read_graph({G!r}), "
            "and for text such as graph6, read_graph(io.StringIO(text))"
        )
    if hasattr(G, "itertuples"):
        raise InvalidInput(
            "a data frame could hold edges or a matrix: pass "
            "frame[[u, v]].itertuples(index=False), frame.to_numpy() or DistanceMatrix(frame)"
        )
    if isinstance(G, DistanceMatrix):
        raise InvalidInput("a distance matrix has no edges, and this needs a graph")
    if isinstance(G, Mapping):
        return _from_adjacency(G, weight)
    if isinstance(G, Iterable):
        return _from_edges(list(G), weight)
    raise InvalidInput(f"{type(G).__name__} is not a kind of graph: pass {_KINDS}")


def _edge_array(pairs: Any) -> NDArray[np.uint32]:
    return np.asarray(pairs, dtype=np.uint32).reshape(-1, 2)


def _lengths(weight: Any, data: Iterable[Any]) -> dict[str, Sequence[Any]]:
    """Pick `weight` out of each edge's data. Data that is no mapping is the length itself."""
    if weight is None:
        return {}
    return {weight: [item.get(weight) if isinstance(item, Mapping) else item for item in data]}


def _from_rustworkx(G: Any, weight: Any) -> Graph:
    indices = np.asarray(G.node_indices())
    edges = np.asarray(G.edge_list())
    vertices: Sequence[int] = range(len(indices))
    if len(indices) and indices[-1] != len(indices) - 1:  # removed nodes leave holes
        vertices, edges = indices.tolist(), np.searchsorted(indices, edges)
    lengths = _lengths(weight, G.edges() if weight is not None else ())
    return Graph(vertices, _edge_array(edges), hasattr(G, "in_degree"), lengths)


def _from_networkx(G: Any, weight: Any) -> Graph:
    if weight is None:
        adjacency = getattr(G, "_adj", None)  # reading it directly saves a copy
        adjacency = adjacency if type(adjacency) is dict else dict(G.adjacency())
        vertices, edges = _core.index_adjacency(adjacency, G.is_directed())
        return Graph(vertices, edges, G.is_directed())
    index = {vertex: i for i, vertex in enumerate(G)}
    data = list(G.edges(data=weight))
    edges = _edge_array([(index[u], index[v]) for u, v, _ in data])
    return Graph(list(index), edges, G.is_directed(), {weight: [length for *_, length in data]})


def _from_networkx_edges(view: Any, weight: Any) -> Graph:
    """`G.edges` is a mapping too, but from edges. It brings its graph's direction and lengths."""
    graph = _from_networkx(view._graph, weight)
    used = np.unique(graph.edge_index)
    edges = _edge_array(np.searchsorted(used, graph.edge_index))
    return replace(graph, vertices=graph._names(used.tolist()), edge_index=edges)


def _from_igraph(G: Any, weight: Any) -> Graph:
    lengths = {name: G.es[name] for name in G.es.attributes()} if weight is not None else {}
    return Graph(range(G.vcount()), _edge_array(G.get_edgelist()), G.is_directed(), lengths)


def _from_molecule(G: Any, weight: Any) -> Graph:
    bonds = [(bond.GetBeginAtomIdx(), bond.GetEndAtomIdx()) for bond in G.GetBonds()]
    return Graph(range(G.GetNumAtoms()), _edge_array(bonds))


def _from_array(G: Any, weight: Any) -> Graph:
    array = np.asarray(G)
    if array.ndim == 2 and array.shape[1] == 2 and len(array) != 2:
        return _from_edges(array.tolist(), weight)
    _check_matrix(array)
    if len(array) == 2 and array.dtype.kind != "b" and array.diagonal().any():
        raise InvalidInput(
            "a 2 x 2 array could be two edges or an adjacency matrix: "
            "pass a list of tuples for edges, or clear the diagonal for a matrix"
        )
    if len(array) == 3 and array.diagonal().any() and array.max() > 1 and not _same(array, array.T):
        raise InvalidInput(
            "a 3 x 3 array could be three edges with lengths or an adjacency matrix: "
            "pass a list of tuples for edges, or clear the diagonal for a matrix"
        )
    rows, columns = np.nonzero(array)
    symmetric = _same(array, array.T) if weight is not None else _same(array != 0, array.T != 0)
    return _from_entries(len(array), rows, columns, array[rows, columns], symmetric, weight)


def _from_sparse(G: Any, weight: Any) -> Graph:
    _check_matrix(G)
    matrix = G.tocsr(copy=True)
    matrix.sum_duplicates()
    matrix.eliminate_zeros()
    compared = matrix if weight is not None else matrix.astype(bool)
    entries = matrix.tocoo()
    symmetric = (compared != compared.T).nnz == 0
    return _from_entries(G.shape[0], entries.row, entries.col, entries.data, symmetric, weight)


def _same(a: NDArray[Any], b: NDArray[Any]) -> bool:
    return bool((a == b).all())


def _check_matrix(matrix: Any) -> None:
    if len(matrix.shape) != 2 or matrix.shape[0] != matrix.shape[1]:
        raise InvalidInput(
            f"an adjacency matrix must be square, and this array has shape {matrix.shape}; "
            "for edges with lengths, pass a list of tuples (u, v, length)"
        )
    if matrix.dtype.kind not in "biuf":
        raise InvalidInput(f"an adjacency matrix must hold real numbers, not {matrix.dtype}")


def _from_entries(
    order: int, rows: Any, columns: Any, values: Any, symmetric: bool, weight: Any
) -> Graph:
    """A nonzero entry is an edge. A matrix that is not symmetric is a directed graph."""
    for i in np.flatnonzero(~np.isfinite(values))[:1]:
        raise InvalidInput(
            f"entry ({rows[i]}, {columns[i]}) of the adjacency matrix is {values[i]}; "
            "use 0 for no edge, or DistanceMatrix for distances"
        )
    kept = rows <= columns if symmetric else slice(None)
    edges = _edge_array(np.column_stack([rows[kept], columns[kept]]))
    lengths = _lengths(weight, values[kept] + 0 if weight is not None else ())
    return Graph(range(order), edges, not symmetric, lengths)


def _from_adjacency(G: Mapping[Any, Any], weight: Any) -> Graph:
    """Undirected, so an edge may be listed at either end or both."""
    for u, neighbours in G.items():
        if isinstance(neighbours, str | bytes) or not isinstance(neighbours, Iterable):
            raise InvalidInput(f"the neighbours of {u!r} must be a collection, not {neighbours!r}")
    try:
        vertices, edges = _core.index_adjacency(dict(G), True)
    except TypeError as error:
        raise InvalidInput(f"a vertex must be hashable: {error}") from None
    _refuse_other_mappings(G, vertices[len(G) :])
    data = (
        row[v] if isinstance(row, Mapping) else None
        for row in G.values()
        for v in (row if weight is not None else ())
    )
    return Graph(vertices, edges, False, _lengths(weight, data))


def _refuse_other_mappings(G: Mapping[Any, Any], strangers: list[Any]) -> None:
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


def _from_edges(edges: list[Any], weight: Any) -> Graph:
    try:
        indexed = _core.index_pairs(edges)
        data: list[Any] = [None] * len(edges)
        if indexed is None:
            rows = [_as_edge(edge, edges) for edge in edges]
            data = [row[2] if len(row) == 3 else None for row in rows]
            indexed = _core.index_pairs([row[:2] for row in rows])
    except TypeError as error:
        raise InvalidInput(f"a vertex must be hashable: {error}") from None
    assert indexed is not None
    if weight is not None and _are_keys(indexed[1], data):
        raise InvalidInput(
            "the third items look like the keys of a multigraph, not like lengths: "
            'pass the graph itself, or (u, v, {"weight": length}) for each edge'
        )
    return Graph(*indexed, False, _lengths(weight, data))


def _are_keys(edges: NDArray[np.uint32], data: list[Any]) -> bool:
    """networkx numbers the edges between two vertices from 0."""
    counts: defaultdict[tuple[int, int], Iterator[int]] = defaultdict(itertools.count)
    keys = (next(counts[u, v]) for u, v in edges)
    return len(data) > 1 and all(type(d) is int and d == k for d, k in zip(data, keys, strict=True))


def _as_edge(edge: Any, edges: list[Any]) -> tuple[Hashable, ...]:
    row = tuple(edge) if isinstance(edge, Iterable) and not isinstance(edge, str | bytes) else ()
    if len(row) == len(edges) >= 3 and _looks_like_matrix(edges):
        raise InvalidInput(
            "this looks like an adjacency matrix, not a list of edges: pass numpy.array(...) "
            'for a matrix, or (u, v, {"weight": length}) for each edge'
        )
    if len(row) not in (2, 3) or isinstance(edge, Mapping):
        raise InvalidInput(f"an edge must be (u, v) or (u, v, data), not {edge!r}")
    return row


def _looks_like_matrix(rows: list[Any]) -> bool:
    """Three triples of numbers are edges with lengths, unless they have a matrix's shape."""
    order = len(rows)
    if not all(isinstance(row, Sequence | np.ndarray) and len(row) == order for row in rows):
        return False
    if not all(isinstance(entry, numbers.Real | np.bool_) for row in rows for entry in row):
        return False
    table = np.array(rows, dtype=float)
    zero_one = _same(table, table != 0)
    return order > 3 or zero_one or not table.diagonal().any() or _same(table, table.T)


_BY_CLASS: dict[tuple[str, str], Callable[[Any, Any], Graph]] = {
    ("rustworkx", "PyGraph"): _from_rustworkx,
    ("rustworkx", "PyDiGraph"): _from_rustworkx,
    ("networkx", "Graph"): _from_networkx,
    ("networkx", "OutEdgeView"): _from_networkx_edges,
    ("igraph", "Graph"): _from_igraph,
    ("rdkit", "Mol"): _from_molecule,
    ("numpy", "ndarray"): _from_array,
    ("scipy", "spmatrix"): _from_sparse,
    ("scipy", "sparray"): _from_sparse,
}
