"""Node-link JSON, as networkx, D3, rustworkx, Gephi and Cytoscape write it."""

import json
from typing import Any

from ..._model import Graph
from ..builder import Builder, lookup, shown
from ..source.file import Source
from ..tables.numbers import is_false
from .json_shapes import Number, end_keys, name_of

_KINDS = ("directed", "undirected", "mixed")


def graph_of(document: dict[str, Any], source: Source) -> Graph:
    builder = Builder(source, "json")
    builder.directed = _is_directed(source, document)
    about = document.get("graph")
    if isinstance(about, dict) and isinstance(about.get("name"), str):
        builder.name = about["name"]
    nodes = _nodes(source, document)
    order = [_add_node(builder, node, i) for i, node in enumerate(nodes)]
    # Cytoscape draws a box as a node that is the parent of others.
    parents = (n["data"].get("parent") for n in nodes if isinstance(n, dict) and _has_data(n))
    builder.groups = {builder.index[p] for p in parents if type(p) is str and p in builder.index}
    edges = document.get("edges") or document.get("links", document.get("edges"))
    if edges is None and isinstance(rows := document.get("adjacency"), list):
        edges = _adjacency_edges(builder, rows)
    if not isinstance(edges, list):
        raise source.error('there is no list of "edges" or "links"')
    found = [_edge(source, edge) for edge in edges]
    ends = [end for u, v, _ in found for end in (u, v)]
    # D3 refers to nodes by their place in the list.
    places = {str(i): vertex for i, vertex in enumerate(order)}
    named = any(not isinstance(end, Number) or end not in places for end in ends)
    by_place = not named and any(end not in builder.index for end in ends)
    find = places.__getitem__ if by_place else builder.known if order else builder.vertex
    for u, v, attributes in found:
        builder.edge(find(name_of(u)), find(name_of(v)), attributes, _is_arc(attributes))
    return builder.graph()


def _is_directed(source: Source, document: dict[str, Any]) -> bool:
    """Gephi and graphlib say so among their options. A mixed graph marks what is no arc."""
    options = document.get("options")
    said = (options if isinstance(options, dict) else {}) | document
    if said.get("directed") is not None:
        return not is_false(said["directed"])
    kind = str(said.get("type")).strip().lower()
    if isinstance(options, dict) and "type" in options and kind not in _KINDS:
        raise source.error(f"the type {shown(options['type'])} is none of {', '.join(_KINDS)}")
    return kind in ("directed", "mixed")


def _is_arc(attributes: dict[str, Any]) -> bool | None:
    if (directed := lookup(attributes, "directed")) is not None:
        return not is_false(directed)
    return False if attributes.get("undirected") is True else None


def _has_data(node: dict[str, Any]) -> bool:
    return isinstance(node.get("data"), dict) and "id" in node["data"]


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
        return builder.vertex(name_of(node))
    fields = _fields(node)
    names = (lookup(fields, key) for key in ("id", "key", "name", "label", "v"))
    vertex = builder.new_vertex(name_of(next((name for name in names if name is not None), place)))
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
    if keys := end_keys(fields):
        return fields.pop(keys[0]), fields.pop(keys[1]), _scalars(fields)
    raise source.error(f'an edge needs a "source" and a "target": {shown(json.dumps(edge))}')


def _scalars(fields: dict[str, Any]) -> dict[str, Any]:
    return {
        key: str(value) if isinstance(value, str) else value
        for key, value in fields.items()
        if isinstance(value, str | bool)
    }


def _adjacency_edges(builder: Builder, rows: list[Any]) -> list[Any]:
    """networkx's `adjacency_data` lists each undirected edge at both ends."""
    edges = []
    for (name, u), row in zip(builder.index.items(), rows, strict=False):
        for entry in row if isinstance(row, list) else [row]:
            fields = dict(entry) if isinstance(entry, dict) else {"id": entry}
            target = name_of(fields.pop("id", None))
            if builder.directed or u <= builder.known(target):
                edges.append([name, target, fields])
    return edges
