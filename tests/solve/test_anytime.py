"""Time limits, starting sets and progress."""

from dataclasses import FrozenInstanceError
from itertools import pairwise
from random import Random

import metricdim as md
import networkx as nx
import pytest
from agreement import assert_solves
from generators import any_problem, network
from oracle import Problem

# No solver proves this one: it needs about a dozen landmarks, and has no structure.
HARD = nx.gnp_random_graph(200, 0.5, seed=0)


@pytest.mark.parametrize("time_limit", [0, 0.1])
@pytest.mark.parametrize(
    "options", [{}, {"variant": "doubly"}, {"redundancy": 2}, {"cost": {0: 2.5}}], ids=str
)
def test_a_stopped_search_returns_a_set_that_works(options, time_limit):
    solution = md.solve(HARD, time_limit=time_limit, **options)
    assert (solution.status, solution.optimal) == ("time_limit", False)
    assert 0 <= solution.lower_bound < solution.cost
    assert Problem(HARD, **options).accepts(solution.landmarks)


@pytest.mark.parametrize("call", [md.metric_dimension, md.metric_basis])
def test_an_unproven_answer_is_raised_and_not_returned(call):
    with pytest.raises(md.NotProven) as caught:
        call(HARD, time_limit=0.05)
    assert md.is_resolving_set(HARD, caught.value.solution.landmarks)


@pytest.mark.parametrize(
    "call", [md.count_bases, lambda G, **limit: list(md.all_bases(G, **limit))]
)
def test_an_unfinished_count_is_raised(call):
    with pytest.raises(md.NotProven):
        call(HARD, time_limit=0.05)


def test_a_hard_component_does_not_starve_the_others():
    easy = network(Random(0), 300)
    solution = md.solve(nx.disjoint_union_all([HARD, easy, HARD]), time_limit=1, threads=1)
    assert sum(200 <= v < 500 for v in solution.landmarks) == md.metric_dimension(easy)
    assert solution.lower_bound > md.metric_dimension(easy)


def test_the_result_is_never_worse_than_the_start():
    for G in (HARD, network(Random(1), 500)):
        start = md.solve(G, time_limit=0.3).landmarks
        assert md.solve(G, start=start, time_limit=0, seed=1).size <= len(start)


def test_a_start_does_not_change_the_optimum():
    rng = Random(2)
    for _ in range(200):
        G, options = any_problem(rng, 9)
        problem = Problem(G, **options)
        start = [v for v in G if rng.random() < 0.8]
        if not problem.meaningless and problem.accepts(start):
            assert_solves(G, options, problem=problem, start=start, _without=("tiny",))


def test_progress_reports_bounds_that_only_tighten():
    reports = []
    solution = md.solve(HARD, time_limit=0.5, progress=reports.append)
    assert reports
    for earlier, later in pairwise(reports):
        assert earlier.lower_bound <= later.lower_bound <= later.cost <= earlier.cost
        assert earlier.elapsed <= later.elapsed
    assert reports[-1].lower_bound <= solution.lower_bound <= solution.cost <= reports[-1].cost


def test_progress_speaks_in_prices():
    G, reports = network(Random(3), 200), []
    solution = md.solve(G, cost=dict.fromkeys(G, 0.25), progress=reports.append)
    assert reports
    assert all(report.lower_bound <= solution.cost <= report.cost for report in reports)


def test_an_error_in_the_callback_ends_the_search():
    with pytest.raises(ZeroDivisionError):
        md.solve(HARD, progress=lambda report: 1 / 0)


def test_the_bar_stays_off_stdout(capfd):
    md.solve(HARD, time_limit=0.3, progress=True)
    out, err = capfd.readouterr()
    assert not out
    assert err


def test_a_solution_cannot_be_changed():
    with pytest.raises(FrozenInstanceError):
        md.solve(nx.path_graph(3)).lower_bound = 0
