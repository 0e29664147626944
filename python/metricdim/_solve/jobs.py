"""Runs the shares of one search on a cluster. The core calls `submit` and `collect`."""

import time
import warnings
from collections.abc import Callable
from concurrent.futures import Future, wait
from functools import partial
from typing import Any

from .. import _core
from .cluster import POLL_SECONDS, Cluster, failure_of

# A job takes under a second. After this long, its worker is stuck or busy with something else.
_PATIENCE_SECONDS = 60.0


class Jobs:
    def __init__(self, executor: Any) -> None:
        self._cluster = Cluster(executor)
        self._running: set[Future[bytes]] = set()
        self._warned, self._rests_until = False, 0.0

    @property
    def workers(self) -> int:
        return self._cluster.workers

    def submit(self, job: bytes) -> Future[bytes] | None:
        """Start a job, unless the cluster is of no use for now."""
        if self._is_deserted() or time.monotonic() < self._rests_until:
            return None
        future = self._cluster.submit(partial(_run, job))
        self._running.add(future)
        future.add_done_callback(self._running.discard)
        return future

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

    def _is_deserted(self) -> bool:
        if is_empty := self._cluster.is_empty:
            self._warn("it has no workers")
        return is_empty

    def _warn(self, cause: str) -> None:
        if not self._warned:
            self._warned = True
            message = f"the search does here what the executor could not: {cause}"
            warnings.warn(message, RuntimeWarning, stacklevel=1)


def _run(job: bytes) -> bytes:
    return _core.run_job(job, _core.Control())
