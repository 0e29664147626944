"""`metricdim check`."""

from dataclasses import replace
from typing import Any

import click

import metricdim as md

from .._model import Vertex, words
from .._solve.check import violation
from .console import Exit, say, say_json
from .landmarks import Landmarks, landmarks_options
from .options import Command, json_option
from .output import Output, output_options
from .problem import Problem, problem_options
from .reading import Input, Reading, facts, reading_options


@click.command(cls=Command)
@json_option
@output_options
@problem_options
@reading_options
@landmarks_options
def check(
    reading: Reading, landmarks: Landmarks, problem: Problem, output: Output, as_json: bool
) -> Exit:
    """Say whether given landmarks resolve the graph.

    If they do not, name a pair that they cannot tell apart, and exit with 1.
    """
    output.check(reading, problem)
    graph = reading.load()
    chosen = list(dict.fromkeys(landmarks.of(graph)))
    options = problem.keywords(graph)
    reason = violation(graph, chosen, **options)
    pair = md.unresolved_pair(graph, chosen, **options) if reason else None
    codes = [_code(graph, chosen, item, problem) for item in pair or ()]

    if as_json:
        answer = {"resolving": reason is None, "size": len(chosen), "landmarks": chosen}
        why = {"reason": reason, "pair": pair, "codes": list(map(words.json_code, codes)) or None}
        say_json({**facts(graph), **answer, **why})
    elif reason is None:
        say(f"yes: the graph is resolved by {words.counted(len(chosen), 'landmark')}")
    else:
        say(f"no: {reason}")
        if pair and codes[0] == codes[1]:
            both = " and ".join(map(words.item, pair))
            say(f"{both} share the code {words.code(codes[0])}")
        elif pair:
            for item, code in zip(pair, codes, strict=True):
                say(f"{words.item(item)} has the code {words.code(code)}")
            say(f"the codes differ, but not enough for {_demand(problem)}")
    return output.write(graph, chosen, problem, Exit.NO if reason else Exit.DONE)


def _demand(problem: Problem) -> str:
    variant = [f"--variant {problem.variant}"] * problem.traits.asks_more
    return " ".join(variant + [f"--redundancy {problem.redundancy}"] * (problem.redundancy > 1))


def _code(graph: Input, landmarks: list[Vertex], item: Any, problem: Problem) -> list[float]:
    """The code of one vertex or edge. Searching back from it saves a search from each landmark."""
    if isinstance(graph, md.DistanceMatrix):
        return list(md.distance_codes(graph, landmarks, **problem.code_keywords())[item])
    backwards = replace(graph, edge_index=graph.edge_index[:, ::-1].copy())
    ends = item if isinstance(item, tuple) else [item]
    to_ends = md.distance_codes(
        backwards, ends, **replace(problem, variant="metric").code_keywords()
    )
    code = [min(to_ends[landmark]) for landmark in landmarks]
    return sorted(code) if problem.traits.sorts_codes else code
