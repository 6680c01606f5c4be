"""A column's cells as the values of an input. Its subclasses judge all the cells first."""

import datetime
import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

from core.errors import InputError, UserError, quoted
from core.files.cell_kinds import Code, ErrorCell, Percentage, UnsavedFormula
from core.files.cell_text import unguarded
from core.files.client_columns import vocabulary
from core.files.client_columns.headings import PARTNER, Heading
from core.household.client import Client
from core.inputs.base import refuse_oversized
from core.inputs.declarations import Choice, Number, Text, json_value
from core.text.dates import DateOrder
from core.text.numbers import SHARED_SIGNS, currency_in
from core.text.translation import in_every_language, tr

EMPTY: Any = object()
"""The value of a cell that only says that it has none."""
_NOT_GIVEN = vocabulary.spellings(vocabulary.NOT_GIVEN) | {""}
_ERROR_TEXT = re.compile(r"#(N/[ADV]|I/T|[^\W\d_]{3,}\S*[!?]|#{2,})|Err:\d+")
_ROUNDED_BY_EXCEL = re.compile(r"\d[.,]\d+E\+\d+")


@dataclass(frozen=True)
class Conventions:
    """What holds for every column of a table."""

    decimal_mark: str | None
    date_order: DateOrder | None
    day_zero: datetime.date
    is_own_export: bool
    """Pension Desk wrote it, so every cell means just what it says."""
    in_points: Mapping[str, bool] = field(default_factory=dict)


class Column:
    def __init__(self, heading: Heading, cells: Sequence[Any], conventions: Conventions) -> None:
        """`cells` are those that hold anything."""
        assert heading.name
        self.heading, self.name, self.conventions = heading, heading.name, conventions
        self.declaration = Client.declarations()[self.name]
        self.notes: list[str] = []
        self._judge(cells)

    def value(self, cell: Any) -> Any:
        """The checked value, or an `InputError`."""
        try:
            if isinstance(cell, UnsavedFormula):
                raise UserError(tr("Is a formula with no result. Open and save the workbook."))
            if isinstance(cell, ErrorCell) or self._is_saved_error(cell):
                raise UserError(tr("Holds the spreadsheet's error {cell}.", cell=quoted(cell)))
            if self.name.startswith(PARTNER) and self._says_not_given(cell):
                return EMPTY
            if self._asks_for_none(cell, [self.declaration.blank]):
                return None
            return self._read(unguarded(cell) if isinstance(cell, str) else cell)
        except UserError as error:
            if self._asks_for_none_in_translation(cell):
                return None
            raise InputError(self.name, str(error)) from None

    def can_read(self, cell: Any) -> bool:
        try:
            self.value(cell)
        except InputError:
            return False
        return True

    def _judge(self, cells: Sequence[Any]) -> None:
        """Settles what no single cell can say."""

    def _read(self, cell: Any) -> Any:
        is_nested = not isinstance(self.declaration, Number | Text)
        if is_nested and isinstance(cell, str) and cell.startswith(("[", "{")):
            cell = json_value(cell)
            refuse_oversized(cell)
        return self.declaration.read(cell, self.conventions.decimal_mark)

    def _asks_for_none(self, cell: Any, blanks: Sequence[str]) -> bool:
        """An empty cell takes the default, so a word stands for no value where that is another."""
        return (
            str(cell).casefold() in map(str.casefold, blanks)
            and not self.declaration.blank.isdigit()
            and not (isinstance(self.declaration, Choice) and cell in self.declaration.options)
            and Client.is_optional(self.name)
        )

    def _asks_for_none_in_translation(self, cell: Any) -> bool:
        """Only for a cell that cannot be read otherwise, since the catalogues are slow to load."""
        may_be_blank = isinstance(cell, str) and Client.is_optional(self.name)
        return may_be_blank and self._asks_for_none(cell, in_every_language(self.declaration.blank))

    def _is_saved_error(self, cell: Any) -> bool:
        """A CSV file holds an error as its text."""
        is_text = isinstance(cell, str) and not self.conventions.is_own_export
        return is_text and bool(_ERROR_TEXT.fullmatch(cell))

    def _says_not_given(self, cell: Any) -> bool:
        is_text = isinstance(cell, str) and not self.conventions.is_own_export
        return is_text and len(cell) < 12 and vocabulary.key_of(cell) in _NOT_GIVEN


class TextColumn(Column):
    def _read(self, cell: Any) -> Any:
        if isinstance(cell, Code):
            cell = cell.text
        elif isinstance(cell, float) and cell.is_integer():
            cell = int(cell)  # A client number that the workbook holds as 1042.0.
        return super()._read(cell)


class ReferenceColumn(TextColumn):
    """Whatever two clients share as their number makes the second replace the first."""

    def _read(self, cell: Any) -> Any:
        if self._says_not_given(cell):
            return EMPTY
        if not self.conventions.is_own_export and _ROUNDED_BY_EXCEL.fullmatch(str(cell)):
            raise UserError(tr("A spreadsheet has rounded it to {cell}.", cell=quoted(cell)))
        return super()._read(cell)


class CurrencyColumn(Column):
    def _read(self, cell: Any) -> Any:
        named = currency_in(str(cell))
        return EMPTY if named in SHARED_SIGNS else super()._read(named or cell)


def as_text(cell: Any) -> str:
    """Roughly as a spreadsheet shows it."""
    match cell:
        case UnsavedFormula():
            return tr("A formula")
        case Percentage():
            return f"{cell * 100:g}%"
        case Code():
            return cell.text
        case float():
            return f"{cell:.15g}"
        case datetime.datetime():
            return cell.date().isoformat()
        case _:
            return " ".join(unguarded(str(cell)).split())
