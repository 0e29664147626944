"""The shapes that a target takes. One with no row to speak of is left out."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from statistics import geometric_mean
from typing import NamedTuple

from .bench import Row


class Target(NamedTuple):
    """A goal and the figure reached. `met` is `None` for a figure that is only reported."""

    goal: str
    reached: str
    met: bool | None


def is_proven(row: Row) -> bool:
    return row.ours.proven


def not_slower(row: Row) -> bool:
    return (row.speedup or 0) >= 1


def on_each(goal: str, rows: Sequence[Row], holds: Callable[[Row], bool]) -> Iterator[Target]:
    if rows:
        missed = [row.label for row in rows if not holds(row)]
        exceptions = f"; not {', '.join(missed)}" if missed else ""
        yield Target(goal, f"{len(rows) - len(missed)} of {len(rows)}{exceptions}", not missed)


def mean_speedup(what: str, rows: Sequence[Row], factor: int) -> Iterator[Target]:
    finished = [row for row in rows if row.fastest_peer]
    if finished:
        ratios = [row.speedup for row in finished if row.speedup]
        mean = geometric_mean(ratios) if ratios else 0
        reached = f"{mean:,.0f}x over {len(ratios)} of {len(rows)}"
        if unproven := len(finished) - len(ratios):
            reached += f"; metricdim left {unproven} unproven that a peer finished"
        goal = f"{what}: {factor}x the fastest peer (geometric mean)"
        yield Target(goal, reached, mean >= factor and not unproven)


def time_ratios(rows: Sequence[Row], other: str, proven: bool = False) -> dict[str, float]:
    """For each row where `other` finished, its time over ours; 0 if we did not prove the answer."""
    return {
        row.label: result.seconds / row.ours.seconds if row.ours.proven else 0
        for row in rows
        if (result := row.results.get(other)) and result.answer and (result.proven or not proven)
    }


def least_ratio(goal: str, ratios: dict[str, float], factor: float) -> Iterator[Target]:
    if ratios:
        reached = ", ".join(f"{label} {ratio:,.2f}x" for label, ratio in ratios.items())
        yield Target(goal, reached, min(ratios.values()) >= factor)
