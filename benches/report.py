"""Results as Markdown tables."""

from __future__ import annotations

import os
import platform
from collections.abc import Iterable, Sequence
from pathlib import Path

from .bench import Row
from .measure import Answer, Result
from .verdicts import Target


def table(header: Sequence[str], rows: Iterable[Sequence[object]]) -> str:
    return "\n".join(map(line, [header, ["---"] * len(header), *rows]))


def line(cells: Sequence[object]) -> str:
    return "| " + " | ".join(map(str, cells)) + " |"


def duration(seconds: float, digits: int = 3) -> str:
    rounded = float(f"{seconds:.{digits}g}")
    return f"{rounded * 1000:g} ms" if rounded < 1 else f"{rounded:g} s"


def bounds(answer: Answer) -> str:
    if answer.cost == answer.lower_bound:
        return f"{answer.cost:,}"
    return f"{answer.lower_bound:,} to {answer.cost:,}"


def outcome(result: Result) -> str:
    """Show the time, with the bounds if they do not meet."""
    if result.answer is None:
        return result.status
    time = duration(result.seconds)
    return time if result.proven else f"{bounds(result.answer)} after {time}"


def cell(result: Result | None) -> str:
    """Show time and peak memory, or why there are none."""
    if result is None:
        return ""
    if result.status == "done":
        return f"{duration(result.seconds)}, {result.megabytes:,.0f} MB"
    if result.status == "time-out":
        return f"time-out ({result.seconds:.3g} s)"
    return f"failed ({result.detail})" if result.status == "failed" else result.status


def comparison(rows: Sequence[Row]) -> str:
    solvers = list(dict.fromkeys(name for row in rows for name in row.results))
    header = ["graph", "vertices", "edges", "answer", *solvers, "fastest peer / metricdim"]
    lines = [
        [
            row.label,
            f"{row.vertices:,}",
            f"{row.edges:,}",
            _answer(row),
            *(cell(row.results.get(name)) for name in solvers),
            f"{row.speedup:,.1f}x" if row.speedup else "",
        ]
        for row in rows
    ]
    end = None if any(row.speedup for row in rows) else -1
    return table(header[:end], (cells[:end] for cells in lines))


def verdicts(targets: Iterable[Target]) -> str:
    words = {True: "met", False: "**missed**", None: "reported"}
    return table(
        ["target", "reached", "verdict"], ([t.goal, t.reached, words[t.met]] for t in targets)
    )


def machine() -> str:
    cpu, info = platform.processor(), Path("/proc/cpuinfo")
    if info.exists() and "model name" in (text := info.read_text()):
        cpu = text.partition("model name")[2].splitlines()[0].strip("\t :")
    return f"{cpu}, {os.cpu_count()} cores, {platform.system()}, Python {platform.python_version()}"


def _answer(row: Row) -> str:
    if not row.agrees:
        answers = {name: result.answer for name, result in row.results.items() if result.answer}
        found = ", ".join(f"{name} {a.lower_bound} to {a.cost}" for name, a in answers.items())
        return f"**differ**: {found}, listed {row.listed}"
    if (answer := row.ours.answer) is None:
        return ""
    return bounds(answer)
