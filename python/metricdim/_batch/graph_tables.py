"""Tables with a graph in each row, written in graph6, sparse6 or digraph6."""

import re
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass
from itertools import islice

from .._model import InvalidInput
from .._read.builder import quoted, shown
from .._read.formats.graph6 import is_graph6
from .._read.source.file import Source
from .._read.tables.excel import sheet_text
from .._read.tables.headings import folded, named_ends
from .._read.tables.numbers import is_number
from .._read.tables.table import SAMPLE, Row, Table
from .file_chunks import CARRY_MARK

_HEADING = re.compile(r".*(?:graph|sparse)6.*|[gsd]6(?:string|code)?")
# Names such as `Emma` and `CA` are graph6 too. These signs are rare in names, though a lone `?`
# often stands for a missing value.
_NO_NAME = re.compile(r".[?@\[\\\]^`{|}~]|^[:&~].")
_SEP_LINE = re.compile(r'\A"?sep=.*')


@dataclass(frozen=True)
class GraphTable:
    """`headings` has one for each column, made up where the table gives none."""

    source: Source
    blocks: Iterable[str]
    delimiter: str
    column: int
    headings: list[str]
    has_header: bool

    @property
    def other_headings(self) -> list[str]:
        return self._others(self.headings)

    def lines(self, carried: Callable[[Sequence[str]], str] | None) -> Iterator[bytes]:
        """The text for `Lines`, in blocks. Each graph stays on its line, for messages to name."""
        line, skipped = 1, int(self.has_header)
        for table in _tables(self.source, self.blocks, self.delimiter):
            text: list[str] = []
            for row in table:
                if skipped:
                    skipped = 0
                    continue
                if carried and len(row.cells) > len(self.headings):
                    yield "".join(text).encode(errors="replace")
                    raise self.source.error("this row has more cells than the first", row.line)
                graph = _graph_in(row.cells, self.column).replace("\n", " ")
                tail = carried(self._others(row.cells)) if carried else ""
                text.append("\n" * (row.line - line) + graph + CARRY_MARK + tail + "\n")
                line = row.line + 1
            yield "".join(text).encode(errors="replace")

    def _others(self, cells: list[str]) -> list[str]:
        return cells[: self.column] + cells[self.column + 1 :]


def find_graph_table(source: Source, wanted: str | None) -> GraphTable | None:
    """Look at the first rows, and consume nothing unless they show a column of graphs.

    `wanted` is the heading or the number of that column, if the user has given one.
    """
    workbook = source.stream.workbook
    head = sheet_text(source, workbook) if workbook else source.head()
    samples = {}
    for delimiter in "\t" if workbook else source.options.delimiter or "\t;, ":
        samples[delimiter] = _sample(source, head, delimiter)
    # The delimiter that most rows have, unless it hides the graphs. Blanks come last.
    for delimiter in sorted(samples, key=lambda mark: _rarity(mark, samples[mark])):
        rows = samples[delimiter]
        if rows and (column := _graph_column(source, rows, wanted)) is not None:
            has_header = _has_header(source, rows, column, wanted)
            blocks = [head] if workbook else source.blocks()
            width = max(map(len, rows))
            first = rows[0] if has_header else []
            headings = [_cell(first, i) or f"column_{i + 1}" for i in range(width)]
            return GraphTable(source, blocks, delimiter, column, headings, has_header)
    if wanted is not None:
        first = max((rows[0] for rows in samples.values() if rows), key=len, default=[])
        raise source.error(f"there is no column {shown(wanted)}; the first row has {quoted(first)}")
    return None


def _tables(source: Source, blocks: Iterable[str], delimiter: str) -> Iterator[Iterator[Row]]:
    """The rows, block by block. A block is joined to the next while a quotation is open."""
    text, quotes, line, hashtags = "", 0, 1, not source.options.comments
    for block in blocks:
        text += block if text or line > 1 else _SEP_LINE.sub("", block)
        quotes += block.count('"')
        if quotes % 2 == 0:
            yield Table(source, text, delimiter, hashtags).rows((0, line))
            text, line = "", line + text.count("\n")
    yield Table(source, text, delimiter, hashtags).rows((0, line))


