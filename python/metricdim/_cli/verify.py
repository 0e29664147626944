"""`metricdim verify`."""

from dataclasses import fields

import click
from click.core import ParameterSource

import metricdim as md

from .console import Exit, say, say_json
from .options import Command, json_option
from .problem import Problem, problem_options
from .reading import Reading, facts, reading_options


@click.command(cls=Command)
@json_option
@problem_options
@reading_options
@click.argument("folder", type=click.Path(readable=False))
def verify(reading: Reading, folder: str, problem: Problem, as_json: bool) -> Exit:
    """Check a certificate against its graph, and print what it proves.

    FOLDER was written by solve --certificate, and says which problem it is about. If you give any
    problem option, it must be about just that problem. The proof is checked by VeriPB.

    Exit with 1 if the certificate is refuted or for another graph, and with 2 if it could not be
    checked.
    """
    graph, source = reading.load(), click.get_current_context().get_parameter_source
    is_pinned = any(source(f.name) is ParameterSource.COMMANDLINE for f in fields(problem))
    try:
        found = md.verify(graph, folder, **(problem.keywords(graph) if is_pinned else {}))
    except md.Refuted as error:
        if as_json:
            say_json({**facts(graph), "verified": False, "reason": str(error)})
        else:
            say(f"refuted: {error}")
        return Exit.NO
    except MemoryError:
        raise md.InvalidInput("the certificate could not be checked: memory ran out") from None
    if as_json:
        keys = ("claim", "cost", "lower_bound", "optimal", "landmarks", "digest")
        say_json({**facts(graph), "verified": True, **{key: getattr(found, key) for key in keys}})
    else:
        say(f"{found}\ngraph: SHA-256 {found.digest}")
    return Exit.DONE
