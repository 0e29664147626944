"""Square matrices, with or without the names of their rows and columns."""

import re
from collections.abc import Iterable, Iterator
from decimal import Decimal
from itertools import islice

from ..._model import Graph, Vertex
from ..._model.words import counted
from ..builder import Builder, shown
from ..tables.headings import is_total
from ..tables.matrix_border import BLANK, INFINITE, TRUTH, Frame, loose_name
from ..tables.numbers import is_plain, is_zero, respellings
from ..tables.table import Table

_ASYMMETRIC = (
    "The matrix is not symmetric, so it was read as directed; --undirected overrides that."
)


class Matrix:
    """The names of a matrix, and its rows with their entries in the order of those names."""

    def __init__(self, table: Table, frame: Frame) -> None:
        self._table, self._frame = table, frame
        error = table.source.error
        labels, lines, width = [], [], 0
        for line, cells, _ in table.rows(frame.first.start):
            labels.append(cells[frame.margin - 1] if 0 < frame.margin <= len(cells) else "")
            lines.append(line)
            width = max(width, len(cells) - frame.margin)
        header = frame.header
        self._width = len(header) if header else width
        if frame.row_names and header and len(header) > 1 and not self._has_vertex_total(labels):
            header = self._without_totals(header, labels)
        self.size = len(labels)
        columns = len(header) if header else width
        # The empty cells at the end of a row are lost, and with them an empty last column.
        if columns != self.size and (header or columns != self.size - 1 or table.delimiter == " "):
            raise error(
                f"a matrix must be square, but this has {counted(self.size, 'row')} and "
                f"{counted(columns, 'column')}. Check --format, --delimiter and --header",
                frame.first.line,
            )
        table.source.check("vertices", self.size)
        self.names: list[Vertex] = labels if frame.row_names else header or [*range(self.size)]
        seen = set()
        for name, line in zip(self.names, lines, strict=False):
            if name == "" or name in seen:
                cause = f"{shown(name)} names two vertices" if name else "a vertex has no name"
                raise error(cause, line if frame.row_names else None)
            seen.add(name)
        self._order = self._column_order(header, lines) if header and frame.row_names else None

    def _has_vertex_total(self, labels: list[str]) -> bool:
        """Whether the last row is called `Total`, and yet has a zero where a sum could not be."""
        if not is_total(labels[-1]):
            return False
        *rows, last = (row.cells for row in self._table.rows(self._frame.first.start))
        zeros = [i for i, text in enumerate(last) if is_zero(text)]
        above = (cells[i] for cells in rows for i in zeros if i < len(cells))
        filled = [text for text in above if is_plain(text) and not is_zero(text)]
        return bool(filled) and not any(text.startswith("-") for text in filled)

    def _without_totals(self, header: list[str], labels: list[str]) -> list[str]:
        if is_total(labels[-1]):
            self._table.source.notes.append(f"Skipped the row {shown(labels.pop())}.")
        if is_total(header[-1]) and len(header) == len(labels) + 1:
            self._table.source.notes.append(f"Skipped the column {shown(header[-1])}.")
            return header[:-1]
        return header

    def _column_order(self, header: list[str], lines: list[int]) -> list[int] | None:
        for key in (str, loose_name):
            columns = {key(name): column for column, name in enumerate(header)}
            if set(map(key, self.names)) == set(columns) and len(columns) == self.size:
                return [columns[key(name)] for name in self.names]
        source = self._table.source
        source.check_names([*self.names, *header])
        lost = next((i for i, name in enumerate(self.names) if loose_name(name) not in columns), 0)
        counting = all(re.fullmatch(r"[A-Za-z]?[0-9]+", name) for name in header)
        if counting and not set(map(loose_name, self.names)) & set(columns):
            source.notes.append("Took the columns to be in the order of the rows.")
            return None
        raise source.error(
            f"the row {shown(self.names[lost])} has no column of that name, "
            "and a matrix must have the same vertices on both sides",
            lines[lost],
        )

    def rows(self) -> Iterator[tuple[int, list[str]]]:
        """Yield the line and the entries of each row, as they were written."""
        table, frame = self._table, self._frame
        top = len(next(table.rows(frame.first.start)).cells[frame.margin :])
        for i, (line, cells, _) in enumerate(islice(table.rows(frame.first.start), self.size)):
            entries = cells[frame.margin :]
            # Between blanks no cell can be empty, so only a lower triangle has short rows.
            short = table.delimiter == " " and len(entries) != min(self._width, top + i)
            if short or len(entries) > self._width:
                cause = (
                    f"this row has {len(entries)} entries, but the matrix has {self.size} columns"
                )
                raise table.source.error(cause, line)
            entries += [""] * (self.size - len(entries))
            yield line, [entries[j] for j in self._order] if self._order else entries[: self.size]

    def values(self) -> dict[str, str | None]:
        return entry_values(self._table, self.rows())


