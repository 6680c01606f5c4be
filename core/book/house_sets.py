"""The firm's own assumption sets."""

import unicodedata

from core.assumptions.sets import AssumptionSet
from core.book.database import Connection
from core.book.documents import decoded, encoded
from core.book.errors import BookError
from core.errors import quoted
from core.text.translation import tr


def by_id(connection: Connection) -> dict[int, AssumptionSet]:
    rows = connection.execute("SELECT id, document FROM assumption_sets ORDER BY name_key")
    return {set_id: AssumptionSet.read(decoded(document)) for set_id, document in rows.fetchall()}


def save(connection: Connection, chosen: AssumptionSet, replacing: str | None) -> None:
    if not chosen.name.strip():
        raise BookError(tr("An assumption set needs a name."))
    set_id = None if replacing is None else _id_of(connection, replacing)
    if _id_of(connection, chosen.name) not in (None, set_id):
        raise BookError(
            tr("There is already an assumption set called {name}.", name=quoted(chosen.name))
        )
    connection.execute(
        """INSERT INTO assumption_sets VALUES (?1, ?2, ?3)
        ON CONFLICT (id) DO UPDATE SET name_key = ?2, document = ?3""",
        (set_id, _key(chosen.name), encoded(chosen.model_dump(mode="json"))),
    )


def delete(connection: Connection, name: str) -> None:
    connection.execute("DELETE FROM assumption_sets WHERE name_key = ?", (_key(name),))


def _id_of(connection: Connection, name: str) -> int | None:
    query = "SELECT id FROM assumption_sets WHERE name_key = ?"
    row = connection.execute(query, (_key(name),)).fetchone()
    return row[0] if row else None


def _key(name: str) -> str:
    return unicodedata.normalize("NFC", name).strip().casefold()
