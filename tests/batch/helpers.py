"""Graphs for sweeps, an independent check of their answers, and the command as a process."""

import itertools
import json
import subprocess
import sys
import threading
import time
from contextlib import contextmanager

import networkx as nx
from click.testing import CliRunner
from metricdim._cli import main

COMMAND = [sys.executable, "-c", "from metricdim._cli import main; main()", "batch"]
ATLAS = nx.graph_atlas_g()
LOOPBACK = {
    "host": "127.0.0.1",
    "dashboard_address": None,
    "scheduler_kwargs": {"dashboard_address": "127.0.0.1:0"},
    "threads_per_worker": 1,
}


def line_of(G):
    return nx.to_graph6_bytes(G, header=False).decode().strip()


def text_of(graphs):
    return "".join(line_of(G) + "\n" for G in graphs)


def hard_graph():
    """No machine proves this one while a test waits."""
    return nx.gnp_random_graph(200, 0.5, seed=1)


def resolves(G, landmarks):
    columns = [nx.single_source_shortest_path_length(G, w) for w in landmarks]
    return len({tuple(column.get(v) for column in columns) for v in G}) == len(G)


def brute_force(G):
    d = dict(nx.all_pairs_shortest_path_length(G))
    for size in itertools.count():
        for chosen in itertools.combinations(G, size):
            if len({tuple(d[w].get(v) for w in chosen) for v in G}) == len(G):
                return size


def batch(*arguments, input=None):
    result = CliRunner().invoke(main, ["batch", *map(str, arguments)], input=input)
    assert result.exception is None or isinstance(result.exception, SystemExit), result.exception
    return result


def rows_of(text):
    return [json.loads(line) for line in text.splitlines()]


@contextmanager
def spawn(*arguments):
    """Start the command. If it hangs, it is killed, and the test fails instead of hanging too."""
    pipes = dict.fromkeys(("stdin", "stdout", "stderr"), subprocess.PIPE)
    with subprocess.Popen([*COMMAND, *map(str, arguments)], **pipes) as process:
        watchdog = threading.Timer(60, process.kill)
        watchdog.start()
        try:
            yield process
        finally:
            watchdog.cancel()
            process.kill()


def wait_until(condition):
    give_up = time.monotonic() + 60
    while not condition():
        assert time.monotonic() < give_up
        time.sleep(0.01)
