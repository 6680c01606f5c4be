"""The book's file over its life: opening, upgrading, backing up, restoring and changing its key."""

import datetime
import os
import threading
from collections.abc import Iterator
from contextlib import ExitStack, closing, contextmanager, suppress
from pathlib import Path
from typing import Self

from core.book import database, disk, schema
from core.book.backups import Backup, Reason
from core.book.database import Connection
from core.book.errors import (
    BookDamaged,
    BookError,
    PassphraseNeeded,
    WrongPassphrase,
    plain_failures,
)
from core.book.folder import BACKUPS, BOOK, Folder, journal_of, require_outside
from core.book.location import default_folder
from core.book.second_folder import Missed, SecondFolder
from core.book.shelf import LeftAlone, Shelf
from core.book.sources import Source, is_another_book, is_unused, open_sound
from core.files.atomic import unwritable
from core.text.translation import tr

_LARGEST_CHECKED_WHOLE = 8_000_000
_UNREADABLE = (BookDamaged, PassphraseNeeded, WrongPassphrase)


class Store:
    """Any thread may call any method; one lock makes them take turns."""

    def __init__(self, folder: Path | None, passphrase: str | None) -> None:
        with plain_failures():
            self._folder = Folder(folder or default_folder())
        self._shelf = Shelf(self._folder.backups)
        self.second_folder = SecondFolder(self._folder.path)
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
            if not (store._folder.book.exists() or store.backups() or store.second_folder.path):
                store._replace_with(None, None)
                store._folder.settle()
            store._connect()
        return store

    @classmethod
    def recover(
        cls, source: Source, folder: Path | None = None, passphrase: str | None = None
    ) -> Self:
        """Replaces a book that will not open with a backup, another file, or an empty book."""
        store = cls(folder, passphrase)
        with store._closed_on_failure():
            try:
                store._connect()
            except _UNREADABLE:
                store._disconnect()
            store._replace_with(source, passphrase)
            store._reconnect()
            if is_another_book(source):  # Those backups may be all that is left of the first.
                store.second_folder.note(Missed.ERASURE, False)
        return store

    def close(self) -> None:
        with self._lock:
            if self.is_open and self._changed_since_backup:
                self.back_up_automatically()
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
            return self._shelf.backups()

    def back_up(self, reason: Reason = Reason.REQUESTED) -> Backup:
        with self._reading() as connection:
            backup = self._copy_to_backups(reason)
            self._shelf.roll(self._passphrase)
            version = database.version_of(connection)
            self.second_folder.add(backup.path, reason, version, self._passphrase)
            return backup

    def back_up_automatically(self) -> None:
        try:
            self.back_up(Reason.AUTOMATIC)
        except BookError as error:
            self.backup_problem = str(error)

    def replace_backups(self) -> LeftAlone:
        """Makes a backup and deletes the others, and with them any erased client."""
        with self._reading():
            self.second_folder.note(Missed.ERASURE, True)
            left = self._shelf.keep_only(self.back_up(), self._passphrase)
            left += self.second_folder.keep_only_latest(self._passphrase)
            return left + LeftAlone(self._folder.copies_of_book())

    def replace_second_backups(self) -> LeftAlone:
        """The same for the second folder alone, when it is back after an erasure."""
        with self._reading():
            self.back_up()
            return self.second_folder.keep_only_latest(self._passphrase)

    def restore(self, backup: Backup, passphrase: str | None = None) -> None:
        """The book that is replaced becomes a backup, so a restore can be undone.

        `passphrase` is the backup's, if that differs. The book keeps its own.
        """
        with self._reading():
            self._replace_with(backup, passphrase or self._passphrase)
            self._reconnect()

    def write_copy(self, path: Path, passphrase: str) -> Path:
        """The whole book as one encrypted file, for `bring_in` on another computer."""
        _require_words(passphrase)
        with self._reading() as connection, self._folder.workspace() as workspace:
            require_outside(self.folder, path)
            database.export(connection, workspace / BOOK, passphrase)
            try:
                disk.copy(workspace / BOOK, path)
            except OSError as error:
                raise BookError(str(unwritable(path, error))) from None
        return path

    def bring_in(self, path: Path, passphrase: str | None = None) -> LeftAlone:
        """Replaces the book with that in a file. A book without a passphrase takes the file's."""
        with self._reading():
            left = LeftAlone()
            with closing(open_sound(path, passphrase or self._passphrase)) as source:
                needs_passphrase = database.is_encrypted(source) and not self.is_encrypted
            if needs_passphrase:  # First, so that its clients never reach this disk unencrypted.
                left = self.set_passphrase(passphrase)
            self._replace_with(path, passphrase or self._passphrase)
            self._reconnect()
            self._changed_since_backup = True
            return left

    def set_passphrase(self, new: str | None) -> LeftAlone:
        """Rewrites the book and every backup that can be read."""
        if new is not None:
            _require_words(new)
        with self._reading() as connection:
            old, was_behind = self._passphrase, Missed.PASSPHRASE in self.second_folder.missed
            with self._folder.workspace() as workspace:
                database.export(connection, workspace / BOOK, new)
                (workspace / BACKUPS).mkdir(0o700)
                list(self._shelf.rewrite(workspace / BACKUPS, old, new))
                self.second_folder.note(Missed.PASSPHRASE, True)
                self._commit()
            self._passphrase = new
            rewritten = self._reconnect()
            left = LeftAlone(self._folder.copies_of_book())
            if os.path.lexists(self._shelf.path):
                left += self._shelf.all_but(rewritten)
            elsewhere = self.rewrite_second_folder(old)
            self.second_folder.note(Missed.PASSPHRASE, was_behind or bool(elsewhere.folders))
            return left + elsewhere

    def rewrite_second_folder(self, earlier: str | None) -> LeftAlone:
        """Gives the book's passphrase to the backups there that have an earlier one, or none."""
        with self._reading(), self._folder.workspace() as workspace:
            return self.second_folder.rewrite(workspace, earlier, self._passphrase)

    @contextmanager
    def _reading(self) -> Iterator[Connection]:
        with self._lock, plain_failures():
            if self._connection is None:
                raise BookError(tr("The client book is closed."))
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

    def _reconnect(self) -> list[Path]:
        """After `_commit`. Returns the backups that were replaced along with the book."""
        with self._closed_on_failure():
            replaced = self._folder.settle()
            self._connect()
        return replaced

    def _connect(self) -> None:
        path = self._folder.book
        if not path.exists():
            raise BookDamaged(tr("The client book is missing from its folder."))
        try:
            with plain_failures():
                self._connection = database.connect(path, self._passphrase)
        except WrongPassphrase:
            if self._latest_backup_takes_passphrase():
                raise WrongPassphrase(
                    tr(
                        "That passphrase opens the backups, but not the client book. If the book "
                        "came from another computer, type the passphrase that it had there. If "
                        "not, it is damaged: cancel, and choose Practice, Restore a backup."
                    )
                ) from None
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

    def _latest_backup_takes_passphrase(self) -> bool:
        return any(
            database.opens_with(latest.path, self._passphrase)
            and not database.opens_with(latest.path, None)
            for latest in self.backups()[:1]
        )

    def _disconnect(self) -> None:
        if self._connection is not None:
            self._connection.close()
            self._connection = None

    def _commit(self) -> None:
        """Windows cannot replace an open file. `_reconnect` moves the new one into place."""
        self._folder.commit()
        self._disconnect()

    def _back_up_daily(self) -> None:
        """Before the day's first change, since an app that is never closed makes no other."""
        today = datetime.date.today()
        if self._backup_considered != today:
            self._backup_considered = today
            if not any(backup.made.date() == today for backup in self.backups()):
                self.back_up_automatically()

    def _copy_to_backups(self, reason: Reason) -> Backup:
        with self._reading() as connection, self._folder.workspace() as workspace:
            database.export(connection, workspace / BOOK, self._passphrase)
            self._shelf.path.mkdir(0o700, exist_ok=True)
            version = database.version_of(connection)
            backup = self._shelf.put(workspace / BOOK, reason, version, by=disk.move)
        self._changed_since_backup, self.backup_problem = False, ""
        return backup

    def _replace_with(self, source: Source, passphrase: str | None) -> None:
        with closing(open_sound(source, passphrase)) as replacement:
            self._keep_as_backup(Reason.MOVE if is_another_book(source) else Reason.RESTORE)
            with self._folder.workspace() as workspace:
                database.export(replacement, workspace / BOOK, self._passphrase)
                self._carry_over_ids(workspace / BOOK)
                self._commit()

    def _keep_as_backup(self, reason: Reason) -> None:
        if self.is_open:
            with suppress(BookDamaged), self._reading() as connection:
                self._copy_to_backups(Reason.RESTORE if is_unused(connection) else reason)
                return
        if self._folder.book.exists():
            self._shelf.path.mkdir(0o700, exist_ok=True)
            kept = self._shelf.put(self._folder.book, Reason.DAMAGED, 0)
            if self._folder.journal.exists():  # Without it, a book stopped in mid-write is torn.
                disk.copy(self._folder.journal, journal_of(kept.path))

    def _carry_over_ids(self, replacement: Path) -> None:
        """Ids that were given out after a backup was made must not be given out again."""
        highest = []
        if self.is_open:
            with suppress(BookDamaged), self._reading() as connection:
                highest = connection.execute("SELECT name, seq FROM sqlite_sequence").fetchall()
        if highest:
            with closing(database.connect(replacement, self._passphrase)) as new:
                schema.reserve_ids(new, dict(highest))


def _require_words(passphrase: str) -> None:
    if not passphrase.strip():
        raise BookError(tr("A passphrase cannot be empty."))
