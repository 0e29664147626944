"""The many shapes that a graph takes in JSON, each brought to that of nodes and links."""

from collections.abc import Iterator
from typing import Any

from ..source.file import Source
from ..tables.headings import named_ends
from ..tables.neighbours import list_each_other

_END_KEYS = (("source", "target"), ("from", "to"), ("src", "dst"), ("u", "v"), ("v", "w"))
_KEYS = ("nodes", "vertices", "edges", "links", "directed")
_SHAPES = 'an object with "nodes" and "edges" or "links", a list of pairs, or lists of neighbours'


class Number(str):
    """The text of a JSON number."""

    def __init__(self, text: str) -> None:
        """Runs as Python code, unlike `str`, so that signals are handled."""


def name_of(value: Any) -> str:
    if isinstance(value, list):  # a tuple, as it prints in Python
        return f"({', '.join(map(name_of, value))})"
    if isinstance(value, dict) and "id" in value:  # D3 replaces ends with their nodes
        return name_of(value["id"])
    # JSON can spell half a surrogate pair, which could never be printed.
    return str(value).encode(errors="replace").decode()


def end_keys(record: dict[str, Any]) -> tuple[str, str] | None:
    """The keys of the two ends, if this is an edge."""
    keys = {key.lower(): key for key, value in record.items() if value is not None}
    for u, v in _END_KEYS:
        if u in keys and v in keys:
            return keys[u], keys[v]
    headings = list(keys.values())[:100]
    ends = named_ends(headings)
    return (headings[ends[0]], headings[ends[1]]) if ends else None


def is_edge(document: Any) -> bool:
    if not isinstance(document, dict) or any(isinstance(v, list) for v in document.values()):
        return False
    keys = end_keys(document)
    return keys is not None and isinstance(document[keys[0]], str)


def node_link_documents(source: Source, document: Any) -> Iterator[dict[str, Any]]:
    """Yield an object with "edges" or "links" for each graph in a document."""
    if isinstance(document, list):
        if document and all(isinstance(p, dict) and _is_node_link(p) for p in document):
            yield from map(_with_plain_keys, document)
        else:
            yield _from_list(source, document)
    elif not isinstance(document, dict) or not document:
        raise source.error(f"expected {_SHAPES}")
    elif _is_node_link(document):
        yield _with_plain_keys(document)
    elif (rows := _table_rows(document)) is not None:
        yield {"edges": rows}
    elif key := _wrapper(document):
        for part in node_link_documents(source, document[key]):
            directed = document.get("directed")
            if directed is None and key in ("graph", "graphs") and _is_json_graph_format(part):
                source.note("The JSON Graph Format is directed unless it says otherwise.")
                directed = True
            yield part if part.get("directed") is not None else part | {"directed": directed}
    else:
        yield _from_neighbours(source, document)


def _is_node_link(document: dict[str, Any]) -> bool:
    return any(key.lower() in ("nodes", "edges", "links") for key in document)


def _with_plain_keys(document: dict[str, Any]) -> dict[str, Any]:
    return {
        key.lower(): value for key, value in document.items() if key.lower() in _KEYS
    } | document


def _wrapper(document: dict[str, Any]) -> str | None:
    """The key under which Cytoscape, the JSON Graph Format and others put the graph."""
    for key in ("elements", "graph", "data", "graphs"):
        inner = document.get(key)
        if any(
            isinstance(row, dict) and key in row for row in document.values() if row is not inner
        ):
            continue  # a vertex of that name, among the neighbours of another
        if isinstance(inner, list) and inner and all(isinstance(item, dict) for item in inner):
            return key
        if isinstance(inner, dict) and inner:
            return key
    return None


def _is_json_graph_format(part: dict[str, Any]) -> bool:
    edges = part.get("edges")
    if part.get("directed") is not None or "options" in part or not isinstance(edges, list):
        return False
    return all(isinstance(edge, dict) and "source" in edge for edge in edges)


def _table_rows(document: dict[str, Any]) -> list[Any] | None:
    """The rows of a table of edges, in any of the ways that pandas writes one."""
    columns, data = document.get("columns"), document.get("data")
    if isinstance(columns, list) and isinstance(data, list):
        rows = [
            dict(zip(map(str, columns), row, strict=False)) if isinstance(row, list) else row
            for row in data
        ]
        return rows
    values = list(document.values())
    if all(map(is_edge, values)) and all(map(str.isdecimal, document)):
        return values
    keys = end_keys(document) if len(document) < 100 else None
    if keys is None or not all(isinstance(column, list | dict) for column in values):
        return None
    cells = [list(column.values() if isinstance(column, dict) else column) for column in values]
    # Vertices that happen to be called `u` and `v` turn up among the neighbours too.
    named = {name_of(entry) for column in values for entry in column}
    if len(set(map(len, cells))) > 1 or not named.isdisjoint(document):
        return None
    return [dict(zip(document, row, strict=True)) for row in zip(*cells, strict=True)]


def _from_list(source: Source, rows: list[Any]) -> dict[str, Any]:
    if any(isinstance(row, dict) and isinstance(row.get("data"), dict) for row in rows[:1]):
        # Cytoscape's nodes and edges in one list.
        is_link = [isinstance(row, dict) and is_edge(row.get("data")) for row in rows]
        if any(is_link):
            nodes = [row for row, link in zip(rows, is_link, strict=True) if not link]
            return {"nodes": nodes, "edges": [r for r, k in zip(rows, is_link, strict=True) if k]}
    if len(rows) > 2 and all(isinstance(row, list) for row in rows):
        for first in (0, 1):
            lists = {str(i): row for i, row in enumerate(rows, first)}
            if all(type(v) is Number for row in rows for v in row) and list_each_other(lists):
                source.note(
                    f"Took the lists for the neighbours of vertices {first}, {first + 1}, ..."
                )
                return _from_neighbours(source, lists)
        square = all(len(row) == len(rows) for row in rows)
        hollow = square and all(row[i] in ("0", "0.0") for i, row in enumerate(rows))
        if hollow or (square and len(rows) > 3):
            raise source.error("this looks like a matrix, which is read from CSV or text, not JSON")
    return {"edges": rows}


def _from_neighbours(source: Source, document: dict[str, Any]) -> dict[str, Any]:
    """Under each vertex are its neighbours, as a list or as the keys to their weights or data."""
    edges: list[list[Any]] = []
    for u, row in document.items():
        if isinstance(row, dict):
            edges += [[u, v, data] for v, data in row.items()]
        elif isinstance(row, list):
            edges += [[u, *_neighbour(source, document, entry)] for entry in row]
        else:
            raise source.error(f"expected {_SHAPES}")
    heads = [name_of(edge[1]) for edge in edges]
    if any(isinstance(row, dict) for row in document.values()):
        if edges and document.keys().isdisjoint(heads):  # these are records of something else
            raise source.error(f"expected {_SHAPES}")
        if len(edges) == len(document) ** 2:
            raise source.error("this looks like a matrix, which is read from CSV or text, not JSON")
    return {"nodes": list(dict.fromkeys([*map(name_of, document), *heads])), "edges": edges}


def _neighbour(source: Source, document: dict[str, Any], entry: Any) -> list[Any]:
    """A name, or a name and a weight. Any other list is a name only if it is a vertex."""
    if isinstance(entry, str) or (isinstance(entry, list) and name_of(entry) in document):
        return [name_of(entry)]
    is_pair = isinstance(entry, list) and len(entry) == 2 and type(entry[1]) is Number
    if is_pair and name_of(entry[0]) in document:
        return [name_of(entry[0]), entry[1]]
    raise source.error(f"expected {_SHAPES}")