def entry_values(table: Table, rows: Iterable[tuple[int, list[str]]]) -> dict[str, str | None]:
    """Map each way an entry is written to decimal text, `"inf"`, or `None` if it is blank."""
    lines: dict[str, int] = {}
    for line, entries in rows:
        lines |= dict.fromkeys(set(entries).difference(lines), line)
    plain = respellings(table.source, sorted(lines), table.delimiter)
    values: dict[str, str | None] = {}
    for text, line in lines.items():
        word = text.casefold()
        value = "inf" if word in INFINITE else TRUTH.get(word) or plain.get(text, text)
        if word not in BLANK and value != "inf" and not is_plain(value):
            raise table.source.error(f"the entry {shown(text)} is not a number", line)
        values[text] = None if word in BLANK else value
    return values


def read_matrix(table: Table, frame: Frame) -> Graph:
    """An entry other than zero is an edge from its row to its column."""
    source, matrix = table.source, Matrix(table, frame)
    values = matrix.values()
    weights = {text: v for text, v in values.items() if v and v != "inf" and not is_zero(v)}
    arcs: dict[tuple[int, int], str] = {}
    above = below = False
    for i, (line, entries) in enumerate(matrix.rows()):
        row = {(i, j): weights[text] for j, text in enumerate(entries) if text in weights}
        # An `x` on the diagonal strikes the cell out.
        if entries[i] in ("x", "X"):
            del row[i, i]
        arcs |= row
        source.check("edges", len(arcs), line)
        below = below or any(map(values.get, entries[:i]))
        above = above or any(map(values.get, entries[i + 1 :]))
    is_short = not above and matrix.size > 1 and not frame.header and not frame.row_names
    if is_short and any(i == j for i, j in arcs) and not source.options.format:
        raise source.error(
            "this triangle has loops, or else it lacks its diagonal. "
            "Add the zeros of the diagonal, or pass --format matrix if it has one",
            frame.first.line,
        )
    builder = Builder(source, "matrix")
    for name in matrix.names:
        builder.vertex(name)
    if odd := sorted(text for text, v in values.items() if v in (None, "inf") and len(text) > 1):
        builder.notes.append(f"Took entries such as {shown(odd[0])} to mean no edge.")
    apart = [weight for (i, j), weight in arcs.items() if i != j]
    if len(apart) == matrix.size * (matrix.size - 1) > 6 and len(set(apart)) > 1:
        builder.notes.append(
            "No entry is zero, so every pair is joined; for distances, pass --distance-matrix."
        )
    if 0 < sum(weight.startswith("-") for weight in apart) < len(apart):
        builder.notes.append("Took negative entries for edges; only 0 or a blank means none.")
    if (above and below) or all(i == j for i, j in arcs):
        return builder.graph(symmetric=add_entries(builder, arcs))
    if source.options.directed is None:
        builder.notes.append("One triangle of the matrix is blank, so it was read as undirected.")
    for (i, j), weight in arcs.items():
        builder.edge(i, j, {"weight": weight})
    return builder.graph()


def is_symmetric(entries: dict[tuple[int, int], str]) -> bool:
    return all(
        (mirror := entries.get((j, i))) is not None
        and (mirror == value or Decimal(mirror or 1) == Decimal(value or 1))
        for (i, j), value in entries.items()
    )


def add_entries(builder: Builder, entries: dict[tuple[int, int], str]) -> bool:
    """Add the nonzero entries of a matrix, as edges if it is symmetric. Return whether it is."""
    symmetric = is_symmetric(entries)
    builder.directed = not symmetric
    if not symmetric and builder.source.options.directed is None:
        builder.notes.append(_ASYMMETRIC)
    for (i, j), weight in entries.items():
        if i <= j or not symmetric:
            builder.edge(i, j, {"weight": weight} if weight else None)
    return symmetric
