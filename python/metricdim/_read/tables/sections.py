"""Stops at a text that has more in it than the one list of edges."""

import re

from ..builder import shown
from .edge_columns import cell
from .headings import is_vertex_key, named_ends
from .table import SAMPLE, Row, Table

OVERRIDE = "pass --format edgelist if each row is an edge"
_HEAD = 1 << 14
_VERTICES = r"nodes|vertices|(?:node|vertex)[ _]?list"
_EDGES = r"edges|links|arcs|(?:edge|link)[ _]?list"
_HEADING = r"(?im)^[^\w\n]*(?:%s)(?:[^\w\n]+\d+)?[^\w\n]*$"
_SMALL = re.compile(r"[0-9]{1,9}")
_TITLE = re.compile(r"(?im)^[#% \t]*(?:graph|network)[ _#]*\d+[.:,]*$")


def refuse_sections(table: Table, sample: list[Row]) -> None:
    if table.source.options.says_edge_list:
        return
    _refuse_listed_vertices(table, sample)
    _refuse_second_table(table, sample)
    if line := _next_title(table, sample) or _next_count(sample) or _next_paragraph(table, sample):
        cause = "another graph seems to start here. Give each a file"
        raise table.source.error(f"{cause}, or {OVERRIDE}", line)


def _refuse_listed_vertices(table: Table, sample: list[Row]) -> None:
    source, text = table.source, table.text
    top = re.search(_HEADING % _VERTICES, text[:_HEAD])
    edges = top and re.compile(_HEADING % _EDGES).search(text, top.end())
    if top and edges:
        start, line = table.line_at(top.start()), table.line_at(edges.start())
        listed = [row for row in sample if start < row.line < line]
        # Names alone, between comments, are read as the vertices that they are.
        is_comment = top[0].lstrip()[0] in "#%" and edges[0].lstrip()[0] in "#%"
        if any(len(row.cells) > 1 or not is_comment for row in listed):
            raise source.error(
                f"{shown(edges[0].strip())} seems to head a section. Keep only the edges, or write "
                f"'#' between vertices and edges and pass --format tgf; {OVERRIDE}",
                line,
            )
    at = text.find("\n#\n") if "#" in text else -1
    is_listing = len({row.cells[0] for row in sample}) == SAMPLE
    if at > 0 and is_listing and table.line_at(at) >= sample[-1].line:
        cause = "the rows above this '#' could be vertices. Pass --format tgf if they are"
        raise source.error(f"{cause}, or {OVERRIDE}", table.line_at(at) + 1)


def _refuse_second_table(table: Table, sample: list[Row]) -> None:
    """A table of vertices above that of the edges would be taken for titles, or for edges."""
    top = sample[0].cells
    if len(top) < 2 or not is_vertex_key(top[0]) or named_ends(top):
        return
    for at, row in enumerate(sample[2:], 2):
        if not (ends := named_ends(row.cells)) or any(map(str.isdigit, cell(row, ends[0]))):
            continue
        used = {cell(edge, end) for edge in sample[at + 1 :] for end in ends}
        if any(vertex.cells[0] in used for vertex in sample[1:at]):
            cause = "a second table starts here, below one of vertices. Keep only that of the edges"
            raise table.source.error(f"{cause}, or {OVERRIDE}", row.line)


def _next_title(table: Table, sample: list[Row]) -> int | None:
    """The line of `Graph 2`, below the edges of `Graph 1`."""
    lines = [table.line_at(match.start()) for match in _TITLE.finditer(table.text, 0, _HEAD)][:2]
    has_edges = len(lines) > 1 and any(lines[0] < row.line < lines[1] for row in sample)
    return lines[1] if has_edges else None


def _next_count(sample: list[Row]) -> int | None:
    """The line of the second `n m`, if the rows divide into such counts and their `m` edges."""
    rows = sample[len(sample[0].cells) == 1 :]  # the number of graphs may come first
    if not all(len(row.cells) > 1 and all(map(_SMALL.fullmatch, row.cells[:2])) for row in rows):
        return None
    at, starts = 0, []
    while at < len(rows):
        n, m = map(int, rows[at].cells[:2])
        used = {int(text) for row in rows[at + 1 : at + 1 + m] for text in row.cells[:2]}
        is_cut = at + 1 + m > len(rows)
        if is_cut and len(sample) == SAMPLE:
            break
        if is_cut or m < 2 or len(rows[at].cells) > 2 or len(used) != n or max(used) > n:
            return None
        starts.append(rows[at].line)
        at += 1 + m
    return starts[1] if len(starts) > 1 else None


def _next_paragraph(table: Table, sample: list[Row]) -> int | None:
    """The line after an empty one, if the edges start over there with some that have been."""
    lines = table.lines_above(sample[-1])
    starts = [
        at for at, row in enumerate(sample) if at and lines[row.line - 2 : row.line - 1] == [""]
    ]
    if not starts or starts[0] < 2 or not len(sample) - starts[0] > 1:
        return None
    first, second = sample[: starts[0]], sample[starts[0] : [*starts, None][1]]
    edges = [{tuple(row.cells[:2]) for row in rows} for rows in (first, second)]
    starts_over = first[0].cells[0] == second[0].cells[0] and not named_ends(first[0].cells)
    return second[0].line if starts_over and len(second) > 1 and edges[0] & edges[1] else None
