"""A worker's time with one chunk: how it solves a graph, and when it hands the rest back."""

from __future__ import annotations

import atexit
import numbers
import threading
import time
import weakref
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any, TypeAlias

from .. import _core
from .._model import DistanceMatrix, MetricDimError, Progress, Solution
from .._model.options import LARGEST_COUNT, seconds, seed_of
from .._question.problem import Problem
from .._question.wording import name_of
from .._read.source.limits import Limits, native
from .._solve.api import solve
from .._solve.cluster import is_cancelled_on_dask

Rules: TypeAlias = tuple[str, int, int | None, tuple[int, int]]

VERTEX_OPTIONS = ("required", "candidates", "non_gate", "start")


@dataclass(frozen=True)
class Request:
    """The options of `solve` that all graphs share, checked before any is read.

    Attributes:
        name: What is minimised, in words.
        rules: The same as Rust takes it, or `None` if it names vertices or lengths.
    """

    options: Mapping[str, Any]
    name: str
    is_plain: bool
    seed: int
    rules: Rules | None

    @classmethod
    def of(cls, given: Mapping[str, Any], limits: Limits | None = None) -> Request:
        options, problem = dict(given), dict(given)
        seconds(problem.pop("time_limit", None))
        seed = seed_of(problem.pop("seed", None))
        for key in VERTEX_OPTIONS:
            if hasattr(options.get(key), "__next__"):  # it would serve the first graph only
                options[key] = list(options[key])
        named = [problem.pop(key, None) for key in (*VERTEX_OPTIONS, "cost")]

        truncate = problem.get("truncate")
        in_hops = truncate is None or isinstance(truncate, numbers.Integral)
        has_lengths = problem.get("weight") is not None
        posed = Problem([] if in_hops or has_lengths else DistanceMatrix([]), **problem)
        rules = None
        if in_hops and not has_lengths and all(v is None for v in (*named, posed.sites.ebc_bound)):
            cap = None if truncate is None else min(int(truncate), LARGEST_COUNT)
            most = native(limits or Limits(), LARGEST_COUNT)
            rules = *posed.separation.rules(LARGEST_COUNT, cap), most
        return cls(options, name_of(posed), posed.is_plain, seed, rules)


class Leash:
    """Calls off the searches of a sweep that has ended. A copy in another process stays slack."""

    def __init__(self) -> None:
        self.pulled = False
        _leashes.add(self)

    def __reduce__(self) -> tuple[Any, ...]:
        return Leash, ()


_leashes: weakref.WeakSet[Leash] = weakref.WeakSet()


def _pull_all() -> None:
    for leash in list(_leashes):
        leash.pulled = True


# Python waits for the threads of a pool before it runs the ordinary exit handlers.
getattr(threading, "_register_atexit", atexit.register)(_pull_all)


class TurnOver(Exception):
    """The graph at hand, and those after it, go back to be shared out again."""


class Turn:
    """Ends after `seconds`, so that no graph waits behind a hard one. A lone graph has no end."""

    def __init__(self, seconds: float | None, leash: Leash) -> None:
        self._seconds, self._leash = seconds, leash
        self._began = time.monotonic()

    @property
    def elapsed(self) -> float:
        return time.monotonic() - self._began

    def control(self, request: Request) -> _core.Control:
        left = None if self._seconds is None else self._seconds - self.elapsed
        return _core.Control(left, 1, request.seed)

    def solve(self, graph: Any, options: Mapping[str, Any]) -> Solution | MetricDimError:
        self._end_after(self.elapsed)
        try:
            return solve(graph, **options, threads=1, progress=self._between_passes)
        except MetricDimError as error:
            error.__cause__ = error.__context__ = None  # their frames would keep the graph alive
            return error.with_traceback(None)

    def _between_passes(self, state: Progress) -> None:
        if state.lower_bound < state.cost:
            self._end_after(state.elapsed)
            if is_cancelled_on_dask():
                raise TurnOver

    def _end_after(self, elapsed: float) -> None:
        if self._leash.pulled or (self._seconds is not None and elapsed > self._seconds):
            raise TurnOver
