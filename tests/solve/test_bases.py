"""Listing and counting all bases."""

from itertools import islice
from random import Random

import metricdim as md
import networkx as nx
import pytest
from agreement import assert_enumerates
from generators import any_problem, atlas, glued, shuffled, symmetric


def test_every_graph_of_up_to_six_vertices():
    for G in atlas(6):
        assert_enumerates(G)


@pytest.mark.parametrize("make", [glued, symmetric])
def test_twins_legs_and_symmetry_lose_no_basis(make):
    rng = Random(0)
    for _ in range(100):
        assert_enumerates(make(rng, rng.randint(7, 12)), threads=rng.randint(1, 3))


def test_random_options():
    rng = Random(1)
    for _ in range(500):
        assert_enumerates(*any_problem(rng, 9))


def test_random_options_without_listing_all_rows():
    rng = Random(4)
    for _ in range(300):
        assert_enumerates(*any_problem(rng, 9), _without=("all_rows",))


def test_a_grid_has_too_many_rows_to_list_and_four_bases():
    corners = [(0, 0), (0, 29), (29, 29), (29, 0)]
    sides = {frozenset([corners[i - 1], corners[i]]) for i in range(4)}
    assert set(map(frozenset, md.all_bases(nx.grid_2d_graph(30, 30)))) == sides


def test_counting_multiplies_over_independent_parts():
    assert md.count_bases(nx.balanced_tree(3, 6)) == 3**243


def test_listing_is_lazy():
    G = nx.balanced_tree(3, 6)
    bases = set(islice(md.all_bases(G), 5))
    assert len(bases) == 5
    assert all(len(basis) == 2 * 243 and md.is_resolving_set(G, basis) for basis in bases)


def test_the_karate_club_has_as_many_bases_as_are_listed():
    G = nx.karate_club_graph()
    bases = set(md.all_bases(G))
    assert len(bases) == md.count_bases(G) == md.count_bases(shuffled(G, Random(2)))
    assert {len(basis) for basis in bases} == {11}


def test_bases_split_by_whether_they_hold_a_vertex():
    rng = Random(3)
    for _ in range(10):
        G = glued(rng, 45, largest_block=10)
        basis = md.metric_basis(G)
        v, parts = rng.choice(basis), 0
        for options in ({"required": [v]}, {"candidates": set(G) - {v}}):
            if md.solve(G, **options).size == len(basis):
                parts += md.count_bases(G, **options)
        assert parts == md.count_bases(G)


@pytest.mark.parametrize("variant", ["metric", "multiset"])
def test_the_time_limit_ends_a_count_of_countless_quick_steps(variant):
    G = nx.random_regular_graph(3, 50, seed=1) if variant == "metric" else nx.path_graph(40)
    with pytest.raises(md.NotProven):
        md.count_bases(G, variant=variant, cost=dict.fromkeys(G, 0), time_limit=0.2)


def test_many_connected_components_multiply():
    triangles = [(3 * t + i, 3 * t + (i + 1) % 3) for t in range(5000) for i in range(3)]
    assert md.count_bases(triangles) == 3**5000
