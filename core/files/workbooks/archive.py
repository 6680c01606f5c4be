"""A workbook's zip archive, checked before its parser may unpack it."""

import io
import re
import zipfile
from collections.abc import Mapping, Sequence
from pathlib import Path

from core.errors import FileError
from core.text.formatting import plain_number
from core.text.translation import tr

MOST_UNPACKED_MEGABYTES = 300
MOST_PARTS = 2_000
# Cells carry their own addresses, so even a sheet of equal values packs less tightly than this.
_TIGHTEST_PACKING, _MOST_TIGHTLY_PACKED_BYTES = 100, 2**21
_METHODS = (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED)
_PICTURE = re.compile("/media/|^Pictures/")


def unpacked(path: Path, content: bytes) -> dict[str, bytes]:
    """Each part by its name. A damaged archive raises whatever `zipfile` does."""
    with zipfile.ZipFile(io.BytesIO(content)) as archive:
        _check_sizes(path, archive.infolist())
        parts = {}
        for part in archive.infolist():
            # A part may understate its size. Asked for one byte more, it fails its checksum.
            with archive.open(part) as file:
                parts[part.filename] = file.read(part.file_size + 1)
        return parts


def packed(parts: Mapping[str, bytes]) -> bytes:
    content = io.BytesIO()
    with zipfile.ZipFile(content, "w") as archive:
        for name, markup in parts.items():
            archive.writestr(name, markup)
    return content.getvalue()


def _check_sizes(path: Path, parts: Sequence[zipfile.ZipInfo]) -> None:
    if len(parts) > MOST_PARTS:
        raise FileError(
            path,
            tr(
                "Has more than the limit of {most} sheets and other parts.",
                most=plain_number(MOST_PARTS),
            ),
        )
    if sum(part.file_size for part in parts) > MOST_UNPACKED_MEGABYTES * 2**20:
        raise FileError(path, tr("Unpacks to more than {most} MB.", most=MOST_UNPACKED_MEGABYTES))
    if any(part.compress_type not in _METHODS for part in parts):
        raise FileError(path, tr("Is not packed as a workbook is. Save it as plain .xlsx."))
    tightly_packed = sum(
        part.file_size
        for part in parts
        if not _PICTURE.search(part.filename)  # It is never parsed.
        and part.file_size > _TIGHTEST_PACKING * part.compress_size
    )
    if tightly_packed > _MOST_TIGHTLY_PACKED_BYTES:
        raise FileError(
            path, tr("Unpacks to more than {most} times its size.", most=_TIGHTEST_PACKING)
        )
