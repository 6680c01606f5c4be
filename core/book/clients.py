"""Clients in the book, and their ties to the house assumption sets."""

from collections.abc import Mapping
from contextlib import suppress

from core.assumptions.sets import AssumptionSet
from core.book import house_sets
from core.book.database import Connection
from core.book.documents import decoded, encoded
from core.book.entries import columns_of
from core.book.errors import BookDamaged, BookError
from core.errors import InputError
from core.files.client_file import client_from, stored_client
from core.household.client import Client
from core.inputs.declarations import Numbers
from core.text.translation import tr


def require(connection: Connection, client_id: int) -> None:
    if not connection.execute("SELECT 1 FROM clients WHERE id = ?", (client_id,)).fetchone():
        raise BookError(tr("That client is no longer in the book."))


def read(connection: Connection, client_id: int) -> Client:
    require(connection, client_id)
    query = "SELECT document, assumption_set_id FROM client_documents WHERE client_id = ?"
    if (row := connection.execute(query, (client_id,)).fetchone()) is None:
        raise BookDamaged
    document, set_id = row
    client = client_from(decoded(document))
    house = house_sets.by_id(connection).get(set_id)
    return _following(client, house) if house else client


def write(
    connection: Connection, client_id: int | None, client: Client, sets: Mapping[int, AssumptionSet]
) -> int:
    """Updates a client, or adds one if there is no id."""
    if client_id is not None:
        require(connection, client_id)
    columns = columns_of(client)
    names, values = ", ".join(columns), ", ".join(f":{name}" for name in columns)
    [(written_id,)] = connection.execute(
        f"""INSERT INTO clients (id, {names}) VALUES (:id, {values})
        ON CONFLICT (id) DO UPDATE SET ({names}) = ({values}) RETURNING id""",
        columns | {"id": client_id},
    ).fetchall()
    set_id = next((key for key, house in sets.items() if house == client.assumptions), None)
    if set_id is None and client_id is not None:
        set_id = _tie_kept(connection, client_id, client)
    connection.execute(
        """INSERT INTO client_documents VALUES (?1, ?2, ?3)
        ON CONFLICT (client_id) DO UPDATE SET document = ?3, assumption_set_id = ?2""",
        (written_id, set_id, encoded(stored_client(client))),
    )
    return written_id


def copy_of(client: Client) -> Client:
    """Without the client number, which must go on meaning one client."""
    with suppress(InputError):  # The name is too long already.
        client = client.changed(name=tr("{name} (copy)", name=client.name).strip())
    return client.changed(reference="")


def _tie_kept(connection: Connection, client_id: int, client: Client) -> int | None:
    """A client who was open while their set was edited still has its old figures, and keeps it.

    The sets are compared as read, since an earlier release stored the same figures otherwise.
    """
    query = """SELECT assumption_set_id, document FROM client_documents
        WHERE client_id = ? AND assumption_set_id IS NOT NULL"""
    if row := connection.execute(query, (client_id,)).fetchone():
        with suppress(BookDamaged, InputError):  # Saving mends a document that cannot be read.
            if client_from(decoded(row[1])).assumptions == client.assumptions:
                return row[0]
    return None


def _following(client: Client, house: AssumptionSet) -> Client:
    """The client keeps their own copy of a set that their other inputs no longer fit."""
    lengths = {
        len(getattr(client, name) or ())
        for name, declaration in Client.declarations().items()
        if isinstance(declaration, Numbers) and declaration.per_asset
    }
    if lengths <= {0, 1} or house.asset_names == client.assumptions.asset_names:
        with suppress(InputError):
            return client.changed(assumptions=house)
    return client
