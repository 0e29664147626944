"""Checking a given set, and locating a vertex from its distances."""

from random import Random

import metricdim as md
import networkx as nx
import pytest
from agreement import case
from generators import any_graph, any_problem, glued, network, pose
from oracle import Problem


def assert_checks(G, options, problem, landmarks):
    with case(G, options, landmarks):
        assert md.is_resolving_set(G, landmarks, **options) == problem.accepts(landmarks)
        pair = md.unresolved_pair(G, landmarks, **options)
        assert (pair is None) == problem.survives(frozenset(landmarks), problem.redundancy - 1)
        assert pair is None or problem.confuses(landmarks, pair)


def test_random_sets_under_random_options():
    rng = Random(0)
    for _ in range(500):
        G, options = any_problem(rng)
        problem = Problem(G, **options)
        for share in () if problem.meaningless else (0.2, 0.5, 0.9):
            assert_checks(G, options, problem, [v for v in G if rng.random() < share])


@pytest.mark.parametrize("make", [glued, network])
def test_sets_near_a_basis_of_a_large_graph(make):
    rng = Random(1)
    for n in (40, 70, 130, 300):
        G = make(rng, n)
        problem, basis = Problem(G), md.metric_basis(G)
        assert not md.is_resolving_set(G, basis[1:])
        for _ in range(25):
            moved = rng.choice(basis)
            assert_checks(G, {}, problem, list({*basis, rng.choice(list(G[moved]))} - {moved}))


def test_a_repeated_landmark_counts_once():
    assert not md.is_resolving_set(nx.path_graph(3), [0, 0], redundancy=2)


@pytest.mark.parametrize(
    "check", [md.is_resolving_set, md.unresolved_pair, md.distance_codes, md.gates]
)
def test_an_unknown_vertex_is_refused(check):
    with pytest.raises(md.InvalidInput, match="99"):
        check(nx.path_graph(3), [0, 99])


@pytest.mark.parametrize("variant", ["metric", "edge", "mixed", "multiset"])
def test_codes_and_locating(variant):
    rng = Random(variant)
    for _ in range(50):
        features = [f for f in ("directed", "weight", "truncate") if rng.random() < 0.3]
        G, options = pose(any_graph(rng, rng.randint(3, 9)), rng, [*features, variant])
        problem, landmarks = Problem(G, **options), rng.sample(list(G), 3)
        with case(G, options, landmarks):
            codes = md.distance_codes(G, landmarks, **options)
            assert len(codes) == len(problem.items)
            for name, code in codes.items():
                assert code == tuple(map(float, problem.code(landmarks, problem.item(name))))
                fitting = [other for other in codes if codes[other] == code]
                assert md.locate(G, landmarks, code, **options) == fitting


def test_locating_within_a_tolerance():
    G = nx.path_graph(9)
    assert md.locate(G, [0, 8], [3, 3]) == []
    assert md.locate(G, [0, 8], [3, 4], tolerance=1) == [3, 4]


def test_locating_needs_one_distance_for_each_landmark():
    with pytest.raises(md.InvalidInput):
        md.locate(nx.path_graph(4), [0, 3], [1])
