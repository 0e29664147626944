"""What `metricdim batch` says about one graph, and about all of them."""

from __future__ import annotations

import csv
import io
import json
from collections import Counter
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from typing import Any

from .._model import (
    DistanceMatrix,
    Graph,
    Infeasible,
    MetricDimError,
    NotProven,
    Solution,
    TooLarge,
)
from .._model.escape import for_cell
from .._model.words import listed

ANY_SIZE = (0, 2**32 - 1)

ANSWER = ("size", "cost", "lower_bound", "optimal", "status", "landmarks")
_COLUMNS = ("index", "name", "vertices", "edges", *ANSWER, "reason")
_STATUS = {Infeasible: "infeasible", NotProven: "time_limit", TooLarge: "memory_limit"}


def row_of(
    index: int, name: str | None, graph: object, result: Solution | MetricDimError
) -> dict[str, Any]:
    row = {
        "index": index,
        "name": name,
        "vertices": len(graph.vertices) if isinstance(graph, Graph | DistanceMatrix) else None,
        "edges": graph.number_of_edges() if isinstance(graph, Graph) else None,
    }
    if isinstance(result, Solution):
        row |= {key: getattr(result, key) for key in ANSWER}
    else:
        status = _STATUS.get(type(result), "error")
        row |= dict.fromkeys(ANSWER) | {"optimal": False, "status": status, "reason": str(result)}
    return row | {"notes": graph.notes} if isinstance(graph, Graph) and graph.notes else row


@dataclass(frozen=True)
class Layout:
    """How results are written. `rust/sweep/src/rows.rs` writes the same rows for small graphs.

    Attributes:
        format: `"json"`, `"csv"`, or for a histogram also `"text"`.
        sizes: The least and the greatest dimension to report.
        with_file: Whether each row names its file.
    """

    format: str
    histogram: bool
    sizes: tuple[int, int]
    with_file: bool

    def header(self) -> bytes:
        if self.histogram or self.format != "csv":
            return b""
        return _csv_line((*_COLUMNS, "file") if self.with_file else _COLUMNS).encode()

    def shows(self, row: Mapping[str, Any]) -> bool:
        """No filter hides a graph whose dimension is unknown."""
        if row["status"] == "infeasible":
            return not self.histogram and self.sizes == ANY_SIZE
        return not row["optimal"] or (not self.histogram and self._wants(row["size"]))

    def line(self, row: Mapping[str, Any], file: str) -> bytes:
        if self.format != "csv":
            return (json.dumps({**row, "file": file} if self.with_file else row) + "\n").encode()
        cells = [_cell(row.get(column)) for column in _COLUMNS]
        return _csv_line([*cells, _cell(file)] if self.with_file else cells).encode()

    def for_rust(self, index: int, file: str) -> tuple[bool, int, tuple[int, int], str] | None:
        if self.histogram:
            return None
        if self.format == "csv":
            ending = _csv_line(["", "", _cell(file)] if self.with_file else ["", ""])
        else:
            ending = f', "file": {json.dumps(file)}}}\n' if self.with_file else "}\n"
        return self.format == "csv", index, self.sizes, ending

    def table(self, tally: Tally) -> bytes:
        """The histogram."""
        counts = {size: tally.sizes[size] for size in sorted(tally.sizes) if self._wants(size)}
        if self.format == "json":
            return (json.dumps(counts) + "\n").encode()
        rows = [("dimension", "graphs"), *counts.items()]
        if self.format == "csv":
            return "".join(map(_csv_line, rows)).encode()
        width = max(len(str(count)) for _, count in rows)
        return "".join(f"{size:>9}  {count:>{width}}\n" for size, count in rows).encode()

    def _wants(self, size: int) -> bool:
        return self.sizes[0] <= size <= self.sizes[1]


@dataclass(frozen=True)
class Tally:
    """The proven graphs by size, and the others by status."""

    sizes: Counter[int] = field(default_factory=Counter)
    others: Counter[str] = field(default_factory=Counter)

    @property
    def graphs(self) -> int:
        return self.sizes.total() + self.others.total()

    def __add__(self, other: Tally) -> Tally:
        return Tally(self.sizes + other.sizes, self.others + other.others)


def _cell(value: object) -> str:
    if isinstance(value, bool):
        return "true" if value else "false"
    if isinstance(value, tuple):
        value = listed(value)
    return "" if value is None else for_cell(value)


def _csv_line(cells: Iterable[object]) -> str:
    text = io.StringIO()
    csv.writer(text, lineterminator="\n").writerow(cells)
    return text.getvalue()
