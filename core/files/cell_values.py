"""One cell of a table as the value of an input."""

import datetime
import re
from typing import Any

from core.errors import InputError, UserError, quoted
from core.files.cell_text import unguarded
from core.files.grids import Percentage, UnsavedFormula
from core.household.client import Client
from core.inputs.base import refuse_oversized
from core.inputs.declarations import Date, Number, Text, json_value
from core.text.dates import DateOrder, depends_on_order, read_date

_DAY_ZERO = datetime.date(1899, 12, 30)
# Five digits reach from 1927 to 2173. A shorter number is more likely a year or an age.
_SERIAL_NUMBER = re.compile(r"(\d{5})([.,]\d+)?", re.ASCII)
_AGES_OF_CLIENTS = (18, 110)
_OLDEST_BALANCE_YEARS = 50


def cell_value(
    name: str, heading: str, cell: Any, decimal_mark: str | None, order: DateOrder | None
) -> Any:
    """The checked value, or an `InputError`."""
    if isinstance(cell, UnsavedFormula):
        raise InputError(name, "Is a formula with no result. Open and save the workbook.")
    declaration = Client.declarations()[name]
    if isinstance(cell, str):
        cell = unguarded(cell)
    try:
        match declaration:
            case Date() if str(cell).casefold() == declaration.blank.casefold():
                return None
            case Date():
                cell = _date(name, cell, order)
            case Number() if declaration.unit.is_percent and "%" in heading:
                cell = _with_percent_signs(cell)
            case Text() if isinstance(cell, float) and cell.is_integer():
                cell = int(cell)  # A client number that the workbook holds as 1042.0.
            case Number() | Text():
                pass
            case _ if isinstance(cell, str) and cell.startswith(("[", "{")):
                cell = json_value(cell)
                refuse_oversized(cell)
        return declaration.read(cell, decimal_mark)
    except UserError as error:
        raise InputError(name, str(error)) from None


def as_text(cell: Any) -> str:
    """Roughly as a spreadsheet shows it."""
    match cell:
        case UnsavedFormula():
            return "A formula"
        case Percentage():
            return f"{cell * 100:g}%"
        case datetime.datetime():
            return cell.date().isoformat()
        case _:
            return " ".join(unguarded(str(cell)).split())


def _with_percent_signs(cell: Any) -> Any:
    if isinstance(cell, Percentage):
        return cell
    return f"{cell:.14e}%" if isinstance(cell, float) else re.sub(r"%?(;|$)", r"%\1", str(cell))


def _date(name: str, cell: Any, order: DateOrder | None) -> datetime.date:
    if isinstance(cell, datetime.date):
        return cell
    if serial := _SERIAL_NUMBER.fullmatch(str(cell)):
        return _DAY_ZERO + datetime.timedelta(days=int(serial[1]))
    if re.fullmatch(r"\d{4}", str(cell)):
        raise UserError(f"{quoted(cell)} is only a year. Write the date, as in 1970-03-24.")
    this_year = datetime.date.today().year
    youngest, oldest = _AGES_OF_CLIENTS if name == "date_of_birth" else (0, _OLDEST_BALANCE_YEARS)
    try:
        return read_date(str(cell), order, range(this_year - oldest, this_year - youngest + 1))
    except UserError as error:
        if order is None and depends_on_order(str(cell)):
            raise UserError(f"{error} Or give the file's date order.") from None
        raise
