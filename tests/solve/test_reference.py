"""The paper's algorithm in pure Python."""

from math import inf
from random import Random

import metricdim as md
import networkx as nx
import pytest
from agreement import case
from generators import atlas, glued
from oracle import Problem


def assert_right(G, bound):
    problem = Problem(G, ebc_bound=bound)
    with case(G, bound):
        if problem.optimum == inf:
            with pytest.raises(md.Infeasible):
                md.reference.metric_basis(G, ebc_bound=bound)
        else:
            basis = md.reference.metric_basis(G, ebc_bound=bound)
            assert problem.accepts(basis)
            assert len(basis) == problem.optimum


def test_every_small_graph():
    for G in atlas():
        assert_right(G, None)


@pytest.mark.parametrize("bound", [None, 0, 1, 2])
def test_graphs_with_cut_vertices(bound):
    rng = Random(bound or 0)
    for _ in range(100):
        assert_right(glued(rng, rng.randint(6, 11)), bound)


@pytest.mark.parametrize("bound", [None, 3])
def test_the_solver_agrees_on_large_graphs_of_small_components(bound):
    rng = Random(1)
    for _ in range(15):
        G = glued(rng, rng.randint(30, 400))
        with case(G, bound):
            try:
                expected = len(md.reference.metric_basis(G, ebc_bound=bound))
            except md.Infeasible:
                assert not md.is_ebc_bounded(G, bound)
            else:
                assert md.solve(G, ebc_bound=bound).size == expected


def test_a_deep_tree_needs_no_recursion():
    triangles = nx.Graph()
    for v in range(0, 6000, 2):
        nx.add_cycle(triangles, [v, v + 1, v + 2])
    assert md.reference.metric_dimension(triangles) == md.metric_dimension(triangles)


@pytest.mark.parametrize("bound", [-1, 1.5, "2", True])
def test_a_bad_bound_is_refused(bound):
    with pytest.raises(md.InvalidInput, match="ebc_bound"):
        md.reference.metric_basis(nx.cycle_graph(4), ebc_bound=bound)


def test_a_directed_graph_is_refused():
    with pytest.raises(md.InvalidInput, match="directed"):
        md.reference.metric_dimension(nx.DiGraph([(0, 1)]))
