"""The buses and branches of a MATPOWER case. The file is read, never run."""

import re
from collections.abc import Iterator
from decimal import Decimal

from ..._model import Graph
from ..._model.words import counted
from ..builder import Builder, shown
from ..source.file import Source
from ..tables.numbers import is_plain, is_zero

_TABLE = re.compile(r"(?:^|;)\s*(?:\w+\.)?(bus|bus3p|branch|line3p|xfmr3p|buslink|dcline)\s*=\s*\[")
_CHANGE = re.compile(r"(?:\w+\.)?branch\s*\(.*\)\s*=[^=]")
_FUNCTION = re.compile(r"function\b.*=\s*(\w+)")
_EXPRESSION = re.compile(r"[*/^(]|[+-]\s")
_OPERATOR = re.compile(r" ?\.?[*/^] ?| ?[+-] ")
# For each table: the kind and the column of either end, that of the status, and of attributes.
_BRANCHES: dict[str, tuple[list[tuple[str, int]], int, dict[str, int]]] = {
    "branch": ([("bus", 0), ("bus", 1)], 10, {"r": 2, "x": 3}),
    "line3p": ([("bus3p", 1), ("bus3p", 2)], 3, {"length": 5}),
    "xfmr3p": ([("bus3p", 1), ("bus3p", 2)], 3, {"r": 4, "x": 5}),
    "buslink": ([("bus", 1), ("bus3p", 2)], 3, {}),
}
_ISOLATED = "4"

_Rows = list[tuple[int, list[str]]]


def read(source: Source) -> Iterator[Graph]:
    builder = Builder(source, "matpower")
    tables = _tables(source, builder)
    if not ({"bus", "branch"} <= tables.keys() or "bus3p" in tables):
        raise source.error("there are no tables 'mpc.bus = [' and 'mpc.branch = ['; check --format")
    # The two kinds of bus are numbered apart.
    prefixes = {"bus": "", "bus3p": "3p-" if tables.get("bus") else ""}
    isolated = set()
    for table, prefix in prefixes.items():
        for line, row in tables.get(table, ()):
            bus = builder.new_vertex(prefix + _bus(source, row[0], line), line)
            if row[1:2] == [_ISOLATED]:
                isolated.add(bus)
    dropped = 0
    for table, (ends, status, attributes) in _BRANCHES.items():
        for line, row in tables.get(table, ()):
            if len(row) < 4:
                raise source.error(f"a row of mpc.{table} needs four columns or more", line)
            u, v = (
                builder.known(prefixes[of] + _bus(source, row[i], line), line) for of, i in ends
            )
            if len(row) > status and not is_plain(row[status]):
                raise source.error(f"the status {shown(row[status])} is not a number", line)
            if (len(row) > status and is_zero(row[status])) or isolated & {u, v}:
                dropped += 1
            else:
                builder.edge(u, v, {key: row[i] for key, i in attributes.items() if i < len(row)})
    if dropped:
        builder.notes.append(f"Dropped {counted(dropped, 'branch', 'branches')} out of service.")
    if lines := len(tables.get("dcline", ())):
        builder.notes.append(f"Dropped {counted(lines, 'DC line')}.")
    yield builder.graph()


def _cells(row: str) -> list[str]:
    """Split as MATLAB does: `1 - 2` and `max(1, 2)` are one cell each, but `1 -2` is two."""
    if not _EXPRESSION.search(row):
        return row.replace(",", " ").split()
    cells: list[str] = []
    depth = 0
    for word in _OPERATOR.sub(lambda match: match[0].strip(), " ".join(row.split())).split():
        for at, piece in enumerate(word.split(",")):
            if depth > 0:
                cells[-1] += "," * (at > 0) + piece
            elif piece:
                cells.append(piece)
            depth += piece.count("(") - piece.count(")")
    return cells


def _bus(source: Source, text: str, line: int) -> str:
    """A bus is a number, however it is written."""
    if not is_plain(text) or not 0 <= (number := Decimal(text)) < 10**18 or number % 1:
        raise source.error(f"{shown(text)} is not the number of a bus", line)
    return str(int(number))


def _statements(source: Source) -> Iterator[tuple[int, str]]:
    """Yield lines without their comments, joined where they end in `...`."""
    commented = 0
    start: list[str] = []
    for number, line in source.lines():
        if line in ("%{", "%}"):
            commented = max(0, commented + (1 if line == "%{" else -1))
        elif not commented:
            code, continued, _ = line.partition("%")[0].partition("#")[0].partition("...")
            start.append(code)
            if not continued:
                yield number, " ".join(start)
                start = []


def _tables(source: Source, builder: Builder) -> dict[str, _Rows]:
    tables: dict[str, _Rows] = {}
    rows: _Rows | None = None
    for number, code in _statements(source):
        while code:
            if rows is None:
                if function := _FUNCTION.match(code):
                    builder.name = builder.name or function[1]
                elif _CHANGE.match(code):
                    builder.notes.append(f"Did not run line {number}, which alters the branches.")
                if not (table := _TABLE.search(code)):
                    break
                rows = tables[table[1]] = []
                code = code[table.end() :]
            body, closed, code = code.partition("]")
            cells = map(_cells, body.split(";"))
            rows.extend((number, row) for row in cells if row)
            builder.source.check("edges", len(rows), number)
            if closed:
                rows = None
    if rows is not None:
        raise builder.source.error("the file ends inside a table; it may be cut short")
    return tables
