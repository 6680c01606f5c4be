"""Columns of money."""

import statistics
from collections.abc import Sequence
from decimal import Decimal
from typing import Any

from core.errors import UserError, quoted
from core.files.cell_kinds import Amount, Percentage
from core.files.client_columns.column import EMPTY, Column, as_text
from core.files.client_columns.headings import PARTNER
from core.text.formatting import plain_number
from core.text.numbers import currency_in
from core.text.translation import tr

_LEAST_A_YEAR = {"salary": 6_000, "state_pension": 2_000}
_KRONER, _MORE_IN_KRONER = {"kr", "DKK", "NOK", "SEK"}, 15
_SAMPLE = 500


class AmountColumn(Column):
    def currency_of(self, cell: Any) -> set[str]:
        """What the cell and its heading name: codes, or signs that several currencies share."""
        return {each for each in (currency_shown(cell), self.heading.units.currency) if each}

    def _judge(self, cells: Sequence[Any]) -> None:
        units = self.heading.units
        self._factor = units.times_a_year * (1000 if units.in_thousands else 1)
        if self._factor > 1:
            note = tr(
                "The amounts under {heading} were multiplied by {factor}.",
                heading=quoted(self.heading.text),
                factor=plain_number(self._factor),
            )
            self.notes.append(note)
        elif self._seem_too_small_for_a_year(cells):
            # Translators: the import knows mensile, settimanale, månedlig and ugentlig.
            note = tr(
                "The amounts under {heading} are small, but were read as a year's. If they are "
                "not, add (monthly) or (weekly) to the heading.",
                heading=quoted(self.heading.text),
            )
            self.notes.append(note)

    def _seem_too_small_for_a_year(self, cells: Sequence[Any]) -> bool:
        least = _LEAST_A_YEAR.get(self.name.removeprefix(PARTNER))
        if not least or self.conventions.is_own_export:
            return False
        sample = [cell for cell in cells[:_SAMPLE] if self.can_read(cell)]
        if self.heading.is_danish or any(self.currency_of(cell) & _KRONER for cell in sample):
            least *= _MORE_IN_KRONER
        amounts = [each for each in map(self.value, sample) if each and each is not EMPTY]
        return bool(amounts) and statistics.median(amounts) < least

    def _read(self, cell: Any) -> Any:
        if isinstance(cell, Percentage):
            raise UserError(
                tr("{cell} is a percentage, not an amount.", cell=quoted(as_text(cell)))
            )
        amount = super()._read(cell)
        if self._factor == 1:
            return amount
        return super()._read(Decimal(repr(amount)) * self._factor)


def currency_shown(cell: Any) -> str | None:
    if isinstance(cell, Amount):
        return cell.currency
    return currency_in(cell) if isinstance(cell, str) else None
