"""`metricdim batch`."""

import functools
import os
import sys
from collections.abc import Callable, Iterator, Mapping
from contextlib import ExitStack, closing, contextmanager
from dataclasses import asdict, dataclass, replace
from typing import Any

import click

import metricdim as md

from .._batch.checkpoint import Journal, checkpoint_path
from .._batch.dispatch import Demand, Lost, in_order
from .._batch.file_chunks import Job, work
from .._batch.inputs import Inputs, fingerprint, list_files
from .._batch.rows import ANY_SIZE, Layout, Tally
from .._batch.worker import Request
from .._model.escape import printable
from .._model.options import thread_count
from .._model.words import counted, shortened
from .._read.vertex_tables import read_vertex_values
from .._solve.cluster import Cluster, connected
from .console import Exit, complain, notice, say
from .options import Command, json_option, option_group
from .problem import Problem, problem_options
from .reading import Input, Reading, reading_options
from .search import Search, search_options

_OTHERS = {
    "error": ("bad", Exit.BAD_INPUT),
    "time_limit": ("out of time", Exit.STOPPED),
    "memory_limit": ("out of memory", Exit.STOPPED),
    "infeasible": ("infeasible", Exit.NO),
}
_SIZE = click.IntRange(*ANY_SIZE)


@dataclass(frozen=True)
class Results:
    csv: bool
    histogram: bool
    dimension: int | None
    min_dimension: int | None
    max_dimension: int | None
    output: str | None
    resume: bool

    def __post_init__(self) -> None:
        if self.resume and self.path is None:
            raise click.UsageError("--resume needs --output FILE")

    @property
    def path(self) -> str | None:
        return None if self.output in (None, "-") else os.path.expanduser(self.output or "")

    def layout(self, as_json: bool, with_file: bool) -> Layout:
        if as_json and self.csv:
            raise click.UsageError("choose one of --json and --csv")
        ending = os.path.splitext(self.path or "")[1].lower()
        if self.csv or (ending == ".csv" and not as_json):
            format = "csv"
        else:
            format = "json" if as_json or not self.histogram or "json" in ending else "text"
        least = max(n for n in (self.dimension, self.min_dimension, ANY_SIZE[0]) if n is not None)
        most = min(n for n in (self.dimension, self.max_dimension, ANY_SIZE[1]) if n is not None)
        if least > most:
            raise click.UsageError(f"no dimension is at least {least} and at most {most}")
        return Layout(format, self.histogram, (least, most), with_file)


results_options = option_group(
    Results,
    click.option("--csv", is_flag=True, help="Write CSV instead of JSON Lines."),
    click.option("--histogram", is_flag=True, help="Count by dimension, instead of writing rows."),
    click.option("--dimension", type=_SIZE, metavar="K", help="Report only this dimension."),
    click.option("--min-dimension", type=_SIZE, metavar="K", help="Report only K or more."),
    click.option("--max-dimension", type=_SIZE, metavar="K", help="Report only K or less."),
    click.option("-o", "--output", metavar="FILE", help="Write to a new file that can be resumed."),
    click.option("--resume", is_flag=True, help="Go on where an earlier run to --output stopped."),
    heading="Output options",
)


