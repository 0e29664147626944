"""Numbers, names and codes as they appear in reports."""

import math
import reprlib
from collections.abc import Collection, Iterable, Sequence

from .escape import for_list, without_numpy

KIND_NAMES = {"ebc": "EBC", "bridge": "bridge", "leg": "leg"}


def counted(count: int, singular: str, plural: str | None = None) -> str:
    return f"{count:,} {singular if count == 1 else plural or singular + 's'}"


def short_repr(landmarks: tuple[object, ...]) -> str:
    shown = reprlib.Repr()
    shown.maxtuple, shown.maxstring, shown.maxother = 12, 60, 60
    return without_numpy(shown.repr(landmarks))


def number(value: float) -> str:
    """Write a distance or a price in full, without a needless `.0`."""
    return str(value).removesuffix(".0")


def code(distances: Iterable[float]) -> str:
    return "(" + ", ".join(map(number, distances)) + ")"


def json_distance(distance: float) -> float | None:
    """JSON has no infinity, so unreachable is null."""
    return None if distance == math.inf else distance


def json_code(distances: Iterable[float]) -> list[float | None]:
    return list(map(json_distance, distances))


def listed(names: Sequence[object], most: int | None = None) -> str:
    """Join names with commas, counting those after the first `most`."""
    shown = ", ".join(map(for_list, names[:most]))
    return (
        shown if most is None or len(names) <= most else f"{shown} and {len(names) - most:,} more"
    )


def shortened(text: str, width: int) -> str:
    return text if len(text) <= width else text[: width - 1] + "…"


def item(vertex_or_edge: object) -> str:
    """Name a vertex or an edge of a graph from a file, where no vertex is a tuple."""
    if isinstance(vertex_or_edge, tuple):
        return f"the edge ({listed(vertex_or_edge)})"
    return for_list(vertex_or_edge)


def spelling(name: str, known: Collection[str]) -> str:
    """The one known name that differs from `name` at most in letter case, or else `name` itself."""
    if name in known or not isinstance(name, str):
        return name
    alike = [other for other in known if str(other).casefold() == name.casefold()]
    return alike[0] if len(alike) == 1 else name
