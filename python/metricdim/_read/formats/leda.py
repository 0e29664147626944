"""LEDA's native format: a header, and then the vertices and the edges, each after their count."""

import re
from collections.abc import Iterator

from ..._model import Graph
from ..builder import Builder, shown, whole_number
from ..source.file import Source
from ..tables.numbers import weight_or_label

_VERTEX = re.compile(r"\|\{(.*)\}\|")
_EDGE = re.compile(r"(\d+)\s+(\d+)(?:\s+\d+)?(?:\s*\|\{(.*)\}\|)?")


def read(source: Source) -> Iterator[Graph]:
    lines = ((number, line) for number, line in source.lines() if line and line[0] != "#")

    def take(what: str, pattern: re.Pattern[str] | str = ".*") -> tuple[re.Match[str], int]:
        number, line = next(lines, (0, ""))
        if not number or not (match := re.fullmatch(pattern, line)):
            found = shown(line) if number else "the end of the file"
            raise source.error(f"expected {what}, but found {found}", number)
        return match, number

    for number, line in lines:
        if line.upper() != "LEDA.GRAPH":
            raise source.error(f"expected 'LEDA.GRAPH', but found {shown(line)}", number)
        builder = Builder(source, "leda")
        take("the type of the vertices")
        take("the type of the edges")
        count, at = take("-1 for a directed graph, or -2")
        builder.directed = count[0] != "-2"
        if count[0] in ("-1", "-2"):  # early versions have no such line, and only arcs
            count, at = take("the number of vertices")
        for vertex in range(builder.declare(count[0], at)):
            builder.labels[vertex] = take("a vertex such as |{a}|", _VERTEX)[0][1]
        count, at = take("the number of edges")
        for _ in range(whole_number(source, count[0], at)):
            edge, at = take("an edge such as 1 2 0 |{}|", _EDGE)
            u, v = builder.numbered(edge[1], at), builder.numbered(edge[2], at)
            builder.edge(u, v, weight_or_label(edge[3] or ""))
        yield builder.graph()
