"""A CSV file or a workbook with one client to a row."""

import itertools
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from pathlib import Path
from typing import Any, Self

from core.errors import FileError, UserError, quoted
from core.files.cell_values import as_text, cell_value
from core.files.grids import Row, read_grids
from core.files.headings import Heading, heading_rows
from core.household.client import Client
from core.inputs.base import unknown_name
from core.inputs.declarations import Date, Declaration, Money, Number, simplified
from core.numerics.progress import Progress
from core.text.dates import DateOrder, depends_on_order, proven_orders
from core.text.numbers import could_be_read_two_ways, evident_decimal_mark, named_currency

_TOTALS = {"total", "totals", "grandtotal", "sum", "summe", "gesamt", "totale", "totaal", "ialt"}
_AGE_INPUTS = {"age", "date_of_birth"}
_NO_HEADINGS = "Has no row of headings, such as name, age, savings and salary."


@dataclass(frozen=True)
class Reading:
    """What the user says about a file that cannot say it itself."""

    encoding: str | None = None
    decimal_mark: str | None = None
    date_order: DateOrder | None = None


@dataclass(frozen=True)
class ClientRow:
    number: int
    client: Client | None
    error: str = ""
    note: str = ""


@dataclass(frozen=True)
class ClientTable:
    path: Path
    headings: list[Heading]
    rows: list[Row]
    reading: Reading
    usual_decimal_mark: str | None
    needs_code_page: bool
    notes_on_file: list[str]

    def understood_as(self, names: Sequence[str | None], reading: Reading) -> Self:
        """The same cells, with each column's input as the user chose it."""
        pairs = zip(self.headings, names, strict=True)
        return replace(self, headings=[Heading(h.text, name) for h, name in pairs], reading=reading)

    @property
    def notes(self) -> list[str]:
        """What had to be assumed."""
        if self.reading.decimal_mark or not (self.doubtful_number and self.decimal_mark):
            return self.notes_on_file
        return [
            *self.notes_on_file,
            f'Numbers such as {quoted(self.doubtful_number)} were read with "{self.decimal_mark}" '
            "as the decimal mark, as is usual with this separator.",
        ]

    @cached_property
    def decimal_mark(self) -> str | None:
        """The user's, or the one that the numbers prove, or the one usual with the separator."""
        if self.reading.decimal_mark:
            return self.reading.decimal_mark
        marks = self._proven_marks or {self.usual_decimal_mark}
        return next(iter(marks)) if len(marks) == 1 else None

    @cached_property
    def doubtful_number(self) -> str | None:
        """A number such as 130.000, if the file's others do not settle it."""
        if len(self._proven_marks) == 1:
            return None
        return min(filter(could_be_read_two_ways, self._number_texts), default=None)

    @cached_property
    def doubtful_date(self) -> str | None:
        """A date such as 03/04/1970, if the others in its column do not settle it."""
        unsettled = (t for name, t in self._date_texts.items() if not self._proven_orders[name])
        return min(filter(depends_on_order, itertools.chain(*unsettled)), default=None)

    def refuse_unclear_columns(self) -> None:
        """For when nobody is there to say what a column holds."""
        if not any(heading.name for heading in self.headings):
            raise FileError(self.path, _NO_HEADINGS)
        self.refuse_repeated_columns()
        for heading in self.headings:
            if heading.text and not heading.name:
                reason = unknown_name(heading.text, Client.model_fields)
                raise FileError(self.path, f"column {quoted(heading.text)}: {reason}")

    def refuse_repeated_columns(self) -> None:
        names = [heading.name for heading in self.headings if heading.name]
        for name in names:
            if names.count(name) > 1:
                raise FileError(self.path, f"{name}: Is given in two columns.")

    def client_rows(self) -> list[ClientRow]:
        return [self._client_row(*row) for row in self.rows]

    def first_text(self, place: int) -> str:
        """A column's first value, to show what it holds."""
        cells = (cells[place] for _, cells in self.rows if place < len(cells))
        return next((as_text(cell) for cell in cells if cell is not None), "")

    def name_in(self, cells: list[Any]) -> str:
        """Whom a row is about, even if it cannot be read."""
        named = {heading.name: cell for heading, cell in zip(self.headings, cells, strict=False)}
        return as_text(named.get("name") or named.get("reference") or "")

    def values_in(
        self, cells: list[Any], assumption_names: Mapping[str, Any] | None = None
    ) -> dict[str, Any]:
        """The inputs that a row gives. `assumption_names` holds further sets, in lower case."""
        values: dict[str, Any] = {}
        currencies = set()
        for heading, cell in itertools.zip_longest(self.headings, cells):
            if cell is None:
                continue
            if heading is None or not (heading.text or heading.name):
                raise UserError(f"{quoted(cell)} stands in a column without a heading.")
            if heading.name == "assumptions" and assumption_names:
                cell = assumption_names.get(str(cell).casefold(), cell)
            if name := heading.name:
                order = self._proven_orders.get(name) or self.reading.date_order
                values[name] = cell_value(name, heading.text, cell, self.decimal_mark, order)
                if isinstance(Client.declarations()[name], Money):
                    currencies.add(named_currency(str(cell)))
        if len(named := (currencies | {values.get("currency")}) - {None}) > 1:
            raise UserError(f"Mixes the currencies {' and '.join(sorted(map(str, named)))}.")
        if named:
            values["currency"] = named.pop()
        is_total = simplified(values.get("name") or values.get("reference", "")) in _TOTALS
        if is_total and not values.keys() & _AGE_INPUTS:
            raise UserError("Is a row of totals, not a client.")
        return values

    def _client_row(self, number: int, cells: list[Any]) -> ClientRow:
        try:
            values = self.values_in(cells)
            client = Client.read(at_todays_age(values))
        except UserError as error:
            return ClientRow(number, None, str(error))
        # In a table of ages, a row without one may be a footnote.
        has_ages = any(heading.name in _AGE_INPUTS for heading in self.headings)
        return ClientRow(number, client, note=note_on_age(values, client, needed=has_ages))

    @cached_property
    def _number_texts(self) -> set[str]:
        return set().union(*self._texts_by_input(Number).values())

    @cached_property
    def _proven_marks(self) -> set[str | None]:
        return {evident_decimal_mark(text) for text in self._number_texts} - {None}

    @cached_property
    def _date_texts(self) -> dict[str, set[str]]:
        return self._texts_by_input(Date)

    @cached_property
    def _proven_orders(self) -> dict[str, DateOrder | None]:
        """Column by column, since the columns of one file can come from different systems."""
        proven = {name: proven_orders(texts) for name, texts in self._date_texts.items()}
        return {name: found.pop() if len(found) == 1 else None for name, found in proven.items()}

    def _texts_by_input(self, kind: type[Declaration]) -> dict[str, set[str]]:
        return {
            heading.name: {
                cells[place]
                for _, cells in self.rows
                if place < len(cells) and isinstance(cells[place], str)
            }
            for place, heading in enumerate(self.headings)
            if heading.name and isinstance(Client.declarations()[heading.name], kind)
        }


