"""File names made from users' text."""

import re
import unicodedata

from core.text.translation import tr

_LONGEST_BYTES = 120
_FORBIDDEN = re.compile(r'[<>:"/\\|?*\x00-\x1f\u202a-\u202e\u2066-\u2069]+')
_WINDOWS_DEVICES = re.compile(r"(con|prn|aux|nul|com\d|lpt\d) *(\..*)?", re.IGNORECASE)


def file_stem(text: str, fallback: str | None = None) -> str:
    """A name that is safe on every system and cannot leave its folder."""
    stem = " ".join(_FORBIDDEN.sub(" ", text).split())
    stem = stem.encode()[:_LONGEST_BYTES].decode(errors="ignore").lstrip(". -").rstrip(". ")
    if not stem:
        return tr("Client") if fallback is None else fallback
    return f"_{stem}" if _WINDOWS_DEVICES.fullmatch(stem) else stem


class UniqueNames:
    """Hands out file names that differ, also on a disk that ignores case or an accent's form."""

    def __init__(self, taken: list[str]) -> None:
        self._taken = set(map(_as_compared, taken))

    def claim(self, text: str, suffix: str) -> str:
        stem = file_stem(text)
        name, number = stem + suffix, 1
        while _as_compared(name) in self._taken:
            number += 1
            name = f"{stem} ({number}){suffix}"
        self._taken.add(_as_compared(name))
        return name


def _as_compared(name: str) -> str:
    """A Mac folds case and decomposes accents. Windows compares capitals, to which ı is i."""
    return unicodedata.normalize("NFD", unicodedata.normalize("NFD", name).upper().casefold())
