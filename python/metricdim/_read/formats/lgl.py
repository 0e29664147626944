"""LGL, of the Large Graph Layout: `# vertex`, and then a line for each of its neighbours."""

import re
from collections.abc import Iterator

from ..._model import Graph
from ..builder import Builder, shown
from ..source.file import Source
from ..tables.numbers import is_number

_VERTEX = re.compile(r"#\s*(\S+)")
_ACCESSION = re.compile(r"[a-z]{2,3}\|\w*\d")
_DOUBT = (
    "each line with '#' could be a comment, or the vertex whose neighbours follow. "
    "Say which with --format edgelist or --format lgl"
)


def read(source: Source) -> Iterator[Graph]:
    builder = Builder(source, "lgl")
    u = None
    for number, line in source.lines():
        words = line.split()
        if vertex := _VERTEX.fullmatch(line):
            u = builder.vertex(vertex[1], number)
        elif u is not None and _is_neighbour(words):
            weight = {"weight": words[1].replace(",", ".")} if words[1:] else None
            builder.edge(u, builder.vertex(words[0], number), weight)
        elif line:
            wanted = "'# vertex'" if u is None else "'# vertex', or a neighbour and its weight"
            raise source.error(f"expected {wanted}, but found {shown(line)}", number)
    if u is not None:
        yield builder.graph()


def _is_neighbour(words: list[str]) -> bool:
    return 0 < len(words) < 3 and words[0] != "#" and all(map(is_number, words[1:]))


def is_lgl(source: Source, lines: list[str]) -> bool:
    """Whether these first lines are LGL, as opposed to edges between comments of one word."""
    lists: list[tuple[str, list[list[str]]]] = []
    for line in filter(None, lines):
        if (vertex := _VERTEX.fullmatch(line)) and line[1].isspace():
            lists.append((vertex[1], []))
        elif lists and _is_neighbour(line.split()):
            lists[-1][1].append(line.split())
        else:
            return False
    vertices = {vertex for vertex, _ in lists}
    rows = [row for _, rows in lists for row in rows]
    neighbours = {row[0] for row in rows}
    if all(len(row) == 1 for row in rows):
        # An edge list with another delimiter has one word on each line too.
        marks = [mark for mark in ",;|" if all(mark in name for name in neighbours)]
        is_accession = marks == ["|"] and all(_ACCESSION.match(name) for name in vertices)
        if vertices & neighbours or not marks or is_accession:
            return True
        # Names such as `chr1;5`, or a star whose first edge is commented out.
        if rows and len({name.partition(marks[0])[:2] for name in vertices | neighbours}) == 1:
            raise source.error(_DOUBT)
        return False
    named = not all(map(is_number, neighbours))
    if vertices & neighbours and (named or not all(row[-1].isdecimal() for row in rows)):
        return True
    simple = all(len({vertex, *(row[0] for row in rows)}) > len(rows) for vertex, rows in lists)
    several = sum(bool(rows) for _, rows in lists) > 1
    apart = neighbours.isdisjoint(row[-1] for row in rows)
    if simple and ((named and apart) or ((several or apart) and all(map(is_number, vertices)))):
        raise source.error(_DOUBT)
    return False
