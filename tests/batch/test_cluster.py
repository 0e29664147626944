import json
import os
import threading
from concurrent.futures import Executor, Future, ThreadPoolExecutor

import metricdim as md
import networkx as nx
import psutil
import pytest
from click.testing import CliRunner
from metricdim._cli import main
from metricdim._solve.cluster import Cluster, _call

from .helpers import ATLAS, LOOPBACK, batch, hard_graph, line_of, resolves, text_of, wait_until

distributed = pytest.importorskip("distributed")


@pytest.fixture(scope="module")
def proven():
    """A graph that is just hard enough to be sent out, with its dimension."""
    for order in range(56, 100, 2):
        G, counting = nx.gnp_random_graph(order, 0.5, seed=1), Counting(2)
        with counting:
            spread = md.solve(G, executor=counting, threads=1)
        if counting.jobs >= 2:
            assert spread.size == md.metric_dimension(G)
            return G, spread.size
    raise AssertionError("no search was spread")


class Counting(ThreadPoolExecutor):
    jobs = 0

    def submit(self, call):
        self.jobs += 1
        return super().submit(call)


class Broken(Executor):
    def __init__(self, fate):
        self.fate, self.futures = fate, []

    def submit(self, call):
        self.futures.append(Future())
        self.fate(self.futures[-1])
        return self.futures[-1]


def busy_workers(client):
    counts = client.run(lambda dask_worker: dask_worker.state.executing_count)
    return [address for address, count in counts.items() if count]


def kill_a_worker_at_work(client, killed):
    """Its nanny starts another."""
    pids = client.run(os.getpid)
    wait_until(lambda: killed.extend(busy_workers(client)[:1]) or killed)
    psutil.Process(pids[killed[0]]).kill()


def wait_for_replacement(client, killed):
    wait_until(lambda: len(client.nthreads().keys() - {*killed}) == 2)


def test_a_sweep(client):
    graphs = [*ATLAS, nx.grid_2d_graph(9, 9), "bad"]
    results = list(md.solve_many(graphs, client, errors="yield"))
    assert isinstance(results.pop(), md.InvalidInput)
    assert results == list(md.solve_many(graphs[:-1]))
    assert [s.size for s in md.solve_many(["C~"], client.get_executor())] == [3]


def test_the_commands(client):
    address, text = client.scheduler.address, text_of(ATLAS) + "bad\n"
    assert batch("-", "--scheduler", address, input=text).stdout == batch("-", input=text).stdout
    result = CliRunner().invoke(main, ["solve", "-", "--json", "--scheduler", address], "C~\n")
    assert json.loads(result.stdout)["size"] == 3


def test_a_sweep_outlives_a_worker(client):
    lines, killed = [line_of(nx.gnp_random_graph(36, 0.5, seed=s)) for s in range(20)], []
    sizes = [s.size for s in md.solve_many(lines)]
    killer = threading.Thread(target=kill_a_worker_at_work, args=(client, killed))

    def graphs():
        killer.start()
        while killer.is_alive():
            yield from lines
        yield from lines

    found = [s.size for s in md.solve_many(graphs(), client)]
    assert killed
    assert found == sizes * (len(found) // len(sizes))
    wait_for_replacement(client, killed)


def test_one_search_outlives_a_worker(client, proven):
    (G, dimension), killed = proven, []
    killer = threading.Thread(target=kill_a_worker_at_work, args=(client, killed))
    killer.start()
    while killer.is_alive():
        solution = md.solve(G, executor=client, threads=1)
        assert (solution.size, solution.optimal) == (dimension, True)
        assert resolves(G, solution.landmarks)
    assert killed
    wait_for_replacement(client, killed)


def test_closing_a_sweep_frees_the_workers(client):
    solutions = md.solve_many(["Bw", *[line_of(hard_graph())] * 3], client)
    assert next(solutions).size == 2
    wait_until(lambda: busy_workers(client))
    solutions.close()
    wait_until(lambda: not busy_workers(client))


@pytest.mark.parametrize(
    "fate", [lambda future: future.set_exception(OSError("gone")), Future.cancel]
)
def test_jobs_that_fail_are_searched_at_home(proven, fate):
    G, dimension = proven
    with pytest.warns(RuntimeWarning, match="gone|cancelled"):
        assert md.metric_dimension(G, executor=Broken(fate)) == dimension


def test_a_job_that_never_returns_refutes_nothing(proven):
    executor = Broken(lambda future: None)
    solution = md.solve(proven[0], executor=executor, time_limit=1)
    assert solution.lower_bound <= proven[1] <= solution.size
    assert solution.status == "time_limit"
    assert {future.cancelled() for future in executor.futures} == {True}


def test_a_scheduler_without_workers(proven):
    with (
        distributed.LocalCluster(n_workers=0, **LOOPBACK) as cluster,
        distributed.Client(cluster, set_as_default=False) as client,
    ):
        with pytest.warns(RuntimeWarning, match="no workers"):
            assert md.metric_dimension(proven[0], executor=client) == proven[1]
        with pytest.raises(md.InvalidInput, match=r"Client\(...\)"):
            md.solve(proven[0], executor=cluster)
    with pytest.raises(md.InvalidInput, match="closed"):
        md.solve_many([], client)


def test_a_worker_of_another_version_does_nothing():
    with pytest.raises(md.MetricDimError, match="not 0-other"):
        _call("0-other", pytest.fail)


def test_an_address_that_is_none():
    result = batch("-", "--scheduler", "nonsense://127.0.0.1", input="Bw\n")
    assert (result.exit_code, "cannot reach" in result.stderr) == (2, True)


def test_a_sweep_stops_at_a_chunk_that_was_cancelled():
    with pytest.raises(md.MetricDimError, match="from index 0 on were not solved"):
        list(md.solve_many(["Bw"], Broken(Future.cancel)))


@pytest.mark.parametrize("which", [0, 1])
def test_the_options_of_an_executor_hold(client, which):
    def tasks():
        return client.run(lambda dask_worker: dask_worker.state.executed_count)

    wait_until(lambda: not busy_workers(client))
    before = tasks()
    executor = client.get_executor(workers=[chosen := sorted(before)[which]])
    assert Cluster(executor).workers == 1
    assert len(list(md.solve_many(ATLAS, executor))) == len(ATLAS)
    assert {address for address, count in tasks().items() if count > before[address]} == {chosen}


def test_an_adaptive_cluster_starts_a_worker_for_one_search():
    class Enough(Exception):
        pass

    def stop_at_a_worker(_):
        if cluster.scheduler.workers:
            raise Enough

    with (
        distributed.LocalCluster(n_workers=0, **LOOPBACK) as cluster,
        distributed.Client(cluster, set_as_default=False) as client,
    ):
        cluster.adapt(minimum=0, maximum=1, interval="50ms", wait_count=200)
        G = nx.gnp_random_graph(100, 0.5, seed=1)
        with pytest.raises(Enough):
            md.solve(G, executor=client, time_limit=60, progress=stop_at_a_worker)
