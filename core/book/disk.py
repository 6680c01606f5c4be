"""Moving, copying and deleting the book's files, so that a power cut leaves each one whole."""

import errno
import os
import shutil
import stat
from contextlib import suppress
from pathlib import Path

from core.files.atomic import create_private

_PARTIAL = ".pension-desk-unfinished"


def move(source: Path, target: Path) -> None:
    """Also to another disk, where a link may lead."""
    try:
        _rename(source, target)
    except OSError as error:
        if error.errno != errno.EXDEV:
            raise
        copy(source, target)
        source.unlink()


def copy(source: Path, target: Path) -> None:
    partial = target.with_name(_PARTIAL)
    partial.unlink(missing_ok=True)
    try:
        with source.open("rb") as original, create_private(partial) as file:
            shutil.copyfileobj(original, file)
            file.flush()
            os.fsync(file.fileno())
        _rename(partial, target)
    finally:
        partial.unlink(missing_ok=True)


def delete(file: Path) -> None:
    _make_writable(file)
    file.unlink(missing_ok=True)


def delete_tree(folder: Path) -> None:
    if folder.exists():
        for path in folder.rglob("*"):
            _make_writable(path)
        shutil.rmtree(folder)


def flush(folder: Path) -> None:
    """Makes a change of names outlast a power cut, where it can: Windows opens no folder."""
    with suppress(OSError):
        handle = os.open(folder, os.O_RDONLY)
        try:
            os.fsync(handle)
        finally:
            os.close(handle)


def _rename(source: Path, target: Path) -> None:
    _make_writable(target)
    source.replace(target)
    flush(target.parent)


def _make_writable(path: Path) -> None:
    """Windows neither deletes nor replaces a read-only file."""
    with suppress(OSError):
        if not (mode := path.stat().st_mode) & stat.S_IWUSR:
            path.chmod(mode | stat.S_IWUSR)
