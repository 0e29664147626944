"""The tables that go with a graph: prices and lists of vertices."""

from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

from .builder import shown
from .source.file import opened
from .source.options import Options
from .source.streams import PathOrFile
from .tables.edge_columns import cell
from .tables.headings import folded, is_total
from .tables.numbers import is_number, is_plain, respellings
from .tables.table import Row, Table, open_table

_VERTEX_HEADINGS = {"vertex", "vertices", "node", "nodes", "landmark", "landmarks", "id", "name"}
_PRICE_HEADINGS = {"cost", "price", "value"}


@contextmanager
def _table(file: PathOrFile, options: dict[str, Any]) -> Iterator[Table]:
    with opened(file, Options(**options)) as source:
        yield open_table(source)


def read_vertex_values(source: PathOrFile, **options: Any) -> dict[str, str]:
    """Read a table of vertices and a number for each, as decimal text."""
    with _table(source, options) as table:
        error = table.source.error
        rows = list(table.rows())
        if not rows:
            raise error("the file is empty")
        key, value, rows = _value_columns(table, rows)
        if rows and is_total(cell(rows[-1], key)):
            rows.pop()
        plain = respellings(table.source, [cell(row, value) for row in rows], table.delimiter)
        found: dict[str, str] = {}
        for row in rows:
            name, number = cell(row, key), plain.get(cell(row, value), cell(row, value))
            if not name or not is_plain(number):
                text = shown(table.delimiter.join(row.cells))
                raise error(f"expected a vertex and a number, but found {text}", row.line)
            if found.setdefault(name, number) != number:
                raise error(f"{shown(name)} is listed twice, with different values", row.line)
        table.source.check_names(found)
        return found


def _value_columns(table: Table, rows: list[Row]) -> tuple[int, int, list[Row]]:
    """The columns of the vertex and of its number, and the rows below any title and header."""
    for at, row in enumerate(rows[:20]):
        words = {column: folded(text) for column, text in enumerate(row.cells) if text}
        value = next((column for column in words if words[column] in _PRICE_HEADINGS), None)
        if value is not None and len(words) > 1 and not any(map(is_number, row.cells)):
            del words[value]
            key = next(
                (column for column in words if words[column] in _VERTEX_HEADINGS), min(words)
            )
            _refuse_other_numbers(table, rows[at + 1 :], len(row.cells), "is under no heading")
            return key, value, rows[at + 1 :]
    # A title is a phrase in one cell, and a header has a word where the number belongs.
    at = next(i for i, row in enumerate(rows) if row is rows[-1] or not _is_phrase(row))
    key = next(column for column, text in enumerate(rows[at].cells) if text)
    heading = cell(rows[at], key + 1)
    rows = rows[at + (bool(heading) and not any(map(str.isdigit, heading))) :]
    _refuse_other_numbers(table, rows, key + 2, "could be the price; head its column 'cost'")
    return key, key + 1, rows


def _refuse_other_numbers(table: Table, rows: list[Row], start: int, why: str) -> None:
    """A further number may be the one that is meant, or the digits after a decimal comma."""
    for row in rows:
        for text in filter(is_number, row.cells[start:]):
            cause = f"the number {shown(text)} {why}. A decimal comma needs quotes"
            raise table.source.error(cause, row.line)


def _is_phrase(row: Row) -> bool:
    return len(row.cells) == 1 and " " in row.cells[0]


def read_vertex_list(source: PathOrFile, **options: Any) -> list[str]:
    """Read names: one a line, all on one line, or the column of a table that is headed as such."""
    with _table(source, options) as table:
        rows = [row.cells for row in table.rows()]
        if len(rows) > 1 and table.delimiter == " " and table.source.options.delimiter is None:
            table.delimiter = "\t"  # one name a line, which may hold spaces
            rows = [row.cells for row in table.rows()]
        headed = (
            [i for i, text in enumerate(rows[0]) if folded(text) in _VERTEX_HEADINGS]
            if rows
            else []
        )
        if headed and len(rows) > 1 and table.source.options.header is not False:
            rows = [cells[headed[0] : headed[0] + 1] for cells in rows[1:]]
        names = [name for cells in rows for name in cells if name]
        table.source.check_names(names)
        return names
