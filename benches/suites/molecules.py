"""A library of molecules, by `solve_many` and by each peer in a loop."""

from __future__ import annotations

import csv
import sys
from collections.abc import Callable, Iterable
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import Any

import networkx as nx

from .. import peers
from ..bench import Bench, Row
from ..measure import Answer, Job, measure

LIBRARY = Path(__file__).resolve().parents[3] / "shared" / "molecules.tsv"
_FROM_NETWORKX = "metricdim from networkx"


def molecules(bench: Bench) -> None:
    """We start from the file's graph6 lines, and again from the graphs that each peer is given."""
    graphs = [nx.from_graph6_bytes(row["graph6"].encode()) for row in _rows()]
    size = sum(map(len, graphs)), sum(G.number_of_edges() for G in graphs)
    row = Row("molecules", f"{len(graphs):,} molecules", *size)
    bench.rows.append(row)
    # The reference goes next, since it is the fastest here and a machine's speed drifts.
    others = sorted(peers.PEERS, key=lambda peer: peer != peers.REFERENCE)
    for solver in (_FROM_NETWORKX, peers.OURS, *(others if bench.with_peers else ())):
        limits = replace(bench.limits, seconds=max(bench.patience, row.fastest_peer or 120))
        row.results[solver] = measure(partial(_prepare, solver, limits.cores), limits)
    if row.fastest_peer:
        speedup, other = row.speedup or 0, row.fastest_peer / row.results[_FROM_NETWORKX].seconds
        bench.findings += [
            ("molecules as graph6: 100x the fastest peer", f"{speedup:.0f}x", speedup >= 100),
            ("molecules, with metricdim given networkx graphs too", f"{other:.0f}x", None),
        ]


def _rows() -> list[dict[str, str]]:
    lines = LIBRARY.read_text(encoding="utf-8").splitlines()
    return list(csv.DictReader(lines, delimiter="\t", quoting=csv.QUOTE_NONE))


def _prepare(solver: str, cores: int) -> Job:
    """The answer is the sum of the dimensions."""
    rows = _rows()
    graphs, listed = [row["graph6"] for row in rows], [int(row["dimension"]) for row in rows]
    if solver != peers.OURS:
        graphs = [nx.from_graph6_bytes(line.encode()) for line in graphs]
    solve = peers.load(peers.OURS if solver == _FROM_NETWORKX else solver)
    solve_all: Callable[[], Iterable[Any]] = partial(map, solve, graphs, [cores] * len(graphs))
    if solver not in peers.PEERS:
        solve_all = partial(sys.modules["metricdim"].solve_many, graphs, threads=cores)

    def job() -> Answer:
        answers = list(solve_all())
        if [answer.cost for answer in answers] != listed:
            raise ValueError("a dimension differs from the listed one")
        return Answer(sum(listed), sum(answer.lower_bound for answer in answers))

    return job
