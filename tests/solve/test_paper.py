"""The paper's notions, its corollary, and the places where it misleads."""

from math import inf
from random import Random

import metricdim as md
import networkx as nx
import oracle
import pytest
from agreement import assert_solves, case
from generators import any_graph, atlas, glued, graph6
from oracle import Problem

TIGHT = nx.Graph([("a", 1), ("a", 2), ("b", 3), ("b", 4), ("a", 5), ("b", 5), (5, 6)])

solvers = pytest.mark.parametrize("solver", [md, md.reference], ids=["core", "reference"])


def seeded(count, fewest, most):
    rng = Random(count)
    return [glued(rng, rng.randint(fewest, most)) for _ in range(count)]


def plain(node):
    """Name a tree node as the oracle does."""
    return (node.kind, frozenset(node.vertices)) if hasattr(node, "kind") else node


def test_decompose():
    for G in atlas() + seeded(60, 8, 60):
        with case(G):
            tree = md.decompose(G)
            expected = oracle.components(G)
            assert set(map(plain, tree.components)) == expected
            assert sum(len(c.vertices) for c in tree.components) == sum(
                len(vs) for _, vs in expected
            )
            assert sorted(tree.amalgamation_vertices) == sorted(
                oracle.amalgamation_vertices(expected)
            )


def test_gates():
    rng = Random(0)
    for G in filter(nx.is_connected, (any_graph(rng, rng.randint(2, 12)) for _ in range(300))):
        landmarks, d = rng.sample(list(G), rng.randint(1, min(len(G), 4))), oracle.distances(G)
        with case(G, landmarks):
            assert md.gates(G, landmarks) == [v for v in G if oracle.is_gate(d, landmarks, v)]


@pytest.mark.parametrize("bound", [None, 0, 1, 2])
def test_alpha_and_beta_at_every_root(bound):
    for G in seeded(50, 5, 11):
        optimum = oracle.dimension(G, ebc_bound=bound)
        for root in oracle.amalgamation_vertices(oracle.components(G)):
            with case(G, root, bound):
                h = md.alpha_beta(G, root=root, ebc_bound=bound)
                assert {plain(node): pair for node, pair in h.items()} == oracle.alpha_beta(
                    G, root, bound
                )
                assert h[root][1] - 1 == optimum


def test_the_dimension_of_a_large_graph_does_not_depend_on_the_root():
    G = glued(Random(1), 150, largest_block=20)
    betas = {md.alpha_beta(G, root=v)[v][1] for v in md.decompose(G).amalgamation_vertices}
    assert betas == {md.metric_dimension(G) + 1}


def test_the_root_must_be_an_amalgamation_vertex():
    with pytest.raises(md.InvalidInput, match="amalgamation"):
        md.alpha_beta(TIGHT, root=6)


@pytest.mark.parametrize(
    "graphs", [atlas(), seeded(100, 8, 11)], ids=["every small graph", "glued"]
)
def test_the_corollary(graphs):
    for G in graphs:
        problem = Problem(G)
        # The least size of a resolving set, for each greatest number of its vertices in one EBC.
        least = {}
        for landmarks in oracle.subsets(list(G)):
            most = problem.most_in_an_ebc(landmarks)
            if most not in least and problem.resolves(landmarks):
                least[most] = len(landmarks)
        with case(G):
            assert md.smallest_ebc_bound(G) == min(least)
        for k in range(
            max(0, min(least) - 1), min(least, key=lambda most: (least[most], most)) + 1
        ):
            optimum = min((size for most, size in least.items() if most <= k), default=inf)
            problem.ebc_bound = k
            assert_solves(G, {"ebc_bound": k}, optimum, problem)
            with case(G, k):
                assert md.is_ebc_bounded(G, k) == (optimum < inf)
                assert md.is_minimum_ebc_bounded(G, k) == (optimum == min(least.values()))


@solvers
def test_a_child_is_closed_where_its_vertex_is_a_gate(solver):
    assert solver.metric_dimension(graph6("E?bw")) == 3  # 4 as the paper's proof is printed


@solvers
@pytest.mark.parametrize("G", [nx.path_graph(5), nx.bull_graph()], ids=["path", "hooked legs"])
def test_a_graph_with_cut_vertices_may_have_no_amalgamation_vertex(solver, G):
    assert md.decompose(G).amalgamation_vertices == ()
    assert md.alpha_beta(G) == {}
    assert solver.metric_dimension(G) == oracle.dimension(G)


@solvers
def test_the_bound_counts_no_virtual_landmark(solver):
    G = graph6("DC{")
    assert len(solver.metric_basis(G, ebc_bound=1)) == solver.metric_dimension(G) == 2


@solvers
def test_the_bound_counts_landmarks_on_hooked_legs(solver):
    net = nx.Graph([(0, 1), (1, 2), (2, 0), (0, 3), (1, 4), (2, 5)])
    assert md.is_resolving_set(net, [3, 4])
    with pytest.raises(md.Infeasible):
        solver.metric_basis(net, ebc_bound=1)


def test_under_a_bound_alpha_can_be_infinite_while_beta_is_finite():
    G = nx.star_graph(2)
    nx.add_cycle(G, [0, 3, 4, 5])
    G.add_edge(4, 6)
    expected = oracle.alpha_beta(G, 0, ebc_bound=1)
    assert any(alpha == inf > beta for alpha, beta in expected.values())
    assert {plain(node): h for node, h in md.alpha_beta(G, root=0, ebc_bound=1).items()} == expected


@solvers
def test_a_bounded_optimum_can_exceed_the_dimension(solver):
    G = graph6("I???CBwXw")
    assert len(solver.metric_basis(G, ebc_bound=1)) == oracle.dimension(G, ebc_bound=1) == 5
    assert solver.metric_dimension(G) == 4


def test_a_bounded_optimum_is_not_called_the_metric_dimension():
    G = graph6("I???CBwXw")
    assert md.solve(G, ebc_bound=1).problem != md.solve(G).problem
    with pytest.raises(md.InvalidInput, match="ebc_bound"):
        md.metric_dimension(G, ebc_bound=1)
    assert md.is_ebc_bounded(G, 1)
    assert not md.is_minimum_ebc_bounded(G, 1)


def test_the_tight_example():
    assert md.metric_dimension(TIGHT) == 2
    assert md.solve(TIGHT, required=[5]).size == 3
    assert md.solve(TIGHT, non_gate=[5]).size == 4
    assert md.alpha_beta(TIGHT, root=5)[5] == (4, 3)
    assert set(map(frozenset, md.all_bases(TIGHT))) == {
        frozenset((u, v)) for u in (1, 2) for v in (3, 4)
    }
    assert 5 in md.gates(TIGHT, [1, 3, 5])
    assert 5 not in md.gates(TIGHT, [1, 3, 5, 6])
