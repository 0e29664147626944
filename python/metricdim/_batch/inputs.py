"""Files, folders and pipes, read as chunks."""

import hashlib
import os
import select
import sys
import time
from collections.abc import Callable, Collection, Generator, Iterable, Iterator, Mapping
from dataclasses import dataclass, replace
from pathlib import Path
from typing import IO, Any, TypeAlias

from .. import _core
from .._model import DistanceMatrix, Graph, InvalidInput, MetricDimError
from .._read.api import open_source, read_records
from .._read.formats.registry import GRAPH6_FAMILY
from .._read.source.streams import CHUNK
from .._read.vertex_tables import read_distance_matrix
from .dispatch import CHUNK_BYTES, GATHER_SECONDS, Demand, bytes_for, gathered
from .file_chunks import Job, Lines, Record, Records
from .rows import ANY_SIZE

Chunks: TypeAlias = Generator[Lines | Records | None]

_QUIET_SECONDS = 0.05


def list_files(paths: Iterable[str], skipped: Collection[str]) -> list[str]:
    """Replace each folder by the files below it, in a fixed order and without hidden ones."""
    own = {os.path.realpath(path) for path in skipped}
    files = []
    for path in paths:
        if path != "-" and not os.path.exists(path):
            raise InvalidInput(f"{path}: no such file or folder")
        if path == "-" or not os.path.isdir(path):
            if os.path.realpath(path) in own:
                raise InvalidInput(f"cannot write {path}: it is an input of this command")
            files.append(path)
            continue
        found = [file for file in _files_below(path) if os.path.realpath(file) not in own]
        if not found:
            raise InvalidInput(f"{path}: there are no files in this folder")
        files += found
    return files


def _files_below(folder: str) -> Iterator[str]:
    for entry in sorted(os.scandir(folder), key=lambda entry: entry.name):
        if entry.name.startswith("."):
            continue
        if entry.is_dir(follow_symlinks=False):
            yield from _files_below(entry.path)
        elif entry.is_file():
            yield entry.path


def fingerprint(files: list[str]) -> str | None:
    """A digest of all the input, or `None` if some of it can be read only once."""
    if any(map(_is_pipe, files)):
        return None
    digest = hashlib.sha256()
    for file in files:
        if os.access(file, os.R_OK):
            with open(file, "rb") as stream:
                while block := stream.read(CHUNK):
                    digest.update(block)
                digest.update(b"\0%d\0" % stream.tell())
    return digest.hexdigest()


def _is_pipe(file: str) -> bool:
    return file == "-" or not os.path.isfile(file)


@dataclass
class Inputs:
    """Reads the files one after another, and numbers their graphs from 0.

    Attributes:
        reading: The arguments for `read_graphs`.
        options_for: Gives the options that name the vertices of a graph, if there are any.
    """

    files: list[str]
    reading: Mapping[str, Any]
    as_distances: bool
    options_for: Callable[[Graph | DistanceMatrix], Mapping[str, Any]] | None
    job: Job
    demand: Demand
    index: int = 0

    def chunks(self) -> Chunks:
        """Among several files, one that cannot be read gets a row like any bad graph."""
        for file in self.files:
            try:
                yield from self._read(file)
            except MetricDimError as error:
                if not self.job.layout.with_file:
                    raise
                yield from self._gathered([Record(Path(file).name, file, error)])

    def _read(self, file: str) -> Chunks:
        reading = self.reading
        if self.as_distances:
            names, rows = read_distance_matrix(file, **reading)
            yield from self._records(file, [DistanceMatrix(rows, names)])
            return
        if "columns" in reading or "delimiter" in reading:
            yield from self._records(file, read_records(file, **reading))
            return
        opening = reading.get("format"), reading.get("limits"), reading.get("encoding")
        with open_source(file, *opening) as (format, stream):
            if format in GRAPH6_FAMILY:
                yield from self._graph6(file, stream)
            elif not stream.peek(1):  # type: ignore[attr-defined]
                return  # a generator may well find no graph
            elif _is_pipe(file):
                yield from self._records(
                    file, read_records(stream, **{**reading, "format": format})
                )
            else:
                yield from self._records(file, read_records(file, **reading))

    def _records(self, file: str, graphs: Iterable[Any]) -> Chunks:
        unnamed = None if file == "-" else Path(file).name

        def record(graph: Any) -> Record:
            if isinstance(graph, Graph):
                return Record(graph.name or unnamed, file, replace(graph, positions={}))
            return Record(unnamed, file, graph)

        return self._gathered(map(record, graphs))

    def _gathered(self, records: Iterable[Record]) -> Chunks:
        records = map(self._with_options, records)
        for batch, nbytes in gathered(records, lambda r: bytes_for(r.graph), self.demand):
            self.index += len(batch)
            yield Records(self.index - len(batch), batch, nbytes)

    def _with_options(self, record: Record) -> Record:
        graph = record.graph
        if self.options_for is None or isinstance(graph, MetricDimError):
            return record
        if self.job.largest_component and isinstance(graph, Graph):
            graph = graph.largest_component()
        try:
            return replace(record, graph=graph, options=self.options_for(graph))
        except InvalidInput as error:
            return replace(record, graph=error)

    def _graph6(self, file: str, stream: IO[bytes]) -> Chunks:
        layout, lines_before = self.job.layout, 0
        row_bytes = 0 if layout.histogram else 200 if layout.sizes == ANY_SIZE else 25
        most = CHUNK_BYTES // (row_bytes or 1)
        for piece in _whole_lines(stream, most, self.demand, _arrival(file)):
            if piece is None:
                yield None
                continue
            text, length, graphs = piece
            lines = Lines(self.index, text, graphs, file, lines_before, row_bytes)
            lines_before += length
            if self.options_for:
                yield from self._gathered(lines.records(self.job))
            elif lines:
                self.index += len(lines)
                yield lines


def _whole_lines(
    stream: Any, most: int, demand: Demand, arrives: Callable[[], bool]
) -> Iterator[tuple[bytes, int, int] | None]:
    """Yield text with its numbers of lines and graphs: as wanted, or less if the input pauses."""
    text, lines, ended, failure = b"", 0, False, None
    while lines or not ended:
        blocks, size, due = [text], len(text), time.monotonic() + GATHER_SECONDS
        while not ended and lines < min(demand.graphs, most):
            if lines and (size >= CHUNK_BYTES or time.monotonic() > due or not arrives()):
                break
            while not lines and demand.busy and not arrives():
                yield None
            try:
                block = stream.read1(CHUNK)
            except MetricDimError as error:
                block, failure = b"", error
            blocks.append(block)
            lines, size, ended = lines + block.count(b"\n"), size + len(block), not block
        text = b"".join(blocks)
        wanted = min(demand.graphs, most, lines)
        size, taken, graphs = _core.first_graphs(text[: text.rfind(b"\n") + 1], 0, wanted)
        if not graphs:
            size, taken = text.rfind(b"\n") + 1, lines
        yield text[:size], taken, graphs
        text, lines = text[size:], lines - taken
    if failure:
        raise failure


def _arrival(file: str) -> Callable[[], bool]:
    """Make a test of whether more input comes soon. Where that cannot be told, it says yes."""

    def arrives() -> bool:
        try:
            return file != "-" or bool(select.select([sys.stdin], [], [], _QUIET_SECONDS)[0])
        except (OSError, ValueError):
            return True

    return arrives
