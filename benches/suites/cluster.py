"""Two Dask workers against one, each with one thread."""

from __future__ import annotations

import io
import json
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager, redirect_stdout, suppress
from typing import Any

import networkx as nx

from ..bench import Bench
from .census import COUNTS, expect, generated

_HARD_SECONDS = 12


def light_sweep(bench: Bench, geng: str) -> None:
    """A few microseconds a graph, so that moving the lines is a good part of the work."""
    with generated(geng, 10) as path:
        what = "on the dimension of the graphs of 10 vertices"
        counts = _two_against_one(bench, what, lambda client: _histogram(client, path))
    expect(counts, COUNTS[10])


def heavy_sweep(bench: Bench, geng: str) -> None:
    with generated(geng, 9) as path:
        what = "on the edge dimension of the graphs of 9 vertices"
        flags = path, "--variant", "edge"
        counts = _two_against_one(bench, what, lambda client: _histogram(client, *flags))
    expect(sum(counts), sum(COUNTS[9]))


def hard_graph(bench: Bench) -> None:
    """Take the first random graph that keeps one thread busy for long enough."""
    import metricdim as md

    def dimension(client: Any) -> int:
        return md.metric_dimension(G, executor=client, threads=1, time_limit=bench.longest)

    for order in range(80, 200, 4):
        G = nx.gnp_random_graph(order, 0.5, seed=1)
        if not md.solve(G, threads=1, time_limit=_HARD_SECONDS).optimal:
            _two_against_one(bench, f"on gnp-{order}-0.5", dimension, rounds=2)
            return


def _histogram(client: Any, *arguments: str) -> list[int]:
    """The command runs in this process, which keeps imports off the clock."""
    from metricdim._cli import main

    flags = "--histogram", "--json", "--scheduler", client.scheduler.address
    output = io.TextIOWrapper(io.BytesIO())
    with redirect_stdout(output), suppress(SystemExit):
        main(["batch", *arguments, *flags])
    output.seek(0)
    return list(json.load(output).values())


def _two_against_one(bench: Bench, what: str, solve: Callable[[Any], Any], rounds: int = 1) -> Any:
    """Return the answer. The order one, two, two, one cancels a drift in the machine's speed."""
    seconds, answers = {1: 0.0, 2: 0.0}, []
    for workers in (1, 2, 2, 1) * rounds:
        with _dask(workers) as client:
            start = time.perf_counter()
            answers.append(solve(client))
            seconds[workers] += (time.perf_counter() - start) / (2 * rounds)
        expect(answers[-1], answers[0])
    one, two = seconds.values()
    reached = f"{one / two:.2f}x: {one:.1f} s and {two:.1f} s"
    bench.findings.append((f"two Dask workers 1.7x one, {what}", reached, one / two >= 1.7))
    return answers[0]


@contextmanager
def _dask(workers: int) -> Iterator[Any]:
    """A client whose workers have one thread each, and have imported the package."""
    distributed: Any = __import__("distributed")
    settings = {
        "host": "127.0.0.1",
        "threads_per_worker": 1,
        "dashboard_address": None,
        "scheduler_kwargs": {"dashboard_address": "127.0.0.1:0"},
    }
    # Dask's own profiler would take a share of the cores that the workers are measured on.
    quiet = {"distributed.worker.profile.enabled": False}
    with (
        __import__("dask").config.set(quiet),
        distributed.LocalCluster(n_workers=workers, **settings) as cluster,
        distributed.Client(cluster) as client,
    ):
        client.run(exec, "import metricdim")
        yield client
