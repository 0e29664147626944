"""Finds what separates the cells of a table."""

import re
from collections import Counter
from collections.abc import Mapping
from itertools import pairwise

from .headings import named_ends
from .numbers import is_number

MARKS = "\t;,| "
_Rows = list[list[str]]
_OPEN_QUOTE = re.compile(r'(?:^| )"[^"]*$')


def usual_width(rows: _Rows) -> tuple[int, int]:
    """The commonest number of cells above one, and how many rows have it."""
    widths = Counter(len(cells) for cells in reversed(rows) if len(cells) > 1)
    return widths.most_common(1)[0] if widths else (1, 0)


def choose_delimiter(samples: Mapping[str, _Rows]) -> str:
    """Choose from `MARKS`, given the first rows as each of them splits those."""
    if not any('"' in text for cells in samples[" "] for text in cells):
        samples = {mark: [] if _cuts_quotes(rows) else rows for mark, rows in samples.items()}
    if usual_width(samples[" "])[1] == len(samples[" "]) and _cuts_tuples(samples[","]):
        samples = {**samples, ",": []}
    mark = _most_even(samples)
    if _is_headed(samples[mark], mark):
        return mark
    for other, rows in samples.items():
        if other != mark and mark != "\t" and rows:
            is_headed = _is_headed(rows, other) and usual_width(rows)[1] == len(rows)
            if is_headed or _lies_inside_names(mark, samples[mark], rows):
                return other
    return mark


def _cuts_quotes(rows: _Rows) -> bool:
    """As a comma does in `"Lee, A" "Roy, B"`."""
    cut = (
        _OPEN_QUOTE.search(left) and re.match(r'[^"]*"(?: |$)', right)
        for cells in rows
        for left, right in pairwise(cells[:4])
    )
    return any(cut)


def _cuts_tuples(rows: _Rows) -> bool:
    """As a comma does in `a (0,1) 5`."""
    pairs = (pair for cells in rows for pair in pairwise(cells[:4]))
    return any(
        re.search(r"(?:^| )\(\w+$", left) and re.match(r"\w+\)(?: |$)", right)
        for left, right in pairs
    )


def _is_headed(rows: _Rows, mark: str) -> bool:
    """Whether the first row has the usual headings of ends, and no sign of another delimiter."""
    others = MARKS.replace(mark, "").strip(" ")
    return bool(rows and named_ends(rows[0])) and set(others).isdisjoint("".join(rows[0]))


def _most_even(samples: Mapping[str, _Rows]) -> str:
    """The mark that splits most rows evenly. Blanks come last, as names hold them."""
    splits = {mark: sum(len(cells) > 1 for cells in rows) for mark, rows in samples.items()}
    marks = [mark for mark in "\t;,|" if 2 * splits[mark] > max(splits.values())]
    if not marks:
        # Titles may outnumber the rows of a very short table.
        last = [mark for mark in "\t;," if samples[mark] and len(samples[mark][-1]) > 1]
        return last[0] if last and usual_width(samples[" "])[1] <= 2 else " "
    mark = max(marks, key=lambda mark: usual_width(samples[mark])[1])
    return " " if _blanks_split_better(mark, samples[mark], samples[" "]) else mark


def _blanks_split_better(mark: str, split: _Rows, spaced: _Rows) -> bool:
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


def _lies_inside_names(mark: str, split: _Rows, other: _Rows) -> bool:
    """Whether `mark` cuts up names that another delimiter keeps whole, as in `sp|P1 sp|P2`.

    The sign of a whole name is that it turns up in two columns.
    """
    names = [name for cells in other for name in cells[:2]]
    if mark == " " or any(mark in (name[:1], name[-1:]) for name in names):
        return False
    joined = [cells for cells in other if len(cells) > 1]
    if mark == "," and joined and all(is_number(text) for cells in other for text in cells):
        return all(mark in name for name in names)
    if any(not is_number(name) for name in _recurring(split, 1)) or _recurring(split, 0):
        return False
    whole = _recurring(other, 0)
    is_even = usual_width(other)[1] == len(other)
    if whole and is_even and any(len(cells) == 1 for cells in split):
        return True
    has_prefix = mark == "|" or len({name.partition(mark)[0] for name in names}) == 1
    is_accession = has_prefix and is_even and all(mark in name for name in names)
    return is_accession or any(mark in name for name in whole)


def _recurring(rows: _Rows, column: int) -> set[str]:
    """The cells of a column that are also in one to its right."""
    here = {text for cells in rows for text in cells[column : column + 1] if text}
    return here & {text for cells in rows for text in cells[column + 1 :]}
