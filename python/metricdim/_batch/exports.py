"""A graph that was exported as two files: a table of its edges, and a table of its vertices."""

import os
import re
from dataclasses import replace

from .._model import Graph, MetricDimError
from .._model.words import counted
from .._read.formats.registry import choose_format
from .._read.source.file import opened
from .._read.source.options import Options
from .._read.tables.headings import folded, named_ends
from .._read.tables.table import open_table
from .graph_tables import find_graph_table

_OF_VERTICES = re.compile("nodes?|vertices|vertex")
_OF_EDGES = ("edges", "edge", "links", "link", "arcs")
_HEADING = re.compile("(node|vertex)?(id|index|name|label|key)?")


def vertex_tables(files: list[str], options: Options) -> dict[str, str]:
    """For each file such as `edges.csv`, the `nodes.csv` beside it, if that is among the files."""
    known = {(os.path.dirname(file), os.path.basename(file).lower()): file for file in files}
    found = {}
    for (folder, name), file in known.items():
        for word in _OF_EDGES if _OF_VERTICES.search(name) else ():
            edges = known.get((folder, _OF_VERTICES.sub(word, name)))
            if edges and _key_columns(file, options):
                found[edges] = file
    return found


def with_vertices(graph: Graph, table: str, options: Options) -> Graph:
    """Add the vertices that are on no edge, which only the table of vertices knows."""
    names, file = set(map(str, graph.vertices)), os.path.basename(table)
    column = next((keys for keys in _key_columns(table, options) if names.issubset(keys)), None)
    if column is None:
        note = f"Did not use {file}, since no column of it lists all the vertices."
        return replace(graph, notes=(*graph.notes, note))
    are_numbers = all(type(vertex) is int for vertex in graph.vertices)
    is_headed = _HEADING.fullmatch(folded(column[0])) or (are_numbers and not column[0].isdecimal())
    lone = [name for name in column[bool(is_headed) :] if name and name not in names]
    if not lone:
        return graph
    added = [int(name) if are_numbers and name.isdecimal() else name for name in lone]
    note = f"Took {counted(len(lone), 'vertex', 'vertices')} without edges from {file}."
    return replace(graph, vertices=[*graph.vertices, *added], notes=(*graph.notes, note))


def _key_columns(file: str, options: Options) -> list[list[str]]:
    """The columns in which nothing repeats, or none if this is no table of vertices."""
    try:
        with opened(file, Options(encoding=options.encoding, limits=options.limits)) as source:
            if choose_format(source) not in ("csv", "xlsx") or find_graph_table(source, None):
                return []
            rows = [row.cells for row in open_table(source).rows()]
    except MetricDimError:
        return []
    if not rows or named_ends(rows[0]):
        return []
    columns = ([cells[i] for cells in rows if i < len(cells)] for i in range(len(rows[0])))
    return [column for column in columns if len(set(column)) == len(rows)]
