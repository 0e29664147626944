"""The chunks of `solve_many`: how graphs are packed, solved by a worker, and named again."""

from __future__ import annotations

import copy
import functools
import sys
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from typing import Any, TypeAlias

from .. import _core
from .._convert import as_graph
from .._distance_matrix import DistanceMatrix
from .._errors import InvalidInput, MetricDimError
from .._graph import Graph, Vertex
from .._read import Limits
from .._solution import Solution
from .graph6 import decode
from .turn import Question, Turn, TurnOver

_Line: TypeAlias = tuple[bytes, Sequence[Vertex] | None]
"""A graph as graph6, and the names of its vertices unless those are their numbers."""

_Item: TypeAlias = _Line | Graph | DistanceMatrix | MetricDimError

_Result: TypeAlias = Solution | MetricDimError

_Answer: TypeAlias = int | _Result
"""Landmarks travel as numbers, since a copy of a name need not equal it. An int has a bit for each
landmark of an optimal set."""

_LIMITS = Limits()
_NETWORKX = ("Graph", "DiGraph", "MultiGraph", "MultiDiGraph")


@dataclass(frozen=True)
class Packed:
    items: list[_Item]
    nbytes: int
    head_start: _core.HeadStart | None = None

    @classmethod
    def of(cls, items: list[_Item], nbytes: int, question: Question, threads: int) -> Packed:
        """With threads to spare, Rust solves the easy graphs while the caller reads the next."""
        if threads == 1 or not (question.rules and question.is_plain):
            return cls(items, nbytes)
        control = _core.Control(None, threads)
        return cls(items, nbytes, _core.HeadStart(_lines(items), question.rules, control))

    def __len__(self) -> int:
        return len(self.items)

    def split(self, count: int) -> tuple[Packed, Packed]:
        share = self.nbytes * count // len(self)
        return Packed(self.items[:count], share), Packed(self.items[count:], self.nbytes - share)


def packer(question: Question) -> Callable[[Any], _Item]:
    """Copy each graph as it is read, since a generator may go on to change it."""
    weight, in_rust = question.options.get("weight"), question.rules is not None

    # Converting a networkx graph the general way would cost more than solving it.
    networkx = sys.modules.get("networkx") if in_rust else None
    is_directed = {getattr(networkx, name): "Di" in name for name in _NETWORKX if networkx}

    def pack(G: Any) -> _Item:
        kind = type(G)
        if kind in is_directed and (line := _core.line_of_adjacency(G._adj, is_directed[kind])):
            return line
        if isinstance(G, str):
            return G.encode(errors="replace"), None
        if isinstance(G, bytes):
            return G, None
        if isinstance(G, DistanceMatrix):
            return G
        try:
            graph = as_graph(G, weight)
        except MetricDimError as error:
            return copy.copy(G if isinstance(G, MetricDimError) else error)
        order = len(graph.vertices)
        if in_rust and (text := _core.line_of_edges(order, graph.edge_index, graph.directed)):
            return text, None if graph.vertices == range(order) else graph.vertices
        return replace(graph, positions={})

    return pack


def work(question: Question, chunk: Packed, turn: Turn) -> list[_Answer]:
    sets = chunk.head_start.take() if chunk.head_start else None
    if sets is None and question.rules:
        sets = _core.sweep_lines(_lines(chunk.items), question.rules, turn.control(question))
    answers: list[Any] = sets or [None] * len(chunk)
    for i in [i for i, answer in enumerate(answers) if answer is None]:
        try:
            answers[i] = _solve_one(chunk.items[i], question, turn)
        except TurnOver:
            return answers[:i]
    return answers


def namer(question: Question) -> Callable[[Packed, list[_Answer]], list[_Result]]:
    """Return a function that gives answers the caller's own vertices."""

    def optimal(names: Sequence[Vertex] | None, bits: int) -> Solution:
        landmarks = _core.members(bits)
        landmarks = landmarks if names is None else tuple([names[v] for v in landmarks])
        return Solution(landmarks, len(landmarks), len(landmarks), "optimal", question.name)

    # Small graphs share a few sets, and a solution cannot be changed.
    numbered = functools.lru_cache(4096)(functools.partial(optimal, None))

    def named(item: Any, answer: _Answer) -> _Result:
        if isinstance(answer, MetricDimError):
            return answer
        names = item[1] if isinstance(item, tuple) else item.vertices
        if isinstance(answer, int):
            return optimal(names, answer)
        if names is None:
            return answer
        return replace(answer, landmarks=tuple(names[v] for v in answer.landmarks))

    def all_named(chunk: Packed, answers: list[_Answer]) -> list[_Result]:
        items: list[Any] = chunk.items
        return [
            numbered(answer) if type(answer) is int and item[1] is None else named(item, answer)
            for item, answer in zip(items, answers, strict=True)
        ]

    return all_named


def _lines(items: list[_Item]) -> list[bytes]:
    return [item[0] if type(item) is tuple else b"" for item in items]


def _solve_one(item: _Item, question: Question, turn: Turn) -> _Answer:
    if isinstance(item, tuple):
        line, names = item
        item = decode(line, _LIMITS)
        if isinstance(item, InvalidInput):
            return InvalidInput(f"text must be one line of graph6, and in {line[:30]!r}, {item}")
        item = item if names is None else replace(item, vertices=names)
    if isinstance(item, MetricDimError):
        return item
    result = turn.solve(item, question.options)
    if isinstance(result, MetricDimError):
        return result
    number = {vertex: i for i, vertex in enumerate(item.vertices)}
    return replace(result, landmarks=tuple(number[vertex] for vertex in result.landmarks))
