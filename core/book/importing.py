"""What a table of clients would do to the book, row by row, and doing it."""

import datetime
import hashlib
import json
from collections import Counter, defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from enum import Enum
from typing import Any

from pydantic import BaseModel

from core.assumptions.countries.catalogue import shipped_rules
from core.assumptions.sets import BUILT_IN_NAMES, AssumptionSet, built_in
from core.book.contents import Book
from core.book.entries import Entry
from core.book.updates import note_on_pots, updated
from core.errors import InputError, UserError
from core.files.client_export import DATED_INPUTS
from core.files.client_rows.record import (
    Birth,
    Record,
    Values,
    at_todays_age,
    birth_in,
    joined,
    name_key,
    note_on_age,
    reference_key,
)
from core.files.client_table import ClientTable
from core.household.client import Client
from core.numerics.progress import Progress
from core.text.formatting import plain_number
from core.text.translation import language, marked, tr


class Outcome(Enum):
    # Translators: a row of an imported table is a new client.
    NEW = marked("New")
    # Translators: a noun; the row changes a client who is in the book.
    UPDATE = marked("Update")
    KNOWN = marked("Already imported")
    ERROR = marked("Error")
    SKIPPED = marked("Not a client")


@dataclass(frozen=True)
class PlannedRow:
    number: int
    name: str
    outcome: Outcome
    remark: str = ""
    to_store: tuple[int | None, Client, str] | None = None
    """The id to update or None to add, the client, and the key to remember the row by."""


@dataclass(frozen=True)
class ImportPlan:
    rows: Sequence[PlannedRow]

    def count(self, *outcomes: Outcome) -> int:
        return sum(row.outcome in outcomes for row in self.rows)

    def store(self, book: Book) -> str:
        """All the rows or none. Returns a sentence on what was done."""
        book.store_imported(row.to_store for row in self.rows if row.to_store)
        new, changed, known, wrong, _ = (plain_number(self.count(each)) for each in Outcome)
        # Translators: any of the numbers can be 1; "new: {new}" avoids the plural.
        return tr(
            "Clients imported: {new} new, {updated} updated, {known} already imported, "
            "{wrong} left out for errors.",
            new=new,
            updated=changed,
            known=known,
            wrong=wrong,
        )


def plan_import(
    book: Book, table: ClientTable, progress: Progress, country: str | None = None
) -> ImportPlan:
    """Changes nothing in the book. New clients in its currency get the practice's `country`."""
    table.refuse_repeated_columns()
    sets = {name: built_in(name) for name in BUILT_IN_NAMES}
    sets |= {each.name.casefold(): each for each in book.assumption_sets()}
    records, planner = table.records(progress, sets), _Planner(book, table, country)
    rows = []
    for done, record in enumerate(records):
        progress.report(done / len(records), tr("Checking the rows"))
        try:
            rows.append(planner.plan(record))
        except UserError as error:
            rows.append(PlannedRow(record.number, record.label, Outcome.ERROR, _reason(error)))
    return ImportPlan(rows)


class _Planner:
    def __init__(self, book: Book, table: ClientTable, country: str | None) -> None:
        self._book, self._table, self._today = book, table, datetime.date.today()
        self._country = None if table.names_its_rules else country
        self._register, self._imported = _Register(book), book.import_keys()
        self._defaults: dict[str, object] = {} if table.is_own_export else {"language": language()}
        if usual := book.usual_assumptions:
            self._defaults["assumptions"] = usual
        self._seen: Counter[str] = Counter()
        self._first_rows: dict[object, int] = {}

    def plan(self, record: Record) -> PlannedRow:
        number, values = record.number, record.values
        if not record.is_client:
            return PlannedRow(number, record.label, Outcome.SKIPPED, record.note)
        if record.error:
            raise record.error
        if record.is_doubled:
            raise UserError(record.note)
        if not values:
            raise UserError(tr("Holds nothing in the columns that are read."))
        digest = _digest(values)
        self._seen[digest] += 1
        key, entry = f"{digest}-{self._seen[digest]}", self._register.find(values)
        name = values.get("name") or (entry.name if entry else values.get("reference", ""))
        self._refuse_a_second_row(number, values, entry)
        if key in self._imported:
            return PlannedRow(number, name, Outcome.KNOWN)
        if entry:
            before = self._book.client(entry.id)
            client, on_accounts = updated(before, self._dated(values, before), self._table.headings)
            client = client.on(self._today)
            outcome = Outcome.KNOWN if client == before else Outcome.UPDATE
            archived = tr("This client is archived.") * entry.archived
            on_age = note_on_age(values, client, needed=False)
            remark = joined(record.note, on_age, _changes(before, client), on_accounts, archived)
            return PlannedRow(number, name, outcome, remark, (entry.id, client, key))
        given = self._defaults | self._table.defaults(record) | self._dated(values, None)
        if self._country and given.get("currency") == shipped_rules(self._country).currency:
            given["country"] = self._country
        client = Client.read(given)
        # An export of this very book: a client with no number or birth date is known by the rest.
        equals = self._register.equal_to(client)
        if len(equals) >= self._seen[digest]:
            client_id = equals[self._seen[digest] - 1]
            return PlannedRow(number, name, Outcome.KNOWN, "", (client_id, client, key))
        remark = joined(record.note, note_on_age(values, client, needed=True), note_on_pots(client))
        return PlannedRow(number, name, Outcome.NEW, remark, (None, client, key))

    def _dated(self, values: Values, before: Client | None) -> dict[str, Any]:
        dates = {
            dated: self._today
            for balance, dated in DATED_INPUTS.items()
            if balance in values and (values[balance] or _holds(before, balance))
        }
        return dates | at_todays_age(values)

    def _refuse_a_second_row(self, number: int, values: Values, entry: Entry | None) -> None:
        """Two rows for one client would silently overwrite or duplicate each other."""
        reference, birth = reference_key(values.get("reference", "")), birth_in(values)
        own: list[object] = [entry and entry.id, reference]
        rivals = own.copy()
        if birth:  # Different client numbers tell two people of one name and birthday apart.
            own.append((birth, bool(reference)))
            rivals += [(birth, False), (birth, not reference)]
        for mark in filter(None, rivals):
            if first := self._first_rows.get(mark):
                raise UserError(tr("Is the same client as row {row}.", row=first))
        self._first_rows.update(dict.fromkeys(filter(None, own), number))


