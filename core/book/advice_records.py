"""The reports that were given to clients. A record is added, or erased with its client."""

import datetime

from core.advice.record import Advice, Report
from core.book import clients
from core.book.database import Connection
from core.book.documents import decoded, encoded
from core.book.errors import BookDamaged, BookError
from core.text.translation import tr


def add(connection: Connection, client_id: int, report: Report) -> int:
    clients.require(connection, client_id)
    advice = report.advice
    connection.execute(
        "UPDATE clients SET last_advice = max(coalesce(last_advice, ''), ?) WHERE id = ?",
        (advice.given.date().isoformat(), client_id),
    )
    return connection.execute(
        """INSERT INTO advice
            (client_id, given, app_version, locale, inputs, headline, figures, pdf)
        VALUES (?, ?, ?, ?, ?, ?, ?, ?)""",
        (
            client_id,
            advice.given.isoformat(),
            advice.app_version,
            advice.locale,
            encoded(dict(advice.inputs)),
            advice.headline,
            encoded(dict(advice.figures)),
            report.pdf,
        ),
    ).lastrowid


def of_client(connection: Connection, client_id: int) -> list[tuple[int, Advice]]:
    rows = connection.execute(
        """SELECT id, given, app_version, locale, inputs, headline, figures FROM advice
        WHERE client_id = ? ORDER BY julianday(given) DESC, id DESC""",
        (client_id,),
    ).fetchall()
    return [(advice_id, _advice(*columns)) for advice_id, *columns in rows]


def pdf(connection: Connection, advice_id: int) -> bytes:
    row = connection.execute("SELECT pdf FROM advice WHERE id = ?", (advice_id,)).fetchone()
    if row is None:
        raise BookError(tr("That report is no longer in the book."))
    return row[0]


def _advice(
    given: str, app_version: str, locale: str, inputs: str, headline: str, figures: str
) -> Advice:
    try:
        moment = datetime.datetime.fromisoformat(given)
    except (TypeError, ValueError):
        raise BookDamaged from None
    return Advice(
        given=moment,
        app_version=app_version,
        locale=locale,
        inputs=decoded(inputs),
        headline=headline,
        figures=decoded(figures),
    )
