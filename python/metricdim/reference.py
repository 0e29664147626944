"""The algorithm of Vietz, Hoffmann and Wanke in plain Python, to read and to check against.

It shares nothing with the Rust core. Each extended biconnected component (EBC) is solved by trying
its subsets in order of size, so it ends where one EBC needs more than a few landmarks.

Every node of the EBC tree gets two costs for the subgraph below it, with its parent vertex as a
free landmark: *closed*, where the parent vertex is not a gate, and *open*, where it may be. They
are the paper's alpha - 1 and beta - 1.

D. Vietz, S. Hoffmann, E. Wanke: Computing the metric dimension by decomposing graphs into extended
biconnected components.
"""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from functools import cache
from itertools import combinations
from math import inf
from numbers import Integral
from typing import Any, Literal, NamedTuple

from ._model import Infeasible, InvalidInput, Vertex
from ._read.objects import as_graph

__all__ = ["metric_basis", "metric_dimension"]

_Adjacency = Sequence[Sequence[int]]


def metric_dimension(G: Any) -> int:
    """Return the size of a smallest resolving set of an undirected graph.

    >>> metric_dimension([(0, 1), (1, 2), (2, 0), (2, 3)])
    2
    """
    return len(metric_basis(G))


def metric_basis(G: Any, *, ebc_bound: int | None = None) -> list[Vertex]:
    """Return a smallest resolving set, or raise `Infeasible` if none meets `ebc_bound`.

    With `ebc_bound`, only sets with at most that many landmarks in every EBC count, and the result
    can be larger than a metric basis.

    >>> metric_basis([("a", "b"), ("b", "c")])
    ['a']
    """
    if ebc_bound is not None and (
        isinstance(ebc_bound, bool) or not isinstance(ebc_bound, Integral) or ebc_bound < 0
    ):
        raise InvalidInput(f"ebc_bound must be a whole number, 0 or more, not {ebc_bound!r}")
    graph = as_graph(G)
    if graph.directed:
        raise InvalidInput("the paper's algorithm takes no directed graph; use metricdim.solve")
    adjacency: list[list[int]] = [[] for _ in graph.vertices]
    for u, v in graph._simple_edges.tolist():
        adjacency[u].append(v)
        adjacency[v].append(u)

    # One isolated vertex is recognised by being the only one that no landmark reaches.
    landmarks = [v for v, neighbours in enumerate(adjacency) if not neighbours][1:]
    for blocks in _blocks_by_connected_component(adjacency):
        vertices = {v for block in blocks for v in block}
        if len(blocks) == len(vertices) - 1 and all(len(adjacency[v]) <= 2 for v in vertices):
            landmarks.append(min(v for v in vertices if len(adjacency[v]) == 1))  # a path's end
        else:
            landmarks += _solve_tree(
                _ebc_tree(_components(adjacency, blocks)), adjacency, ebc_bound
            )
    return graph._names(sorted(landmarks))


class _Choice(NamedTuple):
    """How a node reaches a cost: its own landmarks, and the children that stay open."""

    cost: float
    landmarks: Sequence[int] = ()
    open_children: Sequence[_Node] = ()


@dataclass(eq=False)
class _Node:
    """A node of the EBC tree. A leg's vertices start at its leaf."""

    kind: Literal["ebc", "bridge", "leg", "amalgamation"]
    vertices: list[int]
    parent: _Node | None = None
    children: list[_Node] = field(default_factory=list)
    closed: _Choice = field(default=_Choice(inf))
    open: _Choice = field(default=_Choice(inf))


def _blocks_by_connected_component(adjacency: _Adjacency) -> Iterator[list[list[int]]]:
    """Find biconnected components and cut edges, by Hopcroft and Tarjan's depth-first search."""
    number: dict[int, int] = {}
    low: dict[int, int] = {}
    for start, neighbours in enumerate(adjacency):
        if start in number or not neighbours:
            continue
        number[start] = low[start] = len(number)
        blocks, unassigned = [], [start]
        path = [(start, iter(neighbours), 0)]
        while path:
            v, untried, height = path[-1]
            w = next(untried, None)
            if w in number:
                low[v] = min(low[v], number[w])
            elif w is not None:
                number[w] = low[w] = len(number)
                path.append((w, iter(adjacency[w]), len(unassigned)))
                unassigned.append(w)
            else:
                path.pop()
                if path:
                    above = path[-1][0]
                    low[above] = min(low[above], low[v])
                    if low[v] >= number[above]:
                        blocks.append([above, *unassigned[height:]])
                        del unassigned[height:]
        yield blocks


def _components(adjacency: _Adjacency, blocks: list[list[int]]) -> list[_Node]:
    """Split a connected graph that is not a path into EBCs, ordinary legs and bridges."""
    blocks_at = Counter(v for block in blocks for v in block)
    components = [_Node("ebc", block) for block in blocks if len(block) > 2]
    ebc_at = {v: ebc for ebc in components for v in ebc.vertices}
    on_leg: set[int] = set()
    for leaf in (v for v in blocks_at if len(adjacency[v]) == 1):
        leg = [leaf, adjacency[leaf][0]]
        while len(adjacency[leg[-1]]) == 2:
            leg.append(next(w for w in adjacency[leg[-1]] if w != leg[-2]))
        *below, root = leg
        on_leg.update(below)
        if blocks_at[root] == 2:  # hooked: the root's other edges all lie in one block
            ebc_at[root].vertices += below
        else:
            components.append(_Node("leg", leg))
    return components + [_Node("bridge", b) for b in blocks if len(b) == 2 and on_leg.isdisjoint(b)]


