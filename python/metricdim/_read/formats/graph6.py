"""graph6, sparse6 and digraph6: one graph a line."""

import re
from collections.abc import Iterator

import numpy as np

from ... import _core
from ..._model import Graph, InvalidInput, TooLarge
from ..builder import finish
from ..source.file import Source
from ..source.limits import Limits, excess, native

_BANNER = re.compile(r">>(?:graph6|sparse6|digraph6)<<")


def format_of(line: str) -> str:
    mark = _BANNER.sub("", line[:20])[:1]
    return {":": "sparse6", "&": "digraph6"}.get(mark, "graph6")


def is_graph6(line: str) -> bool:
    """Whether a line decodes. Its length must match its first byte, which few words do."""
    try:
        _core.decode_graph6(line, (2**32 - 1, 1 << 16))
    except OverflowError:
        return True
    except ValueError:
        return False
    return True


def holds_a_graph(line: str) -> bool:
    # `>A` and `>Z` start the lines that nauty's programs report on.
    return bool(line) and not (line.startswith(("#", ">A ", ">Z ")) or _BANNER.fullmatch(line))


def read(source: Source) -> Iterator[Graph | InvalidInput]:
    limits = native(source.limits)
    for number, line in source.lines():
        if not holds_a_graph(line):
            continue
        try:
            order, directed, edges = _core.decode_graph6(line, limits)
        except (ValueError, OverflowError) as error:
            yield source.native_error(error, number)
        else:
            graph = Graph(range(order), edges, directed, format=format_of(line))
            yield finish(source, graph, symmetric=True)


def decode(
    line: bytes, limits: Limits, directed: bool | None = None
) -> Graph | InvalidInput | TooLarge:
    """One line of a sweep. `directed` overrides the line, as it does in `read_graphs`."""
    try:
        order, has_arcs, edges = _core.decode_graph6(line.decode(errors="replace"), native(limits))
    except OverflowError as error:
        return InvalidInput(excess(limits, error.args[0]))
    except ValueError as error:
        return InvalidInput(error.args[0])
    except MemoryError:
        return TooLarge("the graph does not fit in memory")
    if directed and not has_arcs:
        edges = np.vstack([edges, edges[:, ::-1]])
    return Graph(range(order), edges, has_arcs if directed is None else directed)
