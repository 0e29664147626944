"""Distance codes: from vertices to their distances, and back."""

import math
from collections.abc import Iterable, Iterator, Mapping
from contextlib import suppress
from fractions import Fraction
from typing import Any

from .._model import InvalidInput, Vertex, exact
from .._model.errors import memory_errors_explained
from .._model.options import ExactOptions, ProblemOptions, Unpack
from .._question.problem import Problem

_ROUNDING_STEPS = 16


@memory_errors_explained
def distance_codes(
    G: Any, S: Iterable[Vertex], **problem: Unpack[ProblemOptions]
) -> dict[Any, tuple[int | float, ...]]:
    """Map each vertex to its distances from the landmarks `S`, in their order.

    Unreachable is `math.inf`. The edge and mixed variants list edges, as pairs of their ends, and
    the multiset variant sorts each code. In the variants with a `reach`, a landmark reads 1 within
    it and 0 beyond, and in `locating_dominating` it reads 2 at its own vertex.

    >>> import metricdim as md
    >>> md.distance_codes([("a", "b"), ("b", "c")], ["a"])
    {'a': (0,), 'b': (1,), 'c': (2,)}
    """
    posed = Problem(G, **problem)
    unit = posed.readings.unit
    codes = _codes(posed, posed.landmarks(S))
    if unit != 1 and not posed.variant.has_reach:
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
    if posed.variant.has_reach and exact.fraction("tolerance", tolerance):
        raise InvalidInput("tolerance has no meaning where landmarks read no distance")
    if isinstance(distances, Mapping):
        given = dict(
            zip(posed.graph._indices(distances, "distances"), distances.values(), strict=True)
        )
        distances = [given.get(landmark) for landmark in landmarks]
    if isinstance(distances, str) or not isinstance(distances, Iterable):
        raise InvalidInput(f"distances must be a collection of numbers, not {distances!r}")
    distances = list(distances)
    slack = _in_units(posed, "tolerance", tolerance)
    if slack:
        slack += _rounding([*distances, tolerance]) / posed.readings.unit
    least = -math.inf if posed.variant.has_offset else -slack
    measured = [_reading(posed, d, least) for d in distances]
    if len(measured) != len(landmarks):
        raise InvalidInput(
            f"{len(landmarks)} landmarks need as many distances, not {len(measured)}"
        )
    if posed.readings.truncate is not None and not posed.variant.has_offset:
        cap = _in_units(posed, "truncate", posed.readings.truncate)
        measured = [min(d, cap) for d in measured]
    if posed.variant.sorts_codes:
        measured.sort()

    # Whole numbers are many times quicker than fractions.
    scale = math.lcm(*(d.denominator for d in (*measured, slack) if d != math.inf))
    *measured, slack = (d if d == math.inf else int(d * scale) for d in (*measured, slack))

    def fits(code: tuple[Any, ...]) -> bool:
        errors = (_difference(a, scale, b) for a, b in zip(code, measured, strict=True))
        if posed.variant.has_offset and code:
            offsets = list(errors)
            return math.inf not in offsets and max(offsets) - min(offsets) <= 2 * slack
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


def _difference(distance: Any, scale: int, reading: Any) -> Any:
    if math.inf in (distance, reading):
        return 0 if distance == reading else math.inf
    return distance * scale - reading


def _rounding(values: list[Any]) -> Fraction:
    """What float arithmetic may have added to a reading that is off by the whole tolerance."""
    sizes = [abs(value) for value in values if isinstance(value, float) and math.isfinite(value)]
    return Fraction(_ROUNDING_STEPS * math.ulp(max(sizes))) if sizes else Fraction(0)


def _reading(problem: Problem, value: Any, least: Any) -> Any:
    """An error or an offset can take a reading below 0, as far as `least`."""
    if (text := str(value)).startswith("-"):
        with suppress(InvalidInput):
            size = text[1:] if isinstance(value, str) else -value
            if -math.inf < (reading := -_in_units(problem, "a distance", size)) >= least:
                return reading
    return _in_units(problem, "a distance", value)


def _in_units(problem: Problem, role: str, value: Any) -> Any:
    if exact.is_infinite(value):
        return math.inf
    if problem.variant.has_reach:
        return exact.fraction(role, int(value) if isinstance(value, bool) else value)
    units = exact.fraction(role, value) / problem.readings.unit
    # A code was rounded to a float on its way out, and must fit when it comes back.
    nearest = round(units)
    return nearest if exact.unscaled(nearest, problem.readings.unit) == value else units
