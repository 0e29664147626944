"""Judges a set that may confuse some vertices: which ones, and how far apart those are."""

from collections import Counter
from collections.abc import Iterable, Iterator
from typing import Any

from .. import _core
from .._model import InvalidInput, NotProven, Vertex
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
    return worst_pair(G, S, None, **problem)[0]


@memory_errors_explained
def worst_pair(
    G: Any, S: Iterable[Vertex], seconds: float | None = None, **problem: Unpack[ProblemOptions]
) -> tuple[int | float, tuple[Vertex, Vertex] | None]:
    """The radius of `S`, and two confused vertices that are so far apart.

    Raises `NotProven` if that takes longer than `seconds`.
    """
    posed = Problem(G, **problem)
    try:
        count, pair = farthest(posed, posed.distinct(S), _core.Control(seconds, thread_count(None)))
    except _core.Stopped:
        raise NotProven("time ran out before the radius was found") from None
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
def margin(
    G: Any, S: Iterable[Vertex], seconds: float | None = None, **problem: Unpack[ProblemOptions]
) -> int | float | None:
    """The smallest difference in readings that `S` relies on to tell a pair apart.

    In the doubly variant it is one between two differences. It is 0 if `S` confuses a pair,
    infinite if it relies on none, and `None` if it takes longer than `seconds` to find.
    """
    posed, control = Problem(G, **problem), _core.Control(seconds, thread_count(None))
    if posed.variant.has_reach:
        raise InvalidInput("a margin has no meaning where landmarks read no distance")
    try:
        count = posed.general_question().margin(posed.distinct(S), control)
    except _core.Stopped:
        return None
    return posed.readings.distance(count)


def confused_groups(
    G: Any, S: Iterable[Vertex], **problem: Unpack[ProblemOptions]
) -> list[tuple[list[Any], int]]:
    """The groups that chains of confused pairs link, each with the number of such pairs in it.

    The largest come first. Being confused need not be transitive, so a group can hold pairs that
    are told apart.
    """
    group_of: dict[Any, list[Any]] = {}
    pairs_from: Counter[Any] = Counter()
    for a, b in unresolved_pairs(G, S, **problem):
        pairs_from[a] += 1
        small, large = sorted((group_of.setdefault(a, [a]), group_of.setdefault(b, [b])), key=len)
        if small is not large:
            large += small
            group_of |= dict.fromkeys(small, large)
    groups = [sorted(group, key=str) for item, group in group_of.items() if group[0] == item]
    groups.sort(key=lambda group: (-len(group), str(group[0])))
    return [(group, sum(pairs_from[item] for item in group)) for group in groups]


def farthest(
    problem: Problem, landmarks: list[int], control: _core.Control
) -> tuple[int | None, tuple[Vertex, Vertex] | None]:
    """The radius in the core's unit, where `None` is infinite, and a pair that has it."""
    found = problem.question_of_radii().farthest(landmarks, control)
    if found is None:
        return 0, None
    u, v = problem.graph._names(found[1])
    return found[0], (u, v)
