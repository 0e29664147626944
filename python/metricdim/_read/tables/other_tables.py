"""Stops at tables that pass for edge lists, but hold something else or something more."""

import re

import numpy as np

from ... import _core
from ..._model import Graph
from ..builder import quoted, shown
from .edge_columns import Layout, cell
from .headings import folded, is_vertex_key, lettered_ends, named_ends, paired_ends
from .numbers import is_number, is_zero
from .sections import OVERRIDE
from .table import Table

_PLACES = ({"x", "y"}, {"lat", "lon"}, {"lat", "lng"}, {"lat", "long"}, {"latitude", "longitude"})
_END_PLACE = re.compile(r"(?:from|to|start|end)(?:x|y|lat|lon)|(?:x|y|lat|lon)(?:[012]|start|end)")
_GRAPH_KEY = re.compile(r"(?:graph|network)(?:id|index|no|number|name)?")
_SIDES = (
    re.compile(r"(?:user|customer|author|actor|person|student|member)(?:id)?"),
    re.compile(r"(?:item|movie|film|product|paper|book|course|group|event)(?:id)?"),
)
_FRACTION = re.compile(r"-?\d+[.,]\d*[1-9]\d*(?:[eE][+-]\d+)?")
_RARE_IN_NAMES = re.compile(r"[?@\[\\\]^`{|}~]|^[:&]")


def refuse_other_tables(table: Table, layout: Layout) -> None:
    source, rows = table.source, layout.rows
    options, line = source.options, rows[0].line
    if options.says_edge_list:
        return
    if options.columns:
        return
    places = [i for i, text in enumerate(layout.header or ()) if _END_PLACE.fullmatch(folded(text))]
    if len(places) > 3 and not set(places).isdisjoint(layout.ends):
        cause = "the ends of each edge seem to be given by coordinates. Give each point a name"
        raise source.error(f"{cause}, and choose the ends with --columns", line)
    if layout.header and (ends := named_ends(layout.header)):
        _check_headed_ends(table, layout, [layout.header[end] for end in ends])
        return
    columns = [[cell(row, i) for row in rows] for i in range(min(len(rows[-1].cells), 30))]
    for i, column in enumerate(columns):
        others = {text for other in columns if other is not column for text in other}
        if _are_graph6(column) and others.isdisjoint(column):
            cause = f"column {i + 1} holds graph6, so each row is a graph. Use `metricdim batch`"
            raise source.error(f"{cause}, or {OVERRIDE}", line)
    if _describes_vertices(table, layout):
        raise source.error(
            "each row seems to describe a vertex, not an edge. "
            "If two columns do hold the ends of edges, name them with --columns",
            line,
        )
    if layout.header is None and layout.arrows is None and len(columns) > 2:
        if (
            len(rows) < 3
            and len(columns) > 2 + len(rows)
            and (len(rows) == 1 or all(map(str.isdecimal, rows[0].cells)))
        ):
            cause = "the edges seem to run along the rows. Write one on each line"
            raise source.error(f"{cause}, or {OVERRIDE}", line)
        if _starts_with_row_numbers(*columns[:3]):
            cause = "column 1 could number the rows. Say so with --columns 2,3, or else 1,2"
            raise source.error(cause, line)
        if _has_a_relation_between(*columns[:3]):
            cause = "column 2 seems to say how the others are linked. Pass --format sif if it does"
            raise source.error(f"{cause}, or choose the ends with --columns", line)


def _check_headed_ends(table: Table, layout: Layout, headings: list[str]) -> None:
    error, rows = table.source.error, layout.rows
    if all((layout.header or []).count(heading) > 1 for heading in headings):
        cause = "there seem to be two tables side by side. Put one below the other"
        raise error(f"{cause}, or choose the ends with --columns", rows[0].line)
    # Under `parent`, a blank marks a root.
    blank = [
        row.line for row in rows[1:] if not cell(row, layout.ends[0]) and cell(row, layout.ends[1])
    ]
    if len(blank) > 1 and "parent" not in folded(headings[0]):
        raise error(
            f"{shown(headings[0])} is blank, as below a merged cell. "
            "Fill it in, or pass --format edgelist to take the row for a vertex",
            blank[0],
        )


def _are_graph6(column: list[str]) -> bool:
    def decodes(text: str) -> bool:
        try:
            return bool(_core.decode_graph6(text, (1 << 16, 1 << 20))[0])
        except (ValueError, OverflowError):
            return False

    is_odd = any(map(_RARE_IN_NAMES.search, column))
    return is_odd and len(set(column)) > 1 and all(map(decodes, column[1:]))


