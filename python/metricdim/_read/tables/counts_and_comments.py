"""What an edge list says outside its edges: counts, comments, and slips in its names."""

import re
import unicodedata
from collections.abc import Sequence
from dataclasses import replace
from decimal import Decimal

import numpy as np

from ... import _core
from ..._model import Graph
from ..._model.words import counted
from ..builder import quoted, shown
from ..source.file import Source
from .comments import SPREADSHEET_ERRORS, spreadsheet_error
from .edge_columns import Layout
from .table import Row, Table

MISSING = {"NA", "N/A", "n/a", "NaN", "nan", "NULL", "null", "None"}
_ODD = SPREADSHEET_ERRORS | MISSING
_WHOLE_FLOAT = re.compile(r"[0-9]{1,18}\.0|[0-9](\.[0-9]{1,20})?[eE]\+?[0-9]{1,2}")
_KONECT = re.compile(
    r"% *(sym|asym|bip)\b.*(?:\n% *[0-9]+ +([0-9]{1,18}) +([0-9]{1,18}) *$)?", re.M
)


def is_count_row(table: Table, sample: list[Row]) -> bool:
    """Whether the first row is `n`, `n m` or `n n m` and so is no edge."""
    first, rest, source = sample[0], sample[1:], table.source
    options = source.options
    small = re.compile(r"[0-9]{1,18}").fullmatch
    if options.header is False or options.columns or not rest or len(first.cells) > 3:
        return False
    labels = [text for row in rest for text in row.cells[:2]]
    if not all(map(small, first.cells + labels)) or any(len(row.cells) < 2 for row in rest):
        return False
    n, *others = map(int, first.cells)
    used = set(map(int, labels))
    if max(used) > n - (0 in used) or (len(others) == 2 and others[0] != n):
        return False
    if others and not options.header:
        # Counting lines first spares nearly every ordinary file the slower count of rows.
        lines, m = _core.count_lines(table.text), others[-1]
        if not m < lines <= 2 * m + first.line + 100:
            return False
        if len(re.findall(r"(?m)^[ \t\"]*[0-9]", table.text)) != m + 1:
            return False
        if len(first.cells) == len(rest[0].cells) == 2 and m <= n + 1:
            if len(used) < min(n, len(rest)):
                return False
            raise source.error(
                f"'{n} {m}' could be the numbers of vertices and edges, or an edge. "
                "Say which with --header or --no-header",
                first.line,
            )
    return True


def apply_count_row(source: Source, row: Row, graph: Graph) -> Graph:
    n = int(row.cells[0])
    source.check("vertices", n, row.line)
    source.notes.append(f"Took line {row.line} for the size of the graph, not for a part of it.")
    whole = _with_declared_vertices(source, graph, n)
    added = set(whole.vertices[len(graph.vertices) :]) - {row.cells[0]}
    if added and len(row.cells) == 1 and source.options.header is None:
        raise source.error(
            f"{n} could be the number of vertices, or an isolated vertex. "
            "Say which with --header or --no-header",
            row.line,
        )
    return whole


def _with_declared_vertices(source: Source, graph: Graph, count: int) -> Graph:
    """Add the isolated vertices of a list that numbers its `count` vertices from 0 or 1."""
    if len(graph.vertices) >= count:
        return graph
    source.check("vertices", count)
    known = set(graph.vertices)
    first = 0 if "0" in known else 1
    missing = [name for i in range(first, first + count) if (name := str(i)) not in known]
    if len(known) + len(missing) != count:
        return graph
    added = counted(len(missing), "isolated vertex", "isolated vertices")
    source.notes.append(f"Added {added} to reach the declared {count:,}, numbered from {first}.")
    return replace(graph, vertices=[*graph.vertices, *missing])


def apply_comments(table: Table, first: Row, graph: Graph) -> Graph:
    """SNAP and KONECT declare the kind of graph in the comments at the top."""
    comments = "\n".join(table.lines_above(first)).strip()
    if re.search(r"(?im)^# *directed (graph|network)\b|^[#% ]*(directed|digraph) *$", comments):
        return replace(graph, directed=True)
    konect = _KONECT.match(comments)
    if not konect:
        return graph
    if konect[1] == "bip":
        return _with_two_sides(table.source, graph)
    if konect[2]:
        graph = _with_declared_vertices(table.source, graph, int(konect[2]))
    return replace(graph, directed=konect[1] == "asym")


def _with_two_sides(source: Source, graph: Graph) -> Graph:
    """Each side of a bipartite KONECT network is numbered from 1."""
    source.notes.append("The network is bipartite: named its two sides L1, L2, ... and R1, R2, ...")
    left, u = np.unique(graph.edge_index[:, 0], return_inverse=True)
    right, v = np.unique(graph.edge_index[:, 1], return_inverse=True)
    sides = (("L", left), ("R", right))
    return replace(
        graph,
        vertices=[side + graph.vertices[i] for side, used in sides for i in used.tolist()],
        edge_index=np.column_stack([u, v + len(left)]).astype(np.uint32),
    )


def check_names(table: Table, layout: Layout, graph: Graph) -> Graph:
    """Catch the names that a spreadsheet or a data frame puts where it has lost a value."""
    source = table.source
    odd = {name for name in graph.vertices if name in _ODD}
    for name in sorted(odd & SPREADSHEET_ERRORS):
        raise spreadsheet_error(table, name, table.text.find(name))
    if odd:
        source.notes.append(f"Kept {quoted(sorted(odd))} as a vertex; it may be a missing value.")
    ends = {text for row in layout.rows for i, text in enumerate(row.cells) if i in layout.ends}
    if any(map(_WHOLE_FLOAT.fullmatch, ends)) and any(map(str.isdecimal, ends)):
        graph = _merge_floats(source, graph)
    _note_look_alikes(source, graph.vertices)
    return graph


def _note_look_alikes(source: Source, names: Sequence[str]) -> None:
    """Point out a likely slip of typing. Large files are not typed."""
    seen: dict[str, str] = {}
    for name in names if len(names) <= 20_000 else ():
        key = unicodedata.normalize("NFKC", name).casefold().rstrip(".").removesuffix(".0")
        if seen.setdefault(key, name) != name and not (len(key) < 3 and key.isalpha()):
            source.notes.append(f"Kept {shown(seen[key])} and {shown(name)} as different vertices.")
            return


def _merge_floats(source: Source, graph: Graph) -> Graph:
    """One empty cell makes pandas write a whole column of `2` as `2.0`."""
    names = list(graph.vertices)
    for column in graph.edge_index.T:
        used = np.unique(column).tolist()
        if used and all(_WHOLE_FLOAT.fullmatch(names[i]) for i in used):
            values = [Decimal(names[i]) for i in used]
            if all(value == value.to_integral_value() for value in values):
                note = f"Read a column of names such as {shown(names[used[0]])} as whole numbers."
                source.notes.append(note)
                for i, value in zip(used, values, strict=True):
                    names[i] = str(int(value))
    index: dict[str, int] = {}
    merged = np.array([index.setdefault(name, len(index)) for name in names], np.uint32)
    return replace(graph, vertices=list(index), edge_index=merged[graph.edge_index])
