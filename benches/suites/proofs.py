"""Problems whose lower bounds are hard to prove: short range, hubs, and an atlas of others."""

from __future__ import annotations

import csv
from functools import partial
from itertools import pairwise
from typing import Any

import networkx as nx

from .. import peers, report
from ..bench import Bench, Row
from ..instances import Instance, Sources, from_folder, hamming
from ..verdicts import mean_speedup, not_slower, on_each

_RIVALS = (peers.RC2_LISTED, *peers.ALL_PAIRS)
_SHORT_RANGE: dict[str, dict[str, Any]] = {
    "truncate 2": {"truncate": 2},
    "truncate 4": {"truncate": 4},
    "locating-dominating": {"variant": "locating_dominating"},
}
_INFRASTRUCTURE = ("water-", "power-", "road-")


def _gear(spokes: int) -> Any:
    G = nx.cycle_graph(2 * spokes)
    G.add_edges_from(("hub", v) for v in range(0, 2 * spokes, 2))
    return G


def _theta(paths: int) -> Any:
    return nx.Graph(e for i in range(paths) for e in pairwise(["s", (i, 0), (i, 1), (i, 2), "t"]))


def _petersen(n: int, step: int) -> Any:
    edges = (((i, (i + 1) % n), (i, n + i), (n + i, n + (i + step) % n)) for i in range(n))
    return nx.Graph(edge for three in edges for edge in three)


# Each graph with its options and its optimum.
_SOLVED: dict[str, tuple[Any, dict[str, Any], int | None]] = {
    "wheel-300": (partial(nx.wheel_graph, 301), {}, 120),
    "wheel-1000": (partial(nx.wheel_graph, 1001), {}, 400),
    "fan-200": (partial(nx.full_join, nx.path_graph(200), nx.empty_graph([200])), {}, 80),
    "gear-100": (partial(_gear, 100), {}, 66),
    "theta-80": (partial(_theta, 80), {}, 79),
    "k30-c9": (partial(nx.cartesian_product, nx.complete_graph(30), nx.cycle_graph(9)), {}, 29),
    "hypercube-6": (partial(hamming, 6, 2), {"redundancy": 8}, 17),
    "tree-300": (partial(nx.random_labeled_tree, 300, seed=1), {"truncate": 2}, 141),
    "cycle-3001": (partial(nx.cycle_graph, 3001), {"variant": "strong"}, 1501),
    **{
        f"corona-c{a}-{name}": (
            partial(nx.corona_product, nx.cycle_graph(a), H),
            {"redundancy": 2},
            None,
        )
        for a, name, H in [(8, "p20", nx.path_graph(20)), (30, "c7", nx.cycle_graph(7))]
    },
}

# Each graph with the gap that was left after 10 s by the first release.
_OPEN: dict[str, tuple[Any, int]] = {
    "petersen-500-7": (partial(_petersen, 500, 7), 1),
    "hamming-6-3": (partial(hamming, 6, 3), 1),
    "attach-300": (partial(nx.barabasi_albert_graph, 300, 4, seed=1), 4),
    "attach-1000": (partial(nx.barabasi_albert_graph, 1000, 2, seed=1), 4),
    "attach-10000": (partial(nx.barabasi_albert_graph, 10000, 2, seed=1), 43),
    "clustered-2000": (partial(nx.powerlaw_cluster_graph, 2000, 3, 0.5, seed=1), 7),
    "random-1000": (partial(nx.gnp_random_graph, 1000, 0.008, seed=1), 5),
    "cubic-300": (partial(nx.random_regular_graph, 3, 300, seed=1), 1),
    "cubic-20000": (partial(nx.random_regular_graph, 3, 20000, seed=1), 8),
}


def atlas(bench: Bench) -> None:
    """Small and middling graphs that are hard for their size."""
    for instance in bench.instances(
        _SOLVED, {name: make for name, (make, _, _) in _SOLVED.items()}
    ):
        _, options, optimum = _SOLVED[instance.name]
        problem = ", ".join(f"{key} {value}" for key, value in options.items())
        bench.compare("atlas", instance, _RIVALS, 10, problem, **options).listed = optimum
    rows = bench.rows_of("atlas")
    bench.findings += on_each("the atlas: proven in 2 s", rows, partial(_is_proven_in, 2))
    _never_slower(bench, "the atlas", rows)