def _describes_vertices(table: Table, layout: Layout) -> bool:
    """Whether each row has a key of its own, and the supposed ends have nothing in common."""
    rows, headings = layout.rows, layout.header
    if headings is None and table.source.options.header is None:
        above = "".join(table.lines_above(rows[0])[-1:]).lstrip("#% ")
        if len(words := above.split(table.delimiter)) == len(rows[0].cells):
            headings = [word.strip() for word in words]
        elif all(is_vertex_key(text) for text in rows[0].cells[:1]):
            headings, rows = rows[0].cells, rows[1:]
    key = int(bool(headings) and not (headings or [""])[0])
    if len(rows) < 3 or len({cell(row, key) for row in rows}) < len(rows):
        return False
    first, second = ([cell(row, end) for row in rows] for end in layout.ends)
    apart = first == second or set(first).isdisjoint(second)
    words = [folded(text) for text in headings or ()]
    if any(is_vertex_key(word) for word in words[key : key + 1]):
        if paired_ends(headings or []) or lettered_ends(headings or []):
            return False
        # Numbers in two columns may meet by chance.
        unlike = any(map(is_number, first)) != any(map(is_number, second))
        return apart or unlike or any(place <= set(words) for place in _PLACES)
    # A number that has a fraction is a measurement, unless it names vertices at both ends.
    return apart and all(map(is_number, second)) and any(map(_FRACTION.fullmatch, second))


def _starts_with_row_numbers(first: list[str], second: list[str], third: list[str]) -> bool:
    """Whether column 1 counts up, and the next two make a sounder graph than the first two."""
    counts = any(first == [str(i + start) for i in range(len(first))] for start in (0, 1))
    if not counts or len(first) < 4 or not all(map(str.isdecimal, second + third)):
        return False
    return _is_simple(second, third) and (
        not _is_simple(first, second)
        or (set(first).isdisjoint(second) and not set(second).isdisjoint(third))
    )


def _is_simple(tails: list[str], heads: list[str]) -> bool:
    edges = set(zip(tails, heads, strict=True))
    return len(edges) == len(tails) and all(u != v for u, v in edges)


def _has_a_relation_between(first: list[str], second: list[str], third: list[str]) -> bool:
    """As in `1 binds 2`. Where the names are words, a third column of them is caught anyway."""
    kinds = set(second) - {""}
    few = len(kinds) <= max(1, min(len(second) // 3, 8)) and not any(map(is_number, kinds))
    linked = 2 * len(set(first) & set(third)) >= len(set(third)) > 1
    return few and kinds.isdisjoint(first) and linked and len(set(first)) > 1


def refuse_key_column(table: Table, layout: Layout, graph: Graph) -> None:
    """In rows such as `time u v` or `pipe u v`, columns 2 and 3 share numbers, and 1 has none."""
    options, thirds = table.source.options, graph.edge_attributes.get("weight")
    if layout.header or options.columns or options.says_edge_list or thirds is None:
        return
    if {cell(row, 1) for row in layout.rows}.isdisjoint(cell(row, 2) for row in layout.rows):
        return
    tails, heads = (
        np.bincount(end, minlength=len(graph.vertices)) > 0 for end in graph.edge_index.T
    )
    if (tails & heads).any() or tails.sum() < 2 or table.text.startswith("%"):
        return
    is_numbering = set(graph.vertices) <= set(map(str, range(len(graph.vertices) + 1)))
    if is_numbering or any(cell(row, 1) == cell(row, 2) for row in layout.rows):
        return
    second, third = {graph.vertices[i] for i in np.flatnonzero(heads).tolist()}, set(thirds)
    if 3 * len(second & third) >= len(second | third) > 2:
        raise table.source.error(
            "columns 2 and 3 share vertices, and column 1 has none of them. "
            "Choose the ends with --columns",
            layout.rows[0].line,
        )


def refuse_mixed_graphs(table: Table, layout: Layout, graph: Graph) -> None:
    """Refuse names that mean different vertices in different rows or columns."""
    source, header = table.source, layout.header
    if header is None or source.options.says_edge_list:
        return
    for heading, values in graph.edge_attributes.items():
        if _GRAPH_KEY.fullmatch(folded(heading)) and len(set(values)) > 1:
            cause = f"the column {shown(heading)} seems to tell graphs apart. Give each a file"
            raise source.error(f"{cause}, or {OVERRIDE} of one graph")
    ends = [header[end] for end in layout.ends if end < len(header)]
    is_two_mode = all(any(side.fullmatch(folded(text)) for text in ends) for side in _SIDES)
    if is_two_mode and len(np.intersect1d(*graph.edge_index.T)):
        raise source.error(
            f"{quoted(ends)} seem to be numbered apart, so that one name means two vertices. "
            "Give one of them a prefix, or pass --format edgelist if it means one"
        )


def refuse_all_pairs(table: Table, graph: Graph) -> None:
    """A matrix in long form has a row for every pair, and a zero where there is no edge."""
    n, edges = len(graph.vertices), graph.edge_index
    pairs = n * (n - 1) // 2
    if n < 3 or len(edges) not in (pairs, 2 * pairs, pairs + n, n * n):
        return
    if table.source.options.says_edge_list or graph.number_of_edges() < pairs:
        return
    between = np.flatnonzero(edges[:, 0] != edges[:, 1]).tolist()
    for heading, values in list(graph.edge_attributes.items())[:1]:
        cells = [(values[row] or "").casefold() for row in between]
        zeros = sum(is_zero(text) or text == "false" for text in cells)
        if len(graph.edge_attributes) == 1 and 1 < zeros < len(cells):
            raise table.source.error(
                f"every pair of vertices has a row, and a zero under {shown(heading)} may mean no "
                f"edge. Leave those rows out, or {OVERRIDE}"
            )
