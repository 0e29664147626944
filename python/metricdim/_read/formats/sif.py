"""Cytoscape's Simple Interaction Format: a vertex, a kind of interaction, and its partners."""

import re
from collections.abc import Iterator
from dataclasses import replace

from ..._model import Graph
from ..builder import Builder, shown
from ..source.file import Source
from ..tables.headings import named_ends
from ..tables.table import Table, open_table

_USUAL_KINDS = {"pp", "pd", "pr", "rc", "cr", "gl", "pm", "mp", "interacts with", "interacts-with"}


def read(source: Source) -> Iterator[Graph]:
    builder = Builder(source, "sif")
    header = source.options.header
    for at, (line, cells, _) in enumerate(_table(source).rows()):
        name, *rest = filter(None, cells)
        if at == 0 and (header or (header is None and named_ends(cells) == (0, 2))):
            builder.notes.append(f"Took line {line} for a header; --no-header overrides that.")
            continue
        if len(rest) == 1:
            cause = f"expected a vertex, an interaction and a vertex, not {shown(' '.join(cells))}"
            raise source.error(f"{cause}; check --format", line)
        if not rest:
            source.note("Kept each row with one name as a vertex.")
        u = builder.vertex(name, line)
        for partner in rest[1:]:
            builder.edge(u, builder.vertex(partner, line), {"interaction": rest[0]})
    if builder.index:
        yield builder.graph()


def _table(source: Source) -> Table:
    """Names may hold spaces only in a file that has tabs, or that a spreadsheet has saved."""
    table = replace(open_table(source), hashtags=not source.options.comments)
    if source.options.delimiter:
        return table
    if re.search(r"\t[ \t]*\S", table.text):
        return replace(table, delimiter="\t")
    spaced = replace(table, delimiter=" ")
    is_saved = table.delimiter in ",;" and any(len(row.cells) < 3 for row in spaced.sample()[:1])
    return table if is_saved else spaced


def is_sif(lines: list[str]) -> bool:
    """Whether these first lines have one of Cytoscape's own kinds in each second cell."""
    delimiter = "\t" if any("\t" in line for line in lines) else None
    rows = [cells for line in lines if len(cells := line.split(delimiter)) > 1]
    return bool(rows) and all(len(cells) > 2 and cells[1] in _USUAL_KINDS for cells in rows)
