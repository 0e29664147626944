"""Finds the title, the header and the end columns of an edge list."""

import re
from dataclasses import dataclass

from ..._model.words import counted
from ..builder import quoted, shown
from .delimiter import usual_width
from .headings import (
    header_ends,
    is_attribute,
    lettered_ends,
    named_ends,
    names_one_end,
    paired_ends,
    rival_ends,
)
from .numbers import is_number
from .table import SAMPLE, Row, Table

_TITLE_ROWS = 20
_ARROWS = {"->", "-->", "=>", "→"}
_DASHES = {"-", "--", "<->", "\u2013", "—"}
_UNIT = re.compile(r"|-+|:?-+:?|\(.*\)|\[.*\]")


@dataclass
class Layout:
    """Where the edges of a table are.

    Attributes:
        rows: The sampled rows, from the first that holds data.
        header: The name of each column, if there are names.
        ends: The columns of the two ends.
        arrows: Whether the ends have an arrow between them, a dash, or (`None`) nothing.
    """

    rows: list[Row]
    header: list[str] | None
    ends: tuple[int, int]
    arrows: bool | None = None


def find_layout(table: Table, sample: list[Row]) -> Layout:
    options = table.source.options
    at = _header_row(table, sample) if options.header is not False else None
    first = _after_titles(table, sample) if at is None else at
    if at is None and options.header:
        at = first
    if first:
        text = table.delimiter.join(sample[0].cells)
        table.source.notes.append(f"Skipped {counted(first, 'title row')}, from {shown(text)}.")
    if at is None:
        return _without_header(table, sample[first:])
    header, rows = sample[at].cells, sample[at + 1 :]
    if rows and all(len(row.cells) == len(header) + 1 for row in rows) and _count_up(rows):
        header = ["", *header]  # R and pandas print no heading over their row numbers
    ends = _chosen_ends(table, header, sample[at].line) or _headed_ends(
        table, header, sample[at].line
    )
    if len(rows) > 1 and _holds_units(rows[0], rows[1:], ends, options.header):
        table.source.notes.append(
            f"Skipped line {rows[0].line}, a second row of headings; "
            "if it is an edge, pass --header."
        )
        rows = rows[1:]
    if not (options.columns or named_ends(header)) and max(ends) < len(header):
        table.source.notes.append(
            f"Took line {sample[at].line} for a header, and {shown(header[ends[0]])} and "
            f"{shown(header[ends[1]])} for the ends; --no-header or --columns overrides that."
        )
    return Layout(rows, header, ends)


def _headed_ends(table: Table, header: list[str], line: int) -> tuple[int, int]:
    ends, rivals = header_ends(header), rival_ends(header)
    is_unclear = any(max(rival) < min(ends) for rival in rivals)
    if len(header) > 1 and not named_ends(header) and any(map(names_one_end, header)):
        others = [header[end] for end in ends if not names_one_end(header[end])]
        if others and not table.source.options.header:
            is_unclear = len(header) > 2 or is_attribute(others[0])
    if is_unclear:
        cause = f"which of {quoted(header)} are the two ends of an edge? Say so with --columns"
        raise table.source.error(cause, line)
    if rivals:
        taken = " and ".join(shown(header[end]) for end in ends)
        table.source.notes.append(f"Took {taken} for the ends; --columns overrides that.")
    return ends


def cell(row: Row, column: int) -> str:
    return row.cells[column] if column < len(row.cells) else ""


def _all_numbers(rows: list[Row], column: int) -> bool:
    """Whether a column is one of numbers, allowing for the odd slip or total."""
    cells = [text for row in rows if (text := cell(row, column))]
    return bool(cells) and sum(not is_number(text) for text in cells) <= len(cells) // 10


def _count_up(rows: list[Row]) -> bool:
    return any(all(row.cells[0] == str(i) for i, row in enumerate(rows, start)) for start in (0, 1))


def _header_row(table: Table, sample: list[Row]) -> int | None:
    wanted = [name.casefold() for name in table.source.options.columns or () if type(name) is str]
    wanted = [name for name in wanted if not name.isdecimal()]
    first = _after_titles(table, sample)
    for at, row in enumerate(sample[:_TITLE_ROWS]):
        if wanted and set(wanted) <= {text.casefold() for text in row.cells}:
            return at
        ends = named_ends(row.cells)
        if ends and _can_head(sample, at, ends) and _only_titles_above(sample, at, first):
            return at
    # A row with gaps may group the columns of the header below it.
    for at in (first + 1, first) if "" in sample[first].cells[1:] else (first,):
        row, below = sample[min(at, len(sample) - 1)], sample[at + 1 :]
        if below and _differs_from(row, below) and _can_head(sample, at, header_ends(row.cells)):
            return at
    return None


