"""Writing a file so that a failure leaves the earlier one intact."""

import contextlib
import os
import tempfile
from pathlib import Path

from core.errors import FileError


def write_atomically(path: Path, content: bytes) -> None:
    """A new file is readable by its owner only; one that is replaced keeps its permissions."""
    temporary = None
    try:
        target = path.resolve()
        if target.exists() and not (target.is_file() and os.access(target, os.W_OK)):
            raise FileError(path, "Cannot be written: it is read-only, or not a file.")
        handle, name = tempfile.mkstemp(dir=target.parent, prefix=".saving-")
        temporary = Path(name)
        with os.fdopen(handle, "wb") as file:
            file.write(content)
            file.flush()
            os.fsync(file.fileno())
        if target.exists():
            temporary.chmod(target.stat().st_mode)
        temporary.replace(target)
    except OSError as error:
        raise FileError(path, f"Cannot be written: {error.strerror}.") from None
    finally:
        if temporary:
            with contextlib.suppress(OSError):
                temporary.unlink(missing_ok=True)
