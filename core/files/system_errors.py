"""Why the operating system refused a file. Its own words are English, whatever the user's are."""

import errno
from pathlib import Path

from core.errors import FileError
from core.text.translation import ENGLISH, language, marked, tr

_REASONS = {
    errno.EACCES: marked("Permission denied"),
    errno.EPERM: marked("Operation not permitted"),
    errno.ENOENT: marked("No such file or directory"),
    errno.ENOSPC: marked("No space left on device"),
    errno.EDQUOT: marked("Disk quota exceeded"),
    errno.EROFS: marked("Read-only file system"),
    errno.EISDIR: marked("Is a directory"),
    errno.ENOTDIR: marked("Not a directory"),
    errno.EEXIST: marked("File exists"),
    errno.EBUSY: marked("Device or resource busy"),
    errno.ENAMETOOLONG: marked("File name too long"),
}
_IN_USE_ON_WINDOWS = 32


def system_reason(error: OSError) -> str:
    """Without a full stop, to follow a colon. A rare reason stays in the system's words."""
    own_words = error.strerror or str(error)
    if language() == ENGLISH:
        return own_words
    if getattr(error, "winerror", None) == _IN_USE_ON_WINDOWS:
        return tr("The process cannot access the file because it is being used by another process")
    return tr(_REASONS[error.errno]) if error.errno in _REASONS else own_words


def unusable_folder(folder: Path, error: OSError) -> FileError:
    reason = tr("Cannot be used as a folder: {reason}.", reason=system_reason(error))
    return FileError(folder, reason)
