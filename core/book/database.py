"""One SQLite file, encrypted or not: connecting, transactions and copies."""

import unicodedata
import zlib
from collections.abc import Iterator
from contextlib import closing, contextmanager
from pathlib import Path
from typing import Any, TypeAlias

import sqlcipher3

from core.book.errors import (
    BookDamaged,
    BookError,
    PassphraseNeeded,
    WrongPassphrase,
    plain_failures,
)

Connection: TypeAlias = Any
"""sqlcipher3 has no type annotations."""

_PAGE_BYTES = 4096
# A rollback journal, unlike a write-ahead log, keeps no old pages once a change is committed.
_SETTINGS = """
    PRAGMA foreign_keys = ON;
    PRAGMA secure_delete = ON;
    PRAGMA temp_store = MEMORY;
    PRAGMA synchronous = EXTRA;
    PRAGMA fullfsync = ON;
"""


def looks_encrypted(path: Path) -> bool:
    """An encrypted file is pages of noise, which cannot be compressed. Damage seldom is."""
    with path.open("rb") as file:
        page = file.read(_PAGE_BYTES)
    return len(page) == _PAGE_BYTES and len(zlib.compress(page)) >= _PAGE_BYTES


def connect(path: Path, passphrase: str | None) -> Connection:
    """Opens a file that exists. The passphrase is ignored if the file needs none."""
    encrypted = looks_encrypted(path)
    if encrypted and not passphrase:
        raise PassphraseNeeded
    connection = sqlcipher3.connect(path, timeout=2, isolation_level=None, check_same_thread=False)
    try:
        connection.execute("PRAGMA cipher_log_level = NONE")
        if encrypted:
            literal = _key(passphrase).replace("'", "''")  # A pragma takes no parameters.
            connection.execute(f"PRAGMA key = '{literal}'")
        connection.execute("SELECT count(*) FROM sqlite_schema").fetchall()
        connection.executescript(_SETTINGS)
    except Exception as error:
        connection.close()
        if encrypted and getattr(error, "sqlite_errorname", "") == "SQLITE_NOTADB":
            raise WrongPassphrase from None
        raise
    return connection


def in_memory() -> Connection:
    return sqlcipher3.connect(":memory:", isolation_level=None)


@contextmanager
def transaction(connection: Connection) -> Iterator[None]:
    connection.execute("BEGIN IMMEDIATE")
    try:
        yield
        connection.execute("COMMIT")
    finally:
        if connection.in_transaction:
            connection.execute("ROLLBACK")


def is_encrypted(connection: Connection) -> bool:
    return bool(connection.execute("PRAGMA cipher_salt").fetchall())


def version_of(connection: Connection) -> int:
    return connection.execute("PRAGMA user_version").fetchone()[0]


def check(connection: Connection, table: str | None = None) -> None:
    """Looks for damage in one table, or in all."""
    scope = f"({table})" if table else ""
    if connection.execute(f"PRAGMA quick_check{scope}").fetchall() != [("ok",)]:
        raise BookDamaged


def export(connection: Connection, target: Path, passphrase: str | None) -> None:
    """Copies a sound database to a new file, row by row, so that no free page goes with it."""
    check(connection)
    target.touch(0o600, exist_ok=False)
    connection.execute("ATTACH ? AS copy KEY ?", (str(target), _key(passphrase)))
    try:
        with transaction(connection):
            connection.execute("SELECT sqlcipher_export('copy')").fetchall()
            connection.execute(f"PRAGMA copy.user_version = {version_of(connection)}")
    finally:
        connection.execute("DETACH copy")


def opens_with(path: Path, passphrase: str | None) -> bool:
    try:
        with plain_failures(), closing(connect(path, passphrase)):
            return True
    except BookError:
        return False


def _key(passphrase: str | None) -> str:
    """Keyboards differ in how they compose an accent."""
    text = unicodedata.normalize("NFC", passphrase or "")
    return text.encode(errors="backslashreplace").decode().replace("\0", "\\0")
