"""`metricdim bases`."""

import json
from decimal import Decimal

import click

import metricdim as md

from .._model.words import listed
from .console import Exit, say, say_json
from .options import Command, json_option
from .problem import Problem, problem_options
from .reading import Reading, facts, reading_options
from .search import Search, budget_options, report_no_set


@click.command(cls=Command)
@click.option("--count", is_flag=True, help="Print only their number, without listing them.")
@click.option("--first", type=click.IntRange(min=1), metavar="N", help="Stop after N bases.")
@json_option
@problem_options
@budget_options
@reading_options
def bases(
    reading: Reading,
    problem: Problem,
    search: Search,
    count: bool,
    first: int | None,
    as_json: bool,
) -> Exit:
    """List or count all smallest sets of landmarks.

    Each is printed on a line of its own as soon as it is found.
    """
    if count and first:
        raise click.UsageError("--count counts all bases, so it does not go with --first")
    graph = reading.load()
    options = {**problem.keywords(graph), **search.keywords()}
    try:
        if count:
            # int refuses to print more than 4,300 digits, in json too.
            digits = str(Decimal(md.count_bases(graph, **options)))
            say(f'{json.dumps(facts(graph))[:-1]}, "count": {digits}}}' if as_json else digits)
            return Exit.DONE
        for number, basis in enumerate(md.all_bases(graph, **options), start=1):
            heard = say_json({"landmarks": basis}) if as_json else say(listed(basis))
            if not heard or number == first:
                break
    except md.Infeasible as error:
        return report_no_set(graph, error, as_json, count=0)
    except md.NotProven as error:
        if not as_json:
            raise  # standard output holds only bases
        return report_no_set(graph, error, as_json, count=None)
    return Exit.DONE
