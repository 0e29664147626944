"""Cytoscape's Simple Interaction Format: a vertex, a kind of interaction, and its partners."""

from collections.abc import Iterator

from ..._model import Graph
from ..builder import Builder, shown
from ..source.file import Source
from ..tables.headings import named_ends

_USUAL_KINDS = {"pp", "pd", "pr", "rc", "cr", "gl", "pm", "mp", "interacts with", "interacts-with"}


def read(source: Source) -> Iterator[Graph]:
    builder = Builder(source, "sif")
    header = source.options.header
    for number, cells in _rows(source.text().split("\n"), source.options.delimiter):
        is_first = not builder.index and not builder.notes
        if is_first and (header or (header is None and named_ends(cells) == (0, 2))):
            builder.notes.append(f"Took line {number} for a header; --no-header overrides that.")
            continue
        if len(cells) == 2:
            cause = f"expected a vertex, an interaction and a vertex, not {shown(' '.join(cells))}"
            raise source.error(f"{cause}; check --format", number)
        u = builder.vertex(cells[0], number)
        for name in cells[2:]:
            builder.edge(u, builder.vertex(name, number), {"interaction": cells[1]})
    if builder.index:
        yield builder.graph()


def _rows(lines: list[str], delimiter: str | None = None) -> Iterator[tuple[int, list[str]]]:
    """Names may hold spaces only in a file that has tabs."""
    if delimiter is None and any("\t" in line.strip() for line in lines):
        delimiter = "\t"
    for number, line in enumerate(lines, 1):
        cells = [text for cell in line.split(delimiter) if (text := cell.strip())]
        if cells and not line.startswith("# "):
            yield number, cells


def is_sif(lines: list[str]) -> bool:
    """Whether these first lines have one of Cytoscape's own kinds in each second cell."""
    rows = [cells for _, cells in _rows(lines) if len(cells) > 1]
    return bool(rows) and all(len(cells) > 2 and cells[1] in _USUAL_KINDS for cells in rows)
