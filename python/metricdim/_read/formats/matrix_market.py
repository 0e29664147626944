"""Matrix Market, coordinate or array."""

from collections.abc import Iterator
from decimal import MAX_PREC, Context, Decimal, localcontext

from ..._model import Graph
from ..._model.words import counted
from ..builder import Builder, shown, whole_number
from ..source.file import Source
from ..tables.numbers import is_plain, is_zero
from .matrix import add_entries

_Lines = Iterator[tuple[int, list[str]]]
_Entry = tuple[int, int, list[str], int]


def read(source: Source) -> Iterator[Graph]:
    banner = source.head().lstrip().partition("\n")[0].lower().split()
    if not banner or "matrixmarket" not in banner[0]:
        banner = []
        source.notes.append("There is no %%MatrixMarket line; took it for undirected edges.")
    lines = ((at, line.split()) for at, line in source.lines() if line and line[0] != "%")
    first, sizes = next(lines, (0, []))
    if not sizes:
        return
    dense, general = "array" in banner, "general" in banner
    if len(sizes) != 3 - dense:
        raise source.error(f"expected the size of the matrix, not {shown(' '.join(sizes))}", first)
    rows, columns, *count = (whole_number(source, text, first) for text in sizes)
    if rows != columns:
        raise source.error(f"a matrix must be square, but this is {rows} by {columns}", first)
    builder = Builder(source, "mtx")
    builder.declare(sizes[0], first)
    if dense:
        entries = _array(source, lines, rows, None if general else "skew-symmetric" in banner)
    else:
        entries = _coordinates(builder, lines, count[0], first)
    edges = _nonzero(source, entries, report=not dense)
    if general:
        add_entries(builder, _summed(builder, edges))
    else:
        # With no banner this is only a list of edges, in which each repeat has its own length.
        listed = (
            [(*at, value) for at, value in _summed(builder, edges).items()] if banner else edges
        )
        for i, j, value in listed:
            builder.edge(i, j, {"weight": value} if value else None)
    yield builder.graph(symmetric=bool(banner))


def _summed(builder: Builder, edges: list[tuple[int, int, str]]) -> dict[tuple[int, int], str]:
    """Entries in the same place add up, as they do in SciPy and MATLAB."""
    sums: dict[tuple[int, int], str] = {}
    with localcontext(Context(prec=MAX_PREC)):
        for i, j, value in edges:
            before = sums.get((i, j))
            sums[i, j] = str(Decimal(before) + Decimal(value)) if before and value else value
    if repeats := len(edges) - len(sums):
        builder.notes.append(f"Added up {counted(repeats, 'repeated entry', 'repeated entries')}.")
        return {at: value for at, value in sums.items() if not value or Decimal(value)}
    return sums


def _coordinates(builder: Builder, lines: _Lines, count: int, first: int) -> Iterator[_Entry]:
    source = builder.source
    source.check("edges", count, first)
    found = 0
    for line, fields in lines:
        if fields[:2] == ["-1", "-1"]:
            continue
        if len(fields) < 2:
            raise source.error(f"expected a row and a column, not {shown(fields[0])}", line)
        found += 1
        yield builder.numbered(fields[0], line), builder.numbered(fields[1], line), fields[2:], line
    if found != count:
        raise source.error(f"{count:,} entries are declared, but there are {found:,}", first)


def _array(source: Source, lines: _Lines, order: int, skew: bool | None) -> Iterator[_Entry]:
    """Entries come column by column. Unless `skew` is `None`, only the lower triangle does."""
    for j in range(order):
        for i in range(0 if skew is None else j + skew, order):
            line, fields = next(lines, (0, []))
            if not fields:
                raise source.error("the file ends before the matrix does")
            yield i, j, fields, line
    for line, _ in lines:
        raise source.error("there are more entries than the matrix has", line)


def _nonzero(source: Source, entries: Iterator[_Entry], report: bool) -> list[tuple[int, int, str]]:
    """A pattern entry and a complex one have no value."""
    edges: list[tuple[int, int, str]] = []
    zeros = 0
    for i, j, parts, line in entries:
        # A decimal comma, or the exponent of Fortran.
        values = [part.replace(",", ".").replace("D", "E") for part in parts]
        if not all(map(is_plain, values)):
            raise source.error(f"the entry {shown(' '.join(parts))} is not a number", line)
        if values and all(map(is_zero, values)):
            zeros += 1
        else:
            edges.append((i, j, values[0] if len(values) == 1 else ""))
            source.check("edges", len(edges), line)
    if zeros and report:
        source.notes.append(f"Took {counted(zeros, 'stored zero')} to mean no edge.")
    return edges
