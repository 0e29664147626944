"""Judges a set that may confuse some vertices: which ones, and how far apart those are."""

from collections.abc import Iterable, Iterator
from typing import Any

from .. import _core
from .._model import Vertex
from .._model.errors import memory_errors_explained
from .._model.options import ProblemOptions, Unpack, thread_count
from .._question.problem import Problem

# The core hands over one pair at first, and twice as many each time up to this.
_LARGEST_BATCH = 4096


@memory_errors_explained
def unresolved_pairs(
    G: Any, S: Iterable[Vertex], **problem: Unpack[ProblemOptions]
) -> Iterator[tuple[Any, Any]]:
    """Yield each pair that must be told apart and that `S` confuses, once, as it is found.

    >>> import metricdim as md
    >>> sorted(md.unresolved_pairs([(1, 2), (2, 3), (3, 4), (4, 5)], [3]))
    [(1, 5), (2, 4)]
    """
    posed, control = Problem(G, **problem), _core.Control(None, thread_count(None))
    confusions = posed.general_question().confusions(posed.distinct(S), control)

    def stream() -> Iterator[tuple[Any, Any]]:
        count = 1
        while batch := confusions.take(count, _core.Control()):
            yield from ((posed.pairs.name(a), posed.pairs.name(b)) for a, b in batch)
            count = min(2 * count, _LARGEST_BATCH)

    return stream()


def radius(G: Any, S: Iterable[Vertex], **problem: Unpack[ProblemOptions]) -> int | float:
    """Return the greatest distance between two vertices that `S` does not tell apart, or 0.

    Whatever `locate` returns lies within this distance of the true source.

    >>> import metricdim as md
    >>> path = [(1, 2), (2, 3), (3, 4), (4, 5)]
    >>> md.radius(path, [2]), md.radius(path, [1]), md.radius(path, [1], tolerance=0.5)
    (2, 0, 1)
    """
    return worst_pair(G, S, **problem)[0]


@memory_errors_explained
def worst_pair(
    G: Any, S: Iterable[Vertex], **problem: Unpack[ProblemOptions]
) -> tuple[int | float, tuple[Vertex, Vertex] | None]:
    """The radius of `S`, and two confused vertices that are so far apart."""
    posed = Problem(G, **problem)
    count, pair = farthest(posed, posed.distinct(S), _core.Control(None, thread_count(None)))
    return posed.readings.distance(count), pair


@memory_errors_explained
def radii(
    G: Any, S: Iterable[Vertex], **problem: Unpack[ProblemOptions]
) -> dict[Vertex, int | float]:
    """Map each vertex to the distance of the farthest that `S` confuses it with, or to 0."""
    posed, control = Problem(G, **problem), _core.Control(None, thread_count(None))
    counts = posed.question_of_radii().radii(posed.distinct(S), control)
    return dict(zip(posed.graph.vertices, map(posed.readings.distance, counts), strict=True))


@memory_errors_explained
def margin(G: Any, S: Iterable[Vertex], **problem: Unpack[ProblemOptions]) -> int | float:
    """The smallest difference in readings that `S` relies on to tell a pair apart.

    In the doubly variant it is one between two differences. It is infinite if there is none.
    """
    posed, control = Problem(G, **problem), _core.Control(None, thread_count(None))
    return posed.readings.distance(posed.general_question().margin(posed.distinct(S), control))


def farthest(
    problem: Problem, landmarks: list[int], control: _core.Control
) -> tuple[int | None, tuple[Vertex, Vertex] | None]:
    """The radius in the core's unit, where `None` is infinite, and a pair that has it."""
    found = problem.question_of_radii().farthest(landmarks, control)
    if found is None:
        return 0, None
    u, v = problem.graph._names(found[1])
    return found[0], (u, v)
