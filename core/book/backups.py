"""Backups: their names, and which of them are kept."""

import datetime
import re
from collections.abc import Iterable
from dataclasses import dataclass
from enum import StrEnum
from pathlib import Path

from core.book.errors import plain_failures
from core.book.folder import BACKUPS

_LATEST, _DAYS, _MONTHS = 5, 7, 3


class Reason(StrEnum):
    AUTOMATIC = "automatic"
    REQUESTED = "requested"
    UPGRADE = "before-upgrade"
    RESTORE = "before-restore"
    MOVE = "before-move"
    """A book that made way for one from elsewhere."""
    DAMAGED = "damaged"
    """A book that could not be read when it was replaced, kept byte for byte."""


KEPT_FOR_GOOD = (Reason.MOVE, Reason.DAMAGED)
"""Each may be the only copy of another book, so only the adviser deletes it."""
_NAME = re.compile(rf"(\d+)-(\d{{8}}T\d{{6}}Z)-v\d+-({'|'.join(Reason)})\.db")


@dataclass(frozen=True, order=True)
class Backup:
    number: int
    """It orders the backups even if the clock was put back."""
    made: datetime.datetime
    reason: Reason
    path: Path


def backups_in(folder: Path) -> list[Backup]:
    """The backups of the book in `folder`, newest first. The book need not be open, or sound."""
    return backups_at(folder / BACKUPS)


def backups_at(shelf: Path) -> list[Backup]:
    with plain_failures():
        found = [_named(path) for path in shelf.glob("*.db") if not path.is_symlink()]
    return sorted(filter(None, found), reverse=True)


def next_backup(shelf: Path, reason: Reason, schema_version: int) -> Backup:
    number = 1 + max((backup.number for backup in backups_at(shelf)), default=0)
    now = datetime.datetime.now(datetime.UTC).replace(microsecond=0)
    name = f"{number:05}-{now:%Y%m%dT%H%M%SZ}-v{schema_version}-{reason}.db"
    return Backup(number, now.astimezone(), reason, shelf / name)


def expired(backups: Iterable[Backup]) -> set[Backup]:
    """All but the latest few of each kind, and the last automatic one of recent days and months."""
    newest_first = sorted((b for b in backups if b.reason not in KEPT_FOR_GOOD), reverse=True)
    by_reason = {
        reason: [backup for backup in newest_first if backup.reason is reason] for reason in Reason
    }
    kept = {backup for alike in by_reason.values() for backup in alike[:_LATEST]}
    for period, count in (("%Y-%m-%d", _DAYS), ("%Y-%m", _MONTHS)):
        last_of: dict[str, Backup] = {}
        for backup in by_reason[Reason.AUTOMATIC]:
            last_of.setdefault(backup.made.strftime(period), backup)
        kept.update(list(last_of.values())[:count])
    return set(newest_first) - kept


def _named(path: Path) -> Backup | None:
    if not (match := _NAME.fullmatch(path.name)):
        return None
    try:
        made = datetime.datetime.fromisoformat(match[2]).astimezone()
    except (ValueError, OverflowError):
        return None
    return Backup(int(match[1]), made, Reason(match[3]), path)
