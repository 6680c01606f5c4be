"""One row's cells as inputs."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from typing import Any

from core.errors import UserError, quoted
from core.files.client_columns.amounts import AmountColumn
from core.files.client_columns.column import EMPTY, Column
from core.files.client_columns.headings import Heading
from core.files.client_rows.pots import added
from core.household.client import BALANCE_DATES
from core.text.numbers import CURRENCY_SIGNS, SHARED_SIGNS
from core.text.translation import tr, tr_list


def values_in(
    cells: Sequence[Any],
    headings: Sequence[Heading],
    columns: Mapping[int, Column],
    assumption_names: Mapping[str, Any],
) -> tuple[dict[str, Any], UserError | None]:
    """What could be read, and the first error. `assumption_names` holds sets, in lower case."""
    parts: defaultdict[str, list[tuple[Heading, Any]]] = defaultdict(list)
    currencies: set[str] = set()
    errors: list[UserError] = []
    for place, cell in enumerate(cells):
        if cell is None:
            continue
        if not (column := columns.get(place)):
            if place >= len(headings) or not headings[place].text:
                reason = tr("{cell} stands in a column without a heading.", cell=quoted(cell))
                errors.append(UserError(reason))
            continue
        if column.name == "assumptions":
            cell = assumption_names.get(str(cell).casefold(), cell)
        try:
            if (value := column.value(cell)) is not EMPTY:
                parts[column.name].append((column.heading, value))
        except UserError as error:
            errors.append(error)
        if isinstance(column, AmountColumn):
            currencies |= column.currency_of(cell)
    values = {name: _whole(found) for name, found in parts.items()}
    for balance, dated in BALANCE_DATES.items():
        if dates := [h.units.date for h, _ in parts.get(balance, ()) if h.units.date]:
            values.setdefault(dated, min(dates))
    currencies |= {values["currency"]} if "currency" in values else set()
    codes = currencies.difference(SHARED_SIGNS)
    if len(codes) > 1 or (codes != currencies and codes & set(CURRENCY_SIGNS.values())):
        reason = tr("Mixes the currencies {codes}.", codes=tr_list(sorted(currencies)))
        errors.append(UserError(reason))
    elif codes:
        values["currency"] = codes.pop()
    return values, next(iter(errors), None)


def _whole(parts: list[tuple[Heading, Any]]) -> Any:
    if len(parts) == 1:
        return parts[0][1]
    if not isinstance(parts[0][1], str):
        return added(value for _, value in parts)
    return full_name(parts)


def full_name(parts: Sequence[tuple[Heading, str]]) -> str:
    """The surname last, and only once if it stands beside the whole name for sorting."""
    names = [name for _, name in sorted(parts, key=lambda part: part[0].place_in_name)]
    words = [set(name.casefold().replace(",", " ").split()) for name in names]
    repeated = [any(own < other for other in words) for own in words]
    return " ".join(name for name, again in zip(names, repeated, strict=True) if not again)
