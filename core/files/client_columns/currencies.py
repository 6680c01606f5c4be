"""The currency of the rows that do not name their own."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass

from core.assumptions.countries.catalogue import country_in
from core.files.client_columns.amounts import AmountColumn
from core.files.client_columns.column import Column, CurrencyColumn
from core.files.client_columns.headings import Heading
from core.files.client_columns.units import stated_currency
from core.files.rows import Row
from core.household.client import Client
from core.text.numbers import SHARED_SIGNS, currency_in
from core.text.translation import tr

_LONGEST_TITLE = 300


@dataclass(frozen=True)
class AssumedCurrency:
    code: str
    note: str = ""


def currencies_beside_open_rows(
    columns: Mapping[int, Column], rows: Iterable[Row]
) -> set[str] | None:
    """What the amounts name, here and there. None if no row leaves its currency open."""
    named: set[str] = set()
    is_open = False
    for _, cells in rows:
        filled = [(columns.get(place), cell) for place, cell in enumerate(cells) if cell]
        amounts = [
            each.currency_of(cell) for each, cell in filled if isinstance(each, AmountColumn)
        ]
        stated = [cell for each, cell in filled if isinstance(each, CurrencyColumn)]
        own = set().union(*amounts)
        named |= own
        own |= {currency_in(str(cell)) or str(cell) for cell in stated}
        has_country = any(
            each and each.name == "country" and country_in(cell) for each, cell in filled
        )
        is_open |= bool(amounts) and own.issubset(SHARED_SIGNS) and not has_country
    return named if is_open else None


def assumed_currency(
    named: set[str], titles: Iterable[str], headings: Sequence[Heading], home: str | None
) -> AssumedCurrency:
    """`home` is the practice's own currency, which a file seldom troubles to name."""
    named = named or {each for title in titles if (each := stated_currency(title[:_LONGEST_TITLE]))}
    codes = named.difference(SHARED_SIGNS)
    if len(codes) == 1:
        code = codes.pop()
        note = tr(
            "Amounts without a currency were read as {code}, which the file names.", code=code
        )
        return AssumedCurrency(code, note)
    if named <= {"kr"} and any(each.name and each.is_danish for each in headings):
        return AssumedCurrency("DKK", tr("The headings are Danish, so amounts were read as DKK."))
    fits_home = not named or (named == {"kr"} and home == "DKK")
    code = home if home and fits_home else Client.model_fields["currency"].default
    note = tr(
        "The file leaves the currency open, so amounts were read as {code}. To say which it is, "
        "add a column Currency.",
        code=code,
    )
    return AssumedCurrency(code, note if named else "")
