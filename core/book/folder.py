"""The book's folder: its lock, and replacing its files all or not at all.

New files are built in `unfinished/`. Renaming that to `finished/` is the moment of commitment:
after a crash, the next start throws the first away and moves the second into place.
"""

import os
import shutil
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

import platformdirs
import sqlcipher3

BOOK = "book.db"
BACKUPS = "backups"


def default_folder() -> Path:
    return platformdirs.user_data_path("pension-desk", False)


class Folder:
    """Held by one running copy at a time, from its creation until `release`."""

    def __init__(self, path: Path) -> None:
        self.path = path
        self.book = path / BOOK
        self.journal = path / f"{BOOK}-journal"
        self.backups = path / BACKUPS
        self._unfinished = path / "unfinished"
        self._finished = path / "finished"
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
        _remove(self._unfinished)
        self._unfinished.mkdir(0o700)
        try:
            yield self._unfinished
        finally:
            shutil.rmtree(self._unfinished, ignore_errors=True)

    def commit(self) -> None:
        """From here on the workspace's book, and its backups if it has any, are the real ones."""
        for folder in (self._unfinished / BACKUPS, self._unfinished):
            _flush(folder)
        move(self._unfinished, self._finished)

    def settle(self) -> None:
        """Completes a committed replacement. The book must be closed; any step can be repeated."""
        _remove(self._unfinished)
        if (self._finished / BACKUPS).exists():
            _remove(self.backups)
            move(self._finished / BACKUPS, self.backups)
        if (self._finished / BOOK).exists():
            self.journal.unlink(missing_ok=True)  # It would be played back into the wrong book.
            move(self._finished / BOOK, self.book)
        _remove(self._finished)

    def _keep_private(self) -> None:
        """Files that were copied in from elsewhere may have come with wider permissions."""
        for path in (self.book, self.backups, *self.backups.glob("*")):
            with suppress(OSError):
                if (mode := path.stat().st_mode) & 0o077:
                    path.chmod(mode & 0o700)


def move(source: Path, target: Path) -> None:
    source.replace(target)
    _flush(target.parent)


def _flush(folder: Path) -> None:
    """Makes a change of names outlast a power cut, where it can: Windows opens no folder."""
    with suppress(OSError):
        handle = os.open(folder, os.O_RDONLY)
        try:
            os.fsync(handle)
        finally:
            os.close(handle)


def _remove(folder: Path) -> None:
    if folder.exists():
        shutil.rmtree(folder)
