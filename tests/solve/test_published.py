"""Values from the literature."""

import re
from collections import Counter
from functools import cache
from random import Random

import metricdim as md
import named_graphs as named
import networkx as nx
import oracle
import pytest
from generators import atlas
from reference_data import read_table

TABLE = read_table("published.tsv")


def sizes(graphs, **options):
    return [md.solve(G, **options).size for G in graphs]


@cache
def connected(n):
    return [G for G in atlas() if len(G) == n and nx.is_connected(G)]


def test_hypercubes():  # OEIS A303735
    assert sizes(map(named.hypercube, range(1, 12))) == [1, 2, 3, 4, 4, 5, 6, 6, 7, 7, 8]


@pytest.mark.parametrize(
    ("n", "counts"),
    [(4, [1, 4, 1]), (5, [1, 13, 6, 1]), (6, [1, 62, 39, 9, 1]), (7, [1, 275, 488, 77, 11, 1])],
)
def test_connected_graphs_by_dimension(n, counts):  # OEIS A348600
    assert Counter(sizes(connected(n))) == dict(enumerate(counts, 1))


def test_trees():  # Slater, Leaves of trees: the leaves, less the vertices that carry a leg
    rng = Random(0)
    for n in (10, 30, 100, 300):
        G = nx.from_prufer_sequence([0, 0, *rng.choices(range(n), k=n - 4)])
        legs = [oracle.leg_from(G, v) for v in G if G.degree(v) == 1]
        assert md.metric_dimension(G) == len(legs) - len({leg[-1] for leg in legs})


def circulant(*steps):
    return lambda n: nx.circulant_graph(n, steps)


