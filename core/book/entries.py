"""The list of clients: what it shows of each, and how it is searched."""

import datetime
from typing import Any, NamedTuple

from core.book.database import Connection
from core.book.errors import BookDamaged
from core.household.client import Client
from core.text.dates import whole_years
from core.text.letters import folded


class Entry(NamedTuple):
    id: int
    name: str
    reference: str
    date_of_birth: datetime.date | None
    age: int
    savings: float
    currency: str
    balance_date: datetime.date | None
    """Of the oldest balance in use."""
    last_advice: datetime.date | None
    archived: bool
    partner_name: str


def columns_of(client: Client) -> dict[str, Any]:
    born = client.date_of_birth
    # At the end of time, every dated balance in use is stale.
    in_use = client.stale_balances(datetime.date.max)
    oldest = min(in_use.values(), default=None)
    partner = client.partner_name * client.has_partner
    return {
        "name": client.name,
        "reference": client.reference,
        # The tab sorts before any letter or space, so this column also orders by name.
        "search_text": "\t".join(map(folded, (client.name.strip(), client.reference, partner))),
        "partner_name": partner,
        "date_of_birth": born and born.isoformat(),
        "age": client.age,
        "savings": client.total_savings,
        "currency": client.currency,
        "balance_date": oldest and oldest.isoformat(),
    }


def matching(connection: Connection, search: str, archived: bool | None) -> list[Entry]:
    words = set(folded(search).encode(errors="replace").decode().split())
    # SQLite sifts by the longest word, which leaves few rows for the others.
    rows = connection.execute(
        """SELECT search_text, id, name, reference, date_of_birth, age, savings, currency,
            balance_date, last_advice, archived, partner_name
        FROM clients WHERE (?1 IS NULL OR archived = ?1) AND instr(search_text, ?2)
        ORDER BY search_text, id""",
        (archived, max(words, key=len, default="")),
    ).fetchall()
    today = datetime.date.today()
    try:
        for word in words:
            rows = [row for row in rows if word in row[0]]
        return [_entry(row, today) for row in rows]
    except (TypeError, ValueError):
        raise BookDamaged from None


def _entry(row: tuple[Any, ...], today: datetime.date) -> Entry:
    _, client_id, name, reference, birth, age, savings, currency, balance, advised, archived = row[
        :-1
    ]
    born = _date(birth)
    return Entry(
        client_id,
        name,
        reference,
        born,
        whole_years(born, today) if born else age,
        savings,
        currency,
        _date(balance),
        _date(advised),
        bool(archived),
        row[-1],
    )


def _date(text: str | None) -> datetime.date | None:
    return datetime.date.fromisoformat(text) if text else None
