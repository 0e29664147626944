"""A Dask client or any `concurrent.futures` executor, behind one small interface."""

import logging
import os
import sys
import time
from collections.abc import Callable, Coroutine, Iterator, Mapping
from concurrent.futures import Executor, Future, wait
from contextlib import contextmanager, suppress
from functools import partial
from typing import Any, TypeVar

from .. import _core
from .._model import InvalidInput, MetricDimError
from .._model.errors import require

_T = TypeVar("_T")

POLL_SECONDS = 0.05
_RECOUNT_SECONDS = 1.0
_CONNECT_SECONDS = 10


class Cluster:
    """Runs calls that need one thread each. It never starts or stops the executor."""

    def __init__(self, executor: Any, threads: int | None = None) -> None:
        """`threads` stands in for the size of an executor that does not tell its own."""
        client = getattr(executor, "_client", executor)  # as `Client.get_executor` hides it
        options = getattr(executor, "_kwargs", {})  # and these, such as `workers`
        self._dask = _Dask(client, options) if _is_dask_client(client) else None
        self._executor = self._dask or executor
        self._size = getattr(executor, "_max_workers", None) or threads or os.cpu_count() or 1
        if not self._dask and not isinstance(executor, Executor):
            is_place = isinstance(executor, str) or hasattr(executor, "scheduler_address")
            raise InvalidInput(
                "executor must be a dask.distributed.Client or a concurrent.futures.Executor, "
                f"not {executor!r}{'; pass it to Client(...) first' if is_place else ''}"
            )

    @property
    def workers(self) -> int:
        """How many calls run at once, and 1 while a cluster has no workers."""
        return max(1, self._dask.threads() if self._dask else self._size)

    @property
    def is_empty(self) -> bool:
        return self._dask is not None and self._dask.threads() == 0

    @property
    def is_adaptive(self) -> bool:
        """Whether it is known to start workers when tasks are waiting."""
        return self._dask is not None and self._dask.is_adaptive

    def submit(self, call: Callable[[], _T]) -> Future[_T]:
        """Start a call. If the executor refuses it, the future holds the reason."""
        try:
            future: Future[_T] = self._executor.submit(partial(_call, _core.__version__, call))
        except RuntimeError as error:
            future = Future()
            future.set_exception(error)
        return future


def failure_of(future: Future[Any]) -> str | None:
    """Say why a finished call has no result."""
    if future.cancelled():
        return "the task was cancelled"
    error = future.exception()
    return None if error is None else f"{type(error).__name__}: {error}"


def is_cancelled_on_dask() -> bool:
    """Whether this thread runs a task that its client has given up. Dask cannot stop one."""
    distributed = sys.modules.get("distributed")
    if distributed is None:
        return False
    try:
        worker = distributed.get_worker()
        return bool(worker.state.tasks[worker.get_current_task()].state == "cancelled")
    except (ValueError, KeyError, AttributeError):
        return False


@contextmanager
def connected(address: str | None) -> Iterator[Any]:
    """Yield a client of the Dask scheduler at `address`, or `None` without one."""
    if address is None:
        yield None
        return
    distributed = require("distributed", "cluster", "--scheduler")
    # It would log a traceback for what the command reports in words.
    logging.getLogger("distributed").setLevel(logging.CRITICAL)
    try:
        client = distributed.Client(address, timeout=_CONNECT_SECONDS, set_as_default=False)
    except (OSError, ValueError, TypeError, RuntimeError) as error:
        raise InvalidInput(f"cannot reach a Dask scheduler at {address!r}: {error}") from None
    with client:
        yield client


def _call(version: str, call: Callable[[], _T]) -> _T:
    """Another version might misread a job, and so refute what it never searched."""
    if version != _core.__version__:
        raise MetricDimError(f"a worker has metricdim {_core.__version__}, not {version}")
    return call()


def _is_dask_client(executor: Any) -> bool:
    distributed = sys.modules.get("distributed")
    return distributed is not None and isinstance(executor, distributed.Client)


class _Dask:
    """Talks to the scheduler on the client's event loop, so that no caller is ever blocked.

    `Client.get_executor` would not do: cancelling one of its futures waits for the scheduler.
    """

    def __init__(self, client: Any, options: Mapping[str, Any]) -> None:
        if client.asynchronous or client.status != "running":
            state = "asynchronous" if client.asynchronous else client.status
            raise InvalidInput(f"executor must be a running, blocking client; this one is {state}")
        self._client, self._options = client, options
        self.is_adaptive = getattr(client.cluster, "_adaptive", None) is not None
        self._threads = 0
        self._count: Future[None] = self._on_loop(self._recount)
        self._counted = time.monotonic()
        wait([self._count], _RECOUNT_SECONDS)

    def threads(self) -> int:
        """The last known number, since workers come and go."""
        if self._client.status != "running":
            return 0
        if self._count.done() and time.monotonic() > self._counted + _RECOUNT_SECONDS:
            self._counted = time.monotonic()
            with suppress(RuntimeError):
                self._count = self._on_loop(self._recount)
        return self._threads

    def submit(self, call: Callable[[], _T]) -> Future[_T]:
        return self._on_loop(partial(self._fetch, call))

    async def _recount(self) -> None:
        """Dask counts workers by address or name. For a host or a resource, all are counted."""
        named = None if self._options.get("allow_other_workers") else self._options.get("workers")
        threads = {}
        if named is not None:
            with suppress(ValueError, TypeError, OSError):  # a name that no worker has yet
                named = [named] if isinstance(named, str | int) else list(named)
                threads = await self._client.nthreads(named)
        self._threads = sum((threads or await self._client.nthreads()).values())

    async def _fetch(self, call: Callable[[], _T]) -> _T:
        # Results are taken in order, so calls that are made together must start in order too.
        key = f"metricdim-{os.urandom(16).hex()}"
        future = self._client.submit(call, **self._options, key=key, fifo_timeout=0)
        try:
            result: _T = await future
            return result
        finally:
            future.release()

    def _on_loop(self, start: Callable[[], Coroutine[Any, Any, _T]]) -> Future[_T]:
        import asyncio

        if self._client.status in ("closing", "closed"):
            raise RuntimeError("the Dask client is closed")
        return asyncio.run_coroutine_threadsafe(start(), self._client.loop.asyncio_loop)
