"""Stops at an edge list that would otherwise be misread in silence."""

import re
from dataclasses import replace
from itertools import filterfalse, islice

import numpy as np

from ..._model import Graph
from ..._model.words import counted
from ..builder import quoted, shown
from .counts_and_comments import MISSING
from .edge_columns import Layout, cell
from .headings import folded, is_total, named_ends
from .numbers import is_number
from .punctuation import check_punctuation
from .table import Row, Table

ADVICE = ". Check --delimiter, choose the ends with --columns, or try --format adjlist"
_NOT_A_GRAPH = "most rows are not edges, so this is no edge list. Check --format and --delimiter"
_STRUCTURE = ("nodes", "vertices", "edges", "links", "arcs", "graph", "eof", "rows", "columns")
_LONE_MARK = re.compile(
    rf"(?i)\W*(?:\d+ )?(?:{'|'.join(_STRUCTURE)}|end|(?:un)?directed)\W*|\W{{3,}}"
)
_TAGS = (("ve", "vet"), ("VE", "VET"), ("ne", "net"), ("vf", "vf"), ("SL", "HSLPWC"))
"""The letters of vertices and of edges, and all that such a file has. The last are GFA's."""


def check_layout(table: Table, layout: Layout, sample: list[Row]) -> None:
    source, rows = table.source, layout.rows
    if not rows:
        raise source.error("there is a header, but no edge below it", sample[-1].line)
    if source.options.columns or (layout.header and named_ends(layout.header)):
        return
    if layout.header is None:
        if source.options.header is None and _starts_with_counts(rows):
            raise source.error(
                f"{quoted(rows[0].cells)} could give the size of the graph, or be a part of it. "
                "Say which with --header or --no-header",
                rows[0].line,
            )
        if len(sample) > 2 * len(rows) and not is_number(rows[0].cells[0]):
            raise source.error(_NOT_A_GRAPH, sample[0].line)
        check_punctuation(table, layout)
        _check_shape(table, layout)
    # Where the rows are `id a b` or `a relation b`, the third column is an end.
    u, v = layout.ends
    first, second, third = ({cell(row, i) for row in rows} - {""} for i in (u, v, max(u, v) + 1))
    if not first & second and third & (first | second) and not any(map(is_number, third)):
        raise source.error(
            f"column {max(u, v) + 2} seems to hold vertices too. Choose the ends with --columns",
            rows[0].line,
        )


def _starts_with_counts(rows: list[Row]) -> bool:
    """Whether the first row is `n` or `n m`, and unlike the rest: above words, or above lengths."""
    top, below = rows[0].cells, [row.cells for row in rows[1:]]
    if (
        len(below) < 2
        or len(top) > 2
        or not all(text.isdecimal() and len(text) < 10 for text in top)
    ):
        return False
    names = {name for cells in below for name in cells[:2]}
    if not any(map(is_number, names)):
        return len(names) <= int(top[0])
    return len(top) == 2 and len(names) == int(top[0]) and all(len(cells) > 2 for cells in below)


def _check_shape(table: Table, layout: Layout) -> None:
    """Refuse what has no header and would be misread as an edge list."""
    error, rows = table.source.error, layout.rows
    first = rows[0]
    tagged = (
        len(row.cells) > 2 and row.cells[0] == "e" and row.cells[2].isdecimal() for row in rows
    )
    if len(rows) > 1 and all(tagged):
        raise error("these look like DIMACS edges without a p line; pass --columns 2,3", first.line)
    tags, seconds = {row.cells[0] for row in rows}, {cell(row, 1) for row in rows}
    is_tagged = any(set(pair) <= tags <= set(known) for pair, known in _TAGS)
    if is_tagged and tags.isdisjoint(seconds) and any(len(row.cells) > 2 for row in rows):
        cause = "each row starts with a letter for its kind. Keep only the edges"
        raise error(f"{cause}, and choose their ends with --columns", first.line)
    if table.delimiter != " " or layout.arrows is not None:
        return
    narrowest = min((len(row.cells) for row in rows if len(row.cells) > 1), default=2)
    for row in rows:
        extra = row.cells[2:]
        optional = len(extra) == 1 and (is_number(extra[0]) or extra[0].startswith("{"))
        ragged = len(row.cells) > narrowest and not optional and table.text[:1] != "%"
        if ragged:
            raise error(
                f"this row has {len(row.cells)} cells and others {narrowest}{ADVICE}", row.line
            )


def check_first_row(table: Table, layout: Layout, graph: Graph) -> None:
    """A first row that alone shares no name with another may well be a header."""
    source, edges, row = table.source, graph.edge_index, layout.rows[0]
    if layout.header or source.options.header is not None or layout.arrows is not None:
        return
    names = [cell(row, end) for end in layout.ends]
    lettered = all(len(name) == 1 for name in graph.vertices[:4])
    if len(edges) < 2 or not all(names) or lettered or any(map(str.isdigit, "".join(names))):
        return
    if np.count_nonzero(edges < 2) > 2:
        return
    apart = (np.bincount(edges.ravel())[edges] == 1).all(axis=1)
    if apart.sum() == 1 and table.delimiter != " " and len(edges) > 3:
        raise source.error(
            f"{quoted(names)} could be a header, or an edge that touches no other. "
            "Say which with --header or --no-header",
            row.line,
        )
    source.notes.append(f"Took line {row.line} for an edge; if it is a header, pass --header.")


