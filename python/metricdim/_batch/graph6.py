"""One line of the graph6 family, for the graphs that Rust leaves to the general solver."""

from __future__ import annotations

import numpy as np

from .. import _core
from .._model.errors import InvalidInput, TooLarge
from .._model.graph import Graph
from .._read.source.limits import MAX_VERTICES, Limits, excess


def decode(
    line: bytes, limits: Limits, directed: bool | None = None
) -> Graph | InvalidInput | TooLarge:
    """`directed` overrides the line, as it does in `read_graphs`."""
    most = min(limits.vertices, MAX_VERTICES), min(limits.edges, MAX_VERTICES)
    try:
        order, has_arcs, edges = _core.decode_graph6(line.decode(errors="replace"), most)
    except OverflowError as error:
        return InvalidInput(excess(limits, error.args[0]))
    except ValueError as error:
        return InvalidInput(error.args[0])
    except MemoryError:
        return TooLarge("the graph does not fit in memory")
    if directed and not has_arcs:
        edges = np.vstack([edges, edges[:, ::-1]])
    return Graph(range(order), edges, has_arcs if directed is None else directed)
