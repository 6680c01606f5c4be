"""CSV files and workbooks as rows of cells, before anything is known of their meaning."""

import csv
import io
import itertools
import re
import warnings
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from functools import partial
from pathlib import Path
from typing import Any

from core.errors import FileError
from core.files.archive import sheet_markups
from core.files.decoding import decode, read_bytes

MOST_MEGABYTES = 100
MOST_ROWS = 50_000
MOST_COLUMNS = 500
# Empty rows and cells are let through as far as a spreadsheet would save them.
_MOST_LINES, _LONGEST_LINE, _MOST_STRAY_CELLS = 2**20, 2**20, 2**22
SUFFIXES = (".csv", ".tsv", ".txt", ".xlsx", ".xlsm", ".xls", ".ods")
# The decimal mark that usually goes with each separator.
_SEPARATORS = {",": ".", ";": ",", "\t": None, "|": None}
_VALUE_END = re.compile(rb"[^>]</v>|</is>")
_LINE_END = re.compile(r"[\r\n]")
_ZIP = b"PK\x03\x04"
_OLD_WORKBOOK = b"\xd0\xcf\x11\xe0"

Row = tuple[int, list[Any]]
"""The row's number as a spreadsheet shows it, and its cells. An empty cell is None."""


class Percentage(float):
    """A workbook's number that was shown with a % sign."""


class UnsavedFormula:
    """A formula whose result the workbook does not hold."""


@dataclass(frozen=True)
class Grid:
    """One way to see a file: a sheet of a workbook, or a text split at one separator."""

    sheet: str
    usual_decimal_mark: str | None
    rows: Callable[[], Iterator[Row]]
    """The rows that hold anything."""


def read_grids(path: Path, encoding: str | None = None) -> tuple[list[Grid], list[str]]:
    """Every way to see the file, and notes on what had to be guessed."""
    content = read_bytes(path, MOST_MEGABYTES)
    if content.startswith(_OLD_WORKBOOK):
        raise FileError(path, "Is an old or password-protected workbook. Save it as plain .xlsx.")
    if content.startswith(_ZIP):
        return _sheets(path, content), []
    text, notes = decode(path, content, encoding)
    _check_lines(path, text)
    return [
        Grid("", mark, partial(_text_rows, path, text, separator))
        for separator, mark in _SEPARATORS.items()
    ], notes


def is_workbook(content: bytes) -> bool:
    return content.startswith((_ZIP, _OLD_WORKBOOK))


def _check_lines(path: Path, text: str) -> None:
    if max(text.count("\n"), text.count("\r")) > _MOST_LINES:
        raise _too_many_rows(path)
    for start in range(0, len(text) - _LONGEST_LINE, _LONGEST_LINE):
        if not _LINE_END.search(text, start, start + _LONGEST_LINE):
            raise FileError(path, "Has a line of more than a million characters.")


def _text_rows(path: Path, text: str, separator: str) -> Iterator[Row]:
    # An open quote would swallow the rest of the file, and this last line with it.
    end = "\0"
    lines = itertools.chain(io.StringIO(text, newline=""), [end])
    reader = csv.reader(lines, delimiter=separator, skipinitialspace=separator != "\t")
    try:
        for number, cells in filled_rows(path, reader):
            if cells == [end]:
                return
            if str(cells[-1]).endswith(end):
                raise FileError(path, f"Row {number} opens a quotation that never closes.")
            yield number, cells
    except csv.Error as error:
        raise FileError(path, f"Line {reader.line_num} cannot be read: {error}.") from None


def _sheets(path: Path, content: bytes) -> list[Grid]:
    # openpyxl is slow to import, and only workbooks need it.
    import openpyxl

    try:
        has_formulas = False
        for markup in sheet_markups(path, content):
            has_formulas |= b"</f>" in markup
            _check_length(path, _rows_with_values(markup))
        with warnings.catch_warnings(action="ignore"):
            opened = partial(openpyxl.load_workbook, read_only=True, keep_links=False)
            values = opened(io.BytesIO(content), data_only=True)
            formulas = opened(io.BytesIO(content)) if has_formulas else None
    except FileError:
        raise
    except Exception:  # openpyxl passes on whatever its zip and XML parsers raise.
        raise FileError(path, "Is damaged, or is not an .xlsx workbook.") from None
    return [
        Grid(
            sheet.title, None, partial(_sheet_rows, path, sheet, formulas and formulas[sheet.title])
        )
        for sheet in values.worksheets
        if sheet.sheet_state == "visible"
    ]


def _rows_with_values(markup: bytes) -> int:
    """Counted in the sheet's XML, since parsing one that is too long would take a minute."""
    count = end = 0
    while (value := _VALUE_END.search(markup, end)) and count <= MOST_ROWS:
        if (end := markup.find(b"</row>", value.end())) < 0:
            break
        count += 1
    return count


def _sheet_rows(path: Path, sheet: Any, formulas: Any) -> Iterator[Row]:
    def rows_of(source: Any) -> Iterator[Any]:
        source.reset_dimensions()  # Some programs state a wrong size.
        return source.iter_rows()

    try:
        if formulas:
            pairs = zip(rows_of(sheet), rows_of(formulas), strict=True)
            rows = (map(_cell_value, cells, written) for cells, written in pairs)
        else:
            rows = (map(_cell_value, cells) for cells in rows_of(sheet))
        yield from filled_rows(path, rows)
    except FileError:
        raise
    except Exception:  # As above: a sheet is parsed only now.
        raise FileError(path, f"The sheet {sheet.title} is damaged.") from None


def _cell_value(cell: Any, written: Any = None) -> Any:
    if cell.value is None:
        unsaved = written is not None and written.data_type == "f" and cell.data_type == "n"
        return UnsavedFormula() if unsaved else None
    if cell.data_type == "n" and "%" in cell.number_format.replace('"%"', "").replace("\\%", ""):
        return Percentage(cell.value)
    return cell.value


def filled_rows(path: Path, rows: Iterable[Iterable[Any]]) -> Iterator[Row]:
    count = stray_cells = 0
    for number, row in enumerate(rows, start=1):
        if number > _MOST_LINES + 1:
            raise _too_many_rows(path)
        cells = [(cell.strip() or None) if isinstance(cell, str) else cell for cell in row]
        if beyond := cells[MOST_COLUMNS:]:
            stray_cells += len(beyond)
            if beyond.count(None) < len(beyond) or stray_cells > _MOST_STRAY_CELLS:
                raise FileError(path, f"Has more than the limit of {MOST_COLUMNS} columns.")
            del cells[MOST_COLUMNS:]
        while cells and cells[-1] is None:
            cells.pop()
        if cells:
            count += 1
            _check_length(path, count)
            yield number, cells


def _check_length(path: Path, rows: int) -> None:
    if rows > MOST_ROWS:
        raise _too_many_rows(path)


def _too_many_rows(path: Path) -> FileError:
    return FileError(path, f"Has more than the limit of {MOST_ROWS:,} rows.")
