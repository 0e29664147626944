"""Graphs beyond brute force, against an integer programme."""

from random import Random

import integer_programme
import metricdim as md
import networkx as nx
import pytest
from agreement import assert_solves
from generators import glued, network, pose, social, symmetric, with_lengths
from metricdim._core import TECHNIQUES
from oracle import Problem


def blocks(rng, n):
    return glued(rng, n, largest_block=25)


def dense(rng, n):
    return nx.gnp_random_graph(n, rng.uniform(0.2, 0.8), seed=rng)


def cubic(rng, n):
    return nx.random_regular_graph(3, n - n % 2, seed=rng)


def assert_matches(G, options, rng):
    problem = Problem(G, **options)
    optimum = None if problem.meaningless else integer_programme.optimum(problem)
    assert_solves(G, options, optimum, problem)
    # Without a technique the search may be slow, but its bounds must still be true.
    for time_limit in (0, 0.002, 0.1, 0.1):
        off = tuple(rng.sample(TECHNIQUES, 2))
        assert_solves(G, options, optimum, problem, time_limit=time_limit, _without=off)


@pytest.mark.parametrize(
    ("make", "sizes"),
    [
        (network, (30, 63, 64, 65, 100, 128, 129, 150)),
        (blocks, (30, 50, 70, 90, 120, 150)),
        (social, (25, 40, 55, 70, 90)),
        (symmetric, (20, 20, 21, 22, 24, 24)),
        (dense, (20, 21)),
        (cubic, (20, 26)),
    ],
)
def test_the_plain_problem(make, sizes):
    rng = Random(0)
    for n in sizes:
        assert_matches(make(rng, n), {}, rng)


@pytest.mark.parametrize(
    "features",
    [
        *("edge", "mixed", "local", "strong", "doubly"),
        *("redundancy", "truncate", "required candidates", "cost", "weight", "directed"),
        *("edge redundancy", "doubly redundancy", "redundancy cost", "strong cost"),
        *("mixed directed", "local truncate cost", "doubly weight required"),
    ],
)
def test_options(features):
    rng = Random(features)
    for make, n in [(network, 70), (blocks, 45), (social, 30)]:
        G, options = pose(make(rng, n), rng, features.split())
        if "weight" in options:
            G = with_lengths(G, rng, (1, 1, 2, 3))
        assert_matches(G, options, rng)


# Grids need 2. Prisms need 2 if the cycle is odd, else 3; tori 3 if a cycle is odd, else 4.
@pytest.mark.parametrize("without", [(), ("guess",), ("near_rows",)], ids=str)
@pytest.mark.parametrize(
    ("make", "dimension"),
    [
        (lambda: nx.grid_2d_graph(14, 17), 2),
        (lambda: nx.ladder_graph(140), 2),
        (lambda: nx.circular_ladder_graph(101), 2),
        (lambda: nx.circular_ladder_graph(140), 3),
        (lambda: nx.grid_2d_graph(15, 16, periodic=True), 3),
        (lambda: nx.grid_2d_graph(14, 16, periodic=True), 4),
    ],
)
def test_lattices(make, dimension, without):
    assert md.metric_dimension(make(), _without=without) == dimension


def test_a_large_grid_is_settled_from_its_corners():
    assert md.solve(nx.grid_2d_graph(120, 150), time_limit=0).optimal
