"""The graphs to measure on: a folder of edge lists, or generators and installed packages."""

from __future__ import annotations

import csv
import json
import random
from collections.abc import Callable
from dataclasses import dataclass
from functools import partial, reduce
from importlib.metadata import distribution
from itertools import combinations
from pathlib import Path
from typing import Any

import networkx as nx
import numpy as np
import rustworkx as rx
from numpy.typing import NDArray

# A source is called only if its graph is wanted. It returns a networkx graph.
Sources = dict[str, Callable[[], Any]]

_CASES = ("case57", "case118", "case300", "case1354pegase", "case2869pegase", "case9241pegase")
_POWER_GRIDS = {
    **{case: f"power_system_test_case_jsons/{case}.json" for case in _CASES},
    "iceland": "power_system_test_case_jsons/iceland.json",
    "european_lv": "IEEE_European_LV_On_Peak_566.json",
}


@dataclass(frozen=True)
class Instance:
    """A graph on the vertices 0 to n - 1, in a form that is cheap to send to a process."""

    name: str
    vertices: int
    edges: NDArray[np.int64]
    lengths: NDArray[np.int64] | None = None
    directed: bool = False

    @classmethod
    def shuffled(cls, name: str, G: Any, seed: int) -> Instance:
        """Renumber the vertices and reorder the edges, so that no solver gets a lucky order."""
        rng = np.random.default_rng(seed)
        number = dict(zip(G, rng.permutation(len(G)).tolist(), strict=True))
        edges = [
            (number[u], number[v], d) for u, v, d in G.edges(data="length", default=0) if u != v
        ]
        table = rng.permutation(np.array(edges).reshape(-1, 3))
        lengths = table[:, 2]
        return cls(name, len(G), table[:, :2], lengths if lengths.any() else None)

    def to_networkx(self) -> Any:
        """Build the caller's graph, which is what every solver starts from."""
        G = nx.empty_graph(self.vertices, nx.DiGraph if self.directed else nx.Graph)
        pairs = zip(*self.edges.T.tolist(), strict=True)
        if self.lengths is None:
            G.add_edges_from(pairs)
        else:
            lengths = zip(pairs, self.lengths.tolist(), strict=True)
            G.add_edges_from((u, v, {"length": length}) for (u, v), length in lengths)
        return G

    def to_rustworkx(self) -> Any:
        G = rx.PyGraph()
        G.add_nodes_from(range(self.vertices))
        G.add_edges_from_no_data(list(zip(*self.edges.T.tolist(), strict=True)))
        return G


def from_folder(folder: Path, lengths: bool = False) -> Sources:
    """Find the edge lists of a folder: one edge `u v` a line, or `u v length` in whole units."""
    paths = sorted(p for p in folder.iterdir() if p.suffix in (".edges", ".edgelist", ".txt"))
    data = [("length", int)] if lengths else False
    return {path.stem: partial(nx.read_edgelist, path, data=data) for path in paths}


def listed_dimensions(folder: Path) -> dict[str, int]:
    """Read the columns `name` and `dimension` of the folder's `answers.tsv`, if it has one."""
    path = folder / "answers.tsv"
    if not path.exists():
        return {}
    rows = csv.DictReader(path.read_text(encoding="utf-8").splitlines(), delimiter="\t")
    return {row["name"]: int(row["dimension"]) for row in rows if row["dimension"]}


def built_in() -> Sources:
    """Make graphs from generators, and the networks that wntr, pandapower and networkx ship."""
    return {
        **{
            f"water-{n.lower()}": partial(_water, n)
            for n in ("Net2", "Net3", "Net6", "ky4", "ky10")
        },
        **{f"power-{name}": partial(_power, file) for name, file in _POWER_GRIDS.items()},
        "social-karate": nx.karate_club_graph,
        "social-lesmis": nx.les_miserables_graph,
        "social-davis": nx.davis_southern_women_graph,
        "family-circulant-60-1234": partial(nx.circulant_graph, 60, [1, 2, 3, 4]),
        "family-cubic-100": partial(nx.random_regular_graph, 3, 100, seed=1),
        "family-gnp-50-0.5": partial(nx.gnp_random_graph, 50, 0.5, seed=1),
        "family-gnp-80-0.1": partial(nx.gnp_random_graph, 80, 0.1, seed=1),
        **{f"family-hamming-{d}-{q}": partial(hamming, d, q) for d, q in ((3, 4), (3, 5), (4, 3))},
        "family-hoffman-singleton": nx.hoffman_singleton_graph,
        **{f"family-hypercube-{d}": partial(hamming, d, 2) for d in range(5, 11)},
        "family-johnson-9-3": partial(_triples, 9, shared=2),
        "family-kneser-9-3": partial(_triples, 9, shared=0),
        "family-queen-8": partial(queen, 8),
        "family-wheel-40": partial(nx.wheel_graph, 41),
    }


def hamming(dimensions: int, letters: int) -> Any:
    return reduce(nx.cartesian_product, [nx.complete_graph(letters)] * dimensions)


def queen(side: int) -> Any:
    squares = [(row, column) for row in range(side) for column in range(side)]
    return nx.Graph(
        ((a, b), (c, d))
        for (a, b), (c, d) in combinations(squares, 2)
        if a == c or b == d or abs(a - c) == abs(b - d)
    )


def cactus(vertices: int, seed: int) -> Any:
    """Hang each edge or cycle on a recent vertex, which makes a level for every 30 or so."""
    rng = random.Random(seed)
    G = nx.empty_graph(1)
    while (n := len(G)) < vertices:
        new = range(n, min(n + rng.choice((1, 1, 2, 3, 4, 5, 7)), vertices))
        nx.add_cycle(G, [rng.randrange(max(0, n - 60), n), *new])
    return G


def _triples(points: int, shared: int) -> Any:
    pairs = combinations(combinations(range(points), 3), 2)
    return nx.Graph((a, b) for a, b in pairs if len({*a} & {*b}) == shared)


def _water(name: str) -> Any:
    import wntr

    path = distribution("wntr").locate_file(f"wntr/library/networks/{name}.inp")
    return nx.Graph(wntr.network.WaterNetworkModel(str(path)).to_graph())


def _power(file: str) -> Any:
    """Join the buses by lines and transformers. Reading the file saves pandapower's slow import."""
    path = distribution("pandapower").locate_file(f"pandapower/networks/{file}")
    tables, G = json.loads(Path(str(path)).read_bytes())["_object"], nx.Graph()
    for name, ends in (("line", ("from_bus", "to_bus")), ("trafo", ("hv_bus", "lv_bus"))):
        table = json.loads(tables[name]["_object"])
        u, v = map(table["columns"].index, ends)
        G.add_edges_from((row[u], row[v]) for row in table["data"])
    return G