def _ebc_tree(components: list[_Node]) -> list[_Node]:
    """Link the components through their amalgamation vertices. Parents precede their children."""
    components_at = defaultdict(list)
    for component in components:
        for v in component.vertices:
            components_at[v].append(component)
    amalgamation = {v: _Node("amalgamation", [v]) for v, cs in components_at.items() if len(cs) > 1}

    # The root needs no closed cost, so the largest EBC is the cheapest root.
    ebcs = [component for component in components if component.kind == "ebc"]
    tree = [max(ebcs or amalgamation.values(), key=lambda node: len(node.vertices))]
    for node in tree:
        if node.kind == "amalgamation":
            neighbours = components_at[node.vertices[0]]
        else:
            neighbours = [amalgamation[v] for v in node.vertices if v in amalgamation]
        node.children = [other for other in neighbours if other is not node.parent]
        for child in node.children:
            child.parent = node
        tree += node.children
    return tree


def _solve_tree(tree: list[_Node], adjacency: _Adjacency, bound: int | None) -> list[int]:
    """Compute the costs from the leaves up, then collect the landmarks from the root down."""
    for node in reversed(tree):
        if node.kind == "leg":
            node.closed, node.open = _Choice(1, node.vertices[:1]), _Choice(0)
        elif node.kind == "bridge":
            node.closed = node.open = _choose(node, (), node.children)
        elif node.kind == "amalgamation":
            # Two open children would each have a neighbour of this vertex, with equal distances.
            node.closed = _choose(node, (), ())
            node.open = _choose(node, (), [max(node.children, key=_saving)])
        else:
            _solve_ebc(node, adjacency, bound)
    if tree[0].open.cost == inf:
        raise Infeasible(f"no resolving set has at most {bound} landmarks in every EBC")

    landmarks: list[int] = []
    left_open = {tree[0]}
    for node in tree:
        choice = node.open if node in left_open else node.closed
        landmarks += choice.landmarks
        left_open.update(choice.open_children)
    return landmarks


def _saving(node: _Node) -> float:
    return node.closed.cost - node.open.cost if node.open.cost < inf else 0


def _choose(node: _Node, landmarks: Sequence[int], open_children: Sequence[_Node]) -> _Choice:
    left_open = set(open_children)
    below = sum(c.open.cost if c in left_open else c.closed.cost for c in node.children)
    return _Choice(len(landmarks) + below, landmarks, open_children)


def _solve_ebc(ebc: _Node, adjacency: _Adjacency, bound: int | None) -> None:
    """Try the subsets of an EBC by size, with its amalgamation vertices as virtual landmarks."""
    inside = set(ebc.vertices)
    neighbours = {v: [w for w in adjacency[v] if w in inside] for v in ebc.vertices}
    virtual = [node.vertices[0] for node in (ebc.parent, *ebc.children) if node]

    @cache
    def distances(source: int) -> dict[int, int]:
        found, queue = {source: 0}, [source]
        for v in queue:
            for w in neighbours[v]:
                if w not in found:
                    found[w] = found[v] + 1
                    queue.append(w)
        return found

    def is_gate(node: _Node, chosen: Sequence[int]) -> bool:
        v, rows = node.vertices[0], [distances(w) for w in (*chosen, *virtual)]
        return any(all(row[out] > row[v] for row in rows) for out in neighbours[v])

    # Only vertices that the virtual landmarks confuse need a look for each subset.
    classes = defaultdict(list)
    for v in ebc.vertices:
        classes[tuple(distances(w)[v] for w in virtual)].append(v)
    confused = [v for members in classes.values() if len(members) > 1 for v in members]
    class_ids = [members[0] for members in classes.values() if len(members) > 1 for _ in members]

    @cache
    def column(source: int) -> list[int]:
        return [distances(source)[v] for v in confused]

    candidates = sorted(inside.difference(virtual))
    least_below = sum(child.open.cost for child in ebc.children)
    for size in range(len(candidates) + 1 if bound is None else min(len(candidates), bound) + 1):
        for chosen in combinations(candidates, size):
            if ebc.closed.cost <= size + least_below:
                return
            if len(set(zip(class_ids, *map(column, chosen), strict=True))) < len(confused):
                continue
            # A child must be closed where its vertex is a gate here. The paper's proof of the
            # theorem on c-nodes has this the wrong way round; its lemma has it right.
            choice = _choose(ebc, chosen, [c for c in ebc.children if not is_gate(c, chosen)])
            if choice.cost < ebc.open.cost:
                ebc.open = choice
            if choice.cost < ebc.closed.cost and not (ebc.parent and is_gate(ebc.parent, chosen)):
                ebc.closed = choice
