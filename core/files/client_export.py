"""Clients as a table with every input, which reads back to the same clients."""

import datetime
import json
from collections.abc import Iterable, Iterator
from operator import length_hint
from pathlib import Path
from typing import Any

from core.assumptions.sets import name_with_version
from core.files.spreadsheet import (
    Row,
    Sheet,
    Styled,
    Value,
    bold,
    decimal_mark_of,
    number_text,
    write_sheets,
)
from core.household.client import BALANCE_DATES, Client
from core.inputs.declarations import Date, Declaration, Number, Numbers, Selection
from core.numerics.progress import Progress
from core.text.translation import tr

FIRST_COLUMNS = ("name", "reference", "date_of_birth")
DATED_INPUTS = BALANCE_DATES | {"accounts": BALANCE_DATES["savings"]}
"""Those that an import dates today, unless the row gives their date."""
_OF_A_NEW_CLIENT = ("legacy", "marital_status", "state_pension")
_NARROWEST, _NAME_WIDTH = 13, 28


def write_clients(path: Path, clients: Iterable[Client], locale: str, progress: Progress) -> None:
    """The share done is known only if `clients` has a length."""
    names = list(dict.fromkeys([*FIRST_COLUMNS, *Client.declarations()]))
    count, decimal_mark = length_hint(clients), decimal_mark_of(locale)

    def rows() -> Iterator[Row]:
        yield bold(*names)
        for done, client in enumerate(clients):
            progress.report(done / count if count else 0, tr("Exporting clients"))
            yield _row(client, names, decimal_mark)

    widths = [_NAME_WIDTH, *(max(len(name) + 2, _NARROWEST) for name in names[1:])]
    write_sheets(path, [Sheet("Clients", rows(), widths, frozen_rows=1)], locale)


def _row(client: Client, names: list[str], decimal_mark: str) -> Row:
    declarations, values = Client.declarations(), client.model_dump(mode="json")
    if (client.accounts or client.variants) and isinstance(values["assumptions"], str):
        # A table has no version, and a release that ignores `accounts` would find no savings.
        values["assumptions"] = name_with_version(values["assumptions"])
    cells = {name: _cell(declarations[name], values[name], decimal_mark) for name in names}
    for balance, dated in DATED_INPUTS.items():
        if values[balance] and not values[dated]:
            cells[dated] = declarations[dated].blank  # An import would date an empty cell today.
    for name in (
        "bequest_threshold",
        "partner_state_pension",
        *_OF_A_NEW_CLIENT * client.recommend,
    ):
        if values[name] is None:  # An empty cell would take a default that is not empty.
            cells[name] = declarations[name].blank
    return list(cells.values())


def _cell(declaration: Declaration, value: Any, decimal_mark: str) -> Value | Styled:
    if value is None:
        return None
    match declaration:
        case Numbers():
            return "; ".join(number_text(item, decimal_mark) for item in value)
        case Number():
            return Styled(value, declaration.unit)
        case Date():
            return datetime.date.fromisoformat(value)
        case Selection():
            return "; ".join(value) or "none"
        case _:
            return value if isinstance(value, str) else json.dumps(value, ensure_ascii=False)
