"""Stops at rows whose brackets, quotes or signs would end up in the names of vertices."""

import re

from ..builder import shown
from .edge_columns import Layout, cell
from .table import Table

_SIGNS = {"-", "--", "=", ":", "&", "->", "-->", "=>", "<-", "<->", "→"}
_UNCLOSED = re.compile(r"[(\[{][^)\]}]*$")
_UNOPENED = re.compile(r"[^(\[{]*[)\]}]")
_WHOLE_EDGE = re.compile(r"\d+-\d+|\w+ ?(?:--|<?->) ?\w+")
_JOINT = re.compile(r":| - |, ")
_BARE = "write each edge on a line, as two bare names"


def check_punctuation(table: Table, layout: Layout) -> None:
    """For a table that has no header."""
    error, rows = table.source.error, layout.rows
    first = rows[0]
    if _UNCLOSED.search(first.cells[0]) and any(map(_UNOPENED.match, first.cells[1:])):
        raise error(f"the rows have brackets around them; {_BARE}", first.line)
    for line, cells, _ in rows:
        if re.fullmatch(r"'.*[^']", cells[0]) and any(text[-1:] == "'" for text in cells[1:]):
            raise error("a name is in single quotes; only double ones hold it together", line)
        if layout.arrows is not None and cells[3:4] == cells[1:2] != []:
            raise error(f"this row is a chain of edges; {_BARE}, or use DOT", line)
    if table.source.options.says_edge_list:
        return
    tails, heads = ([cell(row, end) for row in rows] for end in layout.ends)
    bare = f"{_BARE}, or pass --format edgelist if it is one"
    for row, *ends in zip(rows, tails, heads, strict=True):
        for sign in _SIGNS.intersection(ends):
            raise error(f"{shown(sign)} seems to be no name; {bare}", row.line)
    for row, name in zip(rows, heads, strict=True):
        if name[-1:] in (";", ",") or (name[:-1] in tails and all(h[-1:] == "." for h in heads)):
            raise error(f"{shown(name)} seems to be more than a name; {bare}", row.line)
    names = tails + heads
    if not any(heads) or not set(tails).isdisjoint(heads):
        return
    # As in `1:2 3` or `(0, 1) 5`, where the first cell is two vertices.
    pieces = [_JOINT.split(name.strip("()")) for name in tails]
    is_joined = all(len(parts) == 2 for parts in pieces) and not any(map(_JOINT.search, heads))
    meets = is_joined and not {u for u, _ in pieces}.isdisjoint([*heads, *(v for _, v in pieces)])
    is_unique = len(set(names)) == len(names)
    if (meets and len(rows) > 1) or (is_unique and all(map(_WHOLE_EDGE.fullmatch, heads))):
        name = tails[0] if meets else heads[0]
        raise error(f"{shown(name)} seems to be an edge, not a name; {bare}", first.line)
