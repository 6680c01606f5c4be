"""One folder of backups. Nothing in it is deleted unless the app named it and has just read it."""

from collections.abc import Callable, Collection, Iterator
from contextlib import closing, suppress
from dataclasses import dataclass
from pathlib import Path

from core.book import database, disk
from core.book.backups import KEPT_FOR_GOOD, Backup, Reason, backups_at, expired, next_backup
from core.book.errors import BookError
from core.book.sources import open_sound

_SYSTEM_FILES = (".DS_Store", "desktop.ini", "Thumbs.db")


@dataclass(frozen=True)
class LeftAlone:
    """What an erasure or a new passphrase did not reach. The adviser must be told of it."""

    files: tuple[Path, ...] = ()
    folders: tuple[Path, ...] = ()
    """Folders of backups that were unplugged, or could not be used."""

    @property
    def is_anything(self) -> bool:
        return bool(self.files or self.folders)

    def __add__(self, other: "LeftAlone") -> "LeftAlone":
        return LeftAlone(self.files + other.files, self.folders + other.folders)


@dataclass(frozen=True)
class Shelf:
    path: Path

    def backups(self) -> list[Backup]:
        return backups_at(self.path)

    def put(
        self, file: Path, reason: Reason, version: int, by: Callable[[Path, Path], None] = disk.copy
    ) -> Backup:
        backup = next_backup(self.path, reason, version)
        by(file, backup.path)
        return backup

    def roll(self, passphrase: str | None) -> None:
        for old in expired(self.backups()):
            _delete_if_readable(old, passphrase)

    def keep_only(self, kept: Backup, passphrase: str | None) -> LeftAlone:
        for old in self.backups():
            if old.path != kept.path and old.reason not in KEPT_FOR_GOOD:
                _delete_if_readable(old, passphrase)
        return self.all_but([kept.path])

    def rewrite(self, workspace: Path, old: str | None, new: str | None) -> Iterator[Path]:
        """Copies each backup that can be read to `workspace`, under the new passphrase."""
        for backup in self.backups():
            for passphrase in dict.fromkeys((old, new)):
                try:
                    source = open_sound(backup, passphrase)
                except BookError:
                    continue
                with closing(source):
                    database.export(source, workspace / backup.path.name, new)
                yield workspace / backup.path.name
                break

    def all_but(self, reached: Collection[Path]) -> LeftAlone:
        known = {*_SYSTEM_FILES, *(path.name for path in reached)}
        try:
            return LeftAlone(tuple(sorted(p for p in self.path.iterdir() if p.name not in known)))
        except OSError:
            return LeftAlone(folders=(self.path,))


def _delete_if_readable(backup: Backup, passphrase: str | None) -> None:
    with suppress(BookError, OSError):
        open_sound(backup, passphrase).close()
        disk.delete(backup.path)
