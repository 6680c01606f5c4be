"""A CSV file or a workbook of clients, as an office's own system exports it."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from pathlib import Path
from typing import Any, Self

from core.errors import FileError, UserError, quoted
from core.files.client_columns.column import Column, Conventions, as_text
from core.files.client_columns.currencies import (
    AssumedCurrency,
    assumed_currency,
    currencies_beside_open_rows,
    rows_settled_by_country,
)
from core.files.client_columns.dates import DateColumn
from core.files.client_columns.heading_row import HeadingRow, heading_rows, with_merges_filled
from core.files.client_columns.headings import Heading
from core.files.client_columns.kinds import column_of, holds_something_else
from core.files.client_columns.refusals import refuse_near_misses, refuse_repeats, shared_inputs
from core.files.client_columns.shares import ShareColumn
from core.files.client_columns.units import says_thousands
from core.files.client_export import FIRST_COLUMNS
from core.files.client_rows.other_rows import why_no_client, with_sums_marked
from core.files.client_rows.pots import with_namesakes_noted, with_pots_added
from core.files.client_rows.record import AGE_INPUTS, Record, at_todays_age, joined, note_on_age
from core.files.client_rows.row_values import full_name, values_in
from core.files.grids import Row, read_grids
from core.household.client import Client
from core.inputs.declarations import Number
from core.numerics.progress import Progress
from core.text.dates import DateOrder
from core.text.formatting import plain_number
from core.text.numbers import could_be_read_two_ways, evident_decimal_mark
from core.text.translation import marked, tr, tr_count

_NO_HEADINGS = marked("Has no row of headings, such as name, age, savings and salary.")
_FEWEST_EXPORTED_COLUMNS = 50


@dataclass(frozen=True)
class Reading:
    """What the user says about a file that cannot say it itself."""

    encoding: str | None = None
    decimal_mark: str | None = None
    date_order: DateOrder | None = None
    currency: str | None = None
    in_points: Mapping[str, bool] = field(default_factory=dict)
    """By heading: whether 0.5 in that column is 0.5% rather than 50%."""
    home_currency: str | None = None


@dataclass(frozen=True)
class ClientRow:
    number: int
    client: Client | None
    error: str = ""
    note: str = ""


@dataclass(frozen=True)
class ClientTable:
    path: Path
    top: HeadingRow
    headings: list[Heading]
    rows: list[Row]
    reading: Reading
    needs_code_page: bool
    notes_on_file: list[str]

    def understood_as(self, names: Sequence[str | None], reading: Reading) -> Self:
        """The same cells, with each column's input as the user chose it."""
        headings = [
            heading if name == heading.name else Heading(heading.text, name, is_part=True)
            for heading, name in zip(self.headings, names, strict=True)
        ]
        return replace(self, headings=headings, reading=reading)

    @property
    def ignored(self) -> list[str]:
        return [heading.text for heading in self.headings if heading.text and not heading.name]

    @property
    def notes(self) -> list[str]:
        """What had to be assumed."""
        notes = [*self.notes_on_file]
        if self.doubtful_number and self.decimal_mark and not self.reading.decimal_mark:
            notes.append(
                tr(
                    "Numbers such as {number} were read with {mark} as the decimal mark, as is "
                    "usual with this separator.",
                    number=quoted(self.doubtful_number),
                    mark=quoted(self.decimal_mark),
                )
            )
        notes += [note for column in self.columns.values() for note in column.notes]
        for name, headings in shared_inputs(self.headings).items():
            if isinstance(Client.declarations()[name], Number):
                listed = ", ".join(quoted(heading.text) for heading in headings)
                notes.append(tr("These columns were added together: {listed}.", listed=listed))
        if self.open_currency and self.open_currency.note and not self.reading.currency:
            notes.append(self.open_currency.note)
        return notes

    def defaults(self, record: Record) -> dict[str, Any]:
        """For a new client, what the table implies where their row is silent."""
        if record.number in self._settled_by_country:
            return {}  # The country brings its currency.
        code = self.reading.currency or (self.open_currency and self.open_currency.code)
        return {"currency": code} if code else {}

    @cached_property
    def columns(self) -> dict[int, Column]:
        """Those that are read, by their place."""
        conventions = Conventions(
            self.decimal_mark,
            self.reading.date_order,
            self.top.grid.day_zero,
            self.is_own_export,
            self.reading.in_points,
        )
        return {
            place: column_of(heading, self.cells_at(place), conventions)
            for place, heading in enumerate(self.headings)
            if heading.name
        }

    @cached_property
    def decimal_mark(self) -> str | None:
        """The user's, or the one that the numbers prove, or the one usual with the separator."""
        if self.reading.decimal_mark:
            return self.reading.decimal_mark
        marks = self._proven_marks or {self.top.grid.usual_decimal_mark}
        return next(iter(marks)) if len(marks) == 1 else None

    @cached_property
    def doubtful_number(self) -> str | None:
        """A number such as 130.000, if the file's others do not settle it."""
        if len(self._proven_marks) == 1:
            return None
        return min(filter(could_be_read_two_ways, self._number_texts), default=None)

    @property
    def doubtful_date(self) -> str | None:
        dates = (each.doubtful for each in self.columns.values() if isinstance(each, DateColumn))
        return min(filter(None, dates), default=None)

    @property
    def doubtful_shares(self) -> list[ShareColumn]:
        shares = (each for each in self.columns.values() if isinstance(each, ShareColumn))
        return [column for column in shares if column.doubtful]

    @cached_property
    def open_currency(self) -> AssumedCurrency | None:
        """None if every row with an amount names its currency, or a country that settles it."""
        named = currencies_beside_open_rows(
            self.columns, self._rows_of_clients, self._settled_by_country
        )
        if named is None:
            return None
        home = None if self.names_its_rules else self.reading.home_currency
        return assumed_currency(named, self.top.titles, self.headings, home)

    @property
    def names_its_rules(self) -> bool:
        """Such a table says all that it means, as our own exports do."""
        return any(heading.name in ("country", "assumptions") for heading in self.headings)

    def refuse_unclear_columns(self) -> None:
        """For when nobody is there to say what a column holds."""
        if not self.columns:
            raise FileError(self.path, tr(_NO_HEADINGS))
        self.refuse_repeated_columns()
        refuse_near_misses(self.path, self.top.headings)

    def refuse_repeated_columns(self) -> None:
        refuse_repeats(self.path, self.headings)

    def records(
        self, progress: Progress, assumption_names: Mapping[str, Any] | None = None
    ) -> list[Record]:
        """One for each client, and for each other row."""

        def each_row() -> Iterator[Record]:
            for number, cells in self.rows:
                progress.check()
                if reason := self._other_rows.get(number):
                    first = next(cell for cell in cells if cell is not None)
                    yield Record(number, as_text(first), note=reason, is_client=False)
                else:
                    found = values_in(cells, self.headings, self.columns, assumption_names or {})
                    is_hidden = number in self.top.grid.hidden_rows
                    note = tr("Row {row} is hidden in the sheet.", row=number) if is_hidden else ""
                    yield Record(number, self._label(cells), *found, note)

        if self.is_own_export:
            return list(each_row())
        return with_pots_added(list(with_namesakes_noted(with_sums_marked(each_row()))))

    def client_row(self, record: Record) -> ClientRow:
        try:
            if record.error:
                raise record.error
            client = Client.read(self.defaults(record) | at_todays_age(record.values))
        except UserError as error:
            return ClientRow(record.number, None, str(error))
        # In a table of ages, a row without one may be a footnote.
        has_ages = any(heading.name in AGE_INPUTS for heading in self.headings)
        note = joined(record.note, note_on_age(record.values, client, needed=has_ages))
        return ClientRow(record.number, client, note=note)

    def cells_at(self, place: int) -> list[Any]:
        """The filled cells of a column, without those of totals and footnotes."""
        column = (cells[place] for _, cells in self._rows_of_clients if place < len(cells))
        return [cell for cell in column if cell is not None]

    def first_text(self, place: int) -> str:
        """A column's first value, to show what it holds."""
        rows = self._rows_of_clients or self.rows
        column = (cells[place] for _, cells in rows if place < len(cells))
        return next((as_text(cell) for cell in column if cell is not None), "")

    def _label(self, cells: list[Any]) -> str:
        filled = [(h, cell) for h, cell in zip(self.headings, cells, strict=False) if cell]
        name = full_name([(h, as_text(cell)) for h, cell in filled if h.name == "name"])
        return name or next((as_text(cell) for h, cell in filled if h.name == "reference"), "")

    @cached_property
    def is_own_export(self) -> bool:
        texts = tuple(heading.text for heading in self.headings)
        return (
            texts[: len(FIRST_COLUMNS)] == FIRST_COLUMNS and len(texts) > _FEWEST_EXPORTED_COLUMNS
        )

    @cached_property
    def _other_rows(self) -> dict[int, str]:
        if self.is_own_export:
            return {}
        reasons = ((number, why_no_client(self.headings, cells)) for number, cells in self.rows)
        return {number: reason for number, reason in reasons if reason}

    @cached_property
    def _rows_of_clients(self) -> list[Row]:
        return [row for row in self.rows if row[0] not in self._other_rows]

    @cached_property
    def _settled_by_country(self) -> set[int]:
        return rows_settled_by_country(self.columns, self._rows_of_clients, self.top.titles)

    @cached_property
    def _number_texts(self) -> set[str]:
        places = [
            place
            for place, heading in enumerate(self.headings)
            if heading.name and isinstance(Client.declarations()[heading.name], Number)
        ]
        # A total can prove the decimal mark as well as a client can.
        cells = (row[place] for _, row in self.rows for place in places if place < len(row))
        return {cell for cell in cells if isinstance(cell, str)}

    @cached_property
    def _proven_marks(self) -> set[str | None]:
        return {evident_decimal_mark(text) for text in self._number_texts} - {None}


