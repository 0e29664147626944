"""Interrupts, processes, threads and extreme sizes.

The waits here only tell a hang from an answer. They do not measure speed.
"""

import os
import pickle
import signal
import subprocess
import sys
import threading
import time
from concurrent.futures import ThreadPoolExecutor
from random import Random
from subprocess import PIPE

import metricdim as md
import networkx as nx
import pytest
from agreement import assert_solves
from generators import glued, network, with_lengths

posix = pytest.mark.skipif(os.name != "posix", reason="needs signals and fork")

# Runs the calls on its stdin. `solve` is under way once it has a set, any other call at once.
INTERRUPTED = """
import itertools, signal, sys, time, networkx as nx, metricdim as md
signal.signal(signal.SIGINT, signal.default_int_handler)
dense = nx.gnp_random_graph(200, 0.5, seed=0)
sparse = nx.random_regular_graph(4, 600, seed=0)
huge = [(v, (v * v + step) % 150_001) for v in range(150_001) for step in (1, 2, 3)]

class Endless:
    def read(self, size):
        time.sleep(0.001)
        return b"1 2\\n" * 1000

def solve(G, **options):
    said = []
    def progress(report):
        if report.cost < len(G) and not said:
            said.append(print("under way", flush=True))
    md.solve(G, progress=progress, **options)

for call in sys.stdin:
    try:
        if not call.startswith("solve"):
            print("under way", flush=True)
        eval(call)
    except KeyboardInterrupt as interrupt:
        s = getattr(interrupt, "solution", None)
        afterwards = md.metric_dimension(nx.hypercube_graph(5), threads=2)
        print(afterwards, s and s.status, s and s.lower_bound < s.cost, flush=True)
"""

IN_PROCESSES = """
import multiprocessing, sys, networkx as nx, metricdim as md
from functools import partial
solve = partial(md.solve, threads=2)
G = nx.gnp_random_graph(40, 0.5, seed=0)
expected = solve(G)  # the parent's threads now exist, and a forked child lacks them
with multiprocessing.get_context(sys.argv[1]).Pool(1) as pool:
    print(pool.map_async(solve, [G, G]).get(60) == [expected, expected] == [solve(G), solve(G)])
"""


@pytest.fixture(scope="module")
def python():
    """An interpreter that runs `INTERRUPTED`, and is killed if it hangs."""
    command = [sys.executable, "-c", INTERRUPTED]
    with subprocess.Popen(command, stdin=PIPE, stdout=PIPE, text=True, bufsize=1) as process:
        watchdog = threading.Timer(120, process.kill)
        watchdog.start()
        yield process
        watchdog.cancel()
        process.kill()


@posix
@pytest.mark.parametrize(
    "call",
    [
        "solve(dense)",
        "solve(dense, threads=1)",
        "solve(sparse, truncate=2)",
        "solve(nx.disjoint_union(dense, sparse), redundancy=2)",
        "md.solve(sparse, variant='multiset')",
        "md.solve(huge)",
        "md.solve(huge, variant='edge')",
        "md.count_bases(dense)",
        "next(md.all_bases(dense))",
        "md.smallest_ebc_bound(dense)",
        "solve(dense, redundancy=60)",
        "list(md.solve_many(itertools.repeat('Bw')))",
        "list(md.solve_many([dense, dense]))",
        "md.read_graph(Endless())",
    ],
)
def test_ctrl_c_stops_an_endless_call_and_python_stays_usable(python, call):
    print(call, file=python.stdin)
    assert python.stdout.readline() == "under way\n"
    time.sleep(0.2)
    python.send_signal(signal.SIGINT)
    expected = "4 interrupted True" if call.startswith("solve") else "4 "
    assert python.stdout.readline().startswith(expected)


@pytest.mark.parametrize("method", [pytest.param("fork", marks=posix), "spawn"])
def test_in_child_processes(method):
    command = [sys.executable, "-c", IN_PROCESSES, method]
    assert subprocess.check_output(command, text=True, timeout=90).strip() == "True"


def test_from_several_threads_at_once():
    rng = Random(0)
    graphs = [network(rng, 300) for _ in range(4)] + [nx.gnp_random_graph(36, 0.5, seed=0)]
    expected = [md.solve(G, threads=2) for G in graphs]
    with ThreadPoolExecutor(6) as pool:
        assert list(pool.map(lambda G: md.solve(G, threads=2), graphs * 4)) == expected * 4


