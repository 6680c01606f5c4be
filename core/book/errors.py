"""What can go wrong with the client book, in words for the adviser."""

import errno
from collections.abc import Iterator
from contextlib import contextmanager

import sqlcipher3

from core.errors import UserError
from core.files.system_errors import system_reason
from core.text.translation import marked, tr

_FULL = marked(
    "The disk is full, so the client book was left as it was. Free some space and try again."
)
_READ_ONLY = marked(
    "The client book cannot be written: it or its folder is read-only, or not yours."
)
_REFUSED = marked(
    "The client book could not be read or written: the disk may be full, faulty or unplugged."
)


class BookError(UserError):
    """The book cannot do what was asked."""


class PassphraseNeeded(BookError):
    def __init__(self) -> None:
        super().__init__(tr("The client book is locked with a passphrase."))


class WrongPassphrase(BookError):
    def __init__(self, message: str = "") -> None:
        super().__init__(message or tr("That is not the passphrase of the client book."))


class BookDamaged(BookError):
    def __init__(self, message: str = "") -> None:
        super().__init__(message or tr("The client book is damaged."))


class BookTooNew(BookError):
    def __init__(self, version: int, newest: int) -> None:
        super().__init__(
            tr(
                "The client book was saved by a newer version of Pension Desk (format {version}; "
                "this version reads up to {newest}). Update the app to open it.",
                version=version,
                newest=newest,
            )
        )


class BookInUse(BookError):
    def __init__(self) -> None:
        super().__init__(
            tr(
                "The client book is open in another copy of Pension Desk, or in another program. "
                "Close that first."
            )
        )


@contextmanager
def plain_failures() -> Iterator[None]:
    """Turns a failure of the storage into a `BookError`. SQLite's own words can quote a client."""
    try:
        yield
    except sqlcipher3.DatabaseError as error:
        raise _database_failure(error) from None
    except UnicodeDecodeError:  # SQLite's complaint quotes the damaged bytes.
        raise BookDamaged from None
    except OSError as error:
        raise _system_failure(error) from None


def _database_failure(error: Exception) -> BookError:
    match getattr(error, "sqlite_errorname", "").split("_")[1:2]:
        case ["FULL"]:
            return BookError(tr(_FULL))
        case ["READONLY" | "CANTOPEN" | "PERM"]:
            return BookError(tr(_READ_ONLY))
        case ["IOERR"]:
            return BookError(tr(_REFUSED))
        case ["BUSY" | "LOCKED"]:
            return BookInUse()
        case _:
            # Our statements are fixed, so a missing table or unreadable text is damage too.
            return BookDamaged()


def _system_failure(error: OSError) -> BookError:
    if error.errno in (errno.ENOSPC, errno.EDQUOT, errno.EFBIG):
        return BookError(tr(_FULL))
    if isinstance(error, PermissionError) or error.errno == errno.EROFS:
        return BookError(tr(_READ_ONLY))
    reason = system_reason(error)
    return BookError(tr("The client book's folder cannot be used: {reason}.", reason=reason))
