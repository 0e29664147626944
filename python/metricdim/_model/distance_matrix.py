"""Distances given directly, in place of a graph."""

import math
from collections.abc import Iterable
from typing import Any

import numpy as np

from .errors import InvalidInput
from .vertex import Vertex


class DistanceMatrix:
    """A table of distances, accepted wherever a graph is solved or checked.

    Entry `[i][j]` is the distance from landmark `i` to vertex `j`, or the time at which sensor `i`
    detects event `j`. `inf` is unreachable, or never detected.

    Args:
        matrix: Rows of numbers, an array or a data frame.
        vertices: The names of the columns, and of the rows too if the table is square and has no
            `landmarks`. The default is a data frame's own names, or else the positions.
        landmarks: The names of the rows, where the possible landmarks are not just the vertices.
            In such a table a blank (`None` or NaN) also means never detected.

    >>> import metricdim as md
    >>> distances = md.DistanceMatrix([[0, 2, 3], [2, 0, 2], [1, 1, 0]], vertices="abc")
    >>> md.metric_basis(distances)
    ['a']
    >>> minutes = md.DistanceMatrix([[5, 5, 9], [4, 7, None]], "xyz", landmarks=["north", "south"])
    >>> md.metric_basis(minutes)
    ['south']
    """

    # Tables that were pickled when all were square have neither.
    _landmarks: tuple[Vertex, ...] | None = None
    _shares_names = True

    def __init__(
        self,
        matrix: Any,
        vertices: Iterable[Vertex] | None = None,
        landmarks: Iterable[Vertex] | None = None,
    ) -> None:
        if hasattr(matrix, "to_numpy"):
            matrix, vertices, landmarks = _of_frame(matrix, vertices, landmarks)
        try:
            rows = tuple(tuple(row) for row in getattr(matrix, "A", matrix))
        except TypeError:
            raise InvalidInput("a distance matrix must be a table of numbers") from None
        width = len(rows[0]) if rows else 0
        for i, row in enumerate(rows):
            if len(row) != width:
                raise InvalidInput(
                    f"row {i} of the distance matrix has {len(row)} entries, and row 0 has {width}"
                )
        self._vertices = _names("vertices", vertices, width, "columns")
        if landmarks is not None or len(rows) != width:
            self._landmarks = _names("landmarks", landmarks, len(rows), "rows")
            self._shares_names = landmarks is not None and vertices is not None
            rows = tuple(tuple(math.inf if _is_blank(x) else x for x in row) for row in rows)
        self._rows = rows

    @property
    def vertices(self) -> tuple[Vertex, ...]:
        """The name of each column: what must be told apart."""
        return self._vertices

    @property
    def landmarks(self) -> tuple[Vertex, ...]:
        """The name of each row: what may be chosen."""
        return self._vertices if self._landmarks is None else self._landmarks

    def __repr__(self) -> str:
        rows = "" if self._landmarks is None else f"{len(self._landmarks)} landmarks, "
        return f"<DistanceMatrix: {rows}{len(self._vertices)} vertices>"

    def _all_names(self) -> tuple[Vertex, ...]:
        """The landmarks, and then the vertices that are none."""
        return tuple(dict.fromkeys((*self.landmarks, *self._vertices)))

    def _without_row(self) -> list[Vertex]:
        """The vertices from which the table gives no distances."""
        rows = set(self.landmarks if self._shares_names else ())
        return [v for v in self._vertices if v not in rows]


def _of_frame(frame: Any, vertices: Any, landmarks: Any) -> tuple[Any, Any, Any]:
    """The entries and the names of both sides. Columns that are only counted have none."""
    rows, columns = list(frame.index), list(frame.columns)
    is_numbered = [side == list(range(len(side))) for side in (rows, columns)]
    if len(rows) == len(columns) and landmarks is None:
        place = {str(name): i for i, name in enumerate(columns)}  # a CSV file's headings are text
        entries, names = frame.to_numpy(), rows if vertices is None else vertices
        blanks = frame.isna().to_numpy()
        has_blanks = blanks.any()  # as only a table of sensors by events may
        if len(place) == len(rows) and set(place) == set(map(str, rows)):
            order = [place[str(name)] for name in rows]
            if has_blanks and _is_half(blanks[:, order]):
                raise InvalidInput(
                    "one triangle of the distance matrix is blank: fill it in, or if a blank means "
                    "never detected, pass landmarks=frame.index"
                )
            return entries[:, order], names, names if has_blanks else None
        if not has_blanks and (
            vertices is not None or any(is_numbered) or all(entries.diagonal() == 0)
        ):
            return entries, names, None
    by_column = [column.to_numpy() for _, column in frame.items()]  # each keeps its own type
    if vertices is None and not is_numbered[1]:
        vertices = columns
    return (
        zip(*by_column, strict=True) if by_column else [()] * len(rows),
        vertices,
        rows if landmarks is None else landmarks,
    )


def _is_half(blanks: Any) -> bool:
    above = np.triu_indices(len(blanks), 1)
    return bool(blanks[above].all() or blanks.T[above].all())


def _names(role: str, given: Any, count: int, side: str) -> tuple[Vertex, ...]:
    try:
        names = tuple(range(count) if given is None else given)
        distinct = len(set(names))
    except TypeError:
        raise InvalidInput(f"{role} must be a collection of hashable names") from None
    if not len(names) == distinct == count:
        raise InvalidInput(f"a distance matrix of {count} {side} needs {count} distinct names")
    return names


def _is_blank(entry: Any) -> bool:
    return entry is None or str(entry).strip() in ("", "nan", "<NA>")