def _only_titles_above(sample: list[Row], at: int, first: int) -> bool:
    """Whether the rows above `at` share no vertex with those below, as edges would."""
    above = {text for row in sample[first:at] for text in row.cells[:2] if text}
    below = {text for row in sample[at + 1 :] for text in row.cells[:2] if not is_number(text)}
    ends = named_ends(sample[at].cells) or (0, 1)
    like_edges = any(paired_ends(row.cells) for row in sample[:at] if row.cells != sample[at].cells)
    if above & {*below, *sample[at].cells} or (above and at + 1 == len(sample)):
        return False
    return not (above and all(map(is_number, above))) and not (
        like_edges and paired_ends(sample[at].cells) == ends
    )


def _can_head(sample: list[Row], at: int, ends: tuple[int, int]) -> bool:
    """Headings are not vertices: they do not recur, and no vertex is named on their pattern."""
    row = sample[at]
    headings = {cell(row, end) for end in ends}
    others = [other for other in sample[at + 1 :] if other.cells != row.cells]
    names = {cell(other, end) for other in others for end in ends}
    if headings == {"0", "1"} and _is_from_pandas(row, others, ends):
        return True
    if paired_ends(row.cells) == ends and not _text_over_numbers(row, others):
        stem = cell(row, ends[0])[:-1]
        if any(name.startswith(stem) and len(name) <= len(stem) + 3 for name in names):
            return False
    return not headings & names or _heads_an_attribute(row, others, ends)


def _is_from_pandas(row: Row, below: list[Row], ends: tuple[int, int]) -> bool:
    """Whether `0,1` are default headings: they are beside an index column, or above no number."""
    indexed = not row.cells[0] and all(other.cells[0] for other in below)
    return indexed or not any(is_number(cell(other, end)) for other in below for end in ends)


def _heads_an_attribute(row: Row, below: list[Row], ends: tuple[int, int]) -> bool:
    values = {text for other in below for text in other.cells}
    rest = (text for column, text in enumerate(row.cells) if column not in ends)
    return any(text and is_attribute(text) and text not in values for text in rest)


def _text_over_numbers(row: Row, below: list[Row], skip: tuple[int, ...] = ()) -> bool:
    return any(
        column not in skip and _is_word(text) and _all_numbers(below, column)
        for column, text in enumerate(row.cells[:100])
    )


def _is_word(text: str) -> bool:
    missing = ("na", "nan", "n/a", "#n/a", "null", "none", "inf", "infinity")
    return any(map(str.isalpha, text)) and not is_number(text) and text.lower() not in missing


def _differs_from(row: Row, below: list[Row]) -> bool:
    """Whether a row is of another kind than the rows below it."""
    ends = header_ends(row.cells)
    names = [cell(row, end) for end in ends]
    filled = [text for text in row.cells if text]
    if names == ["0", "1"] and filled == [str(i) for i in range(len(filled))]:
        return _is_from_pandas(row, below, ends)
    if not all(map(_is_word, names)):
        return False
    if all(_all_numbers(below, end) for end in ends) or _text_over_numbers(row, below, skip=ends):
        return True
    if lettered_ends(row.cells) and 1 < len(below) < SAMPLE - 1:
        return True
    if lettered_ends(row.cells) or paired_ends(row.cells):
        return any(len(cell(other, ends[0])) > 1 for other in below) and _unlike(names, below, ends)
    if any(map(names_one_end, names)):
        return True
    return _heads_an_attribute(row, below, ends)


def _unlike(names: list[str], below: list[Row], ends: tuple[int, int]) -> bool:
    """Whether no vertex has the shape of these names, as `B7` has that of `A1`."""

    def shape(text: str) -> str:
        return re.sub(r"\d+", "0", re.sub(r"[^\W\d]+", "a", text)) if len(text) > 1 else "."

    return not {shape(cell(row, end)) for row in below for end in ends} & set(map(shape, names))


