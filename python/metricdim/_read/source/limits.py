"""How much a file may ask for."""

from dataclasses import dataclass, fields

from ..._model import InvalidInput

_WHAT = {
    "vertices": "vertices",
    "edges": "edges",
    "nesting": "levels of nesting",
    "line_length": "characters on one line",
    "decompressed_size": "bytes once decompressed",
    "compression_ratio": "bytes of content for each compressed byte",
}


@dataclass(frozen=True)
class Limits:
    """The sizes past which `read_graph` refuses a file instead of filling the memory.

    Attributes:
        vertices: Vertices in one graph, declared or used.
        edges: Edges in one graph, loops and repeats included.
        nesting: Depth of brackets or elements in GML, DOT, JSON and XML.
        line_length: Characters on one line.
        decompressed_size: Bytes that a compressed file or a workbook expands to.
        compression_ratio: How many times a file may grow, once it has expanded past 64 MiB.

    >>> Limits(vertices=10**9).vertices
    1000000000
    """

    vertices: int = 50_000_000
    edges: int = 200_000_000
    nesting: int = 100
    line_length: int = 2**28
    decompressed_size: int = 2**34
    compression_ratio: int = 200

    def __post_init__(self) -> None:
        for field in fields(self):
            value = getattr(self, field.name)
            if not isinstance(value, int) or isinstance(value, bool) or value < 1:
                raise InvalidInput(
                    f"the limit on {field.name} must be a positive whole number, not {value!r}"
                )


MAX_VERTICES = 2**32 - 1
"""Vertices are numbered in 32 bits, whatever the limit says."""


def native(limits: Limits, most: int = MAX_VERTICES) -> tuple[int, int]:
    """The limits on vertices and edges, as Rust takes them."""
    return min(limits.vertices, most), min(limits.edges, most)


def excess(limits: Limits, name: str) -> str:
    """Say that the limit `name` is passed, and how to raise it."""
    limit = getattr(limits, name)
    if name == "vertices" and limit >= MAX_VERTICES:
        return f"more than {MAX_VERTICES:,} vertices, which is the most that a graph can have"
    return (
        f"more than {limit:,} {_WHAT[name]}, which is the limit. "
        f"To raise it, pass --limit {name}=N (in Python, limits=Limits({name}=N))"
    )
