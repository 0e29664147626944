"""The benchmark's peers for inexact readings against brute force: a wrong peer misleads."""

import random
from itertools import combinations

import networkx as nx
import pytest

pytest.importorskip("psutil")
pytest.importorskip("pysat")

from benches.peers import greedy, rc2_inexact

each_variant = pytest.mark.parametrize("variant", ["metric", "doubly"])


def small_networks(count):
    rng = random.Random(0)
    for _ in range(count):
        n = rng.randint(2, 8)
        G = nx.Graph((v, rng.randrange(v)) for v in range(1, n))
        G.add_edges_from(rng.sample(range(n), 2) for _ in range(rng.randrange(4)))
        nx.set_edge_attributes(G, {edge: rng.randint(1, 9) for edge in G.edges}, "length")
        distance = dict(nx.all_pairs_dijkstra_path_length(G, weight="length"))
        yield G, distance, rng.randrange(3), rng.randrange(12)


def confused(distance, sensors, variant, tolerance):
    """The distance between the vertices of each pair that the sensors confuse."""
    found = []
    for u, v in combinations(distance, 2):
        gaps = [distance[w][u] - distance[w][v] for w in sensors] or [0]
        if variant == "doubly":
            apart = max(gaps) - min(gaps) > 4 * tolerance
        else:
            apart = max(map(abs, gaps)) > 2 * tolerance
        found += [] if apart else [distance[u][v]]
    return found


def radius(*arguments):
    return max(confused(*arguments), default=0)


@each_variant
def test_rc2_finds_the_fewest_sensors(variant):
    for G, distance, tolerance, relax in small_networks(200):
        options = {"variant": variant, "tolerance": tolerance, "relax": relax, "weight": "length"}
        subsets = (S for size in range(len(G) + 1) for S in combinations(G, size))
        best = next((S for S in subsets if radius(distance, S, variant, tolerance) <= relax), None)
        if best is None:
            with pytest.raises(ValueError, match="whatever the sensors"):
                rc2_inexact.solve(G, 1, **options)
            continue
        answer = rc2_inexact.solve(G, 1, **options)
        assert answer.cost == len(answer.landmarks) == len(best)
        assert radius(distance, answer.landmarks, variant, tolerance) <= relax


@each_variant
def test_greedy_states_its_radius_and_takes_the_best_step(variant):
    for G, distance, tolerance, _ in small_networks(100):
        curve = greedy.place(G, 1, 4, variant=variant, tolerance=tolerance, weight="length").curve
        assert [len(point.landmarks) for point in curve] == [1, 2, 3, 4]
        for point in curve:
            assert point.cost == radius(distance, point.landmarks, variant, tolerance)
        # Both greedy rules start alike, so the step after that start is the best possible.
        start = curve[variant == "doubly"].landmarks
        best = min(radius(distance, [*start, w], variant, tolerance) for w in G)
        assert curve[len(start)].cost == best
