"""Switches off one technique at a time, on a problem that it is there for."""

from __future__ import annotations

from dataclasses import replace
from functools import partial

import networkx as nx

from .bench import Bench
from .measure import Result
from .problems import problems

_SECONDS = 3
_GENERATED = {
    "gnp-1000-0.5": partial(nx.gnp_random_graph, 1000, 0.5, seed=1),
    "grid-200": partial(nx.grid_2d_graph, 200, 200),
    "prism-500": partial(nx.circular_ladder_graph, 500),
}

_SHOWCASES = {
    "tiny": ("family-circulant-60-1234", ""),
    "twins": ("social-ca_grqc", ""),
    "table": ("road-chicago_sketch", ""),
    "elimination": ("telecom-kdl", ""),
    "all_rows": ("power-western_us", ""),
    "direct": ("family-hamming-4-3", ""),
    "corners": ("grid-200", ""),
    "near_rows": ("prism-500", ""),
    "subsumption": ("road-chicago_sketch", ""),
    "dominance": ("road-chicago_sketch", ""),
    "exchange": ("social-lesmis", "edge"),
    "parts": ("power-western_us", "cost"),
    "local_search": ("bio-celegans_neural", ""),
    "packing": ("family-wheel-40", ""),
    "counting": ("gnp-1000-0.5", ""),
    "duals": ("bio-celegans_metabolic", "redundancy"),
    "symmetry": ("family-hamming-3-5", ""),
    "subset_search": ("family-cubic-100", ""),
    "maxsat": ("social-jazz", ""),
}


def techniques(bench: Bench) -> None:
    bench = replace(bench, sources=bench.sources | _GENERATED)
    for technique, (name, problem) in _SHOWCASES.items():
        for plain in bench.instances([name]):
            posed = ((i, o) for p, i, o in problems(plain, bench.seed) if p == problem)
            instance, options = next(posed) if problem else (plain, {})
            on, off = (
                _outcome(bench.ours(instance, _SECONDS, _without=without, **options))
                for without in ((), (technique,))
            )
            goal = f"`{technique}` on {name} {problem}".strip()
            bench.findings.append((goal, f"{on}; without it, {off}", None))


def _outcome(result: Result) -> str:
    if result.proven or not result.answer:
        return f"{result.seconds * 1000:,.1f} ms" if result.answer else result.status
    return f"{result.answer.lower_bound} to {result.answer.cost} after {result.seconds:.0f} s"
