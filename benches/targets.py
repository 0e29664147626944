"""The targets that span several suites, judged on the rows of a whole run."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from statistics import geometric_mean

from . import peers
from .bench import Row
from .suites.speed import FIVE_MINUTES, ONE_THREAD
from .verdicts import Target, is_proven, least_ratio, mean_speedup, not_slower, on_each, time_ratios

_OPEN = "bio-celegans_neural"
_MEGABYTES = {"power-case9241pegase": 300, "large-sydney_road": 500, "large-caida_routers": 4000}


def judge(rows: Sequence[Row]) -> Iterator[Target]:
    def suites(*names: str) -> list[Row]:
        return [row for row in rows if row.suite in names]

    yield from on_each("all answers agree", rows, lambda row: row.agrees)
    yield from on_each(
        "no solver fails", rows, lambda row: all(r.status != "failed" for r in row.results.values())
    )
    yield from on_each("networks are proven", suites("networks"), is_proven)
    real = (row for row in suites("networks", "hard") if not row.graph.startswith("family-"))
    large = [row for row in real if row.vertices >= 500]
    built = [row for row in large if row.suite == "networks"]
    yield from mean_speedup("`networks` of 500 vertices or more", built, 100)
    yield from _from_rustworkx(built)
    yield from mean_speedup("all real networks of 500 vertices or more", large, 300)
    yield from mean_speedup("families", suites("families"), 200)
    yield from mean_speedup("variants", suites("variants"), 30)
    contested = [row for row in rows if (row.fastest_peer or 0) > 0.01]
    yield from on_each("never slower where peers need over 10 ms", contested, not_slower)
    yield from _reference(rows)
    yield from least_ratio(
        "faster than SciPy's distances from the landmarks, above 2,000 vertices",
        time_ratios(suites("networks", "hard"), peers.SCIPY_DISTANCES),
        1,
    )

    minute = [r for r in suites("families", "hard") if r.graph not in (*FIVE_MINUTES, _OPEN)]
    yield from on_each("families and hard networks are proven in 60 s", minute, is_proven)
    yield from on_each("ky4 variants are settled in 60 s", suites("ky4 variants"), is_proven)
    searches = suites("networks", "families", "hard", "threads", "variants", "ky4 variants")
    stopped = [row for row in searches if not row.ours.proven]
    yield from on_each(
        "an unfinished search returns within 0.5 s of its limit",
        stopped,
        lambda row: row.ours.status == "done" and row.ours.seconds <= row.time_limit + 0.5,
    )
    for row in suites("networks", "hard"):
        yield from _single(row)
    yield from _cactus(suites("cactus"))
    yield from least_ratio("two threads 1.7x one", time_ratios(rows, ONE_THREAD, proven=True), 1.7)


def _from_rustworkx(rows: Sequence[Row]) -> Iterator[Target]:
    """Reading a networkx graph is a good part of our time, and next to none of a peer's."""
    ratios = [
        row.fastest_peer / ours.seconds
        for row in rows
        if row.fastest_peer and (ours := row.results.get(peers.OURS_FROM_RUSTWORKX)) and ours.proven
    ]
    if ratios:
        reached = f"{geometric_mean(ratios):,.0f}x over {len(ratios)} of {len(rows)}"
        yield Target("the same, with metricdim given a rustworkx graph", reached, None)


def _reference(rows: Sequence[Row]) -> Iterator[Target]:
    slow = [r for r in rows if (it := r.results.get(peers.REFERENCE)) and it.seconds > 1]
    yield from least_ratio(
        "100x the reference where it takes over 1 s", time_ratios(slow, peers.REFERENCE), 100
    )
    if timed_out := [row for row in slow if not row.results[peers.REFERENCE].proven]:
        clear = sum(
            row.ours.proven and 100 * row.ours.seconds <= row.results[peers.REFERENCE].seconds
            for row in timed_out
        )
        goal = "where the reference timed out: proven in a hundredth of its time-out"
        yield Target(
            goal, f"{clear} of {len(timed_out)}", True if clear == len(timed_out) else None
        )


def _single(row: Row) -> Iterator[Target]:
    ours, answer = row.ours, row.ours.answer
    if most := _MEGABYTES.get(row.graph):
        met = answer is not None and ours.megabytes <= most
        yield Target(f"{row.graph} within {most:,} MB", f"{ours.megabytes:,.0f} MB", met)
    bounds = (
        f"{answer.lower_bound} to {answer.cost} in {ours.seconds:.1f} s" if answer else ours.status
    )
    if row.graph == "family-hypercube-10":
        yield Target(f"{row.graph} is proven in 300 s", bounds, ours.proven)
    elif row.graph == "large-caida_routers":
        close = answer is not None and answer.cost <= 1.01 * answer.lower_bound
        yield Target(f"{row.graph}: bounds within 1% in 300 s", bounds, close)
    elif row.graph == _OPEN:
        yield Target(f"{row.graph}: narrow the bounds", bounds, None)


def _cactus(rows: Sequence[Row]) -> Iterator[Target]:
    for label, ratio in time_ratios(rows[-1:], peers.NETWORKX_BLOCKS).items():
        goal = f"{label}: at most 3x the time of networkx's biconnected_components"
        yield Target(goal, f"{1 / ratio:.2f}x" if ratio else "not proven", ratio >= 1 / 3)
    if len(rows) == 2 and all(map(is_proven, rows)):
        growth = rows[1].ours.seconds / rows[0].ours.seconds
        yield Target(
            "a cactus ten times the size costs at most 15x", f"{growth:.1f}x", growth <= 15
        )
