"""All smallest resolving sets: one after another, or just their number."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from typing import Any

from .. import _core
from .._model import InvalidInput, NotProven, TooLarge, Vertex
from .._model.errors import memory_errors_explained
from .._model.options import ProblemOptions, Unpack, seconds, thread_count
from .._question.problem import Problem
from .._question.wording import why_infeasible
from .check import verify


@memory_errors_explained
def all_bases(
    G: Any,
    *,
    time_limit: float | None = None,
    threads: int | None = None,
    _without: Sequence[str] = (),
    **problem: Unpack[ProblemOptions],
) -> Iterator[tuple[Vertex, ...]]:
    """Yield each resolving set of least cost once, as it is found.

    `time_limit` runs from this call, and ends the stream with `NotProven`.

    >>> import metricdim as md
    >>> sorted(md.all_bases([("a", "b"), ("b", "c")]))
    [('a',), ('c',)]
    """
    control = _core.Control(seconds(time_limit), thread_count(threads), 0, _without)
    posed = Problem(G, **problem)
    bases = _prepare(posed, control)

    def stream() -> Iterator[tuple[Vertex, ...]]:
        with _stops_explained():
            while (chosen := bases.next_set(control)) is not None:
                landmarks = sorted(posed.sites.required + chosen)
                verify(posed, landmarks)
                yield tuple(posed.graph._names(landmarks))

    return stream()


@memory_errors_explained
def count_bases(
    G: Any,
    *,
    time_limit: float | None = None,
    threads: int | None = None,
    _without: Sequence[str] = (),
    **problem: Unpack[ProblemOptions],
) -> int:
    """Count the resolving sets of least cost, by multiplying over independent parts.

    >>> import metricdim as md
    >>> md.count_bases([(0, leaf) for leaf in range(1, 6)])
    5
    """
    control = _core.Control(seconds(time_limit), thread_count(threads), 0, _without)
    return count_under(Problem(G, **problem), control)


@memory_errors_explained
def count_under(problem: Problem, control: _core.Control) -> int:
    bases = _prepare(problem, control)
    with _stops_explained():
        return int.from_bytes(bases.count(control), "little")


def _prepare(problem: Problem, control: _core.Control) -> _core.Bases:
    if problem.sites.ebc_bound is not None:
        raise InvalidInput("bases cannot be listed or counted under ebc_bound")
    with _stops_explained():
        bases = problem.question.bases(problem.terms, control)
    if bases is None:
        raise why_infeasible(problem, control)
    return bases


@contextmanager
def _stops_explained() -> Iterator[None]:
    try:
        yield
    except _core.Stopped:
        raise NotProven("time ran out before all bases were found") from None
    except MemoryError:
        raise TooLarge("the pairs that decide the bases are too many to keep") from None
