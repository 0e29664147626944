"""Keeps workers supplied with chunks, and puts their results back in order."""

import heapq
import sys
import time
from collections.abc import Callable, Generator, Iterable, Iterator, Sized
from concurrent.futures import FIRST_COMPLETED, Future, ThreadPoolExecutor, wait
from dataclasses import dataclass
from functools import partial
from typing import Any, Generic, Protocol, TypeVar

from .._model import DistanceMatrix, Graph, MetricDimError
from .._solve.cluster import POLL_SECONDS, Cluster, failure_of
from .worker import Leash, Turn

CHUNK_BYTES = 4 << 20
"""About the most memory that a chunk and its result take, unless one graph needs more."""

GATHER_SECONDS = 0.25
"""A chunk is sent after this long, however slowly its graphs arrive."""

# How long a chunk should take: enough to hide its trip to a thread, or to another process.
_LOCAL_SECONDS = 0.05, 0.05
_REMOTE_SECONDS = 0.25, 1.0
# Workers idle while the last chunk ends, so within those limits it stays a small share of the run.
_SHARE = 1 / 8
_GROWTH = 64


class Chunk(Protocol):
    """Some consecutive graphs."""

    @property
    def nbytes(self) -> int: ...

    def __len__(self) -> int: ...

    def split(self, count: int) -> tuple[Any, Any]:
        """The first `count` graphs, and the rest."""


_T = TypeVar("_T")
_C = TypeVar("_C", bound=Chunk)
_R = TypeVar("_R", bound=Sized)


class Lost(MetricDimError):
    """The executor could not finish a chunk."""


@dataclass
class Demand:
    """What a source of chunks needs to know.

    Attributes:
        graphs: The most that the next chunk may hold.
        most: What `graphs` never rises above.
        busy: Results are on their way, so yield `None` instead of waiting for input.
    """

    graphs: int = 1
    most: int = sys.maxsize
    busy: bool = False


def bytes_for(graph: object) -> int:
    """Roughly the memory that a graph, or a tuple that starts with its line, takes up."""
    if isinstance(graph, tuple):
        return 1000 + len(graph[0])
    if isinstance(graph, Graph):
        return 1000 + 50 * (len(graph.vertices) + len(graph.edge_index))
    if isinstance(graph, DistanceMatrix):
        return 1000 + 50 * len(graph.landmarks) * len(graph.vertices)
    return 1000


def gathered(
    items: Iterable[_T], nbytes: Callable[[_T], int], demand: Demand
) -> Iterator[tuple[list[_T], int]]:
    """Cut items into lists, each with its bytes. What precedes an error is still yielded."""
    batch: list[_T] = []
    now = time.monotonic
    total, due = 0, now() + GATHER_SECONDS
    try:
        for item in items:
            batch.append(item)
            # A call would cost a line a tenth of its time.
            is_line = type(item) is str or type(item) is bytes
            total += 1000 + len(item) if is_line else nbytes(item)  # type: ignore[arg-type]
            if len(batch) >= demand.graphs or total >= CHUNK_BYTES or now() > due:
                yield batch, total
                batch, total, due = [], 0, now() + GATHER_SECONDS
    except Exception:
        if batch:
            yield batch, total
        raise
    if batch:
        yield batch, total


def in_order(
    chunks: Iterator[_C | None],
    work: Callable[[_C, Turn], _R],
    demand: Demand,
    threads: int,
    cluster: Cluster | None,
    first_index: int = 0,
) -> Generator[tuple[_C, _R]]:
    """Yield each chunk with its result, from `cluster` or else from local threads.

    `work` may return the result for only the first graphs of its chunk. An error in reading
    `chunks` is raised once all that came before it has been yielded.
    """
    pool = None if cluster else ThreadPoolExecutor(threads, "metricdim")
    seconds = _REMOTE_SECONDS if cluster else _LOCAL_SECONDS
    flow = _Flow(work, demand, cluster or Cluster(pool), seconds, first_index)
    try:
        yield from flow.run(chunks)
    finally:
        flow.call_off()
        if pool:
            pool.shutdown(wait=False)


def _take_turn(
    work: Callable[[_C, Turn], _R], chunk: _C, seconds: float, leash: Leash
) -> tuple[_R, float]:
    turn = Turn(seconds if len(chunk) > 1 else None, leash)
    return work(chunk, turn), turn.elapsed


