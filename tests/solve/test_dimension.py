"""The plain metric dimension."""

from random import Random

import metricdim as md
import networkx as nx
import pytest
from agreement import assert_solves
from generators import atlas, glued, graph6, network, shuffled, social, symmetric
from oracle import Problem
from reference_data import read_table

NETWORKS = {
    row["name"]: int(row["dimension"])
    for row in read_table("graphs/answers.tsv")
    if row["name"].startswith(("water-", "power-", "telecom-", "road-"))
}


def test_every_graph_of_up_to_seven_vertices():
    for G in atlas():
        problem = Problem(G)
        assert_solves(G, problem=problem)
        assert_solves(G, problem=problem, _without=("tiny",))


def test_graphs_rich_in_cut_vertices_legs_and_twins():
    rng = Random(0)
    for _ in range(300):
        G = glued(rng, rng.randint(8, 14))
        problem = Problem(G)
        assert_solves(G, problem=problem)
        assert_solves(G, problem=problem, _without=("tiny",))


@pytest.mark.parametrize(
    ("G", "dimension"),
    [
        (nx.empty_graph(0), 0),
        (nx.empty_graph(1), 0),
        (nx.empty_graph(500), 499),
        (nx.path_graph(500), 1),
        (nx.cycle_graph(500), 2),
        (nx.cycle_graph(501), 2),
        (nx.complete_graph(130), 129),
        (nx.grid_2d_graph(30, 40), 2),
        (
            nx.disjoint_union_all([nx.petersen_graph(), nx.path_graph(90), nx.empty_graph(3)]),
            3 + 1 + 2,
        ),
    ],
    ids=str,
)
def test_graphs_without_an_amalgamation_vertex(G, dimension):
    assert md.metric_dimension(G) == len(md.metric_basis(G)) == dimension


@pytest.mark.parametrize("make", [glued, network, social])
def test_names_and_order_do_not_matter(make):
    rng = Random(1)
    G = make(rng, 90)
    namings = (range(90), [f"v{i}" for i in range(90)], [(i, -i) for i in range(90)])
    assert {md.metric_dimension(shuffled(G, rng, names)) for names in namings} == {
        md.metric_dimension(G)
    }


@pytest.mark.parametrize(
    ("make", "n"), [(glued, 2000), (network, 600), (social, 120), (symmetric, 36)]
)
def test_threads_and_seeds_keep_the_dimension_and_a_rerun_keeps_the_landmarks(make, n):
    G = make(Random(2), n)
    sizes = set()
    for threads, seed in [(1, 0), (2, 0), (2, 7), (5, 1)]:
        first, *again = (md.solve(G, threads=threads, seed=seed) for _ in range(3))
        assert again == [first, first]
        sizes.add(first.size)
    assert len(sizes) == 1


def test_a_parallel_search_repeats_its_landmarks():
    G = nx.gnp_random_graph(44, 0.5, seed=3)
    assert len({md.solve(G, threads=4).landmarks for _ in range(5)}) == 1


@pytest.mark.parametrize("name", NETWORKS or ["absent"])
def test_real_networks(shared, name):
    G = nx.read_edgelist(shared / "graphs" / f"{name}.edges")
    solution = md.solve(G)
    assert (solution.size, solution.lower_bound, solution.optimal) == (
        NETWORKS[name],
        NETWORKS[name],
        True,
    )
    if len(G) < 1500:
        rows = [nx.single_source_shortest_path_length(G, w) for w in solution.landmarks]
        assert len({tuple(row[v] for row in rows) for v in G}) == len(G)


@pytest.mark.usefixtures("shared")
def test_molecules():
    rows = read_table("molecules.tsv")
    assert rows
    for row in rows:
        assert md.metric_dimension(graph6(row["graph6"])) == int(row["dimension"]), row
