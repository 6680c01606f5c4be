"""Dates as people type them. One that could be day-first or month-first is never guessed."""

import contextlib
import datetime
import re
from typing import Literal

from core.errors import UserError, quoted

DateOrder = Literal["day-first", "month-first"]
_YEAR_FIRST = re.compile(r"(\d{4})[-/.](\d\d?)[-/.](\d\d?)(?:[ T]00:00(?::00)?)?", re.ASCII)
_YEAR_LAST = re.compile(r"(\d\d?)[-/. ] ?(\d\d?)[-/. ] ?(\d{4})", re.ASCII)
_MONTHS = (
    *("January", "February", "March", "April", "May", "June", "July", "August", "September"),
    *("October", "November", "December"),
)


def in_words(date: datetime.date) -> str:
    return f"{date.day} {_MONTHS[date.month - 1]} {date.year}"


def read_date(text: str, order: DateOrder | None = None) -> datetime.date:
    readings = _readings(text.strip())
    if order in readings:
        return readings[order]
    dates = sorted(set(readings.values()))
    if len(dates) == 1:
        return dates[0]
    if dates:
        choices = " or ".join(f"{date} for {in_words(date)}" for date in dates)
        raise UserError(f"{quoted(text)} can be read in two ways. Write {choices}.")
    raise UserError(f"{quoted(text)} is not a date. Write the year first, as in 1970-03-24.")


def _readings(text: str) -> dict[str, datetime.date]:
    parts = {}
    if match := _YEAR_FIRST.fullmatch(text):
        parts["year-first"] = match.group(1, 2, 3)
    elif match := _YEAR_LAST.fullmatch(text):
        parts = {"day-first": match.group(3, 2, 1), "month-first": match.group(3, 1, 2)}
    readings = {}
    for order, (year, month, day) in parts.items():
        with contextlib.suppress(ValueError):
            readings[order] = datetime.date(int(year), int(month), int(day))
    return readings


def whole_years(start: datetime.date, end: datetime.date) -> int:
    return end.year - start.year - ((end.month, end.day) < (start.month, start.day))
