"""Writing a file so that a failure leaves the earlier one intact."""

import contextlib
import os
import secrets
from functools import partial
from pathlib import Path
from typing import BinaryIO

from core.errors import FileError
from core.files.system_errors import system_reason
from core.text.translation import tr


def write_atomically(path: Path, content: bytes) -> None:
    """A new file is readable by its owner only; one that is replaced keeps its permissions."""
    temporary = None
    try:
        target = path.resolve()
        if target.exists() and not (target.is_file() and os.access(target, os.W_OK)):
            raise FileError(path, tr("Cannot be written: it is read-only, or not a file."))
        # Not mkstemp: on Windows it takes a folder without rights for a name that is in use, and
        # tries others for hours.
        temporary = target.with_name(f".saving-{secrets.token_hex(8)}")
        with create_private(temporary) as file:
            file.write(content)
            file.flush()
            os.fsync(file.fileno())
        if target.exists():
            temporary.chmod(target.stat().st_mode)
        temporary.replace(target)
    except OSError as error:
        raise unwritable(path, error) from None
    finally:
        if temporary:
            with contextlib.suppress(OSError):
                temporary.unlink(missing_ok=True)


def create_private(path: Path) -> BinaryIO:
    """A new file that only its owner can read."""
    return open(path, "xb", opener=partial(os.open, mode=0o600))


def unwritable(path: Path, error: OSError) -> FileError:
    return FileError(path, tr("Cannot be written: {reason}.", reason=system_reason(error)))
