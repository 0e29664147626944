"""`metricdim solve`."""

import math

import click

import metricdim as md

from .._model.escape import printable
from .._model.words import number
from .._solve.confusion import margin
from .console import Exit, notice, say, say_json
from .options import Command, json_option
from .output import Output, output_options
from .problem import Problem, problem_options
from .reading import Input, Reading, facts, reading_options
from .search import Search, exit_status, report_no_set, search_options, solution_record

_MARGIN_SECONDS = 1.0


@click.command(cls=Command)
@json_option
@click.option("--certificate", metavar="FOLDER", help="Write a proof that verify can check.")
@output_options
@problem_options
@search_options
@reading_options
def solve(
    reading: Reading,
    problem: Problem,
    search: Search,
    output: Output,
    certificate: str | None,
    as_json: bool,
) -> Exit:
    """Find the fewest landmarks, with a proof.

    FILE holds the graph; - is standard input. After Ctrl-C or --time-limit, the best set so far is
    printed with its bounds.
    """
    output.check(reading, problem)
    graph = reading.load()
    try:
        solution = search.run(graph, {**problem.keywords(graph), "certificate": certificate})
    except (md.Infeasible, md.NotProven) as error:
        return report_no_set(graph, error, as_json)
    try:
        if as_json:
            say_json({**facts(graph), **solution_record(solution)})
        else:
            say(str(solution))
    finally:  # the files may be all that is left of a long search
        status = output.write(graph, solution, problem, exit_status(solution))
    if (
        problem.weight
        and problem.traits.locates
        and not problem.tolerance
        and status != Exit.INTERRUPTED
    ):
        _warn_of_margin(graph, solution, problem)
    return status


def _warn_of_margin(graph: Input, solution: md.Solution, problem: Problem) -> None:
    """With real lengths, a few landmarks tell all vertices apart, but only on paper."""
    least = margin(graph, solution.landmarks, _MARGIN_SECONDS, **problem.confusion_keywords())
    if least != math.inf:
        size = "however small" if least is None else f"as small as {number(least)}"
        notice(
            f"This set relies on differences in {printable(problem.weight)} {size}. "
            "If readings have an error, pass it as --tolerance."
        )
