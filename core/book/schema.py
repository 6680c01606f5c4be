"""The book's tables. A released migration is never edited: a change is a new one at the end."""

from core.book.database import Connection, transaction, version_of
from core.book.errors import BookDamaged, BookTooNew

_VERSION_1 = (
    """CREATE TABLE assumption_sets (
        id INTEGER PRIMARY KEY AUTOINCREMENT,
        name_key TEXT NOT NULL UNIQUE,
        document TEXT NOT NULL
    )""",
    # What the list shows is kept apart from the documents, so that listing reads few pages.
    """CREATE TABLE clients (
        id INTEGER PRIMARY KEY AUTOINCREMENT,
        name TEXT NOT NULL,
        reference TEXT NOT NULL,
        search_text TEXT NOT NULL,
        date_of_birth TEXT,
        age INTEGER NOT NULL,
        savings REAL NOT NULL,
        currency TEXT NOT NULL,
        balance_date TEXT,
        last_advice TEXT,
        archived INTEGER NOT NULL DEFAULT 0
    )""",
    """CREATE TABLE client_documents (
        client_id INTEGER PRIMARY KEY REFERENCES clients ON DELETE CASCADE,
        assumption_set_id INTEGER REFERENCES assumption_sets ON DELETE SET NULL,
        document TEXT NOT NULL
    )""",
    """CREATE TABLE import_keys (
        client_id INTEGER NOT NULL REFERENCES clients ON DELETE CASCADE,
        key TEXT NOT NULL,
        PRIMARY KEY (client_id, key)
    ) WITHOUT ROWID""",
    """CREATE TABLE advice (
        id INTEGER PRIMARY KEY AUTOINCREMENT,
        client_id INTEGER NOT NULL REFERENCES clients ON DELETE CASCADE,
        given TEXT NOT NULL,
        app_version TEXT NOT NULL,
        locale TEXT NOT NULL,
        inputs TEXT NOT NULL,
        headline TEXT NOT NULL,
        figures TEXT NOT NULL,
        pdf BLOB NOT NULL
    )""",
    "CREATE INDEX advice_by_client ON advice (client_id)",
    """CREATE TRIGGER advice_never_changes BEFORE UPDATE ON advice
        BEGIN SELECT raise(ABORT, 'A record of advice never changes.'); END""",
    "CREATE TABLE settings (key TEXT PRIMARY KEY, value TEXT NOT NULL)",
)

_VERSION_2 = ("ALTER TABLE clients ADD COLUMN partner_name TEXT NOT NULL DEFAULT ''",)

# No table changes. Its clients, sets and advice are of format 3, which an earlier release cannot
# read, so it must refuse the whole book.
_VERSION_3 = ()

MIGRATIONS: list[tuple[str, ...]] = [_VERSION_1, _VERSION_2, _VERSION_3]


def readable_version(connection: Connection) -> int:
    version = version_of(connection)
    if version < 1:
        raise BookDamaged
    if version > len(MIGRATIONS):
        raise BookTooNew(version, len(MIGRATIONS))
    return version


def migrate(connection: Connection) -> None:
    """Each step is committed together with its version number."""
    for version in range(version_of(connection), len(MIGRATIONS)):
        with transaction(connection):
            for statement in MIGRATIONS[version]:
                connection.execute(statement)
            connection.execute(f"PRAGMA user_version = {version + 1}")


def reserve_ids(connection: Connection, highest: dict[str, int]) -> None:
    """Each table's next id will be above the one given for it."""
    with transaction(connection):
        own = dict(connection.execute("SELECT name, seq FROM sqlite_sequence").fetchall())
        connection.execute("DELETE FROM sqlite_sequence")
        connection.executemany(
            "INSERT INTO sqlite_sequence VALUES (?, ?)",
            [(table, max(own.get(table, 0), highest.get(table, 0))) for table in own | highest],
        )
