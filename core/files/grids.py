"""CSV files and workbooks as rows of cells, before anything is known of their meaning."""

import csv
import io
import itertools
import re
from collections.abc import Iterator
from functools import partial
from pathlib import Path

from core.errors import FileError
from core.files.cell_kinds import Percentage, UnsavedFormula
from core.files.decoding import decode, read_bytes
from core.files.rows import MOST_LINES, MOST_ROWS, Grid, Row, filled_rows, too_many_rows
from core.files.workbooks.reading import is_workbook, sheets_in
from core.text.translation import tr

__all__ = [
    "MOST_MEGABYTES",
    "MOST_ROWS",
    "Grid",
    "Percentage",
    "Row",
    "UnsavedFormula",
    "filled_rows",
    "is_workbook",
    "read_grids",
]

MOST_MEGABYTES = 100
_LONGEST_LINE = 2**20
# The decimal mark that usually goes with each separator.
_SEPARATORS = {",": ".", ";": ",", "\t": None, "|": None}
_LINE_END = re.compile(r"[\r\n]")
_MARKUP = re.compile(r"\s*<(html|table|!doctype|\?xml)", re.IGNORECASE)


class IsMarkup(FileError):
    """Not a table as it stands, though the reader of life tables knows one kind of XML."""


def read_grids(path: Path, encoding: str | None = None) -> tuple[list[Grid], list[str]]:
    """Every way to see the file, and notes on what had to be guessed."""
    content = read_bytes(path, MOST_MEGABYTES)
    if is_workbook(content):
        return sheets_in(path, content), []
    text, notes = decode(path, content, encoding)
    if _MARKUP.match(text):  # Many systems export a web page, and call it .xls.
        raise IsMarkup(
            path, tr("Is a web page or XML. Open it in a spreadsheet and save as .xlsx.")
        )
    _check_lines(path, text)
    return [
        Grid("", mark, partial(_text_rows, path, text, separator))
        for separator, mark in _SEPARATORS.items()
    ], notes


def _check_lines(path: Path, text: str) -> None:
    if max(text.count("\n"), text.count("\r")) > MOST_LINES:
        raise too_many_rows(path)
    for start in range(0, len(text) - _LONGEST_LINE, _LONGEST_LINE):
        if not _LINE_END.search(text, start, start + _LONGEST_LINE):
            raise FileError(path, tr("Has a line of more than a million characters."))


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
                raise FileError(
                    path, tr("Row {row} opens a quotation that never closes.", row=number)
                )
            yield number, cells
    except csv.Error as error:
        reason = tr("Line {line} cannot be read: {details}.", line=reader.line_num, details=error)
        raise FileError(path, reason) from None