@click.command(cls=Command)
@json_option
@results_options
@problem_options
@search_options
@reading_options
@click.argument("more", metavar="[FILE]...", nargs=-1)
def batch(
    reading: Reading,
    more: tuple[str, ...],
    problem: Problem,
    search: Search,
    results: Results,
    as_json: bool,
) -> Exit:
    """Solve every graph in files, folders or a pipe.

    Each graph gets a row, in order, even one that is bad or runs out of --time-limit. The exit
    status then is 2 or 3, and 1 if a graph has no resolving set.

    \b
        nauty-geng -c 9 | metricdim batch - --histogram
        metricdim batch molecules.smi --min-dimension 4 --output large.csv
    """
    path, given = results.path, (reading.file, *more)
    files = list_files(given, (path, checkpoint_path(path)) if path else ())
    layout = results.layout(as_json, with_file=files != [reading.file])
    inputs = _inputs(files, reading, problem, search, layout)
    job, demand, threads = inputs.job, inputs.demand, thread_count(search.threads)

    with ExitStack() as stack:
        client = stack.enter_context(connected(search.scheduler))
        cluster = None if client is None else Cluster(client)
        if cluster and cluster.is_empty:
            notice("The scheduler has no workers yet. Waiting for one.")
        chunks, tally, journal = stack.enter_context(closing(inputs.chunks())), Tally(), None
        if path:
            options = _what_rows_depend_on(reading, problem, search, layout)
            journal = stack.enter_context(Journal.opened(path, options, fingerprint(files)))
            tally = journal.start(chunks, job, demand, resume=results.resume)
            if tally.graphs:
                notice(f"Resuming {printable(path)} after {counted(tally.graphs, 'graph')}.")
        elif not say(layout.header()):
            return Exit.DONE

        show = stack.enter_context(_progress(search.shows_progress(), tally))
        parts = in_order(
            chunks, functools.partial(work, job), demand, threads, cluster, tally.graphs
        )
        try:
            for chunk, part in stack.enter_context(closing(parts)):
                if journal:
                    journal.add(chunk.content(job), part)
                elif not say(b"".join(part.rows)):
                    return Exit.DONE
                tally += part.tally
                show(tally, list(map(_why_uncounted, part.unsettled)))
        except Lost as error:
            return complain(f"Stopped: {error}", Exit.STOPPED)
        if layout.histogram:
            (journal.write if journal else say)(layout.table(tally))
    return _conclusion(tally, verbose=search.shows_progress() or path is not None)


def _inputs(
    files: list[str], reading: Reading, problem: Problem, search: Search, layout: Layout
) -> Inputs:
    shared = {**problem.code_keywords(), "redundancy": problem.redundancy, **search.keywords()}
    shared.pop("threads", None)
    request = Request.of(shared | {"ebc_bound": problem.ebc_bound}, reading.limits)
    if problem.cost is not None:
        read_vertex_values(problem.cost)  # a fault in it is not that of any one graph

    def options_for(graph: Input) -> Mapping[str, Any]:
        return {**problem.keywords(graph), **search.start_keywords(graph)}

    named = problem.required, problem.candidates, problem.exclude, problem.non_gate, search.start
    names_vertices = any(named) or problem.cost is not None
    limits = reading.limits or md.Limits()
    job = Job(request, layout, limits, reading.directed, reading.largest_component)
    per_graph = options_for if names_vertices else None
    return Inputs(files, reading.keywords(), reading.distance_matrix, per_graph, job, Demand())


def _what_rows_depend_on(
    reading: Reading, problem: Problem, search: Search, layout: Layout
) -> dict[str, Any]:
    """By the name of its flag. Threads, the scheduler and progress may change between runs."""
    options = {**asdict(replace(reading, file="")), **asdict(problem)}
    options |= {"time_limit": search.time_limit, "seed": search.seed or 0, "start": search.start}
    options |= {"csv": layout.format == "csv", "json": layout.format == "json"}
    least, most = layout.sizes
    options |= {"histogram": layout.histogram, "min_dimension": least, "max_dimension": most}
    return options | {"limit": options.pop("limits"), "file": layout.with_file}


@contextmanager
def _progress(shown: bool, before: Tally) -> Iterator[Callable[[Tally, list[str]], None]]:
    """Yield a function that moves the counter on, and prints notices above it."""
    from tqdm import tqdm

    with tqdm(
        initial=before.graphs, unit=" graphs", unit_scale=True, leave=False, disable=not shown
    ) as bar:

        def show(tally: Tally, notices: list[str]) -> None:
            if notices:
                with tqdm.external_write_mode(sys.stderr):
                    notice("\n".join(notices))
            bar.update(tally.graphs - bar.n)

        yield show


def _why_uncounted(row: Mapping[str, Any]) -> str:
    name = f" ({printable(shortened(row['name'], 80))})" if row["name"] else ""
    why = row.get("reason") or f"stopped between {row['lower_bound']} and {row['cost']}"
    return f"Not counted: graph {row['index']}{name}: {why}"


def _conclusion(tally: Tally, *, verbose: bool) -> Exit:
    others = [(tally.others[key], *_OTHERS[key]) for key in _OTHERS if tally.others[key]]
    if verbose or others:
        counts = [f"{tally.sizes.total():,} proven", *(f"{n:,} {word}" for n, word, _ in others)]
        notice(f"{counted(tally.graphs, 'graph')}: {', '.join(counts)}.")
    return others[0][2] if others else Exit.DONE