def two_thirds_up(n):
    return -(-2 * n // 3)


# The options, the graph of each size, the sizes to try, and the formula.
FORMULAS = {
    # Jaeger and Drewes, Theoretical Computer Science, 2019
    "Hamming H(3,q)": ({}, lambda q: named.hamming(3, q), (2, 3, 4), lambda q: 3 * q // 2),
    # Elementary
    "complete": ({}, nx.complete_graph, range(2, 9), lambda n: n - 1),
    "grid": ({}, lambda n: nx.grid_2d_graph(n, n), range(2, 8), lambda n: 2),
    # Quoted in doi:10.1007/s13370-015-0336-5, Theorem 1
    "gear": ({}, named.gear, range(4, 16), lambda n: 2 * n // 3),
    # Applied Mathematics Letters 25 (2012) 320-325
    "circulant 123": ({}, circulant(1, 2, 3), (8, 9, 10, 11, 20, 27, 34, 41), lambda n: 4),
    # Vetrik, quoted second-hand
    "circulant 1234": ({}, circulant(1, 2, 3, 4), (12, 20, 22, 28, 30), lambda n: 4 + n % 4 // 2),
    # Salman et al., Acta Mathematica Sinica 28 (2012)
    "Moebius ladder": (
        {},
        lambda n: nx.circulant_graph(n, [1, n // 2]),
        range(6, 40, 2),
        lambda n: 3 + n % 4 // 2,
    ),
    # Bailey et al., Resolving sets for Johnson and Kneser graphs
    "Johnson": ({}, lambda n: named.johnson(n, 2), range(6, 11), lambda n: 2 * (n // 3) + n % 3),
    # arXiv:2001.09333
    "mixed wheel": (
        {"variant": "mixed"},
        lambda n: nx.wheel_graph(n + 1),
        range(3, 14),
        lambda n: max(n, 4),
    ),
    "mixed flower snark": (
        {"variant": "mixed"},
        named.flower_snark,
        (5, 7, 9),
        lambda n: 5 if n == 5 else 4,
    ),
    # arXiv:2102.10916
    "mixed hypercube": ({"variant": "mixed"}, named.hypercube, (3, 4, 5), lambda d: min(d, 4)),
    "edge hypercube": ({"variant": "edge"}, named.hypercube, (3, 5), lambda d: min(d, 4)),
    # arXiv:2005.08038
    "edge Petersen": (
        {"variant": "edge"},
        lambda n: named.petersen(n, 3),
        range(11, 20),
        lambda n: 4,
    ),
    # arXiv:2605.06837
    "doubly Johnson": (
        {"variant": "doubly"},
        lambda n: named.johnson(n, 2),
        range(4, 9),
        two_thirds_up,
    ),
    "doubly Kneser": (
        {"variant": "doubly"},
        lambda n: named.kneser(n, 2),
        range(6, 9),
        two_thirds_up,
    ),
    # Unrefereed
    "doubly crown": ({"variant": "doubly"}, named.crown, range(3, 10), lambda n: n - (n >= 7)),
    # The tests of GraphResolvingSets.jl
    "strong cycle": ({"variant": "strong"}, nx.cycle_graph, range(3, 30), lambda n: (n + 1) // 2),
    "strong path": ({"variant": "strong"}, nx.path_graph, range(3, 8), lambda n: 1),
    "strong complete": ({"variant": "strong"}, nx.complete_graph, range(2, 8), lambda n: n - 1),
    # Vetrik, Discussiones Mathematicae Graph Theory 40 (2020)
    "directed circulant 1,t": (
        {},
        lambda t: named.directed_circulant(2 * t * t + 1, [1, t]),
        (2, 3, 4),
        lambda t: t,
    ),
    # Popovic, Matrika 13(2)
    "directed circulant 1..n-2": (
        {},
        lambda n: named.directed_circulant(n, range(1, n - 1)),
        range(5, 14),
        lambda n: n // 2,
    ),
}


@pytest.mark.parametrize("family", FORMULAS)
def test_formulas(family):
    options, make, parameters, formula = FORMULAS[family]
    assert sizes(map(make, parameters), **options) == list(map(formula, parameters))


@pytest.mark.parametrize("variant", ["metric", "edge", "strong"])
def test_complete_bipartite_graphs(variant):
    for s, t in [(1, 2), (2, 2), (3, 4), (9, 20)]:
        assert md.solve(nx.complete_bipartite_graph(s, t), variant=variant).size == s + t - 2


@pytest.mark.parametrize("n", range(3, 8))
def test_crowns_with_redundancy(n):
    expected = [(n - 1, n * 2 ** (n - 1)), (n, 2**n), (2 * n - 1, 2 * n), (2 * n, 1)]
    G = named.crown(n)
    for k, (size, count) in enumerate(expected, 1):
        assert (md.solve(G, redundancy=k).size, md.count_bases(G, redundancy=k)) == (size, count)


def test_the_bases_of_the_kneser_graph():
    assert md.count_bases(named.kneser(7, 3)) == 149_184


@pytest.mark.parametrize(
    ("G", "variant", "printed", "true"),
    [
        # doi:10.3389/fphy.2020.00211
        (named.petersen(5, 2), "mixed", 5, 6),
        (named.petersen(7, 2), "mixed", 5, 4),
        (named.petersen(11, 2), "mixed", 5, 4),
        # arXiv:2605.06837
        (named.kneser(5, 2), "doubly", 4, 3),
    ],
)
def test_where_a_published_formula_fails_brute_force_decides(G, variant, printed, true):
    assert (
        md.solve(G, variant=variant).size == oracle.dimension(G, variant=variant) == true != printed
    )


def options_of(variant):
    """Translate the table's name for a variant."""
    variant = variant.removeprefix("count:").removesuffix("_bases")
    if match := re.fullmatch(r"k-metric k=(\d+)", variant):
        return {"redundancy": int(match[1])}
    if variant.startswith("fault-tolerant"):
        return {"redundancy": 2, "variant": variant.partition("tolerant-")[2] or "metric"}
    if variant.startswith("adjacency"):
        return {"truncate": 2}
    return {} if variant == "directed" else {"variant": variant}


def is_quick(row):
    large = re.match(
        r"hypercube Q(9|\d\d)|bishop ([89]|\d\d)x|directed circulant C_[468]0", row["graph"]
    )
    return row["exact_or_upper"] == "exact" and named.maker(row["graph"]) and not large


@pytest.mark.usefixtures("shared")
def test_the_rows_of_the_table_that_name_one_graph():
    pytest.importorskip("rdkit")
    rows = list(filter(is_quick, TABLE))
    assert len(rows) > 250
    for row in rows:
        G, options = named.maker(row["graph"])(), options_of(row["variant"])
        counted = row["variant"].startswith("count:")
        value = md.count_bases(G, **options) if counted else md.metric_dimension(G, **options)
        assert value == int(row["value"]), row


def census(variant, most):
    """Return the table's counts of graphs, by n and any further number in the description."""
    rows = (row for row in TABLE if row["variant"] == f"count:{variant}")
    counts = {
        tuple(map(int, re.findall(r"=(\d+)", row["graph"]))): int(row["value"]) for row in rows
    }
    return {key: count for key, count in counts.items() if key[0] <= most}


@pytest.mark.usefixtures("shared")
def test_tournaments_by_dimension():
    graphs = (nx.DiGraph(list(arcs)) for n in range(2, 8) for arcs in named.tournaments(n))
    assert Counter((len(G), md.metric_dimension(G)) for G in graphs) == census(
        "tournaments_by_directed", 7
    )


@pytest.mark.usefixtures("shared")
def test_identities_between_the_dimensions():
    equal, additive = Counter(), Counter()
    for G in (G for n in range(3, 8) for G in connected(n)):
        plain, edge, mixed = (md.solve(G, variant=v).size for v in ("metric", "edge", "mixed"))
        equal[(len(G),)] += plain == edge == mixed
        additive[(len(G),)] += plain + edge == mixed
    assert +equal == census("graphs_dim=edim=mdim", 7)
    assert +additive == census("graphs_mdim=dim+edim", 7)
