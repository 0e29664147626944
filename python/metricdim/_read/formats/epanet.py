"""The layout of an EPANET water network. wntr refuses real files over their hydraulic settings."""

import re
from collections.abc import Iterator

from ..._model import Graph
from ..._model.words import counted
from ..builder import Builder, shown
from ..source.file import Source
from ..tables.numbers import is_plain

_WORD = re.compile(r'"([^"]*)"|(\S+)')
# EPANET knows a section by its first four letters.
_NODES = ("JUNC", "RESE", "TANK")
_LINKS = {"PIPE": "pipe", "PUMP": "pump", "VALV": "valve"}
_WANTED = (*_NODES, *_LINKS, "COOR", "STAT", "TITL", "COND")


def read(source: Source) -> Iterator[Graph]:
    builder = Builder(source, "epanet")
    links: list[tuple[int, str, list[str]]] = []
    points: list[list[str]] = []
    status: dict[str, str] = {}
    for line, section, words in _records(source):
        if section in _NODES:
            builder.vertex(words[0], line)
        elif section in _LINKS:
            links.append((line, _LINKS[section], words))
            source.check("edges", len(links), line)
        elif section == "COOR" and len(words) > 2:
            points.append(words)
        elif section == "STAT":
            status[words[0]] = words[-1].upper()
        elif section == "TITL":
            builder.name = builder.name or " ".join(words)
        elif section == "COND":
            raise source.error("[CONDUITS] belongs to SWMM, whose files are not read", line)
    if not builder.index:
        raise source.error("there is no [JUNCTIONS] section with junctions in it; check --format")
    _add_links(builder, links)
    closed = sum(status.get(words[0], words[-1].upper()) == "CLOSED" for *_, words in links)
    for name, x, y, *_ in points:
        if name in builder.index:
            builder.place(builder.index[name], x.replace(",", "."), y.replace(",", "."))
    if others := sum(kind != "pipe" for _, kind, _ in links):
        count = counted(others, "pump or valve", "pumps and valves")
        builder.notes.append(f"Kept {count} as edges, with the length of the shortest pipe.")
    if closed:
        builder.notes.append(
            f"Kept {counted(closed, 'closed link')}, since controls may open them."
        )
    yield builder.graph()


def _records(source: Source) -> Iterator[tuple[int, str, list[str]]]:
    section = ""
    for number, line in source.lines():
        if line.startswith("["):
            section = line[1:].lstrip()[:4].upper()
            if section == "END]":
                return
        elif section in _WANTED:
            words = [quoted or bare for quoted, bare in _WORD.findall(line.partition(";")[0])]
            if words:
                yield number, section, words


def _add_links(builder: Builder, links: list[tuple[int, str, list[str]]]) -> None:
    described = [_attributes(builder.source, *link) for link in links]
    lengths = [link["length"] for link in described if float(link.get("length", 0)) > 0]
    # Length 0 would make the two sides of a pump one place, which no sensors could tell apart.
    shortest = min(lengths, key=float, default="1")
    for (line, _, words), attributes in zip(links, described, strict=True):
        attributes.setdefault("length", shortest)
        builder.edge(builder.known(words[1], line), builder.known(words[2], line), attributes)


def _attributes(source: Source, line: int, kind: str, words: list[str]) -> dict[str, str]:
    if len(words) < (4 if kind == "pipe" else 3):
        raise source.error(f"the {kind} {shown(words[0])} lacks an end or its length", line)
    attributes = {"id": words[0], "type": kind}
    if kind == "pipe":
        numbers = (word.replace(",", ".") for word in words[3:])
        attributes.update(zip(("length", "diameter", "roughness"), numbers, strict=False))
        if not is_plain(attributes["length"]):
            raise source.error(f"the length {shown(words[3])} is not a number", line)
    return attributes
