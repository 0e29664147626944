import itertools
import random
import subprocess
import sys
import threading
from concurrent.futures import ProcessPoolExecutor, ThreadPoolExecutor
from multiprocessing import get_context

import metricdim as md
import networkx as nx
import numpy as np
import pytest
import rustworkx as rx
from metricdim import _core

from .helpers import ATLAS, brute_force, hard_graph, line_of, resolves, wait_until


def test_every_graph_of_up_to_seven_vertices_matches_brute_force():
    by_line = md.solve_many(map(line_of, ATLAS))
    for G, a, b in zip(ATLAS, md.solve_many(ATLAS), by_line, strict=True):
        assert a == b == md.Solution(a.landmarks, a.size, a.size, "optimal")
        assert a.size == brute_force(G)
        assert resolves(G, a.landmarks)


def test_molecules(shared):
    rows = [line.split("\t") for line in (shared / "molecules.tsv").read_text().splitlines()[1:]]
    assert [s.size for s in md.solve_many(row[0] for row in rows)] == [int(r[1]) for r in rows]


@pytest.mark.parametrize("order", [0, 1, 2, 3, 4, 13, 62, 63, 64])
def test_graphs_are_packed_as_networkx_writes_them(order):
    G = nx.gnp_random_graph(order, 0.4, seed=order)
    assert _core.line_of_adjacency(G._adj, False) == line_of(G).encode()
    D = nx.gnp_random_graph(order, 0.4, seed=order, directed=True)
    _, directed, arcs = _core.decode_graph6(
        _core.line_of_adjacency(D._adj, True).decode(), (99, 9999)
    )
    assert directed
    assert sorted(map(tuple, arcs.tolist())) == sorted(D.edges)


def test_every_kind_of_graph_answers_in_its_own_terms():
    holed = rx.generators.path_graph(5)
    holed.remove_node(0)
    graphs = [
        nx.grid_2d_graph(3, 4),  # its neighbours equal its vertices, but are other objects
        nx.grid_2d_graph(9, 9),
        nx.grid_2d_graph(4, 4).subgraph([(0, 0), (0, 1), (1, 1)]),
        nx.MultiGraph([("a", "b"), ("a", "b"), ("b", "b"), ("b", "c")]),
        nx.DiGraph([(2, 1), (0, 1), (3, 1)]),
        holed,
        [("x", "y"), ("y", "z"), ("z", "x")],
        {"p": ["q"], "r": ["q"], "s": ["q"]},
        nx.to_numpy_array(nx.petersen_graph()),
        md.DistanceMatrix([[0, 2, 2], [2, 0, 1], [2, 1, 0]], vertices="abc"),
        md.Graph("uvw", np.array([[0, 1], [1, 2]], np.uint32)),
    ]
    for G, solution in zip(graphs, md.solve_many(graphs), strict=True):
        assert solution.size == md.metric_dimension(G)
        assert md.is_resolving_set(G, solution.landmarks)


def test_lines_of_all_three_formats():
    lines = [b">>graph6<<C~\n", ":Fa@x^", "&DI?AO?", line_of(nx.cycle_graph(70))]
    arcs = nx.DiGraph([(0, 2), (0, 4), (3, 1), (3, 4)])
    sizes = [3, brute_force(nx.from_sparse6_bytes(b":Fa@x^")), brute_force(arcs), 2]
    assert [s.size for s in md.solve_many(lines)] == sizes


@pytest.mark.parametrize(
    "options",
    [
        *({"variant": v} for v in ("edge", "mixed", "local", "strong", "doubly", "multiset")),
        {"redundancy": 2},
        {"redundancy": 10**30},
        {"truncate": 2},
        {"variant": "doubly", "truncate": 2, "redundancy": 2},
        {"required": [1], "candidates": [0, 1, 2, 3]},
        {"cost": {0: 0.5, 1: 3}},
        {"weight": "length", "truncate": 2.5},
        {"ebc_bound": 1},
        {"non_gate": [0]},
        {"start": [0, 1]},
    ],
    ids=str,
)
def test_options_mean_what_they_mean_in_solve(options):
    rng = random.Random(1)
    graphs = [G.copy() for G in ATLAS[:8] + ATLAS[8::13]]
    graphs += [nx.gnp_random_graph(5, 0.5, seed=seed, directed=True) for seed in range(20)]
    for G in graphs:
        nx.set_edge_attributes(G, {edge: rng.randint(1, 3) for edge in G.edges}, "length")
    problem = {key: value for key, value in options.items() if key != "start"}
    for G, found in zip(graphs, md.solve_many(graphs, errors="yield", **options), strict=True):
        try:
            wanted = md.solve(G, **options)
        except md.MetricDimError as error:
            wanted = error
        assert type(found) is type(wanted)
        if isinstance(wanted, md.Solution):
            assert (found.cost, found.status, found.problem) == (
                wanted.cost,
                "optimal",
                wanted.problem,
            )
            assert md.is_resolving_set(G, found.landmarks, **problem)


