"""The set of landmarks that `check` and `locate` are given."""

from dataclasses import dataclass

import click

from .._model import Vertex
from .names import Names
from .options import option_group
from .reading import Input


@dataclass(frozen=True)
class Landmarks:
    after_file: tuple[str, ...]
    by_flag: tuple[str, ...]

    def __post_init__(self) -> None:
        if bool(self.after_file) == bool(self.by_flag):
            raise click.UsageError("name the landmarks either after FILE or with --landmarks")

    def of(self, graph: Input) -> list[Vertex]:
        return Names.of(graph).many(self.after_file or self.by_flag, "landmarks")


landmarks_options = option_group(
    Landmarks,
    click.argument("after_file", metavar="[LANDMARK]...", nargs=-1),
    click.option(
        "--landmarks",
        "by_flag",
        metavar="NAMES",
        multiple=True,
        help="The landmarks, as a,b,c or @FILE, if they do not follow FILE.",
    ),
    heading="Options",
)
