"""Tells a comment from a row whose first name starts with `#` or `%`."""

import re
from collections.abc import Sequence
from dataclasses import replace

from ..._model import InvalidInput
from ..builder import shown
from .headings import named_ends
from .numbers import is_number
from .table import Table

SPREADSHEET_ERRORS = {"#N/A", "#REF!", "#VALUE!", "#DIV/0!", "#NAME?", "#NUM!", "#NULL!"}
_DOUBTFUL = re.compile(r"(?m)^[ \t]*([#%][^\s#%].*)")
_COUNT = re.compile(r"(?i).(?:n|m|nodes|vertices|edges|links|arcs|graph)\W+\d")


def check_comments(table: Table, names: Sequence[str], width: int | None = None) -> int | None:
    """Refuse a skipped line such as `#a b` that fits as a row, of `width` cells if that is fixed.

    Return the number of the last such line that was let pass.
    """
    source, known, last = table.source, set(names), None
    if table.hashtags:
        return None
    for match in _DOUBTFUL.finditer(table.text):
        last = match.start()
        for name in filter(match[1].startswith, SPREADSHEET_ERRORS):
            raise spreadsheet_error(table, name, last)
        cells = _cells(table, match[1])
        if source.options.comments or len(cells) < 2 or len(cells) > (width or len(cells)):
            continue
        # Without its mark it is a header, or an edge that someone has struck out.
        bare = cells[0][1:]
        if bare in known or is_number(bare) or named_ends([bare, *cells[1:]]):
            continue
        meets = cells[0] in known or (cells[1] in known and not _COUNT.match(match[1]))
        is_delimited = table.delimiter != " " and len(cells) == width and " " not in cells[0]
        if meets or (is_delimited and last > 0) or (not names and table.text.count("\n") > 1):
            raise source.error(
                f"{shown(match[1])} could be a comment, or a row with the name {shown(cells[0])}. "
                "Say which with --comments or --no-comments",
                table.line_at(last),
            )
    return None if last is None or source.options.comments else table.line_at(last)


def _cells(table: Table, line: str) -> list[str]:
    try:
        return next(replace(table, text=line, hashtags=True).rows()).cells
    except (InvalidInput, StopIteration):
        return []


def spreadsheet_error(table: Table, name: str, at: int) -> InvalidInput:
    cause = f"{shown(name)} is a spreadsheet error, not a vertex"
    return table.source.error(cause, table.line_at(at))
