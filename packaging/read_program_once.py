"""Runs before the frozen app on Windows, where opening a file is slow.

PyInstaller's loader opens the program anew for each of a thousand modules. It gets a copy in
memory instead.
"""

import io
import sys
from functools import cache
from pathlib import Path


@cache
def _content_of(program: str) -> bytes:
    return Path(program).read_bytes()


def _open_in_memory(program: str, _mode: str) -> io.BytesIO:
    return io.BytesIO(_content_of(program))


vars(sys.modules["pyimod01_archive"])["open"] = _open_in_memory
