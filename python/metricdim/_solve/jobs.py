"""Runs the shares of one search on a cluster. The core calls `submit` and `collect`."""

import time
import warnings
from collections.abc import Callable
from concurrent.futures import Future, wait
from functools import partial
from typing import Any, TypeVar

from .. import _core
from .cluster import POLL_SECONDS, Cluster, failure_of

_T = TypeVar("_T")

# A job takes under a second. After this long, its worker is stuck or busy with something else.
_PATIENCE_SECONDS = 60.0


class Jobs:
    def __init__(self, executor: Any) -> None:
        self._cluster = Cluster(executor)
        self._running: set[Future[Any]] = set()
        self._summons: Future[None] | None = None
        self._warned, self._rests_until = False, 0.0

    @property
    def workers(self) -> int:
        return self._cluster.workers

    def submit(self, job: bytes) -> Future[bytes] | None:
        """Start a job, unless the cluster is of no use for now."""
        if self._is_deserted() or time.monotonic() < self._rests_until:
            return None
        return self._start(partial(_run, job))

    def collect(self, future: Future[bytes] | None, stopped: Callable[[], bool]) -> bytes | None:
        """Wait for a result. If there is none, the core takes back all its jobs."""
        if future is None:
            return None
        give_up = time.monotonic() + _PATIENCE_SECONDS
        # `wait` alone would not notice a future that was cancelled.
        while not future.done():
            if stopped() or self._is_deserted():
                return None
            if time.monotonic() > give_up:
                self._warn("it does not answer")
                self._rests_until = give_up + _PATIENCE_SECONDS
                self.call_off()
                return None
            wait([future], POLL_SECONDS)
        if cause := failure_of(future):
            self._warn(cause)
            return None
        return future.result()

    def call_off(self) -> None:
        for future in self._running.copy():
            future.cancel()

    def _start(self, call: Callable[[], _T]) -> Future[_T]:
        future = self._cluster.submit(call)
        self._running.add(future)
        future.add_done_callback(self._running.discard)
        return future

    def _is_deserted(self) -> bool:
        """The search waits for no worker. But a cluster that adapts starts one only for a task."""
        if not self._cluster.is_empty:
            return False
        if self._summons is None or self._summons.done():
            self._summons = self._start(_nothing)
        if not self._cluster.is_adaptive:
            self._warn("it has no workers")
        return True

    def _warn(self, cause: str) -> None:
        if not self._warned:
            self._warned = True
            message = f"the search does here what the executor could not: {cause}"
            warnings.warn(message, RuntimeWarning, stacklevel=1)


def _nothing() -> None:
    pass


def _run(job: bytes) -> bytes:
    return _core.run_job(job, _core.Control())
