"""The files that a command writes beside its report."""

import os
import warnings
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import partial

import click

import metricdim as md

from .._model import Vertex
from .._report.code_table import check_can_write_codes
from .._report.draw import check_can_draw
from .console import Exit, notice
from .options import option_group
from .problem import Problem
from .reading import Input, Reading


@dataclass(frozen=True)
class Output:
    codes: str | None = None
    plot: str | None = None

    def check(self, reading: Reading, problem: Problem, *, draws_graph: bool = True) -> None:
        """Find what would go wrong afterwards, before a long search begins."""
        if self.codes is not None:
            check_can_write_codes(self.codes)
        if self.plot is not None:
            if reading.distance_matrix and draws_graph:
                raise click.UsageError("a --distance-matrix has no edges to --plot")
            check_can_draw(self.plot)
        for path in filter(None, (self.codes, self.plot)):
            for source in filter(None, (reading.file, problem.cost)):
                if (
                    os.path.exists(path)
                    and os.path.exists(source)
                    and os.path.samefile(path, source)
                ):
                    raise md.InvalidInput(f"cannot write {path}: it is an input of this command")

    def write(
        self,
        graph: Input,
        landmarks: md.Solution | md.Placement | Sequence[Vertex],
        problem: Problem,
        status: Exit,
        draw: Callable[..., object] | None = None,
    ) -> Exit:
        """Write every file that can be written. Return `status`, unless one could not.

        `draw(path=...)` takes the place of the picture that suits the problem.
        """
        options = problem.code_keywords()
        if draw is None and (problem.tolerance or problem.relax is not None):
            draw = partial(md.draw_placement, graph, landmarks, **problem.confusion_keywords())
        written = [
            _attempt(self.codes, partial(md.write_codes, graph, landmarks, **options)),
            _attempt(self.plot, draw or partial(md.draw, graph, landmarks, **options)),
        ]
        return status if all(written) or status == Exit.INTERRUPTED else Exit.BAD_INPUT


def _attempt(path: str | None, write: Callable[..., object]) -> bool:
    if path is None:
        return True
    try:
        with warnings.catch_warnings(record=True) as caught:
            write(path=path)
    except (md.MetricDimError, OSError, MemoryError) as error:
        notice(f"Error: {str(error) or f'cannot write {path}: memory ran out'}")
        return False
    notice(f"Wrote {path}.")
    if any("Glyph" in str(w.message) for w in caught) and not path.lower().endswith(".svg"):
        notice("The font lacks some letters of the names. An .svg file would keep them.")
    return True


output_options = option_group(
    Output,
    click.option(
        "--codes", metavar="FILE", help="Write the distance codes to a .csv, .json, .tex or .xlsx."
    ),
    click.option("--plot", metavar="FILE", help="Draw the result as an .svg, .png or .pdf."),
)
