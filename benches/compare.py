"""Two builds of metricdim side by side: `python -m benches.compare BEFORE AFTER`."""

from __future__ import annotations

import os
import pickle
import shlex
import subprocess
import sys
from collections import defaultdict
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from fnmatch import fnmatch
from functools import lru_cache, partial
from pathlib import Path
from statistics import geometric_mean
from typing import Any

import click

from . import instances, report
from .instances import Instance
from .measure import Result, alternate, available_cores, consistent
from .pages import ROOT
from .problems import pose
from .suites.speed import cases

_SECONDS = click.FloatRange(0, min_open=True)
_SUITES = ("networks", "families", "hard", "variants")


@click.command(context_settings={"show_default": True})
@click.argument("before")
@click.argument("after")
@click.argument("suites", nargs=-1, type=click.Choice(_SUITES))
@click.option(
    "--graphs",
    type=click.Path(exists=True, file_okay=False, path_type=Path),
    help="A folder of edge lists, as for `python -m benches`.",
)
@click.option("--only", multiple=True, metavar="GLOB", help="Run only graphs with such a name.")
@click.option("--seconds", type=_SECONDS, default=0.8, help="How long to repeat each problem.")
@click.option("--time-limit", type=_SECONDS, default=10, help="For one run.")
@click.option("--seed", type=click.IntRange(0), default=0, help="Shuffles the vertex numbers.")
def main(
    before: str,
    after: str,
    suites: tuple[str, ...],
    graphs: Path | None,
    only: tuple[str, ...],
    seconds: float,
    time_limit: float,
    seed: int,
) -> None:
    """Time metricdim alone under two Python commands, such as old/bin/python and new/bin/python.

    The two take turns on each problem, and the median counts. A ratio above 1 means that AFTER is
    slower. Give one command twice to see the noise. The exit status is 1 if answers differ.
    """
    sources = instances.from_folder(graphs) if graphs else instances.built_in()
    wanted = [
        case
        for case in cases(sources)
        if case.suite in (suites or _SUITES)
        and any(fnmatch(case.graph, pattern) for pattern in only or ["*"])
    ]
    if not wanted:
        raise click.UsageError("no graph matches")
    load = lru_cache(1)(lambda name: Instance.shuffled(name, sources[name](), seed))
    settings = {"threads": available_cores(), "time_limit": time_limit}
    ratios: dict[str, list[float]] = defaultdict(list)
    agree = True

    with _worker("before", before) as old, _worker("after", after) as new:
        click.echo(
            "\n" + report.table(["problem", "before", "after", "runs", "after / before"], [])
        )
        for case in wanted:
            instance, options = pose(load(case.graph), case.problem, seed)
            for ask in (old, new):
                ask((instance, settings | options))
            was, now = alternate([partial(old, None), partial(new, None)], seconds)
            verdict = ""
            if not consistent([was.answer, now.answer]):
                agree, verdict = False, f"**answers differ**: {_bounds(was)}, {_bounds(now)}"
            elif was.proven and now.proven:
                ratios[case.suite].append(now.seconds / was.seconds)
                verdict = f"{now.seconds / was.seconds:.2f}"
            elif was.proven:
                verdict = "**no longer proven**"
            click.echo(
                report.line([case.label, *map(report.outcome, (was, now)), now.runs, verdict])
            )

    ratios["all"] = [ratio for of_suite in ratios.values() for ratio in of_suite]
    lines = [
        [suite, len(each), f"{geometric_mean(each):.3f}", f"{min(each):.2f}", f"{max(each):.2f}"]
        for suite, each in ratios.items()
        if each
    ]
    header = ["suite", "proven by both", "geometric mean", "lowest", "highest"]
    click.echo("\n" + report.table(header, lines))
    sys.exit(not agree)


def _bounds(result: Result) -> str:
    return report.bounds(result.answer) if result.answer else result.status


@contextmanager
def _worker(name: str, python: str) -> Iterator[Callable[[object], Any]]:
    """Start `benches.worker`, and yield a function from a request to its reply."""
    # Inherited, PYTHONPATH could make both commands import the same build.
    environment = {key: value for key, value in os.environ.items() if key != "PYTHONPATH"}
    command, pipe = [*shlex.split(python), "-m", "benches.worker"], subprocess.PIPE
    with subprocess.Popen(command, stdin=pipe, stdout=pipe, cwd=ROOT, env=environment) as process:
        requests, replies = process.stdin, process.stdout
        assert requests
        assert replies

        def reply() -> Any:
            try:
                return pickle.load(replies)
            except EOFError:
                raise click.ClickException(f"`{python}` ended without an answer") from None

        def ask(request: object) -> Any:
            pickle.dump(request, requests)
            requests.flush()
            return reply()

        click.echo(f"{name}: {reply()}")
        yield ask


if __name__ == "__main__":
    main()