def _sample(source: Source, head: str, delimiter: str) -> list[list[str]]:
    rows = []
    try:
        for row in islice(next(_tables(source, [head], delimiter)), SAMPLE):
            rows.append(row.cells)
    except InvalidInput:  # the head may end inside a quotation
        pass
    # R gives no heading to the numbers of its rows.
    are_numbered = (len(cells) == len(rows[0]) + 1 and cells[0].isdecimal() for cells in rows[1:])
    if len(rows) > 1 and all(are_numbered) and _is_all_words(rows[0]):
        rows[0] = ["", *rows[0]]
    return rows


def _rarity(delimiter: str, rows: list[list[str]]) -> tuple[bool, bool]:
    return 2 * sum(len(cells) > 1 for cells in rows) <= len(rows), delimiter == " "


def _graph_column(source: Source, rows: list[list[str]], wanted: str | None) -> int | None:
    first, columns = rows[0], range(max(map(len, rows)))
    if wanted is not None:
        named = [i for i, text in enumerate(first) if text.casefold() == wanted.casefold()]
        numbered = [i for i in columns if str(i + 1) == wanted]
        return next(iter(named + numbered), None)

    graphs = {i: _graphs_in(rows, i) for i in columns}
    headed = [i for i, text in enumerate(first) if _is_heading(text)]
    found = [i for i in headed if graphs[i] or len(rows) == 1]
    if not found and not named_ends(first):
        found = [i for i in columns if 2 * len(graphs[i]) >= len(rows)]
        found = [i for i in found if any(map(_NO_NAME.search, graphs[i])) or len(columns) == 1]
        if not found:
            _refuse_if_either(source, rows, graphs)
    if len(found) > 1:
        raise source.error(
            f"columns {found[0] + 1} and {found[1] + 1} both hold graph6: choose one with "
            "--graph-column, or pass --format edgelist if each row is an edge"
        )
    return found[0] if found else None


def _refuse_if_either(source: Source, rows: list[list[str]], graphs: dict[int, list[str]]) -> None:
    """A column of nothing but graph6 in plain letters may as well hold the names of vertices."""
    for column, texts in graphs.items():
        others = {text for cells in rows for i, text in enumerate(cells) if i != column}
        if len(set(texts)) >= max(2, len(rows) - 1) and others.isdisjoint(texts):
            raise source.error(
                f"column {column + 1} could hold graph6, or the names of vertices: "
                f"pass --graph-column {column + 1} or --format edgelist"
            )


def _has_header(source: Source, rows: list[list[str]], column: int, wanted: str | None) -> bool:
    if source.options.header is not None:
        return source.options.header
    first, own = rows[0], _graph_in(rows[0], column)
    if _is_heading(own) or (wanted is not None and own.casefold() == wanted.casefold()):
        return True
    # A first graph that is broken is no heading, and a heading such as `Graphs` is no graph.
    if is_graph6(own):
        return _is_all_words(first) and any(
            text and all(is_number(_cell(cells, i)) for cells in rows[1:] or rows)
            for i, text in enumerate(first)
        )
    return _is_all_words(first) and not _NO_NAME.search(own)


def _is_heading(text: str) -> bool:
    return _HEADING.fullmatch(folded(text)) is not None and not re.search(r"[,;\t]|<<", text)


def _is_all_words(cells: list[str]) -> bool:
    return not any(map(is_number, cells))


def _graphs_in(rows: list[list[str]], column: int) -> list[str]:
    return list(filter(is_graph6, (_graph_in(cells, column) for cells in rows)))


def _graph_in(cells: list[str], column: int) -> str:
    """Without the apostrophe that keeps a spreadsheet from running `@`."""
    return _cell(cells, column).removeprefix("'")


def _cell(cells: list[str], column: int) -> str:
    return cells[column] if column < len(cells) else ""
