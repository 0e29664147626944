"""Delimited text and worksheets as rows of cells."""

import re
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import islice
from typing import NamedTuple

from ... import _core
from ..._model import InvalidInput
from ..source.file import Source
from .excel import sheet_text
from .numbers import is_number

SAMPLE = 100
"""The number of rows that the layout of a table is judged by."""

_SAMPLE_CELLS = 100_000
_SEP_LINE = re.compile(r'"?sep=([\t -!#-~])"?[,;\t]*\n', re.IGNORECASE)
# A name like `#tag` in the second column shows that it is no comment in the first.
_HASHTAG = re.compile(r"^#?[^\s,;#%]+[,;\t ]#\w+(?:[,;\t]|$| [0-9.]+$)", re.MULTILINE)


class Row(NamedTuple):
    line: int
    cells: list[str]
    start: tuple[int, int]
    """Where `Table.rows` finds this row again."""


@dataclass
class Table:
    """Text with a known delimiter. Rows come trimmed, and without empty rows and comments."""

    source: Source
    text: str
    delimiter: str
    hashtags: bool = False

    @property
    def dialect(self) -> tuple[int, bool]:
        return ord(self.delimiter), self.hashtags

    def rows(self, start: tuple[int, int] = (0, 1)) -> Iterator[Row]:
        while True:
            try:
                line, cells, end = _core.next_row(self.text, self.dialect, start)
            except ValueError as error:
                raise self.source.native_error(error) from None
            if not cells:
                return
            yield Row(line, cells, start)
            start = end

    def sample(self) -> list[Row]:
        rows: list[Row] = []
        cells = 0
        for row in islice(self.rows(), SAMPLE):
            rows.append(row)
            cells += len(row.cells)
            if cells > _SAMPLE_CELLS and len(rows) > 10:
                break
        return rows

    def lines_above(self, row: Row) -> list[str]:
        return self.text[:_SAMPLE_CELLS].split("\n", row.line - 1)[:-1]


def open_table(source: Source) -> Table:
    if source.stream.workbook:
        return Table(source, sheet_text(source, source.stream.workbook), "\t", hashtags=True)
    text, delimiter = source.text(), source.options.delimiter
    if declared := _SEP_LINE.match(text):
        text, delimiter = text[declared.end() - 1 :], delimiter or declared[1]
    hashtags = _HASHTAG.search(text, 0, 1 << 14) is not None
    return Table(source, text, delimiter or _delimiter(source, text, hashtags), hashtags)


def usual_width(rows: list[list[str]]) -> tuple[int, int]:
    """The commonest number of cells above one, and how many rows have it."""
    widths = Counter(len(cells) for cells in reversed(rows) if len(cells) > 1)
    return widths.most_common(1)[0] if widths else (1, 0)


def _delimiter(source: Source, text: str, hashtags: bool) -> str:
    """Choose the delimiter that splits most rows evenly. Blanks come last, as names hold them."""
    samples: dict[str, list[list[str]]] = {}
    for mark in "\t;,| ":
        try:
            samples[mark] = [row.cells for row in Table(source, text, mark, hashtags).sample()]
        except InvalidInput:
            samples[mark] = []
    splits = {mark: sum(len(cells) > 1 for cells in rows) for mark, rows in samples.items()}
    marks = [mark for mark in "\t;,|" if 2 * splits[mark] > max(splits.values())]
    if not marks:
        # Titles may outnumber the rows of a very short table.
        last = [mark for mark in "\t;," if samples[mark] and len(samples[mark][-1]) > 1]
        return last[0] if last and usual_width(samples[" "])[1] <= 2 else " "
    mark = max(marks, key=lambda mark: usual_width(samples[mark])[1])
    return " " if _blanks_split_better(mark, samples[mark], samples[" "]) else mark


def _blanks_split_better(mark: str, split: list[list[str]], spaced: list[list[str]]) -> bool:
    rows = [cells for cells in spaced if len(cells) > 1]
    width, even = usual_width(rows)
    if not rows:
        return False
    if mark == "\t":
        # Tabs that only align columns, or that are mixed with spaces between numbers.
        aligned = even == len(rows) > usual_width(split)[1] and len(rows) >= len(split)
        gaps = any("" in cells for cells in split)
        ends = (cell for cells in split if cells[0][:1].isdecimal() for cell in cells[:2])
        spaces = any(" " in cell for cell in ends)
        numbers = all(is_number(cell) for cells in rows[1:] or rows for cell in cells[:2])
        padded = gaps and all(cells[0] and " " not in "".join(cells) for cells in split)
        return (aligned and padded and width <= 3) or (spaces and numbers and not gaps)
    # The mark lies inside decimal numbers, tuples or dictionaries.
    inside = (
        mark not in cell or cell[0] + cell[-1] in ("()", "{}") or (i > 1 and is_number(cell))
        for cells in rows
        for i, cell in enumerate(cells)
    )
    decimals = even == len(rows) == width > 2 and all(is_number(c) for r in rows for c in r)
    return 2 * len(rows) > len(split) and (decimals or all(inside))
