"""Writing rows to a workbook or a CSV file. Numbers stay numbers, and text stays text."""

import csv
import datetime
import io
import math
import re
from collections.abc import Iterable, Sequence
from contextlib import closing
from dataclasses import dataclass
from decimal import Decimal
from pathlib import Path
from typing import Any

from core.errors import FileError, quoted
from core.files.atomic import write_atomically
from core.files.cell_text import guarded, looks_like_formula
from core.files.workbooks.xlsx import with_escapes_kept
from core.text.formatting import Formatter
from core.text.numbers import could_be_read_two_ways
from core.text.translation import tr
from core.text.units import Unit

Value = str | float | datetime.date | None
_LONGEST_CELL = 32_767
_LONGEST_SHEET_NAME = 31
_NOT_IN_SHEET_NAMES = re.compile(r"[\[\]:*?/\\'\x00-\x1f]")
_SEMICOLON_DESPITE_DECIMAL_POINT = ("_CH", "_LI")
_NUMBER_FORMATS = {
    Unit.MONEY: "#,##0.00",
    Unit.PROJECTED_MONEY: "#,##0",
    Unit.PERCENT: "0.00%",
    Unit.WHOLE_PERCENT: "0%",
}


@dataclass(frozen=True)
class Styled:
    """A value with its look in a workbook. A CSV file holds the value alone."""

    value: Value
    unit: Unit = Unit.NUMBER
    bold: bool = False


Row = Sequence[Value | Styled]


@dataclass(frozen=True)
class Sheet:
    title: str
    rows: Iterable[Row]
    widths: Sequence[int] = ()
    """Of the columns, in letters."""
    frozen_rows: int = 0


def bold(*texts: str) -> Row:
    return [Styled(text, bold=True) for text in texts]


def write_sheets(path: Path, sheets: Sequence[Sheet], locale: str) -> None:
    """The suffix chooses the format. In a CSV file the sheets follow one another."""
    match path.suffix.casefold():
        case ".xlsx":
            content = _workbook(path, sheets)
        case ".csv":
            content = _csv(sheets, locale)
        case _:
            raise FileError(path, tr("The name must end in .xlsx or .csv."))
    write_atomically(path, content)


def number_text(number: float, decimal_mark: str) -> str:
    """Every digit, spelt so that no reader can take the decimals for thousands."""
    text = f"{Decimal(str(number)):f}".removesuffix(".0")
    return (text + "0" * could_be_read_two_ways(text)).replace(".", decimal_mark)


def decimal_mark_of(locale: str) -> str:
    return "," if Formatter(locale=locale).decimal_mark == "," else "."


def _value_of(cell: Value | Styled) -> Value:
    value = cell.value if isinstance(cell, Styled) else cell
    is_missing = value == "" or (isinstance(value, float) and not math.isfinite(value))
    return None if is_missing else value


def _csv(sheets: Sequence[Sheet], locale: str) -> bytes:
    mark = decimal_mark_of(locale)
    semicolons = mark == "," or locale.endswith(_SEMICOLON_DESPITE_DECIMAL_POINT)

    def text_of(value: Value) -> str:
        if isinstance(value, str):
            return guarded(value, against_formulas=True)
        if isinstance(value, datetime.date):
            return value.isoformat()
        return "" if value is None else number_text(value, mark)

    text = io.StringIO()
    writer = csv.writer(text, delimiter=";" if semicolons else ",")
    for place, sheet in enumerate(sheets):
        if place:
            writer.writerow([])
        writer.writerows([text_of(_value_of(cell)) for cell in row] for row in sheet.rows)
    return text.getvalue().encode("utf-8-sig")  # Without the mark, Excel assumes a code page.


def _workbook(path: Path, sheets: Sequence[Sheet]) -> bytes:
    # openpyxl is slow to import, and only workbooks need it.
    from core.files.workbooks.xlsx_writer import new_page, new_workbook, saved

    workbook = new_workbook()
    for sheet in sheets:
        name = _sheet_name(sheet.title, workbook.sheetnames)
        with closing(new_page(workbook, name, sheet.widths, sheet.frozen_rows)) as page:
            for row in sheet.rows:
                page.append([_workbook_cell(path, page, cell) for cell in row])
    return saved(workbook)


def _workbook_cell(path: Path, page: Any, given: Value | Styled) -> Any:
    from openpyxl.cell import WriteOnlyCell
    from openpyxl.styles import Font

    value = _value_of(given)
    if value is None or isinstance(value, datetime.date):
        return value
    if isinstance(value, str):
        text = with_escapes_kept(guarded(value, against_formulas=False))
        if len(text) > _LONGEST_CELL:
            raise FileError(
                path, tr("{value} is too long for a workbook. Export to CSV.", value=quoted(text))
            )
        cell = WriteOnlyCell(page, text)
        cell.data_type = "s"
        if looks_like_formula(text):
            cell.quotePrefix = True  # So it stays text when it is edited, too.
    else:
        cell = WriteOnlyCell(page, str(value))  # openpyxl itself would drop the 17th digit.
        cell.data_type = "n"
    if isinstance(given, Styled):
        if given.bold:
            cell.font = Font(name="Calibri", size=11, bold=True)
        if given.unit in _NUMBER_FORMATS:
            cell.number_format = _NUMBER_FORMATS[given.unit]
    return cell


def _sheet_name(title: str, taken: Sequence[str]) -> str:
    """Excel wants short, distinct names without certain signs, and keeps "History" for itself."""
    stem = " ".join(_NOT_IN_SHEET_NAMES.sub(" ", title).split()) or tr("Table")
    forbidden = {name.casefold() for name in (*taken, "History")}
    name, number = stem[:_LONGEST_SHEET_NAME].rstrip(), 1
    while name.casefold() in forbidden:
        number += 1
        ending = f" ({number})"
        name = stem[: _LONGEST_SHEET_NAME - len(ending)].rstrip() + ending
    return name
