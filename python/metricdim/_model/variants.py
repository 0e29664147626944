"""All that Python knows about each variant. The core knows its mathematics by the same name."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Literal

from .errors import InvalidInput


@dataclass(frozen=True)
class Traits:
    """How a variant departs from the plain problem, which has every default.

    Attributes:
        minimum: What its optimum is called.
        of_vertices, of_edges: What has a code, and is to be told apart.
        sorts_codes: A code does not say which landmark gave which distance. So a further landmark
            can spoil a set, and there may be no set at all.
        has_offset: All the readings of a code are shifted by one unknown amount.
        has_reach: A landmark says only whether a vertex is within `reach`, and some must.
        asks_more: Two codes can differ, and yet not tell their pair apart.
        locates: It serves to find a source, so `tolerance`, `relax` and a radius have a meaning.
        knows_itself: A landmark can tell that it is itself the vertex that is sought.
        needs_edges: A table of distances will not do.
        needs_paths: No distance may be infinite.
        needs_gaps: No two vertices may be at distance 0.
        refuses: For each option that has no meaning here, the message.
        too_few: Why no set exists, where the usual words would be wrong.
        kind_of_set: What a solution is called, if not a resolving set.
    """

    name: str
    minimum: str
    of_vertices: bool = True
    of_edges: bool = False
    sorts_codes: bool = False
    has_offset: bool = False
    has_reach: bool = False
    asks_more: bool = False
    locates: bool = False
    knows_itself: bool = False
    needs_edges: bool = False
    needs_paths: bool = False
    needs_gaps: bool = False
    refuses: Mapping[str, str] = field(default_factory=dict)
    too_few: str | None = None
    kind_of_set: str | None = None


Variant = Literal[
    "metric",
    "edge",
    "mixed",
    "local",
    "strong",
    "doubly",
    "multiset",
    "identifying",
    "locating_dominating",
]

_USE_REACH = {"truncate": "truncate has no meaning where landmarks read no distance: give a reach"}

_TABLE = (
    METRIC := Traits("metric", "metric dimension", locates=True),
    Traits("edge", "edge metric dimension", of_vertices=False, of_edges=True, needs_edges=True),
    Traits("mixed", "mixed metric dimension", of_edges=True, needs_edges=True),
    Traits("local", "local metric dimension", needs_edges=True),
    Traits(
        "strong",
        "strong metric dimension",
        asks_more=True,
        needs_paths=True,
        needs_gaps=True,
        refuses={
            "truncate": "truncate has no meaning in the strong variant, "
            "which is about shortest paths"
        },
    ),
    Traits(
        "doubly",
        "doubly resolving number",
        has_offset=True,
        locates=True,
        asks_more=True,
        needs_paths=True,
        too_few="too few {who} doubly resolve {pair}",
    ),
    Traits(
        "multiset",
        "multiset dimension",
        sorts_codes=True,
        refuses={
            "redundancy": "redundancy has no meaning for multisets: "
            "no single landmark tells a pair apart"
        },
    ),
    Traits(
        "identifying",
        "identifying code number",
        has_reach=True,
        refuses=_USE_REACH,
        kind_of_set="identifying code",
    ),
    Traits(
        "locating_dominating",
        "location-domination number",
        has_reach=True,
        refuses=_USE_REACH,
        kind_of_set="locating-dominating set",
        knows_itself=True,
    ),
)
VARIANTS = {traits.name: traits for traits in _TABLE}


def traits_of(variant: object) -> Traits:
    if not (isinstance(variant, str) and variant in VARIANTS):
        raise InvalidInput(f"variant must be one of {', '.join(VARIANTS)}, not {variant!r}")
    return VARIANTS[variant]
