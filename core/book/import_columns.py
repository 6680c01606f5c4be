"""The adviser's choice of what each column holds, kept for the next export of the same shape."""

import hashlib
import re

from core.book.contents import Book
from core.files.client_table import ClientTable
from core.household.client import Client
from core.text.letters import folded


def remembered_names(book: Book, table: ClientTable) -> list[str | None] | None:
    """An input for each column, if a table with these headings has been imported by choice."""
    names = book.setting(_key(table))
    return names and [name if name in Client.declarations() else None for name in names]


def remember_names(book: Book, as_read: ClientTable, chosen: list[str | None]) -> None:
    """What the adviser never changed is not kept, so that a later release may know better."""
    if chosen != [heading.name for heading in as_read.headings] or book.setting(_key(as_read)):
        book.set_setting(_key(as_read), chosen)


def _key(table: ClientTable) -> str:
    """Hashed, since a file without headings has a client in their place.

    A date in a heading moves on from one export to the next.
    """
    texts = (re.sub(r"\d{2,}|\s", "", folded(heading.text)) for heading in table.headings)
    return "import_columns:" + hashlib.sha256("\n".join(texts).encode()).hexdigest()
