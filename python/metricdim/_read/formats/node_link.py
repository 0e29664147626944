"""Node-link JSON as networkx, D3, rustworkx and Cytoscape write it, and its plainer relatives."""

import json
import re
from collections.abc import Iterator
from typing import Any

import numpy as np

from ..._model import Graph
from ..builder import Builder, shown
from ..source.file import Source
from . import pandapower, wntr

_END_KEYS = (("source", "target"), ("from", "to"), ("src", "dst"), ("u", "v"))
_BLANKS = re.compile(r"\s*")
_SHAPES = 'an object with "nodes" and "edges" or "links", a list of pairs, or lists of neighbours'


def read(source: Source) -> Iterator[Graph]:
    """Several documents in a row, as in JSON Lines, are several graphs."""
    text = source.text()
    _check_nesting(source, text)
    # Numbers stay text. Hooks written in Python also let Ctrl-C into a long parse.
    decoder = json.JSONDecoder(
        parse_int=_Number,
        parse_float=_Number,
        parse_constant=_Number,
        object_hook=lambda item: item,
        strict=False,
    )
    at = 0
    while (blanks := _BLANKS.match(text, at)) and blanks.end() < len(text):
        try:
            document, at = decoder.raw_decode(text, blanks.end())
        except json.JSONDecodeError as error:
            cause = f"the JSON is broken at column {error.colno}: {error.msg.lower()}"
            raise source.error(cause, error.lineno) from None
        if isinstance(document, dict) and pandapower.is_net(document):
            tables = pandapower.tables_in(document, source, decoder.decode)
            yield pandapower.graph_of(tables, source)
        elif isinstance(document, dict) and wntr.is_model(document):
            yield wntr.graph_of(document, source)
        else:
            yield from (_graph(source, part) for part in _parts(document))


class _Number(str):
    """The text of a JSON number."""

    def __init__(self, text: str) -> None:
        """Runs as Python code, unlike `str`, so that signals are handled."""


def _check_nesting(source: Source, text: str) -> None:
    """Python's parser recurses, so the depth is measured first."""
    depth, quotes = 0, 0
    plain = text.replace("\\\\", "").replace('\\"', "")
    for start in range(0, len(plain), 1 << 20):
        data = np.frombuffer(plain[start : start + (1 << 20)].encode(errors="replace"), np.uint8)
        seen = np.cumsum(data == ord('"')) + quotes
        outside = data[seen % 2 == 0] | 0x20  # which turns square brackets into braces
        depths = depth + np.cumsum((outside == ord("{")).astype(np.int64) - (outside == ord("}")))
        quotes = int(seen[-1])
        if len(depths):
            source.check("nesting", int(depths.max()))
            depth = int(depths[-1])


def _parts(document: Any) -> list[Any]:
    """Take off the wrapping of Cytoscape and of the JSON Graph Format."""
    if isinstance(document, dict) and not {"nodes", "edges", "links"} & document.keys():
        for key in ("elements", "graph", "data", "graphs"):
            inner = document.get(key)
            if isinstance(inner, dict) or (key == "graphs" and isinstance(inner, list)):
                outer = {"directed": document.get("directed")}
                return [
                    outer | p if isinstance(p, dict) and "edges" in p else p for p in _parts(inner)
                ]
    many = isinstance(document, list) and document
    return (
        document if many and all(isinstance(p, dict) and "nodes" in p for p in many) else [document]
    )


def _graph(source: Source, document: Any) -> Graph:
    builder = Builder(source, "json")
    if isinstance(document, list):
        _refuse_matrix(source, document)
        document = {"edges": document}
    if not isinstance(document, dict):
        raise source.error(f"expected {_SHAPES}")
    if not {"nodes", "edges", "links"} & document.keys():
        return _adjacency(builder, document)
    builder.directed = document.get("directed") in (True, "true", "1")
    about = document.get("graph")
    if isinstance(about, dict) and isinstance(about.get("name"), str):
        builder.name = about["name"]
    order = [_add_node(builder, node, i) for i, node in enumerate(_nodes(source, document))]
    edges = document.get("edges", document.get("links"))
    if edges is None and isinstance(rows := document.get("adjacency"), list):
        edges = _adjacency_edges(builder, rows)
    if not isinstance(edges, list):
        raise source.error('there is no list of "edges" or "links"')
    found = [_edge(source, edge) for edge in edges]
    ends = [end for u, v, _ in found for end in (u, v)]
    # D3 refers to nodes by their place in the list.
    places = {str(i): vertex for i, vertex in enumerate(order)}
    named = any(not isinstance(end, _Number) or end not in places for end in ends)
    by_place = not named and any(end not in builder.index for end in ends)
    find = places.__getitem__ if by_place else builder.known if order else builder.vertex
    for u, v, attributes in found:
        builder.edge(find(_name(u)), find(_name(v)), attributes)
    return builder.graph()


