"""Tells lists of neighbours from edges that have further columns."""

import re
from collections.abc import Mapping, Sequence
from itertools import islice

from ..source.options import EDGE_LIST_NAMES
from .edge_columns import Layout, cell
from .headings import is_attribute, named_ends
from .numbers import is_number
from .table import Table

_MOST_ROWS = 2000
_EITHER = "Say which with --format edgelist or --format adjlist"
_BRACKETS = re.compile(r"(?s)[\[{](.*)[\]}],?")


def list_each_other(lists: Mapping[str, Sequence[str]], *, complete: bool = True) -> bool:
    """Whether each vertex is listed in turn by those that it lists, which is no accident."""
    arcs = {(u, v) for u, row in lists.items() for v in row if complete or v in lists}
    return len(arcs) > (2 if complete else 5) and all(u != v and (v, u) in arcs for u, v in arcs)


def listed_in(text: str) -> list[str]:
    """The names in a cell such as `b, c`, `b c` or `['b', 'c']`."""
    if inner := _BRACKETS.fullmatch(text):
        text = inner[1]
    mark = next((mark for mark in ";|," if mark in text), None)
    return [name for part in text.split(mark) if (name := part.strip(" '\""))]


def has_lists_in_cells(rows: list[list[str]]) -> bool:
    """Whether each row is a vertex, and one cell with all of its neighbours."""
    vertices = {cells[0] for cells in rows}
    cells = [cells[1] for cells in rows if len(cells) == 2]
    if len(vertices) < len(rows) or any(len(cells) > 2 for cells in rows):
        return False
    lists = [listed_in(text) for text in cells if text not in vertices]
    bracketed = bool(cells) and all(map(_BRACKETS.fullmatch, cells)) and len(lists) == len(cells)
    several = [names for names in lists if len(names) > 1]
    known = sum(not vertices.isdisjoint(names) for names in several)
    whole = any(map(vertices.issuperset, several))
    return bracketed or (2 * known >= len(several) and (whole or known > 1))


def refuse_neighbour_lists(table: Table, layout: Layout) -> None:
    source, header, first = table.source, layout.header, layout.rows[0]
    if source.options.columns or source.options.says_edge_list:
        return
    skipped = 1 if layout.arrows is None else 2
    rows = [row.cells[:1] + row.cells[skipped:] for row in layout.rows]
    if has_lists_in_cells(rows):
        raise source.error(f"each second cell could be a name or a list. {_EITHER}", first.line)
    if line := _has_two_names_in_a_cell(layout):
        cause = "a cell seems to list several vertices. Give each edge a row"
        raise source.error(f"{cause}, or pass --format edgelist if that is one name", line)
    if header and (named_ends(header) or any(text and is_attribute(text) for text in header[2:])):
        return
    is_guess = header is None and source.extension not in EDGE_LIST_NAMES
    if (is_guess or header) and _has_vertices_to_spare(
        rows, (0, 1) if skipped > 1 else layout.ends
    ):
        cause = "further cells name vertices too. Pass --format adjlist if they are"
        raise source.error(f"{cause} neighbours, or choose the ends with --columns", first.line)
    if not all(len(set(cells) - {""}) == len(cells) - cells.count("") for cells in rows):
        return
    if header is None and (_numbered_by_line(rows) or _numbered_by_line(rows[1:])):
        raise source.error(
            "each row seems to list the neighbours of the vertex with its number. Put that vertex "
            "first and pass --format adjlist, or pass --format edgelist if the rows are edges",
            first.line,
        )
    if max(map(len, rows)) < 3 or len({cells[0] for cells in rows}) < len(rows):
        return
    more = islice(table.rows(first.start), _MOST_ROWS)
    rows = [row.cells[:1] + row.cells[skipped:] for row in more]
    lists = {cells[0]: [name for name in cells[1:] if name] for cells in rows}
    if len(lists) < len(rows):
        return
    mutual = list_each_other(lists, complete=len(rows) < _MOST_ROWS)
    if mutual or (is_guess and _could_be_one_way(lists)):
        cause = "the cells after the second could describe an edge, or be more neighbours"
        raise source.error(f"{cause}. {_EITHER}", first.line)


def _has_two_names_in_a_cell(layout: Layout) -> int | None:
    """The line of a name such as `b;c`, where `b` and `c` are vertices."""
    names = {cell(row, end): row.line for row in layout.rows for end in layout.ends}
    for name, line in names.items():
        parts = [part.strip() for part in re.split("[;|]", name)]
        if len(parts) > 1 and all(part and part in names for part in parts):
            return line
    return None


def _has_vertices_to_spare(rows: list[list[str]], ends: tuple[int, int]) -> bool:
    """Whether words beside the ends are vertices, and not just the odd label like one."""
    names = {text for cells in rows for i, text in enumerate(cells) if i in ends}
    others = {text for cells in rows for i, text in enumerate(cells) if i not in ends}
    spare = {text for text in others if text and not is_number(text)}
    return bool(spare) and 4 * len(spare & names) >= len(spare)


def _numbered_by_line(rows: list[list[str]]) -> bool:
    return len(rows) > 3 and any(
        list_each_other(
            {str(i): cells for i, cells in enumerate(rows, first)}, complete=len(rows) < 100
        )
        for first in (0, 1)
    )


def _could_be_one_way(lists: dict[str, list[str]]) -> bool:
    """Whether these could list each edge once: the arcs of a digraph, or children in a tree."""
    if any(len({u, *row}) <= len(row) for u, row in lists.items()):
        return False
    spare = [name for row in lists.values() for name in row[1:]]
    listed = [name for row in lists.values() for name in row]
    names, widths = {*lists, *listed}, {len(row) for row in lists.values()}
    if not all(map(str.isdecimal, names)):
        # Labels recur, and there is the same number of them wherever there are any.
        is_ragged = len(widths - {0}) > (1 if len(set(spare)) == len(spare) else 2)
        return is_ragged and not any(is_number(text) or text[0] == "{" for text in spare)
    gapless = any(names == set(map(str, range(i, i + len(names)))) for i in (0, 1))
    if len(widths) > 1:
        ends = {*lists, *(row[0] for row in lists.values() if row)}
        return ends.issuperset(spare) or (gapless and (max(widths) > 2 or len(spare) > 1))
    is_tree = gapless and len(set(listed)) == len(listed) and not lists.keys().isdisjoint(spare)
    is_regular = names == lists.keys() and (widths != {2} or len(set(spare)) == len(spare))
    return len(lists) > 2 and (is_tree or (is_regular and len(lists) > 3))
