"""The client book. Each change is one transaction, and is on the disk when the call returns."""

from collections.abc import Iterable
from contextlib import suppress
from typing import Any

from core.advice.firm import Firm
from core.advice.record import Advice, Report
from core.assumptions.sets import BUILT_IN_NAMES, AssumptionSet, built_in
from core.book import advice_records, clients, house_sets
from core.book.documents import decoded, encoded
from core.book.entries import Entry, matching
from core.book.errors import BookError
from core.book.store import Store
from core.household.client import Client

__all__ = ["Book", "Entry"]
_USUAL_SET = "default_assumptions"


class Book(Store):
    """What the book holds. `Store` opens it, backs it up and keeps its passphrase."""

    def entries(self, search: str = "", archived: bool | None = False) -> list[Entry]:
        """By name, those whose name or number holds every word. `archived=None` lists both."""
        with self._reading() as connection:
            return matching(connection, search, archived)

    def client(self, client_id: int) -> Client:
        """At today's age, and with the latest edition of their house set."""
        with self._reading() as connection:
            return clients.read(connection, client_id)

    def add(self, client: Client) -> int:
        with self._writing() as connection:
            return clients.write(connection, None, client, house_sets.by_id(connection))

    def save(self, client_id: int, client: Client) -> None:
        with self._writing() as connection:
            clients.write(connection, client_id, client, house_sets.by_id(connection))

    def duplicate(self, client_id: int) -> int:
        """The copy has no client number and no record of advice."""
        with self._lock:
            return self.add(clients.copy_of(self.client(client_id)))

    def set_archived(self, ids: Iterable[int], archived: bool) -> None:
        with self._writing() as connection:
            connection.executemany(
                "UPDATE clients SET archived = ? WHERE id = ?",
                [(archived, client_id) for client_id in ids],
            )

    def erase(self, ids: Iterable[int]) -> None:
        """With their advice. Backups hold them until they roll off, or `replace_backups`."""
        with self._writing() as connection:
            connection.executemany(
                "DELETE FROM clients WHERE id = ?", [(client_id,) for client_id in ids]
            )
        # The rows are zeroed by now. Rebuilding the file also drops the scraps left where rows once
        # moved between pages, but it needs room, and a full disk must not prevent an erasure.
        with suppress(BookError), self._reading() as connection:
            connection.execute("VACUUM")

    def record_advice(self, client_id: int, report: Report) -> int:
        with self._writing() as connection:
            return advice_records.add(connection, client_id, report)

    def advice_of(self, client_id: int) -> list[tuple[int, Advice]]:
        """Each record with its id, newest first."""
        with self._reading() as connection:
            return advice_records.of_client(connection, client_id)

    def advice_pdf(self, advice_id: int) -> bytes:
        with self._reading() as connection:
            return advice_records.pdf(connection, advice_id)

    def import_keys(self) -> set[str]:
        with self._reading() as connection:
            return {key for (key,) in connection.execute("SELECT key FROM import_keys")}

    def store_imported(self, items: Iterable[tuple[int | None, Client, str]]) -> None:
        """All or none of: the id to update or None to add, the client, and a key to remember."""
        with self._writing() as connection:
            sets = house_sets.by_id(connection)
            for client_id, client, key in items:
                connection.execute(
                    "INSERT OR IGNORE INTO import_keys VALUES (?, ?)",
                    (clients.write(connection, client_id, client, sets), key),
                )

    def assumption_sets(self) -> list[AssumptionSet]:
        with self._reading() as connection:
            return list(house_sets.by_id(connection).values())

    def save_assumption_set(self, chosen: AssumptionSet, replacing: str | None = None) -> None:
        """Adds a house set, or edits the one that was called `replacing`."""
        with self._writing() as connection:
            house_sets.save(connection, chosen, replacing)

    def delete_assumption_set(self, name: str) -> None:
        with self._writing() as connection:
            house_sets.delete(connection, name)

    def setting(self, key: str) -> Any | None:
        with self._reading() as connection:
            row = connection.execute("SELECT value FROM settings WHERE key = ?", (key,)).fetchone()
        return decoded(row[0]) if row else None

    def set_setting(self, key: str, value: Any) -> None:
        with self._writing() as connection:
            connection.execute("REPLACE INTO settings VALUES (?, ?)", (key, encoded(value)))

    @property
    def usual_assumptions(self) -> AssumptionSet | None:
        """The built-in or house set that new clients start with, if one was chosen."""
        name = str(self.setting(_USUAL_SET) or "").casefold()
        sets = (*self.assumption_sets(), *map(built_in, BUILT_IN_NAMES))
        return next((each for each in sets if each.name.casefold() == name), None)

    def use_for_new_clients(self, chosen: AssumptionSet) -> None:
        self.set_setting(_USUAL_SET, chosen.name)

    @property
    def firm(self) -> Firm:
        return Firm.read(self.setting("firm") or {})

    @firm.setter
    def firm(self, firm: Firm) -> None:
        self.set_setting("firm", firm.model_dump(mode="json"))
