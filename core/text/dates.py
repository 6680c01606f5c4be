"""Dates as people type them. One that could be day-first or month-first is never guessed."""

import contextlib
import datetime
import re
from collections.abc import Iterable
from functools import cache
from typing import Literal, get_args

from babel.dates import format_date, get_month_names

from core.errors import UserError, quoted
from core.text.formatting import locale_for
from core.text.translation import language, tr, tr_either

DateOrder = Literal["day-first", "month-first"]
DATE_ORDERS: tuple[DateOrder, ...] = get_args(DateOrder)
_LONGEST = 60
_TIME = re.compile(r"[ T]\d\d?:\d\d(:\d\d(\.\d+)?)?( ?[AP]M|Z|[+-]\d\d:?\d\d)?$", re.I | re.ASCII)
_YEAR_FIRST = re.compile(r"(\d{4})[-/.] ?(\d\d?)[-/.] ?(\d\d?)\.?|(\d{4})(\d\d)(\d\d)", re.ASCII)
_YEAR_LAST = re.compile(r"(\d\d?)[-/. ] ?(\d\d?)[-/. ] ?(\d{4}|\d\d)\.?", re.ASCII)
_DAY, _MONTH, _YEAR = (
    r"(?P<day>[0-9]{1,2})(?:st|nd|rd|th|er)?",
    r"(?P<month>[^\W\d_]+)",
    r"(?P<year>[0-9]{4}|[0-9]{2})",
)
_GAP = r"[-/.,\s]*(?:(?:de|of) )?"
_WITH_MONTH_NAME = (
    re.compile(_DAY + _GAP + _MONTH + _GAP + _YEAR),
    re.compile(_MONTH + _GAP + _DAY + r"[-/.,\s]+" + _YEAR),
    re.compile(r"(?P<year>[0-9]{4})" + _GAP + _MONTH + _GAP + _DAY),
)
_LANGUAGES = ("en", "de", "de_AT", "fr", "it", "es", "pt", "nl", "da", "sv", "nb", "fi", "pl", "cs")


def in_words(date: datetime.date) -> str:
    return format_date(date, "long", locale_for(language()))


def read_date(text: str, order: DateOrder | None = None, years: range = range(0)) -> datetime.date:
    """A year of two digits is read only if it fits exactly one of `years`."""
    readings = _readings(text, years)
    if order in readings:
        return readings[order]
    dates = sorted(set(readings.values()))
    value = quoted(text)
    if len(dates) > 1:
        choices = tr_either(
            [tr("{digits} for {date}", digits=date, date=in_words(date)) for date in dates]
        )
        reason = tr(
            "{value} can be read in two ways. Write {choices}.", value=value, choices=choices
        )
    elif dates and (not order or "either" in readings):
        return dates[0]
    elif dates and order == "day-first":
        reason = tr("{value} is not a day-first date, as the others are.", value=value)
    elif dates:
        reason = tr("{value} is not a month-first date, as the others are.", value=value)
    elif _readings(text, range(2000, 2100)):
        reason = tr("{value} leaves the century open. Write the year in full.", value=value)
    else:
        reason = tr("{value} is not a date. Write the year first, as in 1970-03-24.", value=value)
    raise UserError(reason)


def proven_orders(texts: Iterable[str]) -> set[DateOrder]:
    """The orders that some of these dates need, as 24/03/1970 needs the day first."""
    possible = (_readings(text, range(2000, 2100)).keys() for text in texts)
    alone = {next(iter(orders)) for orders in possible if len(orders) == 1}
    return {order for order in DATE_ORDERS if order in alone}


def depends_on_order(text: str) -> bool:
    return len(set(_readings(text, range(2000, 2100)).values())) > 1


def _readings(text: str, years: range) -> dict[str, datetime.date]:
    readings = {}
    for order, (year, month, day) in _parts(text).items():
        fitting = [int(year)] if len(year) == 4 else [y for y in years if y % 100 == int(year)]
        if len(fitting) == 1:
            with contextlib.suppress(ValueError):
                readings[order] = datetime.date(fitting[0], int(month), int(day))
    return readings


def _parts(text: str) -> dict[str, tuple[str, ...]]:
    """Year, month and day under each order that the spelling allows."""
    text = _TIME.sub("", " ".join(text.split())).casefold() if len(text) <= _LONGEST else ""
    if match := _YEAR_FIRST.fullmatch(text):
        return {"either": tuple(filter(None, match.groups()))}
    if match := _YEAR_LAST.fullmatch(text):
        return {"day-first": match.group(3, 2, 1), "month-first": match.group(3, 1, 2)}
    for pattern in _WITH_MONTH_NAME:
        if (match := pattern.fullmatch(text)) and (month := _month_numbers().get(match["month"])):
            return {"either": (match["year"], str(month), match["day"])}
    return {}


@cache
def _month_numbers() -> dict[str, int]:
    """Each name that means the same month in all the languages that have it."""
    meanings = {"sept": {9}, "mrz": {3}}
    for code in _LANGUAGES:
        for width in ("wide", "abbreviated"):
            for context in ("format", "stand-alone"):
                for number, name in get_month_names(width, context, code).items():
                    meanings.setdefault(name.casefold().rstrip("."), set()).add(number)
    return {name: numbers.pop() for name, numbers in meanings.items() if len(numbers) == 1}


def whole_years(start: datetime.date, end: datetime.date) -> int:
    return end.year - start.year - ((end.month, end.day) < (start.month, start.day))


def birthday(born: datetime.date, age: int) -> datetime.date:
    """One on 29 February falls on 1 March."""
    return datetime.date(born.year + age, born.month, 1) + datetime.timedelta(born.day - 1)


def share_of_year_left(born: datetime.date, day: datetime.date) -> float:
    """From `day` to the next birthday."""
    age = whole_years(born, day)
    last, coming = birthday(born, age), birthday(born, age + 1)
    return (coming - day) / (coming - last)
