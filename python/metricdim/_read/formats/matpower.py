"""The buses and branches of a MATPOWER case. The file is read, never run."""

import re
from collections.abc import Iterator
from decimal import Decimal

from ..._model import Graph
from ..._model.words import counted
from ..builder import Builder, shown
from ..source.file import Source
from ..tables.numbers import is_plain, is_zero

_TABLE = re.compile(r"(?:^|;)\s*(?:\w+\.)?(bus|branch|dcline)\s*=\s*\[")
_CHANGE = re.compile(r"(?:\w+\.)?branch\s*\(.*\)\s*=[^=]")
_FUNCTION = re.compile(r"function\b.*=\s*(\w+)")
_STATUS = 10
_ISOLATED = "4"

_Rows = list[tuple[int, list[str]]]


def read(source: Source) -> Iterator[Graph]:
    builder = Builder(source, "matpower")
    tables = _tables(source, builder)
    if "bus" not in tables or "branch" not in tables:
        raise source.error("there are no tables 'mpc.bus = [' and 'mpc.branch = ['; check --format")
    isolated = set()
    for line, row in tables["bus"]:
        bus = builder.vertex(_bus(source, row[0], line), line)
        if row[1:2] == [_ISOLATED]:
            isolated.add(bus)
    dropped = 0
    for line, row in tables["branch"]:
        if len(row) < 4:
            raise source.error("a branch needs two buses, r and x", line)
        u, v = (builder.known(_bus(source, text, line), line) for text in row[:2])
        if (len(row) > _STATUS and is_zero(row[_STATUS])) or isolated & {u, v}:
            dropped += 1
        else:
            builder.edge(u, v, {"r": row[2], "x": row[3]})
    if dropped:
        builder.notes.append(f"Dropped {counted(dropped, 'branch', 'branches')} out of service.")
    if lines := len(tables.get("dcline", ())):
        builder.notes.append(f"Dropped {counted(lines, 'DC line')}.")
    yield builder.graph()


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
            cells = (row.replace(",", " ").split() for row in body.split(";"))
            rows.extend((number, row) for row in cells if row)
            builder.source.check("edges", len(rows), number)
            if closed:
                rows = None
    if rows is not None:
        raise builder.source.error("the file ends inside a table; it may be cut short")
    return tables
