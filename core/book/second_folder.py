"""A second folder for the backups, on a disk that may be unplugged.

Its place and what it has missed are noted beside the book, not in it: they belong to this computer,
and are needed when the book cannot be read.
"""

import json
import secrets
from contextlib import suppress
from enum import StrEnum
from pathlib import Path

from core.book import database, disk
from core.book.backups import Backup, Reason
from core.book.errors import BookError, plain_failures
from core.book.folder import require_outside
from core.book.shelf import LeftAlone, Shelf
from core.errors import FileError
from core.files.atomic import unwritable, write_atomically
from core.text.translation import tr

_NOTE, _NOTE_VERSION = "second-folder.json", 1


class Missed(StrEnum):
    BACKUP = "backup"
    ERASURE = "erasure"
    PASSPHRASE = "passphrase"


class SecondFolder:
    def __init__(self, book_folder: Path) -> None:
        self._note = book_folder / _NOTE
        # A name of its own, so that two computers can share a disk and not roll each other's files.
        self._name = f"Pension Desk backups {secrets.token_hex(3)}"
        self.path: Path | None = None
        self.missed: set[Missed] = set()
        self._is_note_unreadable = False
        try:
            self._read_note()
        except FileNotFoundError:
            pass
        except (OSError, ValueError, LookupError, TypeError):
            self._is_note_unreadable = True

    @property
    def problem(self) -> str:
        """Why the latest backup is not there, if it should be."""
        if self._is_note_unreadable:
            return tr("The place of the second backup folder cannot be read. Choose it again.")
        if self.path and Missed.BACKUP in self.missed:
            return tr(
                "The second backup folder lacks the latest backup: it was unplugged, deleted, full "
                "or read-only. Plug it in and choose Practice, Back up now, or choose a folder "
                "again."
            )
        return ""

    @property
    def is_there(self) -> bool:
        with suppress(OSError):
            return self.path is not None and self.path.is_dir()
        return False

    def backups(self) -> list[Backup]:
        with suppress(BookError):
            return Shelf(self.path).backups() if self.path else []
        return []

    def choose(self, place: Path | None) -> None:
        """None stops the copying. Backups that were made stay where they are."""
        path = None
        if place:
            path = (place if place.name == self._name else place / self._name).absolute()
            require_outside(self._note.parent, path)
            try:
                if not path.is_dir():
                    path.mkdir(0o700)
                    self.missed.clear()
            except OSError as error:
                raise BookError(str(unwritable(place, error))) from None
        self.path, self._is_note_unreadable = path, False
        self._write_note()

    def add(self, file: Path, reason: Reason, version: int, passphrase: str | None) -> None:
        """A failure stops nothing; it is left in `problem`."""
        if not self.path:
            return
        try:
            with plain_failures():
                Shelf(self.path).put(file, reason, version)
                Shelf(self.path).roll(passphrase)
        except BookError:
            self.note(Missed.BACKUP, True)
        else:
            self.note(Missed.BACKUP, False)

    def keep_only_latest(self, passphrase: str | None) -> LeftAlone:
        if not self.path:
            return LeftAlone()
        backups = self.backups()
        if Missed.BACKUP in self.missed or not backups:
            return LeftAlone(folders=(self.path,))
        left = Shelf(self.path).keep_only(backups[0], passphrase)
        self.note(Missed.ERASURE, bool(left.folders))
        return left

    def rewrite(self, workspace: Path, old: str | None, new: str | None) -> LeftAlone:
        if not self.path:
            return LeftAlone()
        shelf, reached = Shelf(self.path), []
        try:
            with plain_failures():
                for file in shelf.rewrite(workspace, old, new):
                    disk.move(file, self.path / file.name)
                    reached.append(file)
        except BookError:
            return LeftAlone(folders=(self.path,))
        return shelf.all_but(reached)

    def has_locked(self, left: LeftAlone) -> bool:
        """Whether another passphrase might open one of the backups that were left."""
        unreached = (backup.path for backup in self.backups() if backup.path in left.files)
        with suppress(OSError):
            return any(map(database.looks_encrypted, unreached))
        return False

    def note(self, what: Missed, is_missed: bool) -> None:
        if self.path and is_missed != (what in self.missed):
            self.missed ^= {what}
            with suppress(BookError):  # A full disk must not prevent an erasure.
                self._write_note()

    def _read_note(self) -> None:
        note = json.loads(self._note.read_bytes())
        if note["format_version"] != _NOTE_VERSION:
            raise ValueError
        self._name, self.missed = str(note["name"]), set(map(Missed, note["missed"]))
        self.path = Path(note["place"]) / self._name if note["place"] else None

    def _write_note(self) -> None:
        note = {
            "format_version": _NOTE_VERSION,
            "place": str(self.path.parent) if self.path else None,
            "name": self._name,
            "missed": sorted(self.missed),
        }
        try:
            write_atomically(self._note, json.dumps(note).encode())
        except FileError as error:
            raise BookError(str(error)) from None