def test_an_executor_gives_the_same_dimension():
    G = glued(Random(1), 600, largest_block=30)
    with ThreadPoolExecutor(2) as pool:
        assert md.metric_dimension(G, executor=pool) == md.metric_dimension(G)


def test_results_pickle():
    G = nx.bull_graph()
    for result in (md.solve(G), md.decompose(G)):
        assert pickle.loads(pickle.dumps(result)) == result


@pytest.mark.parametrize(
    "options", [{"candidates": [0]}, {"required": [-1]}, {"time_limit": 0}], ids=str
)
def test_errors_pickle(options):
    with pytest.raises(md.MetricDimError) as caught:
        md.metric_dimension(nx.gnp_random_graph(100, 0.5, seed=0), **options)
    error, copy = caught.value, pickle.loads(pickle.dumps(caught.value))
    assert (type(copy), str(copy), vars(copy)) == (type(error), str(error), vars(error))


@pytest.mark.parametrize("n", [70_001, 140_000])
def test_a_long_cycle(n):
    edges = [(v, (v + 1) % n) for v in range(n)]
    assert md.metric_dimension(edges, time_limit=30) == 2
    assert md.distance_codes(edges, [0])[n // 2] == (n // 2,)
    assert md.is_resolving_set(edges, [0, n // 2]) == (n % 2 == 1)


@pytest.mark.parametrize(
    ("others", "dimension"), [([(0, -1), (0, -2)], 2), ([(0, -1), (-1, -2), (-2, 0)], 2)]
)
def test_a_long_leg(others, dimension):
    edges = others + [(v, v + 1) for v in range(71_000)]
    assert md.metric_dimension(edges) == dimension
    assert md.is_resolving_set(edges, [-1, 71_000])
    assert md.locate(edges, [-1], [70_001]) == [70_000]


def test_a_long_directed_path():
    G = nx.path_graph(71_000, nx.DiGraph)
    assert md.metric_basis(G) in ([0], [1])  # from 1, only 0 is out of reach


@pytest.mark.parametrize("scale", [2**16, 2**32, 2**53, 2**62, 10**30])
def test_huge_lengths_do_not_overflow(scale):
    rng = Random(scale)
    for variant in ("metric", "edge", "strong", "doubly"):
        G = with_lengths(glued(rng, 9), rng, (scale, 2 * scale, scale + 1, 1))
        assert_solves(G, {"weight": "length", "variant": variant})


@pytest.mark.parametrize("scale", [2**32, 2**50])
def test_huge_prices_do_not_overflow(scale):
    rng = Random(scale)
    for _ in range(10):
        G = glued(rng, 9)
        assert_solves(G, {"cost": {v: scale + rng.randrange(3) for v in G}})


def test_a_star_of_a_million_leaves():
    assert md.metric_dimension([(0, leaf) for leaf in range(1, 1_000_001)]) == 999_999


def test_a_deep_tree():
    # A spine with two leaves on each vertex needs one of every two.
    depth = 100_000
    spine = [(v, v + 1) for v in range(depth - 1)]
    leaves = [(v, side * depth + v) for v in range(depth) for side in (1, 2)]
    assert md.metric_dimension(spine + leaves) == depth


def test_codes_leave_out_the_pendant_that_stands_for_non_gate():
    assert md.distance_codes(nx.path_graph(3), [0], non_gate=[0]) == {0: (0,), 1: (1,), 2: (2,)}


def test_a_time_limit_beyond_any_float():
    assert md.metric_dimension(nx.cycle_graph(5), time_limit=10**400) == 2


def test_ctrl_c_before_the_first_pass_ends_still_gives_a_set(monkeypatch):
    def interrupt(*_):
        raise KeyboardInterrupt

    monkeypatch.setattr("metricdim._solve.searches.TreeSearch.begin", interrupt)
    G = nx.cycle_graph(100)
    with pytest.raises(KeyboardInterrupt) as raised:
        md.solve(G)
    assert raised.value.solution.status == "interrupted"
    assert md.is_resolving_set(G, raised.value.solution.landmarks)
