"""Distances given directly, in place of a graph."""

from collections.abc import Iterable
from typing import Any

from .errors import InvalidInput
from .vertex import Vertex


class DistanceMatrix:
    """A square table of distances, accepted wherever a graph is solved or checked.

    Entry `[i][j]` is the distance from landmark `i` to vertex `j`, and `inf` is unreachable.
    `vertices` names the rows and columns; the default is a data frame's index, or their positions.

    >>> import metricdim as md
    >>> distances = md.DistanceMatrix([[0, 2, 3], [2, 0, 2], [1, 1, 0]], vertices="abc")
    >>> md.metric_basis(distances)
    ['a']
    """

    def __init__(self, matrix: Any, vertices: Iterable[Vertex] | None = None) -> None:
        if hasattr(matrix, "to_numpy"):
            if set(matrix.columns) == set(matrix.index):
                matrix = matrix[list(matrix.index)]
            vertices = matrix.index if vertices is None else vertices
            matrix = matrix.to_numpy()
        try:
            self._rows = tuple(tuple(row) for row in getattr(matrix, "A", matrix))
        except TypeError:
            raise InvalidInput("a distance matrix must be a table of numbers") from None
        order = len(self._rows)
        try:
            self._vertices = tuple(range(order) if vertices is None else vertices)
            distinct = len(set(self._vertices))
        except TypeError:
            raise InvalidInput("vertices must be a collection of hashable names") from None
        for i, row in enumerate(self._rows):
            if len(row) != order:
                raise InvalidInput(
                    f"a distance matrix of {order} rows must be square; row {i} has {len(row)}"
                )
        if not len(self._vertices) == distinct == order:
            raise InvalidInput(f"a distance matrix of {order} rows needs {order} distinct names")

    @property
    def vertices(self) -> tuple[Vertex, ...]:
        """The name of each row and column."""
        return self._vertices

    def __repr__(self) -> str:
        return f"<DistanceMatrix: {len(self._vertices)} vertices>"
