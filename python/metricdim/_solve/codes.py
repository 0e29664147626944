"""Distance codes: from vertices to their distances, and back."""

import math
from collections.abc import Iterable, Iterator, Mapping
from typing import Any

from .._model import InvalidInput, Vertex, exact
from .._model.errors import memory_errors_explained
from .._model.options import ExactOptions, ProblemOptions, Unpack
from .._question.problem import Problem


@memory_errors_explained
def distance_codes(
    G: Any, S: Iterable[Vertex], **problem: Unpack[ProblemOptions]
) -> dict[Any, tuple[int | float, ...]]:
    """Map each vertex to its distances from the landmarks `S`, in their order.

    Unreachable is `math.inf`. The edge and mixed variants list edges, as pairs of their ends, and
    the multiset variant sorts each code.

    >>> import metricdim as md
    >>> md.distance_codes([("a", "b"), ("b", "c")], ["a"])
    {'a': (0,), 'b': (1,), 'c': (2,)}
    """
    posed = Problem(G, **problem)
    unit = posed.readings.unit
    codes = _codes(posed, posed.landmarks(S))
    if unit != 1:
        codes = (
            (item, tuple(d if d == math.inf else exact.unscaled(d, unit) for d in code))
            for item, code in codes
        )
    table = dict(codes)
    if posed.variant.of_edges and len(table) < len(posed.question.items()):
        raise InvalidInput("a vertex has the same name as an edge, so one table cannot hold both")
    return table


@memory_errors_explained
def locate(
    G: Any,
    S: Iterable[Vertex],
    distances: Iterable[Any] | Mapping[Vertex, Any],
    *,
    tolerance: Any = 0,
    **problem: Unpack[ExactOptions],
) -> list[Any]:
    """Return the vertices that lie at the measured `distances` from the landmarks `S`.

    `distances` follows the order of `S`, or maps each landmark to its distance. Each may be off by
    `tolerance`. In the doubly variant they may also share an unknown offset, like arrival times.

    >>> import metricdim as md
    >>> md.locate([("a", "b"), ("b", "c")], ["a"], [2])
    ['c']
    """
    posed = Problem(G, **problem)
    landmarks = posed.landmarks(S)
    if isinstance(distances, Mapping):
        given = dict(
            zip(posed.graph._indices(distances, "distances"), distances.values(), strict=True)
        )
        distances = [given.get(landmark) for landmark in landmarks]
    if isinstance(distances, str) or not isinstance(distances, Iterable):
        raise InvalidInput(f"distances must be a collection of numbers, not {distances!r}")
    measured = [_in_units(posed, "a distance", d) for d in distances]
    if len(measured) != len(landmarks):
        raise InvalidInput(
            f"{len(landmarks)} landmarks need as many distances, not {len(measured)}"
        )
    if posed.readings.truncate is not None and not posed.variant.has_offset:
        cap = _in_units(posed, "truncate", posed.readings.truncate)
        measured = [min(d, cap) for d in measured]
    if posed.variant.sorts_codes:
        measured.sort()
    slack = _in_units(posed, "tolerance", tolerance)

    def fits(code: tuple[Any, ...]) -> bool:
        errors = (0 if a == b else a - b for a, b in zip(code, measured, strict=True))
        if posed.variant.has_offset and code:
            offsets = list(errors)
            return bool(max(offsets) - min(offsets) <= 2 * slack)
        return all(abs(error) <= slack for error in errors)

    return [item for item, code in _codes(posed, landmarks) if fits(code)]


def _codes(problem: Problem, landmarks: list[int]) -> Iterator[tuple[Any, tuple[Any, ...]]]:
    """Each item with its code, in the problem's length unit."""
    items = problem.question.items()
    if problem.pairs.non_gate:
        del items[len(problem.graph.vertices) :]
    columns: list[list[Any]] = []
    for landmark in landmarks:
        column = problem.question.codes_from(landmark)
        columns.append([math.inf if d < 0 else d for d in column] if -1 in column else column)
    codes: Iterable[tuple[Any, ...]] = zip(*columns, strict=True) if columns else [()] * len(items)
    if problem.variant.sorts_codes:
        codes = (tuple(sorted(code)) for code in codes)
    return zip(map(problem.pairs.name, items), codes, strict=False)


def _in_units(problem: Problem, role: str, value: Any) -> Any:
    if exact.is_infinite(value):
        return math.inf
    units = exact.fraction(role, value) / problem.readings.unit
    # A code was rounded to a float on its way out, and must fit when it comes back.
    nearest = round(units)
    return nearest if exact.unscaled(nearest, problem.readings.unit) == value else units
