"""A workbook's visible sheets. Its content tells its format, whatever the file is called."""

from pathlib import Path

from core.errors import FileError
from core.files.rows import Grid
from core.files.workbooks import ods, xls, xlsx
from core.files.workbooks.archive import unpacked
from core.text.translation import tr

_ZIP = b"PK\x03\x04"
_COMPOUND_FILE = b"\xd0\xcf\x11\xe0"


def is_workbook(content: bytes) -> bool:
    return content.startswith((_ZIP, _COMPOUND_FILE))


def sheets_in(path: Path, content: bytes) -> list[Grid]:
    try:
        if content.startswith(_COMPOUND_FILE):
            return xls.sheets(path, content)
        parts = unpacked(path, content)
        return (ods if ods.CONTENT in parts else xlsx).sheets(path, parts)
    except (FileError, KeyboardInterrupt, SystemExit):
        raise
    except BaseException:  # The parsers raise whatever they meet, and Rust's panic is no Exception.
        raise FileError(
            path, tr("Is damaged, or is not an .xlsx, .xls or .ods workbook.")
        ) from None