def at_todays_age(values: Mapping[str, Any]) -> dict[str, Any]:
    """So that the other inputs are checked against the true age, not a stale or default one."""
    birth = {"date_of_birth": values.get("date_of_birth")}
    return {**values, **Client.consequences(birth, birth)}


def note_on_age(values: Mapping[str, Any], client: Client, *, needed: bool) -> str:
    if needed and not values.keys() & _AGE_INPUTS:
        return f"No age is given, so {client.age} is assumed."
    if values.get("age", client.age) == client.age:
        return ""
    return f"The age is {client.age} by the date of birth, not {values['age']}."


def read_client_table(
    path: Path, reading: Reading, progress: Progress | None = None
) -> ClientTable:
    progress = progress or Progress()
    grids, notes = read_grids(path, reading.encoding)
    needs_code_page = bool(notes or reading.encoding)
    if not (found := heading_rows(grids)):
        raise FileError(path, _NO_HEADINGS)
    best, grid = found[0], found[0].grid
    if others := [other.grid.sheet for other in found[1:] if other.grid.sheet and other.known]:
        notes.append(f"Only the sheet {grid.sheet} was read, and not {', '.join(others)}.")
    rows = []
    for number, cells in grid.rows():
        progress.check()
        if number > best.number:
            rows.append((number, cells))
    if not rows:
        raise FileError(path, "Has headings but no clients." if best.known else _NO_HEADINGS)
    return ClientTable(
        path, best.headings, rows, reading, grid.usual_decimal_mark, needs_code_page, notes
    )
