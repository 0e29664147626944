"""A job that does not fit says so, or returns its bounds. It never aborts the process."""

import subprocess
import sys

import pytest

pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="needs a cap on the address space")

CAPPED = """
import resource, sys, numpy as np, metricdim as md
n, chords, megabytes = map(int, sys.argv[1:4])
ring = np.c_[np.arange(n), (np.arange(n) + 1) % n]
edges = np.vstack([ring, np.random.default_rng(0).integers(0, n, (chords, 2))])
G = md.Graph(range(n), edges.astype(np.uint32))
with open("/proc/self/statm") as statm:
    used = int(statm.read().split()[0]) * resource.getpagesize()
resource.setrlimit(resource.RLIMIT_AS, (used + megabytes * 2**20,) * 2)
try:
    print(eval(sys.argv[4]).status)
except md.TooLarge:
    print("too large")
"""


def capped(*arguments):
    command = [sys.executable, "-c", CAPPED, *map(str, arguments)]
    return subprocess.check_output(command, text=True, timeout=90).strip()


@pytest.mark.parametrize(
    ("n", "chords", "megabytes", "call"),
    [
        (2_000_000, 10, 100, "md.solve(G, threads=1)"),
        (20_000, 5_000, 300, "md.solve(G, variant='strong', threads=1)"),
        (20_000, 5_000, 300, "md.solve(G, variant='multiset', threads=1)"),
        (3_000, 3_000, 100, "md.count_bases(G, threads=1)"),
        (400, 30_000, 20, "md.solve(G, threads=1, time_limit=1)"),
        (5, 0, 60, "md.solve([(0, 1)] * 5_000_000)"),
        (5, 0, 100, "md.Graph(range(10**6), edges).number_of_components()"),
        (5, 0, 130, "md.solve(md.Graph(range(2 * 10**6), edges), variant='local', threads=1)"),
        (5, 0, 200, "md.solve(md.Graph(range(2 * 10**6), edges), variant='local', threads=1)"),
        (2_000_000, 10, 30, "md.count_bases(G, threads=1)"),
        (100, 2_000, 12, "md.solve(G, threads=4, time_limit=0.1)"),
    ],
)
def test_under_a_cap_on_memory(n, chords, megabytes, call):
    assert capped(n, chords, megabytes, call) in ("too large", "memory_limit", "time_limit")


def test_the_multiset_search_keeps_only_some_of_a_million_narrow_rows():
    call = "md.solve(G, variant='multiset', candidates=range(20), threads=1)"
    assert capped(1_500, 0, 70, call) in ("optimal", "too large")
