"""Graphviz's DOT. pydot with networkx loses the edges in subgraphs, and takes ports for names."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from itertools import pairwise, product

from ..._model import Graph
from ..builder import Builder
from ..source.file import Source
from .tokens import Tokens

_LETTER = r"[A-Za-z_\x80-\U0010ffff]"
_TOKEN = re.compile(
    r"(?P<skip>\s+|//.*|#.*|/\*[\s\S]*?\*/)"
    r'|(?P<string>"[^"\\]*(?:\\[\s\S][^"\\]*)*")'
    r"|(?P<link>--|->)"
    rf"|(?P<keyword>(?i:strict|graph|digraph|subgraph|node|edge)(?!{_LETTER}|[0-9]))"
    r"|(?P<word>-?(?:[0-9]+(?:\.[0-9]*)?|\.[0-9]+)(?:[eE][+-]?[0-9]+)?(?!\w)|[0-9A-Za-z_\x80-\U0010ffff]+)"
    r"|(?P<html><)|(?P<mark>[{}\[\];,=:+])"
)
_ANGLES = re.compile("[<>]")
_NAME_KINDS = ("string", "word", "html")
_IS_ARC = {"forward": True, "back": True, "both": False, "none": False}


def read(source: Source) -> Iterator[Graph]:
    tokens = Tokens(source, _TOKEN)
    while tokens.kind != "end":
        yield _Parser(tokens).graph()
        tokens.take_if(";")


@dataclass
class _Scope:
    """A graph or subgraph: its vertices, and the defaults for edges that it has set itself."""

    members: dict[int, None] = field(default_factory=dict)
    defaults: dict[str, str] = field(default_factory=dict)


class _Parser:
    """One graph, by the grammar in the Graphviz manual."""

    def __init__(self, tokens: Tokens) -> None:
        self.tokens = tokens
        self.builder = Builder(tokens.source, "dot")
        self.subgraphs: dict[str, _Scope] = {}
        self.strict = False
        self.edges: dict[object, tuple[int, int, dict[str, str]]] = {}

    def graph(self) -> Graph:
        self.strict = self._keyword("strict")
        self.builder.directed = self._keyword("digraph")
        if not (self.builder.directed or self._keyword("graph")):
            raise self.tokens.expected("'graph' or 'digraph'")
        if self.tokens.kind in _NAME_KINDS:
            self.builder.name = self._name()
        self._block(_Scope(), {}, 1)
        for u, v, attributes in self.edges.values():
            arrows = attributes.get("dir", "").lower()
            ends = (v, u) if arrows == "back" else (u, v)
            self.builder.edge(*ends, attributes, _IS_ARC.get(arrows))
        if any(attributes.get("dir") == "back" for *_, attributes in self.edges.values()):
            self.builder.notes.append("Turned the edges with dir=back to follow their arrows.")
        if any("invis" in attributes.get("style", "") for *_, attributes in self.edges.values()):
            self.builder.notes.append("Kept the edges with style=invis, which a picture hides.")
        return self.builder.graph()

    def _edge(self, u: int, v: int, defaults: dict[str, str], own: dict[str, str]) -> None:
        """In a strict graph, an edge that comes again only changes attributes of the first."""
        ends = (u, v) if self.builder.directed else frozenset((u, v))
        key = ends if self.strict else len(self.edges)
        self.edges.setdefault(key, (u, v, dict(defaults)))[2].update(own)

    def _keyword(self, word: str) -> bool:
        tokens = self.tokens
        return tokens.value.lower() == word and tokens.take_if(tokens.value)

    def _block(self, scope: _Scope, inherited: dict[str, str], depth: int) -> None:
        """Read statements in braces. A subgraph that is opened again has kept its `scope`."""
        tokens = self.tokens
        tokens.source.check("nesting", depth, tokens.line)
        if not tokens.take_if("{"):
            raise tokens.expected("'{'")
        while not tokens.take_if("}"):
            if self._keyword("edge"):
                scope.defaults |= self._attributes()
            elif self._keyword("node") or self._keyword("graph"):
                self._attributes()
            elif not tokens.take_if(";"):
                self._statement(scope.members, inherited | scope.defaults, depth)

    def _statement(self, members: dict[int, None], defaults: dict[str, str], depth: int) -> None:
        tokens, builder = self.tokens, self.builder
        name = self._name() if tokens.kind in _NAME_KINDS else None
        if name is not None and tokens.take_if("="):
            self._name()
            return
        groups = [self._group(name, defaults, depth)]
        while tokens.kind == "link":
            link = "->" if builder.directed else "--"
            if not tokens.take_if(link):
                raise tokens.expected(f"'{link}' in a {'di' * builder.directed}graph")
            name = self._name() if tokens.kind in _NAME_KINDS else None
            groups.append(self._group(name, defaults, depth))
        attributes = self._attributes()
        for group in groups:
            members.update(dict.fromkeys(group))
        if len(groups) == 1 and "pos" in attributes:
            x, y, *_ = [*attributes["pos"].strip("()[]!").split(","), ""]
            for vertex in groups[0]:
                builder.place(vertex, x, y)
        for tails, heads in pairwise(groups):
            tokens.source.check("edges", len(self.edges) + len(tails) * len(heads), tokens.line)
            for u, v in product(tails, heads):
                self._edge(u, v, defaults, attributes)

    def _group(self, name: str | None, defaults: dict[str, str], depth: int) -> list[int]:
        """Read one end of an edge: a subgraph, or the vertices of which `name` is the first."""
        tokens = self.tokens
        if name is None:
            scope = _Scope()
            if not self._keyword("subgraph") and tokens.value != "{":
                raise tokens.expected("a name or a subgraph")
            if tokens.kind in _NAME_KINDS:
                scope = self.subgraphs.setdefault(self._name(), scope)
            if tokens.value == "{":
                self._block(scope, defaults, depth + 1)
            return list(scope.members)
        group = []
        while True:
            group.append(self.builder.vertex(name))
            while tokens.take_if(":"):  # a port or a compass point
                self._name()
            if not tokens.take_if(","):
                return group
            name = self._name()

    def _attributes(self) -> dict[str, str]:
        tokens = self.tokens
        attributes = {}
        while tokens.take_if("["):
            while not tokens.take_if("]"):
                key = self._name()
                attributes[key] = self._name() if tokens.take_if("=") else "true"
                if not tokens.take_if(","):
                    tokens.take_if(";")
        return attributes

    def _name(self) -> str:
        tokens = self.tokens
        if tokens.kind == "word":
            return tokens.take()
        if tokens.kind == "html":
            return tokens.take_nested(_ANGLES)
        parts: list[str] = []
        while not parts or tokens.take_if("+"):
            if tokens.kind != "string":
                raise tokens.expected("a name")
            parts.append(tokens.take()[1:-1].replace("\\\n", "").replace('\\"', '"'))
        return "".join(parts)
