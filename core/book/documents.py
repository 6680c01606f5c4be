"""JSON in the book's columns. SQLite has no checksums, and a changed digit is still valid JSON."""

import json
import zlib
from typing import Any

from core.book.errors import BookDamaged


def encoded(value: Any) -> str:
    """A JSON pair: the checksum of the value's text, and the value."""
    text = json.dumps(value, separators=(",", ":"))
    return f"[{zlib.crc32(text.encode())},{text}]"


def decoded(document: object) -> Any:
    if isinstance(document, str):
        checksum, _, text = document[1:-1].partition(",")
        if checksum == str(zlib.crc32(text.encode())):
            return json.loads(text)
    raise BookDamaged
