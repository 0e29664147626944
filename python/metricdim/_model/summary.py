"""A solution in words, for the terminal, a notebook and the title of a picture."""

from __future__ import annotations

import reprlib
from typing import TYPE_CHECKING

from .escape import for_html
from .words import listed, number

if TYPE_CHECKING:
    from .solution import Solution

_WHY_STOPPED = {
    "time_limit": "time ran out",
    "memory_limit": "memory ran out",
    "interrupted": "interrupted",
}


def verdict(solution: Solution) -> str:
    """Say what was minimised, and what is known about its value."""
    subject = f"{solution.problem}:{'' if solution.cost == solution.size else ' cost'}"
    if solution.optimal:
        return f"{subject} {number(solution.cost)} (proven)"
    bounds = f"between {number(solution.lower_bound)} and {number(solution.cost)}"
    return f"{subject} {bounds} (not proven: {_WHY_STOPPED[solution.status]})"


def as_text(solution: Solution) -> str:
    return f"{verdict(solution)}\n{_heading(solution)}: {listed(solution.landmarks) or 'none'}"


def as_repr(solution: Solution) -> str:
    shown = reprlib.Repr()
    shown.maxtuple, shown.maxstring, shown.maxother = 12, 60, 60
    return f"<Solution: {verdict(solution)}, landmarks {shown.repr(solution.landmarks)}>"


def as_html(solution: Solution) -> str:
    names = for_html(listed(solution.landmarks, most=1000) or "none")
    return (
        f"<div><strong>{for_html(verdict(solution))}</strong>"
        f"<details{' open' if solution.size <= 100 else ''}>"
        f"<summary>{_heading(solution)}</summary><code>{names}</code></details></div>"
    )


def _heading(solution: Solution) -> str:
    return f"{'landmarks' if solution.optimal else 'best landmarks found'} ({solution.size})"
