"""A client with a row for each of their pots."""

import math
from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from decimal import Decimal
from typing import Any

from core.errors import UserError
from core.files.client_rows.record import (
    AGE_INPUTS,
    Record,
    birth_in,
    joined,
    name_key,
    reference_key,
)
from core.household.client import Client
from core.inputs.declarations import Number
from core.text.translation import tr

_MOST_ROWS_NAMED = 6
_WEIGHTED_BY_SAVINGS = ("fee", "current_fee", "current_stock_share")
_COMPARED_AS = {"name": name_key, "reference": reference_key}


def with_pots_added(records: Sequence[Record]) -> list[Record]:
    """The first of a client's rows stands for them all. No pot is ever taken for the whole."""
    changed: dict[int, Record | None] = {}
    for rows in _rows_by_client(records):
        if len(rows) > 1 and any(map(_may_be_pot, rows)):
            changed |= dict.fromkeys(row.number for row in rows)
            changed |= {row.number: row for row in _added(rows)}
    return [kept for record in records if (kept := changed.get(record.number, record))]


def with_namesakes_noted(records: Iterable[Record]) -> Iterator[Record]:
    """A name alone does not prove that two rows are one client's pots."""
    first_rows: dict[tuple[str, int | None], int] = {}
    for record in records:
        given = record.values.keys()
        if given >= {"name", "savings"} and not given & {"reference", "date_of_birth"}:
            person = name_key(record.values["name"]), record.values.get("age")
            if (first := first_rows.setdefault(person, record.number)) != record.number:
                note = tr(
                    "Row {row} has the same name. Pots are added only if a client number or a "
                    "date of birth shows that they are one client's.",
                    row=first,
                )
                record = replace(record, note=joined(record.note, note))
        yield record


def added(numbers: Iterable[float]) -> float:
    """As on paper: 0.05 and 0.03 make 0.08 exactly."""
    return float(sum(Decimal(repr(number)) for number in numbers))


def _may_be_pot(row: Record) -> bool:
    return "savings" in row.values or getattr(row.error, "field", None) == "savings"


def _rows_by_client(records: Sequence[Record]) -> Iterable[list[Record]]:
    """By the client number, or else by name and date of birth. A row without any continues one."""
    references = defaultdict(set)
    for record in records:
        if (birth := birth_in(record.values)) and "reference" in record.values:
            references[birth].add(reference_key(record.values["reference"]))
    groups: defaultdict[object, list[Record]] = defaultdict(list)
    key: object = None
    for record in records:
        birth = birth_in(record.values)
        if not record.is_client:
            key = None
        elif "reference" in record.values:
            key = reference_key(record.values["reference"])
        elif birth:
            key = min(references[birth]) if len(references[birth]) == 1 else birth
        elif record.label:
            key = record.number if record.values.keys() & AGE_INPUTS else None
        elif record.values.keys() & AGE_INPUTS:
            key = None
        if key is not None:
            groups[key].append(record)
    return groups.values()


def _added(rows: list[Record]) -> list[Record]:
    numbers = ", ".join(str(row.number) for row in rows[:_MOST_ROWS_NAMED])
    numbers += "…" * (len(rows) > _MOST_ROWS_NAMED)
    if wrong := next((row for row in rows if row.error), None):
        error = UserError(tr("Row {row} of the same client has an error.", row=wrong.number))
        return [replace(row, error=row.error or error) for row in rows]
    try:
        values = _one_client(rows, numbers)
    except UserError as doubt:
        return [replace(row, note=joined(str(doubt), row.note), is_doubled=True) for row in rows]
    note = tr("The pots in rows {rows} were added together.", rows=numbers)
    return [replace(rows[0], values=values, note=joined(note, *(row.note for row in rows)))]


def _one_client(rows: list[Record], numbers: str) -> dict[str, Any]:
    pots = [row.values["savings"] for row in rows if row.values.get("savings")]
    total = added(pots)
    if len(pots) > 1 and (
        len(set(pots)) < len(pots) or math.isclose(2 * max(pots), total, abs_tol=0.011)
    ):
        reason = tr(
            "Rows {rows} are one client, and one of them may repeat or add up the others. "
            "Put the client's savings in one row.",
            rows=numbers,
        )
        raise UserError(reason)
    values: dict[str, Any] = {"savings": total}
    for name in dict.fromkeys(name for row in rows for name in row.values if name != "savings"):
        giving = [row.values for row in rows if name in row.values]
        found = [each[name] for each in giving]
        weights = [each.get("savings", 0) for each in giving]
        if isinstance(Client.declarations()[name], Number) and name not in _WEIGHTED_BY_SAVINGS:
            found = list(filter(None, found)) or found  # Nothing is paid into a dormant pot.
        key = _COMPARED_AS.get(name, lambda value: value)
        if all(key(value) == key(found[0]) for value in found):
            values[name] = found[0]
        elif name in _WEIGHTED_BY_SAVINGS and sum(weights):
            weighted = sum(value * weight for value, weight in zip(found, weights, strict=True))
            values[name] = round(weighted / sum(weights), 8)
        elif name == "savings_date":
            values[name] = min(filter(None, found))
        elif name == "notes":
            values[name] = "\n".join(dict.fromkeys(found))
        else:
            reason = tr(
                "Rows {rows} are one client, but differ in “{label}”. No pots were added.",
                rows=numbers,
                label=tr(Client.declarations()[name].label),
            )
            raise UserError(reason)
    return values
