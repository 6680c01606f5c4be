"""Files that may be books: backups, and files from elsewhere. None is trusted until it is read."""

from contextlib import ExitStack
from pathlib import Path
from typing import TypeAlias

from core.book import database, schema
from core.book.backups import KEPT_FOR_GOOD, Backup
from core.book.database import Connection
from core.book.errors import BookDamaged, plain_failures
from core.text.translation import tr

Source: TypeAlias = Backup | Path | None
"""What can replace a book. None is an empty one."""


def is_another_book(source: Source) -> bool:
    """As opposed to the present book at an earlier time."""
    return not isinstance(source, Backup) or source.reason in KEPT_FOR_GOOD


def open_sound(source: Source, passphrase: str | None) -> Connection:
    """A book that has proved whole, and of a version that this release reads."""
    if source is None:
        empty = database.in_memory()
        schema.migrate(empty)
        return empty
    try:
        return _checked(source if isinstance(source, Path) else source.path, passphrase)
    except BookDamaged:
        raise BookDamaged(
            tr("{name} is not a client book, or is damaged or incomplete.", name=source.name)
            if isinstance(source, Path)
            else tr("That backup is damaged or gone. Try an earlier one.")
        ) from None


def is_unused(connection: Connection) -> bool:
    query = "SELECT 1 FROM clients UNION ALL SELECT 1 FROM assumption_sets LIMIT 1"
    return not connection.execute(query).fetchall()


def _checked(path: Path, passphrase: str | None) -> Connection:
    with ExitStack() as undo, plain_failures():
        if not path.is_file():
            raise BookDamaged
        connection = database.connect(path, passphrase)
        undo.callback(connection.close)
        schema.readable_version(connection)
        database.check(connection)
        connection.execute("SELECT 1 FROM clients, client_documents, advice, settings LIMIT 0")
        undo.pop_all()
    return connection
