"""The layout of an EPANET water network. wntr refuses real files over their hydraulic settings."""

import re
from collections.abc import Iterator

from ..._model import Graph
from ..._model.words import counted
from ..builder import Builder, shown
from ..source.file import Source
from .links import Link, add_links

_WORD = re.compile(r'"([^"]*)"|(\S+)')
# EPANET knows a section by its first four letters.
_NODES = ("JUNC", "RESE", "TANK")
_LINKS = {"PIPE": "pipe", "PUMP": "pump", "VALV": "valve"}
_WANTED = (*_NODES, *_LINKS, "COOR", "STAT", "TITL", "COND", "OPTI")
_METRIC = ("LPS", "LPM", "MLD", "CMH", "CMD", "CMS", "SI")


def read(source: Source) -> Iterator[Graph]:
    builder = Builder(source, "epanet")
    links: list[tuple[int, str, list[str]]] = []
    points: list[list[str]] = []
    status: dict[str, str] = {}
    units = "GPM"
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
        elif section == "OPTI" and words[0].upper().startswith("UNIT"):
            units = words[-1].upper()
        elif section == "COND":
            raise source.error("[CONDUITS] belongs to SWMM, whose files are not read", line)
    if not builder.index:
        raise source.error("there is no [JUNCTIONS] section with junctions in it; check --format")
    default_length = "100" if units in _METRIC else "330"
    if short := sum(kind == "pipe" and len(words) == 3 for _, kind, words in links):
        count = counted(short, "pipe")
        builder.notes.append(f"Gave {count} without a length EPANET's default, {default_length}.")
    closed = sum(status.get(words[0], words[-1].upper()) == "CLOSED" for *_, words in links)
    add_water_links(builder, [_link(source, *link, default_length) for link in links], closed)
    for name, x, y, *_ in points:
        if name in builder.index:
            builder.place(builder.index[name], x.replace(",", "."), y.replace(",", "."))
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


def add_water_links(builder: Builder, links: list[Link], closed: int) -> None:
    """Add pipes, pumps and valves, of which `closed` are shut at the start."""
    if others := add_links(builder, links, "length"):
        count = counted(others, "pump or valve", "pumps and valves")
        builder.notes.append(f"Kept {count} as edges, with the length of the shortest pipe.")
    if closed:
        count = counted(closed, "closed link")
        builder.notes.append(f"Kept {count}, since controls may open them.")


def _link(source: Source, line: int, kind: str, words: list[str], default_length: str) -> Link:
    if len(words) < 3:
        raise source.error(f"the {kind} {shown(words[0])} lacks an end", line)
    attributes = {"id": words[0], "type": kind}
    if kind == "pipe":
        numbers = [word.replace(",", ".") for word in words[3:]] or [default_length]
        attributes.update(zip(("length", "diameter", "roughness"), numbers, strict=False))
    return Link((words[1], words[2]), attributes, line)
