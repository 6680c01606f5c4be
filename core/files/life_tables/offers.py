"""The tables that a file offers, and the user's choice among them."""

import difflib
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass

from core.errors import InputError, quoted
from core.files.life_tables.periods import Period, period_of
from core.inputs.declarations import simplified
from core.mortality.life_table.inputs import LifeTableInputs
from core.mortality.life_table.model import Rates
from core.text.translation import tr

_MOST_YEARS, _MOST_NAMES = 8, 40


@dataclass(frozen=True)
class Offer:
    """A table that is read and checked only once chosen, so that a fault elsewhere is harmless."""

    title: str
    read: Callable[[], Rates]
    sex: str | None = None
    period: Period | None = None
    sheet: str = ""
    part: str = ""
    """What sets it apart from other tables of its sheet, sex and period."""
    citation: str = ""
    alias: str = ""
    """Its name in the file, where that also held its sex."""

    @property
    def name(self) -> str:
        return ": ".join(filter(None, [self.sheet, self.part]))


@dataclass(frozen=True)
class Choice:
    offer: Offer
    others: Sequence[Offer]
    """The same table for the other sexes."""
    options: dict[str, list[str]]


def choose(offers: Sequence[Offer], inputs: LifeTableInputs) -> Choice:
    """The one table that `inputs` name, or an `InputError` that lists what is left to choose."""
    options = _options(offers)
    named = _with_name(offers, inputs.sheet, options)
    dated = _with_period(named, inputs.year, options)
    left = _with_sex(dated, inputs.sex, options)
    if len(left) > 1:
        still_open = _options(left) or {"sheet": _distinct(offer.name for offer in left)}
        listed = "; ".join(f"{name} ({_listed(values)})" for name, values in still_open.items())
        reason = f"The file holds several tables. Choose {listed}."
        raise InputError(next(iter(still_open)), reason, options | still_open)
    chosen = left[0]
    others = []
    for sex in _distinct(offer.sex for offer in offers if offer.sex != chosen.sex):
        alike = [each for each in offers if (each.sex, each.period) == (sex, chosen.period)]
        same_name = [each for each in alike if each.name == chosen.name]
        is_a_sheet_a_sex = "sheet" not in options
        others += same_name[:1] or (alike if is_a_sheet_a_sex else [])
    return Choice(chosen, others if chosen.sex else [], options)


def _options(offers: Sequence[Offer]) -> dict[str, list[str]]:
    """Sheets are a choice only where sex and year do not tell the tables apart."""
    options = {
        "sex": sorted(_distinct(offer.sex for offer in offers)),
        "year": _years(offers),
    }
    kinds = {(offer.sex, offer.period) for offer in offers}
    if len(kinds) < len(offers):
        options["sheet"] = _distinct(offer.name for offer in offers)
    return {name: values for name, values in options.items() if len(values) > 1}


def _with_name(
    offers: Sequence[Offer], name: str | None, options: dict[str, list[str]]
) -> Sequence[Offer]:
    names = _distinct(offer.name for offer in offers)
    if not name:
        return offers
    wanted = simplified(name)
    exact = [offer for offer in offers if simplified(offer.name) == wanted]
    exact = exact or [o for o in offers if o.alias and simplified(o.alias) == wanted]
    if found := exact or [o for o in offers if wanted in (simplified(o.sheet), simplified(o.part))]:
        return found
    nearest = difflib.get_close_matches(name, names) if len(names) > _MOST_NAMES else []
    held = (
        f"It has {_listed(_distinct([*nearest, *names]))}."
        if names
        else "It has no sheets: leave this empty."
    )
    reason = f"The file has no life table called {quoted(name)}. {held}"
    raise InputError("sheet", reason, options | {"sheet": names})


def _with_period(
    offers: Sequence[Offer], year: str | None, options: dict[str, list[str]]
) -> Sequence[Offer]:
    """A single year also finds the periods that include it."""
    years = _years(offers)
    if not year:
        return offers
    if not (wanted := period_of(year)):
        reason = f"{quoted(year)} is not a year, such as 2019, or a period, such as 2017-2019."
        raise InputError("year", reason, options)
    exact = [offer for offer in offers if offer.period == wanted or not years]
    around = [
        offer
        for offer in offers
        if offer.period and offer.period.first <= wanted.first == wanted.last <= offer.period.last
    ]
    if exact or around:
        return exact or around
    reason = f"The file has no table for {wanted}. It has {_listed(years)}."
    raise InputError("year", reason, {"year": years} | options)


def _with_sex(
    offers: Sequence[Offer], sex: str | None, options: dict[str, list[str]]
) -> Sequence[Offer]:
    if not sex:
        return offers
    if found := [o for o in offers if o.sex == sex] or [o for o in offers if o.sex is None]:
        return found
    sexes = _distinct(offer.sex for offer in offers)
    reason = f"The file has no {sex} table here, only {_listed(sexes)}."
    raise InputError("sex", reason, {"sex": sexes} | options)


def _years(offers: Sequence[Offer]) -> list[str]:
    return [str(period) for period in sorted({offer.period for offer in offers if offer.period})]


def _distinct(values: Iterable[str | None]) -> list[str]:
    return [value for value in dict.fromkeys(values) if value]


def _listed(values: Sequence[str]) -> str:
    """The years between two can be guessed, but names cannot."""
    if len(values) > _MOST_YEARS and all(map(period_of, values)):
        return ", ".join([*values[:3], "…", *values[-3:]])
    names, more = ", ".join(values[:_MOST_NAMES]), len(values) - _MOST_NAMES
    return tr("{names} and {count} more", names=names, count=more) if more > 0 else names
