"""Tables as plain data: numbers stay numbers until they are shown."""

import re
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any

from core.text.formatting import Formatter
from core.text.translation import tr
from core.text.units import Unit

Cell = float | str | None
_MANY_AMOUNTS = 5


@dataclass(frozen=True)
class Column:
    title: str
    unit: Unit
    values: Sequence[Cell]


def column(title: str, unit: Unit, values: Iterable[Any]) -> Column:
    """A column from any sequence, a NumPy array included. A NaN is an empty cell."""
    cells = values.tolist() if hasattr(values, "tolist") else values
    return Column(title, unit, [None if cell != cell else cell for cell in cells])


@dataclass(frozen=True)
class Action:
    """An edit of the inputs that the window offers as a button."""

    label: str
    changes: Mapping[str, Any]


@dataclass(frozen=True)
class Table:
    title: str
    columns: Sequence[Column]
    note: str = ""
    group: str = ""
    """The tab on which the window shows it."""
    actions: Sequence[Action | None] = ()
    """For each row, if there are any."""

    def __len__(self) -> int:
        return len(self.columns[0].values)

    @classmethod
    def of_rows(
        cls,
        title: str,
        headings: Sequence[tuple[str, Unit]],
        rows: Sequence[Sequence[Cell]],
        note: str = "",
        group: str = "",
    ) -> "Table":
        columns = [
            Column(heading, unit, [row[index] for row in rows])
            for index, (heading, unit) in enumerate(headings)
        ]
        return cls(title, columns, note, group)

    def only_rows(self, rows: Sequence[int]) -> "Table":
        columns = [
            replace(each, values=[each.values[row] for row in rows]) for each in self.columns
        ]
        return replace(self, columns=columns)

    def compact(self, formatter: Formatter) -> "Table":
        """With many amounts in a row, a currency that takes room is named once, below them."""
        symbol = formatter.currency_symbol
        is_short = len(formatter.exact_money(1)) <= 2
        if is_short or sum(each.unit.is_money for each in self.columns) < _MANY_AMOUNTS:
            return self

        def bare(each: Column) -> Column:
            texts = (formatter.show(value, each.unit) for value in each.values)
            cells = [re.sub(rf"\s*{re.escape(symbol)}\s*", "", text) for text in texts]
            return Column(each.title, Unit.NUMBER, cells)

        columns = [bare(each) if each.unit.is_money else each for each in self.columns]
        note = tr("Figures are in {currency}.", currency=formatter.currency)
        return replace(self, columns=columns, note=f"{note} {self.note}".strip())

    def row_text(self, row: int, formatter: Formatter) -> list[str]:
        return [formatter.show(column.values[row], column.unit) for column in self.columns]

    def as_text(self, formatter: Formatter) -> str:
        """For a terminal: the title, aligned columns and the note."""
        rows = [[column.title for column in self.columns]]
        rows += [self.row_text(row, formatter) for row in range(len(self))]
        layouts = [
            f"{'<' if column.unit is Unit.TEXT else '>'}{max(len(row[place]) for row in rows)}"
            for place, column in enumerate(self.columns)
        ]
        lines = ["  ".join(map(format, row, layouts)).rstrip() for row in rows]
        return "\n".join(filter(None, [self.title, *lines, self.note]))
