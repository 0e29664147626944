"""Pajek networks and projects."""

import html
import re
from collections.abc import Iterator

from ..._model import Graph
from ..builder import Builder, shown, whole_number
from ..source.file import Source
from ..tables.numbers import is_number, is_plain, is_zero
from .matrix import is_symmetric

_WORD = re.compile(r'"([^"]*(?:(?<=\\)"[^"]*){0,20})"(?!\S)|(\S+)')
_ENTITY = re.compile(r"&#\d{1,7};")
_OTHER_DATA = ("*partition", "*vector", "*permutation", "*cluster", "*hierarchy")

_Entries = dict[tuple[int, int], str]


def read(source: Source) -> Iterator[Graph]:
    builder: Builder | None = None
    name, section = None, ""
    first_side = row = 0
    entries: _Entries = {}
    head = source.head().lower()
    for number, line in source.lines():
        if not line or line[0] in "%#" or line.split(None, 2)[:2] == ["-1", "-1"]:
            continue
        words = _words(line)
        if line[0] == "*":
            previous, section, row = section, words[0].lower(), 0
            if section == "*network":
                name = line[len(section) :].strip()
            elif section in _OTHER_DATA or (section == "*vertices" and previous in _OTHER_DATA):
                section = section if section in _OTHER_DATA else "ignored"
            elif section == "*vertices":
                if builder is not None:
                    yield _graph(builder, entries, first_side)
                builder, entries = Builder(source, "pajek"), {}
                builder.name = name
                builder.declare([*words, ""][1], number)
                first_side = whole_number(source, words[2], number) if len(words) > 2 else 0
            elif section not in ("*edges", "*arcs", "*edgeslist", "*arcslist", "*matrix"):
                raise source.error(f"{shown(words[0])} is not a Pajek section", number)
        elif section == "ignored" or section in _OTHER_DATA:
            continue
        elif not section and "*vertices" in head:
            source.note("Skipped the text above the first section.")
        elif builder is None or section == "*network":
            raise source.error(f"expected '*Vertices n' before {shown(line)}", number)
        elif section == "*vertices":
            _add_vertex(builder, words, number)
        elif section == "*matrix":
            row += 1
            entries |= _matrix_row(builder, words, number, row, first_side)
        else:
            _add_edges(builder, words, number, section)
    if builder is not None:
        yield _graph(builder, entries, first_side)


def _words(line: str) -> list[str]:
    if '"' not in line:
        return line.split()
    return [quoted.replace('\\"', '"') or bare for quoted, bare in _WORD.findall(line)]


def _add_vertex(builder: Builder, words: list[str], line: int) -> None:
    vertex = builder.numbered(words[0], line)
    if len(words) > 1:
        builder.labels[vertex] = _ENTITY.sub(lambda code: html.unescape(code[0]), words[1])
    if len(words) > 3:
        builder.place(vertex, words[2].replace(",", "."), words[3].replace(",", "."), down=True)


def _add_edges(builder: Builder, words: list[str], line: int, section: str) -> None:
    directed = section.startswith("*arcs")
    if words[0].endswith(":"):  # the number of a relation
        words = words[1:]
    if len(words) < (1 if section.endswith("list") else 2):
        raise builder.source.error("an edge needs two ends", line)
    if section.endswith("list"):
        # A list may put a minus sign before a number, which is still the same vertex.
        u, *others = (builder.numbered(word.removeprefix("-"), line) for word in words)
        for v in others:
            builder.edge(u, v, directed=directed)
        return
    u = builder.numbered(words[0], line)
    rest, attributes = words[2:], {}
    if rest and is_number(rest[0]):
        attributes["weight"] = rest.pop(0).replace(",", ".")
    attributes.update(zip(rest[::2], rest[1::2], strict=False))
    builder.edge(u, builder.numbered(words[1], line), attributes, directed)


def _matrix_row(
    builder: Builder, words: list[str], line: int, row: int, first_side: int
) -> _Entries:
    """In a two-mode network, the rows are the first side and the columns the second."""
    u = builder.numbered(str(row), line)
    width = (builder.order or 0) - first_side
    values = [word.replace(",", ".") for word in words]
    if len(values) != width or not all(map(is_plain, values)):
        raise builder.source.error(f"a row of this matrix must be {width} numbers", line)
    return {(u, v): value for v, value in enumerate(values, first_side) if not is_zero(value)}


def _graph(builder: Builder, entries: _Entries, first_side: int) -> Graph:
    symmetric = is_symmetric(entries)
    for (u, v), value in entries.items():
        if u <= v or not symmetric:
            builder.edge(u, v, {"weight": value}, not (symmetric or first_side))
    if set(builder.positions.values()) == {(0, 0)}:  # networkx writes 0 0 where it has none
        builder.positions.clear()
    return builder.graph(symmetric=symmetric and bool(entries))
