"""Bytes to text, for every reader of users' files."""

import codecs
import stat
from pathlib import Path

from core.errors import FileError
from core.files.system_errors import system_reason
from core.text.translation import tr

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_SNIFFED_BYTES = 4000
WESTERN_CODE_PAGE = "cp1252"


class WrongEncoding(FileError):
    """Another code page may read the file."""


def read_bytes(path: Path, most_megabytes: int, *, may_be_pipe: bool = False) -> bytes:
    """A pipe or a device may never end, and merely opening one can wait for ever."""
    limit = most_megabytes * 2**20
    try:
        mode = path.stat().st_mode
        if stat.S_ISDIR(mode):
            raise FileError(path, tr("Is a folder, not a file."))
        if not (stat.S_ISREG(mode) or (may_be_pipe and stat.S_ISFIFO(mode))):
            raise FileError(path, tr("Is a pipe or a device, not a file."))
        with path.open("rb") as file:
            content = file.read(limit + 1)
    except OSError as error:
        raise FileError(
            path, tr("Cannot be read: {reason}.", reason=system_reason(error))
        ) from None
    if len(content) > limit:
        raise FileError(path, tr("Is larger than the limit of {most} MB.", most=most_megabytes))
    if not content.strip():
        raise FileError(path, tr("Is empty."))
    return content


def decode(path: Path, content: bytes, encoding: str | None = None) -> tuple[str, list[str]]:
    """The text, and a note if its encoding had to be guessed.

    `encoding` is for files that are not Unicode, which say nothing of their code page.
    """
    notes = []
    try:
        unicode_form = _unicode_form(content)
        text = content.decode(unicode_form or encoding or WESTERN_CODE_PAGE)
    except UnicodeDecodeError as error:
        line = content[: error.start].count(b"\n") + 1
        raise WrongEncoding(
            path,
            tr("Line {line} has a character that does not fit the file's encoding.", line=line),
        ) from None
    except LookupError:
        raise FileError(path, tr("There is no encoding called {name}.", name=encoding)) from None
    if "\0" in text.rstrip("\0"):
        raise FileError(path, tr("Is not a text file."))
    if not unicode_form and not encoding:
        notes.append(
            tr(
                "The file is not Unicode and was read as Western European (cp1252). If letters "
                "look wrong, choose its encoding or save it as UTF-8."
            )
        )
    return text.lstrip("\ufeff").rstrip("\0\x1a"), notes


def _unicode_form(content: bytes) -> str | None:
    for mark, encoding in _MARKS:
        if content.startswith(mark):
            return encoding
    # Without its mark, UTF-16 shows in the zero half of each digit and Latin letter.
    start = content[:_SNIFFED_BYTES]
    even, odd = start[0::2].count(0), start[1::2].count(0)
    if max(even, odd) > len(start) / 8:
        return "utf-16-be" if even > odd else "utf-16-le"
    try:
        content.decode()
    except UnicodeDecodeError:
        # Mostly sound UTF-8 is damaged UTF-8: any code page would garble its other letters.
        text = content.decode(errors="replace")
        beyond_ascii = len(text) - len(text.encode("ascii", errors="ignore"))
        return "utf-8" if beyond_ascii >= 2 * text.count("\ufffd") else None
    return "utf-8"