def read_client_table(
    path: Path, reading: Reading, progress: Progress | None = None
) -> ClientTable:
    progress = progress or Progress()
    grids, notes = read_grids(path, reading.encoding)
    needs_code_page = bool(notes or reading.encoding)
    if not (found := heading_rows(grids)):
        raise FileError(path, tr(_NO_HEADINGS))
    top, grid = found[0], found[0].grid
    if others := [other.grid.sheet for other in found[1:] if other.grid.sheet and other.known]:
        notes.append(
            tr(
                "Only the sheet {sheet} was read, and not {others}.",
                sheet=grid.sheet,
                others=", ".join(others),
            )
        )
    rows = []
    for number, cells in with_merges_filled(grid.rows(), grid.merges):
        progress.check()
        if number > top.number:
            rows.append((number, cells))
    if not rows:
        raise FileError(path, tr("Has headings but no clients.") if top.known else tr(_NO_HEADINGS))
    notes += _notes_on_sheet(top, rows)
    table = ClientTable(path, top, top.headings, rows, reading, needs_code_page, notes)
    names = [heading.name for heading in top.headings]
    for place, column in table.columns.items():
        if holds_something_else(column, table.cells_at(place)):
            names[place] = None
    return table.understood_as(names, reading) if names.count(None) > len(table.ignored) else table


def _notes_on_sheet(top: HeadingRow, rows: Sequence[Row]) -> Iterator[str]:
    if hidden := sum(number in top.grid.hidden_rows for number, _ in rows):
        yield tr_count(
            "{count} row is hidden or filtered out in the sheet, and was read too.",
            "{count} rows are hidden or filtered out in the sheet, and were read too.",
            hidden,
            count=plain_number(hidden),
        )
    if title := next((each for each in top.titles if says_thousands(each[:300])), None):
        yield tr(
            "The title {title} speaks of thousands, but the amounts were read as they stand.",
            title=quoted(title),
        )
