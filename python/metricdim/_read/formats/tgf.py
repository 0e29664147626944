"""The Trivial Graph Format: a line for each vertex, a `#`, and a line for each edge."""

from collections.abc import Iterator

from ..._model import Graph
from ..builder import Builder, shown
from ..source.file import Source
from ..tables.numbers import weight_or_label


def read(source: Source) -> Iterator[Graph]:
    builder = Builder(source, "tgf")
    lines = ((number, line) for number, line in source.lines() if line)
    for number, line in lines:
        if line == "#":
            break
        name, *label = line.split(None, 1)
        builder.labels[builder.new_vertex(name, number)] = "".join(label)
    else:
        if builder.index:
            raise source.error("there is no line with only '#' below the vertices; check --format")
        return
    for number, line in lines:
        words = line.split(None, 2)
        if len(words) < 2:
            raise source.error(f"expected an edge, but found {shown(line)}", number)
        u, v = (builder.known(name, number) for name in words[:2])
        builder.edge(u, v, weight_or_label("".join(words[2:])))
    yield builder.graph()


def is_tgf(source: Source, lines: list[str]) -> bool:
    """Whether these first lines are TGF, as opposed to edges around an empty comment."""
    rows = [line.split() for line in lines if line]
    if rows.count(["#"]) != 1:
        return False
    at = rows.index(["#"])
    vertices, edges = rows[:at], rows[at + 1 :]
    ids = {row[0] for row in vertices}
    if not edges or len(ids) < max(len(vertices), 2):
        return False
    if not all(len(row) > 1 and ids.issuperset(row[:2]) for row in edges):
        return False
    if all(len(row) > 1 and row[1] in ids - {row[0]} for row in vertices[:100]):
        raise source.error(
            "the rows above the '#' could be edges, or vertices with labels. "
            "Say which with --format edgelist or --format tgf"
        )
    return True