def test_an_iterator_of_required_vertices_serves_every_graph():
    solutions = md.solve_many([nx.path_graph(5)] * 3, required=iter([2]))
    assert [(s.size, 2 in s.landmarks) for s in solutions] == [(2, True)] * 3


def test_a_generator_may_change_one_graph_again_and_again():
    def stars():
        G = nx.star_graph(2)
        for leaf in range(3, 80):
            G.add_edge(0, leaf)
            yield G

    assert [s.size for s in md.solve_many(stars())] == list(range(2, 79))


def test_endless_input_is_read_a_bounded_way_ahead():
    read = itertools.count()
    solutions = md.solve_many(("C~" for _ in read), threads=2)
    assert {s.size for s in itertools.islice(solutions, 100_000)} == {3}
    assert next(read) < 150_000


def test_a_bad_graph_raises_in_its_turn():
    solutions = md.solve_many(["Bw"] * 500 + ["B"] + ["Bw"] * 500)
    assert len(list(itertools.islice(solutions, 500))) == 500
    with pytest.raises(md.InvalidInput, match=r"graph 500: .*3 vertices need 1 char"):
        next(solutions)


def test_errors_can_be_yielded():
    graphs = ["Bw", "", 7, nx.star_graph("cxyz"), md.InvalidInput("unread"), "é", "A_"]
    results = list(md.solve_many(graphs, errors="yield", redundancy=3))
    kinds = [md.Infeasible, md.InvalidInput, md.InvalidInput, md.Infeasible, md.InvalidInput]
    assert list(map(type, results[:5])) == kinds
    assert all(str(error).startswith(f"graph {i}: ") for i, error in enumerate(results))
    assert set(results[3].pair) < set("xyz")


def test_what_precedes_a_failure_of_the_iterable_is_yielded():
    def graphs():
        yield from ["Bw"] * 100
        raise KeyError("mine")

    solutions = md.solve_many(graphs())
    assert len(list(itertools.islice(solutions, 100))) == 100
    with pytest.raises(KeyError, match="mine"):
        next(solutions)


def test_a_graph_that_runs_out_of_time_keeps_its_place():
    graphs = ["Bw"] * 300 + [hard_graph()] + ["C~"] * 300
    solutions = list(md.solve_many(graphs, time_limit=0.4))
    late = solutions.pop(300)
    assert late.status == "time_limit"
    assert resolves(graphs[300], late.landmarks)
    assert [s.size for s in solutions] == [2] * 300 + [3] * 300


def test_closing_a_sweep_ends_its_searches():
    before = set(threading.enumerate())
    solutions = md.solve_many(["Bw"] + [hard_graph()] * 3, threads=2)
    assert next(solutions).size == 2
    solutions.close()
    wait_until(
        lambda: not any(t.name.startswith("metricdim") for t in {*threading.enumerate()} - before)
    )


def test_python_can_exit_in_the_middle_of_a_sweep():
    code = f"import metricdim as md; s = md.solve_many(['Bw', {line_of(hard_graph())!r}]); next(s)"
    done = subprocess.run([sys.executable, "-c", code], capture_output=True, timeout=60)
    assert (done.returncode, done.stderr) == (0, b"")


def test_progress(capsys):
    counts = []
    assert len(list(md.solve_many(ATLAS, progress=counts.append))) == counts[-1]
    assert counts == sorted(set(counts))
    list(md.solve_many(ATLAS, progress=True))
    assert "graphs" in capsys.readouterr().err


class Anonymous:
    """A vertex that no copy equals."""


@pytest.mark.parametrize("kind", ["threads", "processes"])
def test_standard_executors(kind):
    paths = [nx.path_graph([Anonymous() for _ in range(n)]) for n in (5, 100)]
    graphs = [*ATLAS, *paths]
    pool = (
        ThreadPoolExecutor(2) if kind == "threads" else ProcessPoolExecutor(2, get_context("spawn"))
    )
    with pool:
        assert list(md.solve_many(graphs, pool)) == list(md.solve_many(graphs))
    with pytest.raises(md.MetricDimError, match=r"from index 0 on were not solved.*shutdown"):
        list(md.solve_many(graphs, pool))


@pytest.mark.parametrize(
    ("graphs", "options", "words"),
    [
        ("graphs.g6", {}, "read_graphs"),
        (nx.path_graph(3), {}, "use solve"),
        ({"a": nx.path_graph(3)}, {}, "values"),
        (None, {}, "iterable"),
        ([], {"errors": "ignore"}, "errors"),
        ([], {"variant": "nope"}, "variant"),
        ([], {"varient": "edge"}, "varient"),
        ([], {"time_limit": -1}, "time_limit"),
        ([], {"threads": 0}, "threads"),
        ([], {"truncate": 0}, "truncate"),
        ([], {"progress": "yes"}, "progress"),
        ([], {"executor": "tcp://127.0.0.1:8786"}, "Client"),
    ],
)
def test_bad_arguments_are_refused_at_the_call(graphs, options, words):
    with pytest.raises(md.InvalidInput, match=words):
        md.solve_many(graphs, **options)
