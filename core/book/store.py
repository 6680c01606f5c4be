"""The book's file over its life: opening, upgrading, backing up, restoring and changing its key."""

import datetime
import shutil
import threading
from collections.abc import Iterator
from contextlib import ExitStack, closing, contextmanager, suppress
from pathlib import Path
from typing import Self

from core.book import database, schema
from core.book.backups import Backup, Reason, backups_in, expired, next_backup
from core.book.database import Connection
from core.book.errors import (
    BookDamaged,
    BookError,
    PassphraseNeeded,
    WrongPassphrase,
    plain_failures,
)
from core.book.folder import BACKUPS, BOOK, Folder, default_folder, move

_LARGEST_CHECKED_WHOLE = 8_000_000
_UNREADABLE = (BookDamaged, PassphraseNeeded, WrongPassphrase)


class Store:
    """Any thread may call any method; one lock makes them take turns."""

    def __init__(self, folder: Path | None, passphrase: str | None) -> None:
        with plain_failures():
            self._folder = Folder(folder or default_folder())
        self._passphrase = passphrase or None
        self._connection: Connection | None = None
        self._lock = threading.RLock()
        self._changed_since_backup = False
        self._backup_considered: datetime.date | None = None
        self.backup_problem = ""
        """Why the last automatic backup failed. Work goes on without it."""

    @classmethod
    def open(cls, folder: Path | None = None, passphrase: str | None = None) -> Self:
        """The book in `folder`, or in the user's data folder. The first start creates it."""
        store = cls(folder, passphrase)
        with store._closed_on_failure():
            if not store._folder.book.exists() and not store.backups():
                store._replace_with(None)
            store._connect()
        return store

    @classmethod
    def recover(
        cls, backup: Backup | None, folder: Path | None = None, passphrase: str | None = None
    ) -> Self:
        """Replaces a book that will not open with a backup, or with an empty book."""
        store = cls(folder, passphrase)
        with store._closed_on_failure():
            try:
                store._connect()
            except _UNREADABLE:
                store._disconnect()
            store._replace_with(backup)
            store._connect()
        return store

    def close(self) -> None:
        with self._lock:
            if self.is_open and self._changed_since_backup:
                self._back_up_automatically()
            self._disconnect()
            self._folder.release()

    @property
    def folder(self) -> Path:
        return self._folder.path

    @property
    def is_open(self) -> bool:
        return self._connection is not None

    @property
    def is_encrypted(self) -> bool:
        return self._passphrase is not None

    def backups(self) -> list[Backup]:
        """Newest first."""
        with self._lock:
            return backups_in(self.folder)

    def back_up(self, reason: Reason = Reason.REQUESTED) -> Backup:
        with self._reading():
            backup = self._copy_to_backups(reason)
            for old in expired(self.backups()):
                with suppress(OSError):  # The next backup tries again.
                    old.path.unlink()
            return backup

    def replace_backups(self) -> Backup:
        """Makes a backup and deletes all the others, and with them any erased client."""
        with self._reading():
            backup = self._copy_to_backups(Reason.REQUESTED)
            for old in self.backups():
                if old.path != backup.path:
                    old.path.unlink()
            return backup

    def restore(self, backup: Backup) -> None:
        """The book that is replaced becomes a backup, so a restore can be undone."""
        with self._reading(), self._reconnecting():
            self._replace_with(backup)

    def set_passphrase(self, new: str | None) -> None:
        """Rewrites the book and every backup. One that cannot be read is deleted instead."""
        if new is not None and not new.strip():
            raise BookError("A passphrase cannot be empty.")
        with self._reading() as connection, self._reconnecting():
            with self._folder.workspace() as workspace:
                database.export(connection, workspace / BOOK, new)
                (workspace / BACKUPS).mkdir(0o700)
                for backup in self.backups():
                    self._export_if_sound(backup, workspace / BACKUPS / backup.path.name, new)
                self._commit()
            self._passphrase = new

    @contextmanager
    def _reading(self) -> Iterator[Connection]:
        with self._lock, plain_failures():
            if self._connection is None:
                raise BookError("The client book is closed.")
            yield self._connection

    @contextmanager
    def _writing(self) -> Iterator[Connection]:
        with self._reading() as connection:
            self._back_up_daily()
            with database.transaction(connection):
                yield connection
            self._changed_since_backup = True

    @contextmanager
    def _closed_on_failure(self) -> Iterator[None]:
        with ExitStack() as undo, plain_failures():
            undo.callback(self._folder.release)
            undo.callback(self._disconnect)
            yield
            undo.pop_all()

    @contextmanager
    def _reconnecting(self) -> Iterator[None]:
        yield
        with self._closed_on_failure():
            self._connect()

    def _connect(self) -> None:
        self._folder.settle()
        path = self._folder.book
        if not path.exists():
            raise BookDamaged("The client book is missing from its folder.")
        try:
            with plain_failures():
                self._connection = database.connect(path, self._passphrase)
        except (PassphraseNeeded, WrongPassphrase):
            # Backups share the book's key: if one opens, the key is not what is wrong.
            sound = [backup for backup in self.backups() if backup.reason is not Reason.DAMAGED]
            if sound and database.opens_with(sound[0].path, self._passphrase):
                raise BookDamaged from None
            raise
        with self._reading() as connection:
            version = schema.readable_version(connection)
            is_small = path.stat().st_size <= _LARGEST_CHECKED_WHOLE
            database.check(connection, None if is_small else "clients")
            if not database.is_encrypted(connection):
                self._passphrase = None
            if version < len(schema.MIGRATIONS):
                self.back_up(Reason.UPGRADE)
                schema.migrate(connection)

    def _disconnect(self) -> None:
        if self._connection is not None:
            self._connection.close()
            self._connection = None

    def _commit(self) -> None:
        """Windows cannot replace an open file. `_connect` moves the new one into place."""
        self._folder.commit()
        self._disconnect()

    def _back_up_daily(self) -> None:
        """Before the day's first change, since an app that is never closed makes no other."""
        today = datetime.date.today()
        if self._backup_considered != today:
            self._backup_considered = today
            if not any(backup.made.date() == today for backup in self.backups()):
                self._back_up_automatically()

    def _back_up_automatically(self) -> None:
        try:
            self.back_up(Reason.AUTOMATIC)
        except BookError as error:
            self.backup_problem = str(error)

    def _copy_to_backups(self, reason: Reason) -> Backup:
        with self._reading() as connection, self._folder.workspace() as workspace:
            backup = next_backup(self.folder, reason, database.version_of(connection))
            database.export(connection, workspace / BOOK, self._passphrase)
            self._folder.backups.mkdir(0o700, exist_ok=True)
            move(workspace / BOOK, backup.path)
        self._changed_since_backup, self.backup_problem = False, ""
        return backup

    def _export_if_sound(self, backup: Backup, target: Path, passphrase: str | None) -> None:
        try:
            with plain_failures(), closing(database.connect(backup.path, self._passphrase)) as old:
                database.export(old, target, passphrase)
        except _UNREADABLE:
            target.unlink(missing_ok=True)

    def _replace_with(self, backup: Backup | None) -> None:
        with closing(self._source(backup)) as source:
            self._keep_as_backup()
            with self._folder.workspace() as workspace:
                database.export(source, workspace / BOOK, self._passphrase)
                self._carry_over_ids(workspace / BOOK)
                self._commit()

    def _source(self, backup: Backup | None) -> Connection:
        """A backup that has proved sound, or an empty book."""
        if backup is None:
            source = database.in_memory()
            schema.migrate(source)
            return source
        try:
            if not backup.path.exists():
                raise BookDamaged
            with ExitStack() as undo, plain_failures():
                source = database.connect(backup.path, self._passphrase)
                undo.callback(source.close)
                schema.readable_version(source)
                database.check(source)
                undo.pop_all()
        except BookDamaged:
            raise BookDamaged("That backup is damaged or gone. Try an earlier one.") from None
        return source

    def _keep_as_backup(self) -> None:
        if self.is_open:
            with suppress(BookDamaged):
                self._copy_to_backups(Reason.RESTORE)
                return
        if self._folder.book.exists():
            with self._folder.workspace() as workspace:
                shutil.copy(self._folder.book, workspace / BOOK)
                self._folder.backups.mkdir(0o700, exist_ok=True)
                move(workspace / BOOK, next_backup(self.folder, Reason.DAMAGED, 0).path)

    def _carry_over_ids(self, replacement: Path) -> None:
        """Ids that were given out after a backup was made must not be given out again."""
        highest = []
        if self.is_open:
            with suppress(BookDamaged), self._reading() as connection:
                highest = connection.execute("SELECT name, seq FROM sqlite_sequence").fetchall()
        if highest:
            with closing(database.connect(replacement, self._passphrase)) as new:
                schema.reserve_ids(new, dict(highest))
