"""A power grid as pandapower holds it: a table for each kind of element."""

import json
from collections.abc import Callable, Iterator, Mapping
from contextlib import suppress
from itertools import combinations
from typing import Any, TypeAlias

from ..._model import Graph
from ..._model.words import counted
from ..builder import Builder, shown
from ..source.origin import Origin
from ..tables.numbers import is_false
from .links import Link, add_links

Rows: TypeAlias = Mapping[Any, Mapping[str, Any]]
"""The cells of each row by its index, as a data frame's `to_dict("index")` gives them."""

_ENDS = {
    "line": ("from_bus", "to_bus"),
    "impedance": ("from_bus", "to_bus"),
    "tcsc": ("from_bus", "to_bus"),
    "dcline": ("from_bus", "to_bus"),
    "trafo": ("hv_bus", "lv_bus"),
    "trafo3w": ("hv_bus", "mv_bus", "lv_bus"),
}
_SWITCHED = {"l": "line", "t": "trafo", "t3": "trafo3w"}
TABLES = ("bus", "bus_geodata", "bus_dc", "switch", *_ENDS)
"""The tables that `graph_of` looks at. Any may be absent."""


def graph_of(tables: Mapping[str, Rows], origin: Origin) -> Graph:
    """Give the grid as it is switched, like pandapower's `create_nxgraph`."""
    builder = Builder(origin, "pandapower")
    dead = set()
    for index, bus in tables.get("bus", {}).items():
        if is_false(bus.get("in_service")):
            dead.add(_index(origin, index))
        else:
            vertex = builder.vertex(_index(origin, index))
            builder.place_by(vertex, tables.get("bus_geodata", {}).get(index, {}))
            with suppress(TypeError, ValueError, LookupError, RecursionError):
                x, y, *_ = json.loads(bus["geo"])["coordinates"]
                builder.place(vertex, x, y)
    branches = list(_branches(tables, origin))
    links = [link for link, is_on in branches if is_on and dead.isdisjoint(link.ends)]
    if others := add_links(builder, links, "length_km"):
        count = counted(others, "transformer or switch", "transformers and switches")
        builder.notes.append(f"Kept {count} as edges, with the length of the shortest line.")
    for amount, what in (
        (len(dead), ("bus out of service", "buses out of service")),
        (len(branches) - len(links), ("branch that is off", "branches that are off")),
        (len(tables.get("bus_dc", ())), ("DC bus", "DC buses")),
    ):
        if amount:
            builder.notes.append(f"Dropped {counted(amount, *what)}.")
    return builder.graph()


def _branches(tables: Mapping[str, Rows], origin: Origin) -> Iterator[tuple[Link, bool]]:
    """Yield each link between two buses, and whether it is in service with its switches closed."""
    opened: dict[tuple[str | None, int], set[int]] = {}
    for index, switch in tables.get("switch", {}).items():
        bus, element = (_index(origin, switch.get(key)) for key in ("bus", "element"))
        is_closed = not is_false(switch.get("closed"))
        if switch.get("et") == "b":
            yield Link((bus, element), {"id": str(index), "type": "switch"}), is_closed
        elif not is_closed:
            opened.setdefault((_SWITCHED.get(str(switch.get("et"))), element), set()).add(bus)
    for kind, columns in _ENDS.items():
        for index, row in tables.get(kind, {}).items():
            attributes = {"id": str(index), "type": kind}
            if kind == "line" and row.get("length_km") is not None:
                attributes["length_km"] = str(row["length_km"])
            cut = opened.get((kind, _index(origin, index)), set())
            for ends in combinations((_index(origin, row.get(end)) for end in columns), 2):
                # Two windings of three go on working when the third is switched off.
                is_cut = not cut.isdisjoint(ends) if kind == "trafo3w" else bool(cut)
                yield Link(ends, attributes), not (is_cut or is_false(row.get("in_service")))


def _index(origin: Origin, value: Any) -> int:
    digits = str(value).removesuffix(".0")
    if not digits.isdecimal() or len(digits) > 30:
        raise origin.error(f"{shown(value)} is not the index of a bus or an element")
    return int(digits)


def is_net(document: Mapping[str, Any]) -> bool:
    bus = document.get("bus")
    is_bare = isinstance(bus, dict) and bus.get("_class") == "DataFrame"  # before pandapower 2
    return is_bare or document.get("_class") == "pandapowerNet"


def tables_in(document: Any, origin: Origin, parse: Callable[[str], Any]) -> dict[str, Rows]:
    """Unpack what `to_json` writes, in which each table is a string of JSON again."""

    def content(wrapper: Any) -> Any:
        inner = wrapper.get("_object", wrapper)
        return parse(inner) if isinstance(inner, str) else inner

    def rows(frame: Any) -> Rows:
        cells = (dict(zip(frame["columns"], row, strict=True)) for row in frame["data"])
        return dict(zip(frame["index"], cells, strict=True))

    try:
        net = content(document)
        return {name: rows(content(net[name])) for name in TABLES if name == "bus" or name in net}
    except (AttributeError, LookupError, TypeError, ValueError):
        raise origin.error("its tables are not as pandapower's to_json writes them") from None