def check_default_headings(table: Table, layout: Layout, graph: Graph) -> None:
    """pandas heads unnamed columns `0,1`, which above numbers is also an edge."""
    source, row, below = table.source, layout.rows[0], layout.rows[1:]
    if layout.header or source.options.header is not None or table.delimiter == " " or not below:
        return
    if row.cells != [str(i) for i in range(max(len(row.cells), 2))] or table.lines_above(row):
        return
    rest = graph.edge_index[1:]
    near = rest[np.flatnonzero(rest.ravel() < 2) // 2]
    is_repeated = bool((near < 2).all(axis=1).any())
    is_apart = not len(near) and len(graph.vertices) - 2 < 2 * len(rest)
    has_floats = any(
        len(below) > 1 and all("." in cell(other, i) for other in below)
        for i in range(len(row.cells))
    )
    if is_apart or has_floats or (is_repeated and len(row.cells) > 2):
        raise source.error(
            f"{quoted(row.cells)} could be the headings that pandas gives, or an edge. "
            "Say which with --header or --no-header",
            row.line,
        )
    if not is_repeated and table.delimiter == ",":
        source.notes.append("Took line 1 for an edge; if it is pandas' header, pass --header.")


def refuse_marks_among_numbers(table: Table, layout: Layout, graph: Graph, numbered: bool) -> None:
    """Where vertices are numbers, the likes of `edges`, `NULL` and a last `0 0` are none."""
    if table.source.options.says_edge_list:
        return
    names, edges = graph.vertices, graph.edge_index
    marks = ["0"] if len(edges) > 1 and names[-1] == "0" and _is_closing(graph) else []
    numbers = sum(cell(row, layout.ends[0]).isdecimal() for row in layout.rows)
    if not numbered and 2 * numbers >= len(layout.rows):
        words = list(islice(filterfalse(str.isdecimal, names), 5))
        if words == ["-1"] and names.index("-1") not in edges[:, 0]:
            marks += words
        elif len(words) < 5:
            marks += [name for name in words if _is_mark(name)]
    if marks:
        raise table.source.error(
            f"{shown(marks[0])} seems to be a mark, not a vertex. "
            "Delete it, or pass --format edgelist to keep it",
            table.line_at(table.text.rfind(marks[0])),
        )


def _is_mark(name: str) -> bool:
    return (
        name in MISSING or folded(name) in _STRUCTURE or is_total(name) or name in ("n", "m", "N")
    )


def _is_closing(graph: Graph) -> bool:
    """Whether the last vertex is only in the last row, which is a loop."""
    last = graph.edge_index == len(graph.vertices) - 1
    return bool(last[-1].all()) and np.count_nonzero(last) == 2


def without_totals(table: Table, layout: Layout) -> Table:
    """Cut off a last row that says `Total` to the left of the ends, whose cells may be sums."""
    if layout.header is None or min(layout.ends) == 0:
        return table
    tail = table.text[-1000:]
    last = tail.rstrip(f" \n{table.delimiter}").rpartition("\n")[2]
    if not is_total(last.partition(table.delimiter)[0]) or len(layout.rows) < 2:
        return table
    table.source.notes.append("Skipped the last line, a row of totals.")
    return replace(table, text=table.text[: table.text.rindex(last)])


def settle_lone_vertices(table: Table, graph: Graph, lone: list[tuple[int, int]]) -> Graph:
    """A row with one name declares a vertex, unless it is a total or was split wrongly."""
    if not lone:
        return graph
    names, source = graph.vertices, table.source
    degrees = np.bincount(graph.edge_index.ravel(), minlength=len(names))
    lone = [(line, vertex) for line, vertex in lone if not degrees[vertex]]
    if lone and lone[-1][1] == len(names) - 1 and is_total(names[-1]):
        source.notes.append(f"Skipped line {lone.pop()[0]}, a row of totals.")
        graph = replace(graph, vertices=names[:-1])
    joined = "".join(names[vertex] for vertex in np.flatnonzero(degrees).tolist())
    foreign = [mark for mark in " \t,;" if mark not in joined] if joined else []
    for line, vertex in lone:
        if _LONE_MARK.fullmatch(names[vertex][:100]) and not source.options.says_edge_list:
            raise source.error(
                f"{shown(names[vertex])} could be a heading or a mark. "
                "Remove it, or pass --format edgelist to keep it as an isolated vertex",
                line,
            )
        if source.options.delimiter is None and any(mark in names[vertex] for mark in foreign):
            raise source.error(
                f"{shown(names[vertex])} is not split like the other rows. "
                "Mend it, or pass --delimiter to keep it as an isolated vertex",
                line,
            )
    phrases = [line for line, vertex in lone if " " in names[vertex]]
    if len(phrases) > len(graph.edge_index) and not (
        source.options.format or source.options.delimiter
    ):
        raise source.error(_NOT_A_GRAPH, phrases[0])
    if lone:
        source.notes.append(
            f"Kept {counted(len(lone), 'isolated vertex', 'isolated vertices')} from rows with one "
            f"name, the first on line {lone[0][0]}: {quoted((names[v] for _, v in lone), 3)}."
        )
    return graph
