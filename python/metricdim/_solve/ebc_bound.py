"""The paper's questions about how many landmarks one EBC must hold."""

import time
from typing import Any

from .. import _core
from .._model import Graph, Infeasible, NotProven
from .._model.errors import memory_errors_explained
from .._model.options import seconds, thread_count, whole_number
from .._question.problem import Problem
from .._read.objects import as_graph
from .api import metric_basis
from .check import most_in_an_ebc, verify
from .searches import TreeSearch

_EFFORT = 20_000_000


@memory_errors_explained
def is_ebc_bounded(
    G: Any, k: int, *, time_limit: float | None = None, threads: int | None = None
) -> bool:
    """Whether some resolving set has at most `k` landmarks in every EBC, hooked legs included.

    >>> import metricdim as md
    >>> triangle = [(0, 1), (1, 2), (2, 0)]
    >>> md.is_ebc_bounded(triangle, 1), md.is_ebc_bounded(triangle, 2)
    (False, True)
    """
    return _most_used(as_graph(G), k, _Clock(time_limit), threads) is not None


@memory_errors_explained
def smallest_ebc_bound(
    G: Any, *, time_limit: float | None = None, threads: int | None = None
) -> int:
    """Return the smallest `k` for which `G` is EBC-bounded; 0 if no EBC needs a landmark.

    >>> import metricdim as md
    >>> md.smallest_ebc_bound([(0, 1), (1, 2), (2, 0)])
    2
    """
    graph, clock = as_graph(G), _Clock(time_limit)
    low, high = 0, len(graph.vertices)
    while low < high:
        used = _most_used(graph, middle := (low + high) // 2, clock, threads)
        low, high = (middle + 1, high) if used is None else (low, used)
    return low


def is_minimum_ebc_bounded(
    G: Any, k: int, *, time_limit: float | None = None, threads: int | None = None
) -> bool:
    """Whether some smallest resolving set has at most `k` landmarks in every EBC.

    That is so exactly when the optimum under the bound equals the metric dimension.

    >>> import metricdim as md
    >>> md.is_minimum_ebc_bounded([(0, 1), (1, 2), (2, 0)], 2)
    True
    """
    graph, clock = as_graph(G), _Clock(time_limit)
    bound = whole_number("k", k, 0)
    try:
        bounded = metric_basis(graph, ebc_bound=bound, time_limit=clock.left(), threads=threads)
    except Infeasible:
        return False
    basis = metric_basis(graph, start=bounded, time_limit=clock.left(), threads=threads)
    return len(basis) == len(bounded)


class _Clock:
    """One time limit over several searches."""

    def __init__(self, time_limit: float | None) -> None:
        self._limit, self._began = seconds(time_limit), time.monotonic()

    def left(self) -> float | None:
        spent = time.monotonic() - self._began
        return None if self._limit is None else max(self._limit - spent, 0.0)


def _most_used(graph: Graph, k: int, clock: _Clock, threads: int | None) -> int | None:
    """Find any resolving set within the bound, and return the most that it has in one EBC."""
    problem = Problem(graph, ebc_bound=whole_number("k", k, 0))
    count = thread_count(threads)
    search, control = TreeSearch(problem, []), _core.Control(clock.left(), count)
    try:
        search.begin(0, control, _core.Control(None, count))
        while search.best is None and not search.is_settled:
            if clock.left() == 0:
                raise _core.Stopped
            search.advance(_EFFORT, control)
    except _core.Stopped:
        raise NotProven(f"time ran out before the bound {k} was decided") from None
    if search.best is None:
        return None
    verify(problem, search.best)
    return most_in_an_ebc(problem, search.best)
