"""One sheet of an xlsx workbook, through openpyxl."""

import io
import warnings
from typing import Any

from ..._model import MetricDimError
from ..._model.errors import require
from ..builder import quoted, shown
from ..source.file import Source


def sheet_text(source: Source, workbook: bytes) -> str:
    """Return the chosen sheet as tab-separated text, a line for each row."""
    # openpyxl refuses entity expansion only if this is installed.
    require("defusedxml", "excel", "Reading an xlsx file")
    openpyxl = require("openpyxl", "excel", "Reading an xlsx file")
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")  # about styles and extensions, which do not matter here
            book = openpyxl.load_workbook(io.BytesIO(workbook), read_only=True, data_only=True)
            return _text(source, _choose(source, book.worksheets))
    except (MetricDimError, MemoryError):
        raise
    except Exception as error:  # openpyxl lets through whatever its parsers raise
        raise source.error(f"the workbook is damaged ({error.__cause__ or error})") from error


def _choose(source: Source, sheets: list[Any]) -> Any:
    for sheet in sheets:
        sheet.reset_dimensions()  # some programs declare a wrong size
    wanted = source.options.sheet
    titles = [sheet.title for sheet in sheets]
    if wanted is not None:
        folded = [title.casefold() for title in titles]
        numbers = [str(i) for i in range(1, len(sheets) + 1)]
        for keys in (numbers,) if isinstance(wanted, int) else (folded, numbers):
            if str(wanted).casefold() in keys:
                return sheets[keys.index(str(wanted).casefold())]
        raise source.error(f"there is no sheet {shown(wanted)}; the sheets are {quoted(titles)}")
    visible = [sheet for sheet in sheets if sheet.sheet_state == "visible"]
    filled = [sheet for sheet in visible if _has_a_table(sheet)] or visible[:1]
    edges = [sheet for sheet in filled if sheet.title.casefold() in ("edges", "links")]
    if len(edges or filled) != 1:
        raise source.error(f"the workbook has the sheets {quoted(titles)}; choose one with --sheet")
    sheet = (edges or filled)[0]
    if len(sheets) > 1:
        source.notes.append(f"Read the sheet {shown(sheet.title)} only; --sheet chooses another.")
    return sheet


def _has_a_table(sheet: Any) -> bool:
    rows = sheet.iter_rows(max_row=1000, values_only=True)
    return any(sum(value is not None for value in row) > 1 for row in rows)


def _text(source: Source, sheet: Any) -> str:
    lines = []
    size = 0
    for number, row in enumerate(sheet.iter_rows(), 1):
        if number > 1 << 20:
            raise source.error("the workbook is damaged (it has more rows than Excel allows)")
        lines.append("\t".join(map(_cell_text, row)))
        # Shared strings and far-off cells expand a second time, after the archive has.
        size += len(lines[-1])
        source.stream.check_size(size)
    return source.tidy("\n".join(lines) + "\n")


def _cell_text(cell: Any) -> str:
    value = cell.value
    if value is None:
        return ""
    if isinstance(value, float):
        value = f"{value:.15g}"  # all that Excel keeps; the rest is the noise of binary fractions
    elif type(value) is int and set(cell.number_format) == {"0"}:
        value = str(value).zfill(len(cell.number_format))  # shown as 007
    return '"' + str(value).replace('"', '""').replace("\n", " ") + '"'
