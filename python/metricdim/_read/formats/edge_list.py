"""Edge lists: plain, CSV, SNAP, KONECT, Gephi and networkx's."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ... import _core
from ..._model import Graph
from ..builder import Builder, finish
from ..source.limits import native
from ..tables import ambiguities, counts_and_comments
from ..tables.column import Column
from ..tables.edge_columns import Layout, find_layout
from ..tables.numbers import is_number, with_plain_numbers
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
    counts = counts_and_comments.is_count_row(table, sample)
    if counts:
        rows = sample[1:]
        layout = Layout(rows, None, (0, 1))
    else:
        layout = find_layout(table, sample)
    ambiguities.check_layout(table, layout, sample)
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
    if (line := found["doubtful_comment"]) and (layout.header or line > layout.rows[0].line):
        counts_and_comments.check_comments(table, line)
    cells = (Column(packed, len(edges)) for packed in found["attributes"])
    attributes = _attributes(table, layout, dict(zip(columns.attributes, cells, strict=True)))
    graph = Graph(names, edges, bool(layout.arrows), attributes, format="edgelist")
    ambiguities.refuse_adjacency_list(table, layout, graph, bool(found["lone"]))
    graph = ambiguities.settle_lone_vertices(table, graph, found["lone"])
    if not found["numbered"]:
        ambiguities.check_first_row(table, layout, graph)
        graph = counts_and_comments.check_names(table, layout, graph)
    if counts:
        graph = counts_and_comments.apply_count_row(source, sample[0], graph)
    graph = counts_and_comments.apply_comments(table, sample[0], graph)
    return finish(source, graph, _gephi_arcs(graph))


def read_adjacency_list(table: Table) -> Graph:
    """Each row is a vertex and then its neighbours."""
    builder = Builder(table.source, "adjlist")
    for line, cells, _ in table.rows():
        names = [name for name in cells if name and name != ":"]
        if any(re.match(r"\{['}]", name) for name in names[1:]):
            raise table.source.error(
                "a neighbour is a dictionary, so this is an edge list or a multiline adjacency "
                "list. Pass --format edgelist for the first; the second is not read",
                line,
            )
        if names:
            u = builder.vertex(names[0].removesuffix(":"), line)
            for name in names[1:]:
                builder.edge(u, builder.vertex(name.removesuffix(","), line))
    return builder.graph()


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
    return _Columns(
        ends=layout.ends,
        attributes=[column for column in range(width) if column not in skipped],
        width=2**31 if chosen else width,
        headings=None if headings and all(map(is_number, headings)) else headings,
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


def _gephi_arcs(graph: Graph) -> NDArray[np.bool_] | None:
    """Gephi gives the direction of each edge in a column called Type."""
    for heading, values in graph.edge_attributes.items():
        if heading.casefold() == "type":
            kinds = {value: (value or "undirected").casefold() for value in set(values)}
            if set(kinds.values()) <= {"directed", "undirected", "mutual"}:
                return np.array([kinds[value] == "directed" for value in values], np.bool_)
    return None