class _Register:
    """The book's clients, archived ones included, by what a row can recognise them by."""

    def __init__(self, book: Book) -> None:
        self._book = book
        self._by_reference: defaultdict[str, list[Entry]] = defaultdict(list)
        self._by_bare_number: defaultdict[tuple[str, str], list[Entry]] = defaultdict(list)
        self._by_birth: defaultdict[Birth, list[Entry]] = defaultdict(list)
        self._unidentified: defaultdict[str, list[int]] = defaultdict(list)
        self._ids_by_content: defaultdict[str, list[int]] = defaultdict(list)
        for entry in book.entries(archived=None):
            if reference := reference_key(entry.reference):
                self._by_reference[reference].append(entry)
                if entry.name:
                    self._by_bare_number[reference.lstrip("0"), name_key(entry.name)].append(entry)
            if birth := birth_in(entry._asdict()):
                self._by_birth[birth].append(entry)
            if not reference and not birth:
                self._unidentified[entry.name].append(entry.id)

    def find(self, values: Values) -> Entry | None:
        reference, birth = reference_key(values.get("reference", "")), birth_in(values)
        found = self._by_reference.get(reference, [])
        if not found and reference:  # A spreadsheet drops the zeros of 000042.
            name = name_key(values.get("name", ""))
            found = self._by_bare_number.get((reference.lstrip("0"), name), [])
        if not found and birth:
            namesakes = self._by_birth.get(birth, [])
            found = [entry for entry in namesakes if not (reference and entry.reference)]
        if len(found) > 1:
            raise UserError(
                tr(
                    "Fits {count} clients in the book. Give each their own number.",
                    count=len(found),
                )
            )
        return found[0] if found else None

    def equal_to(self, client: Client) -> list[int]:
        for client_id in self._unidentified.pop(client.name, []):
            self._ids_by_content[self._book.client(client_id).model_dump_json()].append(client_id)
        if not self._ids_by_content:
            return []
        return self._ids_by_content.get(client.model_dump_json(), [])


def _holds(client: Client | None, balance: str) -> bool:
    return bool(client and getattr(client, "pension_savings" if balance == "savings" else balance))


def _digest(values: Values) -> str:
    """The same for a row however it is spelt. Books store it, so it must never change."""

    def plain(value: BaseModel | datetime.date) -> Any:
        if isinstance(value, AssumptionSet):
            return value.name
        return value.model_dump(mode="json") if isinstance(value, BaseModel) else value.isoformat()

    return hashlib.sha256(json.dumps(values, sort_keys=True, default=plain).encode()).hexdigest()


def _changes(before: Client, after: Client) -> str:
    labels = [
        tr(declaration.label)
        for name, declaration in Client.declarations().items()
        if getattr(before, name) != getattr(after, name)
    ]
    return tr("Changes: {labels}.", labels=", ".join(labels)) if labels else ""


def _reason(error: UserError) -> str:
    if isinstance(error, InputError) and error.field in Client.declarations():
        return f"{tr(Client.declarations()[error.field].label)}: {error.reason}"
    return str(error)
