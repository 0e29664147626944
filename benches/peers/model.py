"""The textbook integer programme: a 0/1 variable for each vertex, and a row for each pair."""

from __future__ import annotations

from collections.abc import Collection, Iterator, Mapping
from dataclasses import dataclass
from itertools import chain
from typing import Any

import numpy as np
from numpy.typing import NDArray
from scipy.sparse import csr_array
from scipy.sparse.csgraph import shortest_path

from ..measure import Answer, TooBig

# Pairs times vertices, reached by the plain problem at 431 vertices. Beyond it a solver needs
# gigabytes just to load the model.
MOST_ENTRIES = 40_000_000


@dataclass(frozen=True)
class Model:
    """Minimise `prices @ x` with `rows @ x >= demand` and `lower <= x <= upper`.

    Variables beyond the first `vertices` are no landmarks, and `refund` comes off the cost.
    """

    rows: Any
    demand: int
    prices: NDArray[np.int64]
    lower: NDArray[np.int64]
    upper: NDArray[np.int64]
    vertices: int
    refund: int = 0

    def answer(self, values: Collection[float]) -> Answer:
        """Read the values of a solution that is proven optimal."""
        chosen = np.flatnonzero(np.array(values) > 0.5)
        cost = int(self.prices[chosen].sum()) - self.refund
        return Answer(cost, cost, tuple(chosen[chosen < self.vertices].tolist()))


def adjacency_matrix(G: Any, weight: str | None = None) -> Any:
    """Convert a networkx graph on 0 to n - 1, several times faster than networkx does."""
    n = len(G)
    neighbours = [row for _, row in sorted(G.adjacency(), key=lambda item: item[0])]
    starts = np.cumsum([0, *map(len, neighbours)], dtype=np.int32)
    heads = np.fromiter(chain.from_iterable(neighbours), np.int32, starts[-1])
    if weight is None:
        return csr_array((np.ones(len(heads)), heads, starts), shape=(n, n))
    lengths = [float(data[weight]) for row in neighbours for data in row.values()]
    return csr_array((lengths, heads, starts), shape=(n, n))


def all_pairs(
    G: Any,
    variant: str = "metric",
    redundancy: int = 1,
    truncate: int | None = None,
    weight: str | None = None,
    cost: Mapping[int, int] | None = None,
    required: Collection[int] = (),
    candidates: Collection[int] | None = None,
) -> Model:
    """Build the model for the options of `metricdim.solve`. Lengths and prices are whole."""
    n, m = len(G), G.number_of_edges()
    items = {"edge": m, "mixed": n + m}.get(variant, n)
    pairs = m if variant == "local" else items * (items - 1) // 2
    if pairs * n > MOST_ENTRIES:
        raise TooBig(f"{pairs:,} rows of {n:,} columns")

    distance = shortest_path(adjacency_matrix(G, weight), unweighted=weight is None)
    if truncate is not None:
        distance = np.minimum(distance, truncate)
    edges = np.array(G.edges).reshape(-1, 2)
    rows = np.vstack([np.zeros((0, n), bool), *_rows(distance.T.copy(), edges, variant)])
    prices = np.array([(cost or {}).get(v, 1) for v in range(n)])
    lower = np.isin(np.arange(n), list(required))
    upper = np.isin(np.arange(n), list(G if candidates is None else candidates))
    return Model(csr_array(rows), redundancy, prices, lower.astype(int), upper.astype(int), n)


def _rows(codes: NDArray[Any], edges: NDArray[Any], variant: str) -> Iterator[NDArray[np.bool_]]:
    """Yield blocks of rows. `codes[v, w]` is the distance from landmark w to vertex v."""
    if variant == "local":
        yield codes[edges[:, 0]] != codes[edges[:, 1]]
        return
    if variant in ("edge", "mixed"):
        edge_codes = np.minimum(codes[edges[:, 0]], codes[edges[:, 1]])
        codes = edge_codes if variant == "edge" else np.vstack([codes, edge_codes])
    for u, code in enumerate(codes):
        later = codes[u + 1 :]
        if variant == "strong":
            yield abs(later - code) == code[u + 1 :, None]
        elif variant == "doubly":
            # The landmarks must not all see one difference, whichever it is. This is far smaller
            # than the usual model, which has a variable for each pair of landmarks.
            for differences in later - code:
                yield differences != np.unique(differences)[:, None]
        else:
            yield later != code
