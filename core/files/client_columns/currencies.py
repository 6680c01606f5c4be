"""The currency of the rows that do not name their own."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass

from core.assumptions.countries.catalogue import country_in, shipped_rules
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


def rows_settled_by_country(
    columns: Mapping[int, Column], rows: Iterable[Row], titles: Iterable[str]
) -> set[int]:
    """Those that name a country, where neither an amount nor a title points to another currency."""
    places = [place for place, each in columns.items() if each.name == "country"]
    amounts = {place: each for place, each in columns.items() if isinstance(each, AmountColumn)}
    in_titles, settled = _named_in(titles), set()
    for number, cells in rows if places else ():
        filled = {place: cell for place, cell in enumerate(cells) if cell}
        if country := country_in(filled.get(places[0])):
            own = (amounts[place].currency_of(filled[place]) for place in amounts.keys() & filled)
            if _could_mean(in_titles.union(*own), shipped_rules(country).currency):
                settled.add(number)
    return settled


def currencies_beside_open_rows(
    columns: Mapping[int, Column], rows: Iterable[Row], settled: set[int]
) -> set[str] | None:
    """What the amounts name, here and there. None if no row leaves its currency open."""
    named: set[str] = set()
    is_open = False
    for number, cells in rows:
        filled = [(columns.get(place), cell) for place, cell in enumerate(cells) if cell]
        amounts = [
            each.currency_of(cell) for each, cell in filled if isinstance(each, AmountColumn)
        ]
        stated = [cell for each, cell in filled if isinstance(each, CurrencyColumn)]
        own = set().union(*amounts)
        named |= own
        own |= {currency_in(str(cell)) or str(cell) for cell in stated}
        is_open |= bool(amounts) and own.issubset(SHARED_SIGNS) and number not in settled
    return named if is_open else None


def assumed_currency(
    named: set[str], titles: Iterable[str], headings: Sequence[Heading], home: str | None
) -> AssumedCurrency:
    """`home` is the practice's own currency, which a file seldom troubles to name."""
    named = named or _named_in(titles)
    codes = named.difference(SHARED_SIGNS)
    if len(codes) == 1:
        code = codes.pop()
        note = tr(
            "Amounts without a currency were read as {code}, which the file names.", code=code
        )
        return AssumedCurrency(code, note)
    if named <= {"kr"} and any(each.name and each.is_danish for each in headings):
        return AssumedCurrency("DKK", tr("The headings are Danish, so amounts were read as DKK."))
    code = home if home and _could_mean(named, home) else Client.model_fields["currency"].default
    note = tr(
        "The file leaves the currency open, so amounts were read as {code}. To say which it is, "
        "add a column Currency.",
        code=code,
    )
    return AssumedCurrency(code, note if named else "")


def _named_in(titles: Iterable[str]) -> set[str]:
    return {each for title in titles if (each := stated_currency(title[:_LONGEST_TITLE]))}


def _could_mean(named: set[str], code: str) -> bool:
    return named <= ({code, "kr"} if code == "DKK" else {code})
