"""Huge inputs: whether trees take linear time, and how long Ctrl-C has to wait."""

from __future__ import annotations

import io
import signal
import time
from collections.abc import Callable
from contextlib import suppress
from functools import partial
from typing import Any

import networkx as nx
import numpy as np

from ..bench import Bench

_MILLION = 1_000_000
_TICK_SECONDS = 0.01
_WATCHED_SECONDS = 4.0

_TREES: dict[str, Callable[[int], list[tuple[int, int]]]] = {
    "star": lambda n: [(0, leaf) for leaf in range(1, n)],
    "deep tree": lambda n: [(v - (v % 3 or 3), v) for v in range(1, n)],
}


def extremes(bench: Bench) -> None:
    """`--only` takes `trees` and `ctrl-c`."""
    if bench.wants("trees"):
        _trees(bench)
    if bench.wants("ctrl-c") and hasattr(signal, "setitimer"):
        _ctrl_c(bench)


def _trees(bench: Bench) -> None:
    import metricdim as md

    for name, make in _TREES.items():
        sizes = _MILLION // 10, _MILLION
        small, large = (_least_seconds(partial(md.metric_dimension, make(n))) for n in sizes)
        goal = f"a {name} of a million vertices costs at most 15x one of a tenth the size"
        bench.findings.append((goal, f"{large / small:.1f}x: {large:.2f} s", large <= 15 * small))


def _least_seconds(call: Callable[[], object]) -> float:
    times = []
    for _ in range(3):
        start = time.perf_counter()
        call()
        times.append(time.perf_counter() - start)
    return min(times)


def _ctrl_c(bench: Bench) -> None:
    import metricdim as md

    rng = np.random.default_rng(bench.seed)
    vertices = np.arange(1, _MILLION)
    tree = np.c_[vertices, rng.integers(0, vertices)]
    ends = np.vstack([tree, rng.integers(0, _MILLION, (_MILLION // 2, 2))])
    text = "".join(f"{u} {v}\n" for u, v in ends.tolist()).encode()
    huge, dense = md.read_graph(io.BytesIO(text)), nx.gnp_random_graph(300, 0.5, seed=bench.seed)
    calls: dict[str, Callable[[], Any]] = {
        "read_graph, a million vertices": lambda: md.read_graph(io.BytesIO(text)),
        "solve, a million vertices": lambda: md.solve(huge),
        "solve, edge, a million vertices": lambda: md.solve(huge, variant="edge"),
        "decompose, a million vertices": lambda: md.decompose(huge),
        "solve, dense": lambda: md.solve(dense),
        "solve, redundancy, dense": lambda: md.solve(dense, redundancy=100),
        "solve, multiset": lambda: md.solve(nx.cycle_graph(1500), variant="multiset", truncate=3),
        "count_bases, dense": lambda: md.count_bases(dense),
        "solve_many, dense": lambda: list(md.solve_many([dense] * 4)),
    }
    waits = {name: _longest_wait(call) for name, call in calls.items()}
    worst = max(waits, key=waits.__getitem__)
    goal = f"Ctrl-C stops each of {len(calls)} calls within 0.5 s"
    bench.findings.append((goal, f"{waits[worst]:.2f} s at most ({worst})", waits[worst] <= 0.5))


def _longest_wait(call: Callable[[], object]) -> float:
    """The longest gap between two runs of a signal handler, plus the time to unwind at the end."""
    from metricdim import Infeasible

    ticks = [time.monotonic()]

    def tick(*_: object) -> None:
        ticks.append(time.monotonic())
        if ticks[-1] > ticks[0] + _WATCHED_SECONDS:
            signal.setitimer(signal.ITIMER_REAL, 0)
            raise KeyboardInterrupt

    signal.signal(signal.SIGALRM, tick)
    signal.setitimer(signal.ITIMER_REAL, _TICK_SECONDS, _TICK_SECONDS)
    try:
        # A quick machine may prove in time that there is no set.
        with suppress(KeyboardInterrupt, Infeasible):
            call()
    finally:
        signal.setitimer(signal.ITIMER_REAL, 0)
    return float(np.diff(ticks).max(initial=0)) + time.monotonic() - ticks[-1]
