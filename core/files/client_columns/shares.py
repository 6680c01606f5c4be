"""Columns of shares, in which a plain 0.75 may be 75% or 0.75%."""

import re
from collections.abc import Sequence
from typing import Any

from core.errors import UserError, quoted
from core.files.cell_kinds import Percentage
from core.files.client_columns.amounts import currency_shown
from core.files.client_columns.column import Column, as_text
from core.inputs.declarations import Number, Numbers
from core.text.formatting import plain_percent
from core.text.numbers import read_number
from core.text.translation import tr

_OUTVOTES = 4
"""With this many numbers on one side for each on the other, the few are typing errors."""


class ShareColumn(Column):
    declaration: Number
    in_points: bool | None
    """None if its numbers contradict each other."""
    doubtful: str | None = None
    """A number that leaves the question open, even if the user has since answered it."""

    def _judge(self, cells: Sequence[Any]) -> None:
        self.in_points = self.heading.units.is_percent
        if self.conventions.is_own_export or isinstance(self.declaration, Numbers):
            return
        most = self.declaration.maximum
        sizes = {place: self._size(cell) for place, cell in enumerate(cells)}
        sizes = {place: size for place, size in sizes.items() if 0 < size <= 100 * most}
        if not sizes:
            return
        largest = as_text(cells[max(sizes, key=sizes.__getitem__)])
        # Hardly any fee, contribution or growth is above a third of its limit.
        small = sum(size <= most / 3 for size in sizes.values())
        too_large = sum(size > most for size in sizes.values())
        is_fee = self.name.endswith("fee")
        if self.in_points:
            is_open = small == len(sizes)
        elif too_large:
            as_fractions = small if is_fee else sum(size < most for size in sizes.values())
            is_open = max(too_large, as_fractions) < _OUTVOTES * min(too_large, as_fractions)
            self.in_points = None if is_open else too_large > as_fractions
        else:
            is_open = is_fee and small < len(sizes)
        self.doubtful = largest if is_open else None
        if is_open and self.heading.text in self.conventions.in_points:
            self.in_points = self.conventions.in_points[self.heading.text]
        elif self.in_points is not None and (
            is_open or self.in_points > self.heading.units.is_percent
        ):
            self.notes.append(self._note(largest, max(sizes.values())))

    def _note(self, example: str, size: float) -> str:
        return tr(
            "Under {heading}, {example} was read as {share}, and the other numbers likewise.",
            heading=quoted(self.heading.text),
            example=example,
            share=plain_percent(size / 100 if self.in_points else size, 6),
        )

    def _size(self, cell: Any) -> float:
        """0 unless the cell is a plain number."""
        if isinstance(cell, Percentage) or currency_shown(cell) or "%" in str(cell):
            return 0
        try:
            return abs(float(read_number(str(cell), self.conventions.decimal_mark or ".").value))
        except UserError:
            return 0

    def _read(self, cell: Any) -> Any:
        if currency_shown(cell):
            raise UserError(
                tr("{cell} is an amount, not a percentage.", cell=quoted(as_text(cell)))
            )
        if self.in_points is None and self._size(cell):
            raise UserError(
                tr("The column mixes fractions and percentages. Give its numbers their % signs.")
            )
        if self.in_points and isinstance(cell, str):
            cell = re.sub(r"%?(;|$)", r"%\1", cell)
        elif self.in_points and isinstance(cell, int | float) and not isinstance(cell, Percentage):
            cell = f"{cell:.14e}%"
        return super()._read(cell)
