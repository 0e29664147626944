"""The plot of time against size, for metricdim and each peer."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any

from . import peers, report
from .bench import Row

# Colours that stay distinct for the colour-blind (Okabe and Ito), and a marker each.
_STYLES = {
    peers.OURS: ("#0072B2", "o"),
    peers.RC2: ("#D55E00", "s"),
    "CP-SAT": ("#009E73", "^"),
    "HiGHS": ("#E69F00", "v"),
    peers.REFERENCE: ("#CC79A7", "D"),
}
# Runs that gave up stand in a band above the rest: its foot, and the step from solver to solver.
_BAND, _STEP = 20.0, 1.55


def title(solver: str) -> str:
    return "pure Python" if solver == peers.REFERENCE else solver


def time_against_size(panels: Mapping[str, Sequence[Row]], path: Path) -> None:
    from matplotlib.figure import Figure

    figure: Any = Figure(figsize=(10.5, 4.4), layout="constrained")
    axes = figure.subplots(1, len(panels), sharey=True)
    foot = max(_BAND, 2 * max(row.time_limit for rows in panels.values() for row in rows))
    top = foot * _STEP ** (len(_STYLES) + 1)
    for ax, (name, rows) in zip(axes, panels.items(), strict=True):
        ax.set(title=name, xlabel="vertices", xscale="log", yscale="log", ylim=(3e-5, top))
        ax.axhspan(foot, top, color="0.93", linewidth=0)
        for place, solver in enumerate(_STYLES, 1):
            _draw(ax, solver, rows, gave_up_at=foot * _STEP**place)
        sizes = _spread([row.vertices for row in rows])
        ax.set_xticks(sizes, [f"{size:,}" for size in sizes])
        ax.minorticks_off()
        ax.grid(axis="y", color="0.9")
        ax.spines[["top", "right"]].set_visible(False)
    times = [10.0**power for power in range(-4, 2)]
    labels = [*map(report.duration, times), "out of time\nor too big"]
    axes[0].set_yticks([*times, (foot * top) ** 0.5], labels)
    axes[0].set_ylabel("time to a proven answer")
    handles = axes[0].get_legend_handles_labels()
    figure.legend(*handles, loc="outside lower center", ncols=len(_STYLES), frameon=False)
    figure.savefig(path, dpi=110)


def _draw(ax: Any, solver: str, rows: Sequence[Row], gave_up_at: float) -> None:
    """A solver that was not run on a graph had given up on a smaller one, and gets no mark."""
    colour, marker = _STYLES[solver]
    runs = [(row.vertices, row.results[solver]) for row in rows if solver in row.results]
    style = {"color": colour, "marker": marker, "markersize": 5}
    times = [result.seconds if result.proven else float("nan") for _, result in runs]
    width = 2.5 if solver == peers.OURS else 1.2
    ax.plot([size for size, _ in runs], times, label=title(solver), linewidth=width, **style)
    gave_up = [size for size, result in runs if not result.proven]
    ax.plot(gave_up, [gave_up_at] * len(gave_up), linestyle="", fillstyle="none", **style)


def _spread(sizes: Sequence[int]) -> list[int]:
    """Keep the sizes whose labels have room on a logarithmic axis."""
    room, kept = (max(sizes) / min(sizes)) ** (1 / 8), [min(sizes)]
    for size in sorted(sizes):
        if size > kept[-1] * room:
            kept.append(size)
    return kept
