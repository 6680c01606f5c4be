"""Where the user's book is.

On a Mac, Terminal may know `XDG_DATA_HOME` and Finder never does, so it must not decide which book
opens. The first release obeyed it, and may have left a book there.
"""

import os
import sys
from contextlib import suppress
from pathlib import Path

import platformdirs

from core.book.folder import BACKUPS, BOOK

_APP = "pension-desk"


def default_folder() -> Path:
    """If a Mac's only book is under `XDG_DATA_HOME`, the usual folder is first linked to it."""
    if not (xdg := _xdg_folder_on_a_mac()):
        return platformdirs.user_data_path(_APP, False)
    usual = Path.home() / "Library" / "Application Support" / _APP
    with suppress(OSError):
        if (xdg / BOOK).exists() and not os.path.lexists(usual / BOOK):
            usual.mkdir(0o700, parents=True, exist_ok=True)
            (usual / BOOK).symlink_to(xdg / BOOK)
            (xdg / BACKUPS).mkdir(0o700, exist_ok=True)
            (usual / BACKUPS).symlink_to(xdg / BACKUPS)
    return usual


def other_book() -> Path | None:
    """A book under `XDG_DATA_HOME` on a Mac that has another in the usual folder."""
    xdg = _xdg_folder_on_a_mac()
    if xdg and (xdg / BOOK).exists():
        in_use = (default_folder() / BOOK).resolve()
        return None if (xdg / BOOK).resolve() == in_use else xdg / BOOK
    return None


def _xdg_folder_on_a_mac() -> Path | None:
    folder, xdg = platformdirs.user_data_path(_APP, False), os.environ.get("XDG_DATA_HOME", "")
    return folder if sys.platform == "darwin" and xdg and folder.is_relative_to(xdg) else None
