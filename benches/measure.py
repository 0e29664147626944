"""Time one job in a process of its own, under limits that are the same for every solver."""

from __future__ import annotations

import multiprocessing
import os
import statistics
import time
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, replace
from multiprocessing.connection import Connection
from pathlib import Path
from typing import Any, Literal

import psutil

# A job is repeated until it has used this much time or this many runs. Its median counts.
REPEAT_SECONDS = 0.3
REPEAT_RUNS = 25


@dataclass(frozen=True)
class Answer:
    """What a job found. It is proven when the bounds meet.

    The cost of a placement is its radius, and `curve` has the placements of 1, 2, ... sensors.
    """

    cost: float
    lower_bound: float
    landmarks: tuple[int, ...] = ()
    curve: tuple[Answer, ...] = ()


@dataclass(frozen=True)
class Limits:
    """What one run may use: seconds, resident memory, and cores."""

    seconds: float
    megabytes: int
    cores: int


@dataclass(frozen=True)
class Result:
    """How a job ended. `megabytes` is the peak of the whole process, Python and input included."""

    status: Literal["done", "time-out", "out of memory", "too big", "failed"]
    seconds: float = 0.0
    megabytes: float = 0.0
    runs: int = 0
    answer: Answer | None = None
    detail: str = ""

    @property
    def proven(self) -> bool:
        return self.answer is not None and self.answer.cost == self.answer.lower_bound


class TooBig(Exception):
    """Raised by a job that can tell at once that its model is too big to build."""


Job = Callable[[], Answer]


def measure(prepare: Callable[[], Job], limits: Limits) -> Result:
    """Call `prepare` in a fresh process, off the clock, and time the job that it returns.

    `prepare` must pickle: a module-level function, or a `functools.partial` of one.
    """
    context = _context()
    receiver, sender = context.Pipe(duplex=False)
    process = context.Process(target=_work, args=(prepare, limits.cores, sender))
    process.start()
    sender.close()
    try:
        watched = psutil.Process(process.pid)
        deadline = float("inf")
        while True:
            if receiver.poll(0.05):
                message: Result | str = receiver.recv()
                if isinstance(message, Result):
                    late = message.seconds > limits.seconds
                    return Result("time-out", limits.seconds) if late else message
                deadline = time.monotonic() + limits.seconds
            elif time.monotonic() > deadline:
                return Result("time-out", limits.seconds)
            elif watched.memory_info().rss > limits.megabytes * 1e6:
                return Result("out of memory", megabytes=limits.megabytes)
    except (EOFError, psutil.NoSuchProcess):
        process.join()
        return Result("failed", detail=f"exit status {process.exitcode}")
    finally:
        process.kill()
        process.join()
        receiver.close()


def timed(job: Job) -> Result:
    """Run a job once, in this process."""
    start = time.perf_counter()
    answer = job()
    return Result("done", time.perf_counter() - start, runs=1, answer=answer)


def alternate(runs: Sequence[Callable[[], Result]], seconds: float) -> list[Result]:
    """Let the runs take turns for so long, and return the median result of each.

    The order is reversed every round, so that a drift in the machine's speed slows all alike.
    """
    results: list[list[Result]] = [[] for _ in runs]
    turns = list(zip(runs, results, strict=True))
    deadline = time.monotonic() + seconds
    while not results[0] or time.monotonic() < deadline:
        for run, so_far in turns:
            so_far.append(run())
        turns.reverse()
    return [
        replace(sorted(each, key=lambda r: r.seconds)[(len(each) - 1) // 2], runs=len(each))
        for each in results
    ]


def consistent(answers: Iterable[Answer | None]) -> bool:
    """Whether some optimum lies within the bounds of every answer."""
    given = [answer for answer in answers if answer]
    return all(a.lower_bound <= b.cost for a in given for b in given)


def available_cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


def _context() -> Any:
    if "forkserver" not in multiprocessing.get_all_start_methods():
        return multiprocessing.get_context("spawn")
    # Importing what every solver needs only once saves minutes in a full run.
    multiprocessing.set_forkserver_preload(["networkx", "numpy", "psutil", "click"])
    return multiprocessing.get_context("forkserver")


def _work(prepare: Callable[[], Job], cores: int, parent: Connection) -> None:
    os.dup2(2, 1)  # what a solver prints must stay out of the tables
    if hasattr(os, "sched_setaffinity"):
        os.sched_setaffinity(0, sorted(os.sched_getaffinity(0))[:cores])
    try:
        job = prepare()
        times: list[float] = []
        while sum(times) < REPEAT_SECONDS and len(times) < REPEAT_RUNS:
            parent.send("started")
            start = time.perf_counter()
            answer = job()
            times.append(time.perf_counter() - start)
        parent.send(Result("done", statistics.median(times), _peak_megabytes(), len(times), answer))
    except TooBig as error:
        parent.send(Result("too big", detail=str(error)))
    except MemoryError:
        parent.send(Result("out of memory"))
    except Exception as error:
        parent.send(Result("failed", detail=f"{type(error).__name__}: {error}"))


def _peak_megabytes() -> float:
    # On Linux, ru_maxrss survives exec, so it could be the parent's peak.
    status = Path("/proc/self/status")
    if status.exists():
        return int(status.read_text().partition("VmHWM:")[2].split()[0]) * 1024 / 1e6
    if peak := getattr(psutil.Process().memory_info(), "peak_wset", 0):  # Windows
        return peak / 1e6
    import resource

    return resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1e6  # bytes on macOS
