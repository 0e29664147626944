"""`metricdim locate`."""

import click

import metricdim as md

from .._model import words
from .console import Exit, say, say_json
from .landmarks import Landmarks, landmarks_options
from .options import Command, exact_number, json_option
from .problem import Problem, code_options
from .reading import Reading, facts, reading_options


def _distances(text: str) -> list[int | str]:
    return [exact_number(value) for value in text.strip("() ").replace(",", " ").split()]


@click.command(cls=Command)
@click.option(
    "--distances",
    type=_distances,
    required=True,
    metavar="D1,D2,...",
    help="The distance from each landmark, in their order; inf if unreachable.",
)
@json_option
@code_options
@reading_options
@landmarks_options
def locate(
    reading: Reading,
    landmarks: Landmarks,
    problem: Problem,
    distances: list[int | str],
    as_json: bool,
) -> Exit:
    """Find the vertex that lies at measured distances.

    Prints every vertex that fits. If none does, exits with 1.
    """
    graph = reading.load()
    chosen = landmarks.of(graph)
    options = problem.code_keywords()
    matches = md.locate(graph, chosen, distances, tolerance=problem.tolerance, **options)
    if as_json:
        say_json({**facts(graph), "landmarks": chosen, "matches": matches})
    elif matches:
        say("\n".join(map(words.item, matches)))
    else:
        say(f"no {'vertex' if problem.traits.of_vertices else 'edge'} fits these distances")
    return Exit.DONE if matches else Exit.NO
