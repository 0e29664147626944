"""NumPy and SciPy: adjacency matrices, and arrays with an edge in each row."""

from typing import Any

import numpy as np

from ... import _core
from ..._model import Graph, InvalidInput
from .parts import edge_array, lengths_in, numbered, same


def from_array(G: Any, weight: Any) -> Graph:
    array = np.asarray(G)
    if array.ndim == 2 and array.shape[1] == 2 and len(array) != 2:
        return from_ends(G, weight)
    return from_matrix(G, weight)


def from_ends(G: Any, weight: Any) -> Graph:
    """Vertices are numbered as they first appear, just as in a list of the same edges."""
    array = np.asarray(G)
    if (hasattr(G, "filled") and G.mask.any()) or (
        array.dtype.kind == "f" and np.isnan(array).any()
    ):
        raise InvalidInput("an edge lacks one of its ends; drop such rows first")
    lengths = lengths_in(weight, (None for _ in range(len(array))))
    if array.dtype.kind in "iu" and (array.dtype != np.uint64 or array.max(initial=0) < 2**63):
        return Graph(
            *_core.index_integers(np.ravel(array.astype(np.int64, copy=False))), False, lengths
        )
    return Graph(*numbered(list(zip(*array.T.tolist(), strict=True))), False, lengths)


def from_matrix(G: Any, weight: Any) -> Graph:
    _check_matrix(array := np.asarray(G))
    if hasattr(G, "filled"):  # a masked entry is no edge, whatever lies under the mask
        array = np.asarray(G.filled(0))
    if len(array) == 2 and array.dtype.kind != "b" and array.diagonal().any():
        raise InvalidInput(
            "a 2 x 2 array could be two edges or an adjacency matrix: "
            "pass a list of tuples for edges, or clear the diagonal for a matrix"
        )
    if len(array) == 3 and array.diagonal().any() and array.max() > 1 and not same(array, array.T):
        raise InvalidInput(
            "a 3 x 3 array could be three edges with lengths or an adjacency matrix: "
            "pass a list of tuples for edges, or clear the diagonal for a matrix"
        )
    rows, columns = np.nonzero(array)
    symmetric = same(array, array.T) if weight is not None else same(array != 0, array.T != 0)
    return _from_entries(len(array), rows, columns, array[rows, columns], symmetric, weight)


def from_sparse(G: Any, weight: Any) -> Graph:
    _check_matrix(G)
    matrix = G.tocsr(copy=True)
    matrix.sum_duplicates()
    matrix.eliminate_zeros()
    compared = matrix if weight is not None else matrix.astype(bool)
    entries = matrix.tocoo()
    symmetric = (compared != compared.T).nnz == 0
    return _from_entries(G.shape[0], entries.row, entries.col, entries.data, symmetric, weight)


def _check_matrix(matrix: Any) -> None:
    if len(matrix.shape) != 2 or matrix.shape[0] != matrix.shape[1]:
        raise InvalidInput(
            f"an adjacency matrix must be square, and this array has shape {matrix.shape}; "
            "edges need a row each and two columns, or a list of tuples (u, v, length)"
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
    edges = edge_array(np.column_stack([rows[kept], columns[kept]]))
    lengths = lengths_in(weight, values[kept] + 0 if weight is not None else ())
    return Graph(range(order), edges, not symmetric, lengths)
