"""The book's folder: its lock, and replacing its files all or not at all.

New files are built in `unfinished/`. Renaming that to `finished/` is the moment of commitment:
after a crash, the next start throws the first away and moves the second into place.
"""

import os
import shutil
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

import sqlcipher3

from core.book import disk
from core.book.errors import BookError
from core.text.translation import tr

BOOK = "book.db"
BACKUPS = "backups"


class Folder:
    """Held by one running copy at a time, from its creation until `release`.

    The book and the folder of backups may be links to other disks.
    """

    def __init__(self, path: Path) -> None:
        self.path = path
        self.book = Path(os.path.realpath(path / BOOK))
        self.journal = journal_of(self.book)
        self.backups = path / BACKUPS
        self._unfinished = path / "unfinished"
        self._finished = path / "finished"
        if (path / BOOK).is_symlink() and not self.book.exists():
            raise BookError(
                tr("The client book is a link to {path}, which is not there.", path=self.book)
            )
        path.mkdir(0o700, parents=True, exist_ok=True)
        # SQLite's own lock works on every system, and dies with the process.
        lock = path / "book.lock"
        with suppress(FileExistsError):
            lock.touch(0o600, exist_ok=False)
        self._lock = sqlcipher3.connect(
            lock, timeout=0, isolation_level=None, check_same_thread=False
        )
        try:
            if lock.stat().st_size:  # Only damage gives it any content.
                os.truncate(lock, 0)
            self._lock.executescript("PRAGMA journal_mode = OFF; BEGIN EXCLUSIVE")
            self.settle()
            self._keep_private()
        except BaseException:
            self.release()
            raise

    def release(self) -> None:
        self._lock.close()

    @contextmanager
    def workspace(self) -> Iterator[Path]:
        """An empty folder, which is thrown away unless it is committed."""
        disk.delete_tree(self._unfinished)
        self._unfinished.mkdir(0o700)
        try:
            yield self._unfinished
        finally:
            shutil.rmtree(self._unfinished, ignore_errors=True)

    def commit(self) -> None:
        """From here on the workspace's book, and its backups if it has any, are the real ones."""
        for folder in (self._unfinished / BACKUPS, self._unfinished):
            disk.flush(folder)
        disk.move(self._unfinished, self._finished)

    def settle(self) -> list[Path]:
        """Completes a committed replacement, and returns the backups that it replaced.

        The book must be closed; any step can be repeated.
        """
        disk.delete_tree(self._unfinished)
        replaced = []
        for backup in sorted((self._finished / BACKUPS).glob("*")):
            with suppress(OSError):  # The old backup stays. It must not keep the book shut.
                disk.move(backup, self.backups / backup.name)
                replaced.append(self.backups / backup.name)
        if (self._finished / BOOK).exists():
            disk.delete(self.journal)  # It would be played back into the wrong book.
            disk.move(self._finished / BOOK, self.book)
        disk.delete_tree(self._finished)
        return replaced

    def copies_of_book(self) -> tuple[Path, ...]:
        """Such as "book - Copy.db", which the adviser made."""
        own = (BOOK, self.journal.name)
        return tuple(sorted(path for path in self.path.glob("*.db*") if path.name not in own))

    def _keep_private(self) -> None:
        """Files that were copied in from elsewhere may have come with wider permissions."""
        for path in (self.book, self.backups, *self.backups.glob("*.db")):
            with suppress(OSError):
                if (mode := path.stat().st_mode) & 0o077:
                    path.chmod(mode & 0o700)


def require_outside(folder: Path, path: Path) -> None:
    """A copy must neither replace the book's own files nor share their fate."""
    own = (folder, folder / BOOK, folder / BACKUPS)
    if any(path.resolve().is_relative_to(each.resolve()) for each in own):
        raise BookError(tr("Choose a folder outside the client book's own."))


def journal_of(book: Path) -> Path:
    return book.with_name(f"{book.name}-journal")