def _after_titles(table: Table, sample: list[Row]) -> int:
    """Count the rows at the top that are prose, or words set apart from the table."""
    width, _ = usual_width([row.cells for row in sample[len(sample) // 2 :]])
    gaps = [at for at in range(1, len(sample)) if sample[at].line > sample[at - 1].line + 1]
    names = {text for row in sample[1:] for text in row.cells[:2]}
    if gaps and gaps[0] <= 5 and len(gaps) == 1:
        above, below = sample[: gaps[0]], sample[gaps[0] :]
        used = {text for row in below for text in row.cells[:2] if not is_number(text)}
        wordy = all(_is_word(row.cells[0]) and not used & set(row.cells) for row in above)
        if wordy and any(_is_prose(table, row, below, width) for row in above):
            return gaps[0]
    at = 0
    while at < min(_TITLE_ROWS, len(sample) - 1):
        row, below = sample[at], sample[at + 1 :]
        if len(row.cells) == width or not _is_prose(table, row, below, width):
            break
        if at == 0 and row.cells[0] in names and len(row.cells) > 1:
            break
        if _names_vertices(row, below):
            break
        at += 1
    return at


def _names_vertices(row: Row, below: list[Row]) -> bool:
    """Whether half the words of a row are vertices, as they are in no title."""
    names = {text for other in below for text in other.cells if text and not is_number(text)}
    return len(row.cells) > 2 and 2 * len(names.intersection(row.cells)) >= len(row.cells)


def _is_prose(table: Table, row: Row, below: list[Row], width: int) -> bool:
    cells = [text for text in row.cells if text]
    if not _is_word(cells[0]) or named_ends(row.cells):
        return False
    if len(cells) == 1:
        spaced_names = any(" " in text for other in below for text in other.cells[:2])
        over_header = _differs_from(below[0], below[1:]) if len(below) > 1 else False
        over_numbers = _all_numbers(below, 0) and _all_numbers(below, 1)
        return (" " in cells[0] and not spaced_names) or over_header or over_numbers
    if cells[0].endswith(":"):
        return True
    if len(cells) == width:
        return len(below) > 1 and _differs_from(below[0], below[1:])
    if table.delimiter == " " and len(cells) > width:
        return any(map(_is_word, cells[2:]))
    return len(below) > 1 and (_differs_from(below[0], below[1:]) or _all_numbers(below, 1))


def _holds_units(row: Row, below: list[Row], ends: tuple[int, int], header: bool | None) -> bool:
    if all(_UNIT.fullmatch(cell(row, end)) for end in ends):
        return not any(_UNIT.fullmatch(cell(other, ends[0])) for other in below[:3])
    return not header and all(_is_word(cell(row, end)) and _all_numbers(below, end) for end in ends)


def _without_header(table: Table, rows: list[Row]) -> Layout:
    header = _commented_header(table, rows) if table.source.options.header is None else None
    if chosen := _chosen_ends(table, header, rows[0].line):
        return Layout(rows, header, chosen)
    if header:
        return Layout(rows, header, header_ends(header))
    wide = [row for row in rows if len(row.cells) > 1]
    middles = {row.cells[1] if len(row.cells) > 2 else "" for row in wide}
    if middles and middles <= _ARROWS | _DASHES:
        if middles & _ARROWS and middles & _DASHES:
            raise table.source.error("it mixes arrows and dashes; for DOT, pass --format dot")
        return Layout(rows, None, (0, 2), middles <= _ARROWS)
    blank = min(next(i for i, text in enumerate(row.cells) if text) for row in rows)
    return Layout(rows, None, (blank, blank + 1))


def _commented_header(table: Table, rows: list[Row]) -> list[str] | None:
    """SNAP and NumPy put the header in the last comment."""
    comments = [line for line in table.lines_above(rows[0]) if line.startswith(("#", "%"))]
    if not comments or '"' in comments[-1]:
        return None
    line = Table(table.source, comments[-1].lstrip("#% "), table.delimiter).sample()
    cells = line[0].cells if line else []
    return cells if len(cells) == len(rows[0].cells) and named_ends(cells) else None


def _chosen_ends(table: Table, header: list[str] | None, line: int) -> tuple[int, int] | None:
    columns = table.source.options.columns
    if columns is None:
        return None
    u, v = (_column(table, header, line, column) for column in columns)
    if u == v:
        raise table.source.error("--columns must name two different columns")
    return u, v


def _column(table: Table, header: list[str] | None, line: int, wanted: str | int) -> int:
    if isinstance(wanted, str):
        for headings, key in (
            (header or [], wanted),
            ([heading.casefold() for heading in header or []], wanted.casefold()),
        ):
            if key in headings:
                return headings.index(key)
    width = max(len(row.cells) for row in table.sample())
    if str(wanted) in map(str, range(1, width + 1)):
        return int(wanted) - 1
    known = f"{quoted(header)}, or 1 to {width}" if header else f"numbered 1 to {width}"
    raise table.source.error(f"there is no column {shown(wanted)}; the columns are {known}", line)