class _Flow(Generic[_C, _R]):
    """Chunks go from `waiting` to `running` to `done`, each under the index of its first graph."""

    def __init__(
        self,
        work: Callable[[_C, Turn], _R],
        demand: Demand,
        cluster: Cluster,
        seconds: tuple[float, float],
        first_index: int,
    ) -> None:
        self.work, self.demand, self.cluster = work, demand, cluster
        self.least_seconds, self.most_seconds = seconds
        self.began = time.monotonic()
        self.waiting: list[tuple[int, _C]] = []
        self.running: dict[Future[tuple[_R, float]], tuple[int, _C]] = {}
        self.done: dict[int, tuple[_C, _R] | Lost] = {}
        self.done_bytes = 0
        self.read = self.yielded = first_index
        self.leash = Leash()

    @property
    def seconds(self) -> float:
        """How long a chunk should take."""
        share = _SHARE * (time.monotonic() - self.began)
        return min(max(share, self.least_seconds), self.most_seconds)

    def run(self, chunks: Iterator[_C | None]) -> Iterator[tuple[_C, _R]]:
        more, failure = True, None
        self.demand.graphs = 1
        while more or self.yielded < self.read:
            chunk = None
            if more and self._has_room():
                self.demand.busy = self.yielded < self.read
                try:
                    chunk = next(chunks)
                except StopIteration:
                    more = False
                except Exception as error:
                    more, failure = False, error
                if chunk is not None:
                    heapq.heappush(self.waiting, (self.read, chunk))
                    self.read += len(chunk)
            self._send()
            if chunk is None:
                wait(self.running, POLL_SECONDS, FIRST_COMPLETED)
            for future in [future for future in self.running if future.done()]:
                self._receive(future)
            self._send()
            yield from self._ready()
        if failure:
            raise failure

    def call_off(self) -> None:
        self.leash.pulled = True
        for future in self.running:
            future.cancel()

    def _has_room(self) -> bool:
        """While one graph holds up the output, the other workers go on, but only so far."""
        workers = self.cluster.workers
        return (
            not self.waiting
            and len(self.running) < 2 * workers
            and self.done_bytes < 2 * workers * CHUNK_BYTES
            and len(self.done) < 1000 * workers
        )

    def _send(self) -> None:
        """Each worker has one chunk in hand and one on its way."""
        while self.waiting and len(self.running) < 2 * self.cluster.workers:
            index, chunk = heapq.heappop(self.waiting)
            if len(chunk) > 2 * self.demand.graphs:
                chunk, rest = chunk.split(self.demand.graphs)
                heapq.heappush(self.waiting, (index + len(chunk), rest))
            self._submit(index, chunk)

    def _submit(self, index: int, chunk: _C) -> None:
        call = partial(_take_turn, self.work, chunk, 3 * self.seconds, self.leash)
        self.running[self.cluster.submit(call)] = index, chunk

    def _receive(self, future: Future[tuple[_R, float]]) -> None:
        index, chunk = self.running.pop(future)
        if cause := failure_of(future):
            lost = Lost(f"the graphs from index {index} on were not solved: {cause}")
            lost.__cause__ = None if future.cancelled() else future.exception()
            self.done[index] = lost
            return
        result, seconds = future.result()
        count = len(result)
        at_this_rate = int(count * self.seconds / max(seconds, 1e-6))
        grown = max(self.demand.graphs, _GROWTH * count)
        self.demand.graphs = max(1, min(at_this_rate, grown, self.demand.most))
        if count < len(chunk):
            chunk, rest = chunk.split(count)
            # The graph that it stopped at may be a hard one, so that goes alone.
            alone, rest = rest.split(1)
            for start, part in ((index + count, alone), (index + count + 1, rest)):
                if len(part):
                    heapq.heappush(self.waiting, (start, part))
        if count:
            self.done[index] = chunk, result
            self.done_bytes += chunk.nbytes

    def _ready(self) -> Iterator[tuple[_C, _R]]:
        while finished := self.done.pop(self.yielded, None):
            if isinstance(finished, Lost):
                raise finished
            self.yielded += len(finished[0])
            self.done_bytes -= finished[0].nbytes
            yield finished