def open_atlas(bench: Bench) -> None:
    """Graphs that no solver was known to finish."""
    for instance in bench.instances(_OPEN, {name: make for name, (make, _) in _OPEN.items()}):
        bench.compare("open", instance, (), 10)
    if rows := bench.rows_of("open"):
        now, then = sum(map(_gap, rows)), sum(_OPEN[row.graph][1] for row in rows)
        proven = sum(row.ours.proven for row in rows)
        reached = f"{now / len(rows):.1f}, from {then / len(rows):.1f}"
        bench.findings.append(("open graphs: the mean gap is halved", reached, 2 * now <= then))
        bench.findings.append(("open graphs: two are proven", f"{proven}", proven >= 2))


def short_range(bench: Bench) -> None:
    """Landmarks that see only their surroundings, on water, power and road networks."""
    for instance in bench.instances(n for n in bench.sources if n.startswith(_INFRASTRUCTURE)):
        for problem, options in _SHORT_RANGE.items():
            bench.compare("short-range", instance, _RIVALS, 10, problem, **options)
    rows = bench.rows_of("short-range")
    bench.findings += mean_speedup("short range", rows, 10)
    _never_slower(bench, "short range", rows)


def location(bench: Bench) -> None:
    """Locating-dominating sets of the networks in `--location`, beside its `published.tsv`."""
    if bench.location is None:
        return
    lines = (bench.location / "published.tsv").read_text(encoding="utf-8").splitlines()
    published = {line["name"]: line for line in csv.DictReader(lines, delimiter="\t")}
    for instance in bench.instances(published, from_folder(bench.location)):
        row = bench.compare("location", instance, (), 60, variant="locating_dominating")
        row.listed = int(optimum) if (optimum := published[row.graph]["optimum"]) else None

    def is_no_larger(row: Row) -> bool:
        size, answer = published[row.graph]["published"], row.ours.answer
        return answer is not None and (not size or answer.cost <= int(size))

    if rows := bench.rows_of("location"):
        bench.findings += on_each("location: no larger than the published set", rows, is_no_larger)
        left = [f"{row.graph} {report.outcome(row.ours)}" for row in rows if not row.ours.proven]
        proven = len(rows) - len(left)
        reached = "; ".join([f"{proven} of {len(rows)}", *left])
        bench.findings.append(("location: 18 are proven", reached, proven >= 18))


def long_proofs(bench: Bench) -> None:
    """Single problems that take minutes."""

    def solve(instance: Instance, seconds: float, problem: str = "", **options: Any) -> Row:
        return bench.compare("long-proofs", instance, (), seconds, problem, **options)

    cubes: Sources = {f"hypercube-{d}": partial(hamming, d, 2) for d in (6, 11)}
    for instance in bench.instances(["hypercube-6"], cubes):
        ours = solve(instance, 10, "identifying", variant="identifying").ours
        found = ours.answer is not None and ours.answer.cost == 19
        bench.findings.append(
            ("the 6-cube: an identifying code of 19", report.outcome(ours), found)
        )
    for instance in bench.instances(["hypercube-11", "bio-celegans_neural"], bench.sources | cubes):
        ours = solve(instance, 600).ours
        bench.findings.append((f"{instance.name}: proven", report.cell(ours), ours.proven))


def _never_slower(bench: Bench, what: str, rows: list[Row]) -> None:
    contested = [row for row in rows if (row.fastest_peer or 0) > 0.01]
    goal = f"{what}: never slower than a peer that needs 10 ms"
    bench.findings += on_each(goal, contested, not_slower)


def _is_proven_in(seconds: float, row: Row) -> bool:
    return row.ours.proven and row.ours.seconds <= seconds


def _gap(row: Row) -> float:
    answer = row.ours.answer
    return answer.cost - answer.lower_bound if answer else row.vertices
