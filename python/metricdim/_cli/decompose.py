"""`metricdim decompose`."""

from collections import Counter
from functools import partial
from typing import Any

import click

import metricdim as md

from .._model.solution import verdict
from .._model.words import KIND_NAMES, counted, listed
from .console import Exit, say, say_json
from .options import Command, json_option
from .output import Output, output_options
from .problem import Problem, problem_options
from .reading import Reading, facts, reading_options
from .search import Search, exit_status, report_no_set, search_options, solution_record

_ROWS, _NAMES = 20, 6


@click.command(cls=Command)
@click.option("--all", "in_full", is_flag=True, help="List every component and every vertex.")
@click.option("--no-solve", is_flag=True, help="Show the components without seeking landmarks.")
@json_option
@output_options
@problem_options
@search_options
@reading_options
def decompose(
    reading: Reading,
    problem: Problem,
    search: Search,
    output: Output,
    in_full: bool,
    no_solve: bool,
    as_json: bool,
) -> Exit:
    """Show the components, and the landmarks that each takes.

    The components are extended biconnected components (EBCs), bridges and legs. Here --plot draws
    the EBC tree.
    """
    if no_solve and output.codes:
        raise click.UsageError("--codes needs landmarks, so it does not go with --no-solve")
    output.check(reading, problem)
    graph = reading.load_graph()
    tree = md.decompose(graph)
    try:
        solution = None if no_solve else search.run(graph, problem.keywords(graph))
    except (md.Infeasible, md.NotProven) as error:
        return report_no_set(graph, error, as_json)

    rows = _rows(tree, solution)
    try:
        if as_json:
            parts = {"components": rows, "amalgamation_vertices": tree.amalgamation_vertices}
            say_json({**facts(graph), **(solution_record(solution) if solution else {}), **parts})
        else:
            say(_totals(tree))
            if rows:
                say(_table(rows, in_full))
            if solution:
                say(verdict(solution))
    finally:
        status = exit_status(solution) if solution else Exit.DONE
        draw = partial(md.draw_tree, graph, solution or ())
        status = output.write(graph, solution or (), problem, status, draw)
    return status


def _rows(tree: md.Decomposition, solution: md.Solution | None) -> list[dict[str, Any]]:
    """One record per component, those with most landmarks and vertices first."""
    rows: list[dict[str, Any]] = [{"kind": c.kind, "vertices": c.vertices} for c in tree.components]
    if solution:
        landmarks = set(solution.landmarks)
        for row in rows:
            row["landmarks"] = [v for v in row["vertices"] if v in landmarks]
    return sorted(rows, key=lambda row: (-len(row.get("landmarks", ())), -len(row["vertices"])))


def _totals(tree: md.Decomposition) -> str:
    kinds = Counter[str](component.kind for component in tree.components)
    shared = len(tree.amalgamation_vertices)
    parts = [counted(kinds[kind], name) for kind, name in KIND_NAMES.items()]
    return ", ".join([*parts, counted(shared, "amalgamation vertex", "amalgamation vertices")])


def _table(rows: list[dict[str, Any]], in_full: bool) -> str:
    solved = "landmarks" in rows[0]
    shown = rows if in_full else rows[:_ROWS]
    lines = [f"kind    vertices{'  landmarks' * solved}  members"]
    for row in shown:
        taken = f"{len(row['landmarks']):>11,}" if solved else ""
        members = listed(row["vertices"], most=None if in_full else _NAMES)
        lines.append(f"{KIND_NAMES[row['kind']]:<6}{len(row['vertices']):>10,}{taken}  {members}")
    if hidden := rows[len(shown) :]:
        held = len({v for row in hidden for v in row.get("landmarks", ())})
        holding = f" with {counted(held, 'landmark')}" * solved
        lines.append(f"and {len(hidden):,} more{holding}; --all lists them")
    return "\n".join(lines)
