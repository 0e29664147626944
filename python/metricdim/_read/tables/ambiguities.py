"""Stops at an edge list that would otherwise be misread in silence."""

import re
from dataclasses import replace

import numpy as np

from ..._model import Graph
from ..._model.words import counted
from ..builder import quoted, shown
from .edge_columns import Layout, cell
from .headings import is_total, named_ends
from .numbers import is_number
from .table import Row, Table

ADVICE = ". Check --delimiter, choose the ends with --columns, or try --format adjlist"
_NOT_A_GRAPH = "most rows are not edges, so this is no edge list. Check --format and --delimiter"


def check_layout(table: Table, layout: Layout, sample: list[Row]) -> None:
    source, rows = table.source, layout.rows
    if not rows:
        raise source.error("there is a header, but no edge below it", sample[-1].line)
    if source.options.columns or (layout.header and named_ends(layout.header)):
        return
    if layout.header is None:
        if len(sample) > 2 * len(rows) and not is_number(rows[0].cells[0]):
            raise source.error(_NOT_A_GRAPH, sample[0].line)
        _check_shape(table, layout)
    # Where the rows are `id a b` or `a relation b`, the third column is an end.
    u, v = layout.ends
    first, second, third = ({cell(row, i) for row in rows} - {""} for i in (u, v, max(u, v) + 1))
    if not first & second and third & (first | second) and not any(map(is_number, third)):
        raise source.error(
            f"column {max(u, v) + 2} seems to hold vertices too. Choose the ends with --columns",
            rows[0].line,
        )


def _check_shape(table: Table, layout: Layout) -> None:
    """Refuse what has no header and would be misread as an edge list."""
    error, rows = table.source.error, layout.rows
    first = rows[0]
    closers = cell(first, 1), first.cells[-1]
    if re.match(r"[(\[{][^)\]}]*$", first.cells[0]) and any(c[-1:] in (*")]}",) for c in closers):
        raise error("the rows have brackets around them; write each bare, on a line", first.line)
    tagged = (
        len(row.cells) > 2 and row.cells[0] == "e" and row.cells[2].isdecimal() for row in rows
    )
    if len(rows) > 1 and all(tagged):
        raise error("these look like DIMACS edges without a p line; pass --columns 2,3", first.line)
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


def refuse_adjacency_list(table: Table, layout: Layout, graph: Graph, has_lone_rows: bool) -> None:
    """With two neighbours at most, its rows pass for edges of which some have a length."""
    options, thirds = table.source.options, graph.edge_attributes.get("weight")
    if layout.header or options.columns or options.format == "edgelist" or not thirds:
        return
    if len(thirds) > len(graph.vertices) or np.bincount(graph.edge_index[:, 0]).max() > 1:
        return
    given = set(thirds)
    if (has_lone_rows or None in given) and given - {None} <= set(graph.vertices):
        raise table.source.error(
            "the third cells could be lengths or more neighbours. "
            "Say which with --format edgelist or --format adjlist",
            layout.rows[0].line,
        )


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
