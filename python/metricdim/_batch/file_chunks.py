"""The chunks of `metricdim batch`, and how a worker turns each into rows."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from contextlib import suppress
from dataclasses import dataclass, field, replace
from typing import Any

from .. import _core
from .._model import DistanceMatrix, Graph, InvalidInput, MetricDimError
from .._model.words import shortened
from .._read.formats.graph6 import decode
from .._read.source.limits import Limits
from .rows import Layout, Tally, row_of
from .worker import Request, Turn, TurnOver


@dataclass(frozen=True)
class Job:
    """All that a worker needs besides its chunk."""

    request: Request
    layout: Layout
    limits: Limits
    directed: bool | None
    largest_component: bool


@dataclass(frozen=True)
class Record:
    """One graph, or the reason that there is none. `options` are those that name its vertices."""

    name: str | None
    file: str
    graph: Graph | DistanceMatrix | MetricDimError
    options: Mapping[str, Any] = field(default_factory=dict)

    def content(self, weight: str | None) -> bytes:
        """All that its row depends on."""
        graph, edges = self.graph, b""
        facts: list[object] = [self.name, self.options]
        if isinstance(graph, Graph):
            edges = graph.edge_index.tobytes()
            lengths = list(graph.edge_attributes.get(weight or "", ()))
            facts += [graph.vertices, graph.directed, len(edges), lengths]
        elif isinstance(graph, DistanceMatrix):
            facts += [graph.vertices, graph._rows]
        return ascii(facts).encode() + edges


@dataclass
class Part:
    """The outcome of some consecutive graphs.

    Attributes:
        unsettled: For a histogram, the rows of the graphs that it cannot count.
        ends_in_error: Whether the last graph could not be read.
    """

    rows: list[bytes] = field(default_factory=list)
    tally: Tally = field(default_factory=Tally)
    unsettled: list[dict[str, Any]] = field(default_factory=list)
    ends_in_error: bool = False

    def __len__(self) -> int:
        return self.tally.graphs

    def solve(self, index: int, record: Record, job: Job, turn: Turn, *, is_last: bool) -> None:
        graph = record.graph
        if is_last and isinstance(graph, MetricDimError):
            if len(self):
                raise TurnOver  # it comes back alone, so that a journal can stop just before it
            self.ends_in_error = True
        if job.largest_component and isinstance(graph, Graph):
            graph = graph.largest_component()
        options = {**job.request.options, **record.options}
        result = graph if isinstance(graph, MetricDimError) else turn.solve(graph, options)
        row = row_of(index, record.name, graph, result)
        if row["optimal"]:
            self.tally.sizes[row["size"]] += 1
        else:
            self.tally.others[row["status"]] += 1
        if job.layout.shows(row):
            if job.layout.histogram:
                self.unsettled.append(row)
            else:
                self.rows.append(job.layout.line(row, record.file))


@dataclass(frozen=True)
class Records:
    """Graphs that Python has read."""

    index: int
    records: list[Record]
    nbytes: int

    def __len__(self) -> int:
        return len(self.records)

    def split(self, count: int) -> tuple[Records, Records]:
        share = self.nbytes * count // len(self)
        rest = Records(self.index + count, self.records[count:], self.nbytes - share)
        return Records(self.index, self.records[:count], share), rest

    def content(self, job: Job) -> bytes:
        weight = job.request.options.get("weight")
        return b"".join(record.content(weight) for record in self.records)

    def solve(self, part: Part, job: Job, turn: Turn) -> None:
        for done, record in enumerate(self.records):
            part.solve(self.index + done, record, job, turn, is_last=done == len(self) - 1)


@dataclass(frozen=True)
class Lines:
    """Lines of the graph6 family, which Python does not look at unless Rust leaves one.

    Attributes:
        lines_before: How many lines of the file precede `text`.
        row_bytes: What a graph's row is expected to take.
    """

    index: int
    text: bytes
    graphs: int
    file: str
    lines_before: int
    row_bytes: int

    def __len__(self) -> int:
        return self.graphs

    @property
    def nbytes(self) -> int:
        return len(self.text) + self.graphs * self.row_bytes

    def split(self, count: int) -> tuple[Lines, Lines]:
        size, lines, count = _core.first_graphs(self.text, 0, count)
        rest = replace(
            self,
            index=self.index + count,
            text=self.text[size:],
            graphs=self.graphs - count,
            lines_before=self.lines_before + lines,
        )
        return replace(self, text=self.text[:size], graphs=count), rest

    def content(self, job: Job) -> bytes:
        """Without blank lines, which belong to no chunk in particular."""
        if self.text.count(b"\n") == self.graphs:
            return self.text
        return b"".join(line + b"\n" for line in self.text.split(b"\n") if line.strip(b" \t\r\f"))

    def records(self, job: Job) -> Iterator[Record]:
        start, line = 0, self.lines_before
        for _ in range(self.graphs):
            record, start, line = self._next_record(start, line, job)
            yield record

    def solve(self, part: Part, job: Job, turn: Turn) -> None:
        rules = None if job.directed is not None or job.largest_component else job.request.rules
        start, line, done = 0, self.lines_before, 0
        while done < self.graphs:
            if rules:
                rows = job.layout.for_rust(self.index + done, self.file)
                control = turn.control(job.request)
                extent, counts, text = _core.sweep_text(self.text, start, rules, rows, control)
                part.rows.append(text)
                part.tally.sizes.update({size: n for size, n in enumerate(counts) if n})
                start, line, done = start + extent[0], line + extent[1], done + extent[2]
            if done < self.graphs:
                record, start, line = self._next_record(start, line, job)
                part.solve(self.index + done, record, job, turn, is_last=done == len(self) - 1)
                done += 1

    def _next_record(self, start: int, line: int, job: Job) -> tuple[Record, int, int]:
        size, lines, _ = _core.first_graphs(self.text, start, 1)
        text, line = self.text[start : start + size].strip(), line + lines
        graph, name = decode(text, job.limits, job.directed), text.decode(errors="replace")
        if isinstance(graph, InvalidInput):
            graph, name = InvalidInput(f"line {line}: {graph}"), shortened(name, 80)
        else:
            name = name.rpartition("<<")[2]  # without a banner such as >>graph6<<
        return Record(name, self.file, graph), start + size, line


def work(job: Job, chunk: Lines | Records, turn: Turn) -> Part:
    part = Part()
    with suppress(TurnOver):
        chunk.solve(part, job, turn)
    part.rows = [b"".join(part.rows)]
    return part
