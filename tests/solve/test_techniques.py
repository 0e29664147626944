"""Random problems, with techniques switched off so that small graphs reach every engine.

`METRICDIM_CASES=1000000 pytest tests/solve/test_techniques.py` runs that many random cases, and
`METRICDIM_FIRST_CASE` says at which seed they start.
"""

import os
from concurrent.futures import Executor, Future
from functools import cache, lru_cache
from random import Random

import metricdim as md
import networkx as nx
import pytest
from agreement import assert_solves
from generators import any_problem, glued, symmetric
from metricdim._core import TECHNIQUES
from oracle import Problem

FIRST = int(os.environ.get("METRICDIM_FIRST_CASE", "0"))
SEEDS = range(FIRST, FIRST + int(os.environ.get("METRICDIM_CASES", "8000")))
CASES_PER_PROBLEM = 8


@cache
def problems():
    rng = Random(0)
    posed = [any_problem(rng) for _ in range(150)]
    posed += [(make(rng, rng.randint(8, 13)), {}) for make in (glued, symmetric) for _ in range(40)]
    return [(G, options, Problem(G, **options)) for G, options in posed]


@pytest.mark.parametrize("technique", TECHNIQUES)
def test_with_one_technique_off(technique):
    for G, options, problem in problems():
        assert_solves(G, options, problem=problem, _without=("tiny", technique))


@pytest.mark.parametrize("technique", TECHNIQUES)
def test_with_one_technique_on(technique):
    others = tuple(other for other in TECHNIQUES if other != technique)
    for G, options, problem in problems():
        assert_solves(G, options, problem=problem, _without=others)


@lru_cache(maxsize=1)
def random_problem(number):
    G, options = any_problem(Random(number))
    return G, options, Problem(G, **options)


def check_case(seed):
    # Brute force costs far more than a search, so each problem serves several cases.
    G, options, problem = random_problem(seed // CASES_PER_PROBLEM)
    rng = Random(f"search {seed}")
    share = rng.choice((0, 0.2, 0.5))
    off = [t for t in TECHNIQUES if rng.random() < (0.8 if t == "tiny" else share)]
    assert_solves(
        G,
        options,
        problem=problem,
        threads=rng.choice((1, 1, 2, 3)),
        seed=rng.randrange(100),
        time_limit=rng.choice((None, None, None, None, 0, 1e-5, 1e-4, 1e-3)),
        _without=tuple(off),
    )


@pytest.mark.parametrize("share", range(5))
def test_the_set_works_and_the_bounds_enclose_the_optimum(share):
    for seed in SEEDS[share * len(SEEDS) // 5 : (share + 1) * len(SEEDS) // 5]:
        check_case(seed)


class Flaky(Executor):
    """Runs each job at once, and loses one in five."""

    def __init__(self, rng):
        self.rng, self.jobs, self._max_workers = rng, 0, rng.randint(1, 4)

    def submit(self, call):
        self.jobs += 1
        future = Future()
        future.cancel() if self.rng.random() < 0.2 else future.set_result(call())
        return future


@pytest.mark.filterwarnings("ignore:the search does here")
def test_jobs_that_are_out_while_budgets_and_rows_change():
    rng, jobs = Random(0), 0
    for _ in range(len(SEEDS) // 100):
        G = nx.gnp_random_graph(rng.randint(14, 26), rng.choice((0.3, 0.5)), seed=rng)
        prices = {"cost": {v: rng.randint(1, 4) for v in G}}
        options = rng.choice([{}, prices, {"variant": "mixed"}, {"truncate": 2}])
        off = ["tiny", "patience", *(t for t in TECHNIQUES if rng.random() < 0.3)]
        executor = Flaky(rng)
        spread = md.solve(G, **options, threads=1, executor=executor, _without=off)
        by_maxsat = md.solve(G, **options, _without=("tiny", "subset_search"))
        assert (spread.cost, spread.optimal) == (by_maxsat.cost, True), (G.edges, options, off)
        jobs += executor.jobs
    assert jobs > 100
