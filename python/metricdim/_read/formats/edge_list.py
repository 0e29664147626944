"""Edge lists: plain, CSV, SNAP, KONECT, Gephi and networkx's."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import chain
from typing import Any

from ... import _core
from ..._model import Graph
from ..builder import finish
from ..source.limits import native
from ..tables import ambiguities, counts_and_comments, edge_states, other_tables
from ..tables.column import Column
from ..tables.comments import check_comments
from ..tables.edge_columns import Layout, cell, find_layout
from ..tables.neighbours import refuse_neighbour_lists
from ..tables.numbers import is_number, with_plain_numbers
from ..tables.sections import refuse_sections
from ..tables.table import Row, Table

_ITEM = re.compile(r"""'([^']*)': (?:np\.\w+\()?(?:'([^']*)'|"([^"]*)"|([^,(){}\[\]]+))""")


@dataclass
class _Columns:
    """The layout as the Rust parser takes it."""

    ends: tuple[int, int]
    attributes: list[int]
    width: int
    headings: tuple[str, str] | None


def read_edge_list(table: Table, sample: list[Row]) -> Graph:
    source = table.source
    refuse_sections(table, sample)
    counts = counts_and_comments.is_count_row(table, sample)
    if counts:
        rows = sample[1:]
        layout = Layout(rows, None, (0, 1))
    else:
        layout = find_layout(table, sample)
    ambiguities.check_layout(table, layout, sample)
    if not counts:
        refuse_neighbour_lists(table, layout)
        other_tables.refuse_other_tables(table, layout)
    table = ambiguities.without_totals(table, layout)
    columns = _columns(table, layout)
    try:
        found = _core.read_edge_rows(
            table.text, table.dialect, layout.rows[0].start, columns, native(source.limits)
        )
    except (ValueError, OverflowError) as error:
        advice = ambiguities.ADVICE if "cells" in str(error) else ""
        raise source.native_error(error, advice=advice) from None
    names, edges = found["names"], found["edges"]
    if not len(edges) and source.options.format is None:
        raise source.error(
            "no row has two cells, so this is no edge list. Check --format and --delimiter",
            layout.rows[0].line,
        )
    if found["doubtful_comment"]:
        line = check_comments(table, names, max(len(row.cells) for row in layout.rows))
        if line and (line > sample[0].line):
            source.notes.append(f"Took line {line} for a comment; --no-comments overrides that.")
    cells = (Column(packed, len(edges)) for packed in found["attributes"])
    attributes = _attributes(table, layout, dict(zip(columns.attributes, cells, strict=True)))
    graph = Graph(names, edges, bool(layout.arrows), attributes, format="edgelist")
    other_tables.refuse_all_pairs(table, graph)
    other_tables.refuse_mixed_graphs(table, layout, graph)
    other_tables.refuse_key_column(table, layout, graph)
    if not counts:
        ambiguities.check_default_headings(table, layout, graph)
    graph = ambiguities.settle_lone_vertices(table, graph, found["lone"])
    ambiguities.refuse_marks_among_numbers(table, layout, graph, found["numbered"])
    if not found["numbered"]:
        ambiguities.check_first_row(table, layout, graph)
        graph = counts_and_comments.check_names(table, layout, graph)
    if counts:
        graph = counts_and_comments.apply_count_row(source, sample[0], graph)
    graph = counts_and_comments.apply_comments(table, layout.rows[0], graph)
    graph = edge_states.in_service(source, graph)
    return finish(source, graph, edge_states.arcs_of(graph))


def _columns(table: Table, layout: Layout) -> _Columns:
    header, (u, v) = layout.header, layout.ends
    width = max(len(header or ()), u + 1, v + 1)
    widest = max(len(row.cells) for row in layout.rows)
    chosen = table.source.options.columns is not None
    if chosen:
        width = max(width, widest)
    elif header is None:
        # A length may turn up for the first time below the sampled rows.
        width = max(width + 1, widest)
    skipped = {u, v} if layout.arrows is None else {0, 1, 2}
    # A row that repeats the headings is skipped, unless those could be an edge.
    headings = (header[u], header[v]) if header and max(u, v) < len(header) else None
    pairs = {(cell(row, u), cell(row, v)) for row in layout.rows} - {headings}
    if headings and (all(map(is_number, headings)) or set(headings) & set(chain(*pairs))):
        headings = None
    return _Columns(
        ends=layout.ends,
        attributes=[column for column in range(width) if column not in skipped],
        width=2**31 if chosen else width,
        headings=headings,
    )


def _attributes(table: Table, layout: Layout, cells: dict[int, Column]) -> dict[str, Sequence[Any]]:
    attributes: dict[str, Sequence[Any]] = {}
    headings = dict(enumerate(layout.header or ()))
    for column, values in cells.items():
        heading = headings.get(column)
        if not heading and (len(values.packed) == len(values) or column < min(layout.ends)):
            continue  # empty, or the row numbers that pandas and R write
        if not heading and re.match(r"\0*\{['}]", values.packed):
            attributes |= _dictionaries(table, values)
            continue
        third = column == max(layout.ends) + 1 and layout.header is None
        name = heading or ("weight" if third else f"column{column + 1}")
        name = f"column{column + 1}" if name in attributes else name
        attributes[name] = with_plain_numbers(table.source, values, table.delimiter)
    return attributes


def _dictionaries(table: Table, cells: Column) -> dict[str, list[Any]]:
    """Unpack the `{'weight': 3}` that networkx writes after an edge."""
    attributes: dict[str, list[Any]] = {}
    for row, text in enumerate(cells):
        for key, *value in _ITEM.findall(text or ""):
            if key not in attributes:
                table.source.check("edges", max(0, len(attributes) - 100) * len(cells))
                attributes[key] = [None] * len(cells)
            attributes[key][row] = "".join(value)
    return attributes