def _refuse_matrix(source: Source, rows: list[Any]) -> None:
    square = len(rows) > 2 and all(isinstance(row, list) and len(row) == len(rows) for row in rows)
    if square and (len(rows) > 3 or all(row[i] == "0" for i, row in enumerate(rows))):
        raise source.error("this looks like a matrix, which is read from CSV or text but not JSON")


def _nodes(source: Source, document: dict[str, Any]) -> list[Any]:
    nodes = document.get("nodes", document.get("vertices", []))
    if isinstance(nodes, dict):
        return [(node if isinstance(node, dict) else {}) | {"id": id} for id, node in nodes.items()]
    if not isinstance(nodes, list):
        raise source.error('"nodes" must be a list')
    return nodes


def _fields(record: dict[str, Any]) -> dict[str, Any]:
    """Merge in the objects that some programs keep attributes in."""
    inner = (record.get(key) for key in ("data", "attributes", "metadata", "position"))
    return {k: v for part in (*inner, record) if isinstance(part, dict) for k, v in part.items()}


def _add_node(builder: Builder, node: Any, place: int) -> int:
    if not isinstance(node, dict):
        return builder.vertex(_name(node))
    fields = _fields(node)
    name = next((fields[key] for key in ("id", "key", "name", "label") if key in fields), place)
    vertex = builder.vertex(_name(name))
    if vertex != place:
        raise builder.source.error(f"two nodes are called {shown(_name(name))}")
    pos = fields.get("pos")
    if isinstance(pos, list) and len(pos) > 1:
        builder.place(vertex, pos[0], pos[1])
    builder.place_by(vertex, fields)
    return vertex


def _edge(source: Source, edge: Any) -> tuple[Any, Any, dict[str, Any]]:
    if isinstance(edge, list) and len(edge) in (2, 3):
        rest = edge[2] if len(edge) == 3 else {}
        fields = rest if isinstance(rest, dict) else {"weight": rest}
        return edge[0], edge[1], _scalars(fields)
    fields = _fields(edge) if isinstance(edge, dict) else {}
    keys = {key.lower(): key for key in fields}
    for u, v in _END_KEYS:
        if fields.get(keys.get(u, u)) is not None and fields.get(keys.get(v, v)) is not None:
            return fields.pop(keys[u]), fields.pop(keys[v]), _scalars(fields)
    raise source.error(f'an edge needs a "source" and a "target": {shown(json.dumps(edge))}')


def _scalars(fields: dict[str, Any]) -> dict[str, Any]:
    return {
        key: str(value) if isinstance(value, str) else value
        for key, value in fields.items()
        if isinstance(value, str | bool)
    }


def _name(value: Any) -> str:
    if isinstance(value, list):  # a tuple, as it prints in Python
        return f"({', '.join(map(_name, value))})"
    if isinstance(value, dict) and "id" in value:  # D3 replaces ends with their nodes
        return _name(value["id"])
    # JSON can spell half a surrogate pair, which could never be printed.
    return str(value).encode(errors="replace").decode()


def _adjacency_edges(builder: Builder, rows: list[Any]) -> list[Any]:
    """networkx's `adjacency_data` lists each undirected edge at both ends."""
    edges = []
    for (name, u), row in zip(builder.index.items(), rows, strict=False):
        for entry in row if isinstance(row, list) else [row]:
            fields = dict(entry) if isinstance(entry, dict) else {"id": entry}
            target = _name(fields.pop("id", None))
            if builder.directed or u <= builder.known(target):
                edges.append([name, target, fields])
    return edges


def _adjacency(builder: Builder, document: dict[str, Any]) -> Graph:
    rows = document.values()
    lists = all(isinstance(row, list) and not any(isinstance(v, dict) for v in row) for row in rows)
    if not document or not lists:
        raise builder.source.error(f"expected {_SHAPES}")
    for name in document:
        builder.vertex(_name(name))
    for name, row in document.items():
        for neighbour in row:
            builder.edge(builder.vertex(_name(name)), builder.vertex(_name(neighbour)))
    return builder.graph()
