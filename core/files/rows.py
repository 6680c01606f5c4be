"""The rows of a table of any format, and the limits on their number."""

import datetime
from collections.abc import Callable, Collection, Iterable, Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any, NamedTuple

from core.errors import FileError
from core.text.formatting import plain_number
from core.text.translation import tr

MOST_ROWS = 50_000
MOST_COLUMNS = 500
# Empty rows and cells are let through as far as a spreadsheet would save them.
MOST_LINES, _MOST_STRAY_CELLS = 2**20, 2**22
DAY_ZERO, DAY_ZERO_1904 = datetime.date(1899, 12, 30), datetime.date(1904, 1, 1)

Row = tuple[int, list[Any]]
"""The row's number as a spreadsheet shows it, and its cells. An empty cell is None."""


class Merge(NamedTuple):
    """Cells that are shown as one. Only the first holds the value."""

    rows: range
    """By their numbers."""
    places: range
    """In a row's list of cells."""


@dataclass(frozen=True)
class Grid:
    """One way to see a file: a sheet of a workbook, or a text split at one separator."""

    sheet: str
    usual_decimal_mark: str | None
    rows: Callable[[], Iterator[Row]]
    """The rows that hold anything."""
    hidden_rows: Collection[int] = ()
    merges: Sequence[Merge] = ()
    day_zero: datetime.date = DAY_ZERO
    """From which an unformatted date counts its days."""


def filled_rows(path: Path, rows: Iterable[Iterable[Any]]) -> Iterator[Row]:
    count = stray_cells = 0
    for number, row in enumerate(rows, start=1):
        if number > MOST_LINES + 1:
            raise too_many_rows(path)
        cells = [(cell.strip() or None) if type(cell) is str else cell for cell in row]
        if beyond := cells[MOST_COLUMNS:]:
            stray_cells += len(beyond)
            if beyond.count(None) < len(beyond) or stray_cells > _MOST_STRAY_CELLS:
                raise too_many_columns(path)
            del cells[MOST_COLUMNS:]
        while cells and cells[-1] is None:
            cells.pop()
        if cells:
            count += 1
            if count > MOST_ROWS:
                raise too_many_rows(path)
            yield number, cells


def too_many_rows(path: Path) -> FileError:
    return FileError(
        path, tr("Has more than the limit of {most} rows.", most=plain_number(MOST_ROWS))
    )


def too_many_columns(path: Path) -> FileError:
    return FileError(path, tr("Has more than the limit of {most} columns.", most=MOST_COLUMNS))
