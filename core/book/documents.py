"""JSON in the book's columns."""

import json
from typing import Any

from core.book.errors import BookDamaged


def encoded(value: Any) -> str:
    return json.dumps(value, separators=(",", ":"))


def decoded(text: str) -> Any:
    try:
        return json.loads(text)
    except (TypeError, ValueError):
        raise BookDamaged from None
