"""Excel's .xls workbooks, through calamine."""

import datetime
import io
from collections.abc import Iterator
from functools import partial
from pathlib import Path
from typing import Any

from core.errors import FileError
from core.files.cell_kinds import ErrorCell, as_formatted
from core.files.rows import DAY_ZERO, DAY_ZERO_1904, Grid, Merge, filled_rows
from core.files.workbooks.compound_file import stream_named
from core.files.workbooks.xls_records import SheetDetails, details_of
from core.text.translation import tr


def sheets(path: Path, content: bytes) -> list[Grid]:
    from python_calamine import CalamineWorkbook, SheetTypeEnum, SheetVisibleEnum

    # An .xlsx workbook with a password comes in the same container.
    if stream_named(content, ["EncryptedPackage"]):
        raise FileError(path, tr("Is protected by a password. Save a copy without one."))
    details = details_of(path, stream_named(content, ["Workbook", "Book"]) or b"")
    workbook = CalamineWorkbook.from_filelike(io.BytesIO(content))
    grids = []
    for about, detail in zip(workbook.sheets_metadata, details.sheets, strict=True):
        if about.typ == SheetTypeEnum.WorkSheet and about.visible == SheetVisibleEnum.Visible:
            sheet = workbook.get_sheet_by_name(about.name)
            rows = list(_rows(sheet.to_python(skip_empty_area=False), detail))
            merges = [
                Merge(range(top + 1, end + 2), range(left, right + 1))
                for (top, left), (end, right) in sheet.merged_cell_ranges or ()
            ]
            day_zero = DAY_ZERO_1904 if details.dates_from_1904 else DAY_ZERO
            each = partial(filled_rows, path, rows)
            grids.append(Grid(about.name, None, each, detail.hidden_rows, merges, day_zero))
    return grids


def _rows(values: list[list[Any]], details: SheetDetails) -> Iterator[list[Any]]:
    for row, cells in enumerate(values):
        yield [_value(cell, (row, column), details) for column, cell in enumerate(cells)]


def _value(cell: Any, place: tuple[int, int], details: SheetDetails) -> Any:
    """As an .xlsx workbook would give it."""
    if place in details.errors:
        return ErrorCell(details.errors[place])
    if type(cell) in (int, float):
        return as_formatted(cell, details.formats.get(place, ""))
    if type(cell) is datetime.date:
        return datetime.datetime.combine(cell, datetime.time())
    return cell
