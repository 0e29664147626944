"""GML. networkx refuses many real files: those with repeated edges or labels, or accents."""

import html
import re
from collections.abc import Iterator
from typing import Any

from ..._model import Graph
from ..._model.words import spelling
from ..builder import Builder, lookup, shown
from ..source.file import Source
from ..tables.numbers import is_false
from .tokens import Tokens

_TOKEN = re.compile(
    r'(?P<skip>\s+|#.*)|(?P<string>"[^"]*")|(?P<bracket>[\[\]])|(?P<word>[^\s\[\]"]+)'
)
_ENTITY = re.compile(r"&#?\w{1,10};")


def read(source: Source) -> Iterator[Graph]:
    tokens = Tokens(source, _TOKEN)
    while tokens.kind != "end":
        if _key(tokens).lower() == "graph" and tokens.take_if("["):
            yield _graph(tokens)
        else:
            _value(tokens, 0)


def _graph(tokens: Tokens) -> Graph:
    source = tokens.source
    builder = Builder(source, "gml")
    declared: set[int] = set()
    wanted: dict[str, int] = {}
    while not tokens.take_if("]"):
        line = tokens.line
        key, value = _key(tokens).lower(), _value(tokens, 1)
        if key == "node" and isinstance(value, dict):
            # Only a node that an edge refers to needs an id.
            has_id = lookup(value, "id") is not None
            name = _field(source, value, "id", line) if has_id else f"unnamed {len(declared) + 1}"
            if (vertex := builder.vertex(name, line)) in declared:
                raise source.error(f"two nodes have the id {shown(name)}", line)
            declared.add(vertex)
            _describe(builder, vertex, value)
        elif key == "edge" and isinstance(value, dict):
            ends = [_field(source, value, end, line) for end in ("source", "target")]
            wanted.update((name, line) for name in ends if name not in builder.index)
            u, v = (builder.vertex(name, line) for name in ends)
            attributes = {k: text for k, text in value.items() if isinstance(text, str)}
            directed = lookup(attributes, "directed")
            builder.edge(u, v, attributes, None if directed is None else not is_false(directed))
        elif key == "directed":
            builder.directed = not is_false(value)
        elif key in ("name", "label") and isinstance(value, str):
            builder.name = value
    for name, line in wanted.items():
        if builder.index[name] not in declared:
            raise source.error(f"an edge leads to {shown(name)}, which is not declared", line)
    return builder.graph()


def _describe(builder: Builder, vertex: int, node: dict[str, Any]) -> None:
    label = lookup(node, "label") or lookup(node, "name")
    if isinstance(label, str):
        builder.labels[vertex] = label
    if lookup(node, "isGroup") == "1":  # yEd's
        builder.groups.add(vertex)
    graphics = lookup(node, "graphics")
    builder.place_by(vertex, graphics if isinstance(graphics, dict) else {})
    builder.place_by(vertex, node)


def _field(source: Source, record: dict[str, Any], key: str, line: int) -> str:
    value = record.pop(spelling(key, record), None)
    if not isinstance(value, str):
        raise source.error(f"this {'node' if key == 'id' else 'edge'} has no {key}", line)
    return value


def _key(tokens: Tokens) -> str:
    if tokens.kind != "word" or not (tokens.value[0].isalpha() or tokens.value[0] == "_"):
        raise tokens.expected("a key or ']'")
    return tokens.take()


def _value(tokens: Tokens, depth: int) -> str | dict[str, Any]:
    if tokens.kind == "word":
        return tokens.take()
    if tokens.kind == "string":
        return _ENTITY.sub(lambda entity: html.unescape(entity[0]), tokens.take()[1:-1])
    if not tokens.take_if("["):
        raise tokens.expected("a value")
    tokens.source.check("nesting", depth + 1, tokens.line)
    record = {}
    while not tokens.take_if("]"):
        key = _key(tokens)
        record[key] = _value(tokens, depth + 1)
    return record
