"""One graph at a time, beside the peers. A graph's name says which suite it belongs to."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import replace
from functools import partial
from typing import Any

import networkx as nx

from .. import peers
from ..bench import Bench
from ..instances import Instance, Sources, cactus, hamming, queen
from ..problems import PROBLEMS, Case, pose

FIVE_MINUTES = ("family-hypercube-10", "large-caida_routers")
ONE_THREAD = "one thread"

_VARIANT_GRAPHS = ("social-karate", "family-hypercube-5", "social-dolphins", "water-net3")
_ON_KY4 = ("edge", "mixed", "doubly", "redundancy", "required")

# Each list grows harder, so that some graph of it takes over a second on any machine.
_LADDERS: dict[str, tuple[Callable[[int], Any], range]] = {
    "gnp-{}-0.5": (partial(nx.gnp_random_graph, p=0.5, seed=1), range(52, 100, 4)),
    "gnp-{}-0.1": (partial(nx.gnp_random_graph, p=0.1, seed=1), range(90, 200, 10)),
    "hamming-3-{}": (partial(hamming, 3), range(5, 9)),
    "queen-{}": (queen, range(8, 14)),
}


def networks(bench: Bench) -> None:
    for instance in bench.instances(_names(bench.sources, "networks")):
        row = bench.compare("networks", instance, peers.PEERS)
        if instance.vertices >= 500:
            bench.yardstick(row, peers.OURS_FROM_RUSTWORKX, instance)
        if instance.vertices > 2000 and row.ours.answer and bench.with_peers:
            for name in (peers.SCIPY_DISTANCES, peers.SCIPY_ORDERS):
                bench.yardstick(row, name, instance, landmarks=list(row.ours.answer.landmarks))


def families(bench: Bench) -> None:
    for instance in bench.instances(_names(bench.sources, "families")):
        bench.compare("families", instance, peers.PEERS)


def hard(bench: Bench) -> None:
    for instance in bench.instances(_names(bench.sources, "hard")):
        if instance.name in FIVE_MINUTES:
            bench.compare("hard", instance, time_limit=300)
            continue
        row = bench.compare("hard", instance, peers.PEERS)
        if "road" in instance.name and row.ours.answer and bench.with_peers:
            landmarks = list(row.ours.answer.landmarks)
            bench.yardstick(row, peers.SCIPY_DISTANCES, instance, landmarks=landmarks)


def cacti(bench: Bench) -> None:
    for vertices in (100_000, 1_000_000):
        if bench.wants(name := f"cactus-{vertices}"):
            instance = Instance.shuffled(name, cactus(vertices, bench.seed), bench.seed)
            row = bench.compare("cactus", instance)
            if bench.with_peers:
                bench.yardstick(row, peers.NETWORKX_BLOCKS, instance)


def threads(bench: Bench) -> None:
    """Compare two threads with one, on the first graph of each ladder that needs a second."""
    if bench.limits.cores < 2:
        return
    time_limit = min(20, bench.longest)
    for pattern, (make, sizes) in _LADDERS.items():
        for size in (size for size in sizes if bench.wants(pattern.format(size))):
            instance = Instance.shuffled(pattern.format(size), make(size), bench.seed)
            alone = bench.ours(instance, time_limit, cores=1)
            if alone.seconds > 1 or not alone.proven:
                two = replace(bench, limits=replace(bench.limits, cores=2))
                two.compare("threads", instance, time_limit=time_limit).results[ONE_THREAD] = alone
                break


def variants(bench: Bench) -> None:
    for plain in bench.instances(_VARIANT_GRAPHS):
        for problem in PROBLEMS:
            instance, options = pose(plain, problem, bench.seed)
            bench.compare("variants", instance, peers.ALL_PAIRS, problem=problem, **options)
    for plain in bench.instances(["water-ky4"]):
        for problem in _ON_KY4:
            instance, options = pose(plain, problem, bench.seed)
            bench.compare("ky4 variants", instance, problem=problem, **options)


def cases(sources: Sources) -> list[Case]:
    """List what the suites networks, families, hard and variants ask of metricdim."""
    plain = [Case(s, name) for s in ("networks", "families", "hard") for name in _names(sources, s)]
    posed = [Case("variants", name, problem) for name in _VARIANT_GRAPHS for problem in PROBLEMS]
    posed += [Case("variants", "water-ky4", problem) for problem in _ON_KY4]
    return [case for case in plain + posed if case.graph in sources]


def _names(sources: Sources, suite: str) -> list[str]:
    def suite_of(name: str) -> str:
        if name in FIVE_MINUTES or name.startswith(("social-", "bio-", "large-")):
            return "hard"
        return "families" if name.startswith("family-") else "networks"

    return [name for name in sources if suite_of(name) == suite]
